//! How far a curve has moved: the Hausdorff distance between it and its original.
//!
//! A point that only slides along the curve does not count. It has moved at least as far as the
//! curve there, which spares most segments a closer look.

use super::{ControlPoints, Obstacle, PathPoint, Segment, dot, holding, length};
use crate::Complex;
use crate::poly::roots;

/// A first look takes the middles of about this many segments.
const FIRST_LOOK: usize = 24;
/// Each segment is searched in this many cells, and in fewer if there are many segments.
const CELLS: [usize; 2] = [6, 2];
const MANY: usize = 200;
/// A cell is halved at most this often.
const DEEPEST: u32 = 12;
/// The t of a peak is found to this. At a ridge, the distance is only as accurate as that.
const ACCURACY: f64 = 1e-12;

/// The point of either curve that is furthest from the other.
#[derive(Clone, Copy)]
pub(crate) struct Deviation {
    pub distance: f64,
    /// The point on the original, and that on the new curve.
    pub points: [Complex; 2],
    /// Which of the two curves has the far point, and where.
    pub side: usize,
    pub at: PathPoint,
}

impl Deviation {
    /// Each pair is a segment of the original and the one that it has become.
    pub fn of(pairs: &[[Segment; 2]]) -> Self {
        let (points, at) = ([pairs[0][1].start; 2], PathPoint { segment: 0, t: 0.0 });
        let mut best = Self { distance: 0.0, points, side: 0, at };
        let bounds: Vec<_> = pairs.iter().map(Self::upper_bound).collect();
        if !bounds.iter().any(|bound| *bound > 0.0) {
            return best;
        }
        // What has not moved matters only near what has.
        let moved = pairs.iter().zip(&bounds).filter(|(_, bound)| **bound > 0.0);
        let corners = moved.flat_map(|([old, _], bound)| {
            let reach = Complex::new(1.0, 1.0) * (old.arc_length() + 2.01 * bound);
            [old.start - reach, old.start + reach]
        });
        let none = Complex::new(f64::INFINITY, f64::INFINITY);
        let [low, high] = corners.fold([none, -none], holding);
        let is_near = |[old, _]: &&[Segment; 2]| {
            let (below, above) = (low - old.start, old.start - high);
            below.re.max(below.im).max(above.re).max(above.im) <= old.arc_length()
        };
        let near: Vec<_> = pairs.iter().filter(is_near).collect();
        let curves = [0, 1].map(|k| Obstacle::of_segments(near.iter().map(|p| p[k]).collect()));
        let probe = |side: usize, index: usize| Probe {
            segment: &pairs[index][side],
            points: pairs[index][side].control_points(),
            other: &curves[1 - side],
            bound: bounds[index],
            side,
            index,
        };
        for index in (0..pairs.len()).step_by(pairs.len().div_ceil(FIRST_LOOK)) {
            (0..2).for_each(|side| best.raise(probe(side, index).at(0.5).0));
        }
        for side in 0..2 {
            // The distance grows no faster than the length along the curve.
            let mut at_most = f64::INFINITY;
            for (index, pair) in pairs.iter().enumerate() {
                at_most += pair[side].arc_length();
                if at_most.min(bounds[index]) > best.distance {
                    at_most = probe(side, index).search(usize::from(pairs.len() > MANY), &mut best);
                }
            }
        }
        best
    }

    /// The distance between two curves whose segments do not correspond, to a few per cent.
    pub fn between(curves: [Vec<Segment>; 2]) -> f64 {
        let curves = curves.map(Obstacle::of_segments);
        let from = |side: usize| {
            let points = curves[side].path().segments.iter().map(Segment::control_points);
            let points =
                points.flat_map(|polygon| (0..=8).map(move |k| polygon.point(f64::from(k) / 8.0)));
            let feet = points.filter_map(|point| curves[1 - side].foot(point, f64::INFINITY));
            feet.map(|foot| foot.distance).fold(0.0, f64::max)
        };
        from(0).max(from(1))
    }

    /// No point of a segment is further than this from the point of the other with the same t.
    pub fn upper_bound([old, new]: &[Segment; 2]) -> f64 {
        if old == new {
            return 0.0;
        }
        let points = |segment: &Segment, other: &Segment| {
            Segment::new(segment.start, segment.preimage.elevated(other.preimage.degree()))
                .control_points()
        };
        let (from, to) = (points(old, new), points(new, old));
        from.iter().zip(to.iter()).map(|(a, b)| (a - b).norm_sqr()).fold(0.0, f64::max).sqrt()
    }

    fn raise(&mut self, other: Self) {
        if other.distance > self.distance {
            *self = other;
        }
    }
}

/// One segment of either curve, beside all of the other.
struct Probe<'a> {
    segment: &'a Segment,
    points: ControlPoints,
    other: &'a Obstacle,
    bound: f64,
    side: usize,
    index: usize,
}

impl Probe<'_> {
    /// The distance at t, and its slope.
    fn at(&self, t: f64) -> (Deviation, f64) {
        let point = self.points.point(t);
        let foot = self.other.foot(point, 1.001 * self.bound);
        // Only rounding can hide a foot that is within the bound.
        let away = foot.map_or(Complex::ZERO, |foot| foot.normal * foot.distance);
        let mut points = [point - away; 2];
        points[self.side] = point;
        let at = PathPoint { segment: self.index, t };
        let slope = foot.map_or(0.0, |foot| dot(foot.normal, self.segment.derivative(t)));
        (Deviation { distance: length(away), points, side: self.side, at }, slope)
    }

    /// Raises the best to the furthest point of the segment. Returns the distance at its end.
    fn search(&self, coarseness: usize, best: &mut Deviation) -> f64 {
        let (cells, mut last) = (CELLS[coarseness] as f64, self.at(0.0));
        best.raise(last.0);
        for k in 1..=CELLS[coarseness] {
            let next = self.at(k as f64 / cells);
            best.raise(next.0);
            self.search_cell([last, next], DEEPEST, best);
            last = next;
        }
        last.0.distance
    }

    /// The same between two points, each with its slope.
    fn search_cell(&self, ends: [(Deviation, f64); 2], depth: u32, best: &mut Deviation) {
        let [(from, rise), (to, fall)] = ends;
        let width = to.at.t - from.at.t;
        if (from.distance + rise * width).max(to.distance - fall * width) <= best.distance {
            return;
        }
        if rise > 0.0 && fall < 0.0 {
            let ends = ends.map(|(end, slope)| (end.at.t, slope));
            best.raise(self.at(roots::crossing_within(ends, ACCURACY, |t| self.at(t).1)).0);
        } else if depth > 0 && rise * fall > 0.0 && (to.distance - from.distance) * rise < 0.0 {
            // The distance has gone against both slopes, so there is a ridge between them.
            let middle = self.at(from.at.t + width / 2.0);
            best.raise(middle.0);
            for half in [[ends[0], middle], [middle, ends[1]]] {
                self.search_cell(half, depth - 1, best);
            }
        }
    }
}

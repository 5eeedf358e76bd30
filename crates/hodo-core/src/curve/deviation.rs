//! How far a curve has moved: the Hausdorff distance between it and its original.
//!
//! A point that only slides along the curve does not count. Quick upper bounds spare most segments
//! a closer look.

use super::line::{between, share_at};
use super::{ControlPoints, Obstacle, PathPoint, Segment, dot, holding, length};
use crate::Complex;
use crate::poly::roots;

/// A first look takes the middles of about this many segments.
const FIRST_LOOK: usize = 12;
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
        let bounds = [0, 1].map(|side| bounds(pairs, side));
        let all = (0..2).flat_map(|side| (0..pairs.len()).map(move |index| (side, index)));
        let bounded = all.map(|(side, index)| Suspect { side, index, bound: bounds[side][index] });
        let bounded = bounded.filter(|suspect| suspect.bound > 0.0);
        if pairs.len() > MANY {
            let likeliest = bounded.clone().max_by(|a, b| a.bound.total_cmp(&b.bound));
            best.search(pairs, likeliest.into_iter().collect());
        }
        let suspects = bounded.filter(|suspect| suspect.bound > best.distance).collect();
        best.search(pairs, suspects);
        best
    }

    /// Raises it to the furthest point of some segments, which come in their order.
    fn search(&mut self, pairs: &[[Segment; 2]], mut suspects: Vec<Suspect>) {
        for suspect in &mut suspects {
            suspect.bound = suspect.bound.min(Self::upper_bound(&pairs[suspect.index]));
        }
        suspects.retain(|suspect| suspect.bound > self.distance);
        let sides = suspects.chunk_by(|a, b| a.side == b.side);
        let sides: Vec<_> =
            sides.map(|suspects| (suspects, surroundings(pairs, suspects))).collect();
        let probe = |&Suspect { side, index, bound }: &Suspect, other| {
            let segment = &pairs[index][side];
            Probe { segment, points: segment.control_points(), other, bound, side, index }
        };
        for (suspects, other) in &sides {
            let looks = suspects.iter().step_by(suspects.len().div_ceil(FIRST_LOOK));
            looks.for_each(|suspect| self.raise(probe(suspect, other).at(0.5).0));
        }
        for (suspects, other) in &sides {
            for run in suspects.chunk_by(|a, b| a.index + 1 == b.index) {
                // The distance grows no faster than the length along the curve.
                let mut at_most = f64::INFINITY;
                for suspect in run {
                    at_most += pairs[suspect.index][suspect.side].arc_length();
                    if at_most.min(suspect.bound) > self.distance {
                        at_most =
                            probe(suspect, other).search(usize::from(pairs.len() > MANY), self);
                    }
                }
            }
        }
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

/// A segment of either curve, no point of which is further from the other curve than the bound.
#[derive(Clone, Copy)]
struct Suspect {
    side: usize,
    index: usize,
    bound: f64,
}

/// The bound of each segment on one side, from a chord of the other side that is near it.
fn bounds(pairs: &[[Segment; 2]], side: usize) -> Vec<f64> {
    // A segment lies in the ellipse whose foci are its ends and whose major axis is its length.
    let outline = |segment: &Segment| {
        let (chord, long) = (segment.preimage.chord(), segment.arc_length());
        let width = (long * long * (1.0 + 1e-13) - chord.norm_sqr()).max(0.0).sqrt() / 2.0;
        ([segment.start, segment.start + chord], width)
    };
    let others: Vec<_> = pairs.iter().map(|pair| outline(&pair[1 - side])).collect();
    let mut nearest = 0;
    let bound = |(index, pair): (usize, &[Segment; 2])| {
        if pair[0] == pair[1] {
            return 0.0;
        }
        let (ends, width) = outline(&pair[side]);
        let middle = ends[0] + ends[1];
        let apart = |k: usize| {
            others.get(k).map_or(f64::INFINITY, |([a, b], _)| (a + b - middle).norm_sqr())
        };
        nearest = if apart(index) < apart(nearest) { index } else { nearest };
        while let Some(next) =
            [nearest + 1, nearest.wrapping_sub(1)].into_iter().find(|&k| apart(k) < apart(nearest))
        {
            nearest = next;
        }
        let (chord, other_width) = others[nearest];
        let [a, b] = ends.map(|end| (end - between(chord, share_at(chord, end))).norm_sqr());
        a.max(b).sqrt() + width + other_width
    };
    pairs.iter().enumerate().map(bound).collect()
}

/// The part of the other curve that may be nearest to some segments of one side.
fn surroundings(pairs: &[[Segment; 2]], suspects: &[Suspect]) -> Obstacle {
    let corners = suspects.iter().flat_map(|&Suspect { side, index, bound }| {
        let segment = &pairs[index][side];
        let reach = Complex::new(1.0, 1.0) * (segment.arc_length() + 1.01 * bound);
        [segment.start - reach, segment.start + reach]
    });
    let none = Complex::new(f64::INFINITY, f64::INFINITY);
    let [low, high] = corners.fold([none, -none], holding);
    let is_near = |other: &Segment| {
        let (below, above) = (low - other.start, other.start - high);
        below.re.max(below.im).max(above.re).max(above.im) <= other.arc_length()
    };
    let others = pairs.iter().map(|pair| pair[1 - suspects[0].side]);
    // Rounding must not leave it empty.
    let own = pairs[suspects[0].index][1 - suspects[0].side];
    Obstacle::of_segments(others.filter(|other| is_near(other) || *other == own).collect())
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

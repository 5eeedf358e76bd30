//! Where a path is: its box, its nearest point, its inside, and its points by length.

use super::line::chord_passes;
use super::{ArcLength, Path, Segment};
use crate::Complex;
use crate::poly::roots;

/// A segment is halved this often at most, to tell on which side of it a point lies.
const DEEPEST: u32 = 48;

/// A point of a [`Path`].
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct PathPoint {
    /// The index of its segment.
    pub segment: usize,
    /// Its parameter there, from 0 to 1.
    pub t: f64,
}

impl Segment {
    /// The lower left and upper right corners of the smallest upright box round the curve.
    pub fn bounds(&self) -> [Complex; 2] {
        self.widened([self.start; 2])
    }

    /// The box, grown to hold this curve.
    fn widened(&self, corners: [Complex; 2]) -> [Complex; 2] {
        let points = self.control_points();
        let mut corners = holding(holding(corners, points[0]), points[points.len() - 1]);
        for part in [|z: Complex| z.re, |z: Complex| z.im] {
            if !points.iter().all(|&p| (part(corners[0])..=part(corners[1])).contains(&part(p))) {
                let slope = points.windows(2).map(|pair| part(pair[1] - pair[0])).collect();
                corners = roots::sign_changes(slope)
                    .into_iter()
                    .map(|t| points.point(t))
                    .fold(corners, holding);
            }
        }
        corners
    }

    /// The parameter of the point nearest to `point` and its distance, if that is within `radius`.
    ///
    /// It is many times quicker than [`nearest`](Self::nearest) for a curve that is not that near.
    pub fn nearest_within(&self, point: Complex, radius: f64) -> Option<(f64, f64)> {
        // No point of a segment is further from its start than it is long.
        if (point - self.start).norm_sqr() > (self.arc_length() + radius).powi(2)
            || distance_from_box(self.control_points().bounds(), point) > radius
        {
            return None;
        }
        let t = self.nearest(point);
        Some((t, (self.point(t) - point).norm())).filter(|(_, distance)| *distance <= radius)
    }

    /// How often it passes the ray from `point` to the right, upwards less downwards.
    fn passes(&self, end: Complex, point: Complex, depth: u32) -> i32 {
        if depth == 0 || distance_from_box(self.control_points().bounds(), point) > 0.0 {
            return chord_passes(self.start, end, point);
        }
        let [first, second] = self.split(0.5);
        first.passes(second.start, point, depth - 1) + second.passes(end, point, depth - 1)
    }
}

/// How often connected segments pass the ray from a point to the right, upwards less downwards.
pub(super) fn passes(segments: &[Segment], point: Complex) -> i32 {
    let last = segments[segments.len() - 1].end();
    let ends = segments[1..].iter().map(|segment| segment.start).chain([last]);
    segments.iter().zip(ends).map(|(segment, end)| segment.passes(end, point, DEEPEST)).sum()
}

/// The box, grown to hold a point.
pub(crate) fn holding([low, high]: [Complex; 2], p: Complex) -> [Complex; 2] {
    [
        Complex::new(low.re.min(p.re), low.im.min(p.im)),
        Complex::new(high.re.max(p.re), high.im.max(p.im)),
    ]
}

fn distance_from_box([low, high]: [Complex; 2], p: Complex) -> f64 {
    let beyond = Complex::new(
        (low.re - p.re).max(p.re - high.re).max(0.0),
        (low.im - p.im).max(p.im - high.im).max(0.0),
    );
    beyond.norm_sqr().sqrt()
}

impl Path {
    /// The lower left and upper right corners of the smallest upright box round the path.
    pub fn bounds(&self) -> [Complex; 2] {
        let nodes = self
            .segments
            .iter()
            .map(|segment| segment.start)
            .fold([self.segments[0].start; 2], holding);
        self.segments.iter().fold(nodes, |corners, segment| segment.widened(corners))
    }

    /// Where a point of the path is.
    ///
    /// # Panics
    ///
    /// If the path has no such segment.
    pub fn point(&self, at: PathPoint) -> Complex {
        self.segments[at.segment].point(at.t)
    }

    /// The point of the path that is nearest to `point`.
    pub fn nearest(&self, point: Complex) -> PathPoint {
        let nodes =
            self.segments.iter().map(|segment| (segment.start - point).norm_sqr()).enumerate();
        let (segment, square) = nodes.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        self.nearest_within(point, square.sqrt())
            .map_or(PathPoint { segment, t: 0.0 }, |(at, _)| at)
    }

    /// The same with its distance, if that is within `radius`.
    pub fn nearest_within(&self, point: Complex, mut radius: f64) -> Option<(PathPoint, f64)> {
        let mut best = None;
        for (segment, curve) in self.segments.iter().enumerate() {
            if let Some((t, distance)) = curve.nearest_within(point, radius) {
                (best, radius) = (Some((PathPoint { segment, t }, distance)), distance);
            }
        }
        best
    }

    /// The length from the start of the path to one of its points.
    ///
    /// # Panics
    ///
    /// If the path has no such segment.
    pub fn length_to(&self, at: PathPoint) -> f64 {
        let before: f64 = self.segments[..at.segment].iter().map(Segment::arc_length).sum();
        before + ArcLength::new(&self.segments[at.segment]).at(at.t)
    }

    /// The point at a length from the start. Lengths beyond either end give that end.
    pub fn at_length(&self, mut length: f64) -> PathPoint {
        let mut segment = 0;
        while segment + 1 < self.segments.len() && length > self.segments[segment].arc_length() {
            length -= self.segments[segment].arc_length();
            segment += 1;
        }
        PathPoint { segment, t: ArcLength::new(&self.segments[segment]).parameter(length) }
    }

    /// How often the path winds anticlockwise round a point. A line closes an open path for this.
    pub fn winding(&self, point: Complex) -> i32 {
        let (first, last) = (self.segments[0].start, self.segments[self.segments.len() - 1].end());
        passes(&self.segments, point) + chord_passes(last, first, point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples;

    #[test]
    fn bounds_nearest_points_and_windings_agree_with_dense_samples() {
        let mut rng = fastrand::Rng::with_seed(2);
        for path in samples::paths(8, 40) {
            let (points, size) = (samples::dense(&path, 400), path.arc_length());
            let (found, sampled) =
                (path.bounds(), points.iter().copied().fold([points[0]; 2], holding));
            assert!((0..2).all(|k| (found[k] - sampled[k]).norm() < 1e-5 * size));
            assert!(points.iter().all(|&p| distance_from_box(found, p) < 1e-12 * size));

            for _ in 0..10 {
                let probe =
                    points[rng.usize(..points.len())] + samples::point(&mut rng) * 0.1 * size;
                let least = points.iter().map(|p| (p - probe).norm()).fold(f64::INFINITY, f64::min);
                let at = path.nearest(probe);
                assert!(
                    (-1e-3..1e-12).contains(&(((path.point(at) - probe).norm() - least) / size))
                );
                let again = path.at_length(path.length_to(at));
                assert!((path.point(again) - path.point(at)).norm() < 1e-11 * size);

                let sides = points.iter().zip(points.iter().cycle().skip(1));
                let angle: f64 = sides.map(|(a, b)| ((b - probe) / (a - probe)).arg()).sum();
                assert_eq!(path.winding(probe), (angle / std::f64::consts::TAU).round() as i32);
            }
        }
    }
}

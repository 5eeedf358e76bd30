//! Moving, turning, scaling and mirroring. Each is exact: it only multiplies or conjugates w.

use super::{Path, Preimage, Segment};
use crate::Complex;

/// A map of the plane that keeps shapes.
///
/// ```
/// use hodo_core::{Complex, Path, Segment, Similarity};
///
/// let line = Path::from(Segment::line(Complex::ZERO, Complex::new(4.0, 0.0)));
/// let upright = Similarity::rotation(90f64.to_radians(), Complex::ZERO);
/// let moved = line.transformed(upright.then(Similarity::scaling(2.5, Complex::ZERO)));
/// assert!((moved.segments()[0].end() - Complex::new(0.0, 10.0)).norm() < 1e-14);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Similarity {
    factor: Complex,
    shift: Complex,
    /// Whether a point is conjugated before it is multiplied and shifted.
    mirrors: bool,
}

impl Similarity {
    /// Leaves everything where it is.
    pub const IDENTITY: Self = Self::translation(Complex::ZERO);

    /// Moves by a vector.
    pub const fn translation(shift: Complex) -> Self {
        Self { factor: Complex::ONE, shift, mirrors: false }
    }

    /// Turns anticlockwise about a point. Right angles are exact.
    pub fn rotation(angle: f64, centre: Complex) -> Self {
        let quarters = angle / std::f64::consts::FRAC_PI_2;
        let factor = match quarters == quarters.round() {
            true => Complex::I.powu(quarters.rem_euclid(4.0) as u32),
            false => Complex::cis(angle),
        };
        Self::fixing(centre, factor, false)
    }

    /// Magnifies about a point.
    pub fn scaling(factor: f64, centre: Complex) -> Self {
        Self::fixing(centre, factor.into(), false)
    }

    /// Mirrors in the line through a point along a direction, which must not be zero.
    pub fn reflection(point: Complex, direction: Complex) -> Self {
        Self::fixing(point, direction * direction / direction.norm_sqr(), true)
    }

    fn fixing(point: Complex, factor: Complex, mirrors: bool) -> Self {
        let linear = Self { factor, shift: Complex::ZERO, mirrors };
        Self { shift: point - linear.vector(point), ..linear }
    }

    /// This map, and then `next`.
    pub fn then(self, next: Self) -> Self {
        Self {
            factor: next.vector(self.factor),
            shift: next.point(self.shift),
            mirrors: self.mirrors != next.mirrors,
        }
    }

    /// Where a point goes.
    pub fn point(&self, point: Complex) -> Complex {
        self.vector(point) + self.shift
    }

    /// What a difference of points becomes.
    pub fn vector(&self, vector: Complex) -> Complex {
        self.factor * if self.mirrors { vector.conj() } else { vector }
    }

    /// By how much it multiplies lengths.
    pub fn scale(&self) -> f64 {
        self.factor.norm()
    }

    /// Whether it exchanges left and right.
    pub fn mirrors(&self) -> bool {
        self.mirrors
    }

    fn segments(self) -> impl Fn(&Segment) -> Segment {
        let root = Self { factor: self.factor.sqrt(), ..self };
        move |segment| {
            let w = segment.preimage.coefficients();
            Segment::new(
                self.point(segment.start),
                Preimage::from_fn(w.len() - 1, |k| root.vector(w[k])),
            )
        }
    }
}

impl Segment {
    /// The exact image of this curve.
    pub fn transformed(&self, by: Similarity) -> Self {
        by.segments()(self)
    }
}

impl Path {
    /// The exact image of this path.
    pub fn transformed(&self, by: Similarity) -> Self {
        let mut segments: Vec<_> = self.segments.iter().map(by.segments()).collect();
        // Far out, the starts are rounded coarsely. Nearer to the origin that would show as gaps.
        let [old, new] =
            [self.segments[0].start * by.scale(), segments[0].start].map(|p| p.l1_norm());
        if old > 100.0 * new && Self::new(segments.clone(), self.closed).is_err() {
            (1..segments.len()).for_each(|i| segments[i].start = segments[i - 1].end());
        }
        Self { segments, closed: self.closed }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{self, c};

    #[test]
    fn a_path_that_comes_back_from_far_away_has_no_gaps() {
        let nodes = [c(0.1, 0.2), c(1.3, 0.1), c(0.7, 1.9)].map(crate::Node::Smooth);
        let moves = [1e11, -1e11].map(|x| Similarity::translation(c(x, 0.0)));
        let back = moves
            .into_iter()
            .fold(Path::through(&nodes, true).unwrap(), |path, by| path.transformed(by));
        assert!(Path::new(back.segments, true).is_ok());
    }

    #[test]
    fn every_point_goes_where_plain_geometry_puts_it() {
        let mut rng = fastrand::Rng::with_seed(3);
        for segment in samples::assorted(5, 90) {
            let size = segment.arc_length();
            let (centre, angle, scale) =
                (samples::point(&mut rng) * size, 7.0 * rng.f64(), 0.1 + 3.0 * rng.f64());
            let by = Similarity::rotation(angle, centre)
                .then(Similarity::reflection(centre, c(1.0, 1.0)))
                .then(Similarity::scaling(scale, centre));
            let image = segment.transformed(by);
            for t in [0.0, 0.3, 0.8, 1.0] {
                let Complex { re: x, im: y } = segment.point(t) - centre;
                let (x, y) = (x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos());
                assert!((image.point(t) - centre - c(y, x) * scale).norm() < 1e-12 * size);
            }
            assert!((image.arc_length() / size - scale).abs() < 1e-14);
        }
    }
}

//! Circular arcs. No polynomial is one, but a PH quintic can have an arc's ends, its directions
//! there and its exact length, and then lies within 3·10⁻⁵ of the radius over a quarter turn.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::{CurveError, Path, Preimage, Segment};
use crate::Complex;

/// With this many segments to a turn, the deviation is rounding.
const MOST_SEGMENTS: f64 = 512.0;

impl Path {
    /// The arc that leaves `start` in a direction and turns left by `sweep`, or right if that is
    /// negative. It is closed if that is a whole turn.
    ///
    /// Its length is exact and its curvature continuous. It lies within `accuracy` of the circle.
    ///
    /// ```
    /// use hodo_core::{Complex, Path};
    /// use std::f64::consts::TAU;
    ///
    /// let circle = Path::arc(Complex::new(10.0, 0.0), Complex::I, 10.0, TAU, 0.001)?;
    /// assert!(circle.is_closed() && (circle.arc_length() - 10.0 * TAU).abs() < 1e-12);
    /// # Ok::<(), hodo_core::CurveError>(())
    /// ```
    pub fn arc(
        start: Complex,
        direction: Complex,
        radius: f64,
        sweep: f64,
        accuracy: f64,
    ) -> Result<Self, CurveError> {
        let sweep = sweep.clamp(-TAU, TAU);
        if !(radius * sweep * direction.norm() * accuracy).is_finite() {
            return Err(CurveError::NotFinite);
        }
        if radius <= 0.0 || sweep == 0.0 || direction == Complex::ZERO {
            return Err(CurveError::ZeroLength);
        }
        let mut count = (sweep.abs() / FRAC_PI_2 - 1e-9).ceil().max(1.0);
        while count < MOST_SEGMENTS && radius * deviation(sweep.abs() / count) > accuracy {
            count *= 2.0;
        }
        let (unit, step) = (unit_arc(sweep / count), sweep / count);
        let (heading, root) = (
            direction / direction.norm(),
            Complex::from_polar(radius.sqrt(), direction.arg() / 2.0),
        );
        let segment = |i: u32| {
            let half = step * f64::from(i) / 2.0;
            let from = start + heading * Complex::from_polar(2.0 * radius * half.abs().sin(), half);
            Segment::new(from, unit.scaled(root * Complex::cis(half)))
        };
        Self::new((0..count as u32).map(segment).collect(), sweep.abs() == TAU)
    }

    /// The [arc](Self::arc) from the first point through the second to the third. It is a line if
    /// the second lies between the others.
    pub fn arc_through(
        [start, middle, end]: [Complex; 3],
        accuracy: f64,
    ) -> Result<Self, CurveError> {
        let (half, chord) = (((end - middle) * (middle - start).conj()).arg(), end - start);
        if half.abs() * chord.norm() < 1e-3 * accuracy && chord != Complex::ZERO {
            return Ok(Segment::line(start, end).into());
        }
        Self::arc(
            start,
            chord * Complex::cis(-half),
            chord.norm() / (2.0 * half.sin().abs()),
            2.0 * half,
            accuracy,
        )
    }
}

/// The arc of radius 1 that sets off along x and turns by `sweep` = 2θ.
///
/// Turned back by θ, its w is (a·e^(−iθ/2), b, a·e^(iθ/2)). Its length less its chord is then
/// a²(1 − cos θ) / 3, which gives a, and the length gives b.
fn unit_arc(sweep: f64) -> Preimage {
    let (half, square) = (sweep.abs() / 2.0, sweep * sweep / 4.0);
    // θ − sin θ, by its series, which keeps the digits up to the eighth of a turn that θ can be.
    let excess =
        (2..=10).rev().fold(1.0, |sum, k| 1.0 - sum * square / f64::from(2 * k * (2 * k + 1)))
            * half
            * square
            / 6.0;
    let a = (3.0 * excess / (half / 2.0).sin().powi(2)).sqrt();
    let linear = 1.5 * a * (half / 2.0).cos();
    let b = (linear * linear + 15.0 * half - a * a * (3.0 + half.cos() / 2.0)).sqrt() - linear;
    Preimage::from_fn(2, |k| Complex::from_polar([a, b, a][k], sweep * k as f64 / 4.0))
}

/// How far that arc is from its circle.
fn deviation(sweep: f64) -> f64 {
    let points = Segment::new(Complex::ZERO, unit_arc(sweep)).control_points();
    let away = |i| ((points.point(f64::from(i) / 32.0) - Complex::I).norm() - 1.0).abs();
    1.02 * (1..=16).map(away).fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Join, samples};

    #[test]
    fn arcs_lie_on_their_circles_with_their_exact_lengths() {
        let mut rng = fastrand::Rng::with_seed(9);
        for case in 0..200 {
            let radius = 10f64.powf(6.0 * rng.f64() - 3.0);
            let sweep = [TAU, -TAU, 1e-4, TAU * (2.0 * rng.f64() - 1.0), -rng.f64()][case % 5];
            let (start, direction) =
                (samples::point(&mut rng) * radius, Complex::cis(7.0 * rng.f64()));
            let accuracy = radius * 10f64.powi(-rng.i32(2..10));
            let arc = Path::arc(start, direction * 3.0, radius, sweep, accuracy).unwrap();
            let centre = start + direction * Complex::I * radius * sweep.signum();
            assert!(
                samples::dense(&arc, 50)
                    .iter()
                    .all(|p| ((p - centre).norm() - radius).abs() <= accuracy)
            );
            let end = arc.segments().last().unwrap().end();
            assert!(
                (end - centre - (start - centre) * Complex::cis(sweep)).norm() < 1e-13 * radius
            );
            assert!((arc.arc_length() / (radius * sweep.abs()) - 1.0).abs() < 1e-13);
            assert!(
                (0..arc.node_count())
                    .all(|node| arc.join(node).is_none_or(|join| join == Join::Curvature))
            );
        }
        // The lower figure is from quadrature of w².
        assert!((2.555e-5..3e-5).contains(&deviation(FRAC_PI_2)));
    }
}

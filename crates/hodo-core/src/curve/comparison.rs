use crate::{Complex, Polynomial, Segment};

/// A chord below this share of the length has no direction to align.
const CLOSED: f64 = 1e-9;

/// The measures between two curves r and s, of any degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// ‖r − s‖, with the curves where they are.
    pub distance: f64,
    /// The distance once each is moved, turned and scaled to run from 0 to 1, so it has no unit.
    /// `None` if either ends where it starts.
    pub shape_distance: Option<f64>,
    /// The smaller of ‖w − v‖ and ‖w + v‖, as v and −v give the same curve.
    pub preimage_distance: f64,
    /// The angle in [0, π] between r and s; `None` if either is a point at the origin.
    pub angle: Option<f64>,
    /// ⟨r, s⟩ = ∫₀¹ r·conj(s) dt. The curves are orthogonal if its real part is zero.
    pub inner_product: Complex,
}

impl Comparison {
    /// Measures `first` against `second`.
    pub fn between(first: &Segment, second: &Segment) -> Self {
        let (r, s) = (first.polynomial(), second.polynomial());
        // Measured from one start, so that a far origin costs no digits.
        let [near_r, near_s] = [first, second].map(|c| c.translated(-first.start).polynomial());
        let (w, v) = (first.preimage, second.preimage);
        Self {
            distance: near_r.distance(&near_s),
            shape_distance: canonical(first).zip(canonical(second)).map(|(r, s)| r.distance(&s)),
            preimage_distance: w.distance(&v).min(w.distance(&v.scaled(-Complex::ONE))),
            angle: r.angle(&s),
            inner_product: r.inner_product(&s),
        }
    }
}

fn canonical(segment: &Segment) -> Option<Polynomial> {
    let chord = segment.preimage.chord();
    (chord.norm() > CLOSED * segment.arc_length())
        .then(|| &Segment::new(Complex::ZERO, segment.preimage).polynomial() * chord.finv())
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use fastrand::Rng;

    use super::*;
    use crate::samples::{self, c};

    #[test]
    fn two_lines_at_right_angles() {
        let [r, s] = [c(3.0, 0.0), c(0.0, 4.0)].map(|end| Segment::line(Complex::ZERO, end));
        let found = Comparison::between(&r, &s);
        assert!((found.distance - 5.0 / 3f64.sqrt()).abs() < 1e-14);
        assert!((found.inner_product - c(0.0, -4.0)).norm() < 1e-14);
        assert!((found.angle.unwrap() - FRAC_PI_2).abs() < 1e-14);
        assert!((found.preimage_distance.powi(2) - (7.0 - 2.0 * 6f64.sqrt())).abs() < 1e-14);
    }

    #[test]
    fn the_shape_distance_ignores_position_rotation_and_scale() {
        let mut rng = Rng::with_seed(1);
        let (r, s) = (samples::example_2(), samples::example_4());
        let apart = |t| (r.point(t) / r.end() - s.point(t) / s.end()).norm_sqr().into();
        let expected = samples::simpson(1.0, apart).re.sqrt();
        for _ in 0..20 {
            let [r, s] = [r, s].map(|curve| samples::placed(&mut rng, &curve));
            assert!((Comparison::between(&r, &s).shape_distance.unwrap() - expected).abs() < 1e-12);
        }
        assert_eq!(
            Comparison::between(&r, &samples::closed_loop(&mut rng, 2)).shape_distance,
            None
        );
    }

    #[test]
    fn the_sign_of_a_preimage_does_not_count() {
        let r = samples::example_4();
        let s = Segment::new(c(3.0, 4.0), r.preimage.scaled(-Complex::ONE));
        let found = Comparison::between(&r, &s);
        assert_eq!(found.preimage_distance, 0.0);
        assert!((found.distance - 5.0).abs() < 1e-14);
    }
}

//! Segments that meet given end points and end tangents.

use super::{Preimage, Segment};
use crate::Complex;

/// The samples of w from which its total turning is summed.
const TURNING_SAMPLES: u32 = 24;
/// A tangent turns in steps of at most this angle, so that the interior stays on its branch.
const TURN_STEP: f64 = 0.2;

impl Segment {
    /// The PH quintic with these end points and end derivatives.
    ///
    /// Four quintics fit. This is the one that turns least, which is the one without a loop.
    pub fn hermite(
        start: Complex,
        start_derivative: Complex,
        end: Complex,
        end_derivative: Complex,
    ) -> Self {
        let (first, last) = (start_derivative.sqrt(), end_derivative.sqrt());
        let candidates = [last, -last].map(|last| {
            let outer = Preimage::from_fn(2, |k| [first, Complex::ZERO, last][k]);
            closing(&outer, end - start).map(|w| (turning(&w), w))
        });
        let [[first, a], [b, c]] = candidates;
        let best = [a, b, c].into_iter().fold(first, |x, y| if y.0 < x.0 { y } else { x });
        Self::new(start, best.1)
    }

    /// This curve with its tangent at t = 1 turned by `angle`.
    ///
    /// The end points and the other tangent stay. A cubic has no such freedom, and becomes a quintic.
    pub(crate) fn with_end_turned(&self, angle: f64) -> Self {
        let chord = self.preimage.chord();
        let mut preimage = self.preimage.elevated(2);
        let m = preimage.degree();
        // A vanishing end has its direction from the interior, so it needs a length of its own.
        let mut last =
            self.heading_root(1.0) * preimage.value(1.0).norm().max(0.01 * preimage.norm());
        let steps = (angle.abs() / TURN_STEP).ceil().max(1.0);
        for _ in 0..steps as usize {
            last *= Complex::cis(angle / steps / 2.0);
            let w = preimage.coefficients();
            let turned = Preimage::from_fn(m, |k| if k == m { last } else { w[k] });
            preimage = closing(&turned, chord)[0];
        }
        Self::new(self.start, preimage)
    }

    /// As [`Self::with_end_turned`], at t = 0.
    pub(crate) fn with_start_turned(&self, angle: f64) -> Self {
        let turned = self.reversed().with_end_turned(angle).reversed();
        // Reversing twice multiplies w by i².
        Self::new(self.start, turned.preimage.scaled(-Complex::ONE))
    }

    /// This shape carried to new end points, by a similarity unless it is nearly a loop.
    pub(crate) fn stretched(&self, start: Complex, end: Complex) -> Self {
        let chord = self.preimage.chord();
        if chord.norm() > 0.1 * self.arc_length() {
            Self::new(start, self.preimage.scaled(((end - start) / chord).sqrt()))
        } else {
            Self::new(start, closing(&self.preimage.elevated(2), end - start)[0])
        }
    }
}

/// The two ways to reach `chord` by adding one number λ to the interior coefficients of a
/// quadratic or cubic `preimage`, the smaller change first. The chord is quadratic in λ.
fn closing(preimage: &Preimage, chord: Complex) -> [Preimage; 2] {
    let (w, m) = (preimage.coefficients(), preimage.degree());
    let (square, linear) = if m == 2 {
        (2.0 / 15.0, (w[0] + w[2]) * 0.1 + w[1] * (2.0 / 15.0))
    } else {
        (0.3, (w[0] + w[3]) * 0.1 + (w[1] + w[2]) * 0.15)
    };
    let root = (linear * linear - (preimage.chord() - chord) * square).sqrt();
    let root = if (root * linear.conj()).re < 0.0 { -root } else { root };
    [root, -root].map(|root| {
        let lambda = (root - linear) / square;
        Preimage::from_fn(m, |k| if k == 0 || k == m { w[k] } else { w[k] + lambda })
    })
}

/// ∫|d arg w|, in which a pass through zero counts as a half turn.
fn turning(preimage: &Preimage) -> f64 {
    let noise = 1e-20 * preimage.arc_length();
    let samples = (0..=TURNING_SAMPLES)
        .map(|i| preimage.value(f64::from(i) / f64::from(TURNING_SAMPLES)))
        .filter(|w| w.norm_sqr() > noise);
    let steps = samples.clone().zip(samples.skip(1));
    steps.map(|(a, b)| (b * a.conj()).arg().abs()).sum()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use fastrand::Rng;

    use super::*;
    use crate::samples::{assorted, point, simpson};

    #[test]
    fn the_hermite_quintic_meets_its_data_without_a_loop() {
        let mut rng = Rng::with_seed(6);
        for _ in 0..200 {
            let (start, chord) = (point(&mut rng) * 50.0, point(&mut rng) * 20.0);
            let mut derivative =
                || chord * Complex::from_polar(0.3 + rng.f64(), 2.0 * rng.f64() - 1.0);
            let (first, last) = (derivative(), derivative());
            let curve = Segment::hermite(start, first, start + chord, last);
            assert!((curve.point(1.0) - start - chord).norm() < 1e-12);
            assert!((curve.derivative(0.0) - first).norm() < 1e-12);
            assert!((curve.derivative(1.0) - last).norm() < 1e-12);
            let turned = simpson(1.0, |t| (curve.curvature(t).abs() * curve.speed(t)).into());
            assert!(turned.re < 1.5 * PI);
        }
    }

    #[test]
    fn turning_one_tangent_leaves_the_other_end_data() {
        for curve in assorted(7, 90) {
            let turned = curve.with_start_turned(0.5);
            assert!((turned.end() - curve.end()).norm() < 1e-12 * curve.arc_length());
            assert!((turned.tangent(0.0) - curve.tangent(0.0) * Complex::cis(0.5)).norm() < 1e-9);
            assert!(
                (turned.derivative(1.0) - curve.derivative(1.0)).norm()
                    < 1e-12 * curve.arc_length()
            );
        }
    }
}

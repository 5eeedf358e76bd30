//! The force that pulls something to its goal, which is never above a largest one.

use crate::Complex;
use crate::poly::roots;

/// Every equation gives by this much under a unit force, so that dependent ones have pivots.
pub(super) const COMPLIANCE: f64 = 1e-13;

/// How far a unit force moves what is pulled: a symmetric 2 × 2 matrix.
#[derive(Clone, Copy, Default)]
pub(super) struct Compliance {
    /// The eigenvalues.
    pub values: [f64; 2],
    /// The direction of the first.
    axis: Complex,
}

impl Compliance {
    pub fn new(xx: f64, xy: f64, yy: f64) -> Self {
        let (skew, mean) = (Complex::new((xx - yy) / 2.0, xy), xx.midpoint(yy));
        let values = [mean + skew.norm(), mean - skew.norm()];
        Self { values, axis: Complex::cis(skew.arg() / 2.0) }
    }

    /// That of a length, which has no second direction.
    pub fn along_x(value: f64) -> Self {
        Self { values: [value, 1.0], axis: Complex::ONE }
    }

    pub fn times(&self, force: Complex) -> Complex {
        let on_axes = force * self.axis.conj();
        Complex::new(on_axes.re * self.values[0], on_axes.im * self.values[1]) * self.axis
    }

    /// The force that takes back a miss, but for `slack` times itself.
    pub fn force_for(&self, miss: Complex, slack: f64) -> Complex {
        let miss = miss * self.axis.conj();
        let [a, b] = self.values.map(|c| c + slack);
        Complex::new(miss.re / a, miss.im / b) * self.axis
    }

    /// The force of at most `largest` that takes back most of a miss, and its slack.
    ///
    /// Without the pull, the model curves down in `instabilities` directions. The answer is `None`
    /// unless the pull holds all of those.
    pub fn pull(
        &self,
        miss: Complex,
        largest: f64,
        instabilities: isize,
    ) -> Option<(Complex, f64)> {
        // The reciprocal of the force is nearly linear in the slack.
        let excess = |slack| 1.0 - largest / self.force_for(miss, slack).norm();
        let concave = self.values.iter().filter(|c| **c < -1e3 * COMPLIANCE).count() as isize;
        let slack = match instabilities {
            count if count != concave => return None,
            _ if excess(0.0) <= 0.0 => 0.0,
            0 => roots::crossing(0.0, 2.0 * miss.norm() / largest + 2e3 * COMPLIANCE, excess),
            _ => return None,
        };
        Some((self.force_for(miss, slack), slack))
    }
}

//! Where a conic meets the unit circle.

use super::{bernstein, roots};
use crate::Complex;

/// The real function Re(a·z²) + Re(b·z) + d of a point z on the unit circle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conic {
    pub a: Complex,
    pub b: Complex,
    pub d: f64,
}

impl Conic {
    pub(crate) fn value(&self, z: Complex) -> f64 {
        ((self.a * z + self.b) * z).re + self.d
    }

    /// Its zeros, and the points where it comes within `near` of zero and turns back.
    /// A zero may be listed more than once.
    pub(crate) fn zeros(&self, near: f64) -> Vec<Complex> {
        // Half of the circle is z = p/q for these quadratics, so q² times the conic is a quartic.
        let (p, q) = ([Complex::ONE, Complex::I, -Complex::ONE], [1.0, 0.0, 1.0]);
        let mut zeros = Vec::new();
        for side in [1.0, -1.0] {
            let (mut mixed, mut quartic) = ([Complex::ZERO; 5], [0.0; 5]);
            let factor = [0, 1, 2].map(|k| self.a * p[k] + self.b * side * q[k]);
            bernstein::add_product(&factor, &p, &mut mixed);
            bernstein::add_product(&q.map(|q| q * self.d), &q, &mut quartic);
            quartic.iter_mut().zip(mixed).for_each(|(sum, term)| *sum += term.re);
            let point = |t| bernstein::value(&p, t) * (side / bernstein::value(&q, t));
            zeros.extend(roots::near_roots(&quartic, near).into_iter().map(point));
        }
        zeros
    }

    /// The resultant of two conics, which vanishes when they share a zero: the determinant of
    /// the Bézout matrix of the quartics z²·conic(z).
    pub(crate) fn resultant(&self, other: &Self) -> f64 {
        let [f, g] = [self, other].map(|c| [c.a.conj(), c.b.conj(), (2.0 * c.d).into(), c.b, c.a]);
        let minor = |i: usize, j: usize| f[i] * g[j] - f[j] * g[i];
        let m: [[Complex; 4]; 4] = std::array::from_fn(|i| {
            std::array::from_fn(|j| (0..=i.min(3 - j)).map(|k| minor(j + k + 1, i - k)).sum())
        });
        let pair =
            |row: usize, i: usize, j: usize| m[row][i] * m[row + 1][j] - m[row][j] * m[row + 1][i];
        let term = |[a, b, c, d]: [usize; 4]| {
            pair(0, a, b) * pair(2, c, d) + pair(0, c, d) * pair(2, a, b)
        };
        (term([0, 1, 2, 3]) - term([0, 2, 1, 3]) + term([0, 3, 1, 2])).re
    }
}

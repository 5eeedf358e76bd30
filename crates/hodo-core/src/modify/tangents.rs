//! Equal Bernstein magnitudes, with δw₀ along w₀ and δwₘ along wₘ.

use super::base::{Base, Coefficients, padded};
use crate::Complex;

pub(super) fn change(base: &Base, r: f64, phi: &[f64]) -> Coefficients {
    let [first, last] = base.headings;
    let inner = phi.iter().map(|&phi| Complex::cis(phi));
    padded(std::iter::once(first).chain(inner).chain([last])).scale(r)
}

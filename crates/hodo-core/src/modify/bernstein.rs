//! δwₖ = rₖ·exp(iφₖ).

use super::base::{Coefficients, padded};
use crate::Complex;

/// `r` has one entry for all, or one for each direction.
pub(super) fn change(r: &[f64], phi: &[f64]) -> Coefficients {
    padded(r.iter().cycle().zip(phi).map(|(&r, &phi)| Complex::from_polar(r, phi)))
}

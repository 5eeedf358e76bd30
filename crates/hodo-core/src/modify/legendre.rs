//! δcₖ = rₖ·exp(iφₖ), so that ‖δw‖² = Σrₖ² whatever the directions.

use super::base::{Base, Coefficients};
use super::bernstein;

pub(super) fn change(base: &Base, r: &[f64], phi: &[f64]) -> Coefficients {
    base.to_bernstein(&bernstein::change(r, phi))
}

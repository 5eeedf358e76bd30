//! Complex numbers as vectors of the plane.

use crate::Complex;

/// The scalar product.
#[inline]
pub(crate) fn dot(u: Complex, v: Complex) -> f64 {
    u.re * v.re + u.im * v.im
}

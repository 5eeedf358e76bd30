//! Complex numbers as vectors of the plane.

use crate::Complex;

/// The scalar product.
#[inline]
pub(crate) fn dot(u: Complex, v: Complex) -> f64 {
    u.re * v.re + u.im * v.im
}

/// The signed area of their parallelogram, positive if `v` points to the left of `u`.
#[inline]
pub(crate) fn cross(u: Complex, v: Complex) -> f64 {
    u.re * v.im - u.im * v.re
}

/// The length, without the care for overflow that makes [`Complex::norm`] slow.
#[inline]
pub(crate) fn length(v: Complex) -> f64 {
    v.norm_sqr().sqrt()
}

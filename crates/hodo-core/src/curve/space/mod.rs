//! Curves as points of a Euclidean space, in which distance is ‖δw‖ and locks are quadrics.

mod descent;
mod family;
mod frame;
mod locks;
mod model;
mod normals;
mod place;
mod quadric;
#[cfg(test)]
pub(crate) mod reference;

pub(crate) use family::Family;
pub(crate) use frame::Frame;
pub(crate) use place::Place;
pub(crate) use quadric::Quadric;

/// The real parts of four Legendre coefficients of w, then their imaginary parts.
pub(crate) type Vector = nalgebra::SVector<f64, 8>;
/// A quadratic form on [`Vector`]s.
pub(crate) type Matrix = nalgebra::SMatrix<f64, 8, 8>;

/// The scalar product, summed in an order that fits SIMD registers.
#[inline(always)]
fn dot(a: &Vector, b: &Vector) -> f64 {
    let half = |i: usize| {
        (a[i] * b[i] + a[i + 2] * b[i + 2]) + (a[i + 4] * b[i + 4] + a[i + 6] * b[i + 6])
    };
    half(0) + half(1)
}

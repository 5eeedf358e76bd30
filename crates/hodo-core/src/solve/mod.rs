//! The optimisers that the methods share.
//!
//! One segment is a point of a Euclidean space with up to eight dimensions, in which distance is
//! ‖δw‖. The terms:
//!
//! - A [`Frame`] gives the coordinates. It takes out position, rotation and scale.
//! - A [`Quadric`] is a quadratic function of them. Every lock, and the bound, is one.
//! - A [`MovingPoint`] is two quadrics: the x and y of something that moves with the curve.
//! - A [`FeasibleSet`] is the curves for which some quadrics are zero, and others not above zero.
//!   Those curves are its *members*.
//!
//! `descent` minimises over a feasible set. `joins` stands apart: it mends a few segments at once.
//! So does `banded`, which reshapes any number of them.

pub(crate) mod banded;
mod descent;
mod feasible_set;
mod frame;
mod joins;
mod locks;
mod model;
mod moving_point;
mod qr_factors;
mod quadric;
#[cfg(test)]
pub(crate) mod reference;

pub(crate) use feasible_set::FeasibleSet;
pub(crate) use frame::Frame;
pub(crate) use moving_point::MovingPoint;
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

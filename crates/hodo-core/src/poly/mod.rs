//! Complex polynomials on [0, 1] and the metric between them.

pub(crate) mod bernstein;
pub(crate) mod conic;
pub(crate) mod legendre;
pub(crate) mod orthogonal;
mod polynomial;
pub(crate) mod roots;
pub(crate) mod section;
pub(crate) mod sphere;

pub use polynomial::Polynomial;

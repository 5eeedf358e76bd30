//! Ways to reshape a segment by changing its pre-image. One file for each method.

mod amount;
mod base;
mod bernstein;
mod bound;
mod branch;
mod change;
mod control;
mod drag;
mod ends;
mod ends_tangents;
mod kind;
mod legendre;
mod length;
mod locks;
mod method;
mod modification;
mod no_solution;
mod parameter;
mod set_length;
mod slider;
mod tangents;
mod tangents_legendre;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod validation;
mod vicinity;

pub use bound::{Bound, BoundRule};
pub use change::Change;
pub use control::{Control, Role};
pub use drag::Grip;
pub use kind::MethodKind;
pub use locks::Locks;
pub use method::Method;
pub use modification::{Followed, Modification, Solution};
pub use no_solution::NoSolution;
pub use parameter::Parameter;
pub use vicinity::Vicinity;

pub(crate) use base::Base;

pub(crate) use slider::no_sliders;

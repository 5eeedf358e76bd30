//! Ways to reshape a segment by changing its pre-image. One file for each method.

mod amount;
mod base;
mod bernstein;
mod bound;
mod branch;
mod change;
mod control;
mod displacement;
mod drag;
mod ends;
mod ends_tangents;
mod grip;
mod kind;
mod legendre;
mod length;
mod method;
mod modification;
mod parameter;
mod set_length;
mod slider;
mod solve;
mod tangents;
mod tangents_legendre;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod validation;
mod vicinity;

pub use bound::{Bound, BoundRule};
pub use change::Change;
pub use control::{Control, Role};
pub use grip::Grip;
pub use kind::MethodKind;
pub use method::Method;
pub use modification::{Followed, Modification, Solution};
pub use parameter::Parameter;
pub use vicinity::Vicinity;

use crate::{Locks, NoSolution};
pub(crate) use base::Base;
pub(crate) use slider::no_sliders;

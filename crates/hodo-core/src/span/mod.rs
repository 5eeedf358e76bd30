//! Bounded modification of a *span*: a run of consecutive segments, reshaped as one curve.
//!
//! The paper's norm, summed over the segments, is ∫|f|² ds for δw = f·w. So it does not depend on
//! where the nodes are, and it bounds a span as it bounds one segment.
//!
//! `mesh` splits the segments until they can bend, `setup` states the problem for the banded
//! optimiser, and `solver` moves its goal along a ray until a limit stops it. `task` adds
//! the conditions, and `fair` is the one method that has another cost.

mod base;
mod change;
mod condition;
mod fair;
mod limits;
mod mesh;
mod modification;
mod ray;
mod setup;
mod shape;
mod simplify;
mod solver;
mod task;
#[cfg(test)]
mod tests;

pub use base::SpanBase;
pub use change::SpanChange;
pub use condition::{Condition, Contact};
pub use modification::{SpanMethod, SpanModification, SpanSolution, Stop};
pub use shape::SpanShape;
pub use solver::SpanSolver;

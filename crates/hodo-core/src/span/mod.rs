//! Bounded modification of a *span*: a run of consecutive segments, reshaped as one curve.
//!
//! The paper's norm, summed over the segments, is ∫|f|² ds for δw = f·w. So it does not depend on
//! where the nodes are, and it bounds a span as it bounds one segment.
//!
//! - `solver` hands each method to its module: `grip` for a drag or a push, `meet` or `fair`.
//! - `meet` finds each `need`, has `local` mend each `group` of them, perhaps from a `fillet`, and
//!   then has `lengths` give the span its lengths.
//! - All of them choose a `window` of the `mesh`. `setup` states that for the banded optimiser, and
//!   `task` adds the conditions.

mod base;
mod change;
mod condition;
mod course;
mod entry;
mod fair;
mod fillet;
mod grip;
mod group;
mod lengths;
mod limits;
mod local;
mod meet;
mod mesh;
mod modification;
mod nearest;
mod need;
mod ray;
mod setup;
mod shape;
mod simplify;
mod solver;
mod task;
#[cfg(test)]
mod tests;
mod turn;
mod window;

pub use base::SpanBase;
pub use change::SpanChange;
pub use condition::{Condition, Contact};
pub use modification::{SpanMethod, SpanModification, SpanSolution, Stop};
pub use nearest::nearest_that_works;
pub use shape::SpanShape;
pub use solver::SpanSolver;

/// A goal or a sum that is missed by less than this share of the length is met.
const MET: f64 = 1e-12;

//! Reshaping within a bound: what the Shape tool and its sliders do to the [`Session`].

mod bound;
mod fair;
mod segment;
pub mod sliding;
mod solving;
pub mod span;

use hodo_core::NoSolution;

pub use self::bound::{delta_for, largest_move, limit, vicinity};
pub use self::fair::{fair, simplify};
pub use self::segment::{
    Branch, Subject, acting_method, choose, drag_bound, drag_continues, grab, live, locks, pull,
    raise_degree, reshape, set_bound, set_parameter, solutions, subject,
};
pub use self::solving::{Solving, tend};
use super::number::Quantity;
use super::session::Session;

/// Makes the curve on show the new base.
pub fn apply(session: &mut Session) {
    segment::apply(session);
    span::end(session, "Apply", false);
}

/// Goes back to the base of the live modification.
pub fn reset(session: &mut Session) {
    segment::reset(session);
    span::end(session, "Reset", true);
}

/// Why there is no curve, with a length as the panels would write it.
fn explain(cause: &NoSolution, length: Quantity) -> String {
    match *cause {
        NoSolution::TooShort { shortest } => {
            let length = length.sized(shortest).at_least(shortest);
            format!("too short: the shortest possible length is {length}")
        }
        _ => cause.to_string(),
    }
}

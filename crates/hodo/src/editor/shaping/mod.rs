//! Reshaping within a bound: what the Shape tool and its sliders do to the [`Session`].

mod bound;
mod segment;

use hodo_core::{Locks, NoSolution, Path};
use hodo_doc::Progress;

pub use self::bound::{delta_for, largest_move, limit, vicinity};
pub use self::segment::{
    Branch, Subject, acting_method, apply, choose, drag_bound, drag_continues, grab, live, locks,
    pull, raise_degree, reset, reshape, set_bound, set_parameter, solutions, subject,
};
use super::number::Quantity;
use super::session::Session;

/// The work of giving a path a length with its nodes kept, which another thread can do.
pub fn path_at_length(
    session: &Session,
    index: usize,
    length: f64,
) -> impl FnOnce(&Progress) -> Result<Path, String> + use<> {
    let (locks, quantity) =
        (Locks::new(true, session.controls.locks.tangents, false), session.length(1.0));
    let path = session.document().paths[index].path.clone();
    move |progress| {
        let changed = path.with_length_unless(length, locks, &|| progress.is_cancelled());
        changed.map_err(|cause| explain(&cause, quantity))
    }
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

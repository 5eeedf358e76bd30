//! Reshaping within a bound: what the Shape tool and its sliders do to the [`Session`].

mod bound;
mod fair;
mod segment;
pub mod sliding;
pub mod span;
mod subject;

use hodo_core::NoSolution;
use hodo_doc::change::{Change, Refusal};

pub use self::bound::{limit, vicinity};
pub use self::fair::{fair, simplify};
pub use self::segment::{
    Branch, choose, grab, keep, pull, raise_degree, replace, reshape, set_bound, set_limit,
    set_parameter,
};
pub use self::subject::{Subject, acting_method, display_shift, live, solutions, subject};
use super::session::{Session, Trouble, sentence};

/// Makes the curve on show the new base.
pub fn apply(session: &mut Session) {
    end(session, "Apply", Change::Apply);
}

/// Goes back to the base of the live modification.
pub fn reset(session: &mut Session) {
    end(session, "Reset", Change::Reset);
}

/// Ends the live modification, and leaves the controls on the same method and the same point.
fn end(session: &mut Session, step: &'static str, change: Change) {
    let at = span::held(session).map(|held| held.shown.share_of(held.grip()));
    let before = subject(session);
    if session.change(step, change) {
        session.controls.span.come_to_rest();
        (session.controls.span.at, session.controls.trouble) = (at, None);
        session.controls.draft =
            before.zip(subject(session)).map(|(before, now)| before.at_rest(&now.base));
    }
}

/// Why the controls give no curve, with lengths as the panels write them.
fn trouble(
    session: &mut Session,
    refusal: &Refusal,
    parameter: Option<hodo_core::Parameter>,
) -> Trouble {
    let cause = match refusal {
        Refusal::Conflict { conflict, .. } if conflict.rules.is_empty() => Some(conflict),
        _ => None,
    };
    let (is_span, earlier) = (!session.selected().is_segment, "Apply or Reset them, or allow more");
    let text = match cause.map(|conflict| (&conflict.cause, conflict.nearest)) {
        Some((&NoSolution::TooShort { shortest }, _)) => {
            format!(
                "too short: the shortest possible length is {}",
                session.length(shortest).at_least(shortest)
            )
        }
        Some((NoSolution::OverBound { .. }, None)) if is_span => {
            format!("the earlier changes exceed this Δ. {earlier}")
        }
        Some((&NoSolution::TooFar { needed }, None)) => {
            format!(
                "the earlier changes move the curve by {}. {earlier}",
                session.length(needed).text(needed)
            )
        }
        None if !is_span && matches!(refusal, Refusal::Conflict { .. }) => {
            format!(
                "{}. Choose Smooth run to reshape the curve under its rules",
                session.explain(refusal)
            )
        }
        _ => session.explain(refusal),
    };
    Trouble { parameter, text: sentence(text), cause: cause.map(|conflict| conflict.cause.clone()) }
}

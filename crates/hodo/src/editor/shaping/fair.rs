//! Fairing and simplifying the selected span.

use hodo_core::{Bound, SpanMethod, SpanModification};
use hodo_doc::change::Change;

use super::span::{self, held};
use crate::editor::number::counted;
use crate::editor::session::{Selection, Session};

/// `limit` is a distance or Δ, as the controls say. One limit after another acts on the same base.
/// Without one, only the locks and the rules hold the span.
pub fn fair(session: &mut Session, limit: Option<f64>) {
    if held(session).is_some_and(|held| held.live.is_some() && held.fairing().is_none()) {
        super::end(session, "Fair", Change::Apply);
    }
    let Some(held) = held(session) else { return };
    let mut how = SpanModification::new(SpanMethod::Fair);
    how.locks = held.locks();
    match session.controls.span.fairs_by_delta {
        true => how.bound = limit.map_or(Bound::OFF, Bound::within),
        false => how.max_move = limit,
    }
    span::adjust(session, how, None);
}

pub fn simplify(session: &mut Session, tolerance: f64) {
    let Some(place) = held(session).map(|held| held.place) else { return };
    let before = session.document().whole(place.path).count;
    session.ask(Change::Simplify(place, tolerance), move |session, answer| {
        let is_shorter = |(i, named): &(usize, hodo_doc::NamedPath)| {
            *i == place.path && named.path.segments().len() < before
        };
        if answer.as_ref().is_ok_and(|outcome| !outcome.paths().any(is_shorter)) {
            session.inform("No fewer segments stay within this tolerance");
        } else if session.conclude("Simplify", answer) {
            let whole = session.document().whole(place.path);
            if place.count == before {
                session.select(Selection::of_span(session.document(), whole));
            }
            let after = place.count + whole.count - before;
            session.inform(format!("{} became {after}", counted(place.count, "segment")));
        }
    });
}

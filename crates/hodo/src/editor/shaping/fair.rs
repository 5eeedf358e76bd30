//! Fairing and simplifying the selected span.

use hodo_core::{Bound, SpanMethod, SpanModification};
use hodo_doc::SpanPlace;

use super::solving::{Request, request};
use super::span::{self, held};
use crate::editor::number::counted;
use crate::editor::session::{Selection, Session};

/// `limit` is a distance or Δ, as the controls say. One limit after another acts on the same base.
/// Without one, only the locks and the rules hold the span.
pub fn fair(session: &mut Session, limit: Option<f64>) {
    if held(session).is_some_and(|held| held.live.is_some() && held.fairing().is_none()) {
        span::end(session, "Fair", false);
    }
    let Some(held) = held(session) else { return };
    let mut how = SpanModification::new(SpanMethod::Fair);
    how.locks = held.locks();
    match session.controls.span.fairs_by_delta {
        true => how.bound = limit.map_or(Bound::OFF, Bound::within),
        false => how.max_move = limit,
    }
    let (place, base) = (held.place, held.base.clone());
    request(session, place, Request { base, how, swept: None });
}

pub fn simplify(session: &mut Session, tolerance: f64) {
    let Some(place) = held(session).map(|held| held.place) else { return };
    let size = |session: &Session| session.document().paths[place.path].path.segments().len();
    let (before, simple) = (size(session), session.document().simplified(place, tolerance));
    if simple.as_ref().is_ok_and(|named| named.path.segments().len() == before) {
        return session.inform("No fewer segments stay within this tolerance");
    }
    if session.update("Simplify", simple.map(|named| vec![(place.path, named)])) {
        if place.count == before {
            let whole = SpanPlace { first: 0, count: size(session), ..place };
            session.select(Selection::of_span(session.document(), whole));
        }
        let after = place.count + size(session) - before;
        session.inform(format!("{} became {after}", counted(place.count, "segment")));
    }
}

//! Clicking the other curves that a new rule names.

use hodo_core::Complex;
use hodo_doc::{Place, SpanPlace};

use crate::editor::actions::marks::{self, Stretch};
use crate::editor::actions::{rules, select, spans};
use crate::editor::canvas::{Brush, Gesture};
use crate::editor::session::Session;
use crate::editor::tools::Pointer;

pub fn is_picking(session: &Session) -> bool {
    session.controls.new_rule.as_ref().is_some_and(|form| form.kind.has_others())
}

/// The edge at a point, all of its path with Shift or if it `is_whole`, or its segment with Alt.
/// Locked paths count too.
pub fn at(
    session: &Session,
    pointer: &Pointer,
    point: Complex,
    is_whole: bool,
) -> Option<SpanPlace> {
    let document = session.document();
    let hidden = document.layers_where(|layer| layer.hidden);
    let shown = (0..document.paths.len()).filter(|&i| !hidden.contains(&document.paths[i].layer));
    let (path, at) = select::nearest(document, shown, point, pointer.radius)?;
    let (selected, place) = (session.selected().span?, Place { path, segment: at.segment });
    let place = match (pointer.extends, pointer.alternate) {
        (true, _) => document.whole(path),
        (_, true) => place.into(),
        _ if is_whole && path != selected.path => document.whole(path),
        _ => spans::edge(document, place),
    };
    (place != selected).then_some(place)
}

/// A link from notch to notch takes the same of another edge that has notches.
pub fn stretch(session: &Session, pointer: &Pointer, point: Complex) -> Option<Stretch> {
    let (document, form) = (session.document(), session.controls.new_rule.as_ref()?);
    let is_plain = form.kind.is_link() && !pointer.extends && !pointer.alternate;
    (is_plain && marks::ends_at_notch(document, session.selected().span?)).then_some(())?;
    let (path, at) =
        select::nearest(document, select::editable_paths(document), point, pointer.radius)?;
    Stretch::round(document, path, at)
}

/// A click adds a curve, or takes it out again. Returns what one would pick.
pub fn pick(session: &mut Session, pointer: &Pointer) -> Option<SpanPlace> {
    let is_whole = session.controls.new_rule.as_ref()?.kind.has_obstacles();
    if let Some(Gesture::Click(point) | Gesture::DoubleClick(point)) = pointer.gesture
        && let Some(place) = at(session, pointer, point, is_whole)
    {
        let place = stretch(session, pointer, point)
            .map_or(Some(place), |stretch| stretch.make_span(session))?;
        let span = session.document().lasting_span(place)?;
        rules::toggle_other(session, span);
    }
    at(session, pointer, pointer.hover?, is_whole)
}

pub fn paint(brush: &Brush, session: &Session) {
    let (document, form) = (session.document(), session.controls.new_rule.iter());
    for place in session.controls.also_ruled.iter().filter_map(|&span| document.locate(span)) {
        brush.segments(place.curves(&document.paths[place.path].path), 2.8, brush.palette.accent);
    }
    for place in form.flat_map(|form| &form.others).filter_map(|&span| document.locate(span)) {
        brush.segments(place.curves(&document.paths[place.path].path), 3.0, brush.palette.offset);
    }
}

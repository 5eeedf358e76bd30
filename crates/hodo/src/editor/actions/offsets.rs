//! Adding, changing and removing the offsets that are stored with paths.

use std::collections::HashSet;

use hodo_doc::{Document, Edit, Layer, NamedPath, PathId, PathOffset, PieceRole};

use super::paths;
use crate::editor::number::round_up;
use crate::editor::session::{Session, bounds_of};

const LAYER: &str = "Offsets";

fn selected_ids(session: &Session) -> Vec<PathId> {
    session.selected().paths.iter().map(|&i| session.document().paths[i].id()).collect()
}

/// The index of the first offset that follows a selected path.
pub fn of_selection(session: &Session) -> Option<usize> {
    let offsets = &session.document().offsets;
    let mut ids = if offsets.is_empty() { Vec::new() } else { selected_ids(session) };
    ids.sort_unstable();
    offsets.iter().position(|offset| offset.paths.iter().any(|id| ids.binary_search(id).is_ok()))
}

/// A round distance that can be seen beside the selection.
pub fn usual_distance(session: &Session) -> f64 {
    let corners =
        session.selected().paths.iter().flat_map(|&i| session.document().paths[i].path.bounds());
    let [low, high] = bounds_of(corners).unwrap_or_default();
    let unit = session.length(1.0).one();
    round_up((high - low).norm().max(1e-9) / 80.0 / unit) * unit
}

/// An outset if a selected path is closed, and otherwise an offset to the right of each.
///
/// An outset leaves out the layers that have only open paths, such as a pattern's grain lines.
/// What is not cut gets no offset beside what is. A pattern's corners are sharp.
pub fn add(session: &mut Session, distance: f64) {
    const STEP: &str = "Add offset";
    let document = session.document();
    let (assignment, selected) = (document.assignment(), session.selected().paths.iter());
    let selected = selected.map(|&i| &document.paths[i]);
    let has_outline = selected.clone().any(|named| named.role() == Some(PieceRole::Outline));
    let selected = selected
        .filter(|named| !has_outline || named.role().is_none_or(|role| role == PieceRole::Outline));
    let has_cut = selected.clone().any(|named| assignment.is_cut(named));
    let chosen = || selected.clone().filter(|named| !has_cut || assignment.is_cut(named));
    let with_closed: HashSet<_> =
        chosen().filter(|named| has_inside(document, named)).map(|named| &named.layer).collect();
    let is_outset = !with_closed.is_empty();
    let ids = chosen().filter(|named| !is_outset || with_closed.contains(&named.layer));
    let mut offset = PathOffset::new(ids.map(NamedPath::id).collect(), distance, is_outset);
    if document.is_pattern() {
        offset.corners = hodo_core::Corners::MITRE;
    }
    offset.layer = Some(LAYER.to_owned());
    let (mut offsets, mut layers) = (document.offsets.clone(), document.layers.clone());
    offsets.push(offset);
    match layers.iter_mut().find(|layer| layer.name == LAYER) {
        Some(layer) => layer.hidden = false,
        None => layers.push(Layer::new(LAYER.to_owned())),
    }
    if session.change(STEP, Edit::Offsets(offsets)) {
        session.change(STEP, Edit::Layers(layers));
    }
}

/// Whether a path is closed, by itself or by its fold.
pub fn has_inside(document: &Document, named: &NamedPath) -> bool {
    named.path.is_closed() || document.folds.iter().any(|fold| fold.span.path == named.id())
}

pub fn change(session: &mut Session, index: usize, change: impl FnOnce(&mut PathOffset)) {
    let mut offsets = session.document().offsets.clone();
    change(&mut offsets[index]);
    session.change("Change offset", Edit::Offsets(offsets));
}

/// Whether some selected paths are not in an offset.
pub fn lacks_selected(session: &Session, index: usize) -> bool {
    let mut followed = session.document().offsets[index].paths.clone();
    followed.sort_unstable();
    selected_ids(session).iter().any(|id| followed.binary_search(id).is_err())
}

/// Moves all the selected paths into one offset, out of any other.
pub fn take_selected(session: &mut Session, index: usize) {
    let (mut ids, offsets) = (selected_ids(session), &session.document().offsets);
    ids.extend(&offsets[index].paths);
    ids.sort_unstable();
    ids.dedup();
    let moved = |(k, offset): (usize, &PathOffset)| {
        let mut offset =
            offset.copied(|id| (k == index || ids.binary_search(&id).is_err()).then_some(id))?;
        if k == index {
            offset.paths.clone_from(&ids);
        }
        Some(offset)
    };
    session.change(
        "Change offset",
        Edit::Offsets(offsets.iter().enumerate().filter_map(moved).collect()),
    );
}

/// Gives the selected span a distance, in place of any that lay within it.
pub fn set_span_distance(session: &mut Session, index: usize, distance: f64) -> Option<()> {
    let (document, place) = (session.document(), session.selected().span?);
    let (span, mut offset) = (document.lasting_span(place)?, document.offsets[index].clone());
    let is_within = |inner: hodo_doc::SpanPlace| {
        inner.path == place.path && place.holds(inner, &document.paths[inner.path].path)
    };
    offset
        .exceptions
        .retain(|(earlier, _)| document.locate(*earlier).is_some_and(|inner| !is_within(inner)));
    let is_shared = offset.exceptions.iter().any(|(earlier, _)| earlier.path == span.path);
    if is_shared || distance != offset.distance.abs() {
        offset.exceptions.push((span, distance));
    }
    change(session, index, |old| *old = offset);
    Some(())
}

/// Its layer goes too if nothing else is on it.
pub fn remove(session: &mut Session, step: &'static str, index: usize) {
    let mut offsets = session.document().offsets.clone();
    let name = offsets.remove(index).layer;
    session.change(step, Edit::Offsets(offsets));
    let (document, mut layers) = (session.document(), session.document().layers.clone());
    let parents = document.layers.iter().flat_map(|layer| &layer.parent);
    if document.used_layers().chain(parents).all(|used| Some(used) != name.as_ref()) {
        layers.retain(|layer| Some(&layer.name) != name.as_ref());
        session.change(step, Edit::Layers(layers));
    }
}

/// Puts ordinary paths in its place, and selects them.
pub fn convert(session: &mut Session, index: usize) {
    const STEP: &str = "Convert offset";
    match session.document().offsets[index].to_paths(session.document()) {
        Ok(new) if new.is_empty() => session.warn("Nothing is left of this offset to convert"),
        Ok(new) => {
            if paths::add(session, STEP, Document::new(session.document().units, new)) {
                remove(session, STEP, index);
            }
        }
        Err(cause) => session.warn(cause),
    }
}

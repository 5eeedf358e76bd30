//! Finding what can be selected, and changing the selection by key.

use hodo_core::{Complex, Path, PathPoint};
use hodo_doc::{Document, FillRule, NamedPath, Place, SpanPlace};

use crate::editor::session::{Selection, Session, bounds_of, protected};

/// The indices of the paths that can be selected.
pub fn editable_paths(document: &Document) -> impl DoubleEndedIterator<Item = usize> {
    let protected = protected(document);
    (0..document.paths.len()).filter(move |&i| !protected.contains(&document.paths[i].layer))
}

pub fn editable_labels(document: &Document) -> impl DoubleEndedIterator<Item = usize> {
    let protected = protected(document);
    (0..document.labels.len()).filter(move |&i| !protected.contains(&document.labels[i].layer))
}

/// The nearest point of these paths within a radius, with its path. Of equals, the topmost.
pub fn nearest(
    document: &Document,
    paths: impl Iterator<Item = usize>,
    point: Complex,
    mut radius: f64,
) -> Option<(usize, PathPoint)> {
    let mut best = None;
    // A fold line lies on its piece's edge, which is what is meant.
    for index in paths.filter(|&i| document.paths[i].role() != Some(hodo_doc::PieceRole::Fold)) {
        if let Some((at, distance)) = document.paths[index].path.nearest_within(point, radius) {
            (best, radius) = (Some((index, at)), distance);
        }
    }
    best
}

/// The paths of the shape whose line is near a point, or else of the topmost whose fill holds it.
pub fn shape_at(
    document: &Document,
    point: Complex,
    radius: f64,
) -> Option<std::ops::Range<usize>> {
    if let Some((index, _)) = nearest(document, editable_paths(document), point, radius) {
        return document.shapes().find(|shape| shape.contains(&index));
    }
    let protected = protected(document);
    let is_inside = |paths: &[NamedPath]| {
        let fill = paths[0].style.fill.filter(|_| !protected.contains(&paths[0].layer));
        fill.is_some_and(|fill| {
            let winding: i32 = paths.iter().map(|named| named.path.winding(point)).sum();
            if fill.rule == FillRule::EvenOdd { winding % 2 != 0 } else { winding != 0 }
        })
    };
    document.shapes().filter(|shape| is_inside(&document.paths[shape.clone()])).last()
}

/// Every node of the paths on show in a selection of nodes, and else every path and label.
pub fn all(session: &mut Session) {
    let (document, paths) = (session.document(), &session.selected().paths);
    session.select(match session.selection() {
        Selection::Nodes(_) => {
            let nodes = paths
                .iter()
                .flat_map(|&i| (0..document.paths[i].path.node_count()).map(move |node| (i, node)));
            Selection::of_nodes(document, paths, nodes)
        }
        _ => Selection::of_paths(document, editable_paths(document), editable_labels(document)),
    });
}

/// The item after or before `present`, going on through the paths. `count` says how many a path has.
pub fn next(
    document: &Document,
    present: Option<Place>,
    forward: bool,
    count: fn(&Path) -> usize,
) -> Option<Place> {
    let (last_of, editable) =
        (|path: usize| count(&document.paths[path].path) - 1, || editable_paths(document));
    match (present, forward) {
        (Some(place), true) if place.segment < last_of(place.path) => {
            Some(Place { segment: place.segment + 1, ..place })
        }
        (Some(place), false) if place.segment > 0 => {
            Some(Place { segment: place.segment - 1, ..place })
        }
        (Some(place), false) => {
            let path = editable().rfind(|&i| i < place.path).or_else(|| editable().next_back());
            path.map(|path| Place { path, segment: last_of(path) })
        }
        _ => {
            let path = editable().find(|&i| present.is_some_and(|place| i > place.path));
            path.or_else(|| editable().next()).map(|path| Place { path, segment: 0 })
        }
    }
}

pub fn next_segment(session: &mut Session, forward: bool) {
    let document = session.document();
    // A span is first narrowed to the segment at its start.
    let selected = session.selected();
    let first = selected.as_one_curve().map(SpanPlace::start);
    if let Some(place) =
        first.or_else(|| next(document, selected.place(), forward, |path| path.segments().len()))
    {
        session.select(Selection::of_segment(document, place));
    }
}

/// The topmost editable label whose box holds a point.
pub fn label_at(document: &Document, point: Complex) -> Option<usize> {
    editable_labels(document).rfind(|&i| {
        bounds_of(document.labels[i].corners())
            .is_some_and(|[low, high]| bounds_of([low, high, point]) == Some([low, high]))
    })
}

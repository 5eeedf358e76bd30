//! Which segments make a span, and pinning its nodes.

use hodo_doc::{Document, Edit, Place, SpanPlace};

use crate::editor::session::Session;

pub fn run(document: &Document, place: Place) -> SpanPlace {
    document.paths[place.path].run(place)
}

pub fn edge(document: &Document, place: Place) -> SpanPlace {
    document.paths[place.path].edge(place)
}

pub fn is_polyline(document: &Document, span: SpanPlace) -> bool {
    document.paths[span.path].is_polyline(span)
}

/// What moves with a corner: the edges on its two sides. Two lines keep their directions, as in a
/// rectangle, so the edges beyond them come too.
pub fn round_corner(document: &Document, path: usize, node: usize) -> SpanPlace {
    let named = &document.paths[path];
    let beside = |node: usize, side: usize| {
        let segment = named.path.sides(node)[side].filter(|_| !named.is_pinned(node))?;
        Some(edge(document, Place { path, segment }))
    };
    let near = [0, 1].map(|side| beside(node, side));
    let are_lines = near.iter().flatten().all(|span| named.is_line(*span));
    let [before, after] = [0, 1].map(|side| {
        let far = near[side]
            .filter(|_| are_lines)
            .and_then(|near| beside(near.ends(&named.path)[side], side));
        [near[side], far].into_iter().flatten().map(|span| span.count).sum::<usize>()
    });
    let all = named.path.segments().len();
    match before + after < all && near[0] != near[1] {
        true => SpanPlace { path, first: (node + all - before) % all, count: before + after },
        false => near[0].filter(|_| near[0] == near[1]).unwrap_or(document.whole(path)),
    }
}

/// The shortest span that holds two of one path.
pub fn union(document: &Document, a: SpanPlace, b: SpanPlace) -> SpanPlace {
    let path = &document.paths[a.path].path;
    let all = path.segments().len();
    let from = |first: SpanPlace, other: SpanPlace| {
        let count = first.count.max((other.first + all - first.first) % all + other.count);
        (path.is_closed() || first.first <= other.first).then_some(SpanPlace { count, ..first })
    };
    let shortest = from(a, b).into_iter().chain(from(b, a)).min_by_key(|span| span.count);
    shortest.filter(|span| span.count < all).unwrap_or(document.whole(a.path))
}

/// Pins these nodes, each with its path, or lets them go if all are pinned.
pub fn toggle_pins(session: &mut Session, nodes: &[(usize, Vec<usize>)]) {
    let paths = &session.document().paths;
    let pins = nodes.iter().any(|(i, nodes)| nodes.iter().any(|&node| !paths[*i].is_pinned(node)));
    let changed = nodes.iter().map(|(i, nodes)| {
        let mut named = paths[*i].clone();
        nodes.iter().for_each(|&node| named.set_pinned(node, pins));
        (*i, named)
    });
    session.change(if pins { "Pin" } else { "Unpin" }, Edit::Update(changed.collect()));
}

//! Which segments make a span, and pinning its nodes.

use hodo_core::{Join, Segment};
use hodo_doc::{Document, NamedPath, Place, SpanPlace};

use crate::editor::session::Session;

/// The lines of a polyline that stands for a curve turn by less than this, in radians, and
/// neighbours differ in length by less than this factor.
const SLIGHT: f64 = 0.35;
const LIKE: f64 = 8.0;
/// Fewer lines than this are meant as lines.
const FEWEST_CHORDS: usize = 4;

pub fn whole(document: &Document, path: usize) -> SpanPlace {
    SpanPlace { path, first: 0, count: document.paths[path].path.segments().len() }
}

/// The smooth run that holds a segment: it ends at corners, pins and the ends of the path.
pub fn run(document: &Document, place: Place) -> SpanPlace {
    let named = &document.paths[place.path];
    grown(document, place, |node| named.join(node).is_some_and(|join| join != Join::Corner))
}

/// What looks like one curve: the polyline of short chords that holds a segment, or else its run.
pub fn edge(document: &Document, place: Place) -> SpanPlace {
    let chords = grown(document, place, |node| is_facet(&document.paths[place.path], node));
    let run = run(document, place);
    if chords.count >= FEWEST_CHORDS.max(run.count + 1) { chords } else { run }
}

/// Whether a span is such a polyline.
pub fn is_polyline(document: &Document, span: SpanPlace) -> bool {
    let named = &document.paths[span.path];
    let inner = || span.segments(&named.path).skip(1);
    span.count >= FEWEST_CHORDS
        && inner().all(|node| is_facet(named, node))
        && inner().any(|node| named.join(node) == Some(Join::Corner))
}

fn is_facet(named: &NamedPath, node: usize) -> bool {
    let [Some(a), Some(b)] = named.path.sides(node) else { return false };
    let [a, b] = [a, b].map(|i| &named.path.segments()[i]);
    a.is_straight()
        && b.is_straight()
        && (b.tangent(0.0) / a.tangent(1.0)).arg().abs() < SLIGHT
        && (1.0 / LIKE..LIKE).contains(&(a.arc_length() / b.arc_length()))
}

/// From a segment both ways, through the nodes that pass a test and are not pinned.
fn grown(
    document: &Document,
    Place { path, segment }: Place,
    test: impl Fn(usize) -> bool,
) -> SpanPlace {
    let named = &document.paths[path];
    let all = named.path.segments().len();
    let goes_on = |node: usize| test(node) && !named.is_pinned(node);
    let before = (0..all).take_while(|k| goes_on((segment + all - k) % all)).count();
    if before == all {
        return whole(document, path);
    }
    let after = (0..all).take_while(|k| goes_on(named.path.end_node((segment + k) % all))).count();
    SpanPlace { path, first: (segment + all - before) % all, count: before + 1 + after }
}

/// What moves with a corner: the runs on its two sides. A straight one cannot turn, as the corners
/// keep their angles, so the run beyond it comes too.
pub fn round_corner(document: &Document, path: usize, node: usize) -> SpanPlace {
    let named = &document.paths[path];
    let beside = |node: usize, side: usize| {
        let segment = named.path.sides(node)[side].filter(|_| !named.is_pinned(node))?;
        Some(run(document, Place { path, segment }))
    };
    let is_line = |span: SpanPlace| span.curves(&named.path).all(Segment::is_straight);
    let [before, after] = [0, 1].map(|side| {
        let near = beside(node, side);
        let far = near
            .filter(|near| is_line(*near))
            .and_then(|near| beside(near.ends(&named.path)[side], side));
        [near, far].into_iter().flatten().map(|span| span.count).sum::<usize>()
    });
    let all = named.path.segments().len();
    match before + after < all {
        true => SpanPlace { path, first: (node + all - before) % all, count: before + after },
        false => whole(document, path),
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
    shortest.filter(|span| span.count < all).unwrap_or(whole(document, a.path))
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
    session.update(if pins { "Pin" } else { "Unpin" }, Ok::<_, String>(changed.collect()));
}

/// Refuses a path with as many nodes as before in which a pin has moved.
pub fn keeping_pins(old: &NamedPath, new: NamedPath) -> Result<NamedPath, String> {
    let near = 1e-9 * old.path.arc_length();
    let moved = |node| {
        old.path.node(node).zip(new.path.node(node)).is_some_and(|(a, b)| (a - b).norm() > near)
    };
    match (0..old.path.node_count()).any(|node| old.is_pinned(node) && moved(node)) {
        true => Err("this would move a pinned node; Shift+P lets it go".to_owned()),
        false => Ok(new),
    }
}

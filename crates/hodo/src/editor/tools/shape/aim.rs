//! Which span or segment the Shape tool takes hold of.

use hodo_core::{Complex, Join, PathPoint};
use hodo_doc::{Place, SpanPlace};

use super::{handle, span};
use crate::editor::actions::{select, spans};
use crate::editor::session::{Selection, Session, is_lone_segment};
use crate::editor::tools::Pointer;

#[derive(Clone, Copy, PartialEq)]
pub struct Aim {
    pub place: SpanPlace,
    pub is_segment: bool,
}

pub fn length(session: &Session, place: SpanPlace) -> f64 {
    place.length(&session.document().paths[place.path].path)
}

fn nearest(session: &Session, pointer: &Pointer, at: Complex) -> Option<(usize, PathPoint)> {
    let document = session.document();
    // A racing line is only a few points from its edges on the screen, and is what is meant.
    let timed = session.timed_path();
    let paths = || select::editable_paths(document);
    timed
        .and_then(|timed| {
            select::nearest(document, paths().filter(|&i| i == timed), at, pointer.radius)
        })
        .or_else(|| select::nearest(document, paths(), at, pointer.radius))
}

/// Whether a click here lets go of the selection. The only path of a drawing stays selected, with
/// its sliders.
pub fn is_empty(session: &Session, pointer: &Pointer, point: Complex) -> bool {
    session.document().paths.len() > 1
        && !pointer.extends
        && handle::pick(session, pointer.shows_polygon, point, pointer.radius).is_none()
        && nearest(session, pointer, point).is_none()
}

/// What a press at a point selects, unless that is the selection itself.
pub fn aim(session: &Session, pointer: &Pointer, point: Complex, is_click: bool) -> Option<Aim> {
    let (document, selected) = (session.document(), session.selected());
    let (narrows, extends) = (pointer.alternate, pointer.extends && is_click);
    let on_segment = handle::pick(session, pointer.shows_polygon, point, pointer.radius);
    if matches!(on_segment, Some(handle::Picked::Handle(_))) || on_segment.is_some() && !extends {
        return None;
    }
    let (path, at) = nearest(session, pointer, point)?;
    let (named, place) = (&document.paths[path], Place { path, segment: at.segment });
    let selected_here = selected.span.filter(|span| span.path == path);
    let corner = span::node_near(&named.path.segments()[at.segment], point, pointer.radius)
        .map(|t| if t == 0.0 { at.segment } else { named.path.end_node(at.segment) })
        .filter(|&node| named.join(node) == Some(Join::Corner) && !named.is_pinned(node));
    let holds = |span: SpanPlace, i: usize| span.segments(&named.path).any(|index| index == i);
    let is_held = selected_here.is_some_and(|span| match corner {
        Some(node) => named.path.sides(node).into_iter().flatten().all(|i| holds(span, i)),
        None => holds(span, at.segment),
    });
    let is_live = document.live.as_ref().is_some_and(|live| live.place == place);
    let (place, is_segment) = match selected_here {
        Some(held) if extends => {
            // Part of a run grows by segments, and anything else by runs.
            let run = spans::edge(document, place);
            let is_part = selected.is_segment || spans::union(document, held, run) == run;
            let more = if narrows || is_part { place.into() } else { run };
            (spans::union(document, held, more), false)
        }
        _ if narrows => (place.into(), true),
        _ if is_held => return None,
        _ if is_live || is_lone_segment(document) => (place.into(), true),
        _ => {
            let live = document.live_span.as_ref().map(|live| live.place);
            let live = live.filter(|live| live.path == path && holds(*live, at.segment));
            let round_corner = corner.map(|node| spans::round_corner(document, path, node));
            let run = spans::run(document, place);
            // A drag cannot bend a polyline, so it takes only what it can move.
            let edge = is_click.then(|| spans::edge(document, place)).filter(|edge| *edge != run);
            (edge.or(round_corner).or(live).unwrap_or(run), false)
        }
    };
    (Some(place) != selected.span || is_segment != selected.is_segment)
        .then_some(Aim { place, is_segment })
}

/// Selected nodes give the span between them, and a path the span that is live or its first run.
pub fn adopt(session: &mut Session) {
    let (document, selected) = (session.document(), session.selected());
    let (&[path], None) = (&selected.paths[..], selected.span) else { return };
    let last = document.paths[path].path.segments().len() - 1;
    let nodes = selected.nodes.first().map_or(&[][..], |(_, nodes)| nodes);
    let live = Selection::of_live(document).filter(|_| document.live_path() == Some(path));
    session.select(match (nodes, live) {
        (&[first, .., end], ..) => {
            let steps = nodes.windows(2).map(|pair| SpanPlace {
                path,
                first: pair[0],
                count: pair[1] - pair[0],
            });
            let is_closed = document.paths[path].path.is_closed();
            let seam = SpanPlace { path, first: end, count: last + 1 + first - end };
            // Round a closed path, the span leaves out the widest step between the nodes.
            let place = match steps.max_by_key(|step| step.count) {
                Some(gap) if is_closed && gap.count > seam.count => {
                    SpanPlace { path, first: gap.first + gap.count, count: last + 1 - gap.count }
                }
                _ => SpanPlace { path, first, count: end - first },
            };
            Selection::of_span(document, place)
        }
        (&[node], ..) => Selection::of_span(
            document,
            spans::run(document, Place { path, segment: node.min(last) }),
        ),
        (_, Some(live)) => live,
        _ if is_lone_segment(document) => {
            Selection::of_segment(document, Place { path, segment: 0 })
        }
        _ => Selection::of_span(document, spans::run(document, Place { path, segment: 0 })),
    });
}

//! The handles of the Shape tool.

use hodo_core::{Grip, Join};

use super::handle::Handle;
use crate::editor::canvas::{Brush, Glyph};
use crate::editor::session::Session;
use crate::editor::shaping::display_shift;

/// A node is marked if the segment after it is this many screen points long.
const ROOM: f32 = 8.0;

/// The handles of a segment, of which one may be chosen and one active. With `polygon`, the inner
/// Bézier points are handles too.
pub fn handles(
    brush: &Brush,
    session: &Session,
    polygon: bool,
    [chosen, active]: [Option<Handle>; 2],
) {
    let palette = brush.palette;
    let Some(segment) = session.selected_segment() else { return };
    let points = segment.translated(display_shift(session)).control_points();
    if polygon {
        let colour = palette.accent.gamma_multiply(0.45);
        brush.stroke(1.0, colour, |trace| trace.polyline(points.iter().copied()));
    }
    let (last, mut all) = (points.len() - 1, Handle::all(session, polygon));
    if all.contains(&Handle::Grip(Grip::Control(1))) {
        for ends in [[points[0], points[1]], [points[last], points[last - 1]]] {
            brush.line(ends, 1.0, palette.accent.gamma_multiply(0.35));
        }
    }
    nodes(brush, session);

    for extra in [chosen, active].into_iter().flatten() {
        if !all.contains(&extra) {
            all.push(extra);
        }
    }
    for handle in all {
        let Some(at) = handle.position(session) else { continue };
        let glyph = if handle.is_end(segment) { Glyph::Square } else { Glyph::Circle };
        if handle.is_pinned(session) {
            brush.held(glyph, at);
        } else {
            let colour = if handle == Handle::Offset { palette.offset } else { palette.accent };
            brush.handle(glyph, at, colour, chosen == Some(handle), active == Some(handle));
        }
    }
}

/// The nodes round the selection, as far as they stand apart on screen, and its pins.
pub fn nodes(brush: &Brush, session: &Session) {
    let (Some(span), palette) = (session.selected().span, brush.palette) else { return };
    let (named, room) = (&session.document().paths[span.path], brush.camera.length(ROOM));
    // The dots would hide a small change, or the colours of a speed.
    let has_dots =
        ![session.document().live_path(), session.timed_path()].contains(&Some(span.path));
    for node in session.segments_round_span() {
        let (path, at) = (&named.path, named.path.segments()[node].start);
        if named.is_pinned(node) {
            brush.held(Glyph::Circle, at);
        } else if has_dots
            && path.segments()[node].arc_length() > room
            && let Some(join) = path.join(node)
        {
            if join == Join::Tangent {
                brush.glyph(Glyph::Circle, at, 5.0, Default::default(), palette.envelope);
            }
            brush.glyph(Glyph::Circle, at, 1.5, palette.ink, palette.ink);
        }
    }
}

//! The handles of the Shape tool.

use hodo_core::Join;

use super::{Handle, Picked, Shape, State};
use crate::editor::canvas::{Brush, Glyph, display_shift};
use crate::editor::session::Session;

pub fn paint(tool: &Shape, brush: &Brush, session: &Session) {
    let palette = brush.palette;
    if let State::Hovering(Picked::Curve(place, _)) = tool.state
        && Some(place) != session.selected().place()
    {
        brush.hover(session.document().segment(place));
    }
    let (Some(segment), Some(path)) = (session.selected_segment(), session.selected_path()) else {
        return;
    };
    let points = segment.translated(display_shift(session)).control_points();
    if tool.polygon {
        let colour = palette.accent.gamma_multiply(0.45);
        brush.stroke(1.0, colour, |trace| trace.polyline(points.iter().copied()));
    }
    let last = points.len() - 1;
    for ends in [[points[0], points[1]], [points[last], points[last - 1]]] {
        brush.line(ends, 1.0, palette.accent.gamma_multiply(0.35));
    }
    for node in session.segments_round_span() {
        let (Some(join), Some(at)) = (path.join(node), path.node(node)) else { continue };
        if join == Join::Tangent {
            brush.glyph(Glyph::Circle, at, 5.0, Default::default(), palette.envelope);
        }
        brush.glyph(Glyph::Circle, at, 1.5, palette.ink, palette.ink);
    }

    let (chosen, active) = (tool.chosen(session), tool.active(session));
    let mut all = Handle::all(session, tool.polygon);
    for extra in [chosen, active].into_iter().flatten() {
        if !all.contains(&extra) {
            all.push(extra);
        }
    }
    for handle in all {
        let Some(at) = handle.position(session) else { continue };
        let glyph = if handle.is_end(segment) { Glyph::Square } else { Glyph::Circle };
        if handle.is_pinned(session) {
            brush.glyph(glyph, at, 4.6, palette.muted, palette.muted);
            brush.glyph(Glyph::Cross, at, 2.3, palette.paper, palette.paper);
        } else {
            let colour = if handle == Handle::Offset { palette.offset } else { palette.accent };
            brush.handle(glyph, at, colour, chosen == Some(handle), active == Some(handle));
        }
    }
    if let Some((at, target)) = tool.shortfall(session)
        && (at - target).norm() > brush.camera.length(4.0)
    {
        brush.dashed(1.0, palette.muted, |trace| trace.polyline([at, target]));
    }
}

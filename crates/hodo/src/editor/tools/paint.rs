//! How the tools show what they can do: handles, cursors and hints.

use eframe::egui::CursorIcon;
use hodo_core::{Grip, Join};

use super::handle::{Picked, handles};
use super::{Handle, State, Tool, Tools};
use crate::editor::canvas::{Brush, Glyph, display_shift};
use crate::editor::session::Session;

impl Tools {
    pub fn paint(&self, brush: &Brush, session: &Session) {
        let palette = brush.palette;
        if self.tool == Tool::Pen {
            return self.pen.paint(brush);
        }
        if let State::Hovering(Picked::Curve(place, _)) = self.state
            && Some(place) != session.selection()
            && let Some(segment) = session.document().segment(place)
        {
            brush.segment(segment, 4.0, palette.accent.gamma_multiply(0.45));
        }
        let (Some(subject), Some(path)) = (session.subject(), session.selected_path()) else {
            return;
        };
        let points = subject.shown.translated(display_shift(session)).control_points();
        if self.polygon {
            let colour = palette.accent.gamma_multiply(0.45);
            brush.stroke(1.0, colour, |trace| trace.polyline(points.iter().copied()));
        }
        if self.tool == Tool::Shape {
            let last = points.len() - 1;
            for ends in [[points[0], points[1]], [points[last], points[last - 1]]] {
                brush.line(ends, 1.0, palette.accent.gamma_multiply(0.35));
            }
        }

        let nodes = match self.tool {
            Tool::Nodes => session.neighbourhood().collect(),
            _ => session.foreground(),
        };
        for node in nodes {
            let (Some(join), Some(at)) = (path.join(node), path.node(node)) else { continue };
            if join == Join::Tangent {
                let ring = if self.tool == Tool::Nodes { 8.5 } else { 5.0 };
                brush.glyph(Glyph::Circle, at, ring, Default::default(), palette.envelope);
            }
            brush.glyph(Glyph::Circle, at, 1.5, palette.ink, palette.ink);
        }

        let (chosen, active) = (self.chosen(session), self.active(session));
        let mut all = handles(self.tool, session, self.polygon);
        for extra in [chosen, active].into_iter().flatten() {
            if !all.contains(&extra) {
                all.push(extra);
            }
        }
        for handle in all {
            let Some(at) = handle.position(session) else { continue };
            let glyph = match handle {
                Handle::Node(node) if path.join(node) == Some(Join::Corner) => Glyph::Diamond,
                Handle::Grip(Grip::Control(k)) if k == 0 || k + 1 == points.len() => Glyph::Square,
                Handle::Grip(_) | Handle::Offset => Glyph::Circle,
                Handle::Node(_) | Handle::Path => Glyph::Square,
            };
            if handle.is_pinned(session) {
                brush.glyph(glyph, at, 4.6, palette.muted, palette.muted);
                brush.glyph(Glyph::Cross, at, 2.3, palette.paper, palette.paper);
            } else {
                let colour = if handle == Handle::Offset { palette.offset } else { palette.accent };
                brush.handle(glyph, at, colour, chosen == Some(handle), active == Some(handle));
            }
        }
        if let Some((at, target)) = self.shortfall(session)
            && (at - target).norm() > brush.camera.length(4.0)
        {
            brush.dashed(1.0, palette.muted, |trace| trace.polyline([at, target]));
        }
    }

    /// Where the dragged grip is and where it should be, if it cannot get there.
    fn shortfall(&self, session: &Session) -> Option<(hodo_core::Complex, hodo_core::Complex)> {
        let State::Dragging { handle: handle @ Handle::Grip(_), target, .. } = self.state else {
            return None;
        };
        let (at, length) = (handle.position(session)?, session.subject()?.shown.arc_length());
        ((at - target).norm() > 1e-6 * length).then_some((at, target))
    }

    pub fn cursor(&self, session: &Session) -> CursorIcon {
        match (self.state, self.active(session)) {
            _ if self.tool == Tool::Pen => CursorIcon::Crosshair,
            (State::Dragging { .. }, _) => CursorIcon::Grabbing,
            (_, Some(handle)) if handle.is_pinned(session) => CursorIcon::NotAllowed,
            (_, Some(_)) => CursorIcon::Grab,
            (State::Hovering(_), _) if self.tool == Tool::Move => CursorIcon::Move,
            (State::Hovering(_), _) => CursorIcon::PointingHand,
            (State::Idle, _) => CursorIcon::Default,
        }
    }

    /// What the pointer can do now.
    pub fn hint(&self, session: &Session) -> &'static str {
        let join = |node| session.selected_path().and_then(|path| path.join(node));
        let subject = session.subject();
        match (self.state, self.active(session)) {
            _ if self.pen.is_closing() => "Click to close the path.",
            _ if self.pen.is_drawing() => {
                "Enter finishes, a click on the first node closes. Backspace takes a node back."
            }
            _ if self.shortfall(session).is_some() => {
                "Δ or the locks hold the curve back. Esc cancels."
            }
            (State::Dragging { .. }, _) => "Shift snaps to 15°. Esc cancels.",
            (_, Some(handle)) if handle.is_pinned(session) => "The locks pin this point.",
            (_, Some(Handle::Offset)) => "Drag to set the distance of the offset.",
            (_, Some(Handle::Node(node))) => match join(node) {
                Some(Join::Corner) => "A corner. Drag to move it; Shift+S makes it smooth.",
                Some(Join::Tangent) => "A smooth node; the ring marks a jump in curvature.",
                Some(_) => "A smooth node with continuous curvature. Shift+C makes it a corner.",
                None => "An end of the path. Drag to move it.",
            },
            (_, Some(handle)) if subject.is_some_and(|s| handle.pivot(&s.shown).is_some()) => {
                "Drag to stretch the tangent, or to turn it if it is not locked."
            }
            (_, Some(Handle::Grip(_))) => "Drag this point anywhere in the darker outline.",
            (State::Hovering(Picked::Curve(place, _)), _) if Some(place) != session.selection() => {
                "Click to select this segment."
            }
            _ => self.tool.summary(),
        }
    }
}

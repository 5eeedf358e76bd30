//! Drawing a new path, node by node.

use eframe::egui::{Button, Ui};
use hodo_core::{Complex, CurveError, Node, Path, Similarity};

use super::{Pointer, Tool};
use crate::editor::actions::paths;
use crate::editor::canvas::{Brush, Gesture, Glyph};
use crate::editor::command::Command;
use crate::editor::number::Quantity;
use crate::editor::session::{Selection, Session, bounds_of};
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::{choice, number_field, point_row, positive_field, row};

/// A tangent handle is this many times shorter than the derivative, as in a cubic Bézier curve.
const HANDLE: f64 = 3.0;

pub struct Pen {
    nodes: Vec<Node>,
    /// Whether the drag under way sets the tangent of the last node.
    aiming: bool,
    /// Where a click would put the next node.
    next: Option<Complex>,
    /// Whether a click would close the path.
    closing: bool,
    /// Whether the panel is that of the path just finished, and not that of the next node.
    has_finished: bool,
    /// What the fields hold: the place of the first node, and the length and the direction to the next.
    first: Complex,
    step: (f64, f64),
}

impl Default for Pen {
    fn default() -> Self {
        let (nodes, aiming, next, closing, has_finished, first) = Default::default();
        Self { nodes, aiming, next, closing, has_finished, first, step: (100.0, 0.0) }
    }
}

/// The vector of a length and a direction. Level and upright ones are exactly so.
fn vector(length: f64, direction: f64) -> Complex {
    Similarity::rotation(direction, Complex::ZERO).vector(length.into())
}

impl Pen {
    /// Makes a path of the nodes so far. If there is no such path, they stay.
    fn complete(&mut self, session: &mut Session, closed: bool) {
        match Path::through(&self.nodes, closed) {
            Ok(path) => drop(paths::draw(session, "Draw path", path)),
            Err(CurveError::TooFewNodes) if !closed => {}
            Err(cause) => return session.warn(cause),
        }
        *self = Self { has_finished: true, ..Self::default() };
    }
}

impl Tool for Pen {
    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        let (radius, last) = (pointer.radius, self.nodes.last().map(Node::point));
        let near = |node: Option<&Node>, at: Complex| {
            node.is_some_and(|node| (node.point() - at).norm() <= radius)
        };
        let closes = |nodes: &[Node], at| nodes.len() >= 3 && near(nodes.first(), at);
        match pointer.gesture {
            Some(Gesture::Click(at) | Gesture::DoubleClick(at)) => {
                if closes(&self.nodes, at) || near(self.nodes.last(), at) {
                    self.complete(session, closes(&self.nodes, at));
                } else {
                    let node = if pointer.alternate { Node::Corner } else { Node::Smooth };
                    self.nodes.push(node(pointer.snap(session.document(), at, last)));
                }
            }
            Some(Gesture::Drag { began, at, .. }) => {
                if let Some(pressed) = began {
                    self.aiming = true;
                    self.nodes.push(Node::Smooth(pointer.snap(session.document(), pressed, last)));
                }
                if let Some(node) = self.nodes.last_mut().filter(|_| self.aiming) {
                    let point = node.point();
                    let handle = pointer.align(at, Some(point)) - point;
                    *node = match handle.norm() > radius / 2.0 {
                        true => Node::Tangent(point, handle * HANDLE),
                        false => Node::Smooth(point),
                    };
                }
            }
            Some(Gesture::Menu(_)) | None => self.aiming = false,
        }
        if last.is_none() && self.is_drawing() {
            // The panel would go on giving the length of another path.
            session.select(Selection::Nothing);
        }
        let hover = pointer.hover.filter(|_| !self.aiming);
        self.closing = hover.is_some_and(|at| closes(&self.nodes, at));
        self.next =
            hover.filter(|_| !self.closing).map(|at| pointer.snap(session.document(), at, last));
    }

    fn hint(&self, _: &Session) -> Option<&'static str> {
        let drawing =
            "Enter finishes, a click on the first node closes. Backspace takes a node back.";
        self.is_drawing().then_some(if self.closing { "Click to close the path." } else { drawing })
    }

    fn options(&mut self, ui: &mut Ui, session: &mut Session, _: Quantity) {
        for (label, closed, least) in [("Finish", false, 2), ("Close", true, 3)] {
            if ui.add_enabled(self.nodes.len() >= least, Button::new(label)).clicked() {
                self.complete(session, closed);
            }
        }
        if !self.has_panel() {
            self.has_finished = !ui.button("Type the next path").clicked();
        }
    }

    fn has_panel(&self) -> bool {
        !self.has_finished || !self.nodes.is_empty()
    }

    fn panel(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        coordinate: Quantity,
    ) -> Option<Command> {
        ui.label(heading("Next node"));
        ui.label(remark("Click in the drawing, or type its place and add it."));
        let last = self.nodes.last().map(Node::point);
        let (length, direction) = &mut self.step;
        if let Some(at) = point_row(
            ui,
            "Node",
            last.map_or(self.first, |last| last + vector(*length, *direction)),
            coordinate,
        ) {
            match last {
                Some(last) => (*length, *direction) = (at - last).to_polar(),
                None => self.first = at,
            }
        }
        ui.add_enabled_ui(last.is_some(), |ui| {
            let tip = "In a straight line from the last node.";
            *length = row(ui, "Length", tip, |ui| {
                positive_field(ui, "Length to the node", *length, coordinate)
            })
            .unwrap_or(*length);
            let tip = "Anticlockwise from the x axis.";
            *direction = row(ui, "Direction", tip, |ui| {
                number_field(ui, "Direction to the node", *direction, Quantity::ANGLE)
            })
            .unwrap_or(*direction);
        });
        let at = last.map_or(self.first, |last| last + vector(*length, *direction));
        let kinds = [
            (Some(Node::Corner(at)), "Add corner", "The path turns there."),
            (Some(Node::Smooth(at)), "Add node", "The path runs smoothly through it."),
        ];
        if let Some(node) = choice(ui, None, &kinds).flatten() {
            self.nodes.push(node);
            session.to_reveal = bounds_of(self.nodes.iter().map(Node::point));
        }
        None
    }

    fn cancel(&mut self, _: &mut Session) -> bool {
        std::mem::take(self).is_drawing()
    }

    fn is_drawing(&self) -> bool {
        !self.nodes.is_empty()
    }

    fn finish(&mut self, session: &mut Session) {
        self.complete(session, false);
    }

    fn take_back(&mut self) {
        self.nodes.pop();
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        let palette = brush.palette;
        let mut nodes = self.nodes.clone();
        nodes.extend(self.next.map(Node::Smooth));
        match Path::through(&nodes, self.closing) {
            Ok(path) => {
                for (i, segment) in path.segments().iter().enumerate() {
                    if i + 1 < self.nodes.len() {
                        brush.segment(segment, 2.4, palette.accent);
                    } else {
                        brush.dashed(1.5, palette.accent, |trace| trace.segment(segment));
                    }
                }
                if let Some(last) = path.segments().last() {
                    let text = brush.camera.coordinate(session).text(path.arc_length());
                    brush.label(
                        last.end(),
                        last.tangent(1.0),
                        format!("{text} long"),
                        palette.accent,
                    );
                }
            }
            Err(_) => {
                brush.dashed(1.0, palette.warning, |t| t.polyline(nodes.iter().map(Node::point)));
            }
        }
        for (i, node) in self.nodes.iter().enumerate() {
            if let Node::Tangent(point, derivative) = *node {
                let ends = [point - derivative / HANDLE, point + derivative / HANDLE];
                brush.line(ends, 1.0, palette.muted);
                for end in ends {
                    brush.glyph(Glyph::Circle, end, 1.5, palette.muted, palette.muted);
                }
            }
            let glyph =
                if matches!(node, Node::Corner(_)) { Glyph::Diamond } else { Glyph::Square };
            let is_last = i + 1 == self.nodes.len();
            brush.handle(glyph, node.point(), palette.accent, is_last, i == 0 && self.closing);
        }
    }
}

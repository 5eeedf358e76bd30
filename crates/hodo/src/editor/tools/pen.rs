//! Drawing a new path, node by node.

use hodo_core::{Complex, CurveError, Node, Path};
use hodo_doc::NamedPath;

use super::snap;
use crate::editor::canvas::{Brush, Gesture, Glyph, Input};
use crate::editor::session::Session;

/// A tangent handle is this many times shorter than the derivative, as in a cubic Bézier curve.
const HANDLE: f64 = 3.0;

#[derive(Default)]
pub struct Pen {
    nodes: Vec<Node>,
    /// Whether the drag under way sets the tangent of the last node.
    aiming: bool,
    /// Where a click would put the next node.
    next: Option<Complex>,
    /// Whether a click would close the path.
    closing: bool,
    /// The point in the coordinate fields.
    pub typed: Complex,
}

impl Pen {
    pub fn is_drawing(&self) -> bool {
        !self.nodes.is_empty()
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_closing(&self) -> bool {
        self.closing
    }

    pub fn add(&mut self, node: Node) {
        self.nodes.push(node);
    }

    pub fn take_back(&mut self) {
        self.nodes.pop();
    }

    /// Makes a path of the nodes so far. If there is no such path, they stay.
    pub fn finish(&mut self, session: &mut Session, closed: bool) {
        match Path::through(&self.nodes, closed) {
            Ok(path) => drop(session.add_paths("Draw path", vec![NamedPath::new(None, path)])),
            Err(CurveError::TooFewNodes) if !closed => {}
            Err(cause) => return session.warn(cause),
        }
        *self = Self::default();
    }

    pub fn handle_input(&mut self, session: &mut Session, input: &Input) {
        let near = |node: Option<&Node>, at: Complex| {
            node.is_some_and(|node| (node.point() - at).norm() <= input.radius)
        };
        let last = self.nodes.last().map(Node::point);
        let snapped = |at| snap(at, last.filter(|_| input.snap_angle), input.grid);
        let closes = |nodes: &[Node], at| nodes.len() >= 3 && near(nodes.first(), at);
        match input.gesture {
            Some(Gesture::Click(at) | Gesture::DoubleClick(at)) => {
                if closes(&self.nodes, at) || near(self.nodes.last(), at) {
                    self.finish(session, closes(&self.nodes, at));
                } else {
                    self.add(if input.alternate { Node::Corner } else { Node::Smooth }(snapped(
                        at,
                    )));
                }
            }
            Some(Gesture::Drag { began, at }) => {
                if let Some(pressed) = began {
                    self.aiming = true;
                    self.add(Node::Smooth(snapped(pressed)));
                }
                if let Some(node) = self.nodes.last_mut().filter(|_| self.aiming) {
                    let point = node.point();
                    let handle = snap(at, input.snap_angle.then_some(point), input.grid) - point;
                    let is_aimed = handle.norm() > input.radius / 2.0;
                    *node = match is_aimed {
                        true => Node::Tangent(point, handle * HANDLE),
                        false => Node::Smooth(point),
                    };
                }
            }
            None => self.aiming = false,
        }
        self.next = input.hover.filter(|_| !self.aiming).map(snapped);
        self.closing = input.hover.is_some_and(|at| closes(&self.nodes, at)) && !self.aiming;
    }

    pub fn paint(&self, brush: &Brush) {
        let palette = brush.palette;
        let mut nodes = self.nodes.clone();
        nodes.extend(self.next.filter(|_| !self.closing).map(Node::Smooth));
        match Path::through(&nodes, self.closing) {
            Ok(path) => {
                for (i, segment) in path.segments().iter().enumerate() {
                    if i + 1 < self.nodes.len() {
                        brush.segment(segment, 2.4, palette.accent);
                    } else {
                        brush.dashed(1.5, palette.accent, |trace| trace.segment(segment));
                    }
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

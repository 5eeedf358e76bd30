//! The things that can be picked and moved on the canvas.

use hodo_core::{Complex, Grip, Segment};
use hodo_doc::Place;

use super::Tool;
use crate::editor::canvas::display_shift;
use crate::editor::session::Session;

/// Where along the selected segment the offset has its handle.
const OFFSET_AT: f64 = 0.5;

/// A part of the selected segment or path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    Grip(Grip),
    Node(usize),
    /// The whole path, held by its first node.
    Path,
    /// The distance of the offset overlay.
    Offset,
}

impl Handle {
    /// Where it is drawn.
    pub fn position(self, session: &Session) -> Option<Complex> {
        let path = session.selected_path()?;
        let segment = &path.segments()[session.selection()?.segment];
        let position = match self {
            Self::Grip(grip) => grip.position(segment),
            Self::Node(node) => path.node(node),
            Self::Path => path.node(0),
            Self::Offset => Some(segment.offset_point(session.view.offset?, OFFSET_AT)),
        };
        Some(position? + display_shift(session))
    }

    /// The end point that a tangent handle turns about.
    pub fn pivot(self, segment: &Segment) -> Option<Complex> {
        match self {
            Self::Grip(Grip::Control(1)) => Some(segment.start),
            Self::Grip(Grip::Control(k)) if k == 2 * segment.preimage.degree() => {
                Some(segment.end())
            }
            _ => None,
        }
    }

    pub fn is_pinned(self, session: &Session) -> bool {
        let segment = session.selection().and_then(|place| session.document().segment(place));
        matches!((self, segment), (Self::Grip(grip), Some(on)) if grip.is_pinned(on, session.locks()))
    }

    /// Takes hold of it. Returns where it is in the document, or `None` if it cannot move.
    pub fn take(self, session: &mut Session) -> Option<Complex> {
        if self.is_pinned(session) {
            let closed = session.selected_path()?.is_closed();
            session.warn(match closed {
                true => {
                    "This point is pinned. In a closed path, move nodes with the Nodes tool (N)"
                }
                false => "The locks pin this point. Release one above the canvas to move it",
            });
            return None;
        }
        let position = self.position(session)? - display_shift(session);
        if let Self::Grip(grip) = self {
            session.grab(grip);
        }
        Some(position)
    }

    /// Moves it from where it was [taken](Self::take).
    pub fn carry(self, session: &mut Session, from: Complex, to: Complex) {
        match self {
            Self::Grip(_) => session.pull(to),
            Self::Node(node) => {
                session.change_path("Move node", |path| path.with_node_moved(node, to));
            }
            Self::Path => session.move_path(to - from),
            Self::Offset => {
                let Some(segment) = session.subject().map(|subject| subject.shown) else { return };
                let away = (to - segment.point(OFFSET_AT)) * segment.tangent(OFFSET_AT).conj();
                session.view.offset = Some(-away.im);
            }
        }
    }
}

/// The handles that a tool draws for the selection, in the order that the keyboard visits them.
pub fn handles(tool: Tool, session: &Session, polygon: bool) -> Vec<Handle> {
    let Some(subject) = session.subject() else { return Vec::new() };
    let last = 2 * subject.shown.preimage.degree() + 1;
    let mut handles = match tool {
        Tool::Shape => (0..=last)
            .filter(|&k| polygon || k <= 1 || k + 1 >= last)
            .map(|k| Handle::Grip(Grip::Control(k)))
            .collect(),
        Tool::Nodes => {
            let (run, count) =
                (session.neighbourhood(), session.selected_path().map(|p| p.node_count()));
            (run.start..(run.end + 1).min(count.unwrap_or(0))).map(Handle::Node).collect()
        }
        Tool::Move => vec![Handle::Path],
        Tool::Pen => return Vec::new(),
    };
    handles.extend(session.view.offset.map(|_| Handle::Offset));
    handles
}

/// What lies under the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Picked {
    Handle(Handle),
    /// A point of a segment, by its parameter.
    Curve(Place, f64),
}

pub fn pick(session: &Session, handles: &[Handle], at: Complex, radius: f64) -> Option<Picked> {
    let away = |handle: &Handle| Some(((handle.position(session)? - at).norm(), *handle));
    let nearest = handles.iter().filter_map(away).min_by(|a, b| a.0.total_cmp(&b.0));
    if let Some((_, handle)) = nearest.filter(|(distance, _)| *distance <= radius) {
        return Some(Picked::Handle(handle));
    }
    let shift = display_shift(session);
    let mut best = (radius, None);
    for path in session.editable_paths() {
        for (index, segment) in session.document().paths[path].path.segments().iter().enumerate() {
            let place = Place { path, segment: index };
            let at = if Some(place) == session.selection() { at - shift } else { at };
            // No point of a segment is further from its start than it is long.
            if (at - segment.start).norm_sqr() > (segment.arc_length() + best.0).powi(2) {
                continue;
            }
            let t = segment.nearest(at);
            let distance = (segment.point(t) - at).norm();
            if distance <= best.0 {
                best = (distance, Some(Picked::Curve(place, t)));
            }
        }
    }
    best.1
}

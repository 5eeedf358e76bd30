//! What the pointer and the keys do to the drawing.

mod handle;
mod nodes;
mod options;
mod paint;
mod pen;

use std::f64::consts::PI;

use hodo_core::{BoundRule, Complex, Grip};
use hodo_doc::Place;

pub use self::handle::Handle;
use self::handle::{Picked, handles, pick};
use self::pen::Pen;
use super::canvas::{Gesture, Input, Reach, display_shift};
use super::session::Session;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tool {
    #[default]
    Shape,
    Nodes,
    Move,
    Pen,
}

impl Tool {
    pub const ALL: [Self; 4] = [Self::Shape, Self::Nodes, Self::Move, Self::Pen];

    pub fn name(self) -> &'static str {
        match self {
            Self::Shape => "Shape",
            Self::Nodes => "Nodes",
            Self::Move => "Move",
            Self::Pen => "Pen",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::Shape => "Drag the curve or a handle to reshape it. Double-click inserts a node.",
            Self::Nodes => "Drag a node to move it. Double-click inserts one, Delete removes it.",
            Self::Move => "Drag a path to move it. Ctrl+D duplicates it, Delete removes it.",
            Self::Pen => "Click for a smooth node, drag to set a tangent, Alt-click for a corner.",
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
enum State {
    #[default]
    Idle,
    Hovering(Picked),
    /// `from` is where the handle was when the pointer went down at `pressed`.
    Dragging {
        handle: Handle,
        from: Complex,
        pressed: Complex,
        target: Complex,
    },
}

#[derive(Default)]
pub struct Tools {
    tool: Tool,
    state: State,
    /// The handle that keys and typed coordinates move, while this segment is selected.
    chosen: Option<(Place, Handle)>,
    /// Whether the inner Bézier points are handles too.
    pub polygon: bool,
    pub pen: Pen,
}

impl Tools {
    pub fn tool(&self) -> Tool {
        self.tool
    }

    pub fn switch(&mut self, tool: Tool, session: &mut Session) {
        if tool != self.tool {
            self.pen.finish(session, false);
            (self.tool, self.state, self.chosen) = (tool, State::Idle, None);
        }
    }

    /// The handle that keys and typed coordinates move.
    pub fn chosen(&self, session: &Session) -> Option<Handle> {
        let chosen = self.chosen.filter(|(place, _)| Some(*place) == session.selection());
        let handle = chosen.map(|(_, handle)| handle);
        let handle = handle.or((self.tool == Tool::Move).then_some(Handle::Path))?;
        handle.position(session).map(|_| handle)
    }

    fn choose(&mut self, session: &mut Session, handle: Handle) {
        if let (Handle::Node(node), Some(place), Some(path)) =
            (handle, session.selection(), session.selected_path())
        {
            let segment = node.min(path.segments().len() - 1);
            session.select(Some(Place { segment, ..place }));
        }
        self.chosen = session.selection().map(|place| (place, handle));
    }

    /// Chooses the handle after or before the chosen one.
    pub fn choose_next(&mut self, session: &mut Session, forward: bool) {
        let mut all = handles(self.tool, session, self.polygon);
        if self.tool == Tool::Shape && !all.is_empty() {
            all.splice(2..2, [0.25, 0.5, 0.75].map(|t| Handle::Grip(Grip::Point(t))));
        }
        if !forward {
            all.reverse();
        }
        let chosen = self.chosen(session);
        let mut after = all.iter().skip_while(|handle| Some(**handle) != chosen).skip(1);
        if let Some(&handle) = after.next().or(all.first()) {
            self.choose(session, handle);
        }
    }

    /// A curve that is drawn at its centroid goes back to its place when it is taken. This
    /// returns the pan that keeps it under the pointer, which is zero at any other time.
    pub fn handle_input(&mut self, session: &mut Session, input: &Input) -> Complex {
        if self.tool == Tool::Pen {
            self.pen.handle_input(session, input);
            return Complex::ZERO;
        }
        let under = |session: &Session, at| {
            pick(session, &handles(self.tool, session, self.polygon), at, input.radius)
        };
        match input.gesture {
            Some(Gesture::Drag { began, at }) => {
                let begin = |pressed| (under(session, pressed), pressed);
                let jump = began.map(begin).map(|(what, at)| self.begin_drag(session, what, at));
                let jump = jump.unwrap_or_default();
                self.drag(session, input, at - jump);
                return jump;
            }
            Some(Gesture::DoubleClick(at)) if self.tool != Tool::Move => {
                if let Some(Picked::Curve(place, t)) = under(session, at) {
                    session.select(Some(place));
                    self.insert_node(session, t);
                }
            }
            Some(Gesture::Click(at) | Gesture::DoubleClick(at)) => {
                self.select(session, under(session, at));
            }
            None => {}
        }
        if let Some(step) = input.nudge {
            self.move_chosen(session, |from| snap(from + step, None, input.grid));
        }
        let all = handles(self.tool, session, self.polygon);
        let picked = input.hover.and_then(|at| pick(session, &all, at, input.radius));
        self.state = picked.map_or(State::Idle, State::Hovering);
        Complex::ZERO
    }

    /// Selects what was picked, and returns the handle that a drag would move.
    fn select(&mut self, session: &mut Session, picked: Option<Picked>) -> Option<Handle> {
        self.chosen = None;
        let handle = match picked? {
            Picked::Handle(handle) => handle,
            Picked::Curve(place, t) => {
                session.select(Some(place));
                match self.tool {
                    Tool::Shape => Handle::Grip(Grip::Point(t)),
                    Tool::Move => Handle::Path,
                    _ => return None,
                }
            }
        };
        self.choose(session, handle);
        Some(handle)
    }

    fn begin_drag(
        &mut self,
        session: &mut Session,
        picked: Option<Picked>,
        pressed: Complex,
    ) -> Complex {
        self.state = State::Idle;
        let Some(handle) = self.select(session, picked) else { return Complex::ZERO };
        let shift = display_shift(session);
        let Some(from) = handle.take(session) else { return Complex::ZERO };
        let jump = if handle == Handle::Offset { Complex::ZERO } else { shift };
        self.state = State::Dragging { handle, from, pressed: pressed - jump, target: from };
        jump
    }

    fn drag(&mut self, session: &mut Session, input: &Input, at: Complex) {
        let State::Dragging { handle, from, pressed, target } = &mut self.state else { return };
        let pivot = session.subject().and_then(|subject| handle.pivot(&subject.shown));
        let pivot = input.snap_angle.then(|| pivot.unwrap_or(*from));
        let to = snap(*from + (at - *pressed), pivot, input.grid);
        if std::mem::replace(target, to) != to {
            handle.carry(session, *from, to);
        }
    }

    /// Moves the chosen handle in one step, to a function of where it is.
    fn move_chosen(&mut self, session: &mut Session, to: impl FnOnce(Complex) -> Complex) {
        match self.chosen(session) {
            Some(handle) => {
                if let Some(from) = handle.take(session) {
                    handle.carry(session, from, to(from));
                }
            }
            None => session.inform("Choose a handle first: click it, or press the full stop key"),
        }
    }

    /// Gives up whatever is under way. With nothing under way, it lets go of the selection.
    pub fn cancel(&mut self, session: &mut Session) {
        if let State::Dragging { handle: Handle::Offset, from, .. } = self.state {
            Handle::Offset.carry(session, from, from);
        } else if session.is_editing() || matches!(self.state, State::Dragging { .. }) {
            session.abort();
        } else if self.pen.is_drawing() {
            self.pen = Pen::default();
        } else {
            self.chosen = None;
        }
        self.state = State::Idle;
    }

    /// The handle under the pointer or in its hold.
    fn active(&self, session: &Session) -> Option<Handle> {
        match self.state {
            State::Dragging { handle, .. } | State::Hovering(Picked::Handle(handle)) => {
                Some(handle)
            }
            State::Hovering(Picked::Curve(place, t))
                if self.tool == Tool::Shape && Some(place) == session.selection() =>
            {
                Some(Handle::Grip(Grip::Point(t)))
            }
            _ => None,
        }
    }

    /// Where the handle under the pointer can take the curve, if a bound limits that.
    pub fn reach(&self, session: &Session) -> Option<Reach> {
        let Handle::Grip(grip) = self.active(session)? else { return None };
        let subject = session.subject()?;
        let (bound, locks) = (session.drag_bound(&subject), session.locks());
        let base = if session.drag_continues(&subject) { subject.base } else { subject.shown };
        let moves_start = grip == Grip::Control(0) || grip == Grip::Point(0.0);
        (bound.rule != BoundRule::Off && (!moves_start || locks.ends)).then_some(Reach {
            base,
            delta: bound.delta,
            locks,
            grip: Some(grip),
        })
    }
}

/// Turns `point` to a multiple of 15° about a pivot, or else puts it on a grid.
fn snap(point: Complex, pivot: Option<Complex>, grid: Option<f64>) -> Complex {
    let round = |x: f64, step: f64| (x / step).round() * step;
    match (pivot, grid) {
        (Some(pivot), _) => {
            let direction = Complex::cis(round((point - pivot).arg(), PI / 12.0));
            pivot + direction * ((point - pivot) * direction.conj()).re
        }
        (None, Some(step)) => Complex::new(round(point.re, step), round(point.im, step)),
        (None, None) => point,
    }
}

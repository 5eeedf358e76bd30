//! Reshaping a segment within its bound, by any of its points or handles.

use eframe::egui::{CursorIcon, Ui};
use hodo_core::{BoundRule, Complex, Grip, PathPoint};

use super::handle::{Handle, Picked, pick};
use super::paint;
use crate::editor::actions::nodes;
use crate::editor::canvas::{Brush, Gesture, Reach};
use crate::editor::number::Quantity;
use crate::editor::session::{Selection, Session};
use crate::editor::shaping;
use crate::editor::shaping::display_shift;
use crate::editor::tools::{Pointer, Tool};
use crate::editor::widgets::point_fields;

#[derive(Default)]
pub struct OfSegment {
    state: State,
    /// The handle that keys and typed coordinates move, while this is selected.
    chosen: Option<(Selection, Handle)>,
    /// Whether the inner Bézier points are handles too.
    polygon: bool,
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

impl OfSegment {
    fn chosen(&self, session: &Session) -> Option<Handle> {
        let (_, handle) = self.chosen.as_ref().filter(|(owner, _)| owner == session.selection())?;
        handle.position(session).map(|_| *handle)
    }

    /// Chooses what was picked, and returns the handle that a drag would move.
    fn select(&mut self, session: &mut Session, picked: Option<Picked>) -> Option<Handle> {
        self.chosen = None;
        let handle = match picked? {
            Picked::Handle(handle) => handle,
            Picked::Curve(t) => Handle::Grip(Grip::Point(t)),
        };
        self.chosen = Some((session.selection().clone(), handle));
        Some(handle)
    }

    /// A curve that is drawn at its centroid goes back to its place when it is taken. The view
    /// pans to keep it under the pointer.
    fn begin_drag(&mut self, session: &mut Session, pointer: &mut Pointer, pressed: Complex) {
        self.state = State::Idle;
        let picked = pick(session, self.polygon, pressed, pointer.radius);
        let Some(handle) = self.select(session, picked) else { return };
        let shift = display_shift(session);
        let Some(from) = handle.take(session) else { return };
        pointer.pan = if handle == Handle::Offset { Complex::ZERO } else { shift };
        self.state = State::Dragging { handle, from, pressed: pressed - pointer.pan, target: from };
    }

    fn drag(&mut self, session: &mut Session, pointer: &mut Pointer, at: Complex) {
        let State::Dragging { handle, from, pressed, target } = &mut self.state else { return };
        let (Some(segment), Some(place)) = (session.selected_segment(), session.selected().place())
        else {
            return;
        };
        let (to, pivot) = (*from + (at - *pressed), handle.pivot(segment).or(Some(*from)));
        let to = match handle.is_end(segment) {
            true => {
                pointer.snap_except(session.document(), to, pivot, &|path, _| path == place.path)
            }
            false => pointer.align(to, pivot),
        };
        if std::mem::replace(target, to) != to {
            handle.carry(session, to);
        }
    }

    /// Moves the chosen handle in one step, to a function of where it is.
    fn move_chosen(&self, session: &mut Session, to: impl FnOnce(Complex) -> Complex) {
        let Some(handle) = self.chosen(session) else {
            return session.inform("Choose a handle first: click it, or press the full stop key");
        };
        if let Some(from) = handle.take(session) {
            handle.carry(session, to(from));
        }
    }

    fn split(&mut self, session: &mut Session, t: f64) {
        let Some(place) = session.selected().place() else { return };
        if nodes::insert(session, place.path, PathPoint { segment: place.segment, t }) {
            session.select(Selection::of_segment(session.document(), place));
            self.chosen = None;
        }
    }

    /// The handle under the pointer or in its hold.
    fn active(&self) -> Option<Handle> {
        match self.state {
            State::Dragging { handle, .. } | State::Hovering(Picked::Handle(handle)) => {
                Some(handle)
            }
            State::Hovering(Picked::Curve(t)) => Some(Handle::Grip(Grip::Point(t))),
            State::Idle => None,
        }
    }

    /// Where the dragged grip is and where it should be, if it cannot get there.
    fn shortfall(&self, session: &Session) -> Option<(Complex, Complex)> {
        let State::Dragging { handle: handle @ Handle::Grip(_), target, .. } = self.state else {
            return None;
        };
        let (at, length) = (handle.position(session)?, session.selected_segment()?.arc_length());
        ((at - target).norm() > 1e-6 * length).then_some((at, target))
    }
}

impl Tool for OfSegment {
    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        self.polygon = pointer.shows_polygon;
        let under =
            |session: &Session, at| pick(session, pointer.shows_polygon, at, pointer.radius);
        match pointer.gesture {
            Some(Gesture::Drag { began, at, .. }) => {
                began.inspect(|&pressed| self.begin_drag(session, pointer, pressed));
                return self.drag(session, pointer, at - pointer.pan);
            }
            Some(Gesture::DoubleClick(at)) => {
                if let Some(Picked::Curve(t)) = under(session, at) {
                    self.split(session, t);
                }
            }
            Some(Gesture::Click(at) | Gesture::Menu(at)) => {
                self.select(session, under(session, at));
            }
            None => {}
        }
        if let Some(step) = pointer.nudge {
            self.move_chosen(session, |from| pointer.align(from + step, None));
        }
        self.state =
            pointer.hover.and_then(|at| under(session, at)).map_or(State::Idle, State::Hovering);
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        paint::handles(brush, session, self.polygon, [self.chosen(session), self.active()]);
        if let Some((at, target)) = self.shortfall(session)
            && (at - target).norm() > brush.camera.length(4.0)
        {
            brush.dashed(1.0, brush.palette.muted, |trace| trace.polyline([at, target]));
        }
    }

    fn cursor(&self, session: &Session) -> CursorIcon {
        match (self.state, self.active()) {
            (State::Dragging { .. }, _) => CursorIcon::Grabbing,
            (_, Some(handle)) if handle.is_pinned(session) => CursorIcon::NotAllowed,
            (_, Some(_)) => CursorIcon::Grab,
            (_, None) => CursorIcon::Default,
        }
    }

    fn hint(&self, session: &Session) -> Option<&'static str> {
        Some(match (self.state, self.active()) {
            _ if self.shortfall(session).is_some() => {
                "Δ or the locks hold the curve back. Esc cancels."
            }
            (State::Dragging { .. }, _) => "Ctrl or Shift snaps to 15°. Esc cancels.",
            (_, Some(handle)) if handle.is_pinned(session) => "The locks pin this point.",
            (_, Some(Handle::Offset)) => "Drag to set the distance of the offset.",
            (_, Some(handle)) if handle.pivot(session.selected_segment()?).is_some() => {
                "Drag to stretch the tangent, or to turn it if it is not locked."
            }
            (_, Some(_)) => "Drag this point anywhere in the darker outline.",
            (_, None) => return None,
        })
    }

    fn options(&mut self, ui: &mut Ui, session: &mut Session, coordinate: Quantity) {
        let handle = self.chosen(session).filter(|handle| *handle != Handle::Offset);
        if let Some(at) = handle.and_then(|handle| handle.position(session)) {
            ui.separator();
            ui.label("At").on_hover_text("The x and y of the chosen handle. Type to move it.");
            if let Some(to) = point_fields(ui, "Handle", at - display_shift(session), coordinate) {
                self.move_chosen(session, |_| to);
            }
        }
    }

    fn cancel(&mut self, session: &mut Session) -> bool {
        let (had_choice, state) = (self.chosen(session).is_some(), std::mem::take(&mut self.state));
        let State::Dragging { handle, from, .. } = state else {
            self.chosen = None;
            return had_choice;
        };
        // The distance is part of the view, which the history does not keep.
        if handle == Handle::Offset {
            handle.carry(session, from);
        }
        true
    }

    fn choose_next(&mut self, session: &mut Session, forward: bool) {
        let mut all = Handle::all(session, self.polygon);
        if !all.is_empty() {
            let middle = all.iter().filter(|handle| **handle != Handle::Offset).count() / 2;
            all.splice(middle..middle, [0.25, 0.5, 0.75].map(|t| Handle::Grip(Grip::Point(t))));
        }
        if !forward {
            all.reverse();
        }
        let chosen = self.chosen(session);
        let mut after = all.iter().skip_while(|handle| Some(**handle) != chosen).skip(1);
        self.select(session, after.next().or(all.first()).copied().map(Picked::Handle));
    }

    fn insert_node(&mut self, session: &mut Session) {
        let t = if let Some(Handle::Grip(Grip::Point(t))) = self.chosen(session) { t } else { 0.5 };
        self.split(session, t);
    }

    fn toggle_pin(&mut self, session: &mut Session) {
        session.inform("To pin a node, take the smooth run or use the Nodes tool");
    }

    fn reach(&self, session: &Session) -> Option<Reach> {
        let Handle::Grip(grip) = self.active()? else { return None };
        let subject = shaping::subject(session)?;
        let moves_start = grip == Grip::Control(0) || grip == Grip::Point(0.0);
        let is_limited = subject.modification.bound.rule != BoundRule::Off
            && (!moves_start || subject.locks.ends);
        is_limited.then(|| Reach { grip: Some(grip), ..Reach::of(&subject) })
    }
}

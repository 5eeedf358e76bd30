//! Dragging the selected span by any of its points.

use eframe::egui::{CursorIcon, Ui};
use hodo_core::{Complex, PathPoint, Segment, SpanMethod, SpanModification, Stop};

use super::paint;
use crate::editor::actions::{nodes, spans};
use crate::editor::canvas::{Brush, Gesture, Glyph};
use crate::editor::number::Quantity;
use crate::editor::session::Session;
use crate::editor::shaping::span::{self as shaping, Held, held};
use crate::editor::tools::{Pointer, Tool};
use crate::editor::widgets::point_fields;

/// The change of the extent for one point of scrolling, as a logarithm.
const WHEEL: f64 = 0.004;

#[derive(Default)]
pub struct OfSpan {
    /// As a share of the length.
    hovered: Option<f64>,
    drag: Option<Drag>,
}

/// `from` is where the grip was when the pointer went down at `pressed`.
struct Drag {
    how: SpanModification,
    from: Complex,
    pressed: Complex,
    target: Complex,
    is_end: bool,
}

/// The t of the end of a segment that the pointer is on.
pub(super) fn node_near(segment: &Segment, point: Complex, radius: f64) -> Option<f64> {
    let ends = [(0.0, segment.start), (1.0, segment.end())].map(|(t, at)| (t, (at - point).norm()));
    let (t, distance) = if ends[0].1 <= ends[1].1 { ends[0] } else { ends[1] };
    // The middle of a short segment can be taken too.
    (distance <= radius && (segment.point(0.5) - point).norm() > distance).then_some(t)
}

fn pick(held: &Held, point: Complex, mut radius: f64) -> Option<PathPoint> {
    let (segments, within, mut best) = (held.shown.segments(), radius, None);
    for (segment, curve) in segments.iter().enumerate() {
        if let Some((t, distance)) = curve.nearest_within(point, radius) {
            (best, radius) = (Some(PathPoint { segment, t }), distance);
        }
    }
    best.map(|at| match node_near(&segments[at.segment], point, within) {
        Some(1.0) if at.segment + 1 < segments.len() => {
            PathPoint { segment: at.segment + 1, t: 0.0 }
        }
        t => PathPoint { t: t.unwrap_or(at.t), ..at },
    })
}

/// Chooses the point under the pointer. Returns whether there is one.
fn choose(session: &mut Session, point: Complex, radius: f64) -> bool {
    let at = held(session).and_then(|held| pick(&held, point, radius));
    at.inspect(|&at| shaping::choose(session, at)).is_some()
}

/// Moves the chosen point in one step, to a function of where it is.
fn move_chosen(session: &mut Session, to: impl FnOnce(Complex) -> Complex) {
    if let Some((how, from)) = shaping::grab(session) {
        shaping::pull(session, &how, to(from));
    }
}

/// The node at the chosen point, with its path. One is inserted if need be.
fn node_at_grip(session: &mut Session) -> Option<(usize, usize)> {
    let held = held(session)?;
    let (grip, path) = (held.grip(), held.place.path);
    if let Some(node) = held.node(grip) {
        return Some((path, node));
    }
    let (segment, share) = (held.node(PathPoint { t: 0.0, ..grip })?, held.shown.share_of(grip));
    nodes::insert(session, path, PathPoint { segment, ..grip }).then_some(())?;
    session.controls.span.at = Some(share);
    Some((path, segment + 1))
}

impl OfSpan {
    fn begin(&mut self, session: &mut Session, pressed: Complex, radius: f64) {
        let grabbed = choose(session, pressed, radius).then(|| shaping::grab(session)).flatten();
        self.drag = grabbed.map(|(how, from)| {
            let is_end = matches!(how.method.grip(), Some(0.0 | 1.0));
            Drag { how, from, pressed, target: from, is_end }
        });
    }

    fn follow(&mut self, session: &mut Session, pointer: &mut Pointer, at: Complex) {
        let (Some(drag), Some(place)) = (&mut self.drag, session.selected().span) else { return };
        let (to, pivot) = (drag.from + (at - drag.pressed), Some(drag.from));
        let to = match drag.is_end {
            true => {
                pointer.snap_except(session.document(), to, pivot, &|path, _| path == place.path)
            }
            false => pointer.align(to, pivot),
        };
        if let Some(extent) =
            held(session).map(|held| held.extent()).filter(|_| pointer.wheel != 0.0)
        {
            session.controls.span.extent =
                Some((extent * (pointer.wheel * WHEEL).exp()).clamp(extent.min(0.01), 1.0));
        }
        if std::mem::replace(&mut drag.target, to) != to || pointer.wheel != 0.0 {
            shaping::pull(session, &drag.how, to);
        }
    }

    /// The point under the pointer or in its hold.
    fn active(&self, held: &Held) -> Option<PathPoint> {
        self.drag.as_ref().map(|_| held.grip()).or(self.hovered.map(|at| held.shown.at_share(at)))
    }

    fn obstacle(&self, session: &Session) -> Option<&'static str> {
        held(session).and_then(|held| held.obstacle(self.active(&held)?))
    }

    /// Shows what would move with a point, if that is not all of the span.
    fn paint_extent(&self, brush: &Brush, held: &Held, extent: f64) {
        let (shape, at) = match &self.drag {
            Some(drag) => (drag.how.start(held.base), drag.how.method.grip()),
            None => (held.shown, self.hovered),
        };
        let Some(at) = at.filter(|_| extent < 1.0) else { return };
        let [from, to] = [-extent, extent].map(|reach| {
            let share =
                if held.base.is_loop() { (at + reach / 2.0).rem_euclid(1.0) } else { at + reach };
            held.shown.counterpart(shape, shape.at_share(share.clamp(0.0, 1.0)))
        });
        let segments = held.shown.segments();
        let last = to.segment + if to < from { segments.len() } else { 0 };
        brush.stroke(9.0, brush.palette.accent.gamma_multiply(0.22), |trace| {
            for i in from.segment..=last {
                let start = if i == from.segment { from.t } else { 0.0 };
                let end = if i == last { to.t } else { 1.0 };
                trace.curve(|t| segments[i % segments.len()].point(start + t * (end - start)));
            }
        });
    }
}

impl Tool for OfSpan {
    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        match pointer.gesture {
            Some(Gesture::Drag { began, at, .. }) => {
                began.inspect(|&pressed| self.begin(session, pressed, pointer.radius));
                self.hovered = None;
                return self.follow(session, pointer, at);
            }
            Some(Gesture::DoubleClick(at)) if choose(session, at, pointer.radius) => {
                node_at_grip(session);
            }
            Some(Gesture::Click(at) | Gesture::Menu(at)) => {
                choose(session, at, pointer.radius);
            }
            _ => {}
        }
        if let Some(step) = pointer.nudge {
            move_chosen(session, |from| pointer.align(from + step, None));
        }
        let hovered =
            |held: Held| Some(held.shown.share_of(pick(&held, pointer.hover?, pointer.radius)?));
        (self.drag, self.hovered) = (None, held(session).and_then(hovered));
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        let Some(held) = held(session) else { return };
        let (palette, grip, active) = (brush.palette, held.grip(), self.active(&held));
        self.paint_extent(brush, &held, held.extent());
        paint::nodes(brush, session);
        let last = held.shown.segments().len() - 1;
        let ends = [(0, 0.0), (last, 1.0)].map(|(segment, t)| PathPoint { segment, t });
        let ends = ends.into_iter().filter(|_| !held.base.is_loop());
        for at in ends.clone().chain(active).chain([grip]) {
            let glyph =
                if ends.clone().any(|end| end == at) { Glyph::Square } else { Glyph::Circle };
            match held.obstacle(at) {
                Some(_) => brush.held(glyph, held.point(at)),
                None => brush.handle(
                    glyph,
                    held.point(at),
                    palette.accent,
                    at == grip,
                    Some(at) == active,
                ),
            }
        }
        let (Some(drag), Some(stop)) = (&self.drag, session.controls.span.stop) else { return };
        let at = held.point(grip);
        if (at - drag.target).norm() > brush.camera.length(4.0) {
            brush.dashed(1.0, palette.muted, |trace| trace.polyline([at, drag.target]));
            let text = match stop {
                Stop::Bound => "held by the bound Δ",
                Stop::LargestMove => "held by the largest move",
                Stop::Conditions => "held by a rule",
                _ if held.locks().length => "taut: the length is kept",
                _ => "held by the locks and pins",
            };
            brush.label(drag.target, drag.target - at, text.to_owned(), palette.warning);
        }
    }

    fn cursor(&self, session: &Session) -> CursorIcon {
        match (&self.drag, self.hovered) {
            (Some(_), _) => CursorIcon::Grabbing,
            _ if self.obstacle(session).is_some() => CursorIcon::NotAllowed,
            (_, Some(_)) => CursorIcon::Grab,
            _ => CursorIcon::Default,
        }
    }

    fn hint(&self, session: &Session) -> Option<&'static str> {
        Some(match (&self.drag, session.controls.span.stop) {
            (Some(_), Some(Stop::Bound)) => "The bound Δ holds the curve back. Esc cancels.",
            (Some(_), Some(Stop::LargestMove)) => {
                "The curve has moved as far as it may. Esc cancels."
            }
            (Some(_), Some(Stop::Conditions)) => {
                "The rules that are lit hold the curve back. Esc cancels."
            }
            (Some(_), Some(_)) => "The locks and pins hold the curve back. Esc cancels.",
            (Some(_), None) => "The wheel sets how much moves. Shift snaps to 15°. Esc cancels.",
            (None, _) => self.obstacle(session).or(self.hovered.map(
                |_| "Drag this point, or click to push it with the sliders. Shift+P then pins it.",
            ))?,
        })
    }

    fn options(&mut self, ui: &mut Ui, session: &mut Session, coordinate: Quantity) {
        let Some(at) = held(session).map(|held| held.point(held.grip())) else { return };
        ui.separator();
        ui.label("At").on_hover_text("The x and y of the chosen point. Type to move it.");
        if let Some(to) = point_fields(ui, "Handle", at, coordinate) {
            move_chosen(session, |_| to);
        }
    }

    fn cancel(&mut self, _: &mut Session) -> bool {
        self.drag.take().is_some()
    }

    /// The nodes, in order.
    fn choose_next(&mut self, session: &mut Session, forward: bool) {
        let Some(held) = held(session) else { return };
        let (PathPoint { segment, t }, count) = (held.grip(), held.shown.segments().len());
        let nodes = count + usize::from(!held.base.is_loop());
        let node = match forward {
            true => segment + 1 + usize::from(t == 1.0),
            false => segment + nodes - usize::from(t == 0.0),
        } % nodes;
        shaping::choose(
            session,
            PathPoint { segment: node.min(count - 1), t: f64::from(node == count) },
        );
    }

    fn insert_node(&mut self, session: &mut Session) {
        match held(session).is_some_and(|held| held.node(held.grip()).is_some()) {
            true => {
                session.inform("There is a node here. Double-click the curve to insert another")
            }
            false => drop(node_at_grip(session)),
        }
    }

    fn toggle_pin(&mut self, session: &mut Session) {
        let at = held(session).map(|held| held.shown.share_of(held.grip()));
        if let Some((path, node)) = node_at_grip(session) {
            spans::toggle_pins(session, &[(path, vec![node])]);
            session.controls.span.at = at;
        }
    }

    fn takes_wheel(&self) -> bool {
        self.drag.is_some()
    }

    fn span_reach(&self, session: &Session) -> Option<SpanModification> {
        let held = held(session).filter(|_| self.obstacle(session).is_none())?;
        held.fairing().is_none().then_some(())?;
        let hovered = |at| held.next(SpanMethod::Drag { at, to: Complex::ZERO });
        let mut how =
            self.drag.as_ref().map(|drag| drag.how.clone()).or(self.hovered.map(hovered))?;
        (how.extent, how.conditions) = (held.wanted_extent(), held.conditions());
        Some(how)
    }
}

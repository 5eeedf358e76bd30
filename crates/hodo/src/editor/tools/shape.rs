//! Reshaping a span as one curve, or one segment by the paper's methods.
//!
//! This file chooses which. `span` and `segment` then handle the pointer on what is selected.

mod handle;
mod paint;
mod segment;
mod span;

use eframe::egui::{Checkbox, CursorIcon, Ui};
use hodo_core::{Complex, Join, PathPoint, SpanModification};
use hodo_doc::{Place, SpanPlace};

use self::segment::OfSegment;
use self::span::OfSpan;
use super::{Pointer, Tool};
use crate::editor::actions::{select, spans};
use crate::editor::canvas::{Brush, Gesture, Reach};
use crate::editor::number::Quantity;
use crate::editor::session::{Selection, Session};
use crate::editor::shaping;

#[derive(Default)]
pub struct Shape {
    segment: OfSegment,
    span: OfSpan,
    /// What a click would select, or match the length of.
    aim: Option<Aim>,
}

#[derive(Clone, Copy, PartialEq)]
struct Aim {
    place: SpanPlace,
    is_segment: bool,
}

impl Shape {
    fn part(&self, session: &Session) -> &dyn Tool {
        if session.selected().is_segment { &self.segment } else { &self.span }
    }

    fn part_mut(&mut self, session: &Session) -> &mut dyn Tool {
        if session.selected().is_segment { &mut self.segment } else { &mut self.span }
    }

    fn match_length(&mut self, session: &mut Session, pointer: &Pointer) {
        let other = |at| {
            let (path, at) = nearest(session, pointer, at)?;
            let (document, place) = (session.document(), Place { path, segment: at.segment });
            let place = match (pointer.extends, pointer.alternate) {
                (true, _) => spans::whole(document, path),
                (_, true) => place.into(),
                _ => spans::run(document, place),
            };
            (Some(place) != session.selected().span).then_some(Aim { place, is_segment: false })
        };
        self.aim = pointer.hover.and_then(other);
        if let Some(Gesture::Click(at)) = pointer.gesture {
            match other(at).map(|aim| length(session, aim.place)) {
                Some(length) => shaping::span::match_length(session, length),
                None => session.inform("Click another curve, or press Esc"),
            }
        }
    }
}

fn length(session: &Session, place: SpanPlace) -> f64 {
    let path = &session.document().paths[place.path].path;
    place.segments(path).map(|i| path.segments()[i].arc_length()).sum()
}

fn nearest(session: &Session, pointer: &Pointer, at: Complex) -> Option<(usize, PathPoint)> {
    let document = session.document();
    select::nearest(document, select::editable_paths(document), at, pointer.radius)
}

/// What a press at a point selects, unless that is the selection itself.
fn aim(session: &Session, pointer: &Pointer, point: Complex, is_click: bool) -> Option<Aim> {
    let (document, selected) = (session.document(), session.selected());
    let (narrows, extends) = (pointer.alternate, pointer.extends && is_click);
    let on_segment = handle::pick(session, pointer.shows_polygon, point, pointer.radius);
    if matches!(on_segment, Some(handle::Picked::Handle(_))) || on_segment.is_some() && !extends {
        return None;
    }
    let (path, at) = nearest(session, pointer, point)?;
    let (named, place) = (&document.paths[path], Place { path, segment: at.segment });
    let own = selected.span.filter(|span| span.path == path);
    let corner = span::node_near(&named.path.segments()[at.segment], point, pointer.radius)
        .map(|t| if t == 0.0 { at.segment } else { named.path.end_node(at.segment) })
        .filter(|&node| named.join(node) == Some(Join::Corner) && !named.is_pinned(node));
    let holds = |span: SpanPlace, i: usize| span.segments(&named.path).any(|own| own == i);
    let is_held = own.is_some_and(|span| match corner {
        Some(node) => named.path.sides(node).into_iter().flatten().all(|i| holds(span, i)),
        None => holds(span, at.segment),
    });
    let is_live = document.live.as_ref().is_some_and(|live| live.place == place);
    let is_lone = document.paths.len() == 1 && named.path.segments().len() == 1;
    let (place, is_segment) = match own {
        Some(own) if extends => {
            // Part of a run grows by segments, and anything else by runs.
            let run = spans::run(document, place);
            let is_part = selected.is_segment || spans::union(document, own, run) == run;
            let more = if narrows || is_part { place.into() } else { run };
            (spans::union(document, own, more), false)
        }
        _ if narrows => (place.into(), true),
        _ if is_held => return None,
        _ if is_live || is_lone => (place.into(), true),
        _ => {
            let live = document.live_span.as_ref().map(|live| live.place);
            let live = live.filter(|live| live.path == path && holds(*live, at.segment));
            let round_corner = corner.map(|node| spans::round_corner(document, path, node));
            (round_corner.or(live).unwrap_or_else(|| spans::run(document, place)), false)
        }
    };
    (Some(place) != selected.span || is_segment != selected.is_segment)
        .then_some(Aim { place, is_segment })
}

impl Tool for Shape {
    /// Selected nodes give the span between them, and a path the span that is live or its first run.
    fn adopt(&mut self, session: &mut Session) {
        let (document, selected) = (session.document(), session.selected());
        let (&[path], None) = (&selected.paths[..], selected.span) else { return };
        let last = document.paths[path].path.segments().len() - 1;
        let nodes = selected.nodes.first().map_or(&[][..], |(_, nodes)| nodes);
        let live = document.live.as_ref().filter(|live| live.place.path == path);
        let live_span = document.live_span.as_ref().filter(|live| live.place.path == path);
        session.select(match (nodes, live, live_span) {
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
                    Some(gap) if is_closed && gap.count > seam.count => SpanPlace {
                        path,
                        first: gap.first + gap.count,
                        count: last + 1 - gap.count,
                    },
                    _ => SpanPlace { path, first, count: end - first },
                };
                Selection::of_span(document, place)
            }
            (&[node], ..) => Selection::of_span(
                document,
                spans::run(document, Place { path, segment: node.min(last) }),
            ),
            (_, Some(live), _) => Selection::of_segment(document, live.place),
            (_, _, Some(live)) => Selection::of_span(document, live.place),
            _ if last == 0 && document.paths.len() == 1 => {
                Selection::of_segment(document, Place { path, segment: 0 })
            }
            _ => Selection::of_span(document, spans::run(document, Place { path, segment: 0 })),
        });
    }

    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        if session.controls.span.is_matching {
            return self.match_length(session, pointer);
        }
        let pressed = match pointer.gesture {
            Some(Gesture::Drag { began, .. }) => began.map(|at| (at, false)),
            Some(Gesture::Click(at) | Gesture::Menu(at)) => Some((at, true)),
            Some(Gesture::DoubleClick(_)) | None => None,
        };
        if let Some(Aim { place, is_segment }) =
            pressed.and_then(|(at, is_click)| aim(session, pointer, at, is_click))
        {
            session.select(match is_segment {
                true => Selection::of_segment(
                    session.document(),
                    Place { path: place.path, segment: place.first },
                ),
                false => Selection::of_span(session.document(), place),
            });
        }
        self.part_mut(session).input(session, pointer);
        let hover = pointer.hover.filter(|_| pointer.gesture.is_none());
        self.aim = hover.and_then(|at| aim(session, pointer, at, true));
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        let paths = &session.document().paths;
        if let Some(Aim { place, .. }) =
            self.aim.filter(|aim| session.document().span(aim.place).is_some())
        {
            let path = &paths[place.path].path;
            brush.hover(place.segments(path).map(|i| &path.segments()[i]));
            if session.controls.span.is_matching {
                let middle =
                    &path.segments()[(place.first + place.count / 2) % path.segments().len()];
                let (length, t) =
                    (length(session, place), if place.count % 2 == 0 { 0.0 } else { 0.5 });
                let text = session.length(length).text(length);
                brush.label(
                    middle.point(t),
                    middle.tangent(t) * Complex::I,
                    text,
                    brush.palette.accent,
                );
            }
        }
        self.part(session).paint(brush, session);
    }

    fn cursor(&self, session: &Session) -> CursorIcon {
        match self.aim {
            Some(_) => CursorIcon::PointingHand,
            None if session.controls.span.is_matching => CursorIcon::Crosshair,
            None => self.part(session).cursor(session),
        }
    }

    fn hint(&self, session: &Session) -> Option<&'static str> {
        match self.aim {
            _ if session.controls.span.is_matching => Some(
                "Click the curve whose length to match; with Shift, its whole path. Esc cancels.",
            ),
            Some(Aim { is_segment: true, .. }) => Some("Click to select this segment."),
            Some(_) => {
                Some("Drag to reshape this span. Shift-click extends; Alt-click takes one segment.")
            }
            None => self.part(session).hint(session),
        }
    }

    fn options(&mut self, ui: &mut Ui, session: &mut Session, mut coordinate: Quantity) {
        locks(ui, session);
        // The strip has no room for the unit in the smallest window.
        coordinate.hides_unit = true;
        self.part_mut(session).options(ui, session, coordinate);
    }

    fn cancel(&mut self, session: &mut Session) -> bool {
        std::mem::take(&mut session.controls.span.is_matching)
            || self.part_mut(session).cancel(session)
    }

    fn choose_next(&mut self, session: &mut Session, forward: bool) {
        self.part_mut(session).choose_next(session, forward);
    }

    fn insert_node(&mut self, session: &mut Session) {
        self.part_mut(session).insert_node(session);
    }

    fn toggle_pin(&mut self, session: &mut Session) {
        self.part_mut(session).toggle_pin(session);
    }

    fn takes_wheel(&self) -> bool {
        self.span.takes_wheel()
    }

    fn reach(&self, session: &Session) -> Option<Reach> {
        self.segment.reach(session)
    }

    fn span_reach(&self, session: &Session) -> Option<SpanModification> {
        self.span.span_reach(session).filter(|_| self.aim.is_none())
    }
}

fn locks(ui: &mut Ui, session: &mut Session) {
    let held = shaping::span::held(session);
    let is_loop = held.is_some_and(|held| held.base.is_loop());
    let tears = held.is_none() && session.selected_path().is_some_and(|path| path.is_closed());
    let shown = held.map_or_else(|| shaping::locks(session), |held| held.locks());
    let why = if is_loop {
        "A closed path has no ends. Pin a node to hold it."
    } else {
        "A moved end would tear the closed path open."
    };
    let locks = &mut session.controls.locks;
    ui.weak("Keep").on_hover_text("The locks: what a change leaves exactly as it is.");
    for (lock, mut on, label, tip, enabled) in [
        (&mut locks.ends, shown.ends, "Ends", "Both end points stay.", !is_loop && !tears),
        (
            &mut locks.tangents,
            shown.tangents,
            "Tangents",
            "Both end tangents keep their direction.",
            !is_loop,
        ),
        (
            &mut locks.length,
            shown.length,
            "Length",
            "The length stays, as in a piece of wire.",
            true,
        ),
    ] {
        let response = ui.add_enabled(enabled, Checkbox::new(&mut on, label));
        if response.on_hover_text(tip).on_disabled_hover_text(why).changed() {
            *lock = on;
        }
        ui.add_space(2.0);
    }
}

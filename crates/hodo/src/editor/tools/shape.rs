//! Reshaping a span as one curve, or one segment by the paper's methods.
//!
//! `aim` chooses which. `span` and `segment` then handle the pointer on what is selected.

mod aim;
mod handle;
mod others;
mod paint;
mod segment;
mod span;

use eframe::egui::{Checkbox, CursorIcon, Ui};
use hodo_core::{Complex, Join, Path, SpanModification};
use hodo_doc::{Span, SpanPlace};

use self::aim::{Aim, aim, length};
use self::segment::OfSegment;
use self::span::OfSpan;
use super::{Pointer, Tool};
use crate::editor::actions::spans;
use crate::editor::canvas::{Brush, Gesture, Reach};
use crate::editor::number::Quantity;
use crate::editor::session::{LONG_SPAN, Selection, Session, Tab};
use crate::editor::shaping;

#[derive(Default)]
pub struct Shape {
    segment: OfSegment,
    span: OfSpan,
    /// What a click would select, or match the length of.
    aim: Option<Aim>,
    /// The same, if that is the curve between two notches.
    stretch: Option<Path>,
    /// The segment of a long one that the pointer is on.
    pointed: usize,
    /// The span that was selected before one of its corners was taken, and is again afterwards.
    resumed: Option<Span>,
}

impl Shape {
    fn part(&self, session: &Session) -> &dyn Tool {
        if session.selected().is_segment { &self.segment } else { &self.span }
    }

    fn part_mut(&mut self, session: &Session) -> &mut dyn Tool {
        if session.selected().is_segment { &mut self.segment } else { &mut self.span }
    }

    fn match_length(&mut self, session: &mut Session, pointer: &Pointer) {
        let other = |point| {
            others::at(session, pointer, point, false).map(|place| Aim { place, is_segment: false })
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

impl Tool for Shape {
    fn adopt(&mut self, session: &mut Session) {
        aim::adopt(session);
    }

    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        if let Some((aim, at)) =
            self.aim.zip(pointer.hover).filter(|(aim, _)| aim.place.count > LONG_SPAN)
            && let Some(named) = session.document().paths.get(aim.place.path)
            && let Some((nearest, _)) = named.path.nearest_within(at, pointer.radius)
        {
            self.pointed = nearest.segment;
        }
        self.stretch = pointer
            .hover
            .and_then(|at| others::stretch(session, pointer, at)?.curve(session.document()));
        if session.controls.span.is_matching {
            return self.match_length(session, pointer);
        }
        if others::is_picking(session) {
            self.aim = others::pick(session, pointer).map(|place| Aim { place, is_segment: false });
            return;
        }
        let is_done = pointer.gesture.is_none() && !session.is_editing() && !session.is_working();
        if let Some(place) =
            self.resumed.take_if(|_| is_done).and_then(|span| session.document().locate(span))
        {
            session.select(Selection::of_span(session.document(), place));
        }
        let pressed = match pointer.gesture {
            Some(Gesture::Drag { began, .. }) => began.map(|at| (at, false)),
            Some(Gesture::Click(at) | Gesture::Menu(at)) => Some((at, true)),
            Some(Gesture::DoubleClick(_)) | None => None,
        };
        if let Some(Aim { place, is_segment }) =
            pressed.and_then(|(at, is_click)| aim(session, pointer, at, is_click))
        {
            let (document, is_drag) =
                (session.document(), matches!(pointer.gesture, Some(Gesture::Drag { .. })));
            let is_inside = |old: &SpanPlace| {
                is_drag && old.path == place.path && spans::union(document, place, *old) == place
            };
            self.resumed = session
                .selected()
                .as_one_curve()
                .filter(is_inside)
                .filter(|_| !is_segment)
                .and_then(|old| document.span(old));
            session.select(match is_segment {
                true => Selection::of_segment(session.document(), place.start()),
                false => Selection::of_span(session.document(), place),
            });
            let is_click = matches!(pointer.gesture, Some(Gesture::Click(_)));
            if is_click
                && session.controls.tab == Tab::Push
                && spans::is_polyline(session.document(), place)
            {
                session.controls.tab = Tab::Fair;
            }
        }
        if matches!(pointer.gesture, Some(Gesture::Click(at)) if aim::is_empty(session, pointer, at))
        {
            session.select(Selection::Nothing);
        }
        self.part_mut(session).input(session, pointer);
        let hover = pointer.hover.filter(|_| pointer.gesture.is_none());
        self.aim = hover.and_then(|at| aim(session, pointer, at, true));
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        let paths = &session.document().paths;
        if let Some(curve) = &self.stretch {
            let length = curve.arc_length();
            brush.hover(curve.segments());
            let middle = curve.point(curve.at_length(length / 2.0));
            brush.label(
                middle,
                Complex::I,
                session.length(length).text(length),
                brush.palette.accent,
            );
        } else if let Some(Aim { place, .. }) =
            self.aim.filter(|aim| session.document().span(aim.place).is_some())
        {
            let path = &paths[place.path].path;
            // Of a very long span, only the part round the pointer.
            let past = (self.pointed + path.segments().len() - place.first) % path.segments().len();
            let skipped =
                past.saturating_sub(LONG_SPAN / 2).min(place.count.saturating_sub(LONG_SPAN));
            brush.hover(place.curves(path).skip(skipped).take(LONG_SPAN));
            let form = session.controls.new_rule.as_ref().filter(|_| others::is_picking(session));
            if session.controls.span.is_matching || form.is_some_and(|form| form.kind.is_length()) {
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
        others::paint(brush, session);
        self.part(session).paint(brush, session);
    }

    fn cursor(&self, session: &Session) -> CursorIcon {
        match self.aim {
            Some(_) => CursorIcon::PointingHand,
            None if session.controls.span.is_matching || others::is_picking(session) => {
                CursorIcon::Crosshair
            }
            None => self.part(session).cursor(session),
        }
    }

    fn hint(&self, session: &Session) -> Option<&'static str> {
        match self.aim {
            _ if session.controls.span.is_matching => Some(
                "Click the curve whose length to match; with Shift, its whole path. Esc cancels.",
            ),
            _ if others::is_picking(session) => Some(
                "Click a curve to name it in the rule, or again to leave it out. Enter adds the rule.",
            ),
            Some(Aim { is_segment: true, .. }) => Some("Click to select this segment."),
            Some(Aim { place, .. })
                if session.document().span(place).is_some()
                    && spans::is_polyline(session.document(), place) =>
            {
                Some("Click to select this edge of short lines, which Fair turns into a curve.")
            }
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
            || session.controls.new_rule.take().is_some()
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
        self.span.span_reach(session).filter(|_| self.aim.is_none() && !others::is_picking(session))
    }
}

/// The boxes of what is kept. One that the designer cannot change shows how it is, and says why.
fn locks(ui: &mut Ui, session: &mut Session) {
    let ruled = "A rule fixes this length.";
    let (held, subject) = (shaping::span::held(session), shaping::subject(session));
    let (shown, fixed) = match (held, &subject) {
        (Some(held), _) if held.base.is_loop() => {
            let none = Some((false, "A closed path has no ends. Pin a node to hold it."));
            (held.locks(), [none, none, held.has_ruled_length().then_some((true, ruled))])
        }
        (Some(held), _) => {
            let joins = held.place.ends(&held.named().path).map(|node| held.named().join(node));
            let rest = (true, "The rest of the path holds both ends. Shift-click to take more.");
            let are_smooth = joins.iter().all(|join| join.is_some_and(|join| join != Join::Corner));
            let turns =
                held.turns_a_line().then_some((false, "A line has to turn to follow this corner."));
            let ends = joins.iter().all(Option::is_some).then_some(rest);
            (
                held.locks(),
                [
                    ends,
                    are_smooth.then_some(rest).or(turns),
                    held.has_ruled_length().then_some((true, ruled)),
                ],
            )
        }
        (_, Some(subject)) => {
            let tears = subject
                .is_in_closed_path
                .then_some((true, "A moved end would tear the closed path open."));
            let changes =
                subject.changes_length().then_some((false, "This method sets the length."));
            (
                subject.locks,
                [tears, None, changes.or(subject.has_ruled_length.then_some((true, ruled)))],
            )
        }
        _ => (session.controls.locks, [None; 3]),
    };
    let before = subject.as_ref().map_or(session.controls.locks, |subject| subject.locks);
    let mut locks = before;
    ui.weak("Keep").on_hover_text("The locks: what the sliders and a drag leave exactly as it is.");
    let boxes = [
        (&mut locks.ends, shown.ends, "Ends", "Both end points stay."),
        (
            &mut locks.tangents,
            shown.tangents,
            "Tangents",
            "Both end tangents keep their direction.",
        ),
        (&mut locks.length, shown.length, "Length", "The length stays, as in a piece of wire."),
    ];
    for ((lock, on, label, tip), fixed) in boxes.into_iter().zip(fixed) {
        let (mut on, why) = fixed.unwrap_or((on, ""));
        let response = ui.add_enabled(fixed.is_none(), Checkbox::new(&mut on, label));
        if response.on_hover_text(tip).on_disabled_hover_text(why).changed() {
            *lock = on;
        }
        ui.add_space(2.0);
    }
    match subject {
        Some(_) if locks != before => shaping::keep(session, locks),
        Some(_) => {}
        None => session.controls.locks = locks,
    }
}

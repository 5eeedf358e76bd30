//! The panel for a span: its length, its push, its limits and its measures.

use eframe::egui::{Label, Ui};
use hodo_core::{Bound, BoundRule, Parameter, PathPoint, Segment, SpanModification};
use hodo_doc::Place;

use super::{bound, fair, length, offset, readouts, rules};
use crate::editor::actions::marks::{self, Stretch};
use crate::editor::actions::spans;
use crate::editor::canvas::MOST_SWEPT;
use crate::editor::number::{Quantity, counted, round_up};
use crate::editor::session::path_name;
use crate::editor::session::{Selection, Session, Tab};
use crate::editor::shaping::span::{self as shaping, held};
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::{
    Moved, Slider, choice, optional, plain, positive_field, reading, typed_as,
};

/// The sliders of r and Δ end at this share of ‖w‖.
const FAR: f64 = 0.25;

const TABS: [(Tab, &str, &str); 4] = [
    (Tab::Push, "Push", "Move a point with r and φ, and set limits on every change."),
    (Tab::Fair, "Fair", "Smooth the span, or refit it with fewer segments."),
    (Tab::Rules, "Rules", "Lengths, radii, clearances and a fold, which every change keeps."),
    (Tab::Offset, "Offset", "A seam allowance or a cutter's path, and this span's own distance."),
];

#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Segment,
    Notches,
    Run,
    Path,
}

fn value(moved: Moved) -> f64 {
    let (Moved::Dragged(value) | Moved::Typed(value)) = moved;
    value
}

/// How much of the path is held, and buttons that take more or less round the chosen point.
pub fn scope(ui: &mut Ui, session: &mut Session) -> Option<()> {
    let (document, place) = (session.document(), session.selected().span?);
    let all = document.paths[place.path].path.segments().len();
    let grip = held(session).map_or(PathPoint { segment: 0, t: 0.5 }, |held| held.grip());
    let segment = Place { path: place.path, segment: (place.first + grip.segment) % all };
    let at = PathPoint { segment: segment.segment, ..grip };
    let notches = || {
        (Stretch::round(document, place.path, at).is_some(), marks::ends_at_notch(document, place))
    };
    // A drag changes neither answer, so its frames are spared the placing of every mark.
    let (has_notches, ends_at_notch) = ui.data_mut(|data| {
        let id = eframe::egui::Id::unique("notches of the span");
        let answers = data.get_temp(id).filter(|_| session.is_editing()).unwrap_or_else(notches);
        data.insert_temp(id, answers);
        answers
    });
    let (run, whole) = (spans::edge(document, segment), document.whole(place.path));
    let now = match session.selected().is_segment {
        true => Some(Scope::Segment),
        false if place == run => Some(Scope::Run),
        false if has_notches && ends_at_notch => Some(Scope::Notches),
        false => (place.count == all).then_some(Scope::Path),
    };
    let mut scopes = vec![
        (Some(Scope::Segment), "Segment", "One segment, with the paper's methods. (Alt-click)"),
        (Some(Scope::Run), "Smooth run", "From one corner or pin to the next, as one curve."),
        (Some(Scope::Path), "Whole path", "All of the path. Its corners keep their angles."),
    ];
    if spans::is_polyline(document, run) {
        scopes[1] = (Some(Scope::Run), "Edge", "All the short lines that stand for one curve.");
    }
    scopes.retain(|(scope, ..)| *scope != Some(Scope::Path) || run.count < all);
    if has_notches {
        scopes.insert(
            1,
            (
                Some(Scope::Notches),
                "Notches",
                "From one notch to the next, round the marked point.",
            ),
        );
        // Four buttons have room only for short names.
        let short = |label| match label {
            "Smooth run" => "Run",
            "Whole path" => "Path",
            other => other,
        };
        scopes.iter_mut().for_each(|(_, label, _)| *label = short(label));
    }
    let place = match choice(ui, now, &scopes).flatten()? {
        Scope::Segment => {
            session.select(Selection::of_segment(document, segment));
            return Some(());
        }
        Scope::Notches => Stretch::round(document, place.path, at)?.make_span(session)?,
        Scope::Run => run,
        Scope::Path => whole,
    };
    session.select(Selection::of_span(session.document(), place));
    Some(())
}

/// Each section reads the session anew, to show what the one before it changed.
pub fn show(ui: &mut Ui, session: &mut Session, types_offset: bool) -> Option<()> {
    let place = held(session)?.place;
    let name = plain(&path_name(session.document(), place.path));
    ui.add(Label::new(heading(format!("{name}, {}", counted(place.count, "segment")))).truncate())
        .on_hover_ui(|ui| typed_as(ui, session.document(), place));
    scope(ui, session);
    ui.add_space(2.0);
    length::show(ui, session)?;
    ui.separator();
    if let Some(tab) = choice(ui, session.controls.tab, &TABS) {
        (session.controls.tab, session.controls.new_rule) = (tab, None);
    }
    match session.controls.tab {
        Tab::Push => push(ui, session).and_then(|()| limits(ui, session))?,
        Tab::Fair => fair::show(ui, session)?,
        Tab::Rules => rules::of_span(ui, session),
        Tab::Offset => offset::show(ui, session, types_offset),
    }
    ui.separator();
    measures(ui, session)
}

fn root_length(session: &Session) -> Option<(f64, Quantity)> {
    let norm = held(session)?.size().sqrt();
    Some((norm, Quantity::root_length(norm, session.document().units)))
}

fn push(ui: &mut Ui, session: &mut Session) -> Option<()> {
    let (held, (norm, quantity)) = (held(session)?, root_length(session)?);
    let (bound, [r, phi]) = (held.bound(), held.sliders());
    let (swept, is_long) = (
        session.controls.pointed.or(held.live.and_then(|live| live.swept)),
        held.base.segments().len() > MOST_SWEPT,
    );
    let (extent, largest) = (held.extent(), held.largest_extent());
    let is_polyline = spans::is_polyline(session.document(), held.place);
    // A point that moves by m, with a length a on each side, makes ‖δw‖ about 0.8·m/√a. So a limit
    // on the move is reached near the middle of the slider.
    let controls = &session.controls.span;
    let useful =
        controls.max_move.map(|most| 1.5 * most / (norm * held.wanted_extent().min(0.5).sqrt()));
    let far = useful.unwrap_or(f64::INFINITY).min(FAR * norm);
    let mut amount = Slider::new("Push by r", r, 0.0..=far, quantity.sized(far / FAR))
        .tip("Moves the marked point until the change is r. Click the curve to mark another.");
    amount.admissible = (bound.rule == BoundRule::Within).then_some(0.0..=bound.delta);
    let mut direction =
        Slider::angle("Direction φ", phi).tip("The direction in which the marked point goes.");
    (amount.is_swept, direction.is_swept) =
        (swept == Some(Parameter::Amount), swept == Some(Parameter::Phase(0)));
    let (moved, track) = ui.add_enabled_ui(bound.rule != BoundRule::On, |ui| amount.show(ui)).inner;
    let track = track.on_disabled_hover_text("This follows from Δ while the bound is “On Δ”.");
    for (parameter, (moved, track)) in
        [(Parameter::Amount, (moved, track)), (Parameter::Phase(0), direction.show(ui))]
    {
        session.controls.point_at(parameter, track.hovered());
        moved.inspect(|&moved| shaping::push(session, parameter, value(moved)));
    }

    let tip =
        "How much of the span moves with a point, on each side. The wheel sets it during a drag.";
    let percent = Quantity::new(100.0, "%").with_digits(3);
    let extent = Slider::new("Extent", 100.0 * extent, 1.0..=100.0 * largest, percent);
    if let Some(moved) = extent.tip(tip).show(ui).0 {
        session.controls.span.extent =
            Some((value(moved) / 100.0).clamp(SpanModification::LEAST_EXTENT, 1.0));
        shaping::renew(session);
    }
    if is_polyline {
        ui.label(remark("These lines keep their angles. Fair turns them into a curve that bends."));
    }
    if is_long {
        ui.label(remark(format!("No envelope is drawn for over {MOST_SWEPT} segments.")));
    }
    Some(())
}

fn limits(ui: &mut Ui, session: &mut Session) -> Option<()> {
    let (span, (norm, quantity)) = (held(session)?, root_length(session)?);
    let (bound, mut most, moved) =
        (span.bound(), session.controls.span.max_move, span.change().largest_move);
    let length = session.length(norm * norm).with_digits(4);
    let label = "The curve moves at most";
    let first = round_up(moved.max(norm * norm / 50.0));
    optional(ui, label, &mut most, first, |ui, most| positive_field(ui, label, most, length))
        .on_hover_text(
            "A tolerance on the drawing. The curve can go right up to it, and slide along it.",
        );
    if std::mem::replace(&mut session.controls.span.max_move, most) != most {
        shaping::renew(session);
    }

    let tip =
        "The most that the shape may change. Point at the curve to see how far that lets it go.";
    if let Some(moved) =
        Slider::new("Bound Δ", bound.delta, 0.0..=FAR * norm, quantity).tip(tip).show(ui).0
    {
        let rule = if bound.rule == BoundRule::Off { BoundRule::Within } else { bound.rule };
        shaping::set_bound(session, Bound { delta: value(moved), rule });
    }
    if let Some(rule) = choice(ui, bound.rule, &bound::RULES) {
        shaping::set_bound(session, Bound { rule, ..bound });
    }
    Some(())
}

fn measures(ui: &mut Ui, session: &Session) -> Option<()> {
    let (held, (norm, quantity)) = (held(session)?, root_length(session)?);
    let (change, length) = (held.change(), session.length(norm * norm));
    let radius = match change.tightest_bend {
        Some((radius, _)) => length.text(radius),
        None if spans::is_polyline(session.document(), held.place) => {
            let radius = polygon_radius(held.shown.segments());
            format!("about {}", length.sized(radius).with_digits(2).text(radius))
        }
        None if held.base.has_corners() => "only corners".to_owned(),
        None => "straight".to_owned(),
    };
    let tip = "That of the tightest bend. Corners do not count, except among short lines that stand for a curve.";
    reading(ui, "Smallest radius", tip, radius);
    // Lines have no energy, however jagged they are, so fairing them would seem to add some.
    if change.tightest_bend.is_some() {
        readouts::energy(ui, length, norm * norm, change.bending_energy);
    }
    // Until something changes, the rest would be a column of zeros.
    held.live?;
    readouts::shared(ui, length, change.added_length, change.largest_move, change.distance);
    match held.bound() {
        Bound { rule: BoundRule::Off, .. } => {
            reading(ui, bound::NORM, bound::NORM_TIP, quantity.text(change.norm))
        }
        Bound { delta, .. } => bound::gauge(ui, change.norm, delta, (norm, quantity)),
    }
    Some(())
}

/// The radius of the smallest circle through three nodes in a row.
fn polygon_radius(lines: &[Segment]) -> f64 {
    let radius = |pair: &[Segment]| {
        let turn = (pair[1].tangent(0.0) * pair[0].tangent(1.0).conj()).im.abs();
        (pair[1].end() - pair[0].start).norm() / (2.0 * turn)
    };
    lines.windows(2).map(radius).fold(f64::INFINITY, f64::min)
}

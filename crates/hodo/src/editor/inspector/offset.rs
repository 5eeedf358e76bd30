//! The controls of the offset that is stored with the selected paths.

use eframe::egui::Ui;
use hodo_core::Corners;
use hodo_doc::Span;

use crate::editor::actions::{offsets, paths};
use crate::editor::number::{Quantity, counted};
use crate::editor::session::{Session, protected};
use crate::editor::theme::remark;
use crate::editor::widgets::{
    action_field, choice, focus_field, number_field, positive_field, row, warning,
};

const DISTANCE: &str = "Distance of the offset";
const KINDS: [(bool, &str, &str); 2] = [
    (true, "Outset", "Closed paths grow as material: outlines out, holes in. Negative shrinks it."),
    (false, "To one side", "To the right of each path's arrow. Negative is to its left."),
];

/// `takes_keys` puts the cursor in the field of the distance.
pub fn show(ui: &mut Ui, session: &mut Session, takes_keys: bool) {
    let Some(index) = offsets::of_selection(session) else { return invitation(ui, session) };
    let offset = session.document().offsets[index].clone();
    if protected(session.document()).contains(&offset.layer) {
        ui.label(remark("The layer of this offset is hidden or locked."));
        return;
    }
    let length = session.length(offset.distance.abs().max(1e-9)).with_digits(4);
    let tip = "The offset follows every change of its paths, on the layer “Offsets”.";
    if takes_keys {
        focus_field(ui, DISTANCE);
    }
    if let Some(distance) =
        row(ui, "Offset", tip, |ui| number_field(ui, DISTANCE, offset.distance, length))
    {
        offsets::change(session, index, |offset| offset.distance = distance);
    }
    if let Some(place) = session.selected().span {
        let present = offset.distance_at(session.document(), place);
        let tip = "A distance for the selected span alone, such as a wider hem.";
        let (named, span) =
            (&session.document().paths[place.path], session.document().lasting_span(place));
        let is_edge = named.path.is_closed() && place.count < named.path.segments().len();
        if is_edge && session.document().fold_of(place.path).map(|fold| fold.span) == span {
            ui.label(remark("A fold has no allowance."));
        } else {
            let typed = row(ui, "Along this span", tip, |ui| {
                number_field(ui, "Distance along this span", present, length)
            });
            typed.and_then(|distance| offsets::set_span_distance(session, index, distance.abs()));
            span.filter(|_| is_edge && offset.is_outset && offset.distance > 0.0)
                .inspect(|&span| hem(ui, session, index, span));
        }
    }
    let (all, selected) = (&session.document().paths, &session.selected().paths);
    let followed: std::collections::HashSet<_> = offset.paths.iter().collect();
    let is_open = |&&i: &&usize| {
        !offsets::has_inside(session.document(), &all[i]) && followed.contains(&all[i].id())
    };
    let open = selected.iter().filter(is_open).count();
    let has_choice = offset.is_outset || open < selected.len();
    if let Some(is_outset) = has_choice.then(|| choice(ui, offset.is_outset, &KINDS)).flatten() {
        offsets::change(session, index, |offset| offset.is_outset = is_outset);
    }
    if let Some(corners) = corner_controls(ui, offset.corners) {
        offsets::change(session, index, |offset| offset.corners = corners);
    }
    if offsets::lacks_selected(session, index)
        && ui.button("Take in all the selected paths").clicked()
    {
        offsets::take_selected(session, index);
        return;
    }
    let actions = [
        (Some(true), "Convert to paths", "Ordinary paths take its place, and follow no longer."),
        (Some(false), "Remove offset", "The paths stay as they are."),
    ];
    match choice(ui, None, &actions).flatten() {
        Some(true) => offsets::convert(session, index),
        Some(false) => offsets::remove(session, "Remove offset", index),
        None if open > usize::from(!offset.is_outset) => {
            offer_to_join(ui, session, open, offset.is_outset)
        }
        None => {}
    }
}

fn hem(ui: &mut Ui, session: &mut Session, index: usize, span: Span) {
    let mut is_hem = session.document().offsets[index].hems.contains(&span);
    let tip = "The allowance of the two sides is mirrored beside it, so that it lies flat when it is folded up.";
    if ui.checkbox(&mut is_hem, "Turn it back as a hem").on_hover_text(tip).changed() {
        offsets::change(session, index, |offset| {
            offset.hems.retain(|hem| *hem != span);
            offset.hems.extend(is_hem.then_some(span));
        });
    }
}

fn invitation(ui: &mut Ui, session: &mut Session) {
    let tip = "Type a distance for a seam allowance, a kerf or a cutter's path that follows every change.";
    let length = session.length(1.0).with_digits(4);
    if let Some(distance) =
        row(ui, "Add an offset", tip, |ui| action_field(ui, "New offset", "distance", length))
    {
        offsets::add(session, distance);
    }
}

fn offer_to_join(ui: &mut Ui, session: &mut Session, open: usize, is_outset: bool) {
    match is_outset {
        true => warning(ui, &format!("An outset passes over {}.", counted(open, "open path"))),
        false => ui.label(remark("Each open path has an offset of its own.")),
    };
    if ui.button("Join those whose ends meet").clicked() {
        paths::join_meeting(session);
        let is_closed = |&i: &usize| session.document().paths[i].path.is_closed();
        let index = offsets::of_selection(session)
            .filter(|_| session.selected().paths.iter().all(is_closed));
        index.inspect(|&index| offsets::change(session, index, |offset| offset.is_outset = true));
    }
}

/// Returns the corners if they were changed.
pub fn corner_controls(ui: &mut Ui, corners: Corners) -> Option<Corners> {
    let mitre = if matches!(corners, Corners::Mitre { .. }) { corners } else { Corners::MITRE };
    let kinds = [
        (Corners::Round, "Round", "An arc round each outer corner, as a cutter goes."),
        (mitre, "Mitre", "The two sides go straight on until they meet."),
        (
            Corners::Bevel,
            "Bevel",
            "A line across each outer corner, nearer to it than the distance.",
        ),
    ];
    let chosen = choice(ui, corners, &kinds);
    let Corners::Mitre { limit } = corners else { return chosen };
    let (times, tip) = (
        Quantity::new(1.0, "×").with_digits(3),
        "A tip is cut off at this many times the distance.",
    );
    let typed = row(ui, "Mitre limit", tip, |ui| positive_field(ui, "Mitre limit", limit, times));
    chosen.or(typed.map(|limit| Corners::Mitre { limit: limit.clamp(1.0, 100.0) }))
}

//! The choice of method, its controls and its solutions.

use eframe::egui::{Button, ComboBox, Ui, vec2};
use hodo_core::{
    Bound, BoundRule, Control, Locks, Method, MethodKind, Modification, NoSolution, Parameter, Role,
};

use super::{degree_name, value_and_branch};
use crate::editor::number::indexed;
use crate::editor::session::Session;
use crate::editor::shaping::{self, Branch, Subject};
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::{Slider, row, warning};

pub fn show(ui: &mut Ui, session: &mut Session, subject: &Subject) {
    menu(ui, session, subject);
    let is_mixed =
        subject.is_dragged && subject.kind() != MethodKind::Drag && !subject.locks.length;
    ui.label(remark(if is_mixed {
        "The sliders go on from the dragged curve."
    } else {
        subject.kind().summary()
    }));
    let method = shaping::acting_method(session, subject);
    let controls = method.controls(&subject.base);
    for control in &controls {
        slider(ui, session, subject, &method, control);
        if session
            .controls
            .trouble
            .as_ref()
            .is_some_and(|trouble| trouble.parameter == Some(control.parameter))
        {
            trouble(ui, session);
        }
    }
    if let Some((method, branch)) = switches(ui, session, subject, method) {
        shaping::reshape(
            session,
            Modification::new(method, subject.modification.bound),
            branch,
            None,
        );
    }
    let is_beside_a_slider = |by| controls.iter().any(|control| Some(control.parameter) == by);
    if session
        .controls
        .trouble
        .as_ref()
        .is_some_and(|trouble| !is_beside_a_slider(trouble.parameter))
    {
        trouble(ui, session);
    }
}

fn menu(ui: &mut Ui, session: &mut Session, subject: &Subject) {
    let line = |ui: &mut Ui| {
        ui.label(heading("Method"));
        let menu = ComboBox::from_id_salt("method").width(ui.available_width()).height(400.0);
        let items = menu.selected_text(subject.kind().title()).show_ui(ui, |ui| {
            for &kind in MethodKind::ALL {
                let enabled =
                    kind.at_rest(&subject.base, Locks::new(true, true, false)).keeps().ends
                        || !subject.is_in_closed_path;
                let item = ui
                    .add_enabled(enabled, Button::selectable(kind == subject.kind(), kind.title()))
                    .on_hover_text(kind.summary())
                    .on_disabled_hover_text("It moves the end, which would tear the closed path.");
                if item.clicked() && kind != subject.kind() {
                    shaping::choose(session, kind);
                }
            }
        });
        items.response.accessible_name("Method");
    };
    ui.horizontal(line);
}

fn slider(
    ui: &mut Ui,
    session: &mut Session,
    subject: &Subject,
    method: &Method,
    control: &Control,
) {
    let Control { parameter, symbol, title, summary: tip, role, range, .. } = control;
    let label = &format!("{title} {symbol}");
    let (value, bound) = (method.get(*parameter).unwrap_or(0.0), subject.modification.bound);
    let mut slider = match role {
        Role::Magnitude => Slider::new(label, value, range.clone(), subject.root_length(session)),
        Role::Length => Slider::new(label, value, range.clone(), subject.length(session)),
        Role::Angle => Slider::angle(label, value),
    };
    slider.admissible =
        Modification::new(method.clone(), bound).admissible(&subject.base, *parameter);
    slider.is_swept = subject.has_envelope() && subject.swept == *parameter;
    let is_solved = bound.rule == BoundRule::On && *parameter == Parameter::Amount;
    let shown = ui.add_enabled_ui(!is_solved, |ui| slider.tip(tip).show(ui)).inner;
    session.controls.point_at(*parameter, shown.1.hovered());
    shown.1.on_disabled_hover_text("This follows from Δ while the bound is “On Δ”.");
    if let Some((value, branch)) = shown.0.map(value_and_branch) {
        shaping::set_parameter(session, *parameter, value, branch);
    }
}

/// The controls that change the form of a method. Returns it if they did.
fn switches(
    ui: &mut Ui,
    session: &Session,
    subject: &Subject,
    mut method: Method,
) -> Option<(Method, Branch)> {
    let (before, m) = (method.clone(), subject.base.preimage.degree());
    let mut branch = Branch::Nearest;
    match &mut method {
        Method::Bernstein { r, .. } | Method::Legendre { r, .. } => separate(ui, r, m + 1),
        Method::EndsTangents { r } => separate(ui, r, 2),
        Method::Length { fixed, .. } => choose_fixed(ui, fixed, 2 * m + 1),
        Method::SetLength { to, locks } => {
            let (length, chord) =
                (subject.base.arc_length(), subject.base.end() - subject.base.start);
            // The chord itself is the limit, which only a straight line reaches.
            let least = if locks.ends { chord.norm().max(0.5 * length) } else { 0.5 * length };
            let slider =
                Slider::new("Length S", *to, least..=2.0 * length, subject.length(session));
            if let (Some(moved), _) = slider.tip("The exact length of this segment.").show(ui) {
                (*to, branch) = value_and_branch(moved);
            }
        }
        _ => {}
    }
    (method != before).then_some((method, branch))
}

fn separate(ui: &mut Ui, r: &mut Vec<f64>, count: usize) {
    let mut on = r.len() > 1;
    if ui.checkbox(&mut on, "Separate amounts").changed() {
        *r = vec![r.iter().sum::<f64>() / r.len() as f64; if on { count } else { 1 }];
    }
}

/// Three γ are always solved for, so a newly fixed one frees the oldest.
fn choose_fixed(ui: &mut Ui, fixed: &mut Vec<(usize, f64)>, count: usize) {
    if fixed.is_empty() {
        return;
    }
    let tip = "The weights that get sliders. The other three are solved for, to keep the ends.";
    row(ui, "Set by hand", tip, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 5.0;
        for k in (0..count).rev() {
            let is_fixed = fixed.iter().any(|(index, _)| *index == k);
            if ui.add(Button::new(indexed("γ", k + 1)).selected(is_fixed)).clicked() && !is_fixed {
                fixed.remove(0);
                fixed.push((k, 0.0));
            }
        }
    });
}

/// Says why there is no curve, and offers the way out if there is one.
fn trouble(ui: &mut Ui, session: &mut Session) {
    let (Some(trouble), Some(subject)) =
        (session.controls.trouble.clone(), shaping::subject(session))
    else {
        return;
    };
    warning(ui, &trouble.text);
    let Modification { bound, .. } = subject.modification;
    let next_degree = subject.base.preimage.degree() + 1;
    match trouble.cause {
        Some(NoSolution::BranchEnds) if ui.button("Jump to the nearest solution").clicked() => {
            shaping::reshape(session, subject.modification, Branch::Nearest, trouble.parameter);
        }
        Some(NoSolution::OverBound { needed }) if ui.button("Raise Δ to fit").clicked() => {
            shaping::set_bound(session, Bound { delta: needed * 1.001, ..bound }, Branch::Nearest);
        }
        Some(NoSolution::Degree(_))
            if next_degree <= 3
                && ui.button(format!("Make it a {}", degree_name(next_degree))).clicked() =>
        {
            shaping::raise_degree(session);
        }
        _ => {}
    }
}

/// One button for each solution, where there are several.
pub fn solutions(ui: &mut Ui, session: &mut Session, subject: &Subject) {
    let Some(chosen) = shaping::live(session).map(|live| live.solution) else { return };
    let norms: Vec<_> = shaping::solutions(session).iter().map(|solution| solution.norm).collect();
    if norms.len() < 2 || subject.is_dragged && !subject.kind().has_sliders() {
        return;
    }
    let list = |ui: &mut Ui| {
        ui.label("Solution").on_hover_text("Every curve that fits, the smallest change first.");
        ui.spacing_mut().item_spacing.x = 3.0;
        for (i, norm) in norms.iter().enumerate() {
            let button = Button::new((i + 1).to_string()).min_size(vec2(24.0, 22.0));
            let response = ui.add(button.selected(i == chosen));
            let response = response.accessible_name(format!("Solution {}", i + 1));
            let tip = format!("A change of {}", subject.root_length(session).text(*norm));
            if response.on_hover_text(tip).clicked() {
                shaping::reshape(session, subject.modification.clone(), Branch::Numbered(i), None);
            }
        }
    };
    ui.horizontal_wrapped(list);
    ui.separator();
}

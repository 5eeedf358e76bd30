//! The list of rules, and the form for a new one.

use eframe::egui::{Align, Button, Label, Layout, RichText, ScrollArea, Sense, Ui};
use hodo_doc::RuleKind;
use hodo_doc::change::Change;

use crate::editor::actions::rules;
use crate::editor::canvas::rule_quantity;
use crate::editor::session::{Selection, Session, sentence};
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::{
    choice, confirmable, number_field, positive_field, reading, row, warning,
};
use crate::wording::{Wording, listed};

/// A longer list scrolls by itself, and has one line for each rule.
const FEW: usize = 12;

/// The buttons that add a rule to the selected span, the form, and the list.
pub fn of_span(ui: &mut Ui, session: &mut Session) {
    let kinds =
        RuleKind::ALL.iter().filter(|kind| !kind.description().is_percent && !kind.is_angle());
    let button =
        |&kind: &RuleKind| (Some(kind), kind.description().title[0], kind.description().title[1]);
    let is_open = |kind: &&RuleKind| {
        session
            .controls
            .new_rule
            .as_ref()
            .is_some_and(|form| form.kind.description().flag == kind.description().flag)
    };
    let (open, kinds) = (kinds.clone().find(is_open).copied(), Vec::from_iter(kinds.map(button)));
    ui.label(remark(match session.controls.also_ruled.len() {
        0 => "Add a rule that every later change keeps:".to_owned(),
        more => format!("A radius or a clearance covers all {} paths:", more + 1),
    }));
    if let Some(kind) = choice(ui, open, &kinds).flatten() {
        rules::begin(session, kind);
    }
    form(ui, session);
    if session.controls.new_rule.is_none() {
        super::fold::show(ui, session);
    }
    list(ui, session);
}

fn form(ui: &mut Ui, session: &mut Session) -> Option<()> {
    let (rule, mut form) = (rules::drafted(session)?, session.controls.new_rule.clone()?);
    let (document, words) = (session.document(), session.words());
    let size = document.length_of(&rule.spans)?;
    let (quantity, length) = (rule_quantity(session, rule.kind, size), session.length(size));
    let is_equal = rule.kind.is_link();
    let is_complete = !rule.kind.has_others() || !rule.others.is_empty();
    let label = rule.kind.description().value_name;
    if let Some([start, ask]) = rule.kind.description().others {
        let others = words.others(&rule);
        let others = if is_equal { others.join(" + ") } else { listed(&others) };
        let is_named = rule.others.iter().any(|other| !rule.spans.contains(other));
        ui.add(
            Label::new(if is_named { format!("{start} {others}") } else { ask.to_owned() }).wrap(),
        );
    }
    if rule.spans.len() > 1 && rule.kind.has_obstacles() {
        ui.checkbox(&mut form.is_mutual, "Clear of each other");
    }
    let name = format!("{label} of the new rule");
    let takes_keys = std::mem::take(&mut form.wants_keys);
    let field = |ui: &mut Ui| {
        if !is_equal {
            return positive_field(ui, &name, form.value, quantity);
        }
        let typed = number_field(ui, &name, form.value, quantity);
        let mut in_percent = form.kind == RuleKind::EqualPercent;
        ui.checkbox(&mut in_percent, "in per cent");
        form.kind = if in_percent { RuleKind::EqualPercent } else { RuleKind::Equal };
        typed
    };
    let (typed, is_entered) = row(ui, label, "", |ui| confirmable(ui, &name, takes_keys, field));
    if let Some(now) = rule.reading(document).filter(|_| is_equal && is_complete) {
        reading(ui, "The length becomes", "", length.text(now.target));
    }
    (form.value, form.is_typed) = (typed.unwrap_or(form.value), form.is_typed || typed.is_some());
    form.refusal.as_ref().inspect(|cause| drop(warning(ui, cause)));
    let buttons = |ui: &mut Ui| {
        let add = ui.add_enabled(is_complete, Button::new("Add rule").selected(is_complete));
        (add.clicked(), ui.button("Cancel").clicked())
    };
    let (adds, cancels) = row(ui, "", "", buttons);
    session.controls.new_rule = (!cancels).then_some(form);
    session.proposal.take_if(|_| cancels);
    rules::offer_ease(session);
    if adds || is_entered && is_complete {
        rules::add(session);
    }
    Some(())
}

/// All the rules of the drawing, if it has any.
pub fn list(ui: &mut Ui, session: &mut Session) {
    // In a pattern, those of the size on show stand for the others.
    let (document, size) = (session.document(), session.document().shown_size());
    let is_listed = |&k: &usize| {
        size.is_none()
            || document
                .size_index(&document.paths[session.verdict(k).path].layer)
                .is_none_or(|own| Some(own) == size)
            || session.verdict(k).is_broken
    };
    let listed: Vec<_> = (0..document.rules.len()).filter(is_listed).collect();
    let (count, height) = (listed.len(), ui.spacing().interact_size.y);
    if count == 0 {
        return;
    }
    ui.separator();
    ui.label(heading("Rules"));
    if count <= FEW {
        return listed
            .into_iter()
            .for_each(|index| entry(ui, session, index, true).unwrap_or_default());
    }
    let rows = ScrollArea::vertical().id_salt("rules").max_height(8.0 * height);
    rows.min_scrolled_height(8.0 * height).show_rows(ui, height, count, |ui, rows| {
        rows.for_each(|row| entry(ui, session, listed[row], false).unwrap_or_default());
    });
}

fn entry(ui: &mut Ui, session: &mut Session, index: usize, wraps: bool) -> Option<()> {
    let rule = session.document().rules.get(index)?;
    let (mut words, span, mut is_on) = (session.words().rule(rule), rule.spans[0], rule.is_on);
    // A path's own name keeps its case.
    if words.starts_with("each of ") || rule.kind.is_angle() {
        words.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    }
    let id = rule.id();
    let value = session.words().value(rule.kind, rule.value.abs());
    let unbroken = words.replace(&value, &value.replace(' ', "\u{a0}"));
    let text = match (session.verdict(index).is_broken, is_on) {
        (true, _) => RichText::new(format!("⚠ {unbroken}")).color(ui.visuals().warn_fg_color),
        (_, false) => RichText::new(unbroken).weak(),
        _ => RichText::new(unbroken),
    };
    let line = |ui: &mut Ui| {
        let remove = ui.add(Button::new("×").frame_when_inactive(false));
        let remove =
            remove.accessible_name(format!("Remove {words}")).on_hover_text("Remove this rule.");
        let left = |ui: &mut Ui| {
            let switch = ui.checkbox(&mut is_on, "").accessible_name(&words);
            let label = Label::new(text).sense(Sense::click());
            let label = ui.add(if wraps { label.wrap() } else { label.truncate() });
            let label = label.on_hover_ui(|ui| drop(ui.label(measured(session, index))));
            (switch.on_hover_text("A rule that is off asks nothing.").changed(), label.clicked())
        };
        (remove.clicked(), ui.with_layout(Layout::left_to_right(Align::Center), left).inner)
    };
    let shown =
        ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), line).inner);
    session.pointed_rule = session.pointed_rule.or(shown.response.contains_pointer().then_some(id));
    match shown.inner {
        (true, _) => _ = session.change("Remove rule", Change::RemoveRule(id)),
        (_, (true, _)) => {
            let step = if is_on { "Switch rule on" } else { "Switch rule off" };
            rules::change(session, step, index, |rule| rule.is_on = is_on);
        }
        (_, (_, true)) => {
            let place = session.document().locate(span)?;
            session.select(Selection::of_span(session.document(), place));
        }
        _ => {}
    }
    Some(())
}

fn measured(session: &Session, index: usize) -> String {
    let (document, size) = (session.document(), session.verdict(index).size);
    let kind = document.rules[index].kind;
    let length =
        if kind.is_angle() { rule_quantity(session, kind, size) } else { session.length(size) };
    let now = document.rules[index].reading(document).map_or(f64::NAN, |reading| reading.value);
    sentence(format!("It measures {}. Click to select its span", length.text(now)))
}

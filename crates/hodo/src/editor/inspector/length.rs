//! The length of a span, and what gives way for it.

use eframe::egui::{Button, ComboBox, Ui};
use hodo_core::Stop;
use hodo_doc::RuleKind;

use crate::editor::actions;
use crate::editor::session::{Session, Tab, sentence};
use crate::editor::shaping::sliding::{self, Sliding};
use crate::editor::shaping::span::{self as shaping, held};
use crate::editor::widgets::{Moved, Slider, number_field, row, warning};
use crate::wording::Wording;

const GIVES: [(Sliding, &str); 4] = [
    ([false, false], "Curve bends"),
    ([true, false], "Start slides"),
    ([false, true], "End slides"),
    ([true, true], "Both slide"),
];
const GIVES_WIDTH: f32 = 112.0;

pub fn show(ui: &mut Ui, session: &mut Session) -> Option<()> {
    let span = held(session)?;
    let (before, now) = (span.size(), span.change().length);
    let quantity = session.length(before);
    let tip = "The exact length of the span. It changes as little as it can to get another.";
    let slider = Slider::new("Length", now, 0.75 * before..=1.5 * before, quantity).tip(tip);
    let moved = slider.show_with(ui, |ui| _ = what_gives(ui, session)).0;
    if let Some(Moved::Dragged(length) | Moved::Typed(length)) = moved {
        shaping::set_length(session, length);
    }
    ui.horizontal(|ui| {
        let button = ui.add(Button::new("Match…").selected(session.controls.span.is_matching));
        if button.on_hover_text("Then click the curve whose length to take, this once.").clicked() {
            (session.controls.span.is_matching, session.controls.new_rule) =
                (!session.controls.span.is_matching, None);
        }
        let tip = "Then click the curve whose length to follow through every later change.";
        if ui.button("Link…").on_hover_text(tip).clicked() {
            session.controls.tab = Tab::Rules;
            actions::rules::begin(session, RuleKind::Equal);
        }
        let controls = &mut session.controls.span;
        if !controls.is_matching && controls.matched.is_none() {
            return;
        }
        let tip = "What is added to the length of the other curve. It may be negative.";
        if let Some(ease) =
            row(ui, "with ease", tip, |ui| number_field(ui, "Ease", controls.ease, quantity))
        {
            controls.ease = ease;
            if let Some(other) = controls.matched {
                shaping::match_length(session, other);
            }
        }
    });
    let is_length =
        held(session)?.live.is_some_and(|live| live.modification.method.grip().is_none());
    let controls = &session.controls;
    let text = match (&controls.trouble, controls.span.stop, controls.span.detour) {
        (Some(trouble), ..) => trouble.text.clone(),
        (_, Some(Stop::Bound), _) if is_length => "The bound Δ stops the length here.".to_owned(),
        (_, Some(Stop::LargestMove), _) if is_length => {
            "The largest move stops the length here.".to_owned()
        }
        (.., Some(detour)) if is_length => sentence(session.words().detour(&detour)),
        _ => return Some(()),
    };
    warning(ui, &text);
    Some(())
}

/// The choice is left out where no end can slide. Pointing at an option shows its result.
fn what_gives(ui: &mut Ui, session: &mut Session) -> Option<()> {
    let span = held(session)?;
    let may = sliding::directions(span.named(), span.place, [true; 2])
        .map(|direction| direction.is_some());
    let now = shaping::sliding(session, &span);
    let mut options = GIVES.to_vec();
    options.retain(|(ends, ..)| (0..2).all(|side| may[side] || !ends[side]));
    (options.len() > 1).then_some(())?;
    let items = |ui: &mut Ui| {
        for (ends, label) in options {
            let item = ui.add(Button::selectable(ends == now, label));
            if item.clicked() && ends != now {
                shaping::set_sliding(session, ends);
            } else if item.hovered() {
                session.controls.span.pointed = Some(ends);
            }
        }
    };
    let label = GIVES.iter().find(|(ends, _)| *ends == now)?.1;
    let menu = ComboBox::from_id_salt("gives").width(GIVES_WIDTH).selected_text(label);
    let shown = ui.allocate_ui([GIVES_WIDTH, 22.0].into(), |ui| menu.show_ui(ui, items)).inner;
    let tip = "What gives way for a new length. An end that slides takes the edge beyond it along.";
    shown.response.accessible_name("What gives way").on_hover_text(tip);
    Some(())
}

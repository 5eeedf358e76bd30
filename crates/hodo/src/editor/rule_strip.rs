//! The strip above the canvas that says which rules are broken, why one cannot be changed, or what
//! a change would cost.

use eframe::egui::{Align, Button, Frame, Label, Layout, Margin, Panel, Ui};

use super::actions::rules;
use super::session::{Session, sentence};
use super::theme::Palette;
use crate::wording::Wording;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let broken = session.broken_rules();
    let warning = session.proposal.as_ref().map(|proposal| &proposal.warning);
    let text = match (session.conflict.as_ref().or(warning), broken.len()) {
        _ if session.view.orthogonal_to.is_some() => return,
        (Some(conflict), _) => conflict.clone(),
        (None, 0) => return,
        (None, 1) => sentence(format!("{} does not hold", session.words().list(&broken))),
        (None, count) => format!("{count} rules do not hold. They are marked with ⚠."),
    };
    let palette = Palette::of(ui);
    let frame = Frame::NONE.fill(palette.paper.lerp_to_gamma(palette.warning, 0.12));
    let content = |ui: &mut Ui| {
        if session.conflict.is_some() {
            let dismiss = Button::new("×").small().frame_when_inactive(false);
            if ui.add(dismiss).accessible_name("Dismiss").clicked() {
                session.conflict = None;
            }
        } else if session.proposal.is_some() {
            let discards = ui.button("Discard").clicked();
            let applies =
                ui.button("Apply anyway").on_hover_text("Take the dashed curve.").clicked();
            if let Some(proposal) = session.proposal.take_if(|_| applies || discards) {
                applies.then(|| rules::apply(session, proposal));
            }
        } else if ui.button("Restore").on_hover_text("Reshape as little as it takes.").clicked() {
            rules::restore(session);
        }
        ui.vertical(|ui| ui.add(Label::new(text).wrap()));
    };
    let panel = Panel::top("rules").frame(frame.inner_margin(Margin::symmetric(10, 5)));
    panel.show(ui, |ui| ui.with_layout(Layout::right_to_left(Align::Min), content));
}

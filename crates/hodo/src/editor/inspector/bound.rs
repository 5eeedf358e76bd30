//! The bound Δ, and how much of it the modification uses.

use eframe::egui::{Rect, RichText, Sense, Ui, vec2};
use hodo_core::{Bound, BoundRule, Control};

use super::value_and_branch;
use crate::editor::number::Quantity;
use crate::editor::session::Session;
use crate::editor::shaping::{self, Branch, Subject};
use crate::editor::theme::Palette;
use crate::editor::widgets::{Slider, choice, positive_field, reading, row};

/// ‖δw‖ may pass Δ by this share, which is rounding, without being flagged.
const ROUNDING: f64 = 1e-9;

pub const NORM: &str = "Change";
pub const NORM_TIP: &str = "How much the shape has changed in all. A move of m over a length L counts about 2m/√L. \
    It is the norm of δw, where w is the polynomial that generates the curve.";
pub const RULES: [(BoundRule, &str, &str); 3] = [
    (BoundRule::Within, "Within Δ", "The change stops where it reaches Δ."),
    (BoundRule::On, "On Δ", "The amount is solved for, so that the change is exactly Δ."),
    (BoundRule::Off, "Off", "The change may pass Δ."),
];

/// Returns whether the pointer is on Δ.
pub fn show(ui: &mut Ui, session: &mut Session, subject: &Subject) -> bool {
    let bound = subject.modification.bound;
    let far = Control::USUAL_SHARE * subject.base.preimage.norm();
    let tip = "The most that the shape may change. Point at it to see every curve that it allows.";
    let slider = Slider::new("Bound Δ", bound.delta, 0.0..=far, subject.root_length(session));
    let (moved, track) = slider.tip(tip).show(ui);
    if let Some((delta, branch)) = moved.map(value_and_branch) {
        shaping::set_bound(session, Bound { delta, ..bound }, branch);
    }

    let tip = "Δ as a distance on the drawing, with what is kept, for this segment and the neighbours \
        that turn with it. Type a tolerance here and Δ follows.";
    let length = subject.length(session).with_digits(4);
    let most = shaping::limit(session, &subject.base, bound.delta, subject.locks);
    let name = "The curve moves at most";
    let label = if bound.rule == BoundRule::Off { "Within Δ it would move" } else { name };
    if let Some(typed) = row(ui, label, tip, |ui| positive_field(ui, name, most, length)) {
        shaping::set_limit(session, typed);
    }

    let mut rules = RULES.to_vec();
    rules.retain(|(rule, ..)| *rule != BoundRule::On || subject.kind().has_sliders());
    if let Some(rule) = choice(ui, bound.rule, &rules) {
        shaping::set_bound(session, Bound { rule, ..bound }, Branch::Nearest);
    }
    if let Some(subject) = shaping::subject(session) {
        let [base, shown] =
            [subject.base, subject.shown].map(|segment| segment.preimage.polynomial());
        gauge(
            ui,
            base.distance(&shown),
            subject.modification.bound.delta,
            (base.norm(), subject.root_length(session)),
        );
    }
    track.hovered() || track.dragged()
}

/// How much of Δ a change uses, in a curve with this ‖w‖.
pub fn gauge(ui: &mut Ui, norm: f64, delta: f64, (size, quantity): (f64, Quantity)) {
    let (palette, is_over) = (Palette::of(ui), norm > delta + ROUNDING * size);
    let share = if delta > 0.0 { norm / delta } else { f64::from(u8::from(is_over)) };
    let figure = quantity.text(norm);
    let text = match is_over {
        true if delta == 0.0 || share >= 10.0 => format!("⚠ {figure}, far over Δ"),
        true => format!("⚠ {figure}, {:.0} % of Δ", 100.0 * share),
        false => format!("{figure}, {:.0} % of Δ", 100.0 * share.min(1.0)),
    };
    let colour = if is_over { palette.warning } else { palette.ink };
    reading(ui, NORM, NORM_TIP, RichText::new(text).color(colour));

    let (bar, _) = ui.allocate_exact_size(vec2(ui.available_width(), 6.0), Sense::hover());
    ui.painter().rect_filled(bar, 3.0, palette.axis);
    let filled = Rect::from_min_size(bar.min, bar.size() * vec2(share.min(1.0) as f32, 1.0));
    ui.painter().rect_filled(filled, 3.0, if is_over { palette.warning } else { palette.accent });
}

//! The controls of Fair and Simplify.

use eframe::egui::Ui;
use hodo_core::BoundRule;

use crate::editor::number::Quantity;
use crate::editor::number::round_up;
use crate::editor::session::Session;
use crate::editor::shaping::{self, span::held};
use crate::editor::theme::remark;
use crate::editor::widgets::{Moved, Slider, choice, positive_field, row};

/// The slider ends at this share of the length, or of ‖w‖.
const FAR: [f64; 2] = [0.01, 0.1];

pub fn show(ui: &mut Ui, session: &mut Session) -> Option<()> {
    let held = held(session)?;
    let (size, by_delta) = (held.size(), session.controls.span.fairs_by_delta);
    let (change, how) = (held.change(), held.fairing());
    let is_free = how.is_some_and(|how| how.max_move.is_none() && how.bound.rule == BoundRule::Off);
    let used = [change.largest_move, change.norm];
    let is_chord = matches!(held.base.segments(), [only] if only.is_straight());
    let length = session.length(FAR[0] * size).with_digits(4);
    let (limit, far, quantity) = match by_delta {
        true => {
            let delta = |how: &hodo_core::SpanModification| {
                if how.bound.rule == BoundRule::Off { change.norm } else { how.bound.delta }
            };
            (
                how.map(delta),
                FAR[1] * size.sqrt(),
                Quantity::root_length(size.sqrt(), session.document().units),
            )
        }
        false => {
            (how.map(|how| how.max_move.unwrap_or(change.largest_move)), FAR[0] * size, length)
        }
    };
    let tip = "Makes the span as smooth as it can be without going further than this.";
    let slider = Slider::new("Fair within", limit.unwrap_or(0.0), 0.0..=far, quantity).tip(tip);
    if let Some(Moved::Dragged(limit) | Moved::Typed(limit)) = slider.show(ui).0 {
        shaping::fair(session, Some(limit));
    }
    let measures = [
        (Some(false), "A distance", "The curve moves no further than this."),
        (Some(true), "A bound Δ", "The change is at most this."),
        (None, "No limit", "The fairest curve that the locks and the rules allow."),
    ];
    match choice(ui, (!is_free).then_some(by_delta), &measures) {
        Some(None) => shaping::fair(session, None),
        Some(Some(by_delta)) => {
            session.controls.span.fairs_by_delta = by_delta;
            if is_free {
                shaping::fair(session, Some(if by_delta { used[1] } else { used[0] }));
            }
        }
        None => {}
    }
    ui.separator();

    let tolerance = session.controls.span.tolerance.unwrap_or(round_up(size / 2000.0));
    let tip = "Refits the span with fewer segments. Corners, pins and long lines stay.";
    let (clicked, typed) = row(ui, "Refit within", tip, |ui| {
        let clicked = ui.button("Simplify").on_hover_text(tip).clicked();
        (clicked, positive_field(ui, "Tolerance of Simplify", tolerance, length))
    });
    session.controls.span.tolerance = typed.or(session.controls.span.tolerance);
    if clicked {
        shaping::simplify(session, typed.unwrap_or(tolerance));
    }
    if is_chord {
        ui.label(remark("This is one line. Choose Whole path to turn a polyline into a curve."));
    }
    Some(())
}

//! The place and the size of the selection, and turning, scaling and mirroring it by numbers.

use eframe::egui::Ui;
use hodo_core::{Complex, Similarity};
use lucide_icons::Icon;

use crate::editor::actions::transform::{self, Transform};
use crate::editor::command::Command;
use crate::editor::number::Quantity;
use crate::editor::session::Session;
use crate::editor::widgets::{action_field, icon_button, point_row, positive_field, row};

/// A side that is shorter than this share of the other is flat, and cannot be scaled to a size.
const FLAT: f64 = 1e-9;
/// As a share of the view.
const SPECK: f64 = 0.02;

#[derive(Default)]
pub struct Placement {
    /// Whether a typed width leaves the height alone, and the other way round.
    stretches: bool,
}

impl Placement {
    /// Asks to fit the view if a typed number has taken the selection out of sight.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        length: Quantity,
    ) -> Option<Command> {
        let was_seen = is_seen(session);
        let asked = self.controls(ui, session, length);
        asked.or((was_seen && !is_seen(session)).then_some(Command::Fit))
    }

    fn controls(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        length: Quantity,
    ) -> Option<Command> {
        let [low, high] = session.selected().bounds(session.document())?;
        let (size, are_nodes) = (high - low, !session.selected().nodes.is_empty());
        if let Some(to) = point_row(
            ui,
            if size == Complex::ZERO { "Position" } else { "Lower left" },
            low,
            length,
        ) {
            transform::apply(session, "Move", Transform::Exact(Similarity::translation(to - low)));
        }
        if size == Complex::ZERO {
            return None;
        }
        for (axis, name, side) in [(0, "Width", size.re), (1, "Height", size.im)] {
            let field =
                |ui: &mut Ui| row(ui, name, "", |ui| positive_field(ui, name, side, length));
            if let Some(wanted) = ui.add_enabled_ui(side > FLAT * size.norm(), field).inner {
                let mut factors =
                    [if self.stretches && !are_nodes { 1.0 } else { wanted / side }; 2];
                factors[axis] = wanted / side;
                transform::apply(session, "Scale", Transform::scaling(factors, low));
            }
        }
        if !are_nodes {
            let mut keeps = !self.stretches;
            ui.checkbox(&mut keeps, "Keep the proportions").on_hover_text(
                "An even scale is exact. An uneven one fits the curves anew, within the tolerance.",
            );
            self.stretches = !keeps;
        }
        let centre = transform::centre(session);
        if let Some(angle) = row(ui, "Rotate by", "About the middle, to the left.", |ui| {
            action_field(ui, "Rotate by", "degrees", Quantity::ANGLE)
        }) {
            transform::apply(
                session,
                "Rotate",
                Transform::Exact(Similarity::rotation(angle, centre)),
            );
        }
        let share = Quantity::new(100.0, "%");
        if let Some(share) = row(ui, "Scale to", "About the middle.", |ui| {
            action_field(ui, "Scale to", "per cent", share)
        }) {
            transform::apply(session, "Scale", Transform::scaling([share / 100.0; 2], centre));
        }
        row(ui, "Flip and turn", "", buttons)
    }
}

/// Whether all of the selection is in view, and is more than a speck unless it is a point.
fn is_seen(session: &Session) -> bool {
    let boxes = session.view.bounds.zip(session.selected().bounds(session.document()));
    boxes.is_some_and(|([left, right], [low, high])| {
        [low - left, right - high].iter().all(|room| room.re >= 0.0 && room.im >= 0.0)
            && (low == high || (high - low).norm() > SPECK * (right - left).norm())
    })
}

/// From right to left.
fn buttons(ui: &mut Ui) -> Option<Command> {
    let all = [
        (Icon::RotateCwSquare, Command::QuarterTurnRight),
        (Icon::RotateCcwSquare, Command::QuarterTurnLeft),
        (Icon::FlipHorizontal2, Command::FlipVertical),
        (Icon::FlipVertical2, Command::FlipHorizontal),
    ];
    all.into_iter().fold(None, |asked, (icon, command)| {
        let button = icon_button(ui, icon, 26.0, false, command.label());
        button.on_hover_text(command.tip(ui.ctx())).clicked().then_some(command).or(asked)
    })
}

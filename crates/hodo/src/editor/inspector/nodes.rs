//! The panel for nodes.

use eframe::egui::Ui;
use hodo_core::Join;

use super::Inspector;
use crate::editor::actions::nodes;
use crate::editor::command::Command;
use crate::editor::number::{Quantity, counted};
use crate::editor::session::Session;
use crate::editor::theme::heading;
use crate::editor::widgets::{action_field, choice, row};

const KINDS: [(Option<Join>, &str, &str); 3] = [
    (Some(Join::Corner), "Corner", "The two sides turn on their own. (Shift+C)"),
    (Some(Join::Tangent), "Smooth", "The two sides keep one direction. (Shift+S)"),
    (
        Some(Join::Curvature),
        "Curvature",
        "The two sides keep one direction and one curvature. (Shift+Y)",
    ),
];

impl Inspector {
    pub(super) fn nodes(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        coordinate: Quantity,
    ) -> Option<Command> {
        let (paths, selected) = (&session.document().paths, session.selected());
        ui.label(heading(counted(selected.each_node().count(), "node")));
        let joins: Vec<_> =
            selected.each_node().filter_map(|(i, node)| paths[i].join(node)).collect();
        if let Some(&first) = joins.first() {
            let common = joins.iter().all(|join| *join == first).then_some(first);
            if let Some(join) = choice(ui, common, &KINDS).flatten() {
                nodes::set_join(session, join);
            }
        }
        super::angle::show(ui, session);
        rounding(ui, session, coordinate);
        ui.separator();
        self.placement.show(ui, session, coordinate)
    }
}

/// The field that rounds the corners of the selection, if it has any.
pub fn rounding(ui: &mut Ui, session: &mut Session, length: Quantity) {
    if nodes::corners(session).next().is_none() {
        return;
    }
    let tip = "Type a radius. Each corner of the selection becomes an arc.";
    if let Some(radius) =
        row(ui, "Round the corners", tip, |ui| action_field(ui, "Corner radius", "radius", length))
    {
        match radius > 0.0 {
            true => nodes::round(session, radius),
            false => session.warn("A radius must be above 0"),
        }
    }
}

//! The strip above the canvas: the options of the tool in use.

use eframe::egui::{Button, Ui};
use hodo_core::{Join, Node};

use super::{Handle, Tool, Tools};
use crate::editor::canvas::display_shift;
use crate::editor::command::Command;
use crate::editor::number::Quantity;
use crate::editor::session::Session;
use crate::editor::widgets::point_fields;

impl Tools {
    pub fn options(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        mut coordinate: Quantity,
    ) -> Option<Command> {
        // The strip has no room for the unit in the smallest window.
        coordinate.unit = "";
        let has_path = session.selection().is_some();
        let join = self.chosen_node(session).map(|(_, join)| join);
        let is_corner = join.flatten().map(|join| join == Join::Corner);
        let buttons = match self.tool {
            Tool::Shape => {
                locks(ui, session);
                vec![]
            }
            Tool::Nodes => vec![
                ("Smooth", Command::SmoothNode, is_corner == Some(true)),
                ("Corner", Command::CornerNode, is_corner == Some(false)),
                ("Insert", Command::InsertNode, has_path),
                ("Delete", Command::Delete, join.is_some()),
            ],
            Tool::Move => vec![
                ("Duplicate", Command::Duplicate, has_path),
                ("Rename", Command::Rename, has_path),
                ("Delete", Command::Delete, has_path),
            ],
            Tool::Pen => {
                self.pen_options(ui, session, coordinate);
                return None;
            }
        };
        let mut asked = None;
        for (label, command, enabled) in buttons {
            let tip = format!("{} ({})", command.label(), command.shortcut(ui.ctx()));
            if ui.add_enabled(enabled, Button::new(label)).on_hover_text(tip).clicked() {
                asked = Some(command);
            }
        }
        let handle = self.chosen(session).filter(|handle| *handle != Handle::Offset);
        if let Some(at) = handle.and_then(|handle| handle.position(session)) {
            ui.separator();
            ui.label("At").on_hover_text("The x and y of the chosen handle. Type to move it.");
            if let Some(to) = point_fields(ui, "Handle", at - display_shift(session), coordinate) {
                self.move_chosen(session, |_| to);
            }
        }
        asked
    }

    fn pen_options(&mut self, ui: &mut Ui, session: &mut Session, coordinate: Quantity) {
        let pen = &mut self.pen;
        for (label, closed, least) in [("Finish", false, 2), ("Close", true, 3)] {
            if ui.add_enabled(pen.node_count() >= least, Button::new(label)).clicked() {
                pen.finish(session, closed);
            }
        }
        ui.separator();
        pen.typed = point_fields(ui, "Node", pen.typed, coordinate).unwrap_or(pen.typed);
        if ui.button("Add node").clicked() {
            pen.add(Node::Smooth(pen.typed));
        }
        if ui.button("Add corner").clicked() {
            pen.add(Node::Corner(pen.typed));
        }
    }
}

fn locks(ui: &mut Ui, session: &mut Session) {
    let is_closed = session.selected_path().is_some_and(|path| path.is_closed());
    let mut locks = session.locks();
    ui.weak("Drags keep").on_hover_text("The locks: what a drag leaves exactly as it is.");
    for (on, label, tip, enabled) in [
        (&mut locks.ends, "Ends", "Both end points of the segment stay.", !is_closed),
        (&mut locks.tangents, "Tangents", "Both end tangents keep their direction.", true),
        (&mut locks.length, "Length", "The length stays, as in a piece of wire.", true),
    ] {
        ui.add_enabled(enabled, eframe::egui::Checkbox::new(on, label))
            .on_hover_text(tip)
            .on_disabled_hover_text("A moved end would tear the closed path open.");
        ui.add_space(2.0);
    }
    if locks != session.locks() {
        session.set_locks(locks);
    }
}

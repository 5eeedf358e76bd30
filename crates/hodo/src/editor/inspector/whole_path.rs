//! The length of the whole selected path, and the way to its rules and its fairing.

use eframe::egui::{Button, ScrollArea, Ui};

use crate::editor::command::Command;
use crate::editor::session::Session;
use crate::editor::session::path_name;
use crate::editor::shaping;
use crate::editor::widgets::{positive_field, row};

pub fn show(ui: &mut Ui, session: &mut Session) -> Option<Command> {
    let (&index, path) = (session.selected().paths.first()?, session.selected_path()?);
    let (paths, length) = (&session.document().paths, path.arc_length());
    let quantity = session.length(length);
    let tip = "Type a length. The ends and the pins stay, and the path bends as little as it can.";
    let mut wanted =
        row(ui, "Path length", tip, |ui| positive_field(ui, "Path length", length, quantity));
    if paths.len() > 1 {
        ui.menu_button("Match the length of…", |ui| {
            let height = ui.spacing().interact_size.y;
            ScrollArea::vertical().max_height(260.0).show_rows(
                ui,
                height,
                paths.len(),
                |ui, rows| {
                    for i in rows {
                        let length = paths[i].path.arc_length();
                        let item = Button::new(path_name(session.document(), i)).truncate();
                        if ui
                            .add_enabled(i != index, item.right_text(quantity.text(length)))
                            .clicked()
                        {
                            wanted = Some(length);
                        }
                    }
                },
            );
        });
    }
    if let Some(length) = wanted {
        shaping::span::set_path_length(session, index, length);
    }
    let button =
        |ui: &mut Ui, command: Command| ui.button(command.label()).clicked().then_some(command);
    ui.horizontal(|ui| button(ui, Command::AddRule).or(button(ui, Command::Fair))).inner
}

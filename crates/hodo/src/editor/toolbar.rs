//! The column of tools, with the switches for snapping.

use eframe::egui::Ui;
use lucide_icons::Icon;

use super::command::Command;
use super::settings::Settings;
use super::theme::{heading, remark};
use super::tool_kind::ToolKind;
use super::widgets::icon_button;

/// The side of a button, in points.
pub const BUTTON: f32 = 30.0;

pub fn show(ui: &mut Ui, in_use: ToolKind, settings: &mut Settings) -> Option<Command> {
    ui.spacing_mut().item_spacing.y = 3.0;
    let mut asked = None;
    // Only a pattern needs walking, so that is in the Path menu until it is in use.
    for &kind in ToolKind::ALL.iter().filter(|&&kind| kind != ToolKind::Walk || kind == in_use) {
        let button = icon_button(ui, kind.icon(), BUTTON, kind == in_use, kind.name());
        let tip = |ui: &mut Ui| {
            ui.label(heading(Command::Use(kind).tip(ui.ctx())));
            ui.label(remark(kind.summary()));
        };
        asked = button.on_hover_ui(tip).clicked().then_some(Command::Use(kind)).or(asked);
    }
    ui.separator();
    let mut switch =
        |icon, on, name, tip| icon_button(ui, icon, BUTTON, on, name).on_hover_text(tip).clicked();
    let tip = "Snap to nodes, ends, midpoints, crossings and curves";
    settings.ignore_paths ^= switch(Icon::Magnet, !settings.ignore_paths, "Snap to paths", tip);
    settings.snap_to_grid ^=
        switch(Icon::Grid3x3, settings.snap_to_grid, "Snap to grid", "Snap to the grid");
    asked
}

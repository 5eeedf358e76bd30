//! The menu bar and the context menu.

use eframe::egui::{Button, MenuBar, ThemePreference, Ui};
use hodo_core::Align;
use hodo_doc::{Edit, Units};

use super::Editor;
use super::command::Command;
use super::examples::{EXAMPLES, FIRST_OF_PAPER};
use super::files::Intent;
use super::number::SHOWN_UNITS;
use super::theme::remark;

const PATH_MENU: &[&[Command]] = {
    use Command::*;
    &[
        &[Join, Split, OpenPath, ClosePath, Reverse],
        &[FlipHorizontal, FlipVertical, QuarterTurnLeft, QuarterTurnRight],
        &[InsertNode, CornerNode, SmoothNode, CurvatureNode, Pin],
        &[AddRule, Fair, AddOffset, Motion],
    ]
};
const PATTERN_MENU: &[&[Command]] = {
    use Command::*;
    &[&[MakePiece, Fold, AddGrain], &[WalkSeams, SeamTable]]
};

impl Editor {
    pub(super) fn menu_bar(&mut self, ui: &mut Ui) {
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 7.0;
            ui.menu_button("File", |ui| self.file_menu(ui));
            ui.menu_button("Edit", |ui| self.edit_menu(ui));
            ui.menu_button("Path", |ui| self.groups(ui, PATH_MENU));
            ui.menu_button("Pattern", |ui| self.groups(ui, PATTERN_MENU));
            ui.menu_button("View", |ui| self.view_menu(ui));
            ui.menu_button("Examples", |ui| {
                for (index, example) in EXAMPLES.iter().enumerate() {
                    if index == FIRST_OF_PAPER {
                        ui.separator();
                        ui.label(remark("From the paper"));
                    }
                    if ui.button(example.name).clicked() {
                        self.request(ui.ctx(), Intent::Example(index));
                    }
                }
            });
            ui.menu_button("Help", |ui| self.items(ui, &[Command::Shortcuts, Command::About]));
        });
    }

    fn items(&mut self, ui: &mut Ui, commands: &[Command]) {
        ui.set_min_width(200.0);
        for &command in commands {
            let history = self.session.history();
            let step = match command {
                Command::Undo => history.undoable(),
                Command::Redo => history.redoable(),
                _ => None,
            };
            let label = [Some(command.label()), step].into_iter().flatten().collect::<Vec<_>>();
            let item = Button::new(label.join(" ")).shortcut_text(command.shortcut(ui.ctx()));
            if ui.add_enabled(self.can(command), item).clicked() {
                self.perform(ui.ctx(), command);
            }
        }
    }

    fn groups(&mut self, ui: &mut Ui, groups: &[impl AsRef<[Command]>]) {
        for (i, group) in groups.iter().enumerate() {
            if i > 0 {
                ui.separator();
            }
            self.items(ui, group.as_ref());
        }
    }

    /// Offers only what fits the selection.
    pub(super) fn context_menu(&mut self, ui: &mut Ui) {
        use Command::*;
        let groups: &[&[Command]] = match self.session.selected() {
            selected if !selected.nodes.is_empty() => {
                &[&[CornerNode, SmoothNode, CurvatureNode], &[Pin, InsertNode, Split, Join, Delete]]
            }
            selected if selected.paths.is_empty() && selected.labels.is_empty() => {
                &[&[Paste, PasteInPlace], &[SelectAll, Fit]]
            }
            _ => &[
                &[Apply, Reset, InsertNode, Pin],
                &[AddRule, Fair, AddOffset],
                &[Cut, Copy, Paste, Duplicate, Rename, Delete],
                &[Join, OpenPath, ClosePath, Reverse],
                &[FlipHorizontal, FlipVertical],
            ],
        };
        let possible = |group: &&[Command]| {
            group.iter().copied().filter(|command| self.can(*command)).collect()
        };
        let groups: Vec<Vec<_>> =
            groups.iter().map(possible).filter(|group: &Vec<_>| !group.is_empty()).collect();
        self.groups(ui, &groups);
    }

    fn file_menu(&mut self, ui: &mut Ui) {
        self.items(ui, &[Command::New, Command::Open]);
        ui.add_enabled_ui(!self.settings.recent.is_empty(), |ui| {
            ui.menu_button("Open Recent", |ui| {
                for file in self.settings.recent.clone() {
                    let name = file.file_name().unwrap_or_default().to_string_lossy();
                    if ui.button(name).on_hover_text(file.to_string_lossy()).clicked() {
                        self.request(ui.ctx(), Intent::OpenFile(file));
                    }
                }
            })
        });
        ui.separator();
        self.items(ui, &[Command::Save, Command::SaveAs]);
        ui.separator();
        self.items(
            ui,
            &[
                Command::Import,
                Command::AddPicture,
                Command::Export,
                Command::Print,
                Command::Cutting,
            ],
        );
        ui.separator();
        ui.checkbox(&mut self.settings.type_paths, "Type File Paths")
            .on_hover_text("Ask for a typed path in place of the system's file dialog.");
        self.items(ui, &[Command::Quit]);
    }

    fn edit_menu(&mut self, ui: &mut Ui) {
        use Command::*;
        let groups: [&[_]; 5] = [
            &[Undo, Redo],
            &[Apply, Reset],
            &[Cut, Copy, Paste, PasteInPlace],
            &[Duplicate, Rename, Delete, SelectAll],
            &[RealSize],
        ];
        self.groups(ui, &groups);
        ui.menu_button("Unit of the Drawing", |ui| {
            ui.label(remark("The numbers stay as they are."));
            for units in [Units::Millimetres, Units::Inches, Units::Pixels] {
                if ui.radio(self.session.document().units == units, units.symbol()).clicked() {
                    self.session.change("Set unit", Edit::Units(units));
                    self.session.view.unit = None;
                }
            }
        });
    }

    pub(super) fn unit_menu(&mut self, ui: &mut Ui) {
        ui.label(remark("The drawing stays as it is."));
        for unit in SHOWN_UNITS {
            if ui.radio(self.session.length(1.0).unit == unit, unit).clicked() {
                self.session.view.unit = Some(unit.to_owned());
            }
        }
    }

    fn view_menu(&mut self, ui: &mut Ui) {
        self.items(ui, &[Command::Fit, Command::ZoomIn, Command::ZoomOut]);
        ui.add_enabled_ui(self.session.document().units != Units::Pixels, |ui| {
            ui.menu_button("Show Lengths In", |ui| self.unit_menu(ui))
        });
        ui.separator();
        let align = &mut self.session.view.align;
        ui.radio_value(align, Align::Start, "Align Start Points")
            .on_hover_text("Draw the modified curve where it is.");
        ui.radio_value(align, Align::Centroid, "Align Centroids").on_hover_text(
            "Draw a lone modified curve with the centroid of its control points on the original's.",
        );
        ui.separator();
        ui.checkbox(&mut self.settings.show_plots, "Plots");
        let mut orthogonal = self.session.view.orthogonal_to.is_some();
        if ui.checkbox(&mut orthogonal, "Orthogonal Curves").changed() {
            self.show_orthogonal(orthogonal);
        }
        ui.separator();
        let theme = &mut self.settings.theme;
        ui.radio_value(theme, ThemePreference::System, "System Theme");
        ui.radio_value(theme, ThemePreference::Light, "Light Theme");
        ui.radio_value(theme, ThemePreference::Dark, "Dark Theme");
    }
}

//! The panel on the left: tools, layers and paths.

use eframe::egui::{Button, Key, ScrollArea, TextEdit, Ui};
use hodo_doc::Place;

use super::canvas::round_up;
use super::command::Command;
use super::number::{Quantity, counted};
use super::session::{SHORT_PATH, Session};
use super::settings::Settings;
use super::theme::{heading, remark};
use super::tools::Tool;
use super::widgets::{choice, number_field, row};

#[derive(Default)]
pub struct Sidebar {
    /// The path whose name is being typed, the text, and whether its field is on screen yet.
    renaming: Option<(usize, String, bool)>,
    /// The path that was selected in the last frame, to scroll to a new one.
    selected: Option<usize>,
}

impl Sidebar {
    pub fn rename(&mut self, session: &Session) {
        self.renaming = session.selection().map(|at| (at.path, session.path_name(at.path), false));
        self.selected = None;
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        settings: &mut Settings,
        tool: Tool,
    ) -> Option<Command> {
        let tips =
            Tool::ALL.map(|t| format!("{} ({})", t.summary(), Command::Use(t).shortcut(ui.ctx())));
        let tools: Vec<_> =
            Tool::ALL.iter().zip(&tips).map(|(t, tip)| (*t, t.name(), &tip[..])).collect();
        let asked = tools.chunks(2).fold(None, |asked, pair| choice(ui, tool, pair).or(asked));
        ui.checkbox(&mut settings.snap_to_grid, "Snap to grid");
        ui.separator();
        layers(ui, session, settings);
        ui.separator();
        self.paths(ui, session).or(asked.map(Command::Use))
    }

    fn paths(&mut self, ui: &mut Ui, session: &mut Session) -> Option<Command> {
        ui.label(heading("Paths"));
        let (count, height) = (session.document().paths.len(), ui.spacing().interact_size.y);
        let selected = session.selection().map(|place| place.path);
        if let (Some(place), Some(path)) = (session.selection(), session.selected_path()) {
            let (segments, form) =
                (path.segments().len(), if path.is_closed() { "closed" } else { "open" });
            ui.label(remark(match segments {
                1 => format!("{}, {form}", counted(1, "segment")),
                _ => format!("Segment {} of {segments}, {form}", place.segment + 1),
            }));
        } else {
            ui.label(remark(counted(count, "path")));
        }
        ui.spacing_mut().item_spacing.y = 1.0;
        let mut list = ScrollArea::vertical().auto_shrink(false);
        if let Some(index) = selected.filter(|_| self.selected != selected) {
            let top = index as f32 * (height + 1.0) - ui.available_height() / 2.0;
            list = list.vertical_scroll_offset(top.max(0.0));
        }
        let mut asked = None;
        list.show_rows(ui, height, count, |ui, rows| {
            rows.for_each(|index| asked = self.path_row(ui, session, index).or(asked));
        });
        self.selected = session.selection().map(|place| place.path);
        asked
    }

    fn path_row(&mut self, ui: &mut Ui, session: &mut Session, index: usize) -> Option<Command> {
        if let Some((_, name, is_shown)) = self.renaming.as_mut().filter(|(i, ..)| *i == index) {
            let field = ui.add(TextEdit::singleline(name)).accessible_name("Path name");
            if !std::mem::replace(is_shown, true) {
                field.request_focus();
                super::widgets::select_all(ui.ctx(), field.id, name);
            } else if !field.has_focus() {
                if !ui.input(|input| input.key_pressed(Key::Escape)) {
                    session.rename_path(index, name);
                }
                self.renaming = None;
            }
            return None;
        }
        let is_selected = session.selection().is_some_and(|place| place.path == index);
        let name = session.path_name(index).replace(char::is_control, " ");
        let item = Button::selectable(is_selected, &name).truncate().right_text("");
        let item = ui.add(item.min_size([ui.available_width(), 0.0].into())).accessible_name(name);
        if (item.clicked() || item.secondary_clicked()) && !is_selected {
            session.select(Some(Place { path: index, segment: 0 }));
        }
        let mut asked = item.double_clicked().then_some(Command::Rename);
        item.context_menu(|ui| {
            for command in [Command::Rename, Command::Duplicate, Command::DeletePath] {
                asked = ui.button(command.label()).clicked().then_some(command).or(asked);
            }
        });
        asked
    }
}

fn layers(ui: &mut Ui, session: &mut Session, settings: &mut Settings) {
    ui.label(heading("Layers"));
    let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, 0.0);
    let layers = &mut settings.layers;
    for (on, label, tip) in [
        (&mut layers.original, "Original", "The curve before the modification."),
        (&mut layers.envelope, "Envelope", "All that the slider with the orange knob can sweep."),
        (&mut layers.members, "Member curves", "Some of the curves that fill the envelope."),
        (&mut layers.reach, "Reach of Δ", "Every curve within Δ that keeps what the method keeps."),
        (&mut layers.polygon, "Control polygon", "The Bézier points, which can all be dragged."),
        (&mut layers.comb, "Curvature comb", "Longer teeth mean a tighter bend."),
        (&mut layers.marks, "Length marks", "Marks at equal steps of length along the path."),
        (&mut layers.grid, "Grid", "The grid and its numbers."),
    ] {
        ui.checkbox(on, label).on_hover_text(tip);
    }
    let size = session.subject().map_or(10.0, |subject| subject.base.arc_length());
    let length = Quantity::new(size, session.document().units.symbol()).with_digits(4);
    ui.horizontal(|ui| {
        let offset = &mut session.view.offset;
        let mut on = offset.is_some();
        let tip = "The exact parallel of the selected path. A positive distance is to its right.";
        ui.checkbox(&mut on, "Offset").on_hover_text(tip);
        *offset = on.then(|| offset.unwrap_or(round_up(size.max(1e-9) / 40.0)));
        if let Some(distance) = offset {
            let typed =
                row(ui, "", "", |ui| number_field(ui, "Offset distance", *distance, length));
            *distance = typed.unwrap_or(*distance);
        }
    });
    ui.spacing_mut().item_spacing.y = spacing;
    let is_long = session.selected_path().is_some_and(|path| path.segments().len() > SHORT_PATH);
    if is_long && (layers.comb || layers.marks || session.view.offset.is_some()) {
        ui.label(remark(format!("Shown on the {SHORT_PATH} segments round the selected one.")));
    }
}

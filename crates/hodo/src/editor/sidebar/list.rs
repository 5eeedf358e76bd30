//! The list of paths, under their layers if the drawing has any.

use std::collections::{HashMap, HashSet};

use eframe::egui::{Button, Key, RichText, ScrollArea, TextEdit, Ui};
use hodo_doc::{Document, Place};

use crate::editor::cache::Cache;
use crate::editor::command::Command;
use crate::editor::number::counted;
use crate::editor::session::Session;
use crate::editor::theme::{Palette, heading, remark};
use crate::editor::widgets::{Icon, icon_toggle, select_all};

/// A drawing with up to this many paths starts with every layer unfolded.
const FEW_PATHS: usize = 12;
/// In points, for each level, up to so many.
const INDENT: f32 = 9.0;
const DEEPEST: usize = 4;

/// By its index in the document, with its depth in the list.
#[derive(Clone, Copy, PartialEq)]
enum Row {
    Layer(usize, usize),
    Path(usize, usize),
}

#[derive(Default)]
pub struct List {
    /// The path whose name is being typed, the text, and whether its field is on screen yet.
    renaming: Option<(usize, String, bool)>,
    /// The path that was selected in the last frame, to scroll to a new one.
    selected: Option<usize>,
    /// The layers whose paths are listed; `None` until the list is first shown.
    unfolded: Option<HashSet<String>>,
    rows: Cache<(u64, HashSet<String>), Vec<Row>>,
}

impl List {
    pub fn rename(&mut self, session: &Session) {
        self.renaming = session.selection().map(|at| (at.path, session.path_name(at.path), false));
        self.selected = None;
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) -> Option<Command> {
        let (document, height) = (session.document(), ui.spacing().interact_size.y);
        ui.label(heading(if document.layers.is_empty() { "Paths" } else { "Layers" }));
        ui.label(remark(summary(session)));
        let all = || document.layers.iter().map(|layer| layer.name.clone());
        let unfolded = self
            .unfolded
            .get_or_insert_with(|| all().filter(|_| document.paths.len() <= FEW_PATHS).collect());
        let newly =
            session.selection().map(|place| place.path).filter(|i| self.selected != Some(*i));
        unfolded.extend(newly.and_then(|i| document.paths[i].layer.clone()));
        let mut cache = std::mem::take(&mut self.rows);
        let rows = cache.get((session.background_revision(), unfolded.clone()), |(_, unfolded)| {
            rows(document, unfolded)
        });

        ui.spacing_mut().item_spacing.y = 1.0;
        let mut list = ScrollArea::vertical().auto_shrink(false);
        if let Some(row) = newly
            .and_then(|new| rows.iter().position(|row| matches!(row, Row::Path(i, _) if *i == new)))
        {
            let top = row as f32 * (height + 1.0) - ui.available_height() / 2.0;
            list = list.vertical_scroll_offset(top.max(0.0));
        }
        let mut asked = None;
        list.show_rows(ui, height, rows.len(), |ui, shown| {
            for &row in &rows[shown] {
                let (Row::Layer(_, depth) | Row::Path(_, depth)) = row;
                ui.horizontal(|ui| {
                    ui.spacing_mut().item_spacing.x = 0.0;
                    ui.add_space(INDENT * depth.min(DEEPEST) as f32);
                    match row {
                        Row::Layer(index, _) => self.layer_row(ui, session, index),
                        Row::Path(index, _) => asked = self.path_row(ui, session, index).or(asked),
                    }
                });
            }
        });
        (self.rows, self.selected) = (cache, session.selection().map(|place| place.path));
        asked
    }

    fn layer_row(&mut self, ui: &mut Ui, session: &mut Session, index: usize) {
        let (layer, unfolded) =
            (session.document().layers[index].clone(), self.unfolded.get_or_insert_default());
        let (name, is_unfolded) = (plain(&layer.name), unfolded.contains(&layer.name));
        let mut folds =
            icon_toggle(ui, Icon::Fold, is_unfolded, &format!("List the paths of {name}"));
        let text = RichText::new(plain(layer.own_name()));
        let title = Button::new(if layer.hidden { text.weak() } else { text })
            .frame(false)
            .truncate()
            .right_text("");
        let room = ui.available_width() - 2.0 * Icon::WIDTH;
        folds |= ui
            .add_sized([room, ui.spacing().interact_size.y], title)
            .accessible_name(&name)
            .clicked();
        if folds && !unfolded.remove(&layer.name) {
            unfolded.insert(layer.name.clone());
        }
        if icon_toggle(ui, Icon::Eye, !layer.hidden, &format!("Show {name}")) {
            let step = if layer.hidden { "Show layer" } else { "Hide layer" };
            session.change_layer(step, index, |layer| layer.hidden ^= true);
        }
        if icon_toggle(ui, Icon::Padlock, layer.locked, &format!("Lock {name}")) {
            let step = if layer.locked { "Unlock layer" } else { "Lock layer" };
            session.change_layer(step, index, |layer| layer.locked ^= true);
        }
    }

    fn path_row(&mut self, ui: &mut Ui, session: &mut Session, index: usize) -> Option<Command> {
        if let Some((_, name, is_shown)) = self.renaming.as_mut().filter(|(i, ..)| *i == index) {
            let field = ui.add(TextEdit::singleline(name)).accessible_name("Path name");
            if !std::mem::replace(is_shown, true) {
                field.request_focus();
                select_all(ui.ctx(), field.id, name);
            } else if !field.has_focus() {
                if !ui.input(|input| input.key_pressed(Key::Escape)) {
                    session.rename_path(index, name);
                }
                self.renaming = None;
            }
            return None;
        }
        let is_selected = session.selection().is_some_and(|place| place.path == index);
        let (name, named) = (plain(&session.path_name(index)), &session.document().paths[index]);
        let swatch = named
            .style
            .colour()
            .map(|colour| RichText::new("●").color(Palette::of(ui).line(colour)));
        let item = Button::selectable(is_selected, &name)
            .truncate()
            .right_text(swatch.unwrap_or_default());
        let is_editable = session.is_editable(index);
        let item = ui.add_enabled(is_editable, item.min_size([ui.available_width(), 0.0].into()));
        let item =
            item.accessible_name(name).on_disabled_hover_text("Its layer is hidden or locked.");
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

fn plain(name: &str) -> String {
    name.replace(char::is_control, " ")
}

fn summary(session: &Session) -> String {
    let (Some(place), Some(path)) = (session.selection(), session.selected_path()) else {
        return counted(session.document().paths.len(), "path");
    };
    let (segments, form) =
        (path.segments().len(), if path.is_closed() { "closed" } else { "open" });
    match segments {
        1 => format!("{}, {form}", counted(1, "segment")),
        _ => format!("Segment {} of {segments}, {form}", place.segment + 1),
    }
}

/// Each layer with its paths, and last the paths that are on none.
fn rows(document: &Document, unfolded: &HashSet<String>) -> Vec<Row> {
    let mut members: HashMap<_, Vec<_>> = HashMap::new();
    document
        .paths
        .iter()
        .enumerate()
        .for_each(|(i, named)| members.entry(named.layer.as_ref()).or_default().push(i));
    let (mut rows, mut depths) = (Vec::new(), HashMap::new());
    for (index, layer) in document.layers.iter().enumerate() {
        let depth = layer
            .parent
            .as_ref()
            .and_then(|parent| depths.get(parent))
            .map_or(0, |depth| depth + 1);
        depths.insert(&layer.name, depth);
        rows.push(Row::Layer(index, depth));
        let paths = members.remove(&Some(&layer.name)).filter(|_| unfolded.contains(&layer.name));
        rows.extend(paths.into_iter().flatten().map(|i| Row::Path(i, depth + 1)));
    }
    let mut loose: Vec<_> = members.into_values().flatten().collect();
    loose.sort_unstable();
    rows.extend(loose.into_iter().map(|i| Row::Path(i, 0)));
    rows
}

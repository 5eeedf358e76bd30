//! The list of paths, under their layers if the drawing has any.

use std::collections::{HashMap, HashSet};

use eframe::egui::{Button, Key, RichText, ScrollArea, TextEdit, Ui};
use hodo_doc::{Document, PathId, Span};
use lucide_icons::Icon;

use crate::editor::actions::{drawing, paths, rules};
use crate::editor::cache::Cache;
use crate::editor::command::Command;
use crate::editor::number::counted;
use crate::editor::session::{Selection, Session, protected};
use crate::editor::session::{path_name, role_name};
use crate::editor::theme::{Palette, heading, remark};
use crate::editor::widgets::{SWITCH_WIDTH, icon_switch, plain, select_all, typed_as};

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
    Offset(usize, usize),
}

#[derive(Default)]
pub struct List {
    /// The path whose name is being typed, the text, and whether its field is on screen yet.
    renaming: Option<(PathId, String, bool)>,
    /// The path that was selected in the last frame, to scroll to a new one.
    selected: Option<usize>,
    /// The layers whose paths are listed; `None` until the list is first shown.
    unfolded: Option<HashSet<String>>,
    rows: Cache<(u64, HashSet<String>), Vec<Row>>,
}

impl List {
    pub fn rename(&mut self, session: &Session) {
        let document = session.document();
        self.renaming = session
            .selected()
            .paths
            .first()
            .map(|&i| (document.paths[i].id(), path_name(document, i), false));
        self.selected = None;
    }

    pub fn is_renaming(&self) -> bool {
        self.renaming.is_some()
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) -> Option<Command> {
        let (document, height) = (session.document(), ui.spacing().interact_size.y);
        if !document.has_pieces() {
            ui.label(heading(if document.layers.is_empty() { "Paths" } else { "Layers" }));
        }
        ui.label(remark(summary(session)));
        let all = || document.layers.iter().map(|layer| layer.name.clone());
        let unfolded = self
            .unfolded
            .get_or_insert_with(|| all().filter(|_| document.paths.len() <= FEW_PATHS).collect());
        let newly = session.selected().paths.first().copied().filter(|i| self.selected != Some(*i));
        unfolded.extend(newly.and_then(|i| document.paths[i].layer.clone()));
        let mut cache = std::mem::take(&mut self.rows);
        let rows = cache.get((session.revision().background, unfolded.clone()), |(_, unfolded)| {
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
                let (Row::Layer(_, depth) | Row::Path(_, depth) | Row::Offset(_, depth)) = row;
                ui.horizontal(|ui| {
                    ui.spacing_mut().item_spacing.x = 0.0;
                    ui.add_space(INDENT * depth.min(DEEPEST) as f32);
                    match row {
                        Row::Layer(index, _) => self.layer_row(ui, session, index),
                        Row::Path(index, _) => asked = self.path_row(ui, session, index).or(asked),
                        Row::Offset(index, _) => asked = offset_row(ui, session, index).or(asked),
                    }
                });
            }
        });
        (self.rows, self.selected) = (cache, session.selected().paths.first().copied());
        asked
    }

    fn layer_row(&mut self, ui: &mut Ui, session: &mut Session, index: usize) {
        let (layer, unfolded) =
            (session.document().layers[index].clone(), self.unfolded.get_or_insert_default());
        let (name, is_unfolded) = (plain(&layer.name), unfolded.contains(&layer.name));
        let mut folds = icon_switch(
            ui,
            [Icon::ChevronRight, Icon::ChevronDown],
            is_unfolded,
            &format!("List the paths of {name}"),
        );
        // The layers of a garment file are mere numbers.
        let is_numbered = layer.own_name().parse::<u8>().is_ok()
            && !session.document().sizes().contains(&layer.name);
        let first = || {
            session.document().paths.iter().find(|named| named.layer.as_ref() == Some(&layer.name))
        };
        let role = is_numbered.then(first).flatten().and_then(|named| named.role());
        let text = RichText::new(
            role.map_or(plain(layer.own_name()), |role| format!("{}s", role_name(role))),
        );
        let assignment = session.document().assignment();
        let operation =
            assignment.of_layer(Some(&layer.name)).map(|k| assignment.kind(Some(k)).keyword());
        let title = Button::new(if layer.hidden { text.weak() } else { text })
            .frame(false)
            .truncate()
            .right_text(remark(operation.unwrap_or_default()));
        let room = ui.available_width() - 2.0 * SWITCH_WIDTH;
        folds |= ui
            .add_sized([room, ui.spacing().interact_size.y], title)
            .accessible_name(&name)
            .clicked();
        if folds && !unfolded.remove(&layer.name) {
            unfolded.insert(layer.name.clone());
        }
        if icon_switch(ui, [Icon::EyeClosed, Icon::Eye], !layer.hidden, &format!("Show {name}")) {
            let step = if layer.hidden { "Show layer" } else { "Hide layer" };
            drawing::change_layer(session, step, index, |layer| layer.hidden ^= true);
        }
        if icon_switch(ui, [Icon::LockOpen, Icon::Lock], layer.locked, &format!("Lock {name}")) {
            let step = if layer.locked { "Unlock layer" } else { "Lock layer" };
            drawing::change_layer(session, step, index, |layer| layer.locked ^= true);
        }
    }

    fn path_row(&mut self, ui: &mut Ui, session: &mut Session, index: usize) -> Option<Command> {
        let id = session.document().paths[index].id();
        if let Some((_, name, is_shown)) =
            self.renaming.as_mut().filter(|(renamed, ..)| *renamed == id)
        {
            let field = ui.add(TextEdit::singleline(name)).accessible_name("Path name");
            if !std::mem::replace(is_shown, true) {
                field.request_focus();
                select_all(ui.ctx(), field.id, name);
            } else if !field.has_focus() {
                if !ui.input(|input| input.key_pressed(Key::Escape)) {
                    paths::rename(session, index, name);
                }
                self.renaming = None;
            }
            return None;
        }
        let is_selected = session.selected().paths.binary_search(&index).is_ok();
        let (name, named) =
            (plain(&path_name(session.document(), index)), &session.document().paths[index]);
        let swatch = named
            .style
            .colour()
            .map(|colour| RichText::new("●").color(Palette::of(ui).line(colour)));
        let item = Button::selectable(is_selected, &name)
            .truncate()
            .right_text(swatch.unwrap_or_default());
        let is_editable = !protected(session.document()).contains(&named.layer);
        let item = ui.add_enabled(is_editable, item.min_size([ui.available_width(), 0.0].into()));
        let item =
            item.accessible_name(name).on_disabled_hover_text("Its layer is hidden or locked.");
        let item = item
            .on_hover_ui(|ui| typed_as(ui, session.document(), session.document().whole(index)));
        // The edges of a track are too close together to be clicked on the canvas.
        if item.clicked()
            && !is_selected
            && rules::toggle_other(session, Span::of_path(id)).is_some()
        {
            return None;
        }
        let (selected, extends) = (
            &session.selected().paths,
            ui.input(|input| input.modifiers.shift || input.modifiers.command),
        );
        let is_alone = is_selected && selected.len() == 1;
        if item.clicked() && (extends || !is_alone) || item.secondary_clicked() && !is_selected {
            let others = selected.iter().copied().filter(|&i| extends && i != index);
            let paths = others.chain((!(extends && is_selected)).then_some(index));
            session.select(Selection::of_paths(session.document(), paths, []));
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

/// A click selects the paths that the offset follows, and shows its controls.
fn offset_row(ui: &mut Ui, session: &mut Session, index: usize) -> Option<Command> {
    let document = session.document();
    let offset = document.offsets.get(index)?;
    let first = document.path_index(*offset.paths.first()?)?;
    let source = match offset.paths.len() {
        1 => plain(&path_name(document, first)),
        count => counted(count, "path"),
    };
    let name = format!("{}: {source}", session.length(offset.distance).brief(offset.distance));
    let item = Button::selectable(false, &name).truncate().right_text("");
    let item = ui.add(item.min_size([ui.available_width(), 0.0].into())).accessible_name(name);
    item.clicked().then_some(())?;
    session.select(Selection::of_paths(document, offset.task(document).paths(), []));
    Some(Command::AddOffset)
}

fn summary(session: &Session) -> String {
    let (all, selected) = (counted(session.document().paths.len(), "path"), session.selected());
    let Some(path) = session.selected_path() else { return all };
    if selected.paths.len() > 1 {
        return format!("{} of {all}", selected.paths.len());
    }
    let (segments, form) =
        (path.segments().len(), if path.is_closed() { "closed" } else { "open" });
    match selected.place().filter(|_| segments > 1) {
        None => format!("{}, {form}", counted(segments, "segment")),
        Some(place) => format!("Segment {} of {segments}, {form}", place.segment + 1),
    }
}

/// Each layer with its paths and offsets, and last the paths that are on none.
fn rows(document: &Document, unfolded: &HashSet<String>) -> Vec<Row> {
    let mut members: HashMap<_, Vec<_>> = HashMap::new();
    document
        .paths
        .iter()
        .enumerate()
        .for_each(|(i, named)| members.entry(named.layer.as_ref()).or_default().push(i));
    let (mut rows, mut depths) = (Vec::new(), HashMap::new());
    let other_sizes = document.layers_where(|layer| {
        layer.hidden && document.is_graded() && document.sizes().contains(&layer.name)
    });
    for (index, layer) in document.layers.iter().enumerate() {
        if other_sizes.contains(&Some(layer.name.clone())) {
            members.remove(&Some(&layer.name));
            continue;
        }
        let depth = layer
            .parent
            .as_ref()
            .and_then(|parent| depths.get(parent))
            .map_or(0, |depth| depth + 1);
        depths.insert(&layer.name, depth);
        rows.push(Row::Layer(index, depth));
        let paths = members.remove(&Some(&layer.name)).unwrap_or_default();
        if unfolded.contains(&layer.name) {
            rows.extend(paths.into_iter().map(|i| Row::Path(i, depth + 1)));
            let is_on_it = |&i: &usize| document.offsets[i].layer.as_ref() == Some(&layer.name);
            let offsets = (0..document.offsets.len()).filter(is_on_it);
            rows.extend(offsets.map(|i| Row::Offset(i, depth + 1)));
        }
    }
    let mut loose: Vec<_> = members.into_values().flatten().collect();
    loose.sort_unstable();
    rows.extend(loose.into_iter().map(|i| Row::Path(i, 0)));
    rows
}

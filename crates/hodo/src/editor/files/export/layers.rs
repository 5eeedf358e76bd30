//! The choice of layers to write.

use eframe::egui::{Checkbox, ScrollArea, Ui};
use hodo_doc::Document;

use crate::editor::widgets::plain;

/// Lets some layers be chosen, starting from those on show. Returns whether any is.
pub fn show(ui: &mut Ui, chosen: &mut Option<Vec<String>>, document: &Document) -> bool {
    let mut on = chosen.is_some();
    if document.layers.is_empty() {
        return true;
    }
    let tip =
        "Otherwise SVG and DXF keep hidden layers hidden, and the other formats leave them out.";
    ui.checkbox(&mut on, "Write only some layers").on_hover_text(tip);
    let has_loose = document.paths.iter().any(|named| named.layer.is_none());
    let all = || {
        document
            .layers
            .iter()
            .map(|layer| (layer.name.as_str(), layer.hidden))
            .chain(has_loose.then_some(("", false)))
    };
    let shown = || all().filter(|(_, hidden)| !hidden).map(|(name, _)| name.to_owned());
    let outermost = |name: &String| {
        document.layers.iter().all(|layer| layer.name != *name || layer.parent.is_none())
    };
    *chosen = on.then(|| chosen.take().unwrap_or_else(|| shown().filter(outermost).collect()));
    let Some(chosen) = chosen else { return true };
    let list = |ui: &mut Ui| {
        let parents = document.layers_where(|layer| chosen.contains(&layer.name));
        let parent_of = document.layers.iter().map(|layer| &layer.parent).chain([&None]);
        for ((name, _), parent) in all().zip(parent_of) {
            // A layer brings its sublayers along.
            let is_brought = parents.contains(parent);
            let mut is_chosen = is_brought || chosen.iter().any(|other| other == name);
            let label = if name.is_empty() { "(on no layer)".to_owned() } else { plain(name) };
            if ui.add_enabled(!is_brought, Checkbox::new(&mut is_chosen, label)).changed() {
                chosen.retain(|other| other != name);
                chosen.extend(is_chosen.then(|| name.to_owned()));
            }
        }
    };
    ui.indent("layers", |ui| {
        ScrollArea::vertical()
            .max_height(110.0)
            .min_scrolled_height(110.0)
            .auto_shrink([false, true])
            .show(ui, list)
    });
    !chosen.is_empty()
}

/// Lets the sizes of a pattern be chosen. Until they are, a file that `takes_all` has every one, and
/// any other the one on show. The last cannot be taken away.
pub fn sizes(ui: &mut Ui, chosen: &mut Option<Vec<String>>, document: &Document, takes_all: bool) {
    let usual = document
        .sizes()
        .iter()
        .enumerate()
        .filter(|(size, _)| takes_all || Some(*size) == document.shown_size());
    let mut names = chosen.clone().unwrap_or_else(|| usual.map(|(_, name)| name.clone()).collect());
    ui.separator();
    ui.horizontal_wrapped(|ui| {
        ui.label("Sizes");
        for name in document.sizes() {
            let mut is_chosen = names.contains(name);
            if ui.checkbox(&mut is_chosen, plain(name)).changed() && (is_chosen || names.len() > 1)
            {
                names.retain(|other| other != name);
                names.extend(is_chosen.then(|| name.clone()));
                *chosen = Some(names.clone());
            }
        }
    });
}

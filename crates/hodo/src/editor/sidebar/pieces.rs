//! The sizes of a pattern, and its pieces.

use eframe::egui::{Button, ComboBox, Ui};

use crate::editor::actions::pieces;
use crate::editor::session::{Selection, Session, bounds_of};
use crate::editor::settings::Overlays;
use crate::editor::widgets::plain;

pub fn sizes(ui: &mut Ui, session: &mut Session, overlays: &mut Overlays) {
    let (document, mut chosen) = (session.document(), None);
    let shown = document.shown_size();
    let title = |size: usize| {
        let name = &document.sizes()[size];
        format!(
            "Size {}{}",
            plain(name),
            if document.base_size() == Some(name) { " (base)" } else { "" }
        )
    };
    let menu = ComboBox::from_id_salt("size")
        .selected_text(shown.map_or("No size".to_owned(), title))
        .truncate()
        .height(420.0);
    let items = |ui: &mut Ui| {
        chosen = (0..document.sizes().len())
            .filter(|&size| ui.selectable_label(shown == Some(size), title(size)).clicked())
            .last()
    };
    menu.width(ui.available_width()).show_ui(ui, items).response.accessible_name("Size");
    chosen.inspect(|&size| pieces::show_size(session, size));
    let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, 0.0);
    ui.checkbox(&mut overlays.nest, "Nest all sizes")
        .on_hover_text("Draws the outlines of the other sizes faintly.");
    ui.checkbox(&mut session.controls.is_this_size_only, "Edit this size only")
        .on_hover_text("Otherwise every size follows each edit.");
    ui.spacing_mut().item_spacing.y = spacing;
}

/// Each piece on show, under its whole name.
pub fn list(ui: &mut Ui, session: &mut Session) {
    ui.spacing_mut().item_spacing.y = 1.0;
    for outline in session.document().shown_outlines() {
        let (document, selected) = (session.document(), &session.selected().paths);
        let name = plain(document.paths[outline].piece().unwrap_or_default());
        let item = Button::selectable(selected.binary_search(&outline).is_ok(), &name)
            .wrap()
            .right_text("");
        if ui.add(item.min_size([ui.available_width(), 0.0].into())).accessible_name(name).clicked()
        {
            let extends = ui.input(|input| input.modifiers.shift || input.modifiers.command);
            let chosen: Vec<_> =
                selected.iter().copied().filter(|_| extends).chain([outline]).collect();
            let (selection, bounds) = (
                Selection::of_paths(document, pieces::with_pieces(document, &chosen), []),
                document.paths[outline].path.bounds(),
            );
            session.select(selection);
            session.to_reveal = bounds_of(bounds);
        }
    }
}

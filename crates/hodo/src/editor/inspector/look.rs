//! The layer and the colour of the selection.

use eframe::egui::{Button, Color32, ComboBox, Key, TextEdit, Ui, Vec2};
use hodo_doc::Colour;

use crate::editor::actions::look;
use crate::editor::session::Session;
use crate::editor::theme::Palette;
use crate::editor::widgets::{plain, row};

const NO_LAYER: &str = "None";
/// Cutters' programs tell their operations by such pure colours.
const SWATCHES: [(&str, [u8; 3]); 5] = [
    ("Black", [0, 0, 0]),
    ("Red", [255, 0, 0]),
    ("Green", [0, 255, 0]),
    ("Blue", [0, 0, 255]),
    ("Magenta", [255, 0, 255]),
];

#[derive(Default)]
pub struct Look {
    /// The name of a new layer, while it is typed.
    new_layer: String,
}

impl Look {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        if let Some(layer) = row(ui, "Layer", "", |ui| layer_menu(ui, session)) {
            look::set_layer(session, layer);
        }
        let field = TextEdit::singleline(&mut self.new_layer)
            .hint_text("name")
            .char_limit(100)
            .desired_width(162.0);
        let field =
            row(ui, "New layer", "Type a name to move the selection to a new layer.", |ui| {
                ui.add(field).accessible_name("New layer name")
            });
        if field.lost_focus() {
            let name = std::mem::take(&mut self.new_layer).trim().to_owned();
            if !name.is_empty() && !ui.input(|input| input.key_pressed(Key::Escape)) {
                look::set_layer(session, Some(name));
            }
        }
        if let Some(colour) = row(ui, "Colour", "", |ui| colour_buttons(ui, session)) {
            look::set_colour(session, Colour(colour));
        }
    }
}

/// Returns the layer that was chosen, if one was.
fn layer_menu(ui: &mut Ui, session: &Session) -> Option<Option<String>> {
    let (document, selected) = (session.document(), session.selected());
    let of_paths = selected.paths.iter().map(|&i| &document.paths[i].layer);
    let mut used = of_paths.chain(selected.labels.iter().map(|&i| &document.labels[i].layer));
    let common = used.next().filter(|first| used.all(|layer| layer == *first));
    let title = |layer: &Option<String>| plain(layer.as_deref().unwrap_or(NO_LAYER));
    let items = |ui: &mut Ui| {
        let all =
            [None].into_iter().chain(document.layers.iter().map(|layer| Some(layer.name.clone())));
        all.fold(None, |chosen, layer| {
            ui.selectable_label(common == Some(&layer), title(&layer))
                .clicked()
                .then_some(layer)
                .or(chosen)
        })
    };
    let menu = ComboBox::from_id_salt("layer")
        .width(162.0)
        .truncate()
        .selected_text(common.map_or("Several".to_owned(), title));
    let shown = ui.allocate_ui([162.0, 22.0].into(), |ui| menu.show_ui(ui, items)).inner;
    shown.response.accessible_name("Layer");
    shown.inner.flatten()
}

/// From right to left.
fn colour_buttons(ui: &mut Ui, session: &Session) -> Option<[u8; 3]> {
    let (document, selected) = (session.document(), session.selected());
    let of_path = selected.paths.first().and_then(|&i| document.paths[i].style.colour());
    let Colour(mut colour) = of_path
        .or(selected.labels.first().map(|&i| document.labels[i].colour))
        .unwrap_or(Colour::BLACK);
    ui.spacing_mut().item_spacing.x = 4.0;
    ui.spacing_mut().interact_size = Vec2::new(44.0, 20.0);
    let mut chosen = ui
        .color_edit_button_srgb(&mut colour)
        .accessible_name("Any colour")
        .on_hover_text("Any colour")
        .changed()
        .then_some(colour);
    ui.add_space(4.0);
    ui.spacing_mut().interact_size = Vec2::splat(18.0);
    ui.spacing_mut().button_padding = Vec2::ZERO;
    for (name, [red, green, blue]) in SWATCHES.into_iter().rev() {
        let swatch = Button::new("")
            .fill(Color32::from_rgb(red, green, blue))
            .stroke((1.0, Palette::of(ui).muted))
            .min_size(Vec2::splat(18.0));
        chosen = ui
            .add(swatch)
            .accessible_name(name)
            .on_hover_text(name)
            .clicked()
            .then_some([red, green, blue])
            .or(chosen);
    }
    chosen
}

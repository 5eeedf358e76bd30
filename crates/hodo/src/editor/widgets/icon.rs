//! Buttons and switches that show an icon in place of a text.

use eframe::egui::{Align2, Color32, FontId, Response, Role, Sense, Ui, Vec2, WidgetInfo, vec2};
use lucide_icons::Icon;

use crate::editor::theme::icon_family;

pub const SWITCH_WIDTH: f32 = 19.0;

/// A square button, which is lit while it is `on`. `name` is for screen readers.
pub fn icon_button(ui: &mut Ui, icon: Icon, side: f32, on: bool, name: &str) -> Response {
    let response = ui.allocate_response(Vec2::splat(side), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), on, name));
    let look = ui.style().interact_selectable(&response, on);
    if on || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(response.rect, 5.0, look.weak_bg_fill);
    }
    paint(ui, &response, icon, (0.6 * side).round(), look.text_color());
    response
}

/// A small switch with icons for off and on. Returns whether it was clicked.
///
/// `name` says what it does when it is turned on.
pub fn icon_switch(ui: &mut Ui, icons: [Icon; 2], on: bool, name: &str) -> bool {
    let response =
        ui.allocate_response(vec2(SWITCH_WIDTH, ui.spacing().interact_size.y), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, on, name));
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(response.rect, 4.0, ui.style().interact(&response).weak_bg_fill);
    }
    let colour = if on {
        ui.visuals().text_color()
    } else {
        ui.visuals().weak_text_color().gamma_multiply(0.7)
    };
    paint(ui, &response, icons[usize::from(on)], 14.0, colour);
    response.on_hover_text(name).clicked()
}

fn paint(ui: &Ui, response: &Response, icon: Icon, size: f32, colour: Color32) {
    let font = FontId::new(size, icon_family());
    ui.painter().text(
        response.rect.center(),
        Align2::CENTER_CENTER,
        char::from(icon),
        font,
        colour,
    );
}

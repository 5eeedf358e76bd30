//! Controls that egui lacks. They know nothing of curves.

mod dialog;
mod field;
mod icon;
mod slider;

use eframe::egui::{Align, Button, Color32, Layout, Response, RichText, TextStyle, Ui, vec2};

pub use self::dialog::{Answer, buttons, buttons_if, modal, modal_of_width};
pub use self::field::{
    action_field, blank_field, confirmable, focus_field, has_focus, number_field, point_fields,
    point_row, positive_field, select_all, text_field,
};
pub use self::icon::{SWITCH_WIDTH, icon_button, icon_switch};
pub use self::slider::{Moved, Slider, slider_has_focus};

/// A label on the left, and whatever `add` puts on the right.
pub fn row<R>(
    ui: &mut Ui,
    label: impl Into<RichText>,
    tip: &str,
    add: impl FnOnce(&mut Ui) -> R,
) -> R {
    let line = |ui: &mut Ui| {
        let response = ui.label(label.into());
        if !tip.is_empty() {
            response.on_hover_text(tip);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), add).inner
    };
    ui.horizontal(line).inner
}

/// A label with a value that cannot be changed. Screen readers get both as one text.
pub fn reading(ui: &mut Ui, label: &str, tip: &str, value: impl Into<RichText>) {
    let value = value.into();
    let name = format!("{label}: {}", value.text());
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 15.0;
        row(ui, label, tip, |ui| ui.label(value).accessible_name(name));
    });
}

/// Buttons across the panel, of which one is on. They have one width if every label fits in that.
/// Returns the one clicked.
pub fn choice<T: Copy + PartialEq>(ui: &mut Ui, on: T, options: &[(T, &str, &str)]) -> Option<T> {
    let line = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let (count, font) = (options.len() as f32, TextStyle::Button.resolve(ui.style()));
        let equal = ((ui.available_width() + 3.0) / count - 3.0).floor();
        let needed = Vec::from_iter(options.iter().map(|&(_, label, _)| {
            let text = ui.painter().layout_no_wrap(label.into(), font.clone(), Color32::WHITE);
            text.size().x + 2.0 * ui.spacing().button_padding.x
        }));
        let all_fit = needed.iter().all(|&width| width <= equal);
        let spare = equal - needed.iter().sum::<f32>() / count;
        let mut clicked = None;
        for (&(option, label, tip), needed) in options.iter().zip(needed) {
            let width = if all_fit { equal } else { (needed + spare).floor() };
            let response =
                ui.add_sized(vec2(width, 22.0), Button::new(label).selected(option == on));
            if response.on_hover_text(tip).clicked() && option != on {
                clicked = Some(option);
            }
        }
        clicked
    };
    ui.horizontal(line).inner
}

/// A line that says what is wrong.
pub fn warning(ui: &mut Ui, text: &str) -> Response {
    ui.label(RichText::new(format!("⚠ {text}")).small().color(ui.visuals().warn_fg_color))
}

/// A checkbox that gives a value its field, ready to type in.
pub fn optional(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<f64>,
    first: f64,
    field: impl FnOnce(&mut Ui, f64) -> Option<f64>,
) -> Response {
    let shown = ui.horizontal(|ui| {
        let mut on = value.is_some();
        let checkbox = ui.checkbox(&mut on, label);
        *value = on.then(|| value.unwrap_or(first));
        if let Some(value) = value {
            let show = |ui: &mut Ui| row(ui, "", "", |ui| field(ui, *value));
            let typed = if checkbox.changed() { field::focus_first(ui, show) } else { show(ui) };
            *value = typed.unwrap_or(*value);
        }
        checkbox
    });
    shown.inner
}

/// A name from a file, fit for one line.
pub fn plain(name: &str) -> String {
    name.replace(char::is_control, " ")
}

/// A tip that says how the command line names a span.
pub fn typed_as(ui: &mut Ui, document: &hodo_doc::Document, place: hodo_doc::SpanPlace) {
    ui.label(format!("On the command line: {}", crate::wording::flags_for(document, place)));
}

//! Small switches that show their state as a drawing.

use std::f32::consts::PI;

use eframe::egui::{Pos2, Rect, Role, Sense, Shape, Stroke, Ui, WidgetInfo, vec2};

#[derive(Clone, Copy, PartialEq)]
pub enum Icon {
    /// On is unfolded.
    Fold,
    /// On is open.
    Eye,
    /// On is locked.
    Padlock,
}

impl Icon {
    pub const WIDTH: f32 = 19.0;
}

/// Returns whether it was clicked. `name` says what it does when it is turned on.
pub fn icon_toggle(ui: &mut Ui, icon: Icon, on: bool, name: &str) -> bool {
    let width = if icon == Icon::Fold { 14.0 } else { Icon::WIDTH };
    let (rect, response) =
        ui.allocate_exact_size(vec2(width, ui.spacing().interact_size.y), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, on, name));
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 4.0, ui.style().interact(&response).weak_bg_fill);
    }
    let colour = if on {
        ui.visuals().text_color()
    } else {
        ui.visuals().weak_text_color().gamma_multiply(0.7)
    };
    let (stroke, at) = (Stroke::new(1.2, colour), |x: f32, y: f32| rect.center() + vec2(x, y));
    let arch = |x: f32, y: f32, width: f32, height: f32| -> Vec<Pos2> {
        let angles = (0..=12).map(|i| i as f32 / 12.0 * PI);
        angles
            .map(|angle| {
                at(
                    x + width * angle.cos(),
                    y - height
                        * angle.sin().powf(if icon == Icon::Eye { 1.6 } else { 1.0 }).max(0.0),
                )
            })
            .collect()
    };
    let shapes = match (icon, on) {
        (Icon::Fold, true) => {
            vec![Shape::line(vec![at(-3.5, -2.0), at(0.0, 2.0), at(3.5, -2.0)], stroke)]
        }
        (Icon::Fold, false) => {
            vec![Shape::line(vec![at(-2.0, -3.5), at(2.0, 0.0), at(-2.0, 3.5)], stroke)]
        }
        (Icon::Eye, true) => vec![
            Shape::line(arch(0.0, 0.0, 6.5, 4.0), stroke),
            Shape::line(arch(0.0, 0.0, 6.5, -4.0), stroke),
            Shape::circle_filled(at(0.0, 0.0), 2.0, colour),
        ],
        (Icon::Eye, false) => vec![Shape::line(arch(0.0, -0.5, 6.5, -4.0), stroke)],
        (Icon::Padlock, _) => {
            let (body, left) =
                (Rect::from_min_max(at(-4.5, -1.0), at(4.5, 5.5)), if on { 0.0 } else { 4.0 });
            let body = if on {
                Shape::rect_filled(body, 1.5, colour)
            } else {
                Shape::rect_stroke(body, 1.5, stroke, eframe::egui::StrokeKind::Inside)
            };
            vec![body, Shape::line(arch(left, -1.0, 2.8, 4.8), stroke)]
        }
    };
    ui.painter().extend(shapes);
    response.on_hover_text(name).clicked()
}

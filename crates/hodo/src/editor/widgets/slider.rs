//! A slider with its label, a typed value and a marked admissible part.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use eframe::egui::accesskit::{Action, ActionData};
use eframe::egui::{
    Context, CursorIcon, EventFilter, Id, Key, Rangef, Rect, Response, Sense, Stroke, Ui,
    WidgetInfo, pos2, vec2,
};

use super::field::checked_field;
use crate::editor::number::Quantity;
use crate::editor::theme::Palette;

const THUMB: f32 = 7.0;
/// Shift snaps angles to multiples of this.
const ANGLE_STEP: f64 = PI / 12.0;

/// A new value for a slider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Moved {
    Dragged(f64),
    Typed(f64),
}

pub struct Slider<'a> {
    pub label: &'a str,
    pub tip: &'a str,
    pub value: f64,
    /// It widens to hold a typed value, but never across zero.
    pub range: RangeInclusive<f64>,
    pub admissible: Option<RangeInclusive<f64>>,
    pub quantity: Quantity,
    /// Whether this is the slider whose envelope is shown.
    pub is_swept: bool,
}

/// Whether the keyboard is on a slider, which has no use for Enter.
pub fn slider_has_focus(ctx: &Context) -> bool {
    let focused = ctx.memory(|memory| memory.focused());
    focused.is_some_and(|id| ctx.data(|data| data.get_temp::<Scale>(id).is_some()))
}

/// The range as last drawn. It holds still during a drag.
#[derive(Clone, Copy)]
struct Scale(f64, f64);

impl<'a> Slider<'a> {
    pub fn new(label: &'a str, value: f64, range: RangeInclusive<f64>, quantity: Quantity) -> Self {
        Self { label, tip: "", value, range, admissible: None, quantity, is_swept: false }
    }

    /// A slider over a full turn.
    pub fn angle(label: &'a str, value: f64) -> Self {
        let wrapped = if value.abs() > PI { (value + PI).rem_euclid(2.0 * PI) - PI } else { value };
        Self::new(label, wrapped, -PI..=PI, Quantity::ANGLE)
    }

    pub fn tip(self, tip: &'a str) -> Self {
        Self { tip, ..self }
    }

    /// Returns the new value, and the response of the track.
    pub fn show(self, ui: &mut Ui) -> (Option<Moved>, Response) {
        self.show_with(ui, |_| {})
    }

    /// The same, with whatever `beside` puts to the left of the value.
    pub fn show_with(self, ui: &mut Ui, beside: impl FnOnce(&mut Ui)) -> (Option<Moved>, Response) {
        let signed = *self.range.start() < 0.0;
        let check = |x| if signed || x >= 0.0 { Ok(()) } else { Err("It cannot be negative.") };
        let name = format!("{} value", self.label);
        let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, 0.0);
        let typed = super::row(ui, self.label, self.tip, |ui| {
            let typed = checked_field(ui, &name, self.value, self.quantity, check);
            beside(ui);
            typed
        });
        ui.spacing_mut().item_spacing.y = spacing;

        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 2.0 * THUMB + 4.0));
        let response = ui.interact(rect, Id::unique(("slider", self.label)), Sense::drag());
        let scale = self.scale(ui, &response);
        let track = rect.x_range().shrink(THUMB + 1.0);
        let dragged = self.dragged(ui, &response, track, scale);
        self.paint(ui, &response, track, scale);
        self.describe(ui, &response, scale);
        let moved = dragged.filter(|&value| value != self.value).map(Moved::Dragged);
        (typed.map(Moved::Typed).or(moved), response.on_hover_cursor(CursorIcon::PointingHand))
    }

    fn scale(&self, ui: &Ui, response: &Response) -> Scale {
        let held = ui.data(|data| data.get_temp(response.id)).filter(|_| response.dragged());
        let (low, high) = (*self.range.start(), *self.range.end());
        let wanted = match self.value {
            x if low < 0.0 => Scale(low.min(-x.abs()), high.max(x.abs())),
            x => Scale(low.min(x), high.max(x)),
        };
        let scale = held.unwrap_or(wanted);
        ui.data_mut(|data| data.insert_temp(response.id, scale));
        scale
    }

    fn dragged(&self, ui: &Ui, response: &Response, track: Rangef, scale: Scale) -> Option<f64> {
        let Scale(low, high) = scale;
        let is_angle = self.quantity == Quantity::ANGLE;
        let shift = ui.input(|input| input.modifiers.shift);
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            if response.drag_started() {
                response.request_focus();
            } else if response.drag_delta().x == 0.0 {
                return None;
            }
            let per_point = (high - low) / f64::from(track.span());
            let value = low + f64::from(pointer.x - track.min) * per_point;
            // The roundest number that the pointer cannot tell from this one.
            let step = match is_angle {
                true if shift => ANGLE_STEP,
                true => PI / 180.0,
                false => 10f64.powf(per_point.log10().floor()),
            };
            let value = ((value / step).round() * step).min(high).max(low);
            return Some(if value.abs() < per_point && low <= 0.0 { 0.0 } else { value });
        }

        let mut steps = 0.0;
        if response.has_focus() {
            let filter = EventFilter { horizontal_arrows: true, ..Default::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
            let presses = |key| ui.input(|input| input.num_presses(key)) as f64;
            steps = presses(Key::ArrowRight) - presses(Key::ArrowLeft);
        }
        ui.input(|input| {
            let asked = |action| input.num_accesskit_action_requests(response.id, action) as f64;
            steps += asked(Action::Increment) - asked(Action::Decrement);
            let set = input.accesskit_action_requests(response.id, Action::SetValue).last();
            let step = match (is_angle, shift) {
                (true, true) => ANGLE_STEP,
                (true, false) => PI / 180.0,
                (false, _) => (high - low) / if shift { 20.0 } else { 200.0 },
            };
            match set.and_then(|request| request.data.as_ref()) {
                Some(ActionData::NumericValue(value)) => Some(*value),
                _ => (steps != 0.0).then_some(self.value + steps * step),
            }
            .map(|value| value.min(high).max(low))
        })
    }

    fn paint(&self, ui: &Ui, response: &Response, track: Rangef, Scale(low, high): Scale) {
        let (palette, painter, y) = (Palette::of(ui), ui.painter(), response.rect.center().y);
        let share = |value: f64| ((value - low) / (high - low)).clamp(0.0, 1.0) as f32;
        let x = |value| track.min + track.span() * if high > low { share(value) } else { 0.0 };
        let bar = |from, to, colour| {
            let rect = Rect::from_two_pos(pos2(x(from), y), pos2(x(to), y)).expand(2.0);
            painter.rect_filled(rect, 2.0, colour);
        };
        bar(low, high, palette.axis);
        if let Some(range) = &self.admissible {
            bar(*range.start(), *range.end(), palette.axis.lerp_to_gamma(palette.accent, 0.7));
        }
        if low < 0.0 {
            painter.vline(x(0.0), y - 5.0..=y + 5.0, Stroke::new(1.0, palette.muted));
        }
        let centre = pos2(x(self.value), y);
        if response.hovered() || response.dragged() || response.has_focus() {
            painter.circle_filled(centre, THUMB + 3.0, palette.accent.gamma_multiply(0.25));
        }
        let fill = if self.is_swept { palette.envelope } else { palette.paper };
        painter.circle(centre, THUMB - 1.0, fill, Stroke::new(1.5, palette.ink));
    }

    fn describe(&self, ui: &Ui, response: &Response, Scale(low, high): Scale) {
        response.widget_info(|| WidgetInfo::slider(ui.is_enabled(), self.value, self.label));
        ui.ctx().accesskit_node_builder(response.id, |node| {
            node.set_min_numeric_value(low);
            node.set_max_numeric_value(high);
            node.set_value(self.quantity.text(self.value));
            for action in [Action::SetValue, Action::Increment, Action::Decrement] {
                node.add_action(action);
            }
        });
    }
}

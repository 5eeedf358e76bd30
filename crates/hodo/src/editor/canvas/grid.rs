//! The grid, with its numbers along the lower and left edges.

use eframe::egui::{Align2, FontId, Stroke, pos2};
use hodo_core::Complex;

use super::{Brush, Camera};
use crate::editor::number::Quantity;
use crate::editor::number::round_up;

/// The least distance between lines, in screen points.
const PITCH: f32 = 16.0;

/// The distance between its lines: 1, 2 or 5 times a power of ten, in the unit of `length`.
pub fn step(camera: &Camera, length: Quantity) -> f64 {
    round_step(camera.length(PITCH), length)
}

fn round_step(least: f64, length: Quantity) -> f64 {
    round_up(least / length.one()) * length.one()
}

pub fn paint(brush: &Brush, length: Quantity) {
    let Brush { painter, camera, palette, .. } = brush;
    let ([low, high], rect) = (camera.bounds(), camera.rect);
    let rise = round_step(camera.length(PITCH) / camera.stretch, length);
    let step = step(camera, length);
    let lines =
        |from: f64, to: f64, step: f64| (from / step).ceil() as i64..=(to / step).floor() as i64;
    let (columns, rows) = (lines(low.re, high.re, step), lines(low.im, high.im, rise));
    let stroke = |i: i64| {
        let weight = if i == 0 { 1.0 } else { f32::from(i % 5 == 0) * 0.3 };
        Stroke::new(1.0, palette.grid.lerp_to_gamma(palette.axis, weight))
    };
    let place = |i: i64| camera.screen(Complex::new(step, rise) * i as f64);
    let crisp = |x: f32| painter.round_to_pixel_center(x);
    for i in columns.clone() {
        painter.vline(crisp(place(i).x), rect.y_range(), stroke(i));
    }
    for i in rows.clone() {
        painter.hline(rect.x_range(), crisp(place(i).y), stroke(i));
    }
    let number = |at, anchor, i: i64, step: f64| {
        // A step of 5 is numbered at 25, which needs one more digit than 20 or 30.
        let shown = step / length.one();
        let is_half = (shown / 10f64.powf(shown.log10().floor())).round() == 5.0;
        let text =
            length.sized(5.01 * step).with_digits(1 + i32::from(is_half)).figure(i as f64 * step);
        brush.keep_clear(painter.text(at, anchor, text, FontId::proportional(10.0), palette.muted));
    };
    let inner = rect.shrink(24.0);
    for i in columns.filter(|i| i % 5 == 0 && inner.x_range().contains(place(*i).x)) {
        number(pos2(place(i).x, rect.bottom() - 3.0), Align2::CENTER_BOTTOM, i, step);
    }
    for i in rows.filter(|i| i % 5 == 0 && inner.y_range().contains(place(*i).y)) {
        number(pos2(rect.left() + 4.0, place(i).y), Align2::LEFT_CENTER, i, rise);
    }
}

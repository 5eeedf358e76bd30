//! A path in the colours of its speed, and the place on it that the pointer is on.

use eframe::egui::{Color32, Id};
use hodo_core::{ArcLength, Complex, Motion};

use super::trace::Trace;
use super::{Brush, Glyph, Input, Legend};
use crate::editor::session::{Kind, Session};

const SHADES: f64 = 24.0;
const WIDTH: f32 = 3.0;
/// In screen points: the length that has one colour. A segment has no more parts than the second.
const STEP: f32 = 6.0;
const MOST_PARTS: f64 = 200.0;

/// From 0 for the slowest to 1 for the fastest.
fn colour(brush: &Brush, share: f64) -> Color32 {
    let (palette, twice) = (brush.palette, 2.0 * share as f32);
    match twice < 1.0 {
        true => palette.warning.lerp_to_gamma(palette.envelope, twice),
        false => palette.envelope.lerp_to_gamma(palette.accent, twice - 1.0),
    }
}

pub fn paint(brush: &Brush, session: &Session, motion: &Motion, legend: &mut Legend) {
    let ([least, top], view) = (motion.speed_range(), Trace::new(&brush.camera));
    let varies = top - least > 1e-3 * top;
    let shade = |length: f64| match varies {
        true => ((motion.speed_at(length) - least) / (top - least) * SHADES).round(),
        false => SHADES,
    };
    let (mut parts, mut before) = (Vec::new(), 0.0);
    for segment in motion.path().segments() {
        let length = segment.arc_length();
        if view.may_show(segment) {
            let count = (length / brush.camera.length(STEP)).ceil().clamp(1.0, MOST_PARTS);
            let lengths = ArcLength::new(segment);
            parts.extend(
                (0..count as u32)
                    .map(f64::from)
                    .map(|i| (shade(before + lengths.at((i + 0.5) / count)), segment, i, count)),
            );
        }
        before += length;
    }
    for run in parts.chunk_by(|a, b| a.0 == b.0) {
        brush.stroke(WIDTH, colour(brush, run[0].0 / SHADES), |trace| {
            for &(_, segment, i, count) in run {
                let points = segment.control_points();
                trace.curve_in(1, |t| points.point((i + t) / count));
            }
        });
    }
    let speed = session.length(top).per_second(1).with_digits(3);
    legend.line(speed.text(top), WIDTH, colour(brush, 1.0));
    if varies {
        legend.line(speed.text(least), WIDTH, colour(brush, 0.0));
    }
}

/// Marks the place that the pointer is on in the plot, or tells the plot where it is on the path.
pub fn link_pointer(brush: &Brush, session: &mut Session, input: &Input) {
    let Some(measured) = session.measured() else { return };
    let Kind::Motion { now: motion, .. } = &measured.kind else { return };
    let path = motion.path();
    let near = input.hover.filter(|_| !input.is_held);
    let near = near.and_then(|pointer| path.nearest_within(pointer, input.radius));
    let near = near.map(|(at, _)| path.length_to(at));
    session.pointed_length = near.or(session.pointed_length);
    // The plot was drawn before this frame's pointer was known.
    let ctx = brush.painter.ctx();
    let last = ctx.data_mut(|data| {
        std::mem::replace(data.get_temp_mut_or_default(Id::unique("pointed length")), near)
    });
    if last != near {
        ctx.request_repaint();
    }
    let Some(length) = session.pointed_length else { return };
    let (at, palette) = (path.at_length(length), brush.palette);
    let speed = session.length(motion.speed_range()[1]).per_second(1).with_digits(3);
    let (point, side) = (path.point(at), Complex::I * path.segments()[at.segment].tangent(at.t));
    brush.glyph(Glyph::Circle, point, 6.0, Color32::TRANSPARENT, palette.ink);
    brush.label(point, side, speed.text(motion.speed_at(length)), palette.ink);
}

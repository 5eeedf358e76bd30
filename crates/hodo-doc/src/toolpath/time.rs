//! How long a machine takes over a toolpath.
//!
//! It is planned as GRBL plans it. The speed changes at one acceleration, an arc is held to the
//! speed at which that acceleration bends it, and a corner is taken as fast as an arc that would
//! pass it at the *junction deviation*. The machine stops wherever the tool is switched.

use hodo_core::{Course, MotionLimits};

use super::dialect::SPIN_UP;
use super::gcode::PLUNGE;
use super::moves::{Move, Pace, Toolpath};
use crate::ExportOptions;
use crate::output::Output;

/// In millimetres, as GRBL is delivered.
const JUNCTION_DEVIATION: f64 = 0.01;

/// In seconds, without the pauses for a change of tool.
pub(super) fn running_time(toolpath: &Toolpath, output: &Output) -> f64 {
    let (units, scale) = output.output_units();
    let millimetre = 1.0 / units.millimetres().unwrap_or(1.0);
    let acceleration =
        output.options.acceleration.unwrap_or(ExportOptions::USUAL_ACCELERATION * millimetre);
    let rapid = output.options.rapid.unwrap_or(ExportOptions::USUAL_RAPID * millimetre) / 60.0;
    let is_router = toolpath.safe_height.is_some();
    let (mut course, mut last) =
        (Course::new(MotionLimits::new(rapid, acceleration)), None::<&Move>);
    for visit in &toolpath.visits {
        for step in visit.moves.iter().filter(|step| step.length() > 0.0) {
            if let Some(last) = last.replace(step) {
                let switches =
                    !is_router && (last.pace == Pace::Rapid) != (step.pace == Pace::Rapid);
                let radius = JUNCTION_DEVIATION * millimetre * junction(last, step);
                course.slow_to(if switches { 0.0 } else { (acceleration * radius).sqrt() });
            }
            let feed = match step.pace {
                Pace::Rapid => rapid,
                Pace::Plunge => visit.feed * PLUNGE / 60.0,
                Pace::Cut => visit.feed / 60.0,
            };
            let length = step.length() * scale;
            let radius = length * step.length() / (step.arc.length() * step.sweep().abs());
            course.add_straight(length, feed.min((acceleration * radius).sqrt()));
        }
    }
    let starts = toolpath.visits.chunk_by(|a, b| (a.width, a.power) == (b.width, b.power)).count();
    course.time() + if is_router { f64::from(SPIN_UP) * starts as f64 } else { 0.0 }
}

/// The radius of the arc that touches two moves and passes their corner at a distance of 1.
fn junction(before: &Move, after: &Move) -> f64 {
    let direction = |step: &Move, share: f64| {
        let (flat, length) = (step.arc.length(), step.length());
        let along = step.arc.direction(share);
        let along = if flat > 0.0 { along * (flat / length / along.norm()) } else { 0.0.into() };
        [along.re, along.im, (step.heights[1] - step.heights[0]) / length]
    };
    let (a, b) = (direction(before, 1.0), direction(after, 0.0));
    let cosine: f64 = a.iter().zip(b).map(|(a, b)| a * b).sum();
    let half = ((1.0 + cosine) / 2.0).clamp(0.0, 1.0).sqrt();
    half / (1.0 - half)
}

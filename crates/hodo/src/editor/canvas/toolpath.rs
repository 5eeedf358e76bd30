//! A toolpath from above: the width of the tool, the tabs, the rapid moves and the order.

use eframe::egui::{Align2, Color32, FontId, vec2};
use hodo_core::Complex;
use hodo_doc::{Move, OperationKind, Pace, Toolpath, Visit};

use super::trace::Trace;
use super::{Brush, Glyph};
use crate::editor::session::bounds_of;

/// Visits are numbered, and rapid moves dashed, if there are no more than so many.
const MOST_NUMBERED: usize = 40;
/// In points. A narrower tool is shown by its line alone.
const NARROWEST: f32 = 1.5;
/// The share of the paper in the colour of the stock that is taken away.
const FADE: f32 = 0.75;

/// The box round all that the tool covers.
pub fn bounds(toolpath: &Toolpath) -> Option<[Complex; 2]> {
    let covered = toolpath.visits.iter().flat_map(|visit| {
        let (half, cuts) = (Complex::new(0.5, 0.5) * visit.width, cuts(&visit.moves));
        let points = cuts.flat_map(|step| (0..=8).map(|k| step.point(f64::from(k) / 8.0)));
        points.flat_map(move |point| [point - half, point + half])
    });
    bounds_of(covered)
}

fn cuts(moves: &[Move]) -> impl Iterator<Item = &Move> {
    moves.iter().filter(|step| step.pace != Pace::Rapid)
}

/// Paints the moves up to a share of their length, in two layers: the stock that they take away,
/// and, after whatever `between` paints, their lines. Gives the tool's height if it is under way.
pub fn paint(
    brush: &Brush,
    toolpath: &Toolpath,
    played: f64,
    between: impl FnOnce(),
) -> Option<f64> {
    let palette = brush.palette;
    let mut left = played * toolpath.moves().map(Move::length).sum::<f64>();
    // Each visit that has begun, with each move that has and the share of it that is done.
    let mut done: Vec<(&Visit, Vec<(Move, f64)>)> = Vec::new();
    for visit in &toolpath.visits {
        let begun = visit.moves.iter().map_while(|step| {
            let share =
                if played < 1.0 && left < step.length() { left / step.length() } else { 1.0 };
            left -= step.length();
            (share >= 0.0).then_some((*step, share))
        });
        done.extend(Some((visit, Vec::from_iter(begun))).filter(|(_, moves)| !moves.is_empty()));
    }
    let colour_of = |visit: &Visit| match visit.kind {
        OperationKind::Score => palette.measure,
        OperationKind::Pocket => palette.envelope,
        _ => palette.accent,
    };
    let width_of = |visit: &Visit| (visit.width * brush.camera.scale()) as f32;
    let is_rapid = |(step, _): &&(Move, f64)| step.pace == Pace::Rapid;

    for (visit, moves) in done.iter().filter(|(visit, _)| width_of(visit) > NARROWEST) {
        let (width, colour) =
            (width_of(visit), colour_of(visit).lerp_to_gamma(palette.paper, FADE));
        for &(step, share) in moves.iter().filter(|step| !is_rapid(step)) {
            brush.stroke(width, colour, |trace| follow(trace, step, share));
            for end in [0.0, share] {
                brush.painter.circle_filled(
                    brush.camera.screen(step.point(end)),
                    width / 2.0,
                    colour,
                );
            }
        }
    }
    between();
    let is_small = toolpath.visits.len() <= MOST_NUMBERED;
    for (visit, moves) in &done {
        let trace = |rapid: bool| {
            let chosen = moves.iter().filter(move |step| is_rapid(step) == rapid);
            move |trace: &mut Trace| chosen.for_each(|&(step, share)| follow(trace, step, share))
        };
        let colour = colour_of(visit).gamma_multiply(if visit.kind == OperationKind::Pocket {
            0.6
        } else {
            1.0
        });
        brush.stroke(1.0, colour, trace(false));
        match is_small {
            true => brush.dashed(1.0, palette.muted, trace(true)),
            false => brush.stroke(1.0, palette.muted.gamma_multiply(0.4), trace(true)),
        }
    }
    toolpath
        .tabs
        .iter()
        .for_each(|&tab| brush.glyph(Glyph::Square, tab, 3.0, palette.offset, palette.offset));
    brush.glyph(Glyph::Cross, toolpath.origin, 3.5, palette.ink, palette.ink);
    for (number, (visit, _)) in (1..).zip(&done).filter(|_| is_small) {
        let Some(first) = cuts(&visit.moves).next() else { continue };
        let (at, font) = (brush.camera.screen(first.point(0.0)), FontId::proportional(11.0));
        brush.painter.circle_filled(at, 2.0, colour_of(visit));
        brush.painter.text(
            at + vec2(3.0, -1.0),
            Align2::LEFT_BOTTOM,
            number.to_string(),
            font,
            palette.ink,
        );
    }
    let (visit, moves) = done.last().filter(|_| played < 1.0)?;
    let &(step, share) = moves.last()?;
    brush.glyph(
        Glyph::Circle,
        step.point(share),
        (width_of(visit) / 2.0).max(3.5),
        Color32::TRANSPARENT,
        palette.ink,
    );
    Some(step.heights[0] + share * (step.heights[1] - step.heights[0]))
}

/// Traces a move up to a share of its length, within about a tenth of a point.
fn follow(trace: &mut Trace, step: Move, share: f64) {
    let parts = (step.length() * trace.camera().scale() * step.sweep().abs())
        .sqrt()
        .ceil()
        .clamp(1.0, 64.0);
    if step.point(0.0) != step.end() {
        trace.polyline((0..=parts as u32).map(|k| step.point(share * f64::from(k) / parts)));
    }
}

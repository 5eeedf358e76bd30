//! The overlays that measure the selected path: curvature comb, length marks and offset.

use hodo_core::{ArcLength, Complex, OffsetPiece, Path, Segment};

use super::{Brush, Glyph, Legend, display_shift, round_up};
use crate::editor::cache::Cache;
use crate::editor::number::{Quantity, counted};
use crate::editor::session::Session;
use crate::editor::settings::Overlays;

/// The distance between the teeth of the comb, and their greatest length, in screen points.
const TOOTH_PITCH: f32 = 7.0;
const LONGEST_TOOTH: f32 = 70.0;
/// However far the view is zoomed in, an overlay has no more teeth or marks than this.
const MOST_STEPS: f64 = 1500.0;

#[derive(Default)]
pub struct PathOverlays {
    /// The point and the radius of the tightest bend.
    bend: Cache<Vec<Segment>, Option<(Complex, Complex, f64)>>,
    offset: Cache<(Vec<Segment>, f64), Offset>,
}

struct Offset {
    pieces: Vec<OffsetPiece>,
    cusps: Vec<Complex>,
}

impl PathOverlays {
    pub fn paint(
        &mut self,
        brush: &Brush,
        session: &Session,
        overlays: &Overlays,
        legend: &mut Legend,
    ) {
        let wanted = overlays.comb || overlays.marks || session.view.offset.is_some();
        let Some(path) = session.selected_path().filter(|_| wanted) else { return };
        let (range, shift) = (session.neighbourhood(), display_shift(session));
        let run: Vec<_> =
            path.segments()[range.clone()].iter().map(|s| s.translated(shift)).collect();
        let unit = session.document().units.symbol();
        if overlays.comb {
            paint_comb(brush, &run);
            legend.line("curvature", 1.0, brush.palette.reach);
            if let Some((at, outwards, radius)) = *self.bend.get(run.clone(), |run| tightest(run)) {
                let text =
                    Quantity::new(brush.camera.length(100.0), unit).with_digits(4).text(radius);
                let colour = brush.palette.reach;
                brush.glyph(Glyph::Diamond, at, 3.0, colour, colour);
                let tip = at + outwards * brush.camera.length(LONGEST_TOOTH);
                brush.line([at, tip], 1.0, colour);
                brush.label(tip, outwards, format!("smallest radius {text}"), colour);
            }
        }
        if overlays.marks {
            let before = path.segments()[..range.start].iter().map(Segment::arc_length).sum();
            let step = paint_marks(brush, &run, before);
            let text = Quantity::new(step, unit).with_digits(1).text(step);
            legend.line(format!("a mark every {text}"), 1.0, brush.palette.ink);
        }
        if let Some(distance) = session.view.offset {
            let closed = path.is_closed() && run.len() == path.segments().len();
            let offset = self.offset.get((run, distance), |(run, _)| offset(run, closed, distance));
            let palette = brush.palette;
            brush.stroke(1.6, palette.offset, |trace| {
                offset.pieces.iter().for_each(|piece| trace.curve(|t| piece.point(t)));
            });
            legend.line("offset", 1.6, palette.offset);
            for &cusp in &offset.cusps {
                brush.glyph(Glyph::Cross, cusp, 4.5, palette.warning, palette.warning);
            }
            if !offset.cusps.is_empty() {
                let cusps = counted(offset.cusps.len(), "cusp");
                legend.line(
                    format!("⚠ {cusps}: the distance exceeds the radius"),
                    1.6,
                    palette.warning,
                );
            }
        }
    }
}

/// The points at every multiple of `step` along a run that begins at the length `before`.
fn stations(run: &[Segment], before: f64, step: f64) -> Vec<(&Segment, f64)> {
    let mut travelled = before;
    let on_segment = |segment| {
        let first = (-travelled).rem_euclid(step);
        travelled += Segment::arc_length(segment);
        ArcLength::new(segment).steps(first, step).map(move |t| (segment, t))
    };
    run.iter().flat_map(on_segment).collect()
}

fn least_step(brush: &Brush, run: &[Segment], points: f32) -> f64 {
    brush.camera.length(points).max(run.iter().map(Segment::arc_length).sum::<f64>() / MOST_STEPS)
}

fn paint_comb(brush: &Brush, run: &[Segment]) {
    let teeth = stations(run, 0.0, least_step(brush, run, TOOTH_PITCH));
    // Scaled by the mean, so that one tight bend does not flatten the rest.
    let finite = teeth.iter().map(|(segment, t)| segment.curvature(*t)).filter(|k| k.is_finite());
    let mean = finite.map(f64::abs).sum::<f64>() / teeth.len() as f64;
    let longest = brush.camera.length(LONGEST_TOOTH);
    let tip = |segment: &Segment, t: f64| {
        let length = (segment.curvature(t) * longest / (3.5 * mean)).clamp(-longest, longest);
        segment.point(t)
            - Complex::I * segment.tangent(t) * if length.is_nan() { 0.0 } else { length }
    };
    let colour = brush.palette.reach;
    brush.stroke(1.0, colour.gamma_multiply(0.35), |trace| {
        teeth.iter().for_each(|&(segment, t)| trace.polyline([segment.point(t), tip(segment, t)]));
    });
    brush.stroke(1.0, colour, |trace| {
        run.iter().for_each(|segment| trace.curve(|t| tip(segment, t)))
    });
}

/// The point of the tightest bend, the direction away from its centre, and its radius.
fn tightest(run: &[Segment]) -> Option<(Complex, Complex, f64)> {
    let bends = run.iter().filter_map(|segment| Some((segment, segment.tightest_bend()?)));
    let (segment, (t, radius)) = bends.min_by(|a, b| a.1.1.total_cmp(&b.1.1))?;
    let outwards = -Complex::I * segment.tangent(t) * segment.curvature(t).signum();
    Some((segment.point(t), outwards, radius))
}

/// Returns the length between marks.
fn paint_marks(brush: &Brush, run: &[Segment], before: f64) -> f64 {
    let step = round_up(least_step(brush, run, 30.0));
    brush.stroke(1.2, brush.palette.ink, |trace| {
        for (segment, t) in stations(run, before, step) {
            let across = Complex::I * segment.tangent(t) * brush.camera.length(5.5);
            trace.polyline([segment.point(t) - across, segment.point(t) + across]);
        }
    });
    step
}

fn offset(run: &[Segment], closed: bool, distance: f64) -> Offset {
    let path = Path::new(run.to_vec(), closed);
    let pieces = path.map(|path| path.offset(distance)).unwrap_or_default();
    let mut cusps = Vec::new();
    for piece in &pieces {
        if let OffsetPiece::Along { segment, .. } = piece {
            cusps.extend(segment.offset_cusps(distance).into_iter().map(|t| piece.point(t)));
        }
    }
    Offset { pieces, cusps }
}

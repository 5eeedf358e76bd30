//! The overlays that measure the selected paths, or all if none is selected: curvature comb, length marks and offset.

use std::ops::Range;
use std::time::Duration;

use hodo_core::{ArcLength, Complex, Corners, Offset, Path, Segment};
use hodo_doc::Progress;

use super::deferred::Deferred;
use super::offsets::{Curves, WIDTH};
use super::{Brush, Glyph, Legend};
use crate::editor::cache::Cache;
use crate::editor::number::counted;
use crate::editor::number::round_up;
use crate::editor::session::{SHORT_PATH, Session, Tab};
use crate::editor::settings::Overlays;
use crate::editor::shaping;
use crate::editor::shaping::display_shift;

/// The distance between the teeth of the comb, and their greatest length, in screen points.
const TOOTH_PITCH: f32 = 7.0;
const LONGEST_TOOTH: f32 = 70.0;
/// However far the view is zoomed in, an overlay has no more teeth or marks than this.
const MOST_STEPS: f64 = 1500.0;
/// Whole paths get overlays on no more segments than this.
const MOST_SEGMENTS: usize = 2 * SHORT_PATH;

/// Consecutive segments of one path.
#[derive(Clone, PartialEq)]
struct Run {
    segments: Vec<Segment>,
    /// The length of the path before them.
    before: f64,
    is_closed: bool,
}

fn measured(session: &Session) -> Box<dyn Iterator<Item = &Path> + '_> {
    let (document, selected) = (session.document(), &session.selected().paths);
    if selected.is_empty() {
        let hidden = document.layers_where(|layer| layer.hidden);
        return Box::new(
            document
                .paths
                .iter()
                .filter(move |named| !hidden.contains(&named.layer))
                .map(|named| &named.path),
        );
    }
    Box::new(selected.iter().map(|&i| &document.paths[i].path))
}

/// The segment round which a long path is measured.
fn focus(session: &Session) -> Option<usize> {
    let selected = session.selected();
    let node =
        selected.each_node().next().filter(|_| selected.paths.len() == 1).map(|(_, node)| node);
    let grip = shaping::span::held(session).map_or(0, |held| held.grip().segment);
    let all = session.selected_path().map_or(1, |path| path.segments().len());
    selected.span.map(|span| (span.first + grip) % all).or(node)
}

/// So many of all the indices, with one of them as near to the middle as it can be.
fn window(all: usize, count: usize, middle: usize) -> Range<usize> {
    let first = middle.saturating_sub(count / 2).min(all.saturating_sub(count));
    first..all.min(first + count)
}

/// The span whose Fair tab is open. It has a comb of its own, so that a tight bend elsewhere on the
/// path does not make its teeth short.
fn faired(session: &Session) -> Option<Vec<Segment>> {
    if session.controls.tab != Tab::Fair {
        return None;
    }
    let held = shaping::span::held(session)?;
    let all = held.shown.segments();
    Some(all[window(all.len(), SHORT_PATH, held.grip().segment)].to_vec())
}

fn runs(session: &Session) -> Vec<Run> {
    let (shift, focus) = (display_shift(session), focus(session));
    let mut left = if focus.is_some() { SHORT_PATH } else { MOST_SEGMENTS };
    let run = |path: &Path| {
        let (all, count) = (path.segments(), path.segments().len().min(left));
        let Range { start: first, end } = window(all.len(), count, focus.unwrap_or(0));
        left -= count;
        (count > 0).then(|| Run {
            segments: all[first..end].iter().map(|segment| segment.translated(shift)).collect(),
            before: all[..first].iter().map(Segment::arc_length).sum(),
            is_closed: path.is_closed() && count == all.len(),
        })
    };
    measured(session).map_while(run).collect()
}

/// Says so if the overlays leave out some of what they should measure.
pub fn shortfall(session: &Session) -> Option<String> {
    let count: usize =
        measured(session).take(MOST_SEGMENTS + 1).map(|path| path.segments().len()).sum();
    match focus(session) {
        Some(_) => (count > SHORT_PATH)
            .then(|| format!("Shown on the {SHORT_PATH} segments round the selected one.")),
        None => (count > MOST_SEGMENTS).then(|| {
            format!("Shown on the first {MOST_SEGMENTS} segments. Select the part to measure.")
        }),
    }
}

#[derive(Default)]
pub struct PathOverlays {
    /// The point and the radius of the tightest bend.
    bend: Cache<Vec<Segment>, Option<(Complex, Complex, f64)>>,
    offset: Deferred<(Vec<Run>, f64), Vec<Curves>>,
}

impl PathOverlays {
    pub fn paint(
        &mut self,
        brush: &Brush,
        session: &Session,
        overlays: &Overlays,
        patience: Duration,
        legend: &mut Legend,
    ) {
        let wanted = overlays.comb || overlays.marks || session.view.offset.is_some();
        let runs = if wanted { runs(session) } else { Vec::new() };
        let run: Vec<_> = runs.iter().flat_map(|run| &run.segments).copied().collect();
        let combed = if overlays.comb { Some(run.clone()) } else { faired(session) };
        let length = brush.camera.coordinate(session);
        if let Some(run) = combed.filter(|run| !run.is_empty()) {
            let scale = paint_comb(brush, &run);
            if session.selected().paths.is_empty() {
                brush.avoid(&run);
            }
            // The key shows the tooth of a round radius, which is 14 to 35 points long.
            let radius =
                round_up(scale / f64::from(LONGEST_TOOTH / 2.0) / length.one()) * length.one();
            if radius.is_normal() {
                let text = format!(
                    "curvature at radius {}",
                    length.sized(1.001 * radius).with_digits(1).text(radius)
                );
                legend.tooth(text, (scale / radius) as f32, brush.palette.measure);
            }
            if let Some((at, outwards, radius)) = *self.bend.get(run, |run| tightest(run)) {
                let text = length.text(radius);
                let colour = brush.palette.measure;
                brush.glyph(Glyph::Diamond, at, 3.0, colour, colour);
                let tip =
                    at + brush.camera.normal(-Complex::I * outwards) * f64::from(LONGEST_TOOTH);
                brush.line([at, tip], 1.0, colour);
                let is_seen = brush.camera.rect.contains(brush.camera.screen(tip));
                brush.label(
                    if is_seen { tip } else { at },
                    outwards,
                    format!("smallest radius {text}"),
                    colour,
                );
            }
        }
        if run.is_empty() {
            return;
        }
        if overlays.marks {
            let step = round_up(least_step(brush, &run, 30.0) / length.one()) * length.one();
            runs.iter().for_each(|run| paint_marks(brush, run, step));
            let text = length.sized(1.001 * step).with_digits(1).text(step);
            legend.line(format!("a mark every {text}"), 1.0, brush.palette.ink);
        }
        if let Some(distance) = session.view.offset {
            self.offset.start(brush.painter.ctx(), &(runs, distance), offset);
            let offset = self.offset.newest(patience).map_or(&[][..], |(_, curves)| curves);
            let palette = brush.palette;
            brush.stroke(WIDTH, palette.offset, |trace| {
                offset.iter().for_each(|curves| curves.trace(trace))
            });
            legend.line("offset", WIDTH, palette.offset);
            let lost = offset.iter().filter(|curves| !curves.vanished.is_empty()).count();
            if lost > 0 {
                let text = format!("⚠ no room for the offset of {}", counted(lost, "path"));
                legend.line(text, WIDTH, palette.warning);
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

/// Returns the length in screen points of a tooth for a curvature of 1.
fn paint_comb(brush: &Brush, run: &[Segment]) -> f64 {
    let teeth = stations(run, 0.0, least_step(brush, run, TOOTH_PITCH));
    // Scaled by the mean, so that one tight bend does not flatten the rest.
    let finite = teeth.iter().map(|(segment, t)| segment.curvature(*t)).filter(|k| k.is_finite());
    let mean = finite.map(f64::abs).sum::<f64>() / teeth.len() as f64;
    let longest = f64::from(LONGEST_TOOTH);
    let scale = longest / (3.5 * mean);
    let tip = |segment: &Segment, t: f64| {
        let length = (segment.curvature(t) * scale).clamp(-longest, longest);
        segment.point(t)
            - brush.camera.normal(segment.tangent(t)) * if length.is_nan() { 0.0 } else { length }
    };
    let colour = brush.palette.measure;
    brush.stroke(1.0, colour.gamma_multiply(0.35), |trace| {
        teeth.iter().for_each(|&(segment, t)| trace.polyline([segment.point(t), tip(segment, t)]));
    });
    brush.stroke(1.0, colour, |trace| {
        run.iter().for_each(|segment| trace.curve(|t| tip(segment, t)))
    });
    scale
}

/// The point of the tightest bend, the direction away from its centre, and its radius.
fn tightest(run: &[Segment]) -> Option<(Complex, Complex, f64)> {
    let bends = run.iter().filter_map(|segment| Some((segment, segment.tightest_bend()?)));
    let (segment, (t, radius)) = bends.min_by(|a, b| a.1.1.total_cmp(&b.1.1))?;
    let outwards = -Complex::I * segment.tangent(t) * segment.curvature(t).signum();
    Some((segment.point(t), outwards, radius))
}

fn paint_marks(brush: &Brush, run: &Run, step: f64) {
    brush.stroke(1.2, brush.palette.ink, |trace| {
        for (segment, t) in stations(&run.segments, run.before, step) {
            let across = brush.camera.normal(segment.tangent(t)) * 5.5;
            trace.polyline([segment.point(t) - across, segment.point(t) + across]);
        }
    });
}

fn offset((runs, distance): &(Vec<Run>, f64), progress: &Progress) -> Vec<Curves> {
    let mut offset = Offset::new(*distance, Corners::Round);
    offset.cancel = progress.flag();
    let paths = runs.iter().filter_map(|run| Path::new(run.segments.clone(), run.is_closed).ok());
    paths.map(|path| Curves::new(offset.of_path(&path))).collect()
}

//! What shows that paths and labels are selected, and how far a point has moved.

use eframe::egui::Color32;
use hodo_core::{Complex, Join, Path};
use hodo_doc::NamedPath;

use super::{Brush, Glyph, Legend, outline};
use crate::editor::cache::Cache;
use crate::editor::session::{Selection, Session};

/// A selection of more segments than this gets a box round each path, which is quicker to draw.
const MOST_TRACED: usize = 1000;
const MOST_BOXES: usize = 300;
/// The length of the arrow that shows a path's direction, in screen points.
const ARROW: f32 = 9.0;

#[derive(Default)]
pub struct Highlight {
    boxes: Cache<(u64, u64), Vec<[Complex; 2]>>,
}

impl Highlight {
    pub fn paint(&mut self, brush: &Brush, session: &Session) {
        let (document, selected, revision) =
            (session.document(), session.selected(), session.revision());
        let (paths, colour) =
            (selected.paths.iter().map(|&i| &document.paths[i]), brush.palette.accent);
        if selected.size <= MOST_TRACED {
            for named in paths {
                paint_selected(brush, named, 0..named.path.segments().len());
                paint_direction(brush, &named.path);
            }
        } else if matches!(session.selection(), Selection::Paths(..)) {
            let boxes = self.boxes.get((revision.document, revision.selection), |_| {
                paths.take(MOST_BOXES).map(|named| named.path.bounds()).collect()
            });
            brush.stroke(1.0, colour.gamma_multiply(0.4), |trace| {
                boxes.iter().for_each(|&corners| trace.polyline(outline(corners)));
            });
        }
        brush.stroke(1.0, colour.gamma_multiply(0.6), |trace| {
            for corners in
                selected.labels.iter().take(MOST_BOXES).map(|&i| document.labels[i].corners())
            {
                trace.polyline(corners.into_iter().chain([corners[0]]));
            }
        });
    }
}

/// The part of the selected span's path that is in the foreground, without the span itself.
pub fn paint_round_span(brush: &Brush, session: &Session, legend: &mut Legend) {
    let Some(span) = session.selected().span else { return };
    let (named, near) = (&session.document().paths[span.path], session.segments_round_span());
    let all = named.path.segments().len();
    paint_selected(
        brush,
        named,
        near.iter().copied().filter(|i| (i + all - span.first) % all >= span.count),
    );
    if near.len() <= MOST_TRACED
        && near.into_iter().any(|node| named.path.join(node) == Some(Join::Tangent))
    {
        legend.ring("curvature jumps", brush.palette.envelope);
    }
}

/// Marks where a point was and where it is, with a text to one side of that.
pub fn paint_move(brush: &Brush, ends: [Complex; 2], side: Complex, text: String, colour: Color32) {
    if (ends[1] - ends[0]).norm() > brush.camera.length(1.0) {
        brush.line(ends, 1.0, colour);
        brush.glyph(Glyph::Circle, ends[0], 1.0, colour, colour);
        brush.glyph(Glyph::Circle, ends[1], 1.5, colour, colour);
        brush.label(ends[1], side, text, colour);
    }
}

/// Some segments of a selected path. One with a colour of its own keeps it, inside a glow.
fn paint_selected(brush: &Brush, named: &NamedPath, segments: impl Iterator<Item = usize>) {
    let palette = brush.palette;
    let (width, colour) = match named.style.colour() {
        Some(_) => (6.0, palette.accent.gamma_multiply(0.22)),
        None => (2.0, palette.ink.lerp_to_gamma(palette.accent, 0.75)),
    };
    brush.stroke(width, colour, |trace| {
        segments.for_each(|i| trace.segment(&named.path.segments()[i]))
    });
}

/// An arrowhead on the longest segment, if that has room for one.
fn paint_direction(brush: &Brush, path: &Path) {
    let size = brush.camera.length(ARROW);
    // Of segments that are equal but for rounding, the first, so that the arrow stays in a move.
    let longest = path.segments().iter().reduce(|best, next| {
        if next.arc_length() > 1.001 * best.arc_length() { next } else { best }
    });
    if let Some(segment) = longest.filter(|segment| segment.arc_length() > 3.0 * size) {
        let (tip, back) = (segment.point(0.35), -segment.tangent(0.35) * size);
        let barb = |turn| tip + back * Complex::cis(turn);
        brush.stroke(1.6, brush.palette.accent, |trace| {
            trace.polyline([barb(0.5), tip, barb(-0.5)])
        });
    }
}

//! Trimmed offsets on the canvas: the stored ones, and that of the overlay.

use std::sync::Arc;
use std::time::Duration;

use hodo_core::{Complex, OffsetPiece, Trimmed};
use hodo_doc::{Document, OffsetTask, PathOffset};

use super::deferred::Deferred;
use super::trace::Trace;
use super::{Brush, Legend};
use crate::editor::session::Session;
use crate::editor::session::path_name;
use crate::editor::shaping::span::held;
use crate::editor::widgets::plain;

pub const WIDTH: f32 = 1.6;
/// In screen points: a piece below the first size is drawn straight, and one below the second is
/// merged with the next.
const STRAIGHT: f64 = 3.0;
const SPECK: f64 = 1.0;

/// An offset, ready to be drawn at any zoom.
#[derive(Default)]
pub struct Curves {
    contours: Vec<Vec<Stretch>>,
    pub vanished: Vec<usize>,
    has_gaps: bool,
}

struct Stretch {
    piece: OffsetPiece,
    ends: [Complex; 2],
    /// Roughly its length.
    size: f64,
    is_straight: bool,
}

impl Curves {
    pub fn new(trimmed: Trimmed) -> Self {
        let stretch = |piece: OffsetPiece| {
            let points = [0.0, 0.3, 0.7, 1.0].map(|t| piece.point(t));
            let size = points.windows(2).map(|pair| (pair[1] - pair[0]).l1_norm()).sum();
            let is_straight =
                matches!(piece, OffsetPiece::Along { segment, .. } if segment.is_straight());
            Stretch { piece, ends: [points[0], points[3]], size, is_straight }
        };
        let contours = trimmed
            .contours
            .into_iter()
            .map(|contour| contour.pieces.into_iter().map(stretch).collect());
        Self {
            contours: contours.collect(),
            vanished: trimmed.vanished,
            has_gaps: trimmed.has_gaps,
        }
    }

    pub fn trace(&self, trace: &mut Trace) {
        let (scale, [low, high]) = (trace.camera().scale(), trace.camera().bounds());
        for contour in &self.contours {
            let mut at = contour.first().map_or(Complex::ZERO, |first| first.ends[0]);
            for (i, Stretch { piece, ends: [start, end], size, is_straight }) in
                contour.iter().enumerate()
            {
                let is_off =
                    [low - start, start - high].iter().any(|gap| gap.re.max(gap.im) > 2.0 * size);
                if *is_straight || is_off || size * scale < STRAIGHT {
                    if ((end - at).l1_norm() + size) * scale < SPECK && i + 1 < contour.len() {
                        continue;
                    }
                    trace.polyline([at, *end]);
                } else {
                    if at != *start {
                        trace.polyline([at, *start]);
                    }
                    trace.curve_in(((size * scale / 12.0) as u32).clamp(2, 16), |t| piece.point(t));
                }
                at = *end;
            }
        }
    }
}

/// A task is the same as long as it is not made anew, which saves comparing it in every frame.
#[derive(Clone)]
struct Shared(Arc<OffsetTask>);

impl PartialEq for Shared {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Default)]
pub struct StoredOffsets {
    revision: Option<u64>,
    /// One for each that is shown.
    shown: Vec<(Shared, Deferred<Shared, Curves>)>,
}

pub fn shown(document: &Document) -> impl Iterator<Item = &PathOffset> {
    let hidden = document.layers_where(|layer| layer.hidden);
    // Each size of a pattern has offsets of its own.
    let paths = document
        .paths
        .iter()
        .filter(|named| !document.offsets.is_empty() && hidden.contains(&named.layer));
    let of_hidden: std::collections::HashSet<_> = paths.map(|named| named.id()).collect();
    document.offsets.iter().filter(move |offset| {
        !hidden.contains(&offset.layer) && !offset.paths.iter().all(|id| of_hidden.contains(id))
    })
}

impl StoredOffsets {
    pub fn paint(
        &mut self,
        brush: &Brush,
        session: &Session,
        patience: Duration,
        legend: &mut Legend,
    ) {
        let (document, revision) = (session.document(), session.revision().document);
        if self.revision.replace(revision) != Some(revision) {
            let mut old = std::mem::take(&mut self.shown).into_iter();
            let renewed = |offset: &PathOffset| match (offset.task(document), old.next()) {
                (task, Some(kept)) if *kept.0.0 == task => kept,
                (task, kept) => (Shared(task.into()), kept.map(|kept| kept.1).unwrap_or_default()),
            };
            self.shown = shown(document).map(renewed).collect();
        }
        for (task, curves) in &mut self.shown {
            curves.start(brush.painter.ctx(), task, |task, progress| {
                Curves::new(task.0.until(progress).run())
            });
        }
        if let Some(held) =
            held(session).filter(|held| held.live.is_some() && !self.shown.is_empty())
        {
            // The change is measured for the read-outs while the threads work.
            held.change();
        }
        let (palette, mut fault) = (brush.palette, None);
        for (_, curves) in self.shown.iter_mut().filter_map(|(_, curves)| curves.newest(patience)) {
            brush.stroke(WIDTH, palette.offset, |trace| curves.trace(trace));
            let lost = |&path: &usize| {
                format!("⚠ no room for the offset of {}", plain(&path_name(document, path)))
            };
            let gaps =
                curves.has_gaps.then(|| "⚠ an offset has a gap; try another distance".to_owned());
            fault = fault.or(gaps).or(curves.vanished.first().map(lost));
        }
        if !self.shown.is_empty() {
            legend.line("stored offset", WIDTH, palette.offset);
        }
        fault.into_iter().for_each(|fault| legend.line(fault, WIDTH, palette.warning));
    }
}

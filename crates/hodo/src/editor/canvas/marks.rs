//! The marks on paths, and the signs of folds and grain lines.

use eframe::egui::{Color32, Shape};
use hodo_core::Complex;
use hodo_doc::{MarkKind, PlacedMark, Sign, SignKind};

use super::{Brush, Glyph};
use crate::editor::cache::Cache;
use crate::editor::session::Session;

/// In points: how far a mark reaches to each side of its path, and half the width of a tab.
const REACH: f32 = 6.0;
const HALF_TAB: f32 = 3.5;

/// What is shown at one revision and zoom: the marks that have no sign of lines, and the signs.
#[derive(Default)]
pub struct Marks(Cache<(u64, f64), (Vec<PlacedMark>, Vec<Sign>)>);

impl Marks {
    pub fn paint(&mut self, brush: &Brush, session: &Session) {
        let (document, palette) = (session.document(), brush.palette);
        let shown = |&(_, size): &(u64, f64)| {
            let (hidden, mut marks) =
                (document.layers_where(|layer| layer.hidden), document.shown_marks());
            let notches =
                marks.extract_if(.., |placed| placed.kind == MarkKind::Notch && !placed.is_broken);
            let mut signs = document.mark_signs(&Vec::from_iter(notches), 1.5 * size, None);
            signs.extend(document.other_signs(size).into_iter().filter(|sign| {
                !hidden.contains(match sign.kind {
                    SignKind::Arrow => &document.labels[sign.owner].layer,
                    _ => &document.paths[sign.owner].layer,
                })
            }));
            (marks, signs)
        };
        let (marks, signs) =
            self.0.get((session.revision().document, brush.camera.length(REACH)), shown);
        for sign in signs {
            match (sign.kind, &sign.points[..]) {
                (SignKind::Mark(_), &[from, to]) => {
                    // A narrow allowance must not make its notch too small to see.
                    let least = brush.camera.length(1.5 * REACH) / (to - from).norm();
                    tick(brush, [to - (to - from) * least.max(1.0), to], 2.0, palette.offset);
                }
                (kind, points) => {
                    let colour = if kind == SignKind::Arrow {
                        palette.line(document.labels[sign.owner].colour)
                    } else {
                        palette.muted
                    };
                    brush.stroke(1.2, colour, |trace| trace.polyline(points.iter().copied()));
                }
            }
        }
        for placed in marks {
            if placed.is_broken {
                brush.glyph(Glyph::Cross, placed.at, REACH, palette.warning, palette.warning);
                let text = format!("⚠ no room for this {}", placed.kind.keyword());
                brush.label(placed.at, Complex::I * placed.tangent, text, palette.warning);
            } else {
                paint_mark(brush, [placed.at, placed.tangent], placed.kind, palette.offset);
            }
        }
    }
}

/// One mark, at a point where its path has this direction.
pub fn paint_mark(brush: &Brush, [at, direction]: [Complex; 2], kind: MarkKind, colour: Color32) {
    let across = Complex::I * direction * brush.camera.length(REACH);
    match kind {
        MarkKind::Tab => tick(brush, [at - across, at + across], 2.0 * HALF_TAB, colour),
        MarkKind::Notch => tick(brush, [at - across, at + across], 2.0, colour),
        _ => brush.glyph(Glyph::Circle, at, 3.0, colour, colour),
    }
}

/// A short line. There may be hundreds, so it is spared the tracing that curves need.
fn tick(brush: &Brush, ends: [Complex; 2], width: f32, colour: Color32) {
    let [from, to] = ends.map(|end| brush.camera.screen(end));
    if (to - from).length_sq() > brush.camera.rect.size().length_sq() {
        brush.line(ends, width, colour);
    } else if brush.camera.rect.intersects(eframe::egui::Rect::from_two_pos(from, to)) {
        brush.painter.add(Shape::line_segment([from, to], (width, colour)));
    }
}

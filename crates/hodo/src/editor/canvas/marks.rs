//! The marks on paths.

use eframe::egui::Color32;
use hodo_core::{Complex, Path};
use hodo_doc::{MarkKind, PlacedMark};

use super::{Brush, Glyph};
use crate::editor::cache::Cache;
use crate::editor::session::Session;

/// In points: how far a mark reaches to each side of its path, and half the width of a tab.
const REACH: f32 = 6.0;
const HALF_TAB: f32 = 3.5;

/// Each place of a mark that is shown, with the direction of its path there.
#[derive(Default)]
pub struct Marks(Cache<u64, Vec<(PlacedMark, Complex)>>);

impl Marks {
    pub fn paint(&mut self, brush: &Brush, session: &Session) {
        let (document, hidden) =
            (session.document(), session.document().layers_where(|layer| layer.hidden));
        let shown = |_: &u64| {
            let shown = document
                .placed_marks()
                .into_iter()
                .filter(|placed| !hidden.contains(&document.paths[placed.path].layer));
            shown
                .map(|placed| (placed, frame(&document.paths[placed.path].path, placed.along).1))
                .collect()
        };
        for &(placed, direction) in self.0.get(session.revision().document, shown) {
            sign(brush, (placed.at, direction), placed.kind, brush.palette.offset);
        }
    }
}

/// One mark, at a length from the start of a path.
pub fn paint_mark(brush: &Brush, path: &Path, along: f64, kind: MarkKind, colour: Color32) {
    sign(brush, frame(path, along), kind, colour);
}

fn frame(path: &Path, along: f64) -> (Complex, Complex) {
    let at = path.at_length(along);
    (path.point(at), path.segments()[at.segment].tangent(at.t))
}

fn sign(brush: &Brush, (at, direction): (Complex, Complex), kind: MarkKind, colour: Color32) {
    let across = Complex::I * direction * brush.camera.length(REACH);
    match kind {
        MarkKind::Tab => brush.line([at - across, at + across], 2.0 * HALF_TAB, colour),
        MarkKind::Notch => brush.line([at - across, at + across], 2.0, colour),
        _ => brush.glyph(Glyph::Circle, at, 3.0, colour, colour),
    }
}

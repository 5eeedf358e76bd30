//! Writing labels.

use eframe::egui::CursorIcon;
use hodo_core::Complex;
use hodo_doc::{Document, Label};

use super::{Pointer, Tool};
use crate::editor::actions::{labels, select};
use crate::editor::canvas::{Brush, Gesture};
use crate::editor::number::round_up;
use crate::editor::session::{Selection, Session};

/// The size of a new label: easy to read on screen, but small beside the piece that it lies in.
fn size(document: &Document, at: Complex, pixel: f64) -> f64 {
    const POINTS: f64 = 11.0;
    const OF_OUTLINE: f64 = 1.0 / 80.0;
    let piece = document.anchor_in_piece(at).and_then(|anchor| document.path_index(anchor.path));
    let most = piece.map_or(f64::INFINITY, |i| OF_OUTLINE * document.paths[i].path.arc_length());
    round_up(most.min(POINTS * pixel))
}

#[derive(Default)]
pub struct Text {
    /// The index of the label under the pointer.
    hovered: Option<usize>,
}

impl Tool for Text {
    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        if let Some(Gesture::Click(at) | Gesture::DoubleClick(at)) = pointer.gesture {
            match select::label_at(session.document(), at) {
                Some(index) => session.select(Selection::of_paths(session.document(), [], [index])),
                None => {
                    let label = Label::new(
                        "Text".to_owned(),
                        pointer.align(at, None),
                        size(session.document(), at, pointer.pixel),
                    );
                    labels::add(session, "Add label", label);
                }
            }
            session.controls.wants_text_typed = true;
        }
        self.hovered = pointer.hover.and_then(|at| select::label_at(session.document(), at));
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        let shown = self.hovered.iter().chain(&session.selected().labels);
        for [a, b, c, d] in
            shown.filter_map(|&i| session.document().labels.get(i)).map(Label::corners)
        {
            brush.dashed(1.0, brush.palette.accent, |trace| trace.polyline([a, b, c, d, a]));
        }
    }

    fn cursor(&self, _: &Session) -> CursorIcon {
        CursorIcon::Text
    }

    fn cancel(&mut self, _: &mut Session) -> bool {
        false
    }
}

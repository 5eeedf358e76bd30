//! The other halves of folded paths.

use hodo_doc::Folded;

use super::{Brush, paint_mark};
use crate::editor::actions::folds::mirrored;
use crate::editor::cache::Cache;
use crate::editor::session::Session;

/// The image of a half is drawn this faint.
const FAINT: f32 = 0.45;

/// Each folded path that is shown, with the paths that lie in it.
type Shown = Vec<(Folded, Vec<usize>)>;

#[derive(Default)]
pub struct Folds(Cache<(u64, u64), Shown>);

impl Folds {
    pub fn paint(&mut self, brush: &Brush, session: &Session) {
        let document = session.document();
        let shown = |_: &(u64, u64)| {
            let hidden = document.layers_where(|layer| layer.hidden);
            let is_shown = |&i: &usize| !hidden.contains(&document.paths[i].layer);
            let with_inner = |folded: Folded| {
                let inner = document.paths_in(&folded).into_iter().filter(is_shown).collect();
                (folded, inner)
            };
            mirrored(session).into_iter().map(with_inner).collect()
        };
        let all = self.0.get((session.revision().document, session.revision().selection), shown);
        for (folded, inner) in all.iter() {
            for place in inner.iter().map(|&i| document.whole(i)).chain([folded.half]) {
                let named = &document.paths[place.path];
                let colour = named
                    .style
                    .colour()
                    .map_or(brush.palette.ink, |colour| brush.palette.line(colour));
                brush.stroke(1.3, colour.gamma_multiply(FAINT), |trace| {
                    place
                        .curves(&named.path)
                        .for_each(|segment| trace.segment(&segment.transformed(folded.reflection)));
                });
            }
        }
        for placed in if all.is_empty() { Vec::new() } else { document.shown_marks() } {
            let owner = all
                .iter()
                .find(|(folded, inner)| folded.path == placed.path || inner.contains(&placed.path));
            if let Some((Folded { reflection, .. }, _)) = owner.filter(|_| !placed.is_broken) {
                let image = [reflection.point(placed.at), reflection.vector(placed.tangent)];
                paint_mark(brush, image, placed.kind, brush.palette.offset.gamma_multiply(FAINT));
            }
        }
    }
}

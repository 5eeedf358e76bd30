//! The names of a pattern's pieces, and its other sizes nested faintly.

use hodo_doc::{Colour, Label, PieceRole, Stroke, Style};

use super::artwork::Artwork;
use super::drawn::Drawn;
use super::{Brush, Camera, sheet};
use crate::editor::cache::Cache;
use crate::editor::session::Session;
use crate::editor::theme::Palette;

const FAINT: f64 = 0.4;

#[derive(Default)]
pub struct Pieces {
    names: Cache<u64, Vec<Label>>,
    /// With the state of the history, the palette and the view that it was drawn for.
    nest: Option<((u64, Palette), Camera, Drawn)>,
    last_view: Option<Camera>,
}

impl Pieces {
    pub fn paint_names(&mut self, brush: &Brush, session: &Session) {
        let names =
            self.names.get(session.revision().document, |_| session.document().piece_labels());
        sheet::paint_labels(brush, session.document(), names);
    }

    /// While the view moves, the last picture is stretched.
    pub fn paint_nest(&mut self, brush: &Brush, session: &Session) {
        let (document, key) = (session.document(), (session.history().state(), brush.palette));
        let is_at_rest = self.last_view.replace(brush.camera) == Some(brush.camera);
        self.nest.take_if(|(kept, view, _)| *kept != key || is_at_rest && *view != brush.camera);
        let (_, view, drawn) = self.nest.get_or_insert_with(|| {
            let (mut artwork, hidden) = (
                Artwork::new(brush.camera, brush.palette),
                document.layers_where(|layer| layer.hidden),
            );
            let mut stroke = Stroke::new(Colour([0x80; 3]), 0.0);
            stroke.opacity = FAINT;
            for named in document.paths.iter().filter(|named| {
                named.role() == Some(PieceRole::Outline) && hidden.contains(&named.layer)
            }) {
                let mut faint = hodo_doc::NamedPath::new(None, named.path.clone());
                faint.style = Style::new(Some(stroke.clone()), None);
                artwork.stroke(&faint, |_| true);
            }
            (key, brush.camera, Drawn::new(artwork, brush.painter.ctx(), brush.camera.rect))
        });
        drawn.paint(brush, view);
        if *view != brush.camera {
            brush.painter.ctx().request_repaint();
        }
    }
}

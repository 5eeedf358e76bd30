//! A small picture of a whole drawing, for a dialog.

use eframe::egui::{Sense, StrokeKind, Ui, vec2};
use hodo_core::{Complex, Join};
use hodo_doc::Document;

use super::artwork::Artwork;
use super::drawn::Drawn;
use super::scene::shown_bounds;
use super::{Brush, Camera, Glyph, WHEEL_ZOOM, sheet};
use crate::editor::cache::Cache;
use crate::editor::session::bounds_of;
use crate::editor::theme::Palette;

const MARGIN: f32 = 14.0;
/// Corners and open ends are marked in a drawing of up to this many segments.
const MOST_MARKED: usize = 2000;

/// It must be made anew, or renewed, for another drawing.
#[derive(Default)]
pub struct Preview {
    bounds: Cache<(), Option<[Complex; 2]>>,
    drawn: Cache<(Camera, Palette), Drawn>,
    /// The view, once the designer has zoomed or panned it.
    camera: Option<Camera>,
}

impl Preview {
    /// Forgets the drawing, and keeps the view for the next one.
    pub fn renew(&mut self) {
        *self = Self { camera: self.camera, ..Self::default() };
    }

    /// Takes its place, and gives a brush whose view holds the drawing and the box that `more` gives.
    /// Without a drawing, the place stays empty.
    pub fn frame(
        &mut self,
        ui: &mut Ui,
        height: f32,
        document: Option<&Document>,
        more: impl FnOnce() -> Option<[Complex; 2]>,
    ) -> Option<Brush> {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK | Sense::DRAG);
        let palette = Palette::of(ui);
        ui.painter().rect(rect, 4.0, palette.paper, (1.0, palette.axis), StrokeKind::Inside);
        let document = document?;
        let corners =
            |_: &()| bounds_of([shown_bounds(document), more()].into_iter().flatten().flatten());
        let mut camera = Camera::default();
        camera.rect = rect.shrink(MARGIN);
        camera.show((*self.bounds.get((), corners))?);
        self.camera.take_if(|_| response.double_clicked());
        camera = self.camera.unwrap_or(camera);
        camera.rect = rect;
        let before = camera;
        camera.pan(camera.vector(response.drag_delta()));
        if let Some(pointer) = response.hover_pos() {
            camera.zoom(
                (f64::from(ui.input(|input| input.smooth_scroll_delta().y)) * WHEEL_ZOOM).exp(),
                pointer,
            );
        }
        let has_moved = response.dragged() || camera.scale() != before.scale();
        self.camera = has_moved.then_some(camera).or(self.camera);
        let camera = if has_moved { camera } else { before };
        response.on_hover_text("The wheel zooms, a drag pans, and a double-click shows it all.");
        Some(Brush::new(ui.painter_at(rect.shrink(1.0)), camera, palette))
    }

    pub fn paint(&mut self, brush: &Brush, document: &Document) {
        let Brush { camera, palette, .. } = *brush;
        let hidden = document.layers_where(|layer| layer.hidden);
        let draw = |_: &_| {
            let mut artwork = Artwork::new(camera, palette);
            let shown = document
                .shapes()
                .filter(|shape| !hidden.contains(&document.paths[shape.start].layer));
            artwork.shapes(&document.paths, shown);
            Drawn::new(artwork, brush.painter.ctx(), camera.rect)
        };
        self.drawn.get((camera, palette), draw).paint(brush, &camera);
        sheet::paint_labels(brush, document, &document.labels);
    }

    /// Marks the corners and the open ends of a drawing that is not too large.
    pub fn paint_nodes(brush: &Brush, document: &Document, paths: &[hodo_doc::NamedPath]) {
        let (palette, hidden) = (brush.palette, document.layers_where(|layer| layer.hidden));
        let is_small = document.segment_count() <= MOST_MARKED;
        let shown = paths.iter().filter(|named| is_small && !hidden.contains(&named.layer));
        for path in shown.map(|named| &named.path) {
            for (node, at) in
                (0..path.node_count()).filter_map(|node| Some((node, path.node(node)?)))
            {
                match path.join(node) {
                    // The inner lines of a piece are meant to be open.
                    None if !document.sizes().is_empty() => {}
                    None => brush.glyph(Glyph::Circle, at, 3.0, palette.paper, palette.warning),
                    Some(Join::Corner) => {
                        brush.glyph(Glyph::Diamond, at, 1.6, palette.accent, palette.accent)
                    }
                    Some(_) => {}
                }
            }
        }
    }
}

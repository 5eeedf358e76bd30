//! A small picture of a whole drawing, for a dialog.

use eframe::egui::{Sense, StrokeKind, Ui, vec2};
use hodo_core::{Complex, Join};
use hodo_doc::Document;

use super::artwork::Artwork;
use super::drawn::Drawn;
use super::scene::shown_bounds;
use super::{Brush, Camera, Glyph, outline, sheet};
use crate::editor::cache::Cache;
use crate::editor::session::bounds_of;
use crate::editor::theme::Palette;

const MARGIN: f32 = 14.0;
/// Corners and open ends are marked in a drawing of up to this many segments, and so many points.
const MOST_MARKED: usize = 2000;

/// It must be made anew for another drawing.
#[derive(Default)]
pub struct Preview {
    bounds: Cache<(), Option<[Complex; 2]>>,
    drawn: Cache<(Camera, Palette), Drawn>,
}

impl Preview {
    /// Without a drawing, it keeps its place empty. `sheets` and `points` are drawn over it.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        height: f32,
        document: Option<&Document>,
        sheets: &[[Complex; 2]],
        points: &[Complex],
    ) {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
        let palette = Palette::of(ui);
        ui.painter().rect(rect, 4.0, palette.paper, (1.0, palette.axis), StrokeKind::Inside);
        let Some(document) = document else { return };
        let corners =
            |_: &()| bounds_of(shown_bounds(document).iter().chain(sheets).flatten().copied());
        let Some(bounds) = *self.bounds.get((), corners) else { return };
        let mut camera = Camera::default();
        camera.rect = rect.shrink(MARGIN);
        camera.show(bounds);
        camera.rect = rect;
        let brush = Brush::new(ui.painter_at(rect.shrink(1.0)), camera, palette);
        brush.stroke(1.0, palette.accent.gamma_multiply(0.5), |trace| {
            sheets.iter().for_each(|&sheet| trace.polyline(outline(sheet)));
        });
        let hidden = document.layers_where(|layer| layer.hidden);
        let draw = |_: &_| {
            let mut artwork = Artwork::new(camera, palette);
            let shown = document
                .shapes()
                .filter(|shape| !hidden.contains(&document.paths[shape.start].layer));
            artwork.shapes(&document.paths, shown);
            Drawn::new(artwork, ui.ctx(), rect)
        };
        self.drawn.get((camera, palette), draw).paint(&brush, &camera);
        sheet::paint_labels(&brush, document);
        for &point in points.iter().filter(|_| points.len() <= MOST_MARKED) {
            brush.painter.circle_filled(camera.screen(point), 1.6, palette.accent);
        }
        if document.paths.iter().map(|named| named.path.segments().len()).sum::<usize>()
            > MOST_MARKED
        {
            return;
        }
        for path in document
            .paths
            .iter()
            .filter(|named| !hidden.contains(&named.layer))
            .map(|named| &named.path)
        {
            for (node, at) in
                (0..path.node_count()).filter_map(|node| Some((node, path.node(node)?)))
            {
                match path.join(node) {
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

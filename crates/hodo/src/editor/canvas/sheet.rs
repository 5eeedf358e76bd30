//! What a drawing has besides paths: its page and its labels.

use eframe::egui::emath::{Rot2, TSTransform};
use eframe::egui::epaint::TextShape;
use eframe::egui::{
    FontFamily, FontId, Pos2, Rect, Shape, StrokeKind, TextFormat, text::LayoutJob, vec2,
};
use hodo_doc::{Document, Label};

use super::Brush;
use crate::editor::session::bounds_of;
use crate::editor::theme::bold_family;

/// In screen points: smaller text cannot be read, and larger is set at this size and stretched.
const SMALLEST: f32 = 2.5;
const LARGEST: f32 = 128.0;
/// Small text is set at whole sizes, where it is sharp. Above this it is set at powers of two and
/// shrunk, so that zooming does not fill the font atlas.
const SHARP: f32 = 32.0;
/// More labels than this in view could not be read either.
const MOST_LABELS: usize = 1500;

/// Shades what lies beyond the page.
pub fn paint_page(brush: &Brush, document: &Document) {
    let Some([low, high]) = document.page.map(|page| page.map(|p| brush.camera.screen(p))) else {
        return;
    };
    let (view, palette) = (brush.camera.rect.expand(2.0), brush.palette);
    let page = Rect::from_two_pos(view.clamp(low), view.clamp(high));
    let beside = Rect::from_x_y_ranges(view.x_range(), page.y_range());
    let around = [
        view.with_max_y(page.top()),
        view.with_min_y(page.bottom()),
        beside.with_max_x(page.left()),
        beside.with_min_x(page.right()),
    ];
    let shade = |rect| Shape::rect_filled(rect, 0.0, palette.muted.gamma_multiply(0.09));
    brush.painter.extend(around.map(shade));
    brush.painter.rect_stroke(
        page,
        0.0,
        (1.0, palette.muted.gamma_multiply(0.6)),
        StrokeKind::Middle,
    );
}

pub fn paint_labels(brush: &Brush, document: &Document, labels: &[Label]) {
    let hidden = document.layers_where(|layer| layer.hidden);
    let is_in_view = |label: &&Label| {
        let corners =
            bounds_of(label.corners()).map(|corners| corners.map(|p| brush.camera.screen(p)));
        corners.is_some_and(|[a, b]| {
            Rect::from_two_pos(a, b).scale_from_center(2.0).intersects(brush.camera.rect)
        })
    };
    let is_legible =
        |label: &&Label| (SMALLEST..1e5).contains(&((label.size * brush.camera.scale()) as f32));
    let shown = labels.iter().filter(is_legible).filter(|label| !hidden.contains(&label.layer));
    shown.filter(is_in_view).take(MOST_LABELS).for_each(|label| paint_label(brush, label));
}

fn paint_label(brush: &Brush, label: &Label) {
    let (size, colour) =
        ((label.size * brush.camera.scale()) as f32, brush.palette.line(label.colour));
    let size = if size < SHARP { size.round() } else { size };
    let set_at = if size < SHARP { size } else { size.log2().ceil().exp2().min(LARGEST) };
    let family = if label.bold { bold_family() } else { FontFamily::Proportional };
    let format = TextFormat {
        italics: label.italic,
        ..TextFormat::simple(FontId::new(set_at, family), colour)
    };
    let galley = brush.painter.layout_job(LayoutJob::single_section(label.text.clone(), format));
    let baseline =
        galley.rows.first().and_then(|row| row.glyphs.first()).map_or(set_at, |glyph| glyph.pos.y);
    let (angle, anchor) =
        (-label.angle as f32, vec2(galley.size().x * label.anchor.share() as f32, baseline));
    let corner = Pos2::ZERO - Rot2::from_angle(angle) * anchor;
    let mut text = Shape::from(TextShape::new(corner, galley, colour).with_angle(angle));
    text.transform(TSTransform::new(brush.camera.screen(label.at).to_vec2(), size / set_at));
    // Larger text is a background, which can be read round a label.
    if size < SHARP {
        brush.keep_clear(text.visual_bounding_rect());
    }
    brush.painter.add(text);
}

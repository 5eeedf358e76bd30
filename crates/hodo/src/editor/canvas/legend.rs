//! The key in the corner of the canvas, which names whatever was painted.

use eframe::egui::{Color32, FontId, Rect, Stroke, StrokeKind, pos2, vec2};

use super::Brush;

const ROW: f32 = 17.0;

#[derive(Default)]
pub struct Legend {
    entries: Vec<(String, Color32, Swatch)>,
}

#[derive(PartialEq)]
enum Swatch {
    /// With its width.
    Line(f32),
    /// A tooth of the comb, with its length.
    Tooth(f32),
    Ring,
    Area,
}

impl Legend {
    pub fn line(&mut self, text: impl Into<String>, width: f32, colour: Color32) {
        self.entries.push((text.into(), colour, Swatch::Line(width)));
    }

    pub fn tooth(&mut self, text: impl Into<String>, length: f32, colour: Color32) {
        self.entries.push((text.into(), colour, Swatch::Tooth(length)));
    }

    pub fn area(&mut self, text: impl Into<String>, colour: Color32) {
        self.entries.push((text.into(), colour, Swatch::Area));
    }

    pub fn ring(&mut self, text: impl Into<String>, colour: Color32) {
        self.entries.push((text.into(), colour, Swatch::Ring));
    }

    pub fn paint(mut self, brush: &Brush) {
        let Brush { painter, camera, palette, .. } = brush;
        // Areas come and go with the pointer; at the end they move no other row.
        self.entries.sort_by_key(|(.., kind)| *kind == Swatch::Area);
        for (row, (text, colour, kind)) in self.entries.into_iter().enumerate() {
            let right = camera.rect.right_top() + vec2(-12.0, 16.0 + ROW * row as f32);
            let width = if let Swatch::Tooth(length) = kind { length } else { 18.0 };
            let swatch = Rect::from_min_max(right - vec2(width, 5.0), right + vec2(0.0, 5.0));
            let text = painter.layout_no_wrap(text, FontId::proportional(11.5), palette.muted);
            let corner = pos2(swatch.left() - 7.0, right.y) - text.size() * vec2(1.0, 0.5);
            let backing = Rect::from_min_size(corner, text.size()).union(swatch);
            brush.keep_clear(backing);
            painter.rect_filled(
                backing.expand2(vec2(4.0, 1.0)),
                3.0,
                palette.paper.gamma_multiply(0.8),
            );
            painter.galley(corner, text, palette.muted);
            match kind {
                Swatch::Ring => {
                    painter.circle_stroke(swatch.center(), 4.5, Stroke::new(1.3, colour))
                }
                Swatch::Tooth(_) => {
                    let stroke = Stroke::new(1.0, colour);
                    for x in [swatch.left(), swatch.right()] {
                        painter.vline(x, swatch.y_range().shrink(2.0), stroke);
                    }
                    painter.hline(swatch.x_range(), right.y, stroke)
                }
                Swatch::Line(width) => {
                    painter.hline(swatch.x_range(), right.y, Stroke::new(width, colour))
                }
                Swatch::Area => {
                    let (fill, edge) = (colour.gamma_multiply(0.2), Stroke::new(1.0, colour));
                    painter.rect(swatch, 2.0, fill, edge, StrokeKind::Inside)
                }
            };
        }
    }
}

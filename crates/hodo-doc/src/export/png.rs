//! The picture of the SVG export in pixels, on white.

use hodo_core::Complex;
use tiny_skia::{Color, Paint, PathBuilder, Pixmap, StrokeDash, Transform};

use super::groups::{Item, Tree};
use super::lettering;
use super::picture::Picture;
use crate::approximate::Extent;
use crate::approximate::{Outline, Piece};
use crate::output::Output;
use crate::{Colour, FileError, FillRule, Label, LineCap, LineJoin, Progress, Stroke, Style};

/// The longer side, in pixels.
const SIZE: f64 = 2000.0;
/// How far a curve may lie from its place, in pixels.
const ACCURACY: f64 = 0.05;
/// The cubics that are stroked at a time. The rasteriser slows down on long paths.
const BATCH: usize = 256;
/// In pixels: the thinnest line, and the shortest pattern of dashes that is not just a blur.
const THINNEST: f64 = 1.0;
const SHORTEST_PATTERN: f64 = 2.0;

pub(super) fn write(output: &mut Output) -> Result<Vec<u8>, FileError> {
    let extent = Outline::extent(&output.outlines);
    let tolerance = (ACCURACY * extent.size() / SIZE).max(1e-12 * extent.furthest());
    let picture = Picture::new(output, tolerance.max(1e-100), false)?;
    // Unlike a page, a picture cannot be looked past, so it grows to hold the drawing.
    let page = match output.document.page.map(Extent::from_iter) {
        Some(page) if page.holds(picture.drawn, tolerance) => page,
        Some(page) => [page, picture.frame()].iter().flat_map(|e| [e.low, e.high]).collect(),
        None => picture.frame(),
    };
    let scale = SIZE / page.size();
    let sides = (page.high - page.low) * scale;
    let mut pixmap =
        Pixmap::new(sides.re.round().max(1.0) as u32, sides.im.round().max(1.0) as u32)
            .filter(|_| scale.is_finite())
            .ok_or_else(|| {
                FileError::because("the drawing is too small for its distance from the origin")
            })?;
    pixmap.fill(Color::WHITE);
    let mut canvas = Canvas { pixmap, page, scale, progress: output.progress };

    let overlays = |canvas: &mut Canvas| {
        picture.overlays(page).try_for_each(|(_, outlines, style)| canvas.paint(outlines, &style))
    };
    if !picture.has_fills() {
        overlays(&mut canvas)?;
    }
    for item in Tree::new(output.document, &picture.figures).flattened() {
        match item {
            Item::Figure(figure) => canvas.paint(&figure.outlines, &figure.style(page))?,
            Item::Label(label) => canvas.label(label),
            Item::Layer(_) => {}
        }
    }
    if picture.has_fills() {
        overlays(&mut canvas)?;
    }
    let texts = output.document.labels.iter().map(|label| label.text.as_str());
    output.remarks.warnings.extend(lettering::warning(texts));
    canvas.pixmap.encode_png().map_err(FileError::because)
}

struct Canvas<'a> {
    pixmap: Pixmap,
    page: Extent,
    scale: f64,
    progress: &'a Progress,
}

impl Canvas<'_> {
    /// In double precision, so that a drawing far from the origin keeps its shape.
    fn pixel(&self, p: Complex) -> (f32, f32) {
        (
            ((p.re - self.page.low.re) * self.scale) as f32,
            ((self.page.high.im - p.im) * self.scale) as f32,
        )
    }

    /// Each run is lines and cubics, with whether it is closed.
    fn path<'p>(
        &self,
        runs: impl IntoIterator<Item = (&'p [Piece], bool)>,
    ) -> Option<tiny_skia::Path> {
        let mut path = PathBuilder::new();
        for (pieces, closed) in runs {
            let (x, y) = self.pixel(pieces.first()?.point(0.0));
            path.move_to(x, y);
            for piece in pieces {
                if let Piece::Cubic(points) = piece {
                    let [_, b, c, d] = points.map(|point| self.pixel(point));
                    path.cubic_to(b.0, b.1, c.0, c.1, d.0, d.1);
                } else {
                    let (x, y) = self.pixel(piece.point(1.0));
                    path.line_to(x, y);
                }
            }
            if closed {
                path.close();
            }
        }
        path.finish()
    }

    fn paint(&mut self, outlines: &[Outline], style: &Style) -> Result<(), FileError> {
        if let Some(fill) = style.fill
            && let Some(path) =
                self.path(outlines.iter().map(|outline| (&outline.pieces[..], true)))
        {
            let rule = match fill.rule {
                FillRule::NonZero => tiny_skia::FillRule::Winding,
                FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
            };
            self.pixmap.fill_path(
                &path,
                &paint(fill.colour, fill.opacity),
                rule,
                Transform::identity(),
                None,
            );
        }
        let Some(stroke) = &style.stroke else { return self.progress.check() };
        let (paint, pen) = (paint(stroke.colour, stroke.opacity), self.pen(stroke));
        for Outline { pieces, closed } in outlines {
            // Dashes have to run on from one piece to the next.
            for batch in pieces.chunks(if pen.dash.is_some() { usize::MAX } else { BATCH }) {
                self.progress.check()?;
                if let Some(path) = self.path([(batch, *closed && batch.len() == pieces.len())]) {
                    self.pixmap.stroke_path(&path, &paint, &pen, Transform::identity(), None);
                }
            }
        }
        Ok(())
    }

    fn pen(&self, stroke: &Stroke) -> tiny_skia::Stroke {
        let pixels = |length: f64| (length * self.scale) as f32;
        let is_dashed = stroke.dashes.iter().sum::<f64>() * self.scale >= SHORTEST_PATTERN;
        let dashes = || {
            StrokeDash::new(
                stroke.dashes.iter().copied().map(pixels).collect(),
                pixels(stroke.dash_offset),
            )
        };
        tiny_skia::Stroke {
            width: (stroke.width * self.scale).clamp(THINNEST, 10.0 * SIZE) as f32,
            miter_limit: stroke.mitre_limit as f32,
            line_cap: match stroke.cap {
                LineCap::Butt => tiny_skia::LineCap::Butt,
                LineCap::Round => tiny_skia::LineCap::Round,
                LineCap::Square => tiny_skia::LineCap::Square,
            },
            line_join: match stroke.join {
                LineJoin::Mitre => tiny_skia::LineJoin::Miter,
                LineJoin::Round => tiny_skia::LineJoin::Round,
                LineJoin::Bevel => tiny_skia::LineJoin::Bevel,
            },
            dash: is_dashed.then(dashes).flatten(),
        }
    }

    fn label(&mut self, label: &Label) {
        let Some((letters, width)) = lettering::outline(&label.text) else { return };
        let ((x, y), size) = (self.pixel(label.at), (label.size * self.scale) as f32);
        let place = Transform::from_translate(-width * label.anchor.share() as f32, 0.0)
            .post_scale(size, -size)
            .post_rotate(-label.angle.to_degrees() as f32)
            .post_translate(x, y);
        self.pixmap.fill_path(
            &letters,
            &paint(label.colour, 1.0),
            tiny_skia::FillRule::Winding,
            place,
            None,
        );
    }
}

fn paint(Colour([red, green, blue]): Colour, opacity: f64) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, (255.0 * opacity).round() as u8);
    paint
}

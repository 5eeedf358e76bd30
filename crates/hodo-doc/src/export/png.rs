//! The picture of the SVG export in pixels, on white.

use hodo_core::Complex;
use tiny_skia::{Color, FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Transform};

use super::job::Job;
use super::picture::{CURVE, ENVELOPE, ENVELOPE_OPACITY, Ink, ORIGINAL, Picture};
use crate::FileError;
use crate::approximate::Outline;

/// The longer side, in pixels.
const SIZE: f64 = 2000.0;
/// How far a curve may lie from its place, in pixels.
const ACCURACY: f64 = 0.05;
/// The cubics that are stroked at a time. The rasteriser slows down on long paths.
const BATCH: usize = 256;

pub(super) fn write(job: &mut Job) -> Result<Vec<u8>, FileError> {
    let extent = Outline::extent(&job.outlines);
    let tolerance = (ACCURACY * extent.size() / SIZE).max(1e-12 * extent.furthest());
    let Picture { curves, original, envelope, page } = Picture::new(job, tolerance.max(1e-100))?;
    let scale = SIZE / page.size();
    let sides = (page.high - page.low) * scale;
    let mut pixmap =
        Pixmap::new(sides.re.round() as u32, sides.im.round() as u32).ok_or_else(|| {
            FileError::because("the drawing is too small for its distance from the origin")
        })?;
    pixmap.fill(Color::WHITE);
    // In double precision, so that a drawing far from the origin keeps its shape.
    let pixel = |p: Complex| {
        (((p.re - page.low.re) * scale) as f32, ((page.high.im - p.im) * scale) as f32)
    };

    let mut rings = PathBuilder::new();
    for ring in envelope {
        for (i, (x, y)) in ring.iter().copied().map(pixel).enumerate() {
            if i == 0 { rings.move_to(x, y) } else { rings.line_to(x, y) }
        }
        rings.close();
    }
    if let Some(rings) = rings.finish() {
        let fill = paint(ENVELOPE, ENVELOPE_OPACITY);
        pixmap.fill_path(&rings, &fill, FillRule::EvenOdd, Transform::identity(), None);
        stroke(&mut pixmap, &rings, ENVELOPE);
    }
    let original = original.iter().map(|stroke| (stroke, ORIGINAL));
    for (curve, ink) in original.chain(curves.iter().map(|stroke| (stroke, CURVE))) {
        for batch in curve.cubics.chunks(BATCH) {
            job.progress.check()?;
            let mut path = PathBuilder::new();
            let (x, y) = pixel(batch[0].points[0]);
            path.move_to(x, y);
            for [_, b, c, d] in batch.iter().map(|cubic| cubic.points.map(pixel)) {
                path.cubic_to(b.0, b.1, c.0, c.1, d.0, d.1);
            }
            if let Some(path) = path.finish() {
                stroke(&mut pixmap, &path, ink);
            }
        }
    }
    pixmap.encode_png().map_err(FileError::because)
}

fn paint(ink: Ink, opacity: f32) -> Paint<'static> {
    let [red, green, blue] = ink.colour;
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, (255.0 * opacity).round() as u8);
    paint
}

fn stroke(pixmap: &mut Pixmap, path: &tiny_skia::Path, ink: Ink) {
    let stroke = tiny_skia::Stroke {
        width: (ink.width * SIZE) as f32,
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        ..tiny_skia::Stroke::default()
    };
    pixmap.stroke_path(path, &paint(ink, 1.0), &stroke, Transform::identity(), None);
}

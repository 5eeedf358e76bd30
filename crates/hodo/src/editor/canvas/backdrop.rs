//! The paths that a drag does not change. A large drawing is kept as a picture, so that the
//! cost of a frame does not grow with it.

use std::time::{Duration, Instant};

use eframe::egui::{Color32, ColorImage, Pos2, Rect, Shape, TextureHandle, TextureOptions, pos2};
use tiny_skia::{Paint, PathBuilder, Pixmap, Transform};

use super::trace::Trace;
use super::{Brush, Camera};
use crate::editor::session::Session;

/// Up to this many points are drawn as lines on every frame.
const MOST_POINTS: usize = 4000;
/// A picture that takes longer than this is stretched while the view moves, and not redrawn.
const QUICK: Duration = Duration::from_millis(20);
/// The view has come to rest after this long.
const REST: Duration = Duration::from_millis(120);
const WIDTH: f32 = 1.5;

#[derive(PartialEq)]
struct Key {
    revision: u64,
    path: Option<usize>,
    foreground: Vec<usize>,
    colour: Color32,
    pixels_per_point: f32,
}

enum Drawn {
    Lines(Vec<Vec<Pos2>>),
    Picture(TextureHandle),
}

struct Kept {
    key: Key,
    camera: Camera,
    drawn: Drawn,
    cost: Duration,
}

#[derive(Default)]
pub struct Backdrop {
    kept: Option<Kept>,
    /// The last view, and since when it has been so.
    view: Option<(Camera, Instant)>,
}

impl Backdrop {
    pub fn paint(&mut self, brush: &Brush, session: &Session) {
        let (ctx, camera) = (brush.painter.ctx(), brush.camera);
        let key = Key {
            revision: session.background_revision(),
            path: session.selection().map(|place| place.path),
            foreground: session.foreground(),
            colour: brush.palette.ink,
            pixels_per_point: ctx.pixels_per_point(),
        };
        self.view.take_if(|(old, _)| *old != camera);
        let is_resting =
            self.view.get_or_insert_with(|| (camera, Instant::now())).1.elapsed() > REST;
        self.kept.take_if(|kept| {
            let can_wait = matches!(kept.drawn, Drawn::Picture(_)) && kept.cost > QUICK;
            kept.key != key || kept.camera != camera && (is_resting || !can_wait)
        });
        let kept = self.kept.get_or_insert_with(|| {
            let began = Instant::now();
            let drawn = draw(brush, session, &key);
            Kept { key, camera, drawn, cost: began.elapsed() }
        });
        if kept.camera != camera {
            ctx.request_repaint_after(REST);
        }
        match &kept.drawn {
            Drawn::Lines(lines) => {
                let line = |points: &Vec<_>| Shape::line(points.clone(), (WIDTH, kept.key.colour));
                brush.painter.extend(lines.iter().map(line));
            }
            Drawn::Picture(texture) => {
                let [low, high] = kept.camera.bounds().map(|corner| camera.screen(corner));
                let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
                let place = Rect::from_two_pos(low, high);
                brush.painter.image(texture.id(), place, whole, Color32::WHITE);
            }
        }
    }
}

fn draw(brush: &Brush, session: &Session, key: &Key) -> Drawn {
    let mut trace = Trace::new(&brush.camera);
    for (i, named) in session.document().paths.iter().enumerate() {
        let is_behind = |j: &usize| Some(i) != key.path || !key.foreground.contains(j);
        let segments = named.path.segments();
        (0..segments.len()).filter(is_behind).for_each(|j| trace.segment(&segments[j]));
    }
    let is_large = trace.lines.iter().map(Vec::len).sum::<usize>() > MOST_POINTS;
    match is_large.then(|| picture(brush, &trace.lines, key)).flatten() {
        Some(texture) => Drawn::Picture(texture),
        None => Drawn::Lines(trace.lines),
    }
}

fn picture(brush: &Brush, lines: &[Vec<Pos2>], key: &Key) -> Option<TextureHandle> {
    let (ctx, rect) = (brush.painter.ctx(), brush.camera.rect);
    let largest = ctx.input(|input| input.max_texture_side) as f32;
    let density = key.pixels_per_point.min(largest / rect.size().max_elem());
    let size = (rect.size() * density).round();
    let mut pixmap = Pixmap::new(size.x as u32, size.y as u32)?;
    let mut outline = PathBuilder::new();
    for line in lines {
        outline.move_to(line[0].x, line[0].y);
        line[1..].iter().for_each(|p| outline.line_to(p.x, p.y));
    }
    let mut paint = Paint::default();
    paint.set_color_rgba8(key.colour.r(), key.colour.g(), key.colour.b(), u8::MAX);
    // Hairlines, which tiny-skia draws many times faster than wider strokes.
    let hairline = tiny_skia::Stroke { width: 0.0, ..Default::default() };
    let place = Transform::from_translate(-rect.min.x, -rect.min.y).post_scale(density, density);
    pixmap.stroke_path(&outline.finish()?, &paint, &hairline, place, None);
    let image = ColorImage::from_rgba_premultiplied([size.x as _, size.y as _], pixmap.data());
    Some(ctx.load_texture("backdrop", image, TextureOptions::LINEAR))
}

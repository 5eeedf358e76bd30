//! The drawing in its own colours. What a drag does not change is kept from frame to frame, a
//! large drawing as a picture, so that the cost of a frame does not grow with it.

use std::ops::Range;
use std::time::{Duration, Instant};

use eframe::egui::{Rect, Shape, TextureHandle};

use super::artwork::Artwork;
use super::{Brush, Camera, display_shift, render};
use crate::editor::session::{SHORT_PATH, Session};
use crate::editor::theme::Palette;

/// A picture that takes longer than this is stretched while the view moves, and not redrawn.
const QUICK: Duration = Duration::from_millis(20);
/// The view has come to rest after this long.
const REST: Duration = Duration::from_millis(120);
/// The shapes in the foreground are filled anew on every frame if they have no more segments.
const SMALL_SHAPE: usize = 5 * SHORT_PATH;

#[derive(PartialEq)]
struct Key {
    revision: u64,
    palette: Palette,
    pixels_per_point: f32,
}

/// Artwork in the form in which it is kept.
pub enum Drawn {
    Triangles(Vec<Shape>),
    Picture(TextureHandle),
}

impl Drawn {
    pub fn new(artwork: Artwork, brush: &Brush) -> Self {
        let picture = artwork
            .wants_picture()
            .then(|| artwork.picture(brush.painter.ctx(), brush.camera.rect));
        picture.flatten().map_or_else(|| Self::Triangles(artwork.triangles()), Self::Picture)
    }

    /// `then` is the view for which it was made.
    pub fn paint(&self, brush: &Brush, then: &Camera) {
        match self {
            Self::Triangles(shapes) => brush.painter.extend(shapes.iter().cloned()),
            Self::Picture(texture) => {
                let [low, high] = then.bounds().map(|corner| brush.camera.screen(corner));
                brush.painter.add(render::image(texture, Rect::from_two_pos(low, high)));
            }
        }
    }
}

struct Kept {
    key: Key,
    camera: Camera,
    /// The paths of each shape that is drawn anew on every frame.
    live: Vec<Range<usize>>,
    /// For a fill that is too large to follow a drag: the state of the history that it shows.
    filled_at: Option<u64>,
    /// What lies under those shapes, and what lies over them.
    parts: [Drawn; 2],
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
        let (ctx, camera, paths) = (brush.painter.ctx(), brush.camera, &session.document().paths);
        let (foreground, state) = (session.foreground(), session.history().state());
        let key = Key {
            revision: session.revision().background,
            palette: brush.palette,
            pixels_per_point: ctx.pixels_per_point(),
        };
        self.view.take_if(|(old, _)| *old != camera);
        let is_resting =
            self.view.get_or_insert_with(|| (camera, Instant::now())).1.elapsed() > REST;
        self.kept.take_if(|kept| {
            let are_pictures = kept
                .parts
                .iter()
                .all(|part| !matches!(part, Drawn::Triangles(shapes) if !shapes.is_empty()));
            let can_wait = are_pictures && kept.cost > QUICK;
            let is_behind = kept.filled_at.is_some_and(|filled_at| filled_at != state);
            kept.key != key || is_behind || kept.camera != camera && (is_resting || !can_wait)
        });
        let kept = self.kept.get_or_insert_with(|| {
            let (began, live) = (Instant::now(), live_shapes(session));
            let lags = live.is_empty() && foreground.paths().any(|i| paths[i].style.fill.is_some());
            let parts = draw(brush, session, &live).map(|part| Drawn::new(part, brush));
            Kept {
                key,
                camera,
                live,
                filled_at: lags.then_some(state),
                parts,
                cost: began.elapsed(),
            }
        });
        if kept.camera != camera {
            ctx.request_repaint_after(REST);
        }
        kept.parts[0].paint(brush, &kept.camera);
        let mut shifted = camera;
        shifted.pan(display_shift(session));
        let mut artwork = Artwork::new(shifted, brush.palette);
        artwork.shapes(paths, kept.live.iter().cloned());
        for i in foreground.paths().filter(|_| kept.live.is_empty()) {
            artwork.stroke(&paths[i], |j| foreground.has(i, j));
        }
        brush.painter.extend(artwork.triangles());
        kept.parts[1].paint(brush, &kept.camera);
    }
}

/// The shapes that have a path in the foreground, if they are small.
fn live_shapes(session: &Session) -> Vec<Range<usize>> {
    let (document, foreground) = (session.document(), session.foreground());
    let shapes: Vec<_> =
        document.shapes().filter(|shape| shape.clone().any(|i| foreground.has_path(i))).collect();
    let count = |i: usize| document.paths[i].path.segments().len();
    let is_small = foreground.paths().all(|i| count(i) <= SHORT_PATH)
        && shapes.iter().cloned().flatten().map(count).sum::<usize>() <= SMALL_SHAPE;
    if is_small { shapes } else { Vec::new() }
}

fn draw(brush: &Brush, session: &Session, live: &[Range<usize>]) -> [Artwork; 2] {
    let (document, mut parts) =
        (session.document(), [(); 2].map(|()| Artwork::new(brush.camera, brush.palette)));
    let hidden = document.layers_where(|layer| layer.hidden);
    // The order matters only where a fill can cover something.
    let has_fills = document.paths.iter().any(|named| named.style.fill.is_some());
    for shape in document.shapes().filter(|shape| !live.contains(shape)) {
        if hidden.contains(&document.paths[shape.start].layer) {
            continue;
        }
        let is_over = has_fills && live.last().is_some_and(|live| shape.start > live.start);
        let part = &mut parts[usize::from(is_over)];
        part.fill(&document.paths[shape.clone()]);
        for i in shape {
            part.stroke(&document.paths[i], |j| !session.foreground().has(i, j));
        }
    }
    parts
}

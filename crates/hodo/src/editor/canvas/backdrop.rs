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
/// The selected shape is filled anew on every frame if it has no more segments than this.
const SMALL_SHAPE: usize = 5 * SHORT_PATH;

#[derive(PartialEq)]
struct Key {
    revision: u64,
    path: Option<usize>,
    foreground: Vec<usize>,
    /// For a fill that is too large to follow a drag: the state that it catches up with after it.
    filled_at: Option<u64>,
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
    /// The paths of the selected shape, if it is drawn anew on every frame.
    live: Option<Range<usize>>,
    /// What lies under that shape, and what lies over it.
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
        let path = session.selection().map(|place| place.path);
        let has_fill = path.is_some_and(|i| paths[i].style.fill.is_some());
        let is_live =
            self.kept.as_ref().is_some_and(|kept| kept.key.path == path && kept.live.is_some());
        let mut key = Key {
            revision: session.background_revision(),
            path,
            foreground: session.foreground(),
            filled_at: (has_fill && !is_live).then(|| session.history().state()),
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
            kept.key != key || kept.camera != camera && (is_resting || !can_wait)
        });
        let kept = self.kept.get_or_insert_with(|| {
            let (began, live) = (Instant::now(), live_shape(session));
            key.filled_at = (has_fill && live.is_none()).then(|| session.history().state());
            let parts =
                draw(brush, session, &key, live.clone()).map(|part| Drawn::new(part, brush));
            Kept { key, camera, live, parts, cost: began.elapsed() }
        });
        if kept.camera != camera {
            ctx.request_repaint_after(REST);
        }
        kept.parts[0].paint(brush, &kept.camera);
        if let Some(named) = path.map(|i| &paths[i]).filter(|named| named.style.colour().is_some())
        {
            let mut shifted = camera;
            shifted.pan(display_shift(session));
            let mut artwork = Artwork::new(shifted, brush.palette);
            match kept.live.clone() {
                Some(shape) => artwork.shapes(paths, std::iter::once(shape)),
                None => artwork.stroke(named, |j| kept.key.foreground.contains(&j)),
            }
            brush.painter.extend(artwork.triangles());
        }
        kept.parts[1].paint(brush, &kept.camera);
    }
}

/// The shape of the selected path, if it has paint of its own and is small.
fn live_shape(session: &Session) -> Option<Range<usize>> {
    let (document, index) = (session.document(), session.selection()?.path);
    document.paths[index].style.colour()?;
    let shape = document.shapes().find(|shape| shape.contains(&index))?;
    let count = |i: usize| document.paths[i].path.segments().len();
    (count(index) <= SHORT_PATH && shape.clone().map(count).sum::<usize>() <= SMALL_SHAPE)
        .then_some(shape)
}

fn draw(brush: &Brush, session: &Session, key: &Key, live: Option<Range<usize>>) -> [Artwork; 2] {
    let (document, mut parts) =
        (session.document(), [(); 2].map(|()| Artwork::new(brush.camera, brush.palette)));
    let hidden = document.layers_where(|layer| layer.hidden);
    // The order matters only where a fill can cover something.
    let has_fills = document.paths.iter().any(|named| named.style.fill.is_some());
    for shape in document.shapes().filter(|shape| Some(shape) != live.as_ref()) {
        if hidden.contains(&document.paths[shape.start].layer) {
            continue;
        }
        let is_over = has_fills && live.as_ref().is_some_and(|live| shape.start > live.start);
        let part = &mut parts[usize::from(is_over)];
        part.fill(&document.paths[shape.clone()]);
        for i in shape {
            part.stroke(&document.paths[i], |j| {
                Some(i) != key.path || !key.foreground.contains(&j)
            });
        }
    }
    parts
}

//! The drawing in its own colours. What a drag does not change is kept from frame to frame, a
//! large drawing as a picture, so that the cost of a frame does not grow with it.
//!
//! When the view moves over a large drawing, what is kept is stretched, and drawn anew on a thread.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui::Context;
use hodo_doc::Document;

use super::artwork::Artwork;
use super::drawn::Drawn;
use super::{Brush, Camera};
use crate::editor::job::{Job, Poll};
use crate::editor::session::{Foreground, SHORT_PATH, Session};
use crate::editor::shaping::display_shift;
use crate::editor::theme::Palette;

/// A drawing is large if it took longer than this to draw, or has more segments.
const QUICK: Duration = Duration::from_millis(6);
const MANY: usize = 20_000;
/// The shapes in the foreground are filled anew on every frame if they have no more segments.
const SMALL_SHAPE: usize = 5 * SHORT_PATH;

#[derive(PartialEq)]
struct Key {
    revision: u64,
    palette: Palette,
    pixels_per_point: f32,
}

/// The background as one view shows it.
struct Rendering {
    camera: Camera,
    /// What lies under the live shapes, and what lies over them.
    parts: [Drawn; 2],
    cost: Duration,
}

struct Cached {
    key: Key,
    /// The paths of each shape that is drawn anew on every frame.
    live: Vec<Range<usize>>,
    /// For a fill that is too large to follow a drag: the state of the history that it shows.
    filled_at: Option<u64>,
    has_many: bool,
    shown: Rendering,
    /// The drawing for the thread, which is copied when it is first needed.
    copy: Option<Arc<(Document, Foreground)>>,
    next: Option<Job<Rendering>>,
}

impl Cached {
    fn new(key: Key, brush: &Brush, session: &Session) -> Self {
        let (document, foreground, live) =
            (session.document(), session.foreground(), live_shapes(session));
        let lags =
            live.is_empty() && foreground.paths().any(|i| document.paths[i].style.fill.is_some());
        let size: usize = document.paths.iter().map(|named| named.path.segments().len()).sum();
        let shown =
            draw(brush.painter.ctx(), brush.camera, brush.palette, (document, foreground), &live);
        let (filled_at, has_many) = (lags.then(|| session.history().state()), size > MANY);
        // This frame is slow already, and the first of a pan should not be.
        let copy = has_many.then(|| copy(session));
        Self { key, live, filled_at, has_many, shown, copy, next: None }
    }

    /// Brings it nearer to the present view.
    fn follow(&mut self, brush: &Brush, session: &Session) {
        let (ctx, camera, palette) = (brush.painter.ctx(), brush.camera, brush.palette);
        match self.next.as_ref().map(|job| job.poll(Duration::ZERO)) {
            Some(Poll::Running) => return,
            Some(Poll::Done(next)) => self.shown = next,
            Some(Poll::Lost) | None => {}
        }
        self.next = None;
        if self.shown.camera == camera {
            return;
        }
        if !self.has_many && self.shown.cost <= QUICK {
            let source = (session.document(), session.foreground());
            self.shown = draw(ctx, camera, palette, source, &self.live);
            return;
        }
        let copy = self.copy.get_or_insert_with(|| copy(session)).clone();
        let (context, live) = (ctx.clone(), self.live.clone());
        let work = move |_: &_| draw(&context, camera, palette, (&copy.0, &copy.1), &live);
        self.next = Some(Job::start(ctx, work));
    }
}

#[derive(Default)]
pub struct Backdrop(Option<Cached>);

impl Backdrop {
    pub fn paint(&mut self, brush: &Brush, session: &Session) {
        let (paths, foreground) = (&session.document().paths, session.foreground());
        let key = Key {
            revision: session.revision().background,
            palette: brush.palette,
            pixels_per_point: brush.painter.ctx().pixels_per_point(),
        };
        let is_behind = |filled_at| filled_at != session.history().state();
        self.0.take_if(|kept| kept.key != key || kept.filled_at.is_some_and(is_behind));
        let kept = self.0.get_or_insert_with(|| Cached::new(key, brush, session));
        kept.follow(brush, session);

        let Rendering { camera: then, parts: [under, over], .. } = &kept.shown;
        under.paint(brush, then);
        let mut shifted = brush.camera;
        shifted.pan(display_shift(session));
        let mut artwork = Artwork::new(shifted, brush.palette);
        artwork.shapes(paths, kept.live.iter().cloned());
        for i in foreground.paths().filter(|_| kept.live.is_empty()) {
            artwork.stroke(&paths[i], |j| foreground.has(i, j));
        }
        brush.painter.extend(artwork.triangles());
        over.paint(brush, then);
    }
}

/// What [`draw`] reads of a session.
fn copy(session: &Session) -> Arc<(Document, Foreground)> {
    let mut document = Document::new(session.document().units, session.document().paths.clone());
    document.layers.clone_from(&session.document().layers);
    Arc::new((document, session.foreground().clone()))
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

fn draw(
    ctx: &Context,
    camera: Camera,
    palette: Palette,
    (document, foreground): (&Document, &Foreground),
    live: &[Range<usize>],
) -> Rendering {
    let (began, mut parts) = (Instant::now(), [(); 2].map(|()| Artwork::new(camera, palette)));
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
            part.stroke(&document.paths[i], |j| !foreground.has(i, j));
        }
    }
    let parts = parts.map(|part| Drawn::new(part, ctx, camera.rect));
    Rendering { camera, parts, cost: began.elapsed() }
}

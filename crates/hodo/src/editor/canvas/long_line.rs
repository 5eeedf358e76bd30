//! A line along some segments, which is drawn on a thread if they are too many for one frame.

use std::sync::Arc;
use std::time::Duration;

use eframe::egui::Color32;
use hodo_core::Segment;

use super::artwork::Artwork;
use super::deferred::Deferred;
use super::drawn::Drawn;
use super::{Brush, Camera};
use crate::editor::cache::Cache;
use crate::editor::session::LONG_SPAN;

#[derive(Default)]
pub struct LongLine {
    segments: Cache<(u64, u64), Arc<[Segment]>>,
    drawn: Deferred<((u64, u64), Camera, Color32), Option<Drawn>>,
}

impl LongLine {
    /// `revision` changes whenever the segments do.
    pub fn paint(
        &mut self,
        brush: &Brush,
        revision: (u64, u64),
        segments: &[Segment],
        width: f32,
        colour: Color32,
    ) {
        if segments.len() <= LONG_SPAN {
            *self = Self::default();
            return brush.segments(segments, width, colour);
        }
        let segments = self.segments.get(revision, |_| segments.into()).clone();
        let (ctx, palette) = (brush.painter.ctx().clone(), brush.palette);
        self.drawn.start(
            brush.painter.ctx(),
            &(revision, brush.camera, colour),
            move |&(_, camera, _), _| {
                let mut artwork = Artwork::new(camera, palette);
                artwork.line(&segments, width, colour);
                Some(Drawn::new(artwork, &ctx, camera.rect))
            },
        );
        if let Some(((_, then, _), Some(drawn))) = self.drawn.newest(Duration::ZERO) {
            drawn.paint(brush, then);
        }
    }
}

//! An area that is computed on another thread, so that a hard case never stalls the pointer.

use std::time::{Duration, Instant};

use eframe::egui::Context;
use hodo_core::{NoSolution, Region};

use super::area::Area;
use crate::editor::job::{Job, Poll};

pub struct Deferred<K> {
    newest: Option<(K, Area)>,
    running: Option<(K, Job<Area>, Instant)>,
}

impl<K> Default for Deferred<K> {
    fn default() -> Self {
        Self { newest: None, running: None }
    }
}

impl<K: Clone + PartialEq + Send + 'static> Deferred<K> {
    /// Starts on the area for `key`, unless it is known or another is still under way.
    pub fn ask(&mut self, ctx: &Context, key: K, compute: fn(&K) -> Result<Region, NoSolution>) {
        self.collect(Duration::ZERO);
        if self.running.is_none() && self.newest.as_ref().is_none_or(|(old, _)| *old != key) {
            let input = key.clone();
            // A family with no member has nothing to show, and the controls say why.
            let work = move |_: &_| Area::new(compute(&input).unwrap_or_default());
            self.running = Some((key, Job::start(ctx, work), Instant::now()));
        }
    }

    /// The area asked for if it is ready within `patience` of its start, or else the last one, with its key.
    pub fn newest(&mut self, patience: Duration) -> Option<&(K, Area)> {
        self.collect(patience);
        self.newest.as_ref()
    }

    fn collect(&mut self, patience: Duration) {
        let Some((key, job, start)) = self.running.take() else { return };
        match job.poll(patience.saturating_sub(start.elapsed())) {
            Poll::Running => self.running = Some((key, job, start)),
            Poll::Done(area) => self.newest = Some((key, area)),
            Poll::Lost => self.newest = Some((key, Area::default())),
        }
    }
}

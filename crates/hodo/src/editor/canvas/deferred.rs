//! Geometry that is computed on another thread, so that a hard case never stalls the pointer.

use std::time::{Duration, Instant};

use eframe::egui::Context;
use hodo_core::{NoSolution, Region};
use hodo_doc::Progress;

use super::area::Area;
use crate::editor::job::{Job, Poll};

/// Work that has taken this long is cancelled when its input changes.
const STALE: Duration = Duration::from_secs(1);

pub struct Deferred<K, V = Area> {
    newest: Option<(K, V)>,
    running: Option<(K, Job<V>, Instant)>,
}

impl<K, V> Default for Deferred<K, V> {
    fn default() -> Self {
        Self { newest: None, running: None }
    }
}

impl<K: Clone + PartialEq + Send + 'static> Deferred<K> {
    /// As [`start`](Self::start), for an area.
    pub fn ask(&mut self, ctx: &Context, key: K, compute: fn(&K) -> Result<Region, NoSolution>) {
        // A family with no member has nothing to show, and the controls say why.
        self.start(ctx, &key, move |key, _| Area::new(compute(key).unwrap_or_default()));
    }
}

impl<K: Clone + PartialEq + Send + 'static, V: Default + Send + 'static> Deferred<K, V> {
    /// Starts on the value for `key`, unless it is known or another is still under way.
    pub fn start(
        &mut self,
        ctx: &Context,
        key: &K,
        compute: impl FnOnce(&K, &Progress) -> V + Send + 'static,
    ) {
        self.collect(Duration::ZERO);
        self.running.take_if(|(old, _, start)| start.elapsed() > STALE && old != key);
        if self.running.is_none() && self.newest.as_ref().is_none_or(|(old, _)| old != key) {
            let input = key.clone();
            self.running = Some((
                key.clone(),
                Job::start(ctx, move |progress| compute(&input, progress)),
                Instant::now(),
            ));
        }
    }

    /// The value asked for if it is ready within `patience` of its start, or else the last one, with its key.
    pub fn newest(&mut self, patience: Duration) -> Option<&(K, V)> {
        self.collect(patience);
        self.newest.as_ref()
    }

    fn collect(&mut self, patience: Duration) {
        let Some((key, job, start)) = self.running.take() else { return };
        match job.poll(patience.saturating_sub(start.elapsed())) {
            Poll::Running => self.running = Some((key, job, start)),
            Poll::Done(value) => self.newest = Some((key, value)),
            Poll::Lost => self.newest = Some((key, V::default())),
        }
    }
}

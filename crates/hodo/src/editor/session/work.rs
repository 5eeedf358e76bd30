//! Working out changes. One that may take long runs on another thread, and can be cancelled.

use std::time::Duration;

use eframe::egui::Context;
use hodo_core::Segment;
use hodo_doc::Progress;
use hodo_doc::change::{Change, Outcome, Refusal, Transaction};

use super::Session;
use crate::editor::job::{GRACE, Job, Poll};

type Solved = Result<Outcome, Refusal>;
/// What is to be done with an answer.
type Then = Box<dyn FnOnce(&mut Session, Solved)>;

#[derive(Default)]
pub(super) struct Work {
    transaction: Transaction,
    /// The newest change that has not been started.
    waiting: Option<(Change, Then)>,
    /// The thread gives the transaction back.
    running: Option<(Job<(Transaction, Solved)>, Then)>,
    /// Whether those two are frames of one drag or slider, so that a newer may replace the waiting one.
    are_frames: bool,
    was_interrupted: bool,
}

impl Session {
    pub fn is_working(&self) -> bool {
        self.work.waiting.is_some() || self.work.running.is_some()
    }

    /// What the curves that the rules have moved were before.
    pub fn former_shapes(&self) -> Vec<Segment> {
        self.work.transaction.former_shapes(self.document())
    }

    /// An answer that is under way would not fit the document after another change.
    fn interrupt(&mut self) {
        if self.is_working() {
            self.work = Work { was_interrupted: true, ..Work::default() };
        }
    }

    /// Works out a change on this thread. It is not made yet.
    pub fn work_out(&mut self, change: Change) -> Solved {
        self.interrupt();
        self.work.transaction.run(&self.history, change, &Progress::default())
    }

    /// Works out a change, at once if that is quick, and then hands on the answer.
    pub fn ask(&mut self, change: Change, then: impl FnOnce(&mut Self, Solved) + 'static) {
        let is_frame = matches!(change, Change::AdjustSpan(..));
        if !(is_frame && self.work.are_frames) {
            self.interrupt();
        }
        if !self.is_working() && change.is_quick(self.document()) {
            let answer = self.work_out(change);
            return then(self, answer);
        }
        (self.work.waiting, self.work.are_frames) =
            (Some((change, Box::new(then) as Then)), is_frame);
    }

    /// Starts on the change that waits, and takes an answer that comes in time. A frame of a drag is
    /// waited for as long as `patience`, and any other change until a delay would be noticed.
    pub fn tend(&mut self, ctx: &Context, patience: Duration) {
        let patience = if self.work.are_frames { patience } else { patience.max(GRACE) };
        if std::mem::take(&mut self.work.was_interrupted) {
            self.warn("The drawing changed, so the work under way was given up");
        }
        self.collect(Duration::ZERO);
        if let Some((change, then)) = self.work.waiting.take_if(|_| self.work.running.is_none()) {
            let (mut transaction, history) =
                (std::mem::take(&mut self.work.transaction), self.history.fork());
            let work = move |progress: &Progress| {
                let answer = transaction.run(&history, change, progress);
                (transaction, answer)
            };
            self.work.running = Some((Job::start(ctx, work), then));
            self.collect(patience);
        }
    }

    fn collect(&mut self, patience: Duration) {
        let Some((job, then)) = self.work.running.take() else { return };
        match job.poll(patience) {
            Poll::Running => self.work.running = Some((job, then)),
            Poll::Done((transaction, answer)) => {
                self.work.transaction = transaction;
                then(self, answer);
            }
            Poll::Lost => self.warn("An internal error stopped the work"),
        }
    }
}

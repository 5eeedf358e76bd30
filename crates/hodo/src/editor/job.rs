//! Work on another thread, so that the window stays alive.

use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use eframe::egui::Context;
use hodo_doc::Progress;

/// Work that ends within this time never shows a dialog.
pub const GRACE: Duration = Duration::from_millis(80);

pub struct Job<T> {
    pub progress: Progress,
    result: Receiver<T>,
    began: Instant,
}

pub enum Poll<T> {
    Running,
    Done(T),
    /// The thread ended without a result.
    Lost,
}

/// Work that nobody waits for any more stops.
impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(ctx: &Context, work: impl FnOnce(&Progress) -> T + Send + 'static) -> Self {
        let ((sender, result), progress) = (channel(), Progress::default());
        let (ctx, shared) = (ctx.clone(), progress.clone());
        std::thread::spawn(move || {
            // Nobody listens once the job has been given up.
            let _ = sender.send(work(&shared));
            ctx.request_repaint();
        });
        Self { progress, result, began: Instant::now() }
    }

    /// Waits for the result until the job is as old as `patience`, and after that not at all.
    pub fn poll(&self, patience: Duration) -> Poll<T> {
        match self.result.recv_timeout(patience.saturating_sub(self.began.elapsed())) {
            Ok(result) => Poll::Done(result),
            Err(RecvTimeoutError::Timeout) => Poll::Running,
            Err(RecvTimeoutError::Disconnected) => Poll::Lost,
        }
    }
}

//! Setting a whole path's length on another thread: it takes seconds for many thousand segments.

use eframe::egui::Context;
use hodo_core::Path;
use hodo_doc::Progress;

use crate::editor::job::{GRACE, Job, Poll};
use crate::editor::session::Session;
use crate::editor::widgets::{buttons, modal};

#[derive(Default)]
pub struct Lengthening(Option<Pending>);

struct Pending {
    job: Job<Result<Path, String>>,
    index: usize,
    /// The session's revision that the work started from.
    revision: u64,
}

impl Lengthening {
    /// Puts the result of `work` in place of path `index`. Quick work is done on return.
    pub fn start(
        &mut self,
        ctx: &Context,
        session: &mut Session,
        index: usize,
        work: impl FnOnce(&Progress) -> Result<Path, String> + Send + 'static,
    ) {
        let job = Job::start(ctx, work);
        self.0 = Pending { job, index, revision: session.revision().document }.poll(session);
    }

    pub fn is_busy(&self) -> bool {
        self.0.is_some()
    }

    /// Takes the result if it has come, and otherwise shows a dialog.
    pub fn show(&mut self, ctx: &Context, session: &mut Session) {
        let Some(pending) = self.0.take() else { return };
        let is_cancelled = || {
            modal(ctx, "Setting the length", |ui| {
                ui.horizontal(|ui| {
                    ui.spinner();
                    ui.label("The change is being shared among the segments.");
                });
                buttons(ui, &[], "Cancel").is_some()
            })
        };
        match pending.poll(session) {
            // Dropping the job stops its thread.
            Some(_) if is_cancelled() => session.inform("Cancelled"),
            unfinished => self.0 = unfinished,
        }
        if !self.is_busy() {
            ctx.request_repaint();
        }
    }
}

impl Pending {
    /// Returns itself while the work goes on.
    fn poll(self, session: &mut Session) -> Option<Self> {
        match self.job.poll(GRACE) {
            Poll::Running => return Some(self),
            // The click that confirmed the length may have gone on to drag something.
            Poll::Done(_) if session.revision().document != self.revision => {
                session.warn("The length was not set, because the drawing changed meanwhile");
            }
            Poll::Done(path) => {
                let named = &session.document().paths[self.index];
                session.update(
                    "Set length",
                    path.map(|path| vec![(self.index, named.reshaped(path))]),
                );
            }
            Poll::Lost => session.warn("An internal error stopped the work"),
        }
        None
    }
}

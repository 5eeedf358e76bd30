//! The questions and messages of file operations.

use std::time::Duration;

use eframe::egui::ProgressBar;

use super::chooser::Choice;
use super::{Dialog, Files, Intent, Purpose, Work, Workspace};
use crate::editor::actions::drawing;
use crate::editor::job::{GRACE, Poll};
use crate::editor::widgets::{Answer, buttons, modal, modal_of_width};

impl Files {
    /// Shows the dialog that is up, and acts on its answer.
    pub fn show_dialog(&mut self, workspace: &mut Workspace) {
        let offer = || self.orphans.pop().map(|orphan| Dialog::Recover(Box::new(orphan)));
        let Some(dialog) = self.dialog.take().or_else(offer) else { return };
        match self.step(workspace, dialog) {
            Some(unanswered) => self.dialog = Some(unanswered),
            None => workspace.ctx.request_repaint(),
        }
    }

    fn resize(&mut self, workspace: &mut Workspace, millimetres: f64) {
        drawing::set_real_size(workspace.session, millimetres);
        workspace.session.commit();
        (self.banner, self.has_resized) = (None, true);
    }

    /// Returns the dialog if it stays up.
    fn step(&mut self, workspace: &mut Workspace, dialog: Dialog) -> Option<Dialog> {
        let ctx = workspace.ctx;
        let ask = |title: &str, text: &str, actions: &[&str], cancel: &str| {
            modal(ctx, title, |ui| {
                ui.label(text);
                buttons(ui, actions, cancel)
            })
        };
        match dialog {
            Dialog::Unsaved(intent) => {
                let text = format!("“{}” has changes that are not saved.", self.name());
                match ask("Save your changes?", &text, &["Save", "Don't save"], "Cancel") {
                    Some(Answer::Button(0)) => self.save(workspace, Some(intent)),
                    Some(Answer::Button(_)) => self.proceed(workspace, intent),
                    Some(Answer::Cancel) => {}
                    None => return Some(Dialog::Unsaved(intent)),
                }
            }
            Dialog::Recover(orphan) => {
                let name = &orphan.origin.name;
                let (title, text, actions): (_, _, &[&str]) = match &orphan.document {
                    Ok(_) => (
                        "Restore unsaved work?",
                        format!("Hodo ended before the changes to “{name}” were saved."),
                        &["Restore", "Discard"],
                    ),
                    Err(error) => (
                        "Unsaved work cannot be restored",
                        format!("The recovery file of “{name}” is damaged.\n\n{error}"),
                        &["Discard"],
                    ),
                };
                match ask(title, &text, actions, "Ask next time") {
                    Some(Answer::Button(0)) if orphan.document.is_ok() => {
                        self.request(workspace, Intent::Restore(orphan));
                        // The rest wait for another window, which will not push this work aside.
                        self.orphans.clear();
                    }
                    Some(Answer::Button(_)) => orphan.slot.remove(),
                    Some(Answer::Cancel) => {}
                    None => return Some(Dialog::Recover(orphan)),
                }
            }
            Dialog::Seams(table) => {
                match modal_of_width(ctx, "Seams by size", table.width(), |ui| table.show(ui)) {
                    Some(Answer::Button(_)) => self.choose(workspace, Purpose::Seams(table)),
                    Some(Answer::Cancel) => {}
                    None => return Some(Dialog::Seams(table)),
                }
            }
            Dialog::Import(mut form) => {
                let verb = if form.opens { "Open" } else { "Import" };
                let name = form.file.file_name().unwrap_or_default().to_string_lossy();
                match modal(ctx, &format!("{verb} {name}"), |ui| form.show(ui, verb)) {
                    Some(Answer::Button(_)) => self.take_in(workspace, *form),
                    Some(Answer::Cancel) => {}
                    None => return Some(Dialog::Import(form)),
                }
            }
            Dialog::RealSize(mut form) => match modal(ctx, "Real size", |ui| form.show(ui)) {
                Some(Answer::Button(_)) => self.resize(workspace, form.pixel),
                Some(Answer::Cancel) => {}
                None => return Some(Dialog::RealSize(form)),
            },
            Dialog::Chord(mut form) => match modal(ctx, "Chord of the airfoil", |ui| form.show(ui))
            {
                Some(Answer::Button(_)) => self.resize(workspace, form.factor()),
                Some(Answer::Cancel) => {}
                None => return Some(Dialog::Chord(form)),
            },
            Dialog::Export => {
                let form = |ui: &mut _| {
                    self.export.show(ui, workspace.session, &mut workspace.settings.machine)
                };
                match modal_of_width(ctx, "Export", super::export::WIDTH, form) {
                    Some(Answer::Button(_)) => self.choose(workspace, Purpose::Export),
                    Some(Answer::Cancel) => {}
                    None => return Some(Dialog::Export),
                }
            }
            Dialog::Choosing(purpose, mut chooser) => {
                let title = format!("{} a file", purpose.verb());
                match modal(ctx, &title, |ui| chooser.show(ui, purpose.verb())) {
                    Choice::File(file, confirmed) => {
                        self.chosen(workspace, purpose, file, confirmed)
                    }
                    Choice::Cancelled if purpose.writes() => {
                        workspace.session.inform("Nothing was written")
                    }
                    Choice::Cancelled => {}
                    Choice::Pending => return Some(Dialog::Choosing(purpose, chooser)),
                }
            }
            Dialog::Replace(purpose, file, why) => {
                let text = format!("{}\n\n{why}", file.display());
                match ask(
                    "Replace this file?",
                    &text,
                    &["Choose another name", "Replace"],
                    "Cancel",
                ) {
                    Some(Answer::Button(0)) => self.choose(workspace, purpose),
                    Some(Answer::Button(_)) => self.run(workspace, purpose, file),
                    Some(Answer::Cancel) => {}
                    None => return Some(Dialog::Replace(purpose, file, why)),
                }
            }
            Dialog::Working(Work { verb, can_stop, job }) => match job.poll(GRACE) {
                Poll::Done(Ok(done)) => self.finish(workspace, done),
                Poll::Done(Err(error)) if error.is_cancelled() => {
                    workspace.session.inform("Cancelled")
                }
                Poll::Done(Err(error)) => self.fail(verb, error),
                Poll::Lost => self.fail(verb, "An internal error stopped the work."),
                Poll::Running => {
                    modal(ctx, &format!("{verb} in progress"), |ui| {
                        ui.add(ProgressBar::new(job.progress.fraction()).desired_height(8.0))
                            .accessible_name("Progress");
                        if can_stop && buttons(ui, &[], "Cancel").is_some() {
                            job.progress.cancel();
                        }
                    });
                    ctx.request_repaint_after(Duration::from_millis(50));
                    return Some(Dialog::Working(Work { verb, can_stop, job }));
                }
            },
            Dialog::Failed(verb, cause) => {
                let text = format!("{cause}\n\nYour drawing is as it was.");
                if ask(&format!("{verb} failed"), &text, &[], "OK").is_none() {
                    return Some(Dialog::Failed(verb, cause));
                }
            }
        }
        None
    }
}

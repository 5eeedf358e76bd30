//! The questions and messages of file operations.

use std::time::Duration;

use eframe::egui::{Align, Button, Context, Id, Key, Layout, Modal, Modifiers, ProgressBar, Ui};

use super::chooser::Choice;
use super::{Desk, Dialog, Files, Intent, Purpose};
use crate::editor::job::{GRACE, Poll};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// By its index.
    Button(usize),
    /// The last button, or Esc.
    Cancel,
}

/// A window that blocks the rest of the editor.
pub fn modal<R>(ctx: &Context, title: &str, add: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = eframe::egui::Frame::window(&ctx.global_style()).inner_margin(18);
    let content = |ui: &mut Ui| {
        ui.set_width(430.0);
        ui.heading(title);
        ui.add_space(6.0);
        add(ui)
    };
    Modal::new(Id::unique(("dialog", title))).frame(frame).show(ctx, content).inner
}

/// The row of buttons that ends a dialog. The first is the default, which Enter presses.
pub fn buttons(ui: &mut Ui, actions: &[&str], cancel: &str) -> Option<Answer> {
    buttons_if(ui, true, actions, cancel)
}

/// The same, with actions that can be taken only if the dialog `is_ready`.
pub fn buttons_if(ui: &mut Ui, is_ready: bool, actions: &[&str], cancel: &str) -> Option<Answer> {
    ui.add_space(10.0);
    let was_typing = ui.memory(|memory| memory.focused().is_some());
    let row = |ui: &mut Ui| {
        let all = actions.iter().enumerate().map(|(i, label)| (*label, Answer::Button(i)));
        let mut answer = None;
        for (i, (label, meaning)) in all.chain([(cancel, Answer::Cancel)]).enumerate() {
            let button = Button::new(label).selected(i == 0).min_size([76.0, 26.0].into());
            let button = ui.add_enabled(is_ready || meaning == Answer::Cancel, button);
            if i == 0 && is_ready && !was_typing && ui.input(|input| input.keys_down.is_empty()) {
                button.request_focus();
            }
            answer = answer.or(button.clicked().then_some(meaning));
        }
        answer
    };
    let answer =
        ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), row).inner);
    let escape = ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
    answer.inner.or(escape.then_some(Answer::Cancel))
}

impl Files {
    /// Shows the dialog that is up, and acts on its answer.
    pub fn show_dialog(&mut self, desk: &mut Desk) {
        let offer = || self.orphans.pop().map(|orphan| Dialog::Recover(Box::new(orphan)));
        let Some(dialog) = self.dialog.take().or_else(offer) else { return };
        match self.step(desk, dialog) {
            Some(unanswered) => self.dialog = Some(unanswered),
            None => desk.ctx.request_repaint(),
        }
    }

    /// Returns the dialog if it stays up.
    fn step(&mut self, desk: &mut Desk, dialog: Dialog) -> Option<Dialog> {
        let ctx = desk.ctx;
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
                    Some(Answer::Button(0)) => self.save(desk, Some(intent)),
                    Some(Answer::Button(_)) => self.proceed(desk, intent),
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
                        self.request(desk, Intent::Restore(orphan));
                        // The rest wait for another window, which will not push this work aside.
                        self.orphans.clear();
                    }
                    Some(Answer::Button(_)) => orphan.slot.remove(),
                    Some(Answer::Cancel) => {}
                    None => return Some(Dialog::Recover(orphan)),
                }
            }
            Dialog::Import(mut form) => {
                let verb = if form.opens { "Open" } else { "Import" };
                let name = form.file.file_name().unwrap_or_default().to_string_lossy();
                match modal(ctx, &format!("{verb} {name}"), |ui| form.show(ui, verb)) {
                    Some(Answer::Button(_)) => self.take_in(desk, *form),
                    Some(Answer::Cancel) => {}
                    None => return Some(Dialog::Import(form)),
                }
            }
            Dialog::RealSize(mut form) => match modal(ctx, "Real size", |ui| form.show(ui)) {
                Some(Answer::Button(_)) => {
                    desk.session.set_real_size(form.pixel);
                    desk.session.commit();
                    (self.banner, self.has_imported) = (None, true);
                }
                Some(Answer::Cancel) => {}
                None => return Some(Dialog::RealSize(form)),
            },
            Dialog::Export => match modal(ctx, "Export", |ui| self.export.show(ui, desk.session)) {
                Some(Answer::Button(_)) => self.choose(desk, Purpose::Export),
                Some(Answer::Cancel) => {}
                None => return Some(Dialog::Export),
            },
            Dialog::Choosing(purpose, mut chooser) => {
                let title = format!("{} a file", purpose.verb());
                match modal(ctx, &title, |ui| chooser.show(ui, purpose.verb())) {
                    Choice::File(file, confirmed) => self.chosen(desk, purpose, file, confirmed),
                    Choice::Cancelled if purpose.writes() => {
                        desk.session.inform("Nothing was written")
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
                    Some(Answer::Button(0)) => self.choose(desk, purpose),
                    Some(Answer::Button(_)) => self.run(desk, purpose, file),
                    Some(Answer::Cancel) => {}
                    None => return Some(Dialog::Replace(purpose, file, why)),
                }
            }
            Dialog::Working(verb, job) => match job.poll(GRACE) {
                Poll::Done(Ok(done)) => self.finish(desk, done),
                Poll::Done(Err(error)) if error.is_cancelled() => desk.session.inform("Cancelled"),
                Poll::Done(Err(error)) => self.fail(verb, error),
                Poll::Lost => self.fail(verb, "An internal error stopped the work."),
                Poll::Running => {
                    modal(ctx, &format!("{verb} in progress"), |ui| {
                        ui.add(ProgressBar::new(job.progress.fraction()).desired_height(8.0))
                            .accessible_name("Progress");
                        // A save is one step, which cannot be stopped halfway.
                        if verb != "Save" && buttons(ui, &[], "Cancel").is_some() {
                            job.progress.cancel();
                        }
                    });
                    ctx.request_repaint_after(Duration::from_millis(50));
                    return Some(Dialog::Working(verb, job));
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

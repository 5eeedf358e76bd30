//! Choosing a file: by the system's dialog, or by a typed path where there is none.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use eframe::egui::{Context, Key, TextEdit, Ui};

use super::system_dialog::SystemDialog;
use crate::editor::job::{GRACE, Job, Poll};
use crate::editor::theme::remark;
use crate::editor::widgets::{Answer, buttons};

/// A missing system dialog answers like a cancelled one, but sooner than a person could.
const QUICKEST_CANCEL: Duration = Duration::from_millis(600);

pub struct Chooser {
    /// The system's dialog while it is up. It gives the file, and how long it took.
    system: Option<Job<(Option<PathBuf>, Duration)>>,
    folder: PathBuf,
    typed: String,
    wants_focus: bool,
}

pub enum Choice {
    Pending,
    Cancelled,
    /// With whether the system's dialog chose it.
    File(PathBuf, bool),
}

impl Chooser {
    /// `name` is the name to suggest for a new file; without one, a file is to be read.
    pub fn new(
        ctx: &Context,
        is_typed: bool,
        title: &'static str,
        folder: PathBuf,
        name: Option<String>,
        extensions: &'static [&'static str],
    ) -> Self {
        let typed = folder.join(name.as_deref().unwrap_or("")).display().to_string();
        let dialog = SystemDialog { title, folder: folder.clone(), name, extensions };
        let ask = move |_: &_| {
            let began = Instant::now();
            (dialog.ask(), began.elapsed())
        };
        let system = (!is_typed).then(|| Job::start(ctx, ask));
        Self { system, folder, typed, wants_focus: true }
    }

    pub fn show(&mut self, ui: &mut Ui, verb: &str) -> Choice {
        match self.system.as_ref().map(|job| job.poll(GRACE)) {
            Some(Poll::Running) => {
                ui.label("Choose the file in the system's dialog.");
                match buttons(ui, &["Type a path instead"], "Cancel") {
                    Some(Answer::Cancel) => return Choice::Cancelled,
                    Some(Answer::Button(_)) => self.system = None,
                    None => {}
                }
                return Choice::Pending;
            }
            Some(Poll::Done((Some(file), _))) => return Choice::File(file, true),
            Some(Poll::Done((None, took))) if took > QUICKEST_CANCEL => return Choice::Cancelled,
            _ => self.system = None,
        }
        ui.label(remark("Type the path of the file."));
        let field = TextEdit::singleline(&mut self.typed).desired_width(f32::INFINITY);
        let field = ui.add(field).accessible_name("File path");
        if std::mem::take(&mut self.wants_focus) {
            field.request_focus();
        }
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        match buttons(ui, &[verb], "Cancel").or(entered.then_some(Answer::Button(0))) {
            Some(Answer::Cancel) => Choice::Cancelled,
            Some(_) if !self.path().is_dir() => Choice::File(self.path(), false),
            answer => {
                self.wants_focus = answer.is_some();
                Choice::Pending
            }
        }
    }

    fn path(&self) -> PathBuf {
        let typed = self.typed.trim();
        match (typed.strip_prefix("~/"), std::env::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => self.folder.join(typed),
        }
    }
}

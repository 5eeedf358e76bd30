//! The editor. In each frame, input becomes edits of the [`Session`], geometry is derived from
//! that, and the canvas paints it.

mod actions;
mod banner;
mod cache;
mod canvas;
mod command;
mod examples;
mod files;
mod gauges;
mod help;
mod inspector;
mod job;
mod layout;
mod menu;
mod number;
mod orthogonal;
mod perform;
mod plots;
mod rule_strip;
mod session;
mod settings;
mod shaping;
mod sidebar;
#[cfg(test)]
mod tests;
mod theme;
mod tool_kind;
mod toolbar;
mod tools;
mod widgets;
mod window;

use std::time::Duration;

use eframe::egui::{Context, Event, Key, Popup, Pos2, Ui, ViewportCommand};
use hodo_core::Complex;
use hodo_doc::Document;

use self::actions::clipboard::Clipboard;
use self::canvas::{Canvas, RuleLabels, Scene};
use self::command::Command;
use self::files::{Files, Intent, PICTURES, Workspace};
use self::help::Sheet;
use self::inspector::Inspector;
use self::orthogonal::Orthogonal;
use self::plots::Plots;
use self::session::Session;
use self::settings::Settings;
use self::sidebar::Sidebar;
use self::tools::Tools;
pub(crate) use self::window::launch;

/// The whole window's content.
pub struct Editor {
    session: Session,
    settings: Settings,
    files: Files,
    canvas: Canvas,
    scene: Scene,
    rule_labels: RuleLabels,
    tools: Tools,
    sidebar: Sidebar,
    inspector: Inspector,
    plots: Plots,
    orthogonal: Orthogonal,
    sheet: Option<Sheet>,
    clipboard: Clipboard,
    /// The command that has asked the system for its clipboard.
    asked_paste: Option<Command>,
    /// Whether the window has been held against the size of the screen.
    fits_screen: bool,
    /// How long a frame waits for an envelope before it goes on with the last one.
    patience: Duration,
    /// The title of the window as last set.
    title: String,
}

impl Editor {
    /// An editor on the first example. It touches no file until it is asked to.
    pub fn new(ctx: &Context) -> Self {
        theme::install(ctx);
        let mut editor = Self {
            session: Session::new(Document::default()),
            settings: Settings::default(),
            files: Files::default(),
            canvas: Canvas::default(),
            scene: Scene::default(),
            rule_labels: RuleLabels::default(),
            tools: Tools::default(),
            sidebar: Sidebar::default(),
            inspector: Inspector::default(),
            plots: Plots::default(),
            orthogonal: Orthogonal::default(),
            sheet: None,
            clipboard: Clipboard::default(),
            asked_paste: None,
            fits_screen: false,
            patience: Duration::from_millis(8),
            title: String::new(),
        };
        editor.request(ctx, Intent::Example(0));
        editor
    }

    /// Puts a document in place of the open one, without asking.
    pub fn load(&mut self, document: Document) {
        self.session = Session::new(document);
        (self.files.has_opened, self.files.banner) = (true, None);
        self.adopt_document();
    }

    /// The open document.
    pub fn document(&self) -> &Document {
        self.session.document()
    }

    /// Makes every frame wait for its envelopes, however long they take.
    pub fn wait_for_envelopes(&mut self) {
        self.patience = Duration::MAX;
    }

    /// Where a point of the document was drawn in the last frame.
    pub fn screen_position(&self, point: Complex) -> Pos2 {
        self.canvas.camera.screen(point)
    }

    /// Runs one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        ctx.set_theme(self.settings.theme);
        (self.session.pointed_rule, self.session.controls.span.pointed) = (None, None);
        let before = (self.session.revision(), self.tools.hint(&self.session));
        if !self.files.is_busy() && self.sheet.is_none() {
            self.take_input(ctx);
        }
        if let Some(command) = self.lay_out(ui) {
            self.perform(ctx, command);
        }
        if !ctx.input(|input| input.pointer.primary_down()) {
            self.session.tend(ctx, self.patience);
        }
        // So whatever one press of the button does is one undo step.
        if !ctx.input(|input| input.pointer.primary_down()) && !self.session.is_working() {
            self.session.commit();
        }

        self.sheet = self.sheet.filter(|sheet| sheet.show(ctx));
        let (session, settings) = (&mut self.session, &mut self.settings);
        self.files.show_dialog(&mut Workspace { ctx, session, settings });
        self.adopt_document();
        self.tend_window(ctx);
        self.files.autosave(&mut self.session);
        // The panels were drawn before the canvas made its changes.
        if before != (self.session.revision(), self.tools.hint(&self.session)) {
            ctx.request_repaint();
        }
    }

    /// Keys and dropped files.
    fn take_input(&mut self, ctx: &Context) {
        let (pressed, held, escape) = ctx
            .input(|i| (i.pointer.any_pressed(), i.pointer.any_down(), i.key_pressed(Key::Escape)));
        if pressed {
            self.session.notice = None;
        }
        if escape && !ctx.any_popup_open() && !Popup::is_any_open(ctx) {
            self.tools.cancel(&mut self.session);
        }
        if held {
            return;
        }
        let focused = ctx.memory(|memory| memory.focused());
        let takes_enter =
            focused.is_some_and(|id| id != Canvas::id()) && !widgets::slider_has_focus(ctx);
        for command in Command::pressed(ctx, takes_enter) {
            if self.can(command) && !self.files.is_busy() {
                self.perform(ctx, command);
            }
        }
        if let Some(file) = ctx.input(|i| Some(i.raw.dropped_files.first()?.path().to_owned())) {
            match file
                .extension()
                .is_some_and(|given| PICTURES.iter().any(|e| given.eq_ignore_ascii_case(e)))
            {
                true => self
                    .with_files(ctx, |files, workspace| files.add_picture(workspace, Some(file))),
                false => self.request(ctx, Intent::OpenFile(file)),
            }
        }
        if !ctx.text_edit_focused() {
            self.take_clipboard_events(ctx);
        }
    }

    /// The system sends these in place of their keys.
    fn take_clipboard_events(&mut self, ctx: &Context) {
        let is_ours = |event: &&Event| matches!(event, Event::Cut | Event::Copy | Event::Paste(_));
        for event in
            ctx.input(|input| input.events.iter().filter(is_ours).cloned().collect::<Vec<_>>())
        {
            match event {
                Event::Cut if self.can(Command::Cut) => self.perform(ctx, Command::Cut),
                Event::Copy if self.can(Command::Copy) => self.perform(ctx, Command::Copy),
                Event::Paste(text) if self.can(Command::Paste) => {
                    let held = ctx.input(|input| input.modifiers);
                    let asked = self.asked_paste.take().filter(|_| !held.command);
                    self.paste(&text, held.alt || asked == Some(Command::PasteInPlace));
                }
                _ => {}
            }
        }
    }

    /// Keeps the window open while closing it would lose work. A minimised window has no frames,
    /// so this runs apart from them.
    pub(crate) fn guard_closing(&mut self, ctx: &Context) {
        if !ctx.input(|input| input.viewport().close_requested()) || self.files.may_quit {
            return;
        }
        if !self.files.must_finish() {
            self.request(ctx, Intent::Quit);
        }
        if !self.files.may_quit {
            // The question has to be seen.
            for command in [
                ViewportCommand::CancelClose,
                ViewportCommand::Minimized(false),
                ViewportCommand::Focus,
            ] {
                ctx.send_viewport_cmd(command);
            }
            ctx.request_repaint();
        }
        self.files.autosave(&mut self.session);
    }

    /// Closes the window once nothing stands in the way, and keeps its title true.
    fn tend_window(&mut self, ctx: &Context) {
        if self.files.may_quit {
            ctx.send_viewport_cmd(ViewportCommand::Close);
        }
        let mark = if self.session.is_changed() { "*" } else { "" };
        let title = format!("{mark}{} - Hodo", self.files.name());
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

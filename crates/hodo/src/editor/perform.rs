//! Carrying out commands.

use eframe::egui::Context;
use hodo_core::Complex;
use hodo_doc::Units;

use super::canvas::drawing_bounds;
use super::command::Command;
use super::files::{Desk, Files, Intent};
use super::help::Sheet;
use super::{Editor, Tool};

const ZOOM_STEP: f64 = 1.5;

impl Editor {
    /// Whether a command has anything to act on.
    pub(super) fn can(&self, command: Command) -> bool {
        use Command::*;
        let (session, is_drawing) = (&self.session, self.tools.pen.is_drawing());
        match command {
            New | Open | Save | SaveAs | Quit | Fit | ZoomIn | ZoomOut | Shortcuts | About => true,
            _ if session.view.orthogonal_to.is_some() => false,
            Export => is_drawing || !session.document().paths.is_empty(),
            RealSize => session.document().units == Units::Pixels,
            Undo => is_drawing || session.history().undoable().is_some(),
            Redo => session.history().redoable().is_some(),
            Apply | Reset => {
                is_drawing || session.document().live.is_some() || session.trouble().is_some()
            }
            Delete => is_drawing || session.selection().is_some(),
            Duplicate | DeletePath | Rename | InsertNode => session.selection().is_some(),
            SmoothNode | CornerNode => self.tools.chosen_node(session).is_some(),
            Import | Use(_) | NextSegment | PreviousSegment | NextHandle | PreviousHandle => true,
        }
    }

    pub(super) fn perform(&mut self, ctx: &Context, command: Command) {
        self.session.commit();
        let units = self.session.document().units;
        let (session, tools) = (&mut self.session, &mut self.tools);
        match command {
            Command::New => self.request(ctx, Intent::New),
            Command::Open => self.request(ctx, Intent::Open),
            Command::Quit => self.request(ctx, Intent::Quit),
            Command::Save => self.with_files(ctx, |files, desk| files.save(desk, None)),
            Command::SaveAs => self.with_files(ctx, Files::save_as),
            Command::Import => self.with_files(ctx, Files::import),
            Command::RealSize => {
                self.with_files(ctx, |files, desk| files.ask_real_size(desk.session))
            }
            Command::Export => self.with_files(ctx, |files, desk| files.export(desk.session)),
            Command::Undo if tools.pen.is_drawing() => tools.pen.take_back(),
            Command::Undo => session.undo(),
            Command::Redo => session.redo(),
            Command::Apply if tools.pen.is_drawing() => tools.pen.finish(session, false),
            Command::Apply => session.apply(),
            Command::Reset => session.reset(),
            Command::Duplicate => {
                session.duplicate_path(Complex::new(1.0, -1.0) * self.canvas.camera.length(16.0));
            }
            Command::Delete => tools.delete(session),
            Command::DeletePath => session.delete_path(),
            Command::Rename => self.sidebar.list.rename(session),
            Command::InsertNode => tools.insert_node_at_choice(session),
            Command::SmoothNode => tools.set_node_smooth(session, true),
            Command::CornerNode => tools.set_node_smooth(session, false),
            Command::NextSegment => session.select_next(true),
            Command::PreviousSegment => session.select_next(false),
            Command::NextHandle => tools.choose_next(session, true),
            Command::PreviousHandle => tools.choose_next(session, false),
            Command::Use(tool) => tools.switch(tool, session),
            Command::Fit => self.fit(),
            Command::ZoomIn => self.canvas.zoom(ZOOM_STEP),
            Command::ZoomOut => self.canvas.zoom(1.0 / ZOOM_STEP),
            Command::Shortcuts => self.sheet = Some(Sheet::Shortcuts),
            Command::About => self.sheet = Some(Sheet::About),
        }
        // Undoing a real size would leave the drawing far out of view.
        if matches!(command, Command::Undo | Command::Redo)
            && units != self.session.document().units
        {
            self.fit();
        }
        self.session.commit();
    }

    pub(super) fn request(&mut self, ctx: &Context, intent: Intent) {
        self.with_files(ctx, |files, desk| files.request(desk, intent));
    }

    /// Starts a file operation on everything that is on screen, a half-drawn path included.
    fn with_files(&mut self, ctx: &Context, start: impl FnOnce(&mut Files, &mut Desk)) {
        self.tools.pen.finish(&mut self.session, false);
        self.session.commit();
        let (session, settings) = (&mut self.session, &mut self.settings);
        start(&mut self.files, &mut Desk { ctx, session, settings });
        self.adopt_document();
    }

    /// Sets the editor up for a document that has just been opened, if there is one.
    pub(super) fn adopt_document(&mut self) {
        if std::mem::take(&mut self.files.has_imported) {
            self.fit();
        }
        if !std::mem::take(&mut self.files.has_opened) {
            return;
        }
        (self.scene, self.tools, self.inspector) = Default::default();
        (self.sidebar, self.orthogonal) = Default::default();
        if self.session.document().paths.is_empty() {
            self.tools.switch(Tool::Pen, &mut self.session);
        }
        match self.session.view.bounds {
            Some(bounds) => self.canvas.restore(bounds),
            None => self.fit(),
        }
    }

    pub(super) fn fit(&mut self) {
        self.canvas.fit(match self.session.view.orthogonal_to {
            Some(_) => self.orthogonal.bounds(&self.session.view),
            None => drawing_bounds(&self.session),
        });
    }

    /// Opens the orthogonal-curves view on the selected segment, or closes it.
    pub(super) fn show_orthogonal(&mut self, on: bool) {
        let points = self.session.subject().map(|subject| subject.shown.control_points().to_vec());
        let arch = [(0.0, 0.0), (10.0, 30.0), (30.0, 30.0), (40.0, 0.0)];
        let points = points.unwrap_or(arch.map(|(x, y)| Complex::new(x, y)).to_vec());
        self.session.view.orthogonal_to = on.then_some(points);
        self.session.view.orthogonal_speed = None;
        self.files.banner = None;
        self.fit();
    }
}

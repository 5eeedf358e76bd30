//! Carrying out commands.

use std::f64::consts::PI;

use eframe::egui::{Context, Event, ViewportCommand};
use hodo_core::{Complex, Join, Similarity};
use hodo_doc::{Format, Units};

use super::actions::transform::{self, Transform};
use super::actions::{
    clipboard, drawing, folds, labels, marks, motion, nodes, offsets, paths, pieces, rules, select,
};
use super::canvas::drawing_bounds;
use super::command::Command;
use super::files::{Files, Intent, Workspace};
use super::help::Sheet;
use super::session::{Selection, Session, Tab};
use super::tool_kind::ToolKind;
use super::{Editor, shaping};

const ZOOM_STEP: f64 = 1.5;

impl Editor {
    /// Whether a command has anything to act on.
    pub(super) fn can(&self, command: Command) -> bool {
        use Command::*;
        let (session, is_drawing) = (&self.session, self.tools.tool.is_drawing());
        let (document, selected) = (session.document(), session.selected());
        let has_path =
            |closed| selected.paths.iter().any(|&i| document.paths[i].path.is_closed() == closed);
        let has_any = *session.selection() != Selection::Nothing;
        match command {
            New | Open | Save | SaveAs | Quit | Fit | ZoomIn | ZoomOut | Shortcuts | About => true,
            _ if session.view.orthogonal_to.is_some() => false,
            AddOffset | WalkSeams => !document.paths.is_empty(),
            Export | Cutting | Print => is_drawing || !document.paths.is_empty(),
            RealSize => document.units == Units::Pixels,
            Undo => is_drawing || session.history().undoable().is_some(),
            Redo => session.history().redoable().is_some(),
            Apply if session.controls.new_rule.is_some() => true,
            Apply | Reset => {
                is_drawing || document.live_path().is_some() || session.controls.trouble.is_some()
            }
            Delete if self.tools.tool.chosen_mark(session).is_some() => true,
            Delete if matches!(session.selection(), Selection::Nodes(_)) => {
                !selected.nodes.is_empty()
            }
            Delete => is_drawing || has_any,
            Cut | Copy | Duplicate | DeletePath => has_any,
            FlipHorizontal | FlipVertical | QuarterTurnLeft | QuarterTurnRight | TurnLeft
            | TurnRight => has_any,
            Rename | AddGrain if pieces::selected(session).is_some() => true,
            AddRule => !selected.paths.is_empty(),
            Rename | Fair | Motion | Fold | AddGrain => selected.paths.len() == 1,
            MakePiece => selected.paths.iter().any(|&i| document.paths[i].piece().is_none()),
            SeamTable => document.shown_size().is_some(),
            Reverse => !selected.paths.is_empty(),
            InsertNode | Pin => selected.span.is_some() || !selected.nodes.is_empty(),
            Join if !selected.nodes.is_empty() => nodes::two_ends(session).is_some(),
            Join | ClosePath => has_path(false),
            OpenPath => has_path(true),
            Split | CornerNode | SmoothNode | CurvatureNode => {
                selected.each_node().any(|(i, node)| document.paths[i].join(node).is_some())
            }
            Import | AddPicture | Paste | PasteInPlace | SelectAll | Use(_) => true,
            NextSegment | PreviousSegment | ChooseNext | ChoosePrevious => true,
        }
    }

    pub(super) fn perform(&mut self, ctx: &Context, command: Command) {
        self.session.commit();
        let history = self.session.history();
        // Undoing a real size would leave the drawing far out of view.
        let resizes = match command {
            Command::Undo => history.undoable() == Some(drawing::SET_REAL_SIZE),
            Command::Redo => history.redoable() == Some(drawing::SET_REAL_SIZE),
            _ => false,
        };
        let (session, tool) = (&mut self.session, &mut self.tools.tool);
        match command {
            Command::New => self.request(ctx, Intent::New),
            Command::Open => self.request(ctx, Intent::Open),
            Command::Quit => self.request(ctx, Intent::Quit),
            Command::Save => self.with_files(ctx, |files, workspace| files.save(workspace, None)),
            Command::SaveAs => self.with_files(ctx, Files::save_as),
            Command::Import => self.with_files(ctx, Files::import),
            Command::AddPicture => {
                self.with_files(ctx, |files, workspace| files.add_picture(workspace, None))
            }
            Command::RealSize => {
                self.with_files(ctx, |files, workspace| files.ask_real_size(workspace.session))
            }
            Command::Export | Command::Cutting | Command::Print => {
                let format = match command {
                    Command::Cutting => Some(Format::Gcode),
                    Command::Print => Some(Format::Pdf),
                    _ => None,
                };
                self.with_files(ctx, |files, workspace| files.export(workspace.session, format))
            }
            Command::Undo | Command::Delete if tool.is_drawing() => tool.take_back(),
            Command::Undo => session.undo(),
            Command::Redo => session.redo(),
            Command::Apply if tool.is_drawing() => tool.finish(session),
            Command::Apply if session.controls.new_rule.is_some() => rules::add(session),
            Command::AddRule => self.open_tab(Tab::Rules),
            Command::Fair => self.open_tab(Tab::Fair),
            Command::AddOffset => self.add_offset(ctx),
            Command::Motion => motion::toggle(session),
            Command::Fold => _ = folds::toggle(session),
            Command::AddGrain => {
                labels::add_grain(session);
                self.tools.switch(ToolKind::Select, session);
            }
            Command::MakePiece => pieces::make(session),
            Command::SeamTable => self.files.show_seams(session),
            Command::WalkSeams => self.tools.switch(ToolKind::Walk, session),
            Command::Apply => shaping::apply(session),
            Command::Reset => shaping::reset(session),
            Command::Cut | Command::Copy => {
                if self.clipboard.copy(ctx, session) && command == Command::Cut {
                    paths::delete(session, "Cut");
                }
            }
            Command::Paste | Command::PasteInPlace => {
                self.asked_paste = Some(command);
                ctx.send_viewport_cmd(ViewportCommand::RequestPaste);
            }
            Command::Duplicate => {
                clipboard::duplicate(
                    session,
                    Complex::new(1.0, -1.0) * self.canvas.camera.length(16.0),
                );
                self.tools.switch(ToolKind::Select, session);
            }
            Command::Delete if let Some(index) = tool.chosen_mark(session) => {
                marks::remove(session, index)
            }
            Command::Delete if !session.selected().nodes.is_empty() => nodes::delete(session),
            Command::Delete | Command::DeletePath => paths::delete(session, "Delete"),
            Command::Rename => self.sidebar.list.rename(session),
            Command::SelectAll => {
                if self.tools.kind() != ToolKind::Nodes {
                    self.tools.switch(ToolKind::Select, session);
                }
                select::all(session);
            }
            Command::Join => match nodes::two_ends(session) {
                Some(ends) => paths::connect(session, ends),
                None => paths::join(session),
            },
            Command::Split => nodes::split(session),
            Command::Reverse => paths::reverse(session),
            Command::OpenPath => paths::open(session),
            Command::ClosePath => paths::close(session),
            Command::FlipHorizontal => flip(session, Complex::I),
            Command::FlipVertical => flip(session, Complex::ONE),
            Command::QuarterTurnLeft => rotate(session, PI / 2.0),
            Command::QuarterTurnRight => rotate(session, -PI / 2.0),
            Command::TurnLeft => rotate(session, PI / 12.0),
            Command::TurnRight => rotate(session, -PI / 12.0),
            Command::InsertNode => tool.insert_node(session),
            Command::Pin => tool.toggle_pin(session),
            Command::CornerNode => nodes::set_join(session, Join::Corner),
            Command::SmoothNode => nodes::set_join(session, Join::Tangent),
            Command::CurvatureNode => nodes::set_join(session, Join::Curvature),
            Command::NextSegment | Command::PreviousSegment => {
                self.tools.switch(ToolKind::Shape, session);
                select::next_segment(session, command == Command::NextSegment);
            }
            Command::ChooseNext => tool.choose_next(session, true),
            Command::ChoosePrevious => tool.choose_next(session, false),
            Command::Use(kind) => self.tools.switch(kind, session),
            Command::Fit => self.fit(),
            Command::ZoomIn => self.canvas.zoom(ZOOM_STEP),
            Command::ZoomOut => self.canvas.zoom(1.0 / ZOOM_STEP),
            Command::Shortcuts => self.sheet = Some(Sheet::Shortcuts),
            Command::About => self.sheet = Some(Sheet::About),
        }
        if resizes {
            self.fit();
        }
        self.session.commit();
    }

    /// Shows some controls for the selected span, or else for all of the selected path.
    fn open_tab(&mut self, tab: Tab) {
        let (session, selected) = (&self.session, self.session.selected());
        let whole = selected.paths.first().map(|&path| session.document().whole(path));
        let has_nodes = !selected.nodes.is_empty();
        let place = selected.span.or(whole);
        let others = selected
            .paths
            .iter()
            .skip(1)
            .map(|&i| hodo_doc::Span::of_path(session.document().paths[i].id()))
            .collect();
        self.tools.switch(ToolKind::Shape, &mut self.session);
        if let Some(place) = place.filter(|_| !has_nodes) {
            self.session.select(Selection::of_span(self.session.document(), place));
        }
        (self.session.controls.tab, self.session.controls.also_ruled) = (tab, others);
    }

    /// Shows the controls of the selection's offset, which it gets if it has none. With no path
    /// selected, that is all of them.
    fn add_offset(&mut self, ctx: &Context) {
        // The shortcut's letter must not be typed into the field that is about to take the keys.
        ctx.input_mut(|input| input.events.retain(|event| !matches!(event, Event::Text(_))));
        let session = &mut self.session;
        if session.selected().span.is_none() {
            self.tools.switch(ToolKind::Select, session);
        }
        if session.selected().paths.is_empty() {
            select::all(session);
        }
        if offsets::of_selection(session).is_none() && !session.selected().paths.is_empty() {
            offsets::add(session, offsets::usual_distance(session));
        }
        session.controls.tab = Tab::Offset;
        self.inspector.wants_offset_typed = true;
    }

    /// Pastes at the pointer, or else in the middle of the view.
    pub(super) fn paste(&mut self, text: &str, in_place: bool) {
        let [low, high] = self.canvas.camera.bounds();
        let at = self.canvas.hover.unwrap_or((low + high) / 2.0);
        self.tools.switch(ToolKind::Select, &mut self.session);
        self.session.commit();
        self.clipboard.paste(&mut self.session, text, (!in_place).then_some(at));
    }

    pub(super) fn request(&mut self, ctx: &Context, intent: Intent) {
        self.with_files(ctx, |files, workspace| files.request(workspace, intent));
    }

    /// Starts a file operation on everything that is on screen, a half-drawn path included.
    pub(super) fn with_files(
        &mut self,
        ctx: &Context,
        start: impl FnOnce(&mut Files, &mut Workspace),
    ) {
        self.tools.tool.finish(&mut self.session);
        self.session.commit();
        let (session, settings) = (&mut self.session, &mut self.settings);
        start(&mut self.files, &mut Workspace { ctx, session, settings });
        self.adopt_document();
    }

    /// Sets the editor up for a document that has just been opened, if there is one.
    pub(super) fn adopt_document(&mut self) {
        if std::mem::take(&mut self.files.has_imported) {
            self.tools.switch(ToolKind::Select, &mut self.session);
            self.fit();
        }
        if std::mem::take(&mut self.files.has_resized) {
            self.fit();
        }
        if std::mem::take(&mut self.files.has_picture) {
            self.tools.switch(ToolKind::Picture, &mut self.session);
        }
        if !std::mem::take(&mut self.files.has_opened) {
            return;
        }
        self.canvas.camera.stretch = 1.0;
        (self.scene, self.tools, self.inspector) = Default::default();
        (self.sidebar, self.orthogonal, self.rule_labels) = Default::default();
        if self.session.document().paths.is_empty() {
            self.tools.switch(ToolKind::Pen, &mut self.session);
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
        let points =
            self.session.selected_segment().map(|segment| segment.control_points().to_vec());
        let arch = [(0.0, 0.0), (10.0, 30.0), (30.0, 30.0), (40.0, 0.0)];
        let points = points.unwrap_or(arch.map(|(x, y)| Complex::new(x, y)).to_vec());
        self.session.view.orthogonal_to = on.then_some(points);
        self.session.view.orthogonal_speed = None;
        self.files.banner = None;
        self.fit();
    }
}

/// Mirrors the selection in the line through its middle that has this direction.
fn flip(session: &mut Session, direction: Complex) {
    let by = Similarity::reflection(transform::centre(session), direction);
    transform::apply(session, "Flip", Transform::Exact(by));
}

fn rotate(session: &mut Session, angle: f64) {
    let by = Similarity::rotation(angle, transform::centre(session));
    transform::apply(session, "Rotate", Transform::Exact(by));
}

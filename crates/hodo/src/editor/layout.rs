//! Where the parts of the editor go in the window.

use eframe::egui::{
    Align, Button, CentralPanel, Frame, Label, Layout, Margin, Panel, RichText, ScrollArea, Ui,
};
use hodo_core::{Complex, Detail};

use super::banner::Reply;
use super::canvas::{Reach, link_pointer};
use super::command::Command;
use super::files::Intent;
use super::number::Quantity;
use super::theme::heading;
use super::tool_kind::ToolKind;
use super::{Editor, gauges, orthogonal, rule_strip, shaping, toolbar};

impl Editor {
    /// Returns what the buttons asked for.
    pub(super) fn lay_out(&mut self, ui: &mut Ui) -> Option<Command> {
        let plain = Frame::NONE.fill(ui.visuals().panel_fill);
        let frame = |x, y| plain.inner_margin(Margin::symmetric(x, y));
        Panel::top("menu").frame(frame(6, 3)).show(ui, |ui| self.menu_bar(ui));
        Panel::bottom("status").frame(frame(10, 2)).show(ui, |ui| self.status_bar(ui));
        let right = Panel::right("inspector").frame(plain).resizable(false).exact_size(304.0);
        let plots = Panel::bottom("plots").frame(frame(10, 6)).resizable(false);
        let plots = plots.exact_size((0.27 * ui.available_height()).clamp(150.0, 260.0).round());

        let mut asked = None;
        if self.session.view.orthogonal_to.is_some() {
            let content = |ui: &mut Ui| self.orthogonal.panel(ui, &mut self.session.view);
            let scrolled = |ui: &mut Ui| {
                let list = ScrollArea::vertical().auto_shrink(false);
                list.show(ui, |ui| frame(12, 8).show(ui, content).inner).inner
            };
            let closed = right.show(ui, scrolled).inner;
            plots.show(ui, |ui| self.orthogonal.graph(ui, &self.session.view));
            if closed {
                self.show_orthogonal(false);
            }
        } else {
            let coordinate = self.coordinate();
            let (session, settings, tools) =
                (&mut self.session, &mut self.settings, &mut self.tools);
            let column = Panel::left("toolbar")
                .frame(frame(5, 6))
                .resizable(false)
                .exact_size(toolbar::BUTTON + 10.0);
            asked = column.show(ui, |ui| toolbar::show(ui, tools.kind(), settings)).inner;
            let left = Panel::left("sidebar")
                .frame(frame(8, 8))
                .resizable(true)
                .default_size(170.0)
                .size_range(170.0..=340.0);
            asked = left.show(ui, |ui| self.sidebar.show(ui, session, settings)).inner.or(asked);
            tools.tool.adopt(session);
            asked = right
                .show(ui, |ui| self.inspector.show(ui, session, &mut *tools.tool, coordinate))
                .inner
                .or(asked);
            if settings.show_plots {
                plots.show(ui, |ui| self.plots.show(ui, session));
            }
            gauges::show(ui, frame(10, 6), session, &mut self.canvas.camera);
            let strip = Panel::top("options").frame(frame(10, 5));
            asked = strip.show(ui, |ui| ui.horizontal(|ui| self.options(ui)).inner).inner.or(asked);
        }
        asked = self.banner(ui).or(asked);
        rule_strip::show(ui, &mut self.session);
        CentralPanel::no_frame().show(ui, |ui| self.drawing(ui));
        asked
    }

    fn coordinate(&self) -> Quantity {
        self.canvas.camera.coordinate(&self.session)
    }

    /// The strip above the canvas, which belongs to the tool.
    fn options(&mut self, ui: &mut Ui) -> Option<Command> {
        let (mut asked, coordinate) = (None, self.coordinate());
        if self.tools.kind() != ToolKind::Shape {
            ui.label(heading(format!("{} tool", self.tools.kind().name())));
        }
        for &(label, command) in self.tools.tool.buttons() {
            let button = ui.add_enabled(self.can(command), Button::new(label));
            asked =
                button.on_hover_text(command.tip(ui.ctx())).clicked().then_some(command).or(asked);
        }
        self.tools.tool.options(ui, &mut self.session, coordinate);
        asked
    }

    fn drawing(&mut self, ui: &mut Ui) {
        self.session.to_reveal.take().inspect(|&bounds| self.canvas.reveal(bounds));
        let scale = self.canvas.camera.scale();
        let (mut brush, mut input, response) = self.canvas.begin(
            ui,
            &self.settings,
            self.session.length(1.0),
            self.tools.tool.takes_wheel(),
        );
        let session = &mut self.session;
        session.view.bounds = Some(self.canvas.camera.bounds());
        if session.view.orthogonal_to.is_some() {
            self.orthogonal.canvas(&brush, &input, &mut session.view);
            return brush.finish();
        }
        // Looking for what is under the pointer would slow the zoom of a large drawing.
        let is_picking = matches!(self.tools.kind(), ToolKind::Select | ToolKind::Shape);
        if is_picking && scale != self.canvas.camera.scale() && input.hover.take().is_some() {
            ui.request_repaint();
        }
        let jump = self.tools.handle_input(session, input);
        session.tend(ui.ctx(), self.patience);
        if jump != Complex::ZERO {
            self.canvas.pan(jump);
            brush.camera = self.canvas.camera;
        }
        if input.hover.is_some() || input.gesture.is_some() {
            ui.ctx().set_cursor_icon(self.tools.tool.cursor(session));
        }
        let of_bound = self.inspector.bound_is_touched.then(|| shaping::subject(session)).flatten();
        let reach = self.tools.tool.reach(session).or(of_bound.as_ref().map(Reach::of));
        // Δ changes both the envelope and the reach, in every frame of its drag.
        let is_hurried = self.inspector.bound_is_touched && input.is_held;
        self.scene.detail = if is_hurried { Detail::Draft } else { Detail::Fine };
        self.scene.patience = self.patience;
        let span_reach = self.tools.tool.span_reach(session);
        self.scene.paint(&brush, session, &self.settings.overlays, reach, span_reach);
        self.tools.paint(&brush, session);
        link_pointer(&brush, session, &input);
        self.rule_labels.show(ui, &brush, session);
        brush.finish();
        response.context_menu(|ui| self.context_menu(ui));
    }

    fn banner(&mut self, ui: &mut Ui) -> Option<Command> {
        let is_in_pixels = self.can(Command::RealSize);
        match self.files.banner.as_mut()?.show(ui, is_in_pixels)? {
            Reply::Dismiss => self.files.banner = None,
            Reply::RealSize => return Some(Command::RealSize),
            Reply::Chord => {
                self.with_files(ui.ctx(), |files, workspace| files.ask_chord(workspace.session))
            }
            Reply::ReadAgain(file) => self.request(ui.ctx(), Intent::OpenWithOptions(file)),
        }
        None
    }

    fn status_bar(&mut self, ui: &mut Ui) {
        let in_drawing = self.session.view.orthogonal_to.is_none();
        let line = |ui: &mut Ui| {
            if in_drawing {
                ui.toggle_value(&mut self.settings.show_plots, RichText::new("Plots").small())
                    .on_hover_text("Show the pre-image, the curvature and the speed.");
                if self.session.document().units.millimetres().is_some() {
                    let unit = RichText::new(self.session.length(1.0).unit).small();
                    let menu = ui.menu_button(unit, |ui| self.unit_menu(ui));
                    menu.response
                        .accessible_name("Shown unit")
                        .on_hover_text("The unit in which lengths are shown and typed.");
                }
                ui.separator();
            }
            let size =
                self.session.document().units.millimetres().map_or(1.0, |mm| mm * 96.0 / 25.4);
            let zoom = 100.0 * self.canvas.camera.scale() / size;
            ui.small(Quantity::new(zoom, "%").with_digits(2).text(zoom))
                .on_hover_text("The zoom. At 100 % the drawing has about its true size.");
            if let Some(Complex { re, im }) = self.canvas.hover {
                ui.separator();
                ui.small(format!(
                    "{}, {}",
                    self.coordinate().figure(re),
                    self.coordinate().text(im)
                ));
            }
            let text = match &self.session.notice {
                Some(notice) if notice.is_warning => {
                    RichText::new(format!("⚠ {}", notice.text)).color(ui.visuals().warn_fg_color)
                }
                Some(notice) => RichText::new(&notice.text),
                None if in_drawing => RichText::new(self.tools.hint(&self.session)).weak(),
                None => RichText::new(orthogonal::HINT).weak(),
            };
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(text.size(12.0)).truncate());
            });
        };
        ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), line));
    }
}

//! The panel on the right: the controls of the tool, and those that fit the selection.

mod angle;
mod bound;
mod coefficients;
mod compare;
mod fair;
mod fold;
mod label;
mod length;
mod look;
mod method;
mod nodes;
mod offset;
mod paths;
mod placement;
mod readouts;
mod rules;
mod span;
mod whole_path;

use eframe::egui::{Button, CollapsingHeader, Frame, Margin, Panel, ScrollArea, Ui, vec2};
use hodo_core::Segment;
use hodo_doc::Span;

use self::look::Look;
pub use self::offset::corner_controls;
use self::placement::Placement;
use super::cache::Cache;
use super::command::Command;
use super::number::Quantity;
use super::session::{Selection, Session};
use super::shaping::{self, Branch, Subject};
use super::theme::{heading, remark};
use super::tools::Tool;
use super::widgets::Moved;

#[derive(Default)]
pub struct Inspector {
    /// Whether the pointer is on Δ, so that the canvas shows what it allows.
    pub bound_is_touched: bool,
    /// Whether the distance of an offset should take the keyboard when it is next shown.
    pub wants_offset_typed: bool,
    text: label::Text,
    energy: Cache<Segment, f64>,
    shows_legendre: bool,
    placement: Placement,
    look: Look,
    /// The summed length of the selected paths.
    total_length: Cache<(u64, u64), f64>,
    /// The segment to compare with, in place of the original.
    reference: Option<Span>,
}

impl Inspector {
    /// Positions are written as a `coordinate`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        tool: &mut dyn Tool,
        coordinate: Quantity,
    ) -> Option<Command> {
        self.bound_is_touched = false;
        self.text.conclude(ui, session);
        let frame = Frame::NONE.inner_margin(Margin::symmetric(12, 8));
        let foot = Panel::bottom("apply").frame(frame).resizable(false);
        let has_foot =
            session.selected().span.is_some() || session.document().live_path().is_some();
        let pressed = has_foot.then(|| foot.show(ui, |ui| apply_and_reset(ui, session)).inner);
        let content = |ui: &mut Ui| match tool.has_panel() {
            true => tool.panel(ui, session, coordinate),
            false => self.selection(ui, session, coordinate),
        };
        let asked = ScrollArea::vertical()
            .id_salt("inspector")
            .auto_shrink(false)
            .show(ui, |ui| frame.show(ui, content).inner);
        asked.inner.or(pressed.flatten())
    }

    fn selection(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        coordinate: Quantity,
    ) -> Option<Command> {
        match session.selection() {
            Selection::Nothing => {
                nothing_selected(ui);
                rules::list(ui, session);
            }
            Selection::Span(_) => {
                span::show(ui, session, std::mem::take(&mut self.wants_offset_typed))
                    .unwrap_or_default()
            }
            Selection::Segment(_) => drop(self.sections(ui, session)),
            Selection::Nodes(_) if !session.selected().nodes.is_empty() => {
                return self.nodes(ui, session, coordinate);
            }
            Selection::Nodes(_) | Selection::Paths(..) => {
                return self.paths(ui, session, coordinate);
            }
        }
        None
    }

    /// Each section reads the session anew, to show what the one before it changed.
    fn sections(&mut self, ui: &mut Ui, session: &mut Session) -> Option<()> {
        if !shaping::subject(session)?.is_lone
            || session.document().paths.len() > 1
            || !session.document().rules.is_empty()
        {
            span::scope(ui, session);
        }
        let subject = shaping::subject(session)?;
        method::show(ui, session, &subject);
        ui.separator();
        let subject = shaping::subject(session)?;
        self.bound_is_touched = bound::show(ui, session, &subject);
        ui.separator();
        let subject = shaping::subject(session)?;
        method::solutions(ui, session, &subject);
        let subject = shaping::subject(session)?;
        let energy = *self.energy.get(subject.shown, Segment::bending_energy);
        readouts::show(ui, session, &subject, energy);
        ui.separator();
        fold(ui, "Coefficients", false, |ui| {
            coefficients::show(ui, session, &subject, &mut self.shows_legendre);
        });
        if !session.document().offsets.is_empty() {
            let takes_keys = std::mem::take(&mut self.wants_offset_typed);
            fold(ui, "Stored offset", true, |ui| offset::show(ui, session, takes_keys));
        }
        fold(ui, "Compare", false, |ui| compare::show(ui, session, &subject, &mut self.reference));
        Some(())
    }
}

fn nothing_selected(ui: &mut Ui) {
    ui.label(heading("Nothing is selected"));
    ui.label(remark(
        "Click a path, draw one with a tool on the left, or import a drawing from the File menu.",
    ));
}

fn fold(ui: &mut Ui, title: &str, open: bool, add: impl FnOnce(&mut Ui)) {
    CollapsingHeader::new(heading(title)).default_open(open).show_unindented(ui, add);
}

fn apply_and_reset(ui: &mut Ui, session: &Session) -> Option<Command> {
    let enabled =
        session.document().live_path().is_some() || session.controls.trouble.as_ref().is_some();
    let size = vec2((ui.available_width() - ui.spacing().item_spacing.x) / 2.0, 26.0);
    let button = |ui: &mut Ui, command: Command, tip: &str| {
        let button = Button::new(command.label()).selected(enabled && command == Command::Apply);
        let response = ui.add_enabled_ui(enabled, |ui| ui.add_sized(size, button)).inner;
        let tip = format!("{tip} ({})", command.shortcut(ui.ctx()));
        response.on_hover_text(tip).clicked().then_some(command)
    };
    let both = |ui: &mut Ui| {
        let apply = button(ui, Command::Apply, "Make the modified curve the new original");
        button(ui, Command::Reset, "Go back to the original").or(apply)
    };
    ui.horizontal(both).inner
}

/// A dragged slider keeps to its solution; a typed value may leave it.
fn value_and_branch(moved: Moved) -> (f64, Branch) {
    match moved {
        Moved::Dragged(value) => (value, Branch::Same),
        Moved::Typed(value) => (value, Branch::Nearest),
    }
}

/// "cubic", "quintic" or "septic", for a pre-image of this degree.
fn degree_name(degree: usize) -> &'static str {
    ["cubic", "quintic", "septic"][degree.clamp(1, 3) - 1]
}

impl Subject {
    /// The unit of r and Δ, sized for this curve.
    fn root_length(&self, session: &Session) -> Quantity {
        Quantity::root_length(self.base.preimage.norm(), session.document().units)
    }

    fn length(&self, session: &Session) -> Quantity {
        session.length(self.base.arc_length())
    }
}

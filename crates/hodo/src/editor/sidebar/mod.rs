//! The panel on the left: tools, overlays, and the layers with their paths.

mod list;

use eframe::egui::{CollapsingHeader, Ui};

use self::list::List;
use super::canvas::round_up;
use super::command::Command;
use super::number::Quantity;
use super::session::{SHORT_PATH, Session};
use super::settings::Settings;
use super::theme::{heading, remark};
use super::tools::Tool;
use super::widgets::{choice, number_field, optional};

#[derive(Default)]
pub struct Sidebar {
    pub list: List,
}

impl Sidebar {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        settings: &mut Settings,
        tool: Tool,
    ) -> Option<Command> {
        let tips =
            Tool::ALL.map(|t| format!("{} ({})", t.summary(), Command::Use(t).shortcut(ui.ctx())));
        let tools: Vec<_> =
            Tool::ALL.iter().zip(&tips).map(|(t, tip)| (*t, t.name(), &tip[..])).collect();
        let asked = tools.chunks(2).fold(None, |asked, pair| choice(ui, tool, pair).or(asked));
        ui.checkbox(&mut settings.snap_to_grid, "Snap to grid");
        ui.separator();
        let fold = CollapsingHeader::new(heading("Overlays")).default_open(true);
        fold.show_unindented(ui, |ui| overlays(ui, session, settings));
        ui.separator();
        self.list.show(ui, session).or(asked.map(Command::Use))
    }
}

fn overlays(ui: &mut Ui, session: &mut Session, settings: &mut Settings) {
    let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, 0.0);
    let overlays = &mut settings.overlays;
    for (on, label, tip) in [
        (&mut overlays.original, "Original", "The curve before the modification."),
        (&mut overlays.envelope, "Envelope", "All that the slider with the orange knob can sweep."),
        (&mut overlays.members, "Member curves", "Some of the curves that fill the envelope."),
        (
            &mut overlays.reach,
            "Reach of Δ",
            "Every curve within Δ that keeps what the method keeps.",
        ),
        (&mut overlays.polygon, "Control polygon", "The Bézier points, which can all be dragged."),
        (&mut overlays.comb, "Curvature comb", "Longer teeth mean a tighter bend."),
        (&mut overlays.marks, "Length marks", "Marks at equal steps of length along the path."),
        (&mut overlays.grid, "Grid", "The grid and its numbers."),
    ] {
        ui.checkbox(on, label).on_hover_text(tip);
    }
    let size = session.subject().map_or(10.0, |subject| subject.base.arc_length());
    let length = Quantity::new(size, session.document().units.symbol()).with_digits(4);
    let first = round_up(size.max(1e-9) / 40.0);
    let field = |ui: &mut Ui, distance| number_field(ui, "Offset distance", distance, length);
    optional(ui, "Offset", &mut session.view.offset, first, field).on_hover_text(
        "The exact parallel of the selected path. A positive distance is to its right.",
    );
    ui.spacing_mut().item_spacing.y = spacing;
    let is_long = session.selected_path().is_some_and(|path| path.segments().len() > SHORT_PATH);
    if is_long && (overlays.comb || overlays.marks || session.view.offset.is_some()) {
        ui.label(remark(format!("Shown on the {SHORT_PATH} segments round the selected one.")));
    }
}

//! The panel on the left: overlays, and the layers with their paths or a pattern's sizes and pieces.

mod list;
mod pieces;

use eframe::egui::{CollapsingHeader, ScrollArea, Ui};

use self::list::List;
use super::canvas::overlay_shortfall;
use super::command::Command;
use super::session::Session;
use super::settings::Settings;
use super::shaping;
use super::theme::{heading, remark};
use super::widgets::{choice, number_field, optional};
use crate::editor::number::round_up;

#[derive(Default)]
pub struct Sidebar {
    pub list: List,
    /// Whether a pattern's layers are listed in place of its pieces.
    shows_layers: bool,
}

impl Sidebar {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        settings: &mut Settings,
    ) -> Option<Command> {
        // A pattern needs the room for its pieces.
        let has_pieces = session.document().has_pieces();
        let fold = CollapsingHeader::new(heading("Overlays"))
            .id_salt(("overlays", has_pieces))
            .default_open(!has_pieces);
        fold.show_unindented(ui, |ui| overlays(ui, session, settings));
        ui.separator();
        if session.document().is_graded() {
            pieces::sizes(ui, session, &mut settings.overlays);
            ui.separator();
        }
        if has_pieces {
            let lists = [
                (false, "Pieces", "A click selects one."),
                (true, "Layers", "Every path, under its layer."),
            ];
            self.shows_layers = self.list.is_renaming()
                || choice(ui, self.shows_layers, &lists).unwrap_or(self.shows_layers);
        }
        if has_pieces && !self.shows_layers {
            ScrollArea::vertical()
                .id_salt("pieces")
                .auto_shrink(false)
                .show(ui, |ui| pieces::list(ui, session));
            return None;
        }
        self.list.show(ui, session)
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
    let view = session.view.bounds.map_or(40.0, |[low, high]| (high - low).re);
    let size = shaping::live(session)
        .map(|live| &live.base)
        .or(session.selected_segment())
        .map_or(view / 4.0, |segment| segment.arc_length());
    let length = session.length(size).with_digits(4);
    let first = round_up(size.max(1e-9) / 40.0);
    let field = |ui: &mut Ui, distance| number_field(ui, "Offset distance", distance, length);
    optional(ui, "Offset", &mut session.view.offset, first, field).on_hover_text(
        "A look at the parallel of the selected paths, to their right if positive. Path → Offset or Seam Allowance stores one.",
    );
    ui.spacing_mut().item_spacing.y = spacing;
    let measures = overlays.comb || overlays.marks || session.view.offset.is_some();
    if let Some(note) = measures.then(|| overlay_shortfall(session)).flatten() {
        ui.label(remark(note));
    }
}

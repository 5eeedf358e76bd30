//! The panel for whole paths and labels.

use eframe::egui::{Label, Ui};

use super::{Inspector, nodes, offset, rules, whole_path};
use crate::editor::actions::pieces;
use crate::editor::command::Command;
use crate::editor::number::{Quantity, counted};
use crate::editor::session::Session;
use crate::editor::session::path_name;
use crate::editor::theme::heading;
use crate::editor::widgets::{plain, reading, row, text_field};

impl Inspector {
    pub(super) fn paths(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        coordinate: Quantity,
    ) -> Option<Command> {
        ui.add(Label::new(heading(title(session))).truncate());
        let (document, selected, revision) =
            (session.document(), session.selected(), session.revision());
        let mut asked = None;
        match selected.paths.len() {
            _ if let Some(outline) = pieces::selected(session) => piece(ui, session, outline),
            0 => _ = self.text.show(ui, session, coordinate),
            1 => asked = whole_path::show(ui, session),
            _ => {
                let lengths = selected.paths.iter().map(|&i| document.paths[i].path.arc_length());
                let total = *self
                    .total_length
                    .get((revision.document, revision.selection), |_| lengths.sum());
                reading(
                    ui,
                    "Total length",
                    "The exact length of the selected paths together.",
                    session.length(total).text(total),
                );
                asked = ui.button(Command::AddRule.label()).clicked().then_some(Command::AddRule);
            }
        }
        ui.separator();
        let asked = self.placement.show(ui, session, coordinate).or(asked);
        nodes::rounding(ui, session, coordinate);
        ui.separator();
        if !session.selected().paths.is_empty() {
            offset::show(ui, session, std::mem::take(&mut self.wants_offset_typed));
            ui.separator();
        }
        self.look.show(ui, session);
        rules::list(ui, session);
        asked
    }
}

fn piece(ui: &mut Ui, session: &mut Session, outline: usize) {
    let named = &session.document().paths[outline];
    let name = row(ui, "Name", "", |ui| {
        text_field(ui, "Name of the piece", named.piece().unwrap_or_default())
    });
    let tip = "How many are cut: the right ones and the left ones, such as 1,1.";
    let quantity = row(ui, "Quantity", tip, |ui| {
        text_field(ui, "Quantity of the piece", named.quantity().unwrap_or_default())
    });
    name.inspect(|name| pieces::rename(session, outline, name));
    quantity.inspect(|quantity| pieces::set_quantity(session, outline, quantity));
}

fn title(session: &Session) -> String {
    if let Some(outline) = pieces::selected(session) {
        let size =
            session.document().size_of(outline).map(|size| format!(" in size {}", plain(size)));
        return format!("Piece{}", size.unwrap_or_default());
    }
    match (&session.selected().paths[..], session.selected().labels.len()) {
        (&[only], 0) => plain(&path_name(session.document(), only)),
        ([], labels) => counted(labels, "label"),
        (paths, 0) => counted(paths.len(), "path"),
        (paths, labels) => {
            format!("{} and {}", counted(paths.len(), "path"), counted(labels, "label"))
        }
    }
}

//! The words, the size and the arrow of one selected label.

use eframe::egui::{Id, Key, TextEdit, Ui};
use hodo_doc::LabelId;

use crate::editor::actions::labels;
use crate::editor::number::Quantity;
use crate::editor::session::Session;
use crate::editor::widgets::{number_field, optional, positive_field, row, select_all};

const LONGEST: usize = 500;

#[derive(Default)]
pub struct Text {
    /// The label whose words are being typed, and those so far.
    draft: Option<(LabelId, String)>,
}

fn field_id() -> Id {
    Id::unique("text of the label")
}

impl Text {
    /// Stores the words once their field has lost the keyboard, even if the selection has gone on.
    pub fn conclude(&mut self, ui: &Ui, session: &mut Session) {
        let is_typing = |(id, _): &(LabelId, String)| {
            let is_shown = matches!(session.selected().labels[..], [i] if session.document().labels[i].id() == *id);
            is_shown && ui.memory(|memory| memory.has_focus(field_id()))
        };
        if let Some((id, text)) = self.draft.take_if(|draft| !is_typing(draft))
            && !ui.input(|input| input.key_pressed(Key::Escape))
        {
            labels::set_text(session, id, text.trim());
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, length: Quantity) -> Option<()> {
        let (&[index], []) = (&session.selected().labels[..], &session.selected().paths[..]) else {
            return None;
        };
        let mut label = session.document().labels[index].clone();
        let mut text = self.draft.as_ref().map_or(&label.text, |(_, text)| text).clone();
        if std::mem::take(&mut session.controls.wants_text_typed) {
            ui.memory_mut(|memory| memory.request_focus(field_id()));
            select_all(ui.ctx(), field_id(), &text);
        }
        let field = TextEdit::singleline(&mut text).id(field_id()).char_limit(LONGEST);
        let response =
            ui.add(field.desired_width(f32::INFINITY)).accessible_name("Text of the label");
        if response.changed() {
            self.draft = Some((label.id(), text));
        }
        if response.lost_focus() {
            ui.request_repaint();
        }
        let size = row(ui, "Size", "That of the font.", |ui| {
            positive_field(ui, "Size of the label", label.size, length)
        });
        let angle = row(ui, "Direction", "", |ui| {
            number_field(ui, "Direction of the label", label.angle, Quantity::ANGLE)
        });
        (label.size, label.angle) = (size.unwrap_or(label.size), angle.unwrap_or(label.angle));
        optional(ui, "Arrow", &mut label.arrow, 12.0 * label.size, |ui, arrow| {
            positive_field(ui, "Length of the arrow", arrow, length)
        })
        .on_hover_text("An arrow with two heads along the text, as a grain line has.");
        if label != session.document().labels[index] {
            labels::replace(session, index, label);
        }
        Some(())
    }
}

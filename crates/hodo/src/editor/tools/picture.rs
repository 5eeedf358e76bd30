//! Placing and scaling the picture that is traced.

use eframe::egui::{CursorIcon, Ui};
use hodo_core::Complex;
use hodo_doc::Edit;

use super::{Pointer, Tool};
use crate::editor::actions::drawing::change_underlay;
use crate::editor::canvas::{Brush, Gesture, Glyph, outline};
use crate::editor::command::Command;
use crate::editor::number::Quantity;
use crate::editor::session::Session;
use crate::editor::theme::{heading, remark};
use crate::editor::widgets::{Moved, Slider, point_row, positive_field, row};

const LOCKED: &str = "The picture is locked";

#[derive(Default)]
pub struct Picture {
    /// Up to two points of the picture, from its corner and in its widths, so that they follow it.
    marks: Vec<Complex>,
    /// In a drag: the way from the pointer to the picture's corner.
    hold: Option<Complex>,
}

impl Picture {
    fn scale(&self, ui: &mut Ui, session: &mut Session, width: f64, length: Quantity) {
        let &[a, b] = &self.marks[..] else {
            return drop(
                ui.label(remark("To scale it, click two points whose distance you know.")),
            );
        };
        let (name, share) = ("Distance of the two points", (b - a).norm());
        if let Some(distance) =
            row(ui, name, "", |ui| positive_field(ui, name, share * width, length))
        {
            change_underlay(session, "Scale picture", |picture| {
                picture.width = distance / share;
                picture.corner += a * (width - picture.width);
            });
        }
    }
}

impl Tool for Picture {
    fn input(&mut self, session: &mut Session, pointer: &mut Pointer) {
        let Some(picture) = &session.document().underlay else { return self.marks.clear() };
        let (corner, width) = (picture.corner, picture.width);
        match pointer.gesture {
            None | Some(Gesture::Menu(_)) => self.hold = None,
            Some(_) if picture.locked => session.warn(LOCKED),
            Some(Gesture::Click(at) | Gesture::DoubleClick(at)) => {
                let mark = (at - corner) / width;
                if self.marks.len() == 2 || self.marks.contains(&mark) {
                    self.marks.clear();
                }
                self.marks.push(mark);
            }
            Some(Gesture::Drag { began, at, .. }) => {
                self.hold = began.map(|pressed| corner - pressed).or(self.hold);
                if let Some(to) =
                    self.hold.map(|hold| pointer.align(at + hold, None)).filter(|to| *to != corner)
                {
                    change_underlay(session, "Move picture", |picture| picture.corner = to);
                }
            }
        }
    }

    fn paint(&self, brush: &Brush, session: &Session) {
        let (Some(picture), colour) = (&session.document().underlay, brush.palette.accent) else {
            return;
        };
        brush.dashed(1.0, colour, |trace| trace.polyline(outline(picture.bounds())));
        let marks = || self.marks.iter().map(|mark| picture.corner + mark * picture.width);
        brush.stroke(1.5, colour, |trace| trace.polyline(marks()));
        marks().for_each(|mark| brush.glyph(Glyph::Cross, mark, 5.0, colour, colour));
    }

    fn cursor(&self, _: &Session) -> CursorIcon {
        if self.hold.is_some() { CursorIcon::Grabbing } else { CursorIcon::Crosshair }
    }

    fn has_panel(&self) -> bool {
        true
    }

    fn panel(&mut self, ui: &mut Ui, session: &mut Session, length: Quantity) -> Option<Command> {
        ui.label(heading("Picture"));
        ui.label(remark(
            "A PNG or JPEG to trace. It is saved with the drawing, and never exported.",
        ));
        if let Some(picture) = session.document().underlay.clone() {
            ui.add_enabled_ui(!picture.locked, |ui| {
                if let Some(to) = point_row(ui, "Corner", picture.corner, length) {
                    change_underlay(session, "Move picture", |picture| picture.corner = to);
                }
                if let Some(width) = row(ui, "Width", "", |ui| {
                    positive_field(ui, "Picture width", picture.width, length)
                }) {
                    change_underlay(session, "Scale picture", |picture| picture.width = width);
                }
                self.scale(ui, session, picture.width, length);
            });
            let opacity = Slider::new(
                "Opacity",
                100.0 * picture.opacity,
                0.0..=100.0,
                Quantity::new(100.0, "%").with_digits(3),
            );
            if let (Some(Moved::Dragged(value) | Moved::Typed(value)), _) = opacity.show(ui) {
                change_underlay(session, "Set opacity", |picture| {
                    picture.opacity = (value / 100.0).min(1.0)
                });
            }
            if ui.checkbox(&mut { picture.locked }, "Locked").changed() {
                change_underlay(
                    session,
                    if picture.locked { "Unlock picture" } else { "Lock picture" },
                    |picture| picture.locked ^= true,
                );
            }
        }
        let buttons = |ui: &mut Ui| {
            let asked = ui.button("Choose a picture…").clicked().then_some(Command::AddPicture);
            if session.document().underlay.is_some() && ui.button("Remove").clicked() {
                session.change("Remove picture", Edit::Underlay(None));
            }
            asked
        };
        ui.horizontal(buttons).inner
    }

    fn cancel(&mut self, _: &mut Session) -> bool {
        self.hold.take().is_some() || !std::mem::take(&mut self.marks).is_empty()
    }
}

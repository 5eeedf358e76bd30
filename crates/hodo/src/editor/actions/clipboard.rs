//! Copying and pasting. Other programs get and give SVG text.

use hodo_core::{Complex, Similarity};
use hodo_doc::{Document, ExportOptions, Format, ImportOptions, Label, Progress};

use super::paths;
use crate::editor::session::{Session, bounds_of};

/// The last text that was copied, with the exact curves that it only comes near to.
#[derive(Default)]
pub struct Clipboard(Option<(String, Document)>);

impl Clipboard {
    /// Returns the text for the system's clipboard.
    pub fn copy(&mut self, session: &mut Session) -> Option<String> {
        let part = selected_part(session);
        let svg = hodo_doc::export_bytes(
            &part,
            Format::Svg,
            &ExportOptions::default(),
            &Progress::default(),
        );
        let text =
            String::from_utf8(svg.inspect_err(|cause| session.warn(cause)).ok()?.bytes).ok()?;
        self.0 = Some((text.clone(), part));
        Some(text)
    }

    /// Puts the middle of what is pasted at a point, or with `None` leaves it where it was.
    pub fn paste(&self, session: &mut Session, text: &str, at: Option<Complex>) {
        let pasted = match &self.0 {
            // Some systems change the line ends.
            Some((ours, part)) if ours.lines().eq(text.lines()) => Ok((part.clone(), None)),
            _ if !text.contains("<svg") => {
                return session.warn("The clipboard holds no SVG drawing");
            }
            _ => hodo_doc::read_bytes(
                text.as_bytes(),
                Format::Svg,
                &ImportOptions::default(),
                &Progress::default(),
            )
            .map(|loaded| (loaded.document, Some(loaded.notes.join(" ")))),
        };
        match pasted.and_then(|(part, notes)| Ok((part.in_units_of(session.document())?, notes))) {
            Ok((part, notes)) => {
                let corners = part.paths.iter().flat_map(|named| named.path.bounds());
                let [low, high] =
                    bounds_of(corners.chain(part.labels.iter().flat_map(Label::corners)))
                        .unwrap_or_default();
                if place(
                    session,
                    "Paste",
                    part,
                    at.map_or(Complex::ZERO, |at| at - (low + high) / 2.0),
                ) {
                    notes.filter(|notes| !notes.is_empty()).inspect(|notes| session.inform(notes));
                }
            }
            Err(cause) => session.warn(format!("Nothing was pasted: {cause}")),
        }
    }
}

pub fn selected_part(session: &Session) -> Document {
    session.document().excerpt(&session.selected().paths, &session.selected().labels)
}

pub fn duplicate(session: &mut Session, shift: Complex) {
    let mut copy = selected_part(session);
    copy.paths.iter_mut().filter_map(|named| named.name.as_mut()).for_each(|name| *name += " copy");
    place(session, "Duplicate", copy, shift);
}

/// Adds a drawing, moved by `shift`.
fn place(session: &mut Session, step: &'static str, mut part: Document, shift: Complex) -> bool {
    let by = Similarity::translation(shift);
    part.paths.iter_mut().for_each(|named| *named = named.transformed(by));
    part.labels.iter_mut().for_each(|label| *label = label.transformed(by));
    paths::add(session, step, part)
}

//! Copying and pasting. Other programs get and give SVG.

use eframe::egui::Context;
use hodo_core::{Complex, Similarity};
use hodo_doc::{Document, ExportOptions, FileError, Format, ImportOptions, Label, Progress, Units};

use super::paths;
use crate::editor::session::{Session, bounds_of};

/// The size of Inkscape's pixel in millimetres.
const PIXEL: f64 = 25.4 / 96.0;

/// Puts a text and a picture in SVG on the system's clipboard together. Returns whether it could.
pub type Offer = Box<dyn Fn(&str, &str) -> bool>;

#[derive(Default)]
pub struct Clipboard {
    /// The last text that was copied, with the exact curves that it only comes near to.
    copied: Option<(String, Document)>,
    /// Without it, only the text is offered.
    pub offer: Option<Offer>,
}

fn svg(document: &Document) -> Result<String, FileError> {
    let (options, progress) = (ExportOptions::default(), Progress::default());
    let exported = hodo_doc::export_bytes(document, Format::Svg, &options, &progress)?;
    Ok(String::from_utf8_lossy(&exported.bytes).into_owned())
}

/// Inkscape takes the numbers of a pasted picture for pixels, whatever size the picture states.
fn svg_in_pixels(document: &Document) -> Result<String, FileError> {
    let mut scaled =
        document.clone().scaled(document.units.millimetres().map_or(1.0, |unit| unit / PIXEL))?;
    scaled.units = Units::Pixels;
    svg(&scaled)
}

impl Clipboard {
    /// Returns whether the selection was copied.
    pub fn copy(&mut self, ctx: &Context, session: &mut Session) -> bool {
        let part = selected_part(session);
        let Ok(text) = svg(&part).inspect_err(|cause| session.warn(cause)) else { return false };
        let is_taken =
            |offer: &Offer| svg_in_pixels(&part).is_ok_and(|picture| offer(&text, &picture));
        if !self.offer.as_ref().is_some_and(is_taken) {
            ctx.copy_text(text.clone());
        }
        self.copied = Some((text, part));
        true
    }

    /// Puts the middle of what is pasted at a point, or with `None` leaves it where it was.
    pub fn paste(&self, session: &mut Session, text: &str, at: Option<Complex>) {
        let pasted = match &self.copied {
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

//! Copying and pasting. Other programs get and give SVG text.

use hodo_core::{Complex, Similarity};
use hodo_doc::{
    Document, Edit, ExportOptions, FileError, Format, ImportOptions, Label, PathOffset, Progress,
};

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
        match pasted.and_then(|(part, notes)| Ok((in_units_of(session.document(), part)?, notes))) {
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

fn in_units_of(document: &Document, part: Document) -> Result<Document, FileError> {
    let size = |of: &Document| of.units.millimetres().unwrap_or(of.likely_pixel_size());
    let factor = size(&part) / size(document);
    if part.units == document.units { Ok(part) } else { part.scaled(factor) }
}

/// The selected paths and labels as a drawing of their own, with their layers, their offsets and
/// the rules among them.
pub fn selected_part(session: &Session) -> Document {
    let (document, selected) = (session.document(), session.selected());
    let mut part = Document::new(
        document.units,
        selected.paths.iter().map(|&i| document.paths[i].clone()).collect(),
    );
    part.labels = selected.labels.iter().map(|&i| document.labels[i].clone()).collect();
    let ids: std::collections::HashSet<_> = part.paths.iter().map(|named| named.id()).collect();
    let within = document.rules.iter().filter(|rule| rule.paths().all(|id| ids.contains(&id)));
    part.rules = within.cloned().collect();
    let copied = |offset: &PathOffset| offset.copied(|id| ids.contains(&id).then_some(id));
    part.offsets = document.offsets.iter().filter_map(copied).collect();
    let on = part
        .paths
        .iter()
        .map(|named| &named.layer)
        .chain(part.offsets.iter().map(|offset| &offset.layer))
        .chain(part.labels.iter().map(|label| &label.layer));
    let used: std::collections::HashSet<_> = on.flatten().collect();
    part.layers =
        document.layers.iter().filter(|layer| used.contains(&layer.name)).cloned().collect();
    part.layers
        .iter_mut()
        .for_each(|layer| drop(layer.parent.take_if(|parent| !used.contains(parent))));
    part
}

/// Adds a drawing, moved by `shift`, with those of its layers that are new.
pub(super) fn place(
    session: &mut Session,
    step: &'static str,
    mut part: Document,
    shift: Complex,
) -> bool {
    let known = &session.document().layers;
    part.layers.retain(|layer| known.iter().all(|other| other.name != layer.name));
    if !part.layers.is_empty() {
        session.edit(step, Edit::Layers([&known[..], &part.layers].concat()));
    }
    let by = Similarity::translation(shift);
    let labels = part.labels.iter().map(|label| label.transformed(by)).collect();
    let first = session.document().paths.len();
    let moved = part.paths.iter().map(|named| named.transformed(by)).collect();
    let is_added = paths::add(session, step, moved, labels);
    if is_added && !(part.rules.is_empty() && part.offsets.is_empty()) {
        let document = session.document();
        let pairs = part.paths.iter().zip(&document.paths[first..]);
        let ids: std::collections::HashMap<_, _> =
            pairs.map(|(old, new)| (old.id(), new.id())).collect();
        let copies = part.rules.iter().filter_map(|rule| rule.copied(|id| ids.get(&id).copied()));
        let rules = document.rules.iter().cloned().chain(copies).collect();
        let copies =
            part.offsets.iter().filter_map(|offset| offset.copied(|id| ids.get(&id).copied()));
        let offsets = document.offsets.iter().cloned().chain(copies).collect();
        session.edit(step, Edit::Rules(rules));
        session.edit(step, Edit::Offsets(offsets));
    }
    is_added
}

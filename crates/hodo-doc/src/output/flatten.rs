//! What an export writes, as a document.

use hodo_core::Segment;

use super::Output;
use crate::approximate::{self, Outline};
use crate::{Document, FileError, MOST_SEGMENTS, NamedPath};

/// An offset is no polynomial curve, so a document holds the PH quintics that follow it.
pub(crate) fn flattened(
    output: &mut Output,
    tolerance: Option<f64>,
) -> Result<Document, FileError> {
    let tolerance = approximate::tolerance(
        tolerance,
        Outline::extent(&output.outlines),
        output.document.units,
    )?;
    let offsets = output.outlines.iter().zip(&output.entries).filter(|(_, entry)| entry.is_offset);
    let offsets: Vec<_> = offsets.map(|(outline, _)| outline.clone()).collect();
    let mut fitted =
        output.follow::<Segment>(&offsets, tolerance, MOST_SEGMENTS)?.into_iter().zip(&offsets);
    let mut paths = Vec::with_capacity(output.entries.len());
    for shape in output.entries.chunk_by(|a, b| a.shape == b.shape) {
        for entry in shape {
            let path = match entry.is_offset.then(|| fitted.next()).flatten() {
                Some((chain, outline)) => approximate::path(chain, outline)?,
                None => Some(entry.source.path.clone()),
            };
            paths.extend(path.map(|path| NamedPath {
                layer: entry.layer.clone(),
                style: entry.style.clone().into_owned(),
                shape: (shape.len() > 1).then_some(entry.shape as u32),
                unknown: entry.source.unknown.clone(),
                ..NamedPath::new(entry.name.map(str::to_owned), path)
            }));
        }
    }
    output.note_empty(output.entries.len() - paths.len());
    let (rules, offsets, marks, folds, live, live_span, view, unread) = Default::default();
    let mut document = Document {
        paths,
        rules,
        offsets,
        marks,
        folds,
        live,
        live_span,
        view,
        unread,
        ..output.document.clone()
    };
    document.labels.iter_mut().for_each(|label| label.follows = None);
    Ok(document)
}

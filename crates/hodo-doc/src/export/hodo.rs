//! What a job writes, as a document.

use hodo_core::Segment;

use super::job::Job;
use crate::approximate::{self, Outline};
use crate::{Document, FileError, MOST_SEGMENTS, NamedPath};

/// An offset is no polynomial curve, so a document holds the PH quintics that follow it.
pub(super) fn flattened(job: &mut Job, tolerance: Option<f64>) -> Result<Document, FileError> {
    let tolerance =
        approximate::tolerance(tolerance, Outline::extent(&job.outlines), job.document.units)?;
    let offsets = job.outlines.iter().zip(&job.entries).filter(|(_, entry)| entry.is_offset);
    let offsets: Vec<_> = offsets.map(|(outline, _)| outline.clone()).collect();
    let mut fitted =
        job.follow::<Segment>(&offsets, tolerance, MOST_SEGMENTS)?.into_iter().zip(&offsets);
    let mut paths = Vec::with_capacity(job.entries.len());
    for shape in job.entries.chunk_by(|a, b| a.shape == b.shape) {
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
    job.note_empty(job.entries.len() - paths.len());
    let (rules, offsets, live, live_span, view) = Default::default();
    Ok(Document { paths, rules, offsets, live, live_span, view, ..job.document.clone() })
}

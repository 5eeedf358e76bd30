//! SVG drawings. Everything stays in double precision, and arcs stay arcs until they are fitted.

mod attribute;
mod census;
mod pen;
mod remarks;
mod shapes;
mod style;
mod viewport;
mod walk;
mod xml;

use crate::approximate::{self, Outline};
use crate::{Document, FileError, ImportOptions, Loaded, MOST_SEGMENTS, NamedPath, Progress};

pub(super) fn parse(
    text: &str,
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Loaded, FileError> {
    let tree = xml::parse(text)?;
    let walk::Drawing { units, names, outlines, mut notes } = walk::collect(&tree, progress)?;
    drop(tree);
    let tolerance = approximate::tolerance(options.tolerance, Outline::extent(&outlines), units)?;
    let fitted = approximate::approximate(&outlines, tolerance, MOST_SEGMENTS, progress)?;

    let mut paths = Vec::with_capacity(outlines.len());
    for ((chain, outline), name) in fitted.chains.into_iter().zip(&outlines).zip(names) {
        paths.extend(approximate::path(chain, outline)?.map(|path| NamedPath::new(name, path)));
    }
    if paths.len() < outlines.len() {
        notes.push(format!("Skipped paths without length: {}.", outlines.len() - paths.len()));
    }
    if paths.is_empty() {
        let cause = format!("the drawing has no paths or shapes. {}", notes.join(" "));
        return Err(FileError::because(cause.trim_end_matches([' ', '.'])));
    }
    let document = Document::new(units, paths);
    crate::limits::check_document(&document)?;
    Ok(Loaded { document, notes, deviation: Some(fitted.deviation) })
}

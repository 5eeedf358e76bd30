//! The file that a command which changes a drawing writes.

use std::path::Path;

use hodo_doc::{Document, ExportOptions, Format, Progress};

use super::change::Words;
use super::failure::{Failure, tell};
use crate::wording::Wording;

/// Also names the rules that were broken in the input, and so were left alone, and the broken marks.
pub(super) fn write(document: &Document, output: Option<&Path>) -> Result<(), Failure> {
    for rule in
        document.broken_rules().into_iter().map(|k| Words(document).mention(&document.rules[k]))
    {
        tell("warning", format!("{rule} does not hold; `hodo rule --restore` restores it"));
    }
    for (k, _) in document.placed_marks().iter().enumerate().filter(|(_, placed)| placed.is_broken)
    {
        tell("warning", format!("mark {k} is broken: its span is too short for it"));
    }
    match output {
        // Scripts may count on a drawing under this name, which releases 1 and 2 could not export to.
        Some(file) if is_dat(file) => {
            tell(
                "note",
                "the drawing is saved in Hodo's own format; `hodo convert` writes an airfoil",
            );
            hodo_doc::save(document, file)?;
        }
        Some(file) if Format::of(file).is_none_or(|format| format == Format::Hodo) => {
            hodo_doc::save(document, file)?;
        }
        Some(file) => export(document, file)?,
        None => {}
    }
    Ok(())
}

/// Exports with the usual options.
pub(super) fn export(document: &Document, file: &Path) -> Result<(), Failure> {
    let warnings =
        hodo_doc::export(document, file, &ExportOptions::default(), &Progress::default())?;
    warnings.iter().for_each(|warning| tell("warning", warning));
    Ok(())
}

pub(super) fn is_dat(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("dat"))
}

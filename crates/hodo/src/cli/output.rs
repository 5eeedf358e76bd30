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
        // `.dat` is only read, so as an output it is a name like any other.
        Some(file)
            if Format::of(file).is_none_or(|format| format == Format::Hodo)
                || file.extension().is_some_and(|e| e.eq_ignore_ascii_case("dat")) =>
        {
            hodo_doc::save(document, file)?;
        }
        Some(file) => {
            let options = ExportOptions::default();
            let warnings = hodo_doc::export(document, file, &options, &Progress::default())?;
            warnings.iter().for_each(|warning| tell("warning", warning));
        }
        None => {}
    }
    Ok(())
}

//! What an opened track needs before it can be worked on: its edges, its unit and a motion.

use std::path::Path;

use hodo_doc::{FileError, ImportOptions, Loaded, Progress};

use crate::editor::actions::motion;

/// Reads a file with the usual options, and as a track if its header names two widths.
pub fn read(file: &Path, progress: &Progress) -> Result<Loaded, FileError> {
    let mut options = ImportOptions::default();
    let plain = hodo_doc::read(file, &options, progress)?;
    if !plain.has_widths {
        return Ok(plain);
    }
    options.edges = true;
    hodo_doc::read(file, &options, progress).map(prepared)
}

/// Times the first centre line, and shows a track that is over ten metres long in metres.
pub fn prepared(mut loaded: Loaded) -> Loaded {
    let document = &mut loaded.document;
    if let Some(centre) = document.paths.first_mut() {
        centre.motion = Some(motion::usual(centre, document.units));
        if document.units.millimetres().is_some_and(|unit| unit * centre.path.arc_length() > 1e4) {
            document.view.get_or_insert_default().unit = Some("m".to_owned());
        }
    }
    loaded
}

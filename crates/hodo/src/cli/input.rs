//! The file that a command reads, and the segment that it works on.

use std::path::Path;

use hodo_core::Segment;
use hodo_doc::{Document, ImportOptions, Place, Progress};

use super::failure::{Failure, tell};

#[derive(clap::Args, Clone, Copy)]
pub(super) struct Choice {
    /// The path, counted from 0
    #[arg(long, value_name = "I", default_value_t = 0)]
    pub path: usize,
    /// The segment of that path, counted from 0
    #[arg(long, value_name = "J", default_value_t = 0)]
    pub segment: usize,
}

impl Choice {
    pub(super) fn place(self) -> Place {
        Place { path: self.path, segment: self.segment }
    }

    /// Reads `file`, and finds the chosen segment in it as shown.
    pub(super) fn read(self, file: &Path) -> Result<(Document, Segment), Failure> {
        let document = read(file)?;
        let segment = self.find(&document, file)?;
        Ok((document, segment))
    }

    pub(super) fn find(self, document: &Document, file: &Path) -> Result<Segment, Failure> {
        let file = file.display();
        if document.paths.is_empty() {
            return Err(Failure::Failed(format!("{file}: it has no paths")));
        }
        let missing = |what: String, count: usize| {
            Failure::Usage(format!("{file}: there is no {what}; the last is {}", count - 1))
        };
        let Some(named) = document.paths.get(self.path) else {
            return Err(missing(format!("path {}", self.path), document.paths.len()));
        };
        let segments = named.path.segments();
        segments.get(self.segment).copied().ok_or_else(|| {
            missing(format!("segment {} in path {}", self.segment, self.path), segments.len())
        })
    }
}

pub(super) fn read(file: &Path) -> Result<Document, Failure> {
    let loaded = hodo_doc::read(file, &ImportOptions::default(), &Progress::default())?;
    loaded.notes.iter().for_each(|note| tell("note", note));
    loaded.warnings.iter().for_each(|warning| tell("warning", warning));
    Ok(loaded.document)
}

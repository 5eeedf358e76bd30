//! The file that a command reads, and the segment that it works on.

use std::path::Path;

use hodo_core::Segment;
use hodo_doc::{Document, ImportOptions, Place, Progress};

use super::failure::{Failure, tell};
use crate::wording::path_name;

/// A path as it is typed: its number, counted from 0, or its name as the editor lists it.
#[derive(Clone)]
pub(super) struct PathName(String);

impl From<&str> for PathName {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl PathName {
    /// Its index. In a graded pattern, a name that every size has means that of the base size.
    pub(super) fn find(&self, document: &Document, file: &Path) -> Result<usize, Failure> {
        let (Self(typed), file, count) = (self, file.display(), document.paths.len());
        if count == 0 {
            return Err(Failure::Failed(format!("{file}: it has no paths")));
        }
        let refuse = |cause: String| Err(Failure::Usage(format!("{file}: {cause}")));
        if let Ok(index) = typed.parse::<usize>() {
            let missing = || refuse(format!("there is no path {index}; the last is {}", count - 1));
            return if index < count { Ok(index) } else { missing() };
        }
        let mut found = Vec::from_iter((0..count).filter(|&i| path_name(document, i) == *typed));
        let is_base = |&i: &usize| document.size_of(i) == document.base_size();
        if found.iter().any(is_base) {
            found.retain(is_base);
        }
        match found[..] {
            [index] => Ok(index),
            [] => refuse(format!("no path is named “{typed}”; `hodo info` lists them")),
            [first, second, ..] => refuse(format!(
                "{} paths are named “{typed}”, so give a number, such as {first} or {second}",
                found.len()
            )),
        }
    }
}

#[derive(clap::Args)]
pub(super) struct Choice {
    /// The path: its name, or its number counted from 0
    #[arg(long, value_name = "I", default_value = "0")]
    pub path: PathName,
    /// The segment of that path, counted from 0
    #[arg(long, value_name = "J", default_value_t = 0)]
    pub segment: usize,
}

impl Choice {
    /// Reads `file`, and finds the chosen segment in it as shown.
    pub(super) fn read(&self, file: &Path) -> Result<(Document, Place, Segment), Failure> {
        let document = read(file)?;
        let (place, segment) = self.find(&document, file)?;
        Ok((document, place, segment))
    }

    pub(super) fn find(
        &self,
        document: &Document,
        file: &Path,
    ) -> Result<(Place, Segment), Failure> {
        let place @ Place { path, segment } =
            Place { path: self.path.find(document, file)?, segment: self.segment };
        let segments = document.paths[path].path.segments();
        segments.get(segment).map(|found| (place, *found)).ok_or_else(|| {
            let (file, last) = (file.display(), segments.len() - 1);
            Failure::Usage(format!(
                "{file}: there is no segment {segment} in path {path}; the last is {last}"
            ))
        })
    }
}

pub(super) fn read(file: &Path) -> Result<Document, Failure> {
    let loaded = hodo_doc::read(file, &ImportOptions::default(), &Progress::default())?;
    loaded.notes.iter().for_each(|note| tell("note", note));
    loaded.warnings.iter().for_each(|warning| tell("warning", warning));
    Ok(loaded.document)
}

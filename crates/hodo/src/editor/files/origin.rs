//! Where the open document came from.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    /// For the title of the window.
    pub name: String,
    /// Where Save writes without asking for a name.
    pub file: Option<PathBuf>,
    /// The time and size of that file when we last read or wrote it.
    stamp: Option<(SystemTime, u64)>,
}

impl Default for Origin {
    fn default() -> Self {
        Self::named("Untitled")
    }
}

impl Origin {
    /// A document that has no file yet.
    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), file: None, stamp: None }
    }

    /// A file as it is now.
    pub fn of(file: &Path) -> Self {
        Self {
            name: file.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            file: Some(std::path::absolute(file).unwrap_or_else(|_| file.to_owned())),
            stamp: stamp(file),
        }
    }

    /// A file that has gone does not count: writing it again costs nothing.
    pub fn was_changed_on_disk(&self) -> bool {
        self.file.as_deref().and_then(stamp).is_some_and(|now| Some(now) != self.stamp)
    }
}

fn stamp(file: &Path) -> Option<(SystemTime, u64)> {
    let metadata = file.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

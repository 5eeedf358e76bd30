use std::fmt::{self, Display};
use std::io;
use std::path::{Path, PathBuf};

/// Why a file was not read or written. Its text names the file, the place in it and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError {
    file: Option<PathBuf>,
    place: Option<String>,
    cause: String,
    cancelled: bool,
}

impl FileError {
    /// An error about `file` as a whole.
    pub fn new(file: &Path, cause: impl Display) -> Self {
        Self::because(cause).in_file(file)
    }

    /// Whether the work was stopped by [`Progress::cancel`](crate::Progress::cancel).
    pub fn is_cancelled(&self) -> bool {
        self.cancelled
    }

    pub(crate) fn because(cause: impl Display) -> Self {
        Self { file: None, place: None, cause: cause.to_string(), cancelled: false }
    }

    pub(crate) fn empty() -> Self {
        Self::because("the file is empty")
    }

    pub(crate) fn cut_off() -> Self {
        Self::because("the file ends too soon; it may have been cut off")
    }

    pub(crate) fn cancelled() -> Self {
        Self { cancelled: true, ..Self::because("cancelled") }
    }

    /// Names the place, unless a more exact one is named already.
    pub(crate) fn at(self, place: impl Display) -> Self {
        self.at_lazily(|| place.to_string())
    }

    /// As [`Self::at`], for a place that is slow to find.
    pub(crate) fn at_lazily(mut self, place: impl FnOnce() -> String) -> Self {
        if !self.cancelled {
            self.place.get_or_insert_with(place);
        }
        self
    }

    pub(crate) fn in_file(self, file: &Path) -> Self {
        Self { file: Some(file.to_owned()), ..self }
    }

    /// What the system said while we tried to do `action`, such as "read".
    pub(crate) fn from_io(action: &str, error: &io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::StorageFull => "the disk is full: ",
            _ => "",
        };
        Self::because(format!("cannot {action} it: {cause}{error}"))
    }
}

impl Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}: ", file.display())?;
        }
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for FileError {}

/// The start of some text from a file, in quotes and safe to print in a message.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let start: String = text.chars().take(SHOWN).collect();
    format!("{:?}", if start.len() < text.len() { start + "…" } else { start })
}

/// A measure for a message, with as many decimals as `step` needs.
pub(crate) fn rounded(value: f64, step: f64) -> String {
    let scale = 10f64.powi((-step.log10() - 1e-9).ceil().clamp(0.0, 15.0) as i32);
    ((value * scale).round() / scale + 0.0).to_string()
}

//! What goes to the standard error stream, and the exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use hodo_core::{CurveError, NoSolution};
use hodo_doc::FileError;

/// Why a command did not do its work.
pub(super) enum Failure {
    /// A bad file, or no solution: status 1.
    Failed(String),
    /// Arguments that make no sense: status 2.
    Usage(String),
}

impl Failure {
    pub(super) fn usage(cause: impl Into<String>) -> Self {
        Self::Usage(cause.into())
    }

    pub(super) fn report(self) -> ExitCode {
        let (status, text) = match self {
            Self::Failed(cause) => (1, cause),
            Self::Usage(cause) => (2, format!("{cause}\n\nFor more information, try '--help'.")),
        };
        tell("error", text);
        ExitCode::from(status)
    }
}

/// Says something beside the output. If nobody listens, there is nobody to tell that either.
pub(super) fn tell(kind: &str, text: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {text}");
}

impl From<NoSolution> for Failure {
    fn from(reason: NoSolution) -> Self {
        match reason {
            NoSolution::BadParameter(cause) => Self::Usage(cause),
            reason => Self::Failed(format!("no solution: {reason}")),
        }
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self::Failed(error.to_string())
    }
}

impl From<CurveError> for Failure {
    fn from(error: CurveError) -> Self {
        Self::Failed(error.to_string())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Failed(format!("cannot write the output: {error}"))
    }
}

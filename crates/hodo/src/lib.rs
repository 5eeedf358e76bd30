//! The Hodo editor and its command line. To compute with PH curves, use `hodo-core`.

mod cli;
mod editor;
mod wording;

pub use cli::run;
// Only for the frame benchmark, which is a program of its own. It may change in any release.
#[doc(hidden)]
pub use editor::Editor;

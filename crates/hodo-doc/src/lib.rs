//! Hodo's document: named paths, a live modification, undo, and the files it reads and writes.

mod approximate;
mod disk;
mod document;
mod error;
mod export;
mod extent;
mod format;
mod history;
mod import;
mod limits;
mod live;
mod native;
mod progress;

pub use document::{Document, NamedPath, Units, View};
pub use error::FileError;
pub use export::{ExportOptions, export};
pub use format::Format;
pub use history::{Edit, History};
pub use import::{ImportOptions, Loaded, read, read_bytes};
pub use limits::{LARGEST_COORDINATE, MOST_SEGMENTS};
pub use live::{Live, Place};
pub use native::save;
pub use progress::Progress;

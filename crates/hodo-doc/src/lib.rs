//! Hodo's document: styled paths on layers, a live modification, undo, and the files it reads and
//! writes.

mod approximate;
mod compose;
mod disk;
mod document;
mod error;
mod export;
mod extent;
mod format;
mod history;
mod import;
mod label;
mod layer;
mod limits;
mod live;
mod native;
mod palette;
mod progress;
mod source;
mod style;

pub use document::{Document, NamedPath, Units, View};
pub use error::FileError;
pub use export::{ExportOptions, export};
pub use format::Format;
pub use history::{Edit, History};
pub use import::{FileUnit, ImportOptions, Loaded, read, read_bytes};
pub use label::{Anchor, Label};
pub use layer::{Layer, LayerSet};
pub use limits::{LARGEST_COORDINATE, MOST_SEGMENTS};
pub use live::{Live, Place};
pub use native::save;
pub use progress::Progress;
pub use style::{Colour, Fill, FillRule, LineCap, LineJoin, Stroke, Style};

//! Hodo's document: styled paths on layers, rules, a live modification, undo, and the files it reads and
//! writes.
//!
//! ```
//! use hodo_doc::{ExportOptions, Format, ImportOptions, Progress};
//!
//! let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" width="40mm" height="40mm" viewBox="0 0 40 40">
//!     <circle cx="20" cy="20" r="10" fill="none" stroke="red"/></svg>"#;
//! let progress = Progress::default();
//! let drawing = hodo_doc::read_bytes(svg, Format::Svg, &ImportOptions::default(), &progress)?.document;
//! assert!((drawing.paths[0].path.arc_length() - 62.83).abs() < 0.01);
//!
//! let program = hodo_doc::export_bytes(&drawing, Format::Gcode, &ExportOptions::default(), &progress)?;
//! assert!(String::from_utf8(program.bytes)?.contains("G21"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod approximate;
mod bezier_path;
mod compose;
mod disk;
mod document;
mod error;
mod export;
mod extent;
mod format;
mod history;
mod identity;
mod import;
mod keeper;
mod label;
mod layer;
mod limits;
mod live;
mod live_span;
mod native;
mod offset;
mod palette;
mod progress;
mod rule;
mod simplify;
mod source;
mod span;
mod style;
mod transform;
mod underlay;

pub use bezier_path::{from_kurbo, to_kurbo};
pub use document::{Document, NamedPath, Units, View};
pub use error::FileError;
pub use export::{
    ExportOptions, ExportPreview, Exported, Paper, export, export_bytes, export_preview,
};
pub use format::Format;
pub use history::{Edit, History};
pub use identity::{LabelId, NodeId, PathId};
pub use import::{FileUnit, ImportOptions, Loaded, read, read_bytes};
#[doc(hidden)]
pub use keeper::Jam;
pub use keeper::{Conflict, Detour, Keeper, Kept, Manner, Reshaped};
pub use label::{Anchor, Label};
pub use layer::{Layer, LayerSet};
pub use limits::{LARGEST_COORDINATE, MOST_SEGMENTS};
pub use live::{Live, Place};
pub use live_span::LiveSpan;
pub use native::save;
pub use offset::{OffsetTask, PathOffset};
pub use progress::Progress;
pub use rule::{Reading, Rule, RuleKind};
pub use span::{Slide, Span, SpanPlace};
pub use style::{Colour, Fill, FillRule, LineCap, LineJoin, Stroke, Style};
pub use underlay::Underlay;

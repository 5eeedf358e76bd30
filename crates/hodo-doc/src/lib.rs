//! Hodo's document: styled paths on layers, rules, a live modification, undo, and the files it reads and
//! writes. The module [`change`] is the way to alter one.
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
mod attached;
pub mod change;
mod disk;
mod document;
mod error;
mod export;
mod file;
mod format;
mod import;
mod keeper;
mod limits;
mod model;
mod native;
mod output;
mod progress;
mod rule;
mod toolpath;
mod units;

pub use approximate::{from_kurbo, to_kurbo};
// The name under which release 2 had it.
pub use attached::fold::Fold;
#[doc(hidden)]
pub use attached::label::TextAnchor as Anchor;
pub use attached::label::{Label, TextAnchor};
pub use attached::mark::places::PlacedMark;
pub use attached::mark::{Mark, MarkKind, Placement};
pub use attached::offset::PathOffset;
pub use change::edit::Edit;
pub use change::history::History;
pub use document::Document;
pub use error::FileError;
pub use file::read::{read, read_bytes};
pub use file::write::{Exported, export, export_bytes, save, save_set_points};
pub use format::{Format, Loaded};
pub use import::{FileUnit, ImportOptions};
pub use keeper::{Conflict, Detour, Manner};
pub use limits::{LARGEST_COORDINATE, MOST_SEGMENTS};
pub use model::anchor::PathAnchor;
pub use model::identity::{LabelId, MarkId, NodeId, PathId, RuleId};
pub use model::layer::Layer;
pub use model::live::Live;
pub use model::live_span::LiveSpan;
pub use model::operation::{CutSide, Operation, OperationKind, Target};
pub use model::path::NamedPath;
pub use model::piece::PieceRole;
pub use model::span::{Place, Slide, Span, SpanPlace};
pub use model::style::{Colour, Fill, FillRule, LineCap, LineJoin, Stroke, Style};
pub use model::underlay::Underlay;
pub use model::view::View;
pub use output::options::{Dialect, ExportOptions, Paper, WorkOrigin};
pub use progress::Progress;
pub use rule::{Reading, Rule, RuleKind};
pub use units::Units;
// Only the editor needs these. Those that were released keep working.
#[doc(hidden)]
pub use {
    document::folds::Folded,
    document::offsets::OffsetTask,
    document::operations::Assignment,
    document::seams::Seam,
    document::signs::{Sign, SignKind},
    file::write::{ExportPreview, export_preview, export_with_report, save_table},
    keeper::{Jam, Keeper, Kept, Reshaped},
    model::layer::LayerSet,
    toolpath::{Move, Pace, Toolpath, Visit},
};

//! The one way to change a drawing.
//!
//! A caller builds a [`Change`], and gets an [`Outcome`] or a [`Refusal`]. On the way, in this order:
//!
//! 1. It is held against the locked layers, the pins, the folds and the limits of a file.
//! 2. The rules reshape whatever has to give way, and follow their spans.
//! 3. A live modification whose base no longer fits is applied.
//! 4. Attached things, such as offsets, follow their paths.
//! 5. In a graded pattern, the other sizes follow.
//!
//! A change that is refused alters nothing.
//!
//! ```
//! use hodo_core::{Complex, Segment};
//! use hodo_doc::change::{Change, Refusal};
//! use hodo_doc::{Document, History, NamedPath, Rule, RuleKind, Span, Units};
//!
//! let wire = NamedPath::new(None, Segment::line(Complex::ZERO, 100.0.into()).into());
//! let mut history = History::new(Document::new(Units::Millimetres, vec![wire]));
//! let span = Span::of_path(history.document().paths[0].id());
//! let length = |value| Change::SetRule(Rule::new(RuleKind::Length, value, span, vec![]));
//!
//! history.change("Add rule", length(110.0))?;
//! assert!((history.document().paths[0].path.arc_length() - 110.0).abs() < 1e-8);
//!
//! // Its ends are 100 apart, so it cannot be 90 long.
//! assert!(matches!(history.change("Add rule", length(90.0)), Err(Refusal::Conflict { .. })));
//! history.undo();
//! assert!(history.document().rules.is_empty());
//! # Ok::<(), Refusal>(())
//! ```

pub(crate) mod edit;
mod guard;
pub(crate) mod history;
mod outcome;
mod refusal;
mod sizes;
mod splice;
mod transaction;

use hodo_core::{Parameter, Segment, SpanModification};

pub use self::outcome::Outcome;
pub use self::refusal::Refusal;
#[doc(hidden)]
pub use self::transaction::Transaction;
use crate::{
    Document, Edit, Label, Live, Manner, MarkId, NamedPath, NodeId, PathId, Rule, RuleId, Span,
    SpanPlace,
};

/// Something to be done to a document. Paths are counted from 0, and their indices rise.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// An elementary edit, with all that has to follow it.
    Edit(Box<Edit>),
    /// Puts paths in place of those with these indices. The manner says what the rules may do to them.
    Update(Vec<(usize, NamedPath)>, Manner),
    /// Moves, turns, scales or mirrors a selection.
    #[doc(hidden)]
    Transform(Transformed),
    /// Adds another drawing on top at its true size, with its layers, rules and attached things.
    Add(Box<Document>),
    /// Refits a span with fewer segments, within a tolerance.
    Simplify(SpanPlace, f64),
    /// Shows one solution of a segment's modification, which becomes the live one.
    ModifySegment(Box<Live>, Segment),
    /// Modifies a span as it is shown. That becomes the live modification.
    ModifySpan(Span, Box<SpanModification>),
    /// The same, but from the base of a modification that is live there, as a slider or a drag asks.
    #[doc(hidden)]
    AdjustSpan(Span, Box<SpanModification>, Option<Parameter>),
    /// Ends the live modification, and keeps its result.
    Apply,
    /// Ends the live modification, and goes back to its base.
    Reset,
    /// Adds a rule, and reshapes as little as it takes to meet it. It takes the place of the rule
    /// with its id, or of one that asks the same thing of the same spans with another value.
    ///
    /// If a rule of length ends at a mark that keeps a length, a rule that keeps the node at the mark
    /// is added after it.
    SetRule(Rule),
    /// Gives paths a node at each of these marks, and at those that they are matched to, so that
    /// spans can end there. No curve changes.
    NodesAtMarks(Vec<MarkId>),
    /// Removes a rule.
    RemoveRule(RuleId),
    /// Makes each broken rule hold again, if it can.
    RestoreRules,
}

/// The images of what is selected. The pins of a path that is taken whole go with it.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transformed {
    pub paths: Vec<(usize, NamedPath)>,
    /// If there are any, only these nodes were moved. The rules leave them where they were put.
    pub nodes: Vec<(PathId, NodeId)>,
    pub labels: Vec<(usize, Label)>,
    pub is_mirrored: bool,
}

impl From<Edit> for Change {
    fn from(edit: Edit) -> Self {
        Self::Edit(Box::new(edit))
    }
}

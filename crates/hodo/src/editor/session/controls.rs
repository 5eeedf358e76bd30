//! What the controls of the Shape tool hold besides the document.

use hodo_core::{BoundRule, Locks, Method, Modification, NoSolution, Parameter, Segment, Solution};
use hodo_doc::Live;

use crate::editor::cache::Cache;

/// Why the controls give no curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Trouble {
    /// The control that was moved.
    pub parameter: Option<Parameter>,
    pub text: String,
    pub cause: Option<NoSolution>,
}

pub struct Controls {
    /// What they show while it is not the live modification: nothing has been changed yet, or these
    /// parameters have no solution.
    pub draft: Option<Modification>,
    pub trouble: Option<Trouble>,
    pub solutions: Cache<(Segment, Modification), Vec<Solution>>,
    /// The rule and the largest displacement that the designer last chose, for the next segment.
    pub tolerance: Option<(BoundRule, f64)>,
    pub locks: Locks,
}

impl Controls {
    /// A curve that `is_lone` has no neighbours to keep its tangents for.
    pub(super) fn new(is_lone: bool) -> Self {
        let locks = Locks::new(true, !is_lone, false);
        Self { draft: None, trouble: None, solutions: Cache::default(), tolerance: None, locks }
    }

    /// Forgets what was being tried, and takes the locks of the selection's live drag.
    pub(super) fn rest(&mut self, live: Option<&Live>) {
        (self.draft, self.trouble) = (None, None);
        if let Some(Method::Drag { locks, .. }) = live.map(|live| &live.modification.method) {
            self.locks = *locks;
        }
    }
}

//! What a change comes to.

use hodo_core::{Complex, Stop};

use super::Refusal;
use crate::{Detour, Edit, LiveSpan, NamedPath, RuleId};

/// What a [`Change`](super::Change) has done, or would do.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The rules that are removed because their spans are gone.
    pub lost: Vec<RuleId>,
    /// The indices of the rules that bear on a curve, each with the place unless it is a length.
    pub contacts: Vec<(usize, Option<Complex>)>,
    /// What kept a span from getting as far as it was asked to.
    pub stop: Option<Stop>,
    /// Where a curve moves much further than the rule or the length was missed by.
    pub detour: Option<Detour>,
    /// Why some rules could not be restored.
    pub unrestored: Vec<Refusal>,
    /// What it takes to make the change. They are gone once it is made.
    #[doc(hidden)]
    pub edits: Vec<Edit>,
}

#[doc(hidden)]
impl Outcome {
    /// The paths that it would alter, with their indices.
    pub fn paths(&self) -> impl Iterator<Item = &(usize, NamedPath)> {
        self.edits
            .iter()
            .flat_map(|edit| if let Edit::Update(paths) = edit { &paths[..] } else { &[] })
    }

    /// The modification of a span that it would make live.
    pub fn live_span(&self) -> Option<&LiveSpan> {
        self.edits
            .iter()
            .find_map(|edit| if let Edit::LiveSpan(live) = edit { live.as_deref() } else { None })
    }
}

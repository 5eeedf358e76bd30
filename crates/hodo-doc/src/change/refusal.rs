//! Why a change is not made.

use hodo_core::{CurveError, NoSolution};

use crate::{Conflict, Document, FileError, Rule};

/// Why a [`Change`](super::Change) was not made. Its text is written for the designer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// It would alter something on the locked layer of this name.
    #[error("the layer “{0}” is locked")]
    Locked(String),
    /// It would move a pinned node.
    #[error("this would move node {node} of path {path}, which is pinned")]
    Pinned {
        /// The index of the path.
        path: usize,
        /// The index of the node.
        node: usize,
    },
    /// A size of a graded pattern cannot follow it.
    #[error("size {size} cannot follow: {cause}")]
    #[non_exhaustive]
    Size {
        /// The name of the size.
        size: String,
        /// What stands in the way there.
        cause: Box<Refusal>,
    },
    /// It names something that is not there, or its result could not be saved.
    #[error("{0}")]
    Invalid(String),
    /// No shape was found, be it because of the rules or not.
    #[error("{conflict}")]
    #[non_exhaustive]
    Conflict {
        /// The cause, and the other rules that stand in the way.
        conflict: Box<Conflict>,
        /// The rule that was to be met, if it is one that could not be.
        wanted: Option<Box<Rule>>,
        /// A locked layer with a path that could otherwise have given way.
        locked: Option<String>,
    },
}

impl Refusal {
    /// For a conflict that arose in `trial`, a later state of `document`, while the rule with the
    /// index `wanted` there was to be met.
    pub(super) fn of(
        mut conflict: Conflict,
        document: &Document,
        trial: &Document,
        wanted: Option<usize>,
    ) -> Self {
        let rules = conflict.rules.iter().map(|&k| &trial.rules[k]);
        let could_give_way = rules.flat_map(|rule| {
            rule.spans.iter().chain(rule.others.iter().filter(|_| rule.kind.is_link()))
        });
        let mut paths = could_give_way.filter_map(|span| trial.path_index(span.path));
        let locked = paths.find_map(|i| trial.lock_on(&trial.paths[i].layer)).map(str::to_owned);
        let unmet =
            wanted.filter(|_| !conflict.rules.is_empty()).map(|k| trial.rules[k].clone().into());
        let others = conflict.rules.iter().filter(|&&k| Some(k) != wanted);
        conflict.rules = others.filter_map(|&k| document.rule_index(trial.rules[k].id())).collect();
        Self::Conflict { conflict: conflict.into(), wanted: unmet, locked }
    }

    pub(super) fn missing(what: &str) -> Self {
        Self::Invalid(format!("there is no such {what}"))
    }
}

impl From<NoSolution> for Refusal {
    fn from(cause: NoSolution) -> Self {
        Self::Conflict { conflict: Box::new(cause.into()), wanted: None, locked: None }
    }
}

impl From<FileError> for Refusal {
    fn from(cause: FileError) -> Self {
        Self::Invalid(cause.to_string())
    }
}

impl From<CurveError> for Refusal {
    fn from(cause: CurveError) -> Self {
        Self::Invalid(cause.to_string())
    }
}

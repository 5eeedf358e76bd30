//! Ids, by which paths, nodes, rules, labels and marks are named through edits and undo.
//!
//! Ids take no part in the equality of the things that have them.

use std::collections::HashSet;

use hodo_core::Join;

/// Names a path of one document, through edits, undo and saving.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PathId(pub(crate) u64);

/// Names a node of one path, through edits, undo and saving.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u64);

/// Names a label of one document, through edits and undo.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LabelId(pub(crate) u64);

/// Names a rule of one document, through edits and undo.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub(crate) u64);

/// Names one place of a mark of one document, through edits, undo and saving.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MarkId {
    pub(crate) mark: u64,
    /// Which of a series it is, from 0.
    pub(crate) number: usize,
}

/// A value that takes no part in equality.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ignored<T>(pub T);

impl<T> PartialEq for Ignored<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// What stays the same about a path while its curve changes. Two are equal if their pins are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Identity {
    /// 0 until a document has given it one.
    pub path: PathId,
    /// They count only if there is one for each node. Else a node's id is its index.
    pub nodes: Vec<NodeRecord>,
    /// No node has had this id or a higher one.
    pub next: u64,
}

impl Identity {
    fn pins(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&node| self.nodes[node].is_pinned)
    }
}

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        self.pins().eq(other.pins())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct NodeRecord {
    pub id: NodeId,
    /// `None` at an open end.
    pub join: Option<Join>,
    pub is_pinned: bool,
}

impl NodeRecord {
    pub fn new(id: NodeId, join: Option<Join>) -> Self {
        Self { id, join, is_pinned: false }
    }

    /// For a node that has become, or stopped being, an end, or that has lost its smoothness.
    pub fn fitting(self, actual: Option<Join>) -> Self {
        match (self.join, actual) {
            (Some(_), Some(join)) if join != Join::Corner => self,
            _ => Self { join: actual, ..self },
        }
    }
}

/// Hands out ids that it has not seen before.
#[derive(Clone, Debug, Default)]
pub(crate) struct Registry {
    last: u64,
}

impl Registry {
    /// Replaces each id that is 0, that is `taken`, or that an earlier one in the list has.
    pub fn enrol<'a>(&mut self, ids: impl Iterator<Item = &'a mut u64>, mut taken: HashSet<u64>) {
        let ids: Vec<_> = ids.collect();
        self.last = ids.iter().map(|id| **id).fold(self.last, u64::max);
        for id in ids.into_iter().filter(|id| **id == 0 || !taken.insert(**id)) {
            *id = self.next();
        }
    }

    pub fn next(&mut self) -> u64 {
        self.last += 1;
        self.last
    }
}

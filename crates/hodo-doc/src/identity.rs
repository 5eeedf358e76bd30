//! What stays the same about a path and its nodes while its curve changes.
//!
//! A [`History`](crate::History) gives every path and label an id. Ids take no part in equality:
//! two documents are equal if they draw the same.

use std::collections::HashSet;

use hodo_core::{Complex, Join, Path};

use crate::{Document, Label, NamedPath, source};

/// Nodes this near, as a share of the path's length, are in the same place.
const SAME_PLACE: f64 = 1e-9;

/// Names a path of one document, through edits, undo and saving.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PathId(pub(crate) u64);

/// Names a node of one path, through edits, undo and saving.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u64);

/// Names a label of one document, through edits and undo.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LabelId(pub(crate) u64);

/// A value that takes no part in equality.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ignored<T>(pub T);

impl<T> PartialEq for Ignored<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

pub(crate) type Identity = Ignored<Records>;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Records {
    /// 0 until a history has given it one.
    pub path: PathId,
    /// They count only if there is one for each node. Else a node's id is its index.
    pub nodes: Vec<NodeRecord>,
    /// No node has had this id or a higher one.
    pub next: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct NodeRecord {
    pub id: NodeId,
    /// `None` at an open end.
    pub join: Option<Join>,
    pub is_pinned: bool,
}

impl Label {
    /// Its id in a [`History`](crate::History).
    pub fn id(&self) -> LabelId {
        self.id.0
    }
}

impl NamedPath {
    /// Its id, once it has been in a [`History`](crate::History).
    pub fn id(&self) -> PathId {
        self.identity.0.path
    }

    fn records(&self) -> Option<&[NodeRecord]> {
        Some(&self.identity.0.nodes[..]).filter(|nodes| nodes.len() == self.path.node_count())
    }

    pub(crate) fn record(&self, node: usize) -> NodeRecord {
        let stored = self.records().and_then(|nodes| nodes.get(node).copied());
        stored.unwrap_or_else(|| NodeRecord::new(NodeId(node as u64), self.path.join(node)))
    }

    /// The id of the node with this index.
    pub fn node_id(&self, node: usize) -> NodeId {
        self.record(node).id
    }

    /// The index of a node, if the path still has it.
    pub fn node_index(&self, id: NodeId) -> Option<usize> {
        // In a path that has gained and lost no node, they are the same.
        let guess = usize::try_from(id.0).ok().filter(|&node| node < self.path.node_count());
        guess.into_iter().chain(0..self.path.node_count()).find(|&node| self.node_id(node) == id)
    }

    /// How the segments are meant to meet at a node; `None` at an open end.
    ///
    /// A corner stays one even while its sides are in line. [`Path::join`] says how they do meet.
    pub fn join(&self, node: usize) -> Option<Join> {
        self.record(node).join
    }

    /// Says how the segments are meant to meet at a node. The curve stays as it is.
    pub fn set_join(&mut self, node: usize, join: Join) {
        self.write_records();
        let joins = self.identity.0.nodes.get_mut(node).and_then(|record| record.join.as_mut());
        joins.into_iter().for_each(|old| *old = join);
    }

    /// Whether a node stays where it is while the path is reshaped.
    pub fn is_pinned(&self, node: usize) -> bool {
        self.records().and_then(|nodes| nodes.get(node)).is_some_and(|record| record.is_pinned)
    }

    /// Pins a node, or lets it go.
    pub fn set_pinned(&mut self, node: usize, is_pinned: bool) {
        self.write_records();
        self.identity
            .0
            .nodes
            .get_mut(node)
            .into_iter()
            .for_each(|record| record.is_pinned = is_pinned);
    }

    /// Makes this the next state of another path.
    pub(crate) fn take_id_of(&mut self, other: &Self) {
        self.write_records();
        self.identity.0.path = other.id();
    }

    /// Gives every node a record, if they have none.
    pub(crate) fn write_records(&mut self) {
        if self.records().is_none() {
            let nodes: Vec<_> = (0..self.path.node_count()).map(|node| self.record(node)).collect();
            self.identity.0 = Records { path: self.id(), next: nodes.len() as u64, nodes };
        }
    }

    /// This path with another curve.
    ///
    /// If that has as many nodes and is as closed, each keeps its id wherever it has gone.
    /// Otherwise this is [`rebuilt`](Self::rebuilt).
    pub fn reshaped(&self, path: Path) -> Self {
        if (path.node_count(), path.is_closed()) != (self.path.node_count(), self.path.is_closed())
        {
            return self.rebuilt(path);
        }
        let mut named = self.holding(path);
        let segments = self.path.segments().iter().zip(named.path.segments()).enumerate();
        let changed = segments.filter(|(_, (old, new))| old.preimage != new.preimage);
        for node in changed.flat_map(|(i, _)| [i, self.path.end_node(i)]) {
            if let Some(record) = named.identity.0.nodes.get_mut(node) {
                *record = record.fitting(named.path.join(node));
            }
        }
        named
    }

    /// This path with another curve. Each node that is where an old one was takes its id.
    pub fn rebuilt(&self, path: Path) -> Self {
        self.rebuilt_from(path, |node| self.path.node(node))
    }

    /// The same, where `place` says where each old node has gone.
    pub(crate) fn rebuilt_from(
        &self,
        path: Path,
        place: impl Fn(usize) -> Option<Complex>,
    ) -> Self {
        let count = self.path.node_count();
        let mut old: Vec<_> =
            (0..count).filter_map(|node| Some((place(node)?, Some(self.record(node))))).collect();
        old.sort_by(|a, b| sorting_key(a.0).total_cmp(&sorting_key(b.0)));
        let mut next = if self.records().is_some() { self.identity.0.next } else { count as u64 };
        let reach = SAME_PLACE * path.arc_length() + 1e-14 * path.segments()[0].start.l1_norm();
        let record = |node: usize| {
            let (at, join) = (path.node(node).unwrap_or_default(), path.join(node));
            let first =
                old.partition_point(|(other, _)| sorting_key(*other) < sorting_key(at) - reach);
            let near = old[first..]
                .iter_mut()
                .take_while(|(other, _)| sorting_key(*other) <= sorting_key(at) + reach);
            let kept = near
                .filter(|(other, _)| (other - at).norm() <= reach)
                .find_map(|(_, record)| record.take());
            kept.map(|record| record.fitting(join)).unwrap_or_else(|| {
                next += 1;
                NodeRecord::new(NodeId(next - 1), join)
            })
        };
        let nodes = (0..path.node_count()).map(record).collect();
        let mut named = self.holding(path);
        named.identity.0 = Records { path: self.id(), nodes, next };
        let sources = source::intact(&self.sources, named.path.segments());
        named.sources = sources.into_iter().map(|(_, source)| source.clone()).collect();
        named
    }

    /// A clone with another curve, which does not copy the old one.
    pub(crate) fn holding(&self, path: Path) -> Self {
        Self {
            name: self.name.clone(),
            path,
            layer: self.layer.clone(),
            style: self.style.clone(),
            shape: self.shape,
            identity: self.identity.clone(),
            sources: self.sources.clone(),
            unknown: self.unknown.clone(),
            unknown_in_segments: self.unknown_in_segments.clone(),
        }
    }

    /// Whether it is equal, and has the same ids and joins too.
    pub(crate) fn is_identical_to(&self, other: &Self) -> bool {
        self == other
            && (self.id(), &self.identity.0.nodes) == (other.id(), &other.identity.0.nodes)
    }
}

/// Orders points along a slanting axis, so that those of an upright line do not all tie.
pub(crate) fn sorting_key(at: Complex) -> f64 {
    0.8 * at.re + 0.6 * at.im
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

/// Hands out ids that a history has not used before.
#[derive(Debug, Default)]
pub(crate) struct Registry {
    last: u64,
}

impl Registry {
    pub fn enrol_document(&mut self, document: &mut Document) {
        self.enrol_paths(document.paths.iter_mut().collect(), HashSet::new());
        self.enrol_labels(&mut document.labels);
    }

    /// Gives a new id to each path that has none, or one that is `taken` or that an earlier one has.
    pub fn enrol_paths(&mut self, paths: Vec<&mut NamedPath>, mut taken: HashSet<PathId>) {
        self.last = paths.iter().map(|named| named.id().0).fold(self.last, u64::max);
        for named in paths {
            named.write_records();
            if named.id().0 == 0 || !taken.insert(named.id()) {
                self.last += 1;
                named.identity.0.path = PathId(self.last);
            }
        }
    }

    pub fn enrol_labels(&mut self, labels: &mut [Label]) {
        self.last = labels.iter().map(|label| label.id().0).fold(self.last, u64::max);
        let mut taken = HashSet::new();
        for label in
            labels.iter_mut().filter(|label| label.id().0 == 0 || !taken.insert(label.id()))
        {
            self.last += 1;
            label.id.0 = LabelId(self.last);
        }
    }
}

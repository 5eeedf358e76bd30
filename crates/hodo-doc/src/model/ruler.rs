//! Measuring many places along one path.

use std::cell::OnceCell;

use hodo_core::{ArcLength, PathPoint};

use crate::{NamedPath, NodeId};

/// A path with the length to each of its nodes, so that no question has to walk along it.
pub(crate) struct Ruler<'a> {
    pub named: &'a NamedPath,
    /// The length to the start of each segment, and then to the end of the last.
    lengths: Vec<f64>,
    /// The index of each node, in the order of their ids.
    indices: OnceCell<Vec<(NodeId, usize)>>,
}

impl<'a> Ruler<'a> {
    pub fn new(named: &'a NamedPath) -> Self {
        let sums = named.path.segments().iter().scan(0.0, |sum, segment| {
            *sum += segment.arc_length();
            Some(*sum)
        });
        Self {
            named,
            lengths: std::iter::once(0.0).chain(sums).collect(),
            indices: OnceCell::new(),
        }
    }

    pub fn total(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    /// The length from the start of the path to the node with this index.
    pub fn at_node(&self, node: usize) -> f64 {
        self.lengths[node]
    }

    /// A length that lies before `first` is taken on the next time round.
    pub fn unwound(&self, length: f64, first: f64) -> f64 {
        if length < first { length + self.total() } else { length }
    }

    /// The point at a length from the start, which may have gone round a closed path.
    pub fn point(&self, length: f64) -> hodo_core::Complex {
        self.named.path.point(self.locate(self.wrapped(length)))
    }

    /// The node that is nearest to a length from the start, if it is within a distance of that.
    pub fn node_near(&self, length: f64, within: f64) -> Option<usize> {
        let (length, last) = (self.wrapped(length), self.lengths.len() - 1);
        let next = self.lengths.partition_point(|&other| other < length).clamp(1, last);
        let node =
            next - usize::from(length - self.lengths[next - 1] < self.lengths[next] - length);
        ((self.lengths[node] - length).abs() <= within).then(|| node % self.named.path.node_count())
    }

    /// The length from the start of the path to a node, if it has that node.
    pub fn length_to(&self, id: NodeId) -> Option<f64> {
        let indices = self.indices.get_or_init(|| {
            let nodes = 0..self.named.path.node_count();
            let mut indices = Vec::from_iter(nodes.map(|node| (self.named.node_id(node), node)));
            indices.sort();
            indices
        });
        let found = indices.binary_search_by_key(&id, |(id, _)| *id).ok()?;
        Some(self.lengths[indices[found].1])
    }

    /// The way forwards from one length to another. To the same place it is once round a closed path.
    pub fn between(&self, from: f64, to: f64) -> f64 {
        if self.named.path.is_closed() && to <= from { to + self.total() - from } else { to - from }
    }

    /// A length brought onto the path: round a closed one, and to the nearer end of an open one.
    pub fn wrapped(&self, length: f64) -> f64 {
        match self.named.path.is_closed() {
            true => length.rem_euclid(self.total().max(f64::MIN_POSITIVE)),
            false => length.clamp(0.0, self.total()),
        }
    }

    /// The point at a length from the start. At a node, it is on the segment that leaves there.
    pub fn locate(&self, length: f64) -> PathPoint {
        let segments = self.named.path.segments();
        let segment = self.lengths[1..segments.len()].partition_point(|&start| start <= length);
        let t = ArcLength::new(&segments[segment]).parameter(length - self.lengths[segment]);
        PathPoint { segment, t }
    }
}

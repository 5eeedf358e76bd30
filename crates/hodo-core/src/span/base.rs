use super::SpanShape;
use crate::{CurveError, Join, Path, PathPoint, Segment};

/// A span before it is modified: its segments, and what has to hold at its nodes.
///
/// Its nodes count from its own start. It has one more than it has segments, in a loop too.
#[derive(Clone, Debug, PartialEq)]
pub struct SpanBase {
    shape: SpanShape,
    joins: Vec<Option<Join>>,
    pins: Vec<bool>,
    is_loop: bool,
}

impl SpanBase {
    /// `count` segments of a path from the node `first`. In a closed path they may pass node 0,
    /// and all of them make a loop.
    pub fn new(path: &Path, first: usize, count: usize) -> Result<Self, CurveError> {
        let all = path.segments().len();
        let room = if path.is_closed() { all } else { all.saturating_sub(first) };
        if first >= all || count > room {
            return Err(CurveError::NoSuchIndex(if first >= all {
                first
            } else {
                first.saturating_add(count)
            }));
        }
        let segments = (first..first + count).map(|i| path.segments()[i % all]).collect();
        let join = |node| path.join((first + node) % path.node_count());
        Self::of(segments, join, path.is_closed() && count == all)
    }

    /// From connected segments and the join at each node. At the two ends, that is the join to the
    /// rest of the path, or `None` where there is no rest.
    pub fn of(
        segments: Vec<Segment>,
        join: impl Fn(usize) -> Option<Join>,
        is_loop: bool,
    ) -> Result<Self, CurveError> {
        let Path { segments, .. } = Path::new(segments, is_loop)?;
        let nodes = segments.len() + 1;
        let joins = (0..nodes).map(join).collect();
        Ok(Self { shape: SpanShape::unchanged(segments), joins, pins: vec![false; nodes], is_loop })
    }

    /// The same with these nodes pinned, so that they stay where they are.
    pub fn pinned(mut self, nodes: impl IntoIterator<Item = usize>) -> Result<Self, CurveError> {
        let count = self.segments().len();
        for node in nodes {
            let index = if self.is_loop && node == count { 0 } else { node };
            *self.pins.get_mut(index).ok_or(CurveError::NoSuchIndex(node))? = true;
        }
        Ok(self)
    }

    /// The segments.
    pub fn segments(&self) -> &[Segment] {
        self.shape.segments()
    }

    /// The span as a shape that has not changed.
    pub fn shape(&self) -> &SpanShape {
        &self.shape
    }

    /// How the path goes on at a node.
    pub fn join(&self, node: usize) -> Option<Join> {
        self.joins.get(node).copied().flatten()
    }

    /// Whether two of its own segments meet in a corner.
    pub fn has_corners(&self) -> bool {
        let mut inner = usize::from(!self.is_loop)..self.segments().len();
        inner.any(|node| self.join(node) == Some(Join::Corner))
    }

    /// Whether a node is pinned.
    pub fn is_pinned(&self, node: usize) -> bool {
        self.pins.get(node) == Some(&true)
    }

    /// Whether it is a whole closed path.
    pub fn is_loop(&self) -> bool {
        self.is_loop
    }
}

impl SpanShape {
    /// From its connected [segments](Self::segments) and their [cuts](Self::cuts) in `base`.
    pub fn new(
        base: &SpanBase,
        segments: Vec<Segment>,
        cuts: Vec<PathPoint>,
    ) -> Result<Self, CurveError> {
        let Path { segments, .. } = Path::new(segments, base.is_loop())?;
        let shape = Self { segments, cuts };
        if shape.is_made_from(base) { Ok(shape) } else { Err(CurveError::OtherSpan) }
    }

    pub(super) fn is_made_from(&self, base: &SpanBase) -> bool {
        let follows = |pair: &[PathPoint]| {
            let is_next = pair[1] == PathPoint { segment: pair[0].segment + 1, t: 0.0 };
            is_next
                || pair[1].segment == pair[0].segment && pair[0].t < pair[1].t && pair[1].t < 1.0
        };
        self.cuts.len() == self.segments.len()
            && self.cuts[0] == PathPoint { segment: 0, t: 0.0 }
            && self.cuts.windows(2).all(follows)
            && self.cuts[self.cuts.len() - 1].segment + 1 == base.segments().len()
    }
}

//! The live modification of a span, and how its shape goes into a path.

use hodo_core::{
    CurveError, Join, Parameter, Path, PathPoint, SpanBase, SpanModification, SpanShape,
};

use crate::model::Unknown;
use crate::model::identity::NodeRecord;
use crate::{NamedPath, NodeId, SpanPlace};

/// A modification of a span that can still be adjusted, because its base is kept.
///
/// The document holds the result at `place`, so a reader needs no solver to show it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LiveSpan {
    /// Where the segments of `shape` are.
    pub place: SpanPlace,
    /// The span before the modification.
    pub base: SpanBase,
    /// The span as it is shown.
    pub shape: SpanShape,
    /// What led from the one to the other.
    pub modification: SpanModification,
    /// The parameter whose envelope is shown, if one was chosen.
    pub swept: Option<Parameter>,
    pub(crate) unknown: Unknown,
}

impl LiveSpan {
    /// From what [`NamedPath::with_span`] was given and gave.
    pub fn new(
        place: SpanPlace,
        base: SpanBase,
        shape: SpanShape,
        modification: SpanModification,
    ) -> Self {
        Self { place, base, shape, modification, swept: None, unknown: Unknown::new() }
    }
}

impl NamedPath {
    /// A span of this path, with its pins and the joins that are meant.
    pub fn span_base(&self, place: SpanPlace) -> Result<SpanBase, CurveError> {
        place.check(&self.path)?;
        let segments = place.curves(&self.path).copied().collect();
        self.base_of(place, segments, &(0..=place.count).collect::<Vec<_>>())
    }

    /// The same, with those of some other nodes that are in the span pinned too.
    pub(crate) fn span_base_holding(
        &self,
        place: SpanPlace,
        held: impl Iterator<Item = NodeId>,
    ) -> Result<SpanBase, CurveError> {
        let (base, count) = (self.span_base(place)?, self.path.node_count());
        let past = held.filter_map(|id| Some((self.node_index(id)? + count - place.first) % count));
        base.pinned(past.filter(|&past| past <= place.count))
    }

    /// A base of these segments, whose nodes are now those that lie so many past the span's start.
    pub(crate) fn base_of(
        &self,
        place: SpanPlace,
        segments: Vec<hodo_core::Segment>,
        nodes: &[usize],
    ) -> Result<SpanBase, CurveError> {
        let node =
            |k: usize| nodes.get(k).map(|past| (place.first + past) % self.path.node_count());
        let is_loop = self.path.is_closed() && place.count == self.path.segments().len();
        let pins = (0..nodes.len()).filter(|&k| node(k).is_some_and(|node| self.is_pinned(node)));
        SpanBase::of(segments, |k| self.join(node(k)?), is_loop)?.pinned(pins)
    }

    /// This path with the shape `new` in place of `old`, which is at `place` and has the same
    /// base; and where the new one is. A node that both have keeps its id, and node 0 stays first.
    /// Where an end has [slid](crate::Slide), the edge that meets it follows.
    pub fn with_span(
        &self,
        place: SpanPlace,
        old: &SpanShape,
        new: &SpanShape,
    ) -> Result<(Self, SpanPlace), CurveError> {
        place.check(&self.path)?;
        (old.cuts().len() == place.count).then_some(()).ok_or(CurveError::OtherSpan)?;
        let mut named = self.clone();
        named.write_records();
        let followed = self.with_edges_at(place, new)?;
        let (all, records) =
            (followed.as_deref().unwrap_or(self.path.segments()), &mut named.identity);
        let (mut earlier, mut seam) =
            (old.cuts().iter().zip(place.segments(&self.path)).peekable(), 0);
        let record = |(k, cut): (usize, &PathPoint)| {
            while earlier.next_if(|(other, _)| *other < cut).is_some() {}
            let Some((_, node)) = earlier.next_if(|(other, _)| *other == cut) else {
                records.next += 1;
                return NodeRecord::new(NodeId(records.next - 1), Some(Join::Curvature));
            };
            seam = if node == 0 { k } else { seam };
            records.nodes[node]
        };
        let inside: Vec<_> = new.cuts().iter().enumerate().map(record).collect();

        let (end, count) = (place.first + place.count, inside.len());
        let wraps = end > all.len();
        let (segments, nodes) = match wraps {
            true => (
                wrapped(new.segments(), seam, &all[end - all.len()..place.first]),
                wrapped(&inside, seam, &records.nodes[end - all.len()..place.first]),
            ),
            false => (
                [&all[..place.first], new.segments(), &all[end..]].concat(),
                [&records.nodes[..place.first], &inside, &records.nodes[end..]].concat(),
            ),
        };
        let first = if wraps { segments.len() - seam } else { place.first };
        (records.nodes, named.path) = (nodes, Path::new(segments, self.path.is_closed())?);
        Ok((named, SpanPlace { first, count, ..place }))
    }

    /// As [`with_span`](Self::with_span), with the joins that belong to the new shape: those of the
    /// base, or after fairing, those that it has made smoother.
    pub fn with_result(
        &self,
        place: SpanPlace,
        base: &SpanBase,
        [old, new]: [&SpanShape; 2],
        is_faired: bool,
    ) -> Result<(Self, SpanPlace), CurveError> {
        let (mut named, place) = self.with_span(place, old, new)?;
        let rank = |join| [Join::Corner, Join::Tangent].iter().take_while(|&&j| j != join).count();
        let nodes = new.cuts().iter().zip(place.segments(&named.path));
        for (cut, node) in nodes.skip(usize::from(!base.is_loop())).filter(|(cut, _)| cut.t == 0.0)
        {
            let actual = is_faired.then(|| named.path.join(node)).flatten();
            let joins = base.join(cut.segment).into_iter().chain(actual);
            joins.max_by_key(|&join| rank(join)).inspect(|&join| named.set_join(node, join));
        }
        Ok((named, place))
    }
}

/// A span that passes node 0 at `seam`, round the rest of its path.
fn wrapped<T: Copy>(span: &[T], seam: usize, rest: &[T]) -> Vec<T> {
    [&span[seam..], rest, &span[..seam]].concat()
}

//! An end of a span that slides along a line, so that the span gets a length without bulging.
//!
//! The edge that meets the span there follows. A line along which the end slides only gets longer
//! or shorter. Any other edge turns and grows about its far corner, so it keeps its shape.

use hodo_core::{Complex, CurveError, Join, Segment, Similarity, SpanShape};

use crate::{NamedPath, NodeId, PathId, Place, SpanPlace};

/// Two directions that differ by less than this many radians are the same.
const PARALLEL: f64 = 1e-7;
/// An end that moves by less than this share of the span's length has stayed.
const STAYED: f64 = 1e-11;
/// An edge that follows may shrink to this share of its chord.
const SHORTEST: f64 = 1e-3;

/// An end of a [`Rule`](crate::Rule)'s span that may slide when the span needs another length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slide {
    /// The path.
    pub path: PathId,
    /// The node.
    pub node: NodeId,
    /// The direction of its line, in the drawing's axes. Without one, it slides along the span if
    /// that is straight, and else along the edge that it meets.
    pub direction: Option<Complex>,
}

impl Slide {
    /// That of a node of a path, by its index.
    pub fn new(named: &NamedPath, node: usize, direction: Option<Complex>) -> Self {
        Self { path: named.id(), node: named.node_id(node), direction }
    }
}

impl NamedPath {
    /// The direction in which the start of a span slides, or with a `side` of 1 its end, as
    /// [`Slide::direction`] says. An error says why it cannot slide.
    ///
    /// # Panics
    ///
    /// If the path has no such span.
    pub fn slide_direction(
        &self,
        place: SpanPlace,
        side: usize,
        direction: Option<Complex>,
    ) -> Result<Complex, &'static str> {
        let (node, segments) = (place.ends(&self.path)[side], self.path.segments());
        let sides = self.path.sides(node).map(|index| index.map(|index| &segments[index]));
        let (inner, other) = (sides[1 - side].ok_or("the span has no such end")?, sides[side]);
        let (along_span, along_edge) =
            (inner.tangent(side as f64), other.map(|beyond| beyond.tangent(1.0 - side as f64)));
        let usual = along_edge.filter(|_| !self.is_line(place)).unwrap_or(along_span);
        let direction = direction.unwrap_or(usual);
        match other.map(|other| self.follower(place, side, other, direction)) {
            _ if self.path.is_closed() && place.count == segments.len() => {
                Err("a whole closed path has no end")
            }
            _ if self.is_pinned(node) => Err("it is pinned"),
            _ if !direction.norm().is_normal() => Err("its direction must be finite and not zero"),
            Some(None) => Err("the path is smooth there, and would get a kink"),
            _ => Ok(direction),
        }
    }

    /// Whether a span is one straight line.
    #[doc(hidden)]
    pub fn is_line(&self, place: SpanPlace) -> bool {
        let first = self.path.segments()[place.first].tangent(0.0);
        place.curves(&self.path).all(|segment| {
            segment.is_straight() && (segment.tangent(0.0) - first).norm() < PARALLEL
        })
    }

    /// The edges that have followed the ends of a span, as they were when it had an earlier shape.
    #[doc(hidden)]
    pub fn former_edges(&self, place: SpanPlace, earlier: &SpanShape) -> Vec<Segment> {
        let all = self.with_edges_at(place, earlier).ok().flatten().unwrap_or_default();
        all.into_iter()
            .zip(self.path.segments())
            .filter(|(old, now)| old != *now)
            .map(|(old, _)| old)
            .collect()
    }

    /// The segments of this path, with the edges beside a span brought to the ends of a new shape
    /// for it. `None` if those are where they were.
    pub(crate) fn with_edges_at(
        &self,
        place: SpanPlace,
        shape: &SpanShape,
    ) -> Result<Option<Vec<Segment>>, CurveError> {
        let ends = [shape.segments()[0].start, shape.segments()[shape.cuts().len() - 1].end()];
        let (all, nodes) = (self.path.segments(), place.ends(&self.path));
        let near = STAYED * place.curves(&self.path).map(Segment::arc_length).sum::<f64>();
        let mut segments = None::<Vec<Segment>>;
        for side in (0..2).filter(|_| place.count < all.len()) {
            let Some(index) = self.path.sides(nodes[side])[side] else { continue };
            let last = all[(place.first + place.count - 1) % all.len()];
            let way = ends[side] - [all[place.first].start, last.end()][side];
            if way.norm() <= near + 1e-15 * ends[side].l1_norm() {
                continue;
            }
            let edge = self.follower(place, side, &all[index], way).ok_or(CurveError::WouldKink)?;
            let segments = segments.get_or_insert_with(|| all.to_vec());
            let tips = [
                segments[edge.first].start,
                segments[(edge.first + edge.count - 1) % all.len()].end(),
            ];
            let (fixed, moved) = (tips[side], tips[1 - side]);
            let factor = (ends[side] - fixed) / (moved - fixed);
            if factor.re < 0.0 && factor.im.abs() < PARALLEL
                || !(SHORTEST..f64::INFINITY).contains(&factor.norm())
            {
                return Err(CurveError::EdgeTooShort);
            }
            let by = Similarity::scaling(factor.norm(), fixed)
                .then(Similarity::rotation(factor.arg(), fixed));
            edge.segments(&self.path).for_each(|i| segments[i] = segments[i].transformed(by));
        }
        Ok(segments)
    }

    /// What follows an end that moves in a direction, given the segment beyond that end. `None` if
    /// that would put a kink in a smooth join.
    fn follower(
        &self,
        place: SpanPlace,
        side: usize,
        beyond: &Segment,
        direction: Complex,
    ) -> Option<SpanPlace> {
        let (node, all) = (place.ends(&self.path)[side], self.path.segments().len());
        let segment = self.path.sides(node)[side]?;
        let is_along = |curve: &Segment| {
            curve.is_straight()
                && (direction / curve.tangent(0.0)).im.abs() < PARALLEL * direction.norm()
        };
        let edge = self.edge(Place { path: place.path, segment });
        let past = (segment + all - edge.first) % all;
        let room = (if side == 0 { past + 1 } else { edge.count - past }).min(all - place.count);
        (room > 0).then_some(())?;
        let index = |k: usize| (if side == 0 { segment + all - k } else { segment + k }) % all;
        let count = match is_along(beyond) {
            true => (0..room).take_while(|&k| is_along(&self.path.segments()[index(k)])).count(),
            false => room,
        };
        let edge =
            SpanPlace { first: index(if side == 0 { count - 1 } else { 0 }), count, ..place };
        let is_smooth = |node| self.join(node).is_some_and(|join| join != Join::Corner);
        (is_along(beyond) || !edge.ends(&self.path).into_iter().any(is_smooth)).then_some(edge)
    }
}

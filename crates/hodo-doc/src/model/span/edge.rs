//! The spans that a designer sees as one curve.

use hodo_core::Join;

use crate::{NamedPath, Place, SpanPlace};

/// The lines of a polyline that stands for a curve turn by less than this, in radians, and
/// neighbours differ in length by less than this factor.
const SLIGHT: f64 = 0.35;
const LIKE: f64 = 8.0;
/// Fewer lines than this are meant as lines.
const FEWEST_CHORDS: usize = 4;

#[doc(hidden)]
impl NamedPath {
    /// The smooth run that holds a segment: it ends at corners, pins and the ends of the path.
    pub fn run(&self, place: Place) -> SpanPlace {
        self.grown(place, |node| self.join(node).is_some_and(|join| join != Join::Corner))
    }

    /// What looks like one curve: the polyline of short chords that holds a segment, or else its run.
    pub fn edge(&self, place: Place) -> SpanPlace {
        let (chords, run) = (self.grown(place, |node| self.is_facet(node)), self.run(place));
        if chords.count >= FEWEST_CHORDS.max(run.count + 1) { chords } else { run }
    }

    /// Whether a span is such a polyline.
    pub fn is_polyline(&self, span: SpanPlace) -> bool {
        let inner = || span.segments(&self.path).skip(1);
        span.count >= FEWEST_CHORDS
            && inner().all(|node| self.is_facet(node))
            && inner().any(|node| self.join(node) == Some(Join::Corner))
    }

    fn is_facet(&self, node: usize) -> bool {
        let [Some(a), Some(b)] = self.path.sides(node) else { return false };
        let [a, b] = [a, b].map(|i| &self.path.segments()[i]);
        a.is_straight()
            && b.is_straight()
            && (b.tangent(0.0) / a.tangent(1.0)).arg().abs() < SLIGHT
            && (1.0 / LIKE..LIKE).contains(&(a.arc_length() / b.arc_length()))
    }

    /// From a segment both ways, through the nodes that pass a test and are not pinned.
    fn grown(&self, Place { path, segment }: Place, test: impl Fn(usize) -> bool) -> SpanPlace {
        let all = self.path.segments().len();
        let goes_on = |node: usize| test(node) && !self.is_pinned(node);
        let before = (0..all).take_while(|k| goes_on((segment + all - k) % all)).count();
        if before == all {
            return SpanPlace { path, first: 0, count: all };
        }
        let after =
            (0..all).take_while(|k| goes_on(self.path.end_node((segment + k) % all))).count();
        SpanPlace { path, first: (segment + all - before) % all, count: before + 1 + after }
    }
}

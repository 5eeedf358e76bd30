//! What gives way when a span gets another length: the curve, or its ends.

use hodo_core::Complex;
use hodo_doc::{NamedPath, Slide, SpanPlace};

/// Whether the start and the end of a span slide. If neither does, the curve bends.
pub type Sliding = [bool; 2];

/// The directions of the ends that should slide and can.
pub fn directions(named: &NamedPath, place: SpanPlace, sliding: Sliding) -> [Option<Complex>; 2] {
    [0, 1].map(|side| sliding[side].then(|| named.slide_direction(place, side, None).ok())?)
}

/// A straight edge stays straight, so one of its ends slides. Any other span bends.
pub fn usual(named: &NamedPath, place: SpanPlace) -> Sliding {
    let [start, end] =
        directions(named, place, [named.is_line(place); 2]).map(|direction| direction.is_some());
    [start && !end, end]
}

/// The same ends as a rule stores them.
pub fn stored(named: &NamedPath, place: SpanPlace, sliding: Sliding) -> Vec<Slide> {
    let ends = place.ends(&named.path).into_iter().zip(directions(named, place, sliding));
    ends.filter(|(_, direction)| direction.is_some())
        .map(|(node, _)| Slide::new(named, node, None))
        .collect()
}

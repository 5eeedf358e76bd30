//! What gives way when a span gets another length: the curve, or its ends.

use hodo_core::{Complex, Segment, SpanMethod};
use hodo_doc::{Keeper, NamedPath, Slide, SpanPlace};

use super::solving::QUICK;
use super::span::{self, Held, held};
use crate::editor::actions::rules;
use crate::editor::session::Session;

/// Whether the start and the end of a span slide. If neither does, the curve bends.
pub type Sliding = [bool; 2];

/// Before a length is given, a preview shows the span this many times as long.
const SAMPLE: f64 = 1.08;

/// The directions of the ends that should slide and can.
pub fn directions(named: &NamedPath, place: SpanPlace, sliding: Sliding) -> [Option<Complex>; 2] {
    [0, 1].map(|side| sliding[side].then(|| named.slide_direction(place, side, None).ok())?)
}

/// A straight edge stays straight, so one of its ends slides. Any other span bends.
pub fn usual(named: &NamedPath, place: SpanPlace) -> Sliding {
    let [start, end] = directions(named, place, [named.is_line(place); 2]).map(|own| own.is_some());
    [start && !end, end]
}

/// The same ends as a rule stores them.
pub fn stored(named: &NamedPath, place: SpanPlace, sliding: Sliding) -> Vec<Slide> {
    let ends = place.ends(&named.path).into_iter().zip(directions(named, place, sliding));
    ends.filter(|(_, own)| own.is_some()).map(|(node, _)| Slide::new(named, node, None)).collect()
}

impl Held<'_> {
    /// The ends that can slide.
    pub fn may_slide(&self) -> Sliding {
        directions(self.named(), self.place, [true; 2]).map(|own| own.is_some())
    }
}

/// What the designer has chosen for the selected span, or else what it had or usually has.
pub fn chosen(session: &Session, held: &Held) -> Sliding {
    let live = held.live.map(|live| &live.modification);
    let live = live.filter(|how| matches!(how.method, SpanMethod::SetLength { .. }));
    let sliding =
        session.controls.span.sliding.or(live.map(|how| how.slides.map(|own| own.is_some())));
    sliding.unwrap_or_else(|| usual(held.named(), held.place))
}

/// A length that is live is set again.
pub fn choose(session: &mut Session, sliding: Sliding) {
    session.controls.span.sliding = Some(sliding);
    if let Some(SpanMethod::SetLength { to }) =
        held(session).and_then(|held| held.live).map(|live| live.modification.method)
    {
        let matched = session.controls.span.matched;
        span::set_length(session, to);
        session.controls.span.matched = matched;
    }
}

/// The segments that would change under another choice: for the rule that is being filled in, for
/// the length that is live, or else for a sample length.
pub fn preview(session: &Session, sliding: Sliding) -> Option<Vec<Segment>> {
    let (held, document) = (held(session)?, session.document());
    (held.place.count <= QUICK).then_some(())?;
    let rule = rules::drafted_with(session, sliding)
        .filter(|rule| rule.kind.is_length() && !rule.holds(document));
    let kept = match rule.filter(|rule| rule.check(document).is_ok()) {
        Some(rule) => rules::outcome(session, rule)?,
        None => {
            let length = held.shown.arc_length();
            let is_live = held.live.is_some_and(|live| {
                matches!(live.modification.method, SpanMethod::SetLength { .. })
            });
            let how = held.with_length(if is_live { length } else { SAMPLE * length }, sliding);
            Keeper::default()
                .reshape(document, (held.place, held.base, held.shown), &how)
                .ok()?
                .kept
        }
    };
    Some(session.changed_segments(&kept.paths))
}

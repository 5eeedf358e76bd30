//! The selected span with its original, the envelope of its push and the reach of a point.

use std::time::Duration;

use hodo_core::{BoundRule, Parameter, SpanBase, SpanMethod, SpanModification, SpanShape, Stop};

use super::deferred::Deferred;
use super::highlight::{paint_move, paint_round_span};
use super::long_line::LongLine;
use super::{Brush, Legend};
use crate::editor::cache::Cache;
use crate::editor::session::Session;
use crate::editor::settings::Overlays;
use crate::editor::shaping::span::{Held, USUAL_DELTA};

const MEMBERS: usize = 24;
/// A region takes some hundred solutions, which for a longer span would come too late to help.
pub const MOST_SWEPT: usize = 400;

type Family = (SpanBase, SpanModification, Parameter);

#[derive(Default)]
pub struct SpanScene {
    envelope: Deferred<Family>,
    members: Cache<Family, Vec<SpanShape>>,
    reach: Deferred<(SpanBase, SpanModification)>,
    original: LongLine,
    shown: LongLine,
}

/// The push that is swept, with what does not change its envelope left out.
fn family(held: &Held) -> Option<Family> {
    let (mut how, swept) = held.swept()?;
    let SpanMethod::Push { r, phi, .. } = &mut how.method else { return None };
    match swept {
        Parameter::Amount if how.bound.rule != BoundRule::Off => *r = r.signum(),
        Parameter::Amount if *r == 0.0 => *r = USUAL_DELTA * held.size().sqrt(),
        Parameter::Amount => {}
        _ => *phi = 0.0,
    }
    how.conditions = held.conditions();
    Some((held.base.clone(), how, swept))
}

impl SpanScene {
    /// `asked` is the drag whose reach the pointer calls for.
    pub fn paint_areas(
        &mut self,
        brush: &Brush,
        held: &Held,
        overlays: &Overlays,
        asked: Option<SpanModification>,
        patience: Duration,
        legend: &mut Legend,
    ) {
        let (ctx, palette) = (brush.painter.ctx(), brush.palette);
        if held.base.segments().len() > MOST_SWEPT {
            return;
        }
        if let Some(how) = asked.filter(SpanModification::is_confined) {
            self.reach.ask(ctx, (held.base.clone(), how.clone()), |(base, how)| {
                Ok(how.point_reach(base, how.method.grip().unwrap_or(0.5)).unwrap_or_default())
            });
            let newest = self.reach.newest(patience);
            if let Some((_, area)) =
                newest.filter(|((base, old), _)| base == held.base && old.from == how.from)
            {
                brush.outline(area, palette.reach);
                legend.area("where this point can go", palette.reach);
            }
        }
        let Some(family) = (overlays.members || overlays.envelope).then(|| family(held)).flatten()
        else {
            return;
        };
        if overlays.members {
            let members = self
                .members
                .get(family.clone(), |(base, how, swept)| how.members(base, *swept, MEMBERS));
            let segments = members.iter().flat_map(SpanShape::segments);
            brush.segments(segments, 1.0, palette.envelope.gamma_multiply(0.5));
        }
        if overlays.envelope {
            let from = family.1.from.clone();
            self.envelope.ask(ctx, family, |(base, how, swept)| how.envelope(base, *swept));
            let newest = self.envelope.newest(patience);
            if let Some(((.., swept), area)) =
                newest.filter(|((base, how, _), _)| base == held.base && how.from == from)
            {
                brush.area(area, palette.envelope, 0.2);
                legend.area(
                    if *swept == Parameter::Amount { "swept by r" } else { "swept by φ" },
                    palette.envelope,
                );
            }
        }
    }

    pub fn paint_curves(
        &mut self,
        brush: &Brush,
        session: &Session,
        held: &Held,
        overlays: &Overlays,
        legend: &mut Legend,
    ) {
        let (palette, revision) =
            (brush.palette, (session.revision().document, session.revision().selection));
        let shows_original = held.live.is_some() && overlays.original;
        if shows_original {
            self.original.paint(brush, revision, held.base.segments(), 1.3, palette.muted);
        }
        paint_round_span(brush, session, legend);
        if session.timed_path() != Some(held.place.path) {
            self.shown.paint(brush, revision, held.shown.segments(), 2.8, palette.accent);
            if held.live.is_some() {
                legend.line("modified", 2.8, palette.accent);
            }
        }
        if shows_original {
            legend.line("original", 1.3, palette.muted);
            let change = held.change();
            let text = session.length(change.length).with_digits(4).text(change.largest_move);
            let (text, colour) = match session.controls.span.stop == Some(Stop::LargestMove) {
                true => (format!("at the limit, {text}"), palette.warning),
                false => (format!("moves {text}"), palette.ink),
            };
            paint_move(brush, change.moved, change.moved[1] - change.moved[0], text, colour);
        }
    }
}

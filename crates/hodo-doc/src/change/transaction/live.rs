//! The changes that begin, adjust and end the live modification.

use hodo_core::{Parameter, Segment, SpanModification};

use super::Draft;
use crate::change::{Refusal, guard};
use crate::{Edit, Kept, Live, LiveSpan, Manner, Place, Reshaped, Span};

impl Draft<'_> {
    /// A document has one live modification at most, so setting one ends the other.
    pub(super) fn set_live(&mut self, live: Option<Box<Live>>, of_span: Option<Box<LiveSpan>>) {
        let edits = &mut self.outcome.edits;
        edits.extend((live.is_some() || self.document.live.is_some()).then_some(Edit::Live(live)));
        edits.extend(
            (of_span.is_some() || self.document.live_span.is_some())
                .then_some(Edit::LiveSpan(of_span)),
        );
    }

    pub(super) fn end_live(&mut self) {
        self.set_live(None, None);
        self.keeper.settle();
    }

    pub(super) fn reset(&mut self) -> Result<(), Refusal> {
        let document = self.document;
        let kept = match (&document.live, &document.live_span) {
            (Some(live), _) => self.with_segment(live.place, live.base)?,
            (_, Some(LiveSpan { place, base, shape, .. })) => {
                let named =
                    document.paths.get(place.path).ok_or_else(|| Refusal::missing("path"))?;
                let (named, _) = named.with_result(*place, base, [shape, base.shape()], false)?;
                self.keep(vec![(place.path, named)], Manner::Edit, &[], |_| false)?
            }
            _ => return Ok(()),
        };
        self.take(kept).map(|()| self.end_live())
    }

    /// The neighbours turn from where they were before the open step, so a drag gathers no error.
    fn with_segment(&mut self, place: Place, segment: Segment) -> Result<Kept, Refusal> {
        crate::limits::check_segment(&segment)?;
        let before = self.history.before(place.path).ok_or_else(|| Refusal::missing("path"))?;
        let named = before.reshaped(before.path.with_segment(place.segment, segment)?);
        self.keep(vec![(place.path, named)], Manner::Exact, &[], |_| false)
    }

    pub(super) fn modify_segment(
        &mut self,
        live: Box<Live>,
        segment: Segment,
    ) -> Result<(), Refusal> {
        if self.document.live.as_ref().is_none_or(|old| old.place != live.place) {
            self.keeper.settle();
        }
        // Taking hold of a curve changes only its modification.
        if self.document.segment(live.place) != Some(&segment) {
            let kept = self.with_segment(live.place, segment)?;
            self.take(kept)?;
        }
        guard::unlocked(self.document, [&self.document.paths[live.place.path].layer])?;
        self.set_live(Some(live), None);
        Ok(())
    }

    /// If it `adjusts`, it goes on with a modification that is live on this span, and begins none
    /// that would leave the span as it is.
    pub(super) fn modify_span(
        &mut self,
        span: Span,
        how: SpanModification,
        swept: Option<Parameter>,
        adjusts: bool,
    ) -> Result<(), Refusal> {
        let document = self.document;
        let place = document.locate(span).ok_or_else(|| Refusal::missing("span"))?;
        guard::unlocked(document, [&document.paths[place.path].layer])?;
        let last = document.live_span.as_ref().filter(|live| adjusts && live.place == place);
        let mut live = match last {
            Some(live) => LiveSpan { modification: how, swept, ..live.clone() },
            None => {
                if document.is_ruled(place.path) {
                    self.keeper.settle();
                }
                let base = document.paths[place.path].span_base(place)?;
                LiveSpan { swept, ..LiveSpan::new(place, base.clone(), base.shape().clone(), how) }
            }
        };
        let reshaped =
            self.keeper.reshape(document, (place, &live.base, &live.shape), &live.modification);
        let Reshaped { kept, solution, place } =
            reshaped.map_err(|conflict| Refusal::of(conflict, document, document, None))?;
        self.outcome.stop = solution.stop;
        if adjusts && last.is_none() && solution.shape == live.shape {
            self.outcome.contacts = kept.contacts;
            return Ok(());
        }
        (live.place, live.shape) = (place, solution.shape);
        self.take(kept).map(|()| self.set_live(None, Some(live.into())))
    }
}

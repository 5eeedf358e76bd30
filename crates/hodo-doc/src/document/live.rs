//! The one live modification of a document, be it of a segment or of a span.

use hodo_core::{Path, Segment};

use crate::{Document, LiveSpan, SpanPlace};

impl Document {
    /// Where the result of the live modification is.
    pub fn live_place(&self) -> Option<SpanPlace> {
        let of_span = self.live_span.as_ref().map(|live| live.place);
        self.live.as_ref().map(|live| live.place.into()).or(of_span)
    }

    /// The index of its path.
    pub fn live_path(&self) -> Option<usize> {
        self.live_place().map(|place| place.path)
    }

    /// The segments that it started from. There are none if no modification is live.
    pub fn live_base(&self) -> &[Segment] {
        let of_span = self.live_span.as_ref().map(|live| live.base.segments());
        let of_segment = self.live.as_ref().map(|live| std::slice::from_ref(&live.base));
        of_segment.or(of_span).unwrap_or_default()
    }

    /// The whole of its path as it would be after a reset.
    #[doc(hidden)]
    pub fn live_original(&self) -> Option<Path> {
        let named = self.paths.get(self.live_path()?)?;
        if let Some(live) = &self.live {
            return named.path.with_segment(live.place.segment, live.base).ok();
        }
        let LiveSpan { place, base, shape, .. } = self.live_span.as_ref()?;
        Some(named.with_span(*place, shape, base.shape()).ok()?.0.path)
    }
}

impl LiveSpan {
    /// Whether a document still has its shape at its place.
    pub fn is_shown_in(&self, document: &Document) -> bool {
        document.span(self.place).is_some()
            && self.place.curves(&document.paths[self.place.path].path).eq(self.shape.segments())
    }
}

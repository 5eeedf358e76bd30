//! Finding paths and spans in a document.

use crate::{Document, PathId, Span, SpanPlace};

impl Document {
    /// The index of a path, if the document still has it.
    pub fn path_index(&self, id: PathId) -> Option<usize> {
        self.paths.iter().position(|named| named.id() == id)
    }

    /// The span that is at a place now.
    pub fn span(&self, place: SpanPlace) -> Option<Span> {
        let named = self.paths.get(place.path)?;
        place.check(&named.path).ok()?;
        Some(named.span_at(place))
    }

    /// All of the path with this index.
    #[doc(hidden)]
    pub fn whole(&self, path: usize) -> SpanPlace {
        SpanPlace { path, first: 0, count: self.paths[path].path.segments().len() }
    }

    /// Where a span is, if its path and its two nodes are still there.
    pub fn locate(&self, span: Span) -> Option<SpanPlace> {
        span.place(&self.paths)
    }

    /// As [`span`](Self::span), but all of a path is named as such, whatever becomes of its ends.
    pub fn lasting_span(&self, place: SpanPlace) -> Option<Span> {
        let span = self.span(place)?;
        let is_whole = place.count == self.paths[place.path].path.segments().len();
        Some(Span { nodes: span.nodes.filter(|_| !is_whole), ..span })
    }

    /// The exact length of some spans together; `None` if one is gone.
    pub fn length_of(&self, spans: &[Span]) -> Option<f64> {
        spans.iter().map(|span| span.length(&self.paths)).sum()
    }
}

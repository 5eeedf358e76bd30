//! The marks of a document: where they are, and how they are moved and removed.

use crate::attached::mark::places::Places;
use crate::attached::mark::{MOST_REPEATS, follow};
use crate::{Document, FileError, Mark, MarkKind, NamedPath, PlacedMark};

impl Document {
    /// Every place of every mark, in the order of the marks. A broken mark is listed once.
    pub fn placed_marks(&self) -> Vec<PlacedMark> {
        self.marks_on(|_| true)
    }

    /// The same for the paths that pass a test. The marks of the others cost nothing.
    #[doc(hidden)]
    pub fn marks_on(&self, test: impl Fn(&NamedPath) -> bool) -> Vec<PlacedMark> {
        if self.marks.is_empty() {
            return Vec::new();
        }
        let ids = self.ids_where(test);
        let is_asked = |mark: &Mark| ids.binary_search(&mark.span.path).is_ok();
        let (mut places, mut placed) = (Places::new(&self.paths), Vec::new());
        for (mark, layout) in
            self.marks.iter().enumerate().zip(places.add_some(&self.marks, is_asked))
        {
            let Some(layout) = layout.filter(|_| is_asked(mark.1)) else { continue };
            placed.extend(
                (0..layout.count.max(1)).filter_map(|number| places.placed(mark, layout, number)),
            );
        }
        placed
    }

    /// The same for the paths that are not hidden.
    #[doc(hidden)]
    pub fn shown_marks(&self) -> Vec<PlacedMark> {
        let hidden = self.layers_where(|layer| layer.hidden);
        self.marks_on(|named| !hidden.contains(&named.layer))
    }

    /// The marks whose indices pass a test. One that was matched to another stays where it is.
    pub fn marks_where(&self, test: impl Fn(usize) -> bool) -> Vec<Mark> {
        follow::retained(&self.marks, &self.paths, test)
    }

    /// Fails unless a new mark has a place in this document, and a series not too many.
    pub fn check_mark(&self, mark: &Mark) -> Result<(), FileError> {
        let layout = self
            .places()
            .layout(mark)
            .ok_or_else(|| FileError::because("the mark is on no path"))?;
        let length = crate::error::rounded(layout.length, 1e-6 * layout.length);
        Err(FileError::because(match (layout.count, layout.first) {
            (0, None) => {
                "the mark depends on one that is broken, or its span has no length".to_owned()
            }
            (0, _) => format!("the span is only {length} long, so the mark would be past its end"),
            (MOST_REPEATS, _) => {
                format!("the step is too small: a series has fewer than {MOST_REPEATS} marks")
            }
            _ => return Ok(()),
        }))
    }

    /// A mark, with the figure that brings one of its places as near as its span allows to a length
    /// from the start of its path. A series moves as a whole.
    pub fn mark_moved(&self, mark: &Mark, placed: &PlacedMark, along: f64) -> Option<Mark> {
        let places = self.places();
        let (layout, (_, ruler)) = (places.layout(mark)?, places.ruler(mark.span.path)?);
        let lead = layout.distance(placed.id.number) - layout.distance(0);
        places.moved(mark, layout.distance_of(ruler, along) - lead)
    }

    /// The length from the start of its path to a share of a mark's span.
    #[doc(hidden)]
    pub fn along_span(&self, mark: &Mark, share: f64) -> Option<f64> {
        let places = self.places();
        let (layout, (_, ruler)) = (places.layout(mark)?, places.ruler(mark.span.path)?);
        Some(layout.along(ruler, share * layout.length))
    }

    /// Whether it has something that only a sewing pattern has: a notch, a grain line, a fold with
    /// no operation to cut it, or linked seams.
    #[doc(hidden)]
    pub fn is_pattern(&self) -> bool {
        self.marks.iter().any(|mark| mark.kind == MarkKind::Notch)
            || self.labels.iter().any(|label| label.arrow.is_some())
            || !self.folds.is_empty() && self.operations.is_empty()
            || self.rules.iter().any(|rule| rule.kind.is_link())
            || self.has_pieces()
    }

    fn places(&self) -> Places<'_> {
        let mut places = Places::new(&self.paths);
        places.add_all(&self.marks);
        places
    }
}

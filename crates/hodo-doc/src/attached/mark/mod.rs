//! A point that lives on a path.
//!
//! A mark stores only what it is asked to keep. `places` works out where that puts it whenever
//! somebody looks, so no edit can leave it behind. `follow` is for the edits that take its span away.

pub(crate) mod follow;
pub(crate) mod places;

use super::{Attached, Copies};
use crate::limits::{check_point, check_positive};
use crate::model::Unknown;
use crate::model::identity::{Ignored, Registry};
use crate::model::piece::Notch;
use crate::model::succession::Succession;
use crate::{FileError, MarkId, NamedPath, PathAnchor, PathId, Span, SpanPlace};

/// The most places of one series.
pub(crate) const MOST_REPEATS: usize = 1000;

/// A point that lives on a span, or a series of them at equal steps.
///
/// ```
/// use hodo_core::{Complex, Segment};
/// use hodo_doc::{Document, Mark, MarkKind, NamedPath, Placement, Span, Units};
///
/// let wire = NamedPath::new(None, Segment::line(Complex::ZERO, 100.0.into()).into());
/// let mut document = Document::new(Units::Millimetres, vec![wire]);
/// let span = Span::of_path(document.paths[0].id());
/// document.marks.push(Mark::new(MarkKind::Point, span, Placement::Along(10.0)).every(40.0));
/// assert_eq!(document.placed_marks().len(), 3);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mark {
    /// What it stands for.
    pub kind: MarkKind,
    /// What it is measured along, such as a seam.
    pub span: Span,
    /// What keeps it in its place, or the first of a series in its place.
    pub placement: Placement,
    /// Marks on the same path at which its span starts or ends, in place of the nodes.
    pub ends: [Option<MarkId>; 2],
    /// Whether its span counts as running against the path, which has been reversed.
    pub(crate) is_turned: bool,
    /// The length from each place of a series to the next.
    pub(crate) step: Option<f64>,
    /// How it is cut, if a garment file has said so.
    pub(crate) notch: Option<Notch>,
    pub(crate) id: Ignored<u64>,
    pub(crate) unknown: Unknown,
}

/// What a [`Mark`] keeps while its span changes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Placement {
    /// It goes with a point of the curve.
    Point(PathAnchor),
    /// It stays at this share of the span's length.
    Share(f64),
    /// It stays this far from the start of the span. A negative length counts from the end.
    Along(f64),
    /// It stays as far along its span as another mark is along its own, plus an ease.
    Matched {
        /// The other mark.
        source: MarkId,
        /// What is added.
        ease: f64,
        /// Whether the length is laid off from the end of its own span, and whether it is measured
        /// from the end of the other's.
        from_end: [bool; 2],
    },
}

/// What a [`Mark`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MarkKind {
    /// A place at which two seams are matched.
    Notch,
    /// A bridge that a cut leaves between the part and the waste.
    Tab,
    /// Any other place, such as that of a clip.
    Point,
}

impl MarkKind {
    /// `notch`, `tab` or `point`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Notch => "notch",
            Self::Tab => "tab",
            Self::Point => "point",
        }
    }
}

impl Placement {
    /// Whether it counts from the end of the span.
    pub fn is_from_end(self) -> bool {
        match self {
            Self::Along(length) => length.is_sign_negative(),
            Self::Matched { from_end: [own, _], .. } => own,
            Self::Point(_) | Self::Share(_) => false,
        }
    }
}

impl Mark {
    /// A mark in one place.
    pub fn new(kind: MarkKind, span: Span, placement: Placement) -> Self {
        let (ends, is_turned, step, notch, id, unknown) = Default::default();
        Self { kind, span, placement, ends, is_turned, step, notch, id, unknown }
    }

    /// This mark, repeated at exact steps away from the end that it counts from, as far as its span goes.
    pub fn every(self, step: f64) -> Self {
        Self { step: Some(step), ..self }
    }

    /// So many marks, which divide a span equally whatever its length becomes.
    ///
    /// None is at an end of an open span. Round a closed path the first is at its start, except
    /// that tabs are moved on by half a step, since the start is often a corner.
    pub fn spread(kind: MarkKind, named: &NamedPath, place: SpanPlace, count: usize) -> Vec<Self> {
        let [from, to] = place.ends(&named.path);
        let mark = |share| Self::new(kind, named.span_at(place), share);
        Self::shares(kind, from == to, count).map(mark).collect()
    }

    /// The placements of those.
    #[doc(hidden)]
    pub fn shares(kind: MarkKind, is_loop: bool, count: usize) -> impl Iterator<Item = Placement> {
        let (first, steps) = match kind {
            _ if !is_loop => (1.0, count + 1),
            MarkKind::Tab => (0.5, count),
            _ => (0.0, count),
        };
        (0..count).map(move |k| Placement::Share((first + k as f64) / steps as f64))
    }

    /// The mark that it is matched to.
    pub fn source(&self) -> Option<MarkId> {
        if let Placement::Matched { source, .. } = self.placement { Some(source) } else { None }
    }

    /// The marks that its place depends on.
    pub(crate) fn needs(&self) -> impl Iterator<Item = MarkId> {
        self.ends.into_iter().chain([self.source()]).flatten()
    }

    /// Gives it and the marks that it depends on other ids.
    pub(crate) fn renumber(&mut self, mut new: impl FnMut(u64) -> u64) {
        self.id.0 = new(self.id.0);
        self.ends.iter_mut().flatten().for_each(|end| end.mark = new(end.mark));
        if let Placement::Matched { source, .. } = &mut self.placement {
            source.mark = new(source.mark);
        }
    }
}

impl Attached for Mark {
    const NOUN: &'static str = "mark";
    const MOST: usize = 100_000;

    /// It is shown and locked with its path.
    fn layer(&self) -> &Option<String> {
        &None
    }

    fn paths(&self) -> &[PathId] {
        std::slice::from_ref(&self.span.path)
    }

    fn followed(all: &[Self], paths: &[NamedPath], succession: &Succession) -> Option<Vec<Self>> {
        follow::followed(all, paths, succession)
    }

    fn on_copies(&self, copy: Copies) -> Option<Self> {
        let mut mark = self.clone();
        mark.span.path = copy(self.span.path)?;
        if let Placement::Point(anchor) = &mut mark.placement {
            anchor.path = mark.span.path;
        }
        Some(mark)
    }

    fn scale(&mut self, factor: f64) {
        match &mut self.placement {
            Placement::Point(anchor) => *anchor = anchor.scaled(factor),
            Placement::Along(length) | Placement::Matched { ease: length, .. } => *length *= factor,
            Placement::Share(_) => {}
        }
        self.step = self.step.map(|step| step * factor);
        self.notch.iter_mut().for_each(|notch| notch.scale(factor));
    }

    fn check(&self) -> Result<(), FileError> {
        check_positive("step between marks", self.step)?;
        match self.placement {
            Placement::Point(anchor) if anchor.path != self.span.path => {
                Err(FileError::because("its point is not on the path of its span"))
            }
            Placement::Point(anchor) => anchor.check(),
            Placement::Share(0.0..=1.0) => Ok(()),
            Placement::Share(_) => {
                Err(FileError::because("its share of a length must be from 0 to 1"))
            }
            Placement::Along(length) | Placement::Matched { ease: length, .. } => {
                check_point(length.into())
            }
        }
    }

    fn check_together(all: &[Self]) -> Result<(), FileError> {
        places::in_order(all).1.map_or(Ok(()), |k| {
            Err(FileError::because(format!(
                "marks cannot be matched in a circle: the place of mark {k} would depend on itself"
            )))
        })
    }

    fn size(&self) -> usize {
        if self.step.is_some() { MOST_REPEATS / 10 } else { 1 }
    }

    fn enrol(marks: &mut [Self], registry: &mut Registry) {
        // No new mark may take the id of one that is missing, and so be matched by chance.
        let mut named: Vec<_> = marks.iter().flat_map(Self::needs).map(|id| id.mark).collect();
        registry.enrol(named.iter_mut(), Default::default());
        registry.enrol(marks.iter_mut().map(|mark| &mut mark.id.0), Default::default());
    }
}

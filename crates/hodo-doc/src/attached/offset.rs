//! An offset that is stored with its paths. Its curves are worked out anew when they are needed.

use hodo_core::Corners;

use super::{Attached, Copies, each_followed};
use crate::limits::check_point;
use crate::model::Unknown;
use crate::model::succession::Succession;
use crate::{FileError, NamedPath, PathId, Span};

/// A trimmed offset that follows its paths.
///
/// A [`History`](crate::History) takes it along when they are split, joined, reversed or deleted.
///
/// ```
/// use hodo_core::{Complex, Segment};
/// use hodo_doc::{Document, NamedPath, PathOffset, Units};
///
/// let seam = NamedPath::new(None, Segment::line(Complex::ZERO, 100.0.into()).into());
/// let document = Document::new(Units::Millimetres, vec![seam]);
/// let allowance = PathOffset::new(vec![document.paths[0].id()], 15.0, false).to_paths(&document)?;
/// assert_eq!(allowance[0].path.node(0), Some(Complex::new(0.0, -15.0)));
/// # Ok::<(), hodo_doc::FileError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathOffset {
    /// The paths that it follows.
    pub paths: Vec<PathId>,
    /// Positive outwards for an outset, and otherwise to the right of travel.
    pub distance: f64,
    /// Whether the closed paths are material that grows as a whole. If not, each path has its own.
    pub is_outset: bool,
    /// The shape of outer corners.
    pub corners: Corners,
    /// Spans with a distance of their own, of 0 or more on the same side. The later one counts.
    pub exceptions: Vec<(Span, f64)>,
    /// Spans of an outset that are folded up when sewn. Beside each, the allowance of the two sides
    /// is mirrored, so that it lies flat against them.
    pub hems: Vec<Span>,
    /// The name of its [`Layer`](crate::Layer).
    pub layer: Option<String>,
    pub(crate) unknown: Unknown,
}

impl PathOffset {
    /// With round corners, and on no layer.
    pub fn new(paths: Vec<PathId>, distance: f64, is_outset: bool) -> Self {
        let (corners, exceptions, hems, layer, unknown) = Default::default();
        Self { paths, distance, is_outset, corners, exceptions, hems, layer, unknown }
    }

    /// The same offset of copies of its paths; `None` if none has a copy.
    pub fn copied(&self, copy: impl Fn(PathId) -> Option<PathId>) -> Option<Self> {
        let exception = |&(span, distance): &(Span, f64)| {
            Some((Span { path: copy(span.path)?, ..span }, distance))
        };
        let exceptions = self.exceptions.iter().filter_map(exception).collect();
        let hems = self.hems.iter().filter_map(|&span| Some(exception(&(span, 0.0))?.0)).collect();
        let paths: Vec<_> = self.paths.iter().copied().filter_map(&copy).collect();
        (!paths.is_empty()).then(|| Self { paths, exceptions, hems, ..self.clone() })
    }

    /// This offset where it was, after some of its paths were reversed or mirrored. Those get an
    /// offset of their own to the other side.
    pub fn turned(&self, is_turned: impl Fn(PathId) -> bool) -> impl Iterator<Item = Self> {
        let part = |turns: bool| {
            let mut part =
                self.copied(|id| (turns == (!self.is_outset && is_turned(id))).then_some(id))?;
            part.distance = if turns { 0.0 - self.distance } else { self.distance };
            Some(part)
        };
        [false, true].map(part).into_iter().flatten()
    }

    /// Fails if a distance or the mitre limit could not be saved.
    pub fn check(&self) -> Result<(), FileError> {
        check_corners(self.corners)?;
        if self.exceptions.iter().any(|(_, distance)| *distance < 0.0) {
            return Err(FileError::because("the distance of a span must be 0 or more"));
        }
        let distances =
            self.exceptions.iter().map(|(_, distance)| *distance).chain([self.distance]);
        distances.into_iter().try_for_each(|distance| check_point(distance.into()))
    }

    fn after(&self, succession: &Succession) -> Option<Vec<Self>> {
        // An outset has no side, so only its spans care what becomes of a path that stays.
        let is_plain = self.is_outset && self.size() == 1 && !succession.is_exchange;
        (!is_plain && self.paths.iter().any(|&id| succession.old(id).is_some())).then_some(())?;
        let moved = |&(span, distance): &(Span, f64)| {
            succession.spans(&[span]).0.into_iter().map(move |span| (span, distance))
        };
        let exceptions = self.exceptions.iter().flat_map(moved).collect();
        let hems = self.hems.iter().flat_map(|&span| succession.spans(&[span]).0).collect();
        let successors = succession.paths(&self.paths);
        let moved =
            Self { paths: successors.keys().copied().collect(), exceptions, hems, ..self.clone() };
        let parts: Vec<_> = moved.turned(|id| successors.get(&id) == Some(&true)).collect();
        (parts != std::slice::from_ref(self)).then_some(parts)
    }
}

impl Attached for PathOffset {
    const NOUN: &'static str = "offset";
    const MOST: usize = 5000;

    fn layer(&self) -> &Option<String> {
        &self.layer
    }

    fn paths(&self) -> &[PathId] {
        &self.paths
    }

    fn followed(all: &[Self], _: &[NamedPath], succession: &Succession) -> Option<Vec<Self>> {
        each_followed(all, |offset| offset.after(succession))
    }

    fn on_copies(&self, copy: Copies) -> Option<Self> {
        self.copied(copy)
    }

    fn scale(&mut self, factor: f64) {
        self.distance *= factor;
        self.exceptions.iter_mut().for_each(|(_, distance)| *distance *= factor);
    }

    fn check(&self) -> Result<(), FileError> {
        self.check()
    }

    fn size(&self) -> usize {
        1 + self.exceptions.len() + self.hems.len()
    }
}

pub(crate) fn check_corners(corners: Corners) -> Result<(), FileError> {
    match corners {
        Corners::Mitre { limit } if !(1.0..=100.0).contains(&limit) => {
            Err(FileError::because(format!("the mitre limit must be from 1 to 100, not {limit:?}")))
        }
        _ => Ok(()),
    }
}

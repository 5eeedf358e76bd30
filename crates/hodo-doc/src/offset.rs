//! Offsets that are stored with their paths. Their curves are worked out anew when they are needed.

mod task;

use std::collections::{HashMap, HashSet};

use hodo_core::{Corners, Offset, Segment};

pub use self::task::OffsetTask;
use crate::approximate::{self, Outline};
use crate::document::Unknown;
use crate::limits::check_point;
use crate::span::follow;
use crate::{
    Document, FileError, MOST_SEGMENTS, NamedPath, PathId, Progress, Span, SpanPlace, Style,
};

/// A trimmed offset that follows its paths.
///
/// It names them by their ids, so its document has to have been in a [`History`](crate::History),
/// which also takes it along when they are split, joined, reversed or deleted.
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
    /// The name of its [`Layer`](crate::Layer).
    pub layer: Option<String>,
    pub(crate) unknown: Unknown,
}

impl PathOffset {
    /// With round corners, and on no layer.
    pub fn new(paths: Vec<PathId>, distance: f64, is_outset: bool) -> Self {
        let (corners, exceptions, layer, unknown) = Default::default();
        Self { paths, distance, is_outset, corners, exceptions, layer, unknown }
    }

    /// What its curves depend on in a document at present.
    pub fn task(&self, document: &Document) -> OffsetTask {
        let mut ids = self.paths.clone();
        ids.sort_unstable();
        let indices = (0..document.paths.len())
            .filter(|&i| ids.binary_search(&document.paths[i].id()).is_ok());
        let mut task = OffsetTask::new(
            document,
            indices,
            Offset::new(self.distance, self.corners),
            self.is_outset,
        );
        for &(span, distance) in &self.exceptions {
            document.locate(span).inspect(|&place| task.except(place, distance));
        }
        task
    }

    /// The distance along the first segment of a span, without its sign.
    pub fn distance_at(&self, document: &Document, place: SpanPlace) -> f64 {
        let holds = |(span, _): &&(Span, f64)| {
            let own = document.locate(*span).filter(|own| own.path == place.path);
            own.is_some_and(|own| {
                own.segments(&document.paths[own.path].path).any(|i| i == place.first)
            })
        };
        self.exceptions.iter().rfind(holds).map_or(self.distance.abs(), |(_, distance)| *distance)
    }

    /// Ordinary paths on its layer, within the usual tolerance of it.
    pub fn to_paths(&self, document: &Document) -> Result<Vec<NamedPath>, FileError> {
        let contours = self.task(document).run().contours;
        let outlines: Vec<_> = contours.iter().map(Outline::of_contour).collect();
        let tolerance = approximate::tolerance(None, Outline::extent(&outlines), document.units)?;
        let fitted = approximate::approximate::<Segment>(
            &outlines,
            tolerance,
            MOST_SEGMENTS,
            &Progress::default(),
        )?;
        let mut paths = Vec::new();
        for ((chain, outline), contour) in fitted.chains.into_iter().zip(&outlines).zip(&contours) {
            let (layer, style) = (self.layer.clone(), Self::style(&document.paths[contour.path]));
            paths.extend(approximate::path(chain, outline)?.map(|path| NamedPath {
                layer,
                style,
                ..NamedPath::new(None, path)
            }));
        }
        Ok(paths)
    }

    /// The line of its source, by whose colour a laser chooses its work, but solid and not filled.
    pub(crate) fn style(source: &NamedPath) -> Style {
        Style::new(
            source
                .style
                .stroke
                .clone()
                .map(|stroke| crate::Stroke { dashes: Vec::new(), ..stroke }),
            None,
        )
    }

    /// The same offset of copies of its paths; `None` if none has a copy.
    pub fn copied(&self, copy: impl Fn(PathId) -> Option<PathId>) -> Option<Self> {
        let exception = |&(span, distance): &(Span, f64)| {
            Some((Span { path: copy(span.path)?, ..span }, distance))
        };
        let exceptions = self.exceptions.iter().filter_map(exception).collect();
        let paths: Vec<_> = self.paths.iter().copied().filter_map(&copy).collect();
        (!paths.is_empty()).then(|| Self { paths, exceptions, ..self.clone() })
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

    /// What becomes of it after the paths `old` have gone and `new` have come.
    pub(crate) fn exchanged(&self, old: &[&NamedPath], new: &[&NamedPath]) -> Vec<Self> {
        let mut staying: HashSet<_> = self.paths.iter().copied().collect();
        let gone: Vec<_> =
            old.iter().copied().filter(|named| staying.remove(&named.id())).collect();
        if gone.is_empty() {
            return vec![self.clone()];
        }
        let successors: HashMap<_, _> = follow::successors(&gone, new).into_iter().collect();
        let mut paths: Vec<_> = staying.into_iter().chain(successors.keys().copied()).collect();
        paths.sort_unstable();
        paths.dedup();
        let exceptions = self.moved_exceptions(|span| follow::exchanged(&[span], old, new).0);
        let moved = Self { paths, exceptions, ..self.clone() };
        moved.turned(|id| successors.get(&id) == Some(&true)).collect()
    }

    /// The same after some paths have been edited, each given as it was and as it is.
    pub(crate) fn updated(&self, edited: &HashMap<PathId, [&NamedPath; 2]>) -> Vec<Self> {
        let exceptions = self.moved_exceptions(|span| match edited.get(&span.path) {
            Some([old, new]) => follow::updated(&[span], old, new).0,
            None => vec![span],
        });
        let is_reversed =
            |id| edited.get(&id).is_some_and(|[old, new]| follow::is_reversal(old, new));
        Self { exceptions, ..self.clone() }.turned(is_reversed).collect()
    }

    fn moved_exceptions(&self, image: impl Fn(Span) -> Vec<Span>) -> Vec<(Span, f64)> {
        let moved = |&(span, distance): &(Span, f64)| {
            image(span).into_iter().map(move |span| (span, distance))
        };
        self.exceptions.iter().flat_map(moved).collect()
    }

    pub(crate) fn scale(&mut self, factor: f64) {
        self.distance *= factor;
        self.exceptions.iter_mut().for_each(|(_, distance)| *distance *= factor);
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
}

pub(crate) fn check_corners(corners: Corners) -> Result<(), FileError> {
    match corners {
        Corners::Mitre { limit } if !(1.0..=100.0).contains(&limit) => {
            Err(FileError::because(format!("the mitre limit must be from 1 to 100, not {limit:?}")))
        }
        _ => Ok(()),
    }
}

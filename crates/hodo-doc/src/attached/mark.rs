//! A point that lives on a path.

use hodo_core::PathPoint;

use super::{Attached, Copies};
use crate::limits::check_positive;
use crate::model::Unknown;
use crate::model::succession::Succession;
use crate::{FileError, NamedPath, PathAnchor, PathId, SpanPlace};

/// The most places of one series.
const MOST_REPEATS: usize = 1000;
/// A series may pass its end by this share of the path's length, which is rounding.
const ROUNDING: f64 = 1e-12;

/// A point that lives on a path, or a series of them at equal steps.
///
/// ```
/// use hodo_core::{Complex, Segment};
/// use hodo_doc::{Mark, MarkKind, NamedPath, PathAnchor};
///
/// let wire = NamedPath::new(None, Segment::line(Complex::ZERO, 100.0.into()).into());
/// let clips = Mark::new(MarkKind::Point, PathAnchor::along(&wire, 0, 10.0)).every(40.0, None);
/// assert_eq!(clips.lengths(&wire).len(), 3);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mark {
    /// What it stands for.
    pub kind: MarkKind,
    /// Its place, or the first of a series.
    pub anchor: PathAnchor,
    /// The length from each place of a series to the next, negative against the direction of travel.
    pub(crate) step: Option<f64>,
    /// Where a series stops, if that is before the end of the path.
    pub(crate) until: Option<PathAnchor>,
    pub(crate) unknown: Unknown,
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

impl Mark {
    /// A mark in one place.
    pub fn new(kind: MarkKind, anchor: PathAnchor) -> Self {
        Self { kind, anchor, step: None, until: None, unknown: Unknown::new() }
    }

    /// This mark, repeated at exact steps up to an anchor, or else as far as its path goes. A
    /// negative step runs against the direction of travel.
    pub fn every(self, step: f64, until: Option<PathAnchor>) -> Self {
        Self { step: Some(step), until, ..self }
    }

    /// So many marks, which divide a span equally whatever its length becomes.
    ///
    /// None is at an end of an open span. Round a closed path the first is at its start, except
    /// that tabs are moved on by half a step, since the start is often a corner.
    pub fn spread(kind: MarkKind, named: &NamedPath, place: SpanPlace, count: usize) -> Vec<Self> {
        let [from, to] = place.ends(&named.path);
        let (first, steps) = match kind {
            _ if from != to => (1.0, count + 1),
            MarkKind::Tab => (0.5, count),
            _ => (0.0, count),
        };
        let anchor = |k| PathAnchor::share(named, place, (first + k as f64) / steps as f64);
        (0..count).map(|k| Self::new(kind, anchor(k))).collect()
    }

    /// The length from the start of its path to each of its places. It has none while the path is
    /// too short for it.
    pub fn lengths(&self, named: &NamedPath) -> Vec<f64> {
        let along = |anchor: PathAnchor| anchor.locate(named).map(|at| named.path.length_to(at));
        let (Some(first), Some(step)) = (along(self.anchor), self.step) else {
            return Vec::from_iter(along(self.anchor));
        };
        let (total, until) = (named.path.arc_length(), self.until.and_then(along));
        let slack = ROUNDING * total;
        let ahead = |end: f64| (end - first) * step.signum() + slack;
        let room = match (named.path.is_closed(), until) {
            (true, None) => total - slack,
            (true, Some(end)) => ahead(end).rem_euclid(total),
            (false, _) => ahead(until.unwrap_or(if step > 0.0 { total } else { 0.0 })),
        };
        let lengths = (0..MOST_REPEATS).map(|k| k as f64 * step);
        let within = |length: f64| match named.path.is_closed() {
            true => length.rem_euclid(total),
            false => length.clamp(0.0, total),
        };
        lengths.take_while(|gone| gone.abs() <= room).map(|gone| within(first + gone)).collect()
    }

    /// Fails if its path has no room for it, or if a series would have too many places there.
    pub fn check_on(&self, named: &NamedPath) -> Result<(), FileError> {
        self.check()?;
        Err(FileError::because(match self.lengths(named).len() {
            0 => "the mark would be past the end of its span".to_owned(),
            MOST_REPEATS => {
                format!("the step is too small: a series has fewer than {MOST_REPEATS} marks")
            }
            _ => return Ok(()),
        }))
    }

    /// This mark at another point of its path. One that kept a length from a node keeps the new one.
    #[doc(hidden)]
    pub fn moved_to(&self, named: &NamedPath, at: PathPoint) -> Self {
        Self { anchor: self.anchor.moved_to(named, at), ..self.clone() }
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
        std::slice::from_ref(&self.anchor.path)
    }

    fn followed(&self, succession: &Succession) -> Option<Vec<Self>> {
        let old = self.anchor.path;
        succession.old(old)?;
        let Some(anchor) = self.anchor.followed(succession) else { return Some(Vec::new()) };
        let until = self.until.and_then(|until| until.followed(succession));
        let is_turned = || succession.paths(&[old]).get(&anchor.path) == Some(&true);
        let step = self.step.map(|step| if is_turned() { -step } else { step });
        let until = until.filter(|until| until.path == anchor.path);
        let moved = Self { anchor, step, until, ..self.clone() };
        (moved != *self).then(|| vec![moved])
    }

    fn on_copies(&self, copy: Copies) -> Option<Self> {
        let path = copy(self.anchor.path)?;
        let on_copy = |anchor| PathAnchor { path, ..anchor };
        Some(Self { anchor: on_copy(self.anchor), until: self.until.map(on_copy), ..self.clone() })
    }

    fn scale(&mut self, factor: f64) {
        self.anchor = self.anchor.scaled(factor);
        self.until = self.until.map(|until| until.scaled(factor));
        self.step = self.step.map(|step| step * factor);
    }

    fn check(&self) -> Result<(), FileError> {
        check_positive("step between marks", self.step.map(f64::abs))?;
        self.until.into_iter().chain([self.anchor]).try_for_each(PathAnchor::check)
    }

    fn size(&self) -> usize {
        if self.step.is_some() { MOST_REPEATS / 10 } else { 1 }
    }
}

//! The live modification of a span as it is stored.

use hodo_core::{Parameter, PathPoint, Segment, SpanBase, SpanMethod, SpanModification, SpanShape};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::live::{StoredBound, StoredParameter};
use super::method::{Lock, restore_locks, store_locks};
use super::pair::{Pair, complex, pair};
use super::segment::StoredSegment;
use super::{identity, surplus};
use crate::model::Unknown;
use crate::model::source;
use crate::{Document, FileError, LiveSpan, SpanPlace};

/// A longer span is saved as if it were applied, so that the file stays within the reader's limits.
const MOST_STORED: usize = 100_000;

/// A modification of a span, with its base. The result is in `paths`, so a reader may ignore this.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "LiveSpan"))]
#[serde(expecting = "an object")]
pub(super) struct StoredLiveSpan {
    /// The index of the path, from 0.
    path: usize,
    /// The index of the first segment of the result. In a closed path the others may wrap round.
    first: usize,
    /// The segments before the modification.
    base: Vec<Row>,
    /// After fairing, a letter for each node of `base`, as in a path's `identity`.
    #[serde(skip_serializing_if = "Option::is_none")]
    joins: Option<String>,
    /// For each segment of the result, the point of `base` that became its start.
    cuts: Vec<Cut>,
    /// The 64-bit FNV-1a hash of the result's numbers, in hexadecimal. If `paths` no longer
    /// agrees, the modification is dropped.
    #[serde(skip_serializing_if = "Option::is_none")]
    result: Option<String>,
    method: StoredSpanMethod,
    #[serde(default)]
    locks: Vec<Lock>,
    bound: StoredBound,
    /// The curve moves no further than this from `base`.
    #[serde(skip_serializing_if = "Option::is_none")]
    max_move: Option<f64>,
    /// The share of the length, on each side of the point, that moves with it.
    extent: f64,
    /// The directions in which the start and the end may slide, each `null` if it may not.
    #[serde(skip_serializing_if = "Option::is_none")]
    slides: Option<[Option<Pair>; 2]>,
    /// The shape that the method acts on, if that is not `base`.
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<StoredShape>,
    /// The parameter whose envelope is shown.
    #[serde(skip_serializing_if = "Option::is_none")]
    swept: Option<StoredParameter>,
}

/// A segment: its start, and then the Bernstein coefficients of its pre-image.
type Row = Vec<Pair>;
/// A segment of the base by its index, and a t on it.
type Cut = (usize, f64);

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "SpanShape"))]
struct StoredShape {
    /// Each is its start, and then the Bernstein coefficients of its pre-image.
    segments: Vec<Row>,
    /// For each of them, the point of `base` that became its start.
    cuts: Vec<Cut>,
}

/// `at` is a point's share of the length. Angles are in radians.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "SpanMethod"))]
#[serde(tag = "name", rename_all = "kebab-case")]
enum StoredSpanMethod {
    /// The point goes towards `to`.
    Drag { at: f64, to: Pair },
    /// The point goes in the direction `phi` until ‖δw‖ is `r`.
    Push { at: f64, r: f64, phi: f64 },
    /// The span gets the length `to`.
    SetLength { to: f64 },
    /// The span gets the least bending energy within the bound and the largest move, if any.
    Fair,
}

fn numbers(segment: &Segment) -> impl Iterator<Item = Pair> {
    [segment.start].into_iter().chain(segment.preimage.coefficients().iter().copied()).map(pair)
}

fn fingerprint(segments: &[Segment]) -> String {
    format!("{:016x}", source::fingerprint(&[], segments))
}

/// `None` if the document no longer shows it, or its method has no stored form.
pub(super) fn store(live: &LiveSpan, document: &Document) -> Option<Value> {
    (live.place.count <= MOST_STORED && live.is_shown_in(document)).then_some(())?;
    let how = &live.modification;
    let rows = |segments: &[Segment]| segments.iter().map(|s| numbers(s).collect()).collect();
    let cuts = |shape: &SpanShape| shape.cuts().iter().map(|cut| (cut.segment, cut.t)).collect();
    let stored = StoredLiveSpan {
        path: live.place.path,
        first: live.place.first,
        base: rows(live.base.segments()),
        joins: (how.method == SpanMethod::Fair).then(|| {
            (0..=live.base.segments().len()).map(|k| identity::letter(live.base.join(k))).collect()
        }),
        cuts: cuts(&live.shape),
        result: Some(fingerprint(live.shape.segments())),
        method: match how.method {
            SpanMethod::Drag { at, to } => StoredSpanMethod::Drag { at, to: pair(to) },
            SpanMethod::Push { at, r, phi } => StoredSpanMethod::Push { at, r, phi },
            SpanMethod::SetLength { to } => StoredSpanMethod::SetLength { to },
            SpanMethod::Fair => StoredSpanMethod::Fair,
            _ => return None,
        },
        locks: store_locks(how.locks),
        bound: how.bound.into(),
        max_move: how.max_move,
        extent: how.extent,
        slides: (how.slides != [None; 2]).then(|| how.slides.map(|slide| slide.map(pair))),
        from: how
            .from
            .as_ref()
            .map(|from| StoredShape { segments: rows(from.segments()), cuts: cuts(from) }),
        swept: live.swept.and_then(StoredParameter::new),
    };
    Some(surplus::join(&stored, &live.unknown))
}

fn segments(rows: Vec<Row>) -> Result<Vec<Segment>, FileError> {
    let segment = |row: Row| {
        let (start, preimage) = (row.first().copied(), row.into_iter().skip(1).collect());
        StoredSegment { start, preimage, unknown: Unknown::new() }.restore(Default::default())
    };
    rows.into_iter().map(segment).collect()
}

fn shape(base: &SpanBase, segments: Vec<Segment>, cuts: &[Cut]) -> Result<SpanShape, FileError> {
    let cuts = cuts.iter().map(|&(segment, t)| PathPoint { segment, t }).collect();
    SpanShape::new(base, segments, cuts).map_err(FileError::because)
}

fn with_joins(base: &SpanBase, letters: &str) -> Result<SpanBase, FileError> {
    let joins: Result<Vec<_>, _> = letters.chars().map(identity::join).collect();
    let (joins, nodes) = (joins.map_err(FileError::because)?, 0..=base.segments().len());
    // Whether the path goes on at a node is not for the letters to say.
    let join =
        |k: usize| base.join(k).map(|derived| joins.get(k).copied().flatten().unwrap_or(derived));
    SpanBase::of(base.segments().to_vec(), join, base.is_loop())
        .and_then(|other| other.pinned(nodes.filter(|&k| base.is_pinned(k))))
        .map_err(FileError::because)
}

impl StoredLiveSpan {
    /// Fails if the modification does not belong to the drawing, or not to its own base.
    pub fn restore(self, unknown: Unknown, document: &Document) -> Result<LiveSpan, FileError> {
        let place = SpanPlace { path: self.path, first: self.first, count: self.cuts.len() };
        let edited = || FileError::because("its span was edited after it was saved");
        let named = document.paths.get(place.path).ok_or_else(edited)?;
        let shown = named.span_base(place).map_err(|_| edited())?.segments().to_vec();
        if self.result.is_some_and(|result| result != fingerprint(&shown)) {
            return Err(edited());
        }
        let old_nodes =
            (0..=place.count).filter(|&k| self.cuts.get(k).is_none_or(|cut| cut.1 == 0.0));
        let base = named.base_of(place, segments(self.base)?, &old_nodes.collect::<Vec<_>>());
        let mut base = base.map_err(FileError::because)?;
        if let Some(letters) = &self.joins {
            base = with_joins(&base, letters)?;
        }

        let mut how = SpanModification::new(match self.method {
            StoredSpanMethod::Drag { at, to } => SpanMethod::Drag { at, to: complex(to) },
            StoredSpanMethod::Push { at, r, phi } => SpanMethod::Push { at, r, phi },
            StoredSpanMethod::SetLength { to } => SpanMethod::SetLength { to },
            StoredSpanMethod::Fair => SpanMethod::Fair,
        });
        (how.locks, how.bound) = (restore_locks(&self.locks), self.bound.into());
        (how.max_move, how.extent) = (self.max_move, self.extent);
        how.slides = self.slides.unwrap_or_default().map(|slide| slide.map(complex));
        how.from =
            self.from.map(|from| shape(&base, segments(from.segments)?, &from.cuts)).transpose()?;
        how.check(&base).map_err(FileError::because)?;
        let shape = shape(&base, shown, &self.cuts)?;
        let mut live = LiveSpan::new(place, base, shape, how);
        (live.swept, live.unknown) = (self.swept.map(Parameter::from), unknown);
        Ok(live)
    }
}

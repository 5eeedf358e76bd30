//! Runs of segments, named by ids so that they outlive edits.

mod edge;
mod slide;

use hodo_core::{CurveError, Path, Segment};

pub use self::slide::Slide;
use crate::{NamedPath, NodeId, PathId};

/// A run of consecutive segments of one path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// The path.
    pub path: PathId,
    /// Its first and last node, in the order of travel; `None` for all of the path.
    pub nodes: Option<[NodeId; 2]>,
}

/// A segment of a document, by indices from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The path.
    pub path: usize,
    /// The segment in it.
    pub segment: usize,
}

/// Where a [`Span`] is in a document at present, by indices from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpanPlace {
    /// The path.
    pub path: usize,
    /// The first segment.
    pub first: usize,
    /// The number of segments. In a closed path they may run on past the last.
    pub count: usize,
}

impl Span {
    /// All of a path.
    pub fn of_path(path: PathId) -> Self {
        Self { path, nodes: None }
    }

    /// Where it is among some paths, if its path and its two nodes are still there.
    pub(crate) fn place(self, paths: &[NamedPath]) -> Option<SpanPlace> {
        let path = paths.iter().position(|named| named.id() == self.path)?;
        paths[path].place_of(self, path)
    }

    pub(crate) fn segments(self, paths: &[NamedPath]) -> Option<Vec<Segment>> {
        let place = self.place(paths)?;
        Some(place.curves(&paths[place.path].path).copied().collect())
    }

    pub(crate) fn length(self, paths: &[NamedPath]) -> Option<f64> {
        let place = self.place(paths)?;
        Some(place.length(&paths[place.path].path))
    }

    /// The span as a path of its own.
    pub(crate) fn to_path(self, paths: &[NamedPath]) -> Option<Path> {
        match self.nodes {
            None => Some(paths[self.place(paths)?.path].path.clone()),
            Some([from, to]) => Path::new(self.segments(paths)?, from == to).ok(),
        }
    }
}

impl From<Place> for SpanPlace {
    fn from(place: Place) -> Self {
        Self { path: place.path, first: place.segment, count: 1 }
    }
}

impl SpanPlace {
    /// The indices of its segments in its path, in the order of travel.
    pub fn segments(self, path: &Path) -> impl DoubleEndedIterator<Item = usize> + Clone + use<> {
        let all = path.segments().len();
        (self.first..self.first + self.count).map(move |i| i % all)
    }

    /// Those segments themselves.
    pub fn curves(self, path: &Path) -> impl Iterator<Item = &Segment> {
        self.segments(path).map(|i| &path.segments()[i])
    }

    /// Their length together.
    #[doc(hidden)]
    pub fn length(self, path: &Path) -> f64 {
        self.curves(path).map(Segment::arc_length).sum()
    }

    /// The place of its first segment.
    pub fn start(self) -> Place {
        Place { path: self.path, segment: self.first }
    }

    /// Its first and its last node.
    pub fn ends(self, path: &Path) -> [usize; 2] {
        [self.first, (self.first + self.count) % path.node_count()]
    }

    /// Whether it shares a segment with another span of its path.
    pub(crate) fn overlaps(self, other: Self, path: &Path) -> bool {
        let all = path.segments().len();
        let holds_start = |a: Self, b: Self| (b.first + all - a.first) % all < a.count;
        holds_start(self, other) || holds_start(other, self)
    }

    /// Whether all of another span of its path lies inside it.
    #[doc(hidden)]
    pub fn holds(self, other: Self, path: &Path) -> bool {
        let all = path.segments().len();
        self.count == all || (other.first + all - self.first) % all + other.count <= self.count
    }

    /// Fails unless the path has these segments, and they are one or more.
    pub(crate) fn check(self, path: &Path) -> Result<(), CurveError> {
        let (Self { first, count, .. }, all) = (self, path.segments().len());
        let room = if path.is_closed() { all } else { all.saturating_sub(first) };
        match (first < all, (1..=room).contains(&count)) {
            (true, true) => Ok(()),
            (true, false) => Err(CurveError::NoSuchIndex(first.saturating_add(count))),
            (false, _) => Err(CurveError::NoSuchIndex(first)),
        }
    }
}

impl NamedPath {
    /// The span that is at a place of this path now.
    pub(crate) fn span_at(&self, place: SpanPlace) -> Span {
        Span { path: self.id(), nodes: Some(place.ends(&self.path).map(|node| self.node_id(node))) }
    }

    /// Where a span is in this path, which has the index `path`.
    pub(crate) fn place_of(&self, span: Span, path: usize) -> Option<SpanPlace> {
        let all = self.path.segments().len();
        let Some(nodes) = span.nodes else { return Some(SpanPlace { path, first: 0, count: all }) };
        let [from, to] = [self.node_index(nodes[0])?, self.node_index(nodes[1])?];
        match self.path.is_closed() {
            true => Some(SpanPlace { path, first: from, count: (to + all - from - 1) % all + 1 }),
            false => (from != to).then(|| SpanPlace {
                path,
                first: from.min(to),
                count: from.abs_diff(to),
            }),
        }
    }
}

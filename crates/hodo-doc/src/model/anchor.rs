//! A place along a path that survives edits.

use hodo_core::{ArcLength, Complex, Path, PathPoint, Segment};

use super::succession::Succession;
use crate::limits::check_point;
use crate::{FileError, NamedPath, NodeId, PathId, Span};

/// A length may pass the end of a path by this share of it, which is rounding.
const ROUNDING: f64 = 1e-12;

/// A place along a path, given by a point of the curve or by a length, that survives edits.
///
/// ```
/// use hodo_core::{Complex, PathPoint, Segment};
/// use hodo_doc::{NamedPath, PathAnchor};
///
/// let line = |length: f64| Segment::line(Complex::ZERO, length.into()).into();
/// let short = NamedPath::new(None, line(100.0));
/// let by_point = PathAnchor::at(&short, PathPoint { segment: 0, t: 0.25 });
/// let by_length = PathAnchor::along(&short, 0, 25.0);
///
/// let long = short.reshaped(line(400.0));
/// let x = |anchor: PathAnchor| anchor.point(&long).map(|point| point.re.round());
/// assert_eq!((x(by_point), x(by_length)), (Some(100.0), Some(25.0)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathAnchor {
    /// The path.
    pub path: PathId,
    /// The node that it is measured from.
    pub(crate) from: NodeId,
    /// If there is a node here, `along` is a share of the length up to it. Otherwise that is a
    /// length, which is negative against the direction of travel.
    pub(crate) to: Option<NodeId>,
    pub(crate) along: f64,
}

impl PathAnchor {
    /// The anchor that goes with a point of the curve.
    ///
    /// # Panics
    ///
    /// If the path has no such segment.
    pub fn at(named: &NamedPath, PathPoint { segment, t }: PathPoint) -> Self {
        let curve = &named.path.segments()[segment];
        let share = ArcLength::new(curve).at(t) / curve.arc_length().max(f64::MIN_POSITIVE);
        let to = Some(named.node_id(named.path.end_node(segment)));
        Self { to, ..Self::along(named, segment, share.clamp(0.0, 1.0)) }
    }

    /// The anchor that stays a length past a node, or before it if the length is negative.
    pub fn along(named: &NamedPath, node: usize, length: f64) -> Self {
        Self { path: named.id(), from: named.node_id(node), to: None, along: length }
    }

    /// Where it is on its path, or `None` if that has become too short for it.
    pub fn locate(self, named: &NamedPath) -> Option<PathPoint> {
        let (path, total) = (&named.path, named.path.arc_length());
        let past = match self.to {
            Some(to) => {
                let span = Span { path: self.path, nodes: Some([self.from, to]) };
                self.along * named.place_of(span, 0)?.length(path)
            }
            None => self.along,
        };
        let (length, slack) =
            (length_to(path, named.node_index(self.from)?) + past, ROUNDING * total);
        match path.is_closed() {
            true => (past.abs() <= total + slack).then(|| path.at_length(length.rem_euclid(total))),
            false => (-slack..=total + slack).contains(&length).then(|| path.at_length(length)),
        }
    }

    /// The point there.
    pub fn point(self, named: &NamedPath) -> Option<Complex> {
        self.locate(named).map(|at| named.path.segments()[at.segment].point(at.t))
    }

    /// The anchor after a change of paths, or `None` if its part of the path is gone.
    ///
    /// While its nodes last, it is the same. Otherwise it is set anew at the nearest point.
    pub(crate) fn followed(self, succession: &Succession) -> Option<Self> {
        let Some(old) = succession.old(self.path) else { return Some(self) };
        let nodes = || [self.from].into_iter().chain(self.to);
        let has_nodes = |new: &NamedPath| nodes().all(|id| new.node_index(id).is_some());
        if succession.in_same_form(old).is_some_and(has_nodes) {
            return Some(self);
        }
        let (point, origin) = (self.point(old)?, old.path.node(old.node_index(self.from)?)?);
        let successors = succession.paths(&[self.path]).into_keys();
        let nearest = successors.filter_map(|id| {
            let new = succession.new_path(id)?;
            Some((new, new.path.nearest_within(point, f64::INFINITY)?))
        });
        let (new, (at, _)) = nearest.min_by(|(_, a), (_, b)| a.1.total_cmp(&b.1))?;
        if self.to.is_some() {
            return Some(Self::at(new, at));
        }
        let away =
            |&node: &usize| new.path.node(node).map_or(f64::INFINITY, |p| (p - origin).norm());
        let node = (0..new.path.node_count()).min_by(|a, b| away(a).total_cmp(&away(b)))?;
        let length = new.path.length_to(at) - length_to(&new.path, node);
        // Round a closed path there are two ways, of which the one of the old length is meant.
        let other = length - new.path.arc_length().copysign(length);
        let miss = |length: f64| (length.abs() - self.along.abs()).abs();
        let is_other = new.path.is_closed() && miss(other) < miss(length);
        Some(Self::along(new, node, if is_other { other } else { length }))
    }

    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self { along: self.along * self.to.map_or(factor, |_| 1.0), ..self }
    }

    pub(crate) fn check(self) -> Result<(), FileError> {
        match self.to.is_some() && !(0.0..=1.0).contains(&self.along) {
            true => Err(FileError::because("an anchor's share of a length must be from 0 to 1")),
            false => check_point(self.along.into()),
        }
    }
}

/// The length from the start of a path to one of its nodes.
fn length_to(path: &Path, node: usize) -> f64 {
    path.segments()[..node].iter().map(Segment::arc_length).sum()
}

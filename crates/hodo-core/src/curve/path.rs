use std::ops::Range;

use super::{CurveError, Segment};
use crate::Complex;

/// Ends this close, relative to the two segments' lengths, meet. Seven typed digits pass.
const GAP: f64 = 1e-6;
/// Tangents that differ by less than this many radians make a smooth join.
const SMOOTH: f64 = 1e-5;
/// A change of curvature below this share of it, or of 1/length, is no jump.
const CURVATURE_JUMP: f64 = 1e-3;
/// An end that moves by less than this share of the length has stayed.
const STAYED: f64 = 1e-9;

/// One or more segments, each starting where the one before it ends.
///
/// Node i is the start of segment i. An open path has one more node, at its end.
///
/// ```
/// use hodo_core::{Complex, Join, Node, Path};
///
/// let points = [(0.0, 0.0), (40.0, 20.0), (80.0, 0.0)].map(|(x, y)| Complex::new(x, y));
/// let arch = Path::through(&points.map(Node::Smooth), false)?;
/// assert_eq!(arch.join(1), Some(Join::Curvature));
///
/// let top = arch.point(arch.at_length(arch.arc_length() / 2.0));
/// assert!((top - points[1]).norm() < 1e-9);
/// # Ok::<(), hodo_core::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub(crate) segments: Vec<Segment>,
    pub(crate) closed: bool,
}

/// How two segments meet at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Join {
    /// The tangent jumps.
    Corner,
    /// The tangent is continuous and the curvature jumps.
    Tangent,
    /// Tangent and curvature are continuous.
    Curvature,
}

impl Path {
    /// Checks that the segments are finite and connect. They are kept exactly as given.
    pub fn new(segments: Vec<Segment>, closed: bool) -> Result<Self, CurveError> {
        if segments.is_empty() {
            return Err(CurveError::TooFewNodes);
        }
        if !segments.iter().all(|segment| segment.end().is_finite()) {
            return Err(CurveError::NotFinite);
        }
        let path = Self { segments, closed };
        for node in 0..path.node_count() {
            if let [Some(after), Some(next)] = path.sides(node) {
                let (a, b) = (&path.segments[after], &path.segments[next]);
                let width = (a.end() - b.start).norm();
                if width > GAP * (a.arc_length() + b.arc_length()) + 1e-12 * b.start.l1_norm() {
                    return Err(CurveError::Gap { after, width });
                }
            }
        }
        Ok(path)
    }

    /// The segments, in order of travel.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// Whether the last segment joins the first.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The exact length.
    pub fn arc_length(&self) -> f64 {
        self.segments.iter().map(Segment::arc_length).sum()
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.segments.len() + usize::from(!self.closed)
    }

    /// The position of a node, if the path has it.
    pub fn node(&self, node: usize) -> Option<Complex> {
        match self.sides(node) {
            [_, Some(after)] => Some(self.segments[after].start),
            [before, None] => Some(self.segments[before?].end()),
        }
    }

    /// The indices of the segments that arrive at and leave a node.
    pub fn sides(&self, node: usize) -> [Option<usize>; 2] {
        let count = self.segments.len();
        if node >= self.node_count() {
            return [None; 2];
        }
        let before = node.checked_sub(1).or(self.closed.then_some(count - 1));
        [before, (node < count).then_some(node)]
    }

    /// The node at which a segment ends.
    pub fn end_node(&self, segment: usize) -> usize {
        (segment + 1) % self.node_count()
    }

    /// The angle by which the direction of travel turns left at a node; `None` at an open end.
    pub(crate) fn corner_angle(&self, node: usize) -> Option<f64> {
        let [before, after] = self.sides(node).map(|side| Some(&self.segments[side?]));
        Some((after?.tangent(0.0) * before?.tangent(1.0).conj()).arg())
    }

    pub(crate) fn is_smooth(&self, node: usize) -> bool {
        self.corner_angle(node).is_some_and(|angle| angle.abs() < SMOOTH)
    }

    /// How the segments meet at a node; `None` at an open end.
    pub fn join(&self, node: usize) -> Option<Join> {
        let [before, after] = self.sides(node).map(|side| Some(&self.segments[side?]));
        let (before, after) = (before?, after?);
        if !self.is_smooth(node) {
            return Some(Join::Corner);
        }
        let (a, b) = (before.curvature(1.0), after.curvature(0.0));
        let scale = a.abs().min(b.abs()) + 1.0 / (before.arc_length() + after.arc_length());
        Some(if (a - b).abs() < CURVATURE_JUMP * scale { Join::Curvature } else { Join::Tangent })
    }

    /// The same path moved by `shift`.
    pub fn translated(&self, shift: Complex) -> Self {
        let mut moved = self.clone();
        moved.carry(0..self.segments.len(), shift);
        moved
    }

    fn carry(&mut self, range: Range<usize>, shift: Complex) {
        for segment in &mut self.segments[range] {
            segment.start += shift;
        }
    }

    /// This path with one segment reshaped.
    ///
    /// A moved end carries that side of an open path along. Where the tangent turns at a smooth
    /// join, the neighbour turns with it and keeps its own end points and its far tangent.
    pub fn with_segment(&self, index: usize, segment: Segment) -> Result<Self, CurveError> {
        let old = self.segments.get(index).ok_or(CurveError::NoSuchIndex(index))?;
        if !segment.end().is_finite() {
            return Err(CurveError::NotFinite);
        }
        if segment.arc_length() <= STAYED * old.arc_length() {
            return Err(CurveError::ZeroLength);
        }
        let mut path = self.clone();
        path.segments[index] = segment;
        let stayed = STAYED * old.arc_length().max(segment.arc_length());
        for (range, shift) in [
            (0..index, segment.start - old.start),
            (index + 1..self.segments.len(), segment.end() - old.end()),
        ] {
            if shift.norm() > stayed + 1e-15 * old.start.l1_norm() {
                if self.closed {
                    return Err(CurveError::WouldOpen);
                }
                path.carry(range, shift);
            }
        }
        for (node, at_end) in [(index, false), (self.end_node(index), true)] {
            if self.is_smooth(node) {
                if self.segments.len() == 1 && !path.is_smooth(node) {
                    return Err(CurveError::WouldKink);
                }
                let kept = self.corner_angle(node).unwrap_or(0.0);
                path.turn_at(node, if at_end { 1.0 } else { 0.0 }, kept);
            }
        }
        Ok(path)
    }

    /// Brings the corner at a node to the angle `target`. The leaving segment takes this `share`
    /// of the turn, and the arriving one the rest.
    pub(super) fn turn_at(&mut self, node: usize, share: f64, target: f64) {
        let (Some(angle), [Some(before), Some(after)]) =
            (self.corner_angle(node), self.sides(node))
        else {
            return;
        };
        let excess = angle - target;
        if (excess * (1.0 - share)).abs() > STAYED {
            self.segments[before] = self.segments[before].with_end_turned(excess * (1.0 - share));
        }
        if (excess * share).abs() > STAYED {
            self.segments[after] = self.segments[after].with_start_turned(-excess * share);
        }
    }
}

impl From<Segment> for Path {
    fn from(segment: Segment) -> Self {
        Self { segments: vec![segment], closed: false }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::c;
    use crate::{Node, Preimage};

    fn wave(closed: bool) -> Path {
        let points = [c(0., 0.), c(10., 6.), c(22., 1.), c(30., -9.), c(8., -14.)];
        Path::through(&points.map(Node::Smooth), closed).unwrap()
    }

    fn bent(segment: &Segment) -> Segment {
        let w = segment.preimage.coefficients();
        let w = Preimage::new(&[w[0] + c(0.1, 0.4), w[1], w[2] + c(0.3, -0.5)]).unwrap();
        Segment::new(segment.start, w)
    }

    #[test]
    fn a_gap_is_refused_with_its_place_and_width() {
        let sides = vec![Segment::line(c(0., 0.), c(4., 0.)), Segment::line(c(4., 3.), c(9., 3.))];
        assert_eq!(Path::new(sides, false), Err(CurveError::Gap { after: 0, width: 3.0 }));
    }

    #[test]
    fn a_reshaped_segment_carries_the_rest_and_keeps_the_joins_smooth() {
        let path = wave(false);
        let old = path.segments()[1];
        let changed = path.with_segment(1, bent(&old)).unwrap();
        for pair in changed.segments().windows(2) {
            assert!((pair[0].end() - pair[1].start).norm() < 1e-12);
            assert!((pair[0].tangent(1.0) - pair[1].tangent(0.0)).norm() < 1e-12);
        }
        assert_eq!(changed.segments()[3].preimage, path.segments()[3].preimage);
        assert_eq!([1, 3].map(|node| changed.join(node)), [Some(Join::Tangent); 2]);

        let restored = changed.with_segment(1, old).unwrap();
        for (a, b) in restored.segments().iter().zip(path.segments()) {
            assert!(a.polynomial().distance(&b.polynomial()) < 1e-12);
        }
    }

    #[test]
    fn a_closed_path_is_not_torn_open() {
        let path = wave(true);
        assert_eq!(path.with_segment(1, bent(&path.segments()[1])), Err(CurveError::WouldOpen));
    }
}

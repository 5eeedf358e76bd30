use std::ops::Range;

use crate::curve::Deviation;
use crate::{ArcLength, Complex, PathPoint, Segment};

/// A span after a modification. It may have more segments than its base, each made from one part
/// of one of the base's.
#[derive(Clone, Debug, PartialEq)]
pub struct SpanShape {
    pub(super) segments: Vec<Segment>,
    pub(super) cuts: Vec<PathPoint>,
}

impl SpanShape {
    pub(super) fn unchanged(segments: Vec<Segment>) -> Self {
        let cuts = (0..segments.len()).map(|segment| PathPoint { segment, t: 0.0 }).collect();
        Self { segments, cuts }
    }

    /// The segments.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// For each segment, the point of the base that became its start.
    pub fn cuts(&self) -> &[PathPoint] {
        &self.cuts
    }

    /// The exact length.
    pub fn arc_length(&self) -> f64 {
        self.segments.iter().map(Segment::arc_length).sum()
    }

    /// ‖δw‖ against a shape that this one was made from.
    pub fn norm_from(&self, earlier: &Self) -> f64 {
        norm(self.pairs(earlier))
    }

    /// The point at a share of the length, from 0 to 1.
    pub fn at_share(&self, share: f64) -> PathPoint {
        locate(self.segments.iter(), share * self.arc_length())
    }

    /// The share of the length that lies before a point.
    ///
    /// # Panics
    ///
    /// If it has no such segment.
    pub fn share_of(&self, at: PathPoint) -> f64 {
        let before: f64 = self.segments[..at.segment].iter().map(Segment::arc_length).sum();
        let length = before + ArcLength::new(&self.segments[at.segment]).at(at.t);
        (length / self.arc_length()).clamp(0.0, 1.0)
    }

    /// Where the point at a share of the length is.
    pub fn point(&self, share: f64) -> Complex {
        let at = self.at_share(share);
        self.segments[at.segment].point(at.t)
    }

    /// The point of this shape that corresponds to one of `other`, a shape of the same base.
    ///
    /// # Panics
    ///
    /// If `other` has no such segment.
    pub fn counterpart(&self, other: &Self, at: PathPoint) -> PathPoint {
        let cut = other.cuts[at.segment];
        let original = PathPoint { t: cut.t + at.t * (other.end_of(at.segment) - cut.t), ..cut };
        let segment = self.cuts.partition_point(|cut| *cut <= original).saturating_sub(1);
        let (from, to) = (self.cuts[segment].t, self.end_of(segment));
        PathPoint { segment, t: ((original.t - from) / (to - from)).clamp(0.0, 1.0) }
    }

    pub(super) fn bending_energy(&self) -> f64 {
        self.segments.iter().map(Segment::bending_energy).sum()
    }

    /// How far it is from a shape that it was made from.
    pub(super) fn deviation(&self, earlier: &Self) -> Deviation {
        Deviation::of(&self.pairs(earlier).collect::<Vec<_>>())
    }

    /// The segments that were made from some of the base's.
    pub(super) fn run(&self, of_base: &Range<usize>) -> &[Segment] {
        let first = |segment: usize| self.cuts.partition_point(|cut| cut.segment < segment);
        &self.segments[first(of_base.start)..first(of_base.end)]
    }

    /// The t in the base at which a segment's part of it ends.
    pub(super) fn end_of(&self, segment: usize) -> f64 {
        self.cuts.get(segment + 1).map(|cut| cut.t).filter(|t| *t > 0.0).unwrap_or(1.0)
    }

    /// Each segment, after the part of `earlier` that it was made from.
    pub(super) fn pairs<'a>(&'a self, earlier: &'a Self) -> impl Iterator<Item = [Segment; 2]> {
        let mut k = 0;
        self.cuts.iter().enumerate().map(move |(i, cut)| {
            while earlier.cuts.get(k + 1).is_some_and(|next| next <= cut) {
                k += 1;
            }
            let (from, to) = (earlier.cuts[k].t, earlier.end_of(k));
            let [start, end] = [cut.t, self.end_of(i)].map(|t| (t - from) / (to - from));
            [earlier.segments[k].part(start, end), self.segments[i]]
        })
    }
}

/// ‖δw‖ over some [pairs](SpanShape::pairs).
pub(super) fn norm(pairs: impl IntoIterator<Item = [Segment; 2]>) -> f64 {
    let squares = pairs.into_iter().map(|[old, new]| old.preimage.distance(&new.preimage).powi(2));
    squares.sum::<f64>().sqrt()
}

/// The point at a length along some segments. One within rounding of a node is on it.
pub(super) fn locate<'a>(segments: impl Iterator<Item = &'a Segment>, length: f64) -> PathPoint {
    let (mut left, mut last) = (length, 0);
    for (segment, curve) in segments.enumerate() {
        if left < curve.arc_length() - 1e-13 * length {
            let is_node = left <= 1e-13 * length;
            return PathPoint {
                segment,
                t: if is_node { 0.0 } else { ArcLength::new(curve).parameter(left) },
            };
        }
        (left, last) = (left - curve.arc_length(), segment);
    }
    PathPoint { segment: last, t: 1.0 }
}

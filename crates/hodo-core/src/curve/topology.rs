//! Reversing, cutting and joining paths, and rounding their corners.

use super::{CurveError, Path, PathPoint, Segment};
use crate::Complex;

/// A cut this near to a node, in t, is at the node.
const AT_A_NODE: f64 = 1e-8;
/// An end moves by at most this share of its segment to meet another.
const WIDEST_WELD: f64 = 0.1;

impl Path {
    /// The same path travelled the other way. A closed one keeps its first node.
    pub fn reversed(&self) -> Self {
        let segment = |i: usize| {
            let reversed = self.segments[i].reversed();
            Segment::new(self.node(self.end_node(i)).unwrap_or(reversed.start), reversed.preimage)
        };
        Self {
            segments: (0..self.segments.len()).rev().map(segment).collect(),
            closed: self.closed,
        }
    }

    /// The open paths between some nodes. An end of an open path cuts nothing.
    pub fn split_at(&self, nodes: &[usize]) -> Vec<Self> {
        let count = self.segments.len();
        let mut cuts: Vec<_> = nodes.iter().copied().filter(|&node| node < count).collect();
        cuts.extend((!self.closed).then_some(0));
        cuts.sort_unstable();
        cuts.dedup();
        let Some(&first) = cuts.first() else { return vec![self.clone()] };
        cuts.push(first + count);
        let part = |ends: &[usize]| Self {
            segments: (ends[0]..ends[1]).map(|i| self.segments[i % count]).collect(),
            closed: false,
        };
        cuts.windows(2).map(part).collect()
    }

    /// The exact part from one point to another. In a closed path it may pass the first node.
    ///
    /// `None` if it has no length, or if `to` comes first in an open path.
    pub fn part(&self, from: PathPoint, to: PathPoint) -> Option<Self> {
        let count = self.segments.len();
        let is_possible = from.segment.max(to.segment) < count && (self.closed || from <= to);
        let last = to.segment + if from <= to { 0 } else { count };
        let cut = |i: usize| {
            let start = if i == from.segment && from.t > AT_A_NODE { from.t } else { 0.0 };
            let end = if i == last && to.t < 1.0 - AT_A_NODE { to.t } else { 1.0 };
            (end - start > AT_A_NODE).then(|| self.segments[i % count].part(start, end))
        };
        let segments: Vec<_> =
            (from.segment..=last).filter(|_| is_possible).filter_map(cut).collect();
        (!segments.is_empty()).then_some(Self { segments, closed: false })
    }

    /// This open path, and then `next`.
    ///
    /// Where their ends are within `gap` of each other, this one's moves. Else a line connects them.
    pub fn joined(&self, next: &Self, gap: f64) -> Result<Self, CurveError> {
        if next.closed {
            return Err(CurveError::Closed);
        }
        Self::new(
            [&self.reaching(next.segments[0].start, gap)?[..], &next.segments].concat(),
            false,
        )
    }

    /// This open path, [joined](Self::joined) to its own start.
    pub fn closed(&self, gap: f64) -> Result<Self, CurveError> {
        Self::new(self.reaching(self.segments[0].start, gap)?, true)
    }

    fn reaching(&self, to: Complex, gap: f64) -> Result<Vec<Segment>, CurveError> {
        let mut segments = self.segments.clone();
        let last = segments.pop().filter(|_| !self.closed).ok_or(CurveError::Closed)?;
        let width = (to - last.end()).norm();
        if width <= 1e-14 * (last.arc_length() + to.l1_norm()) {
            segments.push(last);
        } else if width <= gap.min(WIDEST_WELD * last.arc_length()) {
            let moved = last.stretched(last.start, to);
            let keeps_direction = !last.is_straight() && !segments.is_empty();
            segments.push(if keeps_direction {
                moved.with_start_turned((last.tangent(0.0) / moved.tangent(0.0)).arg())
            } else {
                moved
            });
        } else {
            segments.extend([last, Segment::line(last.end(), to)]);
        }
        Ok(segments)
    }

    /// This path with an [arc](Self::arc) in place of a corner. The sides only get shorter.
    ///
    /// The arc touches each side within eight segments, and before the next corner.
    pub fn with_corner_rounded(
        &self,
        node: usize,
        radius: f64,
        accuracy: f64,
    ) -> Result<Self, CurveError> {
        let angle = self.corner_angle(node).ok_or(CurveError::NoSuchIndex(node))?;
        if self.is_smooth(node) {
            return Ok(self.clone());
        }
        let ([from, to], _) =
            self.inner_crossing(node, -radius * angle.signum()).ok_or(CurveError::NoRoom)?;
        let [arriving, leaving] = [from, to].map(|at| self.segments[at.segment].tangent(at.t));
        let sweep = ((leaving / arriving).arg() * angle.signum()).rem_euclid(std::f64::consts::TAU)
            * angle.signum();
        let arc = Self::arc(self.point(from), arriving, radius, sweep, accuracy)?;
        let ends = [
            PathPoint { segment: 0, t: 0.0 },
            PathPoint { segment: self.segments.len() - 1, t: 1.0 },
        ];
        let parts = match self.closed && to < from {
            true => [self.part(to, from), Some(arc), None],
            false => [self.part(ends[0], from), Some(arc), self.part(to, ends[1])],
        };
        Self::new(parts.into_iter().flatten().flat_map(|part| part.segments).collect(), self.closed)
            .map_err(|_| CurveError::NoRoom)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::samples::{self, c};
    use crate::{Join, Node};

    #[test]
    fn a_path_that_is_reversed_split_and_joined_again_covers_the_same_points() {
        let mut rng = fastrand::Rng::with_seed(1);
        for path in samples::paths(3, 40) {
            let (size, count) = (path.arc_length(), path.segments().len());
            let parts = path.reversed().split_at(&[0, rng.usize(..count), rng.usize(..count)]);
            let whole =
                parts.into_iter().reduce(|a, b| a.joined(&b, 1e-9 * size).unwrap()).unwrap();
            let whole = if path.is_closed() { whole.closed(1e-9 * size).unwrap() } else { whole };
            let (mut back, forth) = (samples::dense(&whole, 8), samples::dense(&path, 8));
            back.reverse();
            assert_eq!(back.len(), forth.len());
            assert!(back.iter().zip(forth).all(|(a, b)| (a - b).norm() < 1e-11 * size));

            let [a, b] = [rng.f64(), rng.f64()].map(|share| share * size);
            let part =
                path.part(path.at_length(a), path.at_length(b)).map(|part| part.arc_length());
            let expected = (a < b || path.is_closed()).then(|| (b - a).rem_euclid(size));
            assert!(
                part.is_some() == expected.is_some()
                    && (part.unwrap_or(0.0) - expected.unwrap_or(0.0)).abs() < 1e-11 * size
            );
        }
    }

    #[test]
    fn ends_that_are_apart_get_a_line() {
        let corner =
            Path::through(&[c(0.0, 0.0), c(4.0, 0.0), c(4.0, 3.0)].map(Node::Corner), false)
                .unwrap();
        assert!((corner.closed(0.01).unwrap().arc_length() - 12.0).abs() < 1e-14);
        assert_eq!(corner.closed(0.01).unwrap().closed(0.01), Err(CurveError::Closed));
    }

    #[test]
    fn a_rectangle_rounds_into_a_slot_and_no_further() {
        let corners = [c(0.0, 0.0), c(50.0, 0.0), c(50.0, 20.0), c(0.0, 20.0)];
        let rounded = |radius: f64| {
            corners.iter().try_fold(
                Path::through(&corners.map(Node::Corner), true).unwrap(),
                |path, corner| {
                    let node = (0..path.node_count())
                        .find(|&i| (path.node(i).unwrap() - corner).norm() < 1e-9)
                        .unwrap();
                    path.with_corner_rounded(node, radius, 1e-3)
                },
            )
        };
        for (radius, segments) in [(3.0, 8), (10.0, 6)] {
            let path = rounded(radius).unwrap();
            assert!((path.arc_length() - (140.0 + (2.0 * PI - 8.0) * radius)).abs() < 1e-9);
            assert_eq!(path.segments().len(), segments);
            assert!((0..segments).all(|node| path.join(node) != Some(Join::Corner)));
        }
        assert_eq!(rounded(10.1), Err(CurveError::NoRoom));
    }

    #[test]
    fn a_corner_between_curves_is_rounded_on_to_both() {
        let mut rng = fastrand::Rng::with_seed(5);
        for _ in 0..40 {
            let mut at = |x, y| c(x, y) + samples::point(&mut rng) * 3.0;
            let nodes = [
                Node::Smooth(at(-50.0, 0.0)),
                Node::Smooth(at(-25.0, 10.0)),
                Node::Corner(at(0.0, 40.0)),
                Node::Smooth(at(20.0, 15.0)),
                Node::Smooth(at(50.0, 0.0)),
            ];
            let path = Path::through(&nodes, false).unwrap();
            let rounded = path.with_corner_rounded(2, 4.0, 1e-4).unwrap();
            assert!((0..rounded.node_count()).all(|node| rounded.join(node) != Some(Join::Corner)));
            for segment in rounded.segments() {
                let middle = segment.point(0.5);
                let is_old = (path.point(path.nearest(middle)) - middle).norm() < 1e-9;
                assert!(is_old || (segment.curvature(0.5) * 4.0 + 1.0).abs() < 1e-3);
            }
        }
    }
}

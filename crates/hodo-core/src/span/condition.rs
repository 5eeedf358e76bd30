use std::ops::Range;

use super::MET;
use super::{SpanBase, SpanShape};
use crate::curve::Passage;
use crate::modify::validation::{check, finite};
use crate::solve::banded::ALLOWANCE;
use crate::{Complex, Join, NoSolution, Obstacle, Segment, tightest_bend};

/// What has to hold of a span after a modification. Segments are named by their indices in the base.
///
/// A length holds to a relative 10⁻¹², and a limit to 10⁻⁶ at every point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Condition {
    /// The lengths of some runs of segments, each times a weight, have this sum.
    Length {
        /// The runs and their weights.
        terms: Vec<(Range<usize>, f64)>,
        /// The sum.
        total: f64,
    },
    /// Some segments bend no tighter than a radius. The corners between them do not count.
    Radius {
        /// The segments.
        segments: Range<usize>,
        /// The radius.
        least: f64,
    },
    /// Some segments keep a distance from an obstacle, on the side where they are. If they cross
    /// it, that is the side which the shortest move leads to.
    Clearance {
        /// The segments.
        segments: Range<usize>,
        /// The obstacle.
        obstacle: Obstacle,
        /// The distance.
        least: f64,
    },
}

/// A place at which a [`Condition`] bears on a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// The index of the condition.
    pub condition: usize,
    /// The point of the shape; `None` for a length, which bears all along.
    pub point: Option<Complex>,
}

impl Condition {
    pub(super) fn check(&self, count: usize) -> Result<(), NoSolution> {
        let fits = |run: &Range<usize>| {
            check(run.start < run.end && run.end <= count, || {
                "a condition names segments that the span does not have".into()
            })
        };
        match self {
            Self::Length { terms, total } => {
                terms
                    .iter()
                    .try_for_each(|(run, weight)| fits(run).and(finite("a weight", *weight)))?;
                finite("the length", *total)
            }
            Self::Radius { segments, least } | Self::Clearance { segments, least, .. } => {
                fits(segments).and(finite("a limit", *least))?;
                check(*least > 0.0, || "a radius or a clearance must be above 0".into())
            }
        }
    }

    /// Whether the two need the same segments and rows, whatever their obstacles.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Clearance { segments: a, .. }, Self::Clearance { segments: b, .. }) => a == b,
            _ => self == other,
        }
    }

    /// For a radius or a clearance: its segments, its size and its obstacle.
    pub(super) fn limit(&self) -> Option<(&Range<usize>, f64, Option<&Obstacle>)> {
        match self {
            Self::Length { .. } => None,
            Self::Radius { segments, least } => Some((segments, *least, None)),
            Self::Clearance { segments, obstacle, least } => {
                Some((segments, *least, Some(obstacle)))
            }
        }
    }

    /// What the length of a segment of the base is multiplied by in its sum.
    pub(super) fn weight(&self, segment: usize) -> f64 {
        let Self::Length { terms, .. } = self else { return 0.0 };
        terms.iter().filter(|(run, _)| run.contains(&segment)).map(|(_, weight)| weight).sum()
    }

    /// What its sum lacks in a shape. That is zero for a radius or a clearance.
    pub(super) fn missing_length(&self, shape: &SpanShape) -> f64 {
        let Self::Length { terms, total } = self else { return 0.0 };
        let length = |run| shape.run(run).iter().map(Segment::arc_length).sum::<f64>();
        total - terms.iter().map(|(run, weight)| weight * length(run)).sum::<f64>()
    }

    /// If all the sums among some conditions only give the whole span one length: the index of the
    /// first, and that length.
    pub(super) fn whole_length(conditions: &[Self], base: &SpanBase) -> Option<(usize, f64)> {
        let sums = conditions.iter().enumerate().filter_map(|(k, condition)| {
            let Self::Length { terms, total } = condition else { return None };
            let ends =
                terms.iter().map(|(run, _)| run.end).filter(|end| *end < base.segments().len());
            let mut nodes = ends.chain(terms.iter().map(|(run, _)| run.start));
            let is_even = condition.weight(0) != 0.0
                && nodes.all(|node| condition.weight(node) == condition.weight(0));
            Some(is_even.then(|| (k, total / condition.weight(0))))
        });
        let sums = sums.collect::<Option<Vec<_>>>()?;
        let agrees = |first: &&(usize, f64)| {
            sums.iter().all(|sum| (sum.1 - first.1).abs() <= MET * first.1.abs())
        };
        sums.first().filter(agrees).copied()
    }

    /// Whether a radius or a clearance holds for a shape, on the side where an earlier one is.
    pub(super) fn admits(&self, earlier: &SpanShape, shape: &SpanShape) -> bool {
        let Some((segments, least, obstacle)) = self.limit() else { return true };
        let (curve, below) = (shape.run(segments), least * (1.0 - ALLOWANCE));
        let Some(obstacle) = obstacle else { return tightest_bend(curve, below).is_none() };
        let passage = Passage { curve: earlier.run(segments).to_vec(), ends: obstacle.ends() };
        obstacle.point_within(curve, below).is_none() && passage.leads_to(curve, obstacle.ends())
    }

    /// Whether it holds as closely as a stored rule has to.
    pub(super) fn holds(&self, shape: &SpanShape) -> bool {
        self.missing_length(shape).abs() <= 100.0 * MET * shape.arc_length()
            && self.admits(shape, shape)
    }

    /// Whether a radius or a clearance is missed at a node where nothing can be done about it.
    pub(super) fn is_hopeless(&self, base: &SpanBase, keeps_ends: bool) -> bool {
        let Some((segments, least, obstacle)) = self.limit() else { return false };
        let (count, below) = (base.segments().len(), least * (1.0 - ALLOWANCE));
        (segments.start..=segments.end).any(|node| {
            let (segment, t) = (&base.segments()[node.min(count - 1)], f64::from(node == count));
            let is_end = node == 0 || node == count;
            let join = base.join(node).filter(|_| is_end && !base.is_loop());
            let is_held = base.is_pinned(node) || is_end && keeps_ends || join.is_some();
            match obstacle {
                Some(obstacle) => is_held && obstacle.foot(segment.point(t), below).is_some(),
                None => join == Some(Join::Curvature) && segment.curvature(t).abs() * below > 1.0,
            }
        })
    }
}

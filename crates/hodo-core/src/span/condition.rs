use std::ops::Range;

use crate::modify::validation::{check, finite};
use crate::{Complex, NoSolution, Obstacle};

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

    /// Whether the two need the same segments and rows, whatever their sums and obstacles.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Length { terms: a, .. }, Self::Length { terms: b, .. }) => a == b,
            (Self::Clearance { segments: a, .. }, Self::Clearance { segments: b, .. }) => a == b,
            _ => self == other,
        }
    }

    /// The segments that it needs short, and how short for a span of this length.
    pub(super) fn fineness(&self, length: f64) -> Option<(Range<usize>, f64)> {
        match self {
            Self::Length { .. } => None,
            Self::Radius { segments, least } => {
                Some((segments.clone(), least.clamp(length / 40.0, length / 20.0)))
            }
            Self::Clearance { segments, .. } => Some((segments.clone(), length / 15.0)),
        }
    }

    /// The same for other segments, given where each node of the base is among those.
    pub(super) fn renumbered(&self, node: impl Fn(usize) -> usize) -> Self {
        let mut own = self.clone();
        let renumber = |run: &mut Range<usize>| *run = node(run.start)..node(run.end);
        match &mut own {
            Self::Length { terms, .. } => terms.iter_mut().for_each(|(run, _)| renumber(run)),
            Self::Radius { segments, .. } | Self::Clearance { segments, .. } => renumber(segments),
        }
        own
    }
}

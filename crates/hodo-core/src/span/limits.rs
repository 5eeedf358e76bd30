//! How a shape stands against the bound and the largest move.

use super::MET;
use super::{SpanBase, SpanModification, SpanShape, Stop};
use crate::{BoundRule, NoSolution};

pub(super) fn within_limits(
    base: &SpanBase,
    how: &SpanModification,
    shape: &SpanShape,
) -> Result<(), NoSolution> {
    match excess(base, how, shape) {
        (excess, _) if excess <= MET => Ok(()),
        (_, Some(Stop::Bound)) => {
            Err(NoSolution::OverBound { needed: shape.norm_from(base.shape()) })
        }
        _ => Err(NoSolution::TooFar { needed: largest_move(base, shape) }),
    }
}

/// The largest share by which a shape exceeds a limit, and which one that is.
pub(super) fn excess(
    base: &SpanBase,
    how: &SpanModification,
    shape: &SpanShape,
) -> (f64, Option<Stop>) {
    let bound = (how.bound.rule != BoundRule::Off)
        .then(|| (over(shape.norm_from(base.shape()), how.bound.delta), Some(Stop::Bound)));
    let moved =
        how.max_move.map(|most| (over(largest_move(base, shape), most), Some(Stop::LargestMove)));
    bound.into_iter().chain(moved).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((-1.0, None))
}

fn largest_move(base: &SpanBase, shape: &SpanShape) -> f64 {
    shape.deviation(base.shape()).distance
}

/// The share by which a value exceeds a limit, which may be zero.
pub(super) fn over(value: f64, limit: f64) -> f64 {
    if value == limit { 0.0 } else { (value / limit - 1.0).min(1e30) }
}

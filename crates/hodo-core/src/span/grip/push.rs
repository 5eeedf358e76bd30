//! A push: the grip goes in a direction until the change has a size.

use super::{FURTHEST, Pose, SpanGrip};
use crate::solve::banded::Effort;
use crate::span::limits::{excess, over};
use crate::span::ray::{self, Trial};
use crate::{BoundRule, Complex, SpanModification, SpanSolution, Stop};

/// A wire that is pushed this many lengths is as taut as it gets.
const TAUT: f64 = 4.0;

/// The first trial of a push goes at most this share of the length.
const FIRST_TRIAL: f64 = 0.05;

impl SpanGrip {
    /// The goal goes in the direction φ until ‖δw‖ against the shape at the start is r, or a limit
    /// is reached.
    pub(super) fn push(
        &self,
        how: &SpanModification,
        r: f64,
        phi: f64,
        effort: &Effort,
    ) -> SpanSolution {
        let (start, is_on) = (how.start(&self.base), how.bound.rule == BoundRule::On);
        let amount = if is_on { how.bound.delta } else { r.abs() };
        if amount == 0.0 || self.is_taut {
            let stop = (amount != 0.0).then_some(Stop::Locks);
            return SpanSolution { stop, ..SpanSolution::of(start.clone()) };
        }
        let task = (how.conditions.len() > usize::from(self.setup.program.keeps_length()))
            .then(|| self.task(how, effort))
            .flatten();
        let end = if how.conditions.is_empty() { FURTHEST } else { TAUT };
        let direction = Complex::cis(phi) * r.signum();
        let trial = |distance, pose: Pose| {
            let shape = self.shape(how, &pose.state, true);
            let (mut excess, mut stop) = excess(&self.base, how, &shape);
            let beyond = over(shape.norm_from(start), amount);
            if !is_on && beyond >= excess {
                (excess, stop) = (beyond, None);
            }
            Trial {
                distance,
                excess,
                result: (pose, SpanSolution { stop, ..SpanSolution::of(shape) }),
            }
        };
        let (first, mut stop) = ((0.5 * amount / self.setup.unit.sqrt()).min(FIRST_TRIAL), None);
        let found = ray::furthest(trial(0.0, self.at_rest()), first, end, |distance, nearest| {
            let tried = trial(
                distance,
                self.moved(task.as_ref(), &nearest.result.0, direction * distance, false),
            );
            stop = tried.result.1.stop;
            tried
        });
        let (pose, mut solution) = found.result;
        let contacts = task.zip(pose.pressed).map(|(task, iterate)| task.contacts(&iterate));
        solution.contacts = contacts.unwrap_or_default();
        solution.stop = match stop {
            _ if found.distance == end && solution.contacts.is_empty() => Some(Stop::Locks),
            _ if found.distance == end => Some(Stop::Conditions),
            // The push has gone all the way, which happens to end on the bound.
            Some(Stop::Bound) if is_on || how.from.is_none() && amount <= how.bound.delta => None,
            stop => stop,
        };
        solution
    }
}

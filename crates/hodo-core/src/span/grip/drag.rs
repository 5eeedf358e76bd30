//! A drag: the grip goes as near to a target as the limits and the conditions let it.

use super::{FURTHEST, Pose, SpanGrip};
use crate::solve::banded::{Effort, Iterate};
use crate::span::MET;
use crate::span::limits::excess;
use crate::span::mesh::Piece;
use crate::span::task::Task;
use crate::{BoundRule, Complex, SpanModification, SpanShape, SpanSolution, Stop};

/// A flick goes in strides of this many lengths, or in longer ones if it would take more of them.
const STRIDE: f64 = 0.08;
const MOST_STRIDES: f64 = 10.0;

impl SpanGrip {
    pub(super) fn drag(
        &self,
        how: &SpanModification,
        way: Complex,
        last: Option<Pose>,
        effort: &Effort,
    ) -> (Pose, SpanSolution) {
        let goal = way * (FURTHEST / way.norm()).min(1.0);
        let delta = (how.bound.rule != BoundRule::Off).then_some(how.bound.delta);
        let task = self.task(how, effort).map(|task| self.limited(task, delta, how.max_move));
        let (task, rest) = (task.as_ref(), self.at_rest());
        let last = last.filter(|last| task.is_none_or(|task| self.admits(task, last, &last.state)));
        let last = last.unwrap_or_else(|| rest.clone());
        // A curve that has gone round an obstacle cannot jump back.
        let may_rest =
            task.is_none_or(|task| last.state.is_at_rest() || self.keeps_sides(task, &last));
        let is_stuck = self.is_taut || delta == Some(0.0) || how.max_move == Some(0.0);
        let mut pose = match is_stuck || goal.norm() <= 1e-3 * MET && may_rest {
            true => rest,
            false => self.walked(task, &last, goal),
        };

        let is_short = (pose.state.pulled() - way).norm() > 1e3 * MET * goal.norm().max(1.0);
        let pressed = task.zip(pose.pressed.as_ref());
        let contacts = pressed.map(|(task, iterate)| task.contacts(iterate)).unwrap_or_default();
        let mut stop = match pressed {
            _ if delta == Some(0.0) => Stop::Bound,
            _ if how.max_move == Some(0.0) => Stop::LargestMove,
            Some((_, iterate)) if iterate.forces.bound > 0.0 => Stop::Bound,
            Some((task, iterate)) if task.is_at_largest_move(iterate) => Stop::LargestMove,
            _ if contacts.is_empty() => Stop::Locks,
            _ => Stop::Conditions,
        };
        let mut shape = self.shape(how, &pose.state, may_rest);
        if is_short && matches!(stop, Stop::Bound | Stop::LargestMove) {
            shape = pose
                .pressed
                .as_ref()
                .and_then(|iterate| self.onto_limit(how, iterate, goal, effort))
                .unwrap_or(shape);
            stop = excess(&self.base, how, &shape).1.filter(|_| !is_stuck).unwrap_or(stop);
        }
        pose.goal = goal;
        (pose, SpanSolution { stop: is_short.then_some(stop), contacts, ..SpanSolution::of(shape) })
    }

    /// A task under the limits, which are measured from the base.
    fn limited<'a>(
        &self,
        mut task: Task<'a>,
        delta: Option<f64>,
        max_move: Option<f64>,
    ) -> Task<'a> {
        let mut delta = delta.filter(|delta| *delta > 0.0);
        if self.how.from.is_some() && self.how.has_limit() {
            let (window, base) = (&self.setup.window, self.base.shape());
            task.problem.originals = window.moving.iter().map(|piece| piece.within(base)).collect();
            // What stays has used up some of Δ already.
            let used = |piece: &Piece| {
                piece.segment.preimage.distance(&piece.within(base).preimage).powi(2)
            };
            let used: f64 = window.before.iter().chain(&window.after).map(used).sum();
            delta = delta.map(|delta| (delta * delta - used).max(1e-12 * delta * delta).sqrt());
        }
        task.within(delta, max_move.filter(|most| *most > 0.0))
    }

    /// The pose at the end of one frame of a drag. Where something is in the way, a flick is cut
    /// into strides, so that the curve meets it as it would in a slow drag.
    fn walked(&self, task: Option<&Task>, from: &Pose, goal: Complex) -> Pose {
        let way = goal - from.goal;
        let strides = (way.norm() / STRIDE).ceil().min(MOST_STRIDES);
        let Some(task) = task.filter(|_| strides > 1.0) else {
            return self.moved(task, from, goal, true);
        };
        self.unhindered(task, from, goal, true).unwrap_or_else(|| {
            let goals =
                (0..strides as u32).rev().map(|left| goal - way * f64::from(left) / strides);
            goals.fold(from.clone(), |pose, goal| self.moved(Some(task), &pose, goal, true))
        })
    }

    /// Whether a pose is on the same side of every obstacle as the window at rest.
    fn keeps_sides(&self, task: &Task, pose: &Pose) -> bool {
        task.problem.are_on_same_sides(&task.at_rest(), &task.problem.iterate(pose.state.clone()))
    }

    /// The optimiser stops just inside a limit. This scales its change until it is exactly on it,
    /// unless the grip would pass its goal.
    fn onto_limit(
        &self,
        how: &SpanModification,
        iterate: &Iterate,
        goal: Complex,
        effort: &Effort,
    ) -> Option<SpanShape> {
        let problem = self.task(how, effort)?.problem;
        let iterate = problem.iterate(iterate.state.clone());
        let trial = |factor: f64| {
            (factor <= (goal.norm() / iterate.state.pulled().norm()).max(1.001)).then_some(())?;
            let shape = self.setup.shape(&problem.scaled(&iterate, factor)?.state);
            Some((excess(&self.base, how, &shape).0, shape))
        };
        // The secant method, from the guess that the excess grows as the change does.
        let (mut factor, mut slope, mut last, mut best) = (1.0, 1.0, None, None);
        for _ in 0..8 {
            let Some((excess, shape)) = trial(factor) else { break };
            if excess <= 0.0 && best.as_ref().is_none_or(|(other, _)| excess > *other) {
                best = Some((excess, shape));
            }
            if let Some((earlier, other)) = last.replace((factor, excess)) {
                slope = (excess - other) / (factor - earlier);
            }
            let step = -(excess + 3e-12) / slope;
            if (-1e-11..=0.0).contains(&excess) || !(-0.5..0.5).contains(&step) {
                break;
            }
            factor += step;
        }
        best.map(|(_, shape)| shape)
    }
}

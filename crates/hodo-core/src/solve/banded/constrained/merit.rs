//! The *merit* of a trial: its objective, plus each miss of a condition at a price above that
//! condition's force.

use super::super::program::pair;
use super::Problem;
use super::model::{Step, Trial};
use crate::Complex;

/// What a unit miss of each condition adds to the merit: twice the force that a step has found.
pub(super) struct Prices<'a> {
    step: &'a Step,
    gaps: Vec<f64>,
    limits: Vec<f64>,
    pull: Option<(Complex, f64)>,
}

impl<'a> Prices<'a> {
    pub fn new(problem: &Problem, now: &Trial, step: &'a Step, pull: Option<f64>) -> Self {
        let force = |&at: &usize| 2.0 * (pair(&now.iterate.state.x, at) + pair(&step.x, at)).norm();
        let mut limits = vec![0f64; problem.limits.len()];
        for of_limit in step.forces.contacts.chunk_by(|a, b| a.0.at.segment == b.0.at.segment) {
            let sums = problem.sums_by_limit(of_limit.iter());
            limits.iter_mut().zip(sums).for_each(|(price, sum)| *price = price.max(2.0 * sum));
        }
        let pull = problem
            .pull
            .zip(pull)
            .map(|(wanted, most)| (wanted.goal, most.min(2.0 * step.pull.norm())));
        Self { step, gaps: problem.program.forces.iter().map(force).collect(), limits, pull }
    }

    pub fn merit(&self, trial: &Trial) -> f64 {
        let (state, forces) = (&trial.iterate.state, &self.step.forces);
        let gaps =
            state.measures.gaps.iter().map(|(link, gap)| self.gaps[*link] * gap.norm_sqr().sqrt());
        let limits = self.limits.iter().zip(&trial.survey.misses).map(|(price, miss)| price * miss);
        let misses = trial.sums.iter().chain(trial.equations.iter().map(|(value, _)| value));
        let equations = misses.zip(forces.sums.iter().chain(&forces.equations));
        let long = [(trial.bound, forces.bound), (trial.gain, forces.gain)];
        let long = long.map(|(left, force)| -2.0 * force * left.unwrap_or_default().min(0.0));
        let pull = self.pull.map(|(goal, price)| price * (state.pulled() - goal).norm());
        let equations = equations.map(|(miss, force)| 2.0 * (miss * force).abs());
        trial.objective + gaps.chain(limits).chain(equations).chain(long).chain(pull).sum::<f64>()
    }
}

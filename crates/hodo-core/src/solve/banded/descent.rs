//! Damped Newton steps, each followed by corrections that bring the constraints back.

use super::newton::{Newton, Step, add, add_pair};
use super::program::{Program, State};
use super::projection::{CONVERGED, EXACT, HELD, LONGEST_STEP};
use super::skyline::dot;
use crate::Complex;

const MOST_STEPS: usize = 150;
/// A damped step this small is near a saddle.
const STALLED: f64 = 0.02;
const LEAST_DAMPING: f64 = 0.01;
const MOST_DAMPING: f64 = 1e8;
const MOST_HALVINGS: i32 = 8;
/// On the way, a miss of this times the square of the step does no harm.
const ROUGH: f64 = 0.02;
/// In a drag, no joint moves more than this many times as far as the goal.
const STRIDE: f64 = 8.0;
/// With less compliance than this, something cannot move.
const STUCK: f64 = 1e-10;

/// What is pulled goes to `goal`, with a force of at most `largest_force`.
#[derive(Clone, Copy)]
struct Pull {
    goal: Complex,
    largest_force: f64,
}

impl Program {
    /// Whether a small pull in any direction moves the chain at rest.
    pub fn can_move(&self) -> bool {
        Newton::new(self, &self.at_rest(), 0.0).is_some_and(|newton| {
            newton
                .compliance
                .values
                .into_iter()
                .chain(newton.length_compliance())
                .all(|c| c > STUCK)
        })
    }

    /// The force that moves the grip of the chain at rest by one unit, in its softest direction.
    /// A kept length does not count.
    pub fn stiffness(&self) -> f64 {
        let newton = Newton::new(self, &self.at_rest(), 0.0);
        newton.map_or(1.0, |newton| newton.softest_without_length()).max(STUCK).recip()
    }

    /// Whether the length is kept, and no longer than the held joints need.
    pub fn is_taut(&self) -> bool {
        let newton = self.keeps_length.then(|| Newton::new(self, &self.at_rest(), 0.0));
        newton.flatten().and_then(|newton| newton.length_compliance()).is_some_and(|c| c < STUCK)
    }

    /// The minimum that `start` leads down to. Every constraint holds in it, whatever happens.
    pub fn settle(&self, start: &State, goal: Complex, largest_force: f64) -> State {
        let mut state = start.clone();
        let mut sound = (self.violation(&start.measures) <= HELD).then(|| start.clone());
        let (mut least, mut last) = (0.0, 0.0);
        for _ in 0..MOST_STEPS {
            // A force far past the buckling load would need so much damping that nothing moved.
            let pull =
                Pull { goal, largest_force: largest_force.min(1.0 + 3.0 * state.force.norm()) };
            let Some((newton, step, damping)) = self.convex_step(&state, pull, least, last) else {
                break;
            };
            let size = self.size(&state.measures, &step.x);
            let escaped = (damping > least && size < STALLED)
                .then(|| self.escape(&newton, &state, &step, pull))
                .flatten();
            // A force can grow without moving anything, and only then make the chain buckle.
            let is_steady = (step.force - state.force).norm() < 0.01 * (1.0 + step.force.norm());
            let is_last = is_steady
                && escaped.is_none()
                && size < if damping > 0.0 { CONVERGED.powi(2) } else { CONVERGED };
            let next = escaped.or_else(|| self.search(&newton, &state, &step, pull, damping));
            (least, last) = (if next.is_some() { 0.0 } else { 8.0 * damping + 1.0 }, damping);
            state = next.unwrap_or(state);
            if self.violation(&state.measures) <= HELD {
                if is_last {
                    return state;
                }
                sound = Some(state.clone());
            }
        }
        let here = state.pulled();
        self.projected(state, here).or(sound).unwrap_or_else(|| self.at_rest())
    }

    /// As [`settle`](Self::settle), for a goal that has moved by `way` since `start`. Where the
    /// chain would snap through to another minimum, it only slides some way towards that.
    pub fn follow(&self, start: &State, goal: Complex, largest_force: f64, way: f64) -> State {
        let settled = self.settle(start, goal, largest_force);
        let gap = settled.distance(start);
        if gap <= STRIDE * way {
            return settled;
        }
        let mut whole = settled.x.clone();
        add(&mut whole, -1.0, &start.x);
        let part = |share| {
            let nearer = self.projected(self.advanced(start, share, &whole), settled.pulled());
            nearer.filter(|state| state.distance(start) < gap)
        };
        // On the way back, it has to have caught up when the goal is at rest again.
        let catching_up = 2.5 * gap * way / (goal.norm() + way);
        let share = (STRIDE * way).max(catching_up) / gap;
        let eased = (share < 1.0).then(|| part(share).or_else(|| part(share / 2.0)));
        eased.flatten().unwrap_or(settled)
    }

    /// A start for adding this much length. A straight chain gains none to first order, so it
    /// is given one bow, to the left or to the side on which it already bulges.
    pub fn bowed(&self, added: f64) -> State {
        let rest = self.at_rest();
        let bowed = Newton::new(self, &rest, 0.0).and_then(|newton| {
            (newton.compliance.values[0] < added).then_some(())?;
            let bow = newton.solve(self.side_load(), 0.0);
            let (size, gain) = (self.size(&rest.measures, &bow), newton.moved(&bow).re);
            let side = if gain < -1e-9 * size { -1.0 } else { 1.0 };
            let factor = side * (0.5 * added.sqrt()).min(LONGEST_STEP / 2.0) / size;
            let state = self.advanced(&rest, factor, &bow);
            self.restore(
                &newton,
                state,
                Complex::ZERO,
                f64::INFINITY,
                ROUGH * (factor * size).powi(2),
            )
        });
        bowed.unwrap_or(rest)
    }

    /// The step with the least damping, from `least` on, that gives the model a minimum.
    fn convex_step(
        &self,
        state: &State,
        pull: Pull,
        least: f64,
        last: f64,
    ) -> Option<(Newton<'_>, Step, f64)> {
        let more = |damping: &f64| Some((3.0 * damping).max(last / 9.0).max(LEAST_DAMPING));
        let mut dampings =
            std::iter::successors(Some(least), more).take_while(|d| *d < MOST_DAMPING);
        dampings.find_map(|damping| {
            let newton = Newton::new(self, state, damping)?;
            let step = newton.step(state, pull.goal, pull.largest_force)?;
            Some((newton, step, damping))
        })
    }

    /// The largest share of a step that lowers the cost.
    fn search(
        &self,
        newton: &Newton,
        state: &State,
        step: &Step,
        pull: Pull,
        damping: f64,
    ) -> Option<State> {
        let size = self.size(&state.measures, &step.x);
        let way = pull.goal + step.force * step.slack - state.pulled();
        // Damping inflates the force that moves the goal, and that would ask for more damping.
        let inflated = if step.slack == 0.0 { damping / (1.0 + damping) } else { 0.0 };
        let relief = newton.compliance.force_for(way, 0.0) * inflated;
        let mut forces = step.x.clone();
        newton.apply(&mut forces, relief);

        (0..=MOST_HALVINGS).find_map(|halvings| {
            let share = (LONGEST_STEP / size).min(1.0) * 0.5f64.powi(halvings);
            let mut next = self.advanced(state, share, &step.x);
            self.multipliers().for_each(|at| next.x[at] += share * forces[at]);
            next.force += (step.force + relief - state.force) * share;
            let accuracy = if size < CONVERGED { EXACT } else { ROUGH * (share * size).powi(2) };
            let next =
                self.restore(newton, next, state.pulled() + way * share, step.slack, accuracy)?;
            (size < CONVERGED || self.is_better(&next, state, step, pull)).then_some(next)
        })
    }

    /// A step down from a saddle, along the direction in which the cost curves down most.
    fn escape(&self, newton: &Newton, state: &State, step: &Step, pull: Pull) -> Option<State> {
        let mut load = self.side_load();
        let mut way = Vec::new();
        for _ in 0..8 {
            way = newton.solve(load, 0.0);
            let force = newton.compliance.force_for(newton.moved(&way), step.slack);
            newton.apply(&mut way, force);
            let size = self.size(&state.measures, &way);
            way.iter_mut().for_each(|x| *x /= size);
            load = self.cost_gradient(&way);
        }
        let side = if dot(&load, &step.x) < -1e-12 { -1.0 } else { 1.0 };
        [0.1, 0.03, 0.01, 0.001].into_iter().find_map(|size| {
            let next = self.advanced(state, side * size, &way);
            let goal = state.pulled() + newton.moved(&way) * side * size;
            let slack = if step.slack > 0.0 { f64::INFINITY } else { 0.0 };
            let next = self.restore(newton, next, goal, slack, 1e-6 * size * size)?;
            self.is_better(&next, state, step, pull).then_some(next)
        })
    }

    /// Whether the cost has fallen, with a price on missing the goal that exceeds the force.
    fn is_better(&self, next: &State, state: &State, step: &Step, pull: Pull) -> bool {
        let price = pull.largest_force.min(2.0 * step.force.norm().max(state.force.norm()));
        let miss = |state: &State| (state.pulled() - pull.goal).norm();
        let merit = |state: &State| self.lagrangian(&next.x, &state.measures) + price * miss(state);
        let noise = 4.0
            * (state.measures.noise
                + price * (HELD * state.measures.scale() + f64::EPSILON * miss(state)));
        merit(next) < merit(state) + noise
    }

    /// A load to the left all along. It grows along the chain, so that it has no symmetry.
    pub(super) fn side_load(&self) -> Vec<f64> {
        let (mut load, mut weight) = (vec![0.0; self.last + 1], 1.0);
        for (i, element) in self.elements.iter().enumerate() {
            weight += 0.1 * element.length;
            for at in [i, self.end_of(i)].into_iter().filter_map(|joint| self.shifts[joint]) {
                add_pair(&mut load, at, element.preimage.chord() * Complex::I * weight);
            }
        }
        load
    }
}

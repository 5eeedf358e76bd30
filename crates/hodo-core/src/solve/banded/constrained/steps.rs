//! From a posture to the minimum at an aim near it.

use super::super::newton::add;
use super::super::program::pair;
use super::super::projection::{HELD, LONGEST_STEP};
use super::super::skyline::dot;
use super::model::{Purpose, Step};
use super::{Aim, LONGEST_MOVE, Posture, Problem};

/// After a step this small, the next would not be seen.
const SETTLED: f64 = 2e-3;
/// Steps below this that undo each other only trade one point of contact for the next.
const SWINGING: f64 = 0.03;
/// A chain that snaps through slides on by at most this many times the way of its goal, or by this
/// share of its length.
const STRIDE: f64 = 8.0;
const LEAST_STRIDE: f64 = 0.04;
/// After a short move of the goal, a chain that still creeps after so many steps goes on with the next move.
const FRAME_STEPS: usize = 5;
const MOST_STEPS: usize = 60;
const MOST_CORRECTIONS: usize = 16;
const MOST_HALVINGS: i32 = 10;
/// On the way, the chain may come to this share of its distance from an obstacle.
const FLOOR: f64 = 0.2;
/// A condition that needs a larger force is out of reach: the chain would be all but kinked.
const MOST_FORCE: f64 = 2000.0;

impl Problem<'_> {
    /// `None` unless every condition holds in the end. The grip may stay short of its goal.
    pub(super) fn settle(&self, start: &Posture, aim: &Aim) -> Option<Posture> {
        let floors = floors(&start.aim, aim);
        let mut purpose =
            Purpose { aim, minimises: true, pulls: true, least: 0, faults: Some(&[]), terms: None };
        let (mut posture, mut longest) = (start.clone(), LONGEST_STEP);
        let (mut last, mut meets_goal) = (None::<(Vec<f64>, f64)>, None);
        let (mut reversals, way) = (0, (aim.goal - start.aim.goal).norm());
        let stride = if way > 0.0 { (STRIDE * way).max(LEAST_STRIDE) } else { f64::INFINITY };
        for round in 0..MOST_STEPS {
            let step = self.step(&posture, purpose)?;
            let size = self.program.size(&posture.state.measures, &step.x);
            let load = self.program.cost_gradient(&step.x);
            // There is no merit to search along, so a step that undoes the last one is cut short.
            longest = match last {
                Some((load, taken)) if dot(&load, &step.x) < 0.0 && size > 0.6 * taken => {
                    reversals += 1;
                    taken / 2.0
                }
                _ => LONGEST_STEP.min(1.5 * longest),
            };
            // A model that had to be stiffened again would only swing between the two.
            if round > 0 && step.stiffening > posture.stiffening && size < SWINGING {
                purpose.least = step.stiffening;
            }
            let change = (step.force - posture.state.force).norm();
            let is_steady =
                change < 0.02 * (1.0 + step.force.norm()) && (!step.clings || reversals > 0);
            let share;
            (posture, share) =
                self.advance(&posture, &step, aim, &floors, longest / size, |_| true)?;
            if largest_force(&posture) > 10.0 * MOST_FORCE {
                return None;
            }
            let is_small = size < SETTLED || reversals > 1 && size < SWINGING;
            if is_steady && is_small && share == 1.0 {
                meets_goal = Some(step.meets_goal);
                break;
            }
            let is_late =
                round >= FRAME_STEPS && way > 0.0 && way < LEAST_STRIDE && size < SWINGING;
            let has_slid =
                (is_late || posture.state.distance(&start.state) > stride) && posture.aim == *aim;
            if longest < SETTLED / 2.0 || has_slid && round > 1 {
                meets_goal = (step.meets_goal && size < SWINGING).then_some(true);
                break;
            }
            last = Some((load, share * size));
        }
        (largest_force(&posture) <= MOST_FORCE).then_some(())?;
        self.finish(posture, aim, &floors, meets_goal)
    }

    /// Takes the largest share of a step, up to `most`, that keeps every side and is allowed.
    pub(super) fn advance(
        &self,
        from: &Posture,
        step: &Step,
        aim: &Aim,
        floors: &[f64],
        mut most: f64,
        is_allowed: impl Fn(&Posture) -> bool,
    ) -> Option<(Posture, f64)> {
        if self.fences.iter().any(|fence| fence.obstacle.is_some()) {
            let moves =
                self.program.shifts.iter().flatten().map(|&at| pair(&step.x, at).norm_sqr());
            most = most.min(LONGEST_MOVE / moves.fold(0.0, f64::max).sqrt());
        }
        (0..=MOST_HALVINGS).find_map(|halvings| {
            let share = most.min(1.0) * 0.5f64.powi(halvings);
            let blend = |old: f64, new: f64| old + (new - old) * share;
            let mut state = from.state.clone();
            add(&mut state.x, share, &step.x);
            state.force += (step.force - state.force) * share;
            state.measures = self.program.measure_links(&state.x);
            let old_tensions = from.tensions.iter().copied().chain(std::iter::repeat(0.0));
            let pressures = step.pressures.iter().map(|&(spot, [a, b])| (spot, blend(a, b)));
            let next = Posture {
                state,
                aim: if share == 1.0 { aim.clone() } else { self.between(&from.aim, aim, share) },
                tensions: old_tensions.zip(&step.tensions).map(|(a, b)| blend(a, *b)).collect(),
                pressures: pressures.filter(|(_, force)| *force > 0.0).collect(),
                stiffening: step.stiffening,
            };
            let states = [from, &next].map(|own| (&own.state, &own.aim.offsets[..]));
            (next.state.measures.cost.is_finite()
                && is_allowed(&next)
                && self.keeps_sides(states, floors))
            .then_some((next, share))
        })
    }

    /// Makes the equations exact, and goes on until the exact tests of the fences agree.
    /// `meets_goal` is known only if the steps have converged.
    pub(super) fn finish(
        &self,
        mut posture: Posture,
        aim: &Aim,
        floors: &[f64],
        meets_goal: Option<bool>,
    ) -> Option<Posture> {
        let (mut faults, mut is_fenced) = (Vec::new(), meets_goal.is_none());
        let mut pulls = meets_goal == Some(true);
        for _ in 0..MOST_CORRECTIONS {
            if !is_fenced && self.miss(&posture, aim, pulls) <= HELD {
                let found = self.faults(&posture.state, aim);
                if found.is_empty() {
                    return Some(Posture { aim: aim.clone(), ..posture });
                }
                faults.extend(found);
                is_fenced = true;
            }
            let faults = is_fenced.then_some(&faults[..]);
            let step = self.step(
                &posture,
                Purpose { aim, minimises: false, pulls, least: 0, faults, terms: None },
            )?;
            let size = self.program.size(&posture.state.measures, &step.x);
            let (next, share) =
                self.advance(&posture, &step, aim, floors, LONGEST_STEP / size, |_| true)?;
            // The forces stay those of the minimum.
            let mut x = next.state.x;
            self.program.multipliers().for_each(|at| x[at] = posture.state.x[at]);
            (posture.state.x, posture.state.measures, posture.aim) =
                (x, next.state.measures, next.aim);
            (pulls, is_fenced) = (step.meets_goal, is_fenced && (size > SETTLED || share < 1.0));
        }
        None
    }

    /// Whether a posture meets its fences, on the sides on which an earlier one passes them.
    pub fn is_sound(&self, earlier: &Posture, posture: &Posture) -> bool {
        let states = [earlier, posture].map(|own| (&own.state, &own.aim.offsets[..]));
        self.keeps_sides(states, &floors(&earlier.aim, &posture.aim))
            && self.faults(&posture.state, &posture.aim).is_empty()
    }

    /// The largest miss of an equation, as a share of the chain's length.
    fn miss(&self, posture: &Posture, aim: &Aim, pulls: bool) -> f64 {
        let state = &posture.state;
        let sums = self.added(state).into_iter().zip(&aim.added).map(|(a, b)| (a - b).abs());
        let misses = sums.chain(pulls.then(|| (state.pulled() - aim.goal).l1_norm()));
        let violation = self.program.violation(&state.measures);
        misses.map(|miss| miss / state.measures.scale()).fold(violation, f64::max)
    }
}

pub(super) fn floors(from: &Aim, to: &Aim) -> Vec<f64> {
    from.limits.iter().zip(&to.limits).map(|(a, b)| FLOOR * a.min(*b)).collect()
}

fn largest_force(posture: &Posture) -> f64 {
    let pressures = posture.pressures.iter().map(|(_, force)| force);
    posture.tensions.iter().chain(pressures).fold(0.0, |most, force| force.abs().max(most))
}

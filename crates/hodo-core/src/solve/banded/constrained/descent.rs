//! From any iterate down to a minimum at which every condition holds.
//!
//! A step has to lower the merit. A good step can raise that, since it leaves curved conditions by
//! its square. So a step that fails gets one more after it before both are taken back.

use super::super::State;
use super::super::newton::add;
use super::super::program::pair;
use super::super::projection::LONGEST_STEP;
use super::limits::ALLOWANCE;
use super::merit::Prices;
use super::model::{LEAST_DAMPING, Purpose, Step, Trial};
use super::{Iterate, LONGEST_MOVE, LimitKind, Problem};
use crate::{Complex, Segment};

/// It ends after a step that changes the merit by less than this share of the objective.
const SETTLED: f64 = 1e-4;
/// A pressed grip has stopped when a step moves it by less than this many units.
const CREEP: f64 = 3e-4;
/// After a setback it also ends if this many steps change the objective by less than this share.
const STALL_STEPS: usize = 3;
const STALL: f64 = 2e-3;
const MOST_STEPS: usize = 120;
const MOST_HALVINGS: i32 = 10;
/// No step is worth taking that changes 1 + f by less than this share.
const SHORTEST_STEP: f64 = 1e-6;
/// A step that would change 1 + f by more than this share is wild: the model no longer holds there.
const WILD: f64 = 1.0;
/// It gives up at a wild step, or after more than this many were taken back, unless the conditions
/// are missed by less than `ROUGH` by then.
const PATIENCE: usize = 1;
const ROUGH: f64 = 1e-3;
/// On the way, the chain may come to this share of its distance from an obstacle.
const FLOOR: f64 = 0.2;
/// A grip has slipped off an obstacle when the chain may carry only this share of its load.
const SLIP: f64 = 0.7;
/// The force of Δ weighs on ∫|f|² by at most this many times as much as the cost does. A harder
/// pull would gain a little reach by a kink at the grip.
const BOUND_WEIGHT: f64 = 2.0;

/// What is known of a descent, and how much is asked of it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Descent {
    /// Every condition holds at its start, so it never gives up.
    Feasible,
    /// It is on the way to a further aim, and a rough minimum will do.
    Stage,
    Last,
}

impl Problem<'_> {
    /// The minimum from a start at which every condition holds, so it cannot fail. Where the
    /// minimum is not found, it goes part of the way, or stays. The grip may stay short of its goal.
    pub fn improve(&self, start: Iterate) -> Iterate {
        let floors = self.floors(&start);
        let Some((end, arrives)) = self.descend(start.clone(), &floors, Descent::Feasible) else {
            return start;
        };
        let last = end.iterate.clone();
        let part = |share: f64| {
            let mut partial = last.clone();
            partial.state = self.between(&start.state, &last.state, share);
            self.keeps_sides([&start, &partial], &floors).then_some(())?;
            self.restore(self.trial(partial, Some(&[])), &floors, false)
        };
        let whole = self.restore(end, &floors, arrives);
        whole.or_else(|| [0.9, 0.6, 0.25].into_iter().find_map(part)).unwrap_or(start)
    }

    /// An iterate with its whole change scaled by a factor near 1, if every condition allows that.
    pub fn scaled(&self, iterate: &Iterate, factor: f64) -> Option<Iterate> {
        let mut scaled = iterate.clone();
        scaled.state = self.between(&self.program.at_rest(), &iterate.state, factor);
        self.restore(self.trial(scaled, Some(&[])), &vec![0.0; self.limits.len()], false)
    }

    /// Whether every limit holds for an iterate, on the sides on which an earlier one passes.
    pub fn admits(&self, earlier: &Iterate, iterate: &Iterate) -> bool {
        self.bound_left(&iterate.state).is_none_or(|left| left >= -ALLOWANCE)
            && self.are_on_same_sides(earlier, iterate)
            && self.faults(&iterate.state).is_empty()
    }

    pub fn are_on_same_sides(&self, earlier: &Iterate, iterate: &Iterate) -> bool {
        self.keeps_sides([earlier, iterate], &vec![0.0; self.limits.len()])
    }

    /// The trial at which the steps end, and whether its grip is at the goal.
    pub(super) fn descend(
        &self,
        start: Iterate,
        floors: &[f64],
        kind: Descent,
    ) -> Option<(Trial, bool)> {
        let mut damping = start.damping;
        let mut now = self.trial(start, Some(&[]));
        // The trial before a step that raised the merit, and the size of that step.
        let mut fallback = None::<(Trial, f64)>;
        let (mut longest, mut change, mut setbacks) = (LONGEST_STEP, 0.1, 0);
        let (first, mut arrives, mut last_gain) = (now.objective, false, f64::MIN_POSITIVE);
        let mut objectives = Vec::new();
        for _ in 0..MOST_STEPS {
            let pull = self.largest_pull(&now.iterate);
            let Some(step) = self.step(&now, Purpose::Minimise { pull, change }, damping) else {
                break;
            };
            let size = self.program.size(&now.iterate.state.measures, &step.x);
            let is_lost = step.is_strained || size > WILD || setbacks > PATIENCE;
            if kind != Descent::Feasible && is_lost && (step.is_strained || self.miss(&now) > ROUGH)
            {
                return None;
            }
            let Some((next, share)) = self.advance(&now.iterate, &step, floors, longest / size)
            else {
                break;
            };
            let next = self.trial(next, Some(&[]));
            (damping, change) = (step.damping, step.change.clamp(1e-3, 3.0));
            let prices = Prices::new(self, &now, &step, pull);
            let reference = fallback.as_ref().map_or(&now, |(trial, _)| trial);
            let gain = prices.merit(reference) - prices.merit(&next);
            let least = if kind == Descent::Stage { 100.0 } else { 1.0 } * SETTLED * next.objective
                + 1e-9 * first
                + 1e-20;
            let is_steady = pull
                .zip(self.largest_pull(&next.iterate))
                .is_none_or(|(old, new)| step.arrives || (new - old).abs() < 0.02 * old);
            let is_sliding_in = self.is_sliding_in(&now.iterate);
            setbacks += usize::from(is_sliding_in && share < 0.1);
            // While the gains shrink quickly, the next will be smaller still.
            let ratio = gain.abs() / std::mem::replace(&mut last_gain, gain.abs());
            let next_gain = gain.abs() * (1.0 + damping) * (4.0 * ratio).clamp(0.05, 1.0);
            let is_settled = is_steady && next_gain < least && fallback.is_none();
            // A grip that is pressed on an obstacle would creep along it for many steps.
            let way = (next.iterate.state.pulled() - now.iterate.state.pulled()).norm();
            let is_stuck = pull.is_some()
                && !step.arrives
                && !step.forces.contacts.is_empty()
                && (1.0 + damping) * way.max(0.1 * size) < CREEP;
            if !is_sliding_in && share == 1.0 && (is_settled || is_stuck) {
                (now, fallback, arrives) = (next, None, step.arrives);
                break;
            }
            match fallback.take() {
                _ if gain > 0.0 || is_sliding_in => {
                    (now, longest) = (next, LONGEST_STEP.min(2.0 * longest));
                    let relief = if setbacks == 0 { 4.0 } else { 1.5 };
                    damping = if damping > LEAST_DAMPING { damping / relief } else { 0.0 };
                }
                None => fallback = Some((std::mem::replace(&mut now, next), share * size)),
                Some((earlier, size)) => {
                    (now, longest, damping) = (earlier, size / 2.0, 3.0 * damping + 0.5);
                    setbacks += 1;
                }
            }
            objectives.push(now.objective);
            let earlier = objectives.iter().rev().nth(STALL_STEPS);
            let has_stalled = !is_sliding_in
                && setbacks > 0
                && (kind == Descent::Feasible || self.miss(&now) < 0.1 * ROUGH)
                && is_steady
                && earlier
                    .is_some_and(|objective| (objective - now.objective).abs() < STALL * objective);
            if has_stalled || longest < SHORTEST_STEP {
                break;
            }
        }
        let mut last = fallback.map_or(now, |(earlier, _)| earlier);
        let is_near = kind != Descent::Stage || self.miss(&last) < 10.0 * ROUGH;
        last.iterate.damping = damping.min(1.0) / 4.0;
        (is_near && !self.is_sliding_in(&last.iterate)).then_some((last, arrives))
    }

    fn is_sliding_in(&self, iterate: &Iterate) -> bool {
        self.limits.iter().zip(&iterate.offsets).any(|(limit, offset)| limit.offset != *offset)
    }

    /// The largest force of the pull in the next step.
    fn largest_pull(&self, iterate: &Iterate) -> Option<f64> {
        let (pull, force) = (self.pull?, iterate.state.force.norm());
        // A force far past the buckling load would need so much damping that nothing moved.
        let largest = pull.largest_force.min(1.0 + 3.0 * force);
        let pressing = iterate.ceiling.min(force * self.spare_load(&iterate.state).sqrt());
        let largest = largest.min(pull.largest_load.max(pressing));
        let Some(delta) = self.bound.filter(|_| iterate.forces.bound > 0.0) else {
            return Some(largest);
        };
        // The weight is about linear in the force, and −4 at none.
        let weight = iterate.forces.bound * self.unit / (delta * delta);
        Some(largest.min(force * (BOUND_WEIGHT + 4.0) / (weight + 4.0)).max(1e-12))
    }

    /// How many times its present load the pull may put on the chain.
    fn spare_load(&self, state: &State) -> f64 {
        let Some(pull) = self.pull else { return f64::INFINITY };
        let loads = self.program.forces.iter().map(|&at| pair(&state.x, at).norm_sqr());
        pull.largest_load / loads.fold(f64::MIN_POSITIVE, f64::max).sqrt()
    }

    /// Takes the largest share of a step, up to `most`, that keeps every side.
    pub(super) fn advance(
        &self,
        from: &Iterate,
        step: &Step,
        floors: &[f64],
        mut most: f64,
    ) -> Option<(Iterate, f64)> {
        if self.limits.iter().any(|limit| matches!(limit.kind, LimitKind::Clearance(_))) {
            let moves =
                self.program.shifts.iter().flatten().map(|&at| pair(&step.x, at).norm_sqr());
            most = most.min(1.5 * LONGEST_MOVE / moves.fold(0.0, f64::max).sqrt());
        }
        let mut share = 2.0 * most.min(1.0);
        for _ in 0..=MOST_HALVINGS {
            share /= 2.0;
            let next = self.after(from, step, share);
            // At rest ‖δw‖ has no gradient, so the first step knows nothing of Δ.
            let left =
                [from, &next].map(|iterate| self.bound_left(&iterate.state).unwrap_or_default());
            if left[1] < left[0].min(0.0) - 0.5 {
                share *= 2.0 / (1.0 - left[1]);
            } else if next.state.measures.cost.is_finite()
                && self.keeps_sides([from, &next], floors)
            {
                return Some((next, share));
            }
        }
        None
    }

    fn after(&self, from: &Iterate, step: &Step, share: f64) -> Iterate {
        // Damping inflates the forces of a step, and those would ask for more damping.
        let trust = share / (1.0 + step.damping).sqrt();
        let blend = |old: f64, new: f64| old + (new - old) * trust;
        let mut state = from.state.clone();
        add(&mut state.x, share, &step.x);
        self.program
            .multipliers()
            .for_each(|at| state.x[at] = from.state.x[at] + trust * step.x[at]);
        state.force += (step.pull - state.force) * trust;
        state.measures = self.program.measure_links(&state.x);

        let (old, mut forces) = (&from.forces, step.forces.clone());
        for (new, old) in [(&mut forces.sums, &old.sums), (&mut forces.equations, &old.equations)] {
            new.iter_mut()
                .enumerate()
                .for_each(|(k, new)| *new = blend(*old.get(k).unwrap_or(&0.0), *new));
        }
        forces.gain = blend(old.gain, forces.gain);
        // Only the force of Δ tells the model how curved that bound is, so a short step learns it too.
        forces.bound = old.bound + (forces.bound - old.bound) * trust / share;
        // The contacts are new in every step, so only their sum for each limit is blended.
        let [before, now] =
            [old, &step.forces].map(|forces| self.sums_by_limit(forces.contacts.iter()));
        for (contact, force) in &mut forces.contacts {
            *force *= blend(before[contact.limit] / now[contact.limit], 1.0).min(2.0);
        }
        let offsets = self.limits.iter().zip(&from.offsets);
        let offsets =
            offsets.map(|(limit, offset)| self.next_offset(limit, *offset, share)).collect();
        let slips = self.spare_load(&state) < SLIP && self.spare_load(&from.state) >= SLIP;
        let ceiling = match slips {
            _ if step.arrives => f64::INFINITY,
            true => from.ceiling.min(state.force.norm() / 3.0),
            false => from.ceiling,
        };
        Iterate { state, offsets, forces, damping: 0.0, ceiling }
    }

    /// The most that a trial misses a condition by, in about the program's unit of length.
    fn miss(&self, trial: &Trial) -> f64 {
        let gaps = trial.iterate.state.measures.gaps.iter().map(|(_, gap)| gap.l1_norm());
        let offsets = self.limits.iter().zip(&trial.iterate.offsets);
        let offsets = offsets.map(|(limit, offset)| (offset - limit.offset).norm() / self.unit);
        let equations = trial.equations.iter().map(|(value, _)| value).chain(&trial.sums);
        let rows = trial.survey.rows.iter().map(|(row, _)| -0.1 * row.value);
        gaps.chain(offsets).chain(equations.map(|miss| miss.abs())).chain(rows).fold(0.0, f64::max)
    }

    /// For each limit, the distance below which no step may take the chain.
    pub(super) fn floors(&self, iterate: &Iterate) -> Vec<f64> {
        let segments = self.segments(&iterate.state);
        let floor = |(limit, offset): (&super::Limit, &Complex)| {
            let LimitKind::Clearance(obstacle) = &limit.kind else { return 0.0 };
            let moved = |segment: &Segment| segment.translated(-offset);
            let curve: Vec<_> = segments[limit.links.clone()].iter().map(moved).collect();
            FLOOR * obstacle.gap(&curve, 0.5 * limit.size).map_or(0.5 * limit.size, |(gap, _)| gap)
        };
        self.limits.iter().zip(&iterate.offsets).map(floor).collect()
    }

    /// The shape a share of the way from one state to another, with the forces of the second.
    fn between(&self, from: &State, to: &State, share: f64) -> State {
        let x = from.x.iter().zip(&to.x).map(|(from, to)| from + share * (to - from));
        let mut x: Vec<_> = x.collect();
        self.program.multipliers().for_each(|at| x[at] = to.x[at]);
        State { measures: self.program.measure_links(&x), x, force: to.force }
    }

    pub(super) fn sums_by_limit<'a>(
        &self,
        contacts: impl Iterator<Item = &'a (super::Contact, f64)>,
    ) -> Vec<f64> {
        let mut sums = vec![0.0; self.limits.len()];
        contacts.for_each(|(contact, force)| sums[contact.limit] += force);
        sums
    }
}

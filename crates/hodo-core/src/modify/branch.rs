//! Following one solution of a slider method while the parameters move.
//!
//! The parameters go from their old values to the new in steps, each short enough that the
//! solution plainly has one successor. So a slider that jumps gives what a slow one would.

use std::f64::consts::{PI, TAU};
use std::mem::discriminant;

use super::base::{Base, Coefficients, padded};
use super::{BoundRule, Followed, Method, Modification, NoSolution, Parameter, slider};
use crate::Segment;

/// A successor is plain if it is nearer than this share of the way to any other solution.
const PLAIN: f64 = 0.3;
/// Where solutions appear or vanish, a new one can take the old one's place, so steps are shorter.
const CAUTION: f64 = 0.1;
/// The most that a signature may move in one step.
const STRIDE: f64 = 0.2;
/// A move this small is continuous, even where branches meet and either could be the successor.
const CONTINUOUS: f64 = 1e-3;
/// The first and longest step, as a share of the way. No multiple of it is a round number.
const LONGEST_STEP: f64 = 0.53;
/// The most that a direction turns in one step, in radians.
const LONGEST_TURN: f64 = 0.3;
/// A branch that has no successor even this share of the way ahead has ended.
const SHORTEST_STEP: f64 = 1e-10;
const MOST_STEPS: usize = 2000;
/// A direction that turns by more than this has wrapped round the end of its slider.
const WRAPPED: f64 = 1.5 * PI;

pub(super) fn follow(
    base: &Base,
    modification: &Modification,
    previous: &Modification,
    shown: &Segment,
) -> Result<Followed, NoSolution> {
    let solutions = slider::solve(base, modification)?;
    let change = |segment: &Segment| {
        let [old, new] = [&base.segment, segment].map(|s| s.preimage.coefficients());
        padded(old.iter().zip(new).map(|(old, new)| new - old))
    };
    let goal = match Route::new(base, previous, modification) {
        Some(route) => route.track(change(shown))?,
        None => change(shown),
    };
    let changes: Vec<_> = solutions.iter().map(|solution| change(&solution.segment)).collect();
    // From the base itself every branch is as near, and the first is the best.
    let chosen = if goal == Coefficients::zeros() { 0 } else { nearest(base, &changes, &goal) };
    Ok(Followed { solutions, chosen })
}

fn nearest(base: &Base, among: &[Coefficients], to: &Coefficients) -> usize {
    let distance = |k: &usize| base.norm_of(&(among[*k] - to));
    (0..among.len()).min_by(|j, k| distance(j).total_cmp(&distance(k))).unwrap_or(0)
}

/// The straight way between two settings of the same sliders.
struct Route<'a> {
    base: &'a Base,
    from: &'a Modification,
    to: &'a Modification,
    /// Each parameter that moves, with its first and last value.
    moves: Vec<(Parameter, f64, f64)>,
}

/// The solutions at one setting, as *signatures*: δw over a scale. Where all solutions shrink to
/// nothing together, the scale shrinks with them, so that their signatures stay apart.
struct Station {
    signatures: Vec<Coefficients>,
    scale: f64,
}

impl<'a> Route<'a> {
    /// `None` if no sliders lead from one to the other, or the method has a single branch.
    fn new(base: &'a Base, from: &'a Modification, to: &'a Modification) -> Option<Self> {
        let parameters = branching_parameters(&to.method)?;
        let alike = discriminant(&from.method) == discriminant(&to.method)
            && from.bound.rule == to.bound.rule
            && from.prepare(&base.segment).is_ok()
            && branching_parameters(&from.method)? == parameters;
        let course = |parameter| {
            let (old, new) = (from.method.get(parameter)?, to.method.get(parameter)?);
            let wrapped = matches!(parameter, Parameter::Phase(_)) && (new - old).abs() > WRAPPED;
            let old = if wrapped { new + (old - new + PI).rem_euclid(TAU) - PI } else { old };
            (old != new).then_some((parameter, old, new))
        };
        alike.then(|| Self {
            base,
            from,
            to,
            moves: parameters.into_iter().filter_map(course).collect(),
        })
    }

    fn station(&self, share: f64) -> Option<Station> {
        let between =
            |old: f64, new: f64| if old == new { new } else { old * (1.0 - share) + new * share };
        let mut here = self.to.clone();
        here.bound.delta = between(self.from.bound.delta, self.to.bound.delta);
        for &(parameter, old, new) in &self.moves {
            here.method.set(parameter, between(old, new));
        }
        let roots = here.roots(self.base).ok()?;
        let norm = self.base.norm_of(&roots[0].change);
        let scale = match here.method {
            Method::EndsTangents { .. } if here.bound.rule != BoundRule::On => {
                self.base.norm.max(norm)
            }
            Method::TangentsLegendre { .. } => norm.copysign(roots[0].amount),
            _ => norm,
        };
        let signatures = roots.iter().map(|root| root.change.unscale(scale)).collect();
        (scale != 0.0).then_some(Station { signatures, scale })
    }

    /// What `change`, a solution at the start, has become at the end.
    fn track(&self, change: Coefficients) -> Result<Coefficients, NoSolution> {
        // Without solutions that can be told apart at both ends, there is no branch to keep.
        let (Some(mut here), Some(_)) = (self.station(0.0), self.station(1.0)) else {
            return Ok(change);
        };
        let mut chosen = nearest(self.base, &here.signatures, &change.unscale(here.scale));
        let turns =
            self.moves.iter().filter(|(parameter, ..)| matches!(parameter, Parameter::Phase(_)));
        let longest = turns
            .map(|(_, old, new)| LONGEST_TURN / (new - old).abs())
            .fold(LONGEST_STEP, f64::min);
        let (mut done, mut step) = (0.0, longest);
        for _ in 0..MOST_STEPS {
            let share = f64::min(done + step, 1.0);
            let next = self.station(share);
            match next.and_then(|next| Some((self.successor(&here, chosen, &next)?, next))) {
                Some((k, last)) if share == 1.0 => return Ok(last.signatures[k].scale(last.scale)),
                Some(found) => {
                    ((chosen, here), done, step) = (found, share, longest.min(2.0 * step))
                }
                None if step < SHORTEST_STEP => break,
                None => step = (share - done) / 3.0,
            }
        }
        Err(NoSolution::BranchEnds)
    }

    /// The solution at `next` that continues solution `chosen` of `here`, if that is plain.
    fn successor(&self, here: &Station, chosen: usize, next: &Station) -> Option<usize> {
        let distance = |a: &Coefficients, b: &Coefficients| self.base.norm_of(&(a - b));
        let room = |all: &[Coefficients], k: usize| {
            let others = (0..all.len()).filter(|j| *j != k);
            others.map(|j| PLAIN * distance(&all[j], &all[k])).fold(STRIDE, f64::min)
        };
        let found = nearest(self.base, &next.signatures, &here.signatures[chosen]);
        let mut plain = room(&here.signatures, chosen).min(room(&next.signatures, found));
        if here.signatures.len() != next.signatures.len() {
            plain *= CAUTION;
        }
        let moved = distance(&here.signatures[chosen], &next.signatures[found]);
        (moved <= plain.max(CONTINUOUS)).then_some(found)
    }
}

/// The independent parameters of a method that can have several solutions.
fn branching_parameters(method: &Method) -> Option<Vec<Parameter>> {
    use Parameter::{Amount, Gamma, Magnitude, Phase};
    Some(match method {
        Method::TangentsLegendre { .. } | Method::Ends { .. } => vec![Amount, Phase(0), Phase(1)],
        Method::EndsTangents { r } if r.len() == 1 => vec![Amount],
        Method::EndsTangents { .. } => vec![Magnitude(0), Magnitude(1)],
        Method::Length { fixed, .. } => {
            fixed.iter().map(|&(k, _)| Gamma(k)).chain([Amount]).collect()
        }
        _ => return None,
    })
}

//! The methods without a grip: a span is given a length, or meets its conditions.
//!
//! A radius or a clearance is a local need, and a length concerns the whole span. So the first are
//! met first, each where it is missed, and then the lengths.

use super::MET;
use super::course::Course;
use super::lengths::Lengths;
use super::limits::{excess, within_limits};
use super::local::Local;
use super::need::needs;
use super::ray::{self, Trial};
use super::{Condition, SpanBase, SpanMethod, SpanModification, SpanSolution, mesh};
use crate::NoSolution;
use crate::solve::banded::Effort;

/// A length can grow this many times in one step.
const LARGEST_GROWTH: f64 = 1e4;
/// A curve is first taken off the obstacles that it crosses by this share of its clearances.
const UNCROSSED: f64 = 0.05;
/// The other side is tried for at most this many obstacles.
const MOST_FLIPS: usize = 3;
/// Another shape has to be worth leaving the usual one, which has to move this many times as far.
const FAR: f64 = 1.3;
/// It takes the place of a third if that moves `BETTER` times as far. It may have at most `ROUGHER`
/// times the bending energy of the usual one.
const BETTER: f64 = 1.1;
const ROUGHER: f64 = 1.1;

pub(super) fn meet(
    base: &SpanBase,
    how: &SpanModification,
    effort: &Effort,
) -> Result<SpanSolution, NoSolution> {
    let start = how.start(base);
    let SpanMethod::SetLength { to } = how.method else {
        let solution = solve(base, how, how.locks.length.then(|| start.arc_length()), effort)?;
        return within_limits(base, how, &solution.shape).map(|()| solution);
    };
    let from = start.arc_length();
    if to > LARGEST_GROWTH * from {
        return Err(NoSolution::NoRealSolution(
            "a length can grow 10,000 times at most in one step",
        ));
    }
    let trial = |distance: f64, result: Result<SpanSolution, _>| {
        let excess = result.as_ref().map_or(1.0, |solution| excess(base, how, &solution.shape).0);
        Trial { distance, excess, result }
    };
    let whole = trial(1.0, solve(base, how, Some(to), effort));
    if whole.excess <= 0.0 || !how.has_limit() {
        return whole.result;
    }
    // The length goes as far as the limits allow.
    let rest = trial(0.0, Ok(SpanSolution::of(start.clone())));
    let found = ray::furthest(rest, 1.0 / (2.0 + whole.excess), 1.0, |share, _| {
        trial(share, solve(base, how, Some(from + share * (to - from)), effort))
    });
    match (found.result, whole.result) {
        (Ok(_), Err(refusal)) if found.excess < -1e-6 => Err(refusal),
        (result, _) => result.map(|solution| SpanSolution {
            stop: excess(base, how, &solution.shape).1,
            ..solution
        }),
    }
}

/// Meets the conditions, and gives the whole span a length if one is named.
///
/// A curve that crosses an obstacle leaves it on the nearer side, unless only the other will do.
fn solve(
    base: &SpanBase,
    how: &SpanModification,
    length: Option<f64>,
    effort: &Effort,
) -> Result<SpanSolution, NoSolution> {
    let crosses = |&k: &usize| {
        let Some((segments, least, Some(obstacle))) = how.conditions[k].limit() else {
            return false;
        };
        obstacle.earlier().is_none()
            && obstacle.point_within(how.start(base).run(segments), 1e-3 * least).is_some()
    };
    let (start, direct) = (how.start(base), solve_from_sides(base, how, (length, None), effort));
    let crossed: Vec<_> = (0..how.conditions.len()).filter(crosses).collect();
    if crossed.is_empty() {
        return direct;
    }
    // No one move of an obstacle may undo all of its crossings, as with a frame that is too small.
    // Under a far smaller clearance each is a need of its own.
    let in_two_steps = || {
        let mut first = SpanModification { method: SpanMethod::Meet, ..how.clone() };
        first.conditions = crossed.iter().map(|&k| how.conditions[k].clone()).collect();
        for condition in &mut first.conditions {
            if let Condition::Clearance { least, .. } = condition {
                *least *= UNCROSSED;
            }
        }
        let first = solve_from_sides(base, &first, (None, None), effort).ok()?;
        let second = SpanModification { from: Some(first.shape), ..how.clone() };
        let second = solve_from_sides(base, &second, (length, None), effort).ok()?;
        Some(SpanSolution { need: first.need + second.need, ..second })
    };
    let moved = |solution: &SpanSolution| solution.shape.deviation(start).distance;
    let so_far = direct.as_ref().map_or(f64::INFINITY, moved);
    in_two_steps().filter(|solution| 2.0 * moved(solution) < so_far).map_or(direct, Ok).or_else(
        |refusal| {
            let mut flipped = crossed.iter().take(MOST_FLIPS);
            flipped
                .find_map(|&k| solve_from_sides(base, how, (length, Some(k)), effort).ok())
                .ok_or(refusal)
        },
    )
}

fn solve_from_sides(
    base: &SpanBase,
    how: &SpanModification,
    (length, flipped): (Option<f64>, Option<usize>),
    effort: &Effort,
) -> Result<SpanSolution, NoSolution> {
    let (start, count) = (how.start(base), how.conditions.len());
    let how = &how.with_length(base, length);
    let unmet = |condition: usize, reached: Option<f64>| match effort.is_spent() {
        true => NoSolution::OutOfWork,
        false => NoSolution::Unmet {
            condition: (condition < count).then_some(condition),
            reached,
            against: (0..count)
                .filter(|&k| k == condition || how.conditions[k].limit().is_none())
                .collect(),
        },
    };
    let has_limits = how.conditions.iter().any(|condition| condition.limit().is_some());
    let course =
        has_limits.then(|| Course::new(mesh::pieces(base, start), base.is_loop()).ending_in(base));
    let needs = course
        .as_ref()
        .map_or(Ok(Vec::new()), |course| needs(course, start, &how.conditions, flipped));
    let needs = needs.map_err(|condition| unmet(condition, None))?;
    if let Some(need) =
        needs.iter().find(|need| how.conditions[need.condition].is_hopeless(base, how.locks.ends))
    {
        return Err(unmet(need.condition, None));
    }
    let local = course.as_ref().filter(|_| !needs.is_empty()).map(|course| Local {
        base,
        how,
        course,
        effort,
        flipped,
    });
    let mended =
        local.as_ref().map_or(Ok(SpanSolution::of(start.clone())), |local| local.mend(&needs));
    let mended = mended.map_err(|condition| unmet(condition, None))?;

    let misses =
        |shape| how.conditions.iter().map(move |condition| condition.missing_length(shape).abs());
    let need = needs.iter().map(|need| need.size).chain(misses(start)).fold(0.0, f64::max);
    let Some(missed) = misses(&mended.shape).position(|miss| miss > MET * start.arc_length())
    else {
        return Ok(SpanSolution { need, ..mended });
    };
    let lengths = Lengths { base, how, start: &mended.shape, effort };
    let mut result = lengths.meet();
    let moved = |solution: &SpanSolution| solution.shape.deviation(start).distance;
    let may_choose = how.method == SpanMethod::Meet && !how.is_frame && !how.has_slides();
    if let Some(best) = result.as_mut().ok().filter(|_| may_choose) {
        let (first, energy) = (moved(best), best.shape.bending_energy());
        // Each is rougher than the one before it.
        let others = lengths
            .nearer()
            .take_while(|solution| solution.shape.bending_energy() <= ROUGHER * energy);
        let mut least = first / FAR * BETTER;
        for other in others {
            if BETTER * moved(&other) < least {
                (least, *best) = (moved(&other), other);
            }
        }
    }
    if let Some(local) = local.filter(|_| may_choose || result.is_err() && !how.has_slides()) {
        let so_far = result.as_ref().map_or(f64::INFINITY, moved);
        // If the lengths have lifted the curve off every limit, it has gone further than it had to.
        let is_lifted = |solution: &SpanSolution| {
            solution.contacts.iter().all(|contact| contact.point.is_none())
        };
        let margin = if result.as_ref().is_ok_and(is_lifted) { 1.0 } else { BETTER };
        let joint = local.mend_all(&needs);
        result = joint.filter(|solution| margin * moved(solution) < so_far).map_or(result, Ok);
    }
    match result {
        Err(_) if effort.is_spent() => Err(NoSolution::OutOfWork),
        Ok(solution) => Ok(SpanSolution { need, ..solution }),
        Err(_) if !needs.is_empty() => Err(unmet(needs[needs.len() - 1].condition, None)),
        Err(Some(shortest)) if missed == count => Err(match length {
            Some(to) if to < shortest && to < start.arc_length() => {
                NoSolution::TooShort { shortest }
            }
            _ => NoSolution::NoRealSolution("the locks and pins do not allow this length"),
        }),
        Err(reached) => Err(unmet(
            missed,
            reached.map(|value| value * Condition::weight(&how.conditions[missed], 0)),
        )),
    }
}

//! Each slider swept finely, and in one jump.

use std::f64::consts::PI;

use fastrand::Rng;

use super::{methods, parameters};
use crate::samples::{self, assorted, c};
use crate::{Bound, BoundRule, Method, Modification, NoSolution, Parameter, Segment, Solution};

const STEPS: u32 = 60;

fn step(
    base: &Segment,
    from: &Modification,
    to: &Modification,
    shown: &Segment,
) -> Option<Segment> {
    to.follow(base, from, shown).ok().map(|followed| followed.solutions[followed.chosen].segment)
}

/// Follows `shown` as `at` goes from 0 to 1, and checks that it neither jumps nor stops early.
fn sweep(
    base: &Segment,
    size: f64,
    at: impl Fn(f64) -> Modification,
    mut shown: Segment,
) -> Option<Segment> {
    let apart = |a: &Segment, b: &Segment| a.preimage.distance(&b.preimage) / size;
    for i in 0..STEPS {
        let [mut low, mut high] = [i, i + 1].map(|i| f64::from(i) / f64::from(STEPS));
        let next = step(base, &at(low), &at(high), &shown);
        // Halving towards the larger move closes in on any jump, or on the end of the branch.
        let (mut before, mut after) = (shown, next);
        for _ in 0..30 {
            if after.is_some_and(|after| apart(&before, &after) < 0.05) {
                break;
            }
            let middle = low.midpoint(high);
            match step(base, &at(low), &at(middle), &before) {
                Some(half)
                    if after.is_none_or(|after| apart(&half, &after) > apart(&before, &half)) =>
                {
                    (low, before) = (middle, half)
                }
                half => (high, after) = (middle, half),
            }
        }
        let case = || format!("{base:?}\n{:?}\n{:?}", at(low), at(high));
        match after {
            Some(after) => assert!(apart(&before, &after) < 0.05, "a jump: {}", case()),
            None => {
                let left = at(high).solve(base).unwrap_or_default();
                assert!(
                    left.iter().all(|s| apart(&s.segment, &before) > 1e-4),
                    "no end: {}",
                    case()
                );
            }
        }
        shown = next?;
    }
    Some(shown)
}

#[test]
fn every_slider_moves_its_solution_continuously_and_a_jump_arrives_at_the_same_one() {
    let (mut rng, mut sweeps, mut ended) = (Rng::with_seed(1), 0, 0);
    for base in assorted(21, 45) {
        let size = base.preimage.norm() * (0.05 + 0.5 * rng.f64());
        for method in methods(&mut rng, &base, size).into_iter().skip(2) {
            let bound = [Bound::OFF, Bound::within(size), Bound::on(size)][rng.usize(..3)];
            let Ok(all) = Modification::new(method.clone(), bound).solve(&base) else { continue };
            for slider in parameters(&method).into_iter().map(Some).chain([None]) {
                if (slider, bound.rule) == (Some(Parameter::Amount), BoundRule::On) {
                    continue;
                }
                let first = slider.and_then(|p| method.get(p)).unwrap_or(bound.delta);
                let last = match (slider, &method) {
                    (Some(Parameter::Phase(_)), _) => first + 1.4 * PI,
                    (
                        Some(Parameter::Amount),
                        Method::EndsTangents { .. } | Method::TangentsLegendre { .. },
                    ) => -2.1 * first,
                    (Some(Parameter::Amount) | None, _) => first * [0.1, 3.0][rng.usize(..2)],
                    _ => first + 0.6 * size,
                };
                let at = |share: f64| {
                    let value = first + (last - first) * share;
                    match slider {
                        Some(parameter) => Modification::new(method.with(parameter, value), bound),
                        None => Modification::new(method.clone(), Bound { delta: value, ..bound }),
                    }
                };
                let shown = all[rng.usize(..all.len())].segment;
                let slow = sweep(&base, size, at, shown);
                let fast = step(&base, &at(0.0), &at(1.0), &shown);
                // On a straight line branches meet exactly, and either may go on.
                if base.preimage.chord().norm() < base.arc_length() * (1.0 - 1e-9) {
                    assert_eq!(slow, fast, "{base:?}\n{:?}\n{:?}", at(0.0), at(1.0));
                }
                (sweeps, ended) = (sweeps + 1, ended + usize::from(slow.is_none()));
            }
        }
    }
    assert!(sweeps > 500 && ended > 10 && ended < sweeps / 3, "{ended} of {sweeps}");
}

#[test]
fn a_branch_that_leaves_the_bound_says_so() {
    let base = samples::example_6();
    let at = |delta| Modification::new(Method::EndsTangents { r: vec![0.2] }, Bound::within(delta));
    let looped = at(2.0).solve(&base).unwrap()[1].segment;
    assert_eq!(at(1.9).follow(&base, &at(2.0), &looped).unwrap().chosen, 1);
    assert_eq!(at(1.7).follow(&base, &at(2.0), &looped), Err(NoSolution::BranchEnds));
}

#[test]
fn a_jump_is_not_misled_by_a_branch_that_is_born_in_its_way() {
    let w = [c(-0.07756930, -1.79628469), c(0.45269505, 2.14516479), c(-1.93633758, 2.18604016)];
    let base = samples::from_origin(&w);
    let on = |share: f64| Bound::on(0.78554139 * (1.0 + 2.0 * share));
    let at = |share| Modification::new(Method::EndsTangents { r: vec![1.0] }, on(share));
    for Solution { segment, .. } in at(0.0).solve(&base).unwrap() {
        let slow = sweep(&base, 1.0, at, segment).unwrap();
        assert_eq!(step(&base, &at(0.0), &at(1.0), &segment), Some(slow));
    }
}

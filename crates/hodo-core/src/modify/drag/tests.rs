use std::f64::consts::TAU;

use fastrand::Rng;

use super::*;
use crate::Grip;
use crate::samples::{self, assorted, c, point};
use crate::solve::FeasibleSet;
use crate::solve::reference::*;
use crate::{Bound, Complex, Locks, Method};

fn drag(
    from: Option<Segment>,
    grip: Grip,
    to: Complex,
    locks: Locks,
    bound: Bound,
) -> Modification {
    Modification::new(Method::Drag { from, grip, to, locks }, bound)
}

fn solved(base: &Segment, modification: &Modification) -> Segment {
    modification.solve(base).unwrap()[0].segment
}

/// A grip, where it is, and the size of the plane that it lives in.
fn any_grip(rng: &mut Rng, curve: &Segment) -> (Grip, Complex, f64) {
    let m = curve.preimage.degree();
    let (grip, size) = match rng.usize(..6) {
        0 => (Grip::Coefficient(rng.usize(..=m)), curve.preimage.norm()),
        1 | 2 => (Grip::Control(rng.usize(..2 * m + 2)), curve.arc_length()),
        _ => (Grip::Point(0.05 + 0.9 * rng.f64()), curve.arc_length()),
    };
    (grip, grip.position(curve).unwrap(), size)
}

/// The curves shown as the pointer visits `targets`.
fn followed(
    base: &Segment,
    grip: Grip,
    locks: Locks,
    bound: Bound,
    targets: &[Complex],
) -> Vec<Segment> {
    let (mut previous, mut shown) =
        (drag(None, grip, grip.position(base).unwrap(), locks, bound), *base);
    let step = |&to: &Complex| {
        let next = drag(None, grip, to, locks, bound);
        shown = next.follow(base, &previous, &shown).unwrap().solutions[0].segment;
        previous = next;
        shown
    };
    targets.iter().map(step).collect()
}

fn has_still_end(curve: &Segment) -> bool {
    curve.speed(0.0).min(curve.speed(1.0)) < 1e-20 * curve.arc_length()
}

#[test]
fn no_independent_search_comes_nearer_or_changes_less() {
    let mut rng = Rng::with_seed(40);
    let (mut met, mut missed) = (0, 0);
    for base in assorted(41, 30) {
        for locks in every_lock().filter(|locks| !(locks.tangents && has_still_end(&base))) {
            let (grip, home, size) = any_grip(&mut rng, &base);
            let to = home + point(&mut rng) * size * [0.02, 0.1, 0.5][rng.usize(..3)];
            let delta = base.preimage.norm() * [0.1, 0.3, 10.0][rng.usize(..3)];
            let ours = solved(&base, &drag(None, grip, to, locks, Bound::within(delta)));
            let change = |s: &Segment| s.preimage.distance(&base.preimage);
            assert!(
                lock_error(&base, &ours, locks) < 1e-10 && change(&ours) < delta * (1.0 + 1e-12)
            );
            if grip.is_pinned(&base, locks) {
                assert_eq!(ours, base);
                continue;
            }

            let miss = |s: &Segment| {
                let kept_end =
                    if grip.moves_start() { base.end() - s.end() } else { Complex::ZERO };
                let miss = (grip.position(s).unwrap() + kept_end - to) / size;
                vec![miss.re, miss.im]
            };
            let distance = |s: &Segment| miss(s)[0].hypot(miss(s)[1]);
            let allowed = |s: &Segment| {
                let floors = floor_residuals(&base, s, FeasibleSet::TANGENT_FLOOR).into_iter();
                let mut residuals = lock_residuals(&base, s, locks);
                residuals.extend(floors.filter(|_| locks.tangents));
                residuals.push((change(s) - delta).max(0.0) / base.preimage.norm());
                residuals
            };
            let case = format!("{base:?} {grip:?} {to} {locks:?} {delta}");
            if distance(&ours) < 1e-11 {
                let on_target = |s: &Segment| [allowed(s), miss(s)].concat();
                for rival in optima(&mut rng, &base, 6, |s| change_residuals(&base, s), on_target) {
                    assert!(change(&ours) < change(&rival) * (1.0 + 1e-6), "{case}");
                    met += 1;
                }
            } else {
                for rival in optima(&mut rng, &base, 6, miss, allowed) {
                    // A taut curve can leave its line by the root of the rival's tolerance.
                    assert!(distance(&ours) < distance(&rival) + 3e-6, "{case}");
                    missed += 1;
                }
            }
        }
    }
    assert!(met > 200 && missed > 200, "{met} {missed}");
}

#[test]
fn a_line_of_fixed_length_buckles_when_its_end_is_pushed_in() {
    // w = a + ib with a ⊥ b, ‖a‖² = 90 and ‖b‖² = 10, against w = 10.
    let push =
        drag(None, Grip::Point(1.0), c(80.0, 0.0), Locks::new(false, false, true), Bound::OFF);
    let solution = &push.solve(&samples::straight()).unwrap()[0];
    assert!((solution.segment.end() - 80.0).norm() < 1e-11);
    assert!((solution.norm - (10.0 - 90f64.sqrt()).hypot(10f64.sqrt())).abs() < 1e-9);
}

#[test]
fn the_start_moves_and_the_end_stays() {
    for base in assorted(42, 15) {
        for grip in [Grip::Point(0.0), Grip::Control(0)] {
            let to = base.start + c(0.2, -0.1) * base.arc_length();
            let moved = solved(&base, &drag(None, grip, to, Locks::NONE, Bound::OFF));
            let error = (moved.start - to).norm() + (moved.end() - base.end()).norm();
            assert!(error < 1e-12 * base.arc_length());
        }
    }
}

#[test]
fn a_wandering_pointer_never_makes_the_curve_jump_and_brings_it_home() {
    let mut rng = Rng::with_seed(43);
    for base in assorted(44, 15) {
        for locks in every_lock() {
            let (grip, home, size) = any_grip(&mut rng, &base);
            let bound = [Bound::OFF, Bound::on(0.3 * base.preimage.norm())][rng.usize(..2)];
            // Out, one and a half times round, and back, in steps of about 0.01 of the size.
            let out = Complex::from_polar(0.4 * size, TAU * rng.f64());
            let place = |i: i32| {
                let turned = f64::from(i.clamp(40, 400) - 40) / 240.0;
                home + out * Complex::cis(TAU * turned) * f64::from(i.min(440 - i).min(40)) / 40.0
            };
            let shown =
                followed(&base, grip, locks, bound, &(0..=440).map(place).collect::<Vec<_>>());
            for pair in shown.windows(2) {
                let moved =
                    pair[0].polynomial().distance(&pair[1].polynomial()) / base.arc_length();
                assert!(moved < 0.25, "{moved} {base:?} {grip:?} {locks:?} {bound:?}");
                assert!(lock_error(&base, &pair[1], locks) < 1e-10);
            }
            assert_eq!(shown[440], base);
        }
    }
}

#[test]
fn fast_and_far_moves_keep_the_locks_and_the_bound() {
    let mut rng = Rng::with_seed(45);
    for base in assorted(46, 30) {
        for locks in every_lock() {
            let (grip, home, size) = any_grip(&mut rng, &base);
            let delta = base.preimage.norm() * [0.0, 1e-6, 0.25, 3.0][rng.usize(..4)];
            let targets =
                [0.3, 1e3, 1.0, 1e-3, 30.0, 0.0].map(|far| home + point(&mut rng) * size * far);
            let shown = followed(&base, grip, locks, Bound::within(delta), &targets);
            for curve in &shown {
                assert!(lock_error(&base, curve, locks) < 1e-10, "{base:?} {grip:?} {locks:?}");
                assert!(
                    curve.preimage.distance(&base.preimage) <= delta + 1e-12 * base.preimage.norm()
                );
            }
            assert_eq!(shown[5], base);
        }
    }
}

#[test]
fn a_followed_drag_arrives_at_the_smallest_change() {
    for base in [samples::example_4(), samples::example_5(), samples::example_6()] {
        for locks in every_lock() {
            let (grip, bound) = (Grip::Point(0.4), Bound::within(0.25 * base.preimage.norm()));
            for away in [c(0.03, 0.02), c(-0.02, 0.03), c(0.1, -0.6)] {
                let place = |i| base.point(0.4) + away * base.arc_length() * f64::from(i) / 20.0;
                let shown =
                    followed(&base, grip, locks, bound, &(1..=20).map(place).collect::<Vec<_>>());
                let best = solved(&base, &drag(None, grip, place(20), locks, bound));
                let gap = shown[19].preimage.distance(&best.preimage) / base.preimage.norm();
                assert!(gap < 1e-6, "{gap} {base:?} {locks:?} {away}");
            }
        }
    }
}

#[test]
fn locks_do_not_drift_over_a_thousand_chained_drags() {
    let mut rng = Rng::with_seed(47);
    for (base, locks) in assorted(48, 16).into_iter().zip(every_lock().chain(every_lock())) {
        let (mut curve, delta) = (base, 0.4 * base.preimage.norm());
        for _ in 0..1000 {
            let (grip, home, size) = any_grip(&mut rng, &curve);
            let [held, moved] = [home, home + point(&mut rng) * size * 0.1]
                .map(|to| drag(Some(curve), grip, to, locks, Bound::within(delta)));
            curve = moved.follow(&base, &held, &curve).unwrap().solutions[0].segment;
        }
        assert!(lock_error(&base, &curve, locks) < 1e-11, "{base:?} {locks:?}");
        assert!(curve.preimage.distance(&base.preimage) < delta * (1.0 + 1e-11));
    }
}

#[test]
fn lowering_delta_draws_a_dragged_curve_back_or_says_what_it_needs() {
    let (base, grip) = (samples::example_4(), Grip::Point(0.5));
    let pull = |from, locks, bound| drag(from, grip, base.point(0.5) + c(2.0, 2.0), locks, bound);
    let (wide, narrow) = (pull(None, Locks::NONE, Bound::OFF), Bound::within(0.01));
    let far = solved(&base, &wide);
    for from in [None, Some(far)] {
        let drawn = pull(from, Locks::NONE, narrow).follow(&base, &wide, &far).unwrap();
        assert!((drawn.solutions[0].norm - 0.01).abs() < 1e-12);
    }
    let refusal = pull(Some(far), Locks::new(false, false, true), narrow).solve(&base);
    let Err(NoSolution::OverBound { needed }) = refusal else { panic!("{refusal:?}") };
    assert!((needed - (far.preimage.norm() - base.preimage.norm()).abs()).abs() < 1e-9);
}

#[test]
fn grips_are_pinned_only_where_the_locks_leave_no_freedom() {
    let (ends, both) = (Locks::new(true, false, false), Locks::new(true, true, false));
    let (quintic, cubic) = (samples::example_4(), samples::example_2());
    for grip in [Grip::Point(0.0), Grip::Point(1.0), Grip::Control(0), Grip::Control(5)] {
        assert!(
            grip.is_pinned(&quintic, ends)
                && !grip.is_pinned(&quintic, Locks::new(false, true, true))
        );
    }
    for grip in [Grip::Point(0.001), Grip::Point(0.999), Grip::Control(1), Grip::Coefficient(1)] {
        assert!(!grip.is_pinned(&quintic, Locks::new(true, true, true)));
        assert!(grip.is_pinned(&cubic, both) && !grip.is_pinned(&cubic, ends));
    }
    let still_start = samples::from_origin(&[c(0.0, 0.0), c(1.0, 1.0), c(2.0, 0.0)]);
    assert!(!Grip::Control(1).is_pinned(&still_start, Locks::NONE));
}

#[test]
fn bad_input_is_refused() {
    let base = samples::example_4();
    for (grip, to, delta) in [
        (Grip::Point(1.5), 0.0, 1.0),
        (Grip::Point(f64::NAN), 0.0, 1.0),
        (Grip::Control(6), 0.0, 1.0),
        (Grip::Coefficient(3), 0.0, 1.0),
        (Grip::Point(0.5), f64::NAN, 1.0),
        (Grip::Point(0.5), 1e300, 1.0),
        (Grip::Point(0.5), 0.0, -1.0),
    ] {
        let refusal = drag(None, grip, to.into(), Locks::NONE, Bound::within(delta)).solve(&base);
        assert!(matches!(refusal, Err(NoSolution::BadParameter(_))), "{grip:?} {to} {delta}");
    }
    let dot = samples::from_origin(&[Complex::ZERO; 3]);
    let pull = drag(None, Grip::Point(0.5), Complex::ONE, Locks::NONE, Bound::OFF);
    assert_eq!(pull.solve(&dot), Err(NoSolution::ZeroLength));
}

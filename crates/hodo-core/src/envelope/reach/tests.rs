use fastrand::Rng;

use super::brute_force::{BruteForce, distance_to};
use super::*;
use crate::samples::{self, assorted, c};
use crate::solve::reference::every_lock;

/// Checks both promises for one family, whose bound is this `share` of ‖w‖.
fn check(rng: &mut Rng, base: Segment, grip: Option<Grip>, share: f64, locks: Locks) {
    let delta = share * base.preimage.norm();
    let region = match grip {
        Some(grip) => point_reach(&base, grip, delta, locks).unwrap(),
        None => reach(&base, delta, locks).unwrap(),
    };
    let case = format!("{base:?} {grip:?} {share} {locks:?}");
    let brute_force = BruteForce::new(rng, base, grip, delta, locks, 200);
    let missing = brute_force.missing(rng, &region, 40);
    assert!(missing <= 0.001, "a member is {missing} outside: {case}");
    if share <= 0.25 {
        let surplus = brute_force.surplus(rng, &region, 40, 0.005);
        assert!(surplus <= 0.005, "a part is {surplus} from any member: {case}");
    }
}

fn examples() -> [Segment; 5] {
    use samples::*;
    [example_2(), example_4(), example_5(), example_6(), straight()]
}

#[test]
fn the_reach_of_each_example_holds_its_members_and_little_else() {
    let mut rng = Rng::with_seed(50);
    for base in examples() {
        every_lock().for_each(|locks| check(&mut rng, base, None, 0.25, locks));
    }
}

#[test]
fn a_draft_keeps_three_times_those_bounds() {
    let mut rng = Rng::with_seed(57);
    for base in examples().into_iter().chain(assorted(58, 5)) {
        for locks in every_lock() {
            let delta = [0.25, 0.1][rng.usize(..2)] * base.preimage.norm();
            let region = reach_in(Detail::Draft, &base, delta, locks).unwrap();
            let brute_force = BruteForce::new(&mut rng, base, None, delta, locks, 200);
            let missing = brute_force.missing(&mut rng, &region, 40);
            let surplus = brute_force.surplus(&mut rng, &region, 40, 0.015);
            assert!(missing <= 0.003 && surplus <= 0.015, "{missing} {surplus} {base:?} {locks:?}");
        }
    }
}

#[test]
fn so_does_the_reach_of_any_curve() {
    let mut rng = Rng::with_seed(51);
    for base in assorted(52, 15) {
        for locks in every_lock() {
            let share = [0.25, 0.25, 0.1, 0.01][rng.usize(..4)];
            check(&mut rng, base, None, share, locks);
        }
    }
}

#[test]
fn so_does_the_reach_of_one_grip() {
    let mut rng = Rng::with_seed(53);
    for base in assorted(54, 15) {
        for locks in every_lock() {
            let m = base.preimage.degree();
            let grips = [
                Grip::Point(rng.f64()),
                Grip::Control(rng.usize(1..2 * m + 2)),
                Grip::Coefficient(rng.usize(..=m)),
            ];
            let grip = rng.choice(grips);
            check(&mut rng, base, grip, 0.25, locks);
        }
    }
}

#[test]
fn a_wide_reach_still_holds_its_members() {
    let mut rng = Rng::with_seed(55);
    for base in examples().into_iter().chain(assorted(56, 10)) {
        for locks in every_lock() {
            let share = [0.5, 1.0, 3.0][rng.usize(..3)];
            check(&mut rng, base, None, share, locks);
        }
    }
}

#[test]
fn the_reach_of_example_5_has_a_hole() {
    let region = reach(&samples::example_5(), 0.25, Locks::NONE).unwrap();
    assert_eq!(region.polygons().iter().map(Vec::len).collect::<Vec<_>>(), [2]);
}

#[test]
fn a_wire_that_can_bow_either_way_leaves_its_chord_free() {
    // The bow is 0.02 high, and its mirror image is only 0.05 away.
    let base = samples::from_origin(&[c(1.0, 0.04), c(1.0, -0.04)]);
    let region = reach(&base, 0.25, Locks { ends: true, length: true, ..Locks::NONE }).unwrap();
    assert!(distance_to(&region, c(0.5, 0.02)) < 0.001);
    assert!(distance_to(&region, c(0.5, -0.02)) < 0.001);
    assert!(distance_to(&region, c(0.5, 0.0)) > 0.005);
}

#[test]
fn a_taut_wire_whose_patches_nearly_coincide_has_a_reach() {
    let base = samples::from_origin(&[
        c(-4.387919763878529, 2.6236549847508916),
        c(-4.384797208324588, 2.723108854523495),
        c(-4.369231695990284, 2.7758550405883224),
        c(-4.345742404782744, 2.8083179964256217),
    ]);
    let locks = Locks { ends: true, tangents: true, length: true };
    check(&mut Rng::with_seed(59), base, None, 0.1, locks);
}

#[test]
fn a_line_stretches_as_far_as_cauchy_and_schwarz_allow() {
    // w = 10 + Δ ends at (10 + Δ)².
    let region = reach(&samples::straight(), 1.0, Locks::NONE).unwrap();
    assert!(distance_to(&region, c(121.0, 0.0)) < 0.1 && distance_to(&region, c(121.5, 0.0)) > 0.0);
}

#[test]
fn bad_bounds_and_points_are_refused() {
    for delta in [-1.0, f64::NAN, f64::INFINITY, 1e9] {
        let refusal = reach(&samples::example_4(), delta, Locks::NONE);
        assert!(matches!(refusal, Err(NoSolution::BadParameter(_))), "{delta}");
    }
    let dot = samples::from_origin(&[Complex::ZERO; 3]);
    assert_eq!(reach(&dot, 1.0, Locks::NONE), Err(NoSolution::ZeroLength));
}

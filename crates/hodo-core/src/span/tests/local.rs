//! Local needs, against what a designer would draw.

use std::f64::consts::{PI, TAU};

use super::conditions::*;
use super::*;
use crate::{Effort, NoSolution, Similarity};

/// Any position and rotation, and a scale from 10⁻³ to 10³.
fn anywhere(rng: &mut Rng) -> Similarity {
    let turn = Similarity::rotation(TAU * rng.f64(), c(300.0, -500.0));
    turn.then(Similarity::scaling(10f64.powf(6.0 * rng.f64() - 3.0), Complex::ZERO))
}

/// Two lines of 100 that meet at an angle, in a fillet.
fn corner(angle: f64, radius: f64) -> Path {
    let end = Complex::from_polar(100.0, angle);
    let sharp = polygon(&[(100.0, 0.0), (0.0, 0.0), (end.re, end.im)], false);
    sharp.with_corner_rounded(1, radius, 1e-4 * radius).unwrap()
}

fn plate(radius: f64) -> Path {
    let sharp = polygon(&[(0.0, 0.0), (300.0, 0.0), (300.0, 100.0), (0.0, 100.0)], true);
    (0..4).rev().fold(sharp, |path, node| path.with_corner_rounded(node, radius, 1e-4).unwrap())
}

fn met(path: &Path, condition: impl Fn(&SpanBase) -> Condition) -> Path {
    let base = whole(path);
    let locks = if path.is_closed() { Locks::NONE } else { ENDS_AND_TANGENTS };
    let shape =
        SpanModification { locks, ..meeting(vec![condition(&base)]) }.solve(&base).unwrap().shape;
    Path::new(shape.segments().to_vec(), path.is_closed()).unwrap()
}

fn lines(path: &Path) -> usize {
    path.segments().iter().filter(|segment| segment.is_straight()).count()
}

#[test]
fn a_tight_corner_between_lines_becomes_the_fillet_that_one_would_draw() {
    let mut rng = Rng::with_seed(61);
    for k in 0..60 {
        let (angle, by) = (0.3 + 2.7 * rng.f64(), anywhere(&mut rng));
        let least = 2.0 + 6.0 * rng.f64();
        let tight = corner(angle, least * 10f64.powf(-0.05 - 3.0 * rng.f64())).transformed(by);
        let round = met(&tight, |base| radius(base, least * by.scale()));
        let drawn = corner(angle, least).transformed(by);
        assert!(deviation(&round, &drawn) < 0.01 * deviation(&tight, &drawn), "case {k}");
        assert_eq!(
            (lines(&round), round.segments().len()),
            (2, tight.segments().len()),
            "case {k}"
        );
    }
}

#[test]
fn a_tight_bend_of_a_spline_moves_no_further_than_a_fillet_would() {
    for (angle, tightest) in [(PI / 2.0, 2.0), (PI / 2.0, 0.05), (2.4, 1.0), (1.2, 4.0)] {
        // The sides bend ever so slightly, so that they are no lines.
        let (straight, mut end) = (corner(angle, tightest), c(100.0, 0.0));
        let bent = straight.segments().iter().map(|segment| {
            let w = segment.preimage.padded();
            let lean = if segment.is_straight() { c(1.0, 1e-9) } else { Complex::ONE };
            let preimage = crate::Preimage::new(&[w[0], w[1] * lean, w[2]]).unwrap();
            Segment::new(std::mem::replace(&mut end, segment.end()), preimage)
        });
        let tight = Path::new(bent.collect(), false).unwrap();
        let round = met(&tight, |base| radius(base, 10.0));
        let fillet = (10.0 - tightest) * ((angle / 2.0).sin().recip() - 1.0);
        assert!(deviation(&tight, &round) < 1.3 * fillet, "{angle}, {tightest}");
        let far = [0, 1].map(|side| side * (round.segments().len() - 1));
        assert!(far.iter().all(|&i| round.segments()[i].curvature(0.5).abs() < 1e-9));
    }
}

#[test]
fn a_dent_is_as_deep_as_it_has_to_be_and_leaves_the_rest_alone() {
    let mut rng = Rng::with_seed(67);
    for k in 0..40 {
        let (size, least, by) = (1.0 + 10.0 * rng.f64(), 1.0 + 4.0 * rng.f64(), anywhere(&mut rng));
        // In some the post crosses the side.
        let depth = (least + 0.5 * size) * (0.05 + 0.95 * rng.f64());
        let centre = c(120.0 + 60.0 * rng.f64(), depth - least - size);
        let (old, post) = (plate(10.0).transformed(by), circle(centre, size).transformed(by));
        let new = met(&old, |base| clear(base, &post, least * by.scale()));
        let share = deviation(&old, &new) / (depth * by.scale());
        assert!((0.999..1.02).contains(&share), "case {k}: {share}");
        let same = old.segments().iter().filter(|segment| new.segments().contains(segment)).count();
        assert_eq!(same, old.segments().len() - 1, "case {k}");
    }
}

#[test]
fn a_side_that_is_too_near_all_along_moves_as_a_line() {
    let wall = polygon(&[(-50.0, -3.0), (350.0, -3.0)], false);
    let new = met(&plate(10.0), |base| clear(base, &wall, 5.0));
    let [low, high] = new.bounds();
    assert!((low - c(0.0, 2.0)).norm() < 1e-4 && (high - c(300.0, 100.0)).norm() < 1e-9);
    assert_eq!((lines(&new), new.segments().len()), (4, plate(10.0).segments().len()));
    assert!((sampled_radius(whole(&new).shape()) - 10.0).abs() < 0.03);
}

#[test]
fn a_plate_that_sticks_out_of_its_frame_on_two_sides_shrinks_into_it() {
    let frame = polygon(&[(1.0, -3.0), (299.0, -3.0), (299.0, 103.0), (1.0, 103.0)], true);
    let [low, high] = met(&plate(10.0), |base| clear(base, &frame, 5.0)).bounds();
    assert!((low - c(6.0, 2.0)).norm() < 0.01 && (high - c(294.0, 98.0)).norm() < 0.01);
}

#[test]
fn a_long_curve_keeps_its_numbers_away_from_the_need() {
    let node = |k: u32| Node::Smooth(c(2.0 * f64::from(k), 20.0 * (0.05 * f64::from(k)).sin()));
    let wave = Path::through(&(0..=2000).map(node).collect::<Vec<_>>(), false).unwrap();
    let post = circle(wave.segments()[1037].start + c(0.0, 6.0), 3.0);
    let new = met(&wave, |base| clear(base, &post, 5.0));
    assert_eq!(new.segments()[..1000], wave.segments()[..1000]);
    assert!(new.segments().ends_with(&wave.segments()[1075..]) && new != wave);
}

#[test]
fn a_condition_that_does_not_act_changes_nothing() {
    let base = whole(&cap());
    let idle = vec![radius(&base, 0.01), clear(&base, &circle(c(170.0, -900.0), 20.0), 5.0)];
    for (locks, method) in [
        (ENDS_AND_TANGENTS, SpanMethod::Drag { at: 0.4, to: c(100.0, 260.0) }),
        (EVERYTHING, SpanMethod::Drag { at: 0.4, to: c(120.0, 100.0) }),
        (ENDS_AND_TANGENTS, SpanMethod::Push { at: 0.4, r: 2.0, phi: 2.0 }),
        (ENDS_AND_TANGENTS, SpanMethod::SetLength { to: 520.0 }),
    ] {
        let free = under(locks, method);
        let ruled = SpanModification { conditions: idle.clone(), ..free.clone() };
        assert_eq!(ruled.solve(&base), free.solve(&base), "{method:?}");
    }
}

#[test]
fn a_solver_that_runs_out_of_work_says_so() {
    let (base, effort) = (whole(&cap()), Effort::of(50));
    let how = meeting(vec![radius(&base, 100.0)]);
    assert_eq!(
        SpanSolver::default().solve_within(&base, &how, &effort),
        Err(NoSolution::OutOfWork)
    );
    assert!(how.solve(&base).is_ok());
}

use std::f64::consts::TAU;

use super::*;
use crate::samples::point;

#[test]
fn a_drag_arrives_or_says_why_not_and_keeps_what_is_locked() {
    let (mut rng, mut arrived) = (Rng::with_seed(1), 0);
    for (i, case) in cases(4, 400).iter().enumerate() {
        let (start, at) = (case.base.shape(), [0.0, 1.0, rng.f64(), rng.f64(), 0.5][i % 7 % 5]);
        let size = start.arc_length();
        let to = start.point(at) + point(&mut rng) * size * [0.02, 0.1, 3.0][i % 3];
        let mut how = under(case.locks, SpanMethod::Drag { at, to });
        how.extent = if i % 4 == 3 { 0.05 + 0.9 * rng.f64() } else { 1.0 };
        let solution = how.solve(&case.base).unwrap();
        let is_node = [0.0, 1.0].contains(&start.at_share(at).t);
        case.check_with(&solution.shape, case.locks, is_node, &i.to_string());
        let miss = (image(&case.base, &solution.shape, start.at_share(at)).0 - to).norm() / size;
        assert_eq!(solution.stop, (miss > 1e-10).then_some(Stop::Locks), "{i}: {miss}");
        let is_free = !case.locks.length && at == 0.5 && !(0..12).any(|n| case.base.is_pinned(n));
        assert!(!is_free || solution.stop.is_none(), "{i}: {miss}");
        arrived += usize::from(solution.stop.is_none());
    }
    assert!(arrived > 400 / 3, "{arrived}");
}

#[test]
fn nothing_drifts_in_a_thousand_drags() {
    let (mut rng, path) = (Rng::with_seed(2), cap());
    let base = whole(&path).pinned([2]).unwrap();
    let mut shape = base.shape().clone();
    for _ in 0..1000 {
        let at = 0.05 + 0.9 * rng.f64();
        let to = base.shape().point(at) + point(&mut rng) * 8.0;
        let how = SpanModification {
            from: Some(shape),
            ..under(EVERYTHING, SpanMethod::Drag { at, to })
        };
        shape = how.solve(&base).unwrap().shape;
    }
    assert!(shape.segments().len() < 80, "{}", shape.segments().len());
    Case { path, first: 0, base, locks: EVERYTHING }.check(&shape, EVERYTHING, "the cap");
}

#[test]
fn the_curve_follows_a_far_drag_without_a_jump_and_comes_back() {
    let mut rng = Rng::with_seed(3);
    for (i, case) in cases(5, 60).iter().enumerate() {
        let (base, at) = (&case.base, 0.3 + 0.4 * rng.f64());
        let (size, from) = (base.shape().arc_length(), base.shape().point(at));
        let step = Complex::from_polar(0.001 * size, TAU * rng.f64());
        let (mut solver, mut shape) = (SpanSolver::default(), base.shape().clone());
        // A straight wire bows by the square root of its slack, so the first steps are the finest.
        let out = (0..60).chain((60..1000).step_by(4));
        for k in out.clone().chain(out.rev()) {
            let how = under(case.locks, SpanMethod::Drag { at, to: from + step * f64::from(k) });
            let next = solver.solve(base, &how).unwrap().shape;
            let moved = apart(base, &shape, &next) / size;
            assert!(moved < 0.05, "{i}: {moved} at step {k}, {:?}", case.locks);
            shape = next;
        }
        assert_eq!(&shape, base.shape());
    }
}

#[test]
fn a_wire_pulled_out_of_reach_is_all_but_taut() {
    let base = whole(&cap());
    let how =
        under(Locks::new(true, false, true), SpanMethod::Drag { at: 0.5, to: c(170.0, -1e4) });
    let wire = how.solve(&base).unwrap();
    let half = base.shape().arc_length() / 2.0;
    let taut = (half * half - 170.0 * 170.0).sqrt();
    assert!((0.85..1.0).contains(&(-wire.shape.point(0.5).im / taut)), "{}", wire.shape.point(0.5));
    assert_eq!(wire.stop, Some(Stop::Locks));
}

#[test]
fn a_straight_wire_buckles_when_its_end_is_pushed_in_and_stays_when_both_are_held() {
    let base = whole(&polygon(&[(0.0, 0.0), (100.0, 0.0)], false));
    let pushed =
        under(Locks::new(false, false, true), SpanMethod::Drag { at: 1.0, to: c(90.0, 0.0) });
    let bow = pushed.solve(&base).unwrap();
    assert!((bow.shape.point(1.0) - 90.0).norm() < 1e-9 && bow.stop.is_none());
    assert_eq!(inflections(bow.shape.segments()), 0);

    let plucked =
        under(EVERYTHING, SpanMethod::Drag { at: 0.5, to: c(50.0, 9.0) }).solve(&base).unwrap();
    assert_eq!((&plucked.shape, plucked.stop), (base.shape(), Some(Stop::Locks)));
}

#[test]
fn a_local_drag_leaves_the_rest_alone() {
    let base = whole(&cap());
    let mut how = under(Locks::NONE, SpanMethod::Drag { at: 0.5, to: c(170.0, 150.0) });
    how.extent = 0.2;
    let shape = how.solve(&base).unwrap().shape;
    for share in (0..=100).map(|k| f64::from(k) / 100.0) {
        let at = base.shape().at_share(share);
        let moved = (image(&base, &shape, at).0 - base.shape().point(share)).norm();
        assert!(moved < 1e-11 || (share - 0.5).abs() < 0.25, "{share}");
        assert!(moved > 1.0 || (share - 0.5).abs() > 0.1, "{share}");
    }
}

#[test]
fn a_corner_stretches_the_sides_and_a_side_bends_alone() {
    let base = whole(&polygon(&[(0.0, 0.0), (40.0, 0.0), (40.0, 10.0), (0.0, 10.0)], true));
    let drag = |at, to| under(Locks::NONE, SpanMethod::Drag { at, to }).solve(&base).unwrap().shape;
    let corners: Vec<_> = drag(0.5, c(50.0, 30.0)).segments().iter().map(|s| s.start).collect();
    let expected = [c(0.0, 0.0), c(50.0, 0.0), c(50.0, 30.0), c(0.0, 30.0)];
    assert!(corners.iter().zip(expected).all(|(a, b)| (a - b).norm() < 1e-9), "{corners:?}");

    let bent = drag(0.2, c(20.0, -5.0));
    for (segment, cut) in bent.segments().iter().zip(bent.cuts()) {
        assert_eq!(segment.is_straight(), cut.segment > 0);
    }
}

#[test]
fn a_point_goes_towards_a_target_at_any_distance() {
    let far = under(ENDS_AND_TANGENTS, SpanMethod::Drag { at: 0.5, to: c(1e12, 1e12) });
    let middle = far.solve(&whole(&cap())).unwrap().shape.point(0.5);
    assert!(middle.re > 1e5 && middle.im > 1e5, "{middle}");
}

#[test]
fn a_pull_on_a_loop_leaves_its_far_side_alone() {
    let base = whole(&super::conditions::circle(Complex::ZERO, 50.0));
    let how = under(Locks::NONE, SpanMethod::Drag { at: 0.0, to: c(70.0, 0.0) });
    let shape = how.solve(&base).unwrap().shape;
    let far = base.segments().iter().filter(|segment| segment.point(0.5).re < 0.0);
    assert!(far.into_iter().all(|segment| shape.segments().contains(segment)));
    assert!((shape.point(0.0) - 70.0).norm() < 1e-9);
}

#[test]
fn a_corner_takes_its_two_sides_along_without_a_hook() {
    // A quarter of an ellipse, as a curve or as 30 or 3,000 chords, and a line back from its top.
    let arc = |count: u32| {
        (0..=count)
            .map(move |k| Complex::cis(TAU * f64::from(k) / f64::from(4 * count)))
            .map(|p| c(60.0 * p.re, 100.0 * p.im))
    };
    let sides = [(6, Node::Smooth as fn(_) -> _), (30, Node::Corner), (3000, Node::Corner)];
    let sides = sides.map(|(count, node)| arc(count).map(node).collect::<Vec<_>>());
    for (side, way) in
        sides.iter().flat_map(|side| [c(15.0, 20.0), c(-20.0, -10.0)].map(|way| (side, way)))
    {
        let curve = Path::through(side, false).unwrap();
        let line = Segment::line(curve.segments().last().unwrap().end(), c(-10.0, 20.0));
        let base = whole(&Path::new([curve.segments(), &[line]].concat(), false).unwrap());
        let at = curve.arc_length() / base.shape().arc_length();
        let how =
            under(Locks::new(true, false, false), SpanMethod::Drag { at, to: line.start + way });
        let shape = how.solve(&base).unwrap().shape;
        let (last, rest) = shape.segments().split_last().unwrap();
        assert!(last.is_straight() && (last.start - line.start - way).norm() < 1e-9);
        // The side turns left all along, and by about as much as it did.
        let turns = |side: &[Segment]| -> Vec<_> {
            side.windows(2)
                .map(|pair| (pair[1].tangent(0.5) / pair[0].tangent(0.5)).arg())
                .collect()
        };
        let [old, new] = [curve.segments(), rest].map(turns);
        assert!(
            new.iter().all(|turn| *turn > 0.0)
                && (new.iter().sum::<f64>() - old.iter().sum::<f64>()).abs() < 0.25
        );
    }
}

use std::f64::consts::TAU;

use super::*;
use crate::samples::{point, simpson};
use crate::{Bound, NoSolution, Parameter, Region};

/// ‖δw‖ by quadrature, and the largest move by dense sampling.
fn measured(base: &SpanBase, shape: &SpanShape) -> (f64, f64) {
    let square = |[old, new]: [Segment; 2]| {
        simpson(1.0, |t| (new.preimage.value(t) - old.preimage.value(t)).norm_sqr().into()).re
    };
    (shape.pairs(base.shape()).map(square).sum::<f64>().sqrt(), moved(base, shape))
}

#[test]
fn a_far_drag_stops_on_the_bound_or_at_the_largest_move() {
    let (mut rng, mut stopped) = (Rng::with_seed(1), 0);
    for (i, case) in cases(6, 80).iter().enumerate() {
        let (base, size) = (&case.base, case.base.shape().arc_length());
        let to = base.shape().point(0.45) + Complex::from_polar(size, TAU * rng.f64());
        let (delta, most) = (0.05 * size.sqrt(), 0.05 * size * rng.f64());
        let mut how = under(case.locks, SpanMethod::Drag { at: 0.45, to });
        (how.bound, how.max_move) = (Bound::within(delta), Some(most));
        let solution = how.solve(base).unwrap();
        case.check(&solution.shape, case.locks, &i.to_string());
        let (norm, moved) = measured(base, &solution.shape);
        assert!(norm < delta * (1.0 + 1e-10) && moved < most * (1.0 + 1e-9), "{i}");
        match solution.stop.unwrap() {
            Stop::Bound => assert!(norm > delta * (1.0 - 1e-9), "{i}: {}", norm / delta),
            Stop::LargestMove => assert!(moved > most * (1.0 - 1e-5), "{i}: {}", moved / most),
            Stop::Locks | Stop::Conditions => continue,
        }
        let change = SpanChange::between(base.shape(), &solution.shape);
        assert!(
            (change.norm / norm - 1.0).abs() < 1e-9
                && (change.largest_move / moved - 1.0).abs() < 1e-5
        );
        stopped += 1;
    }
    assert!(stopped > 60, "{stopped}");
}

#[test]
fn a_push_goes_in_its_direction_by_its_amount() {
    let base = whole(&cap());
    for (k, locks) in crate::solve::reference::every_lock().enumerate() {
        let phi = k as f64;
        for (r, bound, expected, stop) in [
            (1.0, Bound::OFF, 1.0, None),
            (-1.0, Bound::within(1.0), 1.0, None),
            (1.0, Bound::within(0.5), 0.5, Some(Stop::Bound)),
            (0.1, Bound::on(0.8), 0.8, None),
        ] {
            let how =
                SpanModification { bound, ..under(locks, SpanMethod::Push { at: 0.4, r, phi }) };
            let solution = how.solve(&base).unwrap();
            assert!((measured(&base, &solution.shape).0 - expected).abs() < 1e-10, "{how:?}");
            assert_eq!(solution.stop, stop, "{how:?}");
            let way = image(&base, &solution.shape, base.shape().at_share(0.4)).0
                - base.shape().point(0.4);
            assert!((way * r * Complex::cis(-phi)).arg().abs() < 1e-9, "{how:?}");
        }
    }
}

#[test]
fn a_second_drag_shares_the_limits_of_the_first() {
    let base = whole(&cap());
    let mut how = under(ENDS_AND_TANGENTS, SpanMethod::Drag { at: 0.3, to: c(0.0, 200.0) });
    how.max_move = Some(10.0);
    how.from = Some(how.solve(&base).unwrap().shape);
    how.method = SpanMethod::Drag { at: 0.3, to: c(300.0, -100.0) };
    let back = how.solve(&base).unwrap().shape;
    assert!((measured(&base, &back).1 - 10.0).abs() < 1e-4);
    assert!(apart(&base, &back, how.start(&base)) > 15.0, "it goes through to the other side");

    how.max_move = Some(5.0);
    assert!(
        matches!(how.solve(&base), Err(NoSolution::TooFar { needed }) if (needed - 10.0).abs() < 1e-6)
    );
}

fn holds(region: &Region, point: Complex, within: f64) -> bool {
    let rings = region.polygons().iter().flatten();
    let edges =
        rings.flat_map(|ring| (0..ring.len()).map(|k| (ring[k], ring[(k + 1) % ring.len()])));
    let (mut winding, mut is_near) = (0.0, false);
    for (a, b) in edges {
        winding += ((b - point) / (a - point)).arg();
        is_near |=
            (a + (b - a) * ((point - a) / (b - a)).re.clamp(0.0, 1.0) - point).norm() <= within;
    }
    is_near || winding > 3.0
}

#[test]
fn an_envelope_holds_every_member_and_stays_within_the_papers_bound() {
    let mut rng = Rng::with_seed(2);
    for (i, case) in cases(7, 30).iter().enumerate() {
        let (base, size) = (&case.base, case.base.shape().arc_length());
        let (at, r, phi) = (0.2 + 0.6 * rng.f64(), 0.15 * size.sqrt(), TAU * rng.f64());
        let mut how = under(case.locks, SpanMethod::Push { at, r, phi });
        let parameter = [Parameter::Phase(0), Parameter::Phase(0), Parameter::Amount][i % 3];
        let region = how.envelope(base, parameter).unwrap();
        for _ in 0..12 {
            let (r, phi) = if i % 3 == 2 { (r * rng.f64(), phi) } else { (r, TAU * rng.f64()) };
            how.method = SpanMethod::Push { at, r, phi };
            let member = how.solve(base).unwrap().shape;
            assert!((0..40).all(|_| holds(&region, member.point(rng.f64()), 1e-3 * size)), "{i}");
        }
        let path = Path::new(base.segments().to_vec(), false).unwrap();
        let bound = 2.0 * size.sqrt() * r + r * r;
        let corners = region.polygons().iter().flatten().flatten().step_by(7);
        assert!(corners.into_iter().all(|&p| path.nearest_within(p, bound).is_some()), "{i}");
    }
}

#[test]
fn a_drag_arrives_inside_the_points_reach_and_not_outside() {
    let (base, mut rng) = (whole(&cap()), Rng::with_seed(3));
    let mut how = under(ENDS_AND_TANGENTS, SpanMethod::SetLength { to: 1.0 });
    assert_eq!(how.point_reach(&base, 0.4), None);
    how.bound = Bound::within(1.5);
    let region = how.point_reach(&base, 0.4).unwrap();
    let mut arrivals = 0;
    for _ in 0..100 {
        let to = base.shape().point(0.4) + point(&mut rng) * 40.0;
        how.method = SpanMethod::Drag { at: 0.4, to };
        let arrives = how.solve(&base).unwrap().stop.is_none();
        assert!(holds(&region, to, if arrives { 0.2 } else { 0.0 }) == arrives, "{to}");
        arrivals += usize::from(arrives);
    }
    assert!((15..85).contains(&arrivals), "{arrivals}");
}

#[test]
fn bad_parameters_are_named() {
    let base = whole(&cap());
    let refusal = |method| SpanModification::new(method).solve(&base).unwrap_err().to_string();
    assert!(refusal(SpanMethod::Drag { at: 1.5, to: c(0.0, 0.0) }).contains("from 0 to 1"));
    assert!(refusal(SpanMethod::Drag { at: 0.5, to: c(f64::NAN, 0.0) }).contains("the target"));
    assert!(refusal(SpanMethod::Push { at: 0.5, r: 1.0, phi: f64::INFINITY }).contains('φ'));
    assert!(refusal(SpanMethod::SetLength { to: -1.0 }).contains("too short"));
    assert!(SpanBase::new(&cap(), 4, 3).is_err() && base.clone().pinned([7]).is_err());
    assert!(
        SpanShape::new(&base, base.segments()[1..].to_vec(), base.shape().cuts()[1..].to_vec())
            .is_err()
    );
}

#[test]
fn a_drag_slides_along_the_bound_and_the_largest_move() {
    let (base, mut rng) = (whole(&cap()), Rng::with_seed(4));
    let grip = base.shape().at_share(0.4);
    let mut how = under(EVERYTHING, SpanMethod::Meet);
    for _ in 0..8 {
        let to = base.shape().point(0.4) + Complex::from_polar(80.0, TAU * rng.f64());
        let mut miss = |method, bound| {
            (how.method, how.bound) = (method, bound);
            (image(&base, &how.solve(&base).unwrap().shape, grip).0 - to).norm()
        };
        let dragged = miss(SpanMethod::Drag { at: 0.4, to }, Bound::within(1.0));
        let pushes =
            (0..48).map(|k| SpanMethod::Push { at: 0.4, r: 1.0, phi: TAU * f64::from(k) / 48.0 });
        let nearest = pushes.map(|push| miss(push, Bound::OFF)).fold(f64::INFINITY, f64::min);
        // A drag also minds the cost, so it may give up a little of the 15 that a push gains.
        assert!(dragged < nearest + 1.0, "{dragged} against {nearest}");
    }

    let (line, mut solver) =
        (whole(&polygon(&[(0.0, 0.0), (100.0, 0.0)], false)), SpanSolver::default());
    let mut how =
        SpanModification { max_move: Some(4.0), ..under(ENDS_AND_TANGENTS, SpanMethod::Meet) };
    for x in (50..70).map(f64::from) {
        how.method = SpanMethod::Drag { at: 0.5, to: c(x, 15.0) };
        let solution = solver.solve(&line, &how).unwrap();
        let at = image(&line, &solution.shape, line.shape().at_share(0.5)).0;
        assert!((at.im - 4.0).abs() < 0.01 && (at.re - x).abs() < 0.15 * (x - 49.0), "{at}");
        assert_eq!(solution.stop, Some(Stop::LargestMove));
    }
}

#[test]
fn the_largest_move_of_a_long_span_is_that_of_brute_force() {
    let mut rng = Rng::with_seed(8);
    let node = |i| {
        crate::Node::Smooth(c(f64::from(i), 20.0 * (f64::from(i) / 25.0).sin() + 0.1 * rng.f64()))
    };
    let base = whole(&Path::through(&Vec::from_iter((0..=260).map(node)), false).unwrap());
    for size in [0.01, 0.3, 5.0, 60.0] {
        let (at, way) = (0.2 + 0.6 * rng.f64(), point(&mut rng) * size);
        let drag = SpanMethod::Drag { at, to: base.shape().point(at) + way };
        let shape = under(ENDS_AND_TANGENTS, drag).solve(&base).unwrap().shape;
        let found = SpanChange::between(base.shape(), &shape).largest_move;
        assert!((found / moved(&base, &shape) - 1.0).abs() < 1e-5, "by {way}");
    }
}

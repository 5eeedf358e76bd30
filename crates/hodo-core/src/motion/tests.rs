use fastrand::Rng;

use super::*;
use crate::samples::{self, c};
use crate::{Join, Node, Segment, Similarity};

fn limits(speed: f64, rates: [f64; 2], grip: Option<f64>) -> MotionLimits {
    MotionLimits { speed, acceleration: rates[0], braking: Some(rates[1]), grip }
}

/// The time by small steps of the midpoint rule, which knows nothing of cells.
fn dense_time(path: &Path, limits: MotionLimits, steps: usize) -> f64 {
    let bend = |segment: &Segment, t: f64| {
        limits.grip.map_or(0.0, |grip| segment.curvature(t).abs().min(1e100) / grip)
    };
    // The length of each step, the bend in its middle, and the highest v² at its start.
    let (mut row, mut last) = (Vec::new(), bend(&path.segments()[path.segments().len() - 1], 1.0));
    for (node, segment) in path.segments().iter().enumerate() {
        for i in 0..steps {
            let [t, middle] = [0.0, 0.5].map(|half| (i as f64 + half) / steps as f64);
            let k = bend(segment, t).max(if i == 0 { last } else { 0.0 });
            let stops = i == 0 && path.join(node).is_none_or(|join| join == Join::Corner);
            let ceiling = if stops { 0.0 } else { limits.speed.powi(2).min(1.0 / k) };
            row.push((segment.speed(middle) / steps as f64, bend(segment, middle), ceiling));
        }
        last = bend(segment, 1.0);
    }
    let (count, mut squares) = (row.len(), Vec::from_iter(row.iter().map(|step| step.2)));
    let step = |i: usize, u: f64, rate: f64| {
        let (h, k, _) = row[i];
        let slope = |u: f64| 2.0 * rate * (1.0 - (u * k).powi(2)).max(0.0).sqrt();
        u + h * slope(u + 0.5 * h * slope(u))
    };
    for i in (0..2 * count).map(|i| i % count) {
        let next = (i + 1) % count;
        squares[next] = squares[next].min(step(i, squares[i], limits.acceleration));
    }
    for i in (0..2 * count).rev().map(|i| i % count) {
        let braking = limits.braking.unwrap_or(limits.acceleration);
        squares[i] = squares[i].min(step(i, squares[(i + 1) % count], braking));
    }
    (0..count).map(|i| 2.0 * row[i].0 / (squares[i].sqrt() + squares[(i + 1) % count].sqrt())).sum()
}

fn seeded_limits(rng: &mut Rng, length: f64) -> MotionLimits {
    let mut between = |low: f64, high: f64| low * (high / low).powf(rng.f64());
    let (acceleration, braking) = (length * between(0.2, 5.0), length * between(0.2, 5.0));
    limits(length * between(0.1, 3.0), [acceleration, braking], Some(length * between(0.3, 5.0)))
}

fn winding_path(rng: &mut Rng, is_closed: bool) -> Path {
    let count = rng.u32(4..14);
    let node = |i: u32| {
        let angle = std::f64::consts::TAU * f64::from(i) / f64::from(count);
        let point = Complex::from_polar(1.0 + rng.f64(), angle);
        if rng.u8(..12) == 0 { Node::Corner(point) } else { Node::Smooth(point) }
    };
    let path = Path::through(&Vec::from_iter((0..count).map(node)), is_closed).unwrap();
    let scale = Similarity::scaling(10f64.powi(rng.i32(-3..6)), c(7.0, -3.0));
    path.transformed(Similarity::rotation(rng.f64() * 6.0, c(1.0, 2.0)).then(scale))
}

/// Checks the limits at many moments, and that each column is the derivative of the one before it.
fn assert_within(motion: &Motion, limits: MotionLimits) {
    let points = Vec::from_iter(motion.set_points(motion.time() / 3000.0));
    for point in &points {
        let rate =
            limits.braking.filter(|_| point.acceleration < 0.0).unwrap_or(limits.acceleration);
        let across = limits.grip.filter(|_| point.speed > 0.0);
        let across = across.map_or(0.0, |grip| point.speed.powi(2) * point.curvature / grip);
        let used = (point.acceleration / rate).hypot(across);
        assert!(used <= 1.0 + 1e-9 && point.speed <= limits.speed, "{used} at {point:?}");
        let there = motion.path().point(motion.path().at_length(point.length));
        assert!((there - point.point).norm() <= 1e-9 * motion.path().arc_length());
    }
    let hardest = limits.acceleration.max(limits.braking.unwrap_or(0.0));
    for pair in points.windows(2) {
        let (step, mean) = (pair[1].time - pair[0].time, pair[0].speed.midpoint(pair[1].speed));
        assert!((pair[1].speed - pair[0].speed).abs() <= hardest * step * (1.0 + 1e-6));
        let slip = (pair[1].length - pair[0].length - mean * step).abs();
        assert!(slip <= hardest * step * step / 4.0 + 1e-11 * motion.path().arc_length());
    }
}

#[test]
fn lines_have_the_times_of_the_textbook() {
    let corner = [c(0.0, 0.0), c(100.0, 0.0), c(100.0, 6.0)].map(Node::Corner);
    let path = Path::through(&corner, false).unwrap();
    let motion = Motion::along(&path, limits(10.0, [4.0, 12.0], Some(1.0))).unwrap();
    // The long leg reaches the top speed. The short one peaks at 6, after 1.5 s of its 2 s.
    let long = 100.0 / 10.0 + 10.0 / 8.0 + 10.0 / 24.0;
    assert!((motion.time() - long - 2.0).abs() < 1e-12);
    assert_eq!((motion.speed_range(), motion.corners()), ([0.0, 10.0], 1));
    assert!((motion.speed_at(104.5) - 6.0).abs() < 1e-12 && motion.speed_at(100.0) < 1e-6);
}

#[test]
fn a_round_lap_is_run_at_the_speed_that_the_grip_allows() {
    let round =
        (0..200).map(|i| Complex::from_polar(50.0, f64::from(i) * std::f64::consts::PI / 100.0));
    let path = Path::through(&Vec::from_iter(round.map(Node::Smooth)), true).unwrap();
    let motion = Motion::along(&path, limits(70.0, [5.0, 9.0], Some(8.0))).unwrap();
    assert!((motion.time() / (100.0 * std::f64::consts::PI / 20.0) - 1.0).abs() < 1e-4);
    let free = Motion::along(&path, MotionLimits::new(70.0, 5.0)).unwrap();
    assert!((free.time() * 70.0 / path.arc_length() - 1.0).abs() < 1e-12);
}

#[test]
fn the_time_is_that_of_a_dense_integration_and_the_limits_hold() {
    let (mut rng, mut worst) = (Rng::with_seed(28), 0f64);
    for case in 0..60 {
        let path = winding_path(&mut rng, case % 2 == 0);
        let limits = seeded_limits(&mut rng, path.arc_length());
        let motion = Motion::along(&path, limits).unwrap();
        let excess = motion.time() / dense_time(&path, limits, 10_000) - 1.0;
        assert!(excess.abs() < 1e-4, "case {case}: {excess:e}");
        worst = worst.max(excess.abs());
        assert_within(&motion, limits);
    }
    println!("The largest relative difference is {worst:e}.");
}

#[test]
fn the_limits_hold_on_any_segment_and_for_any_ratio_of_limits() {
    let mut rng = Rng::with_seed(5);
    for (case, segment) in samples::assorted(11, 60).into_iter().enumerate() {
        let mut limits = seeded_limits(&mut rng, segment.arc_length());
        limits.grip = limits.grip.map(|grip| grip * [1.0, 1e6, 1.0, 0.1, 1.0][case % 5]);
        assert_within(&Motion::along(&segment.into(), limits).unwrap(), limits);
    }
    let (path, slippery) = (samples::example_4().into(), limits(9.0, [1e9; 2], Some(1.0)));
    assert_within(&Motion::along(&path, slippery).unwrap(), slippery);
}

#[test]
fn a_cusp_is_a_stop_with_or_without_grip() {
    // w = (t − ¼)·(1 + it)
    let cusped = samples::from_origin(&[c(-0.25, 0.0), c(0.25, -0.125), c(0.75, 0.75)]);
    let lengths = cusped.split(0.25).map(|part| part.arc_length());
    let motion = Motion::along(&cusped.into(), MotionLimits::new(100.0, 1.0)).unwrap();
    let two_dashes = 2.0 * (lengths[0].sqrt() + lengths[1].sqrt());
    assert!((motion.time() / two_dashes - 1.0).abs() < 1e-6);
    let limits = limits(100.0, [1.0; 2], Some(1.0));
    let motion = Motion::along(&cusped.into(), limits).unwrap();
    let parts = cusped.split(0.25).map(|part| dense_time(&part.into(), limits, 200_000));
    assert!((motion.time() / (parts[0] + parts[1]) - 1.0).abs() < 1e-4);
    assert!(motion.speed_at(lengths[0]) < 1e-5);
}

#[test]
fn a_bad_limit_is_refused_by_its_name() {
    let path = samples::straight().into();
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e-300] {
        for (name, limits) in [
            ("top speed", limits(bad, [1.0; 2], None)),
            ("acceleration", limits(1.0, [bad, 1.0], None)),
            ("braking", limits(1.0, [1.0, bad], None)),
            ("grip", limits(1.0, [1.0; 2], Some(bad))),
        ] {
            assert!(Motion::along(&path, limits).unwrap_err().to_string().contains(name));
        }
    }
}

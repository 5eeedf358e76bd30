//! Fair and Simplify.

use std::f64::consts::TAU;

use super::conditions::*;
use super::*;
use crate::Bound;

/// Points of half a wave of length 300, each up to `noise` from it.
fn wave(count: u32, noise: f64) -> Vec<Complex> {
    let mut rng = Rng::with_seed(5);
    let point = |x: f64| c(300.0 * x, 40.0 * (TAU * x).sin() + noise * (2.0 * rng.f64() - 1.0));
    (0..=count).map(|k| f64::from(k) / f64::from(count)).map(point).collect()
}

fn through(points: &[Complex], node: fn(Complex) -> Node, closed: bool) -> Path {
    Path::through(&points.iter().copied().map(node).collect::<Vec<_>>(), closed).unwrap()
}

fn within(distance: f64, locks: Locks) -> SpanModification {
    SpanModification { max_move: Some(distance), ..under(locks, SpanMethod::Fair) }
}

fn energy(segments: &[Segment]) -> f64 {
    segments.iter().map(Segment::bending_energy).sum()
}

fn joins(path: &Path, join: Join) -> usize {
    (0..path.node_count()).filter(|&node| path.join(node) == Some(join)).count()
}

#[test]
fn a_noisy_spline_loses_its_inflections() {
    let base = whole(&through(&wave(30, 1.2), Node::Smooth, false));
    let clean = energy(through(&wave(30, 0.0), Node::Smooth, false).segments());
    assert!(inflections(base.segments()) > 15);
    let shape = within(1.5, Locks::new(true, false, false)).solve(&base).unwrap().shape;
    assert!((1.4..=1.5).contains(&moved(&base, &shape)));
    assert!(inflections(shape.segments()) <= 3, "{}", inflections(shape.segments()));
    // The wave without its noise is within the distance too, so it cannot have less energy.
    assert!(energy(shape.segments()) < clean);
}

#[test]
fn more_room_gives_less_energy_under_either_limit() {
    let base = whole(&through(&wave(30, 1.2), Node::Smooth, false));
    for is_bound in [false, true] {
        let mut last = energy(base.segments());
        for room in [0.01, 0.1, 0.3, 1.0, 3.0] {
            let mut how = within(room, ENDS_AND_TANGENTS);
            if is_bound {
                (how.max_move, how.bound) = (None, Bound::within(room));
            }
            let change = SpanChange::between(base.shape(), &how.solve(&base).unwrap().shape);
            let used = if is_bound { change.norm } else { change.largest_move } / room;
            assert!((0.7..=1.0).contains(&used) && change.bending_energy < last, "{room}: {used}");
            last = change.bending_energy;
        }
    }
}

#[test]
fn tangent_joins_become_curvature_joins_and_a_circle_keeps_its_size() {
    let square = polygon(&[(0.0, 0.0), (100.0, 0.0), (100.0, 60.0), (0.0, 60.0)], true);
    let rounded = [3, 2]
        .into_iter()
        .fold(square, |path, node| path.with_corner_rounded(node, 20.0, 1e-3).unwrap());
    assert_eq!(joins(&rounded, Join::Tangent), 4);
    let shape = within(0.3, Locks::NONE).solve(&whole(&rounded)).unwrap().shape;
    let faired = Path::new(shape.segments().to_vec(), true).unwrap();
    assert_eq!([Join::Tangent, Join::Corner].map(|join| joins(&faired, join)), [0, 2]);
    assert!(deviation(&rounded, &faired) <= 0.3);

    let ring = whole(&circle(c(5.0, 5.0), 50.0));
    let shape = within(2.0, Locks::NONE).solve(&ring).unwrap().shape;
    assert!(apart(&ring, ring.shape(), &shape) < 0.02);
}

#[test]
fn fairing_keeps_conditions() {
    let (path, post) = (through(&wave(30, 1.2), Node::Smooth, false), circle(c(75.0, 30.0), 5.0));
    let base = whole(&path);
    let gap = 0.99 * sampled_gap(base.shape(), &post);
    let mut how = within(3.0, ENDS_AND_TANGENTS);
    how.conditions = vec![clear(&base, &post, gap), length(&base, path.arc_length())];
    let shape = how.solve(&base).unwrap().shape;
    assert!(sampled_gap(&shape, &post) > gap * (1.0 - 1e-6));
    assert!((shape.arc_length() / path.arc_length() - 1.0).abs() < 1e-10);
    assert!(energy(shape.segments()) < 0.3 * energy(base.segments()));
}

#[test]
fn seeded_spans_are_faired_within_their_limit_and_locks() {
    let (mut smooth, mut faired) = (0, 0);
    for (k, case) in cases(53, 80).iter().enumerate() {
        let most = 0.002 * case.base.shape().arc_length();
        let shape = within(most, case.locks)
            .solve(&case.base)
            .unwrap_or_else(|e| panic!("case {k}: {e}"))
            .shape;
        assert!(moved(&case.base, &shape) <= most, "case {k}");
        let has_corners =
            (0..=case.base.segments().len()).any(|n| case.base.join(n) == Some(Join::Corner));
        if !has_corners {
            case.check(&shape, case.locks, &format!("case {k}"));
            let left = energy(shape.segments()) / energy(case.base.segments());
            assert!(left <= 1.0 + 1e-9, "case {k}: {left}");
            smooth += 1;
            faired += u32::from(left < 0.995 && moved(&case.base, &shape) > 0.9 * most);
        }
    }
    // The others are lines and arcs, or are held so that nothing is to be gained.
    assert!(smooth > 20 && 4 * faired > 3 * smooth, "{faired} of {smooth}");
}

#[test]
fn a_polyline_of_500_chords_becomes_a_clean_curve() {
    // Half an ellipse on its diameter, so that there are two true corners.
    let arc = (0..=500)
        .map(|k| Complex::cis(TAU * f64::from(k) / 1000.0))
        .map(|p| c(90.0 * p.re, 50.0 * p.im));
    let path = through(&arc.collect::<Vec<_>>(), Node::Corner, true);
    let simple = Path::new(whole(&path).simplified(0.05).unwrap(), true).unwrap();
    assert!(simple.segments().len() <= 14 && deviation(&path, &simple) <= 0.05);
    assert_eq!([Join::Tangent, Join::Corner].map(|join| joins(&simple, join)), [0, 2]);

    let shape = within(0.05, Locks::NONE).solve(&whole(&path)).unwrap().shape;
    let faired = Path::new(shape.segments().to_vec(), true).unwrap();
    assert_eq!([Join::Tangent, Join::Corner].map(|join| joins(&faired, join)), [0, 2]);
    assert_eq!(inflections(&shape.segments()[..500]), 0);
}

#[test]
fn noisy_points_become_a_clean_curve() {
    for node in [Node::Smooth, Node::Corner] {
        let path = through(&wave(200, 0.3), node, false);
        let simple = Path::new(whole(&path).simplified(0.6).unwrap(), false).unwrap();
        assert!(simple.segments().len() <= 10 && deviation(&path, &simple) <= 0.6);
        let shape = within(0.6, Locks::new(true, false, false)).solve(&whole(&path)).unwrap().shape;
        assert!(inflections(shape.segments()) <= 3 && inflections(simple.segments()) <= 3);
    }
}

#[test]
fn seeded_paths_are_simplified_within_the_tolerance_with_their_corners() {
    let (mut before, mut after) = (0, 0);
    for (k, path) in paths(59, 40).iter().enumerate() {
        let (fine, tolerance) = (split(path, 8), 1e-4 * path.arc_length());
        let simple =
            Path::new(whole(&fine).simplified(tolerance).unwrap(), path.is_closed()).unwrap();
        assert!(deviation(path, &simple) <= tolerance, "case {k}");
        assert!(simple.segments().len() < fine.segments().len(), "case {k}");
        (before, after) = (before + fine.segments().len(), after + simple.segments().len());
        let corners = |path: &Path| {
            let angles = (0..path.node_count()).filter_map(|node| path.corner_angle(node));
            angles.filter(|angle| angle.abs() > 0.1).count()
        };
        assert_eq!(corners(&simple), corners(path), "case {k}");
    }
    assert!(3 * after < before, "{before} segments became {after}");
}

#[test]
fn with_no_limit_it_ends_in_a_line_or_in_a_circle_of_its_length() {
    let base = whole(&through(&wave(30, 1.2), Node::Smooth, false));
    let line = under(Locks::new(true, false, false), SpanMethod::Fair).solve(&base).unwrap().shape;
    assert!(
        line.arc_length()
            < (base.shape().point(1.0) - base.shape().point(0.0)).norm() * (1.0 + 1e-6)
    );

    let oval = [(60.0, 0.0), (20.0, 25.0), (-40.0, 20.0), (-55.0, -10.0), (10.0, -20.0)];
    let base = whole(&through(&oval.map(|(x, y)| c(x, y)), Node::Smooth, true));
    let (ring, length) = (
        under(Locks::NONE, SpanMethod::Fair).solve(&base).unwrap().shape,
        base.shape().arc_length(),
    );
    assert!((ring.arc_length() / length - 1.0).abs() < 1e-5);
    assert!((energy(ring.segments()) * length / (TAU * TAU) - 1.0).abs() < 2e-3);
}

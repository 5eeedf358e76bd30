//! Conditions, checked by dense samples.

use std::f64::consts::TAU;

use super::*;
use crate::samples::dense;
use crate::{NoSolution, Obstacle, Similarity};

pub(super) fn points(shape: &SpanShape, steps: u32) -> Vec<Complex> {
    dense(&Path::new(shape.segments().to_vec(), false).unwrap(), steps)
}

pub(super) fn sampled_radius(shape: &SpanShape) -> f64 {
    let ts = || (0..=200).map(|k| f64::from(k) / 200.0);
    let bends = shape.segments().iter().flat_map(|s| ts().map(|t| s.curvature(t).abs()));
    bends.fold(0.0, f64::max).recip()
}

pub(super) fn circle(centre: Complex, radius: f64) -> Path {
    let nodes = (0..24)
        .map(|k| Node::Smooth(centre + Complex::from_polar(radius, TAU * f64::from(k) / 24.0)));
    Path::through(&nodes.collect::<Vec<_>>(), true).unwrap()
}

pub(super) fn sampled_gap(shape: &SpanShape, path: &Path) -> f64 {
    let near = |point: Complex| path.nearest_within(point, 30.0).map_or(30.0, |(_, gap)| gap);
    points(shape, 20).into_iter().map(near).fold(f64::INFINITY, f64::min)
}

/// The angle that a shape sweeps, seen from a point. It jumps by a turn if the shape passes through.
fn swept(shape: &SpanShape, point: Complex) -> f64 {
    points(shape, 40).windows(2).map(|pair| ((pair[1] - point) / (pair[0] - point)).arg()).sum()
}

pub(super) fn length(base: &SpanBase, total: f64) -> Condition {
    Condition::Length { terms: vec![(0..base.segments().len(), 1.0)], total }
}

pub(super) fn radius(base: &SpanBase, least: f64) -> Condition {
    Condition::Radius { segments: 0..base.segments().len(), least }
}

pub(super) fn clear(base: &SpanBase, path: &Path, least: f64) -> Condition {
    Condition::Clearance {
        segments: 0..base.segments().len(),
        obstacle: Obstacle::new(path),
        least,
    }
}

pub(super) fn meeting(conditions: Vec<Condition>) -> SpanModification {
    SpanModification { conditions, ..under(ENDS_AND_TANGENTS, SpanMethod::Meet) }
}

#[test]
fn a_length_as_a_condition_gives_the_published_shapes() {
    let line = split(&polygon(&[(0.0, 0.0), (100.0, 0.0)], false), 8);
    for (path, to, energy, moved) in [(cap(), 488.19, 0.0427, 23.8), (line, 110.0, 0.0670, 20.6)] {
        let base = whole(&path);
        let shape = meeting(vec![length(&base, to)]).solve(&base).unwrap().shape;
        let change = SpanChange::between(base.shape(), &shape);
        assert!((change.length - to).abs() < 1e-12 * to);
        assert!(
            (change.bending_energy - energy).abs() < 2e-4
                && (change.largest_move - moved).abs() < 0.1
        );
    }
}

#[test]
fn what_holds_already_changes_nothing() {
    let base = whole(&cap());
    let all = vec![
        length(&base, cap().arc_length()),
        radius(&base, 70.0),
        clear(&base, &circle(c(170.0, 60.0), 20.0), 5.0),
    ];
    assert_eq!(meeting(all).solve(&base).unwrap().shape, *base.shape());
}

#[test]
fn parts_get_lengths_of_their_own() {
    let base = whole(&cap());
    let terms = |a: f64, b: f64| vec![(0..2, a), (4..6, b)];
    let conditions = vec![
        Condition::Length { terms: terms(1.0, 0.0), total: 160.0 },
        Condition::Length { terms: terms(1.0, -1.0), total: 4.0 },
    ];
    let shape = meeting(conditions).solve(&base).unwrap().shape;
    for (run, expected) in [(0..2, 160.0), (4..6, 156.0)] {
        let parts =
            shape.segments().iter().zip(shape.cuts()).filter(|(_, cut)| run.contains(&cut.segment));
        assert!((parts.map(|(s, _)| s.arc_length()).sum::<f64>() - expected).abs() < 1e-9);
    }
}

#[test]
fn seeded_spans_get_a_radius_and_keep_their_locks_and_joins() {
    let mut tried = 0;
    for (k, case) in cases(41, 120).iter().enumerate() {
        let least = 1.3 * sampled_radius(case.base.shape());
        if case.base.segments().len() < case.path.segments().len()
            || k % 5 == 4
            || !least.is_normal()
            || least > case.base.shape().arc_length()
        {
            continue;
        }
        let how =
            SpanModification { locks: case.locks, ..meeting(vec![radius(&case.base, least)]) };
        tried += 1;
        let shape = how.solve(&case.base).unwrap_or_else(|e| panic!("case {k}: {e}")).shape;
        case.check(&shape, case.locks, &format!("case {k}"));
        let found = sampled_radius(&shape) / least;
        assert!((1.0 - 1e-6..1.01).contains(&found), "case {k}: {found}");
    }
    assert!(tried > 30);
}

#[test]
fn the_nearest_radius_is_that_of_the_arcs_which_just_fit() {
    // Four arcs of one radius R and angle a have the length 4Ra and the chord 4R·sin a.
    let (base, total) = (whole(&cap()), cap().arc_length());
    let flat = whole(&polygon(&[(0.0, 0.0), (100.0, 0.0)], false));
    let how = |least| meeting(vec![length(&flat, 110.0), radius(&flat, least)]);
    let bow = how(10.0).solve(&flat).unwrap().shape;
    let bow = whole(&Path::new(bow.segments().to_vec(), false).unwrap());
    let angle = crate::poly::roots::crossing(0.1, 2.0, |a| a.sin() / a - 100.0 / 110.0);
    let best = 110.0 / (4.0 * angle);
    let how = |least| meeting(vec![length(&bow, 110.0), radius(&bow, least)]);
    let Err(NoSolution::Unmet { condition: Some(1), reached: Some(reached), against }) =
        how(60.0).solve(&bow)
    else {
        panic!("no arc of radius 60 fits");
    };
    assert!((0.9 * best..best).contains(&reached), "{reached} against {best}");
    assert_eq!(against, [0, 1]);
    assert!(how(0.999 * reached).solve(&bow).is_ok());
    assert!(meeting(vec![length(&base, total), radius(&base, 85.0)]).solve(&base).is_ok());
}

#[test]
fn a_clearance_pushes_the_curve_to_the_side_where_it_mostly_is() {
    let base = whole(&cap());
    for (y, side) in [(108.0, 1.0), (120.0, 1.0), (145.0, -1.0), (155.0, -1.0)] {
        let post = circle(c(170.0, y), 20.0);
        let shape = meeting(vec![clear(&base, &post, 10.0)]).solve(&base).unwrap().shape;
        assert!((10.0 - 1e-5..10.05).contains(&sampled_gap(&shape, &post)), "{y}");
        assert!(side * (shape.point(0.5).im - y) > 29.0, "{y}");
    }
}

#[test]
fn a_loop_stays_inside_another() {
    let (ring, frame) = (
        whole(&circle(c(3.0, 1.0), 45.0)),
        polygon(&[(-50.0, -50.0), (50.0, -50.0), (50.0, 50.0), (-50.0, 50.0)], true),
    );
    let how = SpanModification { locks: Locks::NONE, ..meeting(vec![clear(&ring, &frame, 10.0)]) };
    let reach = points(&how.solve(&ring).unwrap().shape, 100)
        .into_iter()
        .map(|p| p.re.abs().max(p.im.abs()));
    assert!((39.99..=40.00001).contains(&reach.fold(0.0, f64::max)));
}

#[test]
fn a_moving_obstacle_pushes_and_lets_go() {
    let (base, mut solver) = (whole(&cap()), SpanSolver::default());
    let post = |y: f64| circle(c(170.0, y), 4.0);
    for y in [100.0, 125.0, 260.0, 20.0, 150.0, 60.0] {
        let obstacle = Obstacle::new(&post(y)).after(base.segments(), &post(100.0));
        let how = meeting(vec![Condition::Clearance { segments: 0..6, obstacle, least: 5.0 }]);
        let shape = solver.solve(&base, &how).unwrap().shape;
        assert!(sampled_gap(&shape, &post(y)) > 5.0 - 1e-5 && shape.point(0.5).im > y, "{y}");
        assert_eq!(shape == *base.shape(), y < 120.0, "{y}");
    }
}

#[test]
fn fast_far_and_reversing_drags_keep_every_condition_and_side() {
    let mut rng = Rng::with_seed(43);
    for k in 0..12 {
        let by = Similarity::rotation(TAU * rng.f64(), c(90.0, -700.0));
        let path = cap().transformed(by);
        let (base, mut solver) = (whole(&path), SpanSolver::default());
        let centres = [c(150.0, 60.0), c(280.0, 120.0)].map(|centre| by.point(centre));
        let (size, least) = [(20.0, 8.0), (0.5, 0.2), (6.0, 2.0)][k % 3];
        let posts = centres.map(|centre| circle(centre, size));
        let mut how = meeting(posts.iter().map(|post| clear(&base, post, least)).collect());
        how.conditions.extend((k % 2 == 0).then(|| length(&base, path.arc_length())));
        how.conditions.extend((k % 4 < 2).then(|| radius(&base, 25.0)));
        let (at, mut touches) = (0.2 + 0.6 * rng.f64(), 0);
        let mut to = base.shape().point(at);
        for frame in 0..24 {
            let stride = [3.0, 40.0, 400.0][frame % 3];
            to = match frame % 8 {
                7 => by.point(c(170.0, -300.0)),
                _ => to + Complex::from_polar(stride, TAU * rng.f64()),
            };
            how.method = SpanMethod::Drag { at, to };
            let SpanSolution { shape, contacts, .. } = solver.solve(&base, &how).unwrap();
            let name = format!("case {k}, frame {frame}");
            for (post, centre) in posts.iter().zip(centres) {
                assert!(sampled_gap(&shape, post) > least * (1.0 - 1e-6), "{name}");
                assert!(
                    (swept(&shape, centre) - swept(base.shape(), centre)).abs() < 1e-6,
                    "{name}"
                );
            }
            assert!(
                k % 2 == 1 || (shape.arc_length() / path.arc_length() - 1.0).abs() < 1e-10,
                "{name}"
            );
            assert!(k % 4 >= 2 || sampled_radius(&shape) > 25.0 * (1.0 - 1e-6), "{name}");
            touches += usize::from(contacts.iter().any(|contact| contact.condition < 2));
        }
        assert!(touches > 0, "case {k}");
    }
}

#[test]
fn a_drag_slides_along_a_wall() {
    let (base, mut solver) = (whole(&cap()), SpanSolver::default());
    let mut how =
        meeting(vec![clear(&base, &polygon(&[(-100.0, 160.0), (500.0, 160.0)], false), 10.0)]);
    let grip = base.shape().at_share(0.5);
    for x in (0..60).map(|k| 170.0 + 2.0 * f64::from(k)) {
        how.method = SpanMethod::Drag { at: 0.5, to: c(x, 200.0) };
        let solution = solver.solve(&base, &how).unwrap();
        assert!((image(&base, &solution.shape, grip).0 - c(x, 150.0)).norm() < 1.0, "{x}");
        assert_eq!(solution.stop, Some(Stop::Conditions));
    }
}

#[test]
fn seeded_drags_under_conditions_keep_their_locks_and_joins() {
    let (mut rng, mut arrived) = (Rng::with_seed(47), 0);
    for (k, case) in cases(47, 100).iter().enumerate() {
        let (base, mut solver) = (&case.base, SpanSolver::default());
        let size = base.shape().arc_length();
        let least = crate::tightest_bend(base.segments(), 0.1 * size)
            .map_or(0.1 * size, |(tightest, _)| tightest);
        let mut how = SpanModification { locks: case.locks, ..meeting(vec![length(base, size)]) };
        how.conditions.extend((least > 1e-3 * size).then(|| radius(base, 0.9 * least)));
        let at = rng.f64();
        for _ in 0..3 {
            let to = base.shape().point(at) + Complex::from_polar(0.2 * size, TAU * rng.f64());
            how.method = SpanMethod::Drag { at, to };
            let shape = solver.solve(base, &how).unwrap().shape;
            let miss =
                (image(base, &shape, base.shape().at_share(at)).0 - to).norm() / (0.2 * size);
            assert!(miss < 1.01, "case {k}: the point went away from its target");
            arrived += u32::from(miss < 1e-3);
            case.check(&shape, Locks { length: true, ..case.locks }, &format!("case {k}"));
            assert!(
                least <= 1e-3 * size || sampled_radius(&shape) > 0.9 * least * (1.0 - 1e-6),
                "case {k}"
            );
        }
    }
    // A length and a radius stop many of them.
    assert!(arrived > 120, "only {arrived} of 300 drags arrived");
}

#[test]
fn the_reach_of_a_point_holds_where_drags_get_and_leaves_out_the_obstacle() {
    let (base, centre) = (whole(&cap()), c(190.0, 70.0));
    let mut how =
        meeting(vec![length(&base, cap().arc_length()), clear(&base, &circle(centre, 15.0), 8.0)]);
    let region = how.point_reach(&base, 0.5).unwrap();
    let holds = |point: Complex| {
        let turn = |ring: &Vec<Complex>| -> f64 {
            ring.iter()
                .zip(ring.iter().cycle().skip(1))
                .map(|(a, b)| ((b - point) / (a - point)).arg())
                .sum()
        };
        region.polygons().iter().flatten().map(turn).sum::<f64>() > 1.0
    };
    let (mut wrong, mut inside, from) = (0, 0, base.shape().point(0.5));
    for to in (0..400).map(|k| c(90.0 + 8.0 * f64::from(k % 20), 8.0 * f64::from(k / 20))) {
        let mut solver = crate::SpanSolver::default();
        let is_reached = (1..=16).all(|k| {
            how.method = SpanMethod::Drag { at: 0.5, to: from + (to - from) * f64::from(k) / 16.0 };
            solver.solve(&base, &how).unwrap().stop.is_none()
        });
        assert!(!holds(to) || (to - centre).norm() > 22.95, "{to}");
        (wrong, inside) =
            (wrong + usize::from(holds(to) != is_reached), inside + usize::from(is_reached));
    }
    assert!((200..370).contains(&inside) && 30 * wrong < inside, "{wrong} against {inside}");
}

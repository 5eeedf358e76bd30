use fastrand::Rng;

use super::*;
use crate::samples::{self, assorted, c};
use crate::solve::reference::*;
use crate::{Bound, Node, Path};

const ENDS: Locks = Locks::new(true, false, false);
const BOTH: Locks = Locks::new(true, true, false);

fn set(to: f64, locks: Locks) -> Modification {
    Modification::new(Method::SetLength { to, locks }, Bound::OFF)
}

fn chord(curve: &Segment) -> f64 {
    curve.preimage.chord().norm()
}

#[test]
fn the_length_is_met_and_no_independent_search_changes_less() {
    let (mut rng, mut rivals) = (Rng::with_seed(50), 0);
    for base in assorted(51, 45) {
        let (length, slack) = (base.arc_length(), base.arc_length() - chord(&base));
        for locks in every_lock().filter(|locks| !locks.length) {
            for to in [length - 0.99 * slack, length - 0.3 * slack, 1.001 * length, 2.0 * length] {
                let case = format!("{base:?} {to} {locks:?}");
                let solutions = set(to, locks).solve(&base).expect(&case);
                for Solution { segment, .. } in &solutions {
                    assert!((segment.arc_length() / to - 1.0).abs() < 1e-12, "{case}");
                    assert!(lock_error(&base, segment, locks) < 1e-10, "{case}");
                }
                let ours = &solutions[0];
                let base = Segment::new(
                    base.start,
                    base.preimage.elevated(ours.segment.preimage.degree()),
                );
                if !locks.ends || base.speed(0.0).min(base.speed(1.0)) < 1e-20 * length {
                    continue;
                }
                let constraints = |s: &Segment| {
                    let floors = floor_residuals(&base, s, 0.01 * (to / length).sqrt());
                    let mut residuals = lock_residuals(&base, s, locks);
                    residuals.extend(floors.into_iter().filter(|_| locks.tangents));
                    residuals.push((s.arc_length() - to) / length);
                    residuals
                };
                for rival in optima(&mut rng, &base, 3, |s| change_residuals(&base, s), constraints)
                {
                    let theirs = rival.preimage.distance(&base.preimage);
                    assert!(ours.norm <= theirs * (1.0 + 1e-6), "{} {theirs} {case}", ours.norm);
                    rivals += 1;
                }
            }
        }
    }
    assert!(rivals > 500, "{rivals}");
}

#[test]
fn the_shortest_length_of_a_refusal_is_the_chord_and_can_be_had() {
    for base in assorted(52, 60) {
        for locks in [ENDS, BOTH] {
            let refusal = set(0.999 * chord(&base), locks).solve(&base);
            let Err(NoSolution::TooShort { shortest }) = refusal else { panic!("{refusal:?}") };
            assert!((shortest - chord(&base)).abs() < 2e-8 * base.arc_length());
            let taut = set(shortest, locks).solve(&base);
            let taut = taut.unwrap_or_else(|_| panic!("{base:?} {locks:?}"))[0].segment;
            assert!((taut.arc_length() / shortest - 1.0).abs() < 1e-12);
            assert!(lock_error(&base, &taut, locks) < 1e-10, "{base:?} {locks:?}");
        }
    }
}

#[test]
fn a_line_bulges_to_either_side_and_stays_on_the_side_chosen() {
    let base = samples::straight();
    for locks in [ENDS, BOTH] {
        let mut previous = set(100.001, locks);
        let sides = previous.solve(&base).unwrap();
        let [left, right] = [0, 1].map(|i| sides[i].segment);
        assert!(sides.len() == 2 && left.point(0.5).im > 0.1);
        assert!((left.point(0.3) - right.point(0.3).conj()).norm() < 1e-6);
        let mut shown = right;
        for to in (101..=200).map(f64::from) {
            let Followed { solutions, chosen } =
                set(to, locks).follow(&base, &previous, &shown).unwrap();
            let next = solutions[chosen].segment;
            assert!(solutions.len() == 2 && next.point(0.5).im < shown.point(0.5).im);
            (previous, shown) = (set(to, locks), next);
        }
    }
}

#[test]
fn a_flat_arch_gets_a_hump_and_no_loop() {
    let arch = Segment::hermite(c(0., 0.), c(100., 3.), c(100., 0.), c(100., -3.));
    let longer = set(110.0, BOTH).solve(&arch).unwrap()[0].segment;
    let path = Path::from(arch).with_length(110.0, BOTH).unwrap();
    for curve in [longer, path.segments()[0]] {
        assert!((0..=100).all(|i| curve.tangent(f64::from(i) / 100.0).re > 0.0));
    }
}

#[test]
fn the_bound_and_bad_lengths_are_refused() {
    let base = samples::straight();
    let bounded = |delta| Modification::new(set(121.0, Locks::NONE).method, Bound::within(delta));
    assert!(bounded(1.0).solve(&base).is_ok());
    let Err(NoSolution::OverBound { needed }) = bounded(0.9).solve(&base) else { panic!() };
    assert!((needed - 1.0).abs() < 1e-12);
    for to in [f64::NAN, f64::INFINITY, 1e300] {
        assert!(matches!(set(to, ENDS).solve(&base), Err(NoSolution::BadParameter(_))));
        assert!(matches!(Path::from(base).with_length(to, ENDS), Err(NoSolution::BadParameter(_))));
    }
    assert!(matches!(set(-1.0, Locks::NONE).solve(&base), Err(NoSolution::TooShort { .. })));
}

fn paths() -> Vec<Path> {
    let points = [c(0., 0.), c(10., 6.), c(22., 1.), c(30., -9.), c(8., -14.)];
    let mut paths: Vec<_> = [false, true]
        .map(|closed| Path::through(&points.map(Node::Smooth), closed).unwrap())
        .into();
    let collinear = [(0., 3.), (3., 4.), (4., 9.)].map(|(a, b)| Segment::line(a.into(), b.into()));
    paths.push(Path::new(collinear.into(), false).unwrap());
    // Every kind of segment, each split once so that there are smooth joins as well as corners.
    for kinds in assorted(53, 30).chunks(5) {
        let mut end = c(5.0, 5.0);
        let halves = kinds.iter().flat_map(|kind| {
            let segment =
                Segment::new(end, kind.preimage.scaled(kind.preimage.norm().recip().into()));
            end = segment.end();
            segment.split(0.4)
        });
        paths.push(Path::new(halves.collect(), false).unwrap());
    }
    paths
}

#[test]
fn a_path_meets_its_length_and_keeps_its_nodes_and_smooth_joins() {
    for path in paths() {
        for locks in [Locks::NONE, BOTH] {
            let refusal = path.with_length(0.0, locks);
            let Err(NoSolution::TooShort { shortest }) = refusal else { panic!("{refusal:?}") };
            assert!((shortest / path.segments().iter().map(chord).sum::<f64>() - 1.0).abs() < 2e-8);
            let length = path.arc_length();
            for to in
                [shortest, shortest.midpoint(length), 1.00001 * length, 1.1 * length, 3.0 * length]
            {
                let changed = path
                    .with_length(to, locks)
                    .unwrap_or_else(|_| panic!("{to} {locks:?} {path:?}"));
                assert!((changed.arc_length() / to - 1.0).abs() < 1e-12);
                for (i, (old, new)) in path.segments().iter().zip(changed.segments()).enumerate() {
                    assert!(lock_error(old, new, Locks { ends: true, ..locks }) < 1e-10);
                    assert!(
                        !path.is_smooth(i) || (new.tangent(0.0) - old.tangent(0.0)).norm() < 1e-10
                    );
                    assert!(!path.is_smooth(i) || changed.is_smooth(i));
                }
            }
        }
    }
}

#[test]
fn moving_length_between_two_segments_of_a_path_only_adds_to_the_change() {
    for path in &paths()[..2] {
        for factor in [0.98, 1.05, 1.5] {
            let changed = path.with_length(factor * path.arc_length(), BOTH).unwrap();
            let (old, new) = (path.segments(), changed.segments());
            let cost = |i: usize, extra: f64| {
                let base = Elastic::new(&old[i], [true; 2]).elevated(new[i].preimage.degree());
                base.to(new[i].arc_length() + extra)[0].distance(&old[i].preimage).powi(2)
            };
            for i in 1..old.len() {
                let ours: f64 =
                    [0, i].map(|k| old[k].preimage.distance(&new[k].preimage).powi(2)).iter().sum();
                assert!(
                    [-1e-3, 1e-3].iter().all(|&moved| cost(0, moved) + cost(i, -moved) > ours),
                    "{factor} {i}"
                );
            }
        }
    }
}

#[test]
fn a_square_bulges_outwards_and_evenly_whichever_way_it_runs() {
    for turn in [c(0.0, 1.0), c(0.0, -1.0)] {
        let sides = (0..4).map(|k| Segment::line(turn.powi(k), turn.powi(k + 1)));
        let square = Path::new(sides.collect(), true).unwrap();
        for side in square.with_length(6.0, Locks::NONE).unwrap().segments() {
            assert!((side.arc_length() - 1.5).abs() < 1e-9 && side.point(0.5).norm() > 0.8);
        }
    }
}

#[test]
fn cancelling_a_whole_path_stops_within_a_segment_or_two() {
    let node = |i| crate::Node::Smooth(crate::Complex::new(f64::from(i), f64::from(i % 2)));
    let path = crate::Path::through(&(0..500).map(node).collect::<Vec<_>>(), false).unwrap();
    let asked = std::cell::Cell::new(0);
    let is_cancelled = || asked.replace(asked.get() + 1) >= 100;
    let outcome = path.with_length_unless(1.1 * path.arc_length(), Locks::NONE, &is_cancelled);
    assert_eq!(outcome, Err(NoSolution::Cancelled));
    assert!(asked.get() < 110, "it asked {} times", asked.get());
}

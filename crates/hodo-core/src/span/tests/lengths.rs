use super::*;
use crate::NoSolution;

fn with_length(base: &SpanBase, locks: Locks, to: f64) -> Result<SpanShape, NoSolution> {
    Ok(under(locks, SpanMethod::SetLength { to }).solve(base)?.shape)
}

/// The figures are those of a dense general optimiser on the same two problems. Finer nodes have to
/// give the same bend, far more closely than those figures are known.
#[test]
fn the_cap_and_the_line_have_the_reference_values() {
    let line = polygon(&[(0.0, 0.0), (100.0, 0.0)], false);
    for (path, to, radius, energy, moved) in
        [(cap(), 488.19, 72.3, 0.0427, 23.8), (line, 110.0, 25.7, 0.0670, 20.6)]
    {
        let radii = [1, 4, 8].map(|parts| {
            let base = whole(&split(&path, parts));
            let shape = with_length(&base, ENDS_AND_TANGENTS, to).unwrap();
            let change = SpanChange::between(base.shape(), &shape);
            assert!((change.bending_energy - energy).abs() < 5e-5, "{change:?}");
            assert!((change.largest_move - moved).abs() < 0.05, "{change:?}");
            assert_eq!(inflections(shape.segments()), 2);
            super::conditions::sampled_radius(&shape)
        });
        let agree = |found: &f64| {
            (found / radius - 1.0).abs() < 0.008 && (found / radii[2] - 1.0).abs() < 0.003
        };
        assert!(radii.iter().all(agree), "{radii:?}");
    }
}

#[test]
fn a_length_is_met_or_refused_with_one_that_can_be() {
    let mut refused = 0;
    for (i, case) in cases(1, 300).iter().enumerate() {
        let to = case.base.shape().arc_length() * [1.1, 0.95, 2.0, 0.6, 1.0001, 0.999, 1.3][i % 7];
        let locks = Locks { length: false, ..case.locks };
        let (to, shape) = match with_length(&case.base, case.locks, to) {
            Err(NoSolution::TooShort { shortest }) => {
                assert!(shortest > to && to < case.base.shape().arc_length(), "{i}");
                refused += 1;
                (shortest * 1.001, with_length(&case.base, locks, shortest * 1.001))
            }
            other => (to, other),
        };
        let shape = shape.unwrap_or_else(|why| panic!("{i}: {why}"));
        assert!((shape.arc_length() / to - 1.0).abs() < 1e-12, "{i}");
        case.check(&shape, locks, &i.to_string());
    }
    assert!((10..100).contains(&refused), "{refused}");
}

#[test]
fn the_shortest_length_between_two_ends_is_their_distance() {
    let refusal = with_length(&whole(&cap()), Locks::new(true, false, false), 300.0);
    let Err(NoSolution::TooShort { shortest }) = refusal else { panic!("{refusal:?}") };
    assert!((340.0..340.01).contains(&shortest), "{shortest}");
}

#[test]
fn the_shape_does_not_depend_on_the_nodes() {
    for (i, case) in cases(2, 150)
        .iter()
        .enumerate()
        .filter(|(_, case)| !(0..12).any(|n| case.base.is_pinned(n)))
    {
        let count = case.base.segments().len();
        let fine = SpanBase::new(&split(&case.path, 3), 3 * case.first, 3 * count).unwrap();
        let length = fine.shape().arc_length();
        let [a, b] =
            [&case.base, &fine].map(|base| with_length(base, case.locks, 1.1 * length).unwrap());
        for share in (0..=20).map(|k| f64::from(k) / 20.0) {
            let gap = (a.point(share) - b.point(share)).norm() / length;
            assert!(gap < 0.002, "{i}: {gap}");
        }
    }
}

#[test]
fn a_line_bows_once_and_to_the_left_in_any_direction_and_number_of_parts() {
    for (i, parts) in [1, 2, 7, 40, 300].into_iter().enumerate() {
        for (to, tangents) in [(100.001, false), (101.0, true), (110.0, false), (200.0, true)] {
            let along = Complex::cis(i as f64 * 1.3 + to);
            let line = split(&Segment::line(c(0.0, 0.0), along * 100.0).into(), parts);
            let bow = with_length(&whole(&line), Locks::new(true, tangents, false), to).unwrap();
            let heights: Vec<_> =
                (0..=40).map(|k| (bow.point(f64::from(k) / 40.0) / along).im).collect();
            let rises = heights[..=20].is_sorted() && heights[20..].iter().rev().is_sorted();
            assert!(rises && heights[20] > 0.0, "{parts} parts to {to}: {heights:?}");
        }
    }
}

#[test]
fn the_sides_of_a_polygon_stay_straight_while_they_can() {
    let oblong = polygon(&[(0.0, 0.0), (40.0, 0.0), (40.0, 10.0), (0.0, 10.0)], true);
    let larger = with_length(&whole(&oblong), Locks::NONE, 200.0).unwrap();
    assert!(larger.segments().iter().all(Segment::is_straight));
    assert!(
        (larger.segments()[0].start - c(-20.0, -5.0)).norm() < 1e-9,
        "it grows from its middle"
    );

    let roof = polygon(&[(0.0, 0.0), (30.0, 40.0), (60.0, 0.0)], false);
    let bent = with_length(&whole(&roof), Locks::new(true, false, false), 104.0).unwrap();
    assert!((bent.arc_length() - 104.0).abs() < 1e-10);
}

#[test]
fn a_length_thousands_of_times_the_old_is_met_too() {
    for locks in [Locks::NONE, Locks::new(true, false, false), ENDS_AND_TANGENTS] {
        let shape = with_length(&whole(&cap()), locks, 1e6).unwrap();
        assert!((shape.arc_length() / 1e6 - 1.0).abs() < 1e-12);
        assert!(!locks.ends || (shape.point(1.0) - 340.0).norm() < 1e-10 * 1e6);
    }
}

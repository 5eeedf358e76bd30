//! Figures whose offsets follow from school geometry.

use std::f64::consts::{PI, SQRT_2, TAU};

use super::*;
use crate::{Corners, Offset, Similarity};

/// The same figure upright, and turned and moved so that rounding decides every tie.
fn placings() -> impl Iterator<Item = Similarity> {
    (0..24).map(|k| Similarity::rotation(0.37 * f64::from(k), c(3.1, -170.3) * f64::from(k)))
}

fn check(path: &Path, distance: f64, corners: Corners, loops: usize, length: f64) {
    for placing in placings() {
        let path = [path.transformed(placing)];
        let offset = Offset::new(distance, corners);
        for trimmed in [
            offset.of_path(&path[0]),
            offset.of_material(&nested(&path)),
            path[0].reversed().trimmed_offset(-distance, corners),
        ] {
            assert_eq!(trimmed.contours.len(), loops, "{placing:?}");
            assert!(trimmed.contours.iter().all(|contour| contour.closed));
            assert_eq!(trimmed.vanished.len(), usize::from(loops == 0));
            assert_close(total_length(&trimmed), length, 1e-6 * length);
            assert!(widest_gap(&trimmed) < 1e-10);
        }
    }
}

#[test]
fn the_corners_of_a_square() {
    let square = rectangle(0.0, 0.0, 10.0, 10.0);
    check(&square, 2.0, Corners::Round, 1, 40.0 + 2.0 * TAU);
    check(&square, 2.0, Corners::MITRE, 1, 56.0);
    check(&square, 2.0, Corners::Bevel, 1, 40.0 + 8.0 * SQRT_2);
    check(&square, 2.0, Corners::Mitre { limit: 1.0 }, 1, 40.0 + 32.0 * (PI / 8.0).tan());
    check(&square, -2.0, Corners::Round, 1, 24.0);
    check(&square, -5.0, Corners::Round, 0, 0.0);
    check(&square, -20.0, Corners::MITRE, 0, 0.0);
    assert_eq!(square.trimmed_offset(2.0, Corners::MITRE).contours[0].pieces.len(), 4);
    assert_eq!(square.trimmed_offset(f64::NAN, Corners::Round).vanished, [0]);
}

#[test]
fn a_short_step_is_passed_over() {
    let step = polygon(
        &[(0.0, 0.0), (80.0, 0.0), (80.0, 39.0), (40.0, 39.0), (40.0, 40.0), (0.0, 40.0)],
        true,
    );
    let swing = (2f64 / 3.0).acos();
    check(&step, 3.0, Corners::Round, 1, 239.0 + 3.0 * (TAU + swing) - 5f64.sqrt());
    check(&step, 3.0, Corners::MITRE, 1, 264.0);
}

#[test]
fn a_slot_twice_the_distance_wide_is_travelled_in_and_out() {
    let slot = |half: f64| {
        let notch =
            [(10.0 + half, 20.0), (10.0 + half, 8.0), (10.0 - half, 8.0), (10.0 - half, 20.0)];
        polygon(
            &[&[(0.0, 0.0), (20.0, 0.0), (20.0, 20.0)][..], &notch, &[(0.0, 20.0)]].concat(),
            true,
        )
    };
    check(&slot(2.0), 2.0, Corners::Round, 1, 76.0 + 20.0 + 6.0 * PI);
    check(&slot(2.0), 2.0, Corners::MITRE, 1, 96.0 + 24.0);
    check(&slot(1.0), 2.0, Corners::Round, 1, 78.0 + 4.0 * PI + 4.0 * 0.5f64.asin());
    check(&rectangle(0.0, 0.0, 10.0, 4.0), -2.0, Corners::Round, 1, 12.0);
}

#[test]
fn a_rounding_of_the_distance_becomes_a_corner() {
    let mut plate = rectangle(0.0, 0.0, 30.0, 20.0);
    while let Some(node) = (0..plate.node_count()).find(|&node| !plate.is_smooth(node)) {
        plate = plate.with_corner_rounded(node, 5.0, 1e-3).unwrap();
    }
    for placing in placings() {
        let trimmed = plate.transformed(placing).trimmed_offset(-5.0, Corners::Round);
        assert_eq!(trimmed.contours.len(), 1);
        assert_close(total_length(&trimmed), 60.0, 0.01);
        for distance in [-5.0, -5.01, -7.0, -15.0] {
            let trimmed = circle(c(1.0, 2.0), 5.0)
                .transformed(placing)
                .trimmed_offset(distance, Corners::Round);
            assert_eq!((trimmed.contours.len(), trimmed.has_gaps), (0, false), "{distance}");
        }
    }
}

#[test]
fn open_and_crossing_paths_keep_their_side() {
    for placing in placings() {
        let beside = |path: &Path, distance| {
            path.transformed(placing).trimmed_offset(distance, Corners::Round)
        };
        let hook = polygon(&[(0.0, 0.0), (20.0, 0.0), (20.0, 3.0), (10.0, 3.0)], false);
        assert_close(total_length(&beside(&hook, 2.0)), 33.0 + 2.0 * PI, 1e-5);
        assert_close(total_length(&beside(&hook, -2.0)), 10.0 - 3f64.sqrt(), 1e-9);

        let four =
            polygon(&[(0.0, 0.0), (20.0, 0.0), (20.0, 10.0), (10.0, 10.0), (10.0, -10.0)], false);
        let (outer, inner) = (beside(&four, 1.0), beside(&four, -1.0));
        assert_close(total_length(&outer), 56.0 + 1.5 * PI, 1e-5);
        assert_close(total_length(&inner), 32.0 + 18.0, 1e-9);
        assert_eq!(inner.contours.iter().filter(|contour| contour.closed).count(), 1);

        let there_and_back = polygon(&[(0.0, 0.0), (10.0, 0.0), (0.0, 0.0)], false);
        assert_close(total_length(&beside(&there_and_back, 1.0)), 20.0 + PI, 1e-5);
    }
}

#[test]
fn material_has_holes_and_islands_and_merges() {
    let outset = |paths: &[Path], distance: f64, loops: usize, length: f64| {
        for placing in placings() {
            let paths: Vec<_> = paths.iter().map(|path| path.transformed(placing)).collect();
            let trimmed = Offset::new(distance, Corners::MITRE).of_material(&nested(&paths));
            assert_eq!(trimmed.contours.len(), loops, "{placing:?}");
            assert_close(total_length(&trimmed), length, 1e-6 * length);
        }
    };
    let square = |x: f64, y: f64, side: f64| rectangle(x, y, side, side);
    let rings =
        [square(0.0, 0.0, 50.0), square(10.0, 10.0, 30.0), square(20.0, 20.0, 10.0).reversed()];
    outset(&rings, 1.0, 3, 4.0 * (52.0 + 28.0 + 12.0));
    outset(&rings, -1.0, 3, 4.0 * (48.0 + 32.0 + 8.0));
    outset(&rings, 6.0, 1, 4.0 * 62.0);
    outset(&rings, 0.0, 3, 360.0);
    // Apart, with an edge in common, overlapping, touching at a corner, and twice the same.
    outset(&[square(0.0, 0.0, 10.0), square(11.0, 0.0, 10.0)], 1.0, 1, 70.0);
    outset(&[square(0.0, 0.0, 10.0), square(10.0, 0.0, 10.0).reversed()], -1.0, 1, 52.0);
    outset(&[square(0.0, 0.0, 10.0), square(5.0, 0.0, 10.0)], 1.0, 1, 58.0);
    outset(&[square(0.0, 0.0, 10.0), square(10.0, 10.0, 10.0)], -1.0, 2, 64.0);
    outset(&[square(0.0, 0.0, 10.0), square(10.0, 10.0, 10.0)], 1.0, 1, 88.0);
    outset(&[circle(c(0.0, 0.0), 5.0), circle(c(0.0, 0.0), 5.0).reversed()], 1.0, 1, 6.0 * TAU);
    outset(&[circle(c(0.0, 0.0), 5.0), circle(c(10.0, 0.0), 5.0)], -1.0, 2, 8.0 * TAU);

    // A notch that is drawn as a hole, and misses the edge by a rounded digit.
    outset(&[square(0.0, 0.0, 30.0), square(10.0, -1e-5, 10.0)], 1.0, 1, 148.0 - 2e-5);

    let trimmed = Offset::new(1.0, Corners::Round).of_material(&nested(&rings));
    assert_eq!(trimmed.contours.iter().map(|contour| contour.path).collect::<Vec<_>>(), [2, 1, 0]);
    assert_eq!(Offset::new(6.0, Corners::Round).of_material(&nested(&rings)).vanished, [1, 2]);
}

#[test]
fn a_fill_rule_and_a_paint_decide_before_nesting() {
    let (outer, inner) = (rectangle(0.0, 0.0, 30.0, 30.0), rectangle(10.0, 10.0, 10.0, 10.0));
    let reversed = inner.reversed();
    let loops =
        |material: &Material| Offset::new(1.0, Corners::Round).of_material(material).contours.len();
    for (hole, inside, expected) in [
        (&inner, Inside::NonZero, 1),
        (&reversed, Inside::NonZero, 2),
        (&inner, Inside::EvenOdd, 2),
    ] {
        let mut material = Material::default();
        material.add([&outer, hole], inside, None);
        assert_eq!(loops(&material), expected);
    }
    for (paint, expected) in [(7, 1), (8, 2)] {
        let mut material = Material::default();
        material.add([&outer], Inside::NonZero, Some(7));
        material.add([&inner], Inside::NonZero, Some(paint));
        assert_eq!(loops(&material), expected);
    }
}

#[test]
fn a_hem_is_wider_and_a_fold_has_none() {
    for placing in placings() {
        let piece = [rectangle(0.0, 0.0, 100.0, 200.0).transformed(placing)];
        let mut offset = Offset::new(10.0, Corners::MITRE);
        offset.exceptions.extend([((0, 0), 30.0), ((0, 3), 0.0)]);
        for trimmed in [offset.of_path(&piece[0]), offset.of_material(&nested(&piece))] {
            assert_close(total_length(&trimmed), 2.0 * (110.0 + 240.0), 1e-4);
        }
        // The slope from 30 down to 10 is a tangent to the circle of 10, cut where it is 10 high.
        let edge = polygon(&[(0.0, 0.0), (50.0, 0.0), (100.0, 0.0)], false).transformed(placing);
        offset.exceptions = [((0, 1), 30.0)].into();
        let slope = 20.0 * 3.0 / 8f64.sqrt();
        assert_close(total_length(&offset.of_path(&edge)), 100.0 + slope - slope / 3.0, 1e-6);
    }
}

#[test]
fn crowds_of_pieces_in_one_place_have_their_plain_answers() {
    let half_angle = TAU / 10_000.0;
    let corners = (0..5000).map(|k| Complex::from_polar(100.0, 2.0 * half_angle * f64::from(k)));
    let (ring, apothem) =
        (polygon(&Vec::from_iter(corners.map(|p| (p.re, p.im))), true), 100.0 * half_angle.cos());
    let left = ring.trimmed_offset(0.5 - apothem, Corners::Round);
    assert_close(total_length(&left), 5000.0 * half_angle.tan(), 1e-6);
    assert_eq!(ring.trimmed_offset(-apothem, Corners::Round).vanished, [0]);

    let kerf = crate::Offset::new(0.1, Corners::Round);
    let copies = kerf.of_material(&nested(&vec![circle(Complex::ZERO, 50.0); 300]));
    assert!(copies.contours.len() == 1 && copies.vanished.is_empty());
    assert_close(total_length(&copies), TAU * 50.1, 1e-3);

    // The outermost is material, so the even ones go out and the odd ones in.
    let rings = Vec::from_iter((1..=200).map(|k| circle(Complex::ZERO, k.into())));
    let cuts = kerf.of_material(&nested(&rings)).contours;
    assert_eq!(cuts.len(), 200);
    for (k, cut) in (1..).zip(&cuts) {
        let radius = f64::from(k) + if k % 2 == 0 { 0.1 } else { -0.1 };
        assert_close(cut.pieces[0].point(0.3).norm(), radius, 1e-4 * radius);
    }
}

#[test]
fn a_cancelled_offset_says_that_it_is_not_whole() {
    let mut offset = crate::Offset::new(1.0, Corners::Round);
    offset.cancel = crate::Cancel(Some(std::sync::Arc::new(true.into())));
    let square = [rectangle(0.0, 0.0, 5.0, 5.0)];
    for trimmed in [offset.of_path(&square[0]), offset.of_material(&nested(&square))] {
        assert!(trimmed.has_gaps && trimmed.contours.is_empty());
    }
}

//! The geometry of an SVG import: within tolerance, with few segments and the right joins.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use hodo_core::{Join, Path};
use kurbo::{BezPath, ParamCurve};

use crate::samples::{c, distance_to, distance_to_cubics, import_svg, point, points_of, svg};

fn import(data: &str, tolerance: f64) -> (Path, f64) {
    let mut loaded = import_svg(&svg(&format!("<path d='{data}'/>")), tolerance).unwrap();
    assert_eq!(loaded.document.paths.len(), 1);
    (loaded.document.paths.remove(0).path, loaded.deviation.unwrap())
}

fn corners(path: &Path) -> usize {
    (0..path.node_count()).filter(|&node| path.join(node) == Some(Join::Corner)).count()
}

/// Imports path data without arcs, and checks the deviation reported in both directions.
#[track_caller]
fn checked(data: &str, tolerance: f64) -> Path {
    let (path, deviation) = import(data, tolerance);
    let source = kurbo::Affine::FLIP_Y * BezPath::from_svg(data).unwrap();
    let out = points_of(&path, 23).map(|p| distance_to_cubics(&source, p));
    let samples =
        source.segments().flat_map(|s| (0..=61).map(move |i| s.eval(f64::from(i) / 61.0)));
    let back = samples.map(|p| distance_to(&path, c(p.x, p.y)));
    let measured = out.chain(back).fold(0.0, f64::max);
    assert!(deviation <= tolerance, "{data}: {deviation} reported");
    // The searches for the nearest point are no more exact than this.
    let noise = 1e-10 * path.arc_length();
    assert!(measured <= deviation + noise, "{data}: {measured}, not {deviation}");
    assert!(path.segments().iter().all(|segment| segment.preimage.degree() == 2));
    path
}

#[test]
fn any_cubic_comes_within_the_deviation_reported() {
    let mut rng = Rng::with_seed(2);
    let mut segments = 0;
    for round in 0..150 {
        let (scale, place) = (10f64.powi(rng.i32(-3..5)), point(&mut rng) * 20.0);
        let [a, b, c, d] = [(); 4]
            .map(|()| (place + point(&mut rng)) * scale)
            .map(|p| format!("{},{}", p.re, p.im));
        let path = checked(&format!("M{a} C{b} {c} {d}"), scale * [1e-2, 1e-4, 1e-6][round % 3]);
        assert_eq!(corners(&path), 0);
        segments += path.segments().len();
    }
    assert!(segments < 5 * 150, "{segments}");
}

#[test]
fn degenerate_cubics_are_ordinary_input() {
    for (data, expected_corners) in [
        ("M0,0 C0,0 50,80 100,0", 0),
        ("M0,0 C0,0 100,50 100,50", 0),
        ("M0,0 C0.0001,-0.0001 50,80 100,0", 0),
        ("M0,0 C30,0.000001 60,-0.000001 100,0", 0),
        ("M0,0 C100,100 0,100 100,0", 1),
        ("M0,0 C100,100 0.01,100 100,0", 0),
        ("M0,0 C200,0 -100,0 100,0", 2),
        ("M0,0 C100,0 0,0 100,0", 0),
        // These two end where they start, so they are closed, with a corner there.
        ("M0,0 C100,100 -100,100 0,0", 1),
        ("M0,0 Q100,0 0,0", 2),
        ("M0,0 L0,0 C0,0 0,0 0,0 L10,0 l0,0 Q10,0 10,0 L10,10", 1),
    ] {
        for tolerance in [0.1, 1e-3, 1e-6] {
            let path = checked(data, tolerance);
            assert_eq!(corners(&path), expected_corners, "{data} at {tolerance}");
            assert!(
                path.segments().len() <= 32,
                "{data} at {tolerance}: {}",
                path.segments().len()
            );
        }
    }
}

#[test]
fn every_command_draws_what_kurbo_reads() {
    checked(
        "m10,10 20,5 h15 v-8 H60 V20 L70,30 c5,5 10,5 15,0 s10-5 15,0 q5,9 10,0 t10,0 10,0",
        1e-4,
    );
    checked("M0,0 C10,20 30,20 40,0 S70,-20 80,0 Q90,30 100,0 T120,0 Z", 1e-4);
    // After another kind of command, S and T have nothing to mirror.
    let (path, _) = import("M0,0 Q5,5 10,0 S20,0 20,0 T30,0", 1e-4);
    assert!(path.segments().iter().rev().take(2).all(|segment| segment.is_straight()));
}

#[test]
fn arcs_follow_their_flags_even_when_packed() {
    // Each is part of a circle of radius 10 through (0, 0) and (10, 10) on the page.
    for (data, centre, length) in [
        ("M0 0A10 10 0 0 1 10 10", c(0.0, -10.0), 5.0 * PI),
        ("M0 0a10 10 0 0010 10", c(10.0, 0.0), 5.0 * PI),
        ("M0 0a10,10,33,1110,10", c(10.0, 0.0), 15.0 * PI),
        ("M0 0A-10 10 0 1 0 10 10", c(0.0, -10.0), 15.0 * PI),
        ("M0 0A1 1 0 0 1 20 0", c(10.0, 0.0), 10.0 * PI),
    ] {
        let (path, deviation) = import(data, 1e-7);
        assert!(
            points_of(&path, 50).all(|p| ((p - centre).norm() - 10.0).abs() <= deviation),
            "{data}"
        );
        assert!((path.arc_length() - length).abs() < 1e-6, "{data}");
    }
    let (flat, _) = import("M0 0A1e9 1e9 0 0 1 100 0", 1e-9);
    assert!(distance_to(&flat, c(50.0, 2500.0 / 2e9)) < 1e-9);
    assert!(import("M0 0A0 5 0 0 1 9 9", 0.1).0.segments()[0].is_straight());
}

#[test]
fn a_turned_ellipse_satisfies_its_equation() {
    let (x, y) = (30.0 * 0.5f64.cos(), 30.0 * 0.5f64.sin());
    let arc = format!("A30 4 {} 0 1", 0.5f64.to_degrees());
    let (path, _) = import(&format!("M{x} {y} {arc} -{x} -{y} {arc} {x} {y}z"), 1e-5);
    assert!(path.is_closed() && corners(&path) == 0);
    for p in points_of(&path, 40).map(|p| p.conj() * hodo_core::Complex::cis(-0.5)) {
        assert!((c(p.re / 30.0, p.im / 4.0).norm() - 1.0).abs() < 1e-5 / 4.0);
    }
}

#[test]
fn lines_and_corners_stay_and_rounded_joins_become_smooth() {
    let path = checked("M0,0 H50 C60,0.02 70,10 70,20 C70.03,30 60,40 50,40 L0,39 Z", 0.01);
    let joins: Vec<_> =
        (0..path.node_count()).map(|node| path.join(node) == Some(Join::Corner)).collect();
    assert_eq!((corners(&path), joins[0], joins[1]), (3, true, false));
    assert_eq!(path.segments().iter().filter(|segment| segment.is_straight()).count(), 3);

    let nearly_closed = checked("M0,0 C20,0 20,20 0,20 C-20,20 -20,0 -0.00002,0.00001 Z", 0.01);
    assert!(nearly_closed.is_closed() && corners(&nearly_closed) == 0);
}

#[test]
fn many_small_smooth_pieces_become_a_few() {
    let ends = (1..=200).map(|i| TAU * f64::from(i) / 200.0);
    let arcs: String =
        ends.map(|a| format!("A50 50 0 0 1 {} {}", 50.0 * a.cos(), 50.0 * a.sin())).collect();
    let (path, deviation) = import(&format!("M50 0{arcs}z"), 0.01);
    assert!(path.segments().len() <= 4 && corners(&path) == 0);
    assert!(points_of(&path, 100).all(|p| (p.norm() - 50.0).abs() <= deviation));
}

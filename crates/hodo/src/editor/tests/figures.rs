//! Lines, rectangles, circles and arcs, and what their points snap to.

use std::f64::consts::PI;

use super::*;

#[track_caller]
fn assert_on_circle(path: &Path, centre: Complex, radius: f64, turn: f64) {
    for segment in path.segments() {
        assert!(
            (0..20)
                .all(|i| ((segment.point(f64::from(i) / 20.0) - centre).norm() - radius).abs()
                    < 2e-3)
        );
    }
    assert!((measured(path) - turn * radius).abs() < 5e-3);
}

#[test]
fn each_figure_is_drawn_by_the_pointer_and_then_takes_typed_measures() {
    let mut rig = Rig::with_paths([]);
    rig.key(Key::L);
    rig.pull(c(0.0, 80.0), c(30.0, 90.0));
    rig.enter("Line length", "3 1/4 in");
    rig.enter("Line direction", "0");
    assert_nodes(&rig.path(), &[(0.0, 80.0), (82.55, 80.0)], 1e-3);

    rig.key(Key::R);
    rig.tap(c(0.0, 0.0));
    rig.tap(c(30.0, 10.0));
    rig.enter("Rectangle height", "2 cm");
    assert_nodes(&rig.path(), &[(0.0, 0.0), (30.0, 0.0), (30.0, 20.0), (0.0, 20.0)], 1e-3);

    rig.key(Key::E);
    rig.pull(c(70.0, 30.0), c(82.0, 35.0));
    assert_on_circle(&rig.path(), c(70.0, 30.0), 13.0, 2.0 * PI);

    rig.key(Key::A);
    rig.pull(c(0.0, 40.0), c(40.0, 40.0));
    rig.tap(c(32.0, 56.0));
    assert_on_circle(&rig.path(), c(20.0, 40.0), 20.0, PI);
    assert_eq!(rig.document().paths.len(), 4);
}

#[test]
fn points_snap_to_nodes_ends_midpoints_crossings_and_curves() {
    let mut rig = Rig::with_paths([oblong(), polyline(&[(4.0, -12.0), (16.0, 60.0)], false)]);
    rig.key(Key::L);
    let miss = c(3.0, 3.0) * rig.pixel();
    for (near, at, hint) in [
        (c(40.0, 20.0) + miss, c(40.0, 20.0), "a node"),
        (c(16.0, 60.0) + miss, c(16.0, 60.0), "the end"),
        (c(40.0, 10.0) + miss, c(40.0, 10.0), "the midpoint"),
        (c(6.0, 0.0) + miss, c(6.0, 0.0), "a crossing"),
        (c(30.0, miss.im), c(30.0, 0.0), "a path"),
    ] {
        rig.tap(near);
        rig.assert_shows(&format!("Snapped to {hint}"));
        rig.tap(c(80.0, 80.0));
        let within = if hint == "a path" { 1e-4 } else { 1e-12 };
        assert!((rig.path().node(0).unwrap() - at).norm() < within, "{hint}");
        rig.chord(CTRL, Key::Z);
    }
    rig.press("Snap to paths");
    rig.pull(c(40.0, 20.0) + miss, c(80.0, 80.0));
    assert!((rig.path().node(0).unwrap() - c(40.0, 20.0) - miss).norm() < 1e-4);
}

use hodo_core::Join;

use super::*;

impl Rig {
    /// A new document with a path clicked through these points.
    fn drawn(points: &[Complex], closed: bool) -> Self {
        let mut rig = Self::new();
        rig.chord(CTRL, Key::N);
        for &point in points.iter().chain(points.first().filter(|_| closed)) {
            rig.click(rig.screen(point));
        }
        if !closed {
            rig.key(Key::Enter);
        }
        rig.pause();
        rig
    }
}

fn bean() -> [Complex; 5] {
    [c(20.0, 20.0), c(70.0, 30.0), c(120.0, 15.0), c(125.0, 70.0), c(50.0, 85.0)]
}

fn assert_smooth(path: &Path) {
    for node in 0..path.node_count() {
        assert_ne!(path.join(node), Some(Join::Corner), "node {node}");
    }
}

#[test]
fn the_pen_draws_open_and_closed_splines_through_the_clicks() {
    for closed in [false, true] {
        let rig = Rig::drawn(&bean(), closed);
        let path = rig.path();
        assert_eq!((path.is_closed(), path.node_count()), (closed, 5));
        for (node, point) in bean().into_iter().enumerate() {
            assert!((path.node(node).unwrap() - point).norm() < 0.01);
            assert!(matches!(path.join(node), Some(Join::Curvature) | None));
        }
    }
}

#[test]
fn the_pen_sets_tangents_by_dragging_and_corners_with_alt() {
    let mut rig = Rig::drawn(&[], false);
    rig.drag(rig.screen(c(20.0, 20.0)), rig.screen(c(20.0, 45.0)));
    rig.hold(Modifiers::ALT);
    rig.click(rig.screen(c(70.0, 50.0)));
    rig.hold(Modifiers::NONE);
    rig.click(rig.screen(c(140.0, 90.0)));
    rig.key(Key::Backspace);
    rig.click(rig.screen(c(90.0, 10.0)));
    rig.key(Key::Enter);
    let path = rig.path();
    assert!((path.segments()[0].tangent(0.0) - Complex::I).norm() < 1e-4);
    assert_eq!((path.node_count(), path.join(1)), (3, Some(Join::Corner)));
}

#[test]
fn nodes_can_be_moved_inserted_changed_and_deleted() {
    let mut rig = Rig::drawn(&bean(), true);
    rig.key(Key::N);
    rig.drag(rig.screen(bean()[1]), rig.screen(c(70.0, 5.0)));
    let moved = rig.path();
    assert!((moved.node(1).unwrap() - c(70.0, 5.0)).norm() < 0.01);
    assert_smooth(&moved);

    let on_curve = rig.screen(moved.segments()[3].point(0.4));
    rig.pause();
    rig.down(on_curve);
    rig.button(on_curve, false);
    rig.click(on_curve);
    assert_eq!(rig.path().node_count(), 6);
    assert!((rig.path().arc_length() - moved.arc_length()).abs() < 1e-10);

    rig.press("Corner");
    assert_eq!(rig.document().paths[0].join(4), Some(Join::Corner));
    rig.press("Smooth");
    assert_smooth(&rig.path());
    rig.key(Key::Delete);
    assert_eq!(rig.path().node_count(), 5);
}

#[test]
fn paths_can_be_duplicated_moved_renamed_and_deleted() {
    let mut rig = Rig::drawn(&bean(), true);
    rig.chord(CTRL, Key::D);
    let start = rig.path().node(0).unwrap();
    let grip = rig.path().segments()[3].point(0.5);
    rig.drag(rig.screen(grip), rig.screen(grip + c(5.0, 9.0)));
    assert!((rig.path().node(0).unwrap() - start - c(5.0, 9.0)).norm() < 0.01);
    rig.key(Key::F2);
    rig.enter("Path name", "Lining");
    rig.press("Path 1");
    rig.key(Key::Delete);
    let names: Vec<_> = rig.document().paths.into_iter().map(|named| named.name).collect();
    assert_eq!(names, [Some("Lining".to_owned())]);
}

#[test]
fn smooth_joins_stay_smooth_under_every_method_and_an_open_path_is_carried() {
    let mut rig = Rig::drawn(&bean(), false);
    rig.key(Key::W);
    rig.key(Key::PageDown);
    let before = rig.path();
    for method in ["Keep ends", "Add length", "Keep tangents", "Free (Legendre)"] {
        rig.choose_method(method);
        assert_eq!(rig.session().controls.trouble.as_ref(), None, "{method}");
        let path = rig.path();
        assert_ne!(path, before);
        assert_smooth(&Path::new(path.segments().to_vec(), false).unwrap());
    }
    assert!((rig.path().node(4).unwrap() - bean()[4]).norm() > 1.0);
    rig.press("Reset");
    for (now, then) in rig.path().segments().iter().zip(before.segments()) {
        assert!(now.polynomial().distance(&then.polynomial()) < 1e-8);
    }
}

#[test]
fn in_a_closed_path_what_would_move_an_end_is_disabled() {
    let mut rig = Rig::drawn(&bean(), true);
    rig.key(Key::PageDown);
    rig.0.get_by_role(Role::ComboBox).click();
    rig.settle();
    let is_disabled = |name| rig.0.get_by_label(name).accesskit_node().is_disabled();
    assert_eq!(["Keep tangents", "Ends", "Keep ends"].map(is_disabled), [true, true, false]);
}

#[test]
fn one_seam_takes_the_length_of_the_other_from_the_menu() {
    let mut rig = Rig::example("Two seams");
    rig.key(Key::S);
    rig.press("Sleeve cap");
    let before = rig.path();
    rig.press("Match the length of…");
    rig.0.get_all_by_label_contains("Armhole").last().unwrap().click();
    rig.settle();
    let lengths: Vec<f64> = (rig.document().paths.iter())
        .map(|named| named.path.segments().iter().map(measured_length).sum())
        .collect();
    assert!(lengths[0] - before.arc_length() > 10.0);
    assert!((lengths[0] / lengths[1] - 1.0).abs() < 1e-11);
    assert!((rig.path().segments().last().unwrap().end() - c(340.0, 0.0)).norm() < 1e-10);
    assert_smooth(&rig.path());
}

#[test]
fn the_offset_distance_can_be_dragged() {
    let mut rig = Rig::example("Cutter path");
    rig.key(Key::PageDown);
    // The first segment runs along the x axis, so its right is below it.
    rig.drag(rig.screen(c(12.0, -3.0)), rig.screen(c(13.0, -8.0)));
    assert!((rig.session().view.offset.unwrap() - 8.0).abs() < 0.01);
}

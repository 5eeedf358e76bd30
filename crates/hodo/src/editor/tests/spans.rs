//! Shaping a span as one curve.

use eframe::egui::{MouseWheelUnit, TouchPhase};
use hodo_core::{Join, Node, SpanMethod};
use hodo_doc::SpanPlace;

use super::*;

impl Rig {
    /// These paths with the Shape tool.
    pub(super) fn shaping(paths: impl IntoIterator<Item = Path>) -> Self {
        let mut rig = Self::with_paths(paths);
        rig.key(Key::W);
        rig
    }

    /// The first segment and the number of segments of the selected span.
    fn span(&self) -> (usize, usize) {
        let SpanPlace { first, count, .. } = self.session().selected().span.unwrap();
        (first, count)
    }

    fn tap_with(&mut self, held: Modifiers, point: Complex) {
        self.hold(held);
        self.tap(point);
        self.hold(Modifiers::NONE);
    }
}

/// An arch of four segments from (0, 0) to (80, 0).
fn arch() -> Path {
    let points = [c(0.0, 0.0), c(20.0, 22.0), c(40.0, 30.0), c(60.0, 22.0), c(80.0, 0.0)];
    Path::through(&points.map(Node::Smooth), false).unwrap()
}

/// The arch, closed by three straight sides below it.
fn arched_door() -> Path {
    let sides = polyline(&[(80.0, 0.0), (80.0, -15.0), (0.0, -15.0), (0.0, 0.0)], false);
    Path::new([arch().segments(), sides.segments()].concat(), true).unwrap()
}

/// A spline of many segments along the x axis.
fn ripple(count: u32) -> Path {
    let node = |i| {
        Node::Smooth(c(
            80.0 * f64::from(i) / f64::from(count),
            10.0 * (f64::from(i) * 9.0 / f64::from(count)).sin(),
        ))
    };
    Path::through(&(0..=count).map(node).collect::<Vec<_>>(), false).unwrap()
}

fn distance(path: &Path, point: Complex) -> f64 {
    (path.point(path.nearest(point)) - point).norm()
}

#[track_caller]
fn assert_curvature_is_continuous(path: &Path) {
    assert!((1..path.segments().len()).all(|node| path.join(node) == Some(Join::Curvature)));
}

#[test]
fn the_sleeve_cap_takes_the_armholes_length_and_an_ease_without_lumps() {
    let mut rig = Rig::example("Two seams");
    let before = rig.document();
    rig.tap(c(170.0, 132.0));
    assert_eq!(rig.span(), (0, 6));
    rig.press("Match…");
    rig.tap(c(502.0, 0.0));
    let armhole = measured(&before.paths[1].path);
    assert!((measured(&rig.path()) / armhole - 1.0).abs() < 1e-11);
    assert!((71.0..73.0).contains(&rig.reading("Smallest radius")));
    assert_curvature_is_continuous(&rig.path());
    rig.enter("Ease", "10");
    assert!((measured(&rig.path()) - armhole - 10.0).abs() < 1e-8);
    rig.enter("Length value", "300");
    rig.assert_shows("the shortest possible length is 34");
    rig.press("Reset");
    assert_eq!(rig.document(), before);
}

#[test]
fn a_first_drag_follows_the_pointer_and_is_one_undo_step() {
    let mut rig = Rig::shaping([arch()]);
    let before = rig.document();
    rig.pull(c(40.0, 30.0), c(50.0, 80.0));
    assert!(distance(&rig.path(), c(50.0, 80.0)) < 0.01);
    assert_curvature_is_continuous(&rig.path());
    let (after, saved) = (rig.document(), rig.session().snapshot().to_json());
    rig.chord(CTRL, Key::Z);
    assert_eq!(rig.document(), before);

    let mut reopened = Rig::with_curve(&saved);
    assert_eq!(reopened.document(), after);
    reopened.press("Reset");
    assert_eq!(reopened.document(), before);
}

#[test]
fn a_wire_keeps_its_length_and_says_when_it_is_taut() {
    let mut rig = Rig::shaping([arch()]);
    rig.press("Length");
    rig.pull(c(40.0, 30.0), c(46.0, 28.0));
    assert!(distance(&rig.path(), c(46.0, 28.0)) < 0.01);
    rig.pause();
    rig.down(rig.screen(c(46.0, 28.0)));
    (1..6).for_each(|k| rig.point_at(rig.screen(c(46.0, 28.0 + 10.0 * f64::from(k)))));
    rig.0.step();
    rig.assert_shows("The locks and pins hold the curve back");
    assert!((measured(&rig.path()) / measured(&arch()) - 1.0).abs() < 1e-10);
}

#[test]
fn the_largest_move_is_reached_and_not_passed() {
    let mut rig = Rig::shaping([arch()]);
    rig.tap(c(40.0, 30.0));
    rig.press("The curve moves at most");
    rig.enter("The curve moves at most", "7");
    rig.pull(c(40.0, 30.0), c(40.0, 90.0));
    assert!((rig.path().bounds()[1].im - 37.0).abs() < 1e-3);
    rig.enter("The curve moves at most", "12");
    assert!((rig.path().bounds()[1].im - 42.0).abs() < 1e-3);
    rig.enter("Length value", "200");
    rig.assert_shows("The largest move stops the length here");
}

#[test]
fn the_sliders_push_the_point_that_was_dragged() {
    let mut rig = Rig::shaping([arch()]);
    rig.pull(c(20.0, 22.0), c(20.0, 32.0));
    assert_eq!(rig.field("Direction φ value"), "90.0°");
    rig.enter("Direction φ value", "180");
    let live = rig.document().live_span.unwrap();
    assert!(matches!(live.modification.method, SpanMethod::Push { .. }));
    let node = live.shape.cuts().iter().position(|cut| cut.segment == 1).unwrap();
    let at = live.shape.segments()[node].start;
    assert!((at.im - 22.0).abs() < 1e-6 && at.re < 18.0, "{at}");

    rig.enter("Bound Δ value", "0.2");
    assert!(
        (rig.document().live_span.unwrap().shape.norm_from(live.base.shape()) - 0.2).abs() < 1e-9
    );
    rig.enter("Push by r value", "0.1");
    rig.press("On Δ");
    rig.assert_shows("100 % of Δ");
}

#[test]
fn a_click_takes_the_smooth_run_and_the_rest_of_the_path_stays() {
    let mut rig = Rig::shaping([arched_door()]);
    rig.pull(c(40.0, 30.0), c(40.0, 50.0));
    let (path, (first, count)) = (rig.path(), rig.span());
    assert_eq!((first, &path.segments()[count..]), (0, &arched_door().segments()[4..]));
    rig.press("Reset");

    rig.tap_with(Modifiers::SHIFT, c(0.0, -7.0));
    assert_eq!(rig.span(), (6, 5));
    rig.tap_with(Modifiers::ALT, arch().segments()[1].point(0.5));
    assert_eq!((rig.span(), rig.curve()), ((1, 1), arch().segments()[1]));
    rig.tap_with(Modifiers::SHIFT, arch().segments()[2].point(0.5));
    assert_eq!(rig.span(), (1, 2));
    rig.press("Whole path");
    rig.enter("Length value", "260");
    assert!((measured(&rig.path()) - 260.0).abs() < 1e-8);
    assert!(rig.path().segments().iter().rev().take(3).all(Segment::is_straight));
}

#[test]
fn a_corner_of_a_rectangle_resizes_it() {
    let mut rig = Rig::shaping([oblong()]);
    rig.pull(c(40.0, 20.0), c(60.0, 50.0));
    assert_nodes(&rig.path(), &[(0.0, 0.0), (60.0, 0.0), (60.0, 50.0), (0.0, 50.0)], 0.01);
}

#[test]
fn a_pin_stays_and_ends_the_run() {
    let mut rig = Rig::shaping([arch()]);
    rig.tap(c(60.0, 22.0));
    rig.chord(Modifiers::SHIFT, Key::P);
    rig.pull(c(20.0, 22.0), c(10.0, 40.0));
    assert_eq!(distance(&rig.path(), c(60.0, 22.0)), 0.0);
    rig.press("Reset");
    rig.press("Smooth run");
    assert_eq!(rig.span(), (0, 3));

    rig.key(Key::N);
    rig.pull(c(60.0, 22.0), c(60.0, 40.0));
    assert_eq!(rig.path(), arch());
}

#[test]
fn a_kept_end_stays_and_a_free_one_follows() {
    let mut rig = Rig::shaping([arch()]);
    rig.pull(c(80.0, 0.0), c(90.0, 30.0));
    assert_eq!(rig.path(), arch());
    rig.press("Ends");
    rig.press("Length");
    rig.pull(c(80.0, 0.0), c(70.0, 30.0));
    assert!((rig.path().segments().last().unwrap().end() - c(70.0, 30.0)).norm() < 0.01);
    assert!((measured(&rig.path()) / measured(&arch()) - 1.0).abs() < 1e-10);
}

#[test]
fn the_wheel_makes_a_drag_local_and_does_not_zoom() {
    let mut rig = Rig::shaping([arch()]);
    let pixel = rig.pixel();
    rig.down(rig.screen(c(40.0, 30.0)));
    rig.point_at(rig.screen(c(40.0, 35.0)));
    let (unit, delta, phase) = (MouseWheelUnit::Point, vec2(0.0, -450.0), TouchPhase::Move);
    rig.0.event(Event::MouseWheel {
        unit,
        delta,
        phase,
        source: eframe::egui::MouseWheelSource::Wheel,
        modifiers: Modifiers::NONE,
    });
    rig.pause();
    rig.up(rig.screen(c(40.0, 35.0)));
    assert!(distance(&rig.path(), c(40.0, 35.0)) < 0.01 && rig.pixel() == pixel);
    assert!(distance(&rig.path(), c(20.0, 22.0)) < 1e-9);
}

#[test]
fn two_selected_nodes_give_the_span_between_them() {
    let mut rig = Rig::with_paths([arched_door()]);
    rig.key(Key::N);
    rig.tap(c(20.0, 22.0));
    rig.tap_with(Modifiers::SHIFT, c(0.0, -15.0));
    rig.key(Key::W);
    assert_eq!(rig.span(), (6, 2));
}

#[test]
fn a_long_span_is_solved_on_another_thread_as_one_undo_step() {
    let mut rig = Rig::shaping([ripple(2000)]);
    rig.0.state_mut().patience = std::time::Duration::ZERO;
    let (before, from) = (rig.document(), ripple(2000).node(900).unwrap());
    rig.pull(from, from + c(0.0, 20.0));
    assert!(distance(&rig.path(), from + c(0.0, 20.0)) < 0.01);
    rig.chord(CTRL, Key::Z);
    assert_eq!((rig.document(), rig.session().history().undoable()), (before, None));
}

#[test]
fn a_late_answer_can_be_cancelled_and_never_overwrites_a_later_edit() {
    let mut rig = Rig::shaping([ripple(300)]);
    let before = rig.document();
    let Editor { session, tools, .. } = rig.0.state_mut();
    shaping::span::set_path_length(session, 0, 700.0);
    tools.cancel(session);
    rig.settle();
    assert_eq!(rig.document(), before);

    let session = &mut rig.0.state_mut().session;
    shaping::span::set_path_length(session, 0, 700.0);
    actions::select::all(session);
    actions::paths::reverse(session);
    let reversed = rig.document();
    rig.settle();
    assert_eq!(rig.document(), reversed);
    rig.assert_shows("The drawing changed");
}

#[test]
fn a_straight_edge_stays_straight_unless_the_designer_lets_it_bend() {
    let mut rig = Rig::shaping([oblong()]);
    rig.tap(c(20.0, 0.0));
    rig.enter("Length value", "50");
    assert_nodes(&rig.path(), &[(0.0, 0.0), (50.0, 0.0), (40.0, 20.0), (0.0, 20.0)], 1e-9);
    let preview = actions::rules::preview(rig.session(), [true, false]).unwrap();
    assert!(preview.iter().any(|segment| (segment.start - c(-10.0, 0.0)).norm() < 1e-9));
    rig.choose("What gives way", "Both slide");
    rig.enter("Length value", "30");
    assert_nodes(&rig.path(), &[(5.0, 0.0), (35.0, 0.0), (40.0, 20.0), (0.0, 20.0)], 1e-3);
    let mut reopened = Rig::with_curve(&rig.session().snapshot().to_json());
    reopened.press("Reset");
    assert_nodes(&reopened.path(), &[(0.0, 0.0), (40.0, 0.0), (40.0, 20.0), (0.0, 20.0)], 1e-9);

    rig.enter("Length value", "41");
    rig.choose("What gives way", "Curve bends");
    rig.assert_shows("for a change of only 1 mm");
    assert!((measured(&rig.path()) - 121.0).abs() < 1e-8);
}

#[test]
fn a_corner_of_a_curve_and_a_line_takes_both_along() {
    let mut rig = Rig::shaping([arched_door()]);
    rig.pull(c(80.0, 0.0), c(95.0, 10.0));
    let segments = rig.path().segments().to_vec();
    let [.., side, bottom, _] = segments[..] else { panic!("{segments:?}") };
    assert!(side.is_straight() && (side.start - c(95.0, 10.0)).norm() < 0.01);
    assert_eq!(bottom, arched_door().segments()[5]);
}

#[test]
fn fairing_with_no_limit_goes_as_far_as_the_locks_allow() {
    let mut rig = Rig::shaping([arch(), oblong().translated(c(0.0, -90.0))]);
    rig.tap(c(40.0, 30.0));
    rig.press("Tangents");
    rig.press("Fair");
    rig.press("No limit");
    assert!((measured(&rig.path()) - 80.0).abs() < 1e-3);
}

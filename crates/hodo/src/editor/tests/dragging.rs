use super::*;

const WAVE: &str = include_str!("../../../../../assets/curves/example-4.hodo");

/// The wave under these locks, of which only the second is on at the start.
fn wave(ends: bool, tangents: bool, length: bool) -> Rig {
    let mut rig = Rig::with_curve(WAVE);
    for (toggle, lock) in [(ends, "Ends"), (!tangents, "Tangents"), (length, "Length")] {
        if toggle {
            rig.press(lock);
        }
    }
    rig
}

fn every_lock_combination() -> impl Iterator<Item = [bool; 3]> {
    (0..8).map(|bits| [1, 2, 4].map(|bit| bits & bit != 0))
}

#[test]
fn the_point_that_is_held_follows_the_pointer() {
    let mut rig = wave(true, false, false);
    let (base, from) = (rig.curve(), rig.screen(rig.curve().point(0.3)));
    rig.drag(from, from + vec2(-9.0, -12.0));
    let wanted = base.point(0.3) + c(-9.0, 12.0) * rig.pixel();
    assert!((rig.curve().point(0.3) - wanted).norm() < 0.01 * rig.pixel());
    rig.chord(CTRL, Key::Z);
    assert_eq!(rig.curve(), base);
}

#[test]
fn fast_far_and_reversing_drags_keep_the_locks_and_come_back() {
    for [ends, tangents, length] in every_lock_combination() {
        let mut rig = wave(ends, tangents, length);
        let (base, from) = (rig.curve(), rig.screen(rig.curve().point(0.3)));
        let delta = rig.subject().modification.bound.delta;
        rig.down(from);
        for step in [[0.0, -15.0], [0.0, -900.0], [2000.0, 700.0], [-400.0, 3.0], [30.0, 30.0]] {
            rig.point_at(from + step.into());
            let curve = rig.curve();
            assert_ne!(curve, base);
            let change = curve.preimage.polynomial().distance(&base.preimage.polynomial());
            assert!(change <= delta * (1.0 + 1e-9));
            assert!(!ends || (curve.end() - base.end()).norm() < 1e-10 * 7.7);
            let turn = |t| (curve.tangent(t) - base.tangent(t)).norm();
            assert!(!tangents || turn(0.0).max(turn(1.0)) < 1e-10);
            assert!(!length || (measured_length(&curve) - 116.0 / 15.0).abs() < 1e-10 * 7.7);
        }
        rig.point_at(from);
        rig.up(from);
        assert!(rig.curve().polynomial().distance(&base.polynomial()) < 1e-9);
    }
}

#[test]
fn out_of_reach_the_curve_stays_smooth_and_says_why() {
    for [ends, tangents, length] in every_lock_combination() {
        let mut rig = wave(ends, tangents, length);
        let from = rig.screen(rig.curve().point(0.3));
        rig.down(from);
        let mut last = rig.curve();
        // A spiral with steps of at most 12 points.
        for i in 8..90 {
            rig.point_at(from + eframe::egui::Vec2::angled(i as f32 * 0.1) * 1.3 * i as f32);
            let step = rig.curve().polynomial().distance(&last.polynomial()) / rig.pixel();
            assert!(step < 30.0, "a jump of {step} points at step {i}, {ends} {tangents} {length}");
            last = rig.curve();
        }
        rig.settle();
        rig.assert_shows("Δ or the locks hold the curve back");
    }
}

#[test]
fn escape_cancels_a_drag_and_brings_back_the_slider_method() {
    let mut rig = Rig::new();
    let (before, from) = (rig.document(), rig.screen(rig.curve().point(0.3)));
    rig.down(from);
    rig.point_at(from + vec2(0.0, -20.0));
    assert_ne!(rig.document(), before);
    rig.key(Key::Escape);
    rig.point_at(from + vec2(0.0, -30.0));
    rig.up(from);
    assert_eq!(rig.document(), before);
    assert!(!rig.session().is_changed());
}

#[test]
fn a_pinned_end_stays_and_a_free_one_moves() {
    let mut rig = wave(true, false, false);
    let (base, end) = (rig.curve(), rig.screen(rig.curve().end()));
    rig.drag(end, end + vec2(0.0, -15.0));
    assert_eq!(rig.curve(), base);
    rig.assert_shows("The locks pin this point");
    rig.press("Ends");
    rig.drag(end, end + vec2(0.0, -15.0));
    assert!((rig.curve().end() - base.end() - c(0.0, 15.0 * rig.pixel())).norm() < 1e-6);
    let (start, end) = (rig.screen(base.start), rig.curve().end());
    rig.drag(start, start + vec2(10.0, 0.0));
    assert!((rig.curve().start - c(10.0 * rig.pixel(), 0.0)).norm() < 1e-6);
    assert!((rig.curve().end() - end).norm() < 1e-9);
}

#[test]
fn shift_turns_a_tangent_in_steps_of_15_degrees_and_the_grid_catches_points() {
    let mut rig = wave(true, false, false);
    rig.press("Off");
    let handle = rig.screen(rig.curve().control_points()[1]);
    rig.hold(Modifiers::SHIFT);
    rig.drag(handle, rig.screen(Complex::from_polar(5.0, 57f64.to_radians())));
    assert!((rig.curve().tangent(0.0).arg().to_degrees() - 60.0).abs() < 1e-7);

    rig.hold(Modifiers::NONE);
    rig.press("Snap to grid");
    let handle = rig.screen(rig.curve().control_points()[1]);
    rig.drag(handle, rig.screen(c(3.04, 2.97)));
    assert!((rig.curve().control_points()[1] - c(3.0, 3.0)).norm() < 1e-9);
}

#[test]
fn a_handle_can_be_chosen_nudged_and_typed_with_no_pointer() {
    let mut rig = wave(true, false, false);
    rig.key(Key::Period);
    rig.key(Key::Period);
    let before = rig.curve().control_points()[1];
    rig.key(Key::ArrowUp);
    rig.chord(Modifiers::SHIFT, Key::ArrowLeft);
    assert!((rig.curve().control_points()[1] - before - c(-10.0, 1.0) * rig.pixel()).norm() < 1e-9);
    rig.enter("Handle x", "4,5");
    assert!((rig.curve().control_points()[1].re - 4.5).abs() < 1e-9);
}

#[test]
fn successive_drags_share_one_bound() {
    let mut rig = wave(true, false, false);
    rig.enter("The curve moves at most", "0.3");
    let base = rig.curve();
    for _ in 0..4 {
        let from = rig.screen(rig.curve().point(0.3));
        rig.drag(from, from + vec2(0.0, -60.0));
    }
    assert!((0.05..=0.3).contains(&(rig.curve().point(0.3) - base.point(0.3)).norm()));
}

#[test]
fn a_curve_drawn_at_its_centroid_stays_under_the_pointer_when_taken() {
    let mut rig = Rig::example("4 Tangents kept");
    let shift = shaping::display_shift(rig.session());
    assert!(shift.norm() > 20.0 * rig.pixel());
    let from = rig.screen(rig.curve().point(0.3) + shift);
    rig.drag(from, from + vec2(0.0, -10.0));
    assert!(rig.screen(rig.curve().point(0.3)).distance(from + vec2(0.0, -10.0)) < 0.1);
}

#[test]
fn a_coefficient_can_be_dragged_in_its_plot() {
    let mut rig = wave(false, false, false);
    rig.press("Plots");
    rig.press("Off");
    let (base, from) = (rig.curve(), rig.0.get_by_label("Coefficient 1").rect().center());
    rig.drag(from, from + vec2(0.0, -8.0));
    let moved = rig.curve().preimage.coefficients()[1] - base.preimage.coefficients()[1];
    assert!(moved.im > 0.3 && moved.re.abs() < 1e-9, "{moved}");
}

/// Ends, Tangents and Length, as the boxes above the canvas show them.
fn ticked(rig: &Rig) -> [bool; 3] {
    let toggled =
        |name| rig.0.get_by_role_and_label(Role::CheckBox, name).accesskit_node().toggled();
    ["Ends", "Tangents", "Length"].map(|name| toggled(name) == Some(true.into()))
}

#[test]
fn sliders_and_drags_take_turns_under_one_bound_and_keep_what_is_ticked() {
    for locks @ [ends, tangents, length] in every_lock_combination() {
        let mut rig = wave(ends, tangents, length);
        let (base, most) = (rig.curve(), rig.field("The curve moves at most"));
        let name = rig.subject().modification.method.controls(&base).remove(0);
        let slider = format!("{} {}", name.title, name.symbol);
        for turn in 0..4 {
            let (before, from) = (rig.curve(), rig.screen(rig.curve().point(0.3)));
            match turn {
                0 => rig.slide(&slider, 0.5, 0.1),
                2 => rig.enter(&format!("{slider} value"), "0.05"),
                _ => rig.drag(from, from + vec2(4.0, -9.0)),
            }
            let (curve, case) = (rig.curve(), format!("{locks:?}, turn {turn}"));
            assert!(
                curve != before && rig.subject().base == base && ticked(&rig) == locks,
                "{case}"
            );
            assert_eq!(ends, (curve.end() - base.end()).norm() < 1e-9, "{case}");
            assert!(!tangents || (curve.tangent(0.0) - base.tangent(0.0)).norm() < 1e-9, "{case}");
            assert!(!length || (measured_length(&curve) - 116.0 / 15.0).abs() < 1e-9, "{case}");
            let moves = (0..=100)
                .map(|k| f64::from(k) / 100.0)
                .map(|t| (curve.point(t) - base.point(t)).norm());
            assert!(
                moves.fold(0.0, f64::max) < most.trim_end_matches(" mm").parse().unwrap(),
                "{case}"
            );
        }
        // A slider that goes and comes back leaves the dragged curve.
        let dragged = rig.curve();
        ["0.02", "0.05"].into_iter().for_each(|r| rig.enter(&format!("{slider} value"), r));
        assert!(rig.curve().polynomial().distance(&dragged.polynomial()) < 1e-9, "{locks:?}");
        rig = Rig::with_curve(&rig.session().snapshot().to_json());
        assert_eq!((ticked(&rig), &*rig.field(&format!("{slider} value"))), (locks, "0.050 √mm"));
        rig.press("Reset");
        assert_eq!(rig.curve(), base);
    }
}

#[test]
fn what_a_rule_or_the_rest_of_a_path_keeps_is_ticked() {
    let mut rig = Rig::example("Routed cable");
    rig.tap(rig.document().paths[0].path.segments()[3].point(0.5));
    assert_eq!(ticked(&rig), [true; 3]);
    rig.press("Segment");
    let (before, from) = (rig.document(), rig.curve().point(0.5));
    assert_eq!(ticked(&rig), [true; 3]);
    rig.pull(from, from + c(0.0, 0.1));
    assert!((measured(&rig.path()) - measured(&before.paths[0].path)).abs() < 1e-7);
}

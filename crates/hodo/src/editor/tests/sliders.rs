use hodo_core::Locks;

use super::*;

const STRAIGHT: &str = include_str!("../../../../../assets/curves/straight.hodo");
const CUBIC: &str = include_str!("../../../../../assets/curves/example-2.hodo");

#[test]
fn on_the_first_screen_r_phi_and_delta_all_reshape_the_curve() {
    let mut rig = Rig::new();
    let base = rig.subject().base;
    for (slider, to) in [("Direction φ₁", 0.2), ("Bound Δ", 0.1), ("Amount r", 0.46)] {
        let before = rig.curve();
        rig.slide(slider, 0.6, to);
        let after = rig.curve();
        assert!((after.point(0.5) - before.point(0.5)).norm() > 0.05, "{slider}");
        for t in [0.0, 1.0] {
            assert!((after.tangent(t) - base.tangent(t)).norm() < 1e-12);
        }
        rig.assert_shows(&format!("Length: {:.4} mm", measured_length(&after)));
        rig.assert_shows(&format!("End point drift: {:.4} mm", (after.end() - base.end()).norm()));
    }
}

#[test]
fn dragging_phi_reads_out_the_figures_of_example_4() {
    let mut rig = Rig::example("4 Tangents kept");
    rig.hold(Modifiers::SHIFT);
    for (share, r, centred, plain) in [
        (0.625, "0.257", "0.3010", "0.6942"),
        (0.75, "0.296", "0.2988", "0.7256"),
        (0.875, "0.391", "0.2863", "0.7618"),
    ] {
        rig.slide("Direction φ₁", 0.5, share + 0.01);
        assert_eq!(rig.field("Amount r value"), format!("{r} √mm"));
        rig.assert_shows(&format!("Distance, centred: {centred} mm"));
        rig.assert_shows(&format!("Distance: {plain} mm"));
        rig.assert_shows("0.250 √mm, 100 % of Δ");
    }
}

#[test]
fn the_amount_stops_at_the_bound_unless_that_is_off() {
    let mut rig = Rig::example("6 Ends and tangents kept");
    rig.slide("Amount r", 0.6, 1.0);
    assert_eq!(rig.field("Amount r value"), "0.472 √mm");
    rig.slide("Amount r", 0.6, 0.0);
    assert_eq!(rig.field("Amount r value"), "−0.530 √mm");
    rig.press("Off");
    rig.enter("Amount r value", "0,2");
    rig.assert_shows("0.103 √mm, 41 % of Δ");
    rig.press("Solution 2");
    rig.assert_shows("⚠ 1.803");
}

#[test]
fn one_drag_is_one_undo_step_and_escape_cancels_it() {
    let mut rig = Rig::new();
    let first = rig.document();
    rig.slide("Direction φ₁", 0.6, 0.1);
    let second = rig.document();
    assert!(rig.0.state().title.starts_with('*'));
    rig.chord(CTRL, Key::Z);
    assert_eq!(rig.document(), first);
    assert!(!rig.0.state().title.starts_with('*'));
    rig.chord(CTRL | Modifiers::SHIFT, Key::Z);
    assert_eq!(rig.document(), second);

    let track = rig.track("Direction φ₁");
    rig.down(track.center());
    rig.point_at(track.right_center());
    assert_ne!(rig.document(), second);
    rig.key(Key::Escape);
    rig.point_at(track.left_center());
    rig.up(track.left_center());
    assert_eq!(rig.document(), second);
}

#[test]
fn apply_keeps_the_curve_and_reset_goes_back_to_it() {
    let mut rig = Rig::new();
    rig.slide("Amount r", 0.6, 0.4);
    let applied = rig.curve();
    rig.key(Key::Enter);
    assert_eq!((rig.curve(), rig.document().live), (applied, None));
    rig.slide("Amount r", 0.5, 0.6);
    assert_ne!(rig.curve(), applied);
    rig.press("Reset");
    assert_eq!((rig.curve(), rig.document().live), (applied, None));
}

#[test]
fn a_bad_entry_is_explained_and_changes_nothing() {
    let mut rig = Rig::new();
    let before = rig.document();
    for (typed, why) in [("wide", "not a number"), ("1e999", "finite"), ("-1", "negative")] {
        rig.enter("Bound Δ value", typed);
        rig.assert_shows(why);
        assert_eq!(rig.document(), before);
    }
}

#[test]
fn a_typed_tolerance_holds_for_every_point() {
    let mut rig = Rig::new();
    rig.enter("The curve moves at most", "0.5 mm");
    let base = rig.subject().base;
    // With nothing kept, Δ would be √(S + ε) − √S = 0.0885 for S = 116/15.
    let delta = |rig: &Rig| rig.subject().modification.bound.delta;
    assert!((0.0885..0.092).contains(&delta(&rig)));
    let moves =
        (0..=200).map(|i| f64::from(i) / 200.0).map(|t| rig.curve().point(t) - base.point(t));
    assert!((0.1..=0.5).contains(&moves.map(Complex::norm).fold(0.0, f64::max)));
    rig.press("Tangents");
    assert!(rig.field("The curve moves at most").starts_with("0.500") && delta(&rig) < 0.0895);
}

#[test]
fn every_method_changes_the_curve_and_keeps_what_it_should_on_every_degree() {
    for text in [CUBIC, STRAIGHT] {
        let mut rig = Rig::with_curve(text);
        rig.press("Coefficients");
        loop {
            let degree = rig.curve().preimage.degree();
            for &kind in MethodKind::ALL.iter().rev().filter(|kind| kind.has_sliders()) {
                rig.choose_method(kind.title());
                let (subject, case) = (rig.subject(), format!("{kind:?}, degree {degree}"));
                assert_eq!(subject.kind(), kind);
                if rig.session().controls.trouble.is_some() {
                    // A cubic has four real numbers to vary, and the locks take them all.
                    assert!(
                        degree == 1 && subject.modification.method.keeps() != Locks::NONE,
                        "{case}"
                    );
                    rig.assert_shows("⚠");
                    continue;
                }
                let (base, shown, keeps) =
                    (subject.base, subject.shown, subject.modification.method.keeps());
                let size = measured_length(&base);
                assert!(shown.polynomial().distance(&base.polynomial()) > 1e-4 * size, "{case}");
                assert!(!keeps.ends || (shown.end() - base.end()).norm() < 1e-10 * size, "{case}");
                let turn = |t| (shown.tangent(t) - base.tangent(t)).norm();
                assert!(!keeps.tangents || turn(0.0).max(turn(1.0)) < 1e-10, "{case}");
            }
            rig.press("Reset");
            let Some(next) = ["quintic", "septic"].get(degree - 1) else { break };
            rig.press(&format!("Make it a {next}"));
        }
    }
}

#[test]
fn where_a_branch_ends_the_curve_stays_and_a_line_says_so() {
    let mut rig = Rig::example("7 Length added");
    let good = rig.curve();
    // All of δS in a fixed weight leaves the others nothing to keep the end with.
    rig.enter("Weight γ₄ value", "0.1");
    rig.assert_shows("⚠ No change with these fixed γ adds this length and keeps the ends");
    assert_eq!(rig.curve(), good);
    rig.enter("Weight γ₄ value", "0.001");
    assert_eq!(rig.session().controls.trouble.as_ref(), None);
    assert!((measured_length(&rig.curve()) - 1.24740482).abs() < 1e-8);
}

#[test]
fn a_straight_line_takes_a_typed_length_on_either_side() {
    let mut rig = Rig::with_curve(STRAIGHT);
    rig.choose_method("Set the length");
    ["Ends", "Tangents"].into_iter().for_each(|lock| rig.press(lock));
    rig.enter("Length S value", "200");
    let first = rig.curve();
    rig.press("Solution 2");
    for curve in [first, rig.curve()] {
        assert!((measured_length(&curve) - 200.0).abs() < 1e-8);
        assert!((curve.end() - c(100.0, 0.0)).norm() < 1e-9);
    }
    assert!(first.point(0.3).im * rig.curve().point(0.3).im < 0.0);
    rig.enter("Length S value", "90");
    rig.assert_shows("shortest possible length is 100.0");
}

#[test]
fn coefficients_can_be_typed_in_both_forms() {
    let mut rig = Rig::with_curve(STRAIGHT);
    rig.press("Coefficients");
    rig.enter("w₁ y", "3");
    assert!((rig.curve().preimage.coefficients()[1] - c(10.0, 3.0)).norm() < 1e-14);
    rig.press("Legendre");
    // c₀ is the mean of the Bernstein coefficients.
    assert_eq!(rig.field("c₀ y"), "1.00000");
    rig.enter("c₀ x", "12");
    assert!((rig.curve().preimage.coefficients()[1] - c(12.0, 3.0)).norm() < 1e-13);
}

#[test]
fn a_slider_can_be_reached_and_moved_by_the_keyboard() {
    let mut rig = Rig::new();
    let is_there =
        |rig: &Rig| rig.0.get_by_role_and_label(Role::Slider, "Direction φ₁").is_focused();
    for _ in 0..60 {
        if !is_there(&rig) {
            rig.key(Key::Tab);
        }
    }
    rig.key(Key::ArrowRight);
    rig.chord(Modifiers::SHIFT, Key::ArrowRight);
    assert_eq!(rig.field("Direction φ₁ value"), "61.0°");
}

//! What the window says and leaves out, so that a newcomer can follow it.

use super::*;

#[test]
fn pointing_at_a_slider_shows_what_it_sweeps() {
    let mut rig = Rig::new();
    let swept = |rig: &Rig| rig.subject().swept;
    let (first, usual) = (rig.document(), swept(&rig));
    rig.point_at(rig.track("Amount r").center());
    assert!(swept(&rig) == hodo_core::Parameter::Amount && usual == hodo_core::Parameter::Phase(0));
    rig.point_at(rig.screen(c(3.0, -3.0)));
    assert_eq!((swept(&rig), rig.document()), (usual, first));

    let mut rig = Rig::example("Two seams");
    rig.tap(rig.on(0, 0.5));
    let swept = |rig: &Rig| shaping::span::held(rig.session()).unwrap().swept().map(|(_, it)| it);
    assert_eq!(swept(&rig), None);
    rig.point_at(rig.track("Push by r").center());
    assert_eq!(swept(&rig), Some(hodo_core::Parameter::Amount));
}

#[test]
fn a_root_of_a_length_is_read_back_with_its_unit() {
    let mut rig = Rig::new();
    rig.enter("Amount r value", "0.125 √mm");
    assert_eq!(rig.field("Amount r value"), "0.125 √mm");
}

#[test]
fn short_lines_have_the_radius_of_the_curve_that_they_stand_for() {
    let arc = (0..=12).map(|k| Complex::from_polar(40.0, 0.1 * f64::from(k)));
    let mut rig =
        Rig::with_paths([polyline(&Vec::from_iter(arc.map(|p| (p.re, p.im))), false), oblong()]);
    rig.key(Key::W);
    rig.tap(rig.on(0, 0.12));
    rig.assert_shows("Smallest radius: about 40 mm");
    assert!(rig.texts().iter().all(|text| !text.contains("Largest move")));
}

#[test]
fn the_length_is_that_of_the_same_side_after_its_corner_has_moved() {
    let mut rig = Rig::with_paths([polyline(&[(0.0, 0.0), (60.0, 0.0), (30.0, 40.0)], true)]);
    rig.key(Key::W);
    rig.tap(c(30.0, 0.0));
    rig.pull(c(60.0, 0.0), c(70.0, -10.0));
    let corner = rig.path().node(1).unwrap();
    assert!((corner - c(70.0, -10.0)).norm() < 2.0 * rig.pixel());
    let shown: f64 = rig.field("Length value").trim_end_matches(" mm").parse().unwrap();
    assert!((shown - (corner - rig.path().node(0).unwrap()).norm()).abs() < 0.01, "{shown}");
}

#[test]
fn two_rules_cover_three_cables_and_their_labels_leave_a_drag_alone() {
    let cable = |y: f64| {
        let nodes = [(0.0, 0.0), (30.0, 6.0), (60.0, 0.0), (90.0, 6.0)];
        Path::through(&nodes.map(|(x, up)| hodo_core::Node::Smooth(c(x, y + up))), false).unwrap()
    };
    let mut rig = Rig::with_paths([0.0, 15.0, 30.0].map(cable));
    rig.chord(CTRL, Key::A);
    rig.press("Add a Rule…");
    rig.press("Radius");
    rig.enter("Bends no tighter than of the new rule", "12");
    rig.press("Clearance");
    rig.enter("Distance of the new rule", "8");
    rig.assert_shows("Each of Path 1, Path 2 and Path 3 stays 8 mm from the others");
    assert_eq!(Vec::from_iter(rig.document().rules.iter().map(|rule| rule.spans.len())), [3, 3]);

    let (before, from) = (rig.curve_of(1), rig.on(0, 0.5));
    rig.assert_shows("radius ≥ 12 mm");
    rig.pause();
    rig.down(rig.screen(from));
    rig.point_at(rig.screen(from + c(0.0, 3.0)));
    assert!(rig.texts().iter().all(|text| !text.contains("radius ≥")));
    for up in [8.0, 14.0, 20.0] {
        rig.point_at(rig.screen(from + c(0.0, up)));
        rig.assert_rules_hold(&format!("at {up}"));
    }
    rig.up(rig.screen(from + c(0.0, 20.0)));
    assert!(rig.curve_of(1) != before && rig.on(0, 0.5).im > from.im + 15.0);
    assert_eq!(Document::from_json(&rig.document().to_json()).unwrap().rules, rig.document().rules);
}

#[test]
fn a_path_says_how_the_command_line_names_it() {
    let document = Rig::example("Linked sleeve").document();
    let part = hodo_doc::SpanPlace { path: 1, first: 2, count: 3 };
    assert_eq!(crate::wording::flags_for(&document, part), "--path 'Front' --span 2:5");
    assert_eq!(crate::wording::flags_for(&document, document.whole(2)), "--path 'Back'");
}

//! Selecting paths and nodes, and the everyday edits of a selection.

use eframe::egui::OutputCommand;
use hodo_core::{Join, Node};
use hodo_doc::Colour;

use super::*;

const SHIFT: Modifiers = Modifiers::SHIFT;

impl Rig {
    /// Sends a copy or a cut, and returns the text that the system's clipboard would get.
    pub(super) fn copy(&mut self, event: Event) -> Option<String> {
        self.0.event(event);
        self.0.step();
        self.0.output().platform_output.commands.iter().find_map(|command| match command {
            OutputCommand::CopyText(text) => Some(text.clone()),
            _ => None,
        })
    }

    fn paste(&mut self, text: &str) {
        self.0.event(Event::Paste(text.to_owned()));
        self.settle();
    }

    fn all_of(paths: impl IntoIterator<Item = Path>) -> Self {
        let mut rig = Self::with_paths(paths);
        rig.chord(CTRL, Key::A);
        rig
    }
}

fn wave() -> Path {
    let points = [c(0.0, 50.0), c(20.0, 70.0), c(45.0, 55.0), c(60.0, 75.0), c(80.0, 60.0)];
    Path::through(&points.map(Node::Smooth), false).unwrap()
}

#[test]
fn paths_are_selected_by_click_shift_click_band_and_select_all() {
    let mut rig =
        Rig::with_paths([oblong(), wave(), polyline(&[(60.0, 0.0), (80.0, 10.0)], false)]);
    let selected = |rig: &Rig| rig.session().selected().paths.clone();
    assert_eq!(*rig.session().selection(), Selection::Nothing);
    rig.tap(c(10.0, 0.0));
    rig.hold(SHIFT);
    rig.tap(c(70.0, 5.0));
    assert_eq!(selected(&rig), [0, 2]);
    rig.assert_shows("Total length: 142.36 mm");
    rig.tap(c(10.0, 0.0));
    assert_eq!(selected(&rig), [2]);
    rig.hold(Modifiers::NONE);
    rig.pull(c(-10.0, 90.0), c(90.0, 8.0));
    assert_eq!(selected(&rig), [1]);
    rig.chord(CTRL, Key::A);
    assert_eq!(selected(&rig), [0, 1, 2]);
    rig.key(Key::Escape);
    assert!(selected(&rig).is_empty() && !rig.session().is_changed());
}

#[test]
fn typed_transforms_are_exact() {
    let mut rig = Rig::all_of([oblong()]);
    rig.enter("Lower left x", "1 cm + 5");
    rig.enter("Width", "80");
    assert_nodes(&rig.path(), &[(15.0, 0.0), (95.0, 0.0), (95.0, 40.0), (15.0, 40.0)], 1e-12);
    rig.enter("Scale to", "50");
    rig.enter("Rotate by", "90");
    assert_nodes(&rig.path(), &[(65.0, 0.0), (65.0, 40.0), (45.0, 40.0), (45.0, 0.0)], 1e-12);
    rig.key(Key::H);
    rig.press("Flip Up and Down");
    assert_nodes(&rig.path(), &[(45.0, 40.0), (45.0, 0.0), (65.0, 0.0), (65.0, 40.0)], 1e-12);
}

#[test]
fn an_uneven_scale_turns_a_circle_into_an_ellipse_within_the_tolerance() {
    let mut rig = Rig::with_paths([]);
    rig.key(Key::E);
    rig.enter("Circle radius", "20");
    rig.press("Add circle");
    rig.key(Key::S);
    rig.press("Keep the proportions");
    rig.enter("Width", "100");
    for segment in rig.path().segments() {
        for p in (0..20).map(|i| segment.point(f64::from(i) / 20.0) - c(30.0, 0.0)) {
            let (x, y) = (p.re / 50.0, p.im / 20.0);
            // The equation's residual over its gradient is the distance.
            assert!((x * x + y * y - 1.0).abs() / (2.0 * (x / 50.0).hypot(y / 20.0)) < 0.01, "{p}");
        }
    }
}

#[test]
fn the_handles_of_the_box_scale_and_turn_in_one_undo_step_each() {
    let mut rig = Rig::all_of([oblong()]);
    let (first, margin) = (rig.document(), c(1.0, 1.0) * 13.0 * rig.pixel());
    rig.pull(c(40.0, 20.0) + margin, c(80.0, 40.0) + margin);
    assert_nodes(&rig.path(), &[(0.0, 0.0), (80.0, 0.0), (80.0, 40.0), (0.0, 40.0)], 1e-3);
    rig.chord(CTRL, Key::Z);
    assert_eq!(rig.document(), first);
    rig.hold(CTRL);
    rig.pull(c(20.0, 20.0 + 35.0 * rig.pixel()), c(-10.0, 11.0));
    assert_nodes(&rig.path(), &[(30.0, -10.0), (30.0, 30.0), (10.0, 30.0), (10.0, -10.0)], 1e-12);
}

#[test]
fn a_large_selection_moves_when_the_drag_ends_and_not_after_escape() {
    let zigzag: Vec<_> = (0..1500).map(|i| (0.04 * f64::from(i), f64::from(i % 2))).collect();
    let mut rig = Rig::all_of([polyline(&zigzag, false)]);
    let (first, from, to) = (rig.document(), rig.screen(c(30.0, 0.5)), rig.screen(c(35.0, 20.5)));
    rig.down(from);
    rig.point_at(to);
    rig.key(Key::Escape);
    rig.up(to);
    assert_eq!(rig.document(), first);
    rig.pull(c(30.0, 0.5), c(35.0, 20.5));
    assert!((rig.path().node(0).unwrap() - c(5.0, 20.0)).norm() < 1e-3);
}

#[test]
fn a_copy_pastes_exactly_and_is_svg_for_other_programs() {
    let mut rig = Rig::all_of([wave()]);
    let text = rig.copy(Event::Cut).unwrap();
    assert!(rig.document().paths.is_empty() && text.contains("<svg"));
    rig.hold(CTRL | Modifiers::ALT);
    rig.paste(&text);
    assert_eq!(rig.path(), wave());

    let mut other = Rig::with_paths([]);
    other.paste(&text);
    assert!((measured(&other.path()) - measured(&wave())).abs() < 0.02);
    other.point_at(other.screen(c(50.0, 50.0)));
    other.paste(r#"<svg xmlns="http://www.w3.org/2000/svg" width="4in" height="4in" viewBox="0 0 4 4"><path d="M1 1H3" stroke="red"/></svg>"#);
    assert_nodes(&other.path(), &[(24.6, 50.0), (75.4, 50.0)], 1e-3);
    let before = other.document();
    for (text, why) in [("hello", "no SVG drawing"), ("<svg><path", "Nothing was pasted")] {
        other.paste(text);
        other.assert_shows(why);
        assert_eq!(other.document(), before);
    }
}

#[test]
fn paths_are_split_joined_reversed_opened_and_closed() {
    let mut rig = Rig::all_of([oblong()]);
    rig.key(Key::N);
    rig.pull(c(30.0, -10.0), c(50.0, 30.0));
    rig.chord(SHIFT, Key::B);
    let lengths: Vec<_> =
        rig.document().paths.iter().map(|named| measured(&named.path).round()).collect();
    assert_eq!(lengths, [20.0, 100.0]);
    rig.key(Key::S);
    rig.chord(SHIFT, Key::J);
    assert!(rig.document().paths.len() == 1 && rig.path().is_closed());
    rig.press("Open");
    assert_nodes(
        &rig.path(),
        &[(40.0, 0.0), (40.0, 20.0), (0.0, 20.0), (0.0, 0.0), (40.0, 0.0)],
        1e-12,
    );
    let ids: Vec<_> = (0..5).map(|node| rig.document().paths[0].node_id(node)).collect();
    rig.chord(SHIFT, Key::R);
    assert_nodes(
        &rig.path(),
        &[(40.0, 0.0), (0.0, 0.0), (0.0, 20.0), (40.0, 20.0), (40.0, 0.0)],
        1e-12,
    );
    assert_eq!(rig.document().paths[0].node_id(1), ids[3]);
    rig.press("Close");
    assert!(rig.path().is_closed() && rig.path().node_count() == 4);
}

#[test]
fn two_paths_that_do_not_meet_are_connected_at_their_nearest_ends() {
    let mut rig = Rig::all_of(
        [[(0.0, 0.0), (20.0, 0.0)], [(60.0, 30.0), (30.0, 10.0)]]
            .map(|ends| polyline(&ends, false)),
    );
    rig.chord(SHIFT, Key::J);
    assert_nodes(&rig.path(), &[(0.0, 0.0), (20.0, 0.0), (30.0, 10.0), (60.0, 30.0)], 1e-12);
}

#[test]
fn several_nodes_move_together_and_keep_their_kinds() {
    let mut rig = Rig::all_of([wave()]);
    rig.key(Key::N);
    rig.tap(c(20.0, 70.0));
    rig.chord(SHIFT, Key::C);
    assert_eq!(rig.path(), wave());
    rig.hold(SHIFT);
    rig.tap(c(45.0, 55.0));
    rig.hold(Modifiers::NONE);
    rig.pull(c(45.0, 55.0), c(43.0, 45.0));
    assert_nodes(
        &rig.path(),
        &[(0.0, 50.0), (18.0, 60.0), (43.0, 45.0), (60.0, 75.0), (80.0, 60.0)],
        1e-3,
    );
    assert_eq!(
        [1, 2, 3].map(|node| rig.path().join(node)),
        [Join::Corner, Join::Curvature, Join::Curvature].map(Some)
    );
}

#[test]
fn corners_are_rounded_by_a_typed_radius_that_fits() {
    let mut rig = Rig::all_of([oblong()]);
    rig.enter("Corner radius", "11");
    rig.assert_shows("⚠");
    assert_eq!(rig.path(), oblong());
    rig.enter("Corner radius", "5");
    assert!((measured(&rig.path()) - (80.0 + 10.0 * std::f64::consts::PI)).abs() < 1e-3);
    assert!((0..rig.path().node_count()).all(|node| rig.path().join(node) != Some(Join::Corner)));
}

#[test]
fn a_selection_takes_a_layer_and_a_colour() {
    let mut rig = Rig::all_of([oblong(), wave()]);
    rig.enter("New layer name", "Cut");
    rig.press("Red");
    let document = rig.document();
    assert_eq!(document.layers[0].name, "Cut");
    for named in document.paths {
        assert_eq!(
            (named.layer.as_deref(), named.style.colour()),
            (Some("Cut"), Some(Colour([255, 0, 0])))
        );
    }
}

#[test]
fn the_context_menu_acts_on_what_is_under_the_pointer() {
    let mut rig = Rig::with_paths([oblong(), wave()]);
    let (pos, button) = (rig.screen(c(10.0, 0.0)), PointerButton::Secondary);
    rig.point_at(pos);
    for pressed in [true, false] {
        rig.0.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
        rig.settle();
    }
    rig.0.get_all_by_label_contains("Open Path").last().unwrap().click_accesskit();
    rig.settle();
    assert_eq!(rig.document().paths[0].path.node_count(), 5);
}

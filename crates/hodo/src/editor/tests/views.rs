use super::*;

#[test]
fn every_example_holds_what_its_parameters_give() {
    for example in &EXAMPLES {
        let document = Document::from_json(example.text).unwrap();
        assert!(document.view.as_ref().unwrap().hint.is_some(), "{}", example.name);
        assert_eq!(document.live.is_some(), example.text.contains("\"live\""), "{}", example.name);
        if let Some(live) = &document.live {
            let solved = live.modification.solve(&live.base).unwrap()[live.solution].segment;
            let stored = document.segment(live.place).unwrap();
            let away = solved.polynomial().distance(&stored.polynomial());
            assert!(away < 1e-9 * stored.arc_length(), "{}", example.name);
        }
    }
}

#[test]
fn every_example_draws_with_every_layer_and_then_goes_idle() {
    let mut rig = Rig::new();
    rig.0.state_mut().wait_for_envelopes();
    for control in [
        "Member curves",
        "Reach of Δ",
        "Control polygon",
        "Curvature comb",
        "Length marks",
        "Plots",
        "Compare",
    ] {
        rig.press(control);
    }
    for (index, example) in EXAMPLES.iter().enumerate() {
        rig.open_example(index);
        assert_eq!(rig.0.state().title, format!("{} - Hodo", example.name));
        assert!(rig.texts().iter().all(|text| !text.contains("NaN")));
        // This fails if the editor keeps asking for frames.
        rig.0.run();
    }
}

#[test]
fn any_mix_of_the_orthogonal_basis_has_equal_areas() {
    let mut rig = Rig::example("1 Orthogonal curves");
    rig.slide("Weight ξ₂", 0.5, 0.9);
    rig.slide("Weight ξ₅", 0.5, 0.2);
    let title = rig.texts().into_iter().find(|text| text.starts_with("Re(")).unwrap();
    let areas: Vec<f64> = title.split([' ', ',']).filter_map(|word| word.parse().ok()).collect();
    assert!(areas[0] > 1.0 && areas[0] == areas[1], "{title}");
}

#[test]
fn example_2_lists_six_cubics_and_a_negative_speed_is_explained() {
    let mut rig = Rig::example("2 Orthogonal PH cubics");
    assert_eq!(rig.0.get_all_by_label_contains("Solution ").count(), 6);
    rig.enter("Speed A", "-5");
    rig.assert_shows("⚠");
    rig.press("Close");
    // 38/3.
    rig.assert_shows("Length: 12.667 mm");
}

#[test]
fn a_moved_copy_compares_as_the_same_shape() {
    let mut rig = Rig::with_curve(include_str!("../../../../../assets/curves/example-4.hodo"));
    rig.press("Compare");
    rig.press("Pin this segment");
    rig.chord(CTRL, Key::D);
    let shift = c(3.0, 4.0) - rig.path().node(0).unwrap();
    let by = actions::transform::Transform::Exact(hodo_core::Similarity::translation(shift));
    actions::transform::apply(&mut rig.0.state_mut().session, "Move", by);
    rig.key(Key::W);
    rig.press("Segment");
    rig.assert_shows("Curve distance: 5.0000 mm");
    rig.assert_shows("Shape distance: 0.0000");
    rig.assert_shows("Pre-image distance: 0.000");
}

#[test]
fn the_wheel_zooms_at_the_pointer_and_f_fits_again() {
    let mut rig = Rig::new();
    let (point, fitted) = (rig.curve().point(0.5), rig.pixel());
    let pointer = rig.screen(point);
    rig.point_at(pointer);
    let mut turn_wheel = |notches: f32| {
        let (unit, phase) = (eframe::egui::MouseWheelUnit::Line, eframe::egui::TouchPhase::Move);
        rig.0.event(Event::MouseWheel {
            unit,
            phase,
            source: eframe::egui::MouseWheelSource::Wheel,
            delta: vec2(0.0, notches),
            modifiers: Modifiers::NONE,
        });
        rig.pause();
        assert!(rig.screen(point).distance(pointer) < 0.01);
        fitted / rig.pixel()
    };
    assert!((1.3..2.5).contains(&turn_wheel(3.0)));
    assert!((turn_wheel(-3.0) - 1.0).abs() < 1e-4);
    rig.0.event(Event::Zoom(3.0));
    rig.settle();
    assert!(
        (fitted / rig.pixel() - 3.0).abs() < 1e-3 && rig.screen(point).distance(pointer) < 0.01
    );
    rig.0.key_down(Key::Space);
    rig.drag(pointer, pointer + vec2(80.0, 0.0));
    rig.0.key_up(Key::Space);
    assert!(rig.screen(point).x > pointer.x + 60.0 && !rig.session().is_changed());
    rig.key(Key::F);
    assert_eq!(rig.pixel(), fitted);
}

#[test]
fn the_shortcut_sheet_opens_and_closes() {
    let mut rig = Rig::new();
    rig.key(Key::F1);
    rig.assert_shows("Ctrl+Shift+Z");
    rig.key(Key::Escape);
    assert_eq!(rig.0.state().sheet, None);
}

#[test]
fn every_control_has_a_name_and_is_reached_by_tab() {
    let roles = [Role::Button, Role::CheckBox, Role::ComboBox, Role::Slider, Role::TextInput];
    for (example, key) in [
        ("Two seams", Key::W),
        ("Bent wire", Key::S),
        ("Bent wire", Key::R),
        ("7 Length added", Key::W),
        ("1 Orthogonal curves", Key::W),
    ] {
        let mut rig = Rig::example(example);
        rig.key(Key::PageDown);
        rig.key(key);
        let mut focused = Vec::new();
        for _ in 0..120 {
            rig.0.key_press(Key::Tab);
            rig.0.step();
            let nodes = rig.0.root().children_recursive().filter(|node| node.is_focused());
            focused.extend(nodes.map(|node| node.accesskit_node().id()));
        }
        let nodes = rig.0.root().children_recursive().map(|node| node.accesskit_node());
        let controls: Vec<_> = nodes.filter(|node| roles.contains(&node.role())).collect();
        assert!(controls.len() > 15, "{example}");
        for control in controls {
            let name = control.label().unwrap_or_default();
            assert!(!name.is_empty(), "{example}: a {:?} has no name", control.role());
            assert!(control.is_disabled() || focused.contains(&control.id()), "{example}: {name}");
        }
    }
}

#[test]
fn the_pinned_segment_stays_the_same_when_a_node_is_inserted_before_it() {
    let mut rig = Rig::with_paths([polyline(&[(0.0, 0.0), (40.0, 0.0), (40.0, 30.0)], false)]);
    rig.key(Key::W);
    rig.tap(c(40.0, 15.0));
    rig.press("Segment");
    rig.press("Compare");
    rig.press("Pin this segment");
    rig.key(Key::PageUp);
    rig.key(Key::I);
    rig.assert_shows("against segment 3 of");
    rig.chord(CTRL, Key::Z);
    rig.press("Segment");
    rig.assert_shows("against segment 2 of");
}

//! The short ways through everyday jobs. `scripts/test_jobs.py` does whole jobs in the real window.

use super::*;
use crate::editor::session::Tab;

impl Rig {
    /// Types into whatever has the keyboard.
    fn type_here(&mut self, text: &str) {
        self.0.event(Event::Text(text.to_owned()));
        self.key(Key::Enter);
    }

    fn click_on(&mut self, name: &str) {
        self.pause();
        self.click(self.0.get_by_label(name).rect().center());
    }
}

/// A plate of 80 mm whose upper edge is an arch of 20 chords.
fn arched(turn: Complex) -> Path {
    let arch = (0..=20).map(|i| c(4.0 * f64::from(i), 40.0 + 0.1 * f64::from(i * (20 - i))));
    let points = [c(80.0, 0.0), c(0.0, 0.0)].into_iter().chain(arch).map(|point| point * turn);
    polyline(&points.map(|point| (point.re, point.im)).collect::<Vec<_>>(), true)
}

#[test]
fn a_click_takes_a_whole_edge_of_chords_and_offers_to_fair_it() {
    for turn in [Complex::ONE, Complex::from_polar(0.7, 0.4)] {
        let mut rig = Rig::with_paths([arched(turn)]);
        rig.key(Key::W);
        rig.tap(c(40.0, 50.0) * turn);
        let span = rig.session().selected().span.unwrap();
        assert_eq!((span.first, span.count, rig.session().controls.tab), (2, 20, Tab::Fair));
        assert!(!rig.texts().iter().any(|text| text.contains("Bending energy")));
        rig.tap(c(0.0, 20.0) * turn);
        assert_eq!(rig.session().selected().span.unwrap().count, 1);
    }
}

#[test]
fn a_click_beside_the_paths_lets_go_of_all_but_a_lone_one() {
    for (paths, stays) in [(vec![oblong()], true), (vec![oblong(), arched(Complex::I)], false)] {
        let mut rig = Rig::with_paths(paths);
        rig.key(Key::W);
        rig.tap(c(20.0, 20.0));
        rig.tap(c(70.0, 70.0));
        assert_eq!(rig.session().selected().span.is_some(), stays);
    }
}

#[test]
fn a_field_that_a_click_brings_up_is_ready_to_type_in() {
    let mut rig = Rig::example("Two seams");
    let cap = rig.document().paths[0].path.clone();
    rig.tap(cap.segments()[1].point(0.5));
    rig.click_on("The curve moves at most");
    rig.type_here("3");
    assert_eq!(rig.session().controls.span.max_move, Some(3.0));

    rig.click_on("Link…");
    rig.tap(rig.document().paths[1].path.segments()[1].point(0.5));
    rig.type_here("12");
    let lengths: Vec<_> = rig.document().paths.iter().map(|named| measured(&named.path)).collect();
    assert!((lengths[0] - lengths[1] - 12.0).abs() < 1e-6, "{lengths:?}");

    rig.click_on("Radius");
    rig.type_here("nonsense");
    assert_eq!(rig.document().rules.len(), 1);
}

#[test]
fn a_push_starts_out_of_a_closed_path_whichever_way_it_runs() {
    for path in [oblong(), oblong().reversed()] {
        let mut rig = Rig::with_paths([path]);
        rig.key(Key::W);
        rig.tap(c(20.0, 20.0));
        assert_eq!(rig.field("Direction φ value"), "90.0°");
    }
}

#[test]
fn a_typed_size_keeps_the_selection_in_sight() {
    let mut rig = Rig::with_paths([oblong()]);
    rig.chord(CTRL, Key::A);
    for width in ["4000", "2"] {
        rig.enter("Width", width);
        let [low, high] = rig.path().bounds().map(|corner| rig.screen(corner));
        let (seen, canvas) = (Rect::from_two_pos(low, high), rig.0.state().canvas.camera.rect);
        assert!(canvas.contains_rect(seen) && seen.width() > canvas.width() / 2.0, "{seen:?}");
    }
}

#[test]
fn an_airfoil_gets_its_chord_and_has_two_sides() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../hodo-doc/tests/cases/airfoil-selig.dat");
    let mut rig = Rig::new();
    rig.drop_file(file.as_ref());
    let before = rig.document().paths[0].path.clone();
    rig.click_on("Set the chord…");
    rig.0.event(Event::Text("20 cm".to_owned()));
    rig.click_on("Set the chord");
    let path = rig.document().paths[0].path.clone();
    for (old, new) in before.segments().iter().zip(path.segments()) {
        assert!((old.start * 200.0 - new.start).norm() < 1e-9);
    }
    let top =
        path.segments().iter().map(|segment| segment.start).max_by(|a, b| a.im.total_cmp(&b.im));
    rig.tap(top.unwrap());
    let ends =
        rig.session().selected().span.unwrap().ends(&path).map(|node| path.node(node).unwrap().re);
    assert!((ends[0] - 200.0).abs() < 1e-6 && ends[1].abs() < 1e-6, "{ends:?}");

    rig.chord(CTRL, Key::Z);
    assert!(rig.pixel() < 0.01, "the view follows the undo");
}

#[test]
fn the_view_of_a_large_drawing_is_redrawn_on_a_thread() {
    let zigzag: Vec<_> =
        (0..=20_001).map(|i| (0.004 * f64::from(i), f64::from(i % 2) / 100.0)).collect();
    let mut rig = Rig::with_paths([polyline(&zigzag, false)]);
    // Zoomed in so far, it is a few lines in place of a picture.
    rig.0.state_mut().canvas.restore([c(0.0, -0.02), c(0.04, 0.02)]);
    rig.settle();
    let peak = rig.screen(c(0.02, 0.01));
    let is_drawn = |rig: &Rig| {
        rig.0.output().shapes.iter().any(|clipped| match &clipped.shape {
            eframe::egui::Shape::Path(line) => {
                line.points.iter().any(|point| point.distance(peak) < 0.1)
            }
            _ => false,
        })
    };
    let mut frames = 0..3000;
    while !is_drawn(&rig) {
        frames.next().expect("the new view never came");
        std::thread::sleep(std::time::Duration::from_millis(10));
        rig.0.step();
    }
}

#[test]
fn the_comb_of_fair_measures_the_edge_and_not_a_tight_bend_beside_it() {
    let hook = Path::arc(c(80.0, 0.0), Complex::I, 2.0, 3.0, 1e-4).unwrap();
    let arch = Path::arc(hook.segments()[0].start, -Complex::ONE, 60.0, -1.0, 1e-4).unwrap();
    let segments = [arch.reversed().segments(), hook.segments()].concat();
    let mut rig = Rig::shaping([Path::new(segments, false).unwrap()]);
    rig.tap(arch.segments()[0].point(0.7));
    rig.press("Fair");
    let radius = |rig: &Rig| {
        let labels = rig.assert_labels_are_free();
        let text = labels.iter().find_map(|text| text.strip_prefix("smallest radius ")).unwrap();
        text.trim_end_matches(" mm").parse::<f64>().unwrap()
    };
    assert!((radius(&rig) - 60.0).abs() < 0.5);
    rig.0.state_mut().settings.overlays.comb = true;
    rig.settle();
    assert!((radius(&rig) - 2.0).abs() < 0.05);
}

#[test]
fn the_short_extent_of_a_lap_is_not_kept_for_other_paths() {
    let mut rig = Rig::example("Race track");
    let line = rig.document().paths.into_iter().find(|named| named.motion.is_some()).unwrap();
    let at = rig.screen(line.path.segments()[20].point(0.5));
    rig.drag(at, at + vec2(12.0, 12.0));
    assert!(rig.document().live_span.unwrap().modification.extent <= 0.25);
    rig.press("Apply");
    assert_eq!(rig.session().controls.span.extent, None);
}

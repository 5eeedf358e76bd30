//! Stored offsets, and the export dialog.

use super::*;

impl Rig {
    fn offset_bounds(&self) -> [Complex; 2] {
        let document = self.document();
        let paths = document.offsets[0].to_paths(&document).unwrap();
        crate::editor::session::bounds_of(paths.iter().flat_map(|named| named.path.bounds()))
            .unwrap()
    }
}

fn piece() -> Path {
    polyline(&[(0.0, 0.0), (100.0, 0.0), (100.0, 60.0), (0.0, 60.0)], true)
}

#[track_caller]
fn assert_bounds(found: [Complex; 2], low: Complex, high: Complex) {
    assert!((found[0] - low).norm() + (found[1] - high).norm() < 1e-6, "{found:?}");
}

#[test]
fn an_allowance_gets_a_hem_follows_its_piece_and_becomes_a_path() {
    let mut rig = Rig::with_paths([piece()]);
    rig.chord(Modifiers::SHIFT, Key::O);
    rig.enter("Distance of the offset", "10");
    rig.press("Mitre");
    assert_bounds(rig.offset_bounds(), c(-10.0, -10.0), c(110.0, 70.0));
    assert_eq!(rig.document().layers[0].name, "Offsets");

    rig.key(Key::W);
    rig.tap(c(40.0, 0.0));
    rig.press("Smooth run");
    rig.enter("Distance along this span", "30");
    assert_bounds(rig.offset_bounds(), c(-10.0, -30.0), c(110.0, 70.0));
    rig.pull(c(50.0, 0.0), c(50.0, -8.0));
    assert!((rig.offset_bounds()[0].im - (rig.path().bounds()[0].im - 30.0)).abs() < 0.02);
    assert!(rig.path().bounds()[0].im < -7.0);

    let before = rig.offset_bounds();
    rig.press("Convert to paths");
    let document = rig.document();
    assert!(document.offsets.is_empty() && document.paths[1].layer.as_deref() == Some("Offsets"));
    assert_bounds(document.paths[1].path.bounds(), before[0], before[1]);
    rig.chord(CTRL, Key::Z);
    assert_eq!((rig.document().paths.len(), rig.document().offsets.len()), (1, 1));
}

#[test]
fn a_copy_has_its_own_offset_and_the_last_takes_its_layer_along() {
    let mut rig = Rig::with_paths([piece()]);
    rig.chord(CTRL, Key::A);
    rig.enter("New offset", "5");
    rig.chord(CTRL, Key::D);
    let document = rig.document();
    assert_eq!(document.offsets[1].paths, [document.paths[1].id()]);
    rig.key(Key::Delete);
    rig.press("List the paths of Offsets");
    rig.press("5 mm: Path 1");
    rig.press("Remove offset");
    assert!(rig.document().offsets.is_empty() && rig.document().layers.is_empty());
}

#[test]
fn an_offset_to_one_side_stays_outside_its_bend_when_mirrored_reversed_or_joined() {
    let bend = polyline(&[(0.0, 0.0), (40.0, 0.0), (40.0, 30.0)], false);
    let mut rig = Rig::with_paths([polyline(&[(0.0, 50.0), (0.0, 30.0)], false), bend]);
    rig.key(Key::S);
    rig.tap(c(20.0, 0.0));
    rig.enter("New offset", "5");
    assert_bounds(rig.offset_bounds(), c(0.0, -5.0), c(45.0, 30.0));
    rig.key(Key::H);
    assert_bounds(rig.offset_bounds(), c(-5.0, -5.0), c(40.0, 30.0));
    rig.chord(Modifiers::SHIFT, Key::R);
    assert_eq!(rig.document().paths[1].path.segments()[0].start.im.round(), 30.0);
    assert_bounds(rig.offset_bounds(), c(-5.0, -5.0), c(40.0, 30.0));
    rig.chord(CTRL, Key::Z);
    // The first path keeps its direction, so the bend is reversed.
    rig.chord(CTRL, Key::A);
    rig.chord(Modifiers::SHIFT, Key::J);
    assert_bounds(rig.offset_bounds(), c(-5.0, -5.0), c(40.0, 50.0));
}

#[test]
fn loose_lines_are_joined_for_an_outset() {
    let lines = piece().segments().iter().map(|segment| Path::from(*segment)).collect::<Vec<_>>();
    let mut rig = Rig::with_paths(lines.clone());
    rig.chord(CTRL, Key::A);
    rig.enter("New offset", "2");
    rig.press("Join those whose ends meet");
    assert!(rig.document().offsets[0].is_outset);
    assert_bounds(rig.offset_bounds(), c(-2.0, -2.0), c(102.0, 62.0));

    let mut rig = Rig::with_paths(lines);
    rig.chord(CTRL, Key::E);
    rig.press("Outset");
    rig.assert_shows("passed over path 1, path 2");
    rig.press("Join the open paths whose ends meet");
    rig.assert_shows("1 path, 102.0 × 62.0 mm");
}

#[test]
fn the_export_starts_from_the_overlay_and_remembers_the_machine() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::with_paths([piece()]);
    rig.0.state_mut().session.view.offset = Some(-4.0);
    rig.chord(CTRL, Key::E);
    rig.assert_shows("1 path, 92.00 × 52.00 mm");
    rig.press("G-code");
    rig.assert_shows("No power is set");
    rig.press("Power or spindle speed (S)");
    rig.enter("Feed", "450");
    rig.press("Choose a file…");
    rig.type_path(&folder.path().join("cut.ngc"));
    let program = std::fs::read_to_string(folder.path().join("cut.ngc")).unwrap();
    assert!(
        ["M3 S1000", "F450.0", "X96.0 Y56.0"].iter().all(|part| program.contains(part)),
        "{program}"
    );

    let stored = serde_json::to_string(&rig.0.state().settings).unwrap();
    let machine =
        serde_json::from_str::<crate::editor::settings::Settings>(&stored).unwrap().machine;
    assert_eq!((machine.feed, machine.power), (Some(450.0), Some(1000.0)));
}

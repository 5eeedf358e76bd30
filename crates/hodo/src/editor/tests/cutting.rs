//! Operations, tabs and the machine.

use hodo_doc::MarkKind;

use super::*;

fn plate() -> Rig {
    Rig::with_paths([polyline(&[(0., 0.), (100., 0.), (100., 60.), (0., 60.)], true)])
}

fn places(rig: &Rig) -> Vec<f64> {
    rig.document().placed_marks().iter().map(|mark| mark.along).collect()
}

#[test]
fn a_mark_is_placed_dragged_typed_and_deleted() {
    let mut rig = plate();
    rig.key(Key::K);
    rig.press("Tab");
    rig.tap(c(30.0, 0.0));
    assert!((places(&rig)[0] - 30.0).abs() < rig.pixel());
    rig.pull(c(30.0, 0.0), c(90.0, 20.0));
    assert!(matches!(places(&rig)[..], [along] if (along - 120.0).abs() < rig.pixel()));
    rig.enter("From the start", "45");
    assert!((rig.document().placed_marks()[0].at - c(100.0, 45.0)).norm() < 1e-9);
    rig.press("Delete mark");
    assert!(places(&rig).is_empty() && rig.document().paths.len() == 1);
    (0..3).for_each(|_| rig.chord(CTRL, Key::Z));
    assert!((places(&rig)[0] - 30.0).abs() < rig.pixel());
    assert_eq!(rig.document().marks[0].kind, MarkKind::Tab);
}

#[test]
fn a_router_job_is_set_up_in_the_dialog_and_nonsense_is_refused() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), plate());
    rig.chord(CTRL, Key::E);
    ["G-code", "LinuxCNC", "Cut"].into_iter().for_each(|name| rig.press(name));
    for (name, text) in [("Kerf", "6"), ("Depth", "12"), ("Step-down", "4"), ("Tab height", "13")] {
        rig.enter(&format!("{name} of the operation"), text);
    }
    assert_eq!(rig.field("Depth of the operation"), "12 mm");
    rig.assert_shows("The tab height, 13, must be less than the depth, 12.");
    rig.enter("Tab height of the operation", "2");
    rig.assert_shows("but no tab");
    rig.enter("Tabs on each part", "4");
    rig.assert_shows("1 path, 112.0 × 72.0 mm, 12 mm deep, with 4 tabs.");
    rig.press("Choose a file…");
    rig.type_path(&folder.path().join("plate.ngc"));
    let program = std::fs::read_to_string(folder.path().join("plate.ngc")).unwrap();
    assert!(program.contains("G64 P") && program.matches("G1 Z-10.0").count() == 4, "{program}");
}

#[test]
fn the_kerf_is_remembered_and_no_export_is_named_as_its_source() {
    let mut rig = plate();
    rig.chord(CTRL, Key::E);
    ["G-code", "Kerf"].into_iter().for_each(|name| rig.press(name));
    rig.enter("Kerf width", "0.5");
    ["SVG", "Choose a file…"].into_iter().for_each(|name| rig.press(name));
    rig.assert_shows("-export.svg");
    rig.press("Cancel");
    rig.chord(CTRL, Key::E);
    rig.assert_shows("100.0 × 60.0 mm");
    rig.press("G-code");
    rig.assert_shows("101.0 × 61.0 mm");
}

//! Measuring, the unit on show, and the picture to trace.

use super::*;

#[test]
fn the_measure_tool_reads_distance_length_along_a_path_and_angle() {
    let mut rig = Rig::with_paths([oblong()]);
    rig.key(Key::M);
    rig.pull(c(20.0, 0.0), c(40.0, 20.0));
    for text in [
        "Distance: 28.284 mm",
        "Direction: 45.00°",
        "Along the path: 40.000 mm",
        "The other way: 80.000 mm",
    ] {
        rig.assert_shows(text);
    }
    rig.hold(Modifiers::ALT);
    rig.tap(c(0.0, 0.0));
    // 45° less atan ½.
    rig.assert_shows("Angle: 18.43°");
    assert!(!rig.session().is_changed());
}

#[test]
fn lengths_show_and_are_typed_in_another_unit_while_the_drawing_stays() {
    let mut rig = Rig::with_paths([oblong()]);
    rig.chord(CTRL, Key::A);
    rig.press("Shown unit");
    rig.press("in");
    assert_eq!([rig.field("Path length"), rig.field("Width")], ["4.7244 in", "1.5748 in"]);
    assert!(!rig.session().is_changed());
    rig.enter("Width", "2");
    assert!((measured(&rig.path()) - 6.0 * 25.4).abs() < 1e-9);
}

#[test]
fn a_picture_is_scaled_by_two_points_locked_and_saved() {
    let mut rig = Rig::with_paths([]);
    let file = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../assets/icon.png");
    rig.drop_file(&file);
    let width = rig.document().underlay.unwrap().width;
    rig.tap(c(10.0, 10.0));
    rig.tap(c(40.0, 50.0));
    rig.enter("Distance of the two points", "2.5 cm");
    rig.enter("Opacity value", "30");
    rig.press("Locked");
    let picture = rig.document().underlay.unwrap();
    assert!((picture.width / width - 0.5).abs() < 1e-5 && picture.opacity == 0.3);
    rig.pull(c(20.0, 20.0), c(50.0, 30.0));
    rig.assert_shows("The picture is locked");
    let read = Document::from_json(&rig.document().to_json()).unwrap().underlay.unwrap();
    assert!(read == picture && read.bytes()[..] == std::fs::read(file).unwrap());
}

#[test]
fn a_damaged_picture_is_refused_with_its_cause() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), Rig::new());
    let (whole, file) =
        (include_bytes!("../../../../../assets/icon.png"), folder.path().join("a.PNG"));
    for (bytes, why) in [(&whole[..whole.len() / 2], "damaged"), (b"hello", "not a PNG or JPEG")] {
        std::fs::write(&file, bytes).unwrap();
        rig.drop_file(&file);
        rig.assert_shows(why);
        rig.press("OK");
        assert!(!rig.session().is_changed());
    }
}

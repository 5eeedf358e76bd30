//! The panel under the canvas: motions and airfoils.

use hodo_core::Airfoil;

use super::*;

#[test]
fn a_path_is_timed_and_the_plot_and_the_canvas_are_linked() {
    let mut rig = Rig::with_paths([polyline(&[(0., 0.), (100., 0.), (100., 40.)], false)]);
    rig.tap(c(50.0, 0.0));
    rig.pick("Path", "Add or Remove a Motion");
    rig.enter("Top speed", "1 cm/s");
    rig.enter("Acceleration", "5");
    ["Time: 18.00 s", "stopping at 1 corner"].into_iter().for_each(|text| rig.assert_shows(text));
    rig.enter("Grip", "-1");
    rig.assert_shows("must be above 0");

    rig.point_at(rig.screen(c(100.0, 25.0)));
    assert!((rig.session().pointed_length.unwrap() - 125.0).abs() < rig.pixel());
    let canvas = rig.0.state().canvas.camera.rect;
    let [a, b, c] = [-150.0, -110.0, -70.0].map(|x| {
        rig.point_at(canvas.right_bottom() + vec2(x, 80.0));
        rig.0.step();
        rig.session().pointed_length.unwrap()
    });
    assert!(0.0 < a && a < b && c < 140.0 && (a + c - 2.0 * b).abs() < 1e-3, "{a}, {b}, {c}");

    rig.press("Remove the motion");
    assert!(rig.document().paths[0].motion.is_none() && rig.0.state().canvas.camera.rect != canvas);
    rig.chord(CTRL, Key::Z);
    rig.assert_shows("Time: 18.00 s");
}

#[test]
fn a_track_opens_with_its_edges_and_its_lap_time_follows_a_drag() {
    let folder = tempfile::tempdir().unwrap();
    let row = |i| {
        let at = Complex::from_polar(75.0, f64::from(i) * std::f64::consts::TAU / 60.0);
        format!("{},{},9,9\n", at.re, at.im)
    };
    let file = folder.path().join("ring.csv");
    std::fs::write(
        &file,
        "# x_m,y_m,w_right_m,w_left_m\n".to_owned() + &String::from_iter((0..60).map(row)),
    )
    .unwrap();
    let mut rig = Rig::new();
    rig.drop_file(&file);
    // 12 m/s² on a radius of 75 m allows 30 m/s.
    rig.assert_shows("Lap: 15.71 s");
    assert_eq!((rig.document().paths.len(), rig.field("Top speed")), (3, "70.0 m/s".to_owned()));
    let canvas = rig.0.state().canvas.camera.rect;
    rig.pull(c(0.0, 75e3), c(0.0, 80e3));
    rig.assert_shows("Time change: +");
    assert_eq!(rig.0.state().canvas.camera.rect, canvas);

    ["Rules", "Clearance", "Right edge", "Left edge"].into_iter().for_each(|name| rig.press(name));
    rig.enter("Distance of the new rule", "1");
    rig.assert_shows("Centre line stays 1 m from Right edge and Left edge");
}

#[test]
fn an_airfoil_takes_a_typed_thickness_and_is_dragged_in_a_stretched_view() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../hodo-doc/tests/cases/airfoil-selig.dat");
    let mut rig = Rig::new();
    assert!(rig.session().measured().is_none());
    rig.drop_file(file.as_ref());
    let foil = |rig: &Rig| Airfoil::new(&rig.document().paths[0].path).unwrap();
    let (camber, pins) = (foil(&rig).measures().camber, rig.document().paths[0].pins());
    rig.enter("Thickness", "10");
    let now = foil(&rig).measures();
    assert!((now.thickness - 0.1).abs() < 1e-7 && (now.camber - camber).abs() < 1e-7);
    assert!((rig.document().paths[0].pins()[0] - pins[0]).norm() < 1e-12);
    rig.assert_shows("was 12.0");
    rig.enter("Thickness", "80");
    rig.assert_shows("below 60 %");

    rig.press("5×");
    let top = foil(&rig).section_at(0.3)[0];
    let step = rig.screen(top) - rig.screen(top + c(0.01, 0.01));
    assert!((step.y / step.x + 5.0).abs() < 1e-3);
    rig.pull(top, top + c(0.0, 0.004));
    assert!((foil(&rig).section_at(0.3)[0].im - top.im - 0.004).abs() < 4e-4);
    rig.assert_shows("was 10.00");
}

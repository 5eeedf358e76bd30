//! Lists of centre points with widths, and the motion that is stored with a path.

use std::f64::consts::TAU;

use hodo_core::{Complex, Motion, MotionLimits};
use hodo_doc::{Document, FileError, Format, Loaded};

use crate::samples::{
    self, assert_notes, assert_refused, c, distance_to, load, load_with, points_of,
};

/// An anticlockwise ring of radius 50, or the first rows of one, with these widths.
fn ring(header: &str, rows: u32, widths: &str) -> String {
    let row = |i| {
        let Complex { re, im } = Complex::from_polar(50.0, TAU * f64::from(i % 60) / 60.0);
        format!("{re},{im},{widths}\n")
    };
    format!("{header}\n") + &String::from_iter((0..rows).map(row))
}

fn track(text: &str) -> Result<Loaded, FileError> {
    load_with(text, Format::Points, |options| options.edges = true)
}

#[test]
fn a_lap_gives_three_closed_paths_in_any_spelling() {
    for (text, unit) in [
        (ring("# x_m,y_m,w_tr_right_m,w_tr_left_m", 60, "6,4"), 1000.0),
        (ring("x [m],y [m],left [cm],right [cm]", 61, "400,600"), 1000.0),
        (ring("x,y,outer,inner", 60, "6,4"), 1.0),
        (ring("", 60, "6,4").replace(',', ";").replace('.', ","), 1.0),
    ] {
        let paths = track(&text).unwrap().document.paths;
        assert_eq!(paths.len(), 3);
        for (named, radius) in paths.iter().zip([50.0, 56.0, 46.0]) {
            let is_on_it =
                points_of(&named.path, 4).all(|p| (p.norm() / unit - radius).abs() < 1e-4);
            assert!(named.path.is_closed() && is_on_it, "{:?}", named.name);
        }
    }
    let road = track(&ring("", 30, "6,4")).unwrap().document;
    assert!(road.paths.iter().all(|named| !named.path.is_closed()));
}

#[test]
fn widths_are_used_only_when_asked_for_and_have_to_make_sense() {
    let plain = load(ring("x,y,right,left", 60, "6,4"), Format::Points).unwrap();
    assert_eq!(plain.document.paths.len(), 1);
    assert_notes(&plain, &["--edges"]);
    assert_refused(track("0,0\n5,1\n9,0\n"), &["four columns"]);
    assert_refused(track(&ring("x,y,right,left", 9, "6,-4")), &["line 2", "negative"]);
    assert_refused(track(&ring("x,y,right,left", 9, "wide,4")), &["line 2", "right", "wide"]);
}

#[test]
fn an_edge_does_not_loop_inside_a_tight_bend() {
    // The parabola has a radius of 2.5 at its tip.
    let row = |i: i32| format!("{},{},1,5\n", f64::from(i) / 2.0, f64::from(i * i) / 20.0);
    let loaded = track(&String::from_iter((-30..=30).map(row))).unwrap();
    assert_notes(&loaded, &["tighter"]);
    let nodes = Vec::from_iter(loaded.document.paths[2].path.segments().iter().map(|s| s.start.re));
    assert!(nodes.is_sorted(), "{nodes:?}");
}

#[test]
fn the_published_lines_lie_between_the_edges_of_the_shared_tracks() {
    for file in samples::shared("tracks", "csv") {
        let Ok(line) = std::fs::read(file.to_string_lossy().replace(".csv", "-raceline.csv"))
        else {
            continue;
        };
        let paths = track(&std::fs::read_to_string(&file).unwrap()).unwrap().document.paths;
        let line = load(line, Format::Points).unwrap().document.paths.remove(0).path;
        for point in line.segments().iter().step_by(7).map(|segment| segment.start) {
            assert_ne!(paths[1].path.winding(point), paths[2].path.winding(point));
            assert!(
                distance_to(&paths[1].path, point).min(distance_to(&paths[2].path, point)) > 300.0
            );
        }
    }
}

#[test]
fn a_motion_is_saved_and_follows_its_path() {
    let mut document = samples::drawing([samples::polygon(&[(0.0, 0.0), (100.0, 0.0)], false)]);
    document.paths[0].motion = Some(MotionLimits::new(10.0, 5.0));
    let text = document.to_json().replace("\"speed\"", "\"jerk\": 3, \"speed\"");
    let read = Document::from_json(&text).unwrap();
    assert!(
        read.paths[0].motion == document.paths[0].motion && read.to_json().contains("\"jerk\": 3")
    );
    // A drawing that gets another size or unit takes the same time.
    let named = document.scaled(25.4).unwrap().paths.remove(0).reversed();
    assert!((named.path.segments()[0].start - c(2540.0, 0.0)).norm() < 1e-9);
    assert!(
        (Motion::along(&named.path, named.motion.unwrap()).unwrap().time() - 12.0).abs() < 1e-9
    );

    let broken = load(text.replace("\"speed\": 10.0", "\"speed\": -1"), Format::Hodo).unwrap();
    assert_notes(&broken, &["top speed"]);
    assert!(
        broken.document.paths[0].motion.is_none()
            && broken.document.to_json().contains("\"speed\": -1")
    );
}

#[test]
fn a_track_that_covers_all_of_an_edge_is_refused() {
    let text = "233.686,0,7.79,7.79\n236.143,0,7.79,7.79\n234.372,0,7.78,7.78\n";
    let refusal = load_with(text, Format::Points, |options| options.edges = true).unwrap_err();
    assert!(refusal.to_string().contains("different points"), "{refusal}");
}

//! Lists of points as people keep them. The files are in `tests/cases`.

use std::f64::consts::TAU;

use hodo_core::{Complex, Join, Path};
use hodo_doc::{Format, Loaded, Units};

use crate::samples::{
    self, assert_notes, assert_refused, c, case, case_with, exported, lengths, load, load_with,
    near, points_of,
};

fn only(loaded: &Loaded) -> &Path {
    let [named] = &loaded.document.paths[..] else { panic!("{:?}", loaded.notes) };
    &named.path
}

fn corners(path: &Path) -> Vec<Complex> {
    (0..path.node_count())
        .filter(|&i| path.join(i) == Some(Join::Corner))
        .filter_map(|i| path.node(i))
        .collect()
}

fn end(path: &Path) -> Complex {
    path.node(path.node_count() - 1).unwrap()
}

#[test]
fn an_airfoil_is_one_outline_with_a_corner_at_its_tail() {
    for (name, note) in [
        ("airfoil-selig.dat", "Selig"),
        ("airfoil-lednicer.txt", "Lednicer"),
        ("airfoil-footer.txt", "Skipped line 30"),
    ] {
        let loaded = case(name);
        let path = only(&loaded);
        assert!(path.is_closed() && (path.arc_length() - 2.04).abs() < 0.005, "{name}");
        assert_eq!(
            (corners(path), loaded.document.paths[0].name.as_deref()),
            (vec![c(1.0, 0.0)], Some("Symmetric 12"))
        );
        assert_notes(&loaded, &[note, "--scale"]);
    }
    assert!(
        (lengths(&case_with("airfoil-lednicer.txt", |o| o.scale = Some(200.0)))[0] - 408.0).abs()
            < 1.0
    );
}

#[test]
fn a_blunt_tail_is_a_line_and_an_ellipse_has_no_tail() {
    let rows = |thickness: &dyn Fn(f64) -> f64| -> String {
        let at = |k: u32| TAU * f64::from(k) / 40.0;
        (0..=40).map(|k| format!("{} {}\n", 0.5 + 0.5 * at(k).cos(), thickness(at(k)))).collect()
    };
    let blunt =
        load(rows(&|a| 0.05 * a.sin() * (a / 2.0).sin() + 0.004 * (a / 2.0).cos()), Format::Points)
            .unwrap();
    assert!(
        matches!(corners(only(&blunt))[..], [a, b] if near(a, c(1.0, 0.004)) && near(b, a.conj()))
    );
    assert!(only(&blunt).segments()[40].is_straight());
    assert_eq!(corners(only(&load(rows(&|a| 0.05 * a.sin()), Format::Points).unwrap())), []);
}

#[test]
fn the_shared_airfoils_are_closed_and_stay_within_their_chord() {
    for file in samples::shared("airfoils", "dat") {
        let loaded = hodo_doc::read(&file, &Default::default(), &Default::default()).unwrap();
        let is_inside = points_of(only(&loaded), 8).all(|point| (-0.01..1.002).contains(&point.re));
        assert!(only(&loaded).is_closed() && is_inside, "{}", file.display());
        assert_notes(&loaded, &["taken as an airfoil"]);
    }
}

#[test]
fn a_lap_is_closed_when_asked() {
    let open = case("lap-without-repeated-start.csv");
    assert!(!only(&open).is_closed());
    assert_notes(&open, &["looks closed"]);
    // Its header says that it is in metres.
    let closed = case_with("lap-without-repeated-start.csv", |options| options.closed = true);
    assert!(only(&closed).is_closed() && (lengths(&closed)[0] / 1000.0 - 317.3).abs() < 0.05);
}

#[test]
fn long_straights_stay_straight_when_asked() {
    assert_notes(&case("road-long-straights.csv"), &["500", "bows by 9.4", "--straights"]);
    let road = case_with("road-long-straights.csv", |options| options.straights = true);
    let path = only(&road);
    assert!(
        path.segments()[0].is_straight()
            && path.segments()[7].is_straight()
            && corners(path).is_empty()
    );
    assert!((path.arc_length() - (880.0 + 5.0 * TAU)).abs() < 0.01 && road.notes.len() == 1);
}

#[test]
fn a_track_keeps_its_straights_and_corners_wherever_it_lies_and_starts() {
    let mut rng = fastrand::Rng::with_seed(14);
    for _ in 0..40 {
        let place = samples::point(&mut rng) * 10f64.powi(rng.i32(-2..4));
        // Half a stadium: a square end, two straights of 10 and a half circle of radius 2.
        let bend = (0..=12)
            .map(|k| c(10.0, 0.0) + Complex::from_polar(2.0, TAU * (f64::from(k) / 24.0 - 0.25)));
        let mut points: Vec<_> =
            bend.chain([c(0.0, 2.0), c(0.0, -2.0)]).map(|p| (p + 30.0) * place).collect();
        points.rotate_left(rng.usize(..15));
        let text: String = points.iter().map(|p| format!("{:e},{:e}\n", p.re, p.im)).collect();
        let set = |o: &mut hodo_doc::ImportOptions| {
            (o.closed, o.straights, o.corner_angle) = (true, true, Some(0.5))
        };
        let loaded = load_with(text, Format::Points, set).unwrap();
        assert_eq!(corners(only(&loaded)).len(), 2);
        assert!((lengths(&loaded)[0] / place.norm() - (24.0 + TAU)).abs() < 1e-3);
    }
}

#[test]
fn rows_that_are_no_points_are_skipped_with_a_note() {
    for (name, nodes, last, note) in [
        ("pandas.csv", 3, c(20.0, 0.0), "Skipped line 1"),
        ("total-row.csv", 4, c(50.25, 3.5), "\"Total\""),
    ] {
        let loaded = case(name);
        assert!(only(&loaded).node_count() == nodes && near(end(only(&loaded)), last), "{name}");
        assert_notes(&loaded, &[note]);
    }
    assert_refused(load("0,0\n1,1\nsome,text\n2,0\n", Format::Points), &["line 3"]);
}

#[test]
fn empty_rows_part_the_paths_when_asked() {
    assert_notes(&case("two-blocks.txt"), &["--blocks", "line 6"]);
    let two = case_with("two-blocks.txt", |options| options.blocks = true).document;
    assert_eq!(
        Vec::from_iter(two.paths.iter().map(|named| named.path.node(0).unwrap())),
        [c(0.0, 0.0), c(0.0, 50.0)]
    );
    let spaced =
        load_with("0 0\n\n1 1\n\n2 0\n", Format::Points, |options| options.blocks = true).unwrap();
    assert_eq!(only(&spaced).node_count(), 3);
}

#[test]
fn units_come_from_the_header_the_cells_or_the_options() {
    assert!(near(end(only(&case("feet.csv"))), c(609.6, 0.0)));
    assert!(near(end(only(&case("units-in-cells.txt"))), c(20.0, 0.0)));
    assert!(near(
        end(only(&case_with("pandas.csv", |o| o.unit = "cm".parse().ok()))),
        c(200.0, 0.0)
    ));
    for text in ["0 cm 0 cm\n1 cm 5 mm\n2 cm 0 cm", "x,y\n0mm,0\n1cm,5 mm\n0.02 m,0"] {
        assert!(near(end(only(&load(text, Format::Points).unwrap())), c(20.0, 0.0)), "{text}");
    }
    assert_refused("furlong".parse::<hodo_doc::FileUnit>(), &["mm, cm"]);

    let text = exported(&case("inch.csv").document, "a.csv", |_| {}).unwrap().0;
    assert!(text.starts_with("path,s,x,y,heading,curvature,unit\n"));
    let back = load(text, Format::Points).unwrap();
    assert!(back.document.units == Units::Inches && near(end(only(&back)), c(2.0, 0.0)));
}

//! Airfoils in Selig's order.

use hodo_core::{Airfoil, Complex, Similarity};
use hodo_doc::{Document, Format};

use crate::samples::{self, assert_refused, c, case, distance_to, exported, load};

fn points(text: &str) -> Vec<Complex> {
    let point = |line: &str| {
        let numbers =
            Vec::from_iter(line.split_whitespace().map(|word| word.parse::<f64>().unwrap()));
        c(numbers[0], numbers[1])
    };
    text.lines().skip(1).map(point).collect()
}

fn moved(document: &Document, by: Similarity) -> Document {
    samples::drawing([document.paths[0].path.transformed(by).reversed()])
}

#[test]
fn a_section_of_any_size_and_place_is_written_with_a_chord_of_one() {
    let unit = case("airfoil-selig.dat").document;
    let far = moved(&unit, Similarity::scaling(200.0, c(-3.0, 2.0)));
    let (text, warnings) = exported(&far, "wing.dat", |options| options.points = Some(80)).unwrap();
    let found = points(&text);
    assert!(found.len() == 80 && warnings.is_empty() && text.starts_with("Airfoil\n"));
    assert!(found[20].im > found[60].im && found.iter().all(|point| point.re >= 0.0));
    let level = Airfoil::new(&unit.paths[0].path).unwrap().chord()[0].im;
    assert!(
        found.iter().all(|point| distance_to(&unit.paths[0].path, point + c(0.0, level)) < 2e-4)
    );
    assert!(load(text, Format::Points).unwrap().is_airfoil);
}

#[test]
fn what_is_not_one_airfoil_facing_left_is_refused() {
    let unit = case("airfoil-selig.dat").document;
    let square = samples::polygon(&[(0.0, 0.0), (5.0, 0.0), (5.0, 5.0), (0.0, 5.0)], true);
    let foil = unit.paths[0].path.clone();
    let write = |document: &Document| exported(document, "a.dat", |_| {});
    assert_refused(write(&samples::drawing([square.clone()])), &["not an airfoil"]);
    assert_refused(write(&samples::drawing([foil.clone(), foil.clone()])), &["2 airfoils"]);
    assert_refused(write(&moved(&unit, Similarity::rotation(3.0, Complex::ZERO))), &["left"]);
    assert_refused(exported(&unit, "a.dat", |options| options.points = Some(2)), &["9 to 5000"]);
    assert!(write(&samples::drawing([square, foil])).unwrap().1[0].contains("Left out"));
}

#[test]
fn the_shared_airfoils_keep_their_tails_and_take_another_thickness() {
    for file in samples::shared("airfoils", "dat") {
        let (document, name) =
            (load(std::fs::read(&file).unwrap(), Format::Points).unwrap().document, file.display());
        let foil =
            Airfoil::new(&document.paths[0].path).unwrap_or_else(|cause| panic!("{name}: {cause}"));
        let (found, was) =
            (points(&exported(&document, "a.dat", |_| {}).unwrap().0), foil.measures());
        assert!(((found[0] - found[found.len() - 1]).norm() - was.tail_gap).abs() < 1e-7, "{name}");
        let thicker = foil.reshaped(1.1 * was.thickness, was.camber, &[]);
        let now = Airfoil::new(&thicker.unwrap_or_else(|cause| panic!("{name}: {cause}")))
            .unwrap()
            .measures();
        assert!(
            (now.thickness / was.thickness - 1.1).abs() < 1e-4
                && (now.camber - was.camber).abs() < 1e-5,
            "{name}"
        );
    }
}

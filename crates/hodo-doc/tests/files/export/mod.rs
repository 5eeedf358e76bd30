//! Exports, read back and compared with the exact curves.

mod arcs;
mod csv;
mod dxf;
mod gcode;
mod pdf;
mod picture;
mod selig;

use fastrand::Rng;
use hodo_core::{Complex, Node, Path, Preimage, Segment};
use hodo_doc::{Document, ExportOptions, Progress};

use crate::samples::{self, FROZEN, assert_refused, c, distance_to, drawing, exported, points_of};

const HOSTILE: &str = "=1+1 <b>&\"x\", (é)!\n0\nM3 %\0";

fn square() -> Path {
    let corners = [c(0., 0.), c(10., 0.), c(10., 10.), c(0., 10.)];
    Path::through(&corners.map(Node::Corner), true).unwrap()
}

/// A quintic with two tight bends.
fn wave() -> Path {
    Segment::new(c(3.0, 4.0), Preimage::new(&[c(5., 2.), c(-3., -4.), c(5., 1.)]).unwrap()).into()
}

fn named(name: &str) -> Document {
    let mut document = drawing([square()]);
    document.paths[0].name = Some(name.to_owned());
    document
}

/// Seeded segments with a tolerance each, and every other one with an offset.
fn cases(seed: u64, count: usize) -> impl Iterator<Item = (Segment, f64, f64)> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |i| {
        let segment = samples::segment(&mut rng);
        let distance = if i % 2 == 0 { 0.0 } else { 0.4 * (rng.f64() - 0.5) };
        (segment, segment.arc_length() * [1e-2, 1e-3, 1e-5][i % 3], segment.arc_length() * distance)
    })
}

/// The exact offset, by its definition.
fn offset_points(segment: &Segment, distance: f64, count: u32) -> Vec<Complex> {
    let at = |t| segment.point(t) + segment.tangent(t) * c(0.0, -distance);
    (0..=count).map(|i| at(f64::from(i) / f64::from(count))).collect()
}

#[test]
fn an_offset_saved_as_a_document_is_within_tolerance() {
    for (segment, tolerance, distance) in cases(6, 60).filter(|case| case.2 != 0.0) {
        let set = |o: &mut ExportOptions| {
            (o.tolerance, o.offset, o.untrimmed) = (Some(tolerance), Some(distance), true)
        };
        let (text, _) = exported(&drawing([segment.into()]), "a.hodo", set).unwrap();
        let offset = Document::from_json(&text).unwrap().paths.remove(0).path;
        for point in offset_points(&segment, distance, 50) {
            assert!(distance_to(&offset, point) <= tolerance, "{segment:?} by {distance}");
        }
        // So many, because near a zero of w a whole circle lies in a narrow range of t.
        let polyline = offset_points(&segment, distance, 200_000);
        let length: f64 = polyline.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum();
        assert!(
            (offset.arc_length() - length).abs() <= 10.0 * tolerance,
            "{segment:?} by {distance}"
        );
    }
}

#[test]
fn an_offset_has_round_joins_and_an_untrimmed_one_warns_of_cusps() {
    let (text, warnings) = exported(&named("plate"), "a.hodo", |o| o.offset = Some(2.0)).unwrap();
    let grown = Document::from_json(&text).unwrap().paths.remove(0);
    assert!(warnings.is_empty() && grown.path.is_closed() && grown.name.unwrap() == "plate");
    assert!(points_of(&grown.path, 9).all(|p| (distance_to(&square(), p) - 2.0).abs() < 1.4e-3));

    for (path, distance) in [(wave(), 3.0), (square(), -12.0)] {
        let (_, warnings) = exported(&drawing([path]), "a.svg", |o| {
            (o.offset, o.untrimmed) = (Some(distance), true)
        })
        .unwrap();
        assert!(warnings[0].contains("cusps"));
    }
}

#[test]
fn an_offset_gains_no_circle_where_the_curve_comes_to_rest() {
    let w = [
        c(33.016693453953145, 9.452280135946076),
        c(-24.594215425920524, 4.92108741599887),
        c(-4.6713853945976, -39.122985890545685),
    ];
    let (segment, distance) =
        (Segment::new(Complex::ZERO, Preimage::new(&w).unwrap()), -68.33471658404595);
    let polyline = offset_points(&segment, distance, 10_000);
    let length: f64 = polyline.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum();
    let export = |name| {
        exported(&drawing([segment.into()]), name, |o| {
            (o.offset, o.untrimmed) = (Some(distance), true)
        })
        .unwrap()
        .0
    };
    let saved = Document::from_json(&export("a.hodo")).unwrap().paths[0].path.arc_length();
    let listed: f64 =
        export("a.csv").lines().last().unwrap().split(',').nth(1).unwrap().parse().unwrap();
    assert!((saved - length).abs() < 0.05 && (listed - length).abs() < 1e-4);
}

#[test]
fn a_document_converts_to_itself() {
    let document = Document::from_json(FROZEN).unwrap();
    assert_eq!(exported(&document, "a.HODO", |_| {}).unwrap().0, document.to_json());
}

#[test]
fn drawings_without_length_export() {
    let dot = Segment::line(c(1.0, 1.0), c(1.0, 1.0));
    for document in [drawing([]), drawing([dot.into()])] {
        for name in ["a.svg", "a.png", "a.dxf", "a.nc", "a.csv"] {
            let (text, _) = exported(&document, name, |_| {}).unwrap();
            assert!(!text.is_empty() && !text.contains("NaN"), "{name}");
        }
    }
}

#[test]
fn hopeless_options_are_refused() {
    let (one, many) = (
        drawing([wave()]),
        drawing((0..2000).map(|k| wave().translated(c(0.1 * f64::from(k), 0.0)))),
    );
    assert_refused(
        exported(&one, "a.svg", |o| o.tolerance = Some(1e-30)),
        &["a.svg", "finer than"],
    );
    assert_refused(exported(&many, "a.nc", |o| o.tolerance = Some(1e-10)), &["too many curves"]);
    assert_refused(exported(&one, "a.csv", |o| o.step = Some(1e-300)), &["too many rows"]);
    assert_refused(exported(&one, "a.csv", |o| o.step = Some(0.0)), &["step"]);
    assert_refused(exported(&one, "a.dxf", |o| o.offset = Some(f64::NAN)), &["offset"]);
    assert_refused(exported(&one, "a.eps", |_| {}), &["cannot be written"]);
}

#[test]
fn a_cancelled_export_leaves_the_old_file() {
    let file = tempfile::Builder::new().suffix(".svg").tempfile().unwrap();
    std::fs::write(&file, "old").unwrap();
    let progress = Progress::default();
    progress.cancel();
    let result = hodo_doc::export(&named("a"), file.path(), &ExportOptions::default(), &progress);
    assert!(result.unwrap_err().is_cancelled());
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "old");
}

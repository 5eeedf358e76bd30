//! SVG and PNG.

use hodo_core::{Complex, Locks, Segment};
use hodo_doc::{Document, ExportOptions, Format, Progress, Units};
use kurbo::{Affine, BezPath, ParamCurve, ParamCurveFit};

use super::{HOSTILE, cases, named, offset_points, wave};
use crate::samples::{FROZEN, c, distance_to, distance_to_cubics, drawing, exported, load};

fn first_path(svg: &str) -> BezPath {
    let tree = roxmltree::Document::parse(svg).unwrap();
    let data = tree.descendants().find_map(|node| node.attribute("d")).unwrap();
    Affine::FLIP_Y * BezPath::from_svg(data).unwrap()
}

#[test]
fn cubics_are_within_tolerance_of_curves_and_offsets() {
    for (segment, tolerance, distance) in cases(7, 120) {
        let set = |o: &mut ExportOptions| {
            (o.tolerance, o.offset, o.untrimmed) = (Some(tolerance), Some(distance), true)
        };
        let cubics = first_path(&exported(&drawing([segment.into()]), "a.svg", set).unwrap().0);
        for point in offset_points(&segment, distance, 100) {
            assert!(distance_to_cubics(&cubics, point) <= tolerance, "{segment:?} by {distance}");
        }
        let samples = cubics.segments().flat_map(|cubic| [0.2, 0.5, 0.8].map(|t| cubic.eval(t)));
        for point in samples.map(|point| c(point.x, point.y)) {
            assert!(distance_to(&segment.into(), point) <= distance.abs() + tolerance);
        }
    }
}

struct ForKurbo(Segment);

impl ParamCurveFit for ForKurbo {
    fn sample_pt_tangent(&self, t: f64, _: f64) -> kurbo::CurveFitSample {
        let (p, tangent) = self.sample_pt_deriv(t);
        kurbo::CurveFitSample { p, tangent }
    }

    fn sample_pt_deriv(&self, t: f64) -> (kurbo::Point, kurbo::Vec2) {
        let pair = |z: Complex| (z.re, z.im);
        (pair(self.0.point(t)).into(), pair(self.0.derivative(t)).into())
    }

    fn break_cusp(&self, _: std::ops::Range<f64>) -> Option<f64> {
        None
    }
}

#[test]
fn there_are_no_more_cubics_than_kurbo_fits() {
    for tolerance in [1e-3, 1e-6] {
        let (text, _) =
            exported(&drawing([wave()]), "a.svg", |o| o.tolerance = Some(tolerance)).unwrap();
        let theirs = kurbo::fit_to_bezpath(&ForKurbo(wave().segments()[0]), tolerance);
        let [ours, theirs] = [first_path(&text), theirs].map(|path| path.segments().count());
        assert!(ours <= theirs, "{ours} against {theirs} at {tolerance}");
    }
}

#[test]
fn an_export_comes_back_at_its_true_size_and_place() {
    for (units, pixel, back, scale) in [
        (Units::Millimetres, None, Units::Millimetres, 1.0),
        (Units::Inches, None, Units::Millimetres, 25.4),
        (Units::Pixels, None, Units::Pixels, 1.0),
        (Units::Pixels, Some(0.5), Units::Millimetres, 0.5),
    ] {
        let mut document = named("plate");
        document.units = units;
        let (text, _) = exported(&document, "a.svg", |o| o.millimetres_per_pixel = pixel).unwrap();
        let imported = load(text, Format::Svg).unwrap().document;
        let path = &imported.paths[0].path;
        assert_eq!((imported.units, path.is_closed(), path.node_count()), (back, true, 4));
        assert!((path.node(2).unwrap() - c(10.0, 10.0) * scale).norm() < 1e-9);
    }
}

#[test]
fn a_name_stays_text() {
    let (text, _) = exported(&named(HOSTILE), "a.svg", |_| {}).unwrap();
    let name = load(text, Format::Svg).unwrap().document.paths.remove(0).name;
    assert_eq!(name.unwrap(), HOSTILE.replace('\0', "\u{fffd}"));
}

#[test]
fn the_original_and_the_envelope_are_layers_of_both_pictures() {
    let document = Document::from_json(FROZEN).unwrap();
    let mut options = ExportOptions::default();
    options.original = true;
    options.envelope =
        Some(hodo_core::reach(&document.live.as_ref().unwrap().base, 0.3, Locks::NONE).unwrap());
    let (text, _) = exported(&document, "a.svg", |o| *o = options.clone()).unwrap();
    let tree = roxmltree::Document::parse(&text).unwrap();
    let layers: Vec<_> = tree.descendants().filter_map(|node| node.attribute("id")).collect();
    assert_eq!(layers, ["envelope", "original", "curves"]);

    let file = tempfile::Builder::new().suffix(".png").tempfile().unwrap();
    hodo_doc::export(&document, file.path(), &options, &Progress::default()).unwrap();
    let image = tiny_skia::Pixmap::load_png(file.path()).unwrap();
    let view: svgtypes::ViewBox =
        tree.root_element().attribute("viewBox").unwrap().parse().unwrap();
    let colour = |x: f64, y: f64| {
        let scale = f64::from(image.width()) / view.w;
        let pixel =
            image.pixel(((x - view.x) * scale) as u32, ((-y - view.y) * scale) as u32).unwrap();
        [pixel.red(), pixel.green(), pixel.blue()]
    };
    assert_eq!([colour(5.0, 2.0), colour(4.0, -1.0)], [[0; 3], [255; 3]]);
    let [red, _, blue] = colour(3.0, 1.3);
    assert!(red < blue && blue < 255);
}

#[test]
fn a_letter_that_the_font_lacks_is_a_box_with_a_warning() {
    let written = |text: &str, name| {
        let mut document = super::named("path846");
        document.labels.push(hodo_doc::Label::new(
            text.to_owned(),
            crate::samples::c(1.0, 1.0),
            5.0,
        ));
        crate::samples::exported(&document, name, |_| {}).unwrap()
    };
    for name in ["a.png", "a.pdf"] {
        let [lacking, boxed] = ["a袖", "a□"].map(|text| written(text, name));
        assert!(
            lacking.0 == boxed.0 && boxed.1.is_empty() && lacking.1[0].contains("'袖'"),
            "{name}"
        );
    }
}

#[test]
fn an_id_that_a_program_made_up_is_not_printed_as_a_name() {
    let printed = |name: Option<&str>| {
        let mut document = super::named("");
        document.paths[0].name = name.map(str::to_owned);
        crate::samples::exported(&document, "a.pdf", |_| {}).unwrap().0
    };
    for (name, is_printed) in
        [("path846", false), ("rect12-3", false), ("Front2", true), ("path", true)]
    {
        assert_eq!(printed(Some(name)) != printed(None), is_printed, "{name}");
    }
}

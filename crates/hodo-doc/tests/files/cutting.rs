//! Operations and toolpaths, read back from the G-code. `.ci/readers` sweeps a tool along them too.

use std::f64::consts::TAU;

use fastrand::Rng;
use hodo_core::{Complex, Node, Path, Similarity};
use hodo_doc::OperationKind::{Cut, Pocket, Score, Skip};
use hodo_doc::{
    Colour, CutSide, Dialect, Document, ExportOptions, Format, Layer, Mark, MarkKind, NamedPath,
    Operation, OperationKind, PathOffset, Target, Units, WorkOrigin,
};

use crate::samples::{self, assert_refused, c, distance_to, drawing, exported, load};

/// Points of the tool's way from one rapid move to the next, each with its height.
type Burn = Vec<(Complex, f64)>;

struct Program {
    text: String,
    burns: Vec<Burn>,
    warnings: String,
}

fn program(document: &Document, set: impl FnOnce(&mut ExportOptions)) -> Program {
    let with_power = |options: &mut ExportOptions| {
        options.power = Some(500.0);
        set(options);
    };
    let (text, warnings) = exported(document, "a.nc", with_power).unwrap();
    let (mut at, mut z, mut burns) = (Complex::ZERO, 0.0, vec![Burn::new()]);
    for line in
        text.lines().filter(|line| ["G0 ", "G1 ", "G2 ", "G3 "].iter().any(|g| line.starts_with(g)))
    {
        let word =
            |letter| line.split(' ').find_map(|w| w.strip_prefix(letter)?.parse::<f64>().ok());
        let (to, height) =
            (word('X').zip(word('Y')).map_or(at, |(x, y)| c(x, y)), word('Z').unwrap_or(z));
        let point = |t: f64| match word('I').zip(word('J')) {
            None => at + (to - at) * t,
            Some((i, j)) => {
                let (centre, way) = (at + c(i, j), 2.0 * word('G').unwrap() - 5.0);
                let turn = way * (way * ((to - centre) / (at - centre)).arg()).rem_euclid(TAU);
                centre + (at - centre) * Complex::cis(turn * t)
            }
        };
        let points =
            (0..=16).map(|k| f64::from(k) / 16.0).map(|t| (point(t), z + t * (height - z)));
        match word('G') {
            Some(0.0) => burns.push(Burn::new()),
            _ => burns.last_mut().unwrap().extend(points),
        }
        (at, z) = (to, height);
    }
    burns.retain(|burn| !burn.is_empty());
    Program { text, burns, warnings: warnings.join("\n") }
}

impl Program {
    /// The width of each burn, to a hundredth.
    fn widths(&self) -> Vec<f64> {
        let width = |burn: &Burn| {
            let xs = || burn.iter().map(|(point, _)| point.re);
            ((xs().fold(f64::MIN, f64::max) - xs().fold(f64::MAX, f64::min)) * 100.0).round()
                / 100.0
        };
        self.burns.iter().map(width).collect()
    }

    #[track_caller]
    fn assert_warns(&self, parts: &[&str]) {
        assert!(parts.iter().all(|part| self.warnings.contains(part)), "{}", self.warnings);
        assert!(!parts.is_empty() || self.warnings.is_empty(), "{}", self.warnings);
    }
}

fn polygon(corners: &[(f64, f64)]) -> Path {
    Path::through(&Vec::from_iter(corners.iter().map(|&(x, y)| Node::Corner(c(x, y)))), true)
        .unwrap()
}

fn square(x: f64, y: f64, side: f64) -> Path {
    let half = side / 2.0;
    polygon(&[
        (x - half, y - half),
        (x + half, y - half),
        (x + half, y + half),
        (x - half, y + half),
    ])
}

/// Squares about (60, 60), each given by its layer and its side.
fn nested(squares: &[(&str, f64)]) -> Document {
    let mut document = drawing(squares.iter().map(|&(_, side)| square(60.0, 60.0, side)));
    for (named, &(layer, _)) in document.paths.iter_mut().zip(squares) {
        named.layer = Some(layer.to_owned());
        let is_new = document.layers.iter().all(|other| other.name != layer);
        document.layers.extend(is_new.then(|| Layer::new(layer.to_owned())));
    }
    document
}

fn operation(layer: &str, kind: OperationKind, set: impl FnOnce(&mut Operation)) -> Operation {
    let mut operation = Operation::new(Target::Layer(layer.to_owned()), kind);
    set(&mut operation);
    operation
}

fn page(content: &str) -> Document {
    let start =
        "<svg xmlns='http://www.w3.org/2000/svg' width='120mm' height='80mm' viewBox='0 0 120 80'>";
    load(format!("{start}{content}</svg>"), Format::Svg).unwrap().document
}

fn outset(by: f64) -> impl FnOnce(&mut ExportOptions) {
    move |options| options.outset = Some(by)
}

#[test]
fn only_what_is_cut_decides_the_side_and_the_designer_can_overrule_it() {
    let mut document = nested(&[("A", 100.0), ("Ring", 60.0), ("A", 20.0)]);
    let guess = program(&document, outset(1.0));
    assert_eq!(guess.widths(), [22.0, 58.0, 102.0]);
    guess.assert_warns(&["\"A\" and \"Ring\"", "taken as cut"]);

    let cut = operation("A", Cut, |o| o.kerf = Some(2.0));
    for (ring, widths) in [
        (operation("Ring", Score, |_| {}), &[60.0, 18.0, 102.0][..]),
        (operation("Ring", Skip, |_| {}), &[18.0, 102.0]),
        (operation("Ring", Cut, |o| o.kerf = Some(4.0)), &[22.0, 56.0, 102.0]),
        (
            operation("Ring", Cut, |o| (o.kerf, o.side) = (Some(4.0), CutSide::Outside)),
            &[18.0, 64.0, 102.0],
        ),
    ] {
        document.operations = vec![cut.clone(), ring];
        let program = program(&document, |_| {});
        program.assert_warns(&[]);
        assert_eq!(program.widths(), widths);
    }
    document.operations =
        vec![operation("A", Cut, |o| (o.kerf, o.side) = (Some(2.0), CutSide::Inside))];
    let inside = program(&document, |_| {});
    assert_eq!(inside.widths(), [18.0, 98.0]);
    inside.assert_warns(&["Left out path 1", "operation"]);
}

#[test]
fn two_colours_are_named_until_one_has_an_operation() {
    let rect = |side: u32, colour| {
        format!(
            "<rect x='{0}' y='{0}' width='{side}' height='{side}' fill='none' stroke='{colour}'/>",
            40 - side / 2
        )
    };
    let mut document = page(&[rect(70, "red"), rect(40, "blue"), rect(10, "red")].concat());
    program(&document, outset(0.1)).assert_warns(&["#0000ff and #ff0000"]);
    document.operations.push(Operation::new(Target::Colour(Colour([0, 0, 255])), Score));
    let scored = program(&document, outset(0.1));
    scored.assert_warns(&[]);
    assert_eq!(scored.widths(), [40.0, 9.8, 70.2]);
}

#[test]
fn a_hidden_frame_a_skipped_one_and_a_background_are_material_in_no_format() {
    let [mut hidden, mut skipped] = [(); 2].map(|()| nested(&[("Part", 60.0), ("Frame", 100.0)]));
    hidden.layers[1].hidden = true;
    skipped.operations.push(operation("Frame", Skip, |_| {}));
    let background = page(
        "<rect width='120' height='80' fill='white'/><rect x='9' y='9' width='60' height='60' fill='#def'/>",
    );
    for document in [hidden, skipped, background] {
        assert_eq!(program(&document, outset(1.0)).widths(), [62.0]);
        for (name, format) in
            [("a.svg", Format::Svg), ("a.dxf", Format::Dxf), ("a.hodo", Format::Hodo)]
        {
            let back =
                load(exported(&document, name, outset(1.0)).unwrap().0, format).unwrap().document;
            let [low, high] = back.paths[0].path.bounds();
            assert!(((high - low).re - 62.0).abs() < 0.01, "{name}");
            // What was not to be cut is still not, wherever the format can say so.
            assert!(format == Format::Svg || program(&back, |_| {}).widths() == [62.0], "{name}");
        }
    }
    let plate = page(
        "<rect width='120' height='80'/><rect x='9' y='9' width='20' height='20' fill='white'/>",
    );
    assert_eq!(program(&plate, outset(1.0)).widths(), [18.0, 122.0]);
}

#[test]
fn a_shape_on_its_own_colour_is_cut_if_it_is_stroked_and_named_if_not() {
    let shapes = |paint: &str| {
        page(&format!(
            "<g fill='#ccc' {paint}><rect x='5' y='5' width='70' height='70'/><rect x='30' y='30' width='20' height='20'/></g>"
        ))
    };
    assert_eq!(program(&shapes("stroke='black'"), outset(0.1)).widths(), [19.8, 70.2]);
    program(&shapes(""), outset(0.1)).assert_warns(&["Left out path 1", "covers it"]);
}

#[test]
fn a_stored_offset_is_cut_in_place_of_its_shown_paths_and_pieces_never_fuse() {
    let mut document = nested(&[("A", 40.0), ("A", 10.0), ("B", 40.0)]);
    document.paths[2].path = square(101.0, 60.0, 40.0);
    let mut offset = PathOffset::new(document.paths.iter().map(NamedPath::id).collect(), 1.0, true);
    offset.layer = Some("Offsets".to_owned());
    document.layers.push(Layer::new("Offsets".to_owned()));
    document.offsets.push(offset);
    for layers in [None, Some(vec!["A".to_owned(), "Offsets".to_owned()])] {
        let program = program(&document, |options| options.layers = layers);
        assert_eq!(program.widths(), [8.0, 42.0, 42.0]);
        program.assert_warns(&["path 0 and path 2 overlap at (80.5, "]);
    }
    document.layers[1].hidden = true;
    assert_eq!(program(&document, |_| {}).widths(), [8.0, 42.0]);
    // The source is no hole in its own offset.
    let grown =
        Document::from_json(&exported(&document, "a.hodo", outset(1.0)).unwrap().0).unwrap();
    let widths =
        grown.paths.iter().map(|named| named.path.bounds()).map(|[a, b]| (b - a).re.round());
    assert_eq!(Vec::from_iter(widths), [6.0, 44.0, 40.0, 10.0, 40.0]);
}

#[test]
fn merges_duplicates_narrow_places_and_a_far_origin_are_named() {
    let touching = drawing([square(20.0, 20.0, 40.0), square(60.0, 20.0, 40.0)]);
    program(&touching, outset(1.0)).assert_warns(&[
        "path 0 and path 1 merge",
        "(40, -1)",
        "(40, 41)",
    ]);

    let twice =
        drawing([square(0.0, 0.0, 40.0), square(0.0, 0.0, 9.0), square(0.0, 0.0, 40.0).reversed()]);
    let once = program(&twice, |_| {});
    once.assert_warns(&["Left out path 2", "duplicate"]);
    assert_eq!(once.widths(), [9.0, 40.0]);

    let slot = [
        (0., 0.),
        (50., 0.),
        (50., 50.),
        (27., 50.),
        (27., 30.),
        (23., 30.),
        (23., 50.),
        (0., 50.),
    ];
    program(&drawing([polygon(&slot)]), outset(3.0))
        .assert_warns(&["too large to reach path 0 at (2", ", 30)"]);
    program(&drawing([polygon(&slot)]), outset(1.0)).assert_warns(&[]);
    program(&nested(&[("A", 50.0), ("A", 5.0)]), outset(3.0))
        .assert_warns(&["Nothing is left of path 1"]);

    let far = drawing([square(3e4, 4e4, 10.0)]);
    program(&far, |_| {}).assert_warns(&["49993 mm from the origin"]);
    for (origin, start) in
        [(WorkOrigin::Corner, "G0 X0.0 Y0.0"), (WorkOrigin::Centre, "G0 X-5.0 Y-5.0")]
    {
        let near = program(&far, |options| options.origin = origin);
        assert!(near.text.contains(start) && near.warnings.is_empty(), "{}", near.text);
    }
}

/// A pocket with an island in a plate with four tabs.
fn router_job() -> Document {
    let mut document = nested(&[("Plate", 100.0), ("Pocket", 60.0), ("Pocket", 20.0)]);
    let route =
        |o: &mut Operation| (o.kerf, o.step_down, o.lead_in) = (Some(6.0), Some(4.0), Some(20.0));
    document.operations = vec![operation("Plate", Cut, route), operation("Pocket", Pocket, route)];
    (document.operations[0].depth, document.operations[1].depth) = (Some(10.0), Some(5.0));
    (document.operations[0].tab_height, document.operations[0].tab_width) = (Some(3.0), Some(8.0));
    document.marks = Mark::spread(MarkKind::Tab, &document.paths[0], document.whole(0), 4);
    document
}

#[test]
fn a_router_keeps_off_the_part_and_its_tabs_in_any_position_and_unit() {
    let mut rng = Rng::with_seed(25);
    for round in 0..12 {
        let (mut document, scale) = (router_job(), 0.5 + 3.0 * rng.f64());
        let by = Similarity::rotation(TAU * rng.f64(), samples::point(&mut rng) * 50.0);
        let flip = |named: NamedPath| {
            if round % 2 == 0 { named } else { named.reshaped(named.path.reversed()) }
        };
        document.paths = document.paths.iter().map(|named| flip(named.transformed(by))).collect();
        document = document.scaled(scale).unwrap();
        document.units = [Units::Millimetres, Units::Inches, Units::Pixels][round % 3];
        let unit = if document.units == Units::Pixels { 0.8 } else { 1.0 };
        let program = program(&document, |options| options.millimetres_per_pixel = Some(unit));
        let away = |path: usize, point: Complex| {
            unit * distance_to(&document.paths[path].path, point / unit)
        };
        let holds =
            |path: usize, point: Complex| document.paths[path].path.winding(point / unit) != 0;

        let (outline, pockets) = program.burns.split_last().unwrap();
        for &(point, z) in pockets.iter().flatten().step_by(23) {
            assert!(
                holds(1, point) && !holds(2, point) && away(1, point).min(away(2, point)) > 2.98
            );
            assert!(z >= -5.0);
        }
        let tabs: Vec<_> = document.placed_marks().iter().map(|tab| tab.at * unit).collect();
        for &(point, z) in outline {
            assert!(!holds(0, point) && (away(0, point) - 3.0).abs() < 0.02);
            // The tab is 8 wide and the tool 6, whose centre runs 3 from the mark.
            let is_over_tab = tabs.iter().any(|tab| (point - tab).norm() < 7f64.hypot(3.0) - 0.01);
            assert!(z >= if is_over_tab { -7.0 } else { -10.0 }, "{point} at {z}");
        }
        assert!(tabs.len() == 4 && outline.iter().any(|(_, z)| *z == -10.0));
        assert!(["Z-3.333", "Z-6.666", "Z-2.5", "Z-5.0"].iter().all(|z| program.text.contains(z)));
    }
}

#[test]
fn each_dialect_has_its_own_words() {
    let mut document = router_job();
    document.units = Units::Inches;
    let text = |dialect| program(&document, |options| options.dialect = Some(dialect)).text;
    let has = |text: &str, parts: &[&str]| {
        parts.iter().map(|part| text.contains(part)).collect::<Vec<_>>()
    };
    let parts = ["G20", "G64 P", "M3 S500", "M4 S500", " Z", "(", "M2\n", "Z-254.0"];
    for (dialect, expected) in [
        (Dialect::GrblLaser, [1, 0, 0, 1, 0, 1, 1, 0]),
        (Dialect::Grbl, [1, 0, 1, 0, 1, 1, 1, 0]),
        (Dialect::LinuxCnc, [1, 1, 1, 0, 1, 1, 1, 0]),
        (Dialect::Marlin, [0, 0, 1, 0, 1, 0, 0, 1]),
    ] {
        assert_eq!(has(&text(dialect), &parts), expected.map(|is| is == 1), "{dialect:?}");
    }
    let fan = |o: &mut ExportOptions| {
        (o.dialect, o.tool_on) = (Some(Dialect::Marlin), Some("M106".into()))
    };
    assert!(program(&nested(&[("A", 9.0)]), fan).text.contains("\nM106 S500\n"));

    document.operations[1].kerf = Some(3.0);
    let two_tools = program(&document, |_| {});
    two_tools.assert_warns(&["tools of 3 in and 6 in"]);
    assert_eq!(two_tools.text.matches("\nM0\n").count(), 1);
}

#[test]
fn rapid_moves_are_short_whatever_the_order_of_the_drawing() {
    let mut cells: Vec<_> =
        (0..100).map(|k| (f64::from(k % 10) * 20.0, f64::from(k / 10) * 20.0)).collect();
    Rng::with_seed(3).shuffle(&mut cells);
    let parts = cells.iter().flat_map(|&(x, y)| [square(x, y, 16.0), square(x, y, 6.0)]);
    let burns = program(&drawing(parts), |options| options.dialect = Some(Dialect::GrblLaser));
    let rapids =
        burns.burns.windows(2).map(|pair| (pair[1][0].0 - pair[0].last().unwrap().0).norm());
    // In the order of the drawing they add up to about 11,000, and no way is much under 1,500.
    assert!(rapids.sum::<f64>() < 3000.0);
    let mut holes = 0;
    for width in burns.widths() {
        holes += if width == 6.0 { 1 } else { -1 };
        assert!(holes >= 0);
    }
}

#[test]
fn a_value_that_makes_no_sense_is_refused_by_name() {
    let cases: [(fn(&mut Operation), _); 8] = [
        (|o| o.tab_height = Some(10.0), "tab height"),
        (|o| o.kerf = Some(-1.0), "kerf"),
        (|o| o.feed = Some(f64::NAN), "feed"),
        (|o| o.passes = Some(0), "passes"),
        (|o| o.step_down = Some(1e-6), "step-down"),
        (|o| (o.depth, o.tab_height) = (None, None), "step-down needs a depth"),
        (|o| (o.depth, o.tab_height, o.step_down) = (None, None, None), "has no depth"),
        (|o| (o.kind, o.kerf) = (Pocket, None), "pocket needs a kerf"),
    ];
    for (spoil, name) in cases {
        let mut document = router_job();
        spoil(&mut document.operations[0]);
        assert_refused(exported(&document, "a.nc", |_| {}), &["\"Plate\"", name]);
    }
    assert_refused(
        exported(&router_job(), "a.nc", |o| o.safe_height = Some(0.0)),
        &["safe height"],
    );
    assert_refused(
        exported(&router_job(), "a.nc", |o| o.tool_off = Some("G0 Z1".into())),
        &["move in Z"],
    );

    let text = router_job().to_json();
    assert_eq!(Document::from_json(&text).unwrap(), router_job());
    let later = Document::from_json(&text.replace("\"pocket\"", "\"drill\"")).unwrap();
    assert!(later.to_json().contains("drill"));
    assert_refused(exported(&later, "a.nc", |_| {}), &["operation", "cannot be used"]);
}

#[test]
fn no_arc_is_too_large_for_32_bits() {
    let mut rng = Rng::with_seed(33);
    for _ in 0..40 {
        let radius = 10f64.powf(3.0 + 5.0 * rng.f64());
        let arc =
            Path::arc(c(9.0, 9.0), Complex::cis(rng.f64()), radius, 300.0 / radius, 1e-5).unwrap();
        let program = program(&drawing([arc.clone()]), |_| {});
        let offsets =
            program.text.split([' ', '\n']).filter_map(|word| word.strip_prefix(['I', 'J']));
        assert!(offsets.map(|number| number.parse::<f64>().unwrap()).all(|x| x.abs() <= 5000.0));
        assert!(program.burns[0].iter().all(|(point, _)| distance_to(&arc, *point) <= 0.01));
    }
}

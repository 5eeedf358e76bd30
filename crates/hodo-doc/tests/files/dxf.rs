//! Reading DXF. `.ci/readers` compares its curves with ezdxf's; the values here are plain geometry.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use hodo_core::{Complex, Join};
use hodo_doc::{Anchor, Colour, Format, Loaded, Units};

use crate::samples::{
    self, assert_notes, assert_refused, c, distance_to, drawing, exported, lengths, load,
    load_with, near, points_of,
};

const TEXT: &[u8] = include_bytes!("../../../../fuzz/seeds/dxf/everything.dxf");
const BINARY: &[u8] = include_bytes!("../../../../fuzz/seeds/dxf/binary.dxf");

/// A file from groups written as `code value|code value`.
fn dxf(blocks: &str, entities: &str) -> String {
    let groups = format!(
        "0 SECTION|2 BLOCKS|{blocks}|0 ENDSEC|0 SECTION|2 ENTITIES|{entities}|0 ENDSEC|0 EOF"
    );
    let groups = groups.split('|').filter(|group| !group.is_empty());
    groups.map(|group| group.replacen(' ', "\n", 1) + "\n").collect()
}

fn read(blocks: &str, entities: &str) -> Loaded {
    load(dxf(blocks, entities), Format::Dxf).unwrap()
}

fn line(from: Complex, to: Complex) -> String {
    format!("0 LINE|10 {}|20 {}|11 {}|21 {}|", from.re, from.im, to.re, to.im)
}

#[test]
fn text_and_binary_files_give_layers_colours_dashes_text_and_units() {
    let loaded = load(TEXT, Format::Dxf).unwrap();
    let document = &loaded.document;
    assert_eq!(&load(BINARY, Format::Dxf).unwrap().document, document);
    let layers: Vec<_> =
        document.layers.iter().map(|l| (l.name.as_str(), l.hidden, l.locked, l.colour)).collect();
    let [red, blue] = [[255, 0, 0], [0x12, 0x34, 0x56]].map(|rgb| Some(Colour(rgb)));
    assert_eq!(
        layers,
        [("Cut", false, true, red), ("Off", true, false, blue), ("0", false, false, None)]
    );

    // Two lines and a mirrored arc, in centimetres.
    let hairpin = document.paths.iter().find(|named| named.name.is_none()).unwrap();
    let stroke = hairpin.style.stroke.as_ref().unwrap();
    assert!(
        (hairpin.path.arc_length() - (200.0 + 20.0 * PI)).abs() < 0.02
            && distance_to(&hairpin.path, c(120.0, 20.0)) < 0.01
    );
    assert_eq!((Some(stroke.colour), &stroke.dashes[..]), (red, &[10.0, 5.0, 0.0, 5.0][..]));
    assert!((stroke.width - 0.35).abs() < 1e-12 && document.units == Units::Millimetres);

    let texts: Vec<_> =
        document.labels.iter().map(|label| (label.text.as_str(), label.anchor)).collect();
    assert_eq!(
        texts,
        [("size Ø38", Anchor::Start), ("Рукав", Anchor::Middle), ("cut 1/2 é", Anchor::Middle)]
    );
    assert_notes(&loaded, &["Skipped a hatch", "hidden layers"]);
}

#[test]
fn a_rational_spline_is_followed_exactly_and_a_periodic_one_closes() {
    let quarter = format!(
        "0 SPLINE|71 2|40 0|40 0|40 0|40 1|40 1|40 1|41 1|41 {}|41 1|10 50|20 0|10 50|20 50|10 0|20 50",
        0.5f64.sqrt()
    );
    let arc = load_with(dxf("", &quarter), Format::Dxf, |o| o.tolerance = Some(1e-7)).unwrap();
    assert!(
        points_of(&arc.document.paths[0].path, 9).all(|point| (point.norm() - 50.0).abs() <= 1e-7)
    );

    // The uniform cubic on a square passes (p₀ + 4p₁ + p₂) / 6, and the one through points has their symmetry.
    let square = "10 60|20 0|10 0|20 60|10 -60|20 0|10 0|20 -60";
    for (spline, passes) in [
        (format!("0 SPLINE|70 3|71 3|40 0|40 1|40 2|40 3|40 4|{square}"), 40.0),
        (
            format!("0 SPLINE|70 3|71 3|{}", square.replace("10 ", "11 ").replace("20 ", "21 ")),
            60.0,
        ),
    ] {
        let path = read("", &spline).document.paths.remove(0).path;
        assert!(
            path.is_closed()
                && (0..path.node_count()).all(|node| path.join(node) != Some(Join::Corner))
        );
        assert!((0..4).all(|k| distance_to(&path, Complex::I.powi(k) * passes) < 0.01));
        assert!(points_of(&path, 5).all(|point| distance_to(&path, point * Complex::I) < 0.02));
    }
}

#[test]
fn loose_lines_and_arcs_in_any_order_and_direction_become_one_outline() {
    let mut rng = Rng::with_seed(12);
    for _ in 0..60 {
        let size = 10f64.powf(3.0 * rng.f64());
        let (centre, turn) =
            (samples::point(&mut rng) * size * 50.0, Complex::cis(TAU * rng.f64()));
        let (tolerance, count) = (1e-4 * size, rng.usize(3..9));
        // A regular polygon with rounded corners, whose ends miss by up to the tolerance.
        let mut parts = Vec::new();
        for k in 0..count {
            let [before, corner, after] =
                [-0.5, 0.0, 0.5].map(|x| turn * Complex::cis(TAU * (k as f64 + x) / count as f64));
            let (at, next) =
                (centre + corner * size, centre + corner * Complex::cis(TAU / count as f64) * size);
            let (radius, [from, to]) = (0.3 * size, [before, after].map(|z| z.arg().to_degrees()));
            parts.push(match rng.bool() {
                true => format!("0 ARC|10 {}|20 {}|40 {radius}|50 {from}|51 {to}|", at.re, at.im),
                false => format!(
                    "0 ARC|10 {}|20 {}|40 {radius}|50 {}|51 {}|230 -1|",
                    -at.re,
                    at.im,
                    180.0 - to,
                    180.0 - from
                ),
            });
            let mut ends =
                [at, next].map(|p| p + after * radius + samples::point(&mut rng) * 0.7 * tolerance);
            rng.shuffle(&mut ends);
            parts.push(line(ends[0], ends[1]));
        }
        rng.shuffle(&mut parts);
        let loaded =
            load_with(dxf("", &parts.concat()), Format::Dxf, |o| o.tolerance = Some(tolerance))
                .unwrap();
        let [named] = &loaded.document.paths[..] else { panic!("{:?}", loaded.notes) };
        let expected = size * (2.0 * count as f64 * (PI / count as f64).sin() + 0.3 * TAU);
        assert!(
            named.path.is_closed() && (named.path.arc_length() - expected).abs() < 10.0 * tolerance
        );
        assert!(
            (0..named.path.node_count()).all(|node| named.path.join(node) != Some(Join::Corner))
        );
        assert!(loaded.deviation.unwrap() <= tolerance);
    }
}

#[test]
fn what_is_not_joined_is_said() {
    let corners = [c(0.0, 0.0), c(100.0, 0.0), c(100.0, 100.0), c(0.2, 0.0)];
    let gapped: String = corners.windows(2).map(|pair| line(pair[0], pair[1])).collect();
    let open = read("", &gapped);
    assert!(!open.document.paths[0].path.is_closed());
    assert_notes(&open, &["nearly meet", "widest gap is 0.2 at", "join across 0.21"]);
    let closed =
        load_with(dxf("", &gapped), Format::Dxf, |options| options.join = Some(0.21)).unwrap();
    assert!(
        closed.document.paths[0].path.is_closed() && (closed.deviation.unwrap() - 0.1).abs() < 1e-9
    );

    let spoke = |k| line(Complex::ZERO, Complex::I.powi(k) * 50.0);
    assert_notes(&read("", &(0..3).map(spoke).collect::<String>()), &["three or more ends meet"]);
    for other in ["8 Engrave", "62 1"] {
        assert_eq!(lengths(&read("", &format!("{}{}{other}", spoke(0), spoke(1)))).len(), 2);
    }
    let repeated = lengths(&read("", &[spoke(0), spoke(1), spoke(1)].concat()));
    assert!(matches!(repeated[..], [joined, copy] if near(c(joined, copy), c(100.0, 50.0))));
}

#[test]
fn a_garment_file_gives_named_pieces_in_its_stated_unit() {
    let piece = "0 BLOCK|2 Sleeve|0 TEXT|8 1|1 Piece Name: Sleeve|0 POINT|8 2|0 POLYLINE|8 1|70 0.000000\
        |0 VERTEX|10 0|20 0|0 VERTEX|10 4|20 0|0 VERTEX|10 0|20 3|0 VERTEX|10 0|20 0|0 SEQEND|0 ENDBLK";
    for placing in ["0 INSERT|8 1|2 SLEEVE|43 0", ""] {
        let loaded = read(piece, &format!("{placing}|0 TEXT|8 1|1 Units: ENGLISH"));
        let [named] = &loaded.document.paths[..] else { panic!("{:?}", loaded.notes) };
        assert_eq!(
            (named.name.as_deref(), named.layer.as_deref(), loaded.document.units),
            (Some("Sleeve"), Some("1"), Units::Inches)
        );
        assert!(named.path.is_closed() && (named.path.arc_length() - 12.0).abs() < 1e-12);
        assert_notes(&loaded, &["taken as inches"]);
    }
}

#[test]
fn every_way_of_saving_the_text_gives_the_same_drawing() {
    let text = dxf("", "0 LINE|8 Schnitt ü|10 0|20 0|11 2.5|21 0");
    let expected = load(&text, Format::Dxf).unwrap().document;
    assert_eq!(expected.layers[0].name, "Schnitt ü");
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let respelt = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        format!("\u{feff}999\nmade by hand\n{text}\u{1a}"),
        text.replace("2.5", " 2,5 "),
    ];
    for bytes in respelt.map(String::into_bytes).into_iter().chain([utf16, latin]) {
        assert_eq!(load(bytes, Format::Dxf).unwrap().document, expected);
    }
}

#[test]
fn our_own_exports_read_back() {
    let mut rng = Rng::with_seed(13);
    for round in 0..40 {
        let segment = samples::segment(&mut rng);
        let tolerance = 1e-4 * segment.arc_length();
        let offset = (round % 4 == 3
            && segment.tightest_bend().is_none_or(|(_, radius)| radius > 200.0 * tolerance))
        .then_some(100.0 * tolerance);
        let set = |o: &mut hodo_doc::ExportOptions| {
            (o.tolerance, o.exact, o.offset) = (Some(tolerance), round % 2 == 1, offset)
        };
        let text = exported(&drawing([segment.into()]), "a.dxf", set).unwrap().0;
        let back =
            load_with(text, Format::Dxf, |o| o.tolerance = Some(tolerance)).unwrap().document;
        let shift = |t| segment.tangent(t) * c(0.0, -offset.unwrap_or(0.0));
        let mut points = (0..=40).map(|i| f64::from(i) / 40.0).map(|t| segment.point(t) + shift(t));
        assert!(
            points.all(|point| distance_to(&back.paths[0].path, point) <= 2.0 * tolerance),
            "{segment:?}"
        );
    }

    let first = load(TEXT, Format::Dxf).unwrap().document;
    let second = load(exported(&first, "a.dxf", |_| {}).unwrap().0, Format::Dxf).unwrap().document;
    let look = |named: &hodo_doc::NamedPath| {
        let stroke = named.style.stroke.as_ref().unwrap();
        (
            named.layer.clone(),
            named.path.is_closed(),
            stroke.colour,
            format!("{:.6?} {:.2}", stroke.dashes, stroke.width),
        )
    };
    assert_eq!(
        Vec::from_iter(second.paths.iter().map(look)),
        Vec::from_iter(first.paths.iter().map(look))
    );
    for (a, b) in first.labels.iter().zip(&second.labels) {
        assert!(
            (&a.text, a.anchor) == (&b.text, b.anchor)
                && near(a.at, b.at)
                && (a.size - b.size).abs() < 1e-9
        );
    }
    assert!(second.layers.iter().any(|layer| layer.name == "Off" && layer.hidden));
}

#[test]
fn files_past_the_limits_or_beyond_repair_are_refused() {
    let block = |i: usize, inside: String| format!("0 BLOCK|2 b{i}|{inside}|0 ENDBLK|");
    let chain = |count: usize, times: usize| -> String {
        let links = (1..=count).map(|i| block(i, format!("0 INSERT|2 b{}|", i - 1).repeat(times)));
        block(0, line(Complex::ZERO, Complex::ONE)) + &links.collect::<String>()
    };
    let deep = lengths(&read(&chain(63, 1), "0 INSERT|2 b63"));
    assert!(matches!(deep[..], [only] if near(only.into(), Complex::ONE)));
    let whole = dxf("", &line(Complex::ZERO, Complex::ONE));
    for (text, parts) in [
        (
            dxf(&block(1, "0 INSERT|2 B1".into()), "0 INSERT|2 b1"),
            &["line 10", "\"b1\" contains itself"][..],
        ),
        (dxf(&chain(64, 1), "0 INSERT|2 b64"), &["nested too deeply", "64"]),
        (dxf(&chain(50_000, 1), "0 INSERT|2 b50000"), &["nested too deeply"]),
        (dxf(&chain(40, 2), "0 INSERT|2 b40"), &["every block expanded", "limit"]),
        (dxf(&chain(0, 0), "0 INSERT|2 b0|70 32000|71 32000|44 1|45 1"), &["every block expanded"]),
        (dxf("", "0 LINE|10 abc"), &["line 14", "group 10", "\"abc\""]),
        (dxf("", "0 LINE|10 nan"), &["finite"]),
        (dxf("", "0 CIRCLE|40 1e300"), &["line 12, CIRCLE", "too large"]),
        (dxf("", "0 HATCH|0 TEXT|1 a"), &["no curves", "hatch"]),
        (whole[..whole.len() - 18].to_owned(), &["cut off"]),
        ("<svg/>".to_owned(), &["not a DXF drawing"]),
        ("AC1032\0\0".to_owned(), &["DWG"]),
        (String::new(), &["empty"]),
    ] {
        assert_refused(load(text, Format::Dxf), parts);
    }
    assert_refused(load(&BINARY[..BINARY.len() / 2], Format::Dxf), &["cut off"]);
}

#[test]
fn the_shared_drawings_import_or_have_no_curves() {
    for file in samples::shared("dxf", "dxf") {
        match hodo_doc::read(&file, &Default::default(), &Default::default()) {
            Ok(loaded) => assert!(loaded.deviation.unwrap() <= 0.01, "{}", file.display()),
            Err(error) => assert!(error.to_string().contains("no curves"), "{error}"),
        }
    }
}

#[test]
fn a_closed_spline_with_the_knots_of_an_open_one_is_periodic_as_in_librecad() {
    let points = "10 0|20 0|10 60|20 0|10 60|20 60|10 0|20 60";
    let spline =
        |flags| format!("0 SPLINE|70 {flags}|71 2|40 0|40 0|40 0|40 1|40 2|40 2|40 2|{points}");
    let closed = &read("", &spline(11)).document.paths[0].path;
    // A uniform quadratic passes through the middles of its polygon's sides.
    let on_it = [c(30.0, 0.0), c(60.0, 30.0), c(0.0, 30.0), c(7.5, 7.5)];
    assert!(closed.is_closed() && on_it.iter().all(|&point| distance_to(closed, point) < 0.01));
    assert!(!read("", &spline(8)).document.paths[0].path.is_closed());
}

#[test]
fn a_clip_a_region_a_hint_of_inches_and_a_layer_that_does_not_plot_are_reported() {
    let tables = "0 SECTION|2 HEADER|9 $MEASUREMENT|70 0|0 ENDSEC|0 SECTION|2 TABLES|\
        0 LAYER|2 Frame|290 0|0 ENDSEC|0 SECTION|2 OBJECTS|0 SPATIAL_FILTER|0 ENDSEC";
    let tables: String =
        tables.split('|').map(|group| group.replacen(' ', "\n", 1) + "\n").collect();
    let entities = format!("0 REGION|{}8 Frame", line(c(0.0, 0.0), c(9.0, 0.0)));
    let loaded = load(tables + &dxf("", &entities), Format::Dxf).unwrap();
    assert_notes(&loaded, &["--unit in", "XCLIP", "\"Frame\", which does not plot"]);
    assert!(loaded.warnings[0].contains("Explode regions"));
    assert_refused(exported(&loaded.document, "a.nc", |_| {}), &["nothing to cut"]);
}

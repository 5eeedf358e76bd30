//! Layers, paint, text and the page: read, saved and exported.

use std::f64::consts::FRAC_PI_2;

use hodo_core::{Bound, Method, Modification};
use hodo_doc::{Anchor, Colour, Document, FillRule, Format, LineCap, Units};
use serde_json::{Value, json};

use crate::samples::{
    assert_notes, assert_refused, c, case, distance_to, exported, load, near, points_of, svg,
};

const PATTERN: &str = include_str!("../../../../scripts/drawings/pattern.svg");
const FROZEN: &str = include_str!("../frozen/version-1-drawing.hodo");

fn pattern() -> Document {
    load(PATTERN, Format::Svg).unwrap().document
}

/// What `pattern.svg` says.
#[track_caller]
fn assert_is_the_pattern(document: &Document) {
    let layers: Vec<_> =
        document.layers.iter().map(|l| (l.name.as_str(), l.hidden, l.locked)).collect();
    assert_eq!(layers, [("Sketch", true, false), ("Cut", false, false), ("Marks", false, true)]);
    let [low, high] = document.page.unwrap();
    assert!(near(low, c(0.0, 0.0)) && near(high, c(297.0, 210.0)));
    let name = |paths: std::ops::Range<usize>| {
        (document.paths[paths.start].name.as_deref().unwrap(), paths.len())
    };
    let shapes: Vec<_> = document.shapes().map(name).collect();
    assert_eq!(
        shapes,
        [
            ("sleeve", 1),
            ("plate", 3),
            ("strap", 1),
            ("eyelet", 1),
            ("grain", 1),
            ("stitch", 1),
            ("idea", 1)
        ]
    );

    let (plate, stitch) = (&document.paths[2], &document.paths[7]);
    let (fill, cut) = (plate.style.fill.unwrap(), plate.style.stroke.as_ref().unwrap());
    assert_eq!(
        (fill.colour, fill.rule, cut.colour),
        (Colour([0xb5, 0xd5, 0xf7]), FillRule::EvenOdd, Colour([0xe0, 0, 0]))
    );
    assert!((cut.width - 0.1).abs() < 1e-12 && plate.layer.as_deref() == Some("Cut"));
    let dashed = stitch.style.stroke.as_ref().unwrap();
    assert!(matches!(dashed.dashes[..], [dash, gap] if near(c(dash, gap), c(4.0, 5.0))));
    assert_eq!((dashed.cap, stitch.style.fill), (LineCap::Round, None));

    let [title, _, grain] = &document.labels[..] else { panic!("{:?}", document.labels) };
    assert!(
        title.text == "Sleeve"
            && title.bold
            && near(title.at, c(95.0, 80.0))
            && (title.size - 7.0).abs() < 1e-9
    );
    assert!((grain.angle - FRAC_PI_2).abs() < 1e-9 && near(grain.at, c(80.0, 70.0)));
    assert_eq!((grain.colour, grain.layer.as_deref()), (Colour([0, 0, 255]), Some("Marks")));
}

/// The numbers of the `d` of the path with this id.
fn numbers(svg: &str, id: &str) -> Vec<f64> {
    let tree = roxmltree::Document::parse(svg).unwrap();
    let data =
        tree.descendants().find(|node| node.attribute("id") == Some(id)).unwrap().attribute("d");
    data.unwrap().split([' ', ',']).filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn a_drawing_is_read_saved_and_exported_whole() {
    assert_is_the_pattern(&pattern());
    assert_eq!(Document::from_json(&pattern().to_json()), Ok(pattern()));
    let (text, warnings) = exported(&pattern(), "a.svg", |_| {}).unwrap();
    assert_is_the_pattern(&load(text, Format::Svg).unwrap().document);
    assert_eq!(warnings, [""; 0]);
}

#[test]
fn the_frozen_drawing_means_what_it_meant() {
    let document = Document::from_json(FROZEN).unwrap();
    assert_is_the_pattern(&document);
    assert_eq!(document.to_json(), FROZEN.replace("\r\n", "\n"));
    let text = exported(&document, "a.svg", |_| {}).unwrap().0;
    assert_eq!(numbers(&text, "strap"), [175.0, 165.0, 205.0, 135.0, 245.0, 135.0, 275.0, 165.0]);
}

#[test]
fn a_laser_job_goes_back_with_its_page_colours_hairlines_and_hole() {
    let text = exported(&case("colours-and-page.svg").document, "a.svg", |_| {}).unwrap().0;
    for part in [
        r#"width="300mm" height="200mm" viewBox="0 0 300 200""#,
        r##"fill="none" stroke="#ff0000" stroke-width="0.01""##,
        r##"stroke="#0000ff""##,
    ] {
        assert!(text.contains(part), "{text} lacks {part}");
    }
    assert!(!text.contains("groupmode"), "it had no layer");

    let text = exported(&case("plate.svg").document, "a.svg", |_| {}).unwrap().0;
    let tree = roxmltree::Document::parse(&text).unwrap();
    let paths: Vec<_> = tree.descendants().filter(|node| node.has_tag_name("path")).collect();
    let layers: Vec<_> =
        paths.iter().map(|path| path.parent().unwrap().attribute("id").unwrap()).collect();
    assert_eq!(layers, ["Cut", "Engrave"]);
    let painted = ["fill", "fill-rule", "stroke"].map(|name| paths[0].attribute(name));
    assert_eq!(painted, [Some("#ff0000"), Some("evenodd"), None]);
    assert_eq!(paths[0].attribute("d").unwrap().matches('Z').count(), 2);
}

#[test]
fn only_the_reshaped_curve_gets_new_nodes() {
    let mut document = pattern();
    let sleeve = document.paths[0].path.clone();
    let how = Modification::new(Method::EndsTangents { r: vec![1.5] }, Bound::OFF);
    let changed = how.solve(&sleeve.segments()[1]).unwrap()[0].segment;
    document.paths[0].path = sleeve.with_segment(1, changed).unwrap();

    let text = exported(&document, "a.svg", |_| {}).unwrap().0;
    let untouched =
        [85.0, 25.0, 120.0, 25.0, 125.0, 90.0, 150.0, 90.0, 138.0, 180.0, 32.0, 180.0, 20.0, 90.0];
    assert!(numbers(&text, "sleeve").ends_with(&untouched), "{text}");
    let back = load(text, Format::Svg).unwrap().document.paths.remove(0).path;
    assert!(points_of(&document.paths[0].path, 20).all(|point| distance_to(&back, point) < 0.02));
    assert!(points_of(&changed.into(), 20).any(|point| distance_to(&sleeve, point) > 0.1));

    // A tolerance finer than the import's is about the curves as shown.
    let fine = exported(&pattern(), "a.svg", |options| options.tolerance = Some(1e-6)).unwrap().0;
    assert!(numbers(&fine, "strap").len() > 8);
}

#[test]
fn arcs_of_any_ellipse_go_back_where_they_were() {
    let mut rng = fastrand::Rng::with_seed(11);
    for _ in 0..60 {
        let [a, b, c, d, turn] = [(); 5].map(|()| 4.0 * rng.f64() - 2.0);
        let (size, flags) = (10f64.powi(rng.i32(-1..3)), (rng.u8(..2), rng.u8(..2)));
        let arc = format!(
            "<path transform='scale({size}) matrix({a} {b} {c} {d} 7 9)' d='M0 0A9 4 {} {} {} 6 3'/>",
            90.0 * turn,
            flags.0,
            flags.1
        );
        let first = load(svg(&arc), Format::Svg).unwrap();
        let text = exported(&first.document, "a.svg", |_| {}).unwrap().0;
        let second = load(&text, Format::Svg).unwrap();
        let bound = first.deviation.unwrap() + second.deviation.unwrap() + 1e-6 * size;
        let [before, after] = [&first, &second].map(|loaded| &loaded.document.paths[0].path);
        assert!(
            text.contains(" A ") && points_of(before, 5).all(|p| distance_to(after, p) <= bound),
            "{arc}"
        );
    }
}

#[test]
fn paint_is_inherited_scaled_and_noted_where_it_is_simplified() {
    let loaded = load(
        svg("<style>.cut { stroke: currentColor; stroke-dasharray: 3 }</style>
             <linearGradient id='g'><stop style='stop-color:#123456'/></linearGradient>
             <g color='RED' opacity='0.5' transform='scale(2)' stroke-width='1.5'>
               <path class='cut' d='M0 0h9' fill='url(#g)' fill-opacity='50%' marker-end='url(#m)'/>
             </g>
             <path d='M0 1h9' stroke='rgba(0,0,255,0.2)' style='-inkscape-stroke:hairline'/>"),
        Format::Svg,
    )
    .unwrap();
    let [first, second] = [0, 1].map(|i| &loaded.document.paths[i].style);
    let (stroke, fill) = (first.stroke.as_ref().unwrap(), first.fill.unwrap());
    assert_eq!(
        (stroke.colour, stroke.width, stroke.opacity, &stroke.dashes[..]),
        (Colour([255, 0, 0]), 3.0, 0.5, &[6.0, 6.0][..])
    );
    assert_eq!((fill.colour, fill.opacity), (Colour([0x12, 0x34, 0x56]), 0.25));
    assert_eq!(
        second.stroke.as_ref().map(|stroke| (stroke.width, stroke.opacity)),
        Some((0.0, 0.2))
    );
    assert_notes(&loaded, &["gradient", "markers"]);
    let back =
        load(exported(&loaded.document, "a.svg", |_| {}).unwrap().0, Format::Svg).unwrap().document;
    assert_eq!([&back.paths[0].style, &back.paths[1].style], [first, second]);
}

#[test]
fn each_placed_line_of_text_is_a_label() {
    let text =
        "<path d='M0 0h1'/><text x='5' y='9' style='font: italic 4px serif; text-anchor: end'> one
        <tspan font-weight='bold'>line</tspan><tspan x='5' dy='1.5em'>a &lt; b</tspan></text>";
    let loaded = load(svg(text), Format::Svg).unwrap();
    let labels: Vec<_> = loaded
        .document
        .labels
        .iter()
        .map(|l| (l.text.as_str(), l.at, l.size, l.anchor, l.italic))
        .collect();
    assert_eq!(
        labels,
        [
            ("one line", c(5.0, -9.0), 4.0, Anchor::End, true),
            ("a < b", c(5.0, -15.0), 4.0, Anchor::End, true)
        ]
    );
    assert_notes(&loaded, &["mixed styles"]);
    let back =
        load(exported(&loaded.document, "a.svg", |_| {}).unwrap().0, Format::Svg).unwrap().document;
    assert_eq!(back.labels[1].text, "a < b");
}

#[test]
fn sublayers_and_other_programs_layers_are_kept() {
    let layer = |name: &str, rest: &str| {
        format!(
            "<g xmlns:i='http://www.inkscape.org/namespaces/inkscape' i:groupmode='layer' i:label='{name}' {rest}</g>"
        )
    };
    let seam = layer("Seam", "><path d='M0 0h5'/>");
    let sizes = layer("38", &format!(">{seam}")) + &layer("40", &format!("display='none'>{seam}"));
    let mut document = load(svg(&sizes), Format::Svg).unwrap().document;
    for _ in 0..2 {
        let layers: Vec<_> =
            document.paths.iter().map(|named| named.layer.as_deref().unwrap()).collect();
        assert_eq!(layers, ["38/Seam", "40/Seam"]);
        assert_eq!(
            exported(&document, "a.csv", |_| {}).unwrap().1,
            ["Left out paths on hidden layers: 1."]
        );
        document =
            load(exported(&document, "a.svg", |_| {}).unwrap().0, Format::Svg).unwrap().document;
    }
    let groups = "<g id='Cut_x20_1'><path d='M0 0h5'/></g><g id='g12'><path d='M0 1h5'/></g><g id='a_1' data-name='A 1'/>";
    let named = load(svg(groups), Format::Svg).unwrap().document;
    assert_eq!(named.layers.iter().map(|layer| &layer.name).collect::<Vec<_>>(), ["Cut 1", "A 1"]);
}

#[test]
fn hidden_layers_and_labels_are_never_cut_unless_a_layer_is_chosen() {
    let cuts = |layers: Option<&[&str]>| {
        let layers = layers.map(|names| names.iter().map(|name| name.to_string()).collect());
        exported(&pattern(), "a.nc", |options| options.layers = layers)
            .map(|(text, _)| text.matches("\nM3").count())
    };
    assert_eq!(
        [cuts(None), cuts(Some(&["Cut"])), cuts(Some(&["Sketch", "Marks"]))],
        [Ok(8), Ok(6), Ok(3)]
    );
    assert_refused(cuts(Some(&["cut"])), &["no layer \"cut\"", "\"Sketch\", \"Cut\", \"Marks\""]);
    assert_refused(cuts(Some(&[""])), &["no path is on a layer"]);
}

#[test]
fn a_picture_shows_the_page_with_fills_holes_and_text() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.png");
    hodo_doc::export(&pattern(), &file, &Default::default(), &Default::default()).unwrap();
    let picture = tiny_skia::Pixmap::load_png(file).unwrap();
    let at = |x: f64, y: f64| {
        let pixel =
            picture.pixel((x * 2000.0 / 297.0) as u32, (y * 2000.0 / 297.0) as u32).unwrap();
        [pixel.red(), pixel.green(), pixel.blue()]
    };
    assert_eq!((picture.width(), picture.height()), (2000, 1414));
    // The plate, its hole, a stitch and the gap after it, and the start of the hidden sketch.
    let found =
        [at(180.0, 30.0), at(200.0, 50.0), at(36.0, 168.0), at(40.5, 168.0), at(20.3, 189.8)];
    assert_eq!(found, [[0xb5, 0xd5, 0xf7], [255; 3], [0, 0x80, 0], [0xf7, 0xe3, 0xb5], [255; 3]]);
    assert!(
        (0..200).any(|i| at(95.0 + f64::from(i) / 10.0, 128.0) == [0; 3]),
        "no letter of Sleeve"
    );
}

#[test]
fn an_added_drawing_keeps_its_true_size_and_its_own_shapes() {
    let inches = Document::from_json(crate::samples::FROZEN).unwrap();
    let both = inches.joined_by(pattern()).unwrap().joined_by(pattern()).unwrap();
    assert_eq!(
        (both.units, both.layers.len(), both.labels.len(), both.shapes().count()),
        (Units::Inches, 3, 6, 16)
    );
    assert!((both.paths[2 + 6].path.arc_length() - 110.0 / 25.4).abs() < 1e-12);
    assert!((both.paths[2].style.stroke.as_ref().unwrap().width - 0.1 / 25.4).abs() < 1e-12);
    assert_ne!(both.paths[3].shape, both.paths[12].shape);
}

#[test]
fn keys_that_another_program_used_for_its_own_ends_are_kept() {
    let mut file: Value = serde_json::from_str(FROZEN).unwrap();
    file["page"] = json!("A4");
    file["labels"][0]["size"] = json!(-1);
    file["paths"][0]["style"] = json!("fancy");
    file["paths"][1]["style"]["stroke"]["power"] = json!(80);
    file["layers"][1]["speed"] = json!(20);
    let loaded = load(file.to_string(), Format::Hodo).unwrap();
    assert_notes(&loaded, &["\"page\" was kept but not used", "labels[0]", "\"style\""]);
    assert_eq!(serde_json::from_str::<Value>(&loaded.document.to_json()).unwrap(), file);
}

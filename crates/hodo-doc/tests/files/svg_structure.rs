//! What an SVG import makes of shapes, units, transforms and references, and what it refuses.

use std::f64::consts::PI;

use hodo_core::Complex;
use hodo_doc::{Format, ImportOptions, Progress, Units};

use crate::samples::{assert_refused, c, import_svg, load, shared, svg};

const LINE: &str = "<path d='M10 20H30'/>";

/// The start and the end of each path.
#[track_caller]
fn assert_ends(text: &str, expected: &[[Complex; 2]]) {
    let paths = import_svg(text, 1e-6).unwrap().document.paths;
    assert_eq!(paths.len(), expected.len(), "{text}");
    for (named, [start, end]) in paths.iter().zip(expected) {
        let segments = named.path.segments();
        let found = [segments[0].start, segments[segments.len() - 1].end()];
        assert!((found[0] - start).norm() + (found[1] - end).norm() < 1e-9, "{text}: {found:?}");
    }
}

#[test]
fn the_basic_shapes_have_their_starts_and_lengths() {
    for (shape, start, length, closed) in [
        ("<rect x='1' y='2' width='30' height='10'/>", c(1.0, -2.0), 80.0, true),
        ("<rect width='30' height='10' ry='2'/>", c(2.0, 0.0), 64.0 + 4.0 * PI, true),
        ("<rect width='30' height='10' rx='5' ry='99'/>", c(5.0, 0.0), 40.0 + 10.0 * PI, true),
        ("<circle cx='0.1' cy='5' r='0.25in'/>", c(24.1, -5.0), 48.0 * PI, true),
        ("<ellipse rx='2' ry='1'/>", c(2.0, 0.0), 9.688448220547675, true),
        ("<line x1='1' x2='4' y2='4'/>", c(1.0, 0.0), 5.0, false),
        ("<polyline points='0,0 3,0 3,4'/>", c(0.0, 0.0), 7.0, false),
        ("<polygon points=' 0 0,3 0 3 4 '/>", c(0.0, 0.0), 12.0, true),
    ] {
        let path = import_svg(&svg(shape), 1e-8).unwrap().document.paths.remove(0).path;
        assert!((path.node(0).unwrap() - start).norm() < 1e-12, "{shape}");
        assert!((path.arc_length() - length).abs() < 1e-6 && path.is_closed() == closed, "{shape}");
    }
}

#[test]
fn physical_units_become_millimetres_from_the_lower_left_corner() {
    let px = 25.4 / 96.0;
    for (root, units, start, end) in [
        (
            "width='20cm' height='100mm' viewBox='0 0 100 50'",
            Units::Millimetres,
            c(20.0, 60.0),
            60.0,
        ),
        ("width='4in' viewBox='10 10 40 20'", Units::Millimetres, c(0.0, 25.4), 50.8),
        ("width='72pt' height='6pc'", Units::Millimetres, c(10.0 * px, 76.0 * px), 30.0 * px),
        ("width='100%' height='100%' viewBox='0 0 100 50'", Units::Pixels, c(10.0, 30.0), 30.0),
        ("width='200px' height='50' viewBox='0 0 100 50'", Units::Pixels, c(60.0, 30.0), 80.0),
        (
            "width='200' height='50' viewBox='0 0 100 50' preserveAspectRatio='none'",
            Units::Pixels,
            c(20.0, 30.0),
            60.0,
        ),
        (
            "width='200' height='50' viewBox='0 0 100 50' preserveAspectRatio='xMinYMax slice'",
            Units::Pixels,
            c(20.0, 60.0),
            60.0,
        ),
    ] {
        let text = format!("<svg {root}>{LINE}</svg>");
        assert_eq!(load(&text, Format::Svg).unwrap().document.units, units, "{root}");
        assert_ends(&text, &[[start, c(end, start.im)]]);
    }
}

#[test]
fn transforms_and_references_compose() {
    let turned = [c(-15.0, -10.0), c(-15.0, -30.0)];
    for content in [
        "<g transform='translate(5)'><path transform='rotate(90)' d='M10 20H30'/></g>",
        "<path style='fill:red; transform: translate(5px,0) rotate(90deg)' d='M10 20H30'/>",
        "<path transform='rotate(90)' transform-origin='2.5 2.5' d='M10 20H30'/>",
        "<defs><path id='a' d='M10 20H30'/></defs><use href='#a' y='-5' transform='rotate(90)'/>",
        "<symbol id='s' viewBox='0 0 1 1'><path d='M0 0V1'/></symbol><use href='#s' x='-15' y='10' width='20' height='20'/>",
        "<svg x='-15' y='10' width='2' height='2' viewBox='0 0 1 1'><path d='M0 0V10'/></svg>",
        "<switch><g requiredExtensions='x'/><path d='M-15 10v20'/><path d='M0 0h1'/></switch>",
    ] {
        assert_ends(&svg(content), &[turned]);
    }
    let subpaths = svg("<path d='M1 1h2v2z l5 0 m1 1 h1'/>");
    assert_ends(&subpaths, &[[c(1., -1.); 2], [c(1., -1.), c(6., -1.)], [c(7., -2.), c(8., -2.)]]);
}

#[test]
fn what_is_skipped_is_said() {
    let loaded = load(
        svg("<style>@media print { a {} path { display: none } } .off { display: none }</style>
             <image href='a.png'/><image href='photo.png'/><use href='other.svg#a'/>
             <g class='off'><path d='M0 0h1'/></g>
             <g visibility='hidden'><path d='M0 0h2'/><path id='seam' visibility='visible' d='M0 0h3 L'/></g>"),
        Format::Svg,
    )
    .unwrap();
    let [named] = &loaded.document.paths[..] else { panic!("{:?}", loaded.document.paths) };
    assert_eq!(named.name.as_deref(), Some("seam"));
    assert!((named.path.arc_length() - 3.0).abs() < 1e-14);
    let notes = loaded.notes.join("\n");
    for part in
        ["@media", "2 times, first at line 3", "image", "outside this file", "hidden", "fault"]
    {
        assert!(notes.contains(part), "{notes} lacks {part}");
    }
    assert_refused(load(svg("<text>a</text><image/>"), Format::Svg), &["no paths", "image"]);
}

#[test]
fn no_other_file_is_read() {
    let other = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&other, LINE).unwrap();
    let doctype = format!("<!DOCTYPE svg [<!ENTITY other SYSTEM '{}'>]>", other.path().display());
    assert_refused(load(doctype + &svg("&other;"), Format::Svg), &["other"]);
    let own = format!("<!DOCTYPE svg [<!ENTITY own \"{LINE}\">]>{}", svg("&own;"));
    assert_ends(&own, &[[c(10.0, -20.0), c(30.0, -20.0)]]);
}

#[test]
fn files_past_the_limits_are_refused() {
    let doubling: String = (1..60)
        .map(|i| format!("<g id='g{i}'><use href='#g{0}'/><use href='#g{0}'/></g>", i - 1))
        .collect();
    let entity = format!("<!DOCTYPE svg [<!ENTITY a '{}'>]>", "x".repeat(100_000));
    let attributes: String = (0..2000).map(|i| format!(" a{i}=''")).collect();
    for (text, parts) in [
        (svg(&format!("<path id='g0' d='M0 0h1'/>{doubling}")), &["expanded", "limit"][..]),
        (svg("<g id='a'><use href='#a'/></g>"), &["line 2", "refers to itself"]),
        (svg(&("<g>".repeat(50_000) + &"</g>".repeat(50_000))), &["nested too deeply"]),
        (entity + &svg(&"&a;".repeat(100_000)), &["entities"]),
        (svg(&format!("<g{attributes}/>")), &["too many attributes"]),
        (svg(&format!("<path d='M0 0{}'/>", "h1".repeat(1_000_001))), &["too many segments"]),
        (svg("<path d='M0 0L5 5 1e999 0'/>"), &["line 2, <path>", "1e999"]),
        (svg("<path d='M0 0L5 5 NaN 0'/>"), &["NaN"]),
        (svg("<circle r='1e+400'/>"), &["<circle>", "too large"]),
        (svg("<path transform='scale(1e200) scale(1e200)' d='M1 1h1'/>"), &["too large"]),
        (svg("<path d='M0 0h1'>"), &["line 2", "not valid XML"]),
        (svg(LINE)[..50].to_owned(), &["cut off"]),
        ("<html/>".to_owned(), &["not an SVG drawing"]),
    ] {
        assert_refused(load(text, Format::Svg), parts);
    }
    let waves = svg(&format!("<path d='M0 0{}'/>", "c9 9 9-9 0 .001".repeat(50_000)));
    assert_refused(import_svg(&waves, 1e-11), &["too many curves", "larger tolerance"]);
    assert_refused(import_svg(&svg(LINE), 1e-300), &["finer than"]);
    assert_refused(import_svg(&svg(LINE), f64::NAN), &["tolerance"]);
}

#[test]
fn progress_ends_at_one_and_cancel_stops_the_work() {
    let (text, progress) = (svg(LINE), Progress::default());
    let read =
        || hodo_doc::read_bytes(text.as_bytes(), Format::Svg, &ImportOptions::default(), &progress);
    assert!(read().is_ok() && progress.fraction() == 1.0);
    progress.cancel();
    assert!(read().unwrap_err().is_cancelled());
}

#[test]
fn the_shared_drawings_import() {
    for file in ["svg/feather", "svg/resvg"].map(|folder| shared(folder, "svg")).concat() {
        let loaded =
            hodo_doc::read(&file, &ImportOptions::default(), &Progress::default()).unwrap();
        assert!(loaded.deviation.unwrap() <= 0.01, "{}", file.display());
    }
}

#[test]
fn a_dot_gets_a_note_and_a_bare_move_does_not() {
    let notes = |shape: &str| {
        let text = crate::samples::svg(&format!("<path d='M0 0H9' stroke='red'/>{shape}"));
        crate::samples::import_svg(&text, 0.01).unwrap().notes.join(" ")
    };
    for dot in
        ["<line x1='2' y1='2' x2='2' y2='2'/>", "<path d='M2 2h0M0 0h5'/>", "<path d='M2 2z'/>"]
    {
        assert!(notes(dot).contains("Skipped a dot"), "{dot}");
    }
    assert!(!notes("<path d='M2 2M0 0h5v5z M7 7'/>").contains("dot"));
}

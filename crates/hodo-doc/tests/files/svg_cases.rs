//! SVG as real programs write it. The files are in `tests/cases`.

use std::f64::consts::TAU;

use hodo_core::Join;
use hodo_doc::{Format, Units};

use crate::samples::{
    assert_notes, assert_refused, c, case, case_with, exported, lengths, load, near, svg,
};

#[test]
fn a_first_relative_move_starts_from_the_origin() {
    let lines = case("relative-m-second-path.svg").document;
    for (named, y) in lines.paths.iter().zip([90.0, 80.0, 70.0]) {
        assert!(near(named.path.node(0).unwrap(), c(10.0, y)));
    }
    assert!((lengths(&case("relative-m-then-absolute.svg"))[1] - 80.0).abs() < 1e-9);
    // Nor does a first S or T mirror a handle of the element before.
    let smooth =
        load(svg("<path d='M0 0C0 9 5 9 5 0'/><path d='S0 0 10 0'/>"), Format::Svg).unwrap();
    assert!(
        smooth.document.paths.iter().skip(1).all(|named| named.path.segments()[0].is_straight())
    );
}

#[test]
fn what_cannot_be_seen_is_not_cut() {
    for (name, radius, note) in [
        ("invisible.svg", 20.0, "unpainted shapes, with no stroke or fill to be seen: 2"),
        ("css-inline.svg", 9.0, "hidden (2 times"),
    ] {
        let loaded = case(name);
        assert!(
            matches!(lengths(&loaded)[..], [only] if (only - TAU * radius).abs() < 0.01),
            "{name}"
        );
        assert_notes(&loaded, &[note]);
    }
    assert!(
        matches!(lengths(&case("switch-lang.svg"))[..], [only] if (only - TAU * 9.0).abs() < 0.01)
    );
    let bare = load(
        svg(
            "<g fill='none'><path d='M0 0h5'/><path d='M0 1h5' stroke='red' stroke-width='0'/></g>",
        ),
        Format::Svg,
    )
    .unwrap();
    assert_eq!(bare.document.paths.len(), 2);
    assert_notes(&bare, &["Nothing in the file is painted"]);
}

#[test]
fn css_sizes_and_moves_the_drawing() {
    let sized = case("css-size.svg");
    assert!(
        sized.document.units == Units::Millimetres && (lengths(&sized)[0] - 400.0).abs() < 1e-9
    );
    assert!(near(
        case("css-translatex.svg").document.paths[0].path.node(0).unwrap(),
        c(50.0, 200.0)
    ));
    for (transform, end) in [
        ("translateY(1in) SCALEX(2)", c(20.0, -96.0)),
        ("rotate(0.25turn)", c(0.0, -10.0)),
        ("rotateZ(3.141592653589793rad) scale(50%)", c(-5.0, 0.0)),
        ("translate3d(1px, 2px, 0) skewY(45deg)", c(11.0, -12.0)),
    ] {
        let text = svg(&format!(
            "<style>/* {{ */ a, #p {{ TRANSFORM: /* ; */ {transform} !important }}</style><path id='p' style='transform:none' d='M0 0h10'/>"
        ));
        assert!(
            near(load(text, Format::Svg).unwrap().document.paths[0].path.node(1).unwrap(), end),
            "{transform}"
        );
    }
}

#[test]
fn a_clip_is_mentioned_only_if_it_would_cut_something() {
    assert_notes(&case("nested-clip.svg"), &["clip"]);
    let inside = svg("<svg width='20' height='20'><path d='M0 10H20'/></svg>");
    assert_eq!(load(inside, Format::Svg).unwrap().notes, [""; 0]);
}

#[test]
fn a_path_that_ends_where_it_starts_is_closed_without_a_speck() {
    let square = case("closed-without-z.svg").document.paths.remove(0).path;
    assert!(square.is_closed() && square.segments().len() == 4);
    let circle = case("closing-gap.svg").document.paths.remove(0).path;
    assert!(
        circle.is_closed() && circle.segments().iter().all(|segment| segment.arc_length() > 1.0)
    );
    assert!((0..circle.node_count()).all(|node| circle.join(node) != Some(Join::Corner)));

    // One arc nearly all the way round is how programs without circles write one.
    let ring = load(svg("<path d='M100 0a100 100 0 1 0 0 0.004z'/>"), Format::Svg).unwrap();
    let path = &ring.document.paths[0].path;
    assert!(ring.deviation.unwrap() <= 0.01 && (path.arc_length() - TAU * 100.0).abs() < 0.05);
    assert!((0..path.node_count()).all(|node| path.join(node) != Some(Join::Corner)));
}

#[test]
fn a_pixel_has_the_size_that_its_program_gave_it() {
    let old = case("inkscape048-100mm.svg");
    assert!((lengths(&old)[0] - 400.0).abs() < 1e-3);
    assert_notes(&old, &["90 px to the inch"]);

    let illustrator = case("illustrator-100mm.svg").document;
    let reopened = hodo_doc::Document::from_json(&illustrator.to_json()).unwrap();
    assert_refused(exported(&reopened, "a.nc", |_| {}), &["0.352778 is 72 to the inch"]);
    let sized = reopened.clone().scaled(reopened.likely_pixel_size()).unwrap();
    assert!((sized.paths[0].path.arc_length() - 400.0).abs() < 1e-3);
}

#[test]
fn loose_lines_are_joined_when_asked() {
    assert_eq!(case("offset-loose-lines.svg").document.paths.len(), 4);
    let joined = case_with("offset-loose-lines.svg", |options| options.join = Some(0.01));
    assert!(matches!(lengths(&joined)[..], [only] if (only - 160.0).abs() < 0.02));
    assert!(joined.document.paths[0].path.is_closed());

    let saved = case("offset-loose-lines.svg").document.to_json();
    let joined =
        crate::samples::load_with(saved, Format::Hodo, |options| options.join = Some(0.01))
            .unwrap();
    assert!(
        matches!(&joined.document.paths[..], [only] if only.path.is_closed() && only.path.segments().len() == 4)
    );
}

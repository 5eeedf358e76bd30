//! Frozen files with rules, offsets, pins, a picture and a live span keep their meaning.

use std::f64::consts::{FRAC_PI_2, PI};

use hodo_core::{Bound, Corners, Join, Locks, Parameter, SpanMethod};
use hodo_doc::{Document, Format, RuleKind, Slide, SpanPlace};
use serde_json::{Value, json};

use crate::samples::{c, load};

const EVERYTHING: &str = include_str!("../frozen/version-1-everything.hodo");
const FAIRED: &str = include_str!("../frozen/version-1-faired.hodo");
const SLIDES: &str = include_str!("../frozen/version-1-slides.hodo");
const SLEEVE: &str = include_str!("../frozen/version-1-sleeve.hodo");
const CABLE: &str = include_str!("../frozen/version-1-cable.hodo");

fn whole(text: &str) -> Document {
    let loaded = load(text, Format::Hodo).unwrap();
    assert_eq!(loaded.notes, [""; 0]);
    loaded.document
}

#[test]
fn they_are_saved_unchanged() {
    for text in [EVERYTHING, FAIRED, SLIDES, SLEEVE, CABLE] {
        assert_eq!(whole(text).to_json(), text.replace("\r\n", "\n"));
    }
}

#[test]
fn the_layers_pins_and_picture_mean_what_they_meant() {
    let document = whole(EVERYTHING);
    let layers: Vec<_> = document.layers.iter().map(|l| (&*l.name, l.hidden, l.locked)).collect();
    let shown = |name| (name, false, false);
    assert_eq!(layers, [shown("Cut"), shown("Cut/Plate"), ("Notes", true, true), shown("Offsets")]);
    assert_eq!(document.shapes().last(), Some(3..5));
    assert_eq!(
        [0, 1, 2, 3].map(|node| document.paths[3].is_pinned(node)),
        [false, false, true, false]
    );
    let picture = document.underlay.unwrap();
    assert_eq!((picture.bounds(), picture.opacity), ([c(20.0, 60.0), c(100.0, 100.0)], 0.4));
    let (size, pixels) = picture.rgba(100).unwrap();
    assert_eq!((size, &pixels[..4], picture.locked), ([4, 2], &[255, 0, 0, 255][..], true));
    assert_eq!(document.view.unwrap().unit.as_deref(), Some("cm"));
}

#[test]
fn the_rules_mean_what_they_meant() {
    let document = whole(EVERYTHING);
    let rules: Vec<_> =
        document.rules.iter().map(|r| (r.kind, r.value, r.is_on, r.holds(&document))).collect();
    assert_eq!(
        rules,
        [
            (RuleKind::Length, 125.0, true, true),
            (RuleKind::Radius, 40.0, true, true),
            (RuleKind::Clearance, 10.0, true, true),
            (RuleKind::Equal, 2.0, true, true),
            (RuleKind::EqualPercent, 3.0, false, false),
        ]
    );
    // From the cable's end at x = 140 to the plate at 180, and the plate's sides of 100.
    let [gap, sides] = [2, 4].map(|k| document.rules[k].reading(&document).unwrap());
    assert!((gap.value - 40.0).abs() < 1e-6 && (sides.target - 103.0).abs() < 1e-9);
}

#[test]
fn the_slides_mean_what_they_meant() {
    let document = whole(SLIDES);
    let slide = |node, direction| Slide::new(&document.paths[0], node, direction);
    assert_eq!(document.rules[0].slides, [slide(0, Some(c(-1.0, 0.0))), slide(1, None)]);
    assert_eq!(document.live_span.unwrap().modification.slides, [None, Some(c(1.0, 0.0))]);
}

#[test]
fn the_offsets_mean_what_they_meant() {
    let document = whole(EVERYTHING);
    let [outset, side] = &document.offsets[..] else { panic!("{:?}", document.offsets) };
    assert_eq!((side.distance, side.is_outset, side.corners), (-4.0, false, Corners::Bevel));
    assert_eq!(outset.corners, Corners::Mitre { limit: 2.0 });
    // The plate of 100 × 80 grows by 3, and by 5 along its top. Its hole shrinks from 10 to 7.
    let paths = outset.to_paths(&document).unwrap();
    let mut lengths: Vec<_> = paths.iter().map(|named| named.path.arc_length()).collect();
    lengths.sort_by(f64::total_cmp);
    // Curves are fitted within 0.01 mm, which for a circle is that much in its radius.
    assert!(
        (lengths[0] / (2.0 * PI) - 7.0).abs() < 0.01 && (lengths[1] - 388.0).abs() < 1e-9,
        "{lengths:?}"
    );
}

#[test]
fn the_live_spans_mean_what_they_meant() {
    let live = whole(EVERYTHING).live_span.unwrap();
    let how = &live.modification;
    assert_eq!(
        (live.place, live.swept),
        (SpanPlace { path: 1, first: 0, count: 10 }, Some(Parameter::Phase(0)))
    );
    assert_eq!(how.method, SpanMethod::Push { at: 0.4, r: 0.3, phi: FRAC_PI_2 });
    assert_eq!((how.locks, how.bound), (Locks::new(true, true, false), Bound::within(1.0)));
    assert_eq!((how.max_move, how.extent, how.from.is_some()), (Some(8.0), 1.0, true));
    assert!((live.shape.norm_from(live.base.shape()) - 0.3).abs() < 1e-9);

    for (stored, method) in [
        (
            json!({"name": "drag", "at": 0.25, "to": [50, 40]}),
            SpanMethod::Drag { at: 0.25, to: c(50.0, 40.0) },
        ),
        (json!({"name": "set-length", "to": 130}), SpanMethod::SetLength { to: 130.0 }),
    ] {
        let mut file: Value = serde_json::from_str(EVERYTHING).unwrap();
        file["live_span"]["method"] = stored;
        assert_eq!(whole(&file.to_string()).live_span.unwrap().modification.method, method);
    }

    let faired = whole(FAIRED);
    let live = faired.live_span.as_ref().unwrap();
    assert_eq!(
        (live.modification.method, live.modification.max_move),
        (SpanMethod::Fair, Some(0.2))
    );
    assert!(live.base.segments().len() == 4 && live.base.has_corners());
    assert!((1..8).all(|node| faired.paths[0].join(node) == Some(Join::Curvature)));
}

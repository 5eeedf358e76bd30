//! The `.hodo` format.

use fastrand::Rng;
use hodo_core::{Align, Bound, Grip, Locks, Method, Parameter, Path};
use hodo_doc::{Document, Format, Place, Units};
use serde_json::{Value, json};

use crate::samples::{self, FROZEN, assert_refused, c, drawing, load};

fn frozen_with(pointer: &str, value: Value) -> String {
    let mut file: Value = serde_json::from_str(FROZEN).unwrap();
    *file.pointer_mut(pointer).unwrap() = value;
    file.to_string()
}

fn saved(document: &Document) -> Value {
    serde_json::from_str(&document.to_json()).unwrap()
}

#[test]
fn the_frozen_file_means_what_it_meant_and_is_saved_unchanged() {
    let loaded = load(FROZEN, Format::Hodo).unwrap();
    let document = loaded.document;
    assert_eq!(loaded.notes, [""; 0]);
    assert_eq!(document.units, Units::Inches);
    assert_eq!(document.paths[0].name.as_deref(), Some("Three degrees, \"é\" ✓"));
    assert!((document.paths[0].path.arc_length() - 12.0).abs() < 1e-14);
    assert!((document.paths[0].path.node(3).unwrap() - c(5.0, 3.0)).norm() < 1e-14);
    assert!(document.paths[1].path.is_closed());

    let live = document.live.as_ref().unwrap();
    assert_eq!(live.place, Place { path: 0, segment: 1 });
    assert_eq!(live.base.preimage.coefficients(), [c(1.5, 0.0); 3]);
    assert_eq!(live.modification.bound, Bound::within(0.75));
    assert_eq!(live.swept, Some(Parameter::Phase(0)));

    let view = document.view.as_ref().unwrap();
    assert_eq!(view.bounds, Some([c(-1.0, -3.0), c(6.0, 4.0)]));
    assert_eq!((view.align, view.offset), (Align::Centroid, Some(-0.25)));
    assert_eq!(document.to_json(), FROZEN.replace("\r\n", "\n"));
}

#[test]
fn every_frozen_method_means_what_it_meant() {
    let stored: Vec<Value> =
        serde_json::from_str(include_str!("../frozen/version-1-methods.json")).unwrap();
    let shown = Document::from_json(FROZEN).unwrap().paths[0].path.segments()[1];
    let drag = |from, grip, locks| Method::Drag { from, grip, to: c(2.0, 1.5), locks };
    let expected = [
        Method::Bernstein { r: vec![0.1, 0.2, 0.3], phi: vec![1.0, 2.0, 3.0] },
        Method::Legendre { r: vec![0.1], phi: vec![1.0, 2.0, 3.0] },
        Method::Tangents { r: 0.1, phi: vec![1.0] },
        Method::TangentsLegendre { r: 0.1, phi: vec![1.0] },
        Method::Ends { r: 0.1, phi: 1.0, twist: 2.0 },
        Method::EndsTangents { r: vec![0.1, 0.2] },
        Method::Length { add: 0.1, fixed: vec![(3, 0.01), (4, 0.02)] },
        Method::LengthFreeEnds { gamma: vec![0.1, 0.2, 0.3, 0.4, 0.5] },
        drag(None, Grip::Point(0.5), Locks::new(true, true, true)),
        drag(None, Grip::Control(2), Locks::NONE),
        drag(Some(shown), Grip::Coefficient(1), Locks::new(false, false, true)),
        Method::SetLength { to: 3.0, locks: Locks::new(true, false, false) },
    ];
    assert_eq!(stored.len(), expected.len());
    for (stored, expected) in stored.into_iter().zip(expected) {
        let document = Document::from_json(&frozen_with("/live/method", stored.clone())).unwrap();
        assert_eq!(document.live.as_ref().unwrap().modification.method, expected);
        assert_eq!(saved(&document)["live"]["method"], stored);
    }
}

#[test]
fn every_number_comes_back_bit_for_bit() {
    let mut rng = Rng::with_seed(1);
    let document = drawing((0..2000).map(|_| Path::from(samples::segment(&mut rng))));
    assert_eq!(Document::from_json(&document.to_json()).unwrap(), document);
}

#[test]
fn optional_keys_have_their_defaults() {
    let line = json!({ "preimage": [[2, 0], [2, 0]] });
    let file = json!({ "format": "hodo", "version": 1, "paths": [{ "segments": [line, line] }] });
    let document = Document::from_json(&file.to_string()).unwrap();
    let named = &document.paths[0];
    assert_eq!(document.units, Units::Millimetres);
    assert_eq!((&named.name, named.path.is_closed()), (&None, false));
    assert_eq!([0, 1].map(|i| named.path.node(i).unwrap()), [c(0.0, 0.0), c(4.0, 0.0)]);
}

#[test]
fn an_error_names_the_place_and_the_cause() {
    let second = "/paths/0/segments/1";
    for (text, parts) in [
        (frozen_with("/version", json!(2)), &["version 2", "newer"][..]),
        (frozen_with("/format", json!("other")), &["not a Hodo document"]),
        (frozen_with("/units", json!("cm")), &["line 1", "units", "cm"]),
        (frozen_with(&format!("{second}/start"), json!([1, 4])), &["segment 1", "gap of 3"]),
        (frozen_with("/paths/0/closed", json!(true)), &["segment 2", "marked closed"]),
        (frozen_with(&format!("{second}/preimage"), json!([[1, 1]])), &["segment 1", "not 1"]),
        (frozen_with(&format!("{second}/start/0"), json!(null)), &["segments[1].start[0]"]),
        (frozen_with(&format!("{second}/preimage/0/0"), json!(1e200)), &["too large"]),
        (frozen_with("/paths/1/segments", json!([])), &["path 1", "at least one segment"]),
        (FROZEN.replace("4.1", "1e999"), &["line 22", "too large"]),
        (FROZEN.replace("4.1", "NaN"), &["line 22", "not finite"]),
        (FROZEN.replace("4.1", "-Infinity"), &["line 22", "not finite"]),
        (FROZEN[..400].to_owned(), &["cut off"]),
        (
            FROZEN.replace("\"red\"", &("[".repeat(9999) + &"]".repeat(9999))),
            &["nested too deeply"],
        ),
        (" \n".to_owned(), &["empty"]),
    ] {
        assert_refused(Document::from_json(&text), parts);
    }
}

#[test]
fn a_modification_from_a_later_program_costs_no_curve_and_is_kept() {
    let method = json!({ "name": "twirl", "turns": 3 });
    let loaded = load(frozen_with("/live/method", method.clone()), Format::Hodo).unwrap();
    assert_eq!(loaded.document.paths, Document::from_json(FROZEN).unwrap().paths);
    assert!(loaded.document.live.is_none() && loaded.notes[0].contains("twirl"));
    assert_eq!(saved(&loaded.document)["live"]["method"], method);
}

#[test]
fn a_modification_is_dropped_if_its_segment_was_edited_elsewhere() {
    let edited = frozen_with("/paths/0/segments/1/preimage", json!([[2, 0], [2, 0]]));
    let loaded = load(edited, Format::Hodo).unwrap();
    assert!(loaded.document.live.is_none() && loaded.notes[0].contains("edited"));
}

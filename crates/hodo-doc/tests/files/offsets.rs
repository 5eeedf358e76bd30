//! Trimmed offsets and outsets of drawings, and the offsets that a document stores.

use std::f64::consts::TAU;

use hodo_core::{Corners, Node, Path, Similarity};
use hodo_doc::{
    Document, Edit, ExportOptions, Format, History, ImportOptions, Layer, NamedPath, PathOffset,
    Progress, SpanPlace,
};

use crate::samples::*;

/// The paths that an export writes, and its warnings.
fn written(document: &Document, set: impl FnOnce(&mut ExportOptions)) -> (Vec<Path>, String) {
    let fine = |options: &mut ExportOptions| {
        options.tolerance = Some(1e-5);
        set(options);
    };
    let (text, warnings) = exported(document, "a.hodo", fine).unwrap();
    let paths = Document::from_json(&text).unwrap().paths.into_iter().map(|named| named.path);
    (paths.collect(), warnings.join("\n"))
}

fn length(paths: &[Path]) -> f64 {
    paths.iter().map(Path::arc_length).sum()
}

#[test]
fn the_reported_faults_are_trimmed() {
    for (name, distance, loops, expected) in [
        ("offset-narrow-waist.svg", 3.0, 2, Some(192.757)),
        ("offset-keyhole-slot.svg", -3.0, 2, Some(435.606)),
        ("offset-short-step.svg", -3.0, 1, Some(258.137)),
        ("offset-tight-bend.svg", 5.0, 1, None),
        ("closing-gap.svg", -1.5, 1, None),
        ("overshoot.svg", -1.0, 1, None),
    ] {
        let document = case(name).document;
        let (source, (paths, warnings)) =
            (&document.paths[0].path, written(&document, |o| o.offset = Some(distance)));
        assert_eq!((paths.len(), &*warnings), (loops, ""), "{name}");
        assert!(expected.is_none_or(|expected| (length(&paths) - expected).abs() < 1e-3), "{name}");
        for path in &paths {
            assert_eq!(path.is_closed(), source.is_closed(), "{name}");
            assert!(
                points_of(path, 9).all(|p| (distance_to(source, p) - distance.abs()).abs() < 2e-5),
                "{name}"
            );
            assert!(distance > 0.0 || points_of(path, 9).all(|p| source.winding(p) == 0), "{name}");
        }
    }
}

#[test]
fn an_exact_dxf_of_a_trimmed_offset_is_exact() {
    let document = case("offset-tight-bend.svg").document;
    let (text, warnings) =
        exported(&document, "a.dxf", |o| (o.exact, o.offset) = (true, Some(5.0))).unwrap();
    let read = load_with(text, Format::Dxf, |o| o.tolerance = Some(1e-8)).unwrap().document;
    assert!(warnings.is_empty() && read.paths.len() == 1);
    let miss = |p| (distance_to(&document.paths[0].path, p) - 5.0).abs();
    assert!(points_of(&read.paths[0].path, 3).all(|p| miss(p) < 2e-8));
}

#[test]
fn an_overshoot_grows_no_mitre() {
    let document = case("overshoot.svg").document;
    let (paths, _) = written(&document, |o| (o.outset, o.corners) = (Some(1.0), Corners::MITRE));
    assert!(points_of(&paths[0], 9).all(|p| distance_to(&document.paths[0].path, p) < 1.01));
}

#[test]
fn what_vanishes_is_named_and_every_format_is_still_written() {
    for (name, distance) in [("offset-vanishing-square.svg", 20.0), ("offset-small-hole.svg", 3.0)]
    {
        let mut document = case(name).document;
        document.paths[0].name = Some("Bore".to_owned());
        let (paths, warnings) = written(&document, |o| o.offset = Some(distance));
        assert!(
            paths.is_empty() && warnings.contains("Nothing is left of path \"Bore\""),
            "{warnings}"
        );
        for file in ["a.svg", "a.png", "a.pdf", "a.dxf", "a.ngc", "a.csv"] {
            let (_, warnings) = exported(&document, file, |o| o.offset = Some(distance)).unwrap();
            assert!(warnings[0].contains("Bore"), "{file}");
        }
    }
}

#[test]
fn an_outset_names_open_paths_and_takes_them_once_joined() {
    let (paths, warnings) =
        written(&case("offset-loose-lines.svg").document, |o| o.outset = Some(1.0));
    assert!(
        warnings.contains("path 0, path 1, path 2 and 1 more") && warnings.contains("--join"),
        "{warnings}"
    );
    assert!((length(&paths) - 160.0).abs() < 1e-9);
    let joined = case_with("offset-loose-lines.svg", |o| o.join = Some(0.01)).document;
    let (paths, warnings) = written(&joined, |o| o.outset = Some(1.0));
    assert!(paths.len() == 1 && warnings.is_empty() && (length(&paths) - 160.0 - TAU).abs() < 1e-4);
}

#[test]
fn a_kerf_widens_the_plate_and_narrows_the_holes_which_are_cut_first() {
    let document = case("kerf-plate-with-holes.svg").document;
    let (paths, _) = written(&document, |o| o.outset = Some(0.1));
    for (path, width) in paths.iter().zip([60.2, 9.8, 9.8]) {
        let [low, high] = path.bounds();
        assert!(((high - low).re - width).abs() < 1e-3);
    }
    let (program, warnings) =
        exported(&document, "a.ngc", |o| (o.outset, o.power) = (Some(0.1), Some(800.0))).unwrap();
    let order: Vec<_> = program.lines().filter(|line| line.starts_with("(path")).collect();
    assert_eq!((order, warnings.len()), (vec!["(path 1)", "(path 2)", "(path 0)"], 0));
}

#[test]
fn no_offset_of_a_public_drawing_has_gaps_or_comes_too_near() {
    let files = [
        shared("svg/feather", "svg"),
        shared("svg/resvg", "svg"),
        shared("dxf", "dxf"),
        shared("airfoils", "dat"),
    ];
    for file in files.concat() {
        let Ok(loaded) = hodo_doc::read(&file, &ImportOptions::default(), &Progress::default())
        else {
            continue;
        };
        for path in loaded.document.paths.iter().take(40).map(|named| &named.path) {
            let ([low, high], obstacle) = (path.bounds(), hodo_core::Obstacle::new(path));
            for distance in [0.002, -0.03, 0.03, -0.4].map(|share| share * (high - low).norm()) {
                let trimmed = path.trimmed_offset(distance, Corners::Round);
                assert!(!trimmed.has_gaps, "{file:?} by {distance}");
                for at in trimmed
                    .contours
                    .iter()
                    .flat_map(|contour| &contour.pieces)
                    .flat_map(|p| [0.0, 0.6].map(|t| p.point(t)))
                {
                    let gap = obstacle
                        .gap(&[hodo_core::Segment::line(at, at)], distance.abs() * (1.0 - 1e-5));
                    assert_eq!(gap, None, "{file:?} by {distance}");
                }
            }
        }
    }
}

/// A piece of 100 × 200 with a mitred allowance of 10, and of 30 along its lower edge.
fn hemmed() -> History {
    let corners = [(0.0, 0.0), (100.0, 0.0), (100.0, 200.0), (0.0, 200.0)]
        .map(|(x, y)| Node::Corner(c(x, y)));
    let mut history = History::new(drawing([Path::through(&corners, true).unwrap()]));
    let document = history.document();
    let mut offset = PathOffset::new(vec![document.paths[0].id()], 10.0, true);
    offset
        .exceptions
        .push((document.span(SpanPlace { path: 0, first: 0, count: 1 }).unwrap(), 30.0));
    (offset.corners, offset.layer) = (Corners::MITRE, Some("Cut".to_owned()));
    history.edit(Edit::Layers(vec![Layer::new("Cut".to_owned())]));
    history.edit(Edit::Offsets(vec![offset]));
    history.commit("Add offset");
    history
}

#[track_caller]
fn assert_allowance(document: &Document, low: (f64, f64), high: (f64, f64)) {
    let paths = document.offsets[0].to_paths(document).unwrap();
    let [from, to] = paths[0].path.bounds();
    assert!(
        paths.len() == 1 && near(from, c(low.0, low.1)) && near(to, c(high.0, high.1)),
        "{from} to {to}"
    );
}

#[test]
fn a_stored_offset_is_saved_scaled_and_imported() {
    let document = hemmed().document().clone();
    let read = Document::from_json(&document.to_json()).unwrap();
    assert_eq!(read.offsets, document.offsets);
    assert_allowance(&read, (-10.0, -30.0), (110.0, 210.0));
    assert_allowance(&read.clone().scaled(2.0).unwrap(), (-20.0, -60.0), (220.0, 420.0));
    let mut both = document.clone().joined_by(read).unwrap();
    assert_eq!(both.offsets.remove(0).paths, [both.paths[0].id()]);
    assert_eq!(both.offsets[0].paths, [both.paths[1].id()]);
    assert_allowance(&both, (-10.0, -30.0), (110.0, 210.0));

    let mut json: serde_json::Value = serde_json::from_str(&document.to_json()).unwrap();
    json["offsets"][0]["mitre_limit"] = 0.5.into();
    let loaded = load(json.to_string(), Format::Hodo).unwrap();
    assert_notes(&loaded, &["kept but not used", "mitre limit"]);
    assert!(loaded.document.to_json().contains("mitre_limit"));
    (json["offsets"][0]["mitre_limit"], json["offsets"][0]["paths"][0]) = (4.into(), 999.into());
    assert_notes(&load(json.to_string(), Format::Hodo).unwrap(), &["its paths are gone"]);
}

#[test]
fn a_stored_offset_follows_edits_and_undo() {
    let mut history = hemmed();
    let edit = |history: &mut History, change: &dyn Fn(&NamedPath) -> Edit| {
        history.edit(change(&history.document().paths[0]));
        history.commit("Edit");
    };
    edit(&mut history, &|named| {
        Edit::Update(vec![(0, named.transformed(Similarity::translation(c(5.0, 0.0))))])
    });
    edit(&mut history, &|named| Edit::Update(vec![(0, named.reversed())]));
    assert_allowance(history.document(), (-5.0, -30.0), (115.0, 210.0));

    edit(&mut history, &|named| {
        let parts = named.path.split_at(&[0, 2]).into_iter().map(|path| NamedPath::new(None, path));
        Edit::Exchange(vec![0], parts.enumerate().collect())
    });
    assert_eq!(history.document().offsets[0].task(history.document()).left_out().count(), 2);
    let joined =
        NamedPath::join_all(&history.document().paths.iter().collect::<Vec<_>>(), 1e-6).unwrap();
    edit(&mut history, &|_| {
        Edit::Exchange(vec![0, 1], joined.iter().cloned().enumerate().collect())
    });
    assert_allowance(history.document(), (-5.0, -30.0), (115.0, 210.0));

    edit(&mut history, &|_| Edit::Remove(0));
    assert!(history.document().offsets.is_empty());
    (0..5).for_each(|_| history.undo());
    assert_allowance(history.document(), (-10.0, -30.0), (110.0, 210.0));
}

#[test]
fn a_stored_offset_is_exported_on_its_layer_and_cut_in_place_of_its_path() {
    let document = hemmed().document().clone();
    let read =
        load(exported(&document, "a.dxf", |o| o.arcs = true).unwrap().0, Format::Dxf).unwrap();
    assert_eq!(read.document.paths[1].layer.as_deref(), Some("Cut"));
    assert!(
        lengths(&read)
            .iter()
            .zip([600.0, 720.0])
            .all(|(found, expected)| (found - expected).abs() < 1e-9)
    );

    let program = exported(&document, "a.nc", |_| {}).unwrap().0;
    assert!(program.matches("G0 ").count() == 1 && program.contains("X110.0 Y-30.0"), "{program}");

    let only = |o: &mut ExportOptions| o.layers = Some(vec!["Cut".to_owned()]);
    assert!((length(&written(&document, only).0) - 720.0).abs() < 1e-9);
    let (kerf, _) = written(&document, |o| {
        only(o);
        o.outset = Some(1.0);
    });
    assert!((length(&kerf) - 720.0 - TAU).abs() < 1e-4);
}

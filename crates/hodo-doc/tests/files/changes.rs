//! What a change brings along, what it refuses, and how it is cancelled.

use fastrand::Rng;
use hodo_core::{Complex, Node, Path, PathPoint, Similarity};
use hodo_doc::change::{Change, Refusal, Transaction};
use hodo_doc::*;
use serde_json::Value;

use crate::rules::CABLE;
use crate::samples::{assert_notes, assert_refused, c, drawing, exported, load, point, points_of};

/// The length of a fine polyline from a node to the sample that is nearest to a point.
fn sampled_length(path: &Path, point: Complex) -> f64 {
    let points: Vec<_> = points_of(path, 4000).collect();
    let nearest = (0..points.len())
        .min_by(|&a, &b| (points[a] - point).norm().total_cmp(&(points[b] - point).norm()));
    points[..=nearest.unwrap()].windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum()
}

#[test]
fn anchored_labels_stay_on_their_place_through_every_edit() {
    let mut rng = Rng::with_seed(24);
    for case in 0..24 {
        let by = Similarity::rotation(7.0 * rng.f64(), point(&mut rng))
            .then(Similarity::scaling(10f64.powf(4.0 * rng.f64() - 2.0), Complex::ZERO));
        let node = [Node::Smooth, Node::Corner][case / 2 % 2];
        let nodes = (0..5)
            .map(|k| node(by.point(Complex::from_polar(40.0 + 10.0 * rng.f64(), f64::from(k)))));
        let mut document =
            drawing([Path::through(&nodes.collect::<Vec<_>>(), case % 2 == 0).unwrap()]);
        let (named, size) = (document.paths[0].clone(), document.paths[0].path.arc_length());
        for anchor in [
            PathAnchor::at(&named, PathPoint { segment: 2, t: rng.f64() }),
            PathAnchor::along(&named, 0, 0.55 * size),
        ] {
            let mut label = Label::new("Notch".into(), anchor.point(&named).unwrap(), 1.0);
            label.follows = Some(anchor);
            document.labels.push(label);
        }
        let places = |document: &Document| [0, 1].map(|k| document.labels[k].at);
        let (mut history, first) = (History::new(document.clone()), places(&document));

        // These edits leave the curve where it is.
        let parts = named.path.split_at(&[1, 3]).into_iter().map(|part| named.rebuilt(part));
        for edit in [
            Edit::Reshape(0, named.path.with_node_inserted(2, 0.37).unwrap()),
            Edit::Update(vec![(0, named.reversed())]),
            Edit::Exchange(vec![0], parts.enumerate().collect()),
        ] {
            history.change("Edit", edit.into()).unwrap();
            let now = Document::from_json(&history.document().to_json()).unwrap();
            for (label, first) in now.labels.iter().zip(first) {
                let anchor = label.follows.unwrap();
                let point = anchor.point(&now.paths[now.path_index(anchor.path).unwrap()]).unwrap();
                assert!(
                    (label.at - first).norm().max((point - first).norm()) < 1e-9 * size,
                    "case {case}"
                );
            }
            history.undo();
        }

        // In a path of twice the size, the point goes along and the length stays.
        let larger = named.transformed(Similarity::scaling(2.0, Complex::ZERO));
        history.change("Scale", Edit::Update(vec![(0, larger.clone())]).into()).unwrap();
        let [by_point, by_length] = places(history.document());
        assert!((by_point - 2.0 * first[0]).norm() < 1e-9 * size, "case {case}");
        assert!(
            (sampled_length(&larger.path, by_length) / size - 0.55).abs() < 1e-3,
            "case {case}"
        );

        history
            .change(
                "Delete node",
                Edit::Reshape(0, larger.path.with_node_removed(2).unwrap()).into(),
            )
            .unwrap();
        assert!(
            history.document().labels.iter().all(|own| own
                .follows
                .unwrap()
                .point(&history.document().paths[0])
                .is_some())
        );
        history.change("Delete", Edit::Remove(0).into()).unwrap();
        assert!(history.document().labels.iter().all(|label| label.follows.is_none()));
        (0..3).for_each(|_| history.undo());
        assert_eq!(*history.document(), document);
    }
}

#[test]
fn a_paste_cannot_pass_the_limit_of_ruled_spans() {
    let mut part = Document::from_json(CABLE).unwrap();
    part.rules = vec![part.rules[1].clone(); 2600];
    let mut history = History::new(Document::default());
    history.change("Paste", Change::Add(part.clone().into())).unwrap();
    let before = history.document().clone();
    let refusal = history.change("Paste", Change::Add(part.into())).unwrap_err();
    assert!(refusal.to_string().contains("5000 spans") && *history.document() == before);
}

#[test]
fn a_change_that_names_nothing_or_is_cancelled_is_refused() {
    let history = History::new(Document::from_json(CABLE).unwrap());
    let (named, mut rule) =
        (history.document().paths[0].clone(), history.document().rules[1].clone());
    let far = named.transformed(Similarity::translation(c(1e13, 0.0)));
    for edit in [
        Edit::Remove(9),
        Edit::Insert(9, named.clone()),
        Edit::Update(vec![(4, named)]),
        Edit::Update(vec![(0, far)]),
    ] {
        assert!(matches!(history.preview(edit.into()), Err(Refusal::Invalid(_))));
    }
    let progress = Progress::default();
    rule.value = 640.0;
    assert!(Transaction::default().run(&history, Change::SetRule(rule.clone()), &progress).is_ok());
    progress.cancel();
    assert!(Transaction::default().run(&history, Change::SetRule(rule), &progress).is_err());
}

#[test]
fn an_offset_that_is_not_understood_never_has_its_path_cut_in_its_place() {
    let square =
        [(0.0, 0.0), (40.0, 0.0), (40.0, 40.0), (0.0, 40.0)].map(|(x, y)| Node::Corner(c(x, y)));
    let mut document = drawing([Path::through(&square, true).unwrap()]);
    document.offsets.push(PathOffset::new(vec![document.paths[0].id()], 3.0, true));
    let mut file: Value = serde_json::from_str(&document.to_json()).unwrap();
    let gcode = |document| exported(document, "a.nc", |_| {});
    file["offsets"][0]["corners"] = "dogbone".into();
    let loaded = load(file.to_string(), Format::Hodo).unwrap();
    assert_notes(&loaded, &["so they are round"]);
    assert_eq!(gcode(&loaded.document).unwrap(), gcode(&document).unwrap());
    assert_eq!(serde_json::from_str::<Value>(&loaded.document.to_json()).unwrap(), file);

    file["offsets"][0]["distance"] = "variable".into();
    let unread = load(file.to_string(), Format::Hodo).unwrap().document;
    assert_refused(gcode(&unread), &["would be cut in its place"]);
}

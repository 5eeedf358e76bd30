//! Ids and the kinds of nodes, through edits, undo and saving.

use hodo_core::{Bound, Join, Locks, MethodKind, Modification, Node, Path, Similarity};
use hodo_doc::{Document, Edit, History, Live, NamedPath, Place, SpanPlace};
use serde_json::json;

use crate::samples::{c, drawing};

fn wave(y: f64) -> Path {
    let points = [c(0.0, y), c(10.0, y + 5.0), c(20.0, y), c(30.0, y + 4.0)];
    Path::through(&points.map(Node::Smooth), false).unwrap()
}

fn saved_and_read(history: &History) -> Document {
    Document::from_json(&history.document().to_json()).unwrap()
}

#[test]
fn a_span_follows_its_segments_through_edits_undo_and_saving() {
    let mut history = History::new(drawing([wave(0.0), wave(20.0)]));
    let first = SpanPlace { path: 1, first: 1, count: 1 };
    let span = history.document().span(first).unwrap();
    let split = wave(20.0).with_node_inserted(1, 0.5).unwrap().with_node_inserted(0, 0.5).unwrap();
    history.edit(Edit::Reshape(1, split));
    history.edit(Edit::Remove(0));
    history.commit("Split");
    assert_eq!(
        saved_and_read(&history).locate(span),
        Some(SpanPlace { path: 0, first: 2, count: 2 })
    );

    let turned =
        history.document().paths[0].transformed(Similarity::rotation(1.0, c(3.0, 4.0))).reversed();
    history.edit(Edit::Update(vec![(0, turned)]));
    history.commit("Turn");
    assert_eq!(history.document().locate(span), Some(SpanPlace { path: 0, first: 1, count: 2 }));
    history.undo();
    history.undo();
    assert_eq!(history.document().locate(span), Some(first));
}

#[test]
fn a_copy_of_a_path_gets_an_id_of_its_own() {
    let mut history = History::new(drawing([wave(0.0)]));
    let original = history.document().paths[0].clone();
    history.edit(Edit::Insert(0, original.clone()));
    assert_eq!(history.document().path_index(original.id()), Some(1));
}

#[test]
fn the_live_modification_stays_with_its_path_and_ends_with_it() {
    let (mut document, base) = (drawing([wave(0.0), wave(20.0)]), wave(20.0).segments()[2]);
    let how = Modification::new(MethodKind::Ends.at_rest(&base, Locks::NONE), Bound::within(1.0));
    document.live = Some(Live::new(Place { path: 1, segment: 2 }, base, how));
    let mut history = History::new(document);
    let path_of_live =
        |history: &History| history.document().live.as_ref().map(|live| live.place.path);
    for (edit, path) in [
        (Edit::Insert(0, NamedPath::new(None, wave(40.0))), Some(2)),
        (Edit::Remove(1), Some(1)),
        (Edit::Remove(1), None),
    ] {
        history.edit(edit);
        history.commit("Edit");
        assert_eq!(path_of_live(&history), path);
    }
    for path in [1, 2, 1] {
        history.undo();
        assert_eq!(path_of_live(&history), Some(path));
    }
}

#[test]
fn every_kind_of_method_is_saved() {
    let (mut document, base) = (drawing([wave(0.0)]), wave(0.0).segments()[0]);
    for kind in MethodKind::ALL {
        let how = Modification::new(kind.at_rest(&base, Locks::NONE), Bound::within(1.0));
        document.live = Some(Live::new(Place::default(), base, how));
        assert_eq!(
            Document::from_json(&document.to_json()).unwrap().live,
            document.live,
            "{kind:?}"
        );
    }
}

#[test]
fn a_stored_corner_stays_one_while_its_sides_are_in_line() {
    let line = json!({ "preimage": [[2, 0], [2, 0]] });
    let read = |joins: &str| {
        let path = json!({ "segments": [line, line], "identity": { "id": 7, "joins": joins, "nodes": [4, 9, 2] } });
        let file = json!({ "format": "hodo", "version": 1, "paths": [path] });
        History::new(Document::from_json(&file.to_string()).unwrap())
    };
    assert_eq!(saved_and_read(&read("ece")).paths[0].join(1), Some(Join::Corner));
    assert!(read("ece").document().to_json().replace(' ', "").contains("[4,9,2]"));
    // What does not fit the curve is worked out from it.
    for joins in ["eee", "ec", "e?e"] {
        assert_eq!(read(joins).document().paths[0].join(1), Some(Join::Curvature), "{joins}");
    }
}

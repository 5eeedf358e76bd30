//! Marks, and how they follow their paths.

use hodo_core::{Complex, Node, Path, Segment};
use hodo_doc::change::{Change, Refusal};
use hodo_doc::{Document, Edit, History, Layer, Mark, MarkKind, PathAnchor};

use crate::samples::{c, drawing};

fn line(length: f64) -> Path {
    Segment::line(Complex::ZERO, length.into()).into()
}

fn xs(document: &Document) -> Vec<f64> {
    document.placed_marks().iter().map(|mark| (mark.at.re * 1e9).round() / 1e9).collect()
}

fn change(history: &mut History, edit: Edit) {
    history.change("Test", edit.into()).unwrap();
}

#[test]
fn each_kind_of_mark_keeps_its_own_promise_through_edits() {
    let mut history = History::new(drawing([line(100.0)]));
    let (named, whole) = (&history.document().paths[0], history.document().whole(0));
    let mark = |anchor| Mark::new(MarkKind::Notch, anchor);
    let mut marks = vec![
        mark(PathAnchor::at(named, named.path.at_length(10.0))),
        mark(PathAnchor::along(named, 1, -5.0)),
        mark(PathAnchor::along(named, 0, 40.0)).every(40.0, None),
    ];
    marks.extend(Mark::spread(MarkKind::Tab, named, whole, 1));
    change(&mut history, Edit::Marks(marks));
    assert_eq!(xs(history.document()), [10.0, 95.0, 40.0, 80.0, 50.0]);

    change(&mut history, Edit::Reshape(0, line(120.0)));
    let longer = [12.0, 115.0, 40.0, 80.0, 120.0, 60.0];
    assert_eq!(xs(history.document()), longer);
    let reversed = history.document().paths[0].reversed();
    change(&mut history, Edit::Update(vec![(0, reversed)]));
    assert_eq!(xs(history.document()), longer);
    assert_eq!(xs(&Document::from_json(&history.document().to_json()).unwrap()), longer);
    assert_eq!(xs(&history.document().clone().scaled(2.0).unwrap()), longer.map(|x| 2.0 * x));

    let copy = history.document().excerpt(&[0], &[]);
    history.change("Paste", Change::Add(copy.into())).unwrap();
    change(&mut history, Edit::Remove(0));
    assert_eq!(xs(history.document()), longer);
    (0..5).for_each(|_| history.undo());
    assert!(history.document().marks.is_empty());
}

#[test]
fn a_series_goes_once_round_a_loop_and_a_locked_path_takes_no_mark() {
    let corners = [c(0., 0.), c(10., 0.), c(10., 10.), c(0., 10.)];
    let mut document = drawing([Path::through(&corners.map(Node::Corner), true).unwrap()]);
    let named = &document.paths[0];
    let series = |node, step| {
        Mark::new(MarkKind::Point, PathAnchor::along(named, node, 0.0)).every(step, None)
    };
    let lengths = |mark: Mark| Vec::from_iter(mark.lengths(named).iter().map(|s| s.round() % 40.0));
    assert_eq!(lengths(series(0, 10.0)), [0.0, 10.0, 20.0, 30.0]);
    assert_eq!(lengths(series(1, -15.0)), [10.0, 35.0, 20.0]);
    assert_eq!(
        lengths(series(3, 0.0).every(8.0, Some(PathAnchor::along(named, 1, 0.0)))),
        [30.0, 38.0, 6.0]
    );
    assert!(series(0, 1e-3).check_on(named).is_err());

    let mark = series(0, 10.0);
    document.layers.push(Layer::new("Fixed".to_owned()));
    (document.layers[0].locked, document.paths[0].layer) = (true, Some("Fixed".to_owned()));
    let refusal = History::new(document).change("Test", Edit::Marks(vec![mark]).into());
    assert_eq!(refusal, Err(Refusal::Locked("Fixed".to_owned())));
}

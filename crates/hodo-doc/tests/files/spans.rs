//! Spans in documents: imported outlines, ids, pins, and the live modification in a file.

use fastrand::Rng;
use hodo_core::{Bound, Join, Locks, Node, Parameter, Path, SpanMethod, SpanModification};
use hodo_doc::{Document, Edit, Format, History, LiveSpan, NamedPath, SpanPlace};

use crate::samples::{c, drawing, load, point};

/// Reshapes a span of a document, and leaves that live.
fn reshape(document: &mut Document, place: SpanPlace, how: SpanModification) {
    let named = &mut document.paths[place.path];
    let base = named.span_base(place).unwrap();
    let shape = how.solve(&base).unwrap_or_else(|why| panic!("{place:?}: {why}")).shape;
    let (changed, place) = named.with_span(place, base.shape(), &shape).unwrap();
    *named = changed;
    document.live_span = Some(LiveSpan::new(place, base, shape, how));
}

/// A closed path with a pin, and a live push of the span across its first node.
pub fn pushed_bean() -> Document {
    let points = [c(0.0, 0.0), c(40.0, -5.0), c(70.0, 20.0), c(40.0, 30.0), c(5.0, 35.0)];
    let bean = Path::through(&points.map(Node::Smooth), true).unwrap();
    let mut document = drawing([bean]);
    document.paths[0].set_pinned(4, true);
    let place = SpanPlace { path: 0, first: 3, count: 3 };
    let mut how = SpanModification::new(SpanMethod::Drag { at: 0.8, to: c(20.0, -12.0) });
    how.from = Some(how.solve(&document.paths[0].span_base(place).unwrap()).unwrap().shape);
    how.method = SpanMethod::Push { at: 0.5, r: 0.3, phi: 3.0 };
    (how.bound, how.max_move, how.locks.length) = (Bound::within(5.0), Some(20.0), true);
    reshape(&mut document, place, how);
    document.live_span.as_mut().unwrap().swept = Some(Parameter::Amount);
    document
}

/// Every old node is still there, with its kind of join, and a corner inside keeps its angle.
#[track_caller]
pub fn assert_joins_kept(old: &NamedPath, new: &NamedPath) {
    let angle = |path: &Path, node| {
        let [a, b] = path.sides(node).map(|side| side.map(|i| path.segments()[i]));
        a.zip(b).map_or(c(1.0, 0.0), |(a, b)| b.tangent(0.0) / a.tangent(1.0))
    };
    for node in 0..old.path.node_count() {
        let now = new.node_index(old.node_id(node)).unwrap();
        assert!((angle(&old.path, node) - angle(&new.path, now)).norm() < 1e-9, "node {node}");
        let was_continuous = old.path.join(node) == Some(Join::Curvature);
        assert!(!was_continuous || new.path.join(now) == Some(Join::Curvature), "node {node}");
    }
}

#[test]
fn imported_outlines_take_a_length_and_a_drag_with_their_joins_kept() {
    let files: [(&[u8], _); 3] = [
        (include_bytes!("../../../../fuzz/seeds/svg/everything.svg"), Format::Svg),
        (include_bytes!("../../../../scripts/drawings/pattern.svg"), Format::Svg),
        (include_bytes!("../../../../fuzz/seeds/dxf/everything.dxf"), Format::Dxf),
    ];
    let mut rng = Rng::with_seed(1);
    for (bytes, format) in files {
        let before = load(bytes, format).unwrap().document;
        assert!(before.paths.len() > 4);
        for (path, old) in before.paths.iter().enumerate() {
            let (place, length) = (
                SpanPlace { path, first: 0, count: old.path.segments().len() },
                old.path.arc_length(),
            );
            let at = 0.2 + 0.6 * rng.f64();
            let to =
                old.path.point(old.path.at_length(at * length)) + point(&mut rng) * 0.03 * length;
            for (method, wanted) in [
                (SpanMethod::SetLength { to: 1.1 * length }, 1.1),
                (SpanMethod::Drag { at, to }, 1.0),
            ] {
                let (mut document, mut how) = (before.clone(), SpanModification::new(method));
                how.locks = Locks::new(true, true, true);
                reshape(&mut document, place, how);
                let new = &document.paths[path];
                assert!((new.path.arc_length() / length / wanted - 1.0).abs() < 1e-12, "{path}");
                assert_eq!(new.path.node(0), old.path.node(0));
                assert_joins_kept(old, new);
            }
        }
    }
}

#[test]
fn a_span_across_the_first_node_leaves_that_first_and_the_rest_as_it_was() {
    let document = pushed_bean();
    let (named, live) = (&document.paths[0], document.live_span.as_ref().unwrap());
    assert!(live.place.count > 3 && live.is_shown_in(&document));
    let (back, place) = named.with_span(live.place, &live.shape, live.base.shape()).unwrap();
    assert_eq!(place, SpanPlace { path: 0, first: 3, count: 3 });
    assert_eq!(back.path.node(0), Some(c(0.0, 0.0)));
    assert_eq!(named.node_id(0), back.node_id(0));
    assert_joins_kept(&back, named);
    let pin = named.node_index(back.node_id(4)).unwrap();
    assert!(named.is_pinned(pin) && named.path.node(pin) == Some(c(5.0, 35.0)));
    let rest = named.node_index(back.node_id(1)).unwrap();
    assert_eq!(named.path.segments()[rest..rest + 2], back.path.segments()[1..3]);
}

#[test]
fn a_live_span_is_saved_and_dropped_once_another_program_edits_its_curve() {
    let document = pushed_bean();
    let text = document.to_json();
    assert_eq!(Document::from_json(&text).unwrap(), document);

    let mut json: serde_json::Value = serde_json::from_str(&text).unwrap();
    let number = &mut json["paths"][0]["segments"][0]["preimage"][1][0];
    *number = (number.as_f64().unwrap() + 1e-9).into();
    let loaded = load(json.to_string(), Format::Hodo).unwrap();
    assert!(loaded.document.live_span.is_none() && loaded.notes[0].contains("was edited"));
    assert_eq!(loaded.document.paths[0].path.node_count(), document.paths[0].path.node_count());
}

#[test]
fn a_live_span_follows_its_path_and_ends_with_it() {
    let mut history = History::new(pushed_bean());
    let line = NamedPath::new(None, hodo_core::Segment::line(c(0.0, 0.0), c(1.0, 0.0)).into());
    history.edit(Edit::Insert(0, line));
    assert_eq!(history.document().live_path(), Some(1));
    history.edit(Edit::Remove(1));
    assert_eq!(history.document().live_path(), None);
    history.abort();
    assert_eq!(*history.document(), pushed_bean());
}

//! Marks, and how they follow their paths.

use fastrand::Rng;
use hodo_core::{Complex, Path, PathPoint, Segment};
use hodo_doc::change::{Change, Refusal};
use hodo_doc::{
    Document, Edit, Format, History, Layer, Mark, MarkKind, PathAnchor, PathOffset, Placement,
    Span, SpanPlace,
};

use crate::samples::*;

fn line(length: f64) -> Path {
    Segment::line(Complex::ZERO, length.into()).into()
}

fn xs(document: &Document) -> Vec<f64> {
    document.placed_marks().iter().map(|mark| (mark.at.re * 1e9).round() / 1e9).collect()
}

fn change(history: &mut History, edit: Edit) {
    history.change("Test", edit.into()).unwrap();
}

fn add(history: &mut History, span: Span, placement: Placement) {
    let marks =
        [history.document().marks.clone(), vec![Mark::new(MarkKind::Notch, span, placement)]]
            .concat();
    change(history, Edit::Marks(marks));
}

fn matched(history: &History, source: usize, ease: f64, from_end: bool) -> Placement {
    Placement::Matched {
        source: history.document().placed_marks()[source].id,
        ease,
        from_end: [from_end, false],
    }
}

#[test]
fn each_kind_of_mark_keeps_its_own_promise_through_edits() {
    let mut history = History::new(drawing([line(100.0)]));
    let (named, whole) = (&history.document().paths[0], history.document().whole(0));
    let mark = |placement| Mark::new(MarkKind::Notch, Span::of_path(named.id()), placement);
    let mut marks = vec![
        mark(Placement::Point(PathAnchor::at(named, named.path.at_length(10.0)))),
        mark(Placement::Along(-5.0)),
        mark(Placement::Along(40.0)).every(40.0),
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
    let mut document = drawing([polygon(&[(0., 0.), (10., 0.), (10., 10.), (0., 10.)], true)]);
    let series = |first, count, along, step| {
        let span = document.span(SpanPlace { path: 0, first, count }).unwrap();
        Mark::new(MarkKind::Point, span, Placement::Along(along)).every(step)
    };
    let lengths = |mark: Mark| {
        let mut marked = document.clone();
        marked.marks.push(mark);
        Vec::from_iter(marked.placed_marks().iter().map(|placed| placed.along.round() % 40.0))
    };
    assert_eq!(lengths(series(0, 4, 0.0, 10.0)), [0.0, 10.0, 20.0, 30.0]);
    assert_eq!(lengths(series(1, 4, -0.0, 15.0)), [10.0, 35.0, 20.0]);
    assert_eq!(lengths(series(3, 2, 0.0, 8.0)), [30.0, 38.0, 6.0]);
    assert_refused(document.check_mark(&series(0, 4, 0.0, 1e-3)), &["too small"]);

    let mark = series(0, 4, 0.0, 10.0);
    document.layers.push(Layer::new("Fixed".to_owned()));
    (document.layers[0].locked, document.paths[0].layer) = (true, Some("Fixed".to_owned()));
    let refusal = History::new(document).change("Test", Edit::Marks(vec![mark]).into());
    assert_eq!(refusal, Err(Refusal::Locked("Fixed".to_owned())));
}

#[test]
fn marks_hold_through_seeded_drags_by_quadrature() {
    let mut rng = Rng::with_seed(26);
    for case in 0..30 {
        let first = front(&mut rng);
        let mut history = History::new(drawing([first.clone(), first]));
        let armhole =
            |path| history.document().span(SpanPlace { path, first: 2, count: 2 }).unwrap();
        let (spans, unit) =
            ([0, 1].map(armhole), history.document().paths[0].path.arc_length() / 100.0);
        add(&mut history, spans[0], Placement::Along(4.0 * unit));
        add(&mut history, spans[0], Placement::Share(0.7));
        let placement = matched(&history, 1, unit, true);
        add(&mut history, spans[1], placement);
        for span in [spans[0], spans[1], spans[0]] {
            let drag =
                drag(history.document(), span, 0.3 + 0.4 * rng.f64(), 0.08 * point(&mut rng));
            history.change("Drag", drag).unwrap();
        }

        let document = history.document();
        let [own, share, other] = [0, 1, 2].map(|k| {
            let placed = document.placed_marks()[k];
            let (path, place) =
                (&document.paths[placed.path].path, document.locate(spans[placed.path]).unwrap());
            let [from, to] = place
                .ends(path)
                .map(|segment| length_by_quadrature(path, PathPoint { segment, t: 0.0 }));
            let along = length_by_quadrature(path, path.nearest(placed.at));
            [along - from, to - along]
        });
        for (found, wanted) in [
            (own[0], 4.0 * unit),
            (share[0], 0.7 * (share[0] + share[1])),
            (other[1], share[0] + unit),
        ] {
            assert!((found / wanted - 1.0).abs() < 1e-9, "case {case}: {found} is not {wanted}");
        }
    }
}

#[test]
fn a_circle_and_a_mark_on_no_path_are_refused_and_an_orphan_stays_in_place() {
    let mut history = History::new(drawing([line(100.0), line(90.0)]));
    let spans = [0, 1].map(|i| Span::of_path(history.document().paths[i].id()));
    add(&mut history, spans[0], Placement::Along(30.0));
    let placement = matched(&history, 0, 5.0, true);
    add(&mut history, spans[1], placement);
    assert_eq!(xs(history.document()), [30.0, 55.0]);

    let (before, mut circle) = (history.document().clone(), history.document().marks.clone());
    circle[0].placement = matched(&history, 1, 0.0, false);
    let refusal = history.change("Test", Edit::Marks(circle).into()).unwrap_err();
    assert!(refusal.to_string().contains("circle") && *history.document() == before);

    change(&mut history, Edit::Remove(0));
    assert_eq!(xs(history.document()), [55.0]);
    let stray = Mark::new(MarkKind::Notch, spans[0], Placement::Share(0.5));
    let refusal = history.change("Test", Edit::Marks(vec![stray]).into()).unwrap_err();
    assert!(refusal.to_string().contains("no path"), "{refusal}");
}

#[test]
fn every_export_writes_a_notch_out_to_the_cut_line() {
    let corners = [(0., 0.), (200., 0.), (200., 100.), (0., 100.)];
    for is_reversed in [false, true] {
        let path = polygon(&corners, true);
        let mut history = History::new(drawing([if is_reversed { path.reversed() } else { path }]));
        let named = history.document().paths[0].clone();
        let anchor = PathAnchor::at(&named, named.path.nearest(c(33.0, 0.0)));
        add(&mut history, Span::of_path(named.id()), Placement::Point(anchor));
        let mut document = history.document().clone();
        document.offsets.push(PathOffset::new(vec![named.id()], 10.0, true));

        for (name, format) in [("a.dxf", Format::Dxf), ("a.svg", Format::Svg)] {
            let read = load(exported(&document, name, |_| {}).unwrap().0, format).unwrap().document;
            let notch =
                read.paths.iter().find(|named| named.layer.as_deref() == Some("Notches")).unwrap();
            let corner = read
                .paths
                .iter()
                .find(|named| (named.path.arc_length() - 600.0).abs() < 0.01)
                .unwrap()
                .path
                .bounds()[0];
            let [sew, cut] = [0, 1].map(|node| notch.path.node(node).unwrap() - corner);
            assert!((sew - 33.0).norm() + (cut - c(33.0, -10.0)).norm() < 1e-3, "{name}");
        }
        let (program, _) = exported(&document, "a.nc", |_| {}).unwrap();
        assert!(
            program.lines().any(|line| line.contains("X33.0") && line.contains("Y-7.0")),
            "{program}"
        );

        document.offsets.clear();
        let (table, _) = exported(&document, "a.csv", |o| o.step = Some(10.0)).unwrap();
        let rows: Vec<_> = table.lines().filter(|row| row.ends_with(",notch")).collect();
        assert!(
            matches!(rows[..], [row] if (row.split(',').nth(2).unwrap().parse::<f64>().unwrap() - 33.0).abs() < 1e-9),
            "{table}"
        );
        assert_eq!(load(table, Format::Points).unwrap().document.paths.len(), 1);
    }
}

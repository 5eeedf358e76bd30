//! Folds, and hems that are turned back.

use fastrand::Rng;
use hodo_core::{Corners, Path};
use hodo_doc::{Document, Edit, Fold, History, PathOffset, Span, SpanPlace};

use crate::samples::*;

fn edge(document: &Document, first: usize) -> Span {
    document.span(SpanPlace { path: 0, first, count: 1 }).unwrap()
}

/// The curve of the stored offset, which an export writes after the path.
fn cut_line(document: &Document, unfold: bool) -> Path {
    let (text, warnings) =
        exported(document, "a.dxf", |o| (o.unfold, o.tolerance) = (unfold, Some(1e-5))).unwrap();
    let read =
        load_with(text, hodo_doc::Format::Dxf, |o| o.tolerance = Some(1e-5)).unwrap().document;
    let cut: Vec<_> =
        read.paths.into_iter().filter(|named| named.layer.as_deref() == Some("Cut")).collect();
    assert!(warnings.is_empty() && cut.len() == 1, "{warnings:?}");
    cut[0].path.clone()
}

fn add_allowance(document: &mut Document, corners: Corners) {
    let mut offset = PathOffset::new(vec![document.paths[0].id()], 10.0, true);
    (offset.corners, offset.layer) = (corners, Some("Cut".to_owned()));
    document.layers.push(hodo_doc::Layer::new("Cut".to_owned()));
    document.offsets.push(offset);
}

#[test]
fn the_whole_is_symmetric_wherever_the_half_lies_and_after_a_drag() {
    let mut rng = Rng::with_seed(3);
    for case in 0..30 {
        let mut history = History::new(drawing([front(&mut rng)]));
        let (centre, half) =
            (edge(history.document(), 7), history.document().paths[0].path.clone());
        history.change("Fold", Edit::Folds(vec![Fold::new(centre)]).into()).unwrap();
        let neck = history.document().span(SpanPlace { path: 0, first: 5, count: 2 }).unwrap();
        history.change("Drag", drag(history.document(), neck, 0.5, 0.1 * point(&mut rng))).unwrap();
        assert!(
            history.change("Drag", drag(history.document(), centre, 0.5, c(0.1, 0.1))).is_err()
        );

        let [from, to] = [0, 7].map(|node| half.node(node).unwrap());
        let whole = history.document().unfolded().unwrap().paths[0].path.clone();
        for point in points_of(&history.document().paths[0].path, 3) {
            let local = (point - from) / (to - from);
            let images = [local, local.conj()].map(|image| from + image * (to - from));
            let is_kept = |image| distance_to(&whole, image) < 1e-9 * half.arc_length();
            assert!(local.im.abs() < 1e-9 || images.into_iter().all(is_kept), "case {case}");
        }
    }
}

#[test]
fn a_fold_gets_no_allowance_and_the_half_is_half_of_the_whole() {
    let corners = [(0., 0.), (100., 0.), (100., 60.), (0., 60.)];
    for (closed, style, round) in [
        (true, Corners::MITRE, 20.0),
        (false, Corners::MITRE, 20.0),
        (true, Corners::Round, 5.0 * std::f64::consts::PI),
    ] {
        let mut document = drawing([polygon(&corners, closed)]);
        let span = if closed { edge(&document, 3) } else { Span::of_path(document.paths[0].id()) };
        document.folds.push(Fold::new(span));
        add_allowance(&mut document, style);
        let [half, whole] = [false, true].map(|unfold| cut_line(&document, unfold));
        assert!((half.bounds()[0] - c(0.0, -10.0)).norm() < 1e-4, "{:?}", half.bounds());
        assert!((half.arc_length() - (340.0 + 2.0 * round)).abs() < 1e-3, "{}", half.arc_length());
        assert!((whole.arc_length() - (520.0 + 4.0 * round)).abs() < 1e-3);
    }
}

#[test]
fn a_hem_that_is_turned_up_lies_on_the_sides() {
    // A leg that narrows towards its hem by 1 in 5 on each side.
    let mut document =
        drawing([polygon(&[(0., 0.), (100., 0.), (140., 200.), (-40., 200.)], true)]);
    add_allowance(&mut document, Corners::MITRE);
    let hem = edge(&document, 0);
    (document.offsets[0].exceptions, document.offsets[0].hems) = (vec![(hem, 30.0)], vec![hem]);
    let cut = cut_line(&Document::from_json(&document.to_json()).unwrap(), false);
    let out = 10.0 * 1.04f64.sqrt();
    for depth in [5.0, 20.0, 30.0] {
        for x in [-out - depth / 5.0, 100.0 + out + depth / 5.0] {
            assert!(
                [depth, -depth].iter().all(|&y| distance_to(&cut, c(x, y)) < 1e-3),
                "{x} {depth}"
            );
        }
    }
    assert!((cut.bounds()[0].im + 30.0).abs() < 1e-3);
}

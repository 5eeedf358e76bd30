//! The rules that keep corners.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use hodo_core::Complex;
use hodo_doc::change::Change;
use hodo_doc::{Document, Edit, History, NodeId, Rule, RuleKind, SpanPlace};

use crate::samples::*;

/// The inner angle of an anticlockwise path, from the legs of its control polygons.
fn angle(document: &Document, path: usize, node: NodeId) -> f64 {
    let (named, leg) = (&document.paths[path], |points: Vec<Complex>| points[1] - points[0]);
    let [before, after] = named
        .path
        .sides(named.node_index(node).unwrap())
        .map(|i| named.path.segments()[i.unwrap()]);
    let back = before.control_points().iter().rev().copied().collect();
    (leg(back) / leg(after.control_points().to_vec())).arg().rem_euclid(TAU)
}

#[test]
fn angles_hold_in_seeded_drags_beside_a_link() {
    let mut rng = Rng::with_seed(90);
    for case in 0..25 {
        let first = front(&mut rng);
        let mut history = History::new(drawing([first.clone(), first]));
        let document = history.document().clone();
        let ([a, b], nodes) =
            ([0, 1].map(|i| &document.paths[i]), [2, 4].map(|k| document.paths[0].node_id(k)));
        let armholes =
            [0, 1].map(|path| document.span(SpanPlace { path, first: 2, count: 2 }).unwrap());
        let typed = angle(&document, 0, nodes[0]) + 0.4 * (rng.f64() - 0.5);
        for rule in [
            Rule::angle((a, 2), typed),
            Rule::new(RuleKind::EqualPercent, 3.0, armholes[1], vec![armholes[0]]),
            Rule::flows([(a, 4), (b, 4)]),
        ] {
            history
                .change("Add rule", Change::SetRule(rule))
                .unwrap_or_else(|cause| panic!("case {case}: {cause}"));
        }
        for span in [armholes[0], armholes[1], armholes[0]] {
            let drag =
                drag(history.document(), span, 0.3 + 0.4 * rng.f64(), 0.05 * point(&mut rng));
            history.change("Drag", drag).unwrap_or_else(|cause| panic!("case {case}: {cause}"));
            let now = history.document();
            assert!((angle(now, 0, nodes[0]) - typed).abs() < 1e-9, "case {case}");
            assert!(
                (angle(now, 0, nodes[1]) + angle(now, 1, b.node_id(4)) - PI).abs() < 1e-9,
                "case {case}"
            );
            let [own, other] = armholes
                .map(|span| now.locate(span).unwrap())
                .map(|place| place.length(&now.paths[place.path].path));
            assert!((other / own - 1.03).abs() < 1e-9, "case {case}");
            // The side and the shoulder are lines, and the armhole is turned rather than they.
            assert!(
                now.paths.iter().all(|named| named.path.segments()[1].is_straight()),
                "case {case}"
            );
        }
        let reversed = history.document().paths[0].reversed();
        history.change("Reverse", Edit::Update(vec![(0, reversed)]).into()).unwrap();
        let read = Document::from_json(&history.document().to_json()).unwrap();
        assert!(
            read.rules.len() == 3 && read.rules.iter().all(|rule| rule.holds(&read)),
            "case {case}"
        );
    }
}

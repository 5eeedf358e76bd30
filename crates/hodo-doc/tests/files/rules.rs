//! Rules: how they are met, kept and stored. Every measure here is by dense samples.

use std::f64::consts::TAU;

use fastrand::Rng;
use hodo_core::{Complex, Locks, Node, Path, Similarity, SpanMethod, SpanModification};
use hodo_doc::{
    Conflict, Document, Format, History, Keeper, Kept, LiveSpan, Manner, Rule, RuleKind, Span,
    SpanPlace,
};

use crate::samples::{assert_notes, c, drawing, load, load_with, points_of};
use hodo_doc::change::Change;

pub const CABLE: &str = include_str!("../../../../assets/examples/routed-cable.hodo");
pub const SLEEVE: &str = include_str!("../../../../assets/examples/linked-sleeve.hodo");

/// 100 wide, from a point.
fn arch(from: Complex, height: f64) -> Path {
    let points = [(0.0, 0.0), (25.0, 0.6), (50.0, 1.0), (75.0, 0.6), (100.0, 0.0)];
    Path::through(&points.map(|(x, y)| Node::Smooth(from + c(x, y * height))), false).unwrap()
}

fn arches(heights: &[f64]) -> Document {
    drawing(heights.iter().enumerate().map(|(k, &height)| arch(c(0.0, 100.0 * k as f64), height)))
}

fn ring(centre: Complex, radius: f64) -> Path {
    let node = |k| Node::Smooth(centre + Complex::from_polar(radius, TAU * f64::from(k) / 12.0));
    Path::through(&(0..12).map(node).collect::<Vec<_>>(), true).unwrap()
}

pub fn take(document: &mut Document, kept: Kept) {
    kept.paths.into_iter().for_each(|(i, named)| document.paths[i] = named);
    for (k, rule) in kept.rules.into_iter().rev() {
        document.rules.splice(k..=k, rule);
    }
}

pub fn add(
    document: &mut Document,
    kind: RuleKind,
    value: f64,
    own: usize,
    others: &[usize],
) -> Result<(), Conflict> {
    let span = |i: &usize| Span::of_path(document.paths[*i].id());
    let rule = Rule::new(kind, value, span(&own), others.iter().map(span).collect());
    let mut draft = document.clone();
    draft.rules.push(rule);
    let kept = Keeper::enforce(&draft, document.rules.len())?;
    take(&mut draft, kept);
    *document = draft;
    Ok(())
}

/// By Simpson's rule, which is all but exact for a polynomial speed.
pub fn length(document: &Document, path: usize) -> f64 {
    let simpson = |segment: &hodo_core::Segment| {
        let speed = |k: u32| segment.preimage.value(f64::from(k) / 1000.0).norm_sqr();
        (0..500).map(|k| speed(2 * k) + 4.0 * speed(2 * k + 1) + speed(2 * k + 2)).sum::<f64>()
            / 3000.0
    };
    document.paths[path].path.segments().iter().map(simpson).sum()
}

fn gap(document: &Document, [a, b]: [usize; 2]) -> f64 {
    let other = &document.paths[b].path;
    let away = |point| (other.point(other.nearest(point)) - point).norm();
    points_of(&document.paths[a].path, 30).map(away).fold(f64::INFINITY, f64::min)
}

#[track_caller]
pub fn assert_equal(found: f64, wanted: f64) {
    assert!((found / wanted - 1.0).abs() < 1e-10, "{found} is not {wanted}");
}

/// Modifies all of a path as the editor does, going on from the last call.
pub fn reshape(
    document: &mut Document,
    keeper: &mut Keeper,
    path: usize,
    method: SpanMethod,
) -> Result<Kept, Conflict> {
    let place = SpanPlace { path, first: 0, count: document.paths[path].path.segments().len() };
    let live = document.live_span.as_ref();
    let base = live
        .map_or_else(|| document.paths[path].span_base(place).unwrap(), |live| live.base.clone());
    let mut how = SpanModification::new(method);
    how.locks = Locks::new(!base.is_loop(), !base.is_loop(), false);
    let shown = live.map_or(base.shape(), |live| &live.shape);
    let reshaped = keeper.reshape(document, (place, &base, shown), &how)?;
    take(document, reshaped.kept.clone());
    document.live_span = Some(LiveSpan::new(reshaped.place, base, reshaped.solution.shape, how));
    Ok(reshaped.kept)
}

fn top_to(x: f64, y: f64) -> SpanMethod {
    SpanMethod::Drag { at: 0.5, to: c(x, y) }
}

#[test]
fn one_side_follows_the_other_and_springs_back() {
    let mut document = arches(&[90.0, 10.0, 20.0]);
    let first = document.clone();
    add(&mut document, RuleKind::EqualPercent, 3.0, 0, &[1, 2]).unwrap();
    assert_equal(length(&document, 0), 1.03 * (length(&first, 1) + length(&first, 2)));
    assert_eq!(document.paths[1..], first.paths[1..]);

    let (linked, mut keeper) = (document.clone(), Keeper::default());
    for y in [130.0, 160.0, 115.0] {
        reshape(&mut document, &mut keeper, 1, top_to(50.0, y)).unwrap();
        assert_equal(length(&document, 0), 1.03 * (length(&document, 1) + length(&document, 2)));
        assert!(document.paths[0] != linked.paths[0] && document.paths[2] == linked.paths[2]);
    }
    let middle = document.live_span.as_ref().unwrap().base.shape().point(0.5);
    reshape(&mut document, &mut keeper, 1, top_to(middle.re, middle.im)).unwrap();
    assert_eq!(document.paths, linked.paths);

    let mut document = linked.clone();
    reshape(&mut document, &mut Keeper::default(), 0, top_to(50.0, 110.0)).unwrap();
    assert_equal(length(&document, 0), 1.03 * (length(&document, 1) + length(&document, 2)));
    for (new, old) in document.paths.iter().zip(&linked.paths).map(|(a, b)| (&a.path, &b.path)) {
        let ends = |path: &Path| {
            let (first, last) = (path.segments()[0], *path.segments().last().unwrap());
            [first.start, first.tangent(0.0), last.end(), last.tangent(1.0)]
        };
        assert!(new != old && ends(new).iter().zip(ends(old)).all(|(a, b)| (a - b).norm() < 1e-9));
    }
}

#[test]
fn chains_and_cycles_follow_and_a_fixed_length_holds_them_all() {
    let mut document = arches(&[30.0, 35.0, 40.0]);
    add(&mut document, RuleKind::Equal, 5.0, 1, &[0]).unwrap();
    add(&mut document, RuleKind::Equal, 5.0, 2, &[1]).unwrap();
    let conflict = add(&mut document, RuleKind::Equal, -4.0, 0, &[2]).unwrap_err();
    assert_eq!(conflict.rules, [0, 1, 2]);
    assert_equal(conflict.nearest.unwrap(), -10.0);
    add(&mut document, RuleKind::Equal, -10.0, 0, &[2]).unwrap();

    reshape(&mut document, &mut Keeper::default(), 1, SpanMethod::SetLength { to: 150.0 }).unwrap();
    [145.0, 150.0, 155.0]
        .iter()
        .enumerate()
        .for_each(|(i, wanted)| assert_equal(length(&document, i), *wanted));

    document.live_span = None;
    add(&mut document, RuleKind::Length, 160.0, 2, &[]).unwrap();
    reshape(&mut document, &mut Keeper::default(), 0, top_to(70.0, 45.0)).unwrap();
    [150.0, 155.0, 160.0]
        .iter()
        .enumerate()
        .for_each(|(i, wanted)| assert_equal(length(&document, i), *wanted));
    let conflict =
        reshape(&mut document, &mut Keeper::default(), 0, SpanMethod::SetLength { to: 140.0 })
            .unwrap_err();
    assert!(conflict.rules.contains(&3));
    assert_equal(conflict.nearest.unwrap(), 150.0);
}

#[test]
fn a_drag_keeps_its_length_when_the_other_side_cannot_follow() {
    // The second is all but straight, so it has next to nothing to give.
    let mut document = arches(&[50.0, 3.0]);
    let ease = length(&document, 0) - length(&document, 1);
    add(&mut document, RuleKind::Equal, ease, 0, &[1]).unwrap();
    let (before, mut keeper) = (document.clone(), Keeper::default());
    for y in [30.0, 20.0, 35.0] {
        let kept = reshape(&mut document, &mut keeper, 0, top_to(50.0, y)).unwrap();
        assert_equal(length(&document, 0), length(&document, 1) + ease);
        assert!((100.0..length(&before, 1)).contains(&length(&document, 1)));
        assert!(document.paths[0] != before.paths[0] && kept.contacts.contains(&(0, None)));
    }
    reshape(&mut document, &mut keeper, 0, top_to(50.0, 70.0)).unwrap();
    assert!(length(&document, 1) > 120.0);

    let set =
        |to| reshape(&mut before.clone(), &mut Keeper::default(), 0, SpanMethod::SetLength { to });
    let nearest = set(120.0).unwrap_err().nearest.unwrap();
    assert!((100.0..100.1).contains(&(nearest - ease)) && set(nearest).is_ok(), "{nearest}");
}

#[test]
fn a_locked_layer_does_not_follow() {
    let mut document = arches(&[30.0, 30.0]);
    add(&mut document, RuleKind::Equal, 0.0, 0, &[1]).unwrap();
    document.layers.push(hodo_doc::Layer::new("Fixed".into()));
    (document.layers[0].locked, document.paths[1].layer) = (true, Some("Fixed".into()));
    let before = document.clone();
    reshape(&mut document, &mut Keeper::default(), 0, top_to(60.0, 50.0)).unwrap();
    assert_equal(length(&document, 0), length(&before, 0));
    assert_eq!(document.paths[1], before.paths[1]);
}

#[test]
fn the_nearest_value_of_a_conflict_works() {
    let mut document = arches(&[30.0]);
    let conflict = add(&mut document, RuleKind::Length, 90.0, 0, &[]).unwrap_err();
    assert!((100.0..101.5).contains(&conflict.nearest.unwrap()), "{conflict:?}");
    add(&mut document.clone(), RuleKind::Length, conflict.nearest.unwrap(), 0, &[]).unwrap();

    add(&mut document, RuleKind::Length, 130.0, 0, &[]).unwrap();
    let conflict = add(&mut document, RuleKind::Radius, 80.0, 0, &[]).unwrap_err();
    assert_eq!(conflict.rules, [0, 1]);
    add(&mut document.clone(), RuleKind::Radius, conflict.nearest.unwrap(), 0, &[]).unwrap();
    assert!(add(&mut document, RuleKind::Radius, 1.1 * conflict.nearest.unwrap(), 0, &[]).is_err());
}

#[test]
fn an_obstacle_pushes_a_curve_whose_partner_follows() {
    let mut rng = Rng::with_seed(13);
    for _ in 0..6 {
        let size = 10f64.powf(6.0 * rng.f64() - 3.0);
        let by = Similarity::rotation(TAU * rng.f64(), c(300.0, -900.0))
            .then(Similarity::scaling(size, Complex::ZERO));
        let paths = [arch(c(0.0, 0.0), 30.0), arch(c(0.0, -100.0), 30.0), ring(c(50.0, 10.0), 3.0)];
        let mut document = drawing(paths.map(|path| path.transformed(by)));
        add(&mut document, RuleKind::Equal, 0.0, 0, &[1]).unwrap();
        add(&mut document, RuleKind::Clearance, 2.0 * size, 0, &[2]).unwrap();
        let (before, mut keeper) = (document.clone(), Keeper::default());
        for up in [20.0, 70.0, 5.0, 45.0, 0.0] {
            let post = before.paths[2].transformed(Similarity::translation(by.vector(c(0.0, up))));
            let kept = keeper.update(&document, vec![(2, post)], &[], Manner::Move).unwrap();
            take(&mut document, kept);
            assert!(gap(&document, [0, 2]) > 2.0 * size * (1.0 - 1e-6));
            assert_equal(length(&document, 0), length(&document, 1));
            // To go over the post, the curve has to be as long as two lines to its top.
            assert!(length(&document, 0) > 2.0 * size * c(50.0, 15.0 + up).norm());
            assert_eq!(document.paths[..2] == before.paths[..2], up < 10.0);
        }
    }
}

#[test]
fn a_path_that_is_moved_slides_inside_its_frame() {
    let frame = [c(-50.0, -50.0), c(50.0, -50.0), c(50.0, 50.0), c(-50.0, 50.0)].map(Node::Corner);
    let mut document = drawing([ring(Complex::ZERO, 10.0), Path::through(&frame, true).unwrap()]);
    add(&mut document, RuleKind::Clearance, 5.0, 0, &[1]).unwrap();
    for (way, reached) in [
        (c(20.0, 9.0), c(20.0, 9.0)),
        (c(60.0, 20.0), c(35.0, 20.0)),
        (c(-900.0, 700.0), c(-35.0, 35.0)),
    ] {
        let (shift, contacts) = document.slide(&[0], way);
        assert!(
            (shift - reached).norm() < 0.05 && contacts.is_empty() == (way == reached),
            "{shift}"
        );
    }
    assert_eq!(document.slide(&[0, 1], c(900.0, 0.0)).0, c(900.0, 0.0));
}

#[test]
fn a_rule_on_part_of_a_loop_follows_a_reversal_and_a_deleted_end() {
    let mut document = drawing([ring(Complex::ZERO, 50.0)]);
    let span = document.span(SpanPlace { path: 0, first: 10, count: 4 }).unwrap();
    let third = length(&document, 0) / 3.0;
    document.rules.push(Rule::new(RuleKind::Length, third, span, Vec::new()));
    let edit = |document: &mut Document, named| {
        let kept = Keeper::default().update(document, vec![(0, named)], &[], Manner::Edit).unwrap();
        take(document, kept);
        let place = document.locate(document.rules[0].spans[0]).unwrap();
        let path = &document.paths[0].path;
        assert_equal(place.curves(path).map(hodo_core::Segment::arc_length).sum(), third);
        place.ends(path).map(|node| path.node(node).unwrap().arg().to_degrees().round())
    };
    let reversed = document.paths[0].reversed();
    assert_eq!(edit(&mut document, reversed), [60.0, -60.0]);
    let fewer = document.paths[0].rebuilt(document.paths[0].path.with_node_removed(2).unwrap());
    assert_eq!(edit(&mut document, fewer), [60.0, -30.0]);
}

#[test]
fn rules_are_saved_scaled_and_taken_into_another_drawing() {
    let mut cable = Document::from_json(CABLE).unwrap();
    cable.rules[1].is_on = false;
    assert_eq!(Document::from_json(&cable.to_json()).unwrap(), cable);
    let both = Document::from_json(SLEEVE).unwrap().joined_by(cable.scaled(0.5).unwrap()).unwrap();
    assert_eq!(
        both.rules.iter().map(|rule| rule.value).collect::<Vec<_>>(),
        [10.0, 5.0, 300.0, 20.0]
    );
    assert!(both.rules.iter().all(|rule| rule.holds(&both)));
    let joined =
        load_with(SLEEVE, Format::Hodo, |options| options.join = Some(0.1)).unwrap().document;
    assert!(joined.rules[0].holds(&joined));
}

#[test]
fn a_file_whose_rules_make_no_sense_still_opens() {
    let mut file: serde_json::Value = serde_json::from_str(CABLE).unwrap();
    file["rules"][1]["value"] = 500.into();
    file["rules"][2]["spans"][0]["nodes"] = serde_json::json!([0, 99]);
    let loaded = load(file.to_string(), Format::Hodo).unwrap();
    assert_notes(&loaded, &["The file's rules[2] was left out: its span is gone"]);
    let document = loaded.document;
    assert_eq!(
        document.rules.iter().map(|rule| rule.holds(&document)).collect::<Vec<_>>(),
        [true, false]
    );
    assert_eq!(document.paths, Document::from_json(CABLE).unwrap().paths);

    file["rules"][0]["kind"] = "parallel".into();
    file["rules"][1]["value"] = 620.into();
    let loaded = load(file.to_string(), Format::Hodo).unwrap();
    assert_notes(&loaded, &["rules[0] was kept but not used", "\"parallel\""]);
    let mut history = History::new(loaded.document);
    history.change("Restore", Change::RestoreRules).unwrap();
    assert!((history.document().paths[0].path.arc_length() - 620.0).abs() < 1e-7);
    let saved: serde_json::Value = serde_json::from_str(&history.document().to_json()).unwrap();
    assert_eq!(
        (&saved["rules"][0], &saved["rules"][1]["kind"]),
        (&file["rules"][0], &"length".into())
    );
}

#[test]
fn a_join_that_changes_a_length_says_so() {
    let mut document = drawing([arch(c(0.0, 0.0), 30.0), arch(c(100.05, 0.0), 30.0)]);
    for path in [0, 1] {
        add(&mut document, RuleKind::Length, 130.0, path, &[]).unwrap();
    }
    let loaded =
        load_with(document.to_json(), Format::Hodo, |options| options.join = Some(0.1)).unwrap();
    assert_eq!((loaded.document.paths.len(), loaded.document.rules.len()), (1, 2));
    assert_notes(&loaded, &["does not hold after the join"]);
}

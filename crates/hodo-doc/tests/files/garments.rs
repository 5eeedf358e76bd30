//! Garment files, and edits that reach every size.

use std::f64::consts::TAU;

use fastrand::Rng;
use hodo_core::{Complex, Join, Locks, PathPoint, Similarity, SpanMethod, SpanModification};
use hodo_doc::change::{Change, Refusal};
use hodo_doc::{Document, Edit, Format, History, NodeId, PieceRole, Rule, RuleKind, Span};

use crate::garment_file::{self, ARMHOLE, NOTCH};
use crate::samples::*;

const SIZES: usize = 5;
const BASE: usize = SIZES / 2;

fn open(text: &str) -> Document {
    load(text, Format::Dxf).unwrap().document
}

fn pattern(allowance: f64) -> Document {
    open(&garment_file::text(2, SIZES, allowance, |point| point))
}

fn find(document: &Document, piece: usize, size: usize, role: PieceRole) -> usize {
    let is_it = |&i: &usize| {
        let named = &document.paths[i];
        (named.piece(), document.size_of(i), named.role())
            == (Some(&format!("P{piece}")), Some(&format!("S{size}")), Some(role))
    };
    (0..document.paths.len()).find(is_it).unwrap()
}

fn armhole_of(document: &Document, piece: usize, size: usize, role: PieceRole) -> Span {
    let named = &document.paths[find(document, piece, size, role)];
    let corners =
        (0..named.path.node_count()).filter(|&node| named.join(node) == Some(Join::Corner));
    let corners: Vec<NodeId> = corners.map(|node| named.node_id(node)).collect();
    let mut span = Span::of_path(named.id());
    span.nodes = Some([corners[2], corners[3]]);
    span
}

fn armhole(document: &Document, piece: usize, size: usize) -> Span {
    armhole_of(document, piece, size, PieceRole::Outline)
}

/// By quadrature.
fn length(document: &Document, piece: usize, size: usize) -> f64 {
    let place = document.locate(armhole(document, piece, size)).unwrap();
    let to = |segment| {
        length_by_quadrature(&document.paths[place.path].path, PathPoint { segment, t: 0.0 })
    };
    to(place.first + place.count) - to(place.first)
}

fn scoop(document: &Document, span: Span, by: Complex) -> Change {
    let place = document.locate(span).unwrap();
    let to = document.paths[place.path].span_base(place).unwrap().shape().point(0.5) + by;
    let mut how = SpanModification::new(SpanMethod::Drag { at: 0.5, to });
    how.locks = Locks::new(true, true, false);
    Change::ModifySpan(span, how.into())
}

fn link(document: &Document, ease: f64) -> Change {
    Change::SetRule(Rule::new(
        RuleKind::Equal,
        ease,
        armhole(document, 1, BASE),
        vec![armhole(document, 0, BASE)],
    ))
}

/// How far an outline of the first piece has moved.
fn depth(before: &Document, after: &Document, size: usize) -> f64 {
    let [old, new] =
        [before, after].map(|state| &state.paths[find(state, 0, size, PieceRole::Outline)].path);
    points_of(new, 4).map(|point| distance_to(old, point)).fold(0.0, f64::max)
}

fn astm(document: &Document) -> String {
    exported(document, "a.dxf", |options| options.astm = true).unwrap().0
}

#[test]
fn the_tee_has_its_pieces_sizes_and_notches() {
    let loaded = case("graded-tee.dxf");
    let document = &loaded.document;
    assert_eq!(
        (document.sizes(), document.base_size()),
        (&["S", "M", "L", "XL"].map(String::from)[..], Some("M"))
    );
    assert!(loaded.warnings.is_empty() && document.placed_marks().len() == 4 * 7);
    for (size, ease) in document.sizes().iter().zip([-0.12, 2.61, 5.11, 7.39]) {
        // The figures are in millimetres along the chords, from the notes of the case.
        let seam = |piece, [from, to]: [usize; 2]| {
            let is_it = |&i: &usize| {
                (document.paths[i].piece(), document.size_of(i)) == (Some(piece), Some(size))
            };
            let named = &document.paths[(0..document.paths.len()).find(is_it).unwrap()];
            assert!(named.path.is_closed() && named.quantity().is_some());
            25.4 * named.path.segments()[from..to]
                .iter()
                .map(|s| (s.end() - s.start).norm())
                .sum::<f64>()
        };
        let found = seam("SLEEVE", [0, 20]) - seam("FRONT", [9, 21]) - seam("BACK", [9, 21]);
        assert!((found - ease).abs() < 0.005, "{size}: {found}");
    }
    assert_eq!(&Document::from_json(&document.to_json()).unwrap(), document);
}

#[test]
fn what_only_the_sample_size_says_reaches_the_others_and_the_pieces_are_set_apart() {
    let document = pattern(0.0);
    for (k, placed) in document.placed_marks().iter().enumerate() {
        let named = &document.paths[placed.path];
        assert!(
            near(placed.at, named.path.node(NOTCH).unwrap()) && named.quantity() == Some("1,1")
        );
        assert_eq!(placed.path, find(&document, k / SIZES, k % SIZES, PieceRole::Outline));
        let corners =
            (0..named.path.node_count()).filter(|&node| named.join(node) == Some(Join::Corner));
        assert_eq!(Vec::from_iter(corners), [0, 1, ARMHOLE[0], ARMHOLE[1], 17, 25]);
    }
    let [a, b] = [0, 1].map(|piece| {
        document.paths[find(&document, piece, SIZES - 1, PieceRole::Outline)].path.bounds()
    });
    assert!(a[1].re < b[0].re || b[1].re < a[0].re || a[1].im < b[0].im || b[1].im < a[0].im);
}

#[test]
fn a_curve_does_not_swing_wide_of_a_long_straight_step() {
    let points = [(0, 0), (400, 0), (410, 3), (417, 10), (420, 20), (420, 300), (0, 300)];
    let each = |(k, (x, y)): (usize, (i32, i32))| {
        let layer = if (1..5).contains(&k) { 3 } else { 2 };
        (format!("0|VERTEX|10|{x}|20|{y}|"), format!("0|POINT|8|{layer}|10|{x}|20|{y}|"))
    };
    let (vertices, kinds): (String, String) = points.into_iter().enumerate().map(each).unzip();
    let text = format!(
        "0|SECTION|2|BLOCKS|0|BLOCK|2|A|0|TEXT|8|1|1|Piece Name: A|0|POLYLINE|8|1|70|1|{vertices}0|SEQEND|{kinds}\
         0|LINE|8|84|11|9|21|9|0|ENDBLK|0|ENDSEC|0|SECTION|2|ENTITIES|0|TEXT|8|1|1|Units: METRIC|0|ENDSEC|0|EOF|"
    );
    let [named] = &open(&text.replace('|', "\n")).paths[..] else {
        panic!("the check layer is no geometry")
    };
    let chords = polygon(&points.map(|(x, y)| (x.into(), y.into())), true);
    assert!(points_of(&named.path, 20).all(|point| distance_to(&chords, point) < 1.0));
    assert!((1..5).all(|node| named.join(node) != Some(Join::Corner)));
}

#[test]
fn a_scoop_reaches_every_size_with_its_link_exact_wherever_the_pattern_lies() {
    for seed in 0..8 {
        let mut rng = Rng::with_seed(seed);
        let (factor, shift) =
            (Complex::from_polar(0.3 + 3.0 * rng.f64(), TAU * rng.f64()), 3000.0 * point(&mut rng));
        let mut history =
            History::new(open(&garment_file::text(2, SIZES, 0.0, |point| point * factor + shift)));
        let ease = 6.0 * factor.norm();
        history.change("Link", link(history.document(), ease)).unwrap();
        let before = history.document().clone();
        history.change("Scoop", scoop(&before, armhole(&before, 0, BASE), -12.0 * factor)).unwrap();
        let after = history.document().clone();
        let depths =
            Vec::from_iter((0..SIZES).map(|size| depth(&before, &after, size) / factor.norm()));
        assert!(
            depths.is_sorted() && depths[0] > 10.0 && depths[SIZES - 1] < 14.0,
            "seed {seed}: {depths:?}"
        );
        for size in 0..SIZES {
            let [cap, hole] = [1, 0].map(|piece| length(&after, piece, size));
            assert!((cap - hole - ease).abs() < 1e-8 * cap, "seed {seed}, size {size}");
            let [old, new] = [&before, &after].map(|state| {
                let place = state.locate(armhole(state, 0, size)).unwrap();
                let run = &state.paths[place.path].path.segments()[place.first..][..place.count];
                [
                    run[0].start,
                    run[0].tangent(0.0),
                    run[run.len() - 1].end(),
                    run[run.len() - 1].tangent(1.0),
                ]
            });
            assert!(
                old.iter().zip(new).all(|(old, new)| (old - new).norm() < 1e-6),
                "seed {seed}, size {size}"
            );
        }
        history.undo();
        assert_eq!(history.document().paths, before.paths);
    }
}

#[test]
fn reset_brings_back_every_size_and_an_edit_can_be_kept_to_one() {
    let mut history = History::new(pattern(0.0));
    let before = history.document().clone();
    for by in [-5.0, -12.0] {
        let Change::ModifySpan(span, how) = scoop(&before, armhole(&before, 0, BASE), by.into())
        else {
            unreachable!()
        };
        history.change("Scoop", Change::AdjustSpan(span, how, None)).unwrap();
    }
    history.change("Reset", Change::Reset).unwrap();
    assert!((0..SIZES).all(|size| depth(&before, history.document(), size) < 1e-9));
    history.set_sizes_follow(false);
    history.change("Scoop", scoop(&before, armhole(&before, 0, BASE), c(-9.0, 0.0))).unwrap();
    assert!(
        (0..SIZES).all(|size| (depth(&before, history.document(), size) > 1e-9) == (size == BASE))
    );
}

#[test]
fn the_other_sizes_keep_their_difference_from_a_typed_length_or_a_length_rule() {
    let before = History::new(pattern(0.0)).document().clone();
    let (span, to) = (armhole(&before, 0, BASE), length(&before, 0, BASE) + 7.0);
    let mut typed = SpanModification::new(SpanMethod::SetLength { to });
    typed.locks = Locks::new(true, true, false);
    for change in [
        Change::ModifySpan(span, typed.into()),
        Change::SetRule(Rule::new(RuleKind::Length, to, span, Vec::new())),
    ] {
        let mut history = History::new(before.clone());
        history.change("Length", change).unwrap();
        for size in 0..SIZES {
            assert!(
                (length(history.document(), 0, size) - length(&before, 0, size) - 7.0).abs() < 1e-6,
                "{size}"
            );
        }
    }
}

#[test]
fn a_size_that_cannot_follow_is_named_and_nothing_changes() {
    let mut history = History::new(pattern(0.0));
    history.set_sizes_follow(false);
    for piece in 0..2 {
        let document = history.document();
        let (span, now) = (armhole(document, piece, 4), length(document, piece, 4));
        let fixed = Rule::new(RuleKind::Length, now, span, Vec::new());
        history.change("Rule", Change::SetRule(fixed)).unwrap();
    }
    history.set_sizes_follow(true);
    let before = history.document().clone();
    // In one size both seams have to keep their lengths, so no ease can be put between them.
    let refusal = history.change("Link", link(&before, 20.0)).unwrap_err();
    assert!(matches!(&refusal, Refusal::Size { size, .. } if size == "S4"), "{refusal:?}");
    assert_eq!(history.document(), &before);
}

#[test]
fn the_cut_line_keeps_its_distance_from_a_reshaped_sew_line() {
    let mut history = History::new(pattern(10.0));
    let before = history.document().clone();
    history
        .change(
            "Scoop",
            scoop(&before, armhole_of(&before, 0, BASE, PieceRole::Sew), c(-12.0, 0.0)),
        )
        .unwrap();
    let after = history.document();
    for size in 0..SIZES {
        let (sew, cut) = (
            after.locate(armhole_of(after, 0, size, PieceRole::Sew)).unwrap(),
            find(after, 0, size, PieceRole::Outline),
        );
        let segments = &after.paths[sew.path].path.segments()[sew.first..][1..sew.count - 1];
        let misses = segments
            .iter()
            .map(|s| (distance_to(&after.paths[cut].path, s.point(0.5)) - 10.0).abs());
        let worst = misses.fold(0.0, f64::max);
        assert!(worst < 0.3 && depth(&before, after, size) > 10.0, "size {size}: {worst}");
    }
}

#[test]
fn a_size_with_other_vertices_opens_is_named_and_stays() {
    let text = garment_file::text(1, SIZES, 0.0, |point| point);
    let loaded =
        load(text.replacen("0\nSEQEND", "0\nVERTEX\n10\n232.5\n20\n1\n0\nSEQEND", 1), Format::Dxf)
            .unwrap();
    assert_notes(&loaded, &["will not follow", "P0 in S0"]);
    let mut history = History::new(loaded.document);
    let before = history.document().clone();
    history.change("Scoop", scoop(&before, armhole(&before, 0, BASE), c(-9.0, 0.0))).unwrap();
    assert!((0..SIZES).all(|size| (depth(&before, history.document(), size) > 5.0) == (size > 0)));
}

#[test]
fn a_moved_piece_takes_its_sizes_along_and_goes_back_to_its_place_in_the_file() {
    let mut history = History::new(pattern(10.0));
    let before = history.document().clone();
    let by = Similarity::translation(c(300.0, -40.0));
    let piece = before.piece_of(find(&before, 0, BASE, PieceRole::Outline));
    let moved = piece.into_iter().map(|i| (i, before.paths[i].transformed(by))).collect();
    history.change("Move", Change::Edit(Edit::Update(moved).into())).unwrap();
    let [old, new] = [&before, history.document()]
        .map(|state| state.paths[find(state, 0, 0, PieceRole::Sew)].path.segments()[0].start);
    assert!(near(new, by.point(old)));
    assert!(astm(history.document()) == astm(&before));
}

#[test]
fn an_edited_pattern_is_read_back_with_sizes_that_still_correspond() {
    let mut history = History::new(pattern(10.0));
    history
        .change(
            "Scoop",
            scoop(history.document(), armhole(history.document(), 0, BASE), c(-12.0, 0.0)),
        )
        .unwrap();
    let loaded = load(astm(history.document()), Format::Dxf).unwrap();
    assert!(
        !loaded.notes.concat().contains("follow") && loaded.warnings.is_empty(),
        "{:?}",
        loaded.notes
    );
    assert_eq!(loaded.document.placed_marks().len(), 2 * SIZES);
    for size in 0..SIZES {
        assert!(
            (length(&loaded.document, 0, size) - length(history.document(), 0, size)).abs() < 0.01
        );
    }
}

#[test]
fn other_formats_take_chosen_sizes_and_say_what_they_leave_out() {
    let document = pattern(0.0);
    let chosen = |names: &[&str]| Some(names.iter().map(|name| name.to_string()).collect());
    let (svg, warnings) =
        exported(&document, "a.svg", |options| options.sizes = chosen(&["S0", "S4"])).unwrap();
    assert!(warnings.is_empty(), "{warnings:?}");
    let layers = load(svg, Format::Svg).unwrap().document.layers;
    assert_eq!(Vec::from_iter(layers.iter().map(|layer| &*layer.name)), ["S0", "S4"]);
    let warnings = exported(&document, "a.dxf", |_| {}).unwrap().1.concat();
    assert!(warnings.contains("S2 only") && warnings.contains("--astm"), "{warnings}");
    assert_refused(
        exported(&document, "a.pdf", |options| options.sizes = chosen(&["XL"])),
        &["no size", "S0, S1"],
    );
    assert_refused(exported(&document, "a.svg", |options| options.astm = true), &[".dxf"]);
}

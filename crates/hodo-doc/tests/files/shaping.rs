//! Rules and drags give the shapes that a designer expects.

use std::f64::consts::TAU;

use fastrand::Rng;
use hodo_core::{
    Complex, Condition, Locks, Node, Obstacle, Path, Segment, Similarity, SpanBase, SpanMethod,
    SpanModification, tightest_bend,
};
use hodo_doc::{Conflict, Document, Keeper, Rule, RuleKind, Slide, Span, SpanPlace};

use crate::rules::{CABLE, SLEEVE, add, assert_equal, length, reshape, take};
use crate::samples::drawing;
use crate::samples::{c, case, points_of, shared};

const NOISY: &str = include_str!("../../../../assets/examples/noisy-outline.hodo");

fn open(name: &str) -> Document {
    case(name).document
}

fn example(text: &str) -> Document {
    let mut document = Document::from_json(text).unwrap();
    document.live_span = None;
    document
}

/// The Hausdorff distance, by samples of each curve.
fn apart(a: &Path, b: &Path) -> f64 {
    let from = |a: &Path, b: &Path| {
        let (other, steps) = (Obstacle::new(b), 2 + 300 / a.segments().len() as u32);
        let gaps = points_of(a, steps)
            .filter_map(|point| other.gap(&[Segment::line(point, point)], f64::INFINITY));
        gaps.fold(0.0, |most, (gap, _)| gap.max(most))
    };
    from(a, b).max(from(b, a))
}

fn size(path: &Path) -> Complex {
    path.bounds()[1] - path.bounds()[0]
}

fn energy(path: &Path) -> f64 {
    path.segments().iter().map(Segment::bending_energy).sum()
}

fn inflections(path: &Path) -> usize {
    let bends =
        path.segments().iter().flat_map(|own| (0..20).map(|k| own.curvature(f64::from(k) / 20.0)));
    let signs: Vec<_> =
        bends.filter(|bend| bend.abs() * path.arc_length() > 0.05).map(f64::signum).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// The first path, before and after it gets a rule.
fn ruled(mut document: Document, kind: RuleKind, value: f64, others: &[usize]) -> [Path; 2] {
    let before = document.paths[0].path.clone();
    add(&mut document, kind, value, 0, others).unwrap();
    assert!(document.rules.iter().all(|rule| rule.holds(&document)));
    [before, document.paths.swap_remove(0).path]
}

fn modified(
    document: &Document,
    place: SpanPlace,
    how: &SpanModification,
) -> Result<Document, Conflict> {
    let (mut new, base) = (document.clone(), document.paths[place.path].span_base(place).unwrap());
    take(&mut new, Keeper::default().reshape(document, (place, &base, base.shape()), how)?.kept);
    assert!(new.rules.iter().all(|rule| rule.holds(&new)));
    Ok(new)
}

fn faired(document: &Document, max_move: Option<f64>) -> Path {
    let mut how = SpanModification::new(SpanMethod::Fair);
    let place = SpanPlace { path: 0, first: 0, count: document.paths[0].path.segments().len() };
    (how.max_move, how.locks) = (max_move, Locks::new(true, true, false));
    modified(document, place, &how).unwrap().paths.swap_remove(0).path
}

/// A drag of all of a path in some frames, which is then applied.
fn dragged(document: &Document, path: usize, at: f64, way: Complex, frames: u32) -> Document {
    let (mut document, mut keeper) = (document.clone(), Keeper::default());
    let curve = &document.paths[path].path;
    let from = curve.point(curve.at_length(at * curve.arc_length()));
    for share in (1..=frames).map(|k| f64::from(k) / f64::from(frames)) {
        reshape(&mut document, &mut keeper, path, SpanMethod::Drag { at, to: from + way * share })
            .unwrap();
        assert!(document.rules.iter().all(|rule| rule.holds(&document)));
    }
    document.live_span = None;
    document
}

#[test]
fn a_radius_rounds_the_corners_and_nothing_else() {
    // A fillet that grows by 1 moves a right angle by √2 − 1.
    let share = 2f64.sqrt() - 1.0;
    let [old, new] = ruled(open("radius-inflates-plate.svg"), RuleKind::Radius, 3.0, &[]);
    assert!(
        (size(&new) - c(100.0, 60.0)).norm() < 1e-9
            && (apart(&old, &new) - 2.0 * share).abs() < 0.005
    );
    let [old, new] = ruled(open("radius-inflates-cable.svg"), RuleKind::Radius, 10.0, &[]);
    assert!(
        (new.arc_length() - 140.0 - 2.5 * TAU).abs() < 0.01
            && (apart(&old, &new) - 8.0 * share).abs() < 0.01
    );

    // Curves are known that meet these rules within 2.6 and 0.5.
    let [old, new] = ruled(open("radius-balloon.hodo"), RuleKind::Radius, 20.0, &[]);
    assert!(apart(&old, &new) < 1.5 * 2.6);
    let [old, new] = ruled(example(NOISY), RuleKind::Radius, 20.0, &[]);
    assert!(apart(&old, &new) < 1.5 * 0.5);
    ruled(open("refused-radius.hodo"), RuleKind::Radius, 21.0, &[]);
}

#[test]
fn a_gap_makes_a_dent() {
    let [old, new] = ruled(open("gap-moves-plate.svg"), RuleKind::Clearance, 5.0, &[1]);
    assert!((apart(&old, &new) - 2.0).abs() < 0.02);
    assert_eq!(old.segments().iter().filter(|own| !new.segments().contains(own)).count(), 1);
}

#[test]
fn a_cable_of_fixed_length_leaves_an_obstacle_no_further_than_its_gap_asks() {
    for height in [76.0, 78.0, 80.0, 83.0, 86.0, 90.0] {
        let route = [c(-4.0, 46.0), c(176.0, height), c(326.0, 143.0), c(538.0, 120.0)];
        let post = Path::arc(c(226.0, 133.0), Complex::I, 50.0, TAU, 1e-4).unwrap();
        let cable = Path::through(&route.map(Node::Smooth), false).unwrap();
        let mut document = drawing([cable, post.clone()]);
        add(&mut document, RuleKind::Length, 600.0, 0, &[]).unwrap();
        add(&mut document, RuleKind::Radius, 40.0, 0, &[]).unwrap();
        let [_, new] = ruled(document, RuleKind::Clearance, 10.0, &[1]);
        let gaps = points_of(&new, 200).map(|point| (point - c(176.0, 133.0)).norm() - 50.0);
        let gap = gaps.fold(f64::INFINITY, f64::min);
        assert!((gap - 10.0).abs() < 0.01, "{height}: {gap}");
    }
}

#[test]
fn every_value_that_is_offered_is_short_and_works() {
    for (kind, value, others) in [
        (RuleKind::Clearance, 60.0, &[1, 2][..]),
        (RuleKind::Radius, 400.0, &[]),
        (RuleKind::Length, 580.0, &[]),
    ] {
        let nearest =
            add(&mut example(CABLE), kind, value, 0, others).unwrap_err().nearest.unwrap();
        assert!(nearest.to_string().len() <= 6, "{nearest}");
        ruled(example(CABLE), kind, nearest, others);
    }
}

/// A curve between two posts, the same after a disturbance, and the posts.
fn scene(rng: &mut Rng, seed: u64) -> Option<[Path; 4]> {
    let (is_closed, count) = (seed % 4 == 3, rng.u32(4..9));
    let mut noise = |size: f64| size * (rng.f64() - 0.5);
    let node = |k: u32| match is_closed {
        true => Complex::from_polar(30.0 + noise(12.0), TAU * f64::from(k) / f64::from(count)),
        false => c(
            100.0 * f64::from(k) / f64::from(count - 1) + noise(6.0),
            noise(140.0) / f64::from(count),
        ),
    };
    let known =
        Path::through(&(0..count).map(node).map(Node::Smooth).collect::<Vec<_>>(), is_closed)
            .ok()?;
    let total = known.arc_length();
    let [round, square] = [12, 4].map(|sides| {
        let (at, size) = (known.at_length(total * (0.15 + 0.7 * rng.f64())), 1.0 + 6.0 * rng.f64());
        let away = (size + 0.5 + 5.0 * rng.f64()) * if rng.bool() { 1.0 } else { -1.0 };
        let centre = known.point(at) + known.segments()[at.segment].tangent(at.t) * c(0.0, away);
        let points = (0..sides)
            .map(|k| centre + Complex::from_polar(size, TAU * f64::from(k) / f64::from(sides)));
        Path::through(
            &points.map(if sides == 4 { Node::Corner } else { Node::Smooth }).collect::<Vec<_>>(),
            true,
        )
        .unwrap()
    });
    let (amount, mut disturbed) = ([0.3, 1.0, 3.0, 6.0][rng.usize(..4)], known.clone());
    if seed.is_multiple_of(2) {
        for _ in 0..rng.usize(1..4) {
            let (base, at) = (
                SpanBase::new(&disturbed, 0, disturbed.segments().len()).ok()?,
                0.15 + 0.7 * rng.f64(),
            );
            let to = base.shape().point(at) + Complex::from_polar(amount, TAU * rng.f64());
            let mut how = SpanModification::new(SpanMethod::Drag { at, to });
            (how.locks, how.extent) = (Locks::new(true, true, false), 0.08 + 0.5 * rng.f64());
            disturbed = Path::new(how.solve(&base).ok()?.shape.segments().to_vec(), false).ok()?;
        }
    } else {
        let (count, last) = (rng.u32(10..24), known.segments().last()?);
        let step = total / f64::from(count);
        let node = |k: u32| match k {
            0 if !is_closed => {
                Node::Tangent(known.segments()[0].start, known.segments()[0].tangent(0.0) * step)
            }
            _ if k == count => Node::Tangent(last.end(), last.tangent(1.0) * step),
            _ => Node::Smooth(
                known.point(known.at_length(step * f64::from(k)))
                    + Complex::from_polar(amount * rng.f64() / 3.0, TAU * rng.f64()),
            ),
        };
        disturbed = Path::through(
            &(0..count + u32::from(!is_closed)).map(node).collect::<Vec<_>>(),
            is_closed,
        )
        .ok()?;
    }
    // A gap keeps a curve on its side, so the known curve counts only if that is the same.
    let is_beside = |post: &Path| {
        let obstacle = Obstacle::new(post).after(known.segments(), post);
        [&known, &disturbed].iter().all(|own| obstacle.gap(own.segments(), 0.1).is_none())
            && !obstacle.was_passed_by(disturbed.segments())
    };
    let by = Similarity::rotation(TAU * rng.f64(), c(300.0, -500.0))
        .then(Similarity::scaling(10f64.powf(6.0 * rng.f64() - 3.0), Complex::ZERO));
    (is_beside(&round) && is_beside(&square))
        .then(|| [known, disturbed, round, square].map(|own| own.transformed(by)))
}

#[test]
fn a_disturbed_curve_gets_back_the_rules_that_it_met() {
    let scenes = (0..).filter_map(|seed| {
        let mut rng = Rng::with_seed(seed);
        Some((seed, scene(&mut rng, seed)?, rng))
    });
    for (seed, [known, disturbed, round, square], mut rng) in scenes.take(500) {
        let gap = |post: &Path| Obstacle::new(post).gap(known.segments(), f64::INFINITY).unwrap().0;
        let mut rules: [(_, _, &[usize]); 3] = [
            (RuleKind::Length, known.arc_length(), &[]),
            (RuleKind::Radius, tightest_bend(known.segments(), f64::INFINITY).unwrap().0, &[]),
            (RuleKind::Clearance, gap(&round).min(gap(&square)), &[1, 2]),
        ];
        rng.shuffle(&mut rules);
        let rules = &rules[..rng.usize(1..=3).max(rng.usize(1..=3))];
        // The known curve meets every rule, so it bounds each change from wherever that starts.
        let check = |before: &Path, after: &Path| {
            let share = apart(before, after) / apart(before, &known);
            assert!(share <= 1.5, "seed {seed}: {share}");
        };
        let mut document = drawing([disturbed.clone(), round.clone(), square.clone()]);
        for &(kind, value, others) in rules {
            let before = document.paths[0].path.clone();
            add(&mut document, kind, value, 0, others)
                .unwrap_or_else(|why| panic!("seed {seed}: {why:?}"));
            assert!(document.rules.iter().all(|rule| rule.holds(&document)), "seed {seed}");
            check(&before, &document.paths[0].path);
        }

        let (all, is_open) = (0..disturbed.segments().len(), !disturbed.is_closed());
        let mut at_once = SpanModification::new(SpanMethod::Meet);
        at_once.locks = Locks::new(is_open, is_open, false);
        for &(kind, least, _) in rules {
            let clear = |post| Condition::Clearance {
                segments: all.clone(),
                obstacle: Obstacle::new(post),
                least,
            };
            at_once.conditions.extend(match kind {
                RuleKind::Length => {
                    vec![Condition::Length { terms: vec![(all.clone(), 1.0)], total: least }]
                }
                RuleKind::Radius => vec![Condition::Radius { segments: all.clone(), least }],
                _ => vec![clear(&round), clear(&square)],
            });
        }
        let met = at_once.solve(&SpanBase::new(&disturbed, 0, all.end).unwrap());
        let shape = met.unwrap_or_else(|why| panic!("seed {seed}: {why}")).shape;
        check(&disturbed, &Path::new(shape.segments().to_vec(), false).unwrap());
    }
}

#[test]
fn fairing_keeps_its_locks_and_rules_and_gains_with_more_room() {
    for document in [open("fair-refused.hodo"), open("rounded.svg"), example(CABLE), example(NOISY)]
    {
        let (old, mut last) = (&document.paths[0].path, f64::INFINITY);
        for room in [Some(0.01), Some(0.1), Some(0.3), Some(1.0), Some(3.0), None] {
            let new = faired(&document, room);
            let [a, b] = [old, &new].map(|path| path.segments()[0]);
            assert!(
                (a.start - b.start).norm() < 1e-9
                    && (a.tangent(0.0) - b.tangent(0.0)).norm() < 1e-9
            );
            assert!(
                energy(&new) < last.min(energy(old))
                    && apart(old, &new) <= room.unwrap_or(f64::INFINITY),
                "{room:?}"
            );
            last = energy(&new);
        }
    }
}

#[test]
fn the_fairest_line_of_a_shared_track_is_fairer_than_the_published_one() {
    let rows = |file: &std::path::Path| -> Vec<Vec<f64>> {
        let text = std::fs::read_to_string(file).unwrap();
        text.lines()
            .skip(1)
            .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect())
            .collect()
    };
    let lap = |points: Vec<Complex>| {
        Path::through(&points.into_iter().map(Node::Smooth).collect::<Vec<_>>(), true).unwrap()
    };
    for file in
        shared("tracks", "csv").iter().filter(|file| file.to_string_lossy().contains("-raceline"))
    {
        let track = rows(file.to_string_lossy().replace("-raceline", "").as_ref());
        let [published, centre] =
            [&rows(file), &track].map(|own| lap(own.iter().map(|row| c(row[0], row[1])).collect()));
        let edges = [(2, -1.0), (3, 1.0)].map(|(column, side)| {
            let places = centre.segments().iter().zip(&track);
            lap(places
                .map(|(own, row)| own.start + own.tangent(0.0) * c(0.0, side * row[column]))
                .collect())
        });
        let gaps = edges
            .iter()
            .map(|edge| Obstacle::new(edge).gap(published.segments(), f64::INFINITY).unwrap().0);
        let gap = gaps.fold(f64::INFINITY, f64::min);
        let mut document = drawing([centre].into_iter().chain(edges));
        add(&mut document, RuleKind::Clearance, gap, 0, &[1, 2]).unwrap();
        let place = SpanPlace { path: 0, first: 0, count: track.len() };
        let line = modified(&document, place, &SpanModification::new(SpanMethod::Fair)).unwrap();
        assert!(energy(&line.paths[0].path) < energy(&published), "{file:?}");
    }
}

#[test]
fn every_shared_drawing_takes_a_radius_and_a_gap_where_they_are_missed() {
    let kinds = [("svg/feather", "svg"), ("svg/resvg", "svg"), ("dxf", "dxf"), ("airfoils", "dat")];
    for file in kinds.map(|(folder, extension)| shared(folder, extension)).concat() {
        let Ok(loaded) = hodo_doc::read(&file, &Default::default(), &Default::default()) else {
            continue;
        };
        let paths = loaded.document.paths.into_iter().map(|named| named.path);
        let Some(path) = paths.max_by(|a, b| a.arc_length().total_cmp(&b.arc_length())) else {
            continue;
        };
        let least = size(&path).norm() / 30.0;
        let [old, new] = ruled(drawing([path.clone()]), RuleKind::Radius, least, &[]);
        // The fillet of the sharpest corner that gets one cuts off 12 radii.
        assert!(
            apart(&old, &new) < 12.0 * least && size(&new).norm() < size(&old).norm() + 2.0 * least,
            "{file:?}"
        );

        let at = path.at_length(0.37 * path.arc_length());
        let centre =
            path.point(at) + path.segments()[at.segment].tangent(at.t) * c(0.0, 1.6 * least);
        let post = Path::arc(centre + least, Complex::I, least, TAU, 1e-4 * least).unwrap();
        if Obstacle::new(&post).gap(path.segments(), 0.59 * least).is_none() {
            let [old, new] = ruled(drawing([path, post]), RuleKind::Clearance, least, &[1]);
            assert!(apart(&old, &new) < 1.3 * 0.41 * least, "{file:?}");
        }
    }
}

#[test]
fn a_straight_edge_slides_to_its_length_and_its_rule_remembers_that() {
    let (first, place) = (open("straight-edge.svg"), SpanPlace { path: 0, first: 1, count: 1 });
    let nodes =
        |document: &Document| [0, 1, 2, 3].map(|node| document.paths[0].path.node(node).unwrap());
    let mut document = first.clone();
    let mut rule = Rule::new(RuleKind::Length, 330.0, document.span(place).unwrap(), Vec::new());
    document.rules.push(rule.clone());
    // Without a slide it gets a belly, and the designer is told.
    let detour = Keeper::enforce(&document, 0).unwrap().detour.unwrap();
    assert!((detour.moved - 44.0).abs() < 1.0 && (detour.need - 15.0).abs() < 1e-9);

    rule.slides.push(Slide::new(&document.paths[0], 2, None));
    for value in [330.0, 300.0, 40.0] {
        rule.value = value;
        document.rules[0] = rule.clone();
        document = Document::from_json(&document.to_json()).unwrap();
        let kept = Keeper::enforce(&document, 0).unwrap();
        assert_eq!(kept.detour, None);
        take(&mut document, kept);
        let mut wanted = nodes(&first);
        wanted[2] = wanted[1] + (wanted[2] - wanted[1]) * (value / 315.0);
        assert!(nodes(&document).iter().zip(wanted).all(|(a, b)| (a - b).norm() < 1e-9), "{value}");
        assert!(document.paths[0].path.segments().iter().map(Segment::is_straight).eq([true; 4]));
    }

    let reversed = vec![(0, document.paths[0].reversed())];
    let kept = Keeper::default().update(&document, reversed, &[], hodo_doc::Manner::Edit).unwrap();
    let corner = nodes(&document)[2];
    take(&mut document, kept);
    let node = document.paths[0].node_index(document.rules[0].slides[0].node).unwrap();
    assert!((nodes(&document)[node] - corner).norm() < 1e-9);
}

#[test]
fn a_cap_grows_taller_along_its_seams_until_they_are_used_up() {
    let mut document = example(SLEEVE);
    document.rules.clear();
    let (place, old) = (SpanPlace { path: 0, first: 0, count: 12 }, document.paths[0].clone());
    let cap: f64 = place.curves(&old.path).map(Segment::arc_length).sum();
    let grown = |by: f64| {
        let mut how = SpanModification::new(SpanMethod::SetLength { to: cap + by });
        (how.locks, how.slides) = (
            Locks::new(true, true, false),
            [0, 1].map(|side| old.slide_direction(place, side, None).ok()),
        );
        modified(&document, place, &how).map(|mut new| new.paths.swap_remove(0).path)
    };
    let new = grown(40.0).unwrap();
    let (curve, seams) = new.segments().split_at(new.segments().len() - 3);
    assert_equal(curve.iter().map(Segment::arc_length).sum(), cap + 40.0);
    for (new, old) in seams.iter().zip(&old.path.segments()[12..]) {
        assert!(new.is_straight() && (new.tangent(0.0) - old.tangent(0.0)).norm() < 1e-9);
    }
    assert!(
        seams[0].arc_length() < old.path.segments()[12].arc_length() - 5.0
            && seams[1] == old.path.segments()[13]
    );
    assert_eq!(inflections(&new), 2);
    let nearest = grown(2000.0).unwrap_err().nearest.unwrap();
    assert!(grown(nearest - cap).is_ok());
}

#[test]
fn a_straight_edge_follows_its_link_by_sliding() {
    let arch =
        Path::through(&[c(0.0, 50.0), c(50.0, 80.0), c(100.0, 50.0)].map(Node::Smooth), false)
            .unwrap();
    let mut document = drawing([arch, Segment::line(c(0.0, 0.0), c(100.0, 0.0)).into()]);
    let [own, other] = [1, 0].map(|path| Span::of_path(document.paths[path].id()));
    let mut rule = Rule::new(RuleKind::Equal, 0.0, own, vec![other]);
    rule.slides.push(Slide::new(&document.paths[1], 1, None));
    document.rules.push(rule);
    let kept = Keeper::enforce(&document, 0).unwrap();
    take(&mut document, kept);
    for way in [25.0, -45.0] {
        document = dragged(&document, 0, 0.5, c(0.0, way), 3);
        let [line] = document.paths[1].path.segments() else { panic!("it has new nodes") };
        assert!(line.is_straight() && (line.end() - length(&document, 0)).norm() < 1e-8);
    }
}

#[test]
fn a_pull_changes_a_curve_in_proportion() {
    let document = open("drag-balloon.hodo");
    let (old, at, to) = (
        &document.paths[0].path,
        0.7846018028836681,
        c(0.0022812748862780473, -0.011341670289352252),
    );
    let from = old.point(old.at_length(at * old.arc_length()));
    let new = dragged(&document, 0, at, to - from, 1).paths.swap_remove(0).path;
    assert!(
        apart(old, &new) < 1.5 * (to - from).norm() && new.arc_length() < 1.1 * old.arc_length()
    );

    let guitar = open("guitar.hodo");
    let old = &guitar.paths[0].path;
    let bend = |share: &f64| {
        Some(old.at_length(share * old.arc_length()))
            .map(|at| old.segments()[at.segment].curvature(at.t) * old.segments()[0].curvature(0.0))
    };
    let waist = (0..100)
        .map(|k| f64::from(k) / 100.0)
        .min_by(|a, b| bend(a).partial_cmp(&bend(b)).unwrap())
        .unwrap();
    for way in [30.0, -30.0] {
        let new = dragged(&guitar, 0, waist, c(0.0, way), 2).paths.swap_remove(0).path;
        assert!((size(&new).re - 480.0).abs() < 1e-6 && (29.0..31.0).contains(&apart(old, &new)));
        assert!(old.segments().iter().filter(|own| new.segments().contains(own)).count() > 9);
        assert!(new.segments().len() <= 20);
    }
}

#[test]
fn cables_push_each_other_and_a_flick_ends_where_a_slow_drag_does() {
    let first = open("three-cables.hodo");
    for (path, way) in
        [(2, c(0.0, -80.0)), (3, c(0.0, 60.0)), (4, c(0.0, 60.0)), (3, c(300.0, -400.0))]
    {
        let [flicked, slow] = [1, 25].map(|frames| dragged(&first, path, 0.37, way, frames));
        let moved = |own: &Document, other: &Document| {
            (2..5).map(|k| apart(&own.paths[k].path, &other.paths[k].path)).collect::<Vec<_>>()
        };
        assert!(
            moved(&flicked, &slow).iter().all(|own| *own < 1.0),
            "{path}, {way}: {:?}",
            moved(&flicked, &slow)
        );
        // The top cable has none to push when it goes up.
        let pushed = moved(&first, &flicked).iter().filter(|own| **own > 3.0).count();
        assert_eq!(pushed > 1, way != c(0.0, 60.0) || path == 4, "{path}, {way}");
        // A pull calls for one on each side of the grip, and one at the end that it pulls towards.
        assert!(inflections(&flicked.paths[path].path) <= inflections(&first.paths[path].path) + 3);
    }
}

#[test]
fn thirty_drags_under_rules_add_few_segments_and_no_ripple() {
    for (mut document, most) in [(example(CABLE), 40.0), (open("guitar.hodo"), 20.0)] {
        let (mut rng, old) = (Rng::with_seed(1), document.paths[0].path.clone());
        for _ in 0..30 {
            let way = Complex::from_polar(most * rng.f64(), TAU * rng.f64());
            document = dragged(&document, 0, 0.1 + 0.8 * rng.f64(), way, 3);
        }
        let new = &document.paths[0].path;
        assert!(
            new.segments().len() <= 2 * old.segments().len()
                && inflections(new) <= inflections(&old) + 2
        );
    }
}

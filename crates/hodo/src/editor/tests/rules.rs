//! Rules and fairing, through their controls.

use hodo_core::Join;
use hodo_doc::RuleKind;

use super::*;

impl Rig {
    pub(super) fn curve_of(&self, path: usize) -> Path {
        self.session().document().paths[path].path.clone()
    }

    /// The point at a share of a path's length.
    pub(super) fn on(&self, path: usize, share: f64) -> Complex {
        let path = self.curve_of(path);
        hodo_core::SpanBase::new(&path, 0, path.segments().len()).unwrap().shape().point(share)
    }

    /// Holds every rule that is on against dense samples, unless it is marked as broken.
    #[track_caller]
    pub(super) fn assert_rules_hold(&self, when: &str) {
        let document = self.session().document();
        let curves = |spans: &[hodo_doc::Span]| -> Vec<Segment> {
            let places = spans.iter().map(|&span| document.locate(span).unwrap());
            places
                .flat_map(|place| place.curves(&document.paths[place.path].path).copied())
                .collect()
        };
        let samples = |curves: &[Segment]| -> Vec<_> {
            curves.iter().flat_map(|&s| (0..=16).map(move |k| (s, f64::from(k) / 16.0))).collect()
        };
        for (k, rule) in document.rules.iter().enumerate().filter(|(_, rule)| rule.is_on) {
            let (ruled, others) = (curves(&rule.spans), curves(&rule.others));
            let [length, other] =
                [&ruled, &others].map(|all| all.iter().map(Segment::arc_length).sum::<f64>());
            let least = rule.value * (1.0 - 1e-6);
            let holds = match rule.kind {
                RuleKind::Angle | RuleKind::Flows => {
                    let corners = rule.corners(&document.paths).unwrap().into_iter();
                    let sum: f64 =
                        corners.map(|(i, node)| document.paths[i].inner_angle(node)).sum();
                    (sum - rule.value).abs() < 1e-9
                }
                RuleKind::Radius => {
                    samples(&ruled).iter().all(|(s, t)| s.curvature(*t).abs() * least <= 1.0)
                }
                RuleKind::Clearance => rule.spans.iter().all(|&span| {
                    let others = curves(&Vec::from_iter(
                        rule.others.iter().copied().filter(|&other| other != span),
                    ));
                    samples(&curves(&[span])).iter().all(|(s, t)| {
                        others
                            .iter()
                            .all(|other| other.nearest_within(s.point(*t), least).is_none())
                    })
                }),
                RuleKind::EqualPercent => {
                    (length / other / (1.0 + rule.value / 100.0) - 1.0).abs() < 1e-10
                }
                _ => (length / (other + rule.value) - 1.0).abs() < 1e-10,
            };
            assert!(holds && !self.session().verdict(k).is_broken, "{when}: {rule:?}");
        }
    }
}

#[test]
fn a_sleeve_is_linked_by_clicks_and_follows_its_armhole() {
    let mut rig = Rig::example("Two seams");
    let first = rig.document();
    rig.tap(rig.on(0, 0.5));
    rig.press("Rules");
    rig.press("Link");
    rig.tap(rig.on(1, 0.5));
    rig.assert_shows("As long as Armhole");
    rig.enter("Ease of the new rule", "10");
    assert!((measured(&rig.curve_of(0)) - 498.19).abs() < 0.005);
    rig.assert_shows("Sleeve cap = Armhole + 10 mm");

    let linked = rig.document();
    let (from, to) = (rig.screen(rig.on(1, 0.55)), rig.screen(rig.on(1, 0.55) + c(0.0, -30.0)));
    rig.pause();
    rig.down(from);
    for share in [0.5, 1.0] {
        rig.point_at(from.lerp(to, share));
        let [cap, armhole] = [0, 1].map(|path| measured(&rig.curve_of(path)));
        assert!(cap > 500.0 && (cap - armhole - 10.0).abs() < 1e-7, "{cap} {armhole}");
    }
    rig.up(to);
    rig.press("Reset");
    assert_eq!(rig.document(), linked);

    rig.press("= Armhole + 10 mm");
    rig.0.event(Event::Text("2 cm".to_owned()));
    rig.key(Key::Enter);
    assert!((measured(&rig.curve_of(0)) - 508.19).abs() < 0.005);
    (0..4).for_each(|_| rig.chord(CTRL, Key::Z));
    assert_eq!(rig.document(), first);
}

#[test]
fn a_conflict_changes_nothing_and_names_both_rules() {
    let mut rig = Rig::example("Routed cable");
    let before = rig.document();
    rig.press("radius ≥ 40 mm");
    rig.0.event(Event::Text("400".to_owned()));
    rig.key(Key::Enter);
    rig.assert_shows("“Cable bends no tighter than 400 mm” conflicts with");
    rig.assert_shows("“Cable is 600 mm long”. The nearest value that works is");
    rig.tap(rig.on(0, 0.5));
    rig.enter("Length value", "650");
    rig.assert_shows("This would break “Cable is 600 mm long”");
    assert_eq!(rig.document(), before);

    rig.press("Rules");
    rig.press("Cable is 600 mm long");
    rig.enter("Length value", "650");
    assert!((measured(&rig.curve_of(0)) - 650.0).abs() < 1e-7);
    rig.press("Cable is 600 mm long");
    assert!((measured(&rig.curve_of(0)) - 600.0).abs() < 1e-7);
}

#[test]
fn a_fast_drag_stops_at_an_obstacle_which_lights_up() {
    let mut rig = Rig::example("Routed cable");
    let top = rig.on(0, 0.37);
    rig.down(rig.screen(top));
    for to in
        [top + c(0.0, -10.0), c(180.0, -80.0), c(500.0, -200.0), c(-50.0, 300.0), c(180.0, -80.0)]
    {
        rig.point_at(rig.screen(to));
        rig.assert_rules_hold("in the drag");
        let over = |s: &Segment| s.nearest_within(c(180.0, 100.0), 60.0).is_some();
        assert!(rig.curve_of(0).segments().iter().any(over), "{to}");
    }
    let is_on_motor = |point: Complex| ((point - c(180.0, 5.0)).norm() - 48.0).abs() < 0.2;
    assert!(
        rig.session().contacts.iter().any(|(rule, at)| *rule == 0 && at.is_some_and(is_on_motor))
    );
    rig.up(rig.screen(c(180.0, -80.0)));
    assert!(rig.session().contacts.is_empty());
}

#[test]
fn moving_an_obstacle_pushes_the_cable_and_moving_the_cable_slides_it() {
    let mut rig = Rig::example("Routed cable");
    let first = rig.document();
    rig.key(Key::S);
    rig.pull(c(180.0, -33.0), c(180.0, 17.0));
    rig.assert_rules_hold("after the push");
    assert!(rig.curve_of(0).bounds()[1].im > 100.0);
    rig.chord(CTRL, Key::Z);
    assert_eq!(rig.document(), first);

    rig.pull(rig.on(0, 0.1), rig.on(0, 0.1) + c(0.0, -150.0));
    rig.assert_rules_hold("after the move");
    let (old, new) = (first.paths[0].path.segments(), rig.curve_of(0));
    assert!(old.iter().map(|s| s.preimage).eq(new.segments().iter().map(|s| s.preimage)));
    assert!((-60.0..-5.0).contains(&new.segments()[0].start.im));
}

#[test]
fn a_dragged_node_stays_under_the_pointer_while_the_length_holds() {
    let mut rig = Rig::example("Routed cable");
    rig.key(Key::N);
    rig.tap(rig.on(0, 0.02));
    let named = rig.document().paths.remove(0);
    let (node, id) = (named.path.node(3).unwrap(), named.node_id(3));
    rig.pull(node, node + c(0.0, 18.0));
    rig.assert_rules_hold("after the drag");
    let named = rig.document().paths.remove(0);
    let moved = named.path.node(named.node_index(id).unwrap()).unwrap();
    assert!((moved - node - c(0.0, 18.0)).norm() < 2.0 * rig.pixel(), "{moved} from {node}");
}

#[test]
fn rules_follow_splits_joins_and_copies_and_go_with_their_span() {
    let mut rig = Rig::example("Routed cable");
    let (first, spans) = (rig.document(), |rig: &Rig| rig.document().rules[1].spans.len());
    rig.key(Key::N);
    rig.tap(rig.on(0, 0.02));
    rig.tap(first.paths[0].path.node(4).unwrap());
    rig.chord(Modifiers::SHIFT, Key::B);
    assert_eq!((rig.document().paths.len(), spans(&rig)), (5, 2));
    rig.assert_shows("Cable + Cable is 600 mm long");
    rig.chord(Modifiers::SHIFT, Key::J);
    assert_eq!((rig.document().paths.len(), spans(&rig)), (4, 1));
    rig.chord(Modifiers::SHIFT, Key::R);
    rig.assert_rules_hold("after the join");

    rig.chord(CTRL, Key::D);
    rig.assert_shows("Cable copy bends no tighter than 40 mm");
    assert_eq!(rig.document().rules.len(), 5);
    rig.key(Key::Delete);
    rig.assert_shows("Removed with its span: “Cable copy is 600 mm long”");
    rig.tap(c(180.0, -33.0));
    rig.key(Key::Delete);
    rig.assert_shows("Cable stays 10 mm from Post and Case");
    (0..6).for_each(|_| rig.chord(CTRL, Key::Z));
    assert_eq!(rig.document(), first);
}

#[test]
fn a_broken_rule_is_marked_and_can_be_restored() {
    let text = EXAMPLES.iter().find(|example| example.name == "Routed cable").unwrap().text;
    let mut document = Document::from_json(text).unwrap();
    document.rules[1].value = 620.0;
    let mut rig = Rig::with(document.clone());
    assert_eq!(rig.document().paths, document.paths);
    rig.assert_shows("“Cable is 620 mm long” does not hold");
    rig.assert_shows("⚠ length 620 mm");
    rig.press("Restore");
    rig.assert_rules_hold("after restoring");
}

#[test]
fn a_polyline_is_faired_and_simplified_into_a_curve() {
    let point = |k: i32| Complex::cis(f64::from(k) * 0.02).scale(60.0);
    let points: Vec<_> = (0..=80).map(point).map(|p| (p.re, p.im)).collect();
    let mut rig = Rig::with_paths([polyline(&points, false)]);
    let first = rig.document();
    rig.tap(point(40));
    rig.press("Fair or Simplify…");
    let kinds = |rig: &Rig, kind| {
        let named = &rig.session().document().paths[0];
        (0..named.path.node_count()).filter(|&node| named.join(node) == Some(kind)).count()
    };
    rig.slide("Fair within", 0.1, 0.2);
    assert_eq!(kinds(&rig, Join::Corner) + kinds(&rig, Join::Tangent), 0);
    let saved = rig.session().snapshot();
    assert_eq!(Document::from_json(&saved.to_json()).unwrap(), saved);
    rig.press("Reset");
    assert_eq!((kinds(&rig, Join::Corner), rig.document()), (79, first));

    rig.enter("Fair within value", "0.05");
    rig.enter("Tolerance of Simplify", "0.02");
    rig.press("Simplify");
    let path = rig.curve_of(0);
    assert!(
        path.segments().len() <= 6 && kinds(&rig, Join::Corner) == 0,
        "{}",
        path.segments().len()
    );
    assert!(path.segments().iter().all(|s| (s.point(0.5).norm() - 60.0).abs() < 0.075));
}

#[test]
fn a_rule_that_moves_the_curve_far_is_shown_before_it_is_applied() {
    let mut rig = Rig::with_paths([oblong()]);
    rig.key(Key::W);
    let first = rig.document();
    rig.tap(c(20.0, 0.0));
    rig.choose("What gives way", "Curve bends");
    rig.press("Rules");
    actions::rules::begin(&mut rig.0.state_mut().session, RuleKind::Length);
    rig.settle();
    rig.enter("Length of the span of the new rule", "41");
    rig.assert_shows("for a change of only 1 mm");
    assert!(
        rig.document() == first && !rig.session().proposal.as_ref().unwrap().segments.is_empty()
    );
    rig.press("Discard");
    assert!(rig.document() == first && rig.session().proposal.is_none());
    rig.press("Add rule");
    rig.press("Apply anyway");
    assert!((measured(&rig.curve_of(0)) - 121.0).abs() < 1e-8 && rig.document().rules.len() == 1);
    rig.chord(CTRL, Key::Z);
    assert_eq!(rig.document(), first);
}

#[test]
fn a_flick_of_an_obstacle_or_a_cable_ends_where_a_slow_move_does() {
    let text = include_str!("../../../../hodo-doc/tests/cases/three-cables.hodo");
    for (path, way) in [(0, c(0.0, 90.0)), (2, c(0.0, -60.0))] {
        let [flicked, slow] = [1, 20].map(|frames| {
            let mut rig = Rig::with_curve(text);
            rig.key(Key::S);
            let (from, start) = (rig.on(path, 0.3), rig.on(path, 0.0));
            rig.down(rig.screen(from));
            for k in 1..=frames {
                rig.point_at(rig.screen(from + way * f64::from(k) / f64::from(frames)));
            }
            rig.up(rig.screen(from + way));
            rig.assert_rules_hold("after the move");
            rig.on(path, 0.0) - start
        });
        assert!(flicked.norm() > 5.0 && (flicked - slow).norm() < 1.0, "{flicked} and {slow}");
    }
}

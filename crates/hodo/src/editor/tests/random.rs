//! Thousands of seeded actions, as a cat on the keyboard would make them. Some are commands
//! of the command line, which reach the same transaction.

use eframe::egui::Vec2;
use fastrand::Rng;
use hodo_doc::Placement;

use super::*;

const ACTIONS: usize = 500;

const PLAIN_KEYS: &str =
    "S S S W W W N N N K K T M P R L E A I F H V [ Enter Escape PageUp PageDown . , Up Left Delete";
const SHIFT_KEYS: [Key; 8] = [Key::O, Key::P, Key::J, Key::B, Key::R, Key::C, Key::S, Key::Y];
const CTRL_KEYS: [Key; 6] = [Key::Z, Key::Y, Key::D, Key::A, Key::A, Key::R];

impl Rig {
    /// A control of the panels with one of these roles.
    fn any_control(&self, random: &mut Rng, roles: &[Role]) -> Option<egui_kittest::Node<'_>> {
        let below_menu = |node: &egui_kittest::Node| {
            node.rect().top() > 36.0
                && node.accesskit_node().label().is_none_or(|name| !name.ends_with('…'))
        };
        let all = self.0.root().children_recursive();
        let all = all.filter(|node| roles.contains(&node.accesskit_node().role()));
        random.choice(all.filter(below_menu).collect::<Vec<_>>())
    }

    /// A place on the canvas, most often on a path or a handle.
    fn any_spot(&self, random: &mut Rng) -> Pos2 {
        let rect = self.0.state().canvas.camera.rect;
        let path = random.choice(&self.session().document().paths);
        let segment = path.and_then(|named| random.choice(named.path.segments()));
        let point = segment.and_then(|segment| match random.u8(0..5) {
            0 => None,
            1 | 2 => random.choice(segment.control_points().to_vec()),
            _ => Some(segment.point(random.f64())),
        });
        let anywhere = rect.lerp_inside(vec2(random.f32(), random.f32()));
        point.map(|point| self.screen(point)).filter(|&pos| rect.contains(pos)).unwrap_or(anywhere)
    }

    /// As the form would add it, with a value near to the present one.
    fn add_any_rule(&mut self, random: &mut Rng) {
        let session = &mut self.0.state_mut().session;
        let document = session.document();
        let mut any_place = || {
            let path = random.choice(0..document.paths.len())?;
            let segment = random.usize(..document.paths[path].path.segments().len());
            let run = actions::spans::run(document, hodo_doc::Place { path, segment });
            Some(if random.bool() { run } else { document.whole(path) })
        };
        let Some((place, other)) = any_place().zip(any_place()) else { return };
        let kind = *random.choice(hodo_doc::RuleKind::ALL).unwrap();
        if kind.is_angle() {
            let corners = [place, other].map(|span| (&document.paths[span.path], span.first));
            let mut rule = match kind.has_others() {
                true => hodo_doc::Rule::flows(corners),
                false => hodo_doc::Rule::angle(corners[0], 1.0),
            };
            rule.value = rule.present_value(document).unwrap_or(1.0) + 0.1 * random.f64();
            actions::rules::set(session, "Add rule", rule);
            return;
        }
        let others = document.lasting_span(other).filter(|_| kind.has_others());
        session.select(Selection::of_span(document, place));
        actions::rules::begin(session, kind);
        session.controls.new_rule.iter_mut().for_each(|form| form.others.extend(others));
        let now = actions::rules::drafted(session)
            .and_then(|rule| rule.present_value(session.document()));
        if let Some((form, now)) =
            session.controls.new_rule.as_mut().zip(now.filter(|x| x.is_finite()))
        {
            form.value = now * (0.95 + 0.15 * random.f64());
        }
        actions::rules::add(session);
        session.controls.new_rule = None;
    }

    /// Saves the drawing, runs a command on the file, and takes the result in as one step.
    fn run_any_command(&mut self, random: &mut Rng) -> Option<()> {
        let (before, folder) = (self.document(), tempfile::tempdir().unwrap());
        let (file, path) = (folder.path().join("a.hodo"), random.choice(0..before.paths.len())?);
        hodo_doc::save(&before, &file).unwrap();
        let curve = &before.paths[path].path;
        let (segment, length) = (
            random.usize(..curve.segments().len()),
            curve.arc_length() * (0.98 + 0.1 * random.f64()),
        );
        let r = 0.02 * curve.segments()[segment].preimage.norm();
        let at = random.f64();
        let line = random.choice([
            format!("modify --segment {segment} --method bernstein --r {r} --phi 0,1,2"),
            format!("modify --segment {segment} --method ends-tangents --r {r}"),
            format!("modify --span all --method push --at {at} --r {r} --phi 1"),
            format!("modify --span all --method set-length --to {length} --lock ends"),
            format!("rule --length {length}"),
            "rule --remove 0".to_owned(),
            format!("mark --kind tab --at {at} --every {}", length / 3.0),
            format!("mark --span {segment}:{} --along {}", segment + 1, (at - 0.5) * length / 9.0),
            format!("mark --match {segment} --ease {r} --from-end"),
            format!("mark --match 0 --ease {}", -r),
            format!("mark --span m0:{} --count 2", segment + 1),
            format!("rule --span m0:{} --min-radius {r}", segment + 1),
            format!("fold --span {segment}:{} --square", segment + 1),
            "fold".to_owned(),
        ])?;
        let (line, name) = (format!("hodo {line} --path {path}"), file.to_str()?);
        let is_done = crate::cli::succeeds(line.split(' ').chain([name, "-o", name]));
        let after = Document::from_json(&std::fs::read_to_string(&file).unwrap()).unwrap();
        assert!(is_done || after == before, "{line}");
        assert_locked_paths_stay(&before, &after);
        for (old, new) in before.paths.iter().zip(&after.paths) {
            for node in (0..old.path.node_count()).filter(|&node| old.is_pinned(node)) {
                let moved = new.path.node(new.node_index(old.node_id(node)).unwrap())?
                    - old.path.node(node)?;
                assert!(moved.norm() <= 1e-9 * old.path.arc_length(), "{line}");
            }
        }
        is_done.then(|| {
            assert!(
                self.0.state_mut().session.change("Command", hodo_doc::Edit::Replace(after.into()))
            )
        })
    }

    fn act(&mut self, random: &mut Rng) {
        let stray =
            |random: &mut Rng| Vec2::angled(7.0 * random.f32()) * 400.0 * random.f32().powi(3);
        match random.u8(0..26) {
            22.. => _ = self.run_any_command(random),
            20.. => self.add_any_rule(random),
            0..4 => {
                let from = self.any_spot(random);
                self.down(from);
                (0..2).for_each(|_| self.point_at(from + stray(random)));
                self.button(from + stray(random), false);
            }
            4..6 => {
                let sliders = self.any_control(random, &[Role::Slider]).map(|node| node.rect());
                let Some(track) = sliders.filter(|track| track.bottom() < 540.0) else { return };
                self.down(track.center());
                self.point_at(track.center() + stray(random));
                self.button(track.center(), false);
            }
            6..8 => {
                let control = self.any_control(random, &[Role::Button, Role::CheckBox]);
                control.inspect(egui_kittest::Node::click_accesskit);
            }
            8 => {
                let Some(field) = self.any_control(random, &[Role::TextInput]) else { return };
                field.focus();
                let typed = ["0", "-3", "0,5", "40", "1e-9", "1e11", "1e300", "x", "2 cm + 1"]
                    [random.usize(..9)];
                self.0.event(Event::Text(typed.to_owned()));
                self.0.key_press(Key::Enter);
            }
            9 => shaping::choose(
                &mut self.0.state_mut().session,
                *random.choice(MethodKind::ALL).unwrap(),
            ),
            10 => self.0.key_press_modifiers(CTRL, random.choice(CTRL_KEYS).unwrap()),
            13 => self.0.key_press_modifiers(Modifiers::SHIFT, random.choice(SHIFT_KEYS).unwrap()),
            14 => {
                let copied = self.copy(if random.u8(0..4) == 0 { Event::Cut } else { Event::Copy });
                copied.inspect(|text| self.0.event(Event::Paste(text.clone())));
            }
            15 => self.hold(
                random.choice([Modifiers::NONE, Modifiers::NONE, Modifiers::SHIFT, CTRL]).unwrap(),
            ),
            11..13 => {
                let spot = self.any_spot(random);
                self.down(spot);
                self.button(spot, false);
            }
            _ => self.0.key_press(
                random
                    .choice(Vec::from_iter(PLAIN_KEYS.split(' ')))
                    .and_then(Key::from_name)
                    .unwrap(),
            ),
        }
        self.0.step();
        while self.session().is_working() {
            let ctx = self.0.ctx.clone();
            self.0.state_mut().session.tend(&ctx, std::time::Duration::MAX);
        }
    }
}

fn assert_locked_paths_stay(before: &Document, after: &Document) {
    let [was, is] = [before, after].map(|state| state.layers_where(|layer| layer.locked));
    for old in before.paths.iter().filter(|old| was.contains(&old.layer) && is.contains(&old.layer))
    {
        assert!(after.paths.contains(old), "{:?} was locked", old.name);
    }
}

/// Each mark is at the length that it claims, by a fine polyline, and that is the one that it keeps.
fn assert_marks_and_folds_hold(document: &Document, when: &str) {
    let all = document.placed_marks();
    let firsts = all.chunk_by(|a, b| a.mark == b.mark).map(|series| series[0]);
    for placed in firsts.rev().filter(|placed| !placed.is_broken).take(4) {
        let path = &document.paths[placed.path].path;
        let (at, near) = (path.at_length(placed.along), 1e-9 * path.arc_length());
        let before: f64 = path.segments()[..at.segment].iter().map(Segment::arc_length).sum();
        let along = before + measured_length_to(&path.segments()[at.segment], at.t);
        assert!((along - placed.along).abs() <= near, "{when}: {placed:?}");
        // A typed place can be so far out that its coordinates are coarser than that.
        let grain = 2.0 * f64::EPSILON * placed.at.norm();
        assert!((path.point(at) - placed.at).norm() <= near + grain, "{when}: {placed:?}");
        let placement = document.marks[placed.mark].placement;
        let wanted = match placement {
            Placement::Along(length) => length.abs(),
            Placement::Share(share) => share * placed.distances.iter().sum::<f64>(),
            Placement::Matched { source, ease, from_end: [_, from_end] } => {
                ease + all.iter().find(|other| other.id == source).unwrap().distances
                    [usize::from(from_end)]
            }
            _ => continue,
        };
        assert!(
            (placed.distances[usize::from(placement.is_from_end())] - wanted).abs() <= near,
            "{when}: {placed:?}"
        );
    }
    assert_eq!(document.folded().count(), document.folds.len(), "{when}");
}

/// The id of each path, with the id and the kind of each of its nodes.
fn identities(document: &Document) -> Vec<impl PartialEq + std::fmt::Debug + use<>> {
    let nodes = |named: &NamedPath| {
        (0..named.path.node_count())
            .map(|node| (named.node_id(node), named.join(node), named.is_pinned(node)))
            .collect::<Vec<_>>()
    };
    document.paths.iter().map(|named| (named.id(), nodes(named))).collect()
}

fn undoing_everything_gives_back_the_first_document(mut rig: Rig, seed: u64) {
    let mut random = Rng::with_seed(seed);
    let first = rig.document();
    let mut checked = None;
    for action in 0..ACTIONS {
        rig.act(&mut random);
        assert!(rig.texts().iter().all(|text| !text.contains("NaN")), "action {action}");
        let document = rig.session().snapshot();
        let state = Some((identities(&document), document.clone()));
        if checked == state {
            continue;
        }
        checked = state;
        rig.assert_rules_hold(&format!("action {action}"));
        assert_marks_and_folds_hold(&document, &format!("action {action}"));
        let read = Document::from_json(&document.to_json());
        let read = read.unwrap_or_else(|cause| panic!("action {action}: {cause}"));
        assert!(read == document && identities(&read) == identities(&document), "action {action}");
    }
    let session = &mut rig.0.state_mut().session;
    let steps = std::iter::from_fn(|| session.history().undoable().map(|_| session.undo())).count();
    assert!(steps > ACTIONS / 25, "only {steps} actions changed the document");
    assert_eq!((identities(&rig.document()), rig.document()), (identities(&first), first));
}

macro_rules! on {
    ($($name:ident: $rig:expr, $seed:literal;)*) => {
        $(#[test]
        fn $name() {
            undoing_everything_gives_back_the_first_document($rig, $seed);
        })*
    };
}

on! {
    on_one_curve: Rig::example("First steps"), 1;
    on_open_paths: Rig::example("Two seams"), 2;
    on_a_closed_path: Rig::example("Cutter path"), 3;
    on_a_loop: Rig::example("8 Length added to a loop"), 4;
    on_a_drawing_with_layers: Rig::pattern(), 5;
    on_linked_seams: Rig::example("Linked sleeve"), 7;
    on_a_cable_among_obstacles: Rig::example("Routed cable"), 8;
    on_a_router_job: Rig::example("Guitar body"), 9;
    on_a_graded_pattern: Rig::example("Graded tee"), 10;
}

#[test]
fn on_a_path_of_over_200_segments() {
    let spiral = |i| {
        hodo_core::Node::Smooth(
            c(40.0, 40.0) + Complex::from_polar(10.0 + 0.2 * f64::from(i), 0.2 * f64::from(i)),
        )
    };
    let path = Path::through(&(0..220).map(spiral).collect::<Vec<_>>(), false).unwrap();
    undoing_everything_gives_back_the_first_document(Rig::with_paths([path, oblong()]), 6);
}

//! What the editor promises about limits, unsaved work, cancelled work and what it shows.

use eframe::egui::{ViewportCommand, ViewportEvent, ViewportId};
use hodo_core::Node;
use hodo_doc::Place;

use super::*;

const SHORT_BESIDE_LONG: &str =
    include_str!("../../../../hodo-doc/tests/cases/short-beside-long.hodo");

impl Rig {
    pub(super) fn reading(&self, label: &str) -> f64 {
        let texts = self.texts();
        let value = texts.iter().find_map(|text| text.strip_prefix(label)?.strip_prefix(": "));
        value.unwrap().trim_end_matches(" mm").parse().unwrap()
    }

    /// Asks to close the window while it is minimised, when no frame is drawn.
    fn close_minimised(&mut self) -> Vec<ViewportCommand> {
        let (ctx, mut input) = (self.0.ctx.clone(), eframe::egui::RawInput::default());
        input.viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
        let mut output = ctx.run_logic(&input, |ctx| self.0.state_mut().guard_closing(ctx));
        output.viewport_commands.remove(&ViewportId::ROOT).unwrap_or_default()
    }
}

/// How far the two straight segments have left the x axis, by sampling.
fn furthest_from_the_axis(document: &Document) -> f64 {
    let points = document.paths[0]
        .path
        .segments()
        .iter()
        .flat_map(|s| (0..=500).map(|i| s.point(f64::from(i) / 500.0)));
    points.map(|point| point.im.abs()).fold(0.0, f64::max)
}

#[test]
fn a_typed_limit_holds_for_a_neighbour_that_is_let_turn_afterwards() {
    let mut rig = Rig::with_curve(SHORT_BESIDE_LONG);
    rig.key(Key::PageDown);
    rig.enter("The curve moves at most", "2");
    rig.press("Tangents");
    rig.drag(rig.screen(c(6.0, 0.0)), rig.screen(c(6.0, 30.0)));
    let moved = furthest_from_the_axis(&rig.document());
    assert!((0.5..=2.0).contains(&moved), "{moved}");
    assert_eq!(rig.field("The curve moves at most"), "2.00 mm");
    assert!((rig.reading("Largest move") - moved).abs() < 0.01);
}

#[test]
fn the_limit_on_show_covers_the_neighbour() {
    let mut rig = Rig::with_curve(SHORT_BESIDE_LONG);
    rig.key(Key::PageDown);
    rig.press("Tangents");
    rig.drag(rig.screen(c(6.0, 0.0)), rig.screen(c(6.0, 30.0)));
    let limit: f64 = rig.field("The curve moves at most").trim_end_matches(" mm").parse().unwrap();
    assert!((10.0..=limit).contains(&furthest_from_the_axis(&rig.document())));
}

#[test]
fn closing_a_minimised_window_asks_about_unsaved_work() {
    assert_eq!(Rig::new().close_minimised(), []);
    for dialog in [None, Some(Key::E)] {
        let mut rig = Rig::changed();
        dialog.into_iter().for_each(|key| rig.chord(CTRL, key));
        let commands = rig.close_minimised();
        assert!(
            commands.contains(&ViewportCommand::CancelClose)
                && commands.contains(&ViewportCommand::Minimized(false))
        );
        rig.settle();
        rig.press("Don't save");
        assert_eq!(rig.close_minimised(), []);
    }
}

#[test]
fn a_path_that_is_still_being_drawn_counts_as_unsaved() {
    let mut rig = Rig::new();
    rig.key(Key::P);
    for at in [c(0.0, 0.0), c(4.0, 1.0)] {
        rig.pause();
        rig.click(rig.screen(at));
    }
    assert!(rig.close_minimised().contains(&ViewportCommand::CancelClose));
}

#[test]
fn a_change_far_along_a_long_path_redraws_the_backdrop() {
    let nodes: Vec<_> = (0..300).map(|i| Node::Corner(c(f64::from(i), f64::from(i % 2)))).collect();
    let path = Path::through(&nodes, false).unwrap();
    let mut session =
        Session::new(Document::new(Units::Millimetres, vec![NamedPath::new(None, path)]));
    session.select(Selection::of_segment(session.document(), Place { path: 0, segment: 10 }));
    for (node, is_behind) in [(11, false), (150, true)] {
        let before = session.revision().background;
        let named = &session.document().paths[0];
        let moved = named.path.with_node_moved(node, c(node as f64, 5.0));
        assert!(session.change("Move", hodo_doc::Edit::Reshape(0, moved.unwrap())));
        session.commit();
        assert_eq!(session.revision().background != before, is_behind, "node {node}");
    }
}

//! The whole editor, worked through its controls with simulated input.

mod aids;
mod calm;
mod cutting;
mod dragging;
mod drawings;
mod figures;
mod files;
mod gauges;
mod jobs;
mod labels;
mod offsets;
mod paths;
mod patterns;
mod promises;
mod random;
mod rules;
mod selecting;
mod sliders;
mod spans;
mod views;

use std::sync::Arc;

use eframe::egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Role, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use hodo_core::{Complex, MethodKind, Path, Segment};
use hodo_doc::{Document, NamedPath, Units};

use super::examples::EXAMPLES;
use super::files::Intent;
use super::session::{Selection, Session};
use super::{Editor, actions, shaping, theme};

const CTRL: Modifiers = Modifiers::COMMAND;

fn c(re: f64, im: f64) -> Complex {
    Complex::new(re, im)
}

/// The length by a fine polyline, which knows nothing of the pre-image's norm.
fn measured_length(segment: &Segment) -> f64 {
    measured_length_to(segment, 1.0)
}

fn measured_length_to(segment: &Segment, t: f64) -> f64 {
    let points = Segment::new(Complex::ZERO, segment.preimage).control_points();
    let points = Vec::from_iter((0..=4000).map(|i| points.point(t * f64::from(i) / 4000.0)));
    let polyline = |step: usize| -> f64 {
        (0..4000).step_by(step).map(|i| (points[i + step] - points[i]).norm()).sum()
    };
    // Richardson's step removes the leading error.
    (4.0 * polyline(1) - polyline(2)) / 3.0
}

fn measured(path: &Path) -> f64 {
    path.segments().iter().map(measured_length).sum()
}

fn polyline(points: &[(f64, f64)], closed: bool) -> Path {
    let nodes: Vec<_> = points.iter().map(|&(x, y)| hodo_core::Node::Corner(c(x, y))).collect();
    Path::through(&nodes, closed).unwrap()
}

/// 40 mm by 20, from the origin.
fn oblong() -> Path {
    polyline(&[(0.0, 0.0), (40.0, 0.0), (40.0, 20.0), (0.0, 20.0)], true)
}

#[track_caller]
fn assert_nodes(path: &Path, wanted: &[(f64, f64)], within: f64) {
    let nodes: Vec<_> = (0..path.node_count()).map(|node| path.node(node).unwrap()).collect();
    let are_near = nodes.iter().zip(wanted).all(|(at, &(x, y))| (at - c(x, y)).norm() <= within);
    assert!(nodes.len() == wanted.len() && are_near, "{nodes:?}");
}

#[derive(Debug)]
struct Dropped(std::path::PathBuf);

impl eframe::egui::DroppedFile for Dropped {
    fn path(&self) -> &std::path::Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

struct Rig(Harness<'static, Editor>);

impl Rig {
    /// The editor as it first opens, at the smallest size, with typed paths for dialogs.
    fn new() -> Self {
        let mut editor = Editor::new(&Default::default());
        editor.settings.type_paths = true;
        let frame = |ui: &mut eframe::egui::Ui, editor: &mut Editor| {
            editor.guard_closing(ui.ctx());
            editor.show(ui);
        };
        let builder = Harness::builder().with_size([1024.0, 640.0]).with_step_dt(0.05);
        let builder = builder.with_context_setup(theme::install);
        let mut rig = Self(builder.build_ui_state(frame, editor));
        rig.settle();
        rig
    }

    fn example(name: &str) -> Self {
        let mut rig = Self::new();
        rig.open_example(EXAMPLES.iter().position(|example| example.name == name).unwrap());
        rig
    }

    fn open_example(&mut self, index: usize) {
        let ctx = self.0.ctx.clone();
        self.0.state_mut().request(&ctx, Intent::Example(index));
        self.settle();
    }

    fn with_curve(text: &str) -> Self {
        Self::with(Document::from_json(text).unwrap())
    }

    fn with(document: Document) -> Self {
        let mut rig = Self::new();
        rig.0.state_mut().load(document);
        rig.settle();
        rig
    }

    /// These paths with the Select tool, in a view of 120 mm each way.
    fn with_paths(paths: impl IntoIterator<Item = Path>) -> Self {
        let paths = paths.into_iter().map(|path| NamedPath::new(None, path)).collect();
        let mut rig = Self::with(Document::new(Units::Millimetres, paths));
        rig.0.state_mut().canvas.restore([c(-20.0, -20.0), c(100.0, 100.0)]);
        rig.key(Key::S);
        rig
    }

    fn subject(&self) -> shaping::Subject {
        shaping::subject(self.session()).unwrap()
    }

    /// The first selected path.
    fn path(&self) -> Path {
        self.session().selected_path().unwrap().clone()
    }

    /// Clicks on a point of the drawing.
    fn tap(&mut self, point: Complex) {
        self.pause();
        self.click(self.screen(point));
    }

    /// Drags between two points of the drawing.
    fn pull(&mut self, from: Complex, to: Complex) {
        self.pause();
        self.drag(self.screen(from), self.screen(to));
    }

    fn settle(&mut self) {
        self.0.step();
        while self.0.state().files.is_working() || self.session().is_working() {
            self.0.step();
        }
        self.0.run_steps(3);
    }

    /// Lets enough time pass that the next click is no double click.
    fn pause(&mut self) {
        self.0.run_steps(14);
    }

    fn session(&self) -> &Session {
        &self.0.state().session
    }

    fn document(&self) -> Document {
        self.session().document().clone()
    }

    /// The selected segment.
    fn curve(&self) -> Segment {
        self.subject().shown
    }

    fn screen(&self, point: Complex) -> Pos2 {
        self.0.state().screen_position(point)
    }

    /// The length of one screen point in the document.
    fn pixel(&self) -> f64 {
        self.0.state().canvas.camera.length(1.0)
    }

    fn texts(&self) -> Vec<String> {
        let nodes = self.0.root().children_recursive().map(|node| node.accesskit_node());
        nodes.flat_map(|node| [node.label(), node.value()]).flatten().collect()
    }

    #[track_caller]
    fn assert_shows(&self, text: &str) {
        let texts = self.texts();
        assert!(texts.iter().any(|shown| shown.contains(text)), "no {text:?} in {texts:#?}");
    }

    /// Presses the last button, checkbox or menu item of this name, which is the topmost.
    #[track_caller]
    fn press(&mut self, name: &str) {
        let is_control = |node: &egui_kittest::Node| node.accesskit_node().role() != Role::Label;
        let control = self.0.get_all_by_label(name).rfind(is_control);
        control.unwrap().click_accesskit();
        self.settle();
    }

    /// Opens a menu, and presses the item whose name starts so.
    fn pick(&mut self, menu: &str, item: &str) {
        self.press(menu);
        let is_control = |node: &egui_kittest::Node| node.accesskit_node().role() != Role::Label;
        self.0.get_all_by_label_contains(item).rfind(is_control).unwrap().click_accesskit();
        self.settle();
    }

    fn choose_method(&mut self, name: &str) {
        self.choose("Method", name);
    }

    fn choose(&mut self, menu: &str, name: &str) {
        self.0.get_by_role_and_label(Role::ComboBox, menu).click();
        self.settle();
        self.0.get_by_role_and_label(Role::Button, name).click();
        self.settle();
    }

    #[track_caller]
    fn field(&self, name: &str) -> String {
        self.0.get_by_role_and_label(Role::TextInput, name).value().unwrap()
    }

    /// Replaces the text of a field and confirms it.
    #[track_caller]
    fn enter(&mut self, name: &str, text: &str) {
        self.0.get_by_role_and_label(Role::TextInput, name).focus();
        self.settle();
        self.0.key_press_modifiers(CTRL, Key::A);
        self.0.event(Event::Text(text.to_owned()));
        self.key(Key::Enter);
    }

    fn key(&mut self, key: Key) {
        self.chord(Modifiers::NONE, key);
    }

    fn chord(&mut self, held: Modifiers, key: Key) {
        self.0.key_press_modifiers(held, key);
        self.settle();
    }

    fn hold(&mut self, modifiers: Modifiers) {
        self.0.event(Event::ModifiersChanged(modifiers));
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        self.0.event(Event::PointerButton { pos, button, pressed, modifiers });
        self.0.step();
    }

    fn point_at(&mut self, pos: Pos2) {
        self.0.hover_at(pos);
        self.0.step();
    }

    fn down(&mut self, pos: Pos2) {
        self.point_at(pos);
        self.button(pos, true);
    }

    fn up(&mut self, pos: Pos2) {
        self.button(pos, false);
        self.settle();
    }

    fn click(&mut self, pos: Pos2) {
        self.down(pos);
        self.up(pos);
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.down(from);
        (1..=8).for_each(|i| self.point_at(from.lerp(to, i as f32 / 8.0)));
        self.up(to);
    }

    fn track(&self, slider: &str) -> Rect {
        self.0.get_by_role_and_label(Role::Slider, slider).rect().shrink2(vec2(8.0, 0.0))
    }

    /// Drags along a slider between two shares of its track.
    fn slide(&mut self, slider: &str, from: f32, to: f32) {
        let [from, to] = [from, to].map(|x| self.track(slider).lerp_inside(vec2(x, 0.5)));
        self.drag(from, to);
    }

    fn drop_file(&mut self, file: &std::path::Path) {
        self.0.input_mut().dropped_files.push(Arc::new(Dropped(file.to_owned())));
        self.settle();
    }
}

//! The editor in a window that is never shown, with a clock on each frame.

use std::time::Instant;

use eframe::egui::{
    Context, Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, Role, Ui, pos2,
};
use hodo::Editor;
use hodo_doc::Document;

/// Runs input, layout, painting and tessellation. Returns the milliseconds that it took.
pub fn frame(ctx: &Context, events: Vec<Event>, show: impl FnMut(&mut Ui)) -> f64 {
    let began = Instant::now();
    let mut output = ctx.run_ui(input(events), show);
    std::hint::black_box(ctx.tessellate(output.shapes, output.pixels_per_point));
    output.textures_delta.clear();
    began.elapsed().as_secs_f64() * 1e3
}

fn input(events: Vec<Event>) -> RawInput {
    let screen_rect = Some(Rect::from_min_max(Pos2::ZERO, pos2(1280.0, 800.0)));
    RawInput { screen_rect, events, ..Default::default() }
}

pub struct Window {
    ctx: Context,
    pub editor: Editor,
    pub last_release: f64,
}

impl Window {
    pub fn new(document: Document) -> Self {
        let ctx = Context::default();
        let mut window = Self { editor: Editor::new(&ctx), ctx, last_release: 0.0 };
        window.editor.load(document);
        window.editor.wait_for_envelopes();
        for _ in 0..5 {
            window.frame(Vec::new());
        }
        window
    }

    pub fn frame(&mut self, events: Vec<Event>) -> f64 {
        frame(&self.ctx, events, |ui| self.editor.show(ui))
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        for pressed in [true, false] {
            self.frame(vec![Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers,
            }]);
        }
    }

    /// The name and the track of every slider that can be moved.
    pub fn sliders(&mut self) -> Vec<(String, Rect)> {
        self.ctx.enable_accesskit();
        let mut output = self.ctx.run_ui(input(Vec::new()), |ui| self.editor.show(ui));
        output.textures_delta.clear();
        self.ctx.disable_accesskit();
        let nodes = output.platform_output.accesskit_update.into_iter().flat_map(|tree| tree.nodes);
        let sliders = nodes.filter(|(_, node)| node.role() == Role::Slider && !node.is_disabled());
        let mut found: Vec<_> = sliders
            .filter_map(|(_, node)| {
                let (b, name) = (node.bounds()?, node.label()?.to_owned());
                let corners = [pos2(b.x0 as f32, b.y0 as f32), pos2(b.x1 as f32, b.y1 as f32)];
                Some((name, Rect::from_points(&corners)))
            })
            .collect();
        found.sort_by(|a, b| a.1.top().total_cmp(&b.1.top()));
        found
    }

    /// Drags from `start` through the points, and returns the time of each of their frames.
    /// The frame in which the button comes up is kept in `last_release`.
    pub fn drag(&mut self, start: Pos2, points: impl Iterator<Item = Pos2>) -> Vec<f64> {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.frame(vec![Event::PointerMoved(start)]);
        self.frame(vec![button(start, true)]);
        let mut end = start;
        let times = points
            .inspect(|point| end = *point)
            .map(|point| self.frame(vec![Event::PointerMoved(point)]))
            .collect();
        self.last_release = self.frame(vec![button(end, false)]);
        times
    }
}

//! Painting in document coordinates.

use std::cell::RefCell;

use eframe::egui::{
    Color32, FontId, Id, Mesh, Painter, Rect, Shape, Stroke, StrokeKind, Vec2, vec2,
};
use hodo_core::{Complex, Segment};

use super::Camera;
use super::area::Area;
use super::room::{Room, Spot, Wish};
use super::trace::Trace;
use crate::editor::theme::Palette;

/// A line of this width is one that is being worked on.
const BOLD: f32 = 2.0;
const PADDING: Vec2 = vec2(3.0, 1.0);

/// The shape of a handle or a mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyph {
    Circle,
    Square,
    Diamond,
    Cross,
}

pub struct Brush {
    pub painter: Painter,
    pub camera: Camera,
    pub palette: Palette,
    room: RefCell<Room>,
    /// They are painted last, when it is known where the handles are.
    labels: RefCell<Vec<Label>>,
}

struct Label {
    at: Complex,
    towards: Complex,
    text: String,
    colour: Color32,
}

impl Brush {
    pub fn new(painter: Painter, camera: Camera, palette: Palette) -> Self {
        Self { painter, camera, palette, room: RefCell::default(), labels: RefCell::default() }
    }

    /// Strokes whatever `add` traces.
    pub fn stroke(&self, width: f32, colour: Color32, add: impl FnOnce(&mut Trace)) {
        let mut trace = Trace::new(&self.camera);
        add(&mut trace);
        if width >= BOLD {
            self.room.borrow_mut().avoid(&trace.lines);
        }
        let stroke = Stroke::new(width, colour);
        self.painter.extend(trace.lines.into_iter().map(|line| Shape::line(line, stroke)));
    }

    pub fn dashed(&self, width: f32, colour: Color32, add: impl FnOnce(&mut Trace)) {
        let mut trace = Trace::new(&self.camera);
        add(&mut trace);
        for line in trace.lines {
            self.painter.extend(Shape::dashed_line(&line, Stroke::new(width, colour), 5.0, 4.0));
        }
    }

    pub fn segment(&self, segment: &Segment, width: f32, colour: Color32) {
        self.stroke(width, colour, |trace| trace.segment(segment));
    }

    pub fn segments<'a>(
        &self,
        segments: impl IntoIterator<Item = &'a Segment>,
        width: f32,
        colour: Color32,
    ) {
        self.stroke(width, colour, |trace| {
            segments.into_iter().for_each(|segment| trace.segment(segment))
        });
    }

    /// Shows what a click would select.
    pub fn hover<'a>(&self, segments: impl IntoIterator<Item = &'a Segment>) {
        self.segments(segments, 5.0, self.palette.accent.gamma_multiply(0.35));
    }

    pub fn line(&self, ends: [Complex; 2], width: f32, colour: Color32) {
        self.stroke(width, colour, |trace| trace.polyline(ends));
    }

    /// Fills an area with `colour` at this opacity, and outlines it.
    pub fn area(&self, area: &Area, colour: Color32, opacity: f32) {
        self.fill(area, colour, [opacity, (4.0 * opacity).min(0.9)]);
    }

    /// The same with hardly any fill, for an area that may be larger than the view.
    pub fn outline(&self, area: &Area, colour: Color32) {
        self.fill(area, colour, [0.035, 0.75]);
    }

    fn fill(&self, area: &Area, colour: Color32, [opacity, of_edge]: [f32; 2]) {
        let mut mesh = Mesh { indices: area.indices.clone(), ..Default::default() };
        let fill = colour.gamma_multiply(opacity);
        area.vertices.iter().for_each(|&p| mesh.colored_vertex(self.camera.screen(p), fill));
        self.painter.add(mesh);
        self.stroke(1.0, colour.gamma_multiply(of_edge), |trace| {
            for ring in area.rings() {
                trace.polyline(ring.iter().chain(ring.first()).copied());
            }
        });
    }

    pub fn glyph(&self, glyph: Glyph, at: Complex, radius: f32, fill: Color32, edge: Color32) {
        let (centre, edge) = (self.camera.screen(at), Stroke::new(1.5, edge));
        if !self.camera.rect.expand(radius).contains(centre) {
            return;
        }
        self.keep_clear(Rect::from_center_size(centre, Vec2::splat(2.6 * radius + edge.width)));
        let corners = |offsets: [Vec2; 4]| offsets.map(|offset| centre + offset * radius);
        match glyph {
            Glyph::Circle => drop(self.painter.circle(centre, radius, fill, edge)),
            Glyph::Square => {
                let rect = Rect::from_center_size(centre, Vec2::splat(1.8 * radius));
                self.painter.rect(rect, 1.0, fill, edge, StrokeKind::Middle);
            }
            Glyph::Diamond => {
                let tips =
                    corners([Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT].map(|v| v * 1.3));
                self.painter.add(Shape::convex_polygon(tips.to_vec(), fill, edge));
            }
            Glyph::Cross => {
                let [a, b, c, d] =
                    corners([vec2(-1.0, -1.0), vec2(1.0, 1.0), vec2(-1.0, 1.0), vec2(1.0, -1.0)]);
                self.painter.line_segment([a, b], edge);
                self.painter.line_segment([c, d], edge);
            }
        }
    }

    /// A handle that can be dragged: hollow, filled when selected, and larger under the pointer.
    pub fn handle(
        &self,
        glyph: Glyph,
        at: Complex,
        colour: Color32,
        selected: bool,
        hovered: bool,
    ) {
        let fill = if selected { colour } else { self.palette.paper };
        self.glyph(glyph, at, if hovered { 6.0 } else { 4.2 }, fill, colour);
    }

    /// A point that cannot be dragged.
    pub fn held(&self, glyph: Glyph, at: Complex) {
        self.glyph(glyph, at, 4.6, self.palette.muted, self.palette.muted);
        self.glyph(Glyph::Cross, at, 2.3, self.palette.paper, self.palette.paper);
    }

    /// Keeps labels off a part of the screen.
    pub fn keep_clear(&self, rect: Rect) {
        self.room.borrow_mut().take(rect);
    }

    /// Keeps labels off curves that are painted elsewhere, if there is room.
    pub fn avoid(&self, segments: &[Segment]) {
        let mut trace = Trace::new(&self.camera);
        segments.iter().for_each(|segment| trace.segment(segment));
        self.room.borrow_mut().avoid(&trace.lines);
    }

    /// A short text beside a point, on the side of `towards` if there is room.
    pub fn label(&self, at: Complex, towards: Complex, text: String, colour: Color32) {
        if self.camera.rect.contains(self.camera.screen(at)) {
            self.labels.borrow_mut().push(Label { at, towards, text, colour });
        }
    }

    pub(super) fn wish(&self, at: Complex, towards: Complex, size: Vec2, gap: f32) -> Wish {
        let side = Vec2::angled(if towards.is_finite() { -towards.arg() as f32 } else { 0.0 });
        Wish { anchor: self.camera.screen(at), side, size, gap }
    }

    /// A free place for the label with this id. During a drag it keeps to its side if it can.
    pub(super) fn place(&self, id: Id, wish: Wish) -> Option<(Spot, Rect)> {
        let ctx = self.painter.ctx();
        let is_held = ctx.input(|input| input.pointer.primary_down());
        let last = ctx.data(|data| data.get_temp(id)).filter(|_| is_held);
        let found = self.room.borrow_mut().find(wish, self.camera.rect, last);
        found.inspect(|(spot, _)| {
            ctx.data_mut(|data| data.insert_temp(id, *spot));
        })
    }

    /// Paints the labels that have room. The last, which are about the pointer, choose first.
    pub fn finish(self) {
        for Label { at, towards, text, colour } in self.labels.take().into_iter().rev() {
            let id = Id::unique(("label", text.replace(|c: char| !c.is_alphabetic(), "")));
            let galley = self.painter.layout_no_wrap(text, FontId::proportional(11.5), colour);
            let wish = self.wish(at, towards, galley.size() + 2.0 * PADDING, 11.0);
            let Some((spot, rect)) = self.place(id, wish) else { continue };
            if spot.ring > 0 {
                let leader = Stroke::new(1.0, colour.gamma_multiply(0.5));
                self.painter.line_segment([wish.anchor, rect.clamp(wish.anchor)], leader);
            }
            self.painter.rect_filled(rect, 3.0, self.palette.paper.gamma_multiply(0.8));
            self.painter.galley(rect.min + PADDING, galley, colour);
        }
    }
}

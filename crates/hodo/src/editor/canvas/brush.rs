//! Painting in document coordinates.

use std::cell::RefCell;

use eframe::egui::{
    Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2,
};
use hodo_core::{Complex, Segment};

use super::Camera;
use super::area::Area;
use super::trace::Trace;
use crate::editor::theme::Palette;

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
    /// Where the labels of this frame are, so that later ones can keep off them.
    pub labels: RefCell<Vec<Rect>>,
}

impl Brush {
    pub fn new(painter: Painter, camera: Camera, palette: Palette) -> Self {
        Self { painter, camera, palette, labels: RefCell::default() }
    }

    /// Strokes whatever `add` traces.
    pub fn stroke(&self, width: f32, colour: Color32, add: impl FnOnce(&mut Trace)) {
        let mut trace = Trace::new(&self.camera);
        add(&mut trace);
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
        let mut mesh = Mesh { indices: area.indices.clone(), ..Default::default() };
        let fill = colour.gamma_multiply(opacity);
        area.vertices.iter().for_each(|&p| mesh.colored_vertex(self.camera.screen(p), fill));
        self.painter.add(mesh);
        self.stroke(1.0, colour.gamma_multiply((4.0 * opacity).min(0.9)), |trace| {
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

    /// A short text beside a point, on the side of `towards`.
    pub fn label(&self, at: Complex, towards: Complex, text: String, colour: Color32) {
        let anchor = self.camera.screen(at);
        if !self.camera.rect.contains(anchor) {
            return;
        }
        let galley = self.painter.layout_no_wrap(text, FontId::proportional(11.5), colour);
        let side = Vec2::angled(-towards.arg() as f32);
        let centre: Pos2 = anchor + side * (galley.size() / 2.0 + Vec2::splat(11.0));
        let inside = self.camera.rect.shrink2(galley.size() / 2.0 + Vec2::splat(4.0));
        let mut centre = centre.max(inside.min).min(inside.max);
        // The edge of the canvas may have pushed it back over its point.
        if Rect::from_center_size(centre, galley.size()).expand(6.0).contains(anchor) {
            centre.y = anchor.y + 24f32.copysign(side.y);
        }
        let rect = Align2::CENTER_CENTER.anchor_size(centre, galley.size());
        let moved = |step: u8| {
            rect.translate(vec2(0.0, (f32::from(step) * (rect.height() + 3.0)).copysign(side.y)))
        };
        let is_free = |own: &Rect| self.labels.borrow().iter().all(|other| !other.intersects(*own));
        let rect = (0..4).map(moved).find(is_free).unwrap_or(rect);
        self.labels.borrow_mut().push(rect);
        let backing = self.palette.paper.gamma_multiply(0.8);
        self.painter.rect_filled(rect.expand2(vec2(3.0, 1.0)), 3.0, backing);
        self.painter.galley(rect.min, galley, colour);
    }
}

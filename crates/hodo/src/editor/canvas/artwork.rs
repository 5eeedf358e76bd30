//! A drawing's own paint, ready for the screen: its shapes as polylines, with colours and widths.

use std::ops::Range;

use eframe::egui::{Color32, Pos2};
use hodo_core::Segment;
use hodo_doc::{FillRule, LineCap, LineJoin, NamedPath};

use super::Camera;
use super::trace::Trace;
use crate::editor::theme::Palette;

/// In screen points: a plain line, the thinnest stroke, and the widest that is worth drawing.
const PLAIN: f32 = 1.5;
const THINNEST: f32 = 1.2;
const WIDEST: f32 = 400.0;
/// The edge of a shape that has only a fill. It is what the tools take hold of.
const EDGE: f32 = 1.0;
/// A stroke up to this wide needs no proper ends or corners.
const THIN: f32 = 2.5;

/// How lines are drawn, in screen points.
#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    pub colour: Color32,
    pub width: f32,
    pub cap: LineCap,
    pub join: LineJoin,
    pub mitre_limit: f32,
}

impl Pen {
    fn plain(colour: Color32, width: f32) -> Self {
        Self { colour, width, cap: LineCap::Butt, join: LineJoin::Round, mitre_limit: 4.0 }
    }

    pub fn is_wide(&self) -> bool {
        self.width > THIN
    }
}

/// One coat of paint.
pub enum Coat {
    Fill(Color32, FillRule, Vec<Vec<Pos2>>),
    Stroke(Pen, Vec<Vec<Pos2>>),
}

/// Coats from the bottom to the top.
pub struct Artwork {
    camera: Camera,
    palette: Palette,
    pub coats: Vec<Coat>,
}

impl Artwork {
    pub fn new(camera: Camera, palette: Palette) -> Self {
        Self { camera, palette, coats: Vec::new() }
    }

    pub fn point_count(&self) -> usize {
        let lines =
            self.coats.iter().flat_map(|(Coat::Fill(.., lines) | Coat::Stroke(_, lines))| lines);
        lines.map(Vec::len).sum()
    }

    /// The inside of the paths of one shape, if it has a fill.
    pub fn fill(&mut self, shape: &[NamedPath]) {
        let Some(fill) = shape[0].style.fill else { return };
        let rings = shape.iter().map(|named| Trace::ring(&self.camera, named.path.segments()));
        let rings: Vec<_> = rings.filter(|ring| ring.len() > 2).collect();
        let colour = self.palette.tint(fill.colour).gamma_multiply(fill.opacity as f32);
        self.coats.extend((!rings.is_empty()).then_some(Coat::Fill(colour, fill.rule, rings)));
    }

    /// The line along those segments of a path whose indices pass a test.
    pub fn stroke(&mut self, named: &NamedPath, includes: impl Fn(usize) -> bool) {
        let (mut trace, stroke) = (Trace::new(&self.camera), named.style.stroke.as_ref());
        let pen = self.pen(named);
        trace.overhang(pen.width);
        let mut travelled = stroke.map_or(0.0, |stroke| stroke.dash_offset);
        for (i, segment) in named.path.segments().iter().enumerate() {
            if includes(i) {
                trace.dashed_segment(
                    segment,
                    stroke.map_or(&[], |stroke| &stroke.dashes),
                    travelled,
                );
            }
            travelled += segment.arc_length();
        }
        match self.coats.last_mut() {
            _ if trace.lines.is_empty() => {}
            Some(Coat::Stroke(last, lines)) if *last == pen => lines.append(&mut trace.lines),
            _ => self.coats.push(Coat::Stroke(pen, trace.lines)),
        }
    }

    /// A plain line. It is kept thin, as a wide one would be slow to draw.
    pub fn line(&mut self, segments: &[Segment], width: f32, colour: Color32) {
        let mut trace = Trace::new(&self.camera);
        segments.iter().for_each(|segment| trace.segment(segment));
        self.coats.push(Coat::Stroke(Pen::plain(colour, width.min(THIN)), trace.lines));
    }

    /// Whole shapes, each given by the range of its paths.
    pub fn shapes(&mut self, paths: &[NamedPath], shapes: impl Iterator<Item = Range<usize>>) {
        for shape in shapes.map(|shape| &paths[shape]) {
            self.fill(shape);
            shape.iter().for_each(|named| self.stroke(named, |_| true));
        }
    }

    fn pen(&self, NamedPath { style, .. }: &NamedPath) -> Pen {
        let colour = style.colour().map_or(self.palette.ink, |colour| self.palette.line(colour));
        let width = if style.fill.is_some() { EDGE } else { PLAIN };
        style.stroke.as_ref().map_or(Pen::plain(colour, width), |stroke| Pen {
            colour: colour.gamma_multiply(stroke.opacity.max(0.3) as f32),
            width: ((stroke.width * self.camera.scale()) as f32).clamp(THINNEST, WIDEST),
            cap: stroke.cap,
            join: stroke.join,
            mitre_limit: stroke.mitre_limit.max(1.0) as f32,
        })
    }
}

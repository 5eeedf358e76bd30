//! The curves and the text, in millimetres from the lower left corner of the curves.

use std::collections::{BTreeSet, HashSet};

use hodo_core::Complex;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Name};

use super::font::{Font, shares};
use super::pair;
use crate::approximate::Extent;
use crate::approximate::{Outline, Piece};
use crate::export::groups::{Item, Tree};
use crate::export::picture::{Figure, Picture};
use crate::output::chosen::Chosen;
use crate::{Colour, Document, FillRule, Folded, Label, LineCap, LineJoin, Stroke, TextAnchor};

/// The width of a plain line, and that of a hairline, which at 0 some printers lose.
const PLAIN: f64 = 0.3;
const THINNEST: f64 = 0.1;
pub(super) const SEW_DASHES: [f32; 2] = [3.0, 2.0];
/// The smallest and the largest letters of a name.
const NAME_SIZES: [f64; 2] = [2.0, 12.0];
const NAME_COLOUR: Colour = Colour([0x60; 3]);
/// The place that a curve takes is noted in boxes of about this size.
const GRAIN: f64 = 10.0;

pub(super) struct Drawing {
    pub content: Content,
    /// In the document.
    pub origin: Complex,
    scale: f64,
    pub extent: Extent,
    /// Boxes that together hold all the ink.
    pub inked: Vec<Extent>,
    /// The curves as rough polylines, for a map.
    pub sketch: Vec<Vec<Complex>>,
    pub has_sew_lines: bool,
    /// The sizes of a pattern, each of which a viewer can switch off.
    pub sizes: Vec<String>,
    /// Those that are used, from 0 to 255.
    pub opacities: BTreeSet<u8>,
}

pub(super) fn size_name(size: usize) -> String {
    format!("Size{size}")
}

pub(super) fn state_name(opacity: u8) -> String {
    format!("Opacity{opacity}")
}

impl Drawing {
    /// `scale` is the size of the document's unit.
    pub fn new(part: &Chosen, picture: &Picture, scale: f64, font: &mut Font) -> Self {
        let document = &*part.document;
        let (extent, inked, sketch, has_sew_lines, opacities) = Default::default();
        let mut drawing = Self {
            content: Content::new(),
            origin: picture.drawn.low,
            scale,
            extent,
            inked,
            sketch,
            has_sew_lines,
            sizes: if document.is_graded() { document.sizes().to_vec() } else { Vec::new() },
            opacities,
        };
        for item in Tree::new(document, &picture.figures).flattened() {
            let size = match item {
                Item::Figure(figure) => document.size_index(figure.first.layer),
                Item::Label(label) => document.size_index(&label.layer),
                Item::Layer(_) => None,
            };
            drawing.begin_size(size);
            match item {
                Item::Figure(figure) => {
                    let role =
                        part.roles.get(figure.first.index).filter(|_| !figure.first.is_offset);
                    drawing.figure(figure, role.is_some_and(|role| part.has_allowance(*role)));
                }
                Item::Label(label) => {
                    let label = Label {
                        at: drawing.place(label.at),
                        size: label.size * scale,
                        ..label.clone()
                    };
                    drawing.text(&label, font);
                }
                Item::Layer(_) => {}
            }
            drawing.end_size(size);
        }
        let mut written: HashSet<_> =
            document.labels.iter().map(|label| label.text.trim()).collect();
        for figure in &picture.figures {
            if let Some(name) = figure
                .first
                .name
                .and(figure.first.source.given_name())
                .filter(|name| written.insert(name.trim()))
            {
                drawing.text(&drawing.name(name, figure), font);
            }
        }
        let (is_pattern, sign_size) = (document.is_pattern(), part.sign_size());
        for folded in document.folded().filter(|_| is_pattern) {
            let size = document.size_index(&document.paths[folded.path].layer);
            drawing.begin_size(size);
            drawing.text(&drawing.fold_label(document, &folded, sign_size), font);
            drawing.end_size(size);
        }
        let curves = [picture.drawn.low, picture.drawn.high].map(|corner| drawing.place(corner));
        drawing.extent =
            drawing.inked.iter().flat_map(|ink| [ink.low, ink.high]).chain(curves).collect();
        drawing
    }

    fn begin_size(&mut self, size: Option<usize>) {
        if let Some(size) = size {
            self.content
                .begin_marked_content_with_properties(Name(b"OC"))
                .properties_named(Name(size_name(size).as_bytes()));
        }
    }

    fn end_size(&mut self, size: Option<usize>) {
        size.inspect(|_| _ = self.content.end_marked_content());
    }

    pub fn place(&self, point: Complex) -> Complex {
        (point - self.origin) * self.scale
    }

    /// In the middle of a closed shape, and above the middle of a line.
    fn name(&self, name: &str, figure: &Figure) -> Label {
        let (extent, Outline { pieces, closed }) =
            (Outline::extent(&figure.outlines), &figure.outlines[0]);
        let room =
            (extent.high.re - extent.low.re) * self.scale / name.chars().count().max(4) as f64;
        let size = room.clamp(NAME_SIZES[0], NAME_SIZES[1]);
        let at = match closed {
            true => self.place((extent.low + extent.high) / 2.0) - Complex::I * (size / 3.0),
            false => self.place(pieces[pieces.len() / 2].point(0.5)) + Complex::I * (size / 2.0),
        };
        Label {
            anchor: TextAnchor::Middle,
            colour: NAME_COLOUR,
            ..Label::new(name.to_owned(), at, size)
        }
    }

    /// Along the bracket of a fold, whose arrows have heads of this size.
    fn fold_label(&self, document: &Document, folded: &Folded, size: f64) -> Label {
        let ([from, to], inside) = (folded.line, document.paths[folded.path].orientation());
        let (size, along) = (size.min((to - from).norm() / 20.0), (to - from) * inside);
        let at = (from + to) / 2.0 + Complex::I * Complex::from_polar(3.2 * size, along.arg());
        let label = Label::new("Place on fold".to_owned(), self.place(at), 0.9 * size * self.scale);
        Label { anchor: TextAnchor::Middle, angle: along.arg(), colour: NAME_COLOUR, ..label }
    }

    fn text(&mut self, label: &Label, font: &mut Font) {
        let width = font.write(&mut self.content, label);
        let (left, height) = (-label.anchor.share() * width, label.size);
        let corners = [left, left + width]
            .into_iter()
            .flat_map(|x| [-0.25, 1.0].map(|y| Complex::new(x, y * height)));
        self.inked
            .push(corners.map(|corner| label.at + corner * Complex::cis(label.angle)).collect());
    }

    /// A sew line is dashed, so that it is not taken for the cut line beside it.
    fn figure(&mut self, figure: &Figure, is_sewn: bool) {
        let style = &figure.first.style;
        if let Some(fill) = style.fill {
            let ([red, green, blue], Extent { low, high }) =
                (shares(fill.colour), Outline::extent(&figure.outlines));
            self.inked.push(Extent { low: self.place(low), high: self.place(high) });
            self.begin(fill.opacity).set_fill_rgb(red, green, blue);
            self.trace(&figure.outlines);
            match fill.rule {
                FillRule::NonZero => self.content.fill_nonzero().restore_state(),
                FillRule::EvenOdd => self.content.fill_even_odd().restore_state(),
            };
        }
        let plain = style.colour().is_none().then(|| Stroke {
            join: LineJoin::Round,
            ..Stroke::new(Colour::BLACK, PLAIN / self.scale)
        });
        if let Some(stroke) = style.stroke.as_ref().or(plain.as_ref()) {
            self.begin(stroke.opacity);
            self.pen(stroke);
            if is_sewn && stroke.dashes.is_empty() {
                self.content.set_dash_pattern(SEW_DASHES, 0.0);
            }
            self.has_sew_lines |= is_sewn;
            self.trace(&figure.outlines);
            self.content.stroke().restore_state();
        }
    }

    fn begin(&mut self, opacity: f64) -> &mut Content {
        let opacity = (255.0 * opacity).round() as u8;
        self.content.save_state();
        if opacity < u8::MAX {
            self.opacities.insert(opacity);
            self.content.set_parameters(Name(state_name(opacity).as_bytes()));
        }
        &mut self.content
    }

    fn pen(&mut self, stroke: &Stroke) {
        let ([red, green, blue], scale) = (shares(stroke.colour), self.scale);
        self.content
            .set_stroke_rgb(red, green, blue)
            .set_line_width((stroke.width * scale).max(THINNEST) as f32)
            .set_miter_limit(stroke.mitre_limit.max(1.0) as f32)
            .set_dash_pattern(
                stroke.dashes.iter().map(|dash| (dash * scale) as f32),
                (stroke.dash_offset.max(0.0) * scale) as f32,
            )
            .set_line_cap(match stroke.cap {
                LineCap::Butt => LineCapStyle::ButtCap,
                LineCap::Round => LineCapStyle::RoundCap,
                LineCap::Square => LineCapStyle::ProjectingSquareCap,
            })
            .set_line_join(match stroke.join {
                LineJoin::Mitre => LineJoinStyle::MiterJoin,
                LineJoin::Round => LineJoinStyle::RoundJoin,
                LineJoin::Bevel => LineJoinStyle::BevelJoin,
            });
    }

    fn trace(&mut self, outlines: &[Outline]) {
        for Outline { pieces, closed } in outlines {
            let (x, y) = pair(self.place(pieces[0].point(0.0)));
            self.content.move_to(x, y);
            let mut sketch = vec![self.place(pieces[0].point(0.0))];
            for piece in pieces {
                let (x, y) = pair(self.place(piece.point(1.0)));
                if let Piece::Cubic(points) = piece {
                    let [_, b, c, _] = points.map(|point| pair(self.place(point)));
                    self.content.cubic_to(b.0, b.1, c.0, c.1, x, y);
                } else {
                    self.content.line_to(x, y);
                }
                // A drawing that is too large to print is refused later, and must not take long here.
                let steps = (piece.size() * self.scale / GRAIN).ceil().clamp(1.0, 200.0);
                for k in 0..steps as u32 {
                    let points = [0.0, 0.5, 1.0]
                        .map(|share| self.place(piece.point((f64::from(k) + share) / steps)));
                    self.inked.push(points.into_iter().collect());
                    sketch.push(points[2]);
                }
            }
            self.sketch.push(sketch);
            if *closed {
                self.content.close_path();
            }
        }
    }
}

//! What an SVG, a PNG and a PDF all show.

use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

use hodo_core::{Complex, Path};
use kurbo::{CubicBez, ParamCurveExtrema};

use crate::approximate::Extent;
use crate::approximate::{self, Cubic, Outline, Piece};
use crate::limits::MOST_OUTPUT;
use crate::model::source;
use crate::output::decimal::Grid;
use crate::output::{Entry, Output};
use crate::{Colour, FileError, Fill, FillRule, Label, LineCap, LineJoin, Stroke, Style};

/// The margin round the drawing, as a share of its size.
const MARGIN: f64 = 0.02;

/// A line whose width is a share of the picture's size.
#[derive(Clone, Copy)]
struct Ink {
    colour: Colour,
    width: f64,
}

const CURVE: Ink = Ink { colour: Colour::BLACK, width: 0.002 };
const ORIGINAL: Ink = Ink { colour: Colour([0x8a; 3]), width: 0.001 };
const ENVELOPE: Ink = Ink { colour: Colour([0x00, 0x72, 0xb2]), width: 0.0005 };
const ENVELOPE_OPACITY: f64 = 0.2;

impl Ink {
    fn style(self, page: Extent, fill: Option<Fill>) -> Style {
        let width = self.width * page.size();
        let width = Grid::finer_than(width / 10.0).round(width);
        Style::new(
            Some(Stroke {
                cap: LineCap::Round,
                join: LineJoin::Round,
                ..Stroke::new(self.colour, width)
            }),
            fill,
        )
    }
}

/// Paths that are painted together, each of lines, cubics and arcs.
pub(super) struct Figure<'a> {
    /// It gives the name, the layer and the style.
    pub first: Entry<'a>,
    /// None of these is empty, nor is the list.
    pub outlines: Vec<Outline>,
}

impl Figure<'_> {
    /// A plain line gets a width that suits the page.
    pub fn style(&self, page: Extent) -> Style {
        let style = &*self.first.style;
        if style.colour().is_some() { style.clone() } else { CURVE.style(page, None) }
    }
}

pub(super) struct Picture<'a> {
    pub figures: Vec<Figure<'a>>,
    pub original: Option<Outline>,
    /// The outer rings and the holes.
    pub envelope: Vec<Outline>,
    /// The box round all of it and the labels.
    pub drawn: Extent,
}

impl<'a> Picture<'a> {
    /// Where an imported curve is unchanged, `keeps_sources` draws it as its file had it.
    pub fn new(
        output: &mut Output<'a>,
        tolerance: f64,
        keeps_sources: bool,
    ) -> Result<Self, FileError> {
        let (document, options) = (output.document, output.options);
        let mut outlines = outlines(output, tolerance, keeps_sources)?.into_iter();
        let figures = output.entries.chunk_by(|a, b| a.shape == b.shape).map(|shape| Figure {
            first: shape[0].clone(),
            outlines: outlines
                .by_ref()
                .take(shape.len())
                .filter(|o| !o.pieces.is_empty())
                .collect(),
        });
        let figures: Vec<_> = figures.filter(|figure| !figure.outlines.is_empty()).collect();
        let original = if options.original { original(output, tolerance)? } else { None };
        let polygons = options.envelope.iter().flat_map(|region| region.polygons());
        let envelope: Vec<_> = polygons.flatten().map(|ring| polygon(ring)).collect();

        let painted = figures.iter().flat_map(|figure| {
            let stroke = figure.first.style.stroke.as_ref().filter(|_| document.page.is_none());
            let half = Complex::new(0.5, 0.5) * stroke.map_or(0.0, |stroke| stroke.width);
            figure.outlines.iter().flat_map(corners).flat_map(move |p| [p - half, p + half])
        });
        let others = original.iter().chain(&envelope).flat_map(corners);
        let labels =
            document.labels.iter().flat_map(Label::corners).filter(|_| document.page.is_none());
        let drawn = painted.chain(others).chain(labels).collect();
        Ok(Self { figures, original, envelope, drawn })
    }

    /// Whether a fill would cover the envelope and the original, which then go on top.
    pub fn has_fills(&self) -> bool {
        self.figures.iter().any(|figure| figure.first.style.fill.is_some())
    }

    /// The envelope and the original, each with its name and style, if it is there.
    pub fn overlays(
        &self,
        page: Extent,
    ) -> impl Iterator<Item = (&'static str, &[Outline], Style)> {
        let tint =
            Fill { opacity: ENVELOPE_OPACITY, ..Fill::new(ENVELOPE.colour, FillRule::EvenOdd) };
        let both = [
            ("envelope", &self.envelope[..], ENVELOPE.style(page, Some(tint))),
            ("original", self.original.as_slice(), ORIGINAL.style(page, None)),
        ];
        both.into_iter().filter(|(_, outlines, _)| !outlines.is_empty())
    }

    /// The box round what is drawn, with a margin.
    pub fn frame(&self) -> Extent {
        let margin = if self.drawn.size() > 0.0 { MARGIN * self.drawn.size() } else { 1.0 };
        let margin = Complex::new(margin, margin);
        Extent { low: self.drawn.low - margin, high: self.drawn.high + margin }
    }
}

/// One for each of the output's.
fn outlines(
    output: &mut Output,
    tolerance: f64,
    keeps_sources: bool,
) -> Result<Vec<Outline>, FileError> {
    // Each path alternates between runs that are fitted, which may be empty, and kept curves.
    let (mut runs, mut kept) = (Vec::new(), Vec::new());
    for (entry, whole) in output.entries.iter().zip(&output.outlines) {
        let segments = entry.source.path.segments();
        let sources = if keeps_sources { output.sources(entry) } else { Vec::new() };
        let starts = std::iter::once(0).chain(sources.iter().map(|(run, _)| run.end));
        let ends = sources.iter().map(|(run, _)| run.start).chain([segments.len()]);
        runs.extend(starts.zip(ends).map(|(start, end)| match sources.is_empty() {
            true => whole.clone(),
            false => Outline { pieces: whole.pieces[start..end].to_vec(), closed: false },
        }));
        kept.push(sources);
    }
    let mut fitted = output.follow::<Cubic>(&runs, tolerance, MOST_OUTPUT)?.into_iter();
    let outline = |(whole, sources): (&Outline, Vec<(Range<usize>, &source::Source)>)| {
        let mut pieces = pieces(fitted.next().unwrap_or_default());
        for (_, source) in sources {
            pieces.extend(source.pieces.iter().flat_map(in_quarters));
            pieces.append(&mut self::pieces(fitted.next().unwrap_or_default()));
        }
        Outline { pieces, closed: whole.closed }
    };
    let outlines: Vec<_> = output.outlines.iter().zip(kept).map(outline).collect();
    output.note_empty(outlines.iter().filter(|outline| outline.pieces.is_empty()).count());
    Ok(outlines)
}

fn polygon(ring: &[Complex]) -> Outline {
    Outline {
        pieces: ring.windows(2).map(|pair| Piece::Line(pair[0], pair[1])).collect(),
        closed: true,
    }
}

fn pieces(cubics: Vec<Cubic>) -> Vec<Piece> {
    let piece = |Cubic { points, is_line }| {
        if is_line { Piece::Line(points[0], points[3]) } else { Piece::Cubic(points) }
    };
    cubics.into_iter().map(piece).collect()
}

/// SVG finds an arc's centre from its ends, and near half a turn their rounding would shift it.
fn in_quarters(piece: &Piece) -> Vec<Piece> {
    let Piece::Arc { sweep, .. } = piece else { return vec![piece.clone()] };
    let count = (sweep / FRAC_PI_2 - 0.5).ceil().max(1.0);
    (0..count as u32)
        .map(|k| piece.part_of_arc(f64::from(k) / count, f64::from(k + 1) / count))
        .collect()
}

fn original(output: &mut Output, tolerance: f64) -> Result<Option<Outline>, FileError> {
    let Ok(base) = Path::new(output.document.live_base().to_vec(), false) else {
        output.warn("There is no original to show: no modification is live.".to_owned());
        return Ok(None);
    };
    let outlines = [Outline::offset(&base, 0.0).0];
    let fitted = approximate::approximate(&outlines, tolerance, MOST_OUTPUT, output.progress)?;
    let cubics = fitted.chains.into_iter().find(|cubics| !cubics.is_empty());
    Ok(cubics.map(|cubics| Outline { pieces: pieces(cubics), closed: false }))
}

/// Points whose box is the outline's; for an arc, nearly.
fn corners(outline: &Outline) -> impl Iterator<Item = Complex> {
    outline.pieces.iter().flat_map(|piece| {
        let Piece::Cubic(points) = piece else { return piece.landmarks() };
        let [a, b, c, d] = points.map(|point| (point.re, point.im));
        let bounds = CubicBez::new(a, b, c, d).bounding_box();
        let (low, high) = (Complex::new(bounds.x0, bounds.y0), Complex::new(bounds.x1, bounds.y1));
        [low, high, low, high, low]
    })
}

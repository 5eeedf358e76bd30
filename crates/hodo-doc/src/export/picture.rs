//! What an SVG and a PNG both show.

use hodo_core::{Complex, Path};
use kurbo::{CubicBez, ParamCurveExtrema};

use super::job::Job;
use crate::FileError;
use crate::approximate::{self, Cubic, Outline};
use crate::extent::Extent;
use crate::limits::MOST_OUTPUT;

/// The margin round the drawing, as a share of its size.
const MARGIN: f64 = 0.02;

/// Red, green and blue, and a line's width as a share of the drawing's size.
#[derive(Clone, Copy)]
pub(super) struct Ink {
    pub colour: [u8; 3],
    pub width: f64,
}

pub(super) const CURVE: Ink = Ink { colour: [0, 0, 0], width: 0.002 };
pub(super) const ORIGINAL: Ink = Ink { colour: [0x8a, 0x8a, 0x8a], width: 0.001 };
pub(super) const ENVELOPE: Ink = Ink { colour: [0x00, 0x72, 0xb2], width: 0.0005 };
pub(super) const ENVELOPE_OPACITY: f32 = 0.2;

pub(super) struct Stroke<'a> {
    pub name: Option<&'a str>,
    /// Never empty.
    pub cubics: Vec<Cubic>,
    pub closed: bool,
}

pub(super) struct Picture<'a> {
    pub curves: Vec<Stroke<'a>>,
    pub original: Option<Stroke<'a>>,
    /// The outer rings and the holes.
    pub envelope: Vec<&'a [Complex]>,
    /// With the margin.
    pub page: Extent,
}

impl<'a> Picture<'a> {
    pub fn new(job: &mut Job<'a>, tolerance: f64) -> Result<Self, FileError> {
        let (document, options) = (job.document, job.options);
        let chains = job.approximate(tolerance, MOST_OUTPUT)?.into_iter().zip(&document.paths);
        let curves = chains.filter(|(cubics, _)| !cubics.is_empty()).map(|(cubics, named)| {
            Stroke { name: named.name.as_deref(), cubics, closed: named.path.is_closed() }
        });
        let polygons = options.envelope.iter().flat_map(|region| region.polygons());
        let mut picture = Self {
            curves: curves.collect(),
            original: if options.original { original(job, tolerance)? } else { None },
            envelope: polygons.flatten().map(Vec::as_slice).collect(),
            page: Extent::default(),
        };
        let cubics = picture.curves.iter().chain(&picture.original).flat_map(|s| &s.cubics);
        let rings = picture.envelope.iter().copied().flatten().copied();
        let drawn: Extent = cubics.flat_map(corners).chain(rings).collect();
        let margin = if drawn.size() > 0.0 { MARGIN * drawn.size() } else { 1.0 };
        let margin = Complex::new(margin, margin);
        picture.page = Extent { low: drawn.low - margin, high: drawn.high + margin };
        Ok(picture)
    }
}

fn original<'a>(job: &mut Job, tolerance: f64) -> Result<Option<Stroke<'a>>, FileError> {
    let Some(live) = &job.document.live else {
        job.warnings.push("There is no original to show: no modification is live.".to_owned());
        return Ok(None);
    };
    let outlines = [Outline::offset(&Path::from(live.base), 0.0).0];
    let fitted = approximate::approximate(&outlines, tolerance, MOST_OUTPUT, job.progress)?;
    let cubics = fitted.chains.into_iter().find(|cubics| !cubics.is_empty());
    Ok(cubics.map(|cubics| Stroke { name: None, cubics, closed: false }))
}

/// Two opposite corners of the smallest upright box round a cubic.
fn corners(cubic: &Cubic) -> [Complex; 2] {
    let [a, b, c, d] = cubic.points.map(|point| (point.re, point.im));
    let bounds = CubicBez::new(a, b, c, d).bounding_box();
    [Complex::new(bounds.x0, bounds.y0), Complex::new(bounds.x1, bounds.y1)]
}

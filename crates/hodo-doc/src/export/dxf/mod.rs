//! DXF of AutoCAD 2007, the first in UTF-8. Each path is one spline.

mod layers;
mod spline;

use std::fmt::{self, Display, Formatter};

use self::layers::Layers;
use self::spline::Spline;
use super::job::Job;
use crate::approximate::{Cubic, Outline};
use crate::extent::Extent;
use crate::limits::MOST_OUTPUT;
use crate::{FileError, Units};

/// The tables, blocks and objects that every file must have, as `code value` with `|` between them.
/// The text `{layers}`, `{entities}` and so on stands where the drawing goes.
const SKELETON: &str = include_str!("skeleton.txt");
/// The handles below this one belong to the skeleton.
const FIRST_HANDLE: usize = 0x100;
const PLANAR: u8 = 8;
const RATIONAL: u8 = 4;

pub(super) fn write(job: &mut Job) -> Result<String, FileError> {
    let splines = if job.options.exact {
        spline::exact(job)?
    } else {
        let chains = job.approximate::<Cubic>(job.tolerance()?, MOST_OUTPUT)?;
        chains.into_iter().map(|chain| Spline::of_cubics(&chain)).collect()
    };
    let (units, scale) = job.output_units();
    if units == Units::Pixels {
        job.warnings.push("The drawing is in px, so the DXF file has no unit.".to_owned());
    }
    let (layers, extent) = (Layers::new(&job.document.paths), Outline::extent(&job.outlines));
    Ok(Dxf { splines, layers, extent, units, scale }.to_string())
}

struct Dxf {
    /// One for each path; empty if it has no length.
    splines: Vec<Spline>,
    layers: Layers,
    extent: Extent,
    units: Units,
    scale: f64,
}

impl Display for Dxf {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let first_entity = FIRST_HANDLE + self.layers.names.len();
        let centre = (self.extent.low + self.extent.high) * (self.scale / 2.0);
        let size = if self.extent.size() > 0.0 { self.extent.size() * self.scale } else { 1.0 };
        for item in SKELETON.split(['|', '\n']).map(str::trim).filter(|item| !item.is_empty()) {
            match item {
                "{units}" => group(f, 70, self.unit_code())?,
                "{metric}" => group(f, 70, u8::from(self.units != Units::Inches))?,
                "{next handle}" => {
                    group(f, 5, format_args!("{:X}", first_entity + self.splines.len()))?
                }
                "{view}" => [(12, centre.re), (22, centre.im), (40, 1.2 * size)]
                    .into_iter()
                    .try_for_each(|(code, value)| real(f, code, value))?,
                "{layer count}" => group(f, 70, self.layers.names.len().min(i16::MAX as usize))?,
                "{layers}" => {
                    (FIRST_HANDLE..).zip(&self.layers.names).try_for_each(|(handle, name)| {
                        record(f, "LAYER", handle)?;
                        fixed(f, "330 2|100 AcDbSymbolTableRecord|100 AcDbLayerTableRecord")?;
                        group(f, 2, name)?;
                        fixed(f, "70 0|62 7|6 Continuous|370 -3|390 F")
                    })?
                }
                "{entities}" => {
                    let splines =
                        self.splines.iter().enumerate().filter(|(_, s)| !s.points.is_empty());
                    for (path, spline) in splines {
                        record(f, "SPLINE", first_entity + path)?;
                        self.spline(f, spline, self.layers.of(path))?;
                    }
                }
                _ => fixed(f, item)?,
            }
        }
        Ok(())
    }
}

impl Dxf {
    fn unit_code(&self) -> u8 {
        match self.units {
            Units::Pixels => 0,
            Units::Inches => 1,
            Units::Millimetres => 4,
        }
    }

    /// Each inner knot is repeated as often as the degree, which keeps the Bézier points as they are.
    fn spline(&self, f: &mut Formatter<'_>, spline: &Spline, layer: &str) -> fmt::Result {
        let Spline { degree, points, weights } = spline;
        let spans = (points.len() - 1) / degree;
        fixed(f, "330 17|100 AcDbEntity")?;
        group(f, 8, layer)?;
        fixed(f, "100 AcDbSpline|210 0.0|220 0.0|230 1.0")?;
        group(f, 70, if weights.is_empty() { PLANAR } else { PLANAR | RATIONAL })?;
        let knots = points.len() + degree + 1;
        [(71, *degree), (72, knots), (73, points.len()), (74, 0)]
            .into_iter()
            .try_for_each(|(code, count)| group(f, code, count))?;
        (0..knots)
            .try_for_each(|k| real(f, 40, (k.saturating_sub(1) / degree).min(spans) as f64))?;
        weights.iter().try_for_each(|&weight| real(f, 41, weight))?;
        points.iter().map(|point| point * self.scale).try_for_each(|point| {
            real(f, 10, point.re)?;
            real(f, 20, point.im)?;
            real(f, 30, 0.0)
        })
    }
}

fn group(f: &mut Formatter<'_>, code: u16, value: impl Display) -> fmt::Result {
    writeln!(f, "{code:>3}\n{value}")
}

fn real(f: &mut Formatter<'_>, code: u16, value: f64) -> fmt::Result {
    group(f, code, format_args!("{value:?}"))
}

fn record(f: &mut Formatter<'_>, kind: &str, handle: usize) -> fmt::Result {
    group(f, 0, kind)?;
    group(f, 5, format_args!("{handle:X}"))
}

/// Groups in the notation of the skeleton.
fn fixed(f: &mut Formatter<'_>, groups: &str) -> fmt::Result {
    groups.split('|').try_for_each(|item| {
        let (code, value) = item.split_once(' ').unwrap_or((item, ""));
        writeln!(f, "{code:>3}\n{value}")
    })
}

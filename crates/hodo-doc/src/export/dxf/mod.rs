//! DXF of AutoCAD 2007, the first in UTF-8. Each path is one entity, and each label one text.

mod curve;
mod group;
mod layers;
mod look;
mod spline;

use std::fmt::{self, Display, Formatter};

use self::curve::Curve;
use self::group::{fixed, group, point, real, record};
use self::layers::Layers;
use self::look::{LineTypes, Look};
use self::spline::Spline;
use crate::approximate::Extent;
use crate::approximate::{Cubic, Outline};
use crate::attached::label::CAPITAL_HEIGHT;
use crate::limits::MOST_OUTPUT;
use crate::output::arcs::polylines;
use crate::output::{Entry, Output};
use crate::units::CSS_PIXEL;
use crate::{Colour, FileError, Label, Units};

/// The tables, blocks and objects that every file must have, as `code value` with `|` between them.
/// The text `{layers}`, `{entities}` and so on stands where the drawing goes.
const SKELETON: &str = include_str!("skeleton.txt");
/// The handles below this one belong to the skeleton.
const FIRST_HANDLE: usize = 0x100;
const LOCKED: u8 = 4;

pub(super) fn write(output: &mut Output) -> Result<String, FileError> {
    let curves: Vec<_> = if output.options.arcs || output.options.explode {
        polylines(output, output.tolerance()?)?.into_iter().map(Curve::Arcs).collect()
    } else if output.options.exact {
        spline::exact(output)?.into_iter().map(Curve::Spline).collect()
    } else {
        let chains = output.approximate::<Cubic>(output.tolerance()?, MOST_OUTPUT)?;
        chains.into_iter().map(|chain| Curve::Spline(Spline::of_cubics(&chain))).collect()
    };
    let (units, scale) = output.output_units();
    if units == Units::Pixels {
        output.warn("The drawing is in px, so the DXF file has no unit.".to_owned());
    }
    let document = output.document;
    let filled = output.entries.iter().filter(|entry| entry.style.fill.is_some()).count();
    if filled > 0 {
        output.warn(format!("Fills are not written to DXF, only their outlines: {filled}."));
    }
    let (mut layers, mut line_types) = (Layers::new(document), LineTypes::default());
    let mut look = |layer: &Option<String>, name, colour: Option<Colour>| {
        let layer = layers.of(layer.as_deref(), name);
        let colour = colour.filter(|colour| *colour != layers.entries[layer].colour);
        Look { layer, colour, weight: None, line_type: None }
    };
    let millimetres = scale * units.millimetres().unwrap_or(CSS_PIXEL);
    let looks = output.entries.iter().map(|Entry { name, layer, style, .. }| Look {
        weight: style.stroke.as_ref().and_then(|stroke| look::weight(stroke.width * millimetres)),
        line_type: style.stroke.as_ref().and_then(|stroke| line_types.of(stroke, scale)),
        ..look(layer, *name, style.colour())
    });
    let entities = |(curve, look): (Curve, Look)| {
        let curves = if output.options.explode { curve.exploded() } else { vec![curve] };
        curves.into_iter().map(move |curve| (curve, look))
    };
    let curves = curves
        .into_iter()
        .zip(looks)
        .filter(|(curve, _)| !curve.is_empty())
        .flat_map(entities)
        .collect();
    let labels = document
        .labels
        .iter()
        .map(|label| (label, look(&label.layer, None, Some(label.colour))))
        .collect();
    let extent = Outline::extent(&output.outlines);
    Ok(Dxf { curves, labels, layers, line_types, extent, units, scale }.to_string())
}

struct Dxf<'a> {
    curves: Vec<(Curve, Look)>,
    labels: Vec<(&'a Label, Look)>,
    layers: Layers<'a>,
    line_types: LineTypes,
    extent: Extent,
    units: Units,
    scale: f64,
}

impl Display for Dxf<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let first_line_type = FIRST_HANDLE + self.layers.entries.len();
        let first_curve = first_line_type + self.line_types.patterns.len();
        let first_label = first_curve + self.curves.len();
        let count =
            |f: &mut Formatter<'_>, count: usize| group(f, 70, count.min(i16::MAX as usize));
        let centre = (self.extent.low + self.extent.high) * (self.scale / 2.0);
        let size = if self.extent.size() > 0.0 { self.extent.size() * self.scale } else { 1.0 };
        for item in SKELETON.split(['|', '\n']).map(str::trim).filter(|item| !item.is_empty()) {
            match item {
                "{units}" => group(f, 70, self.unit_code())?,
                "{metric}" => group(f, 70, u8::from(self.units != Units::Inches))?,
                "{next handle}" => {
                    group(f, 5, format_args!("{:X}", first_label + self.labels.len()))?
                }
                "{view}" => [(12, centre.re), (22, centre.im), (40, 1.2 * size)]
                    .into_iter()
                    .try_for_each(|(code, value)| real(f, code, value))?,
                "{line type count}" => count(f, 3 + self.line_types.patterns.len())?,
                "{line types}" => self.line_types.write(f, first_line_type)?,
                "{layer count}" => count(f, self.layers.entries.len())?,
                "{layers}" => {
                    for (handle, layer) in (FIRST_HANDLE..).zip(&self.layers.entries) {
                        record(f, "LAYER", handle)?;
                        fixed(f, "330 2|100 AcDbSymbolTableRecord|100 AcDbLayerTableRecord")?;
                        group(f, 2, &layer.name)?;
                        group(f, 70, if layer.locked { LOCKED } else { 0 })?;
                        look::colour(f, layer.colour, if layer.hidden { -1 } else { 1 })?;
                        fixed(
                            f,
                            if layer.is_skipped { "6 Continuous|290 0" } else { "6 Continuous" },
                        )?;
                        fixed(f, "370 -3|390 F")?;
                    }
                }
                "{entities}" => {
                    for (handle, (curve, look)) in (first_curve..).zip(&self.curves) {
                        self.entity(f, curve.kind(), handle, look)?;
                        curve.write(f, self.scale)?;
                    }
                    for (handle, (label, look)) in (first_label..).zip(&self.labels) {
                        self.entity(f, "TEXT", handle, look)?;
                        self.text(f, label)?;
                    }
                }
                _ => fixed(f, item)?,
            }
        }
        Ok(())
    }
}

impl Dxf<'_> {
    fn unit_code(&self) -> u8 {
        match self.units {
            Units::Pixels => 0,
            Units::Inches => 1,
            Units::Millimetres => 4,
        }
    }

    fn entity(&self, f: &mut Formatter<'_>, kind: &str, handle: usize, look: &Look) -> fmt::Result {
        record(f, kind, handle)?;
        fixed(f, "330 17|100 AcDbEntity")?;
        group(f, 8, &self.layers.entries[look.layer].name)?;
        look.line_type.map_or(Ok(()), |index| group(f, 6, LineTypes::name(index)))?;
        look.colour.map_or(Ok(()), |colour| look::colour(f, colour, 1))?;
        look.weight.map_or(Ok(()), |weight| group(f, 370, weight))
    }

    fn text(&self, f: &mut Formatter<'_>, label: &Label) -> fmt::Result {
        // A caret, two per cent signs and `\U+` would each start a code.
        let text =
            label.text.replace(char::is_control, " ").replace('^', "^ ").replace("%%", "%%%%%%");
        fixed(f, "100 AcDbText")?;
        point(f, 10, label.at * self.scale)?;
        real(f, 40, label.size * CAPITAL_HEIGHT * self.scale)?;
        group(f, 1, text.replace("\\U+", "\\U+005CU+"))?;
        real(f, 50, label.angle.to_degrees())?;
        group(f, 72, 2.0 * label.anchor.share())?;
        point(f, 11, label.at * self.scale)?;
        fixed(f, "100 AcDbText")
    }
}

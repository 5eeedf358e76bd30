//! Colours, weights and dashes, as near as DXF can say them.

use std::collections::HashMap;
use std::fmt::{self, Formatter};

use super::group::{fixed, group, real, record};
use crate::model::palette;
use crate::output::decimal::significant;
use crate::{Colour, Stroke};

/// The only weights there are, in hundredths of a millimetre.
const WEIGHTS: [u8; 24] = [
    0, 5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200,
    211,
];

/// How an entity is drawn.
#[derive(Clone, Copy)]
pub(super) struct Look {
    /// By its index.
    pub layer: usize,
    /// `None` is the layer's.
    pub colour: Option<Colour>,
    /// `None` is the thinnest.
    pub weight: Option<u8>,
    /// By its index; `None` is a solid line.
    pub line_type: Option<usize>,
}

/// The nearest weight to a width in millimetres.
pub(super) fn weight(millimetres: f64) -> Option<u8> {
    let miss = |weight: &u8| (f64::from(*weight) - 100.0 * millimetres).abs();
    WEIGHTS.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b))).filter(|_| millimetres > 0.0)
}

/// Older programs know only the numbered colours. A layer that is off has its number negated.
pub(super) fn colour(f: &mut Formatter<'_>, colour: Colour, sign: i64) -> fmt::Result {
    let (number, Colour([red, green, blue])) = (palette::number(colour), colour);
    group(f, 62, sign * number)?;
    if palette::colour(number) == colour {
        Ok(())
    } else {
        group(f, 420, u32::from_be_bytes([0, red, green, blue]))
    }
}

/// A line type for each pattern of dashes.
#[derive(Default)]
pub(super) struct LineTypes {
    /// A dash is positive and a gap negative.
    pub patterns: Vec<Vec<f64>>,
    known: HashMap<Vec<u64>, usize>,
}

impl LineTypes {
    pub fn of(&mut self, stroke: &Stroke, scale: f64) -> Option<usize> {
        let signed = stroke.dashes.iter().zip([scale, -scale].into_iter().cycle());
        let pattern: Vec<_> =
            signed.map(|(length, factor)| significant(length * factor, 9)).collect();
        (!pattern.is_empty()).then(|| {
            *self.known.entry(pattern.iter().map(|x| x.to_bits()).collect()).or_insert_with(|| {
                self.patterns.push(pattern);
                self.patterns.len() - 1
            })
        })
    }

    pub fn name(index: usize) -> String {
        format!("Dashes {}", index + 1)
    }

    pub fn write(&self, f: &mut Formatter<'_>, first_handle: usize) -> fmt::Result {
        for (index, pattern) in self.patterns.iter().enumerate() {
            record(f, "LTYPE", first_handle + index)?;
            fixed(f, "330 5|100 AcDbSymbolTableRecord|100 AcDbLinetypeTableRecord")?;
            group(f, 2, Self::name(index))?;
            fixed(f, "70 0|3|72 65")?;
            group(f, 73, pattern.len())?;
            real(f, 40, pattern.iter().map(|length| length.abs()).sum())?;
            pattern
                .iter()
                .try_for_each(|&length| real(f, 49, length).and_then(|()| fixed(f, "74 0")))?;
        }
        Ok(())
    }
}

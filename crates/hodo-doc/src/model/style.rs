//! How a path is painted. Laser software chooses between cutting and engraving by this.

use std::fmt::{self, Display};

use crate::limits::MOST_DASHES;
use crate::model::Unknown;
use crate::{FileError, LARGEST_COORDINATE};

/// A colour in sRGB. It prints as `#rrggbb`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Colour(
    /// Red, green and blue.
    pub [u8; 3],
);

impl Colour {
    /// `#000000`.
    pub const BLACK: Self = Self([0; 3]);
}

impl Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

impl std::str::FromStr for Colour {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_hex = |digits: &&str| digits.len() == 6 && !digits.starts_with('+');
        let number = text.strip_prefix('#').filter(is_hex).map(|hex| u32::from_str_radix(hex, 16));
        let [_, red, green, blue] =
            number.and_then(Result::ok).ok_or("a colour is written #rrggbb")?.to_be_bytes();
        Ok(Self([red, green, blue]))
    }
}

/// The paint of a path. With neither stroke nor fill it is a plain line, as the pen draws it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// The line along the path.
    pub stroke: Option<Stroke>,
    /// The area inside it.
    pub fill: Option<Fill>,
    pub(crate) unknown: Unknown,
}

impl Style {
    /// A style with these paints.
    pub fn new(stroke: Option<Stroke>, fill: Option<Fill>) -> Self {
        Self { stroke, fill, unknown: Unknown::new() }
    }

    /// The colour that stands for the path: the stroke's, or else the fill's. `None` if plain.
    pub fn colour(&self) -> Option<Colour> {
        self.stroke.as_ref().map(|stroke| stroke.colour).or(self.fill.map(|fill| fill.colour))
    }

    pub(crate) fn scale(&mut self, factor: f64) {
        if let Some(Stroke { width, dashes, dash_offset, .. }) = &mut self.stroke {
            dashes.iter_mut().chain([width, dash_offset]).for_each(|length| *length *= factor);
        }
    }
}

/// A line along a path. Lengths are in the document's unit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// Its colour.
    pub colour: Colour,
    /// From 0 for clear to 1 for opaque.
    pub opacity: f64,
    /// 0 is a hairline: the thinnest that the device draws.
    pub width: f64,
    /// The lengths of a dash, a gap, a dash and so on, an even number of them. Empty if solid.
    pub dashes: Vec<f64>,
    /// How far into the dashes the path starts.
    pub dash_offset: f64,
    /// The shape of its ends.
    pub cap: LineCap,
    /// The shape of its corners.
    pub join: LineJoin,
    /// A mitre longer than this many widths is bevelled.
    pub mitre_limit: f64,
}

impl Stroke {
    /// An opaque, solid line with SVG's usual ends and corners.
    pub fn new(colour: Colour, width: f64) -> Self {
        Self {
            colour,
            opacity: 1.0,
            width,
            dashes: Vec::new(),
            dash_offset: 0.0,
            cap: LineCap::Butt,
            join: LineJoin::Mitre,
            mitre_limit: 4.0,
        }
    }
}

/// The shape of a stroke's ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineCap {
    /// Cut off at the end point.
    Butt,
    /// Half a disc.
    Round,
    /// Half a square.
    Square,
}

/// The shape of a stroke's corners.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineJoin {
    /// Pointed.
    Mitre,
    /// An arc.
    Round,
    /// Cut off.
    Bevel,
}

/// The paint inside a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fill {
    /// Its colour.
    pub colour: Colour,
    /// From 0 for clear to 1 for opaque.
    pub opacity: f64,
    /// What counts as inside.
    pub rule: FillRule,
}

impl Fill {
    /// An opaque fill.
    pub fn new(colour: Colour, rule: FillRule) -> Self {
        Self { colour, opacity: 1.0, rule }
    }
}

/// Which points are inside a shape, by how often its paths wind round them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FillRule {
    /// Any number of times but zero, so a hole runs the other way.
    NonZero,
    /// An odd number of times.
    EvenOdd,
}

impl FillRule {
    /// `nonzero` or `evenodd`, as in SVG.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::NonZero => "nonzero",
            Self::EvenOdd => "evenodd",
        }
    }
}

pub(crate) fn check_style(style: &Style) -> Result<(), FileError> {
    let refuse = |cause: &str| Err(FileError::because(cause));
    let opacities = [style.stroke.as_ref().map(|s| s.opacity), style.fill.map(|f| f.opacity)];
    if !opacities.iter().flatten().all(|opacity| (0.0..=1.0).contains(opacity)) {
        return refuse("an opacity must be from 0 to 1");
    }
    let Some(stroke) = &style.stroke else { return Ok(()) };
    let others = [stroke.width, stroke.mitre_limit, stroke.dash_offset.abs()];
    if !stroke.dashes.iter().chain(&others).all(|x| (0.0..=LARGEST_COORDINATE).contains(x)) {
        return refuse("a stroke's width or dash is negative, not finite or too large");
    }
    let count = stroke.dashes.len();
    if count % 2 == 1
        || count > MOST_DASHES
        || (count > 0 && stroke.dashes.iter().all(|&x| x == 0.0))
    {
        return refuse(&format!(
            "dashes need an even number of lengths, at most {MOST_DASHES}, not all 0"
        ));
    }
    Ok(())
}

use hodo_core::Complex;

use crate::document::Unknown;
use crate::identity::Ignored;
use crate::{Colour, LabelId};

/// The height of a capital as a share of the font's size. CAD programs size text by the former.
pub(crate) const CAPITAL_HEIGHT: f64 = 0.72;
/// The width of a usual letter, as a share of the font's size.
const LETTER_WIDTH: f64 = 0.55;

/// One line of text. It is shown and exported, but never cut.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// What it says.
    pub text: String,
    /// A point of its baseline.
    pub at: Complex,
    /// Which part of the line is at that point.
    pub anchor: Anchor,
    /// The size of the font (its em), in the document's unit.
    pub size: f64,
    /// The direction of the baseline, in radians from the x axis.
    pub angle: f64,
    /// Its colour.
    pub colour: Colour,
    /// The font family, for programs that have it. Hodo draws every label in its own.
    pub font: Option<String>,
    /// Whether it is bold.
    pub bold: bool,
    /// Whether it is italic.
    pub italic: bool,
    /// The name of its [`Layer`](crate::Layer).
    pub layer: Option<String>,
    pub(crate) id: Ignored<LabelId>,
    pub(crate) unknown: Unknown,
}

impl Label {
    /// Level, black text that starts at a point.
    pub fn new(text: String, at: Complex, size: f64) -> Self {
        Self {
            text,
            at,
            anchor: Anchor::Start,
            size,
            angle: 0.0,
            colour: Colour::BLACK,
            font: None,
            bold: false,
            italic: false,
            layer: None,
            id: Ignored::default(),
            unknown: Unknown::new(),
        }
    }

    /// The corners of a box that roughly holds it. The true width depends on the font.
    pub fn corners(&self) -> [Complex; 4] {
        let width = LETTER_WIDTH * self.text.chars().count() as f64;
        let left = -self.anchor.share() * width;
        [(left, -0.25), (left + width, -0.25), (left + width, 1.0), (left, 1.0)]
            .map(|(x, y)| self.at + Complex::new(x, y) * Complex::from_polar(self.size, self.angle))
    }
}

/// The part of a [`Label`] that is at its point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// Its left end.
    Start,
    /// Its middle.
    Middle,
    /// Its right end.
    End,
}

impl Anchor {
    /// The share of the line that lies to the left of the point.
    pub fn share(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

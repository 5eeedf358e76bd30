//! A line of text.

use hodo_core::{Complex, Similarity};

use super::{Attached, Copies, each_followed};
use crate::limits::{MOST_LABELS, check_point, check_positive};
use crate::model::Unknown;
use crate::model::identity::{Ignored, Registry};
use crate::model::succession::Succession;
use crate::{Colour, FileError, LabelId, NamedPath, PathAnchor, PathId};

/// The height of a capital as a share of the font's size. CAD programs size text by the former.
pub(crate) const CAPITAL_HEIGHT: f64 = 0.72;
/// The width of a usual letter, as a share of the font's size.
const LETTER_WIDTH: f64 = 0.55;
/// An arrow runs this share of the font's size below the baseline.
const ARROW_BELOW: f64 = 0.4;

/// One line of text. It is shown and exported, but never cut.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// What it says.
    pub text: String,
    /// A point of its baseline.
    pub at: Complex,
    /// Which part of the line is at that point.
    pub anchor: TextAnchor,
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
    /// The place on a path that it moves with.
    pub follows: Option<PathAnchor>,
    /// The length of an arrow with two heads along its baseline, as a grain line has.
    pub arrow: Option<f64>,
    pub(crate) id: Ignored<LabelId>,
    pub(crate) unknown: Unknown,
}

impl Label {
    /// Level, black text that starts at a point.
    pub fn new(text: String, at: Complex, size: f64) -> Self {
        Self {
            text,
            at,
            anchor: TextAnchor::Start,
            size,
            angle: 0.0,
            colour: Colour::BLACK,
            font: None,
            bold: false,
            italic: false,
            layer: None,
            follows: None,
            arrow: None,
            id: Ignored::default(),
            unknown: Unknown::new(),
        }
    }

    /// Its id in a [`History`](crate::History).
    pub fn id(&self) -> LabelId {
        self.id.0
    }

    /// The image of this label. A mirrored one covers the mirrored place, and can still be read.
    pub fn transformed(&self, by: Similarity) -> Self {
        let (mut label, along) = (self.clone(), by.vector(Complex::cis(self.angle)));
        (label.at, label.size, label.angle) =
            (by.point(self.at), self.size * by.scale(), along.arg());
        label.arrow = self.arrow.map(|length| length * by.scale());
        if by.mirrors() && along.re < 0.0 {
            label.angle = (-along).arg();
            label.anchor = match self.anchor {
                TextAnchor::Start => TextAnchor::End,
                TextAnchor::Middle => TextAnchor::Middle,
                TextAnchor::End => TextAnchor::Start,
            };
        } else if by.mirrors() {
            label.at -= Complex::from_polar(CAPITAL_HEIGHT * label.size, label.angle) * Complex::I;
        }
        label
    }

    /// The two ends of its arrow.
    pub(crate) fn arrow_ends(&self) -> Option<[Complex; 2]> {
        let (length, direction) = (self.arrow?, Complex::cis(self.angle));
        let start = Complex::new(-self.anchor.share() * length, -ARROW_BELOW * self.size);
        Some([start, start + length].map(|end| self.at + end * direction))
    }

    /// The corners of a box that roughly holds it. The true width depends on the font.
    pub fn corners(&self) -> [Complex; 4] {
        let width = LETTER_WIDTH * self.text.chars().count() as f64;
        let width = width.max(self.arrow.unwrap_or(0.0) / self.size);
        let left = -self.anchor.share() * width;
        let low = if self.arrow.is_some() { -2.0 * ARROW_BELOW } else { -0.25 };
        [(left, low), (left + width, low), (left + width, 1.0), (left, 1.0)]
            .map(|(x, y)| self.at + Complex::new(x, y) * Complex::from_polar(self.size, self.angle))
    }

    /// It stays where it is if its path is deleted.
    fn after(&self, succession: &Succession) -> Option<Vec<Self>> {
        let anchor = self.follows.filter(|anchor| succession.old(anchor.path).is_some())?;
        let follows = anchor.followed(succession);
        let before = succession.old(anchor.path).and_then(|old| anchor.point(old));
        let after = follows.and_then(|anchor| anchor.point(succession.new_path(anchor.path)?));
        let shift = before.zip(after).map_or(Complex::ZERO, |(before, after)| after - before);
        Some(vec![Self { at: self.at + shift, follows, ..self.clone() }])
    }
}

impl Attached for Label {
    const NOUN: &'static str = "label";
    const MOST: usize = MOST_LABELS;

    fn layer(&self) -> &Option<String> {
        &self.layer
    }

    fn paths(&self) -> &[PathId] {
        self.follows.as_ref().map_or(&[], |anchor| std::slice::from_ref(&anchor.path))
    }

    fn followed(all: &[Self], _: &[NamedPath], succession: &Succession) -> Option<Vec<Self>> {
        each_followed(all, |label| label.after(succession))
    }

    fn on_copies(&self, copy: Copies) -> Option<Self> {
        let follows =
            self.follows.and_then(|anchor| Some(PathAnchor { path: copy(anchor.path)?, ..anchor }));
        Some(Self { follows, ..self.clone() })
    }

    fn scale(&mut self, factor: f64) {
        (self.at, self.size) = (self.at * factor, self.size * factor);
        self.arrow = self.arrow.map(|length| length * factor);
        self.follows = self.follows.map(|anchor| anchor.scaled(factor));
    }

    fn check(&self) -> Result<(), FileError> {
        check_positive("size of a label", Some(self.size))?;
        check_positive("length of an arrow", self.arrow)?;
        self.follows.map_or(Ok(()), PathAnchor::check)?;
        [self.at, self.angle.into()].into_iter().try_for_each(check_point)
    }

    fn enrol(labels: &mut [Self], registry: &mut Registry) {
        registry.enrol(labels.iter_mut().map(|label| &mut label.id.0.0), Default::default());
    }
}

/// The part of a [`Label`] that is at its point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextAnchor {
    /// Its left end.
    Start,
    /// Its middle.
    Middle,
    /// Its right end.
    End,
}

impl TextAnchor {
    /// The share of the line that lies to the left of the point.
    pub fn share(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

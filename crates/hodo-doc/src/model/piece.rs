//! What makes a path a part of a garment's piece, and what a garment file says besides its curves.

use hodo_core::{Complex, Similarity};

use crate::NodeId;

/// The keys of the text that Hodo reads and writes.
pub(crate) const PIECE_NAME: &str = "Piece Name";
pub(crate) const SIZE: &str = "Size";
pub(crate) const QUANTITY: &str = "Quantity";
pub(crate) const SAMPLE_SIZE: &str = "Sample Size";
/// The layers of a garment file that hold no lines of a piece.
pub(crate) const TURN_POINTS: u8 = 2;
pub(crate) const CURVE_POINTS: u8 = 3;
pub(crate) const NOTCHES: u8 = 4;
pub(crate) const DRILL_HOLES: u8 = 13;
pub(crate) const ANNOTATION: u8 = 15;

/// What a path is to its piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PieceRole {
    /// The closed line along which the piece is cut.
    Outline,
    /// The line along which it is sewn, where the outline has an allowance.
    Sew,
    /// A line on the piece, such as a dart.
    Internal,
    /// A hole in it.
    Cutout,
    /// The direction of the cloth's threads.
    Grain,
    /// The line about which it is mirrored.
    Fold,
    /// Anything else, such as a drill hole or a stripe line.
    Other,
}

impl PieceRole {
    const LAYERS: [(Self, u8); 6] = [
        (Self::Outline, 1),
        (Self::Fold, 6),
        (Self::Grain, 7),
        (Self::Internal, 8),
        (Self::Cutout, 11),
        (Self::Sew, 14),
    ];

    /// `outline`, `sew`, `internal`, `cutout`, `grain`, `fold` or `other`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Outline => "outline",
            Self::Sew => "sew",
            Self::Internal => "internal",
            Self::Cutout => "cutout",
            Self::Grain => "grain",
            Self::Fold => "fold",
            Self::Other => "other",
        }
    }

    /// That of the lines on a layer of a garment file.
    pub(crate) fn of_layer(layer: u8) -> Self {
        Self::LAYERS
            .into_iter()
            .find(|(_, own)| *own == layer)
            .map_or(Self::Other, |(role, _)| role)
    }

    pub(crate) fn layer(self) -> u8 {
        Self::LAYERS.into_iter().find(|(role, _)| *role == self).map_or(8, |(_, layer)| layer)
    }
}

/// A path's place in its piece. Its size is that of its layer.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Member {
    pub piece: String,
    pub role: PieceRole,
    /// The paths of one piece that have the same number are *twins*: one line in different sizes.
    pub line: u64,
    /// A node whose id is below this is the same vertex in every twin.
    pub shared: u64,
    pub entity: Option<Entity>,
    /// Only an outline has one.
    pub block: Option<Block>,
}

/// How a path was written in its garment file. Its vertices are its shared nodes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entity {
    pub layer: u8,
    pub form: Form,
    pub turns: Vec<NodeId>,
    /// The vertices at which a polyline started.
    pub breaks: Vec<NodeId>,
    /// A vertex is listed once for each time that it was repeated.
    pub repeats: Vec<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Line,
    /// One or more polylines, end to end.
    Open,
    /// One polyline with the closed flag.
    Closed,
    /// A point, which is shown as a circle of the usual size.
    Point,
    /// A point with a diameter.
    Hole,
}

/// One piece in one size, apart from its lines and notches.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Block {
    pub name: String,
    /// How far the piece has been moved from its place in the file.
    pub shift: Complex,
    /// Whether it had no turn points, curve points or notches, as most sizes in Gerber's files.
    pub is_bare: bool,
    pub items: Vec<Item>,
}

/// A text or a line that is not shown, and goes back into a garment file as it came.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Item {
    pub layer: u8,
    /// In the file's coordinates.
    pub at: Complex,
    /// From there to the end of a line. For a text, its height in the direction of its baseline.
    pub extent: Complex,
    /// A line has none.
    pub text: Option<String>,
    /// The line and the node that it goes with, as the number of a grade rule does.
    pub vertex: Option<(u64, NodeId)>,
    /// Whether only the sample size gave it, and this is a copy.
    pub is_carried: bool,
}

/// How a notch is cut. Directions are measured against the normal that points into the piece.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Notch {
    /// It stands for the notch's shape.
    pub layer: u8,
    pub depth: Option<f64>,
    pub width: Option<f64>,
    pub angle: Option<f64>,
    /// How far from the curve the file had it, as on a chord.
    pub aside: Complex,
}

/// What belongs to a pattern as a whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Garment {
    /// If there are several, each is the name of the layer that holds it.
    pub sizes: Vec<String>,
    /// The index of the base size.
    pub base: usize,
    /// The text outside the blocks.
    pub items: Vec<Item>,
}

impl Item {
    pub fn text(layer: u8, at: Complex, extent: Complex, text: String) -> Self {
        Self { layer, at, extent, text: Some(text), vertex: None, is_carried: false }
    }

    /// The two parts of a text such as `Size: M`.
    pub fn entry(&self) -> Option<(&str, &str)> {
        self.text.as_ref()?.split_once(':').map(|(key, value)| (key.trim(), value.trim()))
    }

    pub fn has_key(&self, key: &str) -> bool {
        self.entry().is_some_and(|(own, _)| own.eq_ignore_ascii_case(key))
    }
}

/// The value that some items give for a key, in any letter case.
pub(crate) fn value<'a>(items: &'a [Item], key: &str) -> Option<&'a str> {
    let entry = items.iter().find(|item| item.has_key(key))?.entry();
    entry.map(|(_, value)| value).filter(|value| !value.is_empty())
}

/// Gives a key a value. A new text is put below the last, or else at the place and height of `first`.
pub(crate) fn set_value(items: &mut Vec<Item>, key: &str, new: &str, first: [Complex; 2]) {
    if let Some(item) = items.iter_mut().find(|item| item.has_key(key)) {
        item.text = item
            .entry()
            .filter(|(_, old)| *old != new)
            .map(|(key, _)| format!("{key}: {new}"))
            .or(item.text.take());
        return;
    }
    let last = items.iter().rfind(|item| item.entry().is_some());
    let [at, extent] =
        last.map_or(first, |last| [last.at - 1.5 * Complex::I * last.extent, last.extent]);
    items.push(Item::text(1, at, extent, format!("{key}: {new}")));
}

impl Member {
    /// A piece that is only moved keeps its place in the file.
    pub fn transform(&mut self, by: Similarity) {
        let Some(block) = &mut self.block else { return };
        if !by.mirrors() && by.vector(Complex::ONE) == Complex::ONE {
            block.shift += by.point(Complex::ZERO);
            return;
        }
        let shift = block.shift * by.scale();
        for item in &mut block.items {
            (item.at, item.extent) =
                (by.point(item.at + block.shift) - shift, by.vector(item.extent));
        }
        block.shift = shift;
    }
}

impl Notch {
    pub fn scale(&mut self, factor: f64) {
        [&mut self.depth, &mut self.width]
            .into_iter()
            .flatten()
            .for_each(|length| *length *= factor);
        self.aside *= factor;
    }
}

use std::collections::BTreeMap;

use hodo_core::{Align, Complex, Path, Segment};

use crate::{Live, Place};

/// The keys of a JSON object that this version does not know, kept for the next save.
pub(crate) type Unknown = serde_json::Map<String, serde_json::Value>;

/// A drawing: paths as shown, and at most one modification that is still live.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Document {
    /// The unit of every coordinate.
    pub units: Units,
    /// The paths as shown, the live modification included.
    pub paths: Vec<NamedPath>,
    /// The modification that has not been applied yet.
    pub live: Option<Live>,
    /// What the editor showed when the document was saved.
    pub view: Option<View>,
    pub(crate) unknown: Unknown,
}

impl Document {
    /// A drawing of these paths.
    pub fn new(units: Units, paths: Vec<NamedPath>) -> Self {
        Self { units, paths, ..Self::default() }
    }

    /// The segment at a place, as shown.
    pub fn segment(&self, place: Place) -> Option<&Segment> {
        self.paths.get(place.path)?.path.segments().get(place.segment)
    }
}

/// The unit of length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Units {
    /// Millimetres.
    #[default]
    Millimetres,
    /// Inches.
    Inches,
    /// Pixels, which have no physical size.
    Pixels,
}

impl Units {
    /// `mm`, `in` or `px`.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Millimetres => "mm",
            Self::Inches => "in",
            Self::Pixels => "px",
        }
    }

    /// The length of one unit in millimetres; `None` for pixels.
    pub fn millimetres(self) -> Option<f64> {
        match self {
            Self::Millimetres => Some(1.0),
            Self::Inches => Some(25.4),
            Self::Pixels => None,
        }
    }
}

/// A path in a [`Document`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedPath {
    /// What the designer calls it.
    pub name: Option<String>,
    /// Its geometry.
    pub path: Path,
    pub(crate) unknown: Unknown,
    /// By segment index; most segments have none.
    pub(crate) unknown_in_segments: BTreeMap<usize, Unknown>,
}

impl NamedPath {
    /// A path with an optional name.
    pub fn new(name: Option<String>, path: Path) -> Self {
        Self { name, path, unknown: Unknown::new(), unknown_in_segments: BTreeMap::new() }
    }
}

/// The part of the drawing on show, and how it is presented.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// The lower left and upper right corners of the canvas. `None` fits the drawing.
    pub bounds: Option<[Complex; 2]>,
    /// How the modified curve is placed against its base.
    pub align: Align,
    /// The distance of the offset layer, if it is on.
    pub offset: Option<f64>,
    /// One sentence on what to try with this drawing.
    pub hint: Option<String>,
    /// The Bézier points of the curve in the orthogonal-curves view, if that view is open.
    pub orthogonal_to: Option<Vec<Complex>>,
    /// A, B and C of the speed A + Bt + Ct², if that view shows orthogonal PH cubics.
    pub orthogonal_speed: Option<[f64; 3]>,
    pub(crate) unknown: Unknown,
}

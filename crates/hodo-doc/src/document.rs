use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use hodo_core::{Align, Complex, Path, Segment};

use crate::identity::Identity;
use crate::source::Source;
use crate::{Label, Layer, Live, LiveSpan, PathOffset, Place, Rule, Style, Underlay};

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
    /// From the bottom to the top. Hidden ones have their paths in `paths` too.
    pub layers: Vec<Layer>,
    /// The text.
    pub labels: Vec<Label>,
    /// What changes have to keep.
    pub rules: Vec<Rule>,
    /// The offsets that follow paths.
    pub offsets: Vec<PathOffset>,
    /// The lower left and upper right corners of the page, if the drawing has one.
    pub page: Option<[Complex; 2]>,
    /// A picture to trace.
    pub underlay: Option<Underlay>,
    /// The size of a pixel in millimetres in the program that drew this, if that is known.
    pub(crate) pixel_size: Option<f64>,
    /// The modification of a segment that has not been applied yet.
    pub live: Option<Live>,
    /// That of a span. A document has one of the two at most.
    pub live_span: Option<LiveSpan>,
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

    /// The tolerance of an import or an export of this size that is given none.
    pub fn usual_tolerance(&self, [low, high]: [Complex; 2]) -> f64 {
        // Only a tolerance that is asked for can be refused.
        crate::approximate::tolerance(None, crate::extent::Extent { low, high }, self.units)
            .unwrap_or_default()
    }

    /// The indices of the paths of each shape, in order. Most shapes are one path.
    pub fn shapes(&self) -> impl Iterator<Item = Range<usize>> {
        self.paths.chunk_by(NamedPath::is_one_shape_with).scan(0, |next, paths| {
            *next += paths.len();
            Some(*next - paths.len()..*next)
        })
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
    /// The name of its [`Layer`].
    pub layer: Option<String>,
    /// How it is painted.
    pub style: Style,
    /// Consecutive paths with one number, layer and style are one shape, such as an outline and
    /// its holes. They are filled together.
    pub shape: Option<u32>,
    pub(crate) identity: Identity,
    pub(crate) sources: Arc<[Source]>,
    pub(crate) unknown: Unknown,
    /// By segment index; most segments have none.
    pub(crate) unknown_in_segments: BTreeMap<usize, Unknown>,
}

impl NamedPath {
    /// A plain line on no layer, with an optional name.
    pub fn new(name: Option<String>, path: Path) -> Self {
        Self {
            name,
            path,
            layer: None,
            style: Style::default(),
            shape: None,
            identity: Identity::default(),
            sources: Arc::default(),
            unknown: Unknown::new(),
            unknown_in_segments: BTreeMap::new(),
        }
    }

    /// Whether the two are filled together if they are next to each other.
    pub(crate) fn is_one_shape_with(&self, other: &Self) -> bool {
        self.shape.is_some()
            && (self.shape, &self.layer, &self.style) == (other.shape, &other.layer, &other.style)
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
    /// The distance of the offset overlay, if it is on.
    pub offset: Option<f64>,
    /// The name of the unit in which lengths are shown, such as `cm`, if not in the document's.
    pub unit: Option<String>,
    /// One sentence on what to try with this drawing.
    pub hint: Option<String>,
    /// The Bézier points of the curve in the orthogonal-curves view, if that view is open.
    pub orthogonal_to: Option<Vec<Complex>>,
    /// A, B and C of the speed A + Bt + Ct², if that view shows orthogonal PH cubics.
    pub orthogonal_speed: Option<[f64; 3]>,
    pub(crate) unknown: Unknown,
}

//! A drawing as a whole.

pub(crate) mod attached;
pub(crate) mod check;
mod compose;
pub(crate) mod folds;
mod hems;
mod labels;
mod layers;
mod live;
mod mark_nodes;
mod marks;
pub(crate) mod offsets;
pub(crate) mod operations;
pub(crate) mod pieces;
mod rules;
pub(crate) mod seams;
pub(crate) mod signs;
mod simplify;
pub(crate) mod sizes;
mod spans;

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use hodo_core::{Complex, Segment};

use self::attached::{Listed, each_kind};
use crate::model::Unknown;
use crate::model::identity::Registry;
use crate::model::piece::Garment;
use crate::{
    Fold, Label, Layer, Live, LiveSpan, Mark, NamedPath, Operation, PathId, PathOffset, Place,
    Rule, Underlay, Units, View,
};

/// A drawing: paths as shown, and at most one modification that is still live.
///
/// Its fields can be written, but only a [`Change`](crate::change::Change) keeps its rules, pins
/// and locked layers.
///
/// ```
/// use hodo_core::{Complex, Segment};
/// use hodo_doc::{Document, NamedPath, Span, Units};
///
/// let line = |length: f64| NamedPath::new(None, Segment::line(Complex::ZERO, length.into()).into());
/// let document = Document::new(Units::Millimetres, vec![line(4.0), line(9.0)]);
/// assert_eq!(document.length_of(&[Span::of_path(document.paths[1].id())]), Some(9.0));
/// assert_eq!(Document::from_json(&document.to_json())?, document);
/// # Ok::<(), hodo_doc::FileError>(())
/// ```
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
    /// The points that live on paths.
    pub marks: Vec<Mark>,
    /// The edges about which paths are mirrored, one for a path at most.
    pub folds: Vec<Fold>,
    /// What a machine does with layers and colours. Of two for one target, the later counts.
    pub operations: Vec<Operation>,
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
    pub(crate) garment: Garment,
    pub(crate) unknown: Unknown,
    /// By their key and their index, the items of a file's lists that this version cannot use.
    pub(crate) unread: BTreeMap<(&'static str, usize), serde_json::Value>,
}

impl Document {
    /// A drawing of these paths. Each gets an id, unless it has one of its own.
    pub fn new(units: Units, paths: Vec<NamedPath>) -> Self {
        let mut document = Self { units, paths, ..Self::default() };
        document.enrol(&mut Registry::default());
        document
    }

    /// Gives an id to each path, rule and attached thing that has none of its own.
    pub(crate) fn enrol(&mut self, registry: &mut Registry) {
        fn attached<T: Listed>(document: &mut Document, registry: &mut Registry) {
            T::enrol(T::of_mut(document), registry);
        }
        registry
            .enrol(self.paths.iter_mut().map(|named| &mut named.identity.path.0), HashSet::new());
        Rule::enrol(&mut self.rules, registry);
        each_kind!(attached(self, registry));
    }

    /// The rising ids of the paths that pass a test.
    fn ids_where(&self, test: impl Fn(&NamedPath) -> bool) -> Vec<PathId> {
        let mut ids: Vec<_> =
            self.paths.iter().filter(|named| test(named)).map(NamedPath::id).collect();
        ids.sort_unstable();
        ids
    }

    /// The number of segments in all its paths.
    #[doc(hidden)]
    pub fn segment_count(&self) -> usize {
        self.paths.iter().map(|named| named.path.segments().len()).sum()
    }

    /// The segment at a place, as shown.
    pub fn segment(&self, place: Place) -> Option<&Segment> {
        self.paths.get(place.path)?.path.segments().get(place.segment)
    }

    /// The tolerance of an import or an export of this size that is given none.
    pub fn usual_tolerance(&self, [low, high]: [Complex; 2]) -> f64 {
        // Only a tolerance that is asked for can be refused.
        crate::approximate::tolerance(None, crate::approximate::Extent { low, high }, self.units)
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

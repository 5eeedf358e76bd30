//! The document, its paths and their segments as they are stored.
//!
//! The doc comments of stored types become the descriptions in the JSON Schema.

use hodo_core::{Complex, CurveError, Path, Segment};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::optional::{self, Reader, or_unread};
use super::segment::StoredSegment;
use super::style::{self, stored_enum};
use super::{identity, motion, piece, source};
use crate::error::quoted;
use crate::model::Unknown;
use crate::{FileError, NamedPath, Units};

pub(super) const FORMAT: &str = "hodo";
pub(super) const VERSION: u32 = 1;

/// A drawing of planar Pythagorean-hodograph curves. y points up.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(title = "Hodo document"))]
#[serde(expecting = "a Hodo document")]
pub(super) struct StoredDocument {
    /// Marks the file as a Hodo document.
    #[cfg_attr(test, schemars(extend("const" = FORMAT)))]
    pub format: String,
    /// The version of the format.
    #[cfg_attr(test, schemars(with = "u32", extend("const" = VERSION)))]
    pub version: Value,
    /// The unit of every coordinate.
    #[serde(default = "millimetres")]
    pub units: StoredUnits,
    /// The likely size of a pixel in millimetres, by the program that made the drawing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<f64>"))]
    pub pixel_size: Option<Value>,
    /// The lower left and upper right corners of the page.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<[super::pair::Pair; 2]>"))]
    pub page: Option<Value>,
    /// The sizes of a pattern.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<super::piece::StoredGarment>"))]
    pub garment: Option<Value>,
    /// From the bottom to the top.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<Vec<super::sheet::StoredLayer>>"))]
    pub layers: Option<Value>,
    /// The curves as shown, the live modification included.
    pub paths: Vec<StoredPath>,
    /// The text.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<Vec<super::label::StoredLabel>>"))]
    pub labels: Option<Value>,
    /// What changes have to keep.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<Vec<super::rule::StoredRule>>"))]
    pub rules: Option<Value>,
    /// The offsets that follow paths.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<Vec<super::offset::StoredOffset>>"))]
    pub offsets: Option<Value>,
    /// The points that live on paths.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<Vec<super::mark::StoredMark>>"))]
    pub marks: Option<Value>,
    /// The edges about which paths are mirrored.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<Vec<super::fold::StoredFold>>"))]
    pub folds: Option<Value>,
    /// What a machine does with layers and colours.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<Vec<super::operation::StoredOperation>>"))]
    pub operations: Option<Value>,
    /// A picture to trace.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<super::underlay::StoredUnderlay>"))]
    pub underlay: Option<Value>,
    /// The modification that can still be adjusted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<super::live::StoredLive>"))]
    pub live: Option<Value>,
    /// The same for a span.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<super::live_span::StoredLiveSpan>"))]
    pub live_span: Option<Value>,
    /// What the editor showed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<super::view::StoredView>"))]
    pub view: Option<Value>,
    #[serde(flatten)]
    pub unknown: Unknown,
}

stored_enum!(StoredUnits, "Units", Units: Millimetres = "mm", Inches = "in", Pixels = "px");

fn millimetres() -> StoredUnits {
    StoredUnits::Millimetres
}

/// Segments that each start where the one before ends.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Path"))]
#[serde(expecting = "a path: an object with \"segments\"")]
pub(super) struct StoredPath {
    /// What the designer calls it.
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    /// The name of its layer. A value that is not text is kept, and means no layer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    layer: Option<Value>,
    /// Consecutive paths with one number, layer and style are one shape, and are filled together.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<u32>"))]
    shape: Option<Value>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<super::style::StoredStyle>"))]
    style: Option<Value>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<super::piece::StoredMember>"))]
    piece: Option<Value>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<super::motion::StoredMotion>"))]
    motion: Option<Value>,
    /// Whether the last segment ends at the start of the first.
    #[serde(default)]
    closed: bool,
    /// In order of travel.
    #[cfg_attr(test, schemars(length(min = 1)))]
    segments: Vec<StoredSegment>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<super::identity::StoredIdentity>"))]
    identity: Option<Value>,
    /// In order of travel.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, schemars(with = "Option<Vec<super::source::StoredSource>>"))]
    sources: Option<Value>,
    #[serde(flatten)]
    unknown: Unknown,
}

impl StoredPath {
    /// A path that has never been edited needs its id in the file only if it `may_be_named`.
    pub fn new(named: &NamedPath, may_be_named: bool) -> Self {
        let store = |(index, segment)| StoredSegment {
            unknown: named.unknown_in_segments.get(&index).cloned().unwrap_or_default(),
            ..StoredSegment::from(segment)
        };
        let mut unknown = named.unknown.clone();
        let sources = optional::list(&named.sources, source::store);
        Self {
            name: named.name.clone(),
            // One that is not a name keeps its place among the unknown keys.
            layer: named.layer.as_deref().map(|name| {
                unknown.shift_remove("layer");
                name.into()
            }),
            shape: or_unread(named.shape.map(Value::from), "shape", &mut unknown),
            style: or_unread(style::store(&named.style), "style", &mut unknown),
            identity: or_unread(
                identity::store(named, may_be_named && !named.unknown.contains_key("identity")),
                "identity",
                &mut unknown,
            ),
            piece: or_unread(
                named.member.as_deref().and_then(piece::store_member),
                "piece",
                &mut unknown,
            ),
            motion: or_unread(motion::store(named), "motion", &mut unknown),
            sources: or_unread(sources, "sources", &mut unknown),
            closed: named.path.is_closed(),
            segments: named.path.segments().iter().enumerate().map(store).collect(),
            unknown,
        }
    }

    /// The path that is number `index` in its document.
    pub fn restore(self, index: usize, notes: &mut Vec<String>) -> Result<NamedPath, FileError> {
        let name = self.name.as_deref().map(|name| format!(" ({})", quoted(name)));
        let path_place = format!("path {index}{}", name.unwrap_or_default());
        let place = |segment| format!("{path_place}, segment {segment}");
        let count = self.segments.len();
        let mut segments: Vec<Segment> = Vec::with_capacity(count);
        let mut unknown_in_segments = std::collections::BTreeMap::new();
        for (i, stored) in self.segments.into_iter().enumerate() {
            let previous_end = segments.last().map_or(Complex::ZERO, Segment::end);
            segments.push(stored.restore(previous_end).map_err(|error| error.at(place(i)))?);
            if !stored.unknown.is_empty() {
                unknown_in_segments.insert(i, stored.unknown);
            }
        }
        let path = Path::new(segments, self.closed).map_err(|error| match error {
            CurveError::Gap { after, width } if after + 1 == count => FileError::because(format!(
                "the path is marked closed, but there is a gap of {width:?} between its end and \
                 its start; set \"closed\" to false, or add a segment that closes it"
            ))
            .at(place(after)),
            CurveError::Gap { after, width } => FileError::because(format!(
                "there is a gap of {width:?} between the end of segment {after} and this start; \
                 remove \"start\" to join them, or begin a new path here"
            ))
            .at(place(after + 1)),
            CurveError::TooFewNodes => {
                FileError::because("a path needs at least one segment").at(&path_place)
            }
            other => FileError::because(other).at(&path_place),
        })?;
        let mut named = NamedPath::new(self.name, path);
        (named.unknown, named.unknown_in_segments) = (self.unknown, unknown_in_segments);
        match self.layer {
            Some(Value::String(name)) => named.layer = Some(name),
            other => named.unknown.extend(other.map(|value| ("layer".to_owned(), value))),
        }
        let mut keys = Reader { unknown: &mut named.unknown, notes };
        named.shape =
            keys.read("shape", self.shape, |raw| u32::deserialize(raw).map_err(|e| e.to_string()));
        named.style = keys.read("style", self.style, style::restore).unwrap_or_default();
        if let Some((limits, unknown)) = keys.read("motion", self.motion, motion::restore) {
            (named.motion, named.unknown_in_motion) = (Some(limits), unknown);
        }
        named.sources = keys.list("sources", self.sources, source::restore).into();
        named.identity = keys
            .read("identity", self.identity, |raw| identity::restore(raw, &named.path))
            .unwrap_or_default();
        named.member = keys.read("piece", self.piece, piece::restore_member).map(Into::into);
        // A new node must not take the id of a vertex that was deleted here, but that a twin still has.
        named.identity.next =
            named.identity.next.max(named.member.as_ref().map_or(0, |member| member.shared));
        Ok(named)
    }
}

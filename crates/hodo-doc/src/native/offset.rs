//! Stored offsets as they are in a file.

use hodo_core::Corners;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::optional::Stored;
use super::span::StoredSpan;
use super::style::unless;
use super::surplus;
use crate::{Document, PathId, PathOffset};

/// A trimmed offset that follows some paths. Its curves are not in the file.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Offset"))]
#[serde(expecting = "an offset: an object with \"paths\" and \"distance\"")]
pub(super) struct StoredOffset {
    /// By the ids in their `identity`.
    paths: Vec<u64>,
    /// Positive outwards for an outset, and otherwise to the right of travel.
    distance: f64,
    /// Whether the closed paths are material that grows as a whole.
    #[serde(skip_serializing_if = "Option::is_none")]
    outset: Option<bool>,
    /// Round if left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    corners: Option<StoredCorners>,
    /// Where a mitre is cut off, in distances from its corner: from 1 to 100, and 4 if left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    mitre_limit: Option<f64>,
    /// Spans with a distance of their own. The later one counts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    exceptions: Vec<StoredException>,
    /// Spans that are folded up when sewn. Beside each, the allowance of the two sides is mirrored.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    hems: Vec<StoredSpan>,
    /// The name of its layer.
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Corners"))]
#[serde(rename_all = "lowercase")]
enum StoredCorners {
    Round,
    Mitre,
    Bevel,
    #[serde(other)]
    #[cfg_attr(test, schemars(skip))]
    Other,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Exception"))]
struct StoredException {
    span: StoredSpan,
    /// 0 or more, on the offset's side.
    distance: f64,
}

impl Stored for PathOffset {
    fn store(&self) -> Value {
        let (corners, mitre_limit) = match self.corners {
            Corners::Mitre { limit } => (Some(StoredCorners::Mitre), Some(limit)),
            Corners::Bevel => (Some(StoredCorners::Bevel), None),
            _ => (None, None),
        };
        let exceptions = self.exceptions.iter();
        let stored = StoredOffset {
            paths: self.paths.iter().map(|id| id.0).collect(),
            distance: self.distance,
            outset: unless(self.is_outset, false),
            corners,
            mitre_limit,
            exceptions: exceptions
                .map(|(span, distance)| StoredException { span: span.into(), distance: *distance })
                .collect(),
            hems: self.hems.iter().map(Into::into).collect(),
            layer: self.layer.clone(),
        };
        surplus::join(&stored, &self.unknown)
    }

    fn restore(raw: &Value) -> Result<PathOffset, String> {
        let (stored, mut unknown) = surplus::split::<StoredOffset>(raw)?;
        if let Some(StoredCorners::Other) = stored.corners {
            unknown.entry("").or_insert(json!({}))["corners"] = raw["corners"].clone();
        }
        let offset = PathOffset {
            paths: stored.paths.into_iter().map(PathId).collect(),
            distance: stored.distance,
            is_outset: stored.outset.unwrap_or(false),
            corners: match stored.corners {
                Some(StoredCorners::Mitre) => {
                    stored.mitre_limit.map_or(Corners::MITRE, |limit| Corners::Mitre { limit })
                }
                Some(StoredCorners::Bevel) => Corners::Bevel,
                Some(StoredCorners::Round | StoredCorners::Other) | None => Corners::Round,
            },
            exceptions: stored
                .exceptions
                .iter()
                .map(|exception| ((&exception.span).into(), exception.distance))
                .collect(),
            hems: stored.hems.iter().map(Into::into).collect(),
            layer: stored.layer,
            unknown,
        };
        offset.check().map(|()| offset).map_err(|error| error.to_string())
    }

    fn review(&mut self, document: &Document) -> Option<&'static str> {
        self.exceptions.retain(|(span, _)| document.locate(*span).is_some());
        self.hems.retain(|span| document.locate(*span).is_some());
        let kind = self.unknown.get("").and_then(|keys| keys.get("corners"));
        kind.map(|_| "has corners of a kind that this version does not know, so they are round")
    }
}

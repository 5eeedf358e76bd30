//! Stored offsets as they are in a file.

use std::collections::HashSet;

use hodo_core::Corners;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::span::StoredSpan;
use super::style::unless;
use super::surplus;
use crate::{Document, PathId, PathOffset};

/// A trimmed offset that follows some paths. Its curves are not in the file.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Offset")]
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
    /// The name of its layer.
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "Corners")]
enum StoredCorners {
    Round,
    Mitre,
    Bevel,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Exception")]
struct StoredException {
    span: StoredSpan,
    /// 0 or more, on the offset's side.
    distance: f64,
}

pub(super) fn store(offset: &PathOffset) -> Value {
    let (corners, mitre_limit) = match offset.corners {
        Corners::Mitre { limit } => (Some(StoredCorners::Mitre), Some(limit)),
        Corners::Bevel => (Some(StoredCorners::Bevel), None),
        _ => (None, None),
    };
    let exceptions = offset.exceptions.iter();
    let stored = StoredOffset {
        paths: offset.paths.iter().map(|id| id.0).collect(),
        distance: offset.distance,
        outset: unless(offset.is_outset, false),
        corners,
        mitre_limit,
        exceptions: exceptions
            .map(|(span, distance)| StoredException { span: span.into(), distance: *distance })
            .collect(),
        layer: offset.layer.clone(),
    };
    surplus::join(&stored, &offset.unknown)
}

pub(super) fn restore(raw: &Value) -> Result<PathOffset, String> {
    let (stored, unknown) = surplus::split::<StoredOffset>(raw)?;
    let offset = PathOffset {
        paths: stored.paths.into_iter().map(PathId).collect(),
        distance: stored.distance,
        is_outset: stored.outset.unwrap_or(false),
        corners: match stored.corners {
            Some(StoredCorners::Mitre) => {
                stored.mitre_limit.map_or(Corners::MITRE, |limit| Corners::Mitre { limit })
            }
            Some(StoredCorners::Bevel) => Corners::Bevel,
            Some(StoredCorners::Round) | None => Corners::Round,
        },
        exceptions: stored
            .exceptions
            .iter()
            .map(|own| ((&own.span).into(), own.distance))
            .collect(),
        layer: stored.layer,
        unknown,
    };
    offset.check().map(|()| offset).map_err(|error| error.to_string())
}

/// Takes out of the offsets what another program has removed, with a note.
pub(super) fn remove_lost(document: &mut Document, notes: &mut Vec<String>) {
    let mut ids: HashSet<_> = document.paths.iter().map(|named| named.id()).collect();
    ids.remove(&PathId::default());
    for (k, offset) in std::mem::take(&mut document.offsets).into_iter().enumerate() {
        let mut left = offset.copied(|id| ids.contains(&id).then_some(id));
        left.iter_mut()
            .for_each(|left| left.exceptions.retain(|(span, _)| document.locate(*span).is_some()));
        match &left {
            None => {
                notes.push(format!("The file's offsets[{k}] was left out: its paths are gone."))
            }
            Some(left) if *left != offset => {
                notes.push(format!("The file's offsets[{k}] has lost a path or a span."))
            }
            Some(_) => {}
        }
        document.offsets.extend(left);
    }
}

//! The picture to trace, as it is stored.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::pair::{Pair, complex, pair};
use super::surplus;
use crate::Underlay;

/// A picture under the drawing.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Underlay"))]
#[serde(expecting = "an object")]
pub(super) struct StoredUnderlay {
    /// Its lower left corner.
    corner: Pair,
    /// In the document's unit. Its pixels are square.
    width: f64,
    /// From 0 to 1.
    opacity: f64,
    #[serde(default)]
    locked: bool,
    /// A PNG or JPEG file, in Base64.
    data: String,
}

pub(super) fn store(underlay: &Underlay) -> Value {
    let Underlay { corner, width, opacity, locked, .. } = *underlay;
    let data = BASE64_STANDARD.encode(underlay.bytes());
    surplus::join(
        &StoredUnderlay { corner: pair(corner), width, opacity, locked, data },
        &underlay.unknown,
    )
}

pub(super) fn restore(raw: &Value) -> Result<Underlay, String> {
    let (stored, unknown) = surplus::split::<StoredUnderlay>(raw)?;
    let bytes = BASE64_STANDARD.decode(stored.data).map_err(|_| "its data is not Base64")?;
    let mut underlay = Underlay::new(bytes).map_err(|error| error.to_string())?;
    (underlay.corner, underlay.width) = (complex(stored.corner), stored.width);
    (underlay.opacity, underlay.locked, underlay.unknown) =
        (stored.opacity, stored.locked, unknown);
    underlay.check().map(|()| underlay).map_err(|error| error.to_string())
}

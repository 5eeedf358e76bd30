//! What a drawing has besides paths, as it is stored: layers and the page.

use hodo_core::Complex;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::pair::{Pair, complex};
use super::style::{StoredColour, unless};
use super::surplus;
use crate::Layer;
use crate::limits::{check_page, check_positive};

/// A named group of paths and labels.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Layer"))]
#[serde(expecting = "a layer: an object with a \"name\"")]
pub(super) struct StoredLayer {
    /// Paths and labels refer to it by this.
    name: String,
    /// The earlier layer that it is part of.
    #[serde(skip_serializing_if = "Option::is_none")]
    parent: Option<String>,
    /// A hidden layer is neither shown nor cut.
    #[serde(skip_serializing_if = "Option::is_none")]
    hidden: Option<bool>,
    /// No change moves or removes what is on a locked layer.
    #[serde(skip_serializing_if = "Option::is_none")]
    locked: Option<bool>,
    /// The layer's own colour in a CAD program.
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<StoredColour>,
}

pub(super) fn store_layer(layer: &Layer) -> Value {
    let stored = StoredLayer {
        name: layer.name.clone(),
        parent: layer.parent.clone(),
        hidden: unless(layer.hidden, false),
        locked: unless(layer.locked, false),
        colour: layer.colour.map(StoredColour),
    };
    surplus::join(&stored, &layer.unknown)
}

pub(super) fn restore_layer(raw: &Value) -> Result<Layer, String> {
    let (stored, unknown) = surplus::split::<StoredLayer>(raw)?;
    Ok(Layer {
        name: stored.name,
        parent: stored.parent,
        hidden: stored.hidden.unwrap_or(false),
        locked: stored.locked.unwrap_or(false),
        colour: stored.colour.map(|colour| colour.0),
        unknown,
    })
}

pub(super) fn restore_page(raw: &Value) -> Result<[Complex; 2], String> {
    let page = surplus::split::<[Pair; 2]>(raw)?.0.map(complex);
    check_page(page).map(|()| page).map_err(|error| error.to_string())
}

pub(super) fn restore_pixel_size(raw: &Value) -> Result<f64, String> {
    let size = surplus::split(raw)?.0;
    check_positive("size", Some(size)).map(|()| size).map_err(|error| error.to_string())
}

//! What a drawing has besides paths, as it is stored: layers, labels and the page.

use hodo_core::Complex;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::pair::{Pair, complex, pair};
use super::style::{StoredColour, stored_enum, unless};
use super::surplus;
use crate::limits::{check_label, check_page, check_positive};
use crate::{Anchor, Colour, Label, Layer};

/// A named group of paths and labels.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Layer")]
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
    /// The editor leaves a locked layer alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    locked: Option<bool>,
    /// The layer's own colour in a CAD program.
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<StoredColour>,
}

/// One line of text, which is never cut.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Label")]
#[serde(expecting = "a label: an object with \"text\", \"at\" and \"size\"")]
pub(super) struct StoredLabel {
    text: String,
    /// A point of the baseline.
    at: Pair,
    /// The font's em.
    size: f64,
    /// The part of the line that is at that point; by default its `start`.
    #[serde(skip_serializing_if = "Option::is_none")]
    anchor: Option<StoredAnchor>,
    /// The direction of the baseline, in radians.
    #[serde(skip_serializing_if = "Option::is_none")]
    angle: Option<f64>,
    /// By default black.
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<StoredColour>,
    /// The font family.
    #[serde(skip_serializing_if = "Option::is_none")]
    font: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bold: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    italic: Option<bool>,
    /// The name of its layer.
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
}

stored_enum!(StoredAnchor, "Anchor", Anchor: Start, Middle, End);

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

pub(super) fn store_label(label: &Label) -> Value {
    let stored = StoredLabel {
        text: label.text.clone(),
        at: pair(label.at),
        size: label.size,
        anchor: unless(label.anchor, Anchor::Start),
        angle: unless(label.angle, 0.0),
        colour: unless(label.colour, Colour::BLACK).map(StoredColour),
        font: label.font.clone(),
        bold: unless(label.bold, false),
        italic: unless(label.italic, false),
        layer: label.layer.clone(),
    };
    surplus::join(&stored, &label.unknown)
}

pub(super) fn restore_label(raw: &Value) -> Result<Label, String> {
    let (stored, unknown) = surplus::split::<StoredLabel>(raw)?;
    let label = Label {
        text: stored.text,
        at: complex(stored.at),
        anchor: stored.anchor.map_or(Anchor::Start, Into::into),
        size: stored.size,
        angle: stored.angle.unwrap_or(0.0),
        colour: stored.colour.unwrap_or_default().0,
        font: stored.font,
        bold: stored.bold.unwrap_or(false),
        italic: stored.italic.unwrap_or(false),
        layer: stored.layer,
        id: Default::default(),
        unknown,
    };
    check_label(&label).map(|()| label).map_err(|error| error.to_string())
}

pub(super) fn restore_page(raw: &Value) -> Result<[Complex; 2], String> {
    let page = surplus::split::<[Pair; 2]>(raw)?.0.map(complex);
    check_page(page).map(|()| page).map_err(|error| error.to_string())
}

pub(super) fn restore_pixel_size(raw: &Value) -> Result<f64, String> {
    let size = surplus::split(raw)?.0;
    check_positive("size", Some(size)).map(|()| size).map_err(|error| error.to_string())
}

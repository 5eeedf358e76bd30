//! Labels as they are stored.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::optional::Stored;
use super::pair::{Pair, complex, pair};
use super::span::StoredPathAnchor;
use super::style::{StoredColour, stored_enum, unless};
use super::surplus;
use crate::attached::Attached;
use crate::{Colour, Label, TextAnchor};

/// One line of text, which is never cut.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Label"))]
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
    /// The place on a path that it moves with.
    #[serde(skip_serializing_if = "Option::is_none")]
    follows: Option<StoredPathAnchor>,
    /// The length of an arrow with two heads along its baseline, as a grain line has.
    #[serde(skip_serializing_if = "Option::is_none")]
    arrow: Option<f64>,
}

stored_enum!(StoredAnchor, "Anchor", TextAnchor: Start, Middle, End);

impl Stored for Label {
    fn store(&self) -> Value {
        let stored = StoredLabel {
            text: self.text.clone(),
            at: pair(self.at),
            size: self.size,
            anchor: unless(self.anchor, TextAnchor::Start),
            angle: unless(self.angle, 0.0),
            colour: unless(self.colour, Colour::BLACK).map(StoredColour),
            font: self.font.clone(),
            bold: unless(self.bold, false),
            italic: unless(self.italic, false),
            layer: self.layer.clone(),
            follows: self.follows.map(Into::into),
            arrow: self.arrow,
        };
        surplus::join(&stored, &self.unknown)
    }

    fn restore(raw: &Value) -> Result<Label, String> {
        let (stored, unknown) = surplus::split::<StoredLabel>(raw)?;
        let label = Label {
            text: stored.text,
            at: complex(stored.at),
            anchor: stored.anchor.map_or(TextAnchor::Start, Into::into),
            size: stored.size,
            angle: stored.angle.unwrap_or(0.0),
            colour: stored.colour.unwrap_or_default().0,
            font: stored.font,
            bold: stored.bold.unwrap_or(false),
            italic: stored.italic.unwrap_or(false),
            layer: stored.layer,
            follows: stored.follows.map(Into::into),
            arrow: stored.arrow,
            id: Default::default(),
            unknown,
        };
        label.check().map(|()| label).map_err(|error| error.to_string())
    }
}

//! Operations as they are stored.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::style::{StoredColour, stored_enum, unless};
use super::surplus;
use crate::{CutSide, Operation, OperationKind, Target};

/// What a machine does with a layer or a colour. Lengths are in the document's unit, or in
/// millimetres if that is px.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Operation"))]
#[serde(expecting = "an operation: an object with \"do\", and \"layer\" or \"colour\"")]
pub(super) struct StoredOperation {
    /// The name of its layer, which is empty for the paths on no layer.
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
    /// The colour of its paths, in place of a layer.
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<StoredColour>,
    #[serde(rename = "do")]
    kind: StoredOperationKind,
    /// By default `auto`.
    #[serde(skip_serializing_if = "Option::is_none")]
    side: Option<StoredSide>,
    /// The width of a laser's cut, or the diameter of a tool.
    #[serde(skip_serializing_if = "Option::is_none")]
    kerf: Option<f64>,
    /// In lengths to the minute.
    #[serde(skip_serializing_if = "Option::is_none")]
    feed: Option<f64>,
    /// The machine's `S` word.
    #[serde(skip_serializing_if = "Option::is_none")]
    power: Option<f64>,
    /// How often each path is gone over, at least.
    #[serde(skip_serializing_if = "Option::is_none")]
    passes: Option<u32>,
    /// How far a router cuts below the top of the stock.
    #[serde(skip_serializing_if = "Option::is_none")]
    depth: Option<f64>,
    /// The most that one pass goes deeper than the last.
    #[serde(skip_serializing_if = "Option::is_none")]
    step_down: Option<f64>,
    /// How much stock a tab leaves above the full depth.
    #[serde(skip_serializing_if = "Option::is_none")]
    tab_height: Option<f64>,
    /// The width of a tab at its narrowest.
    #[serde(skip_serializing_if = "Option::is_none")]
    tab_width: Option<f64>,
    /// The length of a router's ramp, or of a laser's way in from the waste.
    #[serde(skip_serializing_if = "Option::is_none")]
    lead_in: Option<f64>,
}

stored_enum!(StoredOperationKind, "OperationKind", OperationKind: Cut, Score, Pocket, Skip);
stored_enum!(StoredSide, "Side", CutSide: Auto, Outside, Inside);

pub(super) fn store(operation: &Operation) -> Value {
    let (layer, colour) = match &operation.target {
        Target::Layer(name) => (Some(name.clone()), None),
        Target::Colour(colour) => (None, Some(StoredColour(*colour))),
    };
    let stored = StoredOperation {
        layer,
        colour,
        kind: operation.kind.into(),
        side: unless(operation.side, CutSide::Auto),
        kerf: operation.kerf,
        feed: operation.feed,
        power: operation.power,
        passes: operation.passes,
        depth: operation.depth,
        step_down: operation.step_down,
        tab_height: operation.tab_height,
        tab_width: operation.tab_width,
        lead_in: operation.lead_in,
    };
    surplus::join(&stored, &operation.unknown)
}

pub(super) fn restore(raw: &Value) -> Result<Operation, String> {
    let (stored, unknown) = surplus::split::<StoredOperation>(raw)?;
    let operation = Operation {
        target: match (stored.layer, stored.colour) {
            (Some(name), None) => Target::Layer(name),
            (None, Some(colour)) => Target::Colour(colour.0),
            _ => return Err("an operation is for either a layer or a colour".to_owned()),
        },
        kind: stored.kind.into(),
        side: stored.side.map_or(CutSide::Auto, Into::into),
        kerf: stored.kerf,
        feed: stored.feed,
        power: stored.power,
        passes: stored.passes,
        depth: stored.depth,
        step_down: stored.step_down,
        tab_height: stored.tab_height,
        tab_width: stored.tab_width,
        lead_in: stored.lead_in,
        unknown,
    };
    operation.check().map(|()| operation).map_err(|error| error.to_string())
}

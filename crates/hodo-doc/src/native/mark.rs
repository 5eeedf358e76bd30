//! Marks as they are stored.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::optional::Stored;
use super::span::StoredPathAnchor;
use super::style::stored_enum;
use super::surplus;
use crate::attached::Attached;
use crate::{Document, Mark, MarkKind};

/// A point that lives on a path, or a series of them.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Mark")]
#[serde(expecting = "a mark: an object with \"kind\" and \"anchor\"")]
pub(super) struct StoredMark {
    kind: StoredMarkKind,
    /// Its place, or the first of a series.
    anchor: StoredPathAnchor,
    /// The length from each place of a series to the next, negative against the direction of travel.
    #[serde(skip_serializing_if = "Option::is_none")]
    every: Option<f64>,
    /// Where a series stops. If left out, it goes to the end of the path, or once round it.
    #[serde(skip_serializing_if = "Option::is_none")]
    until: Option<StoredPathAnchor>,
}

stored_enum!(StoredMarkKind, "MarkKind", MarkKind: Notch, Tab, Point);

impl Stored for Mark {
    fn store(&self) -> Value {
        let (kind, anchor, until) =
            (self.kind.into(), self.anchor.into(), self.until.map(Into::into));
        surplus::join(&StoredMark { kind, anchor, every: self.step, until }, &self.unknown)
    }

    fn restore(raw: &Value) -> Result<Mark, String> {
        let (StoredMark { kind, anchor, every, until }, unknown) = surplus::split(raw)?;
        let (kind, anchor, until) = (kind.into(), anchor.into(), until.map(Into::into));
        let mark = Mark { kind, anchor, step: every, until, unknown };
        mark.check().map(|()| mark).map_err(|error| error.to_string())
    }

    fn review(&mut self, document: &Document) -> Option<&'static str> {
        let named = &document.paths[document.path_index(self.anchor.path)?];
        self.anchor.locate(named).is_none().then_some("has no place on its path at present")
    }
}

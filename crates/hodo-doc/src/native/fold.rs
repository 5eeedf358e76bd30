//! Folds as they are stored.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::optional::Stored;
use super::span::StoredSpan;
use super::surplus;
use crate::{Document, Fold};

/// A straight edge about which its path is mirrored. The other half is not in the file.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Fold"))]
#[serde(expecting = "a fold: an object with \"span\"")]
pub(super) struct StoredFold {
    /// The edge of a closed path, or all of an open one for the line through its ends.
    span: StoredSpan,
}

impl Stored for Fold {
    fn store(&self) -> Value {
        surplus::join(&StoredFold { span: (&self.span).into() }, &self.unknown)
    }

    fn restore(raw: &Value) -> Result<Fold, String> {
        let (stored, unknown) = surplus::split::<StoredFold>(raw)?;
        Ok(Fold { span: (&stored.span).into(), unknown })
    }

    fn review(&mut self, document: &Document) -> Option<&'static str> {
        let named = &document.paths[document.path_index(self.span.path)?];
        self.line(named)
            .is_err()
            .then_some("is not on a straight edge, so its path is not mirrored")
    }
}

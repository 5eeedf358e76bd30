//! Spans as they are stored.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{NodeId, PathId, Span};

/// A run of segments, by the ids in its path's `identity`.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Span")]
pub(super) struct StoredSpan {
    path: u64,
    /// Its first and its last node. If left out, it is all of the path.
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<[u64; 2]>,
}

impl From<&Span> for StoredSpan {
    fn from(span: &Span) -> Self {
        Self { path: span.path.0, nodes: span.nodes.map(|ends| ends.map(|node| node.0)) }
    }
}

impl From<&StoredSpan> for Span {
    fn from(span: &StoredSpan) -> Self {
        Self { path: PathId(span.path), nodes: span.nodes.map(|ends| ends.map(NodeId)) }
    }
}

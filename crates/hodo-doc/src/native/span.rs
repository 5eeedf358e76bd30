//! Spans and anchors as they are stored.

use serde::{Deserialize, Serialize};

use crate::{NodeId, PathAnchor, PathId, Span};

/// A run of segments, by the ids in its path's `identity`.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Span"))]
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

/// A place along a path, by the ids in its `identity`.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "PathAnchor"))]
pub(super) struct StoredPathAnchor {
    path: u64,
    /// The node that it is measured from.
    from: u64,
    /// With this node, `along` is a share of the length up to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<u64>,
    /// Otherwise it is a length, which is negative against the direction of travel.
    along: f64,
}

impl From<PathAnchor> for StoredPathAnchor {
    fn from(PathAnchor { path, from, to, along }: PathAnchor) -> Self {
        Self { path: path.0, from: from.0, to: to.map(|node| node.0), along }
    }
}

impl From<StoredPathAnchor> for PathAnchor {
    fn from(StoredPathAnchor { path, from, to, along }: StoredPathAnchor) -> Self {
        Self { path: PathId(path), from: NodeId(from), to: to.map(NodeId), along }
    }
}

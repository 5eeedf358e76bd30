//! The ids of a path and its nodes, and the kinds of its joins, as they are stored.

use std::collections::HashSet;

use hodo_core::{Join, Path};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::model::identity::{Identity, NodeRecord};
use crate::{NamedPath, NodeId, PathId};

/// Larger whole numbers lose digits in other programs' JSON readers.
pub(super) const LARGEST_ID: u64 = 1 << 52;
const LETTERS: [(char, Option<Join>); 4] = [
    ('e', None),
    ('c', Some(Join::Corner)),
    ('t', Some(Join::Tangent)),
    ('k', Some(Join::Curvature)),
];

/// What stays the same about a path while its curve changes. A reader may ignore this.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Identity"))]
#[serde(expecting = "an object")]
pub(super) struct StoredIdentity {
    /// The id of the path, from 1.
    id: u64,
    /// A letter for each node: an open end, a corner, a tangent join, or one of continuous curvature.
    #[cfg_attr(test, schemars(regex(pattern = "^[ectk]*$")))]
    joins: String,
    /// The id of each node. If left out, its index.
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<Vec<u64>>,
    /// The indices of the nodes that are pinned.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pins: Vec<usize>,
}

pub(super) fn letter(join: Option<Join>) -> char {
    LETTERS.iter().find(|(_, other)| *other == join).map_or('t', |(letter, _)| *letter)
}

pub(super) fn join(letter: char) -> Result<Option<Join>, &'static str> {
    let entry = LETTERS.into_iter().find(|(other, _)| *other == letter);
    entry.map(|(_, join)| join).ok_or("a join is none of e, c, t and k")
}

pub(super) fn store(named: &NamedPath, may_be_named: bool) -> Option<Value> {
    (may_be_named || named.identity.next > 0).then_some(())?;
    let records = (0..named.path.node_count()).map(|node| named.record(node));
    let nodes: Vec<_> = records.clone().map(|record| record.id.0).collect();
    let are_indices = nodes.iter().copied().eq(0..nodes.len() as u64);
    serde_json::to_value(StoredIdentity {
        id: named.id().0,
        joins: records.map(|record| letter(record.join)).collect(),
        pins: (0..nodes.len()).filter(|&node| named.is_pinned(node)).collect(),
        nodes: (!are_indices).then_some(nodes),
    })
    .ok()
}

pub(super) fn restore(raw: &Value, path: &Path) -> Result<Identity, String> {
    let stored = StoredIdentity::deserialize(raw).map_err(|error| error.to_string())?;
    let ids = stored.nodes.unwrap_or_else(|| (0..stored.joins.len() as u64).collect());
    if ids.iter().chain([&stored.id]).any(|&id| id > LARGEST_ID)
        || ids.iter().collect::<HashSet<_>>().len() < ids.len()
    {
        return Err("an id is too large, or is given twice".to_owned());
    }
    let record = |(node, (letter, &id)): (usize, (char, &u64))| {
        Ok(NodeRecord::new(NodeId(id), join(letter)?).fitting(path.join(node)))
    };
    let mut nodes: Vec<_> =
        stored.joins.chars().zip(&ids).enumerate().map(record).collect::<Result<_, String>>()?;
    for &node in &stored.pins {
        nodes.get_mut(node).ok_or("a pin is on no node")?.is_pinned = true;
    }
    // Another program has added or removed nodes, so they are numbered anew.
    if [ids.len(), stored.joins.len()] != [path.node_count(); 2] {
        nodes.clear();
    }
    Ok(Identity {
        path: PathId(stored.id),
        nodes,
        next: ids.into_iter().max().map_or(0, |last| last + 1),
    })
}

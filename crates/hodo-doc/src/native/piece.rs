//! Pieces and sizes as they are stored.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::identity::LARGEST_ID;
use super::pair::{Pair, complex, pair};
use super::style::{stored_enum, unless};
use crate::limits::check_point;
use crate::model::piece::{Block, Entity, Form, Garment, Item, Member, Notch};
use crate::{NodeId, PieceRole};

stored_enum!(StoredRole, "Role", PieceRole: Outline, Sew, Internal, Cutout, Grain, Fold, Other);
stored_enum!(StoredForm, "Form", Form: Line, Open, Closed, Point, Hole);

/// The sizes of a pattern, and the text of its garment file.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Garment"))]
pub(super) struct StoredGarment {
    /// If there are several, each is the name of the layer that holds it.
    sizes: Vec<String>,
    /// The index of the base size.
    base: usize,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    items: Vec<StoredItem>,
}

/// A path's place in a piece of a garment.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Piece"))]
pub(super) struct StoredMember {
    name: String,
    role: StoredRole,
    /// The paths of one piece that have the same number are one line in different sizes.
    line: u64,
    /// A node whose id is below this is the same vertex in all of those.
    shared: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    entity: Option<StoredEntity>,
    #[serde(skip_serializing_if = "Option::is_none")]
    block: Option<StoredBlock>,
}

/// How the path was written in its garment file.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Entity"))]
struct StoredEntity {
    layer: u8,
    form: StoredForm,
    /// The ids of the turn points.
    turns: Vec<u64>,
    /// Those at which a polyline started.
    breaks: Vec<u64>,
    /// Those that were given again, once for each time.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    repeats: Vec<u64>,
}

/// For an outline, the rest of its block.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Block"))]
struct StoredBlock {
    name: String,
    /// How far the piece has been moved from its place in the file.
    shift: Pair,
    /// Whether it had no turn points, curve points or notches.
    bare: bool,
    items: Vec<StoredItem>,
}

/// A text or a line that is not shown.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Item"))]
struct StoredItem {
    layer: u8,
    /// In the file's coordinates.
    at: Pair,
    /// From there to the end of a line. For a text, its height in the direction of its baseline.
    extent: Pair,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    /// The number of the line and the id of the node that it goes with.
    #[serde(skip_serializing_if = "Option::is_none")]
    vertex: Option<(u64, u64)>,
    /// Whether it is a copy of what only the sample size gave.
    #[serde(skip_serializing_if = "Option::is_none")]
    carried: Option<bool>,
}

/// How a notch is cut. Directions are measured against the normal that points into the piece.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Notch"))]
pub(super) struct StoredNotch {
    /// That of a garment file, which stands for its shape.
    layer: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    depth: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    angle: Option<f64>,
    /// How far from the curve the file had it.
    aside: Pair,
}

fn point(stored: Pair) -> Result<hodo_core::Complex, String> {
    let point = complex(stored);
    check_point(point).map(|()| point).map_err(|error| error.to_string())
}

fn store_items(items: &[Item]) -> Vec<StoredItem> {
    let one = |item: &Item| StoredItem {
        layer: item.layer,
        at: pair(item.at),
        extent: pair(item.extent),
        text: item.text.clone(),
        vertex: item.vertex.map(|(line, node)| (line, node.0)),
        carried: unless(item.is_carried, false),
    };
    items.iter().map(one).collect()
}

fn restore_items(items: Vec<StoredItem>) -> Result<Vec<Item>, String> {
    let one = |StoredItem { layer, at, extent, text, vertex, carried }| {
        let (vertex, is_carried) =
            (vertex.map(|(line, node)| (line, NodeId(node))), carried == Some(true));
        Ok(Item { layer, at: point(at)?, extent: point(extent)?, text, vertex, is_carried })
    };
    items.into_iter().map(one).collect()
}

pub(super) fn store_garment(garment @ Garment { sizes, base, items }: &Garment) -> Option<Value> {
    let stored = StoredGarment { sizes: sizes.clone(), base: *base, items: store_items(items) };
    serde_json::to_value(stored).ok().filter(|_| *garment != Garment::default())
}

pub(super) fn restore_garment(raw: &Value) -> Result<Garment, String> {
    let StoredGarment { sizes, base, items } =
        Deserialize::deserialize(raw).map_err(|error| error.to_string())?;
    let distinct = std::collections::HashSet::<_>::from_iter(&sizes).len();
    if base >= sizes.len().max(1) || distinct < sizes.len() || distinct > crate::limits::MOST_SIZES
    {
        return Err("its base is none of its sizes, a size is given twice, or there are too many"
            .to_owned());
    }
    Ok(Garment { sizes, base, items: restore_items(items)? })
}

pub(super) fn store_member(member: &Member) -> Option<Value> {
    let ids = |nodes: &[NodeId]| nodes.iter().map(|node| node.0).collect();
    let entity =
        member.entity.as_ref().map(|Entity { layer, form, turns, breaks, repeats }| StoredEntity {
            layer: *layer,
            form: (*form).into(),
            turns: ids(turns),
            breaks: ids(breaks),
            repeats: ids(repeats),
        });
    let block = member.block.as_ref().map(|Block { name, shift, is_bare, items }| StoredBlock {
        name: name.clone(),
        shift: pair(*shift),
        bare: *is_bare,
        items: store_items(items),
    });
    let (name, role) = (member.piece.clone(), member.role.into());
    serde_json::to_value(StoredMember {
        name,
        role,
        line: member.line,
        shared: member.shared,
        entity,
        block,
    })
    .ok()
}

pub(super) fn restore_member(raw: &Value) -> Result<Member, String> {
    let StoredMember { name, role, line, shared, entity, block } =
        Deserialize::deserialize(raw).map_err(|error| error.to_string())?;
    if line.max(shared) > LARGEST_ID {
        return Err("an id is too large".to_owned());
    }
    let ids = |nodes: Vec<u64>| nodes.into_iter().map(NodeId).collect();
    let entity = entity.map(|StoredEntity { layer, form, turns, breaks, repeats }| Entity {
        layer,
        form: form.into(),
        turns: ids(turns),
        breaks: ids(breaks),
        repeats: ids(repeats),
    });
    let block = block.map(|StoredBlock { name, shift, bare, items }| {
        Ok::<_, String>(Block {
            name,
            shift: point(shift)?,
            is_bare: bare,
            items: restore_items(items)?,
        })
    });
    Ok(Member { piece: name, role: role.into(), line, shared, entity, block: block.transpose()? })
}

impl From<Notch> for StoredNotch {
    fn from(Notch { layer, depth, width, angle, aside }: Notch) -> Self {
        Self { layer, depth, width, angle, aside: pair(aside) }
    }
}

impl StoredNotch {
    pub fn restore(self) -> Result<Notch, String> {
        let Self { layer, depth, width, angle, aside } = self;
        Ok(Notch { layer, depth, width, angle, aside: point(aside)? })
    }
}

//! Garment files by the ASTM D6673 or the AAMA rules, in which each piece in each size is a block.
//!
//! `block` sorts a block's entities by their layers, and `chain` joins polylines that run end to end.
//! `sample` gives each size what only the sample size says. `build` then makes the paths and the marks,
//! and `layout` puts the pieces side by side.

mod block;
mod build;
mod chain;
mod layout;
mod sample;

use std::collections::{HashMap, HashSet};

use nalgebra::Vector3;

use self::block::Draft;
use super::drawing::{Block, Drawing};
use super::record::Entity;
use super::space::Space;
use crate::document::pieces::unused;
use crate::import::remarks::Remarks;
use crate::limits::MOST_SIZES;
use crate::model::piece::{self, Garment};
use crate::{Document, FileError, Loaded, Progress, Units};

/// What the steps of reading share.
struct Reading {
    /// The size of a millimetre in the document.
    millimetre: f64,
    /// Whether the file has curve points. Its curves may then have few vertices.
    marks_curves: bool,
    notes: Remarks,
    warnings: Remarks,
}

/// The number that is an entity's layer, if the standard has it.
fn layer(entity: &Entity) -> Option<u8> {
    entity.record.name(8).parse().ok().filter(|number| matches!(number, 0..=28 | 80..=87))
}

fn names_piece(block: &Block) -> bool {
    let is_name = |entity: &Entity| {
        let key = || Some(entity.record.name(1).split_once(':')?.0.trim().to_owned());
        entity.record.kind() == "TEXT"
            && key().is_some_and(|key| key.eq_ignore_ascii_case(piece::PIECE_NAME))
    };
    block.entities.iter().any(is_name)
}

fn has_outline(block: &Block) -> bool {
    block
        .entities
        .iter()
        .any(|entity| entity.record.kind().ends_with("LINE") && layer(entity) == Some(1))
}

/// Most programs name each piece in a text. Valentina does not, but keeps to the standard's layers,
/// and has nothing but blocks.
pub(super) fn is_one(drawing: &Drawing) -> bool {
    let inserts = || drawing.entities.iter().filter(|entity| entity.record.kind() == "INSERT");
    let is_piece = |insert: &Entity| {
        let is_plain = |block: &Block| {
            block
                .entities
                .iter()
                .all(|entity| layer(entity).is_some() && entity.record.kind() != "INSERT")
        };
        insert.record.point(10).is_ok_and(|at| at == Vector3::zeros())
            && drawing
                .block_of(&insert.record)
                .is_some_and(|k| has_outline(&drawing.blocks[k]) && is_plain(&drawing.blocks[k]))
    };
    drawing.blocks.iter().any(|block| names_piece(block) && has_outline(block))
        || (1..=drawing.blocks.len()).contains(&inserts().count())
            && drawing.entities.iter().all(|entity| {
                layer(entity) == Some(1) && matches!(entity.record.kind(), "INSERT" | "TEXT")
            })
            && inserts().all(is_piece)
}

/// `scale` takes the file's numbers to the document's unit.
pub(super) fn read(
    drawing: &Drawing,
    (units, scale): (Units, f64),
    mut notes: Vec<String>,
    progress: &Progress,
) -> Result<Loaded, FileError> {
    let world = Space::world().stretched(Vector3::repeat(scale));
    let marks_curves = drawing.blocks.iter().flat_map(|block| &block.entities).any(|entity| {
        entity.record.kind() == "POINT" && layer(entity) == Some(piece::CURVE_POINTS)
    });
    let millimetre = 1.0 / units.millimetres().unwrap_or(1.0);
    let mut reading = Reading {
        millimetre,
        marks_curves,
        notes: Remarks::default(),
        warnings: Remarks::default(),
    };
    let (inserts, loose): (Vec<_>, Vec<_>) =
        drawing.entities.iter().partition(|entity| entity.record.kind() == "INSERT");
    let inserts: HashMap<_, _> = inserts
        .iter()
        .rev()
        .map(|insert| (insert.record.name(2).to_lowercase(), insert.record))
        .collect();
    let mut drafts = Vec::new();
    for (k, block) in drawing.blocks.iter().enumerate() {
        progress.reach(k, 2 * drawing.blocks.len())?;
        let (name, insert) =
            (block.record.name(2), inserts.get(&block.record.name(2).to_lowercase()));
        if insert.is_some() || names_piece(block) {
            let (space, scales) = insert
                .map_or(Ok((world, Vector3::repeat(1.0))), |insert| world.of_insert(insert))?;
            let space = space.stretched(scales).moved(-block.record.point(10)?);
            drafts.push(Draft::read(name, &block.entities, &space, &mut reading)?);
        }
    }
    let mut outside = Draft::read(String::new(), loose, &world, &mut reading)?;
    let garment = sizes(&mut drafts, std::mem::take(&mut outside.items))?;
    notes.extend(sample::complete(&mut drafts, &garment, &mut reading));
    outside.find_turns(&reading);
    drafts.push(outside);

    let mut document = build::document(
        Document { units, garment, ..Document::default() },
        drafts,
        &mut reading,
        progress,
    )?;
    if layout::spread(&mut document) {
        notes.push("The pieces lay on top of each other, and are set side by side. A garment DXF puts them back.".to_owned());
    }
    document.check()?;
    notes.extend(reading.notes.sentences());
    Ok(Loaded { warnings: reading.warnings.sentences(), ..Loaded::new(document, notes) })
}

/// Lists the sizes, and gives each draft one of them and a name that no other of that size has.
fn sizes(drafts: &mut [Draft], items: Vec<piece::Item>) -> Result<Garment, FileError> {
    let mut sizes = Vec::<String>::new();
    let index = |sizes: &[String], name: &str| {
        sizes.iter().position(|size| size.eq_ignore_ascii_case(name))
    };
    for draft in drafts.iter_mut() {
        let Some(name) = draft.size_name() else { continue };
        draft.size = Some(index(&sizes, &name).unwrap_or(sizes.len()));
        sizes.extend((draft.size == Some(sizes.len())).then_some(name));
        if sizes.len() > MOST_SIZES {
            return Err(FileError::because(format!("too many sizes: the limit is {MOST_SIZES}")));
        }
    }
    let stated = piece::value(&items, piece::SAMPLE_SIZE);
    sizes.extend(stated.filter(|_| sizes.is_empty()).map(str::to_owned));
    let marked = || drafts.iter().find(|draft| !draft.is_bare())?.size;
    let base = stated
        .and_then(|name| index(&sizes, name))
        .or_else(marked)
        .unwrap_or(sizes.len().saturating_sub(1) / 2);
    let mut names = vec![HashSet::new(); sizes.len().max(1)];
    for draft in drafts {
        draft.piece = draft
            .piece
            .as_ref()
            .map(|name| unused(name, &mut names[*draft.size.get_or_insert(base)]));
    }
    Ok(Garment { sizes, base, items })
}

//! Counts what the drawing comes to with every block expanded, without expanding any.

use super::drawing::Drawing;
use super::record::{Entity, Record};
use crate::FileError;
use crate::error::quoted;

const MOST_ENTITIES: usize = 2_000_000;
/// A long text counts as a group for each of so many bytes.
const GROUP_SIZE: usize = 64;
const MOST_GROUPS: usize = 50_000_000;
const DEEPEST: usize = 64;

#[derive(Clone, Copy, Default)]
struct Size {
    entities: usize,
    groups: usize,
    depth: usize,
}

#[derive(Clone, Copy)]
enum State {
    Unseen,
    Counting,
    Counted(Size),
}

pub(super) struct Census<'a> {
    drawing: &'a Drawing<'a>,
    blocks: Vec<State>,
}

/// The columns and the rows of an insert.
pub(super) fn array(insert: &Record) -> Result<[usize; 2], FileError> {
    Ok([insert.integer(70, 1)?, insert.integer(71, 1)?].map(|count| count.max(1) as usize))
}

impl<'a> Census<'a> {
    pub fn new(drawing: &'a Drawing<'a>) -> Self {
        Self { drawing, blocks: vec![State::Unseen; drawing.blocks.len()] }
    }

    pub fn check<'e>(
        &mut self,
        entities: impl IntoIterator<Item = &'e Entity<'e>>,
    ) -> Result<(), FileError> {
        self.count(entities, 0).map(drop)
    }

    fn count<'e>(
        &mut self,
        entities: impl IntoIterator<Item = &'e Entity<'e>>,
        level: usize,
    ) -> Result<Size, FileError> {
        let mut size = Size::default();
        for Entity { record, members } in entities {
            let groups = members.iter().chain([record]).flat_map(|record| record.groups);
            let own: usize =
                groups.map(|&group| 1 + record.file.value(group).len() / GROUP_SIZE).sum();
            let (mut inner, mut copies) = (Size::default(), 1);
            if let Some(index) =
                (record.kind() == "INSERT").then(|| self.drawing.block_of(record)).flatten()
            {
                inner = self
                    .block(index, level + 1)
                    .map_err(|error| error.at_lazily(|| record.place()))?;
                copies = array(record)?.into_iter().fold(1, usize::saturating_mul);
            }
            size.entities = size.entities.saturating_add(copies.saturating_mul(1 + inner.entities));
            size.groups = size.groups.saturating_add(copies.saturating_mul(own + inner.groups));
            size.depth = size.depth.max(inner.depth);
            if size.entities > MOST_ENTITIES || size.groups > MOST_GROUPS {
                return Err(FileError::because(format!(
                    "too large with every block expanded: the limit is {MOST_ENTITIES} entities and {MOST_GROUPS} groups"
                ))
                .at(record.place()));
            }
        }
        Ok(size)
    }

    fn block(&mut self, index: usize, level: usize) -> Result<Size, FileError> {
        let block = &self.drawing.blocks[index];
        let too_deep = || {
            FileError::because(format!(
                "blocks are nested too deeply: the limit is {DEEPEST} levels"
            ))
        };
        let size = match self.blocks[index] {
            State::Counted(size) => size,
            State::Counting => {
                let name = quoted(&block.record.name(2));
                return Err(FileError::because(format!(
                    "the block {name} contains itself, so it would never end"
                )));
            }
            State::Unseen if level > DEEPEST => return Err(too_deep()),
            State::Unseen => {
                self.blocks[index] = State::Counting;
                let inner = self.count(&block.entities, level)?;
                Size { depth: inner.depth + 1, ..inner }
            }
        };
        self.blocks[index] = State::Counted(size);
        if level + size.depth - 1 > DEEPEST { Err(too_deep()) } else { Ok(size) }
    }
}

//! The records of a file, sorted into what the header, the tables and the blocks say.

use std::collections::HashMap;

use super::groups::Groups;
use super::record::{Entity, Record};
use crate::{FileError, FileUnit};

/// The length in millimetres of each unit of `$INSUNITS`, from 1 on.
const UNITS: [f64; 24] = [
    25.4,
    304.8,
    1_609_344.0,
    1.0,
    10.0,
    1e3,
    1e6,
    25.4e-6,
    0.0254,
    914.4,
    1e-7,
    1e-6,
    1e-3,
    100.0,
    1e4,
    1e5,
    1e12,
    1.495_978_707e14,
    9.460_730_472_580_8e18,
    3.085_677_581_491_4e19,
    SURVEY_FOOT,
    SURVEY_FOOT / 12.0,
    3.0 * SURVEY_FOOT,
    5280.0 * SURVEY_FOOT,
];
const SURVEY_FOOT: f64 = 1.2e6 / 3937.0;

/// Entities that an insert places.
pub(super) struct Block<'a> {
    pub record: Record<'a>,
    pub entities: Vec<Entity<'a>>,
}

/// Names are in lower case in every map, since DXF does not tell the cases apart.
pub(super) struct Drawing<'a> {
    pub file: &'a Groups<'a>,
    pub layers: Vec<Record<'a>>,
    pub line_types: HashMap<String, Record<'a>>,
    pub blocks: Vec<Block<'a>>,
    block_names: HashMap<String, usize>,
    /// The boundaries at which inserts are clipped.
    pub clips: Vec<Record<'a>>,
    pub entities: Vec<Entity<'a>>,
}

impl<'a> Drawing<'a> {
    pub fn new(file: &'a Groups<'a>) -> Result<Self, FileError> {
        let (mut layers, mut line_types, mut entities) = (Vec::new(), HashMap::new(), Vec::new());
        let (mut blocks, mut clips) = (Vec::<Block>::new(), Vec::new());
        let (mut section, mut has_sections) = (None, false);
        for record in Record::all(file) {
            match (section.as_deref(), record.kind()) {
                (_, "SECTION") => (section, has_sections) = (Some(record.name(2)), true),
                (_, "ENDSEC") => section = None,
                (Some("TABLES"), "LAYER") => layers.push(record),
                (Some("TABLES"), "LTYPE") => {
                    line_types.insert(record.name(2).to_lowercase(), record);
                }
                (Some("BLOCKS"), "BLOCK") => blocks.push(Block { record, entities: Vec::new() }),
                (Some("BLOCKS"), _) => {
                    blocks.last_mut().into_iter().for_each(|b| add(&mut b.entities, record))
                }
                (Some("OBJECTS"), "SPATIAL_FILTER") => clips.push(record),
                (Some("ENTITIES"), _) => add(&mut entities, record),
                _ => {}
            }
        }
        if !has_sections {
            return Err(FileError::because("not a DXF drawing: it has no SECTION"));
        }
        // Some programs leave out the last ENDSEC, but then they still write EOF.
        if section.is_some() && !file.bytes.trim_ascii_end().ends_with(b"EOF") {
            return Err(FileError::cut_off());
        }
        let names =
            blocks.iter().enumerate().map(|(i, block)| (block.record.name(2).to_lowercase(), i));
        Ok(Self { file, layers, line_types, block_names: names.collect(), clips, blocks, entities })
    }

    /// The index of the block that an insert places.
    pub fn block_of(&self, insert: &Record) -> Option<usize> {
        self.block_names.get(&insert.name(2).to_lowercase()).copied()
    }

    pub fn variable(&self, name: &str) -> Result<Option<f64>, FileError> {
        self.file.variable(name).map(|group| self.file.number(group)).transpose()
    }

    /// By the text in which a garment file states it, or else by the header.
    pub fn unit(&self, notes: &mut Vec<String>) -> Result<FileUnit, FileError> {
        let stated =
            self.entities.iter().filter(|e| e.record.kind() == "TEXT").find_map(|text| match text
                .record
                .name(1)
                .to_lowercase()
                .strip_prefix("units:")?
                .trim()
            {
                "metric" => Some((FileUnit::MILLIMETRE, "mm")),
                "english" => Some((FileUnit::INCH, "inches")),
                _ => None,
            });
        let code = self.variable("$INSUNITS")?.unwrap_or(0.0) as usize;
        Ok(match (code.checked_sub(1).and_then(|index| UNITS.get(index)), stated) {
            (_, Some((unit, name))) => {
                notes.push(format!(
                    "The pattern's text states its units, which are taken as {name}."
                ));
                unit
            }
            (Some(_), _) if code == 1 => FileUnit::INCH,
            (Some(&size), _) => FileUnit::of_millimetres(size),
            // Programs also write this where they know nothing of units, so it is only a hint.
            (None, None) if self.variable("$MEASUREMENT")? == Some(0.0) => {
                notes.push("The file names no unit, so its numbers are taken as mm. Its header suggests inches (--unit in reads it so).".to_owned());
                FileUnit::MILLIMETRE
            }
            (None, None) => {
                notes.push(crate::import::unit::NO_UNIT.to_owned());
                FileUnit::MILLIMETRE
            }
        })
    }
}

fn add<'a>(entities: &mut Vec<Entity<'a>>, record: Record<'a>) {
    match (entities.last_mut(), record.kind()) {
        (_, "SEQEND" | "ENDBLK") => {}
        (Some(last), "VERTEX") if last.record.kind() == "POLYLINE" => last.members.push(record),
        (Some(last), "ATTRIB") if last.record.kind() == "INSERT" => last.members.push(record),
        _ => entities.push(Entity { record, members: Vec::new() }),
    }
}

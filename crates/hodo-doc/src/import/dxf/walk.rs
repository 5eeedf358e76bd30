//! Goes through the entities of the model, into every block, and collects outlines and labels.

use std::collections::HashSet;

use nalgebra::Vector3;

use super::census::{Census, array};
use super::curves::{self, Curve};
use super::drawing::{Block, Drawing};
use super::look::{Look, Looks};
use super::record::{Entity, Record};
use super::space::Space;
use super::text;
use crate::approximate::Piece;
use crate::error::quoted;
use crate::import::remarks::Remarks;
use crate::import::sketch::Sketch;
use crate::import::traits::Traits;
use crate::limits::{check_counts, check_point, check_segment_count};
use crate::{FileError, Label, Operation, OperationKind, Progress, Style, Target};

const INVISIBLE: i64 = 1;
const CONSTANT: i64 = 2;

/// `millimetre` is the size of one in the file's unit, for the weights of lines.
pub(super) fn collect(
    drawing: &Drawing,
    millimetre: f64,
    progress: &Progress,
) -> Result<Sketch, FileError> {
    let mut walk = Walk {
        drawing,
        progress,
        looks: Looks::new(drawing, millimetre)?,
        sketch: Sketch { is_loose: true, ..Sketch::default() },
        remarks: Remarks::default(),
        warnings: Remarks::default(),
        pieces: 0,
    };
    let outside = Setting { space: Space::world(), insert: Look::default(), name: None };
    let mut model = Vec::with_capacity(drawing.entities.len());
    for entity in &drawing.entities {
        match entity.record.integer(67, 0)? {
            0 => model.push(entity),
            _ => walk.remark("Skipped what is on a sheet (paper space)", &entity.record),
        }
    }
    Census::new(drawing).check(model.iter().copied())?;
    model.into_iter().try_for_each(|entity| walk.entity(entity, &outside))?;
    if let Some(clip) = drawing.clips.first() {
        walk.remark("Ignored the clip of a block (XCLIP), so its paths are whole", clip);
    }
    let Walk { mut sketch, looks, remarks, warnings, .. } = walk;
    let mut notes = remarks.sentences();
    let used: HashSet<_> = sketch.drawn.iter().filter_map(|(_, on)| on.layer.as_ref()).collect();
    for name in looks.unplotted.into_iter().filter(|name| used.contains(name)) {
        let skip = Operation::new(Target::Layer(name), OperationKind::Skip);
        notes.push(format!("Paths on {}, which does not plot, are kept but not cut.", skip.target));
        sketch.document.operations.push(skip);
    }
    sketch.warnings = warnings.sentences();
    (sketch.document.layers, sketch.notes) = (looks.layers, notes);
    Ok(sketch)
}

/// What the inserts round an entity do to it.
struct Setting<'a> {
    space: Space,
    insert: Look<'a>,
    /// That of the outermost block that has one.
    name: Option<String>,
}

struct Walk<'a> {
    drawing: &'a Drawing<'a>,
    progress: &'a Progress,
    looks: Looks<'a>,
    sketch: Sketch,
    remarks: Remarks,
    warnings: Remarks,
    /// How many have been drawn.
    pieces: usize,
}

impl<'a> Walk<'a> {
    fn remark(&mut self, what: &str, record: &Record) {
        self.remarks.add(what, || record.place());
    }

    fn entity(&mut self, entity: &Entity<'a>, setting: &Setting<'a>) -> Result<(), FileError> {
        self.progress.check()?;
        let record = &entity.record;
        let place = || format!("{}, {}", record.place(), record.kind().escape_debug());
        self.draw(entity, setting).map_err(|error| error.at_lazily(place))
    }

    fn draw(&mut self, entity: &Entity<'a>, setting: &Setting<'a>) -> Result<(), FileError> {
        let record = &entity.record;
        if record.integer(60, 0)? != 0 {
            self.remark("Skipped what is invisible", record);
            return Ok(());
        }
        let look = self.looks.of(record, &setting.insert)?;
        match record.kind() {
            "INSERT" => self.insert(entity, setting, look)?,
            // The insert has an attribute in its place.
            "ATTDEF" if !record.has_flag(CONSTANT)? => {}
            "TEXT" | "MTEXT" | "ATTDEF" | "ATTRIB" => self.text(record, setting, &look)?,
            "REGION" | "3DSOLID" | "BODY" => {
                let what = "A region or a solid cannot be read, so its outline is missing. Explode regions into curves in the CAD program";
                self.warnings.add(what, || record.place());
            }
            kind => match curves::of(entity, &setting.space)? {
                Some(Ok(curve)) => self.curve(record, curve, setting, &look)?,
                Some(Err(skipped)) => self.remark(skipped, record),
                None => self.remark(&skipped(kind), record),
            },
        }
        Ok(())
    }

    fn curve(
        &mut self,
        record: &Record,
        curve: Curve,
        setting: &Setting,
        look: &Look,
    ) -> Result<(), FileError> {
        let Curve { outline, widths: [narrowest, widest], is_spatial } = curve;
        if outline.pieces.is_empty() {
            self.remark("Skipped a curve without length", record);
            return Ok(());
        }
        self.pieces += outline.pieces.len();
        check_segment_count(self.pieces)?;
        outline.pieces.iter().flat_map(Piece::landmarks).try_for_each(check_point)?;
        if is_spatial {
            self.remark("A curve that is not level is seen from above", record);
        }
        if narrowest < widest {
            self.remark("A polyline of varying width now has its least", record);
        }
        let mut stroke = self.looks.stroke(record, look, setting.space.magnification())?;
        stroke.width = stroke.width.max(narrowest);
        let (name, layer) = (setting.name.clone(), self.looks.layer_name(look));
        let traits =
            Traits { name, layer, style: Style::new(Some(stroke), None), ..Traits::default() };
        self.sketch.drawn.push((outline, traits));
        Ok(())
    }

    fn text(&mut self, record: &Record, setting: &Setting, look: &Look) -> Result<(), FileError> {
        if record.kind().starts_with("ATT") && record.has_flag(INVISIBLE)? {
            self.remark("Skipped what is invisible", record);
            return Ok(());
        }
        let (labels, layer) = (&mut self.sketch.document.labels, self.looks.layer_name(look));
        let placed = |label| Label { colour: look.colour, layer: layer.clone(), ..label };
        labels.extend(text::labels(record, &setting.space)?.into_iter().map(placed));
        check_counts(0, labels.len())
    }

    fn insert(
        &mut self,
        entity: &Entity<'a>,
        outer: &Setting<'a>,
        insert: Look<'a>,
    ) -> Result<(), FileError> {
        let (record, drawing) = (&entity.record, self.drawing);
        let block = drawing.block_of(record).map(|index| &drawing.blocks[index]);
        // A block that stands for another file names it, and is empty.
        let is_here =
            |block: &&Block| !block.entities.is_empty() || block.record.name(1).is_empty();
        let Some(block) = block.filter(is_here) else {
            self.remark("Skipped an insert of a block that is not in this file", record);
            return Ok(());
        };
        self.remark("A block became paths of its own", record);
        let (turned, scales) = outer.space.of_insert(record)?;
        let pitch = [record.real(44, 0.0)?, record.real(45, 0.0)?];
        let counts = array(record)?;
        let [columns, rows] = [0, 1].map(|k| if pitch[k] == 0.0 { 1 } else { counts[k] });
        let own_name = Some(block.record.name(2)).filter(|name| !name.starts_with('*'));
        let mut setting =
            Setting { space: outer.space, insert, name: outer.name.clone().or(own_name) };
        let base = block.record.point(10)?;
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let cell = Vector3::new(column as f64 * pitch[0], row as f64 * pitch[1], 0.0);
            setting.space = turned.moved(cell).stretched(scales).moved(-base);
            block.entities.iter().try_for_each(|inner| self.entity(inner, &setting))?;
        }
        // Attributes have their own places, outside the block.
        setting.space = outer.space;
        let attribute = |&record| Entity { record, members: Vec::new() };
        entity.members.iter().map(attribute).try_for_each(|inner| self.entity(&inner, &setting))
    }
}

pub(super) fn skipped(kind: &str) -> String {
    let what = match kind {
        "DIMENSION" | "ARC_DIMENSION" => "a dimension",
        "HATCH" => "a hatch",
        "POINT" => "a point",
        "SOLID" | "TRACE" => "a filled triangle or quadrilateral",
        "LEADER" | "MULTILEADER" | "MLEADER" => "a leader",
        "IMAGE" => "an image",
        "XLINE" | "RAY" => "an endless line",
        _ => return format!("Skipped an entity of the kind {}", quoted(kind)),
    };
    format!("Skipped {what}")
}

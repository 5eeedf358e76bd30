//! Layers, and the colour, weight and dashes that an entity takes from its layer or its block.

use std::collections::{BTreeSet, HashMap};

use super::drawing::Drawing;
use super::record::Record;
use crate::limits::{MOST_DASHES, check_counts};
use crate::model::palette;
use crate::{Colour, FileError, Layer, LineCap, LineJoin, Stroke};

const BY_BLOCK: i64 = 0;
const BY_LAYER: i64 = 256;
const WEIGHT_BY_LAYER: i64 = -1;
const WEIGHT_BY_BLOCK: i64 = -2;
const FROZEN: i64 = 1;
const LOCKED: i64 = 4;

/// How an entity is drawn. An insert hands its own on to what is in its block.
#[derive(Clone, Copy, Default)]
pub(super) struct Look<'a> {
    /// By its index; `None` outside any block.
    pub layer: Option<usize>,
    pub colour: Colour,
    /// In hundredths of a millimetre.
    weight: i64,
    line_type: Option<Record<'a>>,
    /// Whether its layer is frozen, which hides all that a block holds.
    is_frozen: bool,
}

pub(super) struct Looks<'a> {
    drawing: &'a Drawing<'a>,
    pub layers: Vec<Layer>,
    /// The names of the layers that are shown but never plotted.
    pub unplotted: BTreeSet<String>,
    /// For each layer.
    looks: Vec<Look<'a>>,
    by_name: HashMap<String, usize>,
    dash_scale: f64,
    /// The size of a millimetre in the file's unit.
    millimetre: f64,
}

impl<'a> Looks<'a> {
    pub fn new(drawing: &'a Drawing<'a>, millimetre: f64) -> Result<Self, FileError> {
        let dash_scale = drawing.variable("$LTSCALE")?.filter(|scale| *scale > 0.0).unwrap_or(1.0);
        let mut looks = Self {
            drawing,
            layers: vec![],
            unplotted: BTreeSet::new(),
            looks: vec![],
            by_name: HashMap::new(),
            dash_scale,
            millimetre,
        };
        for record in &drawing.layers {
            let (index, number) = (looks.layer(record.name(2))?, record.integer(62, 7)?);
            let colour = true_colour(record)?.unwrap_or(palette::colour(number.saturating_abs()));
            let (layer, is_frozen) = (&mut looks.layers[index], record.has_flag(FROZEN)?);
            (layer.hidden, layer.locked) = (is_frozen || number < 0, record.has_flag(LOCKED)?);
            layer.colour = Some(colour);
            // No CAD program plots the layer that holds the points of dimensions, whatever its flag.
            if record.integer(290, 1)? == 0 || layer.name.eq_ignore_ascii_case("defpoints") {
                looks.unplotted.insert(layer.name.clone());
            }
            let line_type = drawing.line_types.get(&record.name(6).to_lowercase()).copied();
            looks.looks[index] = Look {
                layer: Some(index),
                colour,
                weight: record.integer(370, 0)?,
                line_type,
                is_frozen,
            };
        }
        Ok(looks)
    }

    /// An entity may name a layer that the table lacks.
    fn layer(&mut self, name: String) -> Result<usize, FileError> {
        let name = if name.is_empty() { "0".to_owned() } else { name };
        let index = *self.by_name.entry(name.to_lowercase()).or_insert_with(|| {
            self.looks.push(Look { layer: Some(self.layers.len()), ..Look::default() });
            self.layers.push(Layer::new(name));
            self.layers.len() - 1
        });
        check_counts(self.layers.len(), 0).map(|()| index)
    }

    pub fn of(&mut self, record: &Record, insert: &Look<'a>) -> Result<Look<'a>, FileError> {
        let own = self.layer(record.name(8))?;
        // In a block, layer 0 stands for the layer of the insert.
        let takes_over = insert.is_frozen || self.layers[own].name == "0";
        let layer = self.looks[insert.layer.filter(|_| takes_over).unwrap_or(own)];
        let colour = match record.integer(62, BY_LAYER)? {
            BY_BLOCK => insert.colour,
            number @ 1..BY_LAYER => palette::colour(number),
            _ => layer.colour,
        };
        let weight = match record.integer(370, WEIGHT_BY_LAYER)? {
            WEIGHT_BY_LAYER => layer.weight,
            WEIGHT_BY_BLOCK => insert.weight,
            weight => weight,
        };
        let line_type = match record.name(6).to_lowercase().as_str() {
            "" | "bylayer" => layer.line_type,
            "byblock" => insert.line_type,
            name => self.drawing.line_types.get(name).copied(),
        };
        Ok(Look { colour: true_colour(record)?.unwrap_or(colour), weight, line_type, ..layer })
    }

    pub fn layer_name(&self, look: &Look) -> Option<String> {
        look.layer.map(|index| self.layers[index].name.clone())
    }

    /// `magnification` is that of the blocks round the entity, which stretch its dashes.
    pub fn stroke(
        &self,
        record: &Record,
        look: &Look,
        magnification: f64,
    ) -> Result<Stroke, FileError> {
        let scale = self.dash_scale * record.real(48, 1.0)?.abs() * magnification;
        let is_short = |line_type: &Record| line_type.groups.len() <= 16 * MOST_DASHES;
        let elements =
            look.line_type.filter(is_short).map(|line_type| line_type.numbers(49)).transpose()?;
        // A negative element is a gap, and any other a dash.
        let mut dashes: Vec<f64> = Vec::new();
        for element in elements.unwrap_or_default() {
            if dashes.len() % 2 != usize::from(element < 0.0) {
                dashes.push(0.0);
            }
            dashes.push(element.abs() * scale);
        }
        dashes.resize(dashes.len().next_multiple_of(2).min(MOST_DASHES), 0.0);
        if dashes.iter().skip(1).step_by(2).all(|&gap| gap == 0.0) {
            dashes.clear();
        }
        let width = look.weight.max(0) as f64 / 100.0 * self.millimetre;
        Ok(Stroke {
            dashes,
            cap: LineCap::Round,
            join: LineJoin::Round,
            ..Stroke::new(look.colour, width)
        })
    }
}

/// Number 7 is the ink, which some programs write out as white for their dark screen.
fn true_colour(record: &Record) -> Result<Option<Colour>, FileError> {
    let bytes = record.number(420)?.map(|number| (number as i64).to_be_bytes());
    let is_ink = record.integer(62, BY_LAYER)?.saturating_abs() == 7;
    Ok(bytes
        .map(|[.., red, green, blue]| Colour([red, green, blue]))
        .filter(|c| !is_ink || c.0 != [u8::MAX; 3]))
}

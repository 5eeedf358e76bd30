//! The entities of one block, sorted by what their layers say that they are.

use hodo_core::Complex;

use super::super::record::Entity;
use super::super::space::Space;
use super::super::{Skipped, curves, text, walk};
use super::chain::{self, Line};
use super::{Reading, layer};
use crate::approximate::{Extent, Piece};
use crate::attached::label::CAPITAL_HEIGHT;
use crate::model::path::sorting_key;
use crate::model::piece::{self, Form, Item, Notch};
use crate::{FileError, Label};

/// In millimetres: a point is at a vertex if it is this near, and a drill hole is shown this wide.
pub(super) const AT_VERTEX: f64 = 0.02;
const DRILL: f64 = 3.0;
/// The layer of the line that grading is measured from.
const REFERENCE: u8 = 5;
/// A curve is read as this many steps to each of its pieces.
const STEPS: u32 = 16;

/// A piece in one size, on its way to becoming paths.
#[derive(Default)]
pub(super) struct Draft {
    pub block: String,
    /// `None` for what has no outline. Otherwise that is the first of the lines.
    pub piece: Option<String>,
    pub size: Option<usize>,
    pub lines: Vec<Line>,
    turn_points: Vec<Complex>,
    curve_points: Vec<Complex>,
    /// Each has the places at which it may touch a line, and a style whose angle is the file's own.
    pub notches: Vec<(Vec<Complex>, Notch)>,
    pub labels: Vec<(u8, Label)>,
    pub items: Vec<Item>,
    /// The index of the draft that it takes its notches from.
    pub sample: Option<usize>,
}

impl Draft {
    pub fn read<'a>(
        block: String,
        entities: impl IntoIterator<Item = &'a Entity<'a>>,
        space: &Space,
        reading: &mut Reading,
    ) -> Result<Self, FileError> {
        let mut draft = Self { block, ..Self::default() };
        entities.into_iter().try_for_each(|entity| draft.add(entity, space, reading))?;
        draft.lines = chain::joined(std::mem::take(&mut draft.lines), &draft.block, reading)?;
        let Some(outline) = draft
            .lines
            .first()
            .filter(|line| line.layer == 1 && line.is_closed && !draft.block.is_empty())
        else {
            return Ok(draft);
        };
        // Valentina writes the name as a bare text, far from its piece.
        let extent = Extent::from_iter(outline.points.iter().copied());
        let strays: Vec<_> = draft
            .labels
            .extract_if(.., |(_, label)| {
                !extent.holds(Extent::from_iter([label.at]), 20.0 * reading.millimetre)
            })
            .collect();
        let stray = strays
            .iter()
            .chain(&draft.labels)
            .map(|(_, label)| &*label.text)
            .find(|text| text.replace(' ', "_").eq_ignore_ascii_case(&draft.block));
        draft.piece = Some(
            piece::value(&draft.items, piece::PIECE_NAME)
                .or(stray)
                .unwrap_or(&draft.block)
                .to_owned(),
        );
        draft.items.extend(strays.into_iter().map(|(layer, label)| item(layer, label)));
        Ok(draft)
    }

    fn add(
        &mut self,
        entity: &Entity,
        space: &Space,
        reading: &mut Reading,
    ) -> Result<(), FileError> {
        let (record, layer) = (&entity.record, layer(entity));
        let is_notch = matches!(layer, Some(piece::NOTCHES | 80..=83));
        let length = |code| {
            Ok::<_, FileError>(record.number(code)?.map(|length| length * space.magnification()))
        };
        match (record.kind(), layer.unwrap_or(0)) {
            (_, 84..=87) => {}
            ("TEXT" | "MTEXT" | "ATTDEF", layer) => {
                for label in text::labels(record, space)? {
                    let is_system = layer == 1 && label.text.contains(':')
                        || label.text.starts_with('#')
                        || self.block.is_empty();
                    if is_system {
                        self.items.push(item(layer, label))
                    } else {
                        self.labels.push((layer, label))
                    }
                }
                // A text that has no height still says what it says.
                if record.real(40, 0.0)? <= 0.0
                    && record.name(1).contains(':')
                    && self.items.last().is_none_or(|last| last.text != Some(record.name(1)))
                {
                    self.items.push(Item::text(
                        layer,
                        space.point(record.point(10)?),
                        Complex::ZERO,
                        record.name(1),
                    ));
                }
            }
            ("POINT", layer) => {
                let at = space.point(record.point(10)?);
                match layer {
                    piece::TURN_POINTS => self.turn_points.push(at),
                    piece::CURVE_POINTS => self.curve_points.push(at),
                    _ if is_notch => {
                        let angle = record.number(50)?.map(|degrees| {
                            space.turned(degrees).vector(nalgebra::Vector3::x()).arg()
                        });
                        let style = Notch {
                            layer,
                            depth: length(30)?,
                            width: length(39)?,
                            angle,
                            aside: Complex::ZERO,
                        };
                        self.notches.push((vec![at], style));
                    }
                    _ => {
                        let diameter = length(30)?
                            .filter(|diameter| *diameter > AT_VERTEX * reading.millimetre);
                        let radius = diameter.unwrap_or(DRILL * reading.millimetre) / 2.0;
                        let points = (0..8)
                            .map(|k| at + radius * super::super::space::turn(45.0 * f64::from(k)))
                            .collect();
                        self.lines.push(Line::new(
                            layer,
                            if diameter.is_some() { Form::Hole } else { Form::Point },
                            points,
                        ));
                    }
                }
            }
            (kind, layer) => match line(layer, entity, space)? {
                Some(Ok(line)) => match (Some(line).filter(|line| line.points.len() > 1), layer) {
                    (None, _) => {}
                    (Some(Line { points, .. }), _) if is_notch => {
                        let style = Notch {
                            layer,
                            depth: Some((points[1] - points[0]).norm()),
                            width: None,
                            angle: None,
                            aside: Complex::ZERO,
                        };
                        self.notches.push((points, style));
                    }
                    (Some(Line { points, .. }), REFERENCE) if points.len() == 2 => {
                        self.items.push(Item {
                            text: None,
                            ..Item::text(layer, points[0], points[1] - points[0], String::new())
                        });
                    }
                    (Some(line), _) => self.lines.push(line),
                },
                Some(Err(cause)) => reading.warnings.add(cause, || record.place()),
                None if kind == "INSERT" => {
                    reading.warnings.add("Skipped a block inside a piece", || record.place())
                }
                None => reading.notes.add(&walk::skipped(kind), || record.place()),
            },
        }
        Ok(())
    }

    /// By its text, or else by what follows the piece's name in that of the block.
    pub fn size_name(&self) -> Option<String> {
        let by_block = || {
            self.block
                .strip_prefix(piece::value(&self.items, piece::PIECE_NAME)?)?
                .strip_prefix('_')
        };
        piece::value(&self.items, piece::SIZE)
            .or_else(by_block)
            .filter(|name| !name.is_empty())
            .map(str::to_owned)
    }

    pub fn is_bare(&self) -> bool {
        !self.has_points() && self.notches.is_empty()
    }

    pub fn has_points(&self) -> bool {
        !(self.turn_points.is_empty() && self.curve_points.is_empty())
    }

    /// Decides which vertices are turn points. Where no point says, the polyline's shape does.
    pub fn find_turns(&mut self, reading: &Reading) {
        let near = AT_VERTEX * reading.millimetre;
        let lists = [&mut self.turn_points, &mut self.curve_points].map(|points| {
            points.sort_by(|a, b| sorting_key(*a).total_cmp(&sorting_key(*b)));
            &*points
        });
        let has = |points: &[Complex], at: Complex| {
            let first =
                points.partition_point(|other| sorting_key(*other) < sorting_key(at) - near);
            points[first..]
                .iter()
                .take_while(|other| sorting_key(**other) <= sorting_key(at) + near)
                .any(|other| (other - at).norm() <= near)
        };
        for line in
            self.lines.iter_mut().filter(|line| !matches!(line.form, Form::Point | Form::Hole))
        {
            let is_turn = |&k: &usize| match lists.map(|points| has(points, line.points[k])) {
                [true, _] => true,
                [_, true] => false,
                _ => {
                    line.breaks.len() > 1 && line.breaks.binary_search(&k).is_ok()
                        || line.looks_like_turn(k, reading)
                }
            };
            let found: Vec<_> = (0..line.points.len()).filter(is_turn).collect();
            line.turns.extend(found);
        }
    }
}

fn item(layer: u8, label: Label) -> Item {
    Item::text(
        layer,
        label.at,
        Complex::from_polar(label.size * CAPITAL_HEIGHT, label.angle),
        label.text,
    )
}

/// The vertices of an entity, with those that are repeated. `None` for a kind that is no curve.
fn line(
    layer: u8,
    entity: &Entity,
    space: &Space,
) -> Result<Option<Result<Line, Skipped>>, FileError> {
    let record = &entity.record;
    let vertices = match record.kind() {
        "POLYLINE" if !record.has_flag(!1)? => entity.members.clone(),
        "LWPOLYLINE" => record.parts(10).collect(),
        _ => Vec::new(),
    };
    let form = |is_closed| {
        if is_closed {
            Form::Closed
        } else if record.kind() == "LINE" {
            Form::Line
        } else {
            Form::Open
        }
    };
    if !vertices.is_empty()
        && vertices.iter().all(|vertex| vertex.real(42, 0.0).is_ok_and(|bulge| bulge == 0.0))
    {
        let plane = space.plane_of(record)?;
        let points = vertices
            .iter()
            .map(|vertex| Ok(plane.point(vertex.point(10)?)))
            .collect::<Result<_, FileError>>()?;
        return Ok(Some(Ok(Line::new(layer, form(record.has_flag(1)?), points))));
    }
    let sampled = |curves::Curve { outline, .. }| {
        let mut points = Vec::new();
        for piece in &outline.pieces {
            let steps = if matches!(piece, Piece::Line(..)) { 1 } else { STEPS };
            points.extend((0..steps).map(|k| piece.point(f64::from(k) / f64::from(steps))));
        }
        points
            .extend(outline.pieces.last().filter(|_| !outline.closed).map(|last| last.point(1.0)));
        Line::new(layer, form(outline.closed), points)
    };
    Ok(curves::of(entity, space)?.map(|curve| curve.map(sampled)))
}

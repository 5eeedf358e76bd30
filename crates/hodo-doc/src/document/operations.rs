//! Which operation a path has, and which paths are material.

use std::collections::HashMap;

use crate::model::nesting::{Polygon, holders, is_hole};
use crate::{Colour, Document, FileError, NamedPath, Operation, OperationKind, Target};

const MOST_OPERATIONS: usize = 1000;
/// A background may fall short of the page, and of a rectangle, by this share.
const ROUNDING: f64 = 5e-3;
/// A colour is paper if red, green and blue are all this bright.
const PAPER: u8 = 0xf0;

/// The operations of a document, by what they are for. Each is given as its index.
pub struct Assignment<'a> {
    operations: &'a [Operation],
    /// With the sublayers that have none of their own.
    by_layer: HashMap<&'a str, usize>,
    by_colour: HashMap<Colour, usize>,
}

impl Assignment<'_> {
    /// That of a layer, or of the nearest that it lies in.
    pub fn of_layer(&self, layer: Option<&str>) -> Option<usize> {
        self.by_layer.get(layer.unwrap_or_default()).copied()
    }

    /// That of a path's colour, or else that of its layer. A layer that is skipped is so whole.
    pub fn of_path(&self, named: &NamedPath) -> Option<usize> {
        let of_layer = self.of_layer(named.layer.as_deref());
        let of_colour =
            named.style.colour().and_then(|colour| self.by_colour.get(&colour).copied());
        if self.kind(of_layer) == OperationKind::Skip { of_layer } else { of_colour.or(of_layer) }
    }

    /// What has no operation counts as cut.
    pub fn kind(&self, operation: Option<usize>) -> OperationKind {
        operation.map_or(OperationKind::Cut, |k| self.operations[k].kind)
    }

    /// Whether a path takes part in deciding what is part and what is hole.
    pub fn is_cut(&self, named: &NamedPath) -> bool {
        self.kind(self.of_path(named)) == OperationKind::Cut
    }
}

impl Document {
    /// Which operation each path has.
    #[doc(hidden)]
    pub fn assignment(&self) -> Assignment<'_> {
        let (mut by_layer, mut by_colour) = (HashMap::new(), HashMap::new());
        for (k, operation) in self.operations.iter().enumerate() {
            match &operation.target {
                Target::Layer(name) => by_layer.insert(name.as_str(), k),
                Target::Colour(colour) => by_colour.insert(*colour, k),
            };
        }
        for layer in &self.layers {
            if let Some(&k) = layer.parent.as_deref().and_then(|parent| by_layer.get(parent)) {
                by_layer.entry(&layer.name).or_insert(k);
            }
        }
        Assignment { operations: &self.operations, by_layer, by_colour }
    }

    /// Its operations with one more, which takes the place of any for the same target.
    pub fn operations_with(&self, operation: Operation) -> Vec<Operation> {
        let mut all = self.operations.clone();
        match all.iter_mut().rfind(|other| other.target == operation.target) {
            Some(other) => *other = operation,
            None => all.push(operation),
        }
        all
    }

    /// Its operations, and those of another document whose targets have none here.
    pub(crate) fn operations_joined_by(&self, other: &Self) -> Vec<Operation> {
        let is_new = |new: &&Operation| self.operations.iter().all(|own| own.target != new.target);
        self.operations.iter().chain(other.operations.iter().filter(is_new)).cloned().collect()
    }

    /// The indices of the closed paths that are shown and cut, and are no holes.
    #[doc(hidden)]
    pub fn part_outlines(&self) -> Vec<usize> {
        let (assignment, hidden) = (self.assignment(), self.layers_where(|layer| layer.hidden));
        let is_cut = |named: &NamedPath| {
            named.path.is_closed() && assignment.is_cut(named) && !hidden.contains(&named.layer)
        };
        let first = self.background().map_or(0, |background| background + 1);
        let cuts: Vec<_> = (first..self.paths.len()).filter(|&i| is_cut(&self.paths[i])).collect();
        let holders =
            holders(&Vec::from_iter(cuts.iter().map(|&i| Polygon::of_path(&self.paths[i].path))));
        (0..cuts.len()).filter(|&k| !is_hole(&holders, k)).map(|k| cuts[k]).collect()
    }

    /// The index of the path that only paints the page: a rectangle without a stroke, under all the
    /// rest. A dark one with nothing but white shapes and lines on it is a plate with holes.
    pub(crate) fn background(&self) -> Option<usize> {
        let ([low, high], [first, others @ ..]) = (self.page?, &self.paths[..]) else {
            return None;
        };
        let fill = first.style.fill.filter(|_| first.style.stroke.is_none())?;
        let is_paper = |colour: Colour| colour.0.iter().all(|part| *part >= PAPER);
        let mut fills = others.iter().filter_map(|named| named.style.fill);
        let is_backdrop = is_paper(fill.colour) || fills.any(|other| !is_paper(other.colour));
        let ([from, to], slack) = (first.path.bounds(), ROUNDING * (high - low).norm());
        let fills_page = [from - low, high - to].iter().all(|gap| gap.re.max(gap.im) <= slack);
        let is_rectangle = || {
            Polygon::of_path(&first.path).area.abs()
                >= (1.0 - ROUNDING) * (to - from).re * (to - from).im
        };
        let is_alone = !first.is_one_shape_with(others.first()?);
        let is_meant = self.operations.iter().any(|own| own.target == Target::Colour(fill.colour));
        (is_backdrop && !is_meant && fills_page && is_alone && is_rectangle()).then_some(0)
    }
}

pub(crate) fn check_operations(operations: &[Operation]) -> Result<(), FileError> {
    if operations.len() > MOST_OPERATIONS {
        let cause = format!("too many operations: the limit is {MOST_OPERATIONS}");
        return Err(FileError::because(cause));
    }
    operations.iter().try_for_each(|operation| {
        operation
            .check()
            .map_err(|error| error.at(format!("the operation for {}", operation.target)))
    })
}

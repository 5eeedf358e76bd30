//! Where the marks of a document are.

use std::collections::HashMap;

use hodo_core::Complex;

use crate::{Document, MarkKind};

/// One place of a mark, as it is at present.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlacedMark {
    /// The index of the mark. The places of a series share it.
    pub mark: usize,
    /// What it stands for.
    pub kind: MarkKind,
    /// The index of its path.
    pub path: usize,
    /// The point.
    pub at: Complex,
    /// The length from the start of the path.
    pub along: f64,
}

impl Document {
    /// Every place of every mark, in the order of the marks.
    pub fn placed_marks(&self) -> Vec<PlacedMark> {
        let paths = self.paths.iter().enumerate().filter(|_| !self.marks.is_empty());
        let indices: HashMap<_, _> = paths.map(|(i, named)| (named.id(), i)).collect();
        let mut placed = Vec::new();
        for (k, mark) in self.marks.iter().enumerate() {
            let Some(&path) = indices.get(&mark.anchor.path) else { continue };
            let curve = &self.paths[path].path;
            placed.extend(mark.lengths(&self.paths[path]).into_iter().map(|along| {
                let at = curve.point(curve.at_length(along));
                PlacedMark { mark: k, kind: mark.kind, path, at, along }
            }));
        }
        placed
    }
}

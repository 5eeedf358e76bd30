//! On which side of each closed cut the waste lies.
//!
//! The outermost paths are outlines of parts, those inside them are holes, and so on. Where the
//! designer overrules that, the path and what it holds are a *sheet* of material of their own.

use std::collections::BTreeMap;

use super::task::Job;
use crate::model::nesting::{Polygon, holders, outwards};
use crate::{CutSide, Document, OperationKind};

/// The closed paths that are cut.
#[derive(Default)]
pub(super) struct Sides {
    /// The rising indices of the paths of each sheet. The key has the level at which it starts, and
    /// whether its outermost paths are holes.
    pub sheets: BTreeMap<(usize, bool), Vec<usize>>,
    /// For each path, whether the waste is to the right of its direction of travel.
    pub waste_is_right: BTreeMap<usize, bool>,
}

impl Sides {
    pub fn new(document: &Document, job: &Job) -> Self {
        let cuts = job.tasks.iter().filter(|task| task.kind == OperationKind::Cut);
        let mut paths: Vec<_> =
            cuts.flat_map(|task| task.paths.iter().map(|&i| (i, task.side))).collect();
        paths.retain(|(i, _)| document.paths[*i].path.is_closed());
        paths.sort_unstable_by_key(|(i, _)| *i);
        let mut sides = Self::default();
        // An outset finds the sides by itself, as long as none is overruled.
        if job.tasks.iter().all(|task| task.side == CutSide::Auto && task.lead_in.is_none()) {
            sides.sheets.insert((0, false), paths.iter().map(|(i, _)| *i).collect());
            return sides;
        }
        let polygons: Vec<_> =
            paths.iter().map(|(i, _)| Polygon::of_path(&document.paths[*i].path)).collect();
        let holders = holders(&polygons);
        for (k, (index, _)) in paths.iter().enumerate() {
            let round: Vec<_> = outwards(&holders, k).collect();
            // What lies in nothing lies in the waste, as if that were a hole.
            let (mut sheet, mut is_hole) = ((0, false), true);
            for (level, &path) in round.iter().rev().enumerate() {
                let expected = !is_hole;
                is_hole = match paths[path].1 {
                    CutSide::Auto => expected,
                    side => side == CutSide::Inside,
                };
                sheet = if is_hole == expected { sheet } else { (level, is_hole) };
            }
            sides.sheets.entry(sheet).or_default().push(*index);
            sides.waste_is_right.insert(*index, (polygons[k].area > 0.0) != is_hole);
        }
        sides
    }
}

//! The region that a moving convex polygon sweeps, as a few rings for the clipper.
//!
//! A *slab* is the convex hull of two successive slices. Each slice lies in both of its slabs, so
//! the slabs less the inner slices wind round a point once for each time that the polygon passes
//! over it. In that sum nearly all sides cancel, and little but the outline is left.

use super::convex::{hull, sides};
use crate::Complex;

/// Rings whose winding numbers sum to more than zero exactly on the slabs of the `slices`.
pub fn rings(slices: &[Vec<Complex>]) -> Vec<Vec<Complex>> {
    if slices.len() < 2 {
        return slices.to_vec();
    }
    let points = slices.concat();
    // The corners are numbered through all slices. Side i runs from corner i to `after[i]`.
    let (mut starts, mut after, mut counts) = (vec![0], Vec::new(), Vec::new());
    for (k, slice) in slices.iter().enumerate() {
        let start = after.len();
        after.extend((start + 1..start + slice.len()).chain([start]));
        counts.resize(after.len(), if k == 0 || k == slices.len() - 1 { 0 } else { -1 });
        starts.push(after.len());
    }

    let mut arrows = Vec::new();
    for pair in starts.windows(3) {
        let slab = hull((pair[0]..pair[2]).map(|i| (points[i], i)).collect());
        for (&(_, from), &(_, to)) in sides(&slab) {
            if after[from] == to {
                counts[from] += 1;
            } else {
                arrows.push((from, to));
            }
        }
    }
    for (from, (count, to)) in counts.into_iter().zip(after).enumerate() {
        match count {
            0 => {}
            1.. => arrows.push((from, to)),
            _ => arrows.push((to, from)),
        }
    }
    linked(arrows, &points)
}

/// As many arrows leave each corner as arrive, so a walk along them can only end where it began.
fn linked(mut arrows: Vec<(usize, usize)>, points: &[Complex]) -> Vec<Vec<Complex>> {
    arrows.sort_unstable();
    let mut used = vec![false; arrows.len()];
    let mut rings = Vec::new();
    for &(mut corner, _) in &arrows {
        let mut ring = Vec::new();
        while let Some(i) = (arrows.partition_point(|arrow| arrow.0 < corner)..arrows.len())
            .take_while(|&i| arrows[i].0 == corner)
            .find(|&i| !used[i])
        {
            ring.push(points[corner]);
            (used[i], corner) = (true, arrows[i].1);
        }
        if !ring.is_empty() {
            rings.push(ring);
        }
    }
    rings
}

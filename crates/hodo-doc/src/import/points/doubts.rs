//! Notes on where a plain spline through the points may not be what the list means.

use hodo_core::{Complex, Path};

use crate::ImportOptions;
use crate::approximate::polygon::{Polygon, Vertex};
use crate::error::rounded;
use crate::import::remarks::Remarks;

/// A list looks closed if its ends are no more than this many of the steps beside them apart,
/// and that gap is a small share of its length.
const CLOSING_STEPS: f64 = 1.5;
const CLOSING_SHARE: f64 = 0.15;
/// A long step that bows by more than this share of its length is no longer straight.
const BOW: f64 = 0.002;
/// A turn of this many radians looks like a corner, if it is also this many times those beside it.
const SHARP: f64 = 1.0;
const SUDDEN: f64 = 3.0;

pub(super) fn looks_closed(points: &[Vertex]) -> bool {
    let [first, second, .., before, last] = points else { return false };
    let length: f64 = points.windows(2).map(|pair| (pair[1].at - pair[0].at).norm()).sum();
    let beside = (second.at - first.at).norm().max((last.at - before.at).norm());
    (last.at - first.at).norm() <= (CLOSING_STEPS * beside).min(CLOSING_SHARE * length)
}

pub(super) fn note(polygon: &Polygon, path: &Path, options: &ImportOptions, remarks: &mut Remarks) {
    let (vertices, count) = (&polygon.vertices, polygon.vertices.len());
    let mut remark =
        |what: &str, i: usize| remarks.add(what, || format!("line {}", vertices[i].line));
    if !polygon.closed && looks_closed(vertices) {
        remark("The path was left open, but it looks closed; --closed closes it", count - 1);
    }
    for (i, vertex) in vertices.iter().enumerate() {
        if vertex.follows_gap {
            remark("One path runs on across an empty row; --blocks starts a new one there", i);
        }
        let beside = polygon.turn((i + 1) % count).max(polygon.turn((i + count - 1) % count));
        if options.corner_angle.is_none()
            && !polygon.corners[i]
            && count > 4
            && polygon.turn(i) > SHARP.max(SUDDEN * beside)
        {
            remark("A sharp turn was rounded; --corner-angle makes it a corner", i);
        }
    }
    let long = polygon.long_steps().into_iter().enumerate().filter(|(_, long)| *long);
    let bows = long.map(|(i, _)| {
        let (segment, step) = (&path.segments()[i], polygon.step(i));
        let across = |point: Complex| ((point - segment.start) / step).im.abs() * step.norm();
        ((0..64).map(|k| across(segment.point(f64::from(k) / 64.0))).fold(0.0, f64::max), i)
    });
    let worst = bows
        .filter(|&(bow, i)| bow > BOW * polygon.step(i).norm())
        .max_by(|a, b| a.0.total_cmp(&b.0));
    if let Some((bow, i)) = worst {
        let [length, bow] = [polygon.step(i).norm(), bow].map(|x| rounded(x, x / 20.0));
        remark(
            &format!(
                "A step of {length} beside short ones bows by {bow}; --straights keeps it straight"
            ),
            i,
        );
    }
}

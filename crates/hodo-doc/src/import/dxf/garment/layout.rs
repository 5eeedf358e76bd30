//! Setting the pieces side by side, if the file has them on top of each other.

use std::collections::HashMap;

use hodo_core::{Complex, Path, Similarity};

use crate::Document;
use crate::approximate::Extent;

/// More pieces than this are a marker, which is laid out already.
const MOST_PIECES: usize = 1000;

/// Whether some points a little way inside one outline are inside another. Pieces may touch.
fn covers(a: &(&Path, Extent, f64), b: &(&Path, Extent, f64)) -> bool {
    const SAMPLES: usize = 24;
    let (segments, depth) = (a.0.segments(), a.2 * a.0.arc_length() / 500.0);
    let mut inside = segments
        .iter()
        .step_by(segments.len().div_ceil(SAMPLES))
        .map(|s| s.point(0.5) + Complex::I * s.tangent(0.5) * depth);
    inside.any(|point| b.1.holds(Extent::from_iter([point]), 0.0) && b.0.winding(point) != 0)
}

/// Returns whether they were moved. All the sizes of a piece move together.
pub(super) fn spread(document: &mut Document) -> bool {
    let extent =
        |path: &Path| Extent::from_iter(path.segments().iter().map(|segment| segment.start));
    let shown = document.shown_outlines().into_iter().map(|i| &document.paths[i]);
    let shown: Vec<_> =
        shown.map(|named| (&named.path, extent(&named.path), named.orientation())).collect();
    let overlaps = |(k, a): (usize, _)| shown[..k].iter().any(|b| covers(a, b) || covers(b, a));
    if shown.len() > MOST_PIECES || !shown.iter().enumerate().any(overlaps) {
        return false;
    }
    let (mut boxes, mut indices) = (Vec::<Extent>::new(), HashMap::new());
    for (piece, own) in
        document.paths.iter().filter_map(|named| Some((named.piece()?, extent(&named.path))))
    {
        let k = *indices.entry(piece.to_owned()).or_insert(boxes.len());
        boxes.resize(boxes.len().max(k + 1), own);
        boxes[k] = Extent::from_iter([boxes[k].low, boxes[k].high, own.low, own.high]);
    }
    let size = |k: usize| boxes[k].high - boxes[k].low;
    let area: f64 = (0..boxes.len()).map(|k| size(k).re * size(k).im).sum();
    let (gap, width) = (0.08 * (area / boxes.len() as f64).sqrt(), 1.3 * area.sqrt());
    // Rows, with the tallest pieces first.
    let mut order = Vec::from_iter(0..boxes.len());
    order.sort_by(|&a, &b| size(b).im.total_cmp(&size(a).im));
    let (mut shifts, mut corner, mut height) =
        (vec![Complex::ZERO; boxes.len()], Complex::ZERO, 0.0f64);
    for k in order {
        if corner.re > 0.0 && corner.re + size(k).re / 2.0 > width {
            (corner, height) = (Complex::new(0.0, corner.im - height - gap), 0.0);
        }
        shifts[k] = corner - Complex::new(boxes[k].low.re, boxes[k].high.im);
        (corner.re, height) = (corner.re + size(k).re + gap, height.max(size(k).im));
    }
    let mut moves = HashMap::new();
    for named in &mut document.paths {
        let Some(shift) = named.piece().map(|piece| shifts[indices[piece]]) else { continue };
        *named = named.transformed(Similarity::translation(shift));
        moves.insert(named.id(), shift);
    }
    for label in &mut document.labels {
        label.at += label.follows.map_or(Complex::ZERO, |anchor| moves[&anchor.path]);
    }
    true
}

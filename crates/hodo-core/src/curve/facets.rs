//! Which corners of a curve are meant, and which only come from chords or noise.

use super::Segment;
use crate::Complex;

/// A turn below this many radians may be that between two chords of a curve.
const SHARP: f64 = 0.55;
/// Noise is judged between chords of this many tolerances.
const WIDE: f64 = 8.0;

/// For the start of each segment, whether a smooth curve within the tolerance would better do
/// without a corner there. It is false where there is none, and at the start of an open curve.
pub(crate) fn facets(segments: &[Segment], is_loop: bool, tolerance: f64) -> Vec<bool> {
    let count = segments.len();
    // The chord from a node to the point some way behind it or ahead.
    let chord = |node: usize, is_ahead: bool| {
        let steps = if is_loop {
            count / 2
        } else if is_ahead {
            count - node
        } else {
            node
        };
        let (mut left, mut to) = (WIDE * tolerance, Complex::ZERO);
        for step in 0..steps.clamp(1, 64) {
            let segment =
                &segments[if is_ahead { node + step } else { node + count - 1 - step } % count];
            let share = (left / segment.arc_length()).min(1.0);
            to = segment.point(if is_ahead { share } else { 1.0 - share }) - segments[node].start;
            left -= segment.arc_length();
            if left <= 0.0 {
                break;
            }
        }
        to
    };
    let turn = |from: Complex, to: Complex| (to * from.conj()).arg().abs();
    let angles: Vec<_> = (0..count)
        .map(|node| match node > 0 || is_loop {
            true => {
                turn(segments[(node + count - 1) % count].tangent(1.0), segments[node].tangent(0.0))
            }
            false => 0.0,
        })
        .collect();
    let wide = |node: usize| match angles[node] >= SHARP {
        true => turn(-chord(node, false), chord(node, true)),
        false => 0.0,
    };
    let wide: Vec<_> = (0..count).map(wide).collect();
    let is_facet = |node: usize| {
        let before = (node + count - 1) % count;
        let shorter = segments[before].arc_length().min(segments[node].arc_length());
        let is_outdone = |other: usize| {
            (wide[other], other) > (wide[node], node)
                && (segments[other].start - segments[node].start).norm() < WIDE * tolerance / 2.0
        };
        let others =
            (1..8).flat_map(|k| [node + k, node + 8 * count - k]).map(|other| other % count);
        // An arc through the nodes would leave the chord by an eighth of its length times the turn.
        angles[node] > 1e-5
            && shorter * angles[node] / 8.0 <= tolerance
            && (wide[node] < 1.5 * SHARP || { others }.any(is_outdone))
    };
    (0..count).map(is_facet).collect()
}

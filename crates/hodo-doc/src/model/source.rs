//! The curves that a path was imported from. They go back out wherever it has not changed.
//!
//! One cubic comes in as a few quintics, and each of those would go out as a cubic or two. A
//! source remembers the cubic, with a fingerprint of its quintics, so no edit has to tend it: any
//! change to one of them, by any program, ends the match.

use std::collections::HashMap;
use std::ops::Range;

use hodo_core::{Complex, Segment};

use crate::approximate::Piece;

/// Cubics and arcs of a file, and the run of segments that stands in for them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Source {
    /// Never empty.
    pub pieces: Vec<Piece>,
    /// The number of segments.
    pub count: usize,
    /// How far they lie from the pieces.
    pub deviation: f64,
    pub fingerprint: u64,
}

impl Source {
    pub fn new(pieces: Vec<Piece>, segments: &[Segment], deviation: f64) -> Self {
        let fingerprint = fingerprint(&pieces, segments);
        Self { pieces, count: segments.len(), deviation, fingerprint }
    }
}

/// The sources whose segments are still as they came in, each with those segments, in order.
pub(crate) fn intact<'a>(
    sources: &'a [Source],
    segments: &[Segment],
) -> Vec<(Range<usize>, &'a Source)> {
    if sources.is_empty() {
        return Vec::new();
    }
    let key = |point: Complex| [point.re, point.im].map(|x| (x + 0.0).to_bits());
    let mut starts: HashMap<_, Vec<_>> = HashMap::new();
    for source in sources.iter().rev() {
        starts.entry(key(source.pieces[0].point(0.0))).or_default().push(source);
    }
    let (mut found, mut i) = (Vec::new(), 0);
    while let Some(segment) = segments.get(i) {
        let source = starts.get_mut(&key(segment.start)).and_then(Vec::pop).filter(|source| {
            let run = segments[i..].get(..source.count);
            run.is_some_and(|run| fingerprint(&source.pieces, run) == source.fingerprint)
        });
        found.extend(source.map(|source| (i..i + source.count, source)));
        i += source.map_or(1, |source| source.count.max(1));
    }
    found
}

/// FNV-1a over the bytes of every number. Files hold it, so it can never change.
pub(crate) fn fingerprint(pieces: &[Piece], segments: &[Segment]) -> u64 {
    let of_piece = |piece: &Piece| match *piece {
        Piece::Cubic(points) => points,
        Piece::Arc { start, along, inward, sweep } => [start, along, inward, sweep.into()],
        _ => [Complex::ZERO; 4],
    };
    let of_segments = segments.iter().flat_map(|segment| {
        std::iter::once(segment.start).chain(segment.preimage.coefficients().iter().copied())
    });
    let numbers = pieces.iter().flat_map(of_piece).chain(of_segments).flat_map(|z| [z.re, z.im]);
    numbers.flat_map(f64::to_le_bytes).fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

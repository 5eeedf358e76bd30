use hodo_core::Complex;

use super::Piece;
use super::extent::Extent;
use super::shape::Ends;

/// Directions that differ by less than this many radians were meant to agree. Files with
/// rounded coordinates have such kinks at most of their smooth nodes.
const SMOOTH: f64 = 0.01;
/// A piece is a speck if it is below this share of the tolerance, and `BESIDE` of a neighbour.
pub(super) const SPECK: f64 = 1.0 / 16.0;
const BESIDE: f64 = 1e-3;
/// A piece below this share of its coordinates is rounding noise.
const NOISE: f64 = 1e-15;
/// A gap above this share of the tolerance is bridged by a line.
const WIDEST_GAP: f64 = 0.25;

/// Pieces that follow one another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pub pieces: Vec<Piece>,
    pub closed: bool,
}

impl Outline {
    /// A rough box round them all.
    pub fn extent<'a>(outlines: impl IntoIterator<Item = &'a Self>) -> Extent {
        outlines
            .into_iter()
            .flat_map(|outline| &outline.pieces)
            .flat_map(Piece::landmarks)
            .collect()
    }

    /// The pieces without specks and gaps, and how far that moves the outline.
    ///
    /// A speck, such as the closing line that rounded coordinates leave, would put two corners
    /// into a smooth join.
    pub fn tidied(&self, tolerance: f64) -> (Vec<Piece>, f64) {
        let sizes: Vec<_> = self.pieces.iter().map(Piece::size).collect();
        let count = sizes.len();
        let mut kept: Vec<Piece> = Vec::with_capacity(count);
        let (mut dropped, mut moved) = (0.0, 0f64);
        let bridge = |kept: &mut Vec<Piece>, to: Complex| {
            let from = kept.last().map_or(to, |last| last.point(1.0));
            if (to - from).norm() > WIDEST_GAP * tolerance {
                kept.push(Piece::Line(from, to));
            }
        };
        for (i, piece) in self.pieces.iter().enumerate() {
            let beside = sizes[(i + 1) % count].max(sizes[(i + count - 1) % count]);
            let start = piece.point(0.0);
            let speck = (SPECK * tolerance).min(BESIDE * beside).max(NOISE * start.l1_norm());
            if sizes[i] <= speck {
                dropped += sizes[i];
                moved = moved.max(dropped);
            } else {
                bridge(&mut kept, start);
                kept.push(piece.clone());
                dropped = 0.0;
            }
        }
        if let Some(first) = kept.first().filter(|_| self.closed).map(|first| first.point(0.0)) {
            bridge(&mut kept, first);
        }
        (kept, moved)
    }
}

/// Where each piece's stand-in starts and ends, and in which directions.
///
/// Neighbours share their node exactly, and at a smooth join their direction too.
pub(super) fn ends(pieces: &[Piece], closed: bool) -> Vec<Ends> {
    let count = pieces.len();
    let joins = if closed { count } else { count.saturating_sub(1) };
    let mut ends: Vec<_> = pieces.iter().map(|piece| Ends::of(piece, [0.0, 1.0])).collect();
    for before in 0..joins {
        let after = (before + 1) % count;
        ends[before].points[1] = ends[after].points[0];
        let (arriving, leaving) = (ends[before].directions[1], ends[after].directions[0]);
        if (leaving - arriving).norm_sqr() < SMOOTH * SMOOTH {
            let shared = match (pieces[before].is_line(), pieces[after].is_line()) {
                (true, _) => arriving,
                (_, true) => leaving,
                _ => (arriving + leaving) / (arriving + leaving).norm(),
            };
            (ends[before].directions[1], ends[after].directions[0]) = (shared, shared);
        }
    }
    ends
}

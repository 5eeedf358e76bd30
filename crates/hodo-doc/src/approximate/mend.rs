//! Small repairs to outlines, for the gaps and specks that rounded coordinates leave.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use hodo_core::Complex;

use super::outline::SPECK;
use super::{Outline, Piece, Rational};

/// A piece below the tolerance is dropped if it is below this share of both its neighbours.
const BESIDE: f64 = 0.1;
/// An outline must be this many gaps long to be a loop, and not just a short stroke.
pub(crate) const SHORTEST_LOOP: f64 = 4.0;

impl Outline {
    /// Its first and last points. It must have a piece.
    pub fn ends(&self) -> [Complex; 2] {
        [self.pieces[0].point(0.0), self.pieces[self.pieces.len() - 1].point(1.0)]
    }

    /// Somewhat less than its length.
    pub fn size(&self) -> f64 {
        self.pieces.iter().map(Piece::size).sum()
    }

    pub fn reverse(&mut self) {
        self.pieces.reverse();
        self.pieces.iter_mut().for_each(|piece| *piece = piece.reversed());
    }

    /// Closes it if it ends where it starts, and drops the pieces that are below the tolerance.
    /// Returns how far that moves it, which is at most half the tolerance.
    pub fn mend(&mut self, tolerance: f64) -> f64 {
        let [start, end] = self.ends();
        let sizes: Vec<_> = self.pieces.iter().map(Piece::size).collect();
        let is_loop = sizes.iter().sum::<f64>() > SHORTEST_LOOP * tolerance;
        let mut moved = 0f64;
        let count = sizes.len();
        let is_speck = |i: usize| {
            let beside = sizes[(i + 1) % count].min(sizes[(i + count - 1) % count]);
            (self.closed || (i > 0 && i + 1 < count)) && sizes[i] <= tolerance.min(BESIDE * beside)
        };
        let specks: Vec<_> = (0..count).map(is_speck).collect();
        let closes = self.closed || (is_loop && (end - start).norm() <= tolerance);
        if specks.contains(&true) && specks.contains(&false) {
            for (piece, is_speck) in std::mem::take(&mut self.pieces).into_iter().zip(specks) {
                if !is_speck {
                    moved = moved.max(self.extend(vec![piece], tolerance));
                }
            }
        }
        if closes { moved.max(self.close(tolerance)) } else { moved }
    }

    /// Adds pieces that start near its end. The two meet halfway; returns how far each moves.
    pub fn extend(&mut self, pieces: Vec<Piece>, tolerance: f64) -> f64 {
        let mut rest = Self { pieces, closed: false };
        let gap = self.pieces.last().map(|last| [last.point(1.0), rest.ends()[0]]);
        let meeting = gap.and_then(|gap| halfway(gap, tolerance));
        if let Some((middle, _)) = meeting {
            self.move_end(middle);
            rest.move_start(middle);
        }
        self.pieces.append(&mut rest.pieces);
        meeting.map_or(0.0, |(_, moved)| moved)
    }

    /// The same for its own two ends.
    pub fn close(&mut self, tolerance: f64) -> f64 {
        self.closed = true;
        let Some((middle, moved)) = halfway(self.ends(), tolerance) else { return 0.0 };
        self.move_end(middle);
        self.move_start(middle);
        moved
    }

    fn move_start(&mut self, to: Complex) {
        let parts = with_start(&self.pieces[0], to);
        self.pieces.splice(..1, parts);
    }

    fn move_end(&mut self, to: Complex) {
        let parts = self.pieces.pop().map(|last| with_start(&last.reversed(), to));
        self.pieces.extend(parts.iter().flatten().rev().map(Piece::reversed));
    }
}

/// The middle of a gap and half its width; `None` if it is so narrow that the fit absorbs it.
fn halfway([a, b]: [Complex; 2], tolerance: f64) -> Option<(Complex, f64)> {
    let width = (b - a).norm();
    (width > SPECK * tolerance).then(|| ((a + b) / 2.0, width / 2.0))
}

/// The piece with its start moved. Its end stays, and no point moves further than the start.
fn with_start(piece: &Piece, to: Complex) -> Vec<Piece> {
    let shift = to - piece.point(0.0);
    vec![match *piece {
        Piece::Cubic([_, b, c, d]) => Piece::Cubic([to, b + shift, c, d]),
        Piece::Rational(ref curve) => {
            let mut controls = curve.controls().to_vec();
            let moving = if controls.len() > 3 { 2 } else { 1 };
            controls[..moving].iter_mut().for_each(|control| control.0 += shift);
            Piece::Rational(Rational::new(controls))
        }
        // Turning a long arc about its end would swing its middle further.
        Piece::Arc { sweep, .. } if sweep > FRAC_PI_2 => {
            let cut = FRAC_PI_4 / sweep;
            return [
                with_start(&piece.part_of_arc(0.0, cut), to),
                vec![piece.part_of_arc(cut, 1.0)],
            ]
            .concat();
        }
        Piece::Arc { start, along, inward, sweep } if start != piece.point(1.0) => {
            let factor = 1.0 - shift / (piece.point(1.0) - start);
            Piece::Arc { start: to, along: along * factor, inward: inward * factor, sweep }
        }
        _ => Piece::Line(to, piece.point(1.0)),
    }]
}

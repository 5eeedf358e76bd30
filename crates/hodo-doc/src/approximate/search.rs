//! Chooses where one stand-in ends and the next begins, so that there are few.
//!
//! The source's own nodes are preferred: whole pieces are merged where one shape can follow
//! them, and a piece is cut only if one cannot.

use std::marker::PhantomData;
use std::ops::Range;

use super::Piece;
use super::outline::{self, Outline};
use super::shape::{self, Ends, Shape};
use super::trace::Trace;
use crate::{FileError, Progress};

/// The most pieces that one shape stands in for. It keeps the work linear.
const MOST_MERGED: usize = 64;
/// The share of the tolerance that a cut aims for, and the share that is near enough.
const AIM: f64 = 0.85;
const NEAR_ENOUGH: f64 = 0.65;
/// A cut is settled once a stretch this much longer is known to fail.
const BRACKET: f64 = 1.08;
/// How many of a piece's last stretches share out what is left over at its end.
const EVENED: usize = 6;
/// A stretch that no shape follows becomes a line once it is below this share of the tolerance,
/// or this range of t.
const NEGLIGIBLE: f64 = 1.0 / 64.0;
const NARROWEST: f64 = 1e-13;
/// How many pieces are tried, to foresee the number of shapes.
const PROBES: usize = 48;

/// A shape that follows a piece up to `to`.
#[derive(Clone, Copy)]
struct Fitted<S> {
    to: f64,
    shape: S,
    deviation: f64,
}

/// Some cubics and arcs of an outline, and the part of its chain that stands in for them.
pub(crate) struct Origin {
    pub pieces: Vec<Piece>,
    pub shapes: Range<usize>,
    pub deviation: f64,
}

pub(super) struct Search<'a, S> {
    tolerance: f64,
    most: usize,
    progress: &'a Progress,
    pieces_done: usize,
    pieces_in_all: usize,
    shapes_made: usize,
    pub deviation: f64,
    kind: PhantomData<S>,
}

impl<'a, S: Shape> Search<'a, S> {
    pub fn new(
        outlines: &[Outline],
        tolerance: f64,
        most: usize,
        progress: &'a Progress,
    ) -> Result<Self, FileError> {
        let pieces = outlines.iter().flat_map(|outline| &outline.pieces);
        let pieces_in_all = pieces.clone().count();
        let search = Self {
            tolerance,
            most,
            progress,
            pieces_done: 0,
            pieces_in_all,
            shapes_made: 0,
            deviation: 0.0,
            kind: PhantomData,
        };
        let curves = pieces.filter(|piece| !piece.is_line());
        let stride = curves.clone().count().div_ceil(PROBES).max(1);
        let foreseen: f64 = curves.step_by(stride).map(|piece| search.foresee(piece)).sum();
        search.check_count((foreseen * stride as f64) as usize)?;
        Ok(search)
    }

    /// A low estimate of the shapes that a piece needs beyond the first.
    fn foresee(&self, piece: &Piece) -> f64 {
        let ends = Ends::of(piece, [0.0, 1.0]);
        let reach = |from: f64| {
            let to = self.longest(piece, &ends, from, 1.0).to;
            if to == 1.0 { 1.0 } else { to - from }
        };
        1.0 / reach(0.2).max(reach(0.6)) - 1.0
    }

    fn check_count(&self, count: usize) -> Result<(), FileError> {
        if count <= self.most {
            return Ok(());
        }
        Err(FileError::because(format!(
            "this tolerance needs too many curves: the limit is {}; use a larger tolerance",
            self.most
        )))
    }

    fn checkpoint(&self, pending: usize) -> Result<(), FileError> {
        self.check_count(self.shapes_made + pending)?;
        self.progress.reach(self.pieces_done, self.pieces_in_all)
    }

    pub fn follow(&mut self, outline: &Outline) -> Result<(Vec<S>, Vec<Origin>), FileError> {
        let (pieces, moved) = outline.tidied(self.tolerance);
        let ends = outline::ends(&pieces, outline.closed);
        self.deviation = self.deviation.max(moved);
        let mut chain = Vec::with_capacity(pieces.len());
        let (mut origins, mut i) = (Vec::new(), 0);
        while let Some(piece) = pieces.get(i) {
            let (taken, stretches) = if piece.is_line() {
                let [start, end] = ends[i].points;
                let deviation = (piece.point(1.0) - end).norm();
                (1, vec![Fitted { to: 1.0, shape: S::line(start, end), deviation }])
            } else {
                match self.divide(piece, &ends[i])?.as_slice() {
                    &[whole] if S::MERGES => self.merge(&pieces[i..], &ends[i..], whole),
                    stretches => (1, stretches.to_vec()),
                }
            };
            let followed = &pieces[i..i + taken];
            if followed.iter().all(|piece| matches!(piece, Piece::Cubic(_) | Piece::Arc { .. })) {
                origins.push(Origin {
                    pieces: followed.to_vec(),
                    shapes: chain.len()..chain.len() + stretches.len(),
                    deviation: stretches.iter().map(|s| s.deviation).fold(0.0, f64::max),
                });
            }
            for stretch in stretches {
                chain.push(stretch.shape);
                self.deviation = self.deviation.max(stretch.deviation);
                self.shapes_made += 1;
            }
            (i, self.pieces_done) = (i + taken, self.pieces_done + taken);
            self.checkpoint(0)?;
        }
        Ok((chain, origins))
    }

    /// How many of the first pieces one shape can follow, given that `first` follows one.
    fn merge(&self, pieces: &[Piece], ends: &[Ends], first: Fitted<S>) -> (usize, Vec<Fitted<S>>) {
        let continues = |i: &usize| {
            !pieces[*i].is_line() && ends[*i - 1].directions[1] == ends[*i].directions[0]
        };
        let smooth = 1 + (1..pieces.len().min(MOST_MERGED)).take_while(continues).count();
        let (mut good, mut bad, mut best) = (1, smooth + 1, first);
        while good + 1 < bad {
            let count = if bad > smooth { (2 * good).min(smooth) } else { good.midpoint(bad) };
            let (start, end) = (ends[0], ends[count - 1]);
            let outer = Ends {
                points: [start.points[0], end.points[1]],
                directions: [start.directions[0], end.directions[1]],
            };
            let trace = Trace::new(&pieces[..count], [0.0, 1.0]);
            match shape::fit(&trace, &outer, None, self.tolerance) {
                Some((shape, deviation)) if deviation <= self.tolerance => {
                    (good, best) = (count, Fitted { to: 1.0, shape, deviation });
                }
                _ => bad = count,
            }
        }
        (good, vec![best])
    }

    /// Cuts one piece into stretches.
    fn divide(&self, piece: &Piece, ends: &Ends) -> Result<Vec<Fitted<S>>, FileError> {
        let mut stretches = Vec::new();
        let (mut from, mut width) = (0.0, 1.0);
        while from < 1.0 {
            let stretch = self.longest(piece, ends, from, width);
            (from, width) = (stretch.to, stretch.to - from);
            stretches.push(stretch);
            self.checkpoint(stretches.len())?;
        }
        self.even_out(piece, ends, &mut stretches);
        Ok(stretches)
    }

    /// Spreads the last cuts so that the piece does not end in a sliver, if the tolerance allows.
    fn even_out(&self, piece: &Piece, ends: &Ends, stretches: &mut Vec<Fitted<S>>) {
        let first = stretches.len().saturating_sub(EVENED);
        let start = first.checked_sub(1).map_or(0.0, |before| stretches[before].to);
        let cuts: Vec<_> =
            [start].into_iter().chain(stretches[first..].iter().map(|s| s.to)).collect();
        let [.., a, b, _] = cuts[..] else { return };
        let (count, last_share) = (cuts.len() - 1, (1.0 - b) / (b - a));
        if last_share >= NEAR_ENOUGH {
            return;
        }
        let cut = |k: usize| {
            let place = k as f64 * ((count - 1) as f64 + last_share) / count as f64;
            let i = place as usize;
            if k == count { 1.0 } else { cuts[i] + (cuts[i + 1] - cuts[i]) * place.fract() }
        };
        let evened = (0..count).map(|k| {
            let stretch = self.attempt(piece, ends, [cut(k), cut(k + 1)]);
            (stretch.deviation <= self.tolerance).then_some(stretch)
        });
        if let Some(evened) = evened.collect::<Option<Vec<_>>>() {
            stretches.splice(first.., evened);
        }
    }

    /// About the longest stretch from `from` that is within the tolerance. `width` is a guess.
    fn longest(&self, piece: &Piece, ends: &Ends, from: f64, mut width: f64) -> Fitted<S> {
        let (mut good, mut bad, mut best) = (0.0, f64::INFINITY, None);
        loop {
            let to =
                if from + width * BRACKET >= 1.0 && bad.is_infinite() { 1.0 } else { from + width };
            let stretch = self.attempt(piece, ends, [from, to]);
            let share = stretch.deviation / self.tolerance;
            width = to - from;
            if share > 1.0 && width > NARROWEST {
                bad = width;
            } else if to == 1.0 || share >= NEAR_ENOUGH {
                return stretch;
            } else {
                (good, best) = (width, Some(stretch));
            }
            if let Some(best) = best.filter(|_| bad <= BRACKET * good) {
                return best;
            }
            width *= (AIM / share).powf(1.0 / S::ORDER).clamp(0.3, 3.0);
            if !(good * BRACKET.sqrt()..bad / BRACKET.sqrt()).contains(&width) {
                width = if good > 0.0 { good.midpoint(bad) } else { bad / BRACKET };
            }
        }
    }

    /// The best shape for a range of t, whether or not it is within the tolerance.
    fn attempt(&self, piece: &Piece, outer: &Ends, range: [f64; 2]) -> Fitted<S> {
        let mut ends = Ends::of(piece, range);
        for k in (0..2).filter(|&k| range[k] == k as f64) {
            (ends.points[k], ends.directions[k]) = (outer.points[k], outer.directions[k]);
        }
        let trace = Trace::new(std::slice::from_ref(piece), range);
        let hint = range.map(|t| piece.derivative(t).norm_sqr().sqrt() * (range[1] - range[0]));
        let fitted = shape::fit(&trace, &ends, Some(hint), self.tolerance);
        let (shape, deviation) = fitted.unwrap_or_else(|| {
            let length = trace.length() + ends.chord().norm();
            let may_be_line =
                length <= NEGLIGIBLE * self.tolerance || range[1] - range[0] <= NARROWEST;
            (
                S::line(ends.points[0], ends.points[1]),
                if may_be_line { length } else { f64::INFINITY },
            )
        });
        Fitted { to: range[1], shape, deviation }
    }
}

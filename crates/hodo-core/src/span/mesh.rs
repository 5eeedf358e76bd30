//! The segments of a span, split until they can bend as the smooth curve would.

use super::shape::locate;
use super::{SpanBase, SpanShape};
use crate::solve::banded::Give;
use crate::{Complex, Join, PathPoint, Segment};

/// No piece that bends is longer than this share of all that moves,
const LONGEST: f64 = 0.13;
/// or this share of the way from one pin to the next.
const BETWEEN_PINS: f64 = 0.26;
/// A piece counts as longer by this times the relative change of w along it.
const VARIATION: f64 = 1.0;
/// A cusp is closed in on until its piece is this share of the mean piece, or of a tenth of all.
const CUSP: f64 = 0.04;
/// A piece below this share of all that moves has no room to bend.
const NEGLIGIBLE: f64 = 1e-9;

/// A segment of the mesh, and the node at its start.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub segment: Segment,
    /// Its part of the base: from here, to the t `end` of the same segment.
    pub cut: PathPoint,
    end: f64,
    pub join: Option<Join>,
    pub is_pinned: bool,
    pub give: Give,
}

/// Which of the straight runs between corners may bend.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Straights {
    /// The one that is grabbed between its ends.
    Grabbed,
    /// Also those that end at the grip.
    Touched,
    All,
}

impl Piece {
    pub fn length(&self) -> f64 {
        self.segment.arc_length()
    }

    pub fn split(&self, t: f64) -> [Self; 2] {
        let [head, tail] = self.segment.split(t);
        let cut = PathPoint { t: self.cut.t + t * (self.end - self.cut.t), ..self.cut };
        let join = Some(Join::Curvature);
        [
            Self { segment: head, end: cut.t, ..*self },
            Self { segment: tail, cut, join, is_pinned: false, ..*self },
        ]
    }

    /// How far w strays from its mean, as a share of that.
    fn variation(&self) -> f64 {
        let w = self.segment.preimage.coefficients();
        let mean = w.iter().sum::<Complex>() / w.len() as f64;
        (w.iter().map(|w| (w - mean).norm_sqr()).fold(0.0, f64::max) / mean.norm_sqr()).sqrt()
    }

    /// Whether w is so far from zero that f = δw/w is a gentle function.
    fn is_tame(&self) -> bool {
        self.variation() < 0.45
    }
}

pub(super) fn length(pieces: &[Piece]) -> f64 {
    pieces.iter().map(Piece::length).sum()
}

pub(super) fn point_at(pieces: &[Piece], length: f64) -> PathPoint {
    locate(pieces.iter().map(|piece| &piece.segment), length)
}

/// One piece for each segment of a shape. `grip` is a length along it.
pub(super) fn pieces(
    base: &SpanBase,
    shape: &SpanShape,
    grip: Option<f64>,
    straights: Straights,
) -> Vec<Piece> {
    let piece = |(i, &cut): (usize, &PathPoint)| Piece {
        segment: shape.segments[i],
        cut,
        end: shape.end_of(i),
        join: if cut.t == 0.0 { base.join(cut.segment) } else { Some(Join::Curvature) },
        is_pinned: cut.t == 0.0 && base.is_pinned(cut.segment),
        give: Give::Bends,
    };
    let mut pieces: Vec<_> = shape.cuts.iter().enumerate().map(piece).collect();
    let (count, total, mut before) = (pieces.len(), shape.arc_length(), 0.0);
    let is_seam_smooth = base.is_loop() && pieces[0].join != Some(Join::Corner);
    let is_line = |run: &[Piece]| run.iter().all(|piece| piece.segment.is_straight());
    let mut runs: Vec<_> = pieces.chunk_by_mut(|_, next| next.join != Some(Join::Corner)).collect();
    let last = runs.len() - 1;
    let is_seam_bent = is_seam_smooth && !(is_line(runs[0]) && is_line(runs[last]));
    for (k, run) in runs.iter_mut().enumerate() {
        let after = before + length(run);
        let margin = total * if straights == Straights::Touched { -1e-9 } else { 1e-9 };
        let laps = if base.is_loop() { [-total, 0.0, total] } else { [0.0; 3] };
        let holds = |grip: f64| {
            laps.iter().any(|lap| (before + margin..after - margin).contains(&(grip + lap)))
        };
        let is_shaped =
            straights == Straights::All || run.len() == count || grip.is_some_and(holds);
        if is_line(run) && !is_shaped && !(is_seam_bent && (k == 0 || k == last)) {
            run.iter_mut().for_each(|piece| piece.give = Give::Stretches);
        }
        before = after;
    }
    pieces
}

/// The node at a length along the pieces, which is inserted unless there is one within `near`.
/// A line that only stretches is not cut: its start or its end stands in, as `is_end` says.
pub(super) fn node_at(pieces: &mut Vec<Piece>, along: f64, near: f64, is_end: bool) -> usize {
    let PathPoint { segment: i, t } = point_at(pieces, along);
    let parts = pieces[i].split(t);
    let [head, tail] = parts.map(|part| part.length());
    if head.min(tail) <= near {
        i + usize::from(tail < head)
    } else if pieces[i].give == Give::Stretches {
        i + usize::from(is_end)
    } else {
        pieces.splice(i..=i, parts);
        i + 1
    }
}

/// The same curve in pieces that are short and tame enough, or else only turn.
/// `limit` is the most that the pieces of one segment of the base may be long.
pub(super) fn refined(pieces: &[Piece], limit: impl Fn(usize) -> f64) -> Vec<Piece> {
    let total = length(pieces);
    let cusp = CUSP * total / pieces.len().max(10) as f64;
    let mut fine = Vec::with_capacity(pieces.len());
    for stretch in pieces.chunk_by(|_, next| !next.is_pinned) {
        let longest = (LONGEST * total).min(BETWEEN_PINS * length(stretch));
        let mut waiting: Vec<_> = stretch.iter().rev().copied().collect();
        while let Some(piece) = waiting.pop() {
            let (own, is_tame) = (piece.length(), piece.is_tame());
            if piece.give != Give::Bends {
                fine.push(piece);
            } else if own < NEGLIGIBLE * total || !is_tame && own < cusp {
                fine.push(Piece { give: Give::Turns, ..piece });
            } else {
                let by_shape = own * (1.0 + VARIATION * piece.variation()) / longest;
                let parts = match is_tame {
                    true => by_shape.max(own / limit(piece.cut.segment)).ceil(),
                    false => 2.0,
                };
                match parts > 1.0 {
                    true => waiting.extend(piece.split(parts.recip()).into_iter().rev()),
                    false => fine.push(piece),
                }
            }
        }
    }
    fine
}

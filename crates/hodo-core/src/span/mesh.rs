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
/// Two lines that turn by less than this many radians are chords of one side.
const SLIGHT: f64 = 0.35;

/// A segment of the mesh, and the node at its start.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub segment: Segment,
    /// What its displacement is measured from. That is the segment itself, unless it is a draft.
    pub original: Segment,
    /// How far its end misses the next piece, as a draft may.
    pub gap: Complex,
    /// Its part of the base: from here, to the t `end` of the same segment.
    pub cut: PathPoint,
    end: f64,
    pub join: Option<Join>,
    pub is_pinned: bool,
    /// Whether the corner at its start may change its angle.
    pub is_hinge: bool,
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

impl SpanShape {
    /// The pieces of a loop may start anywhere.
    pub(super) fn of<'a>(pieces: impl IntoIterator<Item = &'a Piece>) -> Self {
        let (mut segments, mut cuts): (Vec<_>, Vec<_>) =
            pieces.into_iter().map(|piece| (piece.segment, piece.cut)).unzip();
        let first = cuts.iter().position(|cut| *cut == PathPoint { segment: 0, t: 0.0 });
        segments.rotate_left(first.unwrap_or(0));
        cuts.rotate_left(first.unwrap_or(0));
        Self { segments, cuts }
    }
}

impl Piece {
    pub fn length(&self) -> f64 {
        self.segment.arc_length()
    }

    pub fn split(&self, t: f64) -> [Self; 2] {
        [self.part(0.0, t), self.part(t, 1.0)]
    }

    /// The part from one t to a larger one.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let in_base =
            |t: f64| if t == 1.0 { self.end } else { self.cut.t + t * (self.end - self.cut.t) };
        let segment = self.segment.part(from, to);
        Self {
            segment,
            original: if self.original == self.segment {
                segment
            } else {
                self.original.part(from, to)
            },
            gap: if to == 1.0 { self.gap } else { Complex::ZERO },
            cut: PathPoint { t: in_base(from), ..self.cut },
            end: in_base(to),
            join: if from == 0.0 { self.join } else { Some(Join::Curvature) },
            is_pinned: self.is_pinned && from == 0.0,
            is_hinge: self.is_hinge && from == 0.0,
            give: self.give,
        }
    }

    /// The part of the base that it was made from.
    pub fn within(&self, base: &SpanShape) -> Segment {
        base.segments[self.cut.segment].part(self.cut.t, self.end)
    }

    /// Puts another segment in its place, with the sign of w that is nearer to the old one's.
    pub fn redraw(&mut self, new: Segment) {
        let [w, old] = [new, self.segment].map(|segment| segment.preimage.elevated(3));
        let sign =
            if w.distance(&old) <= w.scaled((-1.0).into()).distance(&old) { 1.0 } else { -1.0 };
        let preimage = new.preimage.elevated(self.segment.preimage.degree()).scaled(sign.into());
        self.segment = Segment::new(new.start, preimage);
    }

    /// Makes one line of this one and the next, which were cut from the same segment.
    pub fn extend(&mut self, next: &Self) {
        self.redraw(Segment::line(self.segment.start, next.segment.end()));
        self.end = next.end;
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

pub(super) fn segments(pieces: &[Piece]) -> Vec<Segment> {
    pieces.iter().map(|piece| piece.segment).collect()
}

pub(super) fn is_straight(pieces: &[Piece]) -> bool {
    pieces.iter().all(|piece| piece.segment.is_straight())
}

/// Whether the node at the start of a piece is a corner, and not one between the chords of a curve.
pub(super) fn is_sharp(pieces: &[Piece], node: usize) -> bool {
    let [a, b] = [node - 1, node].map(|k| &pieces[k].segment);
    let is_slight = || (b.tangent(0.0) / a.tangent(1.0)).arg().abs() < SLIGHT;
    pieces[node].join == Some(Join::Corner) && !(a.is_straight() && b.is_straight() && is_slight())
}

pub(super) fn point_at(pieces: &[Piece], length: f64) -> PathPoint {
    locate(pieces.iter().map(|piece| &piece.segment), length)
}

/// One piece that bends for each segment of a shape.
pub(super) fn pieces(base: &SpanBase, shape: &SpanShape) -> Vec<Piece> {
    let piece = |(i, &cut): (usize, &PathPoint)| Piece {
        segment: shape.segments[i],
        original: shape.segments[i],
        gap: Complex::ZERO,
        cut,
        end: shape.end_of(i),
        join: if cut.t == 0.0 { base.join(cut.segment) } else { Some(Join::Curvature) },
        is_pinned: cut.t == 0.0 && base.is_pinned(cut.segment),
        is_hinge: false,
        give: Give::Bends,
    };
    shape.cuts.iter().enumerate().map(piece).collect()
}

/// Lets the straight runs between corners only stretch, but for those that `straights` names.
/// `grip` is a length along the pieces.
pub(super) fn stiffen(
    pieces: &mut [Piece],
    is_loop: bool,
    grip: Option<f64>,
    straights: Straights,
) {
    let (count, total, mut before) = (pieces.len(), length(pieces), 0.0);
    let is_seam_smooth = is_loop && pieces[0].join != Some(Join::Corner);
    let mut runs: Vec<_> = pieces.chunk_by_mut(|_, next| next.join != Some(Join::Corner)).collect();
    let last = runs.len() - 1;
    let is_seam_bent = is_seam_smooth && !(is_straight(runs[0]) && is_straight(runs[last]));
    for (k, run) in runs.iter_mut().enumerate() {
        let after = before + length(run);
        let margin = total * if straights == Straights::Touched { -1e-9 } else { 1e-9 };
        let laps = if is_loop { [-total, 0.0, total] } else { [0.0; 3] };
        let holds = |grip: f64| {
            laps.iter().any(|lap| (before + margin..after - margin).contains(&(grip + lap)))
        };
        let is_shaped =
            straights == Straights::All || run.len() == count || grip.is_some_and(holds);
        if is_straight(run) && !is_shaped && !(is_seam_bent && (k == 0 || k == last)) {
            run.iter_mut().for_each(|piece| piece.give = Give::Stretches);
        }
        before = after;
    }
}

/// The node at a length along the pieces, which is inserted unless there is one within `near`.
/// A line that only stretches is not cut: its start or its end stands in, as `is_end` says.
pub(super) fn node_at(pieces: &mut Vec<Piece>, along: f64, near: f64, is_end: bool) -> usize {
    let PathPoint { segment: i, t } = point_at(pieces, along);
    let [head, tail] = pieces[i].segment.split(t).map(|part| part.arc_length());
    if head.min(tail) <= near {
        i + usize::from(tail < head)
    } else if pieces[i].give != Give::Bends {
        i + usize::from(is_end)
    } else {
        pieces.splice(i..=i, pieces[i].split(t));
        i + 1
    }
}

/// The same curve in pieces that suit a change of all of it. A piece stays whole unless it is
/// `leeway` times too long.
pub(super) fn refined(pieces: &[Piece], leeway: f64) -> Vec<Piece> {
    let total = length(pieces);
    let stretches = pieces.chunk_by(|_, next| !next.is_pinned).map(|stretch| {
        let longest = (LONGEST * total).min(BETWEEN_PINS * length(stretch));
        split(stretch, (total, pieces.len()), |piece, _| {
            let parts = piece.length() * (1.0 + VARIATION * piece.variation()) / longest;
            if parts > leeway { (parts / leeway).ceil() } else { 1.0 }
        })
    });
    stretches.flatten().collect()
}

/// The same curve in pieces that are tame, or else only turn. `parts` says into how many a tame
/// one is split, given the length before it. `all` is the length and the count of all that moves.
pub(super) fn split(
    pieces: &[Piece],
    all: (f64, usize),
    parts: impl Fn(&Piece, f64) -> f64,
) -> Vec<Piece> {
    let cusp = CUSP * all.0 / all.1.max(10) as f64;
    let (mut fine, mut before) = (Vec::with_capacity(pieces.len()), 0.0);
    let mut waiting: Vec<_> = pieces.iter().rev().copied().collect();
    while let Some(mut piece) = waiting.pop() {
        let (size, is_tame) = (piece.length(), piece.is_tame());
        if piece.give == Give::Bends && (size < NEGLIGIBLE * all.0 || !is_tame && size < cusp) {
            piece.give = Give::Turns;
        }
        let parts = match piece.give {
            Give::Bends if is_tame => parts(&piece, before),
            Give::Bends => 2.0,
            _ => 1.0,
        };
        if parts > 1.0 {
            waiting.extend(piece.split(parts.recip()).into_iter().rev());
        } else {
            fine.push(piece);
            before += size;
        }
    }
    fine
}

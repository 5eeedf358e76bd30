//! The pieces of a span, found by the length along it.

use super::SpanBase;
use super::mesh::Piece;
use crate::{ArcLength, Join, PathPoint};

/// In a loop, lengths and indices go on past the end. A *place* is a point with such an index and
/// a t below 1.
pub(super) struct Course {
    pub pieces: Vec<Piece>,
    pub is_loop: bool,
    /// The length before each piece, and last that of all.
    starts: Vec<f64>,
    /// How the path goes on after an open span.
    last_join: Option<Join>,
}

impl Course {
    pub fn new(pieces: Vec<Piece>, is_loop: bool) -> Self {
        let mut starts = vec![0.0];
        pieces.iter().for_each(|piece| starts.push(starts[starts.len() - 1] + piece.length()));
        Self { pieces, is_loop, starts, last_join: None }
    }

    /// The same for all the pieces of a shape of this base.
    pub fn ending_in(self, base: &SpanBase) -> Self {
        Self { last_join: base.join(base.segments().len()), ..self }
    }

    pub fn join(&self, node: usize) -> Option<Join> {
        if self.is_loop || node < self.pieces.len() {
            self.piece(node).join
        } else {
            self.last_join
        }
    }

    pub fn length(&self) -> f64 {
        self.starts[self.pieces.len()]
    }

    pub fn piece(&self, index: usize) -> &Piece {
        &self.pieces[index % self.pieces.len()]
    }

    /// The length before a point.
    pub fn along(&self, at: PathPoint) -> f64 {
        let count = self.pieces.len();
        let within = (at.t > 0.0).then(|| ArcLength::new(&self.piece(at.segment).segment).at(at.t));
        let laps = (at.segment / count) as f64 * self.length();
        laps + self.starts[at.segment % count] + within.unwrap_or_default()
    }

    /// The place at a length, or the node that is within `near` of that.
    pub fn place(&self, along: f64, near: f64) -> PathPoint {
        let (count, total) = (self.pieces.len(), self.length());
        let laps = if self.is_loop { (along / total).floor().max(0.0) } else { 0.0 };
        let left = (along - laps * total).clamp(0.0, total);
        let i = self.starts[1..count].partition_point(|start| *start <= left);
        let (head, tail) = (left - self.starts[i], self.starts[i + 1] - left);
        let segment = i + count * laps as usize;
        match head.min(tail) <= near.max(1e-9 * total) {
            true => PathPoint { segment: segment + usize::from(tail < head), t: 0.0 },
            false => {
                PathPoint { segment, t: ArcLength::new(&self.pieces[i].segment).parameter(head) }
            }
        }
    }

    /// The same place one lap further.
    pub fn lapped(&self, at: PathPoint) -> PathPoint {
        PathPoint { segment: at.segment + self.pieces.len(), ..at }
    }

    /// The pieces from one place to a later one.
    pub fn part(&self, from: PathPoint, to: PathPoint) -> Vec<Piece> {
        let indices = from.segment..to.segment + usize::from(to.t > 0.0);
        let part = |i: usize| {
            let start = if i == from.segment { from.t } else { 0.0 };
            self.piece(i).part(start, if i == to.segment { to.t } else { 1.0 })
        };
        indices.filter(|_| from < to).map(part).collect()
    }

    /// The pieces between two lengths.
    pub fn between(&self, [from, to]: [f64; 2]) -> Vec<Piece> {
        self.part(self.place(from, 0.0), self.place(to, 0.0))
    }
}

//! Which pieces of a span move, and what holds at their nodes.

use std::ops::Range;

use super::mesh::{self, Piece, Straights};
use super::{SpanBase, SpanMethod, SpanModification};
use crate::solve::banded::{BLEND, Give, Joint, Slope, Value};
use crate::{Join, Locks, PathPoint};

/// ℓ as a share of the length of a window that changes as a whole.
pub(super) const SMOOTHING: f64 = 0.25;
/// A node within this share of an extent or a blend stands in for a new one at its edge.
const NEAR: f64 = 0.2;
/// A span of this many segments is split only where a piece is this many times too long. So a
/// designer can drag it again and again, and it gains few nodes.
const ENOUGH: usize = 12;
const LEEWAY: f64 = 2.2;

/// The pieces that move, between those that do not. A loop may start anywhere.
pub(super) struct Window {
    pub before: Vec<Piece>,
    pub moving: Vec<Piece>,
    pub after: Vec<Piece>,
    /// What holds at the two ends; `None` if a whole loop moves.
    pub ends: Option<[Joint; 2]>,
    /// The length along `moving` at which the grip is.
    pub grip: Option<f64>,
}

impl Window {
    /// All of a span, before its pieces are refined.
    pub fn whole(base: &SpanBase, how: &SpanModification, moving: Vec<Piece>) -> Self {
        let ends = (!base.is_loop()).then(|| [0, 1].map(|side| span_end(base, how, side)));
        Self { before: Vec::new(), moving, after: Vec::new(), ends, grip: None }
    }

    /// What moves with a dragged or pushed point.
    pub fn round_grip(base: &SpanBase, how: &SpanModification, straights: Straights) -> Self {
        let mut window = Self::whole(base, how, mesh::pieces(base, how.start(base)));
        let total = mesh::length(&window.moving);
        let grip = how.method.grip().unwrap_or_default() * total;
        mesh::stiffen(&mut window.moving, base.is_loop(), Some(grip), straights);
        window.grip = Some(grip);
        let is_bent =
            window.moving[mesh::point_at(&window.moving, grip).segment].give == Give::Bends;
        let extent = if is_bent { how.extent.min(how.largest_extent(base)) } else { how.extent };
        if extent < 1.0 {
            window.narrow(extent * total / if base.is_loop() { 2.0 } else { 1.0 });
        }
        window
    }

    /// The two sides of a corner that is dragged, or the polyline whose end is. Each side follows
    /// by itself, so the angles at its ends change. `None` if the grip is at no such node.
    ///
    /// Unless they `may_bend`, sides that consist of lines only turn and grow.
    pub fn round_corner(base: &SpanBase, how: &SpanModification, may_bend: bool) -> Option<Self> {
        let mut window = Self::whole(base, how, mesh::pieces(base, how.start(base)));
        let (count, total) = (window.moving.len(), mesh::length(&window.moving));
        let at = mesh::point_at(&window.moving, how.method.grip()? * total);
        let mut node = (at.t == 0.0 || at.t == 1.0).then_some(at.segment + at.t as usize)?;
        if base.is_loop() {
            window.moving.rotate_left((node + count - count / 2) % count);
            node = count / 2;
        }
        let is_end = node == 0 || node == count;
        (is_end || window.moving[node].join == Some(Join::Corner)).then_some(())?;
        let ends_side =
            |pieces: &[Piece], k: usize| pieces[k].is_pinned || mesh::is_sharp(pieces, k);
        let mut first = (1..node).rfind(|&k| ends_side(&window.moving, k)).unwrap_or(0);
        let mut last = (node + 1..count).find(|&k| ends_side(&window.moving, k)).unwrap_or(count);
        if base.is_loop() {
            // One side may be longer than half of the loop.
            let twice = [&window.moving[..], &window.moving[..]].concat();
            let after = (1..count).find(|k| ends_side(&twice, node + k));
            let before = (1..count).find(|k| ends_side(&twice, node + count - k));
            let (before, after) = before.zip(after)?;
            window.moving.rotate_left((node + count - before) % count);
            (first, node, last) = (0, before, before + after);
        }
        let is_polyline =
            |side: &[Piece]| side[1..].iter().any(|piece| piece.join == Some(Join::Corner));
        (!is_end || is_polyline(&window.moving[first..last])).then_some(())?;

        for side in [first..node, node..last] {
            if !may_bend && mesh::is_straight(&window.moving[side.clone()]) {
                window.moving[side].iter_mut().for_each(|piece| piece.give = Give::Turns);
            }
        }
        window.moving.get_mut(node).into_iter().for_each(|piece| piece.is_hinge = !is_end);
        window.grip = Some(mesh::length(&window.moving[first..node]));
        window.keep(first..last, false);
        Some(window)
    }

    /// Whether it has two pieces, both lines.
    pub fn is_two_lines(&self) -> bool {
        self.moving.len() == 2 && mesh::is_straight(&self.moving)
    }

    /// Splits the pieces for a change of all of them.
    pub fn refined(mut self) -> Self {
        let count = self.before.len() + self.moving.len() + self.after.len();
        let (length, has_enough) = (mesh::length(&self.moving), count >= ENOUGH);
        let blend = BLEND * SMOOTHING * length;
        for (end, along) in self.ends.into_iter().flatten().zip([blend, length - blend]) {
            let piece = &self.moving[mesh::point_at(&self.moving, along).segment];
            let is_wanted = !has_enough || self.grip.is_none() || piece.length() > LEEWAY * blend;
            if end.slope == Slope::Zero && is_wanted {
                mesh::node_at(&mut self.moving, along, NEAR * blend, false);
            }
        }
        self.moving = mesh::refined(&self.moving, if has_enough { LEEWAY } else { 1.0 });
        self
    }

    /// One for each piece that moves, and one more at the end unless they are a loop. At a tangent
    /// join, fₛ is as `slope` says.
    pub fn joints(&self, locks: Locks, slope: Slope) -> Vec<Joint> {
        let joint = |piece: &Piece| {
            let is_seam = piece.cut == PathPoint { segment: 0, t: 0.0 };
            Joint {
                is_held: piece.is_pinned || is_seam && locks.ends,
                is_hinge: piece.is_hinge,
                value: if is_seam && locks.tangents { Value::Real } else { Value::Any },
                slope: match piece.join {
                    Some(Join::Corner) => Slope::Any,
                    Some(Join::Tangent) => slope,
                    _ => Slope::Continuous,
                },
            }
        };
        let mut joints: Vec<_> = self.moving.iter().map(joint).collect();
        if let Some([start, end]) = self.ends {
            let seam = joints[0];
            joints[0] = start;
            joints.push(end);
            if seam.value == Value::Real {
                joints[0].value = start.value.min(Value::Real);
            }
        }
        joints
    }

    /// The joint that stays where no other does: across a loop from the grip, or else an end.
    pub fn anchor(&self) -> usize {
        let (count, length) = (self.moving.len(), mesh::length(&self.moving));
        match self.grip {
            Some(grip) if self.ends.is_none() => {
                let across = mesh::point_at(&self.moving, (grip + length / 2.0) % length);
                (across.segment + usize::from(across.t > 0.5)) % count
            }
            Some(0.0) => count,
            _ => 0,
        }
    }

    /// Leaves all that is further from the grip than `reach` as it is.
    fn narrow(&mut self, reach: f64) {
        let (total, mut grip) = (mesh::length(&self.moving), self.grip.unwrap_or_default());
        let is_loop = self.ends.is_none();
        let from = if is_loop { (grip - reach).rem_euclid(total) } else { grip - reach };
        let mut first = mesh::node_at(&mut self.moving, from, NEAR * reach, false);
        let mut skipped = mesh::length(&self.moving[..first]);
        if is_loop {
            self.moving.rotate_left(first);
            (first, grip, skipped) = (0, (grip - skipped).rem_euclid(total), 0.0);
        }
        let last = mesh::node_at(&mut self.moving, grip + reach, NEAR * reach, true);
        self.grip = Some(grip - skipped);
        self.keep(first..last.max(first + 1), true);
    }

    /// Lets only these pieces move.
    fn keep(&mut self, moving: Range<usize>, keeps_angles: bool) {
        let count = self.moving.len();
        let inside = |k: usize| inner_end(self.moving[k % count].join, keeps_angles);
        let start =
            self.ends.filter(|_| moving.start == 0).map_or(inside(moving.start), |ends| ends[0]);
        let end =
            self.ends.filter(|_| moving.end == count).map_or(inside(moving.end), |ends| ends[1]);
        self.ends = Some([start, end]);
        self.after = self.moving.split_off(moving.end);
        self.before = self.moving.drain(..moving.start).collect();
    }
}

/// What holds where a window ends and the path goes on with this join.
pub(super) fn inner_end(join: Option<Join>, keeps_direction: bool) -> Joint {
    let (value, slope) = match join {
        Some(Join::Curvature) => (Value::Zero, Slope::Zero),
        None | Some(Join::Corner) if !keeps_direction => (Value::Any, Slope::Any),
        _ => (Value::Real, Slope::Any),
    };
    Joint { is_held: true, is_hinge: false, value, slope }
}

/// What holds at the start of an open span, or with a `side` of 1 at its end.
pub(super) fn span_end(base: &SpanBase, how: &SpanModification, side: usize) -> Joint {
    let node = side * base.segments().len();
    let join = match base.join(node) {
        // Fairing keeps that curvature by an equation.
        Some(Join::Curvature) if how.method == SpanMethod::Fair => Some(Join::Tangent),
        join => join,
    };
    let is_held = how.locks.ends || base.is_pinned(node) || join.is_some();
    Joint { is_held, ..inner_end(join, how.locks.tangents) }
}

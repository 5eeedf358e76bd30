//! A modification as a problem for the banded optimiser, and its answer as a shape.

use super::mesh::{self, Piece, Straights};
use super::{SpanBase, SpanMethod, SpanModification, SpanShape};
use crate::solve::banded::{BLEND, Chain, Give, Joint, Link, Program, Slope, State, Value};
use crate::{Complex, Join, PathPoint, Preimage, Segment};

/// A node within this share of an extent or a blend stands in for a new one at its edge.
const NEAR: f64 = 0.2;

pub(super) struct Setup {
    pub program: Program,
    /// The length of all that moves, which is the program's unit.
    pub unit: f64,
    /// Whether some line only stretches.
    pub has_straights: bool,
    window: Window,
    /// Whether nothing holds the loop, so that it stays where its centroid is.
    floats: bool,
}

/// The pieces that move, between those that do not. A loop may start anywhere.
struct Window {
    before: Vec<Piece>,
    moving: Vec<Piece>,
    after: Vec<Piece>,
    /// The length along `moving` at which the grip is.
    grip: Option<f64>,
    is_loop: bool,
}

impl Setup {
    pub fn new(base: &SpanBase, how: &SpanModification, straights: Straights) -> Self {
        let mut window = Window::new(base, how, straights);
        let is_constrained = how.is_constrained();
        let unit = mesh::length(&window.moving);
        if !window.is_loop {
            let ends = window.ends(base, how);
            for (end, along) in ends.into_iter().zip([BLEND, 1.0 - BLEND]) {
                if end.slope == Slope::Zero {
                    mesh::node_at(&mut window.moving, along * unit, NEAR * BLEND * unit, false);
                }
            }
        }
        let limits: Vec<_> = how.conditions.iter().filter_map(|own| own.fineness(unit)).collect();
        window.moving = mesh::refined(&window.moving, |segment| {
            let own = limits.iter().filter(|(segments, _)| segments.contains(&segment));
            own.map(|(_, longest)| *longest).fold(f64::INFINITY, f64::min)
        });

        let grip = window.grip.map(|along| mesh::point_at(&window.moving, along));
        let mut joints = window.joints(base, how);
        // Conditions and fairing may move every joint of a loop, which a weak spring then holds.
        let is_sprung = is_constrained && grip.is_none() && window.is_loop;
        let is_free = !is_sprung && !joints.iter().any(|joint| joint.is_held);
        if is_free {
            joints[window.anchor(unit)].is_held = true;
        }
        let link = |piece: &Piece| Link {
            preimage: piece.segment.preimage.scaled(unit.sqrt().recip().into()),
            give: piece.give,
        };
        let links = window.moving.iter().map(link).collect();
        let keeps_length = how.locks.length && grip.is_some() && !is_constrained;
        Self {
            program: Program::new(Chain { links, joints, keeps_length, is_constrained, grip }),
            unit,
            has_straights: window.moving.iter().any(|piece| piece.give == Give::Stretches),
            floats: is_free && window.is_loop && grip.is_none(),
            window,
        }
    }

    /// One for each link of the program.
    pub fn pieces(&self) -> &[Piece] {
        &self.window.moving
    }

    pub fn shape(&self, state: &State) -> SpanShape {
        let Window { before, moving, after, .. } = &self.window;
        let changed = |(piece, (shift, change)): (&Piece, (Complex, Preimage))| {
            let (w, change) = (piece.segment.preimage.elevated(change.degree()), change.padded());
            let coefficient = |k: usize| w.padded()[k] + change[k] * self.unit.sqrt();
            let preimage = Preimage::from_fn(w.degree(), coefficient);
            (Segment::new(piece.segment.start + shift * self.unit, preimage), piece.cut)
        };
        let kept = |piece: &Piece| (piece.segment, piece.cut);
        let changed = moving.iter().zip(self.program.changes(state)).map(changed);
        let (mut segments, mut cuts): (Vec<_>, Vec<_>) =
            before.iter().map(kept).chain(changed).chain(after.iter().map(kept)).unzip();
        if self.floats {
            let drift = moving.iter().zip(&segments).map(|(old, new)| {
                let [from, to] = [&old.segment, new].map(|s| s.control_points().centroid());
                (to - from) * old.length()
            });
            let drift = drift.sum::<Complex>() / self.unit;
            segments.iter_mut().for_each(|segment| segment.start -= drift);
        }
        let first = cuts.iter().position(|cut| *cut == PathPoint { segment: 0, t: 0.0 });
        segments.rotate_left(first.unwrap_or(0));
        cuts.rotate_left(first.unwrap_or(0));
        SpanShape { segments, cuts }
    }
}

impl Window {
    fn new(base: &SpanBase, how: &SpanModification, straights: Straights) -> Self {
        let start = how.start(base);
        let total = start.arc_length();
        let grip = how.method.grip().map(|at| at * total);
        let mut moving = mesh::pieces(base, start, grip, straights);
        let Some(mut grip) = grip.filter(|_| how.extent < 1.0) else {
            return Self {
                before: Vec::new(),
                moving,
                after: Vec::new(),
                grip,
                is_loop: base.is_loop(),
            };
        };
        let reach = how.extent * total / if base.is_loop() { 2.0 } else { 1.0 };
        let from = if base.is_loop() { (grip - reach).rem_euclid(total) } else { grip - reach };
        let first = mesh::node_at(&mut moving, from, NEAR * reach, false);
        grip -= mesh::length(&moving[..first]);
        let mut before = Vec::new();
        if base.is_loop() {
            moving.rotate_left(first);
            grip = grip.rem_euclid(total);
        } else {
            before.extend(moving.drain(..first));
        }
        let last = mesh::node_at(&mut moving, grip + reach, NEAR * reach, true);
        let after = moving.split_off(last.max(1));
        Self { before, moving, after, grip: Some(grip), is_loop: false }
    }

    /// What holds at the two ends of an open window.
    fn ends(&self, base: &SpanBase, how: &SpanModification) -> [Joint; 2] {
        let (first, count) = (&self.moving[0], base.segments().len());
        let inside = |piece: &Piece| (piece.join, true, true);
        let outside =
            |node| (base.join(node), how.locks.ends || base.is_pinned(node), how.locks.tangents);
        let start =
            if base.is_loop() || !self.before.is_empty() { inside(first) } else { outside(0) };
        let next = self.after.first().or(base.is_loop().then_some(first));
        [start, next.map_or(outside(count), inside)].map(|(join, is_held, keeps_direction)| {
            let (value, slope) = match join {
                // Fairing keeps that curvature by an equation.
                Some(Join::Curvature) if how.method == SpanMethod::Fair => {
                    (Value::Real, Slope::Any)
                }
                Some(Join::Curvature) => (Value::Zero, Slope::Zero),
                None | Some(Join::Corner) if !keeps_direction => (Value::Any, Slope::Any),
                _ => (Value::Real, Slope::Any),
            };
            Joint { is_held: is_held || join.is_some(), value, slope }
        })
    }

    fn joints(&self, base: &SpanBase, how: &SpanModification) -> Vec<Joint> {
        let joint = |piece: &Piece| {
            let is_seam = piece.cut == PathPoint { segment: 0, t: 0.0 };
            Joint {
                is_held: piece.is_pinned || is_seam && how.locks.ends,
                value: if is_seam && how.locks.tangents { Value::Real } else { Value::Any },
                slope: if piece.join == Some(Join::Corner) {
                    Slope::Any
                } else {
                    Slope::Continuous
                },
            }
        };
        let mut joints: Vec<_> = self.moving.iter().map(joint).collect();
        if !self.is_loop {
            let [start, end] = self.ends(base, how);
            joints[0] = start;
            joints.push(end);
        }
        joints
    }

    /// The joint that stays where no other does: across a loop from the grip, or else an end.
    fn anchor(&self, length: f64) -> usize {
        let count = self.moving.len();
        match self.grip {
            Some(grip) if self.is_loop => {
                let across = mesh::point_at(&self.moving, (grip + length / 2.0) % length);
                (across.segment + usize::from(across.t > 0.5)) % count
            }
            Some(0.0) => count,
            _ => 0,
        }
    }
}

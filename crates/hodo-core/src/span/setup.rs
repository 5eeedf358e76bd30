//! A window as a problem for the banded optimiser, and its answer as a shape.

use super::SpanShape;
use super::mesh::{self, Piece};
use super::window::{SMOOTHING, Window};
use crate::solve::banded::{Chain, Give, Link, Program, Slope, State};
use crate::{Complex, Locks, Preimage, Segment};

pub(super) struct Setup {
    pub program: Program,
    /// The length in the drawing that is 1 in the program.
    pub unit: f64,
    pub window: Window,
    /// Whether nothing holds the loop, so that it stays where its centroid is.
    floats: bool,
}

/// How a window is to be solved.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub locks: Locks,
    /// Whether the free optimiser keeps the length while it pulls the grip.
    pub keeps_length: bool,
    /// Whether the constrained optimiser may be given it.
    pub is_constrained: bool,
    /// Whether springs to the original keep it in place, so that no joint has to.
    pub is_sprung: bool,
    /// ℓ and the unit, unless they are those for a change of the whole window.
    pub scales: Option<[f64; 2]>,
    /// What the cost is multiplied by, on curves and on lines that only stretch.
    pub weights: [f64; 2],
    /// What fₛ may be at a tangent join. If it is continuous, the jump of curvature is only scaled.
    pub tangent_joins: Slope,
}

impl Settings {
    pub fn new(locks: Locks) -> Self {
        Self {
            locks,
            keeps_length: false,
            is_constrained: false,
            is_sprung: false,
            scales: None,
            weights: [1.0; 2],
            tangent_joins: Slope::Continuous,
        }
    }

    /// The same for the constrained optimiser alone.
    pub fn sprung(self) -> Self {
        Self { is_constrained: true, is_sprung: true, ..self }
    }
}

impl Setup {
    pub fn new(window: Window, settings: Settings) -> Self {
        let Settings { keeps_length, is_constrained, weights, .. } = settings;
        let length = mesh::length(&window.moving);
        let [smoothing, unit] = settings.scales.unwrap_or([SMOOTHING * length, length]);
        let grip = window.grip.map(|along| mesh::point_at(&window.moving, along));
        let mut joints = window.joints(settings.locks, settings.tangent_joins);
        let is_free = !settings.is_sprung && !joints.iter().any(|joint| joint.is_held);
        if is_free {
            joints[window.anchor()].is_held = true;
        }
        let link = |piece: &Piece| Link {
            preimage: piece.segment.preimage.scaled(unit.sqrt().recip().into()),
            give: piece.give,
            smoothing: smoothing / unit,
            weight: weights[usize::from(piece.give == Give::Stretches)],
            gap: piece.gap / unit,
        };
        let links = window.moving.iter().map(link).collect();
        Self {
            program: Program::new(Chain { links, joints, keeps_length, is_constrained, grip }),
            unit,
            floats: is_free && window.ends.is_none() && grip.is_none(),
            window,
        }
    }

    /// Whether some line is kept from bending.
    pub fn has_stiff_lines(&self) -> bool {
        self.window
            .moving
            .iter()
            .any(|piece| piece.give != Give::Bends && piece.segment.is_straight())
    }

    /// The pieces that move, in a state.
    pub fn moved(&self, state: &State) -> Vec<Piece> {
        let changed = |(piece, (shift, change)): (&Piece, (Complex, Preimage))| {
            let (w, change) = (piece.segment.preimage.elevated(change.degree()), change.padded());
            let coefficient = |k: usize| w.padded()[k] + change[k] * self.unit.sqrt();
            let (mut piece, preimage) = (*piece, Preimage::from_fn(w.degree(), coefficient));
            piece.segment = Segment::new(piece.segment.start + shift * self.unit, preimage);
            piece.gap = Complex::ZERO;
            piece
        };
        let moving = &self.window.moving;
        let mut moved: Vec<_> =
            moving.iter().zip(self.program.changes(state)).map(changed).collect();
        if self.floats {
            let drift = moving.iter().zip(&moved).map(|(old, new)| {
                let [from, to] = [old, new].map(|piece| piece.segment.control_points().centroid());
                (to - from) * old.length()
            });
            let drift = drift.sum::<Complex>() / self.unit;
            moved.iter_mut().for_each(|piece| piece.segment.start -= drift);
        }
        moved
    }

    pub fn shape(&self, state: &State) -> SpanShape {
        let Window { before, after, .. } = &self.window;
        SpanShape::of(before.iter().chain(&self.moved(state)).chain(after))
    }
}

//! The conditions of a modification as a problem for the constrained optimiser, and its answer in
//! their terms.

use super::MET;
use super::entry::Entry;
use super::mesh::{self, Piece};
use super::setup::Setup;
use super::window::Window;
use super::{Condition, Contact, SpanShape};
use crate::solve::banded::{Effort, Iterate, Limit, LimitKind, Objective, Problem, Sum};
use crate::{Complex, Obstacle, Segment};

/// A condition that needs a larger force is out of reach: the curve would be all but kinked.
pub(super) const LARGEST_FORCE: f64 = 2000.0;
/// A length that needs a larger force has pulled the curve taut.
pub(super) const TAUT: f64 = 5.0;
/// The optimiser aims this share inside Δ and the largest move, which may not be missed at all.
const INSIDE: f64 = 2e-6;

pub(super) struct Task<'a> {
    pub problem: Problem<'a>,
    setup: &'a Setup,
    conditions: &'a [Condition],
    /// The index of the condition of each sum.
    sums: Vec<usize>,
    /// That of each limit. A last limit without one is the largest move.
    limits: Vec<usize>,
}

impl<'a> Task<'a> {
    /// Only the radii and clearances.
    pub fn new(setup: &'a Setup, conditions: &'a [Condition], effort: &'a Effort) -> Self {
        let pieces = &setup.window.moving;
        let problem = Problem {
            program: &setup.program,
            unit: setup.unit,
            rest: mesh::segments(pieces),
            originals: pieces.iter().map(|piece| piece.original).collect(),
            objective: Objective::default(),
            sums: Vec::new(),
            equations: Vec::new(),
            limits: Vec::new(),
            bound: None,
            leeway: 0.0,
            largest_gain: None,
            pull: None,
            largest_force: LARGEST_FORCE,
            effort,
        };
        let mut task = Self { problem, setup, conditions, sums: Vec::new(), limits: Vec::new() };
        for (k, condition) in conditions.iter().enumerate() {
            let Some((segments, size, obstacle)) = condition.limit() else { continue };
            let kind = obstacle
                .map_or(LimitKind::Radius, |obstacle| LimitKind::Clearance(obstacle.clone()));
            // The window of a loop may start in the middle of the segments.
            let (holds, mut first) = (|piece: &Piece| segments.contains(&piece.cut.segment), 0);
            for run in pieces.chunk_by(|a, b| holds(a) == holds(b)) {
                if holds(&run[0]) {
                    let links = first..first + run.len();
                    task.problem.limits.push(Limit {
                        links,
                        kind: kind.clone(),
                        size,
                        offset: Complex::ZERO,
                    });
                    task.limits.push(k);
                }
                first += run.len();
            }
        }
        task
    }

    /// The lengths too. The window has to know all the pieces of the span.
    pub fn with_lengths(mut self) -> Self {
        let Window { before, moving, after, .. } = &self.setup.window;
        for (k, condition) in self.conditions.iter().enumerate() {
            let Condition::Length { total, .. } = condition else { continue };
            let weight = |piece: &Piece| condition.weight(piece.cut.segment);
            let all = before.iter().chain(moving).chain(after);
            let gain = total - all.map(|piece| piece.length() * weight(piece)).sum::<f64>();
            let weights: Vec<_> = moving.iter().map(weight).collect();
            // What does not move and is right needs no row.
            if weights.iter().any(|weight| *weight != 0.0) || gain.abs() > MET * self.setup.unit {
                self.problem.sums.push(Sum { weights, gain });
                self.sums.push(k);
            }
        }
        self
    }

    /// Δ and the largest move too, which are measured from the originals.
    pub fn within(mut self, delta: Option<f64>, max_move: Option<f64>) -> Self {
        let problem = &mut self.problem;
        problem.bound = delta.map(|delta| delta * (1.0 - INSIDE));
        problem.limits.extend(max_move.map(|most| Limit {
            links: 0..problem.rest.len(),
            kind: LimitKind::LargestMove(Obstacle::of_segments(problem.originals.clone())),
            size: most * (1.0 - INSIDE - problem.leeway),
            offset: Complex::ZERO,
        }));
        self
    }

    /// Holds every piece to its original by a spring of this stiffness.
    pub fn sprung(mut self, stiffness: f64) -> Self {
        self.problem.objective.springs = vec![stiffness; self.problem.rest.len()];
        self
    }

    pub fn at_rest(&self) -> Iterate {
        self.problem.iterate(self.setup.program.at_rest())
    }

    /// The same iterate, with each obstacle that touches it or is on its wrong side ready to slide
    /// in. `shape` is all of the span before the change. `None` if an obstacle has no way in.
    /// That of the condition `flipped` comes from the further side.
    pub fn entered(
        &self,
        mut iterate: Iterate,
        shape: &SpanShape,
        flipped: Option<usize>,
    ) -> Option<Iterate> {
        let segments = self.problem.segments(&iterate.state);
        for (index, (limit, &k)) in self.problem.limits.iter().zip(&self.limits).enumerate() {
            let Some((range, clearance, Some(obstacle))) = self.conditions[k].limit() else {
                continue;
            };
            let ends = [limit.links.start == 0, limit.links.end == segments.len()];
            let is_held =
                |side: usize| self.setup.window.ends.is_some_and(|ends| ends[side].is_held);
            let held = [0, 1].map(|side| ends[side] && is_held(side));
            let (part, whole): (&[Segment], _) = (&segments[limit.links.clone()], shape.run(range));
            iterate.offsets[index] =
                Entry { obstacle, clearance, part, held, whole, is_flipped: flipped == Some(k) }
                    .offset()?;
        }
        Some(iterate)
    }

    /// Whether the largest move bears on an iterate.
    pub fn is_at_largest_move(&self, iterate: &Iterate) -> bool {
        iterate.forces.contacts.iter().any(|(contact, _)| contact.limit >= self.limits.len())
    }

    /// Where the conditions bear on an iterate. A length counts if it has pulled the curve taut.
    pub fn contacts(&self, iterate: &Iterate) -> Vec<Contact> {
        let taut =
            self.sums.iter().zip(&iterate.forces.sums).filter(|(_, force)| force.abs() > TAUT);
        let mut all: Vec<_> =
            taut.map(|(&condition, _)| Contact { condition, point: None }).collect();
        let pressed = &iterate.forces.contacts;
        let segments = (!pressed.is_empty()).then(|| self.problem.segments(&iterate.state));
        all.extend(pressed.iter().filter_map(|(contact, _)| {
            let point = segments.as_ref()?[contact.at.segment].point(contact.at.t);
            Some(Contact { condition: *self.limits.get(contact.limit)?, point: Some(point) })
        }));
        all
    }
}

//! The banded optimiser under further conditions: sums of lengths, and *fences*, which are a
//! smallest radius or a distance from an obstacle.
//!
//! 1. `contacts` finds where the chain is near a fence, and `local` the derivatives there.
//! 2. `model` makes a quadratic model with a row for each, which `active_set` solves.
//! 3. `steps` takes as much of each step as passes through no obstacle. It ends only in a shape
//!    that the exact tests accept.
//! 4. What the conditions ask is an [`Aim`]. A far one is approached in stages, so a failure leaves
//!    the nearest one that was met.
//!
//! `fairness` puts the bending energy in place of the cost.
//!
//! Each joint has its own unknown displacement here, and every link may miss the next on the way.
//! So the error of one step does not add up along the chain.

mod active_set;
mod contacts;
mod effort;
mod fairness;
mod local;
mod model;
mod steps;

use std::ops::Range;

pub(crate) use self::contacts::{ALLOWANCE, Spot};
pub(crate) use self::effort::Effort;
pub(crate) use self::fairness::Tube;
use super::element::overlap;
use super::{Program, State};
use crate::{Complex, Obstacle, Preimage, Segment};

/// No step moves a joint by more than this share of the length, if there is an obstacle.
const LONGEST_MOVE: f64 = 0.08;
/// One stage changes a length by this share at most, and a radius by this factor.
const LENGTH_STAGE: f64 = 0.15;
const RADIUS_STAGE: f64 = 1.4;
const MOST_STAGES: usize = 120;
/// After this many failed stages, each a third of the last, the aim is out of reach.
const MOST_FAILURES: usize = 6;

pub(crate) struct Problem<'a> {
    pub program: &'a Program,
    /// The links at rest, in the drawing, whose length together is `unit`.
    pub rest: Vec<Segment>,
    pub unit: f64,
    /// For each sum of lengths, the weight of each link.
    pub sums: Vec<Vec<f64>>,
    pub fences: Vec<Fence>,
    pub leash: f64,
    pub effort: Effort,
}

/// Some links keep clear of an obstacle, or without one keep a radius.
pub(crate) struct Fence {
    pub links: Range<usize>,
    pub obstacle: Option<Obstacle>,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Aim {
    /// What each sum gains, as a share of the unit.
    pub added: Vec<f64>,
    /// The radius or the distance of each fence, and how far its obstacle is from its place.
    pub limits: Vec<f64>,
    pub offsets: Vec<Complex>,
    /// The displacement of the grip, as a share of the unit.
    pub goal: Complex,
}

/// A state with the aim that it meets, and the forces that this takes.
#[derive(Clone)]
pub(crate) struct Posture {
    pub state: State,
    pub aim: Aim,
    pub tensions: Vec<f64>,
    pub pressures: Vec<(Spot, f64)>,
    /// What made the last model convex.
    stiffening: usize,
}

impl From<State> for Posture {
    fn from(state: State) -> Self {
        let (aim, tensions, pressures) = Default::default();
        Self { state, aim, tensions, pressures, stiffening: 0 }
    }
}

impl Problem<'_> {
    /// The posture nearest to `aim` that `start` leads to. It is `start` if no stage succeeds.
    pub fn reach(&self, start: &Posture, aim: &Aim) -> Posture {
        let longest = self.longest_stage(&start.aim, aim);
        let (mut posture, mut done, mut stride, mut failures) = (start.clone(), 0f64, longest, 0);
        for _ in 0..MOST_STAGES {
            let share = (done + stride).min(1.0);
            let stage =
                if share == 1.0 { aim.clone() } else { self.between(&start.aim, aim, share) };
            match self.settle(&posture, &stage) {
                Some(next) if share == 1.0 => return next,
                Some(next) => (posture, done, stride) = (next, share, longest.min(1.2 * stride)),
                None if failures == MOST_FAILURES => break,
                None => (failures, stride) = (failures + 1, (share - done) / 3.0),
            }
        }
        posture
    }

    fn longest_stage(&self, from: &Aim, to: &Aim) -> f64 {
        let lengths = from.added.iter().zip(&to.added);
        let lengths = lengths.map(|(a, b)| (a - b).abs() / (LENGTH_STAGE * (1.0 + b.max(0.0))));
        let fences = self.fences.iter().enumerate().map(|(k, fence)| match fence.obstacle {
            Some(_) => {
                let way = (to.offsets[k] - from.offsets[k]).norm() + to.limits[k] - from.limits[k];
                way / (LONGEST_MOVE * self.unit)
            }
            None => (to.limits[k] / from.limits[k]).log(RADIUS_STAGE),
        });
        lengths.chain(fences).fold(1.0, f64::max).ceil().recip().max(2.0 / MOST_STAGES as f64)
    }

    fn between(&self, from: &Aim, to: &Aim, share: f64) -> Aim {
        let limit = |(k, (a, b)): (usize, (&f64, &f64))| match self.fences[k].obstacle {
            Some(_) => a + (b - a) * share,
            None => a * (b / a).powf(share),
        };
        Aim {
            added: from.added.iter().zip(&to.added).map(|(a, b)| a + (b - a) * share).collect(),
            limits: from.limits.iter().zip(&to.limits).enumerate().map(limit).collect(),
            offsets: from
                .offsets
                .iter()
                .zip(&to.offsets)
                .map(|(a, b)| a + (b - a) * share)
                .collect(),
            goal: from.goal + (to.goal - from.goal) * share,
        }
    }

    /// The links of a state, in the drawing.
    pub fn segments(&self, state: &State) -> Vec<Segment> {
        let (root, measures) = (self.unit.sqrt(), &state.measures);
        let segment = |(i, element): (usize, &super::element::Element)| {
            let w = element.plus(1.0, &measures.strains[i]);
            let preimage = Preimage::from_fn(element.preimage.degree(), |k| w[k] * root);
            Segment::new(self.rest[i].start + measures.shifts[i] * self.unit, preimage)
        };
        self.program.elements.iter().enumerate().map(segment).collect()
    }

    /// What each sum has gained in a state.
    pub fn added(&self, state: &State) -> Vec<f64> {
        let links = self.program.elements.iter().zip(&state.measures.strains);
        let gains = links.map(|(element, strain)| {
            overlap(&strain.change, &element.gram.times(&element.plus(2.0, strain)))
        });
        let gains: Vec<_> = gains.collect();
        self.sums.iter().map(|weights| super::skyline::dot(weights, &gains)).collect()
    }
}

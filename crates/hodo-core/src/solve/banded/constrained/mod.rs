//! The banded optimiser under further equations and under *limits*: a smallest radius, a distance
//! from an obstacle, and a largest move from the original curve.
//!
//! It is sequential quadratic programming, and every part of it is linear in the links.
//!
//! 1. `limits` finds where the chain is near a limit, and `local` the derivatives there.
//! 2. `model` makes a quadratic model of the `objective` with a row for each such place, and
//!    `quadratic` finds its minimum.
//! 3. `descent` keeps the steps that lower the `merit` and pass through no obstacle. `restore` ends
//!    only in a shape that the exact tests accept.
//!
//! Each joint has its own unknown displacement here, and every link may miss the next on the way.
//! So the error of one step does not add up along the chain.

mod approach;
mod descent;
mod effort;
mod limits;
mod local;
mod merit;
mod model;
mod objective;
mod quadratic;
mod restore;

use std::ops::Range;

pub use self::effort::Effort;
pub(crate) use self::limits::{ALLOWANCE, Contact};
pub(crate) use self::objective::Objective;
use super::element::overlap;
use super::{Program, State};
use crate::{Complex, Obstacle, PathPoint, Preimage, Segment};

/// No step moves a joint or an obstacle by more than this many units, if there is an obstacle.
const LONGEST_MOVE: f64 = 0.08;

/// Lengths are in the drawing's units unless they say otherwise.
#[derive(Clone)]
pub(crate) struct Problem<'a> {
    pub program: &'a Program,
    /// The length in the drawing that is 1 in the program.
    pub unit: f64,
    /// The links at rest.
    pub rest: Vec<Segment>,
    /// What the displacement of each link, the largest move and Δ are measured from.
    pub originals: Vec<Segment>,
    pub objective: Objective,
    pub sums: Vec<Sum>,
    pub equations: Vec<Equation>,
    pub limits: Vec<Limit>,
    /// Δ.
    pub bound: Option<f64>,
    /// The share by which a largest move may be missed, besides the usual allowance.
    pub leeway: f64,
    /// The most that the chain may gain in length.
    pub largest_gain: Option<f64>,
    pub pull: Option<Pull>,
    /// A condition that needs a larger force is out of reach.
    pub largest_force: f64,
    pub effort: &'a Effort,
}

/// In the program's units.
#[derive(Clone, Copy)]
pub(crate) struct Pull {
    /// The displacement of the grip.
    pub goal: Complex,
    pub largest_force: f64,
    /// The most of that force that the chain may carry. An obstacle at the grip takes the rest.
    pub largest_load: f64,
}

/// The lengths of the links, each times its weight, gain this much together.
#[derive(Clone)]
pub(crate) struct Sum {
    pub weights: Vec<f64>,
    pub gain: f64,
}

/// An equation at one point of a link.
#[derive(Clone, Copy)]
pub(crate) enum Equation {
    /// The point does not move along this unit normal.
    OnLine(PathPoint, Complex),
    Tangent(PathPoint, Complex),
    Curvature(PathPoint, f64),
}

#[derive(Clone)]
pub(crate) struct Limit {
    pub links: Range<usize>,
    pub kind: LimitKind,
    /// The radius or the distance.
    pub size: f64,
    /// How far an obstacle is from its place. That is zero but in the stages of an approach.
    pub offset: Complex,
}

#[derive(Clone)]
pub(crate) enum LimitKind {
    Radius,
    Clearance(Obstacle),
    /// With the originals of all the links as one curve.
    LargestMove(Obstacle),
}

/// A state on the way to a minimum, with the forces that hold it there.
#[derive(Clone)]
pub(crate) struct Iterate {
    pub state: State,
    /// For each limit, how far its obstacle still is from its place. An obstacle that crosses the
    /// chain starts beside it, and pushes it away as it slides in.
    pub offsets: Vec<Complex>,
    pub forces: Forces,
    damping: f64,
    /// The force of the pull stays below this, since a larger one has made the grip slip off an obstacle.
    ceiling: f64,
}

/// The multipliers of everything outside the band. Those of the links and the pull are in the state.
#[derive(Clone, Default)]
pub(crate) struct Forces {
    pub sums: Vec<f64>,
    equations: Vec<f64>,
    pub bound: f64,
    pub gain: f64,
    /// Only those that carry a force, by rising link.
    pub contacts: Vec<(Contact, f64)>,
}

impl Problem<'_> {
    /// A state without the forces of any condition, and with every obstacle in its place.
    pub fn iterate(&self, mut state: State) -> Iterate {
        for (at, shift) in self.program.shifts.iter().zip(&state.measures.shifts) {
            at.inspect(|&at| (state.x[at], state.x[at + 1]) = (shift.re, shift.im));
        }
        // The free optimiser keeps a length by the last unknown. Here that length is the last sum.
        let (mut forces, tension) = (Forces::default(), &mut state.x[self.program.last]);
        forces.sums = vec![0.0; self.sums.len()];
        forces.sums.last_mut().into_iter().for_each(|force| *force = -*tension);
        *tension = 0.0;
        state.measures = self.program.measure_links(&state.x);
        let offsets = vec![Complex::ZERO; self.limits.len()];
        Iterate { state, offsets, forces, damping: 0.0, ceiling: f64::INFINITY }
    }

    /// The same state for the free optimiser.
    pub fn released(&self, iterate: &Iterate) -> State {
        let mut state = iterate.state.clone();
        state.x[self.program.last] = -iterate.forces.sums.last().unwrap_or(&0.0);
        state.measures = self.program.measure(&state.x);
        state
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
    pub fn gains(&self, state: &State) -> Vec<f64> {
        let links = self.program.elements.iter().zip(&state.measures.strains);
        let gains = links.take_while(|_| !self.sums.is_empty()).map(|(element, strain)| {
            overlap(&strain.change, &element.gram.times(&element.plus(2.0, strain))) * self.unit
        });
        let gains: Vec<_> = gains.collect();
        self.sums.iter().map(|sum| super::skyline::dot(&sum.weights, &gains)).collect()
    }
}

//! The conditions of a modification as a problem for the constrained optimiser, and its answer in
//! their terms.

use std::f64::consts::TAU;
use std::ops::Range;

use super::limits::MET;
use super::setup::Setup;
use super::{Condition, Contact, SpanMethod, SpanModification, SpanShape};
use crate::curve::Passage;
use crate::solve::banded::{ALLOWANCE, Aim, Effort, Fence, Posture, Problem};
use crate::{Complex, NoSolution, Obstacle, Segment, tightest_bend};

/// The largest force on a grip while a length is kept. At it, a wire bends round the grip
/// within about 3 % of its length.
pub(super) const WIRE_LEASH: f64 = 20.0;
/// The largest force on a grip otherwise.
const LEASH: f64 = 200.0;
/// A curve that is nearer to an obstacle than this share of the clearance has no side.
const TOUCHING: f64 = 1e-3;
/// A fence within this many times its limit bears on a chain that has failed.
const NEAR: f64 = 1.01;
/// A force below this is no contact.
const GRAZING: f64 = 1e-6;
/// A straight chain that has to grow is first bowed by this share of its length at most.
const FIRST_BOW: f64 = 0.02;

pub(super) struct Task<'a> {
    pub problem: Problem<'a>,
    pub aim: Aim,
    /// The condition of each sum and its value at rest. A last sum without one is the whole length.
    sums: Vec<(usize, f64)>,
    /// The condition of each fence.
    fences: Vec<usize>,
}

impl<'a> Task<'a> {
    pub fn new(setup: &'a Setup, start: &SpanShape, how: &SpanModification) -> Self {
        let (pieces, unit) = (setup.pieces(), setup.unit);
        let problem = Problem {
            program: &setup.program,
            rest: pieces.iter().map(|piece| piece.segment).collect(),
            unit,
            sums: Vec::new(),
            fences: Vec::new(),
            leash: LEASH,
            effort: Effort::new(pieces.len()),
        };
        let mut task = Self { problem, aim: Aim::default(), sums: Vec::new(), fences: Vec::new() };
        let weight = |terms: &[(Range<usize>, f64)], segment: usize| -> f64 {
            terms.iter().filter(|(run, _)| run.contains(&segment)).map(|(_, weight)| weight).sum()
        };
        for (k, condition) in how.conditions.iter().enumerate() {
            let (segments, obstacle, least) = match condition {
                Condition::Length { terms, total } => {
                    let parts = start.segments.iter().zip(&start.cuts);
                    let now: f64 =
                        parts.map(|(s, cut)| s.arc_length() * weight(terms, cut.segment)).sum();
                    let weights: Vec<_> =
                        pieces.iter().map(|p| weight(terms, p.cut.segment)).collect();
                    let added = (total - now) / unit;
                    // What does not move and is right needs no row.
                    if weights.iter().any(|weight| *weight != 0.0) || added.abs() > MET {
                        task.problem.sums.push(weights);
                        task.aim.added.push(added);
                        task.sums.push((k, now));
                    }
                    continue;
                }
                Condition::Radius { segments, least } => (segments, None, least),
                Condition::Clearance { segments, obstacle, least } => {
                    (segments, Some(obstacle), least)
                }
            };
            // The window of a loop may start in the middle of the segments.
            let (holds, mut first) = (|segment| segments.contains(&segment), 0);
            for run in pieces.chunk_by(|a, b| holds(a.cut.segment) == holds(b.cut.segment)) {
                if holds(run[0].cut.segment) {
                    let fence =
                        Fence { links: first..first + run.len(), obstacle: obstacle.cloned() };
                    task.problem.fences.push(fence);
                    task.aim.limits.push(*least);
                    task.aim.offsets.push(Complex::ZERO);
                    task.fences.push(k);
                }
                first += run.len();
            }
        }
        let sets_length = matches!(how.method, SpanMethod::SetLength { .. });
        if sets_length || how.locks.length {
            task.problem.sums.push(vec![1.0; pieces.len()]);
            task.aim.added.push(0.0);
        }
        if !task.problem.sums.is_empty() {
            task.problem.leash = WIRE_LEASH;
        }
        task
    }

    /// The chain at rest, with what it meets of the aim.
    pub fn rest(&self) -> Result<Posture, NoSolution> {
        self.adopt(self.problem.program.at_rest().into(), None)
    }

    /// The same for a posture of an earlier task, whose obstacles had these ends.
    pub fn adopt(
        &self,
        mut posture: Posture,
        earlier: Option<&[[Complex; 2]]>,
    ) -> Result<Posture, NoSolution> {
        let segments = self.problem.segments(&posture.state);
        let mut aim = Aim { goal: posture.aim.goal, ..self.aim.clone() };
        aim.added = self.problem.added(&posture.state);
        for (k, Fence { links, obstacle }) in self.problem.fences.iter().enumerate() {
            let (curve, limit) = (&segments[links.clone()], aim.limits[k]);
            let below = limit * (1.0 - ALLOWANCE);
            let least = match obstacle {
                Some(obstacle) => {
                    let own = earlier.map(|ends| Passage { curve: curve.to_vec(), ends: ends[k] });
                    let offset = entry(obstacle, curve, limit, own.as_ref().or(obstacle.earlier()));
                    aim.offsets[k] = offset.ok_or(self.unmet(self.fences[k], None, &posture))?;
                    obstacle.gap(&moved(curve, -aim.offsets[k]), below).map(|(gap, _)| gap)
                }
                None => tightest_bend(curve, below).map(|(radius, _)| radius),
            };
            aim.limits[k] = least.unwrap_or(limit);
            if aim.limits[k] < 1e-9 * limit {
                return Err(self.unmet(self.fences[k], None, &posture));
            }
        }
        posture.aim = aim;
        Ok(posture)
    }

    /// Where the ends of the obstacles are for a posture.
    pub fn ends(&self, posture: &Posture) -> Vec<[Complex; 2]> {
        let ends = |(fence, offset): (&Fence, &Complex)| {
            fence.obstacle.as_ref().map(Obstacle::ends).unwrap_or_default().map(|end| end + offset)
        };
        self.problem.fences.iter().zip(&posture.aim.offsets).map(ends).collect()
    }

    /// The nearest posture to an aim. A straight chain that has to grow bows to the left if it can.
    pub fn reach(&self, start: &Posture, aim: &Aim) -> Posture {
        let gains = aim.added.iter().zip(&start.aim.added).map(|(to, from)| to - from);
        let (gain, program) = (gains.fold(0.0, f64::max).min(FIRST_BOW), self.problem.program);
        if gain <= MET || !start.state.is_at_rest() || !self.problem.is_taut() {
            return self.problem.reach(start, aim);
        }
        let bow = |side: f64| {
            let bows = [1.0, 1e-2, 1e-4].into_iter().map(|share| {
                let mut posture = start.clone();
                posture.state = program.bowed_to(side, gain * share);
                posture.aim.added = self.problem.added(&posture.state);
                posture
            });
            let bowed = { bows }.find(|bowed| self.problem.is_sound(start, bowed))?;
            Some(self.problem.reach(&bowed, aim))
        };
        let left = bow(1.0);
        let right = left.as_ref().is_none_or(|left| left.aim != *aim).then(|| bow(-1.0)).flatten();
        right.filter(|right| right.aim == *aim).or(left).unwrap_or_else(|| start.clone())
    }

    /// Fails unless a posture meets every condition.
    pub fn check(&self, posture: &Posture) -> Result<(), NoSolution> {
        let (own, aim) = (&posture.aim, &self.aim);
        for (j, &(condition, at_rest)) in self.sums.iter().enumerate() {
            if (own.added[j] - aim.added[j]).abs() > MET {
                let reached = at_rest + own.added[j] * self.problem.unit;
                return Err(self.unmet(condition, Some(reached), posture));
            }
        }
        let is_short =
            |&j: &usize| (own.limits[j], own.offsets[j]) != (aim.limits[j], Complex::ZERO);
        (0..self.fences.len()).find(is_short).map_or(Ok(()), |j| {
            let reached = (own.offsets[j] == Complex::ZERO).then_some(own.limits[j]);
            Err(self.unmet(self.fences[j], reached, posture))
        })
    }

    fn unmet(&self, condition: usize, reached: Option<f64>, posture: &Posture) -> NoSolution {
        NoSolution::Unmet { condition: Some(condition), reached, against: self.bearing(posture) }
    }

    /// The conditions that bear on a posture. A length always does.
    pub fn bearing(&self, posture: &Posture) -> Vec<usize> {
        let segments = self.problem.segments(&posture.state);
        let aim = if posture.aim.limits.is_empty() { &self.aim } else { &posture.aim };
        // A chain that fails at once has no forces yet.
        let is_near = |&k: &usize| {
            let (Fence { links, obstacle }, below) =
                (&self.problem.fences[k], NEAR * aim.limits[k]);
            let curve = moved(&segments[links.clone()], -aim.offsets[k]);
            match obstacle {
                Some(obstacle) => obstacle.point_within(&curve, below).is_some(),
                None => tightest_bend(&curve, below).is_some(),
            }
        };
        let fences = (0..self.fences.len()).filter(is_near).map(|k| self.fences[k]);
        let mut all: Vec<_> = fences.chain(self.sums.iter().map(|(k, _)| *k)).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// A length counts if the chain is pulled taut.
    pub fn contacts(&self, posture: &Posture) -> Vec<Contact> {
        let segments = self.problem.segments(&posture.state);
        let sums = self.sums.iter().zip(&posture.tensions);
        let taut = sums.filter(|(_, tension)| tension.abs() > WIRE_LEASH / 4.0);
        let pressed = posture.pressures.iter().filter(|(_, force)| *force > GRAZING);
        let pressed = pressed.map(|(spot, _)| Contact {
            condition: self.fences[spot.fence],
            point: Some(segments[spot.at.segment].point(spot.at.t)),
        });
        taut.map(|(&(condition, _), _)| Contact { condition, point: None }).chain(pressed).collect()
    }
}

fn moved(curve: &[Segment], by: Complex) -> Vec<Segment> {
    curve.iter().map(|segment| segment.translated(by)).collect()
}

/// A short move of an obstacle that takes it off a curve, and to the side on which it was earlier.
/// From there it is slid back, and pushes the curve before it.
fn entry(
    obstacle: &Obstacle,
    curve: &[Segment],
    clearance: f64,
    earlier: Option<&Passage>,
) -> Option<Complex> {
    let length: f64 = curve.iter().map(Segment::arc_length).sum();
    let serves = |offset: &Complex| {
        let share = if *offset == Complex::ZERO { TOUCHING } else { 0.2 };
        obstacle
            .point_within(&moved(curve, -offset), share * clearance.min(0.01 * length))
            .is_none()
            && earlier.is_none_or(|earlier| {
                earlier.leads_to(curve, obstacle.ends().map(|end| end + offset))
            })
    };
    let back = earlier.map(|earlier| earlier.ends[0] - obstacle.ends()[0]);
    let radii = (0..22).map(|k| 0.002 * length * 1.4f64.powi(k));
    let rings = radii.flat_map(|radius| {
        (0..16).map(move |k| Complex::from_polar(radius, TAU * f64::from(k) / 16.0))
    });
    [Complex::ZERO].into_iter().chain(back).chain(rings).find(serves)
}

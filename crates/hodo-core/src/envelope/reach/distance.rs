//! How far a point of a hull is from the members of the whole family.

use super::convex::outwards;
use super::tracer::{Member, Tracer};
use crate::Complex;
use crate::curve::dot;
use crate::solve::{FeasibleSet, MovingPoint, Vector};

/// The steps in t at which the seeds are sampled.
const SAMPLES: u32 = 16;
/// The most seeds that are tried for one point.
const RESTARTS: usize = 3;
const ROUNDS: usize = 3;
/// The weight of a miss along the curve, most of which a change of t makes up for.
const ALONG: f64 = 0.2;

pub struct MemberSearch<'a> {
    pub whole: &'a FeasibleSet,
    pub tracer: &'a Tracer,
    pub seeds: &'a [Member],
}

impl MemberSearch<'_> {
    /// The distance from `probe` to the nearest member found, if that is more than `enough`.
    ///
    /// The search starts near `guess` at `t`. Another sheet of the family, or another part of the
    /// curves, may pass the probe too, so it goes on from the seeds that come nearest.
    pub fn depth(&self, probe: Complex, guess: Vector, t: f64, enough: f64) -> Option<f64> {
        let mut least = f64::INFINITY;
        if let Some(x) = self.whole.project(guess) {
            least = self.search(probe, x, t, enough)?;
        }
        let start = self.tracer.start();
        let nearest = |seed: &Member| {
            let samples =
                (0..=SAMPLES).map(|i| f64::from(i) / f64::from(SAMPLES)).filter(|&t| t >= start);
            let misses =
                samples.map(|t| ((self.tracer.point(seed, t) - probe).norm_sqr(), t, seed.x));
            misses.min_by(|a, b| a.0.total_cmp(&b.0))
        };
        let mut starts: Vec<_> = self.seeds.iter().filter_map(nearest).collect();
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, t, x) in starts.into_iter().take(RESTARTS) {
            least = least.min(self.search(probe, x, t, enough)?);
        }
        Some(least)
    }

    /// Moves the member `x` and the parameter `t` in turn.
    fn search(&self, probe: Complex, mut x: Vector, mut t: f64, enough: f64) -> Option<f64> {
        let mut least = f64::INFINITY;
        for round in 0..=ROUNDS {
            let member = Member::new(&self.whole.frame, x);
            let (nearer, distance) = self.tracer.approach(&member, t, probe);
            let is_stuck = distance > least - 0.02 * enough;
            (t, least) = (nearer, least.min(distance));
            if least <= enough {
                return None;
            }
            if is_stuck || round == ROUNDS {
                break;
            }
            let across = outwards(member.velocity(t));
            let axes = match t > 0.0 && t < 1.0 && across != Complex::ZERO {
                true => [across, across * Complex::I * ALONG],
                false => [Complex::ONE, Complex::I],
            };
            let place = self.tracer.place(t);
            let weighted = MovingPoint(axes.map(|axis| place.along(axis)));
            let target = Complex::new(dot(probe, axes[0]), dot(probe, axes[1]));
            x = self.whole.improve(&weighted.miss(target), x, 0.02 * enough * enough);
        }
        Some(least)
    }
}

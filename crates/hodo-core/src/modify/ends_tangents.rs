//! δw₀ along w₀ and δwₘ along wₘ, with the inner coefficients keeping the end point.
//!
//! The polynomials that vanish at both ends have a real orthonormal basis of m − 1 members. Let v
//! be the coordinates of w + δw in it. The outer change fixes the rest of δw, and the end condition
//! becomes vᵀv = K. For a quintic that is a square root. A septic takes the nearest such v.

mod nearest;

use super::base::{Base, Coefficients};
use super::{NoSolution, Parameter};
use crate::Complex;
use crate::poly::roots::crossing;

/// How many steps search from zero to the furthest amount that Δ could allow.
const STEPS: u32 = 48;

/// The method on one curve.
pub(super) struct EndsTangents<'a> {
    base: &'a Base,
    /// The inner basis, each member as Bernstein and as Legendre coefficients.
    inner: Vec<[Coefficients; 2]>,
}

impl<'a> EndsTangents<'a> {
    pub(super) fn new(base: &'a Base) -> Result<Self, NoSolution> {
        let shapes: &[[f64; 4]] = match base.degree {
            1 => {
                return Err(NoSolution::Degree(
                    "its ends and end tangents leave a cubic no freedom; use a quintic",
                ));
            }
            2 => &[[0.0, 1.0, 0.0, 0.0]],
            _ => &[[0.0, 1.0, 1.0, 0.0], [0.0, 1.0, -1.0, 0.0]],
        };
        let member = |shape: &[f64; 4]| {
            let shape = Coefficients::from(shape.map(Complex::from));
            let unit = shape.unscale(base.norm_of(&shape));
            [unit, base.to_legendre(&unit)]
        };
        Ok(Self { base, inner: shapes.iter().map(member).collect() })
    }

    /// The change of the outer coefficients, less its projection on the inner basis.
    fn outer(&self, r: [f64; 2]) -> Coefficients {
        let mut change = Coefficients::zeros();
        change[0] = self.base.headings[0] * r[0];
        change[self.base.degree] = self.base.headings[1] * r[1];
        let legendre = self.base.to_legendre(&change);
        self.inner.iter().fold(change, |rest, [member, along]| rest - member * along.dot(&legendre))
    }

    /// Both solutions of a quintic, or the smallest of a septic and any mirror image of it.
    /// The first is the smallest.
    pub(super) fn changes(&self, r: [f64; 2]) -> Vec<Coefficients> {
        let outer = self.outer(r);
        let shift = self.base.end_shift(&self.base.to_legendre(&outer));
        let old = |k: usize| self.inner[k][1].dot(&self.base.legendre);
        let first = self.inner[0][0];
        if let Some([second, _]) = self.inner.get(1) {
            let steps = nearest::steps([old(0), old(1)], shift);
            return steps.iter().map(|y| outer + first * y[0] + second * y[1]).collect();
        }
        // y² + 2vy + shift = 0, solved without cancellation.
        let v = old(0);
        let root = (v * v - shift).sqrt();
        let large = if (root * v.conj()).re < 0.0 { root - v } else { -root - v };
        let small = if large == Complex::ZERO { large } else { shift / large };
        vec![outer + first * small, outer + first * large]
    }

    fn excess(&self, r: [f64; 2], delta: f64) -> f64 {
        self.base.norm_of(&self.changes(r)[0]) - delta
    }

    /// Every amount x for which x·`direction` has a solution with ‖δw‖ = Δ, with that solution.
    pub(super) fn on_bound(&self, direction: [f64; 2], delta: f64) -> Vec<(f64, Coefficients)> {
        let outer = self.outer(direction);
        let size = self.base.norm_of(&outer);
        if let [[member, _]] = self.inner[..] {
            let axes = [outer.unscale(size), member, member * Complex::I];
            let legendre = axes.map(|axis| self.base.to_legendre(&axis));
            let points = self.base.keeping_the_end(&Coefficients::zeros(), &legendre, delta);
            let change = |x: [f64; 3]| (0..3).map(|k| axes[k].scale(x[k])).sum();
            return points.iter().map(|&x| (x[0] / size, change(x.into()))).collect();
        }
        let at = |x: f64| direction.map(|d| d * x);
        let amounts = [-1.0, 1.0].into_iter().flat_map(|side| {
            crossings(0.0, side * delta / size, 1.0, move |x| self.excess(at(x), delta))
        });
        let amounts: Vec<_> = if delta == 0.0 { vec![0.0] } else { amounts.collect() };
        let solutions = |x| self.changes(at(x)).into_iter().map(move |change| (x, change));
        amounts.into_iter().flat_map(solutions).collect()
    }

    /// How far `parameter` of `r` can go from `start` towards `goal` before the smallest solution
    /// exceeds Δ; `None` if it does so at `start`.
    pub(super) fn stop(
        &self,
        r: [f64; 2],
        parameter: Parameter,
        [start, goal]: [f64; 2],
        delta: f64,
    ) -> Option<f64> {
        let at = |x: f64| match parameter {
            Parameter::Magnitude(0) => [x, r[1]],
            Parameter::Magnitude(_) => [r[0], x],
            _ => r.map(|r| r * x),
        };
        let excess = |x| self.excess(at(x), delta);
        let at_start = excess(start);
        if at_start >= 0.0 {
            return (at_start <= super::bound::SLACK * delta).then_some(start);
        }
        // The outer change alone exceeds Δ beyond this.
        let [origin, ahead] = [0.0, 1.0].map(|x| self.outer(at(x)));
        let furthest = (delta + self.base.norm_of(&origin)) / self.base.norm_of(&(ahead - origin));
        let end = furthest.copysign(goal - start);
        // The steps do not depend on the goal, so that every goal meets the same stop.
        let share = ((goal - start) / (end - start)).min(1.0);
        let stop = crossings(start, end, share, excess).next().unwrap_or(end);
        Some(if (goal - start).abs() <= (stop - start).abs() { goal } else { stop })
    }
}

/// The sign changes of `f` in order, up to a step past this `share` of the way from `from` to `to`.
fn crossings(from: f64, to: f64, share: f64, f: impl Fn(f64) -> f64) -> impl Iterator<Item = f64> {
    let at = move |step: u32| from + (to - from) * f64::from(step) / f64::from(STEPS);
    let mut negative = f(from) < 0.0;
    (1..=(share * f64::from(STEPS)) as u32 + 1).filter_map(move |step| {
        let changed = (f(at(step)) < 0.0) != negative;
        negative ^= changed;
        changed.then(|| crossing(at(step - 1), at(step), &f))
    })
}

/// One amount for both ends, or one for each, as a pair.
pub(super) fn pair(r: &[f64]) -> [f64; 2] {
    [r[0], r[r.len() - 1]]
}

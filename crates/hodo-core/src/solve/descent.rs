//! Local minimisation over a set: Newton's method in a trust region, with an active set.
//!
//! 1. Linearise the equations and the inequalities that touch: the *active set*.
//! 2. Minimise a quadratic model of the Lagrangian along their common tangents, within the *trust
//!    radius*. Release an inequality whose multiplier says that the objective pulls away from it.
//! 3. Project the step back on to the set. Keep it if the objective fell, and widen or narrow the
//!    radius by how well the model foresaw that.
//!
//! Every iterate is a member, so stopping early costs optimality and never a lock.

use super::feasible_set::Held;
use super::qr_factors::QrFactors;
use super::{FeasibleSet, Matrix, Quadric, Vector, model};

/// The first trust radius, as a share of ‖w‖. A longer step might cross into another valley.
const STRIDE: f64 = 0.2;
/// A step shorter than this share of ‖w‖ ends the search.
const CONVERGED: f64 = 1e-9;
/// An inequality within this many tolerances of its limit is touching it.
const TOUCHING: f64 = 100.0;

/// A gain below this share of the objective cannot be measured, and is taken on trust.
const UNMEASURABLE: f64 = 1e-13;
/// A step that gains less than this many times the slack may be the last.
const NEARLY: f64 = 20.0;
const MOST_STEPS: usize = 120;

/// A smooth function to minimise.
pub(crate) trait Objective {
    fn value(&self, x: &Vector) -> f64;

    /// The gradient and the Hessian.
    fn derivatives(&self, x: &Vector) -> (Vector, Matrix);
}

impl Objective for Quadric {
    fn value(&self, x: &Vector) -> f64 {
        self.value(x)
    }

    fn derivatives(&self, x: &Vector) -> (Vector, Matrix) {
        let mut hessian = Matrix::zeros();
        self.add_hessian(1.0, &mut hessian);
        (self.value_and_gradient(x).1, hessian)
    }
}

/// A step along the set, and the fall of the objective that the model expects of it.
struct Step {
    by: Vector,
    gain: f64,
    held: Held,
}

impl FeasibleSet {
    /// The member nearest to `point` in the valley where the member `x` lies.
    pub fn nearest(&self, point: Vector, x: Vector) -> Vector {
        self.minimise(&Quadric::squared_distance(point), x)
    }

    /// Moves the member `x` towards `centre` until it is within `radius`, or else fails with the
    /// nearest that it came.
    pub fn draw_in(&self, x: Vector, centre: Vector, radius: f64) -> Result<Vector, Vector> {
        let inside = |x: &Vector| {
            (x - centre).norm() <= radius + 2.0 * self.tolerance * x.norm_squared().max(1.0)
        };
        if inside(&x) {
            return Ok(x);
        }
        let mut outside = self.clone();
        outside.limit(Quadric::sphere(centre, radius.max(self.tolerance)).negated());
        let x = outside.descend(&Quadric::squared_distance(centre), x, 0.0, inside);
        if inside(&x) { Ok(x) } else { Err(x) }
    }

    /// The local minimum of `objective` downhill from the member `x`.
    pub fn minimise(&self, objective: &impl Objective, x: Vector) -> Vector {
        self.improve(objective, x, 0.0)
    }

    /// As [`Self::minimise`], but content to be about `slack` above the minimum.
    pub fn improve(&self, objective: &impl Objective, x: Vector, slack: f64) -> Vector {
        self.descend(objective, x, slack, |_| false)
    }

    fn descend(
        &self,
        objective: &impl Objective,
        mut x: Vector,
        slack: f64,
        done: impl Fn(&Vector) -> bool,
    ) -> Vector {
        let mut value = objective.value(&x);
        let mut radius = STRIDE * x.norm().max(1.0);
        for _ in 0..MOST_STEPS {
            let scale = x.norm().max(1.0);
            let step = self.step(objective, &x, radius);
            if step.gain.abs() < slack {
                break;
            }
            let length = step.by.norm();
            let noise = UNMEASURABLE * value.abs();
            let next = self.project_holding(x + step.by, step.held);
            let next = next.filter(|next| (next - x).norm() <= 2.0 * length + CONVERGED * scale);
            match next.map(|next| (next, objective.value(&next))) {
                Some((next, lower)) if lower < value + noise => {
                    let as_expected = value - lower > 0.5 * step.gain;
                    radius = (radius * if as_expected { 2.0 } else { 0.5 }).min(STRIDE * scale);
                    // Newton's method leaves only a small part of a gain that it foresaw so well.
                    let surprise = (value - lower - step.gain).abs();
                    if step.gain < NEARLY * slack && surprise < slack && length < 0.5 * radius {
                        return next;
                    }
                    (x, value) = (next, lower);
                }
                _ => radius = radius.min(length) / 4.0,
            }
            if done(&x) || !(length > CONVERGED * scale && step.gain > noise) {
                break;
            }
        }
        x
    }

    /// Lets go of the touching inequalities that the objective pulls away from.
    fn step(&self, objective: &impl Objective, x: &Vector, radius: f64) -> Step {
        let (gradient, hessian) = objective.derivatives(x);
        let near = TOUCHING * self.tolerance * x.norm_squared().max(1.0);
        let touching = self.inequalities().filter(|(_, limit)| limit.value(x) > -near);
        let mut held = touching.fold(0, |held, (i, _)| held | 1 << i);
        let mut factors = QrFactors::new();
        self.linearise(x, held, &mut factors);
        let mut step = self.step_holding(&factors, held, &gradient, &hessian, radius);
        let mut released: Held = 0;
        while held != 0 {
            let multipliers = factors.multipliers(&gradient);
            let pulling = multipliers.filter(|&(i, force)| i >= self.equations && force < 0.0);
            let Some((i, _)) = pulling.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
            (held, released) = (held & !(1 << i), released | 1 << i);
            self.linearise(x, held, &mut factors);
            let freer = self.step_holding(&factors, held, &gradient, &hessian, radius);
            let leaves = |limit: &Quadric| limit.value_and_gradient(x).1.dot(&freer.by) > 0.0;
            if self.inequalities().any(|(i, limit)| released & 1 << i != 0 && leaves(limit)) {
                break;
            }
            step = freer;
        }
        step
    }

    fn step_holding(
        &self,
        factors: &QrFactors,
        held: Held,
        gradient: &Vector,
        hessian: &Matrix,
        radius: f64,
    ) -> Step {
        let mut lagrangian = *hessian;
        for (i, force) in factors.multipliers(gradient) {
            self.conditions[i].add_hessian(force, &mut lagrangian);
        }
        let (axes, count) = factors.tangents(&self.frame.mask());
        let (by, gain) = model::minimum(&axes[..count], gradient, &lagrangian, radius);
        Step { by, gain, held }
    }
}

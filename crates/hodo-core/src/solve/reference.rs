//! What the tests hold the solvers against. It shares no code with them.
//!
//! It works on Bernstein coefficients through the public measures of a [`Segment`], with
//! difference quotients for derivatives and penalties for constraints.

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};

use crate::samples::point;
use crate::{Complex, Locks, Polynomial, Preimage, Segment};

pub fn every_lock() -> impl Iterator<Item = Locks> {
    (0..8).map(|i| Locks::new(i & 1 != 0, i & 2 != 0, i & 4 != 0))
}

/// The largest relative error in what `locks` keep.
pub fn lock_error(old: &Segment, new: &Segment, locks: Locks) -> f64 {
    let length = old.arc_length().max(new.arc_length());
    let ends = (new.start - old.start).norm() + (new.end() - old.end()).norm();
    let turn = |t| (new.tangent(t) - old.tangent(t)).norm();
    [
        (locks.ends, ends / length),
        (locks.tangents, turn(0.0).max(turn(1.0))),
        (locks.length, (new.arc_length() - old.arc_length()).abs() / length),
    ]
    .map(|(locked, error)| if locked { error } else { 0.0 })
    .into_iter()
    .fold(0.0, f64::max)
}

/// Numbers that are zero when `new` keeps the locks, with its tangents on their lines.
pub fn lock_residuals(old: &Segment, new: &Segment, locks: Locks) -> Vec<f64> {
    let mut residuals = Vec::new();
    if locks.ends {
        let drift = (new.preimage.chord() - old.preimage.chord()) / old.arc_length();
        residuals.extend([drift.re, drift.im]);
    }
    if locks.length {
        residuals.push(new.arc_length() / old.arc_length() - 1.0);
    }
    if locks.tangents {
        let across = |t| (new.preimage.value(t) / old.heading_root(t)).im / old.preimage.norm();
        residuals.extend([0.0, 1.0].map(across));
    }
    residuals
}

/// Numbers that are zero unless w at an end has shrunk below `floor`·‖w‖ or passed through zero.
pub fn floor_residuals(old: &Segment, new: &Segment, floor: f64) -> [f64; 2] {
    [0.0, 1.0].map(|t| {
        let along =
            |s: &Segment| (s.preimage.value(t) / old.heading_root(t)).re / old.preimage.norm();
        (along(new) - floor.min(along(old))).min(0.0)
    })
}

/// Numbers whose squares sum to (‖δw‖ / ‖w‖)².
pub fn change_residuals(old: &Segment, new: &Segment) -> Vec<f64> {
    let change = (&new.preimage.polynomial() - &old.preimage.polynomial()).legendre();
    change.iter().flat_map(|c| [c.re, c.im]).map(|x| x / old.preimage.norm()).collect()
}

/// `curve` changed in a random direction, with ‖δw‖ = `norm`.
pub fn shaken(rng: &mut Rng, curve: &Segment, norm: f64) -> Segment {
    let change: Vec<_> = curve.preimage.coefficients().iter().map(|_| point(rng)).collect();
    let change = Polynomial::from_legendre(&change);
    let w = &curve.preimage.polynomial() + &(&change * Complex::from(norm / change.norm()));
    Segment::new(curve.start, Preimage::new(w.bernstein()).unwrap())
}

/// Least squares from `start` by Levenberg and Marquardt's method.
pub fn least_squares(start: &Segment, residuals: impl Fn(&Segment) -> Vec<f64>) -> Segment {
    let (w, scale) = (start.preimage.coefficients(), start.preimage.norm());
    let curve = |x: &DVector<f64>| {
        let coefficient = |k: usize| w[k] + Complex::new(x[2 * k], x[2 * k + 1]) * scale;
        Segment::new(start.start, Preimage::from_fn(w.len() - 1, coefficient))
    };
    curve(&minimise(DVector::zeros(2 * w.len()), |x| residuals(&curve(x))))
}

/// The same for any unknowns of about unit size.
pub fn minimise(
    mut x: DVector<f64>,
    residuals: impl Fn(&DVector<f64>) -> Vec<f64>,
) -> DVector<f64> {
    let (f, mut damping) = (|x: &DVector<f64>| DVector::from_vec(residuals(x)), 1e-3);
    let identity = DMatrix::identity(x.len(), x.len());
    let mut now = f(&x);
    for _ in 0..60 {
        if now.norm() < 1e-13 {
            break;
        }
        let nudged = identity.column_iter().map(|axis| (f(&(&x + axis * 1e-7)) - &now) / 1e-7);
        let slopes = DMatrix::from_columns(&nudged.collect::<Vec<_>>());
        let system = slopes.tr_mul(&slopes) + &identity * damping;
        let Some(step) = system.lu().solve(&slopes.tr_mul(&now)) else { break };
        let next = f(&(&x - &step));
        if next.norm() < now.norm() {
            (x, now, damping) = (x - &step, next, damping / 5.0);
        } else {
            damping *= 8.0;
        }
        if step.norm() < 1e-10 {
            break;
        }
    }
    x
}

/// The curves at which random starts come to rest, with `constraints` zero and `objective` small.
pub fn optima(
    rng: &mut Rng,
    around: &Segment,
    starts: usize,
    objective: impl Fn(&Segment) -> Vec<f64>,
    constraints: impl Fn(&Segment) -> Vec<f64>,
) -> Vec<Segment> {
    let mut optimum = |i: usize| {
        let mut curve =
            shaken(rng, around, around.preimage.norm() * (i + 1) as f64 / starts as f64);
        for weight in [0.3, 0.03, 0.003] {
            let weighted = |s: &Segment| objective(s).into_iter().map(|r| r * weight);
            curve = least_squares(&curve, |s| weighted(s).chain(constraints(s)).collect());
        }
        least_squares(&curve, &constraints)
    };
    let met = |curve: &Segment| constraints(curve).iter().all(|r| r.abs() < 1e-12);
    (0..starts).map(&mut optimum).filter(met).collect()
}

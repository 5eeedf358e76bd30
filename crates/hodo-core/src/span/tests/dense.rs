//! An optimiser that shares nothing with the banded one. It takes f as a polyline over the length,
//! and solves the whole Newton system by Gaussian elimination.

use nalgebra::{DMatrix, DVector};

use super::*;
use crate::samples::simpson;

const CELLS: usize = 64;
/// The steps in which the goal is approached, and the iterations for each.
const STAGES: u32 = 4;
const ITERATIONS: usize = 5;

/// xᵀAx + b·x.
struct Quadratic(DMatrix<f64>, DVector<f64>);

/// ∫ Re(weight·f·(2 + f)) ds, or with `None` ∫ |1 + f|² − 1 ds, over the first `cells`.
fn integral(cells: usize, weight: impl Fn(f64) -> Option<Complex>) -> Quadratic {
    let size = 2 * (CELLS + 1);
    let (mut a, mut b) = (DMatrix::zeros(size, size), DVector::zeros(size));
    for (cell, step) in (0..cells).flat_map(|cell| (0..8).map(move |step| (cell, step))) {
        let (u, ds) = ((f64::from(step) + 0.5) / 8.0, 1.0 / (8 * CELLS) as f64);
        let weight = weight((cell as f64 + u) / CELLS as f64);
        let modes = [0, 1, 2, 3]
            .map(|k| (2 * cell + k, [c(1.0, 0.0), c(0.0, 1.0)][k % 2] * [1.0 - u, u][k / 2]));
        for (j, f) in modes {
            b[j] += 2.0 * (weight.unwrap_or(Complex::ONE) * f).re * ds;
            for (k, g) in modes {
                a[(j, k)] += weight.map_or(f.conj() * g, |weight| weight * f * g).re * ds;
            }
        }
    }
    Quadratic(a, b)
}

/// The least ∫|f|² + ℓ²|fₛ|² for a span of length 1 with its ends and tangents kept.
fn least_cost(shape: &SpanShape, added: Option<f64>, grip: Option<(usize, Complex)>) -> f64 {
    let tangent = |s| Some(shape.at_share(s)).map(|at| shape.segments()[at.segment].tangent(at.t));
    let mut cost = integral(CELLS, |_| None).0;
    for k in 0..2 * CELLS {
        for (i, j, sign) in [(k, k, 1.0), (k + 2, k + 2, 1.0), (k, k + 2, -1.0), (k + 2, k, -1.0)] {
            cost[(i, j)] += sign * CELLS as f64 / 16.0;
        }
    }
    let size = cost.nrows();
    let mut goals = Vec::new();
    for (cells, to) in [(CELLS, Complex::ZERO)].into_iter().chain(grip) {
        goals.push((integral(cells, tangent), to.re));
        goals.push((integral(cells, |s| tangent(s).map(|t| -t * Complex::I)), to.im));
    }
    goals.extend(added.map(|added| (integral(CELLS, |_| None), added)));
    for k in [1, size - 1] {
        let unit = DVector::from_fn(size, |i, _| f64::from(i == k));
        goals.push((Quadratic(DMatrix::zeros(size, size), unit), 0.0));
    }

    let mut x = DVector::zeros(size + goals.len());
    for stage in (1..=STAGES).flat_map(|stage| [stage; ITERATIONS]) {
        let f = x.rows(0, size).into_owned();
        let (mut system, mut load) = (DMatrix::zeros(x.len(), x.len()), DVector::zeros(x.len()));
        let mut hessian = &cost * 2.0;
        load.rows_mut(0, size).copy_from(&(&cost * &f * -2.0));
        for (row, (Quadratic(a, b), to)) in (size..).zip(&goals) {
            let gradient = a * &f * 2.0 + b;
            hessian += a * (2.0 * x[row]);
            system.view_mut((0, row), (size, 1)).copy_from(&gradient);
            system.view_mut((row, 0), (1, size)).copy_from(&gradient.transpose());
            load[row] = to * f64::from(stage) / f64::from(STAGES) - f.dot(&(a * &f + b));
        }
        system.view_mut((0, 0), (size, size)).copy_from(&hessian);
        x = system.lu().solve(&load).unwrap();
        x.rows_mut(0, size).axpy(1.0, &f, 1.0);
    }
    let f = x.rows(0, size);
    assert!(goals.iter().all(|(Quadratic(a, b), to)| (f.dot(&(a * f + b)) - to).abs() < 1e-9));
    f.dot(&(&cost * f))
}

/// The same integral of a result, by quadrature and difference quotients. It may have the term
/// for the displacement too.
pub(super) fn cost_of(base: &SpanShape, shape: &SpanShape, scale: f64, is_local: bool) -> f64 {
    let length = base.arc_length();
    let part = |[old, new]: [Segment; 2]| {
        let f = |t| new.preimage.value(t) / old.preimage.value(t) - 1.0;
        let slope = |t: f64| (f(t + 1e-6) - f(t - 1e-6)) / (2e-6 * old.speed(t)) * scale;
        let way = |t| f64::from(is_local) * (new.point(t) - old.point(t)) / scale;
        simpson(1.0, |t| {
            ((way(t).norm_sqr() + f(t).norm_sqr() + slope(t).norm_sqr()) * old.speed(t)).into()
        })
        .re
    };
    shape.pairs(base).map(part).sum::<f64>() / length
}

#[test]
fn the_cost_is_within_a_hundredth_of_a_dense_optimisers() {
    let splines = paths(3, 24).into_iter().step_by(2).enumerate().filter(|(i, _)| i % 5 < 2);
    for (i, path) in splines.chain([(99, cap())]) {
        let (base, length) = (whole(&path), path.arc_length());
        let way = Complex::from_polar(0.04, i as f64);
        let drag = SpanMethod::Drag { at: 0.375, to: base.shape().point(0.375) + way * length };
        let grip = Some((CELLS * 3 / 8, way));
        for (how, added, grip) in [
            (under(ENDS_AND_TANGENTS, SpanMethod::SetLength { to: 1.1 * length }), Some(0.1), None),
            (under(ENDS_AND_TANGENTS, drag), None, grip),
            (under(EVERYTHING, drag), Some(0.0), grip),
        ] {
            let ours = cost_of(base.shape(), &how.solve(&base).unwrap().shape, length / 4.0, false);
            let ratio = ours / least_cost(base.shape(), added, grip);
            assert!((ratio - 1.0).abs() < 0.01, "{i}, {:?}: {ratio}", how.method);
        }
    }
}

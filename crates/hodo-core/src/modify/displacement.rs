//! How far the points of a segment can move within a bound Δ, under locks.
//!
//! The point at t moves by δr(t) = 2∫₀ᵗ w·δw + ∫₀ᵗ δw², and each lock is an equation g(δw) = 0. So
//! for any multipliers Λ that move is also δr(t) − Λ·g(δw). Its linear part is at most a·Δ and its
//! quadratic part at most b·Δ², with a and b the norms of small matrices. Every Λ gives a true
//! bound, and those that make a least by least squares give a close one.

use std::sync::LazyLock;

use nalgebra::{Matrix2, Matrix3, Matrix4, SMatrix};

use super::Grip;
use crate::solve::{Frame, Matrix, Vector};
use crate::{Complex, Locks, Segment};

/// The bound is taken at the ends of this many steps in t, with a margin for what lies between.
const STEPS: usize = 64;
/// Damped multipliers leave a larger a but a smaller b, which is better where the locks nearly
/// say the same, as on a taut curve.
const DAMPINGS: [f64; 3] = [1e-9, 0.1, 1e9];

/// For each degree and each t, the A for which r(t) − r(0) is cᵀAc in the Legendre coefficients c.
static FORMS: LazyLock<[[Matrix4<f64>; STEPS + 1]; 3]> = LazyLock::new(|| {
    let form = |degree, i: usize| match i {
        0 => Matrix4::zeros(),
        _ => Grip::Point(i as f64 / STEPS as f64).form(degree),
    };
    [1, 2, 3].map(|degree| std::array::from_fn(|i| form(degree, i)))
});

/// The largest move of a segment whose start stays, as a function of Δ.
pub(super) struct Displacement {
    length: f64,
    /// For each t, several pairs [a, b] in a frame in which ‖w‖ is 1.
    terms: Vec<[[f64; 2]; DAMPINGS.len()]>,
    /// The same for the margin.
    margin: [f64; 2],
}

impl Displacement {
    pub fn new(base: &Segment, locks: Locks) -> Self {
        let (length, m) = (base.arc_length().max(f64::MIN_POSITIVE), base.preimage.degree());
        let frame = Frame::new(&base.preimage, length);
        let x = frame.vector(&base.preimage);
        let w: Vec<_> = (0..=m).map(|k| frame.coefficient(&x, k)).collect();

        // A kept tangent is a linear equation, so it is met exactly by a projection.
        let mut free = Matrix::identity();
        for k in [0, m].into_iter().filter(|&k| locks.tangents && w[k].norm() > 1e-6) {
            let across = (free * frame.coefficient_axis(k, w[k] * Complex::I)).normalize();
            free -= across * across.transpose();
        }
        let slope = |form: &Matrix4<f64>| {
            let [re, im] = [0, 4].map(|first| form * x.fixed_rows::<4>(first) * 2.0);
            let row = |a: [_; 2], sign: f64| {
                let [first, second]: [&nalgebra::Vector4<f64>; 2] = a;
                free * Vector::from_fn(|i, _| if i < 4 { first[i] } else { sign * second[i - 4] })
            };
            SMatrix::<f64, 8, 2>::from_columns(&[row([&re, &im], -1.0), row([&im, &re], 1.0)])
        };
        let forms = &FORMS[m - 1];
        let chord = slope(&forms[STEPS]) * f64::from(locks.ends);
        let equations = SMatrix::<f64, 8, 3>::from_columns(&[
            chord.column(0).into(),
            chord.column(1).into(),
            free * x * 2.0 * f64::from(locks.length),
        ]);
        let solvers = DAMPINGS.map(|damping| {
            let normal = equations.tr_mul(&equations) + Matrix3::identity() * damping;
            normal.try_inverse().unwrap_or_default() * equations.transpose()
        });
        let terms = forms.iter().map(slope).map(|slope| {
            solvers.each_ref().map(|solver| {
                let multipliers = solver * slope;
                let (rest, of_ends) =
                    (slope - equations * multipliers, multipliers.fixed_rows::<2>(0));
                let [before, after] = [Matrix2::identity() - of_ends, of_ends.into()]
                    .map(|weight| norm(weight.tr_mul(&weight)));
                [norm(rest.tr_mul(&rest)), before.max(after) + multipliers.row(2).norm()]
            })
        });

        // Between two steps of h, δr leaves its chord by at most h²/8 times its second derivative.
        // For ‖δw‖ = 1, |δw| is at most m + 1 and its derivative at most `steepest`.
        let (highest, steepest) = ((m + 1) as f64, [12.0, 192.0, 1200f64][m - 1].sqrt());
        let size = w.iter().map(|coefficient| coefficient.norm()).fold(0.0, f64::max);
        let change =
            w.windows(2).map(|pair| m as f64 * (pair[1] - pair[0]).norm()).fold(0.0, f64::max);
        let margin = [change * highest + size * steepest, highest * steepest];
        Self {
            length,
            terms: terms.collect(),
            margin: margin.map(|term| term / (4 * STEPS * STEPS) as f64),
        }
    }

    pub fn at(&self, delta: f64) -> f64 {
        let share = delta / self.length.sqrt();
        let value = |&[a, b]: &[f64; 2]| share * (a + b * share);
        let each =
            self.terms.iter().map(|pairs| pairs.iter().map(value).fold(f64::INFINITY, f64::min));
        // With no lock at all, Cauchy–Schwarz gives a = 2 and b = 1.
        self.length * (each.fold(0.0, f64::max) + value(&self.margin)).min(value(&[2.0, 1.0]))
    }
}

/// The norm of a matrix M with two columns, given MᵀM.
fn norm(square: Matrix2<f64>) -> f64 {
    let [a, b, d] = [square[(0, 0)], square[(0, 1)], square[(1, 1)]];
    (a.midpoint(d) + (0.5 * (a - d)).hypot(b)).sqrt()
}

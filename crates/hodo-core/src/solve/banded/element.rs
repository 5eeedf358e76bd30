//! One link's share of the cost, the chord and the length, which are all quadratic in the unknowns.

use super::unknowns::Mode;
use super::{Give, Link};
use crate::curve::GAUSS;
// `dot` is the product of two lists of numbers here.
pub(super) use crate::curve::dot as along;
use crate::{Complex, Preimage};

/// Where |1 + f|² falls below this, a barrier keeps it from zero, which would be a new cusp.
const SLOWEST: f64 = 0.06;
/// The barrier's weights at t = 0, ½ and 1, for each unit of length.
const BARRIER: [f64; 3] = [0.01, 0.04, 0.01];

/// Bernstein coefficients, padded with zeros.
pub(super) type Coefficients = [Complex; 4];

/// The integrals of the products of two Bernstein basis functions from 0 to some t.
#[derive(Clone, Copy)]
pub(super) struct Gram([[f64; 4]; 4]);

/// The Bernstein basis of one degree, as the elements need it.
pub(super) struct Basis {
    gram: Gram,
    points: [Point; GAUSS.len()],
}

/// The basis at one point of Gauss's rule.
#[derive(Clone, Copy)]
struct Point {
    t: f64,
    weight: f64,
    values: [f64; 4],
    slopes: [f64; 4],
}

pub(super) struct Element {
    pub preimage: Preimage,
    pub length: f64,
    pub gap: Complex,
    pub gram: Gram,
    pub modes: Vec<Mode>,
    pub pairs: Vec<Pair>,
}

/// The second derivatives by two unknowns. Each pair is listed once.
pub(super) struct Pair {
    pub unknowns: [usize; 2],
    pub cost: f64,
    pub length: f64,
    pub chord: Complex,
}

/// An element at some values of the unknowns.
#[derive(Clone, Copy)]
pub(super) struct Strain {
    /// δw.
    pub change: Coefficients,
    /// 1 + f at t = 0, ½ and 1.
    pub factors: [Complex; 3],
}

impl Basis {
    pub fn new(degree: usize) -> Self {
        Self { gram: Gram::new(degree, 1.0), points: points(degree, 1.0) }
    }
}

/// The values and the slopes of the Bernstein basis at t, padded with zeros.
#[inline]
pub(super) fn basis(degree: usize, t: f64) -> [[f64; 4]; 2] {
    let mut values = [1.0, 0.0, 0.0, 0.0];
    let mut slopes = [0.0; 4];
    for _ in 0..degree {
        let before = |k: usize| if k > 0 { values[k - 1] } else { 0.0 };
        slopes = std::array::from_fn(|k| degree as f64 * (before(k) - values[k]));
        values = std::array::from_fn(|k| t * before(k) + (1.0 - t) * values[k]);
    }
    [values, slopes]
}

/// Those of the rule from 0 to `to`.
fn points(degree: usize, to: f64) -> [Point; GAUSS.len()] {
    GAUSS.map(|(x, weight)| {
        let t = to * (1.0 + x) / 2.0;
        let [values, slopes] = basis(degree, t);
        Point { t, weight: weight * to / 2.0, values, slopes }
    })
}

impl Gram {
    pub fn new(degree: usize, to: f64) -> Self {
        let mut sums = [[0.0; 4]; 4];
        for Point { weight, values, .. } in points(degree, to) {
            for (row, value) in sums.iter_mut().zip(values) {
                (0..4).for_each(|k| row[k] += value * values[k] * weight);
            }
        }
        Self(sums)
    }

    /// The integrals of v times each basis function.
    #[inline]
    pub fn times(&self, v: &Coefficients) -> Coefficients {
        self.0.map(|row| v[0] * row[0] + v[1] * row[1] + v[2] * row[2] + v[3] * row[3])
    }
}

/// Σ u·v.
#[inline]
pub(super) fn product(u: &Coefficients, v: &Coefficients) -> Complex {
    u[0] * v[0] + u[1] * v[1] + u[2] * v[2] + u[3] * v[3]
}

/// Σ Re(conj(u)·v).
#[inline]
pub(super) fn overlap(u: &[Complex], v: &[Complex]) -> f64 {
    u.iter().zip(v).map(|(u, v)| along(*u, *v)).sum()
}

impl Element {
    /// `stiffness` multiplies ℓ² at each t.
    pub fn new(
        link: Link,
        basis: &Basis,
        modes: Vec<Mode>,
        stiffness: impl Fn(f64) -> f64,
    ) -> Self {
        let Link { preimage, give, smoothing, gap, .. } = link;
        // ∫|fₛ|² ds = ∫|δw′·w − δw·w′|² / |w|⁶ dt.
        let (w, gram) = (preimage.padded(), basis.gram);
        let rows = basis.points.map(|Point { t, weight, values, slopes }| {
            let [w, slope] =
                [values, slopes].map(|basis| (0..4).map(|k| w[k] * basis[k]).sum::<Complex>());
            let scale = smoothing * (stiffness(t) * weight / w.norm_sqr().powi(3)).sqrt();
            std::array::from_fn(|k| (w * slopes[k] - slope * values[k]) * scale)
        });
        let slopes = |mode: &Mode| match give {
            Give::Bends => rows.map(|row| product(&row, &mode.change)),
            _ => Default::default(),
        };
        let slopes: Vec<_> = modes.iter().map(slopes).collect();
        let mut pairs = Vec::with_capacity(modes.len() * (modes.len() + 1) / 2);
        for (j, a) in modes.iter().enumerate() {
            let weighted = gram.times(&a.change);
            for (k, b) in modes[..=j].iter().enumerate() {
                let mass = overlap(&weighted, &b.change);
                pairs.push(Pair {
                    unknowns: [a.unknown, b.unknown],
                    cost: link.weight * (mass + overlap(&slopes[j], &slopes[k])),
                    length: 2.0 * mass,
                    chord: 2.0 * product(&weighted, &b.change),
                });
            }
        }
        Self { preimage, length: preimage.arc_length(), gap, gram, modes, pairs }
    }

    #[inline]
    pub fn strain(&self, x: &[f64]) -> Strain {
        let mut strain = Strain { change: Default::default(), factors: [Complex::ONE; 3] };
        for mode in &self.modes {
            let x = x[mode.unknown];
            (0..4).for_each(|k| strain.change[k] += mode.change[k] * x);
            (0..3).for_each(|k| strain.factors[k] += mode.samples[k] * x);
        }
        strain
    }

    /// a·w + δw.
    #[inline]
    pub fn plus(&self, a: f64, strain: &Strain) -> Coefficients {
        let w = self.preimage.padded();
        std::array::from_fn(|k| w[k] * a + strain.change[k])
    }

    /// The cost without the barrier, and the sum of its terms' sizes, which sets its rounding.
    #[inline]
    pub fn cost(&self, x: &[f64]) -> (f64, f64) {
        self.pairs.iter().fold((0.0, 0.0), |(sum, size), pair| {
            let [a, b] = pair.unknowns;
            let term = pair.cost * x[a] * x[b] * if a == b { 0.5 } else { 1.0 };
            (sum + term, size + term.abs())
        })
    }

    /// Each sample at which the barrier acts, with its value and two derivatives by |1 + f|².
    #[inline]
    pub fn barriers(&self, strain: &Strain) -> impl Iterator<Item = (usize, [f64; 3])> {
        let speeds = strain.factors.map(|g| g.norm_sqr()).into_iter().enumerate();
        speeds.filter(|(_, q)| *q < SLOWEST).map(|(k, q)| {
            let (weight, over, fall) =
                (BARRIER[k] * self.length, SLOWEST / q - 1.0, SLOWEST / (q * q));
            let bend = 6.0 * over * fall * (fall + over / q);
            (k, [over.powi(3), -3.0 * over * over * fall, bend].map(|b| b * weight))
        })
    }
}

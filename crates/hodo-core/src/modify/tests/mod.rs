//! Tests of the slider methods as a whole.

mod bounds;
mod brute_force;
mod continuity;
mod paper;

use std::f64::consts::PI;

use fastrand::Rng;

use crate::{Bound, Method, Modification, NoSolution, Parameter, Segment, Solution};

fn solve(base: &Segment, method: Method, bound: Bound) -> Result<Vec<Solution>, NoSolution> {
    Modification::new(method, bound).solve(base)
}

/// Every slider method with random parameters that change `base` by roughly `size`.
pub(crate) fn methods(rng: &mut Rng, base: &Segment, size: f64) -> Vec<Method> {
    let m = base.preimage.degree();
    let mut indices: Vec<_> = (0..=2 * m).collect();
    rng.shuffle(&mut indices);
    let fixed_size = if rng.bool() { 0.0 } else { 0.3 * size };
    let mut some = |count: usize, scale: f64| -> Vec<f64> {
        (0..count).map(|_| (2.0 * rng.f64() - 1.0) * scale).collect()
    };
    vec![
        Method::Bernstein { r: some(m + 1, size), phi: some(m + 1, PI) },
        Method::Legendre { r: some(1, size), phi: some(m + 1, PI) },
        Method::Tangents { r: size, phi: some(m - 1, PI) },
        Method::TangentsLegendre { r: size / 2.0, phi: some(m - 1, PI) },
        Method::Ends { r: size, phi: some(1, PI)[0], twist: some(1, PI)[0] },
        Method::EndsTangents { r: some(1, size) },
        Method::EndsTangents { r: some(2, size) },
        Method::Length {
            add: size * size,
            fixed: indices.into_iter().zip(some(2 * m - 2, fixed_size)).collect(),
        },
        Method::LengthFreeEnds { gamma: some(2 * m + 1, size / 2.0) },
    ]
}

/// Every parameter that `method` has.
pub(crate) fn parameters(method: &Method) -> Vec<Parameter> {
    let numbered =
        (0..7).flat_map(|k| [Parameter::Magnitude(k), Parameter::Phase(k), Parameter::Gamma(k)]);
    numbered.chain([Parameter::Amount]).filter(|p| method.get(*p).is_some()).collect()
}

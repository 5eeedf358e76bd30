//! δw = Σγₖbₖ in the Householder basis orthogonal to w, which adds Σγₖ² to the length.

use super::NoSolution;
use super::base::{Base, Coefficients, padded};
use crate::poly::orthogonal::complement;

/// The fixed γ may take this share more than δS, for the rounding of a slider at its end.
const ROUNDING: f64 = 1e-14;

/// The Legendre coefficients of b₁, b₂, ….
fn basis(base: &Base) -> Vec<Coefficients> {
    complement(&base.legendre.as_slice()[..=base.degree]).into_iter().map(padded).collect()
}

fn mix(terms: impl Iterator<Item = (Coefficients, f64)>) -> Coefficients {
    terms.map(|(member, gamma)| member.scale(gamma)).sum()
}

/// With every γ given, so that the end is free.
pub(super) fn change(base: &Base, gamma: &[f64]) -> Coefficients {
    base.to_bernstein(&mix(basis(base).into_iter().zip(gamma.iter().copied())))
}

/// The length that the fixed γ add by themselves.
pub(super) fn fixed_share(fixed: &[(usize, f64)]) -> f64 {
    fixed.iter().map(|(_, gamma)| gamma * gamma).sum()
}

/// With the end kept by the three γ that are not fixed, which lie on a sphere.
pub(super) fn changes(
    base: &Base,
    add: f64,
    fixed: &[(usize, f64)],
) -> Result<Vec<Coefficients>, NoSolution> {
    let left = add - fixed_share(fixed);
    if left < -ROUNDING * add {
        return Err(NoSolution::NoRealSolution(
            "the fixed γ alone add more length than δS; raise δS or bring them nearer to zero",
        ));
    }
    let basis = basis(base);
    let offset = mix(fixed.iter().map(|&(k, gamma)| (basis[k], gamma)));
    let mut free = free(base, fixed);
    let axes = [(); 3].map(|()| free.next().map_or_else(Coefficients::zeros, |k| basis[k]));
    let points = base.keeping_the_end(&offset, &axes, left.max(0.0).sqrt());
    if points.is_empty() {
        return Err(NoSolution::NoRealSolution(if fixed.is_empty() {
            "no change orthogonal to this cubic adds this length and keeps the ends; add less"
        } else {
            "no change with these fixed γ adds this length and keeps the ends; fix other γ, or \
             bring them nearer to zero"
        }));
    }
    let change = |x: [f64; 3]| base.to_bernstein(&(offset + mix(axes.into_iter().zip(x))));
    Ok(points.into_iter().map(|x| change(x.into())).collect())
}

/// Values that the fixed γ with this `index` takes when it trades places with a free one, held at
/// zero. The end condition can all but determine a γ, and these find its narrow range.
pub(super) fn landmarks(base: &Base, add: f64, fixed: &[(usize, f64)], index: usize) -> Vec<f64> {
    let member = basis(base)[index];
    let traded = |free: usize| {
        let trade = |&(k, gamma): &(usize, f64)| if k == index { (free, 0.0) } else { (k, gamma) };
        changes(base, add, &fixed.iter().map(trade).collect::<Vec<_>>()).unwrap_or_default()
    };
    let gamma = |change| member.dotc(&base.to_legendre(&change)).re;
    free(base, fixed).flat_map(traded).map(gamma).collect()
}

/// The indices of the three γ that are solved for.
fn free(base: &Base, fixed: &[(usize, f64)]) -> impl Iterator<Item = usize> {
    (0..=2 * base.degree).filter(|k| fixed.iter().all(|(index, _)| index != k))
}

//! δw = Σγₖbₖ in the Householder basis orthogonal to w, which adds Σγₖ² to the length.

use super::NoSolution;
use super::base::{Base, Coefficients, padded};
use crate::Preimage;
use crate::poly::orthogonal::complement;
use crate::solve::{FeasibleSet, Frame, Quadric, Vector};

/// The fixed γ may take this share more than δS, for the rounding of a slider at its end.
const ROUNDING: f64 = 1e-14;
/// How many scattered changes the search for landmarks starts from.
const STARTS: usize = 24;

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

/// Values of δS, up to `add`, that have a solution, or those of the fixed γ with the index `loose`.
///
/// The end condition can leave either only a narrow range. With that parameter set free, the
/// solutions form curves, and Newton's method lands on them from far away.
pub(super) fn landmarks(
    base: &Base,
    add: f64,
    fixed: &[(usize, f64)],
    loose: Option<usize>,
) -> Vec<f64> {
    let held: Vec<_> = fixed.iter().copied().filter(|(k, _)| Some(*k) != loose).collect();
    let room = (add - fixed_share(&held)).sqrt() / base.norm;
    if room.is_nan() || room == 0.0 {
        return Vec::new();
    }
    let frame = Frame::new(&base.segment.preimage, base.segment.arc_length());
    let x = frame.vector(&base.segment.preimage);
    let axis = |member: &Coefficients| {
        let change = base.to_bernstein(member);
        frame.vector(&Preimage::from_fn(base.degree, |k| change[k]))
    };
    // Each is the step that γ = 1 makes.
    let axes: Vec<_> = basis(base).iter().map(axis).collect();
    let centre = held.iter().fold(x, |sum, &(k, gamma)| sum + axes[k] * gamma);

    let mut set = FeasibleSet::new(frame);
    for normal in held.iter().map(|&(k, _)| axes[k].normalize()).chain([x]) {
        set.require(Quadric::linear(normal).through(&centre));
    }
    set.keep_ends(&x);
    match loose {
        Some(_) => set.require(Quadric::sphere(centre, room)),
        None => set.confine(centre, room),
    }
    let gamma = |step: &Vector, k: usize| axes[k].dot(step) / axes[k].norm_squared();
    let start = |direction: Vector| {
        free(base, &held).fold(centre, |sum, k| sum + axes[k] * (gamma(&direction, k) * room))
    };
    let value = |member: Vector| match loose {
        Some(k) => gamma(&(member - x), k),
        None => (member - x).norm_squared() * base.norm * base.norm,
    };
    frame.directions().take(STARTS).filter_map(|d| set.project(start(d))).map(value).collect()
}

/// The indices of the γ that are solved for.
fn free(base: &Base, fixed: &[(usize, f64)]) -> impl Iterator<Item = usize> {
    (0..=2 * base.degree).filter(|k| fixed.iter().all(|(index, _)| index != k))
}

//! δcₖ = ρₖ·exp(iφ) with real ρ, |ρ| = r, and the end point kept.
//!
//! The end condition becomes r²·exp(iφ) + 2ρ·C = 0: two linear equations. They leave a quintic
//! two points of the sphere, a septic a circle, and a cubic as a rule nothing.

use super::NoSolution;
use super::base::{Base, Coefficients};
use crate::Complex;
use crate::poly::section::Section;

/// A chord within this share of the length belongs to a straight segment.
const STRAIGHT: f64 = 1e-12;

pub(super) fn changes(
    base: &Base,
    r: f64,
    phi: f64,
    twist: f64,
) -> Result<Vec<Coefficients>, NoSolution> {
    // Along the axis, the real and imaginary parts of C are orthogonal, the real the longer.
    let axis = axis(base);
    let c = base.legendre * Complex::from_polar(1.0 / base.norm, -axis);
    let value = Complex::from_polar(-r * r / (2.0 * base.norm), phi - axis);
    let equations = [(c.map(|z| z.re), value.re), (c.map(|z| z.im), value.im)];
    let section = Section::new(base.degree + 1, r, equations).ok_or_else(|| reason(base))?;
    let (sin, cos) = if base.degree == 3 { twist.sin_cos() } else { (0.0, 1.0) };
    let magnitudes = [1.0, -1.0].map(|side| section.point(side * cos, side * sin));
    let direction = Complex::cis(phi);
    Ok(magnitudes.iter().map(|rho| base.to_bernstein(&rho.map(|rho| direction * rho))).collect())
}

/// The direction φ that allows the largest r: half the direction of the chord.
pub(super) fn axis(base: &Base) -> f64 {
    base.segment.preimage.chord().arg() / 2.0
}

fn reason(base: &Base) -> NoSolution {
    if base.segment.preimage.chord().norm() >= (1.0 - STRAIGHT) * base.segment.arc_length() {
        NoSolution::Degenerate(
            "one common direction cannot bend a straight segment and keep its ends: it only \
             changes the speed, with φ half the direction of the line; add length instead",
        )
    } else if base.degree == 1 {
        NoSolution::Degree(
            "with its ends kept and one common direction, a cubic has no freedom left to choose \
             the amount; use a quintic, or add length instead",
        )
    } else {
        NoSolution::NoRealSolution(
            "no change this large keeps the ends in this direction; lower the amount or turn φ",
        )
    }
}

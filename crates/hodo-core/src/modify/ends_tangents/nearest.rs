//! The nearest point of a complex circle v₁² + v₂² = K.
//!
//! With a, b = (v₁ ± iv₂)/√2, which keeps distances, the circle is the hyperbola ab = K/2. Name
//! the old point's coordinates a₀ and b₀ so that |a₀| ≥ |b₀|; then the nearest point has |a| ≥ |b|
//! too. Given |a| the best phase is in closed form, and |a| solves one monotone equation.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::Complex;
use crate::poly::roots::crossing;

/// |a₀| and |b₀| within this share of each other are equal, as they are on a straight line.
const SYMMETRIC: f64 = 1e-13;

/// The shortest y with yᵀ(y + 2v) + `shift` = 0, and its mirror image if that is as short.
pub(super) fn steps(v: [Complex; 2], shift: Complex) -> Vec<[Complex; 2]> {
    if shift == Complex::ZERO {
        return vec![[Complex::ZERO; 2]];
    }
    let i = if (v[0] * v[1].conj()).im < 0.0 { -Complex::I } else { Complex::I };
    let [a0, b0] = [v[0] + i * v[1], v[0] - i * v[1]].map(|z| z * FRAC_1_SQRT_2);
    let symmetric = a0.norm_sqr() - b0.norm_sqr() <= SYMMETRIC * a0.norm_sqr();
    let product = a0 * b0 - shift / 2.0;
    let step = |(a, b): (Complex, Complex)| {
        let (a, b) = (a - a0, b - b0);
        [a + b, (b - a) * i].map(|z| z * FRAC_1_SQRT_2)
    };
    let (a, b, off_the_waist) = nearest(a0, b0, product, symmetric);
    let mut steps = vec![step((a, b))];
    if symmetric && off_the_waist {
        let (b, a, _) = nearest(b0, a0, product, true);
        steps.push(step((a, b)));
    }
    steps
}

/// The nearest (a, b) with this product and |a| ≥ |b|, and whether |a| > |b|.
fn nearest(
    a0: Complex,
    b0: Complex,
    product: Complex,
    symmetric: bool,
) -> (Complex, Complex, bool) {
    let modulus = |z: Complex| z.norm_sqr().sqrt();
    let size = product.norm();
    let waist = size.sqrt();
    let phase = if size > 0.0 { product / size } else { Complex::ONE };
    let other = |alpha: f64| if size > 0.0 { size / alpha } else { 0.0 };
    // The squared distance is |a|² + |b|² − 2|pull| and a constant, with a along the pull.
    let pull = |alpha: f64| a0 * alpha + b0.conj() * phase * other(alpha);
    let slope = |alpha: f64| {
        let (a, b, pull) = (alpha * alpha, other(alpha).powi(2), modulus(pull(alpha)));
        if symmetric {
            return pull - a0.norm_sqr();
        }
        (a - b) * (pull - b0.norm_sqr()) - a * (a0.norm_sqr() - b0.norm_sqr())
    };
    let off_the_waist = slope(waist) < 0.0;
    let alpha = if size == 0.0 {
        modulus(a0)
    } else if off_the_waist {
        crossing(waist, waist + 2.0 * modulus(a0), slope)
    } else {
        waist
    };
    let pull = pull(alpha);
    let direction = if modulus(pull) > 0.0 { pull / modulus(pull) } else { Complex::ONE };
    (direction * alpha, phase * direction.conj() * other(alpha), off_the_waist)
}

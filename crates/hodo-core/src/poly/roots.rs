//! Real roots on an interval.

use super::bernstein;

/// Intervals narrower than this are not split again; roots so close count as one.
const NARROWEST: f64 = 1e-12;
/// A root that false position has not closed in on after this many rounds is bisected.
const SECANT_ROUNDS: u32 = 30;

/// Where the polynomial with these Bernstein coefficients changes sign in (0, 1), in order.
pub(crate) fn sign_changes(coefficients: Vec<f64>) -> Vec<f64> {
    let mut roots = Vec::new();
    isolate(coefficients, 0.0, 1.0, &mut roots);
    roots
}

/// The sign changes, and the ends and extremes at which the modulus is at most `near`. Rounding
/// can hide a double root, or one at an end, from the signs. A root may be listed more than once.
pub(crate) fn near_roots(coefficients: &[f64], near: f64) -> Vec<f64> {
    let mut roots = sign_changes(coefficients.windows(2).map(|p| p[1] - p[0]).collect());
    roots.extend([0.0, 1.0]);
    roots.retain(|&t| bernstein::value(coefficients, t).abs() <= near);
    isolate(coefficients.to_vec(), 0.0, 1.0, &mut roots);
    roots
}

/// A polynomial has no more roots than its Bernstein coefficients have sign changes.
fn isolate(mut left: Vec<f64>, from: f64, to: f64, roots: &mut Vec<f64>) {
    let changes = left.windows(2).filter(|p| (p[0] < 0.0) != (p[1] < 0.0)).count();
    if changes == 1 || (changes % 2 == 1 && to - from < NARROWEST) {
        let root = from + (to - from) * crossing(0.0, 1.0, |t| bernstein::value(&left, t));
        if (NARROWEST..1.0 - NARROWEST).contains(&root) {
            roots.push(root);
        }
    } else if changes > 1 && to - from >= NARROWEST {
        let mut right = left.clone();
        bernstein::split(&mut left, &mut right, 0.5);
        isolate(left, from, from.midpoint(to), roots);
        isolate(right, from.midpoint(to), to, roots);
    }
}

/// Where `f`, negative at just one of `a` and `b`, changes sign, to the last bit or two.
///
/// This is false position with the Illinois rule, which keeps both ends of the bracket moving.
pub(crate) fn crossing(a: f64, b: f64, f: impl Fn(f64) -> f64) -> f64 {
    crossing_within([(a, f(a)), (b, f(b))], f64::EPSILON * a.abs().max(b.abs()), f)
}

/// The same to within about twice `least`, from two points at which the values are known.
pub(crate) fn crossing_within(ends: [(f64, f64); 2], least: f64, f: impl Fn(f64) -> f64) -> f64 {
    let [(mut a, mut at_a), (mut b, mut at_b)] = ends;
    let a_is_negative = at_a < 0.0;
    let mut moved_a = None;
    for round in 0..SECANT_ROUNDS + f64::MANTISSA_DIGITS {
        let margin = least / (b - a).abs();
        if margin.is_nan() || margin >= 0.5 {
            break;
        }
        let share = at_a / (at_a - at_b);
        let secant = round < SECANT_ROUNDS && at_a != 0.0 && at_b != 0.0 && share.is_finite();
        let x = a + (b - a) * if secant { share.clamp(margin, 1.0 - margin) } else { 0.5 };
        let at_x = f(x);
        if at_x == 0.0 {
            return x;
        }
        let replaces_a = (at_x < 0.0) == a_is_negative;
        let damping = if moved_a.replace(replaces_a) == Some(replaces_a) { 0.5 } else { 1.0 };
        if replaces_a {
            (a, at_a, at_b) = (x, at_x, at_b * damping);
        } else {
            (b, at_b, at_a) = (x, at_x, at_a * damping);
        }
    }
    a
}

#[cfg(test)]
mod tests {
    use crate::Polynomial;
    use crate::samples::c;

    #[test]
    fn finds_the_roots_that_a_polynomial_was_built_from() {
        let roots = [-0.5, 0.001, 0.25, 0.5, 0.5001, 0.9, 1.2];
        let factors = roots.map(|r| Polynomial::from_bernstein(&[c(-r, 0.0), c(1.0 - r, 0.0)]));
        let product = factors.into_iter().reduce(|a, b| a.product(&b)).unwrap();
        let found = product.sign_changes();
        assert_eq!(found.len(), 5);
        for (found, expected) in found.iter().zip(&roots[1..]) {
            assert!((found - expected).abs() < 1e-10);
        }
    }
}

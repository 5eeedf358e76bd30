//! Arithmetic on slices of Bernstein coefficients, real or complex.

use std::ops::{Add, Mul};

/// A real or complex coefficient.
pub(crate) trait Coefficient:
    Copy + Default + Add<Output = Self> + Mul<f64, Output = Self>
{
}

impl<T: Copy + Default + Add<Output = T> + Mul<f64, Output = T>> Coefficient for T {}

/// Pascal's triangle up to the degree of a septic's offset, so that fixed-degree loops fold.
const PASCAL: [[f64; 16]; 16] = {
    let mut rows = [[0.0; 16]; 16];
    let mut n = 0;
    while n < 16 {
        rows[n][0] = 1.0;
        let mut k = 1;
        while k <= n {
            rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    rows
};

/// n over k, for k ≤ n.
#[inline]
pub(crate) fn binomial(n: usize, k: usize) -> f64 {
    match PASCAL.get(n) {
        Some(row) => row[k],
        None => (0..k.min(n - k)).fold(1.0, |b, i| b * (n - i) as f64 / (i + 1) as f64),
    }
}

/// The value at `t`, by Horner's rule in t and 1 − t. Exact at both ends.
#[inline]
pub(crate) fn value<T: Coefficient>(coefficients: &[T], t: f64) -> T {
    let n = coefficients.len() - 1;
    let (mut sum, mut power) = (coefficients[0], 1.0);
    for (k, &coefficient) in coefficients.iter().enumerate().skip(1) {
        power *= t;
        sum = sum * (1.0 - t) + coefficient * (power * binomial(n, k));
    }
    sum
}

/// De Casteljau's split: `left` holds the polynomial on entry and its part before `t` on return.
pub(crate) fn split<T: Coefficient>(left: &mut [T], right: &mut [T], t: f64) {
    let n = left.len() - 1;
    right.copy_from_slice(left);
    for (level, part) in left.iter_mut().enumerate().skip(1) {
        for k in 0..=n - level {
            right[k] = right[k] * (1.0 - t) + right[k + 1] * t;
        }
        *part = right[0];
    }
}

/// Adds the product of `a` and `b` to `out`, which has their summed degree.
#[inline(always)]
pub(crate) fn add_product<A, B, T>(a: &[A], b: &[B], out: &mut [T])
where
    A: Copy + Mul<B, Output = T>,
    B: Copy,
    T: Coefficient,
{
    let (m, n) = (a.len() - 1, b.len() - 1);
    for i in 0..=m {
        for j in 0..=n {
            let weight = binomial(m, i) * binomial(n, j) / binomial(m + n, i + j);
            out[i + j] = out[i + j] + a[i] * b[j] * weight;
        }
    }
}

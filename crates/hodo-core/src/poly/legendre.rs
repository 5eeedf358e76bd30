//! The change between Bernstein coefficients and those of the orthonormal Legendre basis.

use super::bernstein::binomial;

fn sign(power: usize) -> f64 {
    if power.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// Entry (j, k) of Mₙ: Bernstein coefficient j of Lₖ written in degree n.
pub(crate) fn to_bernstein(n: usize, j: usize, k: usize) -> f64 {
    let sum: f64 = ((j + k).saturating_sub(n)..=j.min(k))
        .map(|i| sign(k + i) * binomial(k, i).powi(2) * binomial(n - k, j - i))
        .sum();
    ((2 * k + 1) as f64).sqrt() * sum / binomial(n, j)
}

/// Entry (j, k) of Mₙ⁻¹: Legendre coefficient j of Bernstein basis function k of degree n.
///
/// The columns of Mₙ are orthogonal, so the inverse is its transpose with each row divided by
/// its squared length, (n + j + 1)! (n − j)! / n!².
pub(crate) fn from_bernstein(n: usize, j: usize, k: usize) -> f64 {
    let squared_length = (n + 1) as f64 * binomial(n + j + 1, j) / binomial(n, j);
    to_bernstein(n, k, j) / squared_length
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_matrix<const N: usize>(entry: fn(usize, usize, usize) -> f64, rows: [[f64; N]; N]) {
        for (j, row) in rows.iter().enumerate() {
            for (k, expected) in row.iter().enumerate() {
                assert!((entry(N - 1, j, k) - expected).abs() < 1e-14, "{N} {j} {k}");
            }
        }
    }

    #[test]
    fn example_3() {
        let [a, b, c] = [3f64, 5.0, 7.0].map(f64::sqrt);
        assert_matrix(to_bernstein, [[1.0, -a], [1.0, a]]);
        assert_matrix(from_bernstein, [[0.5, 0.5], [-a / 6.0, a / 6.0]]);
        assert_matrix(to_bernstein, [[1.0, -a, b], [1.0, 0.0, -2.0 * b], [1.0, a, b]]);
        assert_matrix(
            from_bernstein,
            [[1.0 / 3.0; 3], [-a / 6.0, 0.0, a / 6.0], [b / 30.0, -b / 15.0, b / 30.0]],
        );
        assert_matrix(
            to_bernstein,
            [
                [1.0, -a, b, -c],
                [1.0, -a / 3.0, -b, 3.0 * c],
                [1.0, a / 3.0, -b, -3.0 * c],
                [1.0, a, b, c],
            ],
        );
        assert_matrix(
            from_bernstein,
            [
                [0.25; 4],
                [-3.0, -1.0, 1.0, 3.0].map(|x| x * a / 20.0),
                [1.0, -1.0, -1.0, 1.0].map(|x| x * b / 20.0),
                [-1.0, 3.0, -3.0, 1.0].map(|x| x * c / 140.0),
            ],
        );
    }
}

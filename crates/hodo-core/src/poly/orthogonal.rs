//! Curves orthogonal to a given one: Re⟨r, s⟩ = 0.

use crate::{Complex, NoSolution, Polynomial};

/// A value below this share of the terms that it was summed from is zero.
const ROUNDING: f64 = 1e-14;

impl Polynomial {
    /// An orthonormal basis of the 2n + 1 dimensions of curves of this degree n that are
    /// orthogonal to this one: the later columns of the Householder reflection of its Legendre
    /// coefficients.
    pub fn orthogonal_basis(&self) -> Vec<Self> {
        complement(&self.legendre()).iter().map(|column| Self::from_legendre(column)).collect()
    }

    /// The PH cubics from the origin with speed A + Bt + Ct² that are orthogonal to this curve.
    ///
    /// There are up to three shapes with that speed: a curve, its mirror image and a straight
    /// line. Each is orthogonal in two opposite positions. Where every rotation of a shape is
    /// orthogonal, the two that start along the x axis stand for all.
    pub fn orthogonal_ph_cubics(&self, speed: [f64; 3]) -> Result<Vec<Self>, NoSolution> {
        let mut cubics = Vec::new();
        for hodograph in hodographs(speed)? {
            let mut points = [Complex::ZERO; 4];
            for k in 0..3 {
                points[k + 1] = points[k] + hodograph[k] / 3.0;
            }
            let shape = Self::from_bernstein(&points);
            let product = self.inner_product(&shape);
            if !product.is_finite() {
                return Err(NoSolution::BadParameter("the curve or the speed is too large".into()));
            }
            let any = product.norm() <= ROUNDING * self.norm() * shape.norm();
            let turn = if any { Complex::ONE } else { Complex::I * product / product.norm() };
            cubics.extend([&shape * turn, &shape * -turn]);
        }
        Ok(cubics)
    }
}

/// The Bernstein coefficients of every quadratic with this modulus, up to a rotation.
fn hodographs([a, b, c]: [f64; 3]) -> Result<Vec<[Complex; 3]>, NoSolution> {
    let size = a.abs() + b.abs() + c.abs();
    if !(size * size).is_finite() {
        return Err(NoSolution::BadParameter("the speed is not finite, or too large".into()));
    }
    let [first, middle, last] = [a, a + b / 2.0, a + b + c];
    let noise = ROUNDING * size;
    let gap = first * last - middle * middle;
    if size == 0.0 || first.min(last) < -noise || (middle < 0.0 && gap < -noise * size) {
        return Err(NoSolution::BadParameter(
            "the speed A + Bt + Ct² must not be negative for t from 0 to 1, nor zero throughout"
                .into(),
        ));
    }
    let line = [first, middle, last].map(Complex::from);
    if gap <= noise * size {
        return Ok(vec![line]);
    }
    // With w₀ real, the speed gives Re w₀w₁ and |w₀w₁|, which leaves the sign of Im w₀w₁.
    let product = Complex::new(middle, gap.sqrt());
    let curve = [first.into(), product, product * product / first];
    Ok(vec![curve, curve.map(|z| z.conj()), line])
}

/// The columns after the first of Q = I − 2ggᵀ/gᵀg, with g = a + sign(a₁)‖a‖e₁, where the real
/// vector a lists the real and imaginary parts of `legendre` in turn.
pub(crate) fn complement(legendre: &[Complex]) -> Vec<Vec<Complex>> {
    let norm = legendre.iter().fold(0.0, |norm: f64, c| norm.hypot(c.norm()));
    let mut g: Vec<_> = legendre.iter().map(|c| if norm > 0.0 { c / norm } else { *c }).collect();
    // sign(0) = +1, also for a zero that rounding has made negative.
    g[0].re += if g[0].re < -ROUNDING { -1.0 } else { 1.0 };
    let weight = 2.0 / g.iter().map(Complex::norm_sqr).sum::<f64>();
    let column = |k: usize| {
        let unit = [Complex::ONE, Complex::I][k % 2];
        let along = weight * (g[k / 2] * unit.conj()).re;
        let mut column: Vec<_> = g.iter().map(|g| g * -along).collect();
        column[k / 2] += unit;
        column
    };
    (1..2 * legendre.len()).map(column).collect()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::samples::{self, c, point, simpson};

    fn dot(u: &Polynomial, v: &Polynomial) -> f64 {
        simpson(1.0, |t| u.value(t) * v.value(t).conj()).re
    }

    #[test]
    fn example_1_has_the_printed_basis() {
        let alpha = [1.0, -2.0 * 3f64.sqrt(), 5f64.sqrt(), 7f64.sqrt()];
        let [a0, a1, a2, a3] = alpha;
        let curve = Polynomial::from_legendre(&[c(a0, 0.), c(0., a1), c(a2, 0.), c(0., a3)]);
        let basis = curve.orthogonal_basis();
        // ‖a‖ = 5, so the printed denominator α² + α₀α is 30.
        let fourth = [
            c(-a1 / 5.0, 0.0),
            c(0.0, 1.0 - a1 * a1 / 30.0),
            c(-a1 * a2 / 30.0, 0.0),
            c(0.0, -a1 * a3 / 30.0),
        ];
        assert!(basis[2].distance(&Polynomial::from_legendre(&fourth)) < 1e-14);
        let purple = Polynomial::from_legendre(&[c(0., -1.), c(3., 0.), c(0., -2.), c(-4., 0.)]);
        for (k, share) in [-1.0, 3.0, 0.0, 0.0, -2.0, -4.0, 0.0].into_iter().enumerate() {
            assert!((dot(&purple, &basis[k]) - share).abs() < 1e-11);
        }
        assert!(dot(&purple, &curve).abs() < 1e-11);
    }

    #[test]
    fn the_basis_of_any_curve_is_orthonormal_and_orthogonal_to_it() {
        let mut rng = Rng::with_seed(1);
        let mut curves: Vec<Vec<_>> =
            (1..8).map(|count| (0..count).map(|_| point(&mut rng)).collect()).collect();
        curves.extend([
            vec![c(0., 1.), c(2., 0.)],
            vec![c(-1., 0.), c(0., 0.)],
            vec![c(0., 0.); 2],
        ]);
        for curve in curves.iter().map(|legendre| Polynomial::from_legendre(legendre)) {
            let basis = curve.orthogonal_basis();
            assert_eq!(basis.len(), 2 * curve.degree() + 1);
            for (j, u) in basis.iter().enumerate() {
                assert!(dot(u, &curve).abs() < 1e-10);
                for (k, v) in basis[..=j].iter().enumerate() {
                    assert!((dot(u, v) - f64::from(j == k)).abs() < 1e-10);
                }
            }
        }
    }

    #[test]
    fn example_2_has_six_orthogonal_cubics() {
        let curve = samples::example_2().polynomial();
        let cubics = curve.orthogonal_ph_cubics([20.0, -40.0, 38.0]).unwrap();
        assert_eq!(cubics.len(), 6);
        for end in [c(-0.7374421, -6.3166940), c(-6.2561606, 1.1423217), c(-8.4880305, 9.4020095)] {
            for end in [end, -end] {
                assert!(cubics.iter().any(|cubic| (cubic.value(1.0) - end).norm() < 1e-7));
            }
        }
        for cubic in &cubics {
            assert!(dot(cubic, &curve).abs() < 1e-11);
            assert!((cubic.derivative().value(0.3).norm() - 11.42).abs() < 1e-12);
        }
    }

    #[test]
    fn a_speed_with_real_roots_gives_lines_and_a_negative_one_is_refused() {
        let count = |speed| {
            samples::example_2().polynomial().orthogonal_ph_cubics(speed).ok().map(|all| all.len())
        };
        for speed in [[1., 0., 0.], [1., 1., 0.], [0., 0., 1.], [1., -4., 4.], [0., 1., -1.]] {
            assert_eq!(count(speed), Some(2), "{speed:?}");
        }
        for speed in [[0.; 3], [-1., 0., 0.], [1., -5., 5.], [1., -2., 0.], [f64::NAN, 0., 1.]] {
            assert_eq!(count(speed), None, "{speed:?}");
        }
    }
}

use std::ops::{Add, Mul, Sub};

use super::{bernstein, legendre, roots};
use crate::Complex;

/// A complex polynomial of any degree on [0, 1]: a pre-image, or any planar Bézier curve.
///
/// The metric is that of ⟨u, v⟩ = ∫₀¹ u·conj(v) dt. The degrees of u and v may differ.
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial {
    bernstein: Vec<Complex>,
}

impl Polynomial {
    /// From Bernstein coefficients, which are a curve's Bézier points. None at all means zero.
    pub fn from_bernstein(coefficients: &[Complex]) -> Self {
        let mut bernstein = coefficients.to_vec();
        bernstein.resize(coefficients.len().max(1), Complex::ZERO);
        Self { bernstein }
    }

    /// From coefficients in the orthonormal Legendre basis on [0, 1].
    pub fn from_legendre(coefficients: &[Complex]) -> Self {
        Self::from_bernstein(&transform(coefficients, legendre::to_bernstein))
    }

    /// The Bernstein coefficients.
    pub fn bernstein(&self) -> &[Complex] {
        &self.bernstein
    }

    /// The coefficients in the orthonormal Legendre basis on [0, 1].
    pub fn legendre(&self) -> Vec<Complex> {
        transform(&self.bernstein, legendre::from_bernstein)
    }

    /// The degree it is written in; the leading power may vanish.
    pub fn degree(&self) -> usize {
        self.bernstein.len() - 1
    }

    /// The value at `t`.
    pub fn value(&self, t: f64) -> Complex {
        bernstein::value(&self.bernstein, t)
    }

    /// ⟨self, other⟩.
    pub fn inner_product(&self, other: &Self) -> Complex {
        let product = self.product(&other.conjugate()).bernstein;
        product.iter().sum::<Complex>() / product.len() as f64
    }

    /// √⟨self, self⟩.
    pub fn norm(&self) -> f64 {
        self.inner_product(self).re.max(0.0).sqrt()
    }

    /// ‖self − other‖.
    pub fn distance(&self, other: &Self) -> f64 {
        (self - other).norm()
    }

    /// The angle in [0, π] whose cosine is Re⟨u, v⟩ / ‖u‖‖v‖; `None` if either is zero.
    pub fn angle(&self, other: &Self) -> Option<f64> {
        let unit = |p: &Self| (p.norm() > 0.0).then(|| p * Complex::from(1.0 / p.norm()));
        let (u, v) = (unit(self)?, unit(other)?);
        // The arccosine would lose half the digits near 0 and π.
        Some(2.0 * (&u - &v).norm().atan2((&u + &v).norm()))
    }

    pub(crate) fn product(&self, other: &Self) -> Self {
        let mut bernstein = vec![Complex::ZERO; self.degree() + other.degree() + 1];
        bernstein::add_product(&self.bernstein, &other.bernstein, &mut bernstein);
        Self { bernstein }
    }

    pub(crate) fn map(&self, f: impl Fn(Complex) -> Complex) -> Self {
        Self { bernstein: self.bernstein.iter().copied().map(f).collect() }
    }

    pub(crate) fn conjugate(&self) -> Self {
        self.map(|z| z.conj())
    }

    pub(crate) fn derivative(&self) -> Self {
        let n = self.degree() as f64;
        let steps: Vec<_> = self.bernstein.windows(2).map(|p| (p[1] - p[0]) * n).collect();
        Self::from_bernstein(&steps)
    }

    /// The same polynomial written in at least this degree.
    pub(crate) fn elevated(&self, degree: usize) -> Self {
        if degree <= self.degree() {
            return self.clone();
        }
        self.product(&Self { bernstein: vec![Complex::ONE; degree - self.degree() + 1] })
    }

    /// Where the real part changes sign in (0, 1), in order.
    pub(crate) fn sign_changes(&self) -> Vec<f64> {
        roots::sign_changes(self.bernstein.iter().map(|z| z.re).collect())
    }

    /// Every t at which the modulus can be largest or smallest, the ends included.
    pub(crate) fn modulus_extremes(&self) -> Vec<f64> {
        let inside = self.conjugate().product(&self.derivative()).sign_changes();
        [vec![0.0], inside, vec![1.0]].concat()
    }
}

fn transform(coefficients: &[Complex], entry: fn(usize, usize, usize) -> f64) -> Vec<Complex> {
    let count = coefficients.len();
    (0..count).map(|j| (0..count).map(|k| coefficients[k] * entry(count - 1, j, k)).sum()).collect()
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        let mut sum = self.elevated(other.degree());
        for (a, b) in sum.bernstein.iter_mut().zip(other.elevated(self.degree()).bernstein) {
            *a += b;
        }
        sum
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self.add(&other.map(|z| -z))
    }
}

impl Mul<Complex> for &Polynomial {
    type Output = Polynomial;

    fn mul(self, factor: Complex) -> Polynomial {
        self.map(|z| z * factor)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::samples::{c, point, simpson};

    fn random(rng: &mut Rng) -> Polynomial {
        let coefficients: Vec<_> = (0..rng.usize(1..20)).map(|_| point(rng)).collect();
        Polynomial::from_bernstein(&coefficients)
    }

    #[test]
    fn example_1_has_the_noted_bezier_points() {
        let [a, b, d] = [3f64, 5.0, 7.0].map(f64::sqrt);
        let curve = Polynomial::from_legendre(&[c(1., 0.), c(0., -2. * a), c(b, 0.), c(0., d)]);
        let expected = [c(6.0, -1.0), c(-4.0, 23.0), c(-4.0, -23.0), c(6.0, 1.0)];
        for (found, expected) in curve.bernstein().iter().zip(expected) {
            assert!((found - expected).norm() < 1e-13);
        }
    }

    #[test]
    fn the_metric_agrees_with_quadrature_between_any_degrees() {
        let mut rng = Rng::with_seed(1);
        for _ in 0..50 {
            let (u, v) = (random(&mut rng), random(&mut rng));
            let inner = simpson(1.0, |t| u.value(t) * v.value(t).conj());
            let distance = simpson(1.0, |t| (u.value(t) - v.value(t)).norm_sqr().into());
            assert!((u.inner_product(&v) - inner).norm() < 1e-11);
            assert!((u.distance(&v) - distance.re.sqrt()).abs() < 1e-11);
            let cosine = u.angle(&v).unwrap().cos();
            assert!((cosine * u.norm() * v.norm() - inner.re).abs() < 1e-11);
        }
    }

    #[test]
    fn legendre_coefficients_round_trip_and_carry_the_norm() {
        let mut rng = Rng::with_seed(2);
        for _ in 0..50 {
            let u = random(&mut rng);
            let legendre = u.legendre();
            assert!(Polynomial::from_legendre(&legendre).distance(&u) < 1e-12);
            let squared: f64 = legendre.iter().map(Complex::norm_sqr).sum();
            assert!((squared.sqrt() - u.norm()).abs() < 1e-13);
        }
    }

    #[test]
    fn a_rotation_about_the_origin_moves_a_curve_by_the_corrected_distance() {
        let u = random(&mut Rng::with_seed(3));
        let expected = (2.0 * (1.0 - 0.7f64.cos())).sqrt() * u.norm();
        assert!((u.distance(&(&u * Complex::cis(0.7))) - expected).abs() < 1e-14);
        assert_eq!(u.angle(&Polynomial::from_bernstein(&[])), None);
    }
}

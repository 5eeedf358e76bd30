use std::sync::LazyLock;

use nalgebra::{Matrix4, Vector4};

use super::Vector;
use crate::poly::legendre;
use crate::{Complex, Preimage};

/// For each degree, the matrices from Legendre to Bernstein coefficients and back.
static CHANGE_OF_BASIS: LazyLock<[[Matrix4<f64>; 2]; 4]> = LazyLock::new(|| {
    std::array::from_fn(|m| {
        [legendre::to_bernstein, legendre::from_bernstein]
            .map(|entry| Matrix4::from_fn(|j, k| if j.max(k) <= m { entry(m, j, k) } else { 0.0 }))
    })
});

/// Coordinates that take out a curve's position, rotation and scale.
///
/// One tolerance then fits every curve, and a straight one has no imaginary parts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    /// The constant pre-image whose coordinates are (1, 0, …).
    pub unit: Complex,
    /// The degree of the pre-images.
    pub degree: usize,
}

impl Frame {
    /// The frame in which the chord of `preimage` points along x, and `length` counts as 1.
    pub fn new(preimage: &Preimage, length: f64) -> Self {
        let unit = Complex::from_polar(length.sqrt(), preimage.chord().arg() / 2.0);
        Self { unit, degree: preimage.degree() }
    }

    /// The coordinates of a pre-image, which may have another degree than the frame.
    pub fn vector(&self, preimage: &Preimage) -> Vector {
        let [_, from_bernstein] = &CHANGE_OF_BASIS[preimage.degree()];
        let inverse = self.unit.finv();
        let terms = preimage.coefficients().iter().zip(from_bernstein.column_iter());
        terms.map(|(w, column)| along(&column.into(), w * inverse)).sum()
    }

    /// The pre-image at `x`.
    pub fn preimage(&self, x: &Vector) -> Preimage {
        Preimage::from_fn(self.degree, |k| self.coefficient(x, k) * self.unit)
    }

    /// Bernstein coefficient `k` at `x`, in this frame.
    pub fn coefficient(&self, x: &Vector, k: usize) -> Complex {
        let part = |direction| self.coefficient_axis(k, direction).dot(x);
        Complex::new(part(Complex::ONE), part(Complex::I))
    }

    /// The vector whose product with x is the part of Bernstein coefficient `k` along `direction`.
    pub fn coefficient_axis(&self, k: usize, direction: Complex) -> Vector {
        let [to_bernstein, _] = &CHANGE_OF_BASIS[self.degree];
        along(&to_bernstein.row(k).transpose(), direction)
    }

    /// 1 for the coordinates that this degree uses, and 0 for the rest.
    pub fn mask(&self) -> Vector {
        Vector::from_fn(|i, _| f64::from(i % 4 <= self.degree))
    }

    /// An endless, repeatable sequence of unit vectors that point evenly in all directions.
    pub fn directions(&self) -> impl Iterator<Item = Vector> + use<> {
        // The multiples of independent irrationals fill a cube more evenly than random points do.
        let strides = Vector::from([2.0, 3.0, 5.0, 7.0, 11.0, 13.0, 17.0, 19.0].map(f64::sqrt));
        let mask = self.mask();
        (1..u32::MAX).map(move |i| {
            strides.map(|s| (s * f64::from(i)).fract() - 0.5).component_mul(&mask).normalize()
        })
    }
}

fn along(weights: &Vector4<f64>, factor: Complex) -> Vector {
    Vector::from_fn(|i, _| if i < 4 { weights[i] * factor.re } else { weights[i - 4] * factor.im })
}

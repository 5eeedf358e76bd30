//! The curve that a slider method changes, in the forms that the methods need.

use std::sync::LazyLock;

use nalgebra::{Matrix4, Vector3, Vector4};

use super::NoSolution;
use crate::poly::{legendre, sphere};
use crate::{Complex, Preimage, Segment};

/// A curve shorter than this is a point: powers of its length would underflow.
const SHORTEST: f64 = 1e-100;
/// An end that moves by less than this share of the length has stayed.
const STAYED: f64 = 1e-13;

/// The coefficients of a polynomial of the pre-image's degree, padded with zeros. They are
/// Bernstein coefficients unless their name says Legendre.
pub(crate) type Coefficients = Vector4<Complex>;

/// The constant matrices of one degree.
struct Matrices {
    to_bernstein: Matrix4<Complex>,
    to_legendre: Matrix4<Complex>,
}

static MATRICES: LazyLock<[Matrices; 3]> = LazyLock::new(|| {
    [1, 2, 3].map(|m| {
        let matrix = |entry: fn(usize, usize, usize) -> f64| {
            Matrix4::from_fn(|j, k| if j.max(k) <= m { entry(m, j, k) } else { 0.0 }.into())
        };
        Matrices {
            to_bernstein: matrix(legendre::to_bernstein),
            to_legendre: matrix(legendre::from_bernstein),
        }
    })
});

/// A base curve that has a length.
pub(crate) struct Base {
    pub segment: Segment,
    /// The degree m of the pre-image.
    pub degree: usize,
    /// ‖w‖.
    pub norm: f64,
    /// The Legendre coefficients C of w.
    pub legendre: Coefficients,
    /// The unit numbers along w₀ and wₘ. Where one is zero, it is along the limit of w.
    pub headings: [Complex; 2],
    matrices: &'static Matrices,
}

impl Base {
    pub(crate) fn new(segment: &Segment) -> Result<Self, NoSolution> {
        if segment.arc_length() < SHORTEST {
            return Err(NoSolution::ZeroLength);
        }
        let (w, degree) = (segment.preimage.coefficients(), segment.preimage.degree());
        let matrices = &MATRICES[degree - 1];
        Ok(Self {
            segment: *segment,
            degree,
            norm: segment.preimage.norm(),
            legendre: matrices.to_legendre * padded(w.iter().copied()),
            headings: [0.0, 1.0].map(|t| segment.heading_root(t)),
            matrices,
        })
    }

    pub(crate) fn to_bernstein(&self, legendre: &Coefficients) -> Coefficients {
        self.matrices.to_bernstein * legendre
    }

    pub(crate) fn to_legendre(&self, bernstein: &Coefficients) -> Coefficients {
        self.matrices.to_legendre * bernstein
    }

    /// ‖δw‖.
    pub(crate) fn norm_of(&self, change: &Coefficients) -> f64 {
        Preimage::from_fn(self.degree, |k| change[k]).norm()
    }

    /// The curve of w + δw.
    pub(crate) fn changed(&self, change: &Coefficients) -> Segment {
        let w = self.segment.preimage.coefficients();
        Segment::new(self.segment.start, Preimage::from_fn(self.degree, |k| w[k] + change[k]))
    }

    /// How far the end moves: δCᵀ(δC + 2C), for a change in Legendre coefficients.
    pub(crate) fn end_shift(&self, legendre: &Coefficients) -> Complex {
        legendre.dot(&(legendre + self.legendre.scale(2.0)))
    }

    /// Every real x with |x| = `radius` for which δC = `offset` + Σxₖ·`axes`ₖ keeps the end.
    pub(crate) fn keeping_the_end(
        &self,
        offset: &Coefficients,
        axes: &[Coefficients; 3],
        radius: f64,
    ) -> Vec<Vector3<f64>> {
        let (shift, length) = (self.end_shift(offset), self.norm * self.norm);
        if radius == 0.0 {
            return Vec::from_iter((shift.norm() <= STAYED * length).then(Vector3::zeros));
        }
        let (axes, centre) = (axes.map(|axis| axis.scale(radius)), self.legendre + offset);
        let quadric = Matrix4::from_fn(|j, k| match (axes.get(j), axes.get(k)) {
            (Some(a), Some(b)) => a.dot(b),
            (Some(a), None) | (None, Some(a)) => a.dot(&centre),
            (None, None) => shift,
        });
        sphere::solutions(&quadric.unscale(length)).iter().map(|u| u * radius).collect()
    }
}

/// The first four values, or fewer and then zeros.
pub(crate) fn padded(values: impl IntoIterator<Item = Complex>) -> Coefficients {
    Coefficients::from_iterator(values.into_iter().chain([Complex::ZERO; 4]))
}

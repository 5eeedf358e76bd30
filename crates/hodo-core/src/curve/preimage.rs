use super::CurveError;
use crate::poly::bernstein;
use crate::{Complex, Polynomial};

/// The polynomial w(t) whose square is the derivative of a PH cubic, quintic or septic.
///
/// w and −w give the same curve. Its coefficients have the unit √length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Preimage {
    /// Zero past `degree`.
    coefficients: [Complex; 4],
    degree: u8,
}

impl Preimage {
    /// From 2, 3 or 4 finite Bernstein coefficients.
    pub fn new(bernstein: &[Complex]) -> Result<Self, CurveError> {
        if !(2..=4).contains(&bernstein.len()) {
            return Err(CurveError::CoefficientCount(bernstein.len()));
        }
        let preimage = Self::from_fn(bernstein.len() - 1, |k| bernstein[k]);
        if preimage.arc_length().is_finite() { Ok(preimage) } else { Err(CurveError::NotFinite) }
    }

    /// Unchecked: `degree` is 1, 2 or 3.
    #[inline]
    pub(crate) fn from_fn(degree: usize, coefficient: impl Fn(usize) -> Complex) -> Self {
        let padded = |k| if k <= degree { coefficient(k) } else { Complex::ZERO };
        Self { coefficients: std::array::from_fn(padded), degree: degree as u8 }
    }

    /// The Bernstein coefficients.
    #[inline]
    pub fn coefficients(&self) -> &[Complex] {
        &self.coefficients[..=self.degree()]
    }

    /// The same, with zeros up to four.
    #[inline]
    pub(crate) fn padded(&self) -> [Complex; 4] {
        self.coefficients
    }

    /// The degree m of w: 1, 2 or 3. The curve's degree is 2m + 1.
    #[inline]
    pub fn degree(&self) -> usize {
        usize::from(self.degree)
    }

    /// w as a general polynomial, for its Legendre form and the metric.
    pub fn polynomial(&self) -> Polynomial {
        Polynomial::from_bernstein(self.coefficients())
    }

    /// w(t).
    #[inline]
    pub fn value(&self, t: f64) -> Complex {
        bernstein::value(self.coefficients(), t)
    }

    /// Its coefficients in powers of t − ½, with zeros up to four.
    #[inline(always)]
    pub(crate) fn centred_powers(&self) -> [Complex; 4] {
        let ([p, q, r, s], zero) = (self.coefficients, Complex::ZERO);
        match self.degree {
            1 => [(p + q) * 0.5, q - p, zero, zero],
            2 => [(p + r) * 0.25 + q * 0.5, r - p, p + r - q * 2.0, zero],
            _ => [
                (p + s + (q + r) * 3.0) * 0.125,
                (s + r - q - p) * 0.75,
                (p + s - q - r) * 1.5,
                s - p + (q - r) * 3.0,
            ],
        }
    }

    /// w′(t).
    pub(crate) fn slope(&self, t: f64) -> Complex {
        let w = &self.coefficients;
        let steps = [w[1] - w[0], w[2] - w[1], w[3] - w[2]];
        bernstein::value(&steps[..self.degree()], t) * self.degree() as f64
    }

    /// ∫ u·v for a symmetric bilinear `times`, from the Gram matrix of the Bernstein basis.
    #[inline(always)]
    fn integral_of_square<T: bernstein::Coefficient>(&self, times: fn(Complex, Complex) -> T) -> T {
        let [a, b, c, d] = self.coefficients;
        match self.degree {
            1 => (times(a, a + b) + times(b, b)) * (1.0 / 3.0),
            2 => {
                let outer = a + c;
                let mixed = times(b, b) * (2.0 / 15.0) + times(a, c) * (-1.0 / 3.0);
                times(outer, outer + b) * 0.2 + mixed
            }
            _ => {
                (times(a, (a + b) * 10.0 + c * 4.0 + d)
                    + times(b, b * 6.0 + c * 9.0 + d * 4.0)
                    + times(c, c * 6.0 + d * 10.0)
                    + times(d, d) * 10.0)
                    * (1.0 / 70.0)
            }
        }
    }

    /// The exact length of the curve: ‖w‖² = ∫|w|² dt.
    #[inline]
    pub fn arc_length(&self) -> f64 {
        self.integral_of_square(|u, v| u.re * v.re + u.im * v.im)
    }

    /// ‖w‖, the square root of the length.
    pub fn norm(&self) -> f64 {
        self.arc_length().sqrt()
    }

    /// The vector from the start of the curve to its end: ∫w² dt.
    #[inline]
    pub(crate) fn chord(&self) -> Complex {
        self.integral_of_square(|u, v| u * v)
    }

    /// ‖w − v‖ as written. Between two *curves*, also try −v.
    pub(crate) fn distance(&self, other: &Self) -> f64 {
        let (u, v) = (self.elevated(other.degree()), other.elevated(self.degree()));
        Self::from_fn(u.degree(), |k| u.coefficients[k] - v.coefficients[k]).norm()
    }

    /// factor·w, which turns and scales the curve by factor².
    pub(crate) fn scaled(&self, factor: Complex) -> Self {
        Self::from_fn(self.degree(), |k| self.coefficients[k] * factor)
    }

    /// The same curve written with a pre-image of at least this degree, and at most 3.
    pub fn elevated(&self, degree: usize) -> Self {
        if degree.min(3) <= self.degree() {
            return *self;
        }
        let raised = self.polynomial().elevated(degree.min(3));
        Self::from_fn(raised.degree(), |k| raised.bernstein()[k])
    }
}

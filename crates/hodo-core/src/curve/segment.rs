use std::ops::Deref;

use super::Preimage;
use crate::poly::bernstein;
use crate::{Complex, Polynomial};

/// A value of w below this share of ‖w‖ is rounding noise, and has no direction.
pub(crate) const VANISHING: f64 = 1e-10;

/// One PH curve: r(t) = start + ∫₀ᵗ w² for t in [0, 1].
///
/// ```
/// use hodo_core::{ArcLength, Complex, Preimage, Segment};
///
/// // w runs from 3 to 3i, so the curve makes half a turn.
/// let w = Preimage::new(&[Complex::new(3.0, 0.0), Complex::new(0.0, 3.0)])?;
/// let turn = Segment::new(Complex::ZERO, w);
/// assert_eq!(turn.arc_length(), 6.0);
/// assert!((turn.end() - Complex::new(0.0, 3.0)).norm() < 1e-15);
/// assert!((ArcLength::new(&turn).parameter(3.0) - 0.5).abs() < 1e-12);
/// # Ok::<(), hodo_core::CurveError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    /// r(0).
    pub start: Complex,
    /// w(t).
    pub preimage: Preimage,
}

/// The 4, 6 or 8 Bézier points of a [`Segment`]. Dereferences to a slice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ControlPoints {
    points: [Complex; 8],
    count: usize,
}

impl Deref for ControlPoints {
    type Target = [Complex];

    #[inline]
    fn deref(&self) -> &[Complex] {
        &self.points[..self.count]
    }
}

impl ControlPoints {
    /// The point of the curve at `t`. Cheaper than [`Segment::point`] for many values of `t`.
    #[inline]
    pub fn point(&self, t: f64) -> Complex {
        bernstein::value(self, t)
    }

    /// The mean of the control points.
    pub fn centroid(&self) -> Complex {
        self.iter().sum::<Complex>() / self.count as f64
    }

    /// The lower left and upper right corners of a box that holds the curve.
    pub fn bounds(&self) -> [Complex; 2] {
        self.iter().fold([self[0]; 2], |[low, high], p| {
            [
                Complex::new(low.re.min(p.re), low.im.min(p.im)),
                Complex::new(high.re.max(p.re), high.im.max(p.im)),
            ]
        })
    }

    /// How many equal steps in t give a polyline within `tolerance` of the curve; at least 1.
    pub fn steps_within(&self, tolerance: f64) -> usize {
        let bends = self.windows(3).map(|p| (p[0] - p[1] * 2.0 + p[2]).norm_sqr());
        let n = (self.count - 1) as f64;
        let acceleration = n * (n - 1.0) * bends.fold(0.0, f64::max).sqrt();
        ((acceleration / (8.0 * tolerance)).sqrt().ceil() as usize).max(1)
    }
}

impl Segment {
    /// The curve from `start` whose derivative is the square of `preimage`.
    pub fn new(start: Complex, preimage: Preimage) -> Self {
        Self { start, preimage }
    }

    /// A straight line at constant speed, written as a quintic.
    pub fn line(start: Complex, end: Complex) -> Self {
        let w = (end - start).sqrt();
        Self::new(start, Preimage::from_fn(2, |_| w))
    }

    /// r(1).
    #[inline]
    pub fn end(&self) -> Complex {
        self.start + self.preimage.chord()
    }

    /// The exact length.
    #[inline]
    pub fn arc_length(&self) -> f64 {
        self.preimage.arc_length()
    }

    /// The Bézier points.
    #[inline]
    pub fn control_points(&self) -> ControlPoints {
        let w = self.preimage.coefficients();
        // One copy of the loops for each degree, so that their weights become constants.
        match w.len() {
            2 => integrate_square(self.start, &w[..2]),
            3 => integrate_square(self.start, &w[..3]),
            _ => integrate_square(self.start, &w[..4]),
        }
    }

    /// r(t) as a general polynomial, for the metric between curves.
    pub fn polynomial(&self) -> Polynomial {
        Polynomial::from_bernstein(&self.control_points())
    }

    /// r(t).
    pub fn point(&self, t: f64) -> Complex {
        self.control_points().point(t)
    }

    /// r′(t) = w(t)².
    pub fn derivative(&self, t: f64) -> Complex {
        let w = self.preimage.value(t);
        w * w
    }

    /// |r′(t)| = |w(t)|².
    pub fn speed(&self, t: f64) -> f64 {
        self.preimage.value(t).norm_sqr()
    }

    /// The unit tangent. Where w vanishes it is the limit, which is the same from both sides.
    pub fn tangent(&self, t: f64) -> Complex {
        let w = self.heading_root(t);
        w * w
    }

    /// The unit number in the direction of w(t), or of its first derivative that does not vanish.
    pub(crate) fn heading_root(&self, t: f64) -> Complex {
        let noise = VANISHING * VANISHING * self.arc_length();
        let mut w = self.preimage.value(t);
        if w.norm_sqr() <= noise {
            let slope = self.preimage.polynomial().derivative();
            w = std::iter::successors(Some(slope), |p| Some(p.derivative()))
                .take(3)
                .map(|p| p.value(t))
                .find(|w| w.norm_sqr() > noise)
                .unwrap_or(Complex::ONE);
        }
        w / w.norm_sqr().sqrt()
    }

    /// The same curve moved by `shift`.
    pub fn translated(&self, shift: Complex) -> Self {
        Self::new(self.start + shift, self.preimage)
    }

    /// The same curve travelled from its end to its start.
    pub fn reversed(&self) -> Self {
        let (w, m) = (self.preimage.coefficients(), self.preimage.degree());
        Self::new(self.end(), Preimage::from_fn(m, |k| w[m - k] * Complex::I))
    }

    /// The exact parts before and after `t`, for `t` in [0, 1].
    pub fn split(&self, t: f64) -> [Self; 2] {
        let m = self.preimage.degree();
        let (mut left, mut right) = ([Complex::ZERO; 4], [Complex::ZERO; 4]);
        left[..=m].copy_from_slice(self.preimage.coefficients());
        bernstein::split(&mut left[..=m], &mut right[..=m], t);
        let before = Self::new(self.start, Preimage::from_fn(m, |k| left[k] * t.sqrt()));
        let after = Preimage::from_fn(m, |k| right[k] * (1.0 - t).sqrt());
        [before, Self::new(before.end(), after)]
    }

    /// The exact part between two parameters, `from` the smaller.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        let head = if to < 1.0 { self.split(to)[0] } else { *self };
        if from > 0.0 { head.split(from / to)[1] } else { head }
    }

    /// The parameter of the point of the curve nearest to `point`.
    pub fn nearest(&self, point: Complex) -> f64 {
        let away = self.translated(-point).polynomial();
        let distance = |t: &f64| away.value(*t).norm_sqr();
        let candidates = away.modulus_extremes().into_iter();
        candidates.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0.0)
    }
}

#[inline(always)]
fn integrate_square(start: Complex, w: &[Complex]) -> ControlPoints {
    let degree = 2 * w.len() - 1;
    let mut hodograph = [Complex::ZERO; 7];
    bernstein::add_product(w, w, &mut hodograph);
    let mut points = [start; 8];
    let mut travelled = Complex::ZERO;
    for k in 0..degree {
        travelled += hodograph[k] * (1.0 / degree as f64);
        points[k + 1] = start + travelled;
    }
    ControlPoints { points, count: degree + 1 }
}

#[cfg(test)]
mod tests {
    use crate::samples::{self, assorted, c, from_origin, simpson};

    #[test]
    fn the_examples_have_the_noted_points_and_lengths() {
        let expected = [c(0., 0.), c(7., 20. / 3.), c(16. / 3., -11. / 3.), c(0., 19. / 3.)];
        for (found, expected) in samples::example_2().control_points().iter().zip(expected) {
            assert!((found - expected).norm() < 1e-14);
        }
        assert!((samples::example_2().arc_length() - 38.0 / 3.0).abs() < 1e-14);
        assert!((samples::example_5().arc_length() - 11.0).abs() < 1e-13);
        assert!((samples::example_6().arc_length() - 1.23740482).abs() < 5e-9);
    }

    #[test]
    fn points_and_lengths_agree_with_quadrature() {
        for curve in assorted(1, 60) {
            let length = simpson(1.0, |t| curve.derivative(t).norm().into()).re;
            assert!((curve.arc_length() - length).abs() < 1e-12 * length);
            for (t, found) in [(0.3, curve.point(0.3)), (1.0, curve.end())] {
                let expected = curve.start + simpson(t, |t| curve.derivative(t));
                assert!((found - expected).norm() < 1e-12 * length);
            }
        }
    }

    #[test]
    fn splitting_reversing_and_raising_the_degree_keep_the_curve() {
        for curve in assorted(2, 60) {
            let [before, after] = curve.split(0.25);
            let raised = crate::Segment::new(curve.start, curve.preimage.elevated(3));
            for (found, t) in [
                (before.point(0.4), 0.1),
                (after.point(0.2), 0.4),
                (curve.reversed().point(0.3), 0.7),
                (raised.point(0.6), 0.6),
            ] {
                assert!((found - curve.point(t)).norm() < 1e-13 * curve.arc_length());
            }
        }
    }

    #[test]
    fn no_sampled_point_is_nearer_than_the_nearest() {
        for curve in assorted(3, 60) {
            let target = curve.point(0.37) + c(0.1, -0.2) * curve.arc_length();
            let distance = |t| (curve.point(t) - target).norm();
            let found = distance(curve.nearest(target)) * (1.0 - 1e-12);
            assert!((0..=500).all(|i| found <= distance(f64::from(i) / 500.0)));
        }
    }

    #[test]
    fn the_tangent_is_the_limit_where_the_speed_vanishes() {
        let curve = from_origin(&[c(0.0, 0.0), c(1.0, 1.0), c(2.0, 0.0)]);
        assert!((curve.tangent(0.0) - c(0.0, 1.0)).norm() < 1e-15);
    }
}

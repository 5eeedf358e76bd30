use super::Segment;
use crate::Complex;
use crate::poly::bernstein::{self, binomial};
use crate::poly::roots;

/// A rational Bézier curve of degree 5, 9 or 13: the exact offset of a PH segment.
///
/// A curve that turns far can have zero or negative weights. Those of its halves are nearer to
/// the speed, which is positive, so split the segment for a format that needs positive ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RationalBezier {
    weighted_points: [Complex; 14],
    weights: [f64; 14],
    count: usize,
}

impl RationalBezier {
    /// The control points, each multiplied by its weight.
    pub fn weighted_points(&self) -> &[Complex] {
        &self.weighted_points[..self.count]
    }

    /// The weights.
    pub fn weights(&self) -> &[f64] {
        &self.weights[..self.count]
    }

    /// The point at `t`. It is 0/0 where the segment's speed vanishes; [`Segment::offset_point`] is not.
    pub fn point(&self, t: f64) -> Complex {
        bernstein::value(self.weighted_points(), t) / bernstein::value(self.weights(), t)
    }
}

impl Segment {
    /// The exact offset (σ·r − i·distance·w²) / σ. A positive distance is to the right of travel.
    #[inline]
    pub fn offset(&self, distance: f64) -> RationalBezier {
        match self.preimage.degree() {
            1 => offset::<1>(self, distance),
            2 => offset::<2>(self, distance),
            _ => offset::<3>(self, distance),
        }
    }

    /// The point of the offset at `t`.
    pub fn offset_point(&self, distance: f64, t: f64) -> Complex {
        self.point(t) - Complex::I * distance * self.tangent(t)
    }

    /// The parameters at which the offset has a cusp, because `distance` equals the radius there.
    pub fn offset_cusps(&self, distance: f64) -> Vec<f64> {
        if self.is_straight() {
            return Vec::new();
        }
        match self.preimage.degree() {
            1 => cusps::<1>(self, distance),
            2 => cusps::<2>(self, distance),
            _ => cusps::<3>(self, distance),
        }
    }
}

/// The sign changes of σ² + 2·distance·Im(conj(w)·w′), which is σ times the offset's speed.
#[inline(always)]
fn cusps<const M: usize>(segment: &Segment, distance: f64) -> Vec<f64> {
    let w = segment.preimage.padded();
    let conjugate = w.map(|w| w.conj());
    let slope: [_; 3] = std::array::from_fn(|k| (w[k + 1] - w[k]) * (2.0 * M as f64 * distance));
    let (mut speed, mut turning, mut sum) = ([Complex::ZERO; 7], [Complex::ZERO; 6], [0.0; 13]);
    bernstein::add_product(&conjugate[..=M], &w[..=M], &mut speed);
    bernstein::add_product(&conjugate[..=M], &slope[..M], &mut turning);
    let (speed, turning) = (speed.map(|z| z.re), turning.map(|z| z.im));
    bernstein::add_product(&speed[..=2 * M], &speed[..=2 * M], &mut sum);
    bernstein::add_product(&turning[..2 * M], &[1.0; 8][..2 * M + 2], &mut sum);
    let sum = &sum[..=4 * M];
    if sum.iter().all(|&x| x > 0.0) { Vec::new() } else { roots::sign_changes(sum.to_vec()) }
}

/// With the binomial factors moved into the coefficients, a product is a plain convolution.
#[inline(always)]
fn offset<const M: usize>(segment: &Segment, distance: f64) -> RationalBezier {
    let n = 2 * M + 1;
    let mut w = [Complex::ZERO; 4];
    for (k, coefficient) in segment.preimage.coefficients()[..=M].iter().enumerate() {
        w[k] = coefficient * binomial(M, k);
    }
    let (mut speed, mut hodograph) = ([0.0; 7], [Complex::ZERO; 7]);
    for i in 0..=M {
        for j in 0..=M {
            speed[i + j] += w[i].re * w[j].re + w[i].im * w[j].im;
            hodograph[i + j] += w[i] * w[j];
        }
    }
    let mut points = [segment.start; 8];
    for k in 0..n {
        points[k + 1] = points[k] + hodograph[k] * (1.0 / (n as f64 * binomial(n - 1, k)));
    }
    let (mut weighted_points, mut weights) = ([Complex::ZERO; 14], [0.0; 14]);
    for i in 0..n {
        let normal = Complex::new(hodograph[i].im, -hodograph[i].re) * distance;
        for j in 0..=n {
            let share = binomial(n, j) / binomial(2 * n - 1, i + j);
            weighted_points[i + j] += (points[j] * speed[i] + normal) * share;
            weights[i + j] += speed[i] * share;
        }
    }
    RationalBezier { weighted_points, weights, count: 2 * n }
}

#[cfg(test)]
mod tests {
    use crate::samples::{self, assorted};

    #[test]
    fn the_offset_lies_at_its_distance_to_the_right() {
        for curve in assorted(9, 60) {
            let distance = 0.1 * curve.arc_length();
            let offset = curve.offset(distance);
            assert_eq!(offset.weights().len(), 4 * curve.preimage.degree() + 2);
            for t in [0.1, 0.5, 0.8] {
                let forward = curve.derivative(t).unscale(curve.speed(t));
                let away = (offset.point(t) - curve.point(t)) / forward / distance;
                assert!((away - samples::c(0.0, -1.0)).norm() < 1e-8);
            }
        }
    }

    #[test]
    fn cusps_are_where_the_offset_turns_back() {
        let curve = samples::example_6();
        let forward = |i: i32| {
            let t = f64::from(i) / 1000.0;
            let step = curve.offset_point(0.3, t + 1e-6) - curve.offset_point(0.3, t);
            (step / curve.tangent(t)).re > 0.0
        };
        let reversals: Vec<_> = (0..999).filter(|&i| forward(i) != forward(i + 1)).collect();
        let cusps = curve.offset_cusps(0.3);
        assert_eq!((cusps.len(), reversals.len()), (2, 2));
        for (cusp, reversal) in cusps.iter().zip(reversals) {
            assert!((cusp * 1000.0 - f64::from(reversal)).abs() < 1.01);
        }
    }
}

use super::Segment;
use super::segment::VANISHING;
use crate::poly::bernstein;
use crate::{Complex, Polynomial};

/// The nodes and weights of the five-point Gauss rule on [−1, 1].
pub(crate) const GAUSS: [(f64, f64); 5] = [
    (-0.906179845938664, 0.2369268850561891),
    (-0.5384693101056831, 0.4786286704993665),
    (0.0, 0.5688888888888889),
    (0.5384693101056831, 0.4786286704993665),
    (0.906179845938664, 0.2369268850561891),
];
/// The relative accuracy of the bending energy.
const ENERGY_ACCURACY: f64 = 1e-9;
/// How often the quadrature may halve an interval.
const DEEPEST: u32 = 14;
/// With curvature times length below this, no peak can hide between the points of the rule.
const GENTLE: f64 = 10.0;

/// The smallest radius of curvature of some segments and the point that has it, if it is below a
/// limit. It comes from roots, not from samples. The corners between the segments do not count.
pub fn tightest_bend(segments: &[Segment], below: f64) -> Option<(f64, Complex)> {
    // The segments are searched in the order of their bounds, until no other can be tighter.
    let mut bounds: Vec<_> = segments.iter().map(|s| (s.curvature_bound().recip(), s)).collect();
    bounds.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut best, mut least) = (None, below);
    for (bound, segment) in bounds {
        if least <= bound {
            break;
        }
        if let Some((t, radius)) = segment.bend_below(least) {
            (best, least) = (Some((radius, segment.point(t))), radius);
        }
    }
    best
}

impl Segment {
    /// Its [tightest bend](Self::tightest_bend), if that has a radius below this.
    pub(crate) fn bend_below(&self, radius: f64) -> Option<(f64, f64)> {
        (self.curvature_bound() * radius > 1.0).then_some(())?;
        self.tightest_bend().filter(|(_, least)| *least < radius)
    }

    /// The signed curvature 2·Im(conj(w)·w′) / |w|⁴, positive in a left turn.
    ///
    /// It is infinite where w vanishes, unless the curve is straight.
    pub fn curvature(&self, t: f64) -> f64 {
        let w = self.preimage.value(t);
        let speed = w.norm_sqr();
        if self.is_straight() {
            0.0
        } else if speed > VANISHING * VANISHING * self.arc_length() {
            2.0 * (w.conj() * self.preimage.slope(t)).im / (speed * speed)
        } else {
            // The turning rate has a double zero here, so its sign is that close by.
            let near = t + 1e-3 * (0.5 - t).signum();
            let turn = (self.preimage.value(near).conj() * self.preimage.slope(near)).im;
            f64::INFINITY.copysign(turn)
        }
    }

    /// Whether the curve is a straight line, to rounding.
    pub fn is_straight(&self) -> bool {
        let w = self.preimage.coefficients();
        let noise = 1e-14 * self.arc_length();
        (1..w.len()).all(|j| w[..j].iter().all(|a| (a.conj() * w[j]).im.abs() <= noise))
    }

    /// The speed σ and the polynomial κσ² = 2·Im(conj(w)·w′), both real.
    pub(crate) fn speed_and_turning(&self) -> (Polynomial, Polynomial) {
        let w = self.preimage.polynomial();
        let turning = w.conjugate().product(&w.derivative()).map(|z| (2.0 * z.im).into());
        (w.conjugate().product(&w), turning)
    }

    /// The t at which the curve bends most tightly, and the radius there. `None` if it is straight.
    pub fn tightest_bend(&self) -> Option<(f64, f64)> {
        if self.is_straight() {
            return None;
        }
        let (speed, turning) = self.speed_and_turning();
        let falling = &turning.product(&speed.derivative()) * Complex::from(2.0);
        let slope = &turning.derivative().product(&speed) - &falling;
        // Next to a zero of w the slope is lost in rounding, so the slowest points count too.
        let candidates = [slope.sign_changes(), self.preimage.polynomial().modulus_extremes()];
        let radii = candidates.concat().into_iter().map(|t| (t, 1.0 / self.curvature(t).abs()));
        radii.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// A quick upper bound on |κ|, from Bernstein coefficients. It may be infinite.
    pub(crate) fn curvature_bound(&self) -> f64 {
        let (w, m) = (self.preimage.padded(), self.preimage.degree());
        let conjugate = w.map(|w| w.conj());
        let slope: [_; 3] = std::array::from_fn(|k| (w[k + 1] - w[k]) * m as f64);
        let (mut speed, mut turning) = ([Complex::ZERO; 7], [Complex::ZERO; 6]);
        bernstein::add_product(&conjugate[..=m], &w[..=m], &mut speed);
        bernstein::add_product(&conjugate[..=m], &slope[..m], &mut turning);
        let slowest = speed[..=2 * m].iter().map(|z| z.re).fold(f64::INFINITY, f64::min);
        let most = turning.iter().map(|z| 2.0 * z.im.abs()).fold(0.0, f64::max);
        if slowest > 0.0 { most / (slowest * slowest) } else { f64::INFINITY }
    }

    /// The bending energy ∫κ² ds, by adaptive quadrature. It is infinite if w vanishes anywhere.
    pub fn bending_energy(&self) -> f64 {
        if self.is_straight() {
            return 0.0;
        }
        if self.curvature_bound() * self.arc_length() < GENTLE {
            return self.refined_energy(0.0, 1.0, self.energy(0.0, 1.0), DEEPEST);
        }
        let breaks = self.preimage.polynomial().modulus_extremes();
        if breaks.iter().any(|&t| self.curvature(t).is_infinite()) {
            return f64::INFINITY;
        }
        let part = |p: &[f64]| self.refined_energy(p[0], p[1], self.energy(p[0], p[1]), DEEPEST);
        breaks.windows(2).map(part).sum()
    }

    fn energy(&self, from: f64, to: f64) -> f64 {
        let half = (to - from) / 2.0;
        let density = |t| {
            let w = self.preimage.value(t);
            (2.0 * (w.conj() * self.preimage.slope(t)).im).powi(2) / w.norm_sqr().powi(3)
        };
        GAUSS.iter().map(|(x, weight)| weight * half * density(from + half * (1.0 + x))).sum()
    }

    fn refined_energy(&self, from: f64, to: f64, coarse: f64, depth: u32) -> f64 {
        let middle = from.midpoint(to);
        let (left, right) = (self.energy(from, middle), self.energy(middle, to));
        let scale = left + right + ENERGY_ACCURACY / self.arc_length();
        if depth > 0 && (left + right - coarse).abs() > ENERGY_ACCURACY * scale {
            self.refined_energy(from, middle, left, depth - 1)
                + self.refined_energy(middle, to, right, depth - 1)
        } else {
            left + right
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::samples::{self, assorted, c, from_origin, simpson};

    #[test]
    fn curvature_is_that_of_the_circle_through_three_close_points() {
        for curve in [samples::example_2(), samples::example_4(), samples::example_6()] {
            for t in [0.1, 0.45, 0.9] {
                let [a, b, c] = [t - 1e-4, t, t + 1e-4].map(|t| curve.point(t));
                let sides = (b - a).norm() * (c - b).norm() * (c - a).norm();
                let expected = 2.0 * ((b - a).conj() * (c - b)).im / sides;
                assert!((curve.curvature(t) / expected - 1.0).abs() < 1e-5);
            }
            let energy = simpson(1.0, |t| (curve.curvature(t).powi(2) * curve.speed(t)).into());
            assert!((curve.bending_energy() / energy.re - 1.0).abs() < 1e-8);
        }
    }

    #[test]
    fn no_sampled_radius_is_below_the_tightest() {
        for curve in assorted(5, 90) {
            let radius = curve.tightest_bend().map_or(f64::INFINITY, |bend| bend.1);
            for i in 0..=400 {
                assert!(radius * (1.0 - 1e-9) <= 1.0 / curve.curvature(f64::from(i) / 400.0).abs());
            }
            assert!(curve.bending_energy() >= 0.0);
        }
    }

    #[test]
    fn a_zero_of_the_preimage_bends_without_bound_unless_the_curve_is_straight() {
        let cusped = from_origin(&[c(0.0, 0.0), c(1.0, 1.0), c(2.0, 0.0)]);
        assert_eq!(cusped.curvature(0.0), f64::NEG_INFINITY);
        assert_eq!(cusped.bending_energy(), f64::INFINITY);
        assert_eq!(from_origin(&[c(-1.0, -1.0), c(1.0, 1.0)]).curvature(0.5), 0.0);
    }
}

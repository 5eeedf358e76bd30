use wide::f64x2;

use super::Segment;
use crate::Complex;

/// The parameter is accepted once the length it gives is off by no more than this share.
const ACCURACY: f64 = 1e-14;
/// Enough for bisection alone to reach `ACCURACY`.
const MOST_STEPS: usize = 64;
/// Equal steps extrapolate from this far back, so that neighbours need not wait for each other.
const STRIDE: usize = 2;
/// A step of fourth order leaves an error below `ACCURACY` if it is shorter than this, and the
/// speed is above this share of its mean. The constant of the error grows as the speed falls.
const LAST_STEP: f64 = 8e-5;
const BRISK: f64 = 0.125;

/// The exact length along one segment as a polynomial in t, and its inverse.
#[derive(Clone, Copy, Debug)]
pub struct ArcLength(Degree);

/// A quintic is a third quicker without the terms that only a septic has.
#[derive(Clone, Copy, Debug)]
enum Degree {
    UpToQuintic(Series<false>),
    Septic(Series<true>),
}

impl ArcLength {
    /// Prepares the polynomial of `segment`.
    #[inline(always)]
    pub fn new(segment: &Segment) -> Self {
        let w = &segment.preimage;
        Self(match w.degree() {
            3 => Degree::Septic(Series::new(w.centred_powers())),
            _ => Degree::UpToQuintic(Series::new(w.centred_powers())),
        })
    }

    /// The length from the start to `t`.
    pub fn at(&self, t: f64) -> f64 {
        match &self.0 {
            Degree::UpToQuintic(series) => series.excess(t - 0.5, 0.0),
            Degree::Septic(series) => series.excess(t - 0.5, 0.0),
        }
    }

    /// The t at which the length from the start is `length`, to 10⁻¹⁴ of the whole length.
    ///
    /// Lengths beyond either end give that end.
    #[inline(always)]
    pub fn parameter(&self, length: f64) -> f64 {
        match &self.0 {
            Degree::UpToQuintic(series) => 0.5 + series.solve_quintic(length),
            Degree::Septic(_) => self.parameter_from::<2>(length, length / self.total()),
        }
    }

    /// The parameters at the lengths `first`, `first + step`, … that lie on the segment.
    ///
    /// Earlier solutions start each search. A step that is not positive gives none.
    pub fn steps(self, first: f64, step: f64) -> impl Iterator<Item = f64> {
        let room = (self.total() * (1.0 + ACCURACY) - first) / step;
        let count = if step > 0.0 && room >= 0.0 { (room as usize).saturating_add(1) } else { 0 };
        let mut past = [0.0; 4 * STRIDE];
        (0..count).map(move |i| {
            let length = first + i as f64 * step;
            let back = |strides: usize| past[(i - strides * STRIDE) % past.len()];
            let t = match i < 3 * STRIDE {
                true => self.parameter(length),
                false => self.parameter_from::<0>(length, back(3) + 3.0 * (back(1) - back(2))),
            };
            past[i % past.len()] = t;
            t
        })
    }

    #[inline(always)]
    fn total(&self) -> f64 {
        match &self.0 {
            Degree::UpToQuintic(series) => series.total,
            Degree::Septic(series) => series.total,
        }
    }

    #[inline(always)]
    fn parameter_from<const STEPS: usize>(&self, length: f64, guess: f64) -> f64 {
        0.5 + match &self.0 {
            Degree::UpToQuintic(series) => series.solve::<STEPS>(length, guess - 0.5),
            Degree::Septic(series) => series.solve::<STEPS>(length, guess - 0.5),
        }
    }
}

/// Polynomials in u = t − ½, which keeps the terms small. They are summed by Estrin's scheme,
/// whose products do not wait for each other as Horner's do.
#[derive(Clone, Copy, Debug)]
struct Series<const SEPTIC: bool> {
    speed: [f64; 7],
    /// The integral of the speed from the start.
    length: [f64; 8],
    total: f64,
}

impl<const SEPTIC: bool> Series<SEPTIC> {
    /// From the pre-image in powers of u.
    #[inline(always)]
    fn new([a, b, c, d]: [Complex; 4]) -> Self {
        let dot = |u: Complex, v: Complex| u.re * v.re + u.im * v.im;
        let (ab, ac, bc) = (2.0 * dot(a, b), 2.0 * dot(a, c), 2.0 * dot(b, c));
        let mut s = [dot(a, a), ab, dot(b, b) + ac, bc, dot(c, c), 0.0, 0.0];
        if SEPTIC {
            (s[3], s[4]) = (s[3] + 2.0 * dot(a, d), s[4] + 2.0 * dot(b, d));
            (s[5], s[6]) = (2.0 * dot(c, d), dot(d, d));
        }
        let total = Self::plus(s[0] + s[2] * (1.0 / 12.0) + s[4] * (1.0 / 80.0), s[6] / 448.0);
        let odd = Self::plus(s[1] / 8.0 + s[3] / 64.0, s[5] / 384.0);
        let term = |k: usize| if k == 0 { 0.5 * total - odd } else { s[k - 1] * (1.0 / k as f64) };
        Self { speed: s, length: std::array::from_fn(term), total }
    }

    /// Adds the part that only a septic has.
    #[inline(always)]
    fn plus(common: f64, septic: f64) -> f64 {
        if SEPTIC { common + septic } else { common }
    }

    /// `STEPS` of Halley's method and one of Newton's nearly always suffice, and need no branch.
    #[inline(always)]
    fn solve<const STEPS: usize>(&self, length: f64, guess: f64) -> f64 {
        let u = (0..STEPS).fold(guess, |u, _| self.halley(u, self.excess(u, length)));
        let u = u - self.excess(u, length) / self.speed(u);
        let is_met = self.excess(u, length).abs() <= ACCURACY * self.total;
        let is_inside = u.abs() < 0.5 && length > 0.0 && length < self.total;
        if is_met && is_inside { u } else { self.bracketed(length, u) }
    }

    /// Halley's method from `u`, which falls back on bisection when it leaves the bracket.
    #[inline(always)]
    fn bracketed(&self, length: f64, mut u: f64) -> f64 {
        if !(length > 0.0 && length < self.total) {
            return if length > 0.0 { 0.5 } else { -0.5 };
        }
        let (mut low, mut high) = (-0.5, 0.5);
        for _ in 0..MOST_STEPS {
            u = if u > low && u < high { u } else { 0.5 * (low + high) };
            let excess = self.excess(u, length);
            if excess.abs() <= ACCURACY * self.total {
                return u;
            }
            (low, high) = if excess > 0.0 { (low, u) } else { (u, high) };
            u = self.halley(u, excess);
        }
        0.5 * (low + high)
    }

    #[inline(always)]
    fn halley(&self, u: f64, excess: f64) -> f64 {
        let (c, u2, speed) = (&self.speed, u * u, self.speed(u));
        let half_slope = Self::plus(
            self.length[2] + c[2] * u + (1.5 * c[3] + 2.0 * c[4] * u) * u2,
            (2.5 * c[5] + 3.0 * c[6] * u) * (u2 * u2),
        );
        u - excess * speed / (speed * speed - excess * half_slope)
    }

    /// The length up to `u`, less `length`.
    #[inline(always)]
    fn excess(&self, u: f64, length: f64) -> f64 {
        let (c, u2) = (&self.length, u * u);
        let high = Self::plus(c[4] + c[5] * u, (c[6] + c[7] * u) * u2);
        (c[0] - length) + c[1] * u + (c[2] + c[3] * u) * u2 + high * (u2 * u2)
    }

    #[inline(always)]
    fn speed(&self, u: f64) -> f64 {
        let (c, u2) = (&self.speed, u * u);
        let high = Self::plus(c[4], c[5] * u + c[6] * u2);
        c[0] + c[1] * u + (c[2] + c[3] * u + high * u2) * u2
    }
}

impl Series<false> {
    /// Two steps of Householder's method of fourth order, with the four polynomials that it needs
    /// in two pairs of lanes. The size of the second step vouches for the result.
    #[inline(always)]
    fn solve_quintic(&self, length: f64) -> f64 {
        let (c, s, pair) = (&self.length, &self.speed, |a, b| f64x2::from([a, b]));
        // The length and the speed; and their slopes and bends, divided as in Taylor's series.
        let low = [
            pair(c[0] - length, s[0]),
            pair(c[1], s[1]),
            pair(c[2], s[2]),
            pair(c[3], s[3]),
            pair(c[4], s[4]),
            pair(c[5], 0.0),
        ];
        let high = [
            pair(c[2], c[3]),
            pair(s[2], s[3]),
            pair(1.5 * s[3], 2.0 * s[4]),
            pair(2.0 * s[4], 0.0),
        ];
        let step = |u: f64| {
            let x = f64x2::splat(u);
            let x2 = x * x;
            let tail = (low[2] + low[3] * x) * x2 + (low[4] + low[5] * x) * (x2 * x2);
            let [excess, speed] = (low[0] + low[1] * x + tail).to_array();
            let [second, third] = (high[0] + high[1] * x + (high[2] + high[3] * x) * x2).to_array();
            let (square, mixed) = (speed * speed, excess * second);
            let slope = speed * (square - 2.0 * mixed) + excess * excess * third;
            (u - excess * (square - mixed) / slope, excess, speed)
        };
        let (u, excess, speed) = step(step(length / self.total - 0.5).0);
        let is_met = excess.abs() < LAST_STEP * speed && speed > BRISK * self.total;
        // The ends themselves have to come out exactly.
        if is_met && u.abs() < 0.5 - 1e-9 { u } else { self.bracketed(length, u) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{assorted, simpson};

    #[test]
    fn a_result_that_is_not_checked_is_accurate_on_the_wildest_quintics() {
        let mut random = fastrand::Rng::with_seed(30);
        for _ in 0..200_000 {
            let [flatness, size] =
                [3.0, 12.0].map(|range| 10f64.powf(range * (random.f64() - 0.9)));
            let w = [(); 3]
                .map(|()| Complex::new(random.f64() - 0.5, flatness * (random.f64() - 0.5)) * size);
            let curve = Segment::new(Complex::ZERO, crate::Preimage::new(&w).unwrap());
            let (lengths, total) = (ArcLength::new(&curve), curve.arc_length());
            let wanted = total * random.f64();
            // Gauss's rule of three points is exact for the speed of a quintic.
            let t = lengths.parameter(wanted);
            let rule = [(-0.6f64.sqrt(), 5.0), (0.0, 8.0), (0.6f64.sqrt(), 5.0)];
            let measured: f64 = rule
                .map(|(x, weight)| curve.speed(t * (1.0 + x) / 2.0) * weight * t / 18.0)
                .iter()
                .sum();
            assert!((measured - wanted).abs() <= 1.2 * ACCURACY * total, "{w:?} at {wanted}");
        }
    }

    #[test]
    fn the_parameter_found_has_the_length_asked_for() {
        for curve in assorted(4, 60) {
            let (lengths, total) = (ArcLength::new(&curve), curve.arc_length());
            let stepped: Vec<_> = lengths.steps(0.0, total / 8.0).collect();
            assert_eq!(stepped.len(), 9);
            for (i, stepped) in stepped.into_iter().enumerate() {
                let wanted = total * i as f64 / 8.0;
                for t in [stepped, lengths.parameter(wanted)] {
                    let measured = simpson(t, |t| curve.speed(t).into()).re;
                    assert!((measured - wanted).abs() < 1e-12 * total);
                    assert!((lengths.at(t) - measured).abs() < 1e-12 * total);
                }
            }
            for (i, t) in lengths.steps(0.0, total / 500.0).enumerate() {
                assert!((lengths.at(t) - total * i as f64 / 500.0).abs() < 1e-13 * total);
            }
            assert_eq!(lengths.steps(0.0, 0.0).count(), 0);
        }
    }
}

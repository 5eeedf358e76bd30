//! The line or arc that a machine follows in one move.

use std::f64::consts::PI;

use hodo_core::Complex;

/// An arc that turns by fewer radians than this has no centre to compute with.
const STRAIGHT: f64 = 1e-9;

/// An arc of a circle, or a line if it turns by no angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CircularArc {
    pub start: Complex,
    pub end: Complex,
    /// Positive anticlockwise.
    pub sweep: f64,
}

impl CircularArc {
    /// Not finite for a line.
    pub fn centre(&self) -> Complex {
        let half = (self.end - self.start) / 2.0;
        self.start + half * Complex::new(1.0, 1.0 / (self.sweep / 2.0).tan())
    }

    pub fn line(start: Complex, end: Complex) -> Self {
        Self { start, end, sweep: 0.0 }
    }

    pub fn length(&self) -> f64 {
        self.evaluator()(0.0)[1].norm()
    }

    /// The point at a share of its length.
    pub fn point(&self, t: f64) -> Complex {
        if t == 1.0 { self.end } else { self.evaluator()(t)[0] }
    }

    /// The unit tangent there.
    pub fn direction(&self, t: f64) -> Complex {
        self.evaluator()(t)[1] / self.length()
    }

    pub fn part(&self, from: f64, to: f64) -> Self {
        Self { start: self.point(from), end: self.point(to), sweep: self.sweep * (to - from) }
    }

    pub fn reversed(&self) -> Self {
        Self { start: self.end, end: self.start, sweep: -self.sweep }
    }

    /// The share of the length at which its whole line or circle is nearest to a point.
    fn foot(&self, point: Complex) -> f64 {
        if self.sweep.abs() < STRAIGHT {
            return ((point - self.start) / (self.end - self.start)).re;
        }
        let centre = self.centre();
        0.5 + ((point - centre) * (self.point(0.5) - centre).conj()).arg() / self.sweep
    }

    /// The share of the length at which it is nearest to a point.
    pub fn nearest(&self, point: Complex) -> f64 {
        self.foot(point).clamp(0.0, 1.0)
    }

    pub fn distance(&self, point: Complex) -> f64 {
        (self.point(self.nearest(point)) - point).norm()
    }

    /// The shares of the length, in order, at which it crosses a circle.
    pub fn crossings(&self, middle: Complex, reach: f64) -> Vec<f64> {
        let (foot, is_line) = (self.foot(middle), self.sweep.abs() < STRAIGHT);
        let half = if is_line {
            (reach * reach - (self.point(foot) - middle).norm_sqr()).sqrt() / self.length()
        } else {
            // The law of cosines, in the form that keeps its digits on a flat arc.
            let [radius, away] = [self.start, middle].map(|p| (p - self.centre()).norm());
            let square = (reach * reach - (radius - away).powi(2)) / (4.0 * radius * away);
            2.0 * square.sqrt().asin() / self.sweep.abs()
        };
        let laps: &[f64] = if is_line { &[0.0] } else { &[-1.0, 0.0, 1.0] };
        let lap = if is_line { 0.0 } else { 2.0 * PI / self.sweep.abs() };
        let all = laps.iter().flat_map(|k| [foot + k * lap - half, foot + k * lap + half]);
        all.filter(|t| *t > 0.0 && *t < 1.0).collect()
    }

    /// Its ends, and the points at which it runs along an axis.
    pub fn extremes(self) -> impl Iterator<Item = Complex> {
        let heading = self.direction(0.0).arg();
        let quarters = (-4..=4).map(move |k| (f64::from(k) * PI / 2.0 - heading) / self.sweep);
        quarters
            .filter(|t| (0.0..1.0).contains(t))
            .map(move |t| self.point(t))
            .chain([self.start, self.end])
    }

    /// Gives the point and the derivative at a share of the length.
    pub(super) fn evaluator(self) -> impl Fn(f64) -> [Complex; 2] {
        let half = self.sweep / 2.0;
        let sinc = |angle: f64, sin: f64| if angle == 0.0 { 1.0 } else { sin / angle };
        let first = (self.end - self.start) * Complex::cis(-half) / sinc(half, half.sin());
        move |t| {
            let turn = Complex::cis(half * t);
            [self.start + first * turn * (t * sinc(half * t, turn.im)), first * turn * turn]
        }
    }
}

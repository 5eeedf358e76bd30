use hodo_core::Complex;

/// The smallest upright box round some points. Without points it is the origin.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub low: Complex,
    pub high: Complex,
}

impl Extent {
    /// The longer side.
    pub fn size(self) -> f64 {
        (self.high.re - self.low.re).max(self.high.im - self.low.im)
    }

    /// Whether another box sticks out of it by no more than `slack`.
    pub fn holds(self, other: Self, slack: f64) -> bool {
        let (below, above) = (self.low - other.low, other.high - self.high);
        [below.re, below.im, above.re, above.im].iter().all(|excess| *excess <= slack)
    }

    /// The magnitude of the largest coordinate.
    pub fn furthest(self) -> f64 {
        [-self.low.re, -self.low.im, self.high.re, self.high.im].into_iter().fold(0.0, f64::max)
    }
}

impl FromIterator<Complex> for Extent {
    fn from_iter<I: IntoIterator<Item = Complex>>(points: I) -> Self {
        let boxes = points.into_iter().map(|point| Self { low: point, high: point });
        let join = |a: Self, b: Self| Self {
            low: Complex::new(a.low.re.min(b.low.re), a.low.im.min(b.low.im)),
            high: Complex::new(a.high.re.max(b.high.re), a.high.im.max(b.high.im)),
        };
        boxes.reduce(join).unwrap_or_default()
    }
}

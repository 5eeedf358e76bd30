//! The polynomial stand-ins: Bézier cubics and PH quintics.

use hodo_core::{Complex, Preimage, Segment};

use super::shape::{Ends, Shape};

/// A Bézier cubic.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cubic {
    pub points: [Complex; 4],
    pub is_line: bool,
}

impl Shape for Cubic {
    const ORDER: f64 = 6.0;
    const HAS_SPEEDS: bool = true;
    // A designer expects to find the nodes again in the other program.
    const MERGES: bool = false;

    fn line(start: Complex, end: Complex) -> Self {
        let third = (end - start) / 3.0;
        Self { points: [start, start + third, end - third, end], is_line: true }
    }

    fn joining(ends: &Ends, speeds: [f64; 2]) -> Option<Self> {
        let [start, end] = ends.points;
        let [first, last] = [0, 1].map(|k| ends.directions[k] * (speeds[k] / 3.0));
        Some(Self { points: [start, start + first, end - last, end], is_line: false })
    }

    fn evaluator(&self) -> impl Fn(f64) -> [Complex; 2] {
        let [a, b, c, d] = self.points;
        let (first, middle, last) = (b - a, c - b, d - c);
        horner([a, first * 3.0, (middle - first) * 3.0, first - middle * 2.0 + last])
    }
}

impl Shape for Segment {
    const ORDER: f64 = 6.0;
    const HAS_SPEEDS: bool = true;
    const MERGES: bool = true;

    fn line(start: Complex, end: Complex) -> Self {
        Self::line(start, end)
    }

    /// Of the four Hermite quintics, the one whose pre-image stays nearest to √chord.
    ///
    /// [`Segment::hermite`] compares all four, which is slow and can jump as the speeds change.
    fn joining(ends: &Ends, speeds: [f64; 2]) -> Option<Self> {
        let chord = ends.chord();
        let [a, c] = [0, 1].map(|k| root(ends.directions[k] * speeds[k] / chord));
        let b = (root(120.0 - (a * a + c * c) * 15.0 + a * c * 10.0) - (a + c) * 3.0) / 4.0;
        let scale = root(chord);
        let preimage = Preimage::new(&[a * scale, b * scale, c * scale]).ok()?;
        Some(Self::new(ends.points[0], preimage))
    }

    fn evaluator(&self) -> impl Fn(f64) -> [Complex; 2] {
        let w = self.preimage.coefficients();
        let (a, b, c) = (w[0], (w[1] - w[0]) * 2.0, w[0] - w[1] * 2.0 + w[2]);
        horner([self.start, a * a, a * b, (b * b + a * c * 2.0) / 3.0, b * c / 2.0, c * c / 5.0])
    }
}

/// The principal square root, without the trigonometry of [`Complex::sqrt`].
fn root(z: Complex) -> Complex {
    let larger = ((z.norm_sqr().sqrt() + z.re.abs()) / 2.0).sqrt();
    let smaller = z.im / (2.0 * larger);
    if z.re >= 0.0 {
        Complex::new(larger, smaller)
    } else {
        Complex::new(smaller.abs(), larger.copysign(z.im))
    }
}

/// Gives the value and the derivative of the polynomial with these coefficients of 1, t, t², ….
fn horner<const N: usize>(powers: [Complex; N]) -> impl Fn(f64) -> [Complex; 2] {
    move |t| {
        let (mut value, mut slope) = (powers[N - 1], Complex::ZERO);
        for k in (0..N - 1).rev() {
            (value, slope) = (value * t + powers[k], slope * t + value);
        }
        [value, slope]
    }
}

//! A straight line, by its two ends.

use hodo_core::{Complex, CurveError, Path, Segment};

use super::figure::{Dimension, Figure};

pub struct Line;

impl Figure for Line {
    const NAME: &str = "Line";
    const STEP: &str = "Draw line";
    const ORIGIN: &str = "Start";
    const DIMENSIONS: &[Dimension] = &[Dimension::Length("Length"), Dimension::Angle("Direction")];
    const USUAL: &[Complex] = &[Complex::ZERO, Complex::new(100.0, 0.0)];

    fn path(points: &[Complex], _: f64) -> Result<Path, CurveError> {
        (points[0] != points[1]).then_some(()).ok_or(CurveError::ZeroLength)?;
        Path::new(vec![Segment::line(points[0], points[1])], false)
    }

    fn dimensions(points: &[Complex]) -> Vec<f64> {
        let (length, direction) = (points[1] - points[0]).to_polar();
        vec![length, direction]
    }

    fn resized(points: &[Complex], dimensions: &[f64]) -> Vec<Complex> {
        vec![points[0], points[0] + Complex::from_polar(dimensions[0], dimensions[1])]
    }
}

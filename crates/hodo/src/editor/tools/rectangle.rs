//! An upright rectangle, by two opposite corners. It runs anticlockwise.

use hodo_core::{Complex, CurveError, Path, Segment};

use super::figure::{Dimension, Figure};
use crate::editor::canvas::outline;
use crate::editor::session::bounds_of;

pub struct Rectangle;

impl Figure for Rectangle {
    const NAME: &str = "Rectangle";
    const STEP: &str = "Draw rectangle";
    const ORIGIN: &str = "Corner";
    const DIMENSIONS: &[Dimension] = &[Dimension::Length("Width"), Dimension::Length("Height")];
    const USUAL: &[Complex] = &[Complex::ZERO, Complex::new(100.0, 60.0)];

    fn path(points: &[Complex], _: f64) -> Result<Path, CurveError> {
        let bounds = bounds_of(points.iter().copied())
            .filter(|[low, high]| low.re < high.re && low.im < high.im);
        let corners = outline(bounds.ok_or(CurveError::ZeroLength)?);
        Path::new(corners.windows(2).map(|side| Segment::line(side[0], side[1])).collect(), true)
    }

    fn dimensions(points: &[Complex]) -> Vec<f64> {
        let diagonal = points[1] - points[0];
        vec![diagonal.re.abs(), diagonal.im.abs()]
    }

    fn resized(points: &[Complex], dimensions: &[f64]) -> Vec<Complex> {
        let diagonal = points[1] - points[0];
        vec![
            points[0],
            points[0]
                + Complex::new(
                    dimensions[0].copysign(diagonal.re),
                    dimensions[1].copysign(diagonal.im),
                ),
        ]
    }

    fn constrained(first: Complex, second: Complex) -> Option<Complex> {
        let side = Self::dimensions(&[first, second]).into_iter().fold(0.0, f64::max);
        Self::resized(&[first, second], &[side; 2]).pop()
    }
}

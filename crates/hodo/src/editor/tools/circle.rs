//! A circle, by its centre and one of its points. It runs anticlockwise from its right.

use hodo_core::{Complex, CurveError, Path};

use super::figure::{Dimension, Figure};

pub struct Circle;

impl Figure for Circle {
    const NAME: &str = "Circle";
    const STEP: &str = "Draw circle";
    const ORIGIN: &str = "Centre";
    const DIMENSIONS: &[Dimension] = &[Dimension::Length("Radius")];
    const USUAL: &[Complex] = &[Complex::ZERO, Complex::new(25.0, 0.0)];

    fn path(points: &[Complex], accuracy: f64) -> Result<Path, CurveError> {
        let radius = (points[1] - points[0]).norm();
        Path::arc(points[0] + radius, Complex::I, radius, std::f64::consts::TAU, accuracy)
    }

    fn dimensions(points: &[Complex]) -> Vec<f64> {
        vec![(points[1] - points[0]).norm()]
    }

    fn resized(points: &[Complex], dimensions: &[f64]) -> Vec<Complex> {
        vec![points[0], points[0] + dimensions[0]]
    }
}

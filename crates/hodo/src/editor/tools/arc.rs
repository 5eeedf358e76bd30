//! An arc of a circle, by its two ends and a point between them.

use hodo_core::{Complex, CurveError, Path};

use super::figure::{Dimension, Figure};

pub struct Arc;

impl Figure for Arc {
    const NAME: &str = "Arc";
    const STEP: &str = "Draw arc";
    const ORIGIN: &str = "Start";
    const POINTS: usize = 3;
    const DIMENSIONS: &[Dimension] =
        &[Dimension::Length("Radius"), Dimension::Angle("Turn"), Dimension::Angle("Direction")];
    const USUAL: &[Complex] = &[Complex::ZERO, Complex::new(100.0, 0.0), Complex::new(50.0, 50.0)];

    fn path(points: &[Complex], accuracy: f64) -> Result<Path, CurveError> {
        Path::arc_through([points[0], points[2], points[1]], accuracy)
    }

    /// The angle between the chords to and from any point of an arc is half its turn.
    fn dimensions(points: &[Complex]) -> Vec<f64> {
        let chord = points[1] - points[0];
        let half = ((points[1] - points[2]) * (points[2] - points[0]).conj()).arg();
        vec![
            chord.norm() / (2.0 * half.sin().abs()),
            2.0 * half,
            (chord * Complex::cis(-half)).arg(),
        ]
    }

    fn resized(points: &[Complex], dimensions: &[f64]) -> Vec<Complex> {
        let (radius, turn, direction) = (dimensions[0], dimensions[1], dimensions[2]);
        let after = |turn: f64| {
            points[0]
                + Complex::from_polar(
                    2.0 * radius * (turn / 2.0).sin().abs(),
                    direction + turn / 2.0,
                )
        };
        vec![points[0], after(turn), after(turn / 2.0)]
    }
}

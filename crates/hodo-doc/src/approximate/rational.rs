//! Rational Bézier curves of any degree, which are the spans of a CAD program's splines.

use std::sync::Arc;

use hodo_core::Complex;

/// Our own exact offsets go up to 13, and some CAD kernels to 25.
pub(crate) const HIGHEST_DEGREE: usize = 25;

/// A control point and its positive weight.
pub(crate) type Control = (Complex, f64);

/// Between 2 and [`HIGHEST_DEGREE`] + 1 control points.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rational(Arc<[Control]>);

impl Rational {
    pub fn new(controls: impl IntoIterator<Item = Control>) -> Self {
        Self(controls.into_iter().collect())
    }

    pub fn controls(&self) -> &[Control] {
        &self.0
    }

    /// The point and the derivative, by de Casteljau's steps on points and weights apart.
    pub fn evaluate(&self, t: f64) -> [Complex; 2] {
        let degree = self.0.len() - 1;
        let mut row = [(Complex::ZERO, 0.0); HIGHEST_DEGREE + 1];
        row[..=degree].copy_from_slice(&self.0);
        for count in (2..=degree).rev() {
            (0..count).for_each(|k| row[k] = between(row[k], row[k + 1], t));
        }
        let (point, weight) = between(row[0], row[1], t);
        let speed = degree as f64 * (row[0].1 / weight) * (row[1].1 / weight);
        [point, (row[1].0 - row[0].0) * speed]
    }
}

/// The control at the share `t` of the way, in homogeneous coordinates. It is exact at both ends.
pub(crate) fn between((a, u): Control, (b, v): Control, t: f64) -> Control {
    let (u, v) = (u * (1.0 - t), v * t);
    (a * (u / (u + v)) + b * (v / (u + v)), u + v)
}

use nalgebra::Matrix4;

use super::descent::Objective;
use super::{Matrix, Quadric, Vector};
use crate::Complex;

/// A point of the plane that moves with the curve: its real and its imaginary part.
#[derive(Clone, Debug)]
pub(crate) struct MovingPoint(pub [Quadric; 2]);

impl MovingPoint {
    /// cᵀ·a·c, for the Legendre coefficients c.
    pub fn form(a: &Matrix4<f64>) -> Self {
        Self([[1.0, 0.0, 0.0, -1.0], [0.0, 1.0, 1.0, 0.0]].map(|signs| {
            Quadric::form(Matrix::from_fn(|i, j| signs[i / 4 * 2 + j / 4] * a[(i % 4, j % 4)]))
        }))
    }

    pub fn at(&self, x: &Vector) -> Complex {
        Complex::new(self.0[0].value(x), self.0[1].value(x))
    }

    /// Its scalar product with `direction`.
    pub fn along(&self, direction: Complex) -> Quadric {
        Quadric::combination(&self.0, direction.re, direction.im)
    }

    /// Half its squared distance from `target`.
    pub fn miss(&self, target: Complex) -> impl Objective {
        Miss { place: self, target }
    }
}

struct Miss<'a> {
    place: &'a MovingPoint,
    target: Complex,
}

impl Objective for Miss<'_> {
    fn value(&self, x: &Vector) -> f64 {
        0.5 * (self.place.at(x) - self.target).norm_sqr()
    }

    fn derivatives(&self, x: &Vector) -> (Vector, Matrix) {
        let (mut gradient, mut hessian) = (Vector::zeros(), Matrix::zeros());
        for (part, goal) in self.place.0.iter().zip([self.target.re, self.target.im]) {
            let (value, slope) = part.value_and_gradient(x);
            gradient += slope * (value - goal);
            hessian += slope * slope.transpose();
            part.add_hessian(value - goal, &mut hessian);
        }
        (gradient, hessian)
    }
}

use super::{Matrix, Vector, dot};

/// The function yᵀ·square·y + linear·y + constant of y = x − centre.
#[derive(Clone, Debug)]
pub(crate) struct Quadric {
    /// Keeps the digits of a small sphere far from the origin.
    centre: Vector,
    square: Matrix,
    /// The diagonal of `square` if the rest is zero, as it is for most conditions.
    diagonal: Option<Vector>,
    linear: Vector,
    constant: f64,
}

impl Quadric {
    /// xᵀ·square·x, for a symmetric matrix.
    pub fn form(square: Matrix) -> Self {
        let diagonal =
            Some(square.diagonal()).filter(|diagonal| square == Matrix::from_diagonal(diagonal));
        Self { centre: Vector::zeros(), square, diagonal, linear: Vector::zeros(), constant: 0.0 }
    }

    /// normal·x.
    pub fn linear(normal: Vector) -> Self {
        Self { linear: normal, ..Self::form(Matrix::zeros()) }
    }

    /// ‖x − centre‖².
    pub fn squared_distance(centre: Vector) -> Self {
        Self { centre, ..Self::form(Matrix::identity()) }
    }

    /// Negative inside the sphere, and near it the distance from it.
    pub fn sphere(centre: Vector, radius: f64) -> Self {
        let square = Matrix::identity() * (0.5 / radius);
        Self { centre, constant: -0.5 * radius, ..Self::form(square) }
    }

    /// The sum of two multiples of functions that have the same centre.
    pub fn combination([f, g]: &[Self; 2], a: f64, b: f64) -> Self {
        Self {
            centre: f.centre,
            square: f.square * a + g.square * b,
            diagonal: None,
            linear: f.linear * a + g.linear * b,
            constant: f.constant * a + g.constant * b,
        }
    }

    pub fn negated(self) -> Self {
        Self {
            centre: self.centre,
            linear: -self.linear,
            constant: -self.constant,
            ..Self::form(-self.square)
        }
    }

    /// This function less `level`.
    pub fn less(mut self, level: f64) -> Self {
        self.constant -= level;
        self
    }

    /// This function less its value at `x`.
    pub fn through(self, x: &Vector) -> Self {
        let level = self.value(x);
        self.less(level)
    }

    pub fn value(&self, x: &Vector) -> f64 {
        self.value_and_gradient(x).0
    }

    /// Adds `factor` times its Hessian to `sum`.
    pub fn add_hessian(&self, factor: f64, sum: &mut Matrix) {
        match &self.diagonal {
            Some(diagonal) => (0..8).for_each(|i| sum[(i, i)] += 2.0 * factor * diagonal[i]),
            None => *sum += self.square * (2.0 * factor),
        }
    }

    #[inline(always)]
    pub fn value_and_gradient(&self, x: &Vector) -> (f64, Vector) {
        let y = x - self.centre;
        let half = match &self.diagonal {
            Some(diagonal) => diagonal.component_mul(&y),
            None => self.square * y,
        };
        (dot(&(half + self.linear), &y) + self.constant, half * 2.0 + self.linear)
    }
}

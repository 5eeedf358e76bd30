//! The points of a sphere that satisfy two linear equations.

use nalgebra::Vector4;

/// A remainder below this share of the terms of an equation is rounding.
const ROUNDING: f64 = 4e-13;
/// An axis makes a direction if this much of it is left. Some axis always keeps a half.
const WELL_APART: f64 = 0.3;

/// The smaller sphere that the equations cut out: centre + radius·(a unit mix of the directions).
pub(crate) struct Section {
    pub centre: Vector4<f64>,
    pub radius: f64,
    /// Orthonormal. They depend on the left sides alone, so they hold still while a slider moves.
    pub directions: Vec<Vector4<f64>>,
}

impl Section {
    /// Solves |x| = `radius` and row·x = value in the first `dimension` coordinates.
    /// The first row is the longer, and about 1 long.
    pub(crate) fn new(
        dimension: usize,
        radius: f64,
        equations: [(Vector4<f64>, f64); 2],
    ) -> Option<Self> {
        let mut basis = Vec::with_capacity(dimension);
        let mut centre = Vector4::zeros();
        for (row, value) in equations {
            let (normal, missing) = (remainder(row, &basis), value - row.dot(&centre));
            if normal.norm() > ROUNDING {
                centre += normal * (missing / normal.norm_squared());
                basis.push(normal.normalize());
            } else if missing.abs() > ROUNDING * radius {
                return None;
            }
        }
        let rank = basis.len();
        for axis in 0..dimension {
            let direction = remainder(Vector4::ith(axis, 1.0), &basis);
            if direction.norm() > WELL_APART {
                basis.push(direction.normalize());
            }
        }
        let (room, noise) = (radius * radius - centre.norm_squared(), ROUNDING * radius * radius);
        let exists = room >= -noise && (rank < dimension || room <= noise);
        let radius = if room > noise { room.sqrt() } else { 0.0 };
        exists.then(|| Self { centre, radius, directions: basis.split_off(rank) })
    }

    /// The point at the angle whose cosine and sine these are, from the first direction.
    pub(crate) fn point(&self, cos: f64, sin: f64) -> Vector4<f64> {
        let shares = if self.directions.len() > 1 { [cos, sin] } else { [cos, 0.0] };
        let steps = self.directions.iter().zip(shares).map(|(d, share)| d * (share * self.radius));
        steps.fold(self.centre, |point, step| point + step)
    }
}

/// The part of `vector` that is orthogonal to an orthonormal `basis`.
fn remainder(vector: Vector4<f64>, basis: &[Vector4<f64>]) -> Vector4<f64> {
    // A second pass takes out what rounding left in a short remainder.
    basis.iter().chain(basis).fold(vector, |rest, unit| rest - unit * rest.dot(unit))
}

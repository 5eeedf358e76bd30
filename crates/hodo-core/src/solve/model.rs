//! One step of a descent: down a quadratic, within the directions that the conditions leave.

use nalgebra::{SMatrix, SVector};

use super::{Matrix, Vector, dot};

/// Curvatures below this share of the largest are rounding noise.
const FLAT: f64 = 1e-11;
const MOST_ROTATIONS: usize = 120;

/// A step in the span of the orthonormal `axes`, of at most `radius` along each principal axis of
/// the quadratic there, and how far the quadratic falls.
pub(super) fn minimum(
    axes: &[Vector],
    gradient: &Vector,
    hessian: &Matrix,
    radius: f64,
) -> (Vector, f64) {
    // Most families have few dimensions, and small matrices of a fixed size are far quicker.
    // nalgebra's eigenvalues cannot be asked of a generic size, so each size passes its own.
    macro_rules! of_size {
        ($($n:literal)*) => {
            match axes.len() {
                $($n => within::<$n>(axes, gradient, hessian, radius, |matrix| {
                    let found = matrix.try_symmetric_eigen(f64::EPSILON, MOST_ROTATIONS)?;
                    Some((found.eigenvalues, found.eigenvectors))
                }),)*
                _ => (Vector::zeros(), 0.0),
            }
        };
    }
    of_size!(1 2 3 4 5 6 7 8)
}

fn within<const N: usize>(
    axes: &[Vector],
    gradient: &Vector,
    hessian: &Matrix,
    radius: f64,
    eigen: impl Fn(SMatrix<f64, N, N>) -> Option<(SVector<f64, N>, SMatrix<f64, N, N>)>,
) -> (Vector, f64) {
    let bent: [Vector; N] = std::array::from_fn(|i| hessian * axes[i]);
    let slope = SVector::<f64, N>::from_fn(|i, _| dot(&axes[i], gradient));
    let curvature = SMatrix::<f64, N, N>::from_fn(|i, j| dot(&axes[i], &bent[j]));
    let flat = FLAT * (hessian.amax() + gradient.amax()) + f64::MIN_POSITIVE;

    let newton = (curvature + SMatrix::identity() * flat).cholesky().map(|c| -c.solve(&slope));
    let by = newton.filter(|step| step.norm() <= radius).or_else(|| {
        let (curvatures, principal) = eigen(curvature)?;
        let slopes = principal.tr_mul(&slope);
        let mut steps = slopes.zip_map(&curvatures, |slope, curvature| {
            (-slope / curvature.abs().max(flat)).clamp(-radius, radius)
        });
        // At a saddle, such as a line about to buckle, only the curvature shows a way down.
        let (k, lowest) = curvatures.argmin();
        if lowest < -flat && -0.5 * lowest * radius * radius > -slopes.dot(&steps) {
            steps[k] = -radius.copysign(slopes[k]);
        }
        Some(principal * steps)
    });
    let by = by.unwrap_or_else(SVector::zeros);
    let step = axes.iter().zip(&by).map(|(axis, along)| axis * *along).sum();
    (step, -(slope + curvature * by * 0.5).dot(&by))
}

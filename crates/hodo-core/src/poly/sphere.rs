//! The real points of the unit sphere at which a complex quadric vanishes: up to eight.
//!
//! On each circle of latitude the real and imaginary parts are two conics. Their resultant is a
//! polynomial of degree 8 in the height, so its roots give every circle that holds a solution.

use std::f64::consts::PI;
use std::sync::LazyLock;

use nalgebra::{Matrix3, Matrix4, Rotation3, SMatrix, SVector, Vector3};

use super::conic::Conic;
use super::{bernstein, roots};
use crate::Complex;

/// The resultant has degree 8, so this many heights determine it.
const NODES: usize = 9;
/// An extreme of the resultant within this share of its size may be a double root.
const NEAR_ROOT: f64 = 1e-6;
/// A point where both equations are below this is handed to Newton's method.
const PROMISING: f64 = 0.02;
/// Newton's method gains only a bit a round at a double root.
const MOST_ROUNDS: usize = 48;
/// A residual below this is a solution, for equations scaled to 1.
const SOLVED: f64 = 1e-13;
/// A residual below this cannot be improved.
const EXACT: f64 = 2.0 * f64::EPSILON;
/// An equation below this share of the other is rounding noise.
const DEPENDENT: f64 = 1e-14;

/// A tilt that no symmetric curve shares, so that different solutions have different heights.
static TILT: LazyLock<Matrix4<f64>> =
    LazyLock::new(|| Rotation3::from_euler_angles(0.61, 0.97, 0.37).to_homogeneous());

/// From the values at the nodes to Bernstein coefficients.
static INTERPOLATION: LazyLock<SMatrix<f64, NODES, NODES>> = LazyLock::new(|| {
    let basis = |j, k| bernstein::value(SVector::<f64, NODES>::ith(k, 1.0).as_slice(), node(j));
    SMatrix::<f64, NODES, NODES>::from_fn(basis).try_inverse().expect("the nodes differ")
});

/// Chebyshev nodes in (0, 1), which stands for heights from −1 to 1.
fn node(j: usize) -> f64 {
    0.5 - 0.5 * (PI * (j as f64 + 0.5) / NODES as f64).cos()
}

/// Every unit vector u with vᵀ·`quadric`·v = 0 for v = (u, 1). The matrix is symmetric.
///
/// Where the solutions form a whole curve, a few of its points stand for it.
pub(crate) fn solutions(quadric: &Matrix4<Complex>) -> Vec<Vector3<f64>> {
    let equations = Equations::new(quadric);
    let values = SVector::<f64, NODES>::from_fn(|j, _| {
        let (radius, _, [f, g]) = equations.on_circle(node(j));
        f.resultant(&g) / radius.powi(8)
    });
    let mut found: Vec<Vector3<f64>> = Vec::new();
    for t in roots::near_roots((*INTERPOLATION * values).as_slice(), NEAR_ROOT * values.amax()) {
        let (radius, height, [f, g]) = equations.on_circle(t);
        for z in f.zeros(PROMISING).into_iter().filter(|&z| g.value(z).abs() < PROMISING) {
            let start = Vector3::new(radius * z.re, radius * z.im, height);
            let Some(u) = equations.polish(start) else { continue };
            if !found.iter().any(|known| equations.are_one_root(known, &u)) {
                found.push(u);
            }
        }
    }
    found.iter().map(|u| TILT.transform_vector(&u.normalize())).collect()
}

/// Two real quadrics with the same zeros on the tilted sphere as the complex one.
struct Equations([Matrix4<f64>; 2]);

impl Equations {
    /// They are made orthonormal, as on a nearly straight curve one combination is far smaller.
    fn new(quadric: &Matrix4<Complex>) -> Self {
        let sphere = Matrix4::from_diagonal(&[1.0, 1.0, 1.0, -1.0].into());
        let [mut f, mut g] = [quadric.map(|z| z.re), quadric.map(|z| z.im)]
            .map(|part| TILT.transpose() * part * *TILT)
            .map(|part| part - sphere * (part.dot(&sphere) / 4.0));
        if f.norm() < g.norm() {
            std::mem::swap(&mut f, &mut g);
        }
        let size = f.norm();
        let plane =
            |axis: usize| Matrix4::from_fn(|j, k| f64::from(j.min(k) == axis && j.max(k) == 3));
        let f = f.try_normalize(0.0).unwrap_or_else(|| plane(0));
        let g = (g - f * f.dot(&g)).try_normalize(DEPENDENT * size).unwrap_or_else(|| plane(1));
        Self([f, g])
    }

    /// The radius and height of circle `t`, and the equations as conics in its direction z.
    fn on_circle(&self, t: f64) -> (f64, f64, [Conic; 2]) {
        let (s, h) = (2.0 * (t * (1.0 - t)).sqrt(), 2.0 * t - 1.0);
        let conic = |q: &Matrix4<f64>| Conic {
            a: Complex::new((q.m11 - q.m22) / 2.0, -q.m12) * (s * s),
            b: Complex::new(q.m13 * h + q.m14, -(q.m23 * h + q.m24)) * (2.0 * s),
            d: (q.m11 + q.m22) / 2.0 * s * s + (q.m33 * h + 2.0 * q.m34) * h + q.m44,
        };
        (s, h, self.0.each_ref().map(conic))
    }

    /// The residuals of both equations and the sphere's, and their Jacobian.
    fn linearised(&self, u: &Vector3<f64>) -> (Vector3<f64>, Matrix3<f64>) {
        let v = u.push(1.0);
        let [f, g] = self.0.map(|q| q * v);
        let residual = Vector3::new(f.dot(&v), g.dot(&v), u.norm_squared() - 1.0);
        (residual, Matrix3::from_columns(&[f.xyz(), g.xyz(), *u]).transpose() * 2.0)
    }

    fn polish(&self, mut u: Vector3<f64>) -> Option<Vector3<f64>> {
        let mut best = (SOLVED, None);
        for _ in 0..MOST_ROUNDS {
            let (residual, jacobian) = self.linearised(&u);
            if residual.amax() < best.0 {
                best = (residual.amax(), Some(u));
            }
            match jacobian.try_inverse() {
                Some(inverse) if best.0 > EXACT => u -= inverse * residual,
                _ => break,
            }
        }
        best.1
    }

    /// A multiple root is a small patch of solutions, so distance alone cannot tell.
    fn are_one_root(&self, u: &Vector3<f64>, v: &Vector3<f64>) -> bool {
        u.dot(v) > 0.0
            && self.linearised(&(u + v).normalize()).0.amax() < 2.0 * SOLVED
            && (u - v).norm() < PROMISING
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn diagonal(real: [f64; 4], imaginary: [f64; 4]) -> Matrix4<Complex> {
        Matrix4::from_diagonal(&[0, 1, 2, 3].map(|k| Complex::new(real[k], imaginary[k])).into())
    }

    #[test]
    fn finds_all_eight_corners_of_a_cube() {
        let found = solutions(&diagonal([1., -1., 0., 0.], [0., 1., -1., 0.]));
        assert_eq!(found.len(), 8);
        assert!(found.iter().flatten().all(|x| (3.0 * x * x - 1.0).abs() < 1e-14));
    }

    #[test]
    fn a_double_root_counts_once() {
        // x² = y² and z² = 0.
        assert_eq!(solutions(&diagonal([1., -1., 0., 0.], [0., 0., 1., 0.])).len(), 4);
    }
}

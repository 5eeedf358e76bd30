//! Equal Legendre magnitudes, with the last two directions chosen to keep the end tangents.
//!
//! Call those directions x and y, as unit numbers. Keeping δw(0) parallel to w₀ and δw(1) to wₘ
//! is linear in them. That cuts a circle from the sphere |x|² + |y|² = 2, and |x|² = |y|² is a
//! conic that meets the circle in up to four points.

use std::f64::consts::SQRT_2;

use nalgebra::Vector4;

use super::base::{Base, Coefficients};
use super::{NoSolution, bernstein};
use crate::Complex;
use crate::poly::conic::Conic;
use crate::poly::section::Section;

/// The conic touches the circle if it comes this near.
const TOUCHING: f64 = 1e-13;

pub(super) fn changes(base: &Base, r: f64, phi: &[f64]) -> Result<Vec<Coefficients>, NoSolution> {
    if r == 0.0 {
        return Ok(vec![Coefficients::zeros()]);
    }
    let m = base.degree;
    let given = base.to_bernstein(&bernstein::change(&[1.0], phi));
    let [x, y] = [m - 1, m].map(|k| base.to_bernstein(&Coefficients::ith(k, Complex::ONE)));
    let equations = [(0, base.headings[0]), (m, base.headings[1])].map(|(end, heading)| {
        let [given, x, y] = [given, x, y].map(|part| part[end] * heading.conj());
        (Vector4::new(x.im, x.re, y.im, y.re), -given.im)
    });
    let directions = Section::new(4, SQRT_2, equations).map(|circle| unit_pairs(&circle));
    let change = |[a, b]: [Complex; 2]| (given + x * a + y * b).scale(r);
    let changes: Vec<_> = directions.into_iter().flatten().map(change).collect();
    match (changes.is_empty(), m) {
        (false, _) => Ok(changes),
        (true, 1) => Err(NoSolution::Degree(
            "equal Legendre magnitudes keep a cubic's tangents only if they are within 120° of \
             each other; use the Bernstein form, or a quintic",
        )),
        (true, _) => Err(NoSolution::NoRealSolution(
            "no change of equal magnitudes keeps both tangents in this direction; turn φ",
        )),
    }
}

/// The points (x, y) of the circle with |x| = |y|.
fn unit_pairs(circle: &Section) -> Vec<[Complex; 2]> {
    let form = |p: &Vector4<f64>, q: &Vector4<f64>| p.x * q.x + p.y * q.y - p.z * q.z - p.w * q.w;
    let (c, [u, v]) = (circle.centre, [0, 1].map(|k| circle.directions[k] * circle.radius));
    let conic = Conic {
        a: Complex::new((form(&u, &u) - form(&v, &v)) / 2.0, -form(&u, &v)),
        b: Complex::new(form(&c, &u), -form(&c, &v)) * 2.0,
        d: form(&c, &c) + (form(&u, &u) + form(&v, &v)) / 2.0,
    };
    let points = conic.zeros(TOUCHING).into_iter().map(|z| circle.point(z.re, z.im));
    points.map(|p| [Complex::new(p.x, p.y), Complex::new(p.z, p.w)]).collect()
}

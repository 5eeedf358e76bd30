//! The judge is brute force on dense polygons, which shares nothing with the code under test.

mod figures;
mod seeded;

use std::f64::consts::TAU;

use crate::curve::line::{between, chord_passes, share_at};
use crate::samples::{c, dense};
use crate::{Complex, Contour, Inside, Material, Node, OffsetPiece, Path, Trimmed};

fn polygon(points: &[(f64, f64)], closed: bool) -> Path {
    Path::through(&points.iter().map(|&(x, y)| Node::Corner(c(x, y))).collect::<Vec<_>>(), closed)
        .unwrap()
}

/// Anticlockwise.
fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Path {
    polygon(&[(x, y), (x + width, y), (x + width, y + height), (x, y + height)], true)
}

fn circle(centre: Complex, radius: f64) -> Path {
    Path::arc(centre + radius, Complex::I, radius, TAU, 1e-4 * radius).unwrap()
}

fn nested(paths: &[Path]) -> Material<'_> {
    let mut material = Material::default();
    paths.iter().for_each(|path| material.add([path], Inside::NonZero, None));
    material
}

fn points(contour: &Contour, steps: u32) -> Vec<Complex> {
    let along = |piece: &OffsetPiece| {
        (0..=steps).map(|i| piece.point(f64::from(i) / f64::from(steps))).collect::<Vec<_>>()
    };
    contour.pieces.iter().flat_map(along).collect()
}

fn total_length(trimmed: &Trimmed) -> f64 {
    assert!(!trimmed.has_gaps);
    let of = |contour| points(contour, 2000).windows(2).map(|p| (p[1] - p[0]).norm()).sum::<f64>();
    trimmed.contours.iter().map(of).sum()
}

fn polyline_distance(line: &[Complex], point: Complex) -> f64 {
    let square =
        |p: &[Complex]| (between([p[0], p[1]], share_at([p[0], p[1]], point)) - point).norm_sqr();
    line.windows(2).map(square).fold(f64::INFINITY, f64::min).sqrt()
}

fn winding(ring: &[Complex], point: Complex) -> i32 {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| chord_passes(*a, *b, point)).sum()
}

/// The widest gap between two pieces that should meet.
fn widest_gap(trimmed: &Trimmed) -> f64 {
    let gaps = trimmed.contours.iter().flat_map(|Contour { pieces, closed, .. }| {
        let nexts = pieces[1..].iter().chain(pieces.first().filter(|_| *closed));
        pieces.iter().zip(nexts).map(|(a, b)| (a.point(1.0) - b.point(0.0)).norm())
    });
    gaps.fold(0.0, f64::max)
}

fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

fn outline(path: &Path) -> Vec<Complex> {
    dense(path, 100)
}

//! Convex polygons, anticlockwise.

use crate::Complex;
use crate::curve::{cross, dot};

/// The corners of a regular polygon around the unit circle, which stands in for a round pen.
const PEN: [Complex; 8] = {
    const TAN: f64 = std::f64::consts::SQRT_2 - 1.0;
    [
        Complex::new(1.0, TAN),
        Complex::new(TAN, 1.0),
        Complex::new(-TAN, 1.0),
        Complex::new(-1.0, TAN),
        Complex::new(-1.0, -TAN),
        Complex::new(-TAN, -1.0),
        Complex::new(TAN, -1.0),
        Complex::new(1.0, -TAN),
    ]
};

/// The unit vector to the right of `along`, which is out of a polygon; zero for zero.
pub fn outwards(along: Complex) -> Complex {
    Complex::new(along.im, -along.re) / (along.norm_sqr().sqrt() + f64::MIN_POSITIVE)
}

/// Each item with the one after it, round the ring.
pub fn sides<T>(ring: &[T]) -> impl Iterator<Item = (&T, &T)> {
    ring.iter().zip(ring.iter().skip(1).chain(ring.first()))
}

/// The corners of the convex hull of labelled points, by Andrew's monotone chain.
pub fn hull<T: Copy>(mut points: Vec<(Complex, T)>) -> Vec<(Complex, T)> {
    points.sort_unstable_by(|(a, _), (b, _)| {
        a.re.total_cmp(&b.re).then_with(|| a.im.total_cmp(&b.im))
    });
    points.dedup_by_key(|(point, _)| *point);
    if points.len() < 3 {
        return points;
    }
    let mut corners: Vec<(Complex, T)> = Vec::with_capacity(points.len() + 4);
    for _ in 0..2 {
        let start = corners.len();
        // Each chain needs only the points on its own side.
        let (first, across) = (points[0].0, points[points.len() - 1].0 - points[0].0);
        for &next in points.iter().filter(|(point, _)| cross(across, point - first) <= 0.0) {
            while let [.., (a, _), (b, _)] = corners[start..]
                && cross(b - a, next.0 - a) <= 0.0
            {
                corners.pop();
            }
            corners.push(next);
        }
        corners.pop();
        points.reverse();
    }
    corners
}

/// A polygon without the corners that it can lose and shrink by at most `tolerance`.
pub fn thinned<T: Copy>(corners: &[(Complex, T)], tolerance: f64) -> Vec<(Complex, T)> {
    let at = |i: usize| corners[i % corners.len()].0;
    let spans = |from: usize, to: usize| {
        let (start, side) = (at(from), at(to) - at(from));
        (from + 1..to).map(|i| at(i) - start).all(|p| {
            dot(p, outwards(side)) <= tolerance && (0.0..=side.norm_sqr()).contains(&dot(p, side))
        })
    };
    let (mut kept, mut from) = (Vec::new(), 0);
    while from < corners.len() {
        kept.push(corners[from]);
        let longer = (from + 2..=corners.len())
            .take_while(|&to| to - from < corners.len() && spans(from, to));
        from = longer.last().unwrap_or(from + 1);
    }
    kept
}

/// The polygon grown by `margin` all round.
pub fn grown(corners: &[Complex], margin: f64) -> Vec<Complex> {
    // The corner of the pen that is furthest out beside a side.
    let nib = |side: Complex| {
        let (x, y) = (side.im, -side.re);
        let in_quadrant = usize::from(y.abs() > x.abs());
        let in_half = if x < 0.0 { 3 - in_quadrant } else { in_quadrant };
        if y < 0.0 { 7 - in_half } else { in_half }
    };
    let [.., _, last] = corners else {
        return corners.iter().flat_map(|point| PEN.map(|nib| point + nib * margin)).collect();
    };
    let mut outline = Vec::with_capacity(corners.len() + PEN.len());
    let mut from = nib(corners[0] - last);
    for (corner, next) in sides(corners) {
        let to = nib(next - corner);
        // Rounding can turn a flat corner one step back, which is no turn of seven steps.
        let steps = Some((to + 8 - from) % 8).filter(|&steps| steps < 7).unwrap_or(0);
        outline.extend((from..=from + steps).map(|k| corner + PEN[k % 8] * margin));
        from = (from + steps) % 8;
    }
    outline
}

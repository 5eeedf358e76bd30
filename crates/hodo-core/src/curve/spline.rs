//! C² PH quintic splines.
//!
//! The knots are spaced by chord length, which keeps unevenly spaced points free of loops. Over
//! the whole spline the pre-image is a C¹ quadratic spline with one unknown zᵢ for each segment.
//! Meeting the points gives one quadratic equation in zᵢ₋₁, zᵢ and zᵢ₊₁ for each, so a Newton
//! step is one tridiagonal solve.

use super::{CurveError, Path, Preimage, Segment};
use crate::Complex;

/// Newton's method stops when every chord is met to this share of its length.
const ACCURACY: f64 = 4e-15;
const MOST_ITERATIONS: usize = 30;

/// A point for [`Path::through`], and how the path passes it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Node {
    /// With continuous tangent and curvature.
    Smooth(Complex),
    /// With a corner.
    Corner(Complex),
    /// At the first value, with the second as the derivative r′ of both segments that meet there.
    Tangent(Complex, Complex),
}

impl Node {
    /// Where the node is.
    pub fn point(&self) -> Complex {
        match *self {
            Self::Smooth(point) | Self::Corner(point) | Self::Tangent(point, _) => point,
        }
    }

    fn derivative(&self) -> Option<Complex> {
        match *self {
            Self::Tangent(_, derivative) if derivative != Complex::ZERO => Some(derivative),
            _ => None,
        }
    }
}

impl Path {
    /// The PH quintic spline through `nodes`, in time linear in their number.
    ///
    /// A point that repeats the one before it is skipped. An end without a tangent gets a cubic span.
    pub fn through(nodes: &[Node], closed: bool) -> Result<Self, CurveError> {
        let mut nodes = nodes.to_vec();
        let size =
            |node: &Node| node.point().norm_sqr() + node.derivative().map_or(0.0, |d| d.norm_sqr());
        if !nodes.iter().all(|node| size(node).is_finite()) {
            return Err(CurveError::NotFinite);
        }
        nodes.dedup_by_key(|node| node.point());
        if closed && nodes.len() > 1 && nodes[0].point() == nodes[nodes.len() - 1].point() {
            nodes.pop();
        }
        if nodes.len() < 2 + usize::from(closed) {
            return Err(CurveError::TooFewNodes);
        }
        let is_break = |node: &Node| !matches!(node, Node::Smooth(_));
        let first_break = nodes.iter().position(is_break).filter(|_| closed);
        if closed {
            nodes.rotate_left(first_break.unwrap_or(0));
            nodes.push(nodes[0]);
        }
        let mut segments = Vec::with_capacity(nodes.len());
        let mut from = 0;
        for to in 1..nodes.len() {
            if is_break(&nodes[to]) || to == nodes.len() - 1 {
                segments.extend(run(&nodes[from..=to], closed && first_break.is_none())?);
                from = to;
            }
        }
        segments.rotate_right(first_break.unwrap_or(0));
        Self::new(segments, closed)
    }
}

/// The segments from one break to the next, or all round a `periodic` loop.
fn run(nodes: &[Node], periodic: bool) -> Result<Vec<Segment>, CurveError> {
    let ends = [nodes[0].derivative(), nodes[nodes.len() - 1].derivative()];
    match (nodes, ends) {
        ([a, b], [None, None]) => return Ok(vec![Segment::line(a.point(), b.point())]),
        ([a, b], [Some(first), Some(last)]) => {
            return Ok(vec![Segment::hermite(a.point(), first, b.point(), last)]);
        }
        _ => {}
    }
    let system = System::new(nodes, ends, periodic);
    // Where one leap from the polygon fails, the same way in small steps usually succeeds.
    let z = [1, 8, 64].into_iter().find_map(|stages| system.solve(stages));
    let z = z.ok_or(CurveError::NoSpline)?;
    let segment = |i: usize| {
        let [a, b] = system.end_values(&z, i).map(|end| end.0);
        let w = Preimage::from_fn(2, |k| [a, z[i], b][k] * system.spans[i].sqrt());
        Segment::new(nodes[i].point(), w)
    };
    Ok((0..z.len()).map(segment).collect())
}

struct System {
    /// The chord lengths.
    spans: Vec<f64>,
    /// The square roots of the unit chords, each on the branch of the one before.
    guess: Vec<Complex>,
    /// The pre-image at the ends that have a given derivative.
    clamps: [Option<Complex>; 2],
    /// In a loop, the sign that the pre-image picks up on its way round.
    wrap: Option<f64>,
}

impl System {
    fn new(nodes: &[Node], derivatives: [Option<Complex>; 2], periodic: bool) -> Self {
        let side = |z: Complex, near: Complex| if (z * near.conj()).re < 0.0 { -1.0 } else { 1.0 };
        let chords = nodes.windows(2).map(|pair| pair[1].point() - pair[0].point());
        let spans: Vec<_> = chords.clone().map(Complex::norm).collect();
        let mut guess: Vec<_> = chords.zip(&spans).map(|(chord, h)| (chord / h).sqrt()).collect();
        for i in 1..guess.len() {
            guess[i] = guess[i] * side(guess[i], guess[i - 1]);
        }
        let last = guess.len() - 1;
        let clamps = [(0, derivatives[0]), (last, derivatives[1])].map(|(i, derivative)| {
            let root = (derivative? / spans[i]).sqrt();
            Some(root * side(root, guess[i]))
        });
        let wrap = periodic.then(|| side(guess[0], guess[last]));
        Self { spans, guess, clamps, wrap }
    }

    /// The pre-image at both ends of segment i, each with its derivatives by zᵢ₋₁, zᵢ and zᵢ₊₁.
    fn end_values(&self, z: &[Complex], i: usize) -> [(Complex, [f64; 3]); 2] {
        let n = z.len();
        let [first, last] = [0, 1].map(|side| {
            let (j, at_end) = [((i + n - 1) % n, i == 0), ((i + 1) % n, i == n - 1)][side];
            let sign = match (at_end, self.wrap) {
                (false, _) => 1.0,
                (true, Some(sign)) => sign,
                (true, None) => return self.clamps[side].map(|value| (value, [0.0; 3])),
            };
            let share = self.spans[i] / (self.spans[i] + self.spans[j]);
            let mut slopes = [0.0, 1.0 - share, 0.0];
            slopes[2 * side] = sign * share;
            Some((z[i] * (1.0 - share) + z[j] * (sign * share), slopes))
        });
        // A free end continues the pre-image in a straight line.
        let mirrored = |other: Option<(Complex, [f64; 3])>| {
            let (value, [a, b, c]) = other.unwrap_or((z[i], [0.0, 1.0, 0.0]));
            (z[i] * 2.0 - value, [-a, 2.0 - b, -c])
        };
        [first.unwrap_or_else(|| mirrored(last)), last.unwrap_or_else(|| mirrored(first))]
    }

    /// The miss in the unit chord of segment i, and its row of the Jacobian.
    fn equation(&self, z: &[Complex], i: usize) -> (Complex, [Complex; 3]) {
        let [(a, by_a), (b, by_b)] = self.end_values(z, i);
        let chord = Preimage::from_fn(2, |k| [a, z[i], b][k]).chord();
        let (da, db) = (a * 6.0 + z[i] * 3.0 + b, b * 6.0 + z[i] * 3.0 + a);
        let mut row = [0, 1, 2].map(|k| (da * by_a[k] + db * by_b[k]) / 15.0);
        row[1] += (z[i] * 4.0 + (a + b) * 3.0) / 15.0;
        (chord - self.guess[i] * self.guess[i], row)
    }

    /// Newton's method, removing the first guess's miss in this many stages.
    fn solve(&self, stages: usize) -> Option<Vec<Complex>> {
        let mut z = self.guess.clone();
        let first_miss: Vec<_> = (0..z.len()).map(|i| self.equation(&z, i).0).collect();
        let (mut misses, mut rows) = (Vec::new(), Vec::new());
        'stages: for stage in (0..stages).rev() {
            for _ in 0..MOST_ITERATIONS {
                misses.clear();
                rows.clear();
                for (i, first) in first_miss.iter().enumerate() {
                    let (miss, row) = self.equation(&z, i);
                    misses.push(miss - first * (stage as f64 / stages as f64));
                    rows.push(row);
                }
                let met = |(miss, row): (&Complex, &[Complex; 3])| {
                    miss.l1_norm()
                        <= ACCURACY * (1.0 + row.iter().map(Complex::norm_sqr).sum::<f64>())
                };
                if misses.iter().zip(&rows).all(met) {
                    continue 'stages;
                }
                if self.wrap.is_some() {
                    solve_cyclic(&mut rows, &mut misses);
                } else {
                    solve_tridiagonal(&rows, &mut misses);
                }
                z.iter_mut().zip(&misses).for_each(|(z, step)| *z -= step);
            }
            return None;
        }
        Some(z)
    }
}

/// The Thomas algorithm. The solution replaces the right-hand side `x`.
fn solve_tridiagonal(rows: &[[Complex; 3]], x: &mut [Complex]) {
    let mut upper = Vec::with_capacity(x.len());
    let (mut last_upper, mut last_x) = (Complex::ZERO, Complex::ZERO);
    for ([below, diagonal, above], x) in rows.iter().zip(x.iter_mut()) {
        let pivot = (diagonal - below * last_upper).inv();
        (last_upper, last_x) = (above * pivot, (*x - below * last_x) * pivot);
        *x = last_x;
        upper.push(last_upper);
    }
    for i in (0..x.len() - 1).rev() {
        x[i] -= upper[i] * x[i + 1];
    }
}

/// The same with entries in the two far corners, by the Sherman–Morrison formula.
fn solve_cyclic(rows: &mut [[Complex; 3]], x: &mut [Complex]) {
    let last = x.len() - 1;
    let (top, bottom, gamma) = (rows[0][0], rows[last][2], -rows[0][1]);
    rows[0][1] -= gamma;
    rows[last][1] -= bottom * top / gamma;
    let mut u = vec![Complex::ZERO; x.len()];
    (u[0], u[last]) = (gamma, bottom);
    solve_tridiagonal(rows, x);
    solve_tridiagonal(rows, &mut u);
    let factor = (x[0] + x[last] * top / gamma) / (1.0 + u[0] + u[last] * top / gamma);
    x.iter_mut().zip(u).for_each(|(x, u)| *x -= factor * u);
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::Join;
    use crate::samples::{c, point};

    #[test]
    fn splines_pass_through_any_points_with_two_continuous_derivatives() {
        let mut rng = Rng::with_seed(8);
        for round in 0..400 {
            let scale = 10f64.powi(rng.i32(-3..4));
            let points: Vec<_> = (0..rng.usize(3..30)).map(|_| point(&mut rng) * scale).collect();
            let nodes: Vec<_> = points.iter().copied().map(Node::Smooth).collect();
            let path = Path::through(&nodes, round % 2 == 0).unwrap();
            for (node, expected) in points.iter().enumerate() {
                let [before, after] = path.sides(node).map(|side| Some(path.segments()[side?]));
                assert!(after.is_none_or(|after| after.start == *expected));
                assert!(before.is_none_or(|b| (b.point(1.0) - expected).norm() < 1e-12 * scale));
                if let (Some(before), Some(after)) = (before, after) {
                    let span = |s: &Segment| (s.end() - s.start).norm();
                    let first = before.derivative(1.0) / span(&before)
                        - after.derivative(0.0) / span(&after);
                    let second = |s: &Segment, t| {
                        s.preimage.value(t) * s.preimage.slope(t) / span(s).powi(2)
                    };
                    assert!(first.norm() < 1e-10);
                    assert!((second(&before, 1.0) - second(&after, 0.0)).norm() * scale < 1e-8);
                }
            }
        }
    }

    #[test]
    fn unevenly_spaced_points_of_a_circle_give_nearly_that_circle() {
        let angles = [0.0, 0.02, 0.7, 1.5, 1.6, 2.4, 3.1, 3.9, 4.0, 4.8, 5.6];
        let path = Path::through(&angles.map(|a| Node::Smooth(Complex::cis(a))), true).unwrap();
        // The classical error bound 5h⁴/384 of a C² cubic spline, for the widest gap h.
        let bound = 5.0 * 0.8f64.powi(4) / 384.0;
        for segment in path.segments() {
            assert!(
                (0..10).all(|i| (segment.point(f64::from(i) / 10.0).norm() - 1.0).abs() < bound)
            );
        }
    }

    #[test]
    fn corners_and_tangents_break_the_spline_where_they_are() {
        let nodes = [
            Node::Smooth(c(0.0, 0.0)),
            Node::Corner(c(10.0, 0.0)),
            Node::Smooth(c(9.0, 6.0)),
            Node::Tangent(c(4.0, 10.0), c(-9.0, 1.0)),
        ];
        let path = Path::through(&nodes, true).unwrap();
        let joins = [Join::Curvature, Join::Corner, Join::Curvature, Join::Tangent];
        assert_eq!([0, 1, 2, 3].map(|node| path.join(node).unwrap()), joins);
        assert!((path.segments()[3].derivative(0.0) - c(-9.0, 1.0)).norm() < 1e-12);
    }

    #[test]
    fn repeated_collinear_and_reversing_points_are_ordinary_input() {
        let along = |xs: &[f64]| {
            Path::through(&xs.iter().map(|&x| Node::Smooth(c(x, 0.0))).collect::<Vec<_>>(), false)
        };
        assert!((along(&[0.0, 1.0, 1.0, 100.0]).unwrap().arc_length() - 100.0).abs() < 1e-12);
        assert_eq!(along(&[0.0, 5.0, 0.0, 5.0]).unwrap().segments().len(), 3);
        assert_eq!(along(&[2.0, 2.0]), Err(CurveError::TooFewNodes));
        assert_eq!(along(&[2.0, f64::NAN]), Err(CurveError::NotFinite));
    }
}

//! Splines as Bézier spans.

use hodo_core::Complex;
use nalgebra::Vector3;

use super::Skipped;
use super::record::Record;
use super::space::Space;
use crate::FileError;
use crate::approximate::{Control, HIGHEST_DEGREE, Outline, Piece, Rational, between};

const CLOSED_OR_PERIODIC: i64 = 1 | 2;
/// Knots that differ by less than this share of their range are one.
const SAME_KNOT: f64 = 1e-13;
/// Weights that differ by less than this share are equal, and points so near a chord lie on it.
const ROUNDING: f64 = 1e-13;
/// The ends of a spline are apart if their gap is this share of its control polygon's length.
const APART: f64 = 1e-3;
/// Each sweep over the equations of the fit points at least halves the error.
const SWEEPS: usize = 60;

pub(super) fn outline(
    record: &Record,
    controls: &[Vector3<f64>],
    fit_points: &[Vector3<f64>],
    space: &Space,
) -> Result<Result<Outline, Skipped>, FileError> {
    let is_loop = record.has_flag(CLOSED_OR_PERIODIC)?;
    if controls.is_empty() {
        let tangent = |code| Ok::<_, FileError>(record.point(code)?.try_normalize(0.0));
        return Ok(Ok(through(fit_points, [tangent(12)?, tangent(13)?], is_loop, space)));
    }
    let mut weights = record.numbers(41)?;
    weights.resize(controls.len(), 1.0);
    let controls = controls.iter().map(|&point| space.point(point)).zip(weights).collect();
    Ok(spans(record.integer(71, 3)?.max(0) as usize, controls, record.numbers(40)?, is_loop))
}

fn spans(
    degree: usize,
    mut controls: Vec<Control>,
    mut knots: Vec<f64>,
    is_loop: bool,
) -> Result<Outline, Skipped> {
    const FAULTY: Skipped = "Skipped a spline whose degree, knots or weights are faulty";
    let count = controls.len();
    if !(1..=HIGHEST_DEGREE).contains(&degree)
        || degree >= count
        || controls.iter().any(|c| c.1 <= 0.0)
    {
        return Err(FAULTY);
    }
    // LibreCAD gives a closed spline the knots of an open one, and draws it as if it had none.
    let is_clamped = knots.len() == count + degree + 1 && knots[0] == knots[degree];
    let perimeter: f64 = controls.windows(2).map(|pair| (pair[1].0 - pair[0].0).norm()).sum();
    if is_loop && is_clamped && (controls[count - 1].0 - controls[0].0).norm() > APART * perimeter {
        knots.clear();
    }
    if is_loop && knots.is_empty() {
        knots = (0..=count).map(|k| k as f64).collect();
    } else if knots.is_empty() {
        knots = (0..=count + degree).map(|k| k.clamp(degree, count) as f64).collect();
    }
    // A periodic spline may give one period only, which then has to be wrapped round.
    if is_loop && knots.len() == count + 1 {
        let period = knots[count] - knots[0];
        let before = knots[count - degree..count].iter().map(|knot| knot - period);
        let after = knots[1..=degree].iter().map(|knot| knot + period);
        knots = before.chain(knots.iter().copied()).chain(after).collect();
        controls.extend_from_within(..degree);
    }
    if knots.len() != controls.len() + degree + 1 || !knots.is_sorted() {
        return Err(FAULTY);
    }
    let shortest = SAME_KNOT * (knots[controls.len()] - knots[degree]);
    let mut pieces = Vec::new();
    for k in (degree..controls.len()).filter(|&k| knots[k + 1] - knots[k] > shortest) {
        push(&mut pieces, bezier(&controls[k - degree..=k], &knots[k + 1 - degree..=k + degree]));
    }
    // If it ends where it starts, it is closed as any other outline is.
    Ok(Outline { pieces, closed: false })
}

/// The Bézier form of one span, from the p + 1 controls and 2p knots that act on it.
///
/// Inserting the span's first knot until it is p-fold is de Boor's algorithm there, and the same
/// for its last knot leaves the Bézier points.
fn bezier(controls: &[Control], knots: &[f64]) -> Vec<Control> {
    let (p, mut points) = (controls.len() - 1, controls.to_vec());
    let (from, to) = (knots[p - 1], knots[p]);
    for round in 1..p {
        for i in 0..p - round {
            let (low, high) = (knots[i + round - 1], knots[i + p]);
            points[i] = between(points[i], points[i + 1], (from - low) / (high - low));
        }
    }
    for round in 1..p {
        for i in (round + 1..=p).rev() {
            points[i] =
                between(points[i - 1], points[i], (to - from) / (knots[p + i - round] - from));
        }
    }
    points
}

fn push(pieces: &mut Vec<Piece>, span: Vec<Control>) {
    let (start, end) = (span[0].0, span[span.len() - 1].0);
    let noise = ROUNDING * (start.l1_norm() + end.l1_norm());
    let places: Vec<_> = span.iter().map(|(point, _)| (point - start) / (end - start)).collect();
    let is_line = places.iter().all(|place| place.im.abs() * (end - start).norm() <= noise)
        && places.is_sorted_by(|a, b| a.re <= b.re);
    let is_polynomial = span.iter().all(|(_, weight)| (weight / span[0].1 - 1.0).abs() <= ROUNDING);
    match span[..] {
        _ if span.iter().all(|(point, _)| *point == start) => {}
        _ if is_line || span.len() == 2 => pieces.push(Piece::Line(start, end)),
        [_, (handle, _), _] if is_polynomial => {
            let [first, second] = [start, end].map(|end| end + (handle - end) * (2.0 / 3.0));
            Piece::push_cubic(pieces, [start, first, second, end]);
        }
        [_, (first, _), (second, _), _] if is_polynomial => {
            Piece::push_cubic(pieces, [start, first, second, end])
        }
        _ => pieces.push(Piece::Rational(Rational::new(span))),
    }
}

/// The C² cubic spline that AutoCAD draws through fit points: its knots are spaced by chord
/// length, and an end without a unit tangent has no curvature.
///
/// The derivatives d at the points solve hᵢ·dᵢ₋₁ + 2(hᵢ₋₁ + hᵢ)·dᵢ + hᵢ₋₁·dᵢ₊₁ = 3(hᵢ·sᵢ₋₁ + hᵢ₋₁·sᵢ),
/// for chords of length h and direction s. The diagonal dominates, so Gauss–Seidel converges.
fn through(
    points: &[Vector3<f64>],
    tangents: [Option<Vector3<f64>>; 2],
    is_loop: bool,
    space: &Space,
) -> Outline {
    let mut points = points.to_vec();
    points.extend(points.first().copied().filter(|_| is_loop));
    points.dedup();
    let lengths: Vec<_> = points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).collect();
    let n = lengths.len();
    let slopes: Vec<Complex> =
        (0..n).map(|i| space.vector(points[i + 1] - points[i]) / lengths[i]).collect();
    let is_periodic = is_loop && tangents == [None; 2];
    let given = tangents.map(|tangent| tangent.map(|tangent| space.vector(tangent)));
    let mut d = vec![Complex::ZERO; n + 1];
    for _ in (0..SWEEPS).filter(|_| n > 0) {
        for i in 0..=n {
            d[i] = if (i > 0 && i < n) || is_periodic {
                let (before, after) = ((i + n - 1) % n, i % n);
                let (g, h) = (lengths[before], lengths[after]);
                ((slopes[before] * 3.0 - d[before]) * h + (slopes[after] * 3.0 - d[after + 1]) * g)
                    / (2.0 * (g + h))
            } else if i == 0 {
                given[0].unwrap_or((slopes[0] * 3.0 - d[1]) / 2.0)
            } else {
                given[1].unwrap_or((slopes[n - 1] * 3.0 - d[n - 1]) / 2.0)
            };
        }
    }
    let mut pieces = Vec::with_capacity(n);
    for (i, length) in lengths.into_iter().enumerate() {
        let (start, end) = (space.point(points[i]), space.point(points[i + 1]));
        Piece::push_cubic(
            &mut pieces,
            [start, start + d[i] * length / 3.0, end - d[i + 1] * length / 3.0, end],
        );
    }
    Outline { pieces, closed: is_loop }
}

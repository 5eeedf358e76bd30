//! Conditions and fairing against an optimiser that shares nothing with the constrained one. It takes
//! f as a quadratic spline over the length, samples every limit, and charges for what is missed.

use nalgebra::DVector;

use super::super::course::Course;
use super::super::local::Local;
use super::super::need::needs;
use super::conditions::*;
use super::dense::cost_of;
use super::*;
use crate::Effort;
use crate::solve::reference::minimise;

const CELLS: usize = 48;
const STEPS: usize = 3;

/// A trial curve, scaled to a base of length 1.
struct Trial {
    /// At each end of a step.
    points: Vec<Complex>,
    /// The curvature and the length of each step.
    bends: Vec<(f64, f64)>,
    /// Numbers whose squares sum to ∫|δr|²/ℓ² + |f|² + ℓ²|fₛ|².
    costs: Vec<f64>,
}

/// The trial with the ends and tangents of a shape that has the least sum of squares of `objective`,
/// with every one of `misses` zero. `scale` is ℓ as a share of the length. The first term of
/// the cost counts only if it `is_sprung`.
fn optimum(
    shape: &SpanShape,
    (scale, is_sprung): (f64, bool),
    objective: impl Fn(&Trial) -> Vec<f64>,
    misses: impl Fn(&Trial) -> Vec<f64>,
) -> Trial {
    let (length, count) = (shape.arc_length(), CELLS * STEPS);
    let share = |k: usize, of: usize| k as f64 / of as f64;
    let tangent = |s| Some(shape.at_share(s)).map(|at| shape.segments()[at.segment].tangent(at.t));
    let old: Vec<_> = (0..=count).map(|k| shape.point(share(k, count)) / length).collect();
    let turns: Vec<_> = (0..count)
        .map(|k| (tangent(share(k + 1, count)).unwrap() / tangent(share(k, count)).unwrap()).arg())
        .collect();
    let trial = |x: &DVector<f64>| {
        // The control points beyond the ends mirror Im f, which keeps the tangents.
        let control = |k: usize| match k {
            0 => c(x[0], -x[3]),
            _ if k > CELLS => c(x[2 * k], -x[2 * k - 1]),
            _ => c(x[2 * k], x[2 * k + 1]),
        };
        let mut trial = Trial { points: vec![old[0]], bends: Vec::new(), costs: Vec::new() };
        for (k, turn) in turns.iter().enumerate() {
            let [a, b, d] = [0, 1, 2].map(|j| control(k / STEPS + j));
            let [from, middle, to] = [0.0, 0.5, 1.0].map(|part| {
                let u = ((k % STEPS) as f64 + part) / STEPS as f64;
                (a + b) / 2.0 + (b - a) * u + (a - 2.0 * b + d) * u * u / 2.0
            });
            let (factor, root) = ((1.0 + middle).powi(2), (count as f64).sqrt());
            trial.points.push(trial.points[k] + (old[k + 1] - old[k]) * factor);
            let step = factor.norm() / count as f64;
            trial.bends.push(((turn + 2.0 * ((1.0 + to) / (1.0 + from)).arg()) / step, step));
            let way = (trial.points[k] + trial.points[k + 1] - old[k] - old[k + 1]) / 2.0;
            let way = way * f64::from(is_sprung);
            let parts = [way / scale / root, middle / root, (to - from) * root * scale];
            trial.costs.extend(parts.into_iter().flat_map(|part| [part.re, part.im]));
        }
        trial
    };
    let all_misses = |trial: &Trial| {
        let end = trial.points[count] - old[count];
        [misses(trial), vec![end.re, end.im]].concat()
    };
    let mut x = DVector::zeros(2 * (CELLS + 2));
    for weight in [3.0, 30.0, 300.0, 3000.0] {
        x = minimise(x, |x| {
            let trial = trial(x);
            objective(&trial)
                .into_iter()
                .chain(all_misses(&trial).iter().map(|miss| weight * miss))
                .collect()
        });
    }
    assert!(all_misses(&trial(&x)).iter().all(|miss| miss.abs() < 1e-4));
    trial(&x)
}

fn squares(numbers: &[f64]) -> f64 {
    numbers.iter().map(|x| x * x).sum()
}

#[test]
fn conditions_cost_within_a_twentieth_of_the_optimum() {
    let (base, size, centre) = (whole(&cap()), cap().arc_length(), c(170.0, 112.0));
    for (total, least, gap) in [
        (None, Some(100.0), None),
        (None, None, Some(15.0)),
        (None, Some(90.0), Some(15.0)),
        (Some(480.0), Some(78.0), None),
        (Some(470.0), Some(90.0), None),
        (Some(475.0), Some(75.0), Some(20.0)),
    ] {
        let conditions = [
            total.map(|total| length(&base, total)),
            least.map(|least| radius(&base, least)),
            gap.map(|gap| clear(&base, &circle(centre, 15.0), gap)),
        ];
        let how = SpanModification {
            is_frame: true,
            ..meeting(conditions.into_iter().flatten().collect())
        };
        let course = Course::new(mesh::pieces(&base, base.shape()), false);
        let needs = needs(&course, base.shape(), &how.conditions, None).unwrap();
        let local = Local {
            base: &base,
            how: &how,
            course: &course,
            effort: &Effort::new(6),
            flipped: None,
        };
        // A length is spread over the whole span, and a local need is not.
        let is_sprung = total != Some(480.0);
        let (shape, scale) = match is_sprung {
            true => (
                local.mend_all(&needs).unwrap().shape,
                needs.iter().map(|need| need.scale).fold(0.0, f64::max).min(size / 4.0),
            ),
            false => (how.solve(&base).unwrap().shape, size / 4.0),
        };
        let misses = |trial: &Trial| {
            let tight: f64 = trial.bends.iter().map(|(_, length)| length).sum();
            let mut misses: Vec<_> = total.map(|total| tight - total / size).into_iter().collect();
            for least in least.iter().map(|least| least / size) {
                misses.extend(
                    trial.bends.iter().map(|(k, _)| 0.1 * (k.abs() * least - 1.0).max(0.0)),
                );
            }
            for far in gap.iter().map(|gap| (gap + 15.0) / size) {
                misses.extend(
                    trial.points.iter().map(|p| (far - (p - centre / size).norm()).max(0.0)),
                );
            }
            misses
        };
        let best = squares(
            &optimum(base.shape(), (scale / size, is_sprung), |trial| trial.costs.clone(), misses)
                .costs,
        );
        let ratio = cost_of(base.shape(), &shape, scale, is_sprung) / best;
        assert!((0.99..1.05).contains(&ratio), "{total:?}, {least:?}, {gap:?}: {ratio}");
    }
}

#[test]
fn fairing_gains_nine_tenths_of_what_the_optimum_does() {
    let (base, size) = (whole(&cap()), cap().arc_length());
    let energy =
        |shape: &SpanShape| shape.segments().iter().map(Segment::bending_energy).sum::<f64>();
    for most in [1.0, 5.0] {
        let how =
            SpanModification { max_move: Some(most), ..under(ENDS_AND_TANGENTS, SpanMethod::Fair) };
        let bends = |trial: &Trial| {
            trial.bends.iter().map(|(k, ds)| 0.1 * k * ds.sqrt()).collect::<Vec<_>>()
        };
        let count = (CELLS * STEPS) as f64;
        let old: Vec<_> =
            (0..=CELLS * STEPS).map(|k| base.shape().point(k as f64 / count)).collect();
        let misses = |trial: &Trial| {
            let moves = trial.points.iter().zip(&old).map(|(new, old)| (new - old / size).norm());
            moves.map(|moved| (moved - most / size).max(0.0)).collect()
        };
        let best =
            100.0 * squares(&bends(&optimum(base.shape(), (0.25, false), bends, misses))) / size;
        let (before, ours) = (energy(base.shape()), energy(&how.solve(&base).unwrap().shape));
        let share = (before - ours) / (before - best);
        assert!((0.9..1.02).contains(&share), "{most}: {share}");
    }
}

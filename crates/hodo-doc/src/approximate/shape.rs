//! What the stand-ins have in common, and how one is fitted to a stretch of its source.

use hodo_core::Complex;

use super::Piece;
use super::trace::Trace;

const MOST_ITERATIONS: usize = 8;
/// The step in the logarithm of a speed from which the Jacobian is taken.
const NUDGE: f64 = 1e-4;
/// The longest step in the logarithm of a speed, and one too short to matter.
const LONGEST_STEP: f64 = 0.6;
const SETTLED: f64 = 1e-4;
/// The range of the end speeds, in lengths of the stretch.
const SPEEDS: [f64; 2] = [1e-3, 6.0];
/// A fit within this share of the tolerance is not improved further.
const AMPLE: f64 = 0.25;
/// A fit that cannot come within this many tolerances is given up.
const HOPELESS: f64 = 4.0;

/// The end points of a stretch, and its unit directions there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ends {
    pub points: [Complex; 2],
    pub directions: [Complex; 2],
}

impl Ends {
    pub(super) fn of(piece: &Piece, range: [f64; 2]) -> Self {
        Self {
            points: range.map(|t| piece.point(t)),
            directions: range.map(|t| piece.direction(t)),
        }
    }

    pub(super) fn chord(&self) -> Complex {
        self.points[1] - self.points[0]
    }
}

/// A kind of curve that can stand in for a stretch of another.
pub(crate) trait Shape: Copy {
    /// The power of a short stretch's length by which the deviation grows.
    const ORDER: f64;
    /// Whether its end speeds are free. If not, the ends alone fix it.
    const HAS_SPEEDS: bool;
    /// Whether one may stand in for several pieces, at the cost of the nodes between them.
    const MERGES: bool;

    fn line(start: Complex, end: Complex) -> Self;

    /// The one with these ends, whose chord is not zero, and with these end speeds.
    fn joining(ends: &Ends, speeds: [f64; 2]) -> Option<Self>;

    /// Gives the point and the derivative at a t in [0, 1].
    fn evaluator(&self) -> impl Fn(f64) -> [Complex; 2];
}

/// The shape with these ends that follows `trace` best, and its deviation.
///
/// `hint` is a guess at the end speeds.
pub(super) fn fit<S: Shape>(
    trace: &Trace,
    ends: &Ends,
    hint: Option<[f64; 2]>,
    tolerance: f64,
) -> Option<(S, f64)> {
    if ends.chord() == Complex::ZERO {
        return None;
    }
    let speeds =
        if S::HAS_SPEEDS { best_speeds::<S>(trace, ends, hint, tolerance)? } else { [1.0; 2] };
    let shape = S::joining(ends, speeds)?;
    let deviation = trace.deviation(shape.evaluator(), tolerance);
    deviation.is_finite().then_some((shape, deviation))
}

/// The Gauss–Newton method on the distances across the curve, in the logarithms of the speeds.
///
/// The good speeds lie along a curved valley. Steps that leave it for a moment are the quick way
/// down, so every step is taken and the best place is remembered.
fn best_speeds<S: Shape>(
    trace: &Trace,
    ends: &Ends,
    hint: Option<[f64; 2]>,
    tolerance: f64,
) -> Option<[f64; 2]> {
    let length = trace.length();
    let measure = |speeds: [f64; 2]| {
        let speeds = speeds.map(|speed| speed.max(SPEEDS[0] * length).min(SPEEDS[1] * length));
        let feet = trace.some_feet(S::joining(ends, speeds)?.evaluator(), tolerance);
        let worst = feet.iter().map(|foot| foot.miss.norm_sqr()).fold(0.0, f64::max).sqrt();
        Some((worst, speeds, feet))
    };
    let guesses = hint.into_iter().chain([[length; 2]]).filter_map(measure);
    let (mut worst, mut speeds, mut feet) = guesses.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let mut best = (worst, speeds);
    for iteration in 0..MOST_ITERATIONS {
        if worst <= AMPLE * tolerance {
            break;
        }
        let first = S::joining(ends, [speeds[0] * (1.0 + NUDGE), speeds[1]])?;
        let last = S::joining(ends, [speeds[0], speeds[1] * (1.0 + NUDGE)])?;
        let (first, last) = (first.evaluator(), last.evaluator());
        let (mut aa, mut ab, mut bb, mut ae, mut be, mut ee) = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
        for foot in &feet {
            let across = |v: Complex| (foot.direction.conj() * v).im;
            let [a, b] = [first(foot.t), last(foot.t)].map(|p| across(p[0] - foot.point) / NUDGE);
            let e = across(foot.miss);
            (aa, ab, bb) = (aa + a * a, ab + a * b, bb + b * b);
            (ae, be, ee) = (ae + a * e, be + b * e, ee + e * e);
        }
        // On an arc of a circle, the speeds can trade against each other at almost no cost.
        let damping = 1e-12 * (aa + bb);
        let (aa, bb) = (aa + damping, bb + damping);
        let step = [bb * ae - ab * be, aa * be - ab * ae].map(|x| x / (aa * bb - ab * ab));
        let size = step[0].abs().max(step[1].abs());
        let foreseen = ((ee - step[0] * ae - step[1] * be) / feet.len() as f64).sqrt();
        if !size.is_finite() || (iteration > 1 && foreseen > HOPELESS * tolerance) {
            break;
        }
        let share = (LONGEST_STEP / size).min(1.0);
        (worst, speeds, feet) = measure([0, 1].map(|k| speeds[k] * (share * step[k]).exp()))?;
        if worst < best.0 {
            best = (worst, speeds);
        }
        if size < SETTLED {
            break;
        }
    }
    Some(best.1)
}

//! Cutting a segment into cells, with a proven bound on the curvature of each.
//!
//! The curvature is T / σ², where σ = |w|² and T = 2·Im(conj(w)·w′). On a part of a segment where σ
//! varies little, the sizes of their coefficients bound κ and its derivatives along the length. On a
//! cell of length h, |κ| then lies below its chord plus h²/8 of the bound on the second derivative.

use super::cell::Cell;
use super::course::Course;
use crate::Segment;
use crate::curve::{cross, dot};

/// A part is halved until σ stays within this share of its value in the middle.
const EVEN: f64 = 0.1;
/// A part that is still uneven at this share of its segment's length holds a cusp.
const CUSP: f64 = 1e-13;
/// The cells are made so short that the β, the γ·y and the margin of [`Part::cut`] are at most
/// these. Together they cost the time less than a relative 10⁻⁴.
const LARGEST_TURN: f64 = 0.007;
const LARGEST_BULGE: f64 = 1e-4;
const LARGEST_MARGIN: f64 = 3e-5;

/// The most cells in one part. It is reached where the acceleration is hundreds of times the grip.
/// The motion then uses less acceleration than it may.
pub(super) fn most_cells(segments: usize) -> f64 {
    (5e5 / segments as f64).clamp(16.0, 2e4).floor()
}

pub(super) fn add(course: &mut Course, segment: &Segment, most: f64) {
    match segment.is_straight() {
        true => course.add_straight(segment.arc_length(), course.limits.speed),
        false => add_part(course, segment, CUSP * segment.arc_length(), most),
    }
}

fn add_part(course: &mut Course, segment: &Segment, shortest: f64, most: f64) {
    let part = Part::new(segment);
    if bounds(&part.speed)[0] > (1.0 + EVEN) * part.speed[0] {
        if segment.arc_length() <= shortest {
            return course.slow_to(0.0);
        }
        return segment.split(0.5).iter().for_each(|half| add_part(course, half, shortest, most));
    }
    match course.limits.grip {
        Some(grip) => part.cut(course, grip, most),
        None => course.add_straight(segment.arc_length(), course.limits.speed),
    }
}

/// σ and T in powers of t − ½.
struct Part {
    speed: [f64; 7],
    turning: [f64; 5],
}

/// Bounds on the sizes of a polynomial and of its first two derivatives, from −½ to ½.
fn bounds<const N: usize>(coefficients: &[f64; N]) -> [f64; 3] {
    coefficients.iter().rev().fold([0.0; 3], |[value, slope, bend], coefficient| {
        [0.5 * value + coefficient.abs(), 0.5 * slope + value, 0.5 * bend + 2.0 * slope]
    })
}

fn value<const N: usize>(coefficients: &[f64; N], u: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * u + coefficient)
}

impl Part {
    fn new(segment: &Segment) -> Self {
        let w = segment.preimage.centred_powers();
        let (mut speed, mut turning) = ([0.0; 7], [0.0; 5]);
        for i in 0..4 {
            speed[2 * i] += w[i].norm_sqr();
            for j in i + 1..4 {
                speed[i + j] += 2.0 * dot(w[i], w[j]);
                turning[i + j - 1] += 2.0 * (j - i) as f64 * cross(w[i], w[j]);
            }
        }
        Self { speed, turning }
    }

    /// Bounds on |κ| and on the sizes of its first two derivatives along the length.
    fn curvature_bounds(&self) -> [f64; 3] {
        let ([s, s1, s2], [t, t1, t2]) = (bounds(&self.speed), bounds(&self.turning));
        let slow = (2.0 * self.speed[0] - s).recip();
        let (s1, s2, square) = (s1 * slow, s2 * slow, slow * slow);
        [
            t * square,
            (t1 + 2.0 * t * s1) * square * slow,
            (t2 + 5.0 * t1 * s1 + t * (2.0 * s2 + 8.0 * s1 * s1)) * square * square,
        ]
    }

    /// Adds cells at equal steps of t.
    ///
    /// Take a cell of length h whose bound k changes by Δk, the larger rate A along the path and the
    /// grip G. Let β = h·A·k/G and γ = h·A·|Δk|/G, and let y be the most of the grip that the top speed
    /// can use. With an acceleration that is linear in the length, x² + y² then exceeds the larger of
    /// its values at the ends by at most γ·min(y, ½) + γ² + y²β²/3, as long as β ≤ ½.
    fn cut(&self, course: &mut Course, grip: f64, most: f64) {
        let (limits, slide) = (course.limits, grip.recip());
        let rate = limits.acceleration.max(limits.braking.unwrap_or(0.0));
        let [bend, slope, wave] = self.curvature_bounds().map(|bound| bound * slide);
        let (size, top) = (bounds(&self.speed)[0], limits.speed * limits.speed);
        let y = (top * bend).min(1.0);
        // Each is the number of cells to a unit of length that one aim needs, or its square.
        let for_turn = rate * bend / LARGEST_TURN;
        let for_bulge = rate * slope * y.min(0.5) / LARGEST_BULGE;
        let for_margin = wave * y * top.min(bend.recip()) / (8.0 * LARGEST_MARGIN);
        let needed = size * (for_turn * for_turn + for_bulge + for_margin).sqrt();
        let count = needed.min(most).ceil().max(1.0);
        let longest = size / count;
        let share = (longest * for_turn).max(longest * longest * for_bulge).max(1.0).recip();
        let margin = longest * longest * wave / 8.0;

        let integral: [f64; 7] = std::array::from_fn(|k| self.speed[k] * (1.0 / (k + 1) as f64));
        let at = |u: f64| {
            let curvature = value(&self.turning, u).abs() / value(&self.speed, u).powi(2);
            (u * value(&integral, u), curvature * slide + margin)
        };
        let (mut before, step) = (at(-0.5), count.recip());
        for i in 1..=count as u32 {
            let after = at(f64::from(i) * step - 0.5);
            let (length, bends) = (after.0 - before.0, [before.1, after.1]);
            let (gain, k) = (length * rate * share, bends[0].max(bends[1]));
            let (beta, gamma, y) =
                (gain * k, gain * (bends[1] - bends[0]).abs(), (top * k).min(1.0));
            let room = 1.0 - gamma * (y.min(0.5) + gamma) - (y * beta).powi(2) * (1.0 / 3.0);
            course.add(Cell { length, bends, room, share, top });
            before = after;
        }
    }
}

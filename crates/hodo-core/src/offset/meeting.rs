//! The contacts of two chords.
//!
//! Chords whose directions never agree cross once at most, which Newton's method finds to the last
//! digits. Chords that are nearly parallel are both graphs over one axis, and the search is for the
//! zeros of their difference. It is smooth, so that a few samples settle even curves that coincide.
//! Any other pair is halved until it is of one kind or the other.

use super::chord::Chord;
use super::track::{Sample, Track};
use crate::Complex;
use crate::curve::line::{between, nearest_shares, share_at};
use crate::curve::{cross, dot, length};
use crate::poly::roots;

/// Below this angle in radians, a crossing is too shallow for Newton's method.
const SHALLOWEST: f64 = 1e-3;
/// Chords whose spreads add up to less than this may be taken as graphs.
const NARROW: f64 = 0.2;
/// A cubic that predicts the gap to this share of its rise is believed to be monotonic.
const TRUSTED: f64 = 0.01;
const MOST_NEWTON_STEPS: usize = 10;
/// No pair takes more steps than this, however it is made.
const MOST_STEPS: u32 = 2000;

pub(super) struct Meeting<'a> {
    tracks: &'a [Track],
    near: f64,
    steps_left: u32,
    /// The t on each chord.
    found: Vec<[f64; 2]>,
}

/// How two nearly parallel chords lie at one place along their axis.
#[derive(Clone, Copy)]
struct Gap {
    along: f64,
    t: [f64; 2],
    width: f64,
    slope: f64,
}

impl<'a> Meeting<'a> {
    pub fn new(tracks: &'a [Track], near: f64) -> Self {
        Self { tracks, near, steps_left: 0, found: Vec::new() }
    }

    /// The t on both at each contact. One may be listed twice, and a common stretch has its ends.
    pub fn contacts(&mut self, a: &Chord, b: &Chord) -> &[[f64; 2]] {
        self.found.clear();
        self.steps_left = MOST_STEPS;
        self.search(a, b);
        &self.found
    }

    fn take_step(&mut self) -> bool {
        self.steps_left = self.steps_left.saturating_sub(1);
        self.steps_left > 0
    }

    fn search(&mut self, a: &Chord, b: &Chord) {
        if a.is_clear_of(b, self.near) || b.is_clear_of(a, self.near) {
            return;
        }
        let shares = nearest_shares(a.ends, b.ends);
        let apart = length(between(a.ends, shares[0]) - between(b.ends, shares[1]));
        if apart > a.bulge + b.bulge + self.near || !self.take_step() {
            return;
        }
        let guess = [(a, shares[0]), (b, shares[1])].map(|(c, s)| c.t[0] + s * (c.t[1] - c.t[0]));
        let spread = a.spread + b.spread;
        let is_across = cross(a.axis, b.axis).abs() > spread + SHALLOWEST;
        if is_across && spread == 0.0 {
            return self.found.push(guess);
        }
        if is_across && let Some(at) = self.newton(a, b, guess) {
            return self.found.push(at);
        }
        if !is_across && spread < NARROW {
            return self.alongside(a, b);
        }
        if a.length().max(b.length()) <= self.near {
            return self.found.push(guess);
        }
        let size = |c: &Chord| match c.length() {
            long if long <= self.near => 0.0,
            long if is_across => c.bulge + SHALLOWEST * long,
            _ => c.spread + f64::MIN_POSITIVE,
        };
        match size(a) > size(b) {
            true => a.halves(self.tracks).iter().for_each(|half| self.search(half, b)),
            false => b.halves(self.tracks).iter().for_each(|half| self.search(a, half)),
        }
    }

    fn newton(&self, a: &Chord, b: &Chord, mut at: [f64; 2]) -> Option<[f64; 2]> {
        let mut last_miss = f64::INFINITY;
        for _ in 0..MOST_NEWTON_STEPS {
            let (p, q) = (a.sample(self.tracks, at[0]), b.sample(self.tracks, at[1]));
            let miss = length(q.point - p.point);
            // The tangents, as far as the chords go.
            let tangent = |chord: &Chord, s: &Sample| {
                chord.t.map(|t| s.point - p.point + s.heading * (s.speed * (t - s.t)))
            };
            let [u, v] = nearest_shares(tangent(a, &p), tangent(b, &q));
            let next = [(a, u), (b, v)].map(|(c, s)| c.t[0] + s * (c.t[1] - c.t[0]));
            if miss <= self.near {
                let (p, q) = (a.sample(self.tracks, next[0]), b.sample(self.tracks, next[1]));
                return Some(if length(q.point - p.point) < miss { next } else { at });
            }
            if miss > 0.9 * last_miss {
                break;
            }
            (at, last_miss) = (next, miss);
        }
        None
    }

    fn alongside(&mut self, a: &Chord, b: &Chord) {
        let pair = Graphs { tracks: self.tracks, chords: [a, b], near: self.near };
        let [own, other] = [a, b].map(|chord| chord.ends.map(|end| pair.along(end)));
        let from = own[0].max(other[0].min(other[1]));
        let to = own[1].min(other[0].max(other[1]));
        if from > to + self.near {
            return;
        }
        let first = self.noted(pair.gap(from));
        if to > from + self.near {
            let last = self.noted(pair.gap(to));
            self.between_gaps(&pair, first, last);
        }
    }

    fn noted(&mut self, gap: Gap) -> Gap {
        self.found.extend((gap.width.abs() <= self.near).then_some(gap.t));
        gap
    }

    /// The gap is taken for the cubic with its values and slopes at the ends, give or take what
    /// that misses in the middle.
    fn between_gaps(&mut self, pair: &Graphs, p: Gap, q: Gap) {
        let (step, near) = (q.along - p.along, self.near);
        if step <= near || !self.take_step() {
            return;
        }
        let middle = pair.gap(p.along.midpoint(q.along));
        let cubic @ [a, b, c, d] =
            [p.width, p.width + p.slope * step / 3.0, q.width - q.slope * step / 3.0, q.width];
        let error = 2.0 * (middle.width - (a + 3.0 * (b + c) + d) / 8.0).abs()
            + (middle.slope * step - 0.75 * (d + c - b - a)).abs() / 2.0;
        let keeps_off = |sign: f64| cubic.iter().all(|x| sign * x - error > near / 2.0);
        if keeps_off(1.0) || keeps_off(-1.0) || cubic.iter().all(|x| x.abs() + error <= near) {
            return;
        }
        let rises = cubic.windows(2).all(|x| (x[1] - x[0]) * (d - a).signum() >= -near / 4.0);
        if rises && error <= TRUSTED * (d - a).abs() {
            if a.min(d) < -near && a.max(d) > near {
                let along = roots::crossing(p.along, q.along, |x| pair.gap(x).width);
                self.found.push(pair.gap(along).t);
            }
            return;
        }
        self.noted(middle);
        self.between_gaps(pair, p, middle);
        self.between_gaps(pair, middle, q);
    }
}

/// Two chords as graphs over the first one's axis.
struct Graphs<'a> {
    tracks: &'a [Track],
    chords: [&'a Chord; 2],
    near: f64,
}

impl Graphs<'_> {
    fn along(&self, point: Complex) -> f64 {
        dot(point - self.chords[0].ends[0], self.chords[0].axis)
    }

    fn gap(&self, along: f64) -> Gap {
        let axis = self.chords[0].axis;
        let [p, q] = self.chords.map(|chord| self.sample_at(chord, along));
        let slope = |s: &Sample| cross(axis, s.heading) / dot(axis, s.heading);
        let beyond = |s: &Sample| slope(s) * (self.along(s.point) - along);
        let width = cross(axis, q.point - p.point) - beyond(&q) + beyond(&p);
        Gap { along, t: [p.t, q.t], width, slope: slope(&q) - slope(&p) }
    }

    /// Newton's method inside a shrinking bracket, since the speed is zero at a cusp.
    fn sample_at(&self, chord: &Chord, along: f64) -> Sample {
        let (axis, [mut low, mut high]) = (self.chords[0].axis, chord.t);
        let share = share_at(chord.ends.map(|end| self.along(end).into()), along.into());
        let mut sample = chord.sample(self.tracks, low + share * (high - low));
        for _ in 0..f64::MANTISSA_DIGITS {
            let lack = (along - self.along(sample.point)) / dot(axis, sample.heading);
            (low, high) = if lack > 0.0 { (sample.t, high) } else { (low, sample.t) };
            if lack.abs() <= self.near / 1024.0 || high - low <= f64::EPSILON {
                break;
            }
            let next = sample.t + lack / sample.speed;
            sample = chord.sample(
                self.tracks,
                if low < next && next < high { next } else { low.midpoint(high) },
            );
        }
        sample
    }
}

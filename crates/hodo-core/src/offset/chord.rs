//! Parts of tracks that turn little, and so stay near the line between their ends.
//!
//! w lies in the cone of its Bernstein coefficients, and an offset has the directions of its
//! source. So one cone bounds the directions of both, and with them the bulge.

use super::track::{Kind, Sample, Track};
use crate::Complex;
use crate::curve::line::{between, chord_passes, share_at};
use crate::curve::{cross, dot, length};
use crate::poly::roots;

/// The tangent of the widest angle between a chord's axis and its curve: 30°.
const GENTLE: f64 = 0.58;
/// A part that is shorter than this share of *near* is left out, and its turn becomes a corner.
const SPECK: f64 = 0.125;
/// Where the speed is below this share of that close by, the direction may be rounding noise.
const AT_REST: f64 = 1e-6;
const DEEPEST: u32 = 48;
/// Round its centre of curvature a chord can have several feet, which halving parts.
const HALVINGS_FOR_A_FOOT: u32 = 3;

#[derive(Clone, Copy)]
pub(super) struct Chord {
    pub track: usize,
    /// From the track, to its right.
    pub distance: f64,
    pub t: [f64; 2],
    pub ends: [Complex; 2],
    pub headings: [Complex; 2],
    /// A unit vector, and the tangent of an angle within which the curve follows it.
    pub axis: Complex,
    pub spread: f64,
    /// How far the curve is from the line between its ends, at most.
    pub bulge: f64,
}

/// The Bernstein coefficients of w between two samples.
fn roots_between(from: &Sample, to: &Sample) -> [Complex; 4] {
    let third = (to.t - from.t) / 3.0;
    [from.root[0], from.root[0] + from.root[1] * third, to.root[0] - to.root[1] * third, to.root[0]]
}

impl Chord {
    /// Its spread is infinite if it turns too far to have one.
    fn between(track: usize, distance: f64, from: &Sample, to: &Sample) -> Self {
        let middle = from.root[0] + to.root[0];
        let slant = |w: Complex| match dot(middle, w) {
            along if along > 0.0 => cross(middle, w).abs() / along,
            _ => f64::INFINITY,
        };
        let half = roots_between(from, to).map(slant).into_iter().fold(0.0, f64::max);
        let spread = if half < 1.0 { 2.0 * half / (1.0 - half * half) } else { f64::INFINITY };
        Self {
            track,
            distance,
            t: [from.t, to.t],
            ends: [from.point, to.point],
            headings: [from.heading, to.heading],
            axis: middle * middle / middle.norm_sqr(),
            spread,
            bulge: length(to.point - from.point) * spread / if from.is_on_arc { 4.0 } else { 2.0 },
        }
    }

    /// Gives `each` the chords of a whole track, in order.
    pub fn along(
        tracks: &[Track],
        track: usize,
        distance: f64,
        near: f64,
        each: &mut impl FnMut(Self),
    ) {
        if let Some(way) = tracks[track].line() {
            let (long, start) = (length(way), tracks[track].segment.start);
            let (axis, t) = (way / long, [0.0, 1.0]);
            let ends = [start, start + way].map(|end| end + super::track::right(axis) * distance);
            if long > SPECK * near {
                each(Self {
                    track,
                    distance,
                    t,
                    ends,
                    headings: [axis; 2],
                    axis,
                    spread: 0.0,
                    bulge: 0.0,
                });
            }
            return;
        }
        let [from, to] = [0.0, 1.0].map(|t| tracks[track].sample(distance, t));
        let speck = if tracks[track].kind == Kind::Pivot { 0.0 } else { SPECK * near };
        Flattening { track: &tracks[track], index: track, distance, speck }
            .divide(&from, &to, DEEPEST, each);
    }

    #[inline]
    pub fn sample(&self, tracks: &[Track], t: f64) -> Sample {
        tracks[self.track].sample(self.distance, t)
    }

    /// The same part of the track, at a distance from it. There must be no cusp on the way.
    pub fn shifted(&self, distance: f64) -> Self {
        let ends = [0, 1].map(|k| self.ends[k] + super::track::right(self.headings[k]) * distance);
        Self { distance, ends, bulge: length(ends[1] - ends[0]) * self.spread / 2.0, ..*self }
    }

    pub fn part(&self, tracks: &[Track], range: [f64; 2]) -> Self {
        let [from, to] = range.map(|t| self.sample(tracks, t));
        self.narrowed(&from, &to)
    }

    /// A line without these lengths at its start and its end, if more than `least` is left.
    pub fn shortened(&self, by: [f64; 2], least: f64) -> Option<Self> {
        let long = self.length();
        let shares = [by[0] / long, 1.0 - by[1] / long];
        let t = shares.map(|share| self.t[0] + share * (self.t[1] - self.t[0]));
        (long - by[0] - by[1] > least).then(|| Self {
            t,
            ends: shares.map(|share| between(self.ends, share)),
            ..*self
        })
    }

    pub fn halves(&self, tracks: &[Track]) -> [Self; 2] {
        let [from, to] = self.t;
        let [from, middle, to] = [from, from.midpoint(to), to].map(|t| self.sample(tracks, t));
        [self.narrowed(&from, &middle), self.narrowed(&middle, &to)]
    }

    fn narrowed(&self, from: &Sample, to: &Sample) -> Self {
        let part = Self::between(self.track, self.distance, from, to);
        if part.spread <= self.spread {
            return part;
        }
        let bulge = part.length() * self.spread / 2.0;
        Self { axis: self.axis, spread: self.spread, bulge, ..part }
    }

    /// From end to end.
    pub fn length(&self) -> f64 {
        length(self.ends[1] - self.ends[0])
    }

    /// How far a point is from the line between its ends.
    pub fn distance_from(&self, point: Complex) -> f64 {
        length(point - between(self.ends, share_at(self.ends, point)))
    }

    /// Whether another lies wholly to one side of it, by more than a margin.
    pub fn is_clear_of(&self, other: &Self, margin: f64) -> bool {
        let way = self.ends[1] - self.ends[0];
        let [a, b] = other.ends.map(|end| cross(way, end - self.ends[0]));
        a * b > 0.0
            && (a * a).min(b * b) > (self.bulge + other.bulge + margin).powi(2) * way.norm_sqr()
    }

    /// The corners of a box that holds it, with a margin.
    pub fn bounds(&self, margin: f64) -> [Complex; 2] {
        let ([a, b], margin) = (self.ends, Complex::new(1.0, 1.0) * (self.bulge + margin));
        [
            Complex::new(a.re.min(b.re), a.im.min(b.im)) - margin,
            Complex::new(a.re.max(b.re), a.im.max(b.im)) + margin,
        ]
    }

    /// A point of it that is within reach of `point`, and nearer to it than those on both sides.
    pub fn foot(&self, tracks: &[Track], point: Complex, reach: f64) -> Option<Sample> {
        self.foot_in(tracks, point, reach, HALVINGS_FOR_A_FOOT)
    }

    fn foot_in(
        &self,
        tracks: &[Track],
        point: Complex,
        reach: f64,
        halvings: u32,
    ) -> Option<Sample> {
        if self.distance_from(point) - self.bulge >= reach {
            return None;
        }
        if halvings > 0 && self.spread > 0.0 {
            let halves = self.halves(tracks);
            return halves.iter().find_map(|half| half.foot_in(tracks, point, reach, halvings - 1));
        }
        let ahead = [0, 1].map(|k| dot(point - self.ends[k], self.headings[k]));
        let beyond = |t| {
            let sample = self.sample(tracks, t);
            dot(point - sample.point, sample.heading)
        };
        (ahead[0] >= 0.0 && ahead[1] < 0.0)
            .then(|| self.sample(tracks, roots::crossing(self.t[0], self.t[1], beyond)))
            .filter(|foot| length(point - foot.point) < reach)
    }

    /// How often it passes the ray from a point to the right, upwards less downwards.
    pub fn passes(&self, tracks: &[Track], point: Complex) -> i32 {
        self.passes_between(tracks, self.ends, point, DEEPEST)
    }

    /// Neighbours have to agree on their common end to the last bit, so the ends are handed down.
    fn passes_between(
        &self,
        tracks: &[Track],
        [start, end]: [Complex; 2],
        point: Complex,
        depth: u32,
    ) -> i32 {
        let is_aside = start.re.min(end.re) > point.re + self.bulge;
        if depth == 0 || is_aside || self.distance_from(point) >= self.bulge {
            return chord_passes(start, end, point);
        }
        let [first, second] = self.halves(tracks);
        first.passes_between(tracks, [start, second.ends[0]], point, depth - 1)
            + second.passes_between(tracks, [second.ends[0], end], point, depth - 1)
    }
}

struct Flattening<'a> {
    track: &'a Track,
    index: usize,
    distance: f64,
    speck: f64,
}

impl Flattening<'_> {
    fn divide(&self, from: &Sample, to: &Sample, depth: u32, each: &mut impl FnMut(Chord)) {
        let fastest = roots_between(from, to).iter().map(Complex::norm_sqr).fold(0.0, f64::max);
        if fastest * (to.t - from.t) <= self.speck {
            return;
        }
        let chord = Chord::between(self.index, self.distance, from, to);
        let slowest = from.root[0].norm_sqr().min(to.root[0].norm_sqr());
        if chord.spread <= GENTLE && slowest > AT_REST * fastest {
            each(chord);
        } else if depth > 0 {
            let middle = self.track.sample(self.distance, from.t.midpoint(to.t));
            self.divide(from, &middle, depth - 1, each);
            self.divide(&middle, to, depth - 1, each);
        }
    }
}

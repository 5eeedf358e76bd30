//! The raw offset to the right of loops of chords, with the joins at their outer corners.

use std::f64::consts::{PI, TAU};

use super::chord::Chord;
use super::stitch::REVERSAL;
use super::track::{Kind, Origin, Side, Track, right};
use super::web::Loops;
use crate::curve::{cross, dot, length};
use crate::{Complex, Corners, Segment};

/// The mitre limit where a change of distance calls for one that was not asked for.
const USUAL_LIMIT: f64 = 4.0;
/// A corner beyond the limit stays round if a side of it is shorter than this share of the distance.
const BURR: f64 = 0.25;
/// Lines that meet with a smaller cosine than this nearly lie on each other, and are left whole.
const SHARPEST: f64 = -0.99;
/// So many nodes on each side may bury the offset of a short line, by this many times *near*.
const NEIGHBOURS: usize = 5;
const BURIED: f64 = 20.0;

pub(super) struct Sweep<'a> {
    tracks: &'a mut Vec<Track>,
    corners: Corners,
    near: f64,
    pub loops: Loops,
    /// The convex polygons that mitres fill, anticlockwise.
    pub wedges: Vec<Vec<Complex>>,
}

impl<'a> Sweep<'a> {
    pub fn new(tracks: &'a mut Vec<Track>, corners: Corners, near: f64) -> Self {
        Self { tracks, corners, near, loops: Loops::default(), wedges: Vec::new() }
    }

    pub fn add_loop(&mut self, chords: &[Chord]) {
        self.loops.chords.reserve(2 * chords.len());
        let mut before = chords.last();
        let first = before.map_or([0.0; 2], |last| self.overlap(last, &chords[0]));
        let (mut at_start, mut index) = (first, 0);
        let widths = chords.iter().map(|chord| self.tracks[chord.track].origin.least);
        let least = widths.fold(f64::INFINITY, f64::min);
        for run in chords.chunk_by(|a, b| a.track == b.track) {
            let track = &self.tracks[run[0].track];
            let width = track.origin.width;
            let cusps = track.segment.offset_cusps(width);
            for chord in run {
                let at_end = chords.get(index + 1).map_or(first, |next| self.overlap(chord, next));
                let known = self.loops.chords.len();
                if let Some(before) = before.replace(chord).filter(|_| at_start == [0.0; 2]) {
                    self.join(before, chord);
                }
                match [std::mem::replace(&mut at_start, at_end)[1], at_end[0]] {
                    [0.0, 0.0] => self.add_forwards(&chord.shifted(width), &cusps),
                    by => self
                        .loops
                        .chords
                        .extend(chord.shifted(width).shortened(by, 2.0 * self.near)),
                }
                if chord.spread == 0.0 && width == least && chord.length() < width {
                    let beside = &chords[index.saturating_sub(NEIGHBOURS)
                        ..chords.len().min(index + NEIGHBOURS + 1)];
                    self.drop_buried(known, beside, width);
                }
                index += 1;
            }
        }
        self.loops.close();
    }

    /// At an inner corner between two lines, the length of each one's offset that is too near to the other.
    ///
    /// Most such offsets then end in one point. That saves finding their crossing among all the others.
    fn overlap(&self, a: &Chord, b: &Chord) -> [f64; 2] {
        let (sin, cos) = (cross(b.axis, a.axis), dot(a.axis, b.axis));
        let [before, after] = [a, b].map(|chord| &self.tracks[chord.track].origin);
        let width = before.width;
        let is_plain = a.spread + b.spread == 0.0
            && before.side == after.side
            && [before.least, after.least, after.width] == [width; 3];
        if !is_plain || sin * width <= self.near || cos < SHARPEST {
            return [0.0; 2];
        }
        let to_crossing = width * sin / (1.0 + cos);
        // Beside a short line it is the circle round that line's far end, which must still be crossed.
        [b.length(), a.length()].map(|other| match other >= to_crossing {
            true => to_crossing,
            false => {
                0.9 * ((other * sin * (2.0 * width - other * sin)).sqrt() - other * cos).max(0.0)
            }
        })
    }

    /// Drops the lines and arcs from the `first` chord on whose ends are both too near to one node
    /// of the source. On a jagged path that is most of them.
    fn drop_buried(&mut self, first: usize, source: &[Chord], width: f64) {
        let (chords, square) =
            (&mut self.loops.chords, (width - BURIED * self.near).max(0.0).powi(2));
        let mut kept = first;
        for index in first..chords.len() {
            let [a, b] = chords[index].ends;
            let buries = |own: &Chord| {
                (a - own.ends[0]).norm_sqr().max((b - own.ends[0]).norm_sqr()) < square
            };
            if !source.iter().any(buries) {
                (chords[kept], kept) = (chords[index], kept + 1);
            }
        }
        chords.truncate(kept);
    }

    fn add_forwards(&mut self, chord: &Chord, cusps: &[f64]) {
        let mut from = chord.t[0];
        let inside = cusps.iter().copied().filter(|&t| chord.t[0] < t && t < chord.t[1]);
        for to in inside.chain([chord.t[1]]) {
            if chord.spread == 0.0 || chord.sample(self.tracks, from.midpoint(to)).speed > 0.0 {
                let is_whole = [from, to] == chord.t;
                self.loops.chords.push(if is_whole {
                    *chord
                } else {
                    chord.part(self.tracks, [from, to])
                });
            }
            from = to;
        }
    }

    fn add_track(&mut self, track: Track, distance: f64) {
        self.tracks.push(track);
        let chords = &mut self.loops.chords;
        Chord::along(self.tracks, self.tracks.len() - 1, distance, self.near, &mut |chord| {
            chords.push(chord)
        });
    }

    fn add_line(&mut self, [start, end]: [Complex; 2], origin: Origin) {
        self.add_track(Track::new(Segment::line(start, end), origin, Kind::Mitre), 0.0);
    }

    fn join(&mut self, a: &Chord, b: &Chord) {
        let [before, after] = [a, b].map(|chord| self.tracks[chord.track].origin);
        let (headings, widths) = ([a.headings[1], b.headings[0]], [before.width, after.width]);
        let is_even = (widths[0] - widths[1]).abs() <= self.near;
        if is_even
            && (headings[1] - headings[0]).norm_sqr() * widths[0].powi(2) <= self.near.powi(2)
        {
            return;
        }
        let (corner, is_cap) = (b.ends[0], before.side != after.side);
        if is_cap {
            // The narrower side goes all round the end, and a wider one slopes down to it.
            let (origin, width) = (Origin { side: Side::Cap, ..after }, widths[0].min(widths[1]));
            if widths[0] > width + self.near {
                self.add_slope(corner, headings, widths, origin);
            }
            self.add_track(Track::pivot(corner, headings[0], Complex::I, origin), width);
            if widths[1] > width + self.near {
                self.add_slope(corner, headings, widths, origin);
            }
            return;
        }
        let turn = headings[1] * headings[0].conj();
        if is_even && self.corners == Corners::Round && turn.im > 0.0 && turn.re > SHARPEST {
            // The commonest join needs no angle.
            return self.add_track(Track::pivot(corner, headings[0], turn + 1.0, after), widths[0]);
        }
        let angle = self.angle(a, b);
        if angle < 0.0 {
            // What lies within the least distance is covered by others. The rest may show its edge.
            let [end, start] = [0, 1].map(|k| corner + right(headings[k]) * widths[k]);
            let is_sloped = |origin: &Origin| !is_even && origin.width == widths[0].max(widths[1]);
            let shows =
                |(origin, _): &(Origin, _)| origin.width > origin.least && !is_sloped(origin);
            let walls = [(before, [end, corner]), (after, [corner, start])];
            for (origin, ends) in walls.into_iter().filter(shows) {
                self.add_line(ends, origin);
            }
        }
        if !is_even && angle <= (widths[0] / widths[1]).min(widths[1] / widths[0]).acos() {
            return self.add_slope(corner, headings, widths, after);
        }
        let limit = match self.corners {
            Corners::Mitre { limit } if after.side == Side::Wanted => {
                let limit = limit.max(1.0);
                let is_short =
                    |c: &Chord| self.tracks[c.track].segment.arc_length() < BURR * widths[0];
                let is_burr = limit * (angle / 2.0).cos() < 1.0 && (is_short(a) || is_short(b));
                (!is_even || !is_burr).then_some(limit)
            }
            _ => (!is_even).then_some(USUAL_LIMIT),
        };
        match limit {
            _ if angle <= 0.0 => {}
            Some(limit) => self.add_mitre(corner, headings, widths, angle.min(PI), limit, after),
            None => self.add_track(
                Track::pivot(corner, headings[0], Complex::cis(angle / 2.0), after),
                widths[0],
            ),
        }
    }

    /// The turn to the left. Where the path goes straight back, the curvatures tell which way.
    fn angle(&self, a: &Chord, b: &Chord) -> f64 {
        let angle = (b.headings[0] * a.headings[1].conj()).arg();
        if angle.abs() < PI - REVERSAL {
            return angle;
        }
        let bend =
            |chord: &Chord, end: usize| self.tracks[chord.track].segment.curvature(chord.t[end]);
        if bend(a, 1) + bend(b, 0) > 0.0 { -PI } else { angle.rem_euclid(TAU) }
    }

    /// The tangent from the end of the wider offset to the narrower one's circle round the node.
    fn add_slope(
        &mut self,
        corner: Complex,
        headings: [Complex; 2],
        widths: [f64; 2],
        origin: Origin,
    ) {
        let wide = usize::from(widths[1] > widths[0]);
        let (normal, narrow) = (right(headings[wide]), widths[1 - wide]);
        let swing = (narrow / widths[wide]).acos() * [1.0, -1.0][wide];
        let mut points = vec![corner + normal * Complex::from_polar(narrow, swing); 2];
        points[wide] = corner + normal * widths[wide];
        if narrow > origin.least {
            self.add_line(
                if wide == 1 { [corner, points[0]] } else { [points[1], corner] },
                origin,
            );
        }
        self.add_wedge(corner, points, origin);
    }

    /// Both offsets go straight on until they meet, or are `limit` times the distance from the corner.
    fn add_mitre(
        &mut self,
        corner: Complex,
        headings: [Complex; 2],
        widths: [f64; 2],
        angle: f64,
        limit: f64,
        origin: Origin,
    ) {
        let (sin, cos) = (angle / 2.0).sin_cos();
        let outwards = right(headings[0]) * Complex::new(cos, sin);
        let side = |k: usize| {
            let end = right(headings[k]) * widths[k];
            let to_tip = widths[k] * sin / cos + (widths[1 - k] - widths[k]) / (2.0 * sin * cos);
            let to_limit = (limit * widths[0].max(widths[1]) - dot(end, outwards)) / sin;
            let reach = if cos < REVERSAL { to_limit } else { to_tip.min(to_limit).max(0.0) };
            [corner + end, corner + end + headings[k] * (reach * [1.0, -1.0][k])]
        };
        let ([first, second], [last, third]) = (side(0), side(1));
        let mut points = vec![first, second, third, last];
        points.dedup_by(|p, q| length(*p - *q) <= self.near);
        self.add_wedge(corner, points, origin);
    }

    fn add_wedge(&mut self, corner: Complex, mut points: Vec<Complex>, origin: Origin) {
        for pair in points.windows(2) {
            self.add_line([pair[0], pair[1]], origin);
        }
        points.push(corner);
        self.wedges.extend((points.len() > 2).then_some(points));
    }
}

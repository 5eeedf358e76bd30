//! Which points are too near to the source.

use std::cell::Cell;

use super::boxes::{Boxes, SAMPLES};
use super::chord::Chord;
use super::track::{Track, right};
use super::web::{Loops, Web};
use crate::curve::{cross, dot, length};
use crate::{Cancel, Complex};

const MOST_HALVINGS: u32 = 12;

/// All that lies between a source and its offset.
pub(super) struct Cover<'a> {
    source: &'a Web,
    tracks: &'a [Track],
    wedges: Vec<Vec<Complex>>,
    wedge_boxes: Boxes,
    /// The greatest distance.
    reach: f64,
    /// A point has to be too near by this much.
    slack: f64,
    /// The chord that covered the last point, and so is likely to cover the next.
    last: Cell<usize>,
}

impl<'a> Cover<'a> {
    pub fn new(
        source: &'a Web,
        tracks: &'a [Track],
        wedges: Vec<Vec<Complex>>,
        reach: f64,
        slack: f64,
    ) -> Self {
        let wedge_boxes =
            Boxes::new(wedges.iter().map(|wedge| super::boxes::holding(wedge.iter().copied())));
        Self { source, tracks, wedges, wedge_boxes, reach, slack, last: Cell::new(0) }
    }

    fn any_chord(&self, point: Complex, test: impl Fn(usize) -> bool) -> bool {
        let remember = |index| test(index).then(|| self.last.set(index)).is_some();
        test(self.last.get()) || self.source.boxes.any_near(point, self.reach, remember)
    }

    pub fn holds(&self, point: Complex) -> bool {
        let in_wedge = |index: usize| {
            let wedge = &self.wedges[index];
            let mut sides = wedge.iter().zip(wedge.iter().cycle().skip(1));
            sides.all(|(a, b)| cross(b - a, point - a) > self.slack * length(b - a))
        };
        self.any_chord(point, |index| self.chord_covers(index, point))
            || self.wedge_boxes.any([point; 2], in_wedge)
    }

    /// Whether it holds an end of any chord, to judge by a sample.
    pub fn holds_some(&self, loops: &Loops) -> bool {
        loops
            .chords
            .iter()
            .step_by(1 + loops.chords.len() / SAMPLES)
            .any(|chord| self.holds(chord.ends[0]))
    }

    /// The chords less the parts that are plainly too near, which saves finding their contacts.
    ///
    /// Where the distance is many segments long, each corner's arc crosses those of many others.
    pub fn thinned(&self, loops: &Loops, cancel: &Cancel) -> Loops {
        let mut thinned = Loops::default();
        for range in &loops.ranges {
            loops.chords[range.clone()]
                .iter()
                .take_while(|_| !cancel.is_set())
                .for_each(|chord| self.thin(chord, MOST_HALVINGS, &mut thinned.chords));
            thinned.close();
        }
        thinned
    }

    fn thin(&self, chord: &Chord, halvings: u32, kept: &mut Vec<Chord>) {
        let depth = |index: usize, point: Complex| {
            let own = self.source.chord(index);
            self.tracks[own.track].origin.least
                - own.distance_from(point)
                - own.bulge
                - 4.0 * self.slack
        };
        let buries = |index: usize| chord.ends.iter().all(|&end| depth(index, end) > chord.bulge);
        let middle = chord.sample(self.tracks, chord.t[0].midpoint(chord.t[1])).point;
        if self.any_chord(middle, buries) {
            return;
        }
        let is_near = |point| self.any_chord(point, |index| depth(index, point) > 0.0);
        let is_long = halvings > 0 && chord.length() > self.source.boxes.usual_size.min(self.reach);
        match is_long && [middle, chord.ends[0], chord.ends[1]].into_iter().any(is_near) {
            true => chord
                .halves(self.tracks)
                .iter()
                .for_each(|half| self.thin(half, halvings - 1, kept)),
            false => kept.push(*chord),
        }
    }

    fn chord_covers(&self, index: usize, point: Complex) -> bool {
        let chord = self.source.chord(index);
        let origin = self.tracks[chord.track].origin;
        let (apart, [least, width]) =
            (chord.distance_from(point), [origin.least, origin.width].map(|x| x - self.slack));
        if apart - chord.bulge >= width {
            return false;
        }
        let is_near = apart + chord.bulge < least
            || chord.ends.iter().any(|end| length(point - end) < least)
            || chord.foot(self.tracks, point, least).is_some();
        // What a segment has over the least distance lies to its right only.
        is_near
            || (width > least
                && (self.is_beside(chord, point, width) || self.is_past_corner(index, point)))
    }

    fn is_beside(&self, chord: &Chord, point: Complex, width: f64) -> bool {
        chord
            .foot(self.tracks, point, width)
            .is_some_and(|foot| dot(point - foot.point, right(foot.heading)) > 0.0)
    }

    fn is_past_corner(&self, index: usize, point: Complex) -> bool {
        let [a, b] = [index, self.source.next[index]].map(|i| self.source.chord(i));
        let [before, after] = [a, b].map(|chord| self.tracks[chord.track].origin.width);
        let away = point - a.ends[1];
        length(away) < before.min(after) - self.slack
            && dot(away, a.headings[1]) >= 0.0
            && dot(away, b.headings[0]) <= 0.0
            && dot(away, right(a.headings[1] + b.headings[0])) > 0.0
    }
}

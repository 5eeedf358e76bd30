//! Loops of chords, and the slices into which their contacts cut them.

use std::ops::Range;

use super::boxes::{Boxes, CROWDED, around};
use super::chord::Chord;
use super::meeting::Meeting;
use super::track::{Edge, Kind, Sample, Track};
use crate::curve::line::chord_passes;
use crate::curve::{dot, length};
use crate::{Cancel, Complex};

/// In units of *near*: the widest gap between chords that are linked, and the longest slice that
/// is only a point.
const LINKED: f64 = 2.0;
const POINT: f64 = 4.0;
/// The shares of a slice at which it is tested. No symmetry of a drawing favours them.
const TESTED: [f64; 2] = [0.414_213_6, 0.732_050_8];

/// Chords in loops, which may have gaps.
#[derive(Default)]
pub(super) struct Loops {
    pub chords: Vec<Chord>,
    pub ranges: Vec<Range<usize>>,
}

impl Loops {
    /// Adds the tracks of some loops of edges, and gives their chords.
    pub fn of(edges: &[Vec<Edge>], tracks: &mut Vec<Track>, near: f64) -> Self {
        let (mut loops, count) = (Self::default(), edges.iter().map(Vec::len).sum());
        // The other side and the joins at corners will be tracks too.
        tracks.reserve(4 * count);
        loops.chords.reserve(count);
        for edges in edges {
            for edge in edges {
                tracks.push(Track::new(edge.segment, edge.origin, Kind::Edge));
                Chord::along(tracks, tracks.len() - 1, 0.0, near, &mut |chord| {
                    loops.chords.push(chord)
                });
            }
            loops.close();
        }
        loops
    }

    /// Ends the loop that the last chords are in.
    pub fn close(&mut self) {
        let range = self.ranges.last().map_or(0, |range| range.end)..self.chords.len();
        self.ranges.extend((!range.is_empty()).then_some(range));
    }
}

pub(super) struct Web {
    pub loops: Loops,
    /// For each chord, the next in its loop.
    pub next: Vec<usize>,
    pub boxes: Boxes,
    pub near: f64,
}

/// A point of a chord.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Mark {
    pub chord: usize,
    pub t: f64,
}

/// Consecutive chords from one contact, gap or start of a loop to the next.
#[derive(Clone, Copy)]
pub(super) struct Slice {
    /// In the order of the chords.
    pub marks: [Mark; 2],
    /// The numbers of the points at which it starts and ends, in the order of travel.
    pub joints: [usize; 2],
    pub is_reversed: bool,
    /// Along its chords.
    pub length: f64,
}

impl Web {
    pub fn new(loops: Loops, near: f64) -> Self {
        let mut next: Vec<_> = (1..=loops.chords.len()).collect();
        loops.ranges.iter().for_each(|range| next[range.end - 1] = range.start);
        let boxes = Boxes::new(loops.chords.iter().map(|chord| chord.bounds(near)));
        Self { loops, next, boxes, near }
    }

    /// The same curves in flatter chords, for as long as that keeps many of them apart.
    pub fn loosened(mut self, tracks: &[Track]) -> Self {
        let near = self.near;
        let crowding =
            |web: &Self| web.boxes.crowding(|i, j| !web.chord(i).is_clear_of(web.chord(j), near));
        let mut before = crowding(&self);
        while before > CROWDED {
            let mut loops = Loops::default();
            for range in &self.loops.ranges {
                for chord in &self.loops.chords[range.clone()] {
                    match chord.bulge > near {
                        true => loops.chords.extend(chord.halves(tracks)),
                        false => loops.chords.push(*chord),
                    }
                }
                loops.close();
            }
            let finer = Self::new(loops, near);
            match crowding(&finer) {
                now if 2 * now < before => (self, before) = (finer, now),
                _ => break,
            }
        }
        self
    }

    pub fn chord(&self, index: usize) -> &Chord {
        &self.loops.chords[index]
    }

    /// Whether the next chord starts where this one ends.
    fn is_linked(&self, index: usize) -> bool {
        let gap = self.chord(self.next[index]).ends[0] - self.chord(index).ends[1];
        gap.norm_sqr() <= (LINKED * self.near).powi(2)
    }

    /// Where chords cross or touch, other than at the end that neighbours share.
    pub fn contacts(&self, tracks: &[Track], cancel: &Cancel) -> Vec<[Mark; 2]> {
        let (mut contacts, mut meeting) = (Vec::new(), Meeting::new(tracks, self.near));
        self.boxes.pairs(cancel, |i, j| {
            let (chord, other) = (self.chord(i), self.chord(j));
            let shared = [(j, i), (i, j)].map(|(a, b)| {
                (self.next[a] == b && self.is_linked(a)).then_some(self.chord(b).ends[0])
            });
            // Neighbours that both advance in some direction meet at their common end only.
            let advance = 1.0 + dot(chord.axis, other.axis)
                > (chord.spread + other.spread + 1e-3).powi(2) / 2.0;
            if advance && shared != [None; 2] {
                return;
            }
            for &[s, t] in meeting.contacts(chord, other) {
                let is_here = |end: &Complex| {
                    length(chord.sample(tracks, s).point - end) <= POINT * self.near
                };
                if !shared.iter().flatten().any(is_here) {
                    contacts.push([Mark { chord: i, t: s }, Mark { chord: j, t }]);
                }
            }
        });
        contacts
    }

    /// The slices, and where each joint is.
    pub fn slices(&self, tracks: &[Track], cancel: &Cancel) -> (Vec<Slice>, Vec<Complex>) {
        let mut contacts = self.contacts(tracks, cancel);
        contacts.retain(|_| !cancel.is_set());
        let point = |mark: Mark| self.chord(mark.chord).sample(tracks, mark.t).point;
        let mut joints = Joints::default();
        let mut cuts = Vec::with_capacity(2 * contacts.len());
        for pair in &contacts {
            let joint = joints.add(point(pair[0]));
            cuts.extend(pair.map(|mark| (mark, joint)));
        }
        cuts.sort_unstable_by(|(a, _), (b, _)| a.chord.cmp(&b.chord).then(a.t.total_cmp(&b.t)));
        let (mut cuts, mut slices) = (cuts.into_iter().peekable(), Vec::new());
        for range in &self.loops.ranges {
            let first = joints.add(self.chord(range.start).ends[0]);
            let start_of = |chord: usize| Mark { chord, t: self.chord(chord).t[0] };
            let (mut from, mut so_far) = ((start_of(range.start), first), 0.0);
            for index in range.clone() {
                let (chord, is_linked, is_last) =
                    (self.chord(index), self.is_linked(index), index + 1 == range.end);
                let last = (is_last || !is_linked).then(|| {
                    let joint = if is_linked { first } else { joints.add(chord.ends[1]) };
                    (Mark { chord: index, t: chord.t[1] }, joint)
                });
                let mut at = chord.ends[0];
                for to in
                    std::iter::from_fn(|| cuts.next_if(|cut| cut.0.chord == index)).chain(last)
                {
                    let here = point(to.0);
                    let long = so_far + length(here - at);
                    if long <= POINT * self.near {
                        joints.merge(from.1, to.1);
                    } else {
                        let (marks, joints) = ([from.0, to.0], [from.1, to.1]);
                        slices.push(Slice { marks, joints, is_reversed: false, length: long });
                    }
                    (from, at, so_far) = (to, here, 0.0);
                }
                so_far += length(chord.ends[1] - at);
                if !is_linked && !is_last {
                    (from, so_far) =
                        ((start_of(index + 1), joints.add(self.chord(index + 1).ends[0])), 0.0);
                }
            }
        }
        slices
            .iter_mut()
            .for_each(|slice| slice.joints = slice.joints.map(|joint| joints.root(joint)));
        (slices, joints.points)
    }

    /// Each chord of a slice with its range of t, in the order of the chords.
    pub fn ranges(&self, slice: &Slice) -> impl DoubleEndedIterator<Item = (usize, [f64; 2])> {
        let [from, to] = slice.marks;
        let range = move |index: usize| {
            let [start, end] = self.chord(index).t;
            (
                index,
                [
                    if index == from.chord { from.t } else { start },
                    if index == to.chord { to.t } else { end },
                ],
            )
        };
        (from.chord..=to.chord).map(range).filter(|(_, [start, end])| start < end)
    }

    /// Two points well inside a slice, each with its chord.
    pub fn witnesses(&self, tracks: &[Track], slice: &Slice) -> [(usize, Sample); 2] {
        TESTED.map(|share| {
            let (mut left, mut mark) = (share * slice.length, slice.marks[0]);
            for (index, [from, to]) in self.ranges(slice) {
                let chord = self.chord(index);
                let long = if [from, to] == chord.t {
                    chord.length()
                } else {
                    length(chord.sample(tracks, to).point - chord.sample(tracks, from).point)
                };
                mark = Mark { chord: index, t: from + share * (to - from) };
                left -= long;
                if left <= 0.0 {
                    break;
                }
            }
            (mark.chord, self.chord(mark.chord).sample(tracks, mark.t))
        })
    }

    /// Whether a chord before this one passes within reach of a point, in a direction that suits.
    pub fn is_repeat(
        &self,
        tracks: &[Track],
        (own, at): &(usize, Sample),
        reach: f64,
        suits: impl Fn(f64) -> bool,
    ) -> bool {
        self.boxes.any(around(at.point, reach), |other| {
            let foot = (other < *own).then(|| self.chord(other).foot(tracks, at.point, reach));
            foot.flatten().is_some_and(|foot| suits(dot(foot.heading, at.heading)))
        })
    }

    /// Shows `each` the chords that pass the ray from a point to the right, upwards less downwards.
    pub fn passes(
        &self,
        tracks: &[Track],
        point: Complex,
        gap: f64,
        mut each: impl FnMut(&Chord, i32),
    ) {
        let ray = [point - Complex::new(gap, gap), Complex::new(f64::MAX, point.im + gap)];
        self.boxes.each(ray, |index| {
            let (chord, next) = (self.chord(index), self.chord(self.next[index]));
            each(
                chord,
                chord.passes(tracks, point) + chord_passes(chord.ends[1], next.ends[0], point),
            );
        });
    }

    /// The widest gap in any loop.
    pub fn widest_gap(&self) -> f64 {
        let gaps = self.loops.chords.iter().zip(&self.next);
        gaps.map(|(chord, &next)| (self.chord(next).ends[0] - chord.ends[1]).norm_sqr())
            .fold(0.0, f64::max)
            .sqrt()
    }
}

/// Numbered points, some of which turn out to be one.
#[derive(Default)]
struct Joints {
    points: Vec<Complex>,
    parents: Vec<usize>,
}

impl Joints {
    fn add(&mut self, point: Complex) -> usize {
        self.points.push(point);
        self.parents.push(self.parents.len());
        self.parents.len() - 1
    }

    fn root(&mut self, mut joint: usize) -> usize {
        while self.parents[joint] != joint {
            self.parents[joint] = self.parents[self.parents[joint]];
            joint = self.parents[joint];
        }
        joint
    }

    fn merge(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[b] = a;
    }
}

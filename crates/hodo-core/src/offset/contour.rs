//! From chains of slices to the curves that callers get.

use super::stitch::Chain;
use super::track::{Kind, Origin, Side, Track};
use super::web::Web;
use crate::curve::{cross, dot, length};
use crate::{Complex, Corners, OffsetPiece, Segment};

/// A stretch along the other side of a path is part of the offset, if it lies between two longer
/// ones and its source is below this share of the loop's. It goes round an overshoot or a knot.
const DETOUR: f64 = 0.02;
/// In units of *near*: a wider gap between two pieces gets a line.
const WIDEST_GAP: f64 = 1e3;

/// One connected part of a trimmed offset.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contour {
    /// In the order of travel, each without a cusp. A side of a mitre or a bevel is a straight
    /// segment at distance 0.
    pub pieces: Vec<OffsetPiece>,
    /// Whether the last piece ends where the first starts.
    pub closed: bool,
    /// The first of the paths that it follows, by their number in the input.
    pub path: usize,
    /// Each point at which it leaves one path for another, with the numbers of the two.
    #[doc(hidden)]
    pub meetings: Vec<(Complex, [usize; 2])>,
}

impl Contour {
    /// The numbers of all the paths that it follows, some of them several times.
    #[doc(hidden)]
    pub fn paths(&self) -> impl Iterator<Item = usize> {
        self.meetings.iter().flat_map(|(_, paths)| *paths).chain([self.path])
    }

    /// The same from its end to its start.
    pub(super) fn reverse(&mut self) {
        self.pieces.reverse();
        self.pieces.iter_mut().for_each(|piece| *piece = piece.reversed());
    }
}

/// As much of one track as a chain follows in one go.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub track: usize,
    pub distance: f64,
    /// The smaller first.
    pub t: [f64; 2],
    pub is_reversed: bool,
    /// In the order of travel.
    ends: [Complex; 2],
}

pub(super) struct Course {
    pub stretches: Vec<Stretch>,
    pub closed: bool,
}

impl Stretch {
    /// Takes in the next, if that goes on along the same track.
    fn absorb(&mut self, next: &Self) -> bool {
        let far = usize::from(!self.is_reversed);
        let goes_on = (self.track, self.is_reversed) == (next.track, next.is_reversed)
            && (self.t[far] - next.t[1 - far]).abs() < 1e-9;
        if goes_on {
            (self.t[far], self.ends[1]) = (next.t[far], next.ends[1]);
        }
        goes_on
    }
}

impl Course {
    pub fn new(web: &Web, tracks: &[Track], chain: &Chain) -> Self {
        let mut stretches: Vec<Stretch> = Vec::new();
        for slice in &chain.slices {
            let mut add = |(index, t): (usize, [f64; 2])| {
                let (chord, is_reversed) = (web.chord(index), slice.is_reversed);
                let mut ends = if t == chord.t {
                    chord.ends
                } else {
                    t.map(|t| chord.sample(tracks, t).point)
                };
                ends.rotate_left(usize::from(is_reversed));
                let next =
                    Stretch { track: chord.track, distance: chord.distance, t, is_reversed, ends };
                if !stretches.last_mut().is_some_and(|last| last.absorb(&next)) {
                    stretches.push(next);
                }
            };
            match slice.is_reversed {
                true => web.ranges(slice).rev().for_each(&mut add),
                false => web.ranges(slice).for_each(&mut add),
            }
        }
        if let [first, .., last] = &mut stretches[..]
            && chain.closed
            && last.absorb(first)
        {
            *first = *last;
            stretches.pop();
        }
        Self { stretches, closed: chain.closed }
    }

    pub fn origins<'a>(&'a self, tracks: &'a [Track]) -> impl Iterator<Item = Origin> + 'a {
        self.stretches.iter().map(|stretch| tracks[stretch.track].origin)
    }

    /// The parts on the wanted side of the path.
    pub fn wanted_parts(mut self, tracks: &[Track]) -> Vec<Self> {
        let side = |stretch: &Stretch| tracks[stretch.track].origin.side;
        let change = self.stretches.windows(2).position(|pair| side(&pair[0]) != side(&pair[1]));
        match change {
            None if self.stretches.first().map(side) == Some(Side::Wanted) => return vec![self],
            None => return Vec::new(),
            Some(last) if self.closed => self.stretches.rotate_left(last + 1),
            Some(_) => {}
        }
        let source = |stretch: &Stretch| match &tracks[stretch.track] {
            track if track.kind == Kind::Edge => {
                track.segment.arc_length() * (stretch.t[1] - stretch.t[0])
            }
            _ => 0.0,
        };
        let runs: Vec<_> = self.stretches.chunk_by(|a, b| side(a) == side(b)).collect();
        let lengths: Vec<f64> = runs.iter().map(|run| run.iter().map(source).sum()).collect();
        let (count, short) = (runs.len(), DETOUR * lengths.iter().sum::<f64>());
        let is_wanted = |i: usize| {
            let (own, beside) = (side(&runs[i][0]), [(i + count - 1) % count, (i + 1) % count]);
            let outweighs = |&j: &usize| side(&runs[j][0]) != Side::Cap && lengths[j] > lengths[i];
            let is_detour = lengths[i] < short && beside.iter().all(outweighs);
            own != Side::Cap && (own == Side::Wanted) != is_detour
        };
        let Some(gap) = (0..count).find(|&i| !is_wanted(i)) else { return vec![self] };
        let order: Vec<_> =
            (0..count).map(|i| if self.closed { (gap + i) % count } else { i }).collect();
        let part = |indices: &[usize]| Self {
            stretches: indices.iter().flat_map(|&i| runs[i]).copied().collect(),
            closed: false,
        };
        let follows_source =
            |part: &Self| part.stretches.iter().any(|s| tracks[s.track].kind != Kind::Mitre);
        order.split(|&i| !is_wanted(i)).map(part).filter(follows_source).collect()
    }

    /// A closed one starts as near to the start of its source as it can, with the arc round it if there is one.
    pub fn into_contour(
        mut self,
        tracks: &[Track],
        corners: Corners,
        near: f64,
        is_backwards: bool,
    ) -> Contour {
        if self.closed {
            let place = |(i, stretch): (usize, &Stretch)| {
                let Track { origin, kind, .. } = &tracks[stretch.track];
                (*kind != Kind::Edge, origin.path, origin.segment, i)
            };
            let first =
                self.stretches.iter().enumerate().map(place).min().map_or(0, |place| place.3);
            let count = self.stretches.len();
            let join = if is_backwards { first + 1 } else { first + count - 1 } % count;
            let has_arc = tracks[self.stretches[join].track].kind == Kind::Pivot;
            self.stretches
                .rotate_left(if has_arc { join } else { first } + usize::from(is_backwards));
        }
        let mut pieces =
            Pieces { list: Vec::with_capacity(self.stretches.len()), last_line: None, near };
        let mut at = self.stretches.last().filter(|_| self.closed).map(|last| last.ends[1]);
        for stretch in &self.stretches {
            let track = &tracks[stretch.track];
            if let Some(end) = at
                .replace(stretch.ends[1])
                .filter(|end| length(stretch.ends[0] - end) > WIDEST_GAP * near)
            {
                pieces.push_line([end, stretch.ends[0]]);
            }
            match (track.kind, corners) {
                (Kind::Mitre, _) | (Kind::Pivot, Corners::Bevel) => pieces.push_line(stretch.ends),
                (Kind::Edge, Corners::Mitre { .. }) if track.segment.is_straight() => {
                    pieces.push_line(stretch.ends)
                }
                _ => pieces.push(track.piece(stretch.distance, stretch.t)),
            }
        }
        let path = self.origins(tracks).map(|origin| origin.path).min().unwrap_or(0);
        let starts = self.stretches.iter().map(|s| (s.ends[0], tracks[s.track].origin.path));
        let (pieces, meetings) = (pieces.finish(self.closed), meetings(starts));
        let mut contour = Contour { pieces, closed: self.closed, path, meetings };
        if is_backwards {
            contour.reverse();
        }
        contour
    }
}

/// Where a loop changes paths, given the start and the path of each of its parts.
pub(super) fn meetings(
    parts: impl Iterator<Item = (Complex, usize)> + Clone,
) -> Vec<(Complex, [usize; 2])> {
    let pairs = parts.clone().zip(parts.cycle().skip(1));
    pairs.filter(|(a, b)| a.1 != b.1).map(|((_, from), (at, to))| (at, [from, to])).collect()
}

/// A list in which a mitre's side and the straight edge that it extends become one line.
struct Pieces {
    list: Vec<OffsetPiece>,
    last_line: Option<[Complex; 2]>,
    near: f64,
}

impl Pieces {
    fn push(&mut self, piece: OffsetPiece) {
        self.list.push(piece);
        self.last_line = None;
    }

    fn push_line(&mut self, [mut start, end]: [Complex; 2]) {
        if let Some([from, _]) =
            self.last_line.filter(|[from, _]| self.is_in_line([*from, start, end]))
        {
            self.list.pop();
            start = from;
        }
        self.list.push(OffsetPiece::Along { segment: Segment::line(start, end), distance: 0.0 });
        self.last_line = Some([start, end]);
    }

    fn is_in_line(&self, [a, b, c]: [Complex; 3]) -> bool {
        dot(b - a, c - b) > 0.0 && cross(c - a, b - a).abs() <= self.near * length(c - a)
    }

    fn finish(mut self, closed: bool) -> Vec<OffsetPiece> {
        if let ([OffsetPiece::Along { segment, distance: 0.0 }, _, _, ..], Some([from, to]), true) =
            (&self.list[..], self.last_line, closed)
            && segment.is_straight()
            && self.is_in_line([from, to, segment.end()])
        {
            self.list[0] =
                OffsetPiece::Along { segment: Segment::line(from, segment.end()), distance: 0.0 };
            self.list.pop();
        }
        self.list
    }
}

//! Offsets without the parts that are nearer to their source than the distance.

use std::collections::BTreeMap;

use super::contour::{Contour, Course};
use super::cover::Cover;
use super::stitch::{self, Leeway, Turn};
use super::sweep::Sweep;
use super::track::{Edge, Kind, Origin, Side, Track, right};
use super::web::{Loops, Slice, Web};
use crate::{Cancel, Complex, Corners, Path};

/// *Near* is this share of the distance plus this share of the coordinates, times each factor in turn.
const OF_DISTANCE: f64 = 1e-9;
const OF_COORDINATES: f64 = 1e-12;
const WIDENINGS: [f64; 4] = [1.0, 17.0, 0.11, 900.0];
/// In units of *near*: by how much a point has to be too near, and the least distance that can be
/// told from none.
pub(super) const SLACK: f64 = 4.0;
const NARROWEST: f64 = 200.0;
/// As shares of the distance: the longest jump and spur that rounding explains, and the shortest loop.
const JUMP: f64 = 1e-3;
const SPUR: f64 = 0.25;
const SHORTEST_LOOP: f64 = 1e-3;

/// How to take a trimmed offset of a path, or of [`Material`](crate::Material).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Offset {
    /// Positive to the right of a path, or outwards from material.
    pub distance: f64,
    /// The shape of outer corners.
    pub corners: Corners,
    /// Other distances, by the number of a path and of its segment. They lie on the side of
    /// `distance`, whatever their sign. A corner between two distances is mitred, and elsewhere the
    /// wider slopes down to the narrower.
    pub exceptions: BTreeMap<(usize, usize), f64>,
    /// An offset that is cancelled has gaps.
    #[doc(hidden)]
    pub cancel: Cancel,
}

/// What remains of an offset.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Trimmed {
    /// There may be several, or none.
    pub contours: Vec<Contour>,
    /// The numbers of the paths that are too small or too narrow to leave anything.
    pub vanished: Vec<usize>,
    /// Whether some ends could not be matched, so that a part may be missing.
    ///
    /// One known cause is an [exception](Offset::exceptions) that ends in a bend tighter than it.
    pub has_gaps: bool,
}

impl Path {
    /// The exact [offset](Self::offset), less every part that is nearer to this path than the distance.
    ///
    /// ```
    /// use hodo_core::{Complex, Corners, Node, Path};
    ///
    /// // Two squares and a waist that is 2 wide between them, anticlockwise.
    /// let half = [(1.0, -1.0), (1.0, -5.0), (11.0, -5.0), (11.0, 5.0), (1.0, 5.0), (1.0, 1.0)];
    /// let points = half.iter().copied().chain(half.map(|(x, y)| (-x, -y)));
    /// let nodes: Vec<_> = points.map(|(x, y)| Node::Corner(Complex::new(x, y))).collect();
    /// let outline = Path::through(&nodes, true)?;
    ///
    /// let loops = |distance| outline.trimmed_offset(distance, Corners::Round).contours.len();
    /// assert_eq!([loops(-0.5), loops(-2.0), loops(-6.0)], [1, 2, 0]);
    /// # Ok::<(), hodo_core::CurveError>(())
    /// ```
    pub fn trimmed_offset(&self, distance: f64, corners: Corners) -> Trimmed {
        Offset::new(distance, corners).of_path(self)
    }
}

impl Offset {
    /// At one distance everywhere.
    pub fn new(distance: f64, corners: Corners) -> Self {
        Self { distance, corners, exceptions: BTreeMap::new(), cancel: Cancel::default() }
    }

    /// The offset to one side of a path, which has the number 0. It runs the way the path does.
    ///
    /// It is open where the path is, and where another part of the path crosses it. Curves that
    /// only touch are kept, so the middle of a slot that is twice the distance wide is travelled twice.
    /// A distance that is not finite leaves nothing.
    pub fn of_path(&self, path: &Path) -> Trimmed {
        let mut trimmed = self.attempts(&[path], |scale| {
            if scale.widest == 0.0 {
                let (pieces, meetings) = (path.offset(0.0), Vec::new());
                let contours = vec![Contour { pieces, closed: path.closed, path: 0, meetings }];
                return Trimmed { contours, ..Trimmed::default() };
            }
            self.beside(path, scale)
        });
        trimmed.vanished.extend(trimmed.contours.is_empty().then_some(0));
        trimmed
    }

    /// Tries `work` at one *near* after another, until it leaves no gaps.
    pub(super) fn attempts(&self, paths: &[&Path], work: impl Fn(Scale) -> Trimmed) -> Trimmed {
        let distances =
            || self.exceptions.values().chain([&self.distance]).map(|distance| distance.abs());
        let reach = |segment: &crate::Segment| segment.start.l1_norm() + segment.arc_length();
        let furthest = paths.iter().flat_map(|path| path.segments()).map(reach).fold(0.0, f64::max);
        if !(distances().sum::<f64>() + furthest).powi(4).is_finite() {
            return Trimmed::default();
        }
        let widest = distances().fold(0.0, f64::max);
        let near = OF_DISTANCE * widest + OF_COORDINATES * furthest;
        let widest = if widest > NARROWEST * near { widest } else { 0.0 };
        let attempt = |factor: f64| {
            let trimmed =
                (!self.cancel.is_set()).then(|| work(Scale { near: near * factor, widest }));
            trimmed
                .filter(|_| !self.cancel.is_set())
                .unwrap_or(Trimmed { has_gaps: true, ..Trimmed::default() })
        };
        let first = attempt(WIDENINGS[0]);
        let others = WIDENINGS[1..].iter().filter(|_| first.has_gaps);
        others.map(|&factor| attempt(factor)).find(|trimmed| !trimmed.has_gaps).unwrap_or(first)
    }

    pub(super) fn edges(&self, number: usize, path: &Path, scale: Scale) -> Vec<Edge> {
        let width = |distance: f64| distance.abs().max((NARROWEST * scale.near).min(scale.widest));
        let own =
            self.exceptions.range((number, 0)..(number + 1, 0)).map(|(_, distance)| *distance);
        let least = own.chain([self.distance]).map(width).fold(f64::INFINITY, f64::min);
        let edge = |(index, segment): (usize, &crate::Segment)| {
            let width = width(*self.exceptions.get(&(number, index)).unwrap_or(&self.distance));
            Edge {
                segment: *segment,
                origin: Origin { path: number, segment: index, side: Side::Wanted, width, least },
            }
        };
        path.segments().iter().enumerate().map(edge).collect()
    }

    /// Only a loop that never meets itself has its offset trimmed by nothing but that offset. Any
    /// other needs the whole band round it: both sides, and the ends.
    fn beside(&self, path: &Path, scale: Scale) -> Trimmed {
        let (mut edges, is_backwards) = (self.edges(0, path, scale), self.distance < 0.0);
        if is_backwards {
            edges = edges.iter().rev().map(Edge::reversed).collect();
        }
        let (edges, mut tracks) = ([edges], Vec::new());
        let source = Web::new(Loops::of(&edges, &mut tracks, scale.near), scale.near);
        let is_simple = path.closed && source.contacts(&tracks, &self.cancel).is_empty();
        let band = (!is_simple).then(|| {
            let turned = |edge: &Edge| {
                let origin = Origin { side: Side::Other, width: edge.origin.least, ..edge.origin };
                Edge { origin, ..edge.reversed() }
            };
            let other =
                Loops::of(&[edges[0].iter().rev().map(turned).collect()], &mut tracks, scale.near);
            let mut band = Loops { chords: source.loops.chords.clone(), ranges: Vec::new() };
            if path.closed {
                band.close();
            }
            band.chords.extend(other.chords);
            band.close();
            band
        });
        let (courses, has_gaps) = self.trim(&source, band.as_ref(), &mut tracks, scale);
        let parts = courses.into_iter().flat_map(|course| course.wanted_parts(&tracks));
        let contours =
            parts.map(|part| part.into_contour(&tracks, self.corners, scale.near, is_backwards));
        Trimmed { contours: contours.collect(), vanished: Vec::new(), has_gaps }
    }

    /// The boundary of all that is too near, and whether it has gaps. Without a `band` to offset,
    /// the source bounds an area, which lies to its left and is too near as well.
    pub(super) fn trim(
        &self,
        source: &Web,
        band: Option<&Loops>,
        tracks: &mut Vec<Track>,
        scale: Scale,
    ) -> (Vec<Course>, bool) {
        let (Scale { near, widest }, swept) = (scale, band.unwrap_or(&source.loops));
        let mut sweep = Sweep::new(tracks, self.corners, near);
        swept.ranges.iter().for_each(|range| sweep.add_loop(&swept.chords[range.clone()]));
        let Sweep { loops, wedges, .. } = sweep;
        let (tracks, mut web, slack) = (&tracks[..], Web::new(loops, near), SLACK * near);
        let cover = Cover::new(source, tracks, wedges, widest, slack);
        if web.boxes.are_crowded() && cover.holds_some(&web.loops) {
            web = Web::new(cover.thinned(&web.loops, &self.cancel), near);
        }
        let (mut slices, joints) = web.slices(tracks, &self.cancel);

        let (is_even, gap) =
            (self.exceptions.is_empty(), if band.is_some() { 0.0 } else { source.widest_gap() });
        let free = std::cell::LazyCell::new(|| {
            let longest =
                source.loops.chords.iter().max_by(|a, b| a.length().total_cmp(&b.length()));
            let middle = longest.map(|chord| chord.sample(tracks, chord.t[0].midpoint(chord.t[1])));
            middle
                .map_or(0, |at| winding(source, tracks, at.point + right(at.heading) * slack, gap))
        });
        let is_kept = |slice: &Slice| {
            let witnesses = web.witnesses(tracks, slice);
            // Only a mitre or a wider stretch can reach right through the band of another part.
            let is_in_area = |(chord, at): &(usize, super::track::Sample)| {
                let can_be = !is_even || tracks[web.chord(*chord).track].kind == Kind::Mitre;
                band.is_none() && can_be && winding(source, tracks, at.point, gap) != *free
            };
            !(witnesses.iter().any(|(_, at)| cover.holds(at.point + right(at.heading) * near))
                || witnesses.iter().any(is_in_area)
                || witnesses
                    .iter()
                    .all(|witness| web.is_repeat(tracks, witness, slack, |cosine| cosine > 0.0)))
        };
        slices.retain(|slice| !self.cancel.is_set() && is_kept(slice));
        slices.retain(|_| !self.cancel.is_set());

        let jump = JUMP * widest + 2.0 * gap + 4.0 * slack;
        let mut chains = stitch::chains(
            &web,
            tracks,
            slices,
            &joints,
            Leeway { jump, spur: SPUR * widest },
            Turn::Left,
        );
        chains.retain(|chain| {
            chain.slices.iter().map(|slice| slice.length).sum::<f64>() > SHORTEST_LOOP * widest
        });
        let has_gaps = chains.iter().any(|chain| !chain.closed);
        (chains.iter().map(|chain| Course::new(&web, tracks, chain)).collect(), has_gaps)
    }
}

/// The sizes that one attempt works with.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub near: f64,
    /// The greatest distance, or 0 if that is lost in rounding.
    pub widest: f64,
}

fn winding(web: &Web, tracks: &[Track], point: Complex, gap: f64) -> i32 {
    let mut sum = 0;
    web.passes(tracks, point, gap, |_, count| sum += count);
    sum
}

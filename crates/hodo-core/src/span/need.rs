//! Where a span misses a radius or a clearance, and by how much.

use std::f64::consts::PI;

use super::course::Course;
use super::entry::Entry;
use super::mesh::{self, Piece};
use super::{Condition, SpanShape};
use crate::solve::banded::ALLOWANCE;
use crate::{Join, Obstacle, PathPoint};

/// A change reaches this many ℓ beyond its need. It may stop at a corner after the smaller number.
pub(super) const REACH: f64 = 3.0;
const LEAST_REACH: f64 = 1.2;
/// A segment is searched for tight bends, and its turning is summed, in this many steps.
const STEPS: usize = 24;
/// A segment is halved at most this often, to find where it is too near to an obstacle.
const DEEPEST: u32 = 9;
/// Two curves, or two lines, that meet at a sharper angle than this are a hairpin. It is widened,
/// since a fillet would cut too much off.
const SHARPEST: [f64; 2] = [0.15 * PI, 0.05 * PI];

/// The ℓ of a bend is at least this share of the radius.
const FLATTEST: f64 = 0.25;

/// A stretch of a span that misses one condition.
#[derive(Clone, Copy)]
pub(super) struct Need {
    pub condition: usize,
    /// Two lengths along the span. In a loop they are past its first lap, so they can be widened.
    pub stretch: [f64; 2],
    /// ℓ, the length over which the change is smoothed and dies away.
    pub scale: f64,
    /// The lengths before and after it at which a corner or the end of a line bounds its change.
    pub rooms: [f64; 2],
    /// How far a drawn fillet or dent would move the curve.
    pub size: f64,
    /// For a bend, the radius that it has and the one that it needs.
    pub radii: Option<[f64; 2]>,
    /// The angle by which a bend turns to the left.
    pub turn: f64,
}

/// In the order of the conditions. An error is the index of one whose obstacle has no way in.
/// That of the condition `flipped` is passed on its further side.
pub(super) fn needs(
    course: &Course,
    shape: &SpanShape,
    conditions: &[Condition],
    flipped: Option<usize>,
) -> Result<Vec<Need>, usize> {
    let mut all = Vec::new();
    for (condition, asked) in conditions.iter().enumerate() {
        let Some((segments, least, obstacle)) = asked.limit() else { continue };
        let pieces = course.pieces.iter().enumerate();
        let pieces = pieces.filter(|(_, piece)| segments.contains(&piece.cut.segment));
        let finder = Finder { course, condition, least };
        match obstacle {
            Some(obstacle) => {
                let entry = Entry {
                    obstacle,
                    clearance: least,
                    part: &[],
                    held: [false; 2],
                    whole: shape.run(segments),
                    is_flipped: flipped == Some(condition),
                };
                all.extend(finder.dents(pieces, entry).ok_or(condition)?);
            }
            None => all.extend(finder.bends(pieces)),
        }
    }
    // A dent that has to keep a radius is as wide as arcs of that radius make it.
    let radius = conditions.iter().filter_map(Condition::limit).filter(|limit| limit.2.is_none());
    let radius = radius.map(|limit| limit.1).fold(0.0, f64::max);
    for need in all.iter_mut().filter(|need| need.radii.is_none()) {
        need.scale = need.scale.max(1.5 * (need.size * radius).sqrt()).max(radius);
    }
    for need in &mut all {
        need.scale = need.scale.min(course.length());
        need.rooms = [0, 1].map(|side| room(course, need, side));
    }
    Ok(all)
}

/// The length from one side of a need to the first corner or end of a line that leaves it enough
/// room. It is infinite if there is none within its reach.
fn room(course: &Course, need: &Need, side: usize) -> f64 {
    let (edge, sign) = (need.stretch[side], [-1.0, 1.0][side]);
    let [near, far] =
        [LEAST_REACH, REACH].map(|reach| course.place(edge + sign * reach * need.scale, 0.0));
    let nodes = near.segment.min(far.segment) + 1..=near.segment.max(far.segment);
    let is_bound = |&node: &usize| {
        let pair = [*course.piece(node - 1), *course.piece(node)];
        mesh::is_sharp(&pair, 1)
            || pair[1].join == Some(Join::Tangent)
                && pair.iter().any(|piece| piece.segment.is_straight())
    };
    let rooms = nodes
        .filter(is_bound)
        .map(|segment| sign * (course.along(PathPoint { segment, t: 0.0 }) - edge));
    rooms.fold(f64::INFINITY, f64::min)
}

/// The angle by which some pieces turn to the left, without their corners.
pub(super) fn turning(pieces: &[Piece]) -> f64 {
    let turn = |piece: &Piece| {
        let tangent = |k: usize| piece.segment.tangent(k as f64 / STEPS as f64);
        (0..STEPS).map(|k| (tangent(k + 1) * tangent(k).conj()).arg()).sum::<f64>()
    };
    pieces.iter().filter(|piece| !piece.segment.is_straight()).map(turn).sum()
}

/// A stretch, with the least radius or distance in it.
type Miss = ([f64; 2], f64);

struct Finder<'a> {
    course: &'a Course,
    condition: usize,
    least: f64,
}

impl Finder<'_> {
    fn bends<'a>(&self, pieces: impl Iterator<Item = (usize, &'a Piece)>) -> Vec<Need> {
        let mut misses = Vec::new();
        for (index, Piece { segment, .. }) in pieces {
            let Some((tightest, least)) = segment.bend_below(self.least * (1.0 - ALLOWANCE)) else {
                continue;
            };
            for cell in (0..STEPS).map(|k| [k, k + 1].map(|k| k as f64 / STEPS as f64)) {
                let sampled = segment.curvature(cell[0].midpoint(cell[1])).abs().recip();
                let radius = if (cell[0]..=cell[1]).contains(&tightest) { least } else { sampled };
                misses.extend((radius < self.least).then(|| (self.stretch(index, cell), radius)));
            }
        }
        let need = |(stretch, radius): Miss| {
            let turn = turning(&self.course.between(stretch));
            let half = turn.abs() / 2.0;
            let is_line = |along: f64| {
                self.course.piece(self.course.place(along, 0.0).segment).segment.is_straight()
            };
            let is_corner =
                is_line(stretch[0] - self.least / 2.0) && is_line(stretch[1] + self.least / 2.0);
            let has_fillet = 2.0 * half < PI - SHARPEST[usize::from(is_corner)];
            let share = if has_fillet { half.cos().recip() - 1.0 } else { 1.0 };
            // The fillet of a right angle has ℓ = R, and a shorter one a shorter ℓ. Between two
            // lines the reach has to hold all that the fillet cuts off.
            let cut_off = if has_fillet && is_corner { half.tan() / (0.7 * REACH) } else { 0.0 };
            let scale = self.least * (4.0 * half / PI).clamp(FLATTEST, 1.5).max(cut_off);
            let (size, radii) = (share * (self.least - radius), Some([radius, self.least]));
            Need { condition: self.condition, stretch, scale, rooms: [0.0; 2], size, radii, turn }
        };
        self.merged(misses, 0.0).into_iter().map(need).collect()
    }

    fn dents<'a>(
        &self,
        pieces: impl Iterator<Item = (usize, &'a Piece)>,
        entry: Entry,
    ) -> Option<Vec<Need>> {
        let (mut misses, obstacle, mut first) = (Vec::new(), entry.obstacle, None);
        for (index, piece) in pieces {
            first = first.or(Some(index));
            self.search(obstacle, (index, piece), [0.0, 1.0], DEEPEST, &mut misses);
        }
        if misses.is_empty() && obstacle.was_passed_by(entry.whole) {
            let at = obstacle.nearest_within(entry.whole, f64::INFINITY)?;
            misses.push((self.stretch(first? + at.segment, [at.t; 2]), 0.0));
        }
        let (misses, mut needs) = (self.merged(misses, self.least), Vec::<Need>::new());
        for &(stretch, gap) in &misses {
            if needs.last().is_some_and(|last| last.stretch[1] >= stretch[1]) {
                continue;
            }
            let (part, size) = match gap > 0.01 * self.least && !obstacle.was_passed_by(entry.whole)
            {
                true => (stretch, self.least - gap),
                false => self.depth(stretch, &entry)?,
            };
            // A curve that goes into an obstacle has to come out again.
            let inside = misses.iter().filter(|([from, to], _)| part[0] <= *from && *to <= part[1]);
            let [from, to] =
                inside.fold(stretch, |[a, b], ([from, to], _)| [a.min(*from), b.max(*to)]);
            let scale = (self.least + 2.0 * size).max((to - from) / 10.0);
            needs.push(Need {
                condition: self.condition,
                stretch: [from, to],
                scale,
                rooms: [0.0; 2],
                size,
                radii: None,
                turn: 0.0,
            });
        }
        Some(needs)
    }

    /// Notes the parts of a piece that are too near to an obstacle.
    fn search(
        &self,
        obstacle: &Obstacle,
        piece: (usize, &Piece),
        range: [f64; 2],
        depth: u32,
        misses: &mut Vec<Miss>,
    ) {
        let (part, below) =
            ([piece.1.segment.part(range[0], range[1])], self.least * (1.0 - ALLOWANCE));
        if depth == 0 || part[0].arc_length() < self.least / 2.0 {
            misses.extend(
                obstacle.gap(&part, below).map(|(gap, _)| (self.stretch(piece.0, range), gap)),
            );
        } else if obstacle.point_within(&part, below).is_some() {
            let middle = range[0].midpoint(range[1]);
            for half in [[range[0], middle], [middle, range[1]]] {
                self.search(obstacle, piece, half, depth - 1, misses);
            }
        }
    }

    /// The shortest part round a stretch from which the obstacle can be moved away, and how far
    /// that part has to move.
    fn depth(&self, [from, to]: [f64; 2], entry: &Entry) -> Option<([f64; 2], f64)> {
        let total = self.course.length();
        let margins = std::iter::successors(Some(self.least), |margin| Some(2.0 * margin));
        let mut margins = margins.take_while(|margin| *margin < 2.0 * total.max(self.least));
        margins.find_map(|margin| {
            let margin =
                if self.course.is_loop { margin.min((total - (to - from)) / 2.0) } else { margin };
            let stretch = [from - margin, to + margin];
            let held = match self.course.is_loop {
                true => [stretch[1] - stretch[0] < 0.999 * total; 2],
                false => [stretch[0] > 0.0, stretch[1] < total],
            };
            let part = mesh::segments(&self.course.between(stretch));
            let entry = Entry { part: &part, held, ..*entry };
            Some((stretch, entry.depth((!part.is_empty()).then(|| entry.offset())??)))
        })
    }

    fn stretch(&self, index: usize, range: [f64; 2]) -> [f64; 2] {
        let laps = if self.course.is_loop { 2.0 * self.course.length() } else { 0.0 };
        range.map(|t| laps + self.course.along(PathPoint { segment: index, t }))
    }

    /// Joins the stretches that are within `near` of each other, across the seam of a loop too.
    fn merged(&self, mut misses: Vec<Miss>, near: f64) -> Vec<Miss> {
        let (total, near) = (self.course.length(), near + 1e-9 * self.course.length());
        misses.dedup_by(|(next, least), (earlier, so_far)| {
            let touches = next[0] <= earlier[1] + near;
            if touches {
                (earlier[1], *so_far) = (next[1], so_far.min(*least));
            }
            touches
        });
        if let [first, .., last] = &mut misses[..]
            && self.course.is_loop
            && first.0[0] + total <= last.0[1] + near
        {
            *first = ([last.0[0] - total, first.0[1]], first.1.min(last.1));
            misses.pop();
        }
        misses
    }
}

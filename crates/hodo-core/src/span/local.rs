//! Meeting radii and clearances where they are missed, and leaving the rest of the span alone.
//!
//! Each need gets a window that reaches 3ℓ beyond it, and windows that overlap become one. In a
//! window the cost has the further term ∫|δr|²/ℓ² ds, so the change dies away within it. Its lines
//! stay straight if that moves the curve little further. A window with no solution is widened.

use super::course::Course;
use super::fillet::fillets;
use super::mesh::{self, Piece};
use super::need::{Need, REACH};
use super::setup::{Settings, Setup};
use super::task::Task;
use super::window::{Window, inner_end, span_end};
use super::{Contact, SpanBase, SpanModification, SpanShape, SpanSolution};
use crate::curve::Deviation;
use crate::solve::banded::{Effort, Equation, Give, LimitKind, Slope};
use crate::{Complex, PathPoint};

/// A window reaches this many times as far once it is widened.
const WIDENING: f64 = 3.0;
/// A node within this share of the reach stands in for a new one at the edge of a window.
const NEAR: f64 = 0.25;
/// A piece is at most this many ℓ long in a dent, or in a bend. To that comes a share of its
/// distance from the nearest need.
const LONGEST: [f64; 2] = [1.3, 0.8];
const GRADING: f64 = 0.6;
/// In a bend without a draft they are this share as long, so that the curvature can follow its limit.
const IN_BEND: f64 = 0.5;
/// A last try has pieces this share as long, for conditions that only just have a solution.
const FINE: f64 = 0.35;
/// The program's unit is at most this many ℓ.
const UNIT: f64 = 8.0;
/// A line of at least this many ℓ is meant to be one. A shorter one may be the chord of a curve.
const SHORTEST_LINE: f64 = 0.5;
/// Stretching a line costs this share of what a curve would. So a side that moves away from an
/// obstacle takes its fillets along as they are.
const LINES: f64 = 1e-3;
/// Straight lines are worth a move this many times as far as is needed, or as bent ones take.
const WORTH: f64 = 1.3;
/// A change that moves the curve further than that is tried again, with the displacement this many
/// times as dear. It is taken if the first moved `BETTER` times as far.
const TIGHT: f64 = 30.0;
const BETTER: f64 = 1.2;
/// A first window that moves the curve this many times as far as is needed may be too narrow.
const FAR: f64 = 3.0;

pub(super) struct Local<'a> {
    pub base: &'a SpanBase,
    pub how: &'a SpanModification,
    pub course: &'a Course,
    pub effort: &'a Effort,
    /// The condition whose obstacle is passed on its further side.
    pub flipped: Option<usize>,
}

/// Some needs that are met together.
#[derive(Clone)]
struct Group {
    /// By the starts of their stretches.
    needs: Vec<Need>,
    widenings: i32,
    result: Option<Mended>,
}

/// The pieces that take the place of those in a window.
#[derive(Clone)]
struct Mended {
    ends: [PathPoint; 2],
    pieces: Vec<Piece>,
    contacts: Vec<Contact>,
    moved: f64,
}

/// What one try at a window is to do.
#[derive(Clone, Copy)]
struct Manner {
    keeps_lines: bool,
    has_drafts: bool,
    has_lengths: bool,
    /// What the weight of the displacement is multiplied by.
    stiffness: f64,
    /// What the length of a piece is multiplied by.
    coarseness: f64,
}

impl Local<'_> {
    /// The span with these needs met, whatever becomes of its length. An error is the index of a
    /// condition that cannot be met.
    pub fn mend(&self, needs: &[Need]) -> Result<SpanSolution, usize> {
        let group = |need: &Need| Group { needs: vec![*need], widenings: 0, result: None };
        let mut groups: Vec<_> = needs.iter().map(group).collect();
        while groups.iter().any(|group| group.result.is_none()) {
            groups = self.merged(groups);
            for group in groups.iter_mut().filter(|group| group.result.is_none()) {
                let is_whole = self.is_whole(self.extent(group));
                let is_cramped = |own: &Mended| {
                    !is_whole
                        && group.widenings == 0
                        && own.moved > FAR * group.size().max(0.05 * group.scale())
                };
                group.result =
                    self.best(group, self.ends(group), false).filter(|own| !is_cramped(own));
                if group.result.is_none() && (is_whole || self.effort.is_spent()) {
                    return Err(group
                        .needs
                        .iter()
                        .map(|need| need.condition)
                        .max()
                        .unwrap_or_default());
                }
                group.widenings += i32::from(group.result.is_none());
            }
        }
        Ok(self.solution(groups.into_iter().filter_map(|group| group.result).collect()))
    }

    /// The same in one window over all of the span, which meets the lengths too.
    pub fn mend_all(&self, needs: &[Need]) -> Option<SpanSolution> {
        let mut group = Group { needs: needs.to_vec(), widenings: 40, result: None };
        group.needs.sort_by(|a, b| a.stretch[0].total_cmp(&b.stretch[0]));
        Some(self.solution(vec![self.best(&group, self.ends(&group), true)?]))
    }

    /// The two lengths between which the window of a group lies.
    fn extent(&self, group: &Group) -> [f64; 2] {
        let reach = REACH * WIDENING.powi(group.widenings);
        let each = group.needs.iter().map(|own| {
            let rooms = if group.widenings == 0 { own.rooms } else { [f64::INFINITY; 2] };
            [
                own.stretch[0] - rooms[0].min(reach * own.scale),
                own.stretch[1] + rooms[1].min(reach * own.scale),
            ]
        });
        each.fold([f64::INFINITY, f64::NEG_INFINITY], |[a, b], [from, to]| [a.min(from), b.max(to)])
    }

    fn is_whole(&self, [from, to]: [f64; 2]) -> bool {
        let total = self.course.length();
        if self.course.is_loop {
            to - from >= 0.9 * total
        } else {
            from <= 1e-9 * total && to >= (1.0 - 1e-9) * total
        }
    }

    /// The places at which that window starts and ends.
    fn ends(&self, group: &Group) -> [PathPoint; 2] {
        let (course, extent) = (self.course, self.extent(group));
        if course.is_loop && self.is_whole(extent) {
            // The loop is opened at the end of the widest room between two needs.
            let mut end =
                group.needs.iter().map(|own| own.stretch[1]).fold(0.0, f64::max) - course.length();
            let rooms = group.needs.iter().map(|own| {
                let before = std::mem::replace(&mut end, own.stretch[1]);
                end = end.max(before);
                (own.stretch[0] - before, own.stretch[0])
            });
            let (room, from) = rooms.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            let start =
                course.place(from - room.max(0.0) / 2.0, room.abs() / 2.0 + 1e-6 * course.length());
            return [start, course.lapped(start)];
        }
        let scale = group.needs.iter().map(|need| need.scale).fold(f64::INFINITY, f64::min);
        let near = (NEAR * REACH * scale).min(0.04 * course.length());
        extent.map(|along| course.place(along, near))
    }

    /// Joins the groups whose windows overlap, across the seam of a loop too.
    fn merged(&self, mut groups: Vec<Group>) -> Vec<Group> {
        let total = self.course.length();
        let overlaps =
            |a: [f64; 2], b: [f64; 2], scale: f64| b[0] < a[1] + 2.0 * NEAR * REACH * scale;
        groups.sort_by(|a, b| self.extent(a)[0].total_cmp(&self.extent(b)[0]));
        let mut all = Vec::<([f64; 2], f64, Group)>::new();
        for mut group in groups {
            let (extent, scale) = (self.extent(&group), group.scale());
            match all.last_mut().filter(|(own, other, _)| overlaps(*own, extent, scale.max(*other)))
            {
                Some((own, other, last)) => {
                    (own[1], *other) = (own[1].max(extent[1]), scale.max(*other));
                    last.absorb(&mut group);
                }
                None => all.push((extent, scale, group)),
            }
        }
        let mut is_stable = true;
        if let [first, .., last] = &mut all[..]
            && self.course.is_loop
            && overlaps(last.0.map(|along| along - total), first.0, first.1.max(last.1))
        {
            last.2
                .needs
                .iter_mut()
                .for_each(|need| need.stretch = need.stretch.map(|along| along - total));
            first.2.absorb(&mut last.2);
            (is_stable, _) = (false, all.pop());
        }
        let extents: Vec<_> = all.iter().map(|own| own.0).collect();
        let mut groups: Vec<_> = all.into_iter().map(|(.., group)| group).collect();
        for (group, extent) in groups.iter_mut().zip(extents) {
            group.needs.sort_by(|a, b| a.stretch[0].total_cmp(&b.stretch[0]));
            // A group takes the widest of its members' reaches.
            is_stable &= self.extent(group) == extent;
        }
        if let [only, others @ ..] = &mut groups[..]
            && self.is_whole(self.extent(only))
        {
            others.iter_mut().for_each(|other| only.absorb(other));
            groups.truncate(1);
        }
        if is_stable || groups.len() == 1 { groups } else { self.merged(groups) }
    }

    /// The best of the tries at one window.
    fn best(&self, group: &Group, ends: [PathPoint; 2], has_lengths: bool) -> Option<Mended> {
        let usual = Manner {
            keeps_lines: false,
            has_drafts: true,
            has_lengths,
            stiffness: 1.0,
            coarseness: 1.0,
        };
        let with = |manner| self.solve(group, ends, manner);
        let is_near = |own: &Mended| own.moved <= WORTH * group.size();
        let straight = with(Manner { keeps_lines: true, ..usual });
        if straight.as_ref().is_some_and(is_near) {
            return straight;
        }
        let mut bent = with(usual);
        let tight = Manner { stiffness: TIGHT, ..usual };
        for manner in
            [Manner { has_drafts: false, ..usual }, tight, Manner { has_drafts: false, ..tight }]
        {
            let is_done = bent.as_ref().map_or(manner.stiffness == TIGHT, |own| {
                self.how.is_frame || is_near(own) && !group.is_wavy()
            });
            let is_better =
                |own: &Mended| bent.as_ref().is_none_or(|best| BETTER * own.moved < best.moved);
            bent = (!is_done).then(|| with(manner)).flatten().filter(is_better).or(bent);
        }
        if bent.is_none()
            && straight.is_none()
            && !self.how.is_frame
            && self.is_whole(self.extent(group))
        {
            bent = with(Manner { coarseness: FINE, ..usual });
        }
        let is_worth =
            |own: &Mended| bent.as_ref().is_none_or(|bent| own.moved <= WORTH * bent.moved);
        straight.filter(is_worth).or(bent)
    }

    /// `None` if it fails, or if its manner would change nothing from that of another try.
    fn solve(&self, group: &Group, ends: [PathPoint; 2], manner: Manner) -> Option<Mended> {
        let (course, scale) = (self.course, group.scale());
        let moving = self.pieces(group, ends, manner)?;
        let is_loop = course.is_loop && ends[1] == course.lapped(ends[0]);
        let end = |side: usize| match ends[side] {
            PathPoint { segment, t: 0.0 }
                if !course.is_loop && segment == side * course.pieces.len() =>
            {
                span_end(self.base, self.how, side)
            }
            PathPoint { segment, t: 0.0 } => inner_end(course.join(segment), true),
            _ => inner_end(Some(crate::Join::Curvature), true),
        };
        let length = mesh::length(&moving);
        let (before, after) = (Vec::new(), Vec::new());
        let window = Window {
            before,
            moving,
            after,
            ends: (!is_loop).then(|| [end(0), end(1)]),
            grip: None,
        };
        let (scale, unit) = (scale.min(length / 4.0), length.min(UNIT * scale));
        let settings = Settings::new(self.how.locks).sprung();
        let setup = Setup::new(
            window,
            Settings {
                scales: Some([scale, unit]),
                weights: [1.0, LINES],
                tangent_joins: Slope::Any,
                ..settings
            },
        );

        let mut task = Task::new(&setup, &self.how.conditions, self.effort).sprung(
            manner.stiffness
                * if manner.keeps_lines && !group.has_bends() { LINES } else { 1.0 }
                * (unit / scale).powi(2),
        );
        if manner.has_lengths {
            task = task.with_lengths();
        }
        for (segment, piece) in setup.window.moving.iter().enumerate() {
            if piece.give == Give::Stretches && !self.is_too_near(piece) {
                let normal = piece.segment.tangent(0.0) * Complex::I;
                task.problem
                    .equations
                    .push(Equation::OnLine(PathPoint { segment, t: 0.0 }, normal));
            }
        }
        let mut iterate = task.at_rest();
        let has_obstacles =
            task.problem.limits.iter().any(|own| !matches!(own.kind, LimitKind::Radius));
        if has_obstacles && setup.window.moving.iter().any(|piece| piece.gap != Complex::ZERO) {
            // A draft with gaps has no side of an obstacle, so they are closed first.
            let mut alone = task.problem.clone();
            alone.limits.retain(|own| matches!(own.kind, LimitKind::Radius));
            alone.sums.clear();
            iterate =
                task.problem.iterate(alone.minimise(alone.iterate(setup.program.at_rest()))?.state);
        }
        let iterate = task.problem.minimise(task.entered(
            iterate,
            self.how.start(self.base),
            self.flipped,
        )?)?;
        let pieces = setup.moved(&iterate.state);
        let old = mesh::segments(&course.part(ends[0], ends[1]));
        let moved = Deviation::between([old, mesh::segments(&pieces)]);
        Some(Mended { ends, pieces, contacts: task.contacts(&iterate), moved })
    }

    /// The mesh of a window, with its drafts.
    fn pieces(&self, group: &Group, ends: [PathPoint; 2], manner: Manner) -> Option<Vec<Piece>> {
        let (course, scale) = (self.course, group.scale());
        let is_line = |k: usize| {
            let own = course.piece(k);
            manner.keeps_lines && own.segment.is_straight() && own.length() >= SHORTEST_LINE * scale
        };
        let indices = ends[0].segment..ends[1].segment + usize::from(ends[1].t > 0.0);
        if manner.keeps_lines {
            let mut lines = indices.clone().filter(|&k| is_line(k)).peekable();
            (lines.peek().is_some() && !lines.any(|k| self.is_dented(group, k))).then_some(())?;
        }
        let mut drafts = fillets(course, &group.needs, ends, is_line);
        if !manner.has_drafts {
            drafts.pop()?;
            drafts.clear();
        }
        let all = (course.along(ends[1]) - course.along(ends[0]), indices.len());
        let longest =
            manner.coarseness * LONGEST[usize::from(group.has_bends())] * scale.min(all.0 / 8.0);
        let is_undrafted = group.has_bends() && drafts.is_empty();
        let plain = |from: PathPoint, to: PathPoint| {
            let mut pieces = course.part(from, to);
            for (k, piece) in (from.segment..).zip(&mut pieces) {
                piece.give = if is_line(k) { Give::Stretches } else { Give::Bends };
            }
            let start = course.along(from);
            mesh::split(&pieces, all, |piece, before| {
                let distance =
                    group.distance([start + before, start + before + piece.length()], course);
                let is_in_bend = distance < scale / 2.0 && is_undrafted;
                let longest = if is_in_bend { IN_BEND * longest } else { longest };
                if piece.length() > longest + manner.coarseness * GRADING * distance {
                    2.0
                } else {
                    1.0
                }
            })
        };
        let (mut pieces, mut reached) = (Vec::new(), ends[0]);
        for fillet in drafts {
            pieces.extend(plain(reached, fillet.ends[0]).into_iter().chain(fillet.draft(course)));
            reached = fillet.ends[1];
        }
        pieces.extend(plain(reached, ends[1]));
        Some(pieces)
    }

    /// Whether some of a line is too near to an obstacle, but less than half of it.
    fn is_dented(&self, group: &Group, index: usize) -> bool {
        let [from, to] =
            [index, index + 1].map(|segment| self.course.along(PathPoint { segment, t: 0.0 }));
        let dents = group.needs.iter().filter(|need| need.radii.is_none());
        let missed: f64 =
            dents.map(|own| (own.stretch[1].min(to) - own.stretch[0].max(from)).max(0.0)).sum();
        missed > 0.0 && missed < (to - from) / 2.0
    }

    fn is_too_near(&self, piece: &Piece) -> bool {
        self.how.conditions.iter().filter_map(super::Condition::limit).any(
            |(segments, least, obstacle)| {
                segments.contains(&piece.cut.segment)
                    && obstacle
                        .is_some_and(|own| own.point_within(&[piece.segment], least).is_some())
            },
        )
    }

    /// The span with some windows replaced. A line that a window has only cut is one line again.
    fn solution(&self, results: Vec<Mended>) -> SpanSolution {
        let (course, start) = (self.course, self.how.start(self.base));
        let first =
            if course.is_loop { results[0].ends[0] } else { PathPoint { segment: 0, t: 0.0 } };
        let (mut pieces, mut contacts, mut reached) = (Vec::new(), Vec::new(), first);
        for own in results {
            pieces.extend(course.part(reached, own.ends[0]).into_iter().chain(own.pieces));
            contacts.extend(own.contacts);
            reached = own.ends[1];
        }
        pieces.extend(course.part(reached, course.lapped(first)));
        let seam = pieces.iter().position(|piece| piece.cut == start.cuts[0]);
        pieces.rotate_left(seam.unwrap_or_default());
        pieces.dedup_by(|next, own| {
            let is_new =
                start.cuts[start.cuts.partition_point(|cut| *cut <= next.cut) - 1] != next.cut;
            let is_line = is_new && own.segment.is_straight() && next.segment.is_straight();
            is_line.then(|| own.extend(next)).is_some()
        });
        SpanSolution { contacts, ..SpanSolution::of(SpanShape::of(&pieces)) }
    }
}

impl Group {
    fn scale(&self) -> f64 {
        self.needs.iter().map(|need| need.scale).fold(0.0, f64::max)
    }

    fn size(&self) -> f64 {
        self.needs.iter().map(|need| need.size).fold(0.0, f64::max)
    }

    fn has_bends(&self) -> bool {
        self.needs.iter().any(|need| need.radii.is_some())
    }

    /// Whether it has bends to both sides. Those can be smoothed by less than a fillet moves each.
    fn is_wavy(&self) -> bool {
        [1.0, -1.0].iter().all(|side| self.needs.iter().any(|need| need.turn * side > 0.0))
    }

    fn absorb(&mut self, other: &mut Self) {
        self.needs.append(&mut other.needs);
        (self.widenings, self.result) = (self.widenings.max(other.widenings), None);
    }

    /// The length from a stretch to the nearest of the few needs round it.
    fn distance(&self, stretch: [f64; 2], course: &Course) -> f64 {
        let laps: &[f64] = if course.is_loop { &[-1.0, 0.0, 1.0] } else { &[0.0] };
        let distances = laps.iter().flat_map(|lap| {
            let [from, to] = stretch.map(|along| along + lap * course.length());
            let next = self.needs.partition_point(|need| need.stretch[0] < to);
            let near = &self.needs[next.saturating_sub(8)..self.needs.len().min(next + 1)];
            near.iter().map(move |need| (need.stretch[0] - to).max(from - need.stretch[1]).max(0.0))
        });
        distances.fold(f64::INFINITY, f64::min)
    }
}

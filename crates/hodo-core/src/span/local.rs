//! Meeting radii and clearances where they are missed, and leaving the rest of the span alone.
//!
//! Each need gets a window that reaches 3ℓ beyond it, and windows that overlap become one. In a
//! window the cost has the further term ∫|δr|²/ℓ² ds, so the change dies away within it. Its lines
//! stay straight if that moves the curve little further. A window with no solution is widened.

use std::cell::Cell;

use super::course::Course;
use super::fillet::fillets;
use super::group::{Group, Mended, merged};
use super::mesh::{self, Piece};
use super::need::Need;
use super::setup::{Settings, Setup};
use super::task::Task;
use super::window::{Window, inner_end, span_end};
use super::{SpanBase, SpanModification, SpanShape, SpanSolution};
use crate::curve::Deviation;
use crate::solve::banded::{Effort, Equation, Give, LimitKind, Slope};
use crate::{Complex, PathPoint};

/// A piece is at most this many ℓ long in a dent, or in a bend. To that comes a share of its
/// distance from the nearest need.
const LONGEST: [f64; 2] = [1.3, 0.8];
const GRADING: f64 = 0.6;
/// In a bend without a draft they are this share as long, so that the curvature can follow its limit.
const IN_BEND: f64 = 0.5;
/// A window is split at most this often for each need, however short ℓ is beside it.
const MOST_SPLITS: usize = 100;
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
/// times as dear. A new try is taken if the best so far moves `BETTER` times as far.
const STIFFNESSES: [f64; 3] = [1.0, 30.0, 900.0];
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

/// What one try at a window is to do.
#[derive(Clone, Copy)]
struct Variant {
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
            groups = merged(groups, self.course);
            for group in groups.iter_mut().filter(|group| group.result.is_none()) {
                let is_whole = group.is_whole(self.course);
                let is_cramped = |mended: &Mended| {
                    !is_whole
                        && group.widenings == 0
                        && mended.moved > FAR * group.size().max(0.05 * group.scale())
                };
                group.result = self
                    .best(group, group.ends(self.course), false)
                    .filter(|mended| !is_cramped(mended));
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
        Some(self.solution(vec![self.best(&group, group.ends(self.course), true)?]))
    }

    /// The best of the tries at one window.
    fn best(&self, group: &Group, ends: [PathPoint; 2], has_lengths: bool) -> Option<Mended> {
        let usual = Variant {
            keeps_lines: false,
            has_drafts: true,
            has_lengths,
            stiffness: 1.0,
            coarseness: 1.0,
        };
        let with = |variant| self.solve(group, ends, variant);
        let is_near = |mended: &Mended| mended.moved <= WORTH * group.size();
        let is_enough = |mended: &Mended| self.how.is_frame || is_near(mended) && !group.is_wavy();
        let straight = with(Variant { keeps_lines: true, ..usual });
        if straight.as_ref().is_some_and(is_near) {
            return straight;
        }
        let mut bent = None::<Mended>;
        for stiffness in STIFFNESSES {
            let mut has_gained = false;
            for has_drafts in [true, false] {
                if bent.as_ref().is_some_and(is_enough) {
                    break;
                }
                let is_better = |mended: &Mended| {
                    bent.as_ref().is_none_or(|best| BETTER * mended.moved < best.moved)
                };
                if let Some(mended) =
                    with(Variant { has_drafts, stiffness, ..usual }).filter(is_better)
                {
                    (bent, has_gained) = (Some(mended), true);
                }
            }
            if !has_gained {
                break;
            }
        }
        if bent.is_none() && straight.is_none() && !self.how.is_frame && group.is_whole(self.course)
        {
            bent = with(Variant { coarseness: FINE, ..usual });
        }
        let is_worth =
            |mended: &Mended| bent.as_ref().is_none_or(|bent| mended.moved <= WORTH * bent.moved);
        straight.filter(is_worth).or(bent)
    }

    /// `None` if it fails, or if its variant would change nothing from that of another try.
    fn solve(&self, group: &Group, ends: [PathPoint; 2], variant: Variant) -> Option<Mended> {
        let (course, scale) = (self.course, group.scale());
        let moving = self.pieces(group, ends, variant)?;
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
            variant.stiffness
                * if variant.keeps_lines && !group.has_bends() { LINES } else { 1.0 }
                * (unit / scale).powi(2),
        );
        if variant.has_lengths {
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
            task.problem.limits.iter().any(|limit| !matches!(limit.kind, LimitKind::Radius));
        if has_obstacles && setup.window.moving.iter().any(|piece| piece.gap != Complex::ZERO) {
            // A draft with gaps has no side of an obstacle, so they are closed first.
            let mut alone = task.problem.clone();
            alone.limits.retain(|limit| matches!(limit.kind, LimitKind::Radius));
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
    fn pieces(&self, group: &Group, ends: [PathPoint; 2], variant: Variant) -> Option<Vec<Piece>> {
        let (course, scale) = (self.course, group.scale());
        let is_line = |k: usize| {
            let piece = course.piece(k);
            variant.keeps_lines
                && piece.segment.is_straight()
                && piece.length() >= SHORTEST_LINE * scale
        };
        let indices = ends[0].segment..ends[1].segment + usize::from(ends[1].t > 0.0);
        if variant.keeps_lines {
            let mut lines = indices.clone().filter(|&k| is_line(k)).peekable();
            (lines.peek().is_some() && !lines.any(|k| self.is_dented(group, k))).then_some(())?;
        }
        let mut drafts = fillets(course, &group.needs, ends, is_line);
        if !variant.has_drafts {
            drafts.pop()?;
            drafts.clear();
        }
        let all = (course.along(ends[1]) - course.along(ends[0]), indices.len());
        let longest =
            variant.coarseness * LONGEST[usize::from(group.has_bends())] * scale.min(all.0 / 8.0);
        let is_undrafted = group.has_bends() && drafts.is_empty();
        let splits_left = Cell::new(MOST_SPLITS * (group.needs.len() + 2));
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
                let is_long = piece.length() > longest + variant.coarseness * GRADING * distance;
                let splits = is_long && splits_left.get() > 0;
                splits_left.set(splits_left.get() - usize::from(splits));
                if splits { 2.0 } else { 1.0 }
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
            dents.map(|dent| (dent.stretch[1].min(to) - dent.stretch[0].max(from)).max(0.0)).sum();
        missed > 0.0 && missed < (to - from) / 2.0
    }

    fn is_too_near(&self, piece: &Piece) -> bool {
        self.how.conditions.iter().filter_map(super::Condition::limit).any(
            |(segments, least, obstacle)| {
                segments.contains(&piece.cut.segment)
                    && obstacle.is_some_and(|obstacle| {
                        obstacle.point_within(&[piece.segment], least).is_some()
                    })
            },
        )
    }

    /// The span with some windows replaced. A line that a window has only cut is one line again.
    fn solution(&self, results: Vec<Mended>) -> SpanSolution {
        let (course, start) = (self.course, self.how.start(self.base));
        let first =
            if course.is_loop { results[0].ends[0] } else { PathPoint { segment: 0, t: 0.0 } };
        let (mut pieces, mut contacts, mut reached) = (Vec::new(), Vec::new(), first);
        for mended in results {
            pieces.extend(course.part(reached, mended.ends[0]).into_iter().chain(mended.pieces));
            contacts.extend(mended.contacts);
            reached = mended.ends[1];
        }
        pieces.extend(course.part(reached, course.lapped(first)));
        let seam = pieces.iter().position(|piece| piece.cut == start.cuts[0]);
        pieces.rotate_left(seam.unwrap_or_default());
        pieces.dedup_by(|next, piece| {
            let is_new =
                start.cuts[start.cuts.partition_point(|cut| *cut <= next.cut) - 1] != next.cut;
            let is_line = is_new && piece.segment.is_straight() && next.segment.is_straight();
            is_line.then(|| piece.extend(next)).is_some()
        });
        SpanSolution { contacts, ..SpanSolution::of(SpanShape::of(&pieces)) }
    }
}

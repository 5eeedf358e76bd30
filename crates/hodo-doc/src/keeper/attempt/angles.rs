//! Keeping the angles of corners.
//!
//! The direction of a side is 2·arg w at its end. The solver keeps that for the span that the
//! designer reshapes. After any other change, a side is turned back about its corner.

use hodo_core::{CurveError, Join, SpanBase};

use super::super::conflict::{Failure, Nearest};
use super::{Attempt, Moved};
use crate::rule::angle::SAME_ANGLE;
use crate::{Place, SpanPlace};

/// A side that had to turn further than this, in radians, would curl.
const FURTHEST: f64 = 1.2;

/// The curve on one side of a corner.
struct Side {
    place: SpanPlace,
    /// Whether it starts at the corner, and does not end there.
    leaves: bool,
    /// The change of the inner angle when it turns left by one radian.
    effect: f64,
    /// Sides of a lower rank are turned first: curves before lines, and then those that have moved.
    rank: (bool, bool),
}

impl Attempt<'_> {
    /// The base of the designer's span with its tangent held at each end whose angle is ruled, if
    /// there is one. The ends of a folded open path are pinned too, since they set the fold.
    pub(super) fn holding_angles(
        &self,
        run: &[usize],
        base: &SpanBase,
    ) -> Result<Option<SpanBase>, CurveError> {
        let (place, count) = (self.atoms.place(run), base.segments().len());
        let named = &self.draft.paths[place.path];
        let corners =
            self.draft.rules.iter().flat_map(|rule| rule.corners(&self.draft.paths)).flatten();
        let ruled: Vec<_> =
            corners.filter(|(path, _)| *path == place.path).map(|(_, node)| node).collect();
        if ruled.is_empty() || base.is_loop() {
            return Ok(None);
        }
        let ends = place.ends(&named.path);
        let node_of = |k: usize| [0, count].iter().position(|end| *end == k).map(|side| ends[side]);
        let join = |k| match node_of(k).is_some_and(|node| ruled.contains(&node)) {
            true => Some(Join::Tangent),
            false => base.join(k),
        };
        let has_ruled_end = ruled.iter().any(|&node| named.join(node).is_none());
        let is_pinned = |&k: &usize| {
            base.is_pinned(k)
                || has_ruled_end && node_of(k).is_some_and(|node| named.join(node).is_none())
        };
        SpanBase::of(base.segments().to_vec(), join, false)?
            .pinned((0..=count).filter(is_pinned))
            .map(Some)
    }

    /// Mends those of some rules that are about angles. Returns whether there were any.
    pub(super) fn turn_corners(&mut self, broken: &[usize]) -> Result<bool, Failure> {
        let rules: Vec<_> =
            broken.iter().copied().filter(|&k| self.draft.rules[k].kind.is_angle()).collect();
        for &k in &rules {
            let (rule, stuck) = (&self.draft.rules[k], || Failure::of([k], Nearest::Unknown));
            let missing = rule.value - rule.angle_sum(&self.draft.paths).ok_or_else(stuck)?;
            let corners = rule.corners(&self.draft.paths).ok_or_else(stuck)?.into_iter();
            let mut sides: Vec<_> = corners
                .flat_map(|corner| [false, true].map(|leaves| self.side(corner, leaves)))
                .flatten()
                .collect();
            let length = |side: &Side| side.place.length(&self.draft.paths[side.place.path].path);
            sides.sort_by(|a, b| a.rank.cmp(&b.rank).then(length(a).total_cmp(&length(b))));
            // Curves share the turn. Of lines only the shortest is bent.
            let rank @ (is_line, _) = sides.first().ok_or_else(stuck)?.rank;
            sides.truncate(if is_line {
                1
            } else {
                sides.partition_point(|side| side.rank == rank)
            });
            let each = missing / sides.len() as f64;
            if each.abs() > FURTHEST {
                return Err(stuck());
            }
            sides
                .iter()
                .try_for_each(|side| self.turn(side, each * side.effect))
                .map_err(|_| stuck())?;
        }
        Ok(!rules.is_empty())
    }

    /// One side of a corner, if it may be turned. It ends where a curve gives way to a line.
    fn side(&self, (path, node): (usize, usize), leaves: bool) -> Option<Side> {
        let (named, index) = (&self.draft.paths[path], usize::from(leaves));
        let (segment, segments) = (named.path.sides(node)[index]?, named.path.segments());
        let (edge, all) = (named.edge(Place { path, segment }), segments.len());
        let is_straight = segments[segment].is_straight();
        let is_alike = |i: &usize| segments[*i].is_straight() == is_straight;
        let (count, first);
        if leaves {
            count = edge
                .segments(&named.path)
                .skip_while(|&i| i != segment)
                .take_while(is_alike)
                .count();
            first = segment;
        } else {
            count = edge
                .segments(&named.path)
                .rev()
                .skip_while(|&i| i != segment)
                .take_while(is_alike)
                .count();
            first = (segment + 1 + all - count) % all;
        }
        let place = SpanPlace { path, first, count };
        let is_line = is_straight && !named.is_polyline(place);

        let before = &self.part.now.paths[path];
        let direction =
            before.node_index(named.node_id(node)).map(|old| before.directions_at(old)[index]);
        let has_moved = direction
            .is_none_or(|old| (old - named.directions_at(node)[index]).norm() > SAME_ANGLE);
        let is_edited = self.cause.edited.contains(&named.id());
        let fold = self
            .draft
            .fold_of(path)
            .filter(|_| named.path.is_closed())
            .and_then(|fold| self.draft.locate(fold.span));
        let fixed = (0..self.fixed.len())
            .filter(|&atom| self.fixed[atom])
            .map(|atom| self.atoms.place(&[atom]));
        let is_held = self.part.locked.contains(&named.id())
            || self.cause.is_exact && is_edited
            || fixed.chain(fold).any(|held| held.path == path && held.overlaps(place, &named.path))
            // Only the designer's own change bends a line, and not what another piece asks of it.
            || is_line && self.cause.is_motion && !is_edited && !has_moved;
        let effect = named.turn_at(node).1 * if leaves { -1.0 } else { 1.0 };
        (!is_held).then_some(Side { place, leaves, effect, rank: (is_line, !has_moved) })
    }

    fn turn(&mut self, &Side { place, leaves, .. }: &Side, angle: f64) -> Result<(), CurveError> {
        let named = &mut self.draft.paths[place.path];
        let (span, base) = (named.span_at(place), named.span_base(place)?);
        let shape = base.turned(leaves, angle)?;
        *named = named.with_span(place, base.shape(), &shape)?.0;
        self.moved.push(Moved { span, base, shape, need: 0.0 });
        Ok(())
    }
}

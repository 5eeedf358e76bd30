//! Needs whose windows overlap, and which are therefore met together.

use super::Contact;
use super::course::Course;
use super::mesh::Piece;
use super::need::{Need, REACH};
use crate::PathPoint;

/// A window reaches this many times as far once it is widened.
const WIDENING: f64 = 3.0;
/// A node within this share of the reach stands in for a new one at the edge of a window.
const NEAR: f64 = 0.25;

#[derive(Clone)]
pub(super) struct Group {
    /// By the starts of their stretches.
    pub needs: Vec<Need>,
    pub widenings: i32,
    /// `None` until its window is solved.
    pub result: Option<Mended>,
}

impl Group {
    /// The two lengths between which the window lies.
    fn extent(&self) -> [f64; 2] {
        let reach = REACH * WIDENING.powi(self.widenings);
        let each = self.needs.iter().map(|need| {
            let rooms = if self.widenings == 0 { need.rooms } else { [f64::INFINITY; 2] };
            [
                need.stretch[0] - rooms[0].min(reach * need.scale),
                need.stretch[1] + rooms[1].min(reach * need.scale),
            ]
        });
        each.fold([f64::INFINITY, f64::NEG_INFINITY], |[a, b], [from, to]| [a.min(from), b.max(to)])
    }

    /// Whether that window is all of the span.
    pub fn is_whole(&self, course: &Course) -> bool {
        let ([from, to], total) = (self.extent(), course.length());
        if course.is_loop {
            to - from >= 0.9 * total
        } else {
            from <= 1e-9 * total && to >= (1.0 - 1e-9) * total
        }
    }

    /// The places at which that window starts and ends.
    pub fn ends(&self, course: &Course) -> [PathPoint; 2] {
        if course.is_loop && self.is_whole(course) {
            // The loop is opened at the end of the widest room between two needs.
            let mut end =
                self.needs.iter().map(|need| need.stretch[1]).fold(0.0, f64::max) - course.length();
            let rooms = self.needs.iter().map(|need| {
                let before = std::mem::replace(&mut end, need.stretch[1]);
                end = end.max(before);
                (need.stretch[0] - before, need.stretch[0])
            });
            let (room, from) = rooms.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            let start =
                course.place(from - room.max(0.0) / 2.0, room.abs() / 2.0 + 1e-6 * course.length());
            return [start, course.lapped(start)];
        }
        let scale = self.needs.iter().map(|need| need.scale).fold(f64::INFINITY, f64::min);
        let near = (NEAR * REACH * scale).min(0.04 * course.length());
        self.extent().map(|along| course.place(along, near))
    }

    pub fn scale(&self) -> f64 {
        self.needs.iter().map(|need| need.scale).fold(0.0, f64::max)
    }

    pub fn size(&self) -> f64 {
        self.needs.iter().map(|need| need.size).fold(0.0, f64::max)
    }

    pub fn has_bends(&self) -> bool {
        self.needs.iter().any(|need| need.radii.is_some())
    }

    /// Whether it has bends to both sides. Those can be smoothed by less than a fillet moves each.
    pub fn is_wavy(&self) -> bool {
        [1.0, -1.0].iter().all(|side| self.needs.iter().any(|need| need.turn * side > 0.0))
    }

    fn absorb(&mut self, other: &mut Self) {
        self.needs.append(&mut other.needs);
        (self.widenings, self.result) = (self.widenings.max(other.widenings), None);
    }

    /// The length from a stretch to the nearest of the few needs round it.
    pub fn distance(&self, stretch: [f64; 2], course: &Course) -> f64 {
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

/// Joins the groups whose windows overlap, across the seam of a loop too.
pub(super) fn merged(mut groups: Vec<Group>, course: &Course) -> Vec<Group> {
    let total = course.length();
    let overlaps = |a: [f64; 2], b: [f64; 2], scale: f64| b[0] < a[1] + 2.0 * NEAR * REACH * scale;
    groups.sort_by(|a, b| a.extent()[0].total_cmp(&b.extent()[0]));
    let mut all = Vec::<([f64; 2], f64, Group)>::new();
    for mut group in groups {
        let (extent, scale) = (group.extent(), group.scale());
        match all
            .last_mut()
            .filter(|(earlier, other, _)| overlaps(*earlier, extent, scale.max(*other)))
        {
            Some((earlier, other, last)) => {
                (earlier[1], *other) = (earlier[1].max(extent[1]), scale.max(*other));
                last.absorb(&mut group);
            }
            None => all.push((extent, scale, group)),
        }
    }
    let mut is_stable = true;
    if let [first, .., last] = &mut all[..]
        && course.is_loop
        && overlaps(last.0.map(|along| along - total), first.0, first.1.max(last.1))
    {
        last.2
            .needs
            .iter_mut()
            .for_each(|need| need.stretch = need.stretch.map(|along| along - total));
        first.2.absorb(&mut last.2);
        (is_stable, _) = (false, all.pop());
    }
    let extents: Vec<_> = all.iter().map(|entry| entry.0).collect();
    let mut groups: Vec<_> = all.into_iter().map(|(.., group)| group).collect();
    for (group, extent) in groups.iter_mut().zip(extents) {
        group.needs.sort_by(|a, b| a.stretch[0].total_cmp(&b.stretch[0]));
        // A group takes the widest of its members' reaches.
        is_stable &= group.extent() == extent;
    }
    if let [only, others @ ..] = &mut groups[..]
        && only.is_whole(course)
    {
        others.iter_mut().for_each(|other| only.absorb(other));
        groups.truncate(1);
    }
    if is_stable || groups.len() == 1 { groups } else { merged(groups, course) }
}

/// The pieces that take the place of those in a window.
#[derive(Clone)]
pub(super) struct Mended {
    pub ends: [PathPoint; 2],
    pub pieces: Vec<Piece>,
    pub contacts: Vec<Contact>,
    pub moved: f64,
}

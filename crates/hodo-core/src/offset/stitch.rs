//! Chains slices into loops.
//!
//! In exact arithmetic as many slices leave a joint as arrive. Rounding breaks that in two ways: a
//! short spur is too near by less than can be measured, or two ends miss each other by a hair. So
//! each dead end is first mended in the cheapest way, by taking slices back or by a jump.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::f64::consts::PI;

use super::boxes::{Boxes, around};
use super::track::Track;
use super::web::{Slice, Web};
use crate::Complex;
use crate::curve::length;

/// A jump costs this many times as much as taking back a slice of its length.
const JUMP_COST: f64 = 16.0;
/// A turn within this many radians of a half turn has no side.
pub(super) const REVERSAL: f64 = 1e-6;

/// How much mending can still be put down to rounding.
#[derive(Clone, Copy)]
pub(super) struct Leeway {
    pub jump: f64,
    pub spur: f64,
}

/// The way to go where loops touch. Areas that touch on that side of them stay apart.
#[derive(Clone, Copy)]
pub(super) enum Turn {
    Left,
    Right,
}

/// Slices in the order of travel. It is open only if mending failed.
pub(super) struct Chain {
    pub slices: Vec<Slice>,
    pub closed: bool,
}

struct Graph<'a> {
    slices: Vec<Slice>,
    points: &'a [Complex],
    is_free: Vec<bool>,
    /// By joint; only those that have any.
    arriving: HashMap<usize, Vec<usize>>,
    /// For each joint, the slices that leave less those that arrive.
    surplus: Vec<i32>,
}

pub(super) fn chains(
    web: &Web,
    tracks: &[Track],
    slices: Vec<Slice>,
    points: &[Complex],
    leeway: Leeway,
    turn: Turn,
) -> Vec<Chain> {
    let (is_free, surplus) = (vec![true; slices.len()], vec![0; points.len()]);
    let mut graph = Graph { slices, points, is_free, arriving: HashMap::new(), surplus };
    for slice in &graph.slices {
        graph.surplus[slice.joints[0]] += 1;
        graph.surplus[slice.joints[1]] -= 1;
    }
    if graph.surplus.iter().any(|&surplus| surplus != 0) {
        graph.mend(leeway);
    }
    graph.walk(turn, |slice, end| {
        let mark = slice.marks[end ^ usize::from(slice.is_reversed)];
        let heading = web.chord(mark.chord).sample(tracks, mark.t).heading;
        if slice.is_reversed { -heading } else { heading }
    })
}

impl Graph<'_> {
    fn mend(&mut self, leeway: Leeway) {
        for (index, slice) in self.slices.iter().enumerate() {
            self.arriving.entry(slice.joints[1]).or_default().push(index);
        }
        let having = |sign: i32| {
            (0..self.points.len())
                .filter(|&joint| self.surplus[joint] * sign > 0)
                .collect::<Vec<_>>()
        };
        let (dead_ends, starts) = (having(-1), having(1));
        let boxes = Boxes::new(starts.iter().map(|&joint| [self.points[joint]; 2]));
        // The cheap ones come first, so that none takes the start that another needs.
        for share in [1e-6, 1e-3, 1.0] {
            let leeway = Leeway { jump: share * leeway.jump, spur: share * leeway.spur };
            for &end in &dead_ends {
                while self.surplus[end] < 0 && self.mend_end(end, &starts, &boxes, leeway) {}
            }
        }
    }

    /// Dijkstra's search backwards from a dead end, for a joint that more slices leave than reach.
    fn mend_end(&mut self, end: usize, starts: &[usize], boxes: &Boxes, leeway: Leeway) -> bool {
        // A cost is positive, so its bits are in its order.
        let mut queue = BinaryHeap::from([(Reverse(0f64.to_bits()), end, None)]);
        let mut taken_back: HashMap<usize, Option<usize>> = HashMap::new();
        let mut best: Option<(f64, usize, usize)> = None;
        while let Some((Reverse(bits), joint, by)) = queue.pop() {
            let cost = f64::from_bits(bits);
            if cost > best.map_or(leeway.spur, |best| best.0.min(leeway.spur)) {
                break;
            }
            if taken_back.contains_key(&joint) {
                continue;
            }
            taken_back.insert(joint, by);
            boxes.each(around(self.points[joint], leeway.jump), |k| {
                let total = cost + JUMP_COST * length(self.points[starts[k]] - self.points[joint]);
                if self.surplus[starts[k]] > 0 && best.is_none_or(|best| total < best.0) {
                    best = Some((total, joint, starts[k]));
                }
            });
            for &index in
                self.arriving.get(&joint).into_iter().flatten().filter(|&&i| self.is_free[i])
            {
                let slice = &self.slices[index];
                queue.push((
                    Reverse((cost + slice.length).to_bits()),
                    slice.joints[0],
                    Some(index),
                ));
            }
        }
        let Some((_, from, to)) = best else { return false };
        let mut joint = from;
        while let Some(&Some(index)) = taken_back.get(&joint) {
            (self.is_free[index], joint) = (false, self.slices[index].joints[1]);
        }
        if from != to {
            let arriving = self.arriving.entry(from).or_default();
            let Some(at) = arriving.iter().position(|&i| self.is_free[i]) else { return false };
            let index = arriving.swap_remove(at);
            self.slices[index].joints[1] = to;
            self.arriving.entry(to).or_default().push(index);
        }
        self.surplus[end] += 1;
        self.surplus[to] -= 1;
        true
    }

    /// Where there is a choice it turns furthest to one side, but never straight back.
    fn walk(mut self, turn: Turn, heading: impl Fn(&Slice, usize) -> Complex) -> Vec<Chain> {
        let mut leaving: Vec<_> = (0..self.slices.len()).filter(|&i| self.is_free[i]).collect();
        let mut firsts = leaving.clone();
        firsts.sort_by_key(|&i| self.surplus[self.slices[i].joints[0]] <= 0);
        leaving.sort_by_key(|&i| self.slices[i].joints[0]);
        let mut chains = Vec::new();
        for first in firsts {
            let (mut slices, mut next) = (Vec::new(), self.is_free[first].then_some(first));
            while let Some(index) = next.filter(|&index| self.is_free[index]) {
                let slice = self.slices[index];
                self.is_free[index] = false;
                slices.push(slice);
                let start = |i: &usize| self.slices[*i].joints[0];
                let here = &leaving[leaving.partition_point(|i| start(i) < slice.joints[1])..];
                let here = here.iter().take_while(|i| start(i) == slice.joints[1]).copied();
                let lateness = |i: &usize| {
                    let angle = (heading(&self.slices[*i], 0) * heading(&slice, 1).conj()).arg();
                    match turn {
                        _ if angle.abs() > PI - REVERSAL => PI,
                        Turn::Left => -angle,
                        Turn::Right => angle,
                    }
                };
                next = here
                    .filter(|&i| self.is_free[i] || i == first)
                    .min_by(|a, b| lateness(a).total_cmp(&lateness(b)));
            }
            chains.extend((!slices.is_empty()).then_some(Chain { slices, closed: next.is_some() }));
        }
        chains
    }
}

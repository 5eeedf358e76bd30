//! Joins open paths whose ends meet.
//!
//! 1. Ends within the gap of each other, on paths of one kind, form a *junction*.
//! 2. A junction of exactly two ends links their paths. Where three or more meet, nothing says
//!    which belong together, so none are linked.
//! 3. Following the links gives chains. One whose two ends share a junction is closed.
//!
//! A path that repeats another takes no part, or it would make both its ends ambiguous.

mod strands;

use std::collections::{HashMap, HashSet};

use hodo_core::Complex;

pub(crate) use self::strands::paths;
use super::traits::Traits;
use crate::approximate::SHORTEST_LOOP;
use crate::error::rounded;

/// Free ends within this many gaps of each other were probably meant to meet.
const NEAR: f64 = 50.0;

/// A path that can be joined to others.
pub(super) trait Strand {
    /// `None` if it is closed.
    fn ends(&self) -> Option<[Complex; 2]>;
    /// A point that is the same whichever way it runs.
    fn centre(&self) -> Complex;
    fn size(&self) -> f64;
    fn reverse(&mut self);
    /// Adds a strand that starts near its end. Returns how far the ends moved to meet.
    fn append(&mut self, other: Self, tolerance: f64) -> f64;
    fn close(&mut self, tolerance: f64) -> f64;
}

/// A strand with its name, layer and style.
pub(super) type Drawn<S> = (S, Traits);

/// What joining did, and what it left.
#[derive(Default)]
pub(super) struct Report {
    /// How far an end moved, at most.
    pub moved: f64,
    pub notes: Vec<String>,
}

/// Joins across each of the rising `gaps` in turn, so that short paths find their own neighbours
/// before a wide gap can reach past them.
pub(super) fn join<S: Strand>(drawn: &mut Vec<Drawn<S>>, gaps: &[f64], tolerance: f64) -> Report {
    let (mut report, before) = (Report::default(), drawn.len());
    let mut repeats = Vec::new();
    for &gap in gaps {
        report.moved = report.moved.max(join_across(drawn, &mut repeats, gap, tolerance));
    }
    let after = drawn.len() + repeats.len();
    if after < before {
        report.notes.push(format!("Joined paths whose ends meet: {before} became {after}."));
    }
    report.notes.extend(gaps.last().into_iter().flat_map(|&gap| leftovers(drawn, gap)).flatten());
    if !repeats.is_empty() {
        let count = repeats.len();
        report
            .notes
            .push(format!("Paths that repeat another, and so would be cut twice: {count}."));
    }
    drawn.append(&mut repeats);
    report
}

/// End 0 or 1 of a strand.
type End = (usize, usize);

/// Places that each gather the points of one kind within a radius. Being that far apart, few of
/// them share a cell of the grid, however the points crowd.
struct Junctions {
    radius: f64,
    cells: HashMap<(usize, [i64; 2]), Vec<usize>>,
    all: Vec<(Complex, Vec<End>)>,
}

impl Junctions {
    fn new(radius: f64) -> Self {
        Self { radius, cells: HashMap::new(), all: Vec::new() }
    }

    /// The nearest junction that holds the point, which is a new one if none does.
    fn at(&mut self, kind: usize, point: Complex) -> usize {
        let [x, y] = [point.re, point.im].map(|x| (x / self.radius).floor() as i64);
        let around = (0..9).map(|k| [x.saturating_add(k % 3 - 1), y.saturating_add(k / 3 - 1)]);
        let near = around.filter_map(|cell| self.cells.get(&(kind, cell))).flatten();
        let distances = near.map(|&index| ((self.all[index].0 - point).norm(), index));
        let nearest = distances.min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.filter(|(distance, _)| *distance <= self.radius).map(|it| it.1).unwrap_or_else(
            || {
                self.cells.entry((kind, [x, y])).or_default().push(self.all.len());
                self.all.push((point, Vec::new()));
                self.all.len() - 1
            },
        )
    }
}

/// The open strands, each with its ends and a number for its layer, style and shape.
fn open<S: Strand>(drawn: &[Drawn<S>]) -> Vec<(usize, [Complex; 2], usize)> {
    let (mut kinds, mut last) = (HashMap::new(), None::<(&Traits, usize)>);
    let open = drawn.iter().enumerate().filter_map(|(index, (strand, traits))| {
        let (ends, Traits { layer, style, shape, .. }) = (strand.ends()?, traits);
        let same = |(t, _): &(&Traits, _)| (&t.layer, &t.style, &t.shape) == (layer, style, shape);
        let kind = last.filter(same).map(|(_, kind)| kind).unwrap_or_else(|| {
            let count = kinds.len();
            *kinds.entry((layer, shape, format!("{style:?}"))).or_insert(count)
        });
        last = Some((traits, kind));
        Some((index, ends, kind))
    });
    open.collect()
}

/// The junctions, and for each strand that takes part those of its two ends.
fn meetings<S: Strand>(drawn: &[Drawn<S>], gap: f64) -> (Junctions, Vec<Option<[usize; 2]>>) {
    let (mut junctions, mut centres) = (Junctions::new(gap), Junctions::new(gap));
    let (mut places, mut seen) = (vec![None; drawn.len()], HashSet::new());
    for (index, ends, kind) in open(drawn) {
        let [a, b] = ends.map(|end| junctions.at(kind, end));
        let is_new = seen.insert((a.min(b), a.max(b), centres.at(kind, drawn[index].0.centre())));
        if a != b && is_new {
            junctions.all[a].1.push((index, 0));
            junctions.all[b].1.push((index, 1));
        }
        places[index] = (a == b || is_new).then_some([a, b]);
    }
    (junctions, places)
}

/// Moves the strands that repeat another to `repeats`, where no wider gap can join them.
fn join_across<S: Strand>(
    drawn: &mut Vec<Drawn<S>>,
    repeats: &mut Vec<Drawn<S>>,
    gap: f64,
    tolerance: f64,
) -> f64 {
    let (junctions, places) = meetings(drawn, gap);
    let junction = |(index, side): End| places[index].map(|place| place[side]);
    let linked = |end: End| match junctions.all[junction(end)?].1[..] {
        [a, b] if a == end => Some(b),
        [a, b] if b == end => Some(a),
        _ => None,
    };
    let mut waiting: Vec<_> = drawn.drain(..).map(Some).collect();
    let mut moved = 0f64;
    for first in 0..waiting.len() {
        let Some((mut chain, traits)) = waiting[first].take() else { continue };
        if places[first].is_none() && chain.ends().is_some() {
            repeats.push((chain, traits));
            continue;
        }
        // The chain grows at its end, then at its start, and so keeps the direction of the first.
        let mut tips = [(first, 1), (first, 0)];
        for (round, tip) in tips.iter_mut().enumerate() {
            let mut is_reversed = false;
            while let Some((index, side)) = linked(*tip)
                && let Some((mut next, _)) = waiting[index].take()
            {
                if round == 1 && !std::mem::replace(&mut is_reversed, true) {
                    chain.reverse();
                }
                if side == 1 {
                    next.reverse();
                }
                moved = moved.max(chain.append(next, tolerance));
                *tip = (index, 1 - side);
            }
            if is_reversed {
                chain.reverse();
            }
        }
        let returns = junction(tips[0]).is_some() && junction(tips[0]) == junction(tips[1]);
        let meets = chain.ends().is_some_and(|[start, end]| (end - start).norm() <= gap);
        if returns && meets && chain.size() > SHORTEST_LOOP * gap {
            moved = moved.max(chain.close(tolerance));
        }
        drawn.push((chain, traits));
    }
    moved
}

/// Notes on the branches and the near misses.
fn leftovers<S: Strand>(drawn: &[Drawn<S>], gap: f64) -> [Option<String>; 2] {
    let place = |at: Complex| format!("({}, {})", rounded(at.re, gap), rounded(at.im, gap));
    let (junctions, _) = meetings(drawn, gap);
    let branches: Vec<_> = junctions.all.iter().filter(|(_, ends)| ends.len() > 2).collect();
    let branches = branches.first().map(|(first, _)| {
        let (count, first) = (branches.len(), place(*first));
        format!("Where three or more ends meet, none were joined: {count}, first at {first}.")
    });

    let free = junctions.all.iter().filter_map(|(at, ends)| match ends[..] {
        [end] => Some((*at, end)),
        _ => None,
    });
    let kinds: HashMap<_, _> = open(drawn).into_iter().map(|(i, _, kind)| (i, kind)).collect();
    let (mut near, mut misses) = (Junctions::new(NEAR * gap), Vec::new());
    for (at, end) in free {
        let index = near.at(kinds[&end.0], at);
        let (first, ends) = &mut near.all[index];
        let width = (*first - at).norm();
        let is_long = |(index, _): End| drawn[index].0.size() > SHORTEST_LOOP * width;
        if matches!(ends[..], [other] if is_long(other) && is_long(end)) {
            misses.push((width, at));
        }
        ends.push(end);
    }
    let widest = misses.iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|&(width, at)| {
        let step = 10f64.powf(width.log10().floor() - 1.0);
        format!(
            "Ends that nearly meet were left apart: {}. The widest gap is {} at {}; to close them \
             all, join across {} (--join).",
            misses.len(),
            rounded(width, step),
            place(at),
            rounded(((width / step).round() + 1.0) * step, step)
        )
    });
    [branches, widest]
}

//! Members of a family, linked to their neighbours so closely that straight steps join them.

use std::ops::Range;

use super::TOLERANCE;
use super::sweep::Sweep;
use crate::{Complex, ControlPoints, NoSolution, Segment};

/// The even steps that refinement starts from. Each is halved at least once.
const FIRST_STEPS: usize = 17;
/// How often a step may be halved. Solutions meet like a square root, so 2⁻²⁴ leaves them close.
const DEEPEST: u32 = 24;
/// Where solutions meet, members within this share of the length are linked directly.
const BRIDGE: f64 = 1e-3;
/// Before this many halvings, two close solutions may only be passing each other.
const SETTLED: u32 = 8;
/// Linked members within this share of the length become one. Hairline strips add nothing to the
/// region, and their edges cross so often that clipping them takes minutes.
const MERGE: f64 = TOLERANCE / 2.0;
/// Refinement stops here, which only a family of scattered solutions could reach.
const MOST_MEMBERS: usize = 20_000;
/// At how many values of t two members are compared.
const PROBES: usize = 9;

/// A family as a surface: curves, and the pairs of them that bound a strip of it.
pub(super) struct Sheet {
    pub members: Vec<Member>,
    pub links: Vec<[usize; 2]>,
    /// The length that tolerances are shares of.
    pub size: f64,
    /// The equal steps in t that every member is drawn with.
    pub steps: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub curve: Segment,
    pub points: ControlPoints,
    probes: [Complex; PROBES],
}

/// The solutions at one value of the parameter.
#[derive(Clone)]
struct Row {
    value: f64,
    members: Range<usize>,
}

impl Sheet {
    /// Every tolerance is `slack` times the usual one.
    pub(super) fn new(sweep: &Sweep, slack: f64) -> Result<Self, NoSolution> {
        let size = slack * sweep.base.segment.arc_length();
        let mut sheet = Self { members: Vec::new(), links: Vec::new(), size, steps: 1 };
        let mut values: Vec<_> = sweep.even_steps(FIRST_STEPS).chain(sweep.landmarks()).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let mut rows: Vec<_> = values.iter().map(|&value| sheet.add_row(sweep, value)).collect();
        if sweep.is_periodic() {
            rows.push(Row { value: sweep.range[1], ..rows[0].clone() });
        }
        let longest = sheet.members.iter().map(|m| m.curve.arc_length()).fold(0.0, f64::max);
        sheet.size = size.max(slack * longest / 2.0);
        sheet.fit_steps();
        for pair in rows.windows(2) {
            sheet.refine(sweep, &pair[0], &pair[1], 0);
        }
        sheet.merge_close_members();
        sheet.fit_steps();
        if sheet.members.is_empty() {
            sweep.curves(sweep.landmarks()[0])?;
        }
        Ok(sheet)
    }

    fn fit_steps(&mut self) {
        let needed = |m: &Member| {
            m.points.steps_within(TOLERANCE * self.size.max(m.curve.arc_length() / 2.0))
        };
        self.steps = self.members.iter().map(needed).fold(PROBES, usize::max);
    }

    fn add_row(&mut self, sweep: &Sweep, value: f64) -> Row {
        let first = self.members.len();
        self.members.extend(sweep.curves(value).into_iter().flatten().map(|curve| {
            let points = curve.control_points();
            let probes = std::array::from_fn(|i| points.point(i as f64 / (PROBES - 1) as f64));
            Member { curve, points, probes }
        }));
        Row { value, members: first..self.members.len() }
    }

    fn refine(&mut self, sweep: &Sweep, low: &Row, high: &Row, depth: u32) {
        if depth >= SETTLED && (low.members.len() != high.members.len() || depth == DEEPEST) {
            let (links, is_whole) = self.bridge(low, high);
            if is_whole || depth == DEEPEST {
                return self.links.extend(links);
            }
        }
        if self.members.len() > MOST_MEMBERS {
            return;
        }
        let middle = self.add_row(sweep, low.value.midpoint(high.value));
        match self.strips(low, &middle, high) {
            Some(links) => self.links.extend(links),
            None => {
                self.refine(sweep, low, &middle, depth + 1);
                self.refine(sweep, &middle, high, depth + 1);
            }
        }
    }

    /// The links through `middle`, if each of its members lies nearly halfway between one member
    /// of `low` and one of `high`, and none is left over.
    fn strips(&self, low: &Row, middle: &Row, high: &Row) -> Option<Vec<[usize; 2]>> {
        if low.members.len() != middle.members.len() || high.members.len() != middle.members.len() {
            return None;
        }
        let mut links: Vec<[usize; 2]> = Vec::new();
        for m in middle.members.clone() {
            let [a, b] = [low, high].map(|row| self.nearest(m, row.members.clone()));
            let (a, b) = (a?, b?);
            let taken = links.iter().any(|link| link[0] == a || link[1] == b);
            if taken || !self.is_flat([a, m, b]) {
                return None;
            }
            links.extend([[a, m], [m, b]]);
        }
        Some(links)
    }

    fn is_flat(&self, three: [usize; 3]) -> bool {
        let [a, m, b] = three.map(|k| &self.members[k]);
        // Both half steps are kept, and each sags a quarter as far as the whole.
        let sag = |i: usize| ((a.probes[i] + b.probes[i]) / 2.0 - m.probes[i]) / 4.0;
        // Two triangles miss a cell by a quarter of the difference of its opposite sides.
        let twist = |t| (b.curve.derivative(t) - a.curve.derivative(t)) / (8 * self.steps) as f64;
        let errors = (0..PROBES).map(sag).chain([0.0, 0.5, 1.0].map(twist));
        errors.map(|error| error.norm_sqr()).all(|e| e <= (TOLERANCE * self.size).powi(2))
    }

    /// Links across a step in which solutions meet, part or end, and whether every member got
    /// one. Two that meet and end are linked to each other.
    fn bridge(&self, low: &Row, high: &Row) -> (Vec<[usize; 2]>, bool) {
        let mut links = Vec::new();
        for (own, other) in [(low, high), (high, low)] {
            let across = |m| self.nearest(m, other.members.clone());
            let goes_on = |&m: &usize| {
                across(m).and_then(|k| self.nearest(k, own.members.clone())) == Some(m)
            };
            for m in own.members.clone() {
                let ending = own.members.clone().filter(|k| *k != m && !goes_on(k) && !goes_on(&m));
                links.extend(self.nearest(m, ending.chain(across(m))).map(|k| [m, k]));
            }
        }
        links.retain(|&[m, k]| self.gap(m, k) <= BRIDGE * self.size);
        let is_whole = links.len() == low.members.len() + high.members.len();
        (links, is_whole)
    }

    fn merge_close_members(&mut self) {
        let mut stand_in: Vec<_> = (0..self.members.len()).collect();
        // A member merges once, and not after another has merged into it, so errors do not add up.
        let mut is_free = vec![true; stand_in.len()];
        for [kept, merged] in self.links.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
            let kept = stand_in[kept];
            if is_free[merged] && self.gap(kept, merged) <= MERGE * self.size {
                (stand_in[merged], is_free[merged], is_free[kept]) = (kept, false, false);
            }
        }
        let kept: Vec<_> = (0..stand_in.len()).filter(|&k| stand_in[k] == k).collect();
        self.members = kept.iter().map(|&k| self.members[k]).collect();
        for link in &mut self.links {
            *link = link.map(|k| kept.partition_point(|&earlier| earlier < stand_in[k]));
            link.sort_unstable();
        }
        self.links.retain(|[a, b]| a != b);
        self.links.sort_unstable();
        self.links.dedup();
    }

    fn nearest(&self, to: usize, among: impl Iterator<Item = usize>) -> Option<usize> {
        among.map(|k| (self.gap(to, k), k)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, k)| k)
    }

    /// The largest distance between two members at the same t.
    fn gap(&self, a: usize, b: usize) -> f64 {
        let pairs = self.members[a].probes.iter().zip(&self.members[b].probes);
        pairs.map(|(p, q)| (p - q).norm_sqr()).fold(0.0, f64::max).sqrt()
    }
}

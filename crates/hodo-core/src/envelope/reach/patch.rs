//! A part of a family, and the tube that the convex hulls of its slices sweep.

mod slice;

use std::f64::consts::TAU;
use std::ops::Range;

use self::slice::{Corner, Exposed, Slice};
use super::convex::{grown, outwards, sides};
use super::distance::MemberSearch;
use super::tracer::{Member, Tracer};
use super::{Accuracy, MODERATE, SEEDS};
use crate::Complex;
use crate::curve::dot;
use crate::solve::{FeasibleSet, Quadric, Vector};

/// The survey looks all round at this many values of t, or fewer for a draft.
const STATIONS: f64 = 8.0;
/// It looks in this many directions at each.
const BEARINGS: u32 = 7;
/// A wide bound has many summits. By Δ = ‖w‖, each search starts from this many more seeds.
const WIDE_STARTS: f64 = 5.0;
/// The probes along a side are this many times the depth of a hollow apart.
const PROBE_SPACING: f64 = 12.0;
const MOST_PROBES: u32 = 31;
/// The most members of one half that are moved on to the cut, as seeds for the other.
const CROSSING: usize = 12;
const LONGEST_STEP: f64 = 1.0 / 32.0;
/// The members of one slice serve for this much further in t without a new search.
const FRESH: f64 = 1.0 / 130.0;
const SHORTEST_STEP: f64 = 1.0 / 1024.0;

pub struct Patch<'a> {
    /// The members that belong to this patch.
    pub family: FeasibleSet,
    pub tracer: &'a Tracer,
    pub accuracy: Accuracy,
    /// The radius of the bound.
    pub radius: f64,
    /// Whether the family can fall into separate sheets, as it does only with its ends locked.
    pub has_sheets: bool,
    /// Every member found so far, the seeds first.
    pub members: Vec<Member>,
}

/// A place where the hull spans a hollow of the true slice.
#[derive(Clone, Copy)]
pub struct Hollow {
    pub depth: f64,
    /// The members at its two lips.
    lips: [Vector; 2],
}

/// The slices of a patch, and the deepest hollow that they hide.
pub struct Tube {
    pub slices: Vec<Vec<Complex>>,
    pub hollow: Option<Hollow>,
}

impl Patch<'_> {
    pub fn point(&self, member: usize, t: f64) -> Complex {
        self.tracer.point(&self.members[member], t)
    }

    /// Sweeps from the start to t = 1. A hollow counts only if no member of the whole family fills it.
    ///
    /// If the patch `may_be_cut`, a tube with a hollow is of no further use, and is left rough.
    pub fn sweep(&mut self, search: &MemberSearch, may_be_cut: bool) -> Tube {
        let stations = self.survey();
        let mut tube = Tube { slices: Vec::new(), hollow: None };
        let (mut t, mut step) = (self.tracer.start(), LONGEST_STEP / 4.0);
        let (mut carried, mut due): (Vec<usize>, _) = (Vec::new(), t);
        loop {
            let near = stations
                .iter()
                .filter(|(at, _)| (at - t).abs() <= 1.0 / f64::from(self.stations()));
            carried.extend(near.flat_map(|(_, members)| members));
            carried.sort_unstable();
            carried.dedup();
            let is_due = t >= 1.0 || t >= due;
            let (corners, exposed) =
                Slice::new(self, t, carried.drain(..)).refine(self, step, is_due);
            due = if is_due { t + FRESH * self.accuracy.stride } else { due };
            if may_be_cut && is_due {
                for (side, share) in self.probes(&corners, &exposed, t) {
                    let deepest = tube.hollow.map_or(self.accuracy.hollow, |hollow| hollow.depth);
                    tube.hollow = self.hollow(search, side, share, t, deepest).or(tube.hollow);
                }
            }
            let points: Vec<_> = corners.iter().map(|corner| corner.0).collect();
            tube.slices.push(grown(&points, self.accuracy.margin));
            if t >= 1.0 {
                return tube;
            }
            step = match tube.hollow {
                Some(_) => LONGEST_STEP * self.accuracy.stride,
                None => self.step(&corners, &exposed, t).min(1.5 * step),
            };
            let steps_left = ((1.0 - t) / step).ceil();
            t = if steps_left > 1.0 { t + (1.0 - t) / steps_left } else { 1.0 };
            carried.extend(corners.iter().map(|corner| corner.1));
        }
    }

    fn stations(&self) -> u32 {
        (STATIONS / self.accuracy.stride) as u32
    }

    /// The members that are outermost at a few values of t, to start the searches in between.
    fn survey(&mut self) -> Vec<(f64, Vec<usize>)> {
        let (seeds, stations) = (self.members.len().min(SEEDS), self.stations());
        let is_rugged = self.has_sheets
            || self.family.frame.degree == 3
            || matches!(self.tracer, Tracer::Grip(_));
        let width = (self.radius.min(1.0) - MODERATE) / (1.0 - MODERATE);
        let scattered = usize::from(is_rugged) + (WIDE_STARTS * width) as usize;
        let station = |i| {
            let t = (f64::from(i) / f64::from(stations)).max(self.tracer.start());
            let (known, mut slice) =
                (self.members.len(), Slice::new(self, t, 0..self.members.len()));
            for k in 0..BEARINGS {
                let turns = (f64::from(k) + f64::from(i % 2) / 2.0) / f64::from(BEARINGS);
                let direction = Complex::cis(TAU * turns);
                // A start from anywhere finds the summits that no leader is near.
                let first = (i * BEARINGS + k) as usize * scattered;
                for seed in (first..first + scattered).filter_map(|n| n.checked_rem(seeds)) {
                    slice.climb(self, seed, direction);
                }
                slice.push(self, direction);
            }
            let found: Range<usize> = known..self.members.len();
            (t, slice.outermost(self).chain(found).collect())
        };
        (1..=stations).map(station).collect()
    }

    /// Where to look for a hollow: sides of the hull, each with a share of the way along it.
    fn probes(
        &self,
        corners: &[Corner],
        exposed: &[Exposed],
        t: f64,
    ) -> impl Iterator<Item = ([Corner; 2], f64)> {
        // A family in two sheets leaves a gap along the tube, behind no exposed side.
        let widest = self.has_sheets.then(|| self.widest(corners, t)).flatten();
        let exposed = exposed.iter().map(|side| (side.ends, MOST_PROBES));
        exposed.chain(widest.map(|side| (side, 3))).flat_map(|(side, most)| {
            // Other parts of the curves may cover most of a long side.
            let length = (side[0].0 - side[1].0).norm_sqr().sqrt();
            let count = ((length / (PROBE_SPACING * self.accuracy.hollow)) as u32).clamp(1, most);
            (1..=count).map(move |i| (side, f64::from(i) / f64::from(count + 1)))
        })
    }

    /// The side of a hull that extends furthest across the curves.
    fn widest(&self, corners: &[Corner], t: f64) -> Option<[Corner; 2]> {
        let measured = sides(corners).map(|(a, b)| {
            let heading = self.members[a.1].velocity(t) + self.members[b.1].velocity(t);
            (dot(b.0 - a.0, outwards(heading)).abs(), [*a, *b])
        });
        measured.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, side)| side)
    }

    /// How far t may advance while straight sides between the slices stay accurate.
    fn step(&self, corners: &[Corner], exposed: &[Exposed], t: f64) -> f64 {
        let swerve = corners.iter().map(|&(_, k)| self.members[k].swerve(t)).fold(0.0, f64::max);
        // Where one end of a side advances and the other retreats, the hull fills a notch.
        let pivoting = exposed.iter().map(|side| {
            let [a, b] = side.ends.map(|(_, k)| dot(self.members[k].velocity(t), side.normal));
            if a * b < 0.0 { (a * b / (a - b)).abs() } else { 0.0 }
        });
        let by_notch = self.accuracy.hollow / 2.0 / pivoting.fold(0.0, f64::max);
        (8.0 * self.accuracy.chord / swerve)
            .sqrt()
            .min(by_notch)
            .clamp(SHORTEST_STEP, LONGEST_STEP * self.accuracy.stride)
    }

    /// The hollow behind a side, if no member is found within `depth` of this `share` along it.
    fn hollow(
        &self,
        search: &MemberSearch,
        side: [Corner; 2],
        share: f64,
        t: f64,
        depth: f64,
    ) -> Option<Hollow> {
        let [(a, _), (b, _)] = side;
        let lips = side.map(|(_, k)| self.members[k].x);
        let to_lip = (a - b).norm_sqr().sqrt() * share.min(1.0 - share);
        let guess = (to_lip > depth).then(|| lips[0].lerp(&lips[1], share))?;
        let found = search.depth(a + (b - a) * share, guess, t, depth)?;
        Some(Hollow { depth: found.min(to_lip), lips })
    }

    /// The two halves on either side of the plane midway between the lips of a hollow.
    pub fn halves(&self, hollow: &Hollow) -> [Self; 2] {
        let [a, b] = hollow.lips;
        [a - b, b - a].map(|across| {
            let cut = Quadric::linear(across.normalize()).through(&((a + b) / 2.0));
            let (own, others): (Vec<_>, Vec<_>) =
                self.members.iter().copied().partition(|member| cut.value(&member.x) <= 0.0);
            let mut family = self.family.clone();
            family.limit(cut);
            // The cut can leave a piece with no member in it, which the other half's then find.
            let crossing = others
                .iter()
                .step_by(1 + others.len() / CROSSING)
                .filter_map(|member| family.project(member.x));
            let members = crossing.map(|x| Member::new(&family.frame, x)).chain(own).collect();
            Self { family, members, ..*self }
        })
    }
}

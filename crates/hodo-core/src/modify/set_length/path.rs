//! The length of a whole path.
//!
//! With a multiplier λ for the total length, each segment minimises ‖v − w‖² − λ‖v‖² on its own.
//! That v is the curve nearest to ρw under the segment's locks, where ρ = 1 / (1 − λ). The total
//! length grows with ρ, so one scalar equation ties the segments together.

use super::elastic::Elastic;
use super::{EQUAL, NOT_FOUND, WORTH_ELEVATING, check};
use crate::{Locks, NoSolution, Path, Preimage, Segment};

/// The search for ρ ends within this share of the change of length; a last step makes it exact.
const SHARED_OUT: f64 = 1e-6;
const MOST_TRIALS: usize = 40;
/// The factor by which ρ grows until the path is long enough.
const GROWTH: f64 = 1.5;
/// A line stays straight up to this ρ, where bending starts to pay.
const BUCKLING: f64 = 2.0;
/// A segment that changes by more than this share of ‖w‖ may have been forced into a loop.
const STRAINED: f64 = 0.5;

impl Path {
    /// This path at a new length, by the smallest total change Σ‖δw‖².
    ///
    /// Every node stays, and so does the direction at each smooth join. The tangent lock also
    /// keeps the directions at corners and open ends. A segment gets a higher degree if its own
    /// lacks the freedom. Straight segments bulge outwards in a closed path, and else to the left.
    pub fn with_length(&self, length: f64, locks: Locks) -> Result<Self, NoSolution> {
        self.with_length_unless(length, locks, &|| false)
    }

    /// As [`with_length`](Self::with_length), but it asks `is_cancelled` before each segment's
    /// share of the work, and gives up with [`NoSolution::Cancelled`].
    pub fn with_length_unless(
        &self,
        length: f64,
        locks: Locks,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Result<Self, NoSolution> {
        let elastic = |(i, segment)| {
            let kept = [i, self.end_node(i)].map(|node| locks.tangents || self.is_smooth(node));
            Elastic::new(segment, kept)
        };
        let has_length = |segment: &Segment| segment.arc_length() >= f64::MIN_POSITIVE;
        let movable = || self.segments().iter().enumerate().filter(|(_, s)| has_length(s));
        let elastics: Vec<_> = movable().map(elastic).collect();
        let current = self.arc_length();
        check(length, current, elastics.iter().map(Elastic::shortest).sum())?;
        if (length - current).abs() <= EQUAL * length {
            return Ok(self.clone());
        }

        let side = if self.is_closed() && self.runs_anticlockwise() { -1.0 } else { 1.0 };
        let mut sharing = Sharing { elastics, length, side, is_cancelled };
        let mut found = sharing.solve();
        if found.as_ref().is_none_or(|found| sharing.is_strained(found)) {
            for elastic in sharing.elastics.iter_mut().filter(|s| s.tangents != [false; 2]) {
                *elastic = elastic.elevated(3);
            }
            let septics = sharing.solve();
            if sharing.change(&found) > WORTH_ELEVATING * sharing.change(&septics) {
                found = septics;
            }
        }

        if is_cancelled() {
            return Err(NoSolution::Cancelled);
        }
        let mut segments = self.segments().to_vec();
        for ((i, old), new) in movable().zip(found.ok_or(NOT_FOUND)?) {
            // A segment that took no share keeps its degree and every digit.
            if old.preimage.distance(&new) > EQUAL * new.norm() {
                segments[i].preimage = new;
            }
        }
        Self::new(segments, self.is_closed()).map_err(|e| NoSolution::BadParameter(e.to_string()))
    }

    fn runs_anticlockwise(&self) -> bool {
        let origin = self.segments()[0].start;
        let swept = |segment: &Segment| {
            let points = segment.translated(-origin).control_points();
            points.windows(2).map(|p| (p[0].conj() * p[1]).im).sum::<f64>()
        };
        self.segments().iter().map(swept).sum::<f64>() > 0.0
    }
}

/// The segments that share a change of length.
struct Sharing<'a> {
    elastics: Vec<Elastic>,
    /// Their total length afterwards.
    length: f64,
    /// 1 if lines bulge to the left, and −1 if to the right.
    side: f64,
    is_cancelled: &'a dyn Fn() -> bool,
}

/// The segments at one value of ρ.
struct Trial {
    rho: f64,
    preimages: Vec<Preimage>,
    lengths: Vec<f64>,
    /// Their total less the length wanted.
    excess: f64,
}

impl Sharing<'_> {
    fn solve(&self) -> Option<Vec<Preimage>> {
        let [short, long] = self.bracket()?;
        let share = (short.excess / (short.excess - long.excess)).clamp(0.0, 1.0);
        let finish = |(i, elastic): (usize, &Elastic)| {
            self.go_on()?;
            let length = short.lengths[i] + share * (long.lengths[i] - short.lengths[i]);
            if (length - elastic.preimage.arc_length()).abs() <= EQUAL * length {
                return Some(elastic.preimage);
            }
            let mut seeds = [&long, &short].into_iter().map(|trial| &trial.preimages[i]);
            let resumed = seeds.find_map(|seed| elastic.resumed(length, seed));
            resumed.or_else(|| elastic.to(length).first().copied())
        };
        self.elastics.iter().enumerate().map(finish).collect()
    }

    /// Trials on either side of the length and close to it, by the Illinois method.
    fn bracket(&self) -> Option<[Trial; 2]> {
        let unchanged = || self.trial(1.0, self.elastics.iter().map(|s| s.preimage).collect());
        let first = unchanged();
        let tolerance = SHARED_OUT * first.excess.abs();
        let mut ends = if first.excess > 0.0 {
            let lengths: Vec<_> = self.elastics.iter().map(Elastic::shortest).collect();
            let excess = (lengths.iter().sum::<f64>() - self.length).min(0.0);
            [Trial { rho: 0.0, lengths, excess, ..unchanged() }, first]
        } else {
            let (mut long, mut short) = (self.pulled(GROWTH, &first)?, first);
            while long.excess < 0.0 {
                if long.rho > super::WIDEST_RATIO {
                    return None;
                }
                (long, short) = (self.pulled(GROWTH * long.rho, &long)?, long);
            }
            [short, long]
        };
        let (mut weights, mut last) = (ends.each_ref().map(|end| end.excess.abs()), None);
        for _ in 0..MOST_TRIALS {
            if ends.iter().any(|end| end.excess.abs() <= tolerance) {
                break;
            }
            let rho =
                (ends[0].rho * weights[1] + ends[1].rho * weights[0]) / (weights[0] + weights[1]);
            let trial = self.pulled(rho, &ends[last.unwrap_or(1)])?;
            let end = usize::from(trial.excess > 0.0);
            if last.replace(end) == Some(end) {
                weights[1 - end] /= 2.0;
            }
            (weights[end], ends[end]) = (trial.excess.abs(), trial);
        }
        Some(ends)
    }

    /// Each segment as near to ρw as its locks allow, going on from an `earlier` trial.
    fn pulled(&self, rho: f64, earlier: &Trial) -> Option<Trial> {
        let pull = |(elastic, earlier): (&Elastic, &Preimage)| {
            if elastic.is_straight() && rho <= BUCKLING {
                return elastic.preimage;
            }
            // About the length to expect, which sets how far a kept tangent may slow down.
            let scale =
                elastic.shortest().max(elastic.preimage.arc_length() * rho.min(1.0).powi(2));
            let (set, x) = elastic.feasible_set(scale, false);
            let seed = if elastic.is_straight() {
                x + elastic.bulge(&set.frame, &x) * self.side * (rho / BUCKLING - 1.0).sqrt()
            } else {
                set.frame.vector(earlier)
            };
            let member = set.project(seed).or_else(|| set.project(x));
            member.map_or(*earlier, |member| set.frame.preimage(&set.nearest(x * rho, member)))
        };
        let pairs = self.elastics.iter().zip(&earlier.preimages);
        Some(self.trial(
            rho,
            pairs.map(|pair| self.go_on().map(|()| pull(pair))).collect::<Option<_>>()?,
        ))
    }

    /// `None` once the work is cancelled, which ends it as a failure would.
    fn go_on(&self) -> Option<()> {
        (!(self.is_cancelled)()).then_some(())
    }

    fn trial(&self, rho: f64, preimages: Vec<Preimage>) -> Trial {
        let lengths: Vec<_> = preimages.iter().map(Preimage::arc_length).collect();
        Trial { rho, excess: lengths.iter().sum::<f64>() - self.length, preimages, lengths }
    }

    /// √Σ‖δw‖², or infinity where there is no solution.
    fn change(&self, found: &Option<Vec<Preimage>>) -> f64 {
        let Some(found) = found else { return f64::INFINITY };
        let changes = self.elastics.iter().zip(found).map(|(old, new)| old.preimage.distance(new));
        changes.map(|change| change * change).sum::<f64>().sqrt()
    }

    fn is_strained(&self, found: &[Preimage]) -> bool {
        self.elastics.iter().zip(found).any(|(old, new)| {
            new.degree() < 3 && old.preimage.distance(new) > STRAINED * old.preimage.norm()
        })
    }
}

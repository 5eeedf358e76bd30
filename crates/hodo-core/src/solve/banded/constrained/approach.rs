//! Meeting conditions that are far from holding.
//!
//! The model of a far aim may call for a wild step although a solution exists. The aim is then
//! approached in stages, each of which starts from the minimum of the last.

use super::descent::Descent;
use super::{Iterate, LimitKind, Problem};
use crate::{Segment, tightest_bend};

/// After this many failed stages, each a third of the last, the aim is out of reach.
const MOST_FAILURES: usize = 5;
const MOST_STAGES: usize = 40;

impl Problem<'_> {
    /// `None` unless every condition holds in the end.
    pub fn minimise(&self, start: Iterate) -> Option<Iterate> {
        let (floors, mut first) = (self.floors(&start), None);
        let (mut iterate, mut done, mut stride, mut failures) = (start.clone(), 0f64, 1.0, 0);
        for _ in 0..MOST_STAGES {
            let share = if done + 1.2 * stride < 1.0 { done + stride } else { 1.0 };
            if share == 1.0 {
                let end = self.descend(iterate.clone(), &floors, Descent::Last);
                if let Some(end) = end.and_then(|(end, _)| self.restore(end, &floors, false)) {
                    return Some(end);
                }
            } else {
                let stage =
                    self.between_aims(first.get_or_insert_with(|| self.met_by(&start)), share);
                if let Some((next, _)) = stage.descend(iterate.clone(), &floors, Descent::Stage) {
                    (iterate, done, stride) = (next.iterate, share, 1.5 * stride);
                    continue;
                }
            }
            (failures, stride) = (failures + 1, (share - done) / 3.0);
            if failures > MOST_FAILURES || stride < 0.02 * (1.0 - done) || self.effort.is_spent() {
                break;
            }
        }
        None
    }

    /// The problem whose sums and limits are as near to these as an iterate meets.
    fn met_by(&self, iterate: &Iterate) -> Self {
        let (mut met, segments) = (self.clone(), self.segments(&iterate.state));
        met.sums.iter_mut().zip(self.gains(&iterate.state)).for_each(|(sum, gain)| sum.gain = gain);
        for (limit, &offset) in met.limits.iter_mut().zip(&iterate.offsets) {
            let moved = |segment: &Segment| segment.translated(-offset);
            let curve: Vec<_> = segments[limit.links.clone()].iter().map(moved).collect();
            let least = match &limit.kind {
                LimitKind::Radius => tightest_bend(&curve, limit.size).map(|(radius, _)| radius),
                LimitKind::Clearance(obstacle) => {
                    obstacle.gap(&curve, limit.size).map(|(gap, _)| gap)
                }
                LimitKind::LargestMove(_) => None,
            };
            (limit.size, limit.offset) = (least.unwrap_or(limit.size), offset);
        }
        met
    }

    /// The problem that lies a share of the way from another to this one.
    fn between_aims(&self, first: &Self, share: f64) -> Self {
        let mut stage = self.clone();
        for (sum, from) in stage.sums.iter_mut().zip(&first.sums) {
            sum.gain = from.gain + share * (sum.gain - from.gain);
        }
        for (limit, from) in stage.limits.iter_mut().zip(&first.limits) {
            limit.offset = from.offset * (1.0 - share);
            limit.size = match limit.kind {
                LimitKind::Radius => from.size * (limit.size / from.size).powf(share),
                _ => from.size + share * (limit.size - from.size),
            };
        }
        stage
    }
}

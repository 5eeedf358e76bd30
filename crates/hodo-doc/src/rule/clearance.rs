//! The rule that spans stay a distance from others.

use std::sync::{Arc, Mutex};

use hodo_core::{Condition, Obstacle, Segment};

use super::{Demand, Description, Rule};
use crate::{NamedPath, Span};

pub(super) const CLEARANCE: Description = Description {
    keyword: "clear",
    flag: "clear",
    title: ["Clearance", "It keeps a distance from other paths, or stays inside one."],
    value_name: "Distance",
    others: Some([
        "Clear of",
        "Click each path that it keeps clear of, on the canvas or in the list.",
    ]),
    sentence: "{spans} stays {value} from {others}",
    label: "clearance {value}",
    label_at: 0.82,
    is_percent: false,
    least: (0.0, "a clearance must be above 0 and at most 1e12"),
    demand: Demand::Limit {
        measure,
        conditions: |segments, least, obstacles| {
            let of =
                |obstacle| Condition::Clearance { segments: segments.clone(), obstacle, least };
            obstacles.into_iter().map(of).collect()
        },
    },
};

fn measure(rule: &Rule, paths: &[NamedPath], below: f64) -> Option<f64> {
    let without = |other: Option<Span>| -> Option<Arc<[Segment]>> {
        let curves =
            rule.spans.iter().filter(|&&span| Some(span) != other).map(|span| span.segments(paths));
        Some(curves.collect::<Option<Vec<_>>>()?.concat().into())
    };
    let all = without(None)?;
    rule.others.iter().try_fold(f64::INFINITY, |least, &other| {
        let curve = if rule.spans.contains(&other) { without(Some(other))? } else { all.clone() };
        let (mut last, below) = (rule.last_check(other, paths)?, below.min(least));
        // A segment keeps its index from the start or from the end, whatever happens beside it.
        let is_known = |&(i, segment): &(usize, &Segment)| {
            let places = [Some(i), (i + last.curve.len()).checked_sub(curve.len())];
            below <= last.gap
                && places.into_iter().flatten().any(|k| last.curve.get(k) == Some(segment))
        };
        let new =
            curve.iter().enumerate().filter(|each| !is_known(each)).map(|(_, segment)| *segment);
        if let Some((distance, _)) = last.obstacle.gap(&Vec::from_iter(new), below) {
            return Some(distance);
        }
        (last.curve, last.gap) = (curve.clone(), below);
        rule.checks.0.keep(other, last);
        Some(least)
    })
}

/// What was last found for each obstacle of a rule and of its copies. A drag asks several times in
/// each frame, and moves only some of the segments.
#[derive(Clone, Debug, Default)]
pub(crate) struct Checks(Arc<Mutex<Vec<(Span, Check)>>>);

/// A curve that is at least a gap from an obstacle.
#[derive(Clone, Debug)]
struct Check {
    obstacle: Obstacle,
    curve: Arc<[Segment]>,
    gap: f64,
}

impl Checks {
    fn keep(&self, other: Span, check: Check) {
        if let Ok(mut all) = self.0.lock() {
            all.retain(|(span, _)| *span != other);
            all.push((other, check));
        }
    }
}

impl Rule {
    /// A span, prepared to be kept clear of.
    pub(crate) fn obstacle(&self, other: Span, paths: &[NamedPath]) -> Option<Obstacle> {
        Some(self.last_check(other, paths)?.obstacle)
    }

    /// If the obstacle has changed since, the check is a new one with no curve.
    fn last_check(&self, other: Span, paths: &[NamedPath]) -> Option<Check> {
        let path = other.to_path(paths)?;
        let is_same =
            |(span, check): &&(Span, Check)| *span == other && *check.obstacle.path() == path;
        let last =
            self.checks.0.0.lock().ok().and_then(|all| Some(all.iter().find(is_same)?.1.clone()));
        Some(last.unwrap_or_else(|| Check {
            obstacle: Obstacle::new(&path),
            curve: Arc::new([]),
            gap: 0.0,
        }))
    }
}

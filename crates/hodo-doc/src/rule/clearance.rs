//! The rule that spans stay a distance from others.

use hodo_core::{Condition, Obstacle};

use super::{Demand, Description, Rule};
use crate::NamedPath;

pub(super) const CLEARANCE: Description = Description {
    keyword: "clear",
    flag: "clear",
    title: ["Clearance", "It keeps a distance from other paths, or stays inside one."],
    value_name: "Distance",
    others: Some(["Clear of", "Click each path that it keeps clear of, or stays inside."]),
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
    let curves = rule.spans.iter().map(|span| span.segments(paths));
    let curve = curves.collect::<Option<Vec<_>>>()?.concat();
    rule.others.iter().try_fold(f64::INFINITY, |least, other| {
        let nearest = Obstacle::new(&other.to_path(paths)?).gap(&curve, below.min(least));
        Some(nearest.map_or(least, |(distance, _)| distance))
    })
}

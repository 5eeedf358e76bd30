//! The rule that spans bend no tighter than a radius.

use hodo_core::{Condition, tightest_bend};

use super::{Demand, Description, Rule};
use crate::NamedPath;

pub(super) const RADIUS: Description = Description {
    keyword: "min-radius",
    flag: "min-radius",
    title: ["Radius", "It bends no tighter than a radius."],
    value_name: "Bends no tighter than",
    others: None,
    sentence: "{spans} bends no tighter than {value}",
    label: "radius ≥ {value}",
    label_at: 0.62,
    is_percent: false,
    least: (0.0, "a radius must be above 0 and at most 1e12"),
    demand: Demand::Limit {
        measure,
        conditions: |segments, least, _| vec![Condition::Radius { segments, least }],
    },
};

fn measure(rule: &Rule, paths: &[NamedPath], below: f64) -> Option<f64> {
    rule.spans.iter().try_fold(f64::INFINITY, |least, span| {
        let bend = tightest_bend(&span.segments(paths)?, below.min(least));
        Some(bend.map_or(least, |(radius, _)| radius))
    })
}

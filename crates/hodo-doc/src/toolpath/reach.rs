//! Finds where a tool is too large to follow its path.

use std::collections::HashSet;

use hodo_core::Complex;

use super::route::{Lanes, Route};
use super::task::Job;
use crate::OperationKind;
use crate::error::rounded;
use crate::output::Output;

/// What is left may be this share of the tool's radius deep. Every round tool leaves 0.41 of it in
/// a square corner, which is not worth a warning.
const ALLOWED: f64 = 0.5;
/// In millimetres. Less than this is never worth one.
const SLIGHT: f64 = 0.1;
/// So many points of a curved segment are tried.
const SAMPLES: u32 = 8;

pub(super) fn check(output: &mut Output, job: &Job, routes: &[Route], lanes: &Lanes) {
    let (part, mut found, mut most) = (output.part, Vec::new(), 0f64);
    // A path that has vanished or merged has had its warning.
    let is_alone =
        |route: &&Route| route.purpose.paths.len() == 1 || route.is(OperationKind::Pocket, job);
    let followed: HashSet<_> =
        routes.iter().filter(is_alone).flat_map(|route| &route.purpose.paths).collect();
    for (number, task) in job.tasks.iter().enumerate() {
        let goes_round = task
            .outset
            .as_ref()
            .is_some_and(|outset| outset.distance > 0.0 && outset.corners == Default::default());
        let allowed = (ALLOWED * task.radius).max(SLIGHT * job.millimetre);
        let left = |point: Complex| {
            let nearest = lanes.nearest(point, |route| routes[route].purpose.task == number);
            (point, nearest.map_or(0.0, |foot| foot.away - task.radius))
        };
        for &i in task.paths.iter().filter(|_| goes_round || task.kind == OperationKind::Pocket) {
            if !followed.contains(&part.index(i)) {
                continue;
            }
            let points = output.document.paths[i].path.segments().iter().flat_map(|segment| {
                let count = if segment.is_straight() { 2 } else { SAMPLES };
                (0..count).map(move |k| segment.point(f64::from(k) / f64::from(count)))
            });
            let samples: Vec<_> = points.map(left).collect();
            for run in samples.split(|(_, left)| *left <= allowed) {
                let worst = run.iter().max_by(|a, b| a.1.total_cmp(&b.1));
                found.extend(worst.map(|(point, _)| (*point, [part.index(i)])));
                most = worst.map_or(most, |(_, left)| most.max(*left));
            }
        }
    }
    let advice = format!(
        "It leaves up to {} {}.",
        rounded(most, SLIGHT * job.millimetre),
        output.document.units.symbol()
    );
    part.warn_at(&mut output.remarks, "The tool is too large to reach ", &found, ["", &advice]);
}

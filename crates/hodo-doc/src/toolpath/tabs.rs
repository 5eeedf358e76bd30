//! Tabs: the stretches over which a router lifts, or a laser is dark.
//!
//! The middle of a tab is the point of the route that is nearest to its mark. The tool stays half
//! the tab's width away from there, so a disc of that width remains whatever the shape of the cut.

use std::collections::{BTreeMap, HashSet};

use hodo_core::Complex;

use super::route::{Lanes, Route, Stretch};
use super::task::Job;
use crate::output::Output;
use crate::output::chosen::listing;
use crate::{MarkKind, OperationKind};

/// A stretch is not split within this share of its end.
const AT_THE_END: f64 = 1e-9;
/// In millimetres. Cuts that are this near run along one line, even if they have no width.
const SHARED: f64 = 0.02;

/// Marks the stretches of the routes that lie over tabs, and gives the middles of the tabs.
pub(super) fn place(
    output: &mut Output,
    job: &Job,
    routes: &mut [Route],
    lanes: &Lanes,
) -> Vec<Complex> {
    let (part, task_of) = (output.part, |route: &Route| &job.tasks[route.purpose.task]);
    let is_cut = |route: &Route| route.is(OperationKind::Cut, job) && route.purpose.slits.is_none();
    let cut: HashSet<_> = routes
        .iter()
        .filter(|route| is_cut(route))
        .flat_map(|route| &route.purpose.paths)
        .collect();
    let mut marks = part.whole.placed_marks();
    marks.retain(|mark| mark.kind == MarkKind::Tab && !mark.is_broken && cut.contains(&mark.path));

    let (mut middles, mut by_route) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    let widest = job.tasks.iter().map(|task| task.radius).fold(0.0, f64::max);
    let slack = SHARED * job.millimetre;
    for mark in marks {
        let follows = |i: usize| is_cut(&routes[i]) && routes[i].purpose.paths.contains(&mark.path);
        let Some(own) = lanes.nearest(mark.at, follows) else { continue };
        middles.push(own.point);
        // The cut round a neighbour would sever the tab if the two kerfs overlap there.
        let radius = task_of(&routes[own.route]).radius;
        let mut feet = BTreeMap::from([(own.route, own)]);
        for foot in lanes.near(own.point, radius + widest + slack) {
            let reach = radius + task_of(&routes[foot.route]).radius + slack;
            if foot.route != own.route && is_cut(&routes[foot.route]) && foot.away <= reach {
                let nearest = feet.entry(foot.route).or_insert(foot);
                *nearest = if foot.away < nearest.away { foot } else { *nearest };
            }
        }
        feet.into_iter()
            .for_each(|(route, foot)| by_route.entry(route).or_default().push(foot.point));
    }

    let tasks: HashSet<_> = by_route.keys().map(|&route| routes[route].purpose.task).collect();
    let bare =
        job.tasks.iter().enumerate().filter(|(k, task)| task.expects_tabs && !tasks.contains(k));
    if let Some(targets) =
        listing(bare.filter_map(|(_, task)| task.target.as_ref()).map(ToString::to_string))
    {
        output.warn(format!("The cut for {targets} has a size for tabs, but no tab, so its parts come loose. Place some (hodo mark --kind tab)."));
    }
    let mut covered = Vec::new();
    for (index, middles) in by_route {
        let (task, route) = (task_of(&routes[index]), &mut routes[index]);
        let reach = task.tab_width / 2.0 + task.radius;
        middles.into_iter().for_each(|middle| lift_over(route, middle, reach));
        covered.extend(
            route.stretches.iter().all(|stretch| stretch.is_tab).then_some(route.purpose.paths[0]),
        );
    }
    part.warn(
        &mut output.remarks,
        "The tabs of ",
        covered,
        " cover all of it, so it is not cut through anywhere.",
    );
    middles
}

/// Marks all of a route that is within reach of a point.
fn lift_over(route: &mut Route, middle: Complex, reach: f64) {
    let mut stretches = Vec::with_capacity(route.stretches.len() + 2);
    for &whole in &route.stretches {
        let mut cuts = if whole.is_tab { Vec::new() } else { whole.arc.crossings(middle, reach) };
        cuts.retain(|share| (AT_THE_END..1.0 - AT_THE_END).contains(share));
        cuts.dedup_by(|a, b| *a - *b < AT_THE_END);
        for pair in [&[0.0], &cuts[..], &[1.0]].concat().windows(2) {
            let arc = if cuts.is_empty() { whole.arc } else { whole.arc.part(pair[0], pair[1]) };
            stretches.push(Stretch {
                arc,
                is_tab: whole.is_tab || (arc.point(0.5) - middle).norm() < reach,
            });
        }
    }
    route.stretches = stretches;
}

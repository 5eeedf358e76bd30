//! The order of the routes, and the point at which each starts.
//!
//! Scores come first, then pockets, then cuts. A cut comes after all the cuts inside it, since the
//! piece that it frees can move. Within those bounds the tool stays with its task, and goes to the
//! nearest route.

use hodo_core::Complex;

use super::route::Route;
use super::task::Job;
use crate::OperationKind;
use crate::approximate::Extent;
use crate::model::boxes::Boxes;
use crate::model::nesting::holders;

pub(super) fn sorted(mut routes: Vec<Route>, job: &Job) -> Vec<Route> {
    let cuts: Vec<_> =
        (0..routes.len()).filter(|&i| routes[i].is(OperationKind::Cut, job)).collect();
    let holders = holders(&Vec::from_iter(cuts.iter().map(|&i| routes[i].polygon())));
    for (&i, holder) in cuts.iter().zip(holders) {
        routes[i].before = holder.map(|k| cuts[k]);
    }
    for i in 0..routes.len() {
        if let Some(entry) = routes[i].purpose.slits {
            routes[i].before = routes.iter().position(|route| route.entry == entry);
        }
    }
    let order = if job.is_plain { inner_first(&routes) } else { nearest_first(&mut routes, job) };
    let mut routes: Vec<_> = routes.into_iter().map(Some).collect();
    order.into_iter().filter_map(|i| routes[i].take()).collect()
}

/// The order of the drawing, except that what lies in a route is brought forward to just before it.
fn inner_first(routes: &[Route]) -> Vec<usize> {
    let mut inside = vec![Vec::new(); routes.len()];
    for (i, route) in routes.iter().enumerate().rev() {
        route.before.inspect(|&outer| inside[outer].push(i));
    }
    let (mut order, mut is_done) = (Vec::new(), vec![false; routes.len()]);
    let mut stack: Vec<_> = (0..routes.len()).rev().collect();
    while let Some(&i) = stack.last() {
        if inside[i].is_empty() {
            order.extend(stack.pop().filter(|_| !std::mem::replace(&mut is_done[i], true)));
        }
        stack.append(&mut inside[i]);
    }
    order
}

/// The routes of one task that are still to do.
struct Pending {
    routes: Vec<usize>,
    boxes: Boxes,
    /// How many are not done, and how many of those have nothing to wait for.
    left: usize,
    ready: usize,
}

fn nearest_first(routes: &mut [Route], job: &Job) -> Vec<usize> {
    // For each route, how many it waits for; `None` once it is done.
    let mut waits = vec![Some(0); routes.len()];
    for later in routes.iter().filter_map(|route| route.before) {
        waits[later] = waits[later].map(|count| count + 1);
    }
    let bounds: Vec<_> =
        routes.iter().map(Route::extent).map(|Extent { low, high }| [low, high]).collect();
    let pending = |mut routes: Vec<usize>, waits: &[Option<usize>]| {
        routes.retain(|&i| waits[i].is_some());
        let (left, ready) = (routes.len(), routes.iter().filter(|&&i| waits[i] == Some(0)).count());
        Pending { boxes: Boxes::new(routes.iter().map(|&i| bounds[i])), routes, left, ready }
    };
    let of_task = |task| (0..routes.len()).filter(|&i| routes[i].purpose.task == task).collect();
    let mut tasks: Vec<_> =
        (0..job.tasks.len()).map(|task| pending(of_task(task), &waits)).collect();

    let (mut order, mut present) = (Vec::with_capacity(routes.len()), None::<usize>);
    let mut at = Extent::from_iter(bounds.iter().flatten().copied()).low;
    // A change of tool costs more than any rapid move, and so does a change of task as a rule.
    let rank = |k: usize, present: Option<usize>| {
        let has_other_tool =
            present.is_some_and(|now| job.tasks[now].radius != job.tasks[k].radius);
        (job.tasks[k].kind, has_other_tool, Some(k) != present)
    };
    while let Some(task) =
        (0..tasks.len()).filter(|&k| tasks[k].ready > 0).min_by_key(|&k| rank(k, present))
    {
        let own = &mut tasks[task];
        let measure = |k: usize| {
            let i = own.routes[k];
            (waits[i] == Some(0)).then(|| nearest_start(&routes[i], at, job).1)
        };
        let Some((k, _)) = own.boxes.nearest(at, measure) else { break };
        let i = own.routes[k];
        (waits[i], own.left, own.ready) = (None, own.left - 1, own.ready - 1);
        // Otherwise each search would pass over more and more routes that are done.
        if 2 * own.left < own.routes.len() {
            *own = pending(std::mem::take(&mut own.routes), &waits);
        }
        if let Some(later) = routes[i].before {
            waits[later] = waits[later].map(|count| count - 1);
            tasks[routes[later].purpose.task].ready += usize::from(waits[later] == Some(0));
        }
        start_near(&mut routes[i], at, job);
        (at, present) = (routes[i].end(), Some(task));
        order.push(i);
    }
    order
}

/// The index of the stretch before which a route can start nearest to a point, and the distance.
/// An index past the last stands for the end of an open route.
fn nearest_start(route: &Route, from: Complex, job: &Job) -> (usize, f64) {
    let stretches = route.stretches.iter().enumerate();
    let inner = stretches
        .filter(|(_, stretch)| route.closed && !stretch.is_tab)
        .map(|(k, s)| (k, s.arc.start));
    let end = (!route.closed && !route.is(OperationKind::Pocket, job))
        .then(|| (route.stretches.len(), route.end()));
    let start = (!route.closed).then(|| (0, route.start()));
    let starts = inner.chain(start).chain(end).map(|(k, point)| (k, (point - from).norm_sqr()));
    let (k, square) =
        starts.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, (route.start() - from).norm_sqr()));
    (k, square.sqrt())
}

fn start_near(route: &mut Route, from: Complex, job: &Job) {
    // A laser's lead-in needs room, which a corner does not have.
    let has_lead_in = job.safe_height.is_none() && job.tasks[route.purpose.task].lead_in.is_some();
    match nearest_start(route, from, job).0 {
        k if route.closed => route.start_at(k, if has_lead_in { 0.5 } else { 0.0 }),
        0 => {}
        _ => route.reverse(),
    }
}

//! From a drawing and its operations to the moves of a machine, and from those to G-code.
//!
//! A *task* is an operation with its paths. A *route* is a chain of lines and arcs that the centre
//! of the tool follows, seen from above. A *visit* is all the passes along one route.
//!
//! 1. `task` sorts the paths by operation, and settles each setting.
//! 2. `curves` takes the exact offsets, for which `sides` tells parts from holes. `notches` adds slits.
//! 3. Those are fitted with arcs, and `pocket` links the rings of each pocket.
//! 4. `reach` finds where the tool is too large, and `tabs` where it has to lift.
//! 5. `order` sorts the routes, and `passes` gives each its heights and its way in.
//!
//! The result is a [`Toolpath`], in the document's unit and coordinates. `gcode` writes it in a
//! `dialect`, and `time` says how long it runs.

mod curves;
mod dialect;
mod duplicates;
pub(crate) mod gcode;
mod moves;
mod notches;
mod order;
mod passes;
mod pocket;
mod reach;
mod route;
mod sides;
mod tabs;
mod task;
mod time;

use hodo_core::Complex;

pub use self::moves::{Move, Pace, Toolpath, Visit};
use self::route::{Lanes, Route};
use self::task::Job;
use crate::approximate::Extent;
use crate::error::rounded;
use crate::limits::MOST_OUTPUT;
use crate::output::Output;
use crate::output::arcs::polylines;
use crate::{FileError, OperationKind, WorkOrigin};

/// In millimetres. A drawing is far from the origin if the gap is more than this and than its size.
const FAR: f64 = 500.0;

impl Toolpath {
    /// Fills an empty output with the curves that the tool follows, and gives the moves along them.
    pub(crate) fn plan(output: &mut Output) -> Result<Self, FileError> {
        let job = Job::new(output)?;
        let mut purposes = curves::add(output, &job)?;
        notches::add(output, &job, &mut purposes);
        let tolerance = output.tolerance()?;
        let chains = polylines(output, tolerance * (1.0 - gcode::ROUNDING))?;
        let routes = chains.into_iter().zip(purposes).enumerate().filter_map(Route::new);
        let mut routes = pocket::linked(routes.collect(), &job);
        let lanes = Lanes::new(&routes);
        reach::check(output, &job, &routes, &lanes);
        let tabs = tabs::place(output, &job, &mut routes, &lanes);

        let (mut visits, mut count) = (Vec::<Visit>::new(), 0);
        let is_cut: Vec<_> =
            routes.iter().map(|route| route.is(OperationKind::Cut, &job)).collect();
        let room =
            |point| lanes.nearest(point, |route| is_cut[route]).map_or(0.0, |foot| foot.away);
        for route in order::sorted(routes, &job) {
            output.progress.check()?;
            let (task, entry) = (&job.tasks[route.purpose.task], &output.entries[route.entry]);
            count += task.heights.len() * route.stretches.len();
            if count > 2 * MOST_OUTPUT {
                let cause = format!("too many moves: the limit is {}", 2 * MOST_OUTPUT);
                return Err(FileError::because(cause));
            }
            let from = visits.last().and_then(|last| last.moves.last()).map(Move::end);
            visits.push(Visit {
                kind: task.kind,
                path: if job.is_plain { entry.index } else { route.purpose.paths[0] },
                name: entry.name.map(str::to_owned),
                width: 2.0 * task.radius,
                feed: task.feed,
                power: task.power,
                moves: passes::moves(&route, task, job.safe_height, from, room),
            });
        }
        let mut toolpath =
            Self { visits, tabs, safe_height: job.safe_height, origin: Complex::ZERO, time: 0.0 };
        toolpath.choose_origin(output, job.millimetre);
        toolpath.time = time::running_time(&toolpath, output);
        Ok(toolpath)
    }

    fn choose_origin(&mut self, output: &mut Output, millimetre: f64) {
        let cuts = self.moves().filter(|step| step.pace != Pace::Rapid);
        let extent @ Extent { low, high } = cuts.flat_map(|step| step.arc.extremes()).collect();
        self.origin = match output.options.origin {
            WorkOrigin::Keep => Complex::ZERO,
            WorkOrigin::Corner => low,
            WorkOrigin::Centre => (low + high) / 2.0,
        };
        let gap = Complex::new(0f64.clamp(low.re, high.re), 0f64.clamp(low.im, high.im)).norm();
        if output.options.origin == WorkOrigin::Keep && gap > extent.size().max(FAR * millimetre) {
            let gap = rounded(gap / millimetre, 1.0);
            output.warn(format!("The drawing lies {gap} mm from the origin, where the machine may not reach. Choose another origin (--origin corner)."));
        } else if output.options.origin != WorkOrigin::Keep && output.options.layers.is_some() {
            output.warn("The origin is that of the chosen layers alone, so a program of other layers will not line up with this one.");
        }
        let Some(first) = self.visits.first_mut().and_then(|first| first.moves.first_mut()) else {
            return;
        };
        first.arc.start = self.origin;
    }
}

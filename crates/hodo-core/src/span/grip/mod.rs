//! The methods with a grip: a point of a span is dragged or pushed.
//!
//! The free optimiser moves the curve for as long as no condition acts, so such a condition changes
//! nothing. The constrained one takes over while one does.

mod drag;
mod push;

use super::MET;
use super::mesh::Straights;
use super::setup::{Settings, Setup};
use super::task::{LARGEST_FORCE, Task};
use super::window::Window;
use super::{Condition, SpanBase, SpanMethod, SpanModification, SpanShape, SpanSolution};
use crate::solve::banded::{Effort, Iterate, Pull, State};
use crate::{Complex, NoSolution};

/// The largest force on a grip while a length is kept. At it, a wire bends round the grip
/// within about 3 % of its length.
const WIRE_FORCE: f64 = 20.0;
/// The largest force with which a grip presses on an obstacle.
const PRESSING_FORCE: f64 = 200.0;
/// Against a condition, the curve carries at most this many times what would move the free curve as far,
const PRESSURE: f64 = 30.0;
/// and unless it is a wire, at most what would move it by this many lengths more than that.
const OVERSHOOT: f64 = 0.5;
/// No goal is further than this many lengths.
const FURTHEST: f64 = 1e4;

/// What stays the same while a point is moved about.
pub(super) struct SpanGrip {
    base: SpanBase,
    how: SpanModification,
    setup: Setup,
    /// The force that moves the point by the length of the window, if no length is kept.
    stiffness: f64,
    /// Whether the only sum is a kept length of the whole, so that the free optimiser can serve.
    is_plain: bool,
    is_taut: bool,
    /// Where the last drag has got to.
    last: Option<Pose>,
}

/// A shape of the window, with the goal that led to it.
#[derive(Clone)]
struct Pose {
    state: State,
    goal: Complex,
    /// The same with its forces, if a condition or a limit bears on it.
    pressed: Option<Iterate>,
}

impl SpanGrip {
    /// `how` has a kept length among its conditions. Lines bend only if nothing could move otherwise.
    pub fn new(base: &SpanBase, how: &SpanModification) -> Self {
        let start = how.start(base);
        let sums: Vec<_> =
            how.conditions.iter().filter(|condition| condition.limit().is_none()).collect();
        let keeps_length = Condition::whole_length(&how.conditions, base)
            .is_some_and(|(_, length)| (length - start.arc_length()).abs() <= 100.0 * MET * length);
        let is_constrained = how.has_limit() || how.conditions.len() > usize::from(keeps_length);
        let settings = Settings { keeps_length, is_constrained, ..Settings::new(how.locks) };
        let setup = |window: Window| Setup::new(window.refined(), settings);

        let round_grip = |straights| Some(Window::round_grip(base, how, straights));
        let corner = Window::round_corner(base, how, false);
        // The corner of a polygon resizes it.
        let resizes = corner.as_ref().is_none_or(Window::is_two_lines);
        let windows = (0..5).filter_map(|k| match k {
            0 if resizes => round_grip(Straights::Grabbed),
            1 | 2 => Window::round_corner(base, how, k == 2),
            3 => round_grip(Straights::Touched),
            _ => None,
        });
        let serves =
            |candidate: &Setup| !candidate.has_stiff_lines() || candidate.program.can_move();
        let all = || setup(Window::round_grip(base, how, Straights::All));
        let setup = windows.map(setup).find(serves).unwrap_or_else(all);

        let (is_plain, effort) = (sums.is_empty() || keeps_length, Effort::new(0));
        let is_taut = match is_plain {
            true => setup.program.is_taut(),
            false => Task::new(&setup, &how.conditions, &effort).with_lengths().problem.is_taut(),
        };
        let stiffness = if is_constrained { setup.program.stiffness() } else { 0.0 };
        Self {
            base: base.clone(),
            how: how.clone(),
            setup,
            stiffness,
            is_plain,
            is_taut,
            last: None,
        }
    }

    pub fn base(&self) -> &SpanBase {
        &self.base
    }

    /// The shape that it starts from, unless that is the base.
    pub fn start(&self) -> Option<&SpanShape> {
        self.how.from.as_ref()
    }

    pub fn serves(&self, how: &SpanModification) -> bool {
        self.how.is_like(how)
    }

    pub fn solve(
        &mut self,
        how: &SpanModification,
        effort: &Effort,
    ) -> Result<SpanSolution, NoSolution> {
        let last = self
            .last
            .take()
            .filter(|_| self.how.bound == how.bound && self.how.max_move == how.max_move);
        (self.how.bound, self.how.max_move) = (how.bound, how.max_move);
        match how.method {
            SpanMethod::Drag { at, to } => {
                let way = (to - how.start(&self.base).point(at)) / self.setup.unit;
                let (pose, solution) = self.drag(how, way, last, effort);
                self.last = Some(pose);
                Ok(solution)
            }
            SpanMethod::Push { r, phi, .. } => Ok(self.push(how, r, phi, effort)),
            _ => Err(NoSolution::BadParameter("this method moves no point".into())),
        }
    }

    /// `None` if the free optimiser needs no watching.
    fn task<'a>(&'a self, how: &'a SpanModification, effort: &'a Effort) -> Option<Task<'a>> {
        (self.stiffness > 0.0)
            .then(|| Task::new(&self.setup, &how.conditions, effort).with_lengths())
    }

    fn at_rest(&self) -> Pose {
        Pose { state: self.setup.program.at_rest(), goal: Complex::ZERO, pressed: None }
    }

    /// The pose with the grip at a goal, or as near as it gets. In a drag it `eases` past a snap.
    fn moved(&self, task: Option<&Task>, from: &Pose, goal: Complex, eases: bool) -> Pose {
        let Some(task) = task else { return self.free(from, goal, eases) };
        self.unhindered(task, from, goal, eases).unwrap_or_else(|| self.pressed(task, from, goal))
    }

    fn is_wire(&self) -> bool {
        self.setup.program.keeps_length() || !self.is_plain
    }

    fn largest_force(&self) -> f64 {
        if self.is_wire() { WIRE_FORCE } else { LARGEST_FORCE }
    }

    /// The free optimiser's pose.
    fn free(&self, from: &Pose, goal: Complex, eases: bool) -> Pose {
        let (program, largest) = (&self.setup.program, self.largest_force());
        let state = match eases && !from.state.is_at_rest() {
            true => program.follow(&from.state, goal, largest, (goal - from.goal).norm()),
            false => program.settle(&from.state, goal, largest),
        };
        Pose { state, goal, pressed: None }
    }

    /// The same, unless a condition or a limit acts before or after the move.
    fn unhindered(&self, task: &Task, from: &Pose, goal: Complex, eases: bool) -> Option<Pose> {
        let pose = (self.is_plain && from.pressed.is_none()).then(|| self.free(from, goal, eases));
        pose.filter(|pose| self.admits(task, from, &pose.state))
    }

    /// The constrained optimiser's pose. If nothing bears on that, the free one takes over again.
    fn pressed(&self, task: &Task, from: &Pose, goal: Complex) -> Pose {
        let mut problem = task.problem.clone();
        // A wire has to buckle before it gives way, which may take far more than the way suggests.
        let most = if self.is_wire() { f64::INFINITY } else { goal.norm().min(1.0) + OVERSHOOT };
        let pressure = (PRESSURE * goal.norm()).min(most);
        let largest_load = self.largest_force().min(self.stiffness * pressure.max(0.01));
        problem.pull =
            Some(Pull { goal, largest_force: largest_load.max(PRESSING_FORCE), largest_load });
        let iterate = problem
            .improve(from.pressed.clone().unwrap_or_else(|| problem.iterate(from.state.clone())));
        let pose = Pose { state: iterate.state.clone(), goal, pressed: Some(iterate) };
        let is_let_go = |iterate: &&Iterate| {
            self.is_plain && iterate.forces.contacts.is_empty() && iterate.forces.bound == 0.0
        };
        let settle = |iterate| {
            self.setup.program.settle(&problem.released(iterate), goal, self.largest_force())
        };
        let released = pose.pressed.as_ref().filter(is_let_go).map(settle);
        let released = released.filter(|state| self.admits(task, &pose, state));
        released.map_or(pose, |state| Pose { state, goal, pressed: None })
    }

    fn admits(&self, task: &Task, from: &Pose, state: &State) -> bool {
        let [earlier, now] = [&from.state, state].map(|at| task.problem.iterate(at.clone()));
        task.problem.admits(&earlier, &now)
    }

    /// What has not moved gets no new nodes.
    fn shape(&self, how: &SpanModification, state: &State, may_rest: bool) -> SpanShape {
        let has_moved = state.pulled().norm() > 1e-3 * MET || !may_rest;
        if has_moved { self.setup.shape(state) } else { how.start(&self.base).clone() }
    }
}

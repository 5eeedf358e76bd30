//! The methods with a grip: a point of a span is dragged or pushed.
//!
//! The free optimiser moves the curve for as long as no condition acts, so such a condition changes
//! nothing. The constrained one takes over while one does.

use super::limits::{MET, excess, over};
use super::mesh::Straights;
use super::ray::{self, Trial};
use super::setup::{Settings, Setup};
use super::task::{LARGEST_FORCE, Task};
use super::window::Window;
use super::{Condition, SpanBase, SpanMethod, SpanModification, SpanShape, SpanSolution, Stop};
use crate::solve::banded::{Effort, Iterate, Pull, State};
use crate::{BoundRule, Complex, NoSolution};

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
/// A flick goes in strides of this many lengths, or in longer ones if it would take more of them.
const STRIDE: f64 = 0.08;
const MOST_STRIDES: f64 = 10.0;
/// A wire that is pushed this many lengths is as taut as it gets.
const TAUT: f64 = 4.0;
/// The first trial of a push goes at most this share of the length.
const FIRST_TRIAL: f64 = 0.05;

/// What stays the same while a point is moved about.
pub(super) struct Grip {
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

impl Grip {
    /// `how` has a kept length among its conditions. Lines bend only if nothing could move otherwise.
    pub fn new(base: &SpanBase, how: &SpanModification) -> Self {
        let start = how.start(base);
        let sums: Vec<_> = how.conditions.iter().filter(|own| own.limit().is_none()).collect();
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
        let serves = |own: &Setup| !own.has_stiff_lines() || own.program.can_move();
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

    fn drag(
        &self,
        how: &SpanModification,
        way: Complex,
        last: Option<Pose>,
        effort: &Effort,
    ) -> (Pose, SpanSolution) {
        let goal = way * (FURTHEST / way.norm()).min(1.0);
        let delta = (how.bound.rule != BoundRule::Off).then_some(how.bound.delta);
        let task = self.task(how, effort).map(|task| self.limited(task, delta, how.max_move));
        let (task, rest) = (task.as_ref(), self.at_rest());
        let last = last.filter(|last| task.is_none_or(|task| self.admits(task, last, &last.state)));
        let last = last.unwrap_or_else(|| rest.clone());
        // A curve that has gone round an obstacle cannot jump back.
        let may_rest =
            task.is_none_or(|task| last.state.is_at_rest() || self.keeps_sides(task, &last));
        let is_stuck = self.is_taut || delta == Some(0.0) || how.max_move == Some(0.0);
        let mut pose = match is_stuck || goal.norm() <= 1e-3 * MET && may_rest {
            true => rest,
            false => self.walked(task, &last, goal),
        };

        let is_short = (pose.state.pulled() - way).norm() > 1e3 * MET * goal.norm().max(1.0);
        let pressed = task.zip(pose.pressed.as_ref());
        let contacts = pressed.map(|(task, own)| task.contacts(own)).unwrap_or_default();
        let mut stop = match pressed {
            _ if delta == Some(0.0) => Stop::Bound,
            _ if how.max_move == Some(0.0) => Stop::LargestMove,
            Some((_, own)) if own.forces.bound > 0.0 => Stop::Bound,
            Some((task, own)) if task.is_at_largest_move(own) => Stop::LargestMove,
            _ if contacts.is_empty() => Stop::Locks,
            _ => Stop::Conditions,
        };
        let mut shape = self.shape(how, &pose.state, may_rest);
        if is_short && matches!(stop, Stop::Bound | Stop::LargestMove) {
            shape = pose
                .pressed
                .as_ref()
                .and_then(|own| self.onto_limit(how, own, goal, effort))
                .unwrap_or(shape);
            stop = excess(&self.base, how, &shape).1.filter(|_| !is_stuck).unwrap_or(stop);
        }
        pose.goal = goal;
        (pose, SpanSolution { stop: is_short.then_some(stop), contacts, ..SpanSolution::of(shape) })
    }

    /// The goal goes in the direction φ until ‖δw‖ against the shape at the start is r, or a limit
    /// is reached.
    fn push(&self, how: &SpanModification, r: f64, phi: f64, effort: &Effort) -> SpanSolution {
        let (start, is_on) = (how.start(&self.base), how.bound.rule == BoundRule::On);
        let amount = if is_on { how.bound.delta } else { r.abs() };
        if amount == 0.0 || self.is_taut {
            let stop = (amount != 0.0).then_some(Stop::Locks);
            return SpanSolution { stop, ..SpanSolution::of(start.clone()) };
        }
        let task = (how.conditions.len() > usize::from(self.setup.program.keeps_length()))
            .then(|| self.task(how, effort))
            .flatten();
        let end = if how.conditions.is_empty() { FURTHEST } else { TAUT };
        let direction = Complex::cis(phi) * r.signum();
        let trial = |distance, pose: Pose| {
            let shape = self.shape(how, &pose.state, true);
            let (mut excess, mut stop) = excess(&self.base, how, &shape);
            let own = over(shape.norm_from(start), amount);
            if !is_on && own >= excess {
                (excess, stop) = (own, None);
            }
            Trial {
                distance,
                excess,
                result: (pose, SpanSolution { stop, ..SpanSolution::of(shape) }),
            }
        };
        let (first, mut stop) = ((0.5 * amount / self.setup.unit.sqrt()).min(FIRST_TRIAL), None);
        let found = ray::furthest(trial(0.0, self.at_rest()), first, end, |distance, nearest| {
            let own = trial(
                distance,
                self.moved(task.as_ref(), &nearest.result.0, direction * distance, false),
            );
            stop = own.result.1.stop;
            own
        });
        let (pose, mut solution) = found.result;
        let contacts = task.zip(pose.pressed).map(|(task, own)| task.contacts(&own));
        solution.contacts = contacts.unwrap_or_default();
        solution.stop = match stop {
            _ if found.distance == end && solution.contacts.is_empty() => Some(Stop::Locks),
            _ if found.distance == end => Some(Stop::Conditions),
            // The push has gone all the way, which happens to end on the bound.
            Some(Stop::Bound) if is_on || how.from.is_none() && amount <= how.bound.delta => None,
            stop => stop,
        };
        solution
    }

    /// `None` if the free optimiser needs no watching.
    fn task<'a>(&'a self, how: &'a SpanModification, effort: &'a Effort) -> Option<Task<'a>> {
        (self.stiffness > 0.0)
            .then(|| Task::new(&self.setup, &how.conditions, effort).with_lengths())
    }

    /// A task under the limits, which are measured from the base.
    fn limited<'a>(
        &self,
        mut task: Task<'a>,
        delta: Option<f64>,
        max_move: Option<f64>,
    ) -> Task<'a> {
        let mut delta = delta.filter(|delta| *delta > 0.0);
        if self.how.from.is_some() && self.how.has_limit() {
            let (window, base) = (&self.setup.window, self.base.shape());
            task.problem.originals = window.moving.iter().map(|piece| piece.within(base)).collect();
            // What stays has used up some of Δ already.
            let used = |piece: &super::mesh::Piece| {
                piece.segment.preimage.distance(&piece.within(base).preimage).powi(2)
            };
            let used: f64 = window.before.iter().chain(&window.after).map(used).sum();
            delta = delta.map(|delta| (delta * delta - used).max(1e-12 * delta * delta).sqrt());
        }
        task.within(delta, max_move.filter(|most| *most > 0.0))
    }

    fn at_rest(&self) -> Pose {
        Pose { state: self.setup.program.at_rest(), goal: Complex::ZERO, pressed: None }
    }

    /// The pose at the end of one frame of a drag. Where something is in the way, a flick is cut
    /// into strides, so that the curve meets it as it would in a slow drag.
    fn walked(&self, task: Option<&Task>, from: &Pose, goal: Complex) -> Pose {
        let way = goal - from.goal;
        let strides = (way.norm() / STRIDE).ceil().min(MOST_STRIDES);
        let Some(task) = task.filter(|_| strides > 1.0) else {
            return self.moved(task, from, goal, true);
        };
        self.unhindered(task, from, goal, true).unwrap_or_else(|| {
            let goals =
                (0..strides as u32).rev().map(|left| goal - way * f64::from(left) / strides);
            goals.fold(from.clone(), |pose, goal| self.moved(Some(task), &pose, goal, true))
        })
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
        let is_let_go = |own: &&Iterate| {
            self.is_plain && own.forces.contacts.is_empty() && own.forces.bound == 0.0
        };
        let settle =
            |own| self.setup.program.settle(&problem.released(own), goal, self.largest_force());
        let released = pose.pressed.as_ref().filter(is_let_go).map(settle);
        let released = released.filter(|state| self.admits(task, &pose, state));
        released.map_or(pose, |state| Pose { state, goal, pressed: None })
    }

    fn admits(&self, task: &Task, from: &Pose, state: &State) -> bool {
        let [earlier, now] = [&from.state, state].map(|own| task.problem.iterate(own.clone()));
        task.problem.admits(&earlier, &now)
    }

    /// Whether a pose is on the same side of every obstacle as the window at rest.
    fn keeps_sides(&self, task: &Task, pose: &Pose) -> bool {
        task.problem.are_on_same_sides(&task.at_rest(), &task.problem.iterate(pose.state.clone()))
    }

    /// What has not moved gets no new nodes.
    fn shape(&self, how: &SpanModification, state: &State, may_rest: bool) -> SpanShape {
        let has_moved = state.pulled().norm() > 1e-3 * MET || !may_rest;
        if has_moved { self.setup.shape(state) } else { how.start(&self.base).clone() }
    }

    /// The optimiser stops just inside a limit. This scales its change until it is exactly on it,
    /// unless the grip would pass its goal.
    fn onto_limit(
        &self,
        how: &SpanModification,
        iterate: &Iterate,
        goal: Complex,
        effort: &Effort,
    ) -> Option<SpanShape> {
        let problem = self.task(how, effort)?.problem;
        let iterate = problem.iterate(iterate.state.clone());
        let trial = |factor: f64| {
            (factor <= (goal.norm() / iterate.state.pulled().norm()).max(1.001)).then_some(())?;
            let shape = self.setup.shape(&problem.scaled(&iterate, factor)?.state);
            Some((excess(&self.base, how, &shape).0, shape))
        };
        // The secant method, from the guess that the excess grows as the change does.
        let (mut factor, mut slope, mut last, mut best) = (1.0, 1.0, None, None);
        for _ in 0..8 {
            let Some((excess, shape)) = trial(factor) else { break };
            if excess <= 0.0 && best.as_ref().is_none_or(|(other, _)| excess > *other) {
                best = Some((excess, shape));
            }
            if let Some((earlier, other)) = last.replace((factor, excess)) {
                slope = (excess - other) / (factor - earlier);
            }
            let step = -(excess + 3e-12) / slope;
            if (-1e-11..=0.0).contains(&excess) || !(-0.5..0.5).contains(&step) {
                break;
            }
            factor += step;
        }
        best.map(|(_, shape)| shape)
    }
}

use super::fair::fair;
use super::limits::{MET, excess, over, within_limits};
use super::mesh::Straights;
use super::ray::{self, Trial};
use super::setup::Setup;
use super::task::{Task, WIRE_LEASH};
use super::{Condition, SpanBase, SpanMethod, SpanModification, SpanSolution, Stop};
use crate::solve::banded::Posture;
use crate::{BoundRule, Complex, NoSolution};

/// The largest force without a kept length or a condition, which only a grip beside a held node or
/// an all but straight span needs.
const LEASH: f64 = 2000.0;
/// No goal is further than this many lengths.
const FURTHEST: f64 = 1e4;
/// A wire that is pushed this many lengths is as taut as it gets.
const TAUT: f64 = 4.0;
/// The first trial of a search goes this share of the length.
const FIRST_TRIAL: f64 = 0.05;

/// Solves one [`SpanModification`] after another, as a drag or a slider makes them.
///
/// It keeps what it has prepared for as long as only the target, the amount, the direction or the
/// limits change. A drag goes on from the last shape, so that the curve never changes branch.
#[derive(Default)]
pub struct SpanSolver {
    prepared: Option<Prepared>,
}

struct Prepared {
    base: SpanBase,
    how: SpanModification,
    setup: Setup,
    is_taut: bool,
    last: Option<Dragged>,
}

/// Where a drag, or the conditions, have got to.
struct Dragged {
    posture: Posture,
    conditions: Vec<Condition>,
    /// Where the ends of the obstacles were.
    ends: Vec<[Complex; 2]>,
    goal: Complex,
    /// Whether a limit kept that goal short of the target.
    was_stopped: bool,
}

/// A posture with its shape, and the limit that it is nearest to.
type Reached = (Posture, SpanSolution);

impl SpanSolver {
    /// As [`SpanModification::solve`].
    pub fn solve(
        &mut self,
        base: &SpanBase,
        how: &SpanModification,
    ) -> Result<SpanSolution, NoSolution> {
        how.check(base)?;
        if how.method == SpanMethod::Fair {
            return fair(base, how);
        }
        how.from.as_ref().map_or(Ok(()), |from| within_limits(base, how, from))?;
        let kept = self.prepared.take().filter(|prepared| prepared.serves(base, how));
        let prepared = self.prepared.insert(kept.unwrap_or_else(|| Prepared::new(base, how)));
        prepared.solve(how).or_else(|refusal| {
            (prepared.setup.has_straights && how.method.grip().is_none())
                .then_some(())
                .ok_or(refusal)?;
            let mut bending = Prepared::with(base, how, Straights::All);
            let solution = bending.solve(how)?;
            if how.method == SpanMethod::Meet {
                *prepared = bending;
            }
            Ok(solution)
        })
    }
}

impl Prepared {
    /// Lines bend only if nothing could move otherwise.
    fn new(base: &SpanBase, how: &SpanModification) -> Self {
        let serves = |own: &Self| !own.setup.has_straights || own.setup.program.can_move();
        let stiff = [Straights::Grabbed, Straights::Touched].into_iter();
        let stiff = stiff.map(|straights| Self::with(base, how, straights)).find(serves);
        stiff.unwrap_or_else(|| Self::with(base, how, Straights::All))
    }

    fn with(base: &SpanBase, how: &SpanModification, straights: Straights) -> Self {
        let setup = Setup::new(base, how, straights);
        let is_taut = how.method.grip().is_some()
            && match how.is_constrained() {
                true => Task::new(&setup, how.start(base), how).problem.is_taut(),
                false => setup.program.is_taut(),
            };
        Self { base: base.clone(), how: how.clone(), setup, is_taut, last: None }
    }

    fn serves(&self, base: &SpanBase, how: &SpanModification) -> bool {
        let key = |how: &SpanModification| {
            let is_meeting = how.method == SpanMethod::Meet;
            (how.method.grip(), is_meeting, how.locks, how.extent, how.conditions.len())
        };
        let own = &self.how;
        key(own) == key(how)
            && own.conditions.iter().zip(&how.conditions).all(|(a, b)| a.is_like(b))
            && own.from == how.from
            && self.base == *base
    }

    fn solve(&mut self, how: &SpanModification) -> Result<SpanSolution, NoSolution> {
        let (start, mut last) = (how.start(&self.base), self.last.take());
        let task = how.is_constrained().then(|| Task::new(&self.setup, start, how));
        let task = task.as_ref();
        if let Some((task, last)) =
            task.zip(last.as_mut()).filter(|(_, last)| last.conditions != how.conditions)
        {
            last.posture = task.adopt(last.posture.clone(), Some(&last.ends))?;
        }
        let (posture, solution, goal, was_stopped) = match how.method {
            SpanMethod::Drag { at, to } => self.drag(how, task, to - start.point(at), last)?,
            SpanMethod::Push { r, phi, .. } => return self.push(how, task, r, phi),
            SpanMethod::SetLength { to } => return self.set_length(how, task, to),
            SpanMethod::Meet | SpanMethod::Fair => {
                let task = task.expect("meeting conditions is a constrained problem");
                let (posture, solution) = self.meet(how, task, last)?;
                (posture, solution, Complex::ZERO, false)
            }
        };
        let ends = task.map(|task| task.ends(&posture)).unwrap_or_default();
        let checked = task.map_or(Ok(()), |task| task.check(&posture));
        let conditions = if checked.is_ok() { how.conditions.clone() } else { Vec::new() };
        self.last = Some(Dragged { posture, conditions, ends, goal, was_stopped });
        checked.map(|()| solution)
    }

    /// Also gives the goal that was reached, and whether a limit kept it short of the target.
    fn drag(
        &self,
        how: &SpanModification,
        task: Option<&Task>,
        way: Complex,
        last: Option<Dragged>,
    ) -> Result<(Posture, SpanSolution, Complex, bool), NoSolution> {
        let way = way / self.setup.unit;
        let end = way.norm().min(FURTHEST);
        let has_limit = how.bound.rule != BoundRule::Off || how.max_move.is_some();
        let first = match &last {
            Some(last) if last.was_stopped => last.goal.norm().max(1e-3 * FIRST_TRIAL),
            None if has_limit => FIRST_TRIAL,
            _ => end,
        };
        let direction = Complex::cis(way.arg());
        let trial = self.travel(how, task, direction, [first, end], last, None)?;
        let (posture, mut solution) = trial.result;
        if trial.distance == end {
            let is_short = (posture.state.pulled() - way).norm() > 1e3 * MET * end.max(1.0);
            solution.stop = is_short.then(|| held_by(&solution));
        }
        Ok((posture, solution, direction * trial.distance, trial.distance < end))
    }

    fn meet(
        &self,
        how: &SpanModification,
        task: &Task,
        last: Option<Dragged>,
    ) -> Result<Reached, NoSolution> {
        let start = how.start(&self.base);
        let rest = task.rest();
        let is_back = |rest: &&Posture| {
            task.check(rest).is_ok()
                && last.as_ref().is_none_or(|last| task.problem.is_sound(&last.posture, rest))
        };
        if let Some(rest) = rest.as_ref().ok().filter(is_back) {
            return Ok((rest.clone(), SpanSolution::of(start.clone())));
        }
        let posture = task.reach(&last.map_or(rest, |last| Ok(last.posture))?, &task.aim);
        let shape = self.setup.shape(&posture.state);
        within_limits(&self.base, how, &shape)?;
        let solution =
            SpanSolution { contacts: task.contacts(&posture), ..SpanSolution::of(shape) };
        Ok((posture, solution))
    }

    fn push(
        &self,
        how: &SpanModification,
        task: Option<&Task>,
        r: f64,
        phi: f64,
    ) -> Result<SpanSolution, NoSolution> {
        let is_on = how.bound.rule == BoundRule::On;
        let amount = if is_on { how.bound.delta } else { r.abs() };
        let end = if amount == 0.0 {
            0.0
        } else if how.locks.length || task.is_some() {
            TAUT
        } else {
            FURTHEST
        };
        let first = (0.5 * amount / self.setup.unit.sqrt()).min(FIRST_TRIAL);
        let direction = Complex::cis(phi) * if r < 0.0 { -1.0 } else { 1.0 };
        let trial =
            self.travel(how, task, direction, [first, end], None, (!is_on).then_some(amount))?;
        let (posture, mut solution) = trial.result;
        task.map_or(Ok(()), |task| task.check(&posture))?;
        if trial.distance == end && end > 0.0 {
            solution.stop = Some(held_by(&solution));
        } else if is_on || how.from.is_none() && amount <= how.bound.delta {
            // The push has gone all the way, which happens to end on the bound.
            solution.stop.take_if(|stop| *stop == Stop::Bound);
        }
        Ok(solution)
    }

    fn set_length(
        &self,
        how: &SpanModification,
        task: Option<&Task>,
        to: f64,
    ) -> Result<SpanSolution, NoSolution> {
        let before = how.start(&self.base).arc_length();
        let added = (to - before) / self.setup.unit;
        if added > FURTHEST {
            return Err(NoSolution::NoRealSolution(
                "a length can grow 10,000 times at most in one step",
            ));
        }
        let (direction, end) = (Complex::from(added.signum()), added.max(-1.0).abs());
        let trial = self.travel(how, task, direction, [end; 2], None, None)?;
        let (posture, mut solution) = trial.result;
        task.map_or(Ok(()), |task| task.check(&posture))?;
        if trial.distance < end {
            return Ok(solution);
        }
        solution.stop = None;
        let against = task.map(|task| task.bearing(&posture)).unwrap_or_default();
        match solution.shape.arc_length() {
            length if (length - to).abs() <= MET * to => Ok(solution),
            length if !against.is_empty() => {
                Err(NoSolution::Unmet { condition: None, reached: Some(length), against })
            }
            shortest if shortest > to && to < before => Err(NoSolution::TooShort { shortest }),
            _ => Err(NoSolution::NoRealSolution("the locks and pins do not allow this length")),
        }
    }

    /// Moves the goal in a direction, first by one distance and at most by the other, until a
    /// limit is reached or ‖δw‖ against the shape at the start is `amount`.
    fn travel(
        &self,
        how: &SpanModification,
        task: Option<&Task>,
        direction: Complex,
        [first, end]: [f64; 2],
        mut last: Option<Dragged>,
        amount: Option<f64>,
    ) -> Result<Trial<Reached>, NoSolution> {
        let (program, start) = (&self.setup.program, how.start(&self.base));
        let trial = |distance, posture, shape| {
            let (mut excess, mut stop) = excess(&self.base, how, &shape);
            if let Some(own) = amount.map(|amount| over(shape.norm_from(start), amount))
                && own >= excess
            {
                (excess, stop) = (own, None);
            }
            let contacts = task.map(|task| task.contacts(&posture)).unwrap_or_default();
            Trial { distance, excess, result: (posture, SpanSolution { shape, stop, contacts }) }
        };
        let rest = task.map_or_else(|| Ok(program.at_rest().into()), Task::rest)?;
        // A chain that has gone round an obstacle cannot jump back.
        let may_rest = task.is_none_or(|task| {
            task.check(&rest).is_ok()
                && last.as_ref().is_none_or(|last| task.problem.is_sound(&last.posture, &rest))
        });
        let mut rest = trial(0.0, rest, start.clone());
        if end <= 1e-3 * MET && may_rest || self.is_taut {
            rest.distance = end;
            return Ok(rest);
        }
        let is_length = how.method.grip().is_none();
        let leash = if how.locks.length && !is_length { WIRE_LEASH } else { LEASH };
        let mut last_stop = None;
        let mut found = ray::furthest(rest, first, end, |distance, nearest| {
            let goal = direction * distance;
            let posture = match (task, last.take()) {
                (Some(task), last) => {
                    let mut aim = task.aim.clone();
                    match aim.added.last_mut().filter(|_| is_length) {
                        Some(added) => *added = goal.re,
                        None => aim.goal = goal,
                    }
                    task.reach(last.as_ref().map_or(&nearest.result.0, |last| &last.posture), &aim)
                }
                (_, Some(Dragged { posture, goal: old, .. })) => {
                    program.follow(&posture.state, goal, leash, (goal - old).norm()).into()
                }
                _ if is_length && nearest.distance == 0.0 => {
                    program.settle(&program.bowed(goal.re), goal, leash).into()
                }
                _ => program.settle(&nearest.result.0.state, goal, leash).into(),
            };
            // What has not moved gets no new nodes.
            let has_moved = posture.state.pulled().norm() > 1e-3 * MET || !may_rest;
            let shape = if has_moved { self.setup.shape(&posture.state) } else { start.clone() };
            let trial = trial(distance, posture, shape);
            last_stop = trial.result.1.stop;
            trial
        });
        found.result.1.stop = last_stop;
        Ok(found)
    }
}

/// What keeps a grip from its goal.
fn held_by(solution: &SpanSolution) -> Stop {
    if solution.contacts.is_empty() { Stop::Locks } else { Stop::Conditions }
}

use super::change::furthest_move;
use super::mesh::Straights;
use super::ray::{self, Trial};
use super::setup::Setup;
use super::{SpanBase, SpanMethod, SpanModification, SpanShape, SpanSolution, Stop};
use crate::solve::banded::State;
use crate::{BoundRule, Complex, NoSolution};

/// The largest force on a grip while the length is kept. At it, a wire bends round the grip
/// within about 3 % of its length.
const WIRE_LEASH: f64 = 20.0;
/// The largest force otherwise, which only a grip beside a held node or an all but straight
/// span needs.
const LEASH: f64 = 2000.0;
/// A goal missed by less than this share of the length is met.
const MET: f64 = 1e-12;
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

/// Where a drag has got to.
struct Dragged {
    state: State,
    goal: Complex,
    /// Whether a limit kept that goal short of the target.
    was_stopped: bool,
}

/// A state with its shape, and the limit that it is nearest to.
type Reached = (State, SpanSolution);

impl SpanSolver {
    /// As [`SpanModification::solve`].
    pub fn solve(
        &mut self,
        base: &SpanBase,
        how: &SpanModification,
    ) -> Result<SpanSolution, NoSolution> {
        how.check(base)?;
        let start = how.start(base);
        if how.from.is_some() {
            match excess(base, how, start) {
                (excess, Some(Stop::Bound)) if excess > MET => {
                    return Err(NoSolution::OverBound { needed: start.norm_from(base.shape()) });
                }
                (excess, Some(Stop::LargestMove)) if excess > MET => {
                    return Err(NoSolution::TooFar { needed: largest_move(base, start) });
                }
                _ => {}
            }
        }
        let kept = self.prepared.take().filter(|prepared| prepared.serves(base, how));
        let prepared = self.prepared.insert(kept.unwrap_or_else(|| Prepared::new(base, how)));
        match how.method {
            SpanMethod::Drag { at, to } => Ok(prepared.drag(how, to - start.point(at))),
            SpanMethod::Push { r, phi, .. } => Ok(prepared.push(how, r, phi)),
            SpanMethod::SetLength { to } => prepared.set_length(how, to).or_else(|refusal| {
                prepared.setup.has_straights.then_some(()).ok_or(refusal)?;
                Prepared::with(base, how, Straights::All).set_length(how, to)
            }),
        }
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
        let is_taut = setup.program.is_taut();
        Self { base: base.clone(), how: how.clone(), setup, is_taut, last: None }
    }

    fn serves(&self, base: &SpanBase, how: &SpanModification) -> bool {
        let own = &self.how;
        (own.method.grip(), own.locks, own.extent) == (how.method.grip(), how.locks, how.extent)
            && own.from == how.from
            && self.base == *base
    }

    fn drag(&mut self, how: &SpanModification, way: Complex) -> SpanSolution {
        let way = way / self.setup.unit;
        let (end, last) = (way.norm().min(FURTHEST), self.last.take());
        let has_limit = how.bound.rule != BoundRule::Off || how.max_move.is_some();
        let first = match &last {
            Some(last) if last.was_stopped => last.goal.norm().max(1e-3 * FIRST_TRIAL),
            None if has_limit => FIRST_TRIAL,
            _ => end,
        };
        let direction = Complex::cis(way.arg());
        let trial = self.travel(how, direction, [first, end], last, None);
        let (state, mut solution) = trial.result;
        if trial.distance == end {
            solution.stop =
                ((state.pulled() - way).norm() > 1e3 * MET * end.max(1.0)).then_some(Stop::Locks);
        }
        self.last = Some(Dragged {
            state,
            goal: direction * trial.distance,
            was_stopped: trial.distance < end,
        });
        solution
    }

    fn push(&self, how: &SpanModification, r: f64, phi: f64) -> SpanSolution {
        let is_on = how.bound.rule == BoundRule::On;
        let amount = if is_on { how.bound.delta } else { r.abs() };
        let end = if amount == 0.0 {
            0.0
        } else if how.locks.length {
            TAUT
        } else {
            FURTHEST
        };
        let first = (0.5 * amount / self.setup.unit.sqrt()).min(FIRST_TRIAL);
        let direction = Complex::cis(phi) * if r < 0.0 { -1.0 } else { 1.0 };
        let trial = self.travel(how, direction, [first, end], None, (!is_on).then_some(amount));
        let (_, mut solution) = trial.result;
        if trial.distance == end && end > 0.0 {
            solution.stop = Some(Stop::Locks);
        } else if is_on || how.from.is_none() && amount <= how.bound.delta {
            // The push has gone all the way, which happens to end on the bound.
            solution.stop.take_if(|stop| *stop == Stop::Bound);
        }
        solution
    }

    fn set_length(&self, how: &SpanModification, to: f64) -> Result<SpanSolution, NoSolution> {
        let before = how.start(&self.base).arc_length();
        let added = (to - before) / self.setup.unit;
        if added > FURTHEST {
            return Err(NoSolution::NoRealSolution(
                "a length can grow 10,000 times at most in one step",
            ));
        }
        let (direction, end) = (Complex::from(added.signum()), added.max(-1.0).abs());
        let trial = self.travel(how, direction, [end; 2], None, None);
        let (_, mut solution) = trial.result;
        if trial.distance < end {
            return Ok(solution);
        }
        solution.stop = None;
        match solution.shape.arc_length() {
            length if (length - to).abs() <= MET * to => Ok(solution),
            shortest if shortest > to && to < before => Err(NoSolution::TooShort { shortest }),
            _ => Err(NoSolution::NoRealSolution("the locks and pins do not allow this length")),
        }
    }

    /// Moves the goal in a direction, first by one distance and at most by the other, until a
    /// limit is reached or ‖δw‖ against the shape at the start is `amount`.
    fn travel(
        &self,
        how: &SpanModification,
        direction: Complex,
        [first, end]: [f64; 2],
        mut last: Option<Dragged>,
        amount: Option<f64>,
    ) -> Trial<Reached> {
        let (program, start) = (&self.setup.program, how.start(&self.base));
        let trial = |distance, state, shape| {
            let (mut excess, mut stop) = excess(&self.base, how, &shape);
            if let Some(own) = amount.map(|amount| over(shape.norm_from(start), amount))
                && own >= excess
            {
                (excess, stop) = (own, None);
            }
            Trial { distance, excess, result: (state, SpanSolution { shape, stop }) }
        };
        let mut rest = trial(0.0, program.at_rest(), start.clone());
        if end <= 1e-3 * MET || self.is_taut {
            rest.distance = end;
            return rest;
        }
        let is_length = how.method.grip().is_none();
        let leash = if how.locks.length && !is_length { WIRE_LEASH } else { LEASH };
        let mut last_stop = None;
        let mut found = ray::furthest(rest, first, end, |distance, nearest| {
            let goal = direction * distance;
            let state = match last.take() {
                Some(last) => program.follow(&last.state, goal, leash, (goal - last.goal).norm()),
                None if is_length && nearest.distance == 0.0 => {
                    program.settle(&program.bowed(goal.re), goal, leash)
                }
                None => program.settle(&nearest.result.0, goal, leash),
            };
            // What has not moved gets no new nodes.
            let has_moved = state.pulled().norm() > 1e-3 * MET;
            let shape = if has_moved { self.setup.shape(&state) } else { start.clone() };
            let trial = trial(distance, state, shape);
            last_stop = trial.result.1.stop;
            trial
        });
        found.result.1.stop = last_stop;
        found
    }
}

/// The largest share by which a shape exceeds a limit, and which one that is.
fn excess(base: &SpanBase, how: &SpanModification, shape: &SpanShape) -> (f64, Option<Stop>) {
    let bound = (how.bound.rule != BoundRule::Off)
        .then(|| (over(shape.norm_from(base.shape()), how.bound.delta), Some(Stop::Bound)));
    let moved =
        how.max_move.map(|most| (over(largest_move(base, shape), most), Some(Stop::LargestMove)));
    bound.into_iter().chain(moved).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((-1.0, None))
}

fn largest_move(base: &SpanBase, shape: &SpanShape) -> f64 {
    let [from, to] = furthest_move(base.shape(), shape);
    (to - from).norm()
}

/// The share by which a value exceeds a limit, which may be zero.
fn over(value: f64, limit: f64) -> f64 {
    if value == limit { 0.0 } else { (value / limit - 1.0).min(1e30) }
}

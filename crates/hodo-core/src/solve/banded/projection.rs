//! Bringing a state back onto the constraints, which a step leaves by its square.

use super::newton::{Newton, add};
use super::program::{Program, State};
use crate::Complex;

/// No step changes 1 + f by more than this share, so that it follows one branch.
pub(super) const LONGEST_STEP: f64 = 0.3;
/// After an undamped step this small, the error is about its square.
pub(super) const CONVERGED: f64 = 2e-4;
const MOST_CORRECTIONS: usize = 30;
/// At the end, corrections aim at this miss, and where rounding stops them, `HELD` will do.
pub(super) const EXACT: f64 = 1e-15;
pub(super) const HELD: f64 = 1e-13;

impl Program {
    /// A state near this one in which the constraints are exact, and what is pulled is at `goal`
    /// or as near to it as is easy.
    pub(super) fn projected(&self, mut state: State, goal: Complex) -> Option<State> {
        for slack in [1e-5; 6].into_iter().chain([f64::INFINITY; 6]) {
            let step = self.unloaded(&state)?.correction(&state.measures, goal, slack);
            let size = self.size(&state.measures, &step);
            state = self.advanced(&state, (LONGEST_STEP / size).min(1.0), &step);
            if size < CONVERGED {
                break;
            }
        }
        self.correct(&self.unloaded(&state)?, state, goal, f64::INFINITY, EXACT)
    }

    /// Corrects a state until it misses by less than `accuracy`. Without slack that includes `goal`.
    pub(super) fn restore(
        &self,
        newton: &Newton,
        state: State,
        goal: Complex,
        slack: f64,
        accuracy: f64,
    ) -> Option<State> {
        // Near buckling, the step's own equations would send the corrections far along the buckle.
        self.correct(newton, state.clone(), goal, slack, accuracy)
            .or_else(|| self.correct(&self.unloaded(&state)?, state, goal, slack, accuracy))
    }

    /// The equations of this shape without its forces, which are never near buckling.
    fn unloaded(&self, state: &State) -> Option<Newton<'_>> {
        Newton::new(self, &self.without_forces(state), 0.0)
    }

    pub(super) fn without_forces(&self, state: &State) -> State {
        let mut state = State { force: Complex::ZERO, ..state.clone() };
        self.multipliers().for_each(|at| state.x[at] = 0.0);
        state
    }

    fn correct(
        &self,
        newton: &Newton,
        mut state: State,
        goal: Complex,
        slack: f64,
        accuracy: f64,
    ) -> Option<State> {
        let error = |state: &State| {
            let miss = if slack == 0.0 { (state.pulled() - goal).l1_norm() } else { 0.0 };
            self.violation(&state.measures).max(miss / state.measures.scale())
        };
        for _ in 0..MOST_CORRECTIONS {
            if error(&state) <= accuracy {
                break;
            }
            let next = self.advanced(&state, 1.0, &newton.correction(&state.measures, goal, slack));
            if error(&next) < 0.7 * error(&state) { state = next } else { break }
        }
        let is_held = self.violation(&state.measures) <= accuracy.max(HELD);
        (is_held && state.measures.cost.is_finite()).then_some(state)
    }

    /// The shape after a share of a step, with the forces as they were.
    pub(super) fn advanced(&self, state: &State, share: f64, step: &[f64]) -> State {
        let mut x = state.x.clone();
        add(&mut x, share, step);
        self.multipliers().for_each(|at| x[at] = state.x[at]);
        State { measures: self.measure(&x), x, force: state.force }
    }

    pub(super) fn multipliers(&self) -> impl Iterator<Item = usize> {
        self.forces.iter().flat_map(|&at| [at, at + 1]).chain([self.last])
    }
}

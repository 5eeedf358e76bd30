//! The Newton equations at one state: the band, factored, and the few rows outside it.

use super::element::{along, overlap, product};
use super::program::{Measures, Program, State, pair};
use super::pull::{COMPLIANCE, Compliance};
use super::skyline::{Skyline, dot};
use crate::Complex;

/// The stiffness that holds a free first joint until the factoring reaches a held one.
const TETHER: f64 = 1e-6;

pub(super) struct Newton<'a> {
    program: &'a Program,
    band: Skyline,
    /// The gradient of the Lagrangian.
    gradient: Vec<f64>,
    /// The row of a kept length.
    length: Option<Row>,
    /// The rows of whatever is pulled: two for a grip, or one for the length.
    pull: Vec<Row>,
    pub compliance: Compliance,
    /// In how many directions the cost curves down, if the pull is let go.
    instabilities: isize,
}

struct Row {
    gradient: Vec<f64>,
    /// The step that a unit multiplier of this row causes, with its sign changed.
    response: Vec<f64>,
    compliance: f64,
}

/// A step, and the pull at its end.
pub(super) struct Step {
    pub x: Vec<f64>,
    pub force: Complex,
    /// The goal is missed by this times the force. It is zero unless the force is at its largest.
    pub slack: f64,
}

impl<'a> Newton<'a> {
    /// `damping` times the cost's own Hessian is added to that of the Lagrangian.
    pub fn new(program: &'a Program, state: &State, damping: f64) -> Option<Self> {
        let mut band = hessian(program, state, damping);
        let (gradient, length, grip) = gradients(program, state, &mut band);
        let instabilities = band.factor()? as isize - 2 * program.elements.len() as isize;
        let mut newton = Self {
            program,
            band,
            gradient,
            length: None,
            pull: Vec::new(),
            compliance: Compliance::default(),
            instabilities,
        };
        let mut rows = grip.map_or_else(|| vec![length.clone()], Vec::from);
        rows.extend(program.keeps_length.then_some(length));
        let mut responses = rows.clone();
        newton.band.solve_all(&mut responses);
        let mut rows = rows.into_iter().zip(responses);
        if let Some(length) = program.keeps_length.then(|| rows.next_back()).flatten() {
            let row = newton.row(length);
            newton.instabilities -= isize::from(row.compliance < 0.0);
            newton.length = Some(row);
        }
        newton.pull = rows.map(|row| newton.row(row)).collect();
        newton.compliance = match &newton.pull[..] {
            [x, y] => Compliance::new(x.compliance, dot(&x.gradient, &y.response), y.compliance),
            rows => Compliance::along_x(rows[0].compliance),
        };
        newton.compliance.values.iter().all(|c| c.is_finite()).then_some(newton)
    }

    /// From its gradient, and the band's response to that.
    fn row(&self, (gradient, response): (Vec<f64>, Vec<f64>)) -> Row {
        let response = self.with_length_kept(response, 0.0);
        Row { compliance: dot(&gradient, &response) + COMPLIANCE, gradient, response }
    }

    /// How far a unit force changes a kept length. Near zero, the chain is taut.
    pub fn length_compliance(&self) -> Option<f64> {
        self.length.as_ref().map(|row| row.compliance)
    }

    /// The larger compliance of the grip, if a kept length were let go.
    pub fn softest_without_length(&self) -> f64 {
        let [x, y] = &self.pull[..] else { return self.compliance.values[0] };
        let mut responses = [x, y].map(|row| row.gradient.clone());
        self.band.solve_all(&mut responses);
        let [of_x, of_y] = responses;
        let entries = [(x, &of_x), (x, &of_y), (y, &of_y)]
            .map(|(row, response)| dot(&row.gradient, response));
        Compliance::new(entries[0], entries[1], entries[2]).values[0]
    }

    /// The response to a load, which also takes `excess` off a kept length.
    pub fn solve(&self, mut load: Vec<f64>, excess: f64) -> Vec<f64> {
        self.band.solve(&mut load);
        self.with_length_kept(load, excess)
    }

    fn with_length_kept(&self, mut step: Vec<f64>, excess: f64) -> Vec<f64> {
        if let Some(row) = &self.length {
            let multiplier = (dot(&row.gradient, &step) + excess) / row.compliance;
            add(&mut step, -multiplier, &row.response);
            step[self.program.last] = multiplier;
        }
        step
    }

    /// How far a step moves what is pulled, to first order.
    pub fn moved(&self, step: &[f64]) -> Complex {
        let parts = self.pull.iter().zip([Complex::ONE, Complex::I]);
        parts.map(|(row, unit)| unit * dot(&row.gradient, step)).sum()
    }

    /// Adds the response to a change of the pull's force.
    pub fn apply(&self, step: &mut [f64], force: Complex) {
        for (row, force) in self.pull.iter().zip([force.re, force.im]) {
            add(step, -force, &row.response);
        }
    }

    /// The step to the least cost of the quadratic model. `None` if that has no minimum.
    pub fn step(&self, state: &State, goal: Complex, largest_force: f64) -> Option<Step> {
        let mut load: Vec<_> = self.gradient.iter().map(|g| -g).collect();
        self.close_gaps(&mut load, &state.measures);
        let mut x = self.solve(load, state.measures.added_length);
        let miss = state.pulled() - goal + self.moved(&x) + self.compliance.times(state.force);
        let (force, slack) = self.compliance.pull(miss, largest_force, self.instabilities)?;
        self.apply(&mut x, force - state.force);
        Some(Step { x, force, slack })
    }

    /// The correction that brings the held joints and a kept length back, and what is pulled
    /// to `goal`.
    pub fn correction(&self, measures: &Measures, goal: Complex, slack: f64) -> Vec<f64> {
        let mut load = vec![0.0; self.gradient.len()];
        self.close_gaps(&mut load, measures);
        let mut x = self.solve(load, measures.added_length);
        let miss = measures.pulled - goal + self.moved(&x);
        self.apply(&mut x, self.compliance.force_for(miss, slack));
        x
    }

    fn close_gaps(&self, load: &mut [f64], measures: &Measures) {
        for &(i, gap) in &measures.gaps {
            add_pair(load, self.program.forces[i], -gap);
        }
    }
}

/// The second derivatives of the cost, the chords and the length, and the links' ties to the joints.
pub(super) fn hessian(program: &Program, state: &State, damping: f64) -> Skyline {
    let mut band = program.pattern.empty();
    let tension = tension(program, state);
    for (i, element) in program.elements.iter().enumerate() {
        let at = program.forces[i];
        let force = pair(&state.x, at);
        for pair in &element.pairs {
            let cost = (1.0 + damping) * pair.cost;
            let [a, b] = pair.unknowns;
            band.add(a, b, cost + tension * pair.length + along(force, pair.chord));
        }
        for k in 0..2 {
            band.add(at + k, at + k, -COMPLIANCE);
            for (joint, sign) in [(i, 1.0), (program.end_of(i), -1.0)] {
                program.shifts[joint].inspect(|shift| band.add(at + k, shift + k, sign));
            }
        }
    }
    for at in program.shifts[0].into_iter().flat_map(|at| [at, at + 1]) {
        band.add(at, at, TETHER);
    }
    band
}

/// The multiplier of the length, whether that is kept or pulled.
fn tension(program: &Program, state: &State) -> f64 {
    if program.grip.is_some() { state.x[program.last] } else { state.force.re }
}

/// Returns three gradients: that of the Lagrangian, that of the length, and those of the grip's x
/// and y. It also completes the band, with the first derivatives of each link's chord and the
/// second derivatives of the barrier and the grip.
pub(super) fn gradients(
    program: &Program,
    state: &State,
    band: &mut Skyline,
) -> (Vec<f64>, Vec<f64>, Option<[Vec<f64>; 2]>) {
    let (mut gradient, mut length) = (program.cost_gradient(&state.x), vec![0.0; state.x.len()]);
    for (i, (element, strain)) in program.elements.iter().zip(&state.measures.strains).enumerate() {
        let at = program.forces[i];
        let force = pair(&state.x, at);
        let weighted = element.gram.times(&element.plus(1.0, strain));
        for mode in &element.modes {
            let chord = 2.0 * product(&mode.change, &weighted);
            band.add(at, mode.unknown, chord.re);
            band.add(at + 1, mode.unknown, chord.im);
            gradient[mode.unknown] += along(force, chord);
            length[mode.unknown] += 2.0 * overlap(&mode.change, &weighted);
        }
        for (joint, force) in [(i, force), (program.end_of(i), -force)] {
            program.shifts[joint].inspect(|&at| add_pair(&mut gradient, at, force));
        }
        for (k, [_, slope, bend]) in element.barriers(strain) {
            let rise = |f: Complex| 2.0 * along(strain.factors[k], f);
            for (j, a) in element.modes.iter().enumerate() {
                gradient[a.unknown] += slope * rise(a.samples[k]);
                for b in &element.modes[..=j] {
                    let (f, g) = (a.samples[k], b.samples[k]);
                    band.add(
                        a.unknown,
                        b.unknown,
                        bend * rise(f) * rise(g) + 2.0 * slope * along(f, g),
                    );
                }
            }
        }
    }
    add(&mut gradient, tension(program, state), &length);

    let grip = program.grip.map(|(i, gram)| {
        let (element, mut rows) = (&program.elements[i], [0, 1].map(|_| vec![0.0; length.len()]));
        let weighted = gram.times(&element.plus(1.0, &state.measures.strains[i]));
        for (j, a) in element.modes.iter().enumerate() {
            let moved = 2.0 * product(&a.change, &weighted);
            (rows[0][a.unknown], rows[1][a.unknown]) = (moved.re, moved.im);
            for b in &element.modes[..=j] {
                let second = 2.0 * product(&a.change, &gram.times(&b.change));
                band.add(a.unknown, b.unknown, along(state.force, second));
            }
        }
        if let Some(at) = program.shifts[i] {
            (rows[0][at], rows[1][at + 1]) = (1.0, 1.0);
        }
        add(&mut gradient, state.force.re, &rows[0]);
        add(&mut gradient, state.force.im, &rows[1]);
        rows
    });
    (gradient, length, grip)
}

impl Program {
    /// The gradient of the quadratic cost at `x`. The barrier terms are left out.
    pub(super) fn cost_gradient(&self, x: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; x.len()];
        for pair in self.elements.iter().flat_map(|element| &element.pairs) {
            let [a, b] = pair.unknowns;
            gradient[a] += pair.cost * x[b];
            if a != b {
                gradient[b] += pair.cost * x[a];
            }
        }
        gradient
    }
}

/// x += factor·step.
pub(super) fn add(x: &mut [f64], factor: f64, step: &[f64]) {
    x.iter_mut().zip(step).for_each(|(x, step)| *x += factor * step);
}

pub(super) fn add_pair(x: &mut [f64], at: usize, vector: Complex) {
    x[at] += vector.re;
    x[at + 1] += vector.im;
}

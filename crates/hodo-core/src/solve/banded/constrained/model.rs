//! The quadratic model at one iterate, and the step to its minimum.

use super::super::State;
use super::super::element::{Coefficients, Gram, along, overlap, product};
use super::super::newton::{add, add_pair, gradients, hessian};
use super::super::skyline::{Skyline, dot};
use super::limits::{Fault, Survey};
use super::local::{Block, Local, Slopes, gather, scatter};
use super::quadratic::{Guess, LongRow, Minimum, Quadratic, Row};
use super::{Equation, Forces, Iterate, Problem};
use crate::Complex;

/// The dampings to try grow by this factor, from the least.
pub(super) const LEAST_DAMPING: f64 = 0.05;
const GROWTH: f64 = 4.0;
const MOST_DAMPING: f64 = 1e7;
/// An equation at one point is a spring of this stiffness. Each step leaves only its give.
const STIFFNESS: f64 = 1e9;
/// A load to one side, so that a chain on a saddle leaves it.
const IMPERFECTION: f64 = 1e-4;
/// A force below this share of the largest is none.
const GRAZING: f64 = 1e-5;
/// With less compliance than this, something cannot move.
const STUCK: f64 = 1e-10;

/// An iterate with all that is measured of it.
pub(super) struct Trial {
    pub iterate: Iterate,
    pub survey: Survey,
    pub objective: f64,
    /// What each sum and each equation is missed by, in the program's units.
    pub sums: Vec<f64>,
    pub equations: Vec<(f64, Slopes)>,
    /// The shares of Δ and of the largest gain that are left.
    pub bound: Option<f64>,
    pub gain: Option<f64>,
}

/// What a step is for.
#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    /// It lowers the objective, and pulls with a force of at most this. The rows are expected to
    /// change by about `change`.
    Minimise { pull: Option<f64>, change: f64 },
    /// It is the shortest step onto the equations and these rows.
    Restore { pull: Option<f64>, rows: &'a [Row] },
}

pub(super) struct Step {
    pub x: Vec<f64>,
    pub forces: Forces,
    pub pull: Complex,
    /// Whether it takes the grip to its goal.
    pub arrives: bool,
    /// Whether some condition has needed the largest force.
    pub is_strained: bool,
    pub damping: f64,
    /// The most that it changes a row that carries a force.
    pub change: f64,
}

impl Problem<'_> {
    pub(super) fn trial(&self, iterate: Iterate, faults: Option<&[Fault]>) -> Trial {
        let state = &iterate.state;
        let sums = self.gains(state).into_iter().zip(&self.sums);
        Trial {
            survey: faults.map(|faults| self.survey(&iterate, faults)).unwrap_or_default(),
            objective: self.objective_at(state),
            sums: sums.map(|(gain, sum)| (gain - sum.gain) / self.unit).collect(),
            equations: self
                .equations
                .iter()
                .map(|equation| self.equation(state, equation))
                .collect(),
            bound: self.bound_left(state),
            gain: self.largest_gain.map(|most| most / self.unit - state.measures.added_length),
            iterate,
        }
    }

    /// Whether the sums leave the chain at rest no way to move, as in a wire that is pulled straight.
    pub fn is_taut(&self) -> bool {
        self.compliance().is_some_and(|compliance| compliance < STUCK)
    }

    /// A start for a straight chain that has to grow, which it cannot do to first order. It has one
    /// bow: towards the side where it bulges already or else to the left, or with a `side` of −1
    /// the other way. `None` if the chain needs none.
    pub fn bowed(&self, side: f64) -> Option<Iterate> {
        let gain = self.sums.iter().map(|sum| sum.gain.abs() / self.unit).fold(0.0, f64::max);
        (self.compliance()? < gain).then_some(())?;
        let rest = self.trial(self.iterate(self.program.at_rest()), None);
        let unknowns = self.unknowns(&rest.iterate.state);
        let mut model =
            self.model(&rest, Purpose::Restore { pull: None, rows: &[] }, &unknowns, 0.0);
        let sums = std::mem::take(&mut model.long_rows);
        (model.load, model.long_inequalities) = (self.program.side_load(), 0);
        let bow = model.solve(None)?.x;
        let size = self.program.size(&rest.iterate.state.measures, &bow);
        let bulge: f64 = sums.iter().map(|sum| -sum.value * dot(&sum.gradient, &bow)).sum();
        let factor = if bulge < -1e-9 * size * gain { -side } else { side }
            * (0.5 * gain.sqrt()).min(0.15)
            / size;
        [1.0, 0.1, 0.01].into_iter().find_map(|share| {
            let bowed =
                self.iterate(self.program.advanced(&rest.iterate.state, share * factor, &bow));
            (factor.is_finite() && self.admits(&rest.iterate, &bowed)).then_some(bowed)
        })
    }

    /// The least that a unit force changes a sum of the chain at rest.
    fn compliance(&self) -> Option<f64> {
        let mut trial = self.trial(self.iterate(self.program.at_rest()), None);
        trial.sums.fill(STUCK);
        let step = self.step(&trial, Purpose::Restore { pull: None, rows: &[] }, 0.0)?;
        step.forces.sums.iter().map(|force| STUCK / force.abs()).reduce(f64::min)
    }

    /// Those of each link.
    fn unknowns(&self, state: &State) -> Vec<Vec<usize>> {
        (0..self.rest.len()).map(|link| Local::new(self.program, state, link).unknowns()).collect()
    }

    /// The step with the least damping, from `least` on, that gives the model a minimum.
    pub(super) fn step(&self, trial: &Trial, purpose: Purpose, least: f64) -> Option<Step> {
        let unknowns = self.unknowns(&trial.iterate.state);
        let contacts = &trial.iterate.forces.contacts;
        let guess = match purpose {
            Purpose::Minimise { change, .. } if !contacts.is_empty() => {
                let sum: f64 = contacts.iter().map(|(_, force)| force).sum();
                Some(Guess { force: sum / contacts.len() as f64, change })
            }
            _ => None,
        };
        let more = |damping: &f64| Some((GROWTH * damping).max(LEAST_DAMPING));
        let dampings = std::iter::successors(Some(least), more);
        dampings.take_while(|damping| *damping < MOST_DAMPING && !self.effort.is_spent()).find_map(
            |damping| {
                let mut model = self.model(trial, purpose, &unknowns, damping);
                let minimum = model.solve(guess)?;
                Some(self.read(trial, &model, minimum, damping))
            },
        )
    }

    fn model<'a>(
        &'a self,
        trial: &Trial,
        purpose: Purpose,
        unknowns: &'a [Vec<usize>],
        damping: f64,
    ) -> Quadratic<'a> {
        let (program, iterate) = (self.program, &trial.iterate);
        self.effort.spend(unknowns.len() * if self.objective.has_energy { 4 } else { 2 });
        let (minimises, pull, mut rows) = match purpose {
            Purpose::Minimise { pull, .. } => {
                (true, pull, trial.survey.rows.iter().map(|(row, _)| *row).collect())
            }
            Purpose::Restore { pull, rows } => (false, pull, rows.to_vec()),
        };
        // Damping makes every step dearer, which must not pass for a contradiction.
        rows.iter_mut().for_each(|row| row.largest_force *= 1.0 + damping);
        // The energy is convex enough only without the second derivatives of the conditions.
        // Those of Δ are convex themselves.
        let is_loaded = minimises && !self.objective.has_energy;
        let convex =
            || Forces { bound: f64::from(minimises) * iterate.forces.bound, ..Forces::default() };
        let unloaded = (!is_loaded).then(|| (program.without_forces(&iterate.state), convex()));
        let (state, forces) =
            unloaded.as_ref().map_or((&iterate.state, &iterate.forces), |(a, b)| (a, b));

        let mut band = hessian(program, state, damping);
        let (mut gradient, length, grip) = gradients(program, state, &mut band);
        let target = Some(&mut gradient[..]).filter(|_| minimises);
        self.add_objective((state, unknowns), damping, &mut band, target);
        self.add_forces(&mut band, (state, unknowns), forces, trial);

        let mut long_rows = Vec::new();
        long_rows.extend(trial.bound.map(|left| self.bound_row(state, left)));
        let falling = || length.iter().map(|slope| -slope).collect();
        long_rows.extend(trial.gain.map(|value| LongRow { value, gradient: falling() }));
        let long_inequalities = long_rows.len();
        for (sum, &value) in self.sums.iter().zip(&trial.sums) {
            let w = |link: usize| program.elements[link].plus(1.0, &state.measures.strains[link]);
            let gradient = self.slopes_of_squares(|link| (sum.weights[link], w(link)));
            long_rows.push(LongRow { value, gradient });
        }
        let miss = state.pulled() - self.pull.map_or(Complex::ZERO, |pull| pull.goal);
        let parts = [(state.force.re, miss.re), (state.force.im, miss.im)];
        for (row, (force, value)) in grip.into_iter().flatten().zip(parts) {
            // The rows outside the band get their whole forces from the model.
            add(&mut gradient, -force, &row);
            long_rows.extend(pull.map(|_| LongRow { value, gradient: row }));
        }

        let mut load = vec![0.0; gradient.len()];
        add(&mut load, -f64::from(minimises), &gradient);
        if damping > 0.0 && minimises && !self.objective.has_energy {
            add(&mut load, IMPERFECTION * state.measures.cost.sqrt(), &program.side_load());
        }
        for &(link, gap) in &state.measures.gaps {
            add_pair(&mut load, program.forces[link], -gap);
        }
        for (equation, (value, slopes)) in self.equations.iter().zip(&trial.equations) {
            let (unknowns, stiffness) = (&unknowns[equation.at().segment], stiffness(slopes));
            Block::add_to(&mut band, unknowns, |block| block.add(slopes, |u, v| stiffness * u * v));
            scatter(&mut load, unknowns, -stiffness * value, slopes);
        }
        let negligible = if minimises { 1e-8 * trial.objective } else { 0.0 };
        let effort = self.effort;
        Quadratic {
            band,
            load,
            unknowns,
            rows,
            long_rows,
            long_inequalities,
            pull,
            negligible,
            effort,
        }
    }

    /// Adds the second derivatives of every condition outside the band, each times its force.
    fn add_forces(
        &self,
        band: &mut Skyline,
        (state, unknowns): (&State, &[Vec<usize>]),
        forces: &Forces,
        trial: &Trial,
    ) {
        let bound = self.bound.zip(trial.bound).map_or(0.0, |(delta, left)| {
            forces.bound * self.unit / (2.0 * delta * delta * (1.0 - left).max(0.5))
        });
        for (link, element) in self.program.elements.iter().enumerate() {
            let sums = self.sums.iter().zip(&forces.sums);
            let tension = bound + forces.gain
                - sums.map(|(sum, force)| sum.weights[link] * force).sum::<f64>();
            for pair in element.pairs.iter().take_while(|_| tension != 0.0) {
                band.add(pair.unknowns[0], pair.unknowns[1], tension * pair.length);
            }
        }
        for contacts in forces.contacts.chunk_by(|a, b| a.0.at.segment == b.0.at.segment) {
            Block::add_to(band, &unknowns[contacts[0].0.at.segment], |block| {
                contacts
                    .iter()
                    .for_each(|(contact, force)| self.add_contact(block, state, contact, *force));
            });
        }
        for (equation, force) in self.equations.iter().zip(&forces.equations) {
            let (at, local) =
                (equation.at(), Local::new(self.program, state, equation.at().segment));
            Block::add_to(band, &unknowns[at.segment], |block| match *equation {
                Equation::OnLine(_, normal) => {
                    let gram = Gram::new(local.element.preimage.degree(), at.t);
                    local.add_force(block, &gram, -force * normal);
                }
                Equation::Tangent(..) => {
                    block.add(&local.bend(at.t).modes, |[a, _], [b, _]| 2.0 * force * (a * b).im)
                }
                Equation::Curvature(..) => local.bend(at.t).add_moment(block, -force),
            });
        }
    }

    /// The forces of a model's minimum, sorted by what they belong to.
    fn read(&self, trial: &Trial, model: &Quadratic, minimum: Minimum, damping: f64) -> Step {
        let Minimum { x, forces: of_rows, long_forces, arrives } = minimum;
        let (mut long, mut forces) = (long_forces.into_iter(), Forces::default());
        // An inequality that is left with room carries only what the interior point leaves over.
        let acts = |row: &LongRow| row.value + dot(&row.gradient, &x) < 1e-4;
        let mut inequalities = model.long_rows.iter().zip(long.by_ref());
        for (left, force) in [(trial.bound, &mut forces.bound), (trial.gain, &mut forces.gain)] {
            let inequality = left.and_then(|_| inequalities.next()).filter(|(row, _)| acts(row));
            *force = inequality.map_or(0.0, |(_, force)| force.max(0.0));
        }
        forces.sums = long.by_ref().take(self.sums.len()).collect();
        let pull = -Complex::new(long.next().unwrap_or_default(), long.next().unwrap_or_default());
        for (equation, (value, slopes)) in self.equations.iter().zip(&trial.equations) {
            let give = value + gather(&x, &model.unknowns[equation.at().segment], slopes);
            forces.equations.push(-stiffness(slopes) * give);
        }

        let least = GRAZING * of_rows.iter().copied().fold(0.0, f64::max);
        let most = self.largest_force * (1.0 + damping);
        let mut is_strained =
            forces.sums.iter().chain(&forces.equations).any(|force| force.abs() > most);
        let mut change = 0f64;
        for ((row, force), (_, contact)) in model.rows.iter().zip(of_rows).zip(&trial.survey.rows) {
            let values = gather(&x, &model.unknowns[row.link], &row.slopes);
            if force > least && row.value + values < 1e-3 {
                forces.contacts.push((*contact, force));
                is_strained |= force > 0.9 * row.largest_force;
                change = change.max(values.abs());
            }
        }
        let mut x = x;
        if self.objective.has_energy {
            // A model without forces gives those of the links whole, and not their changes.
            self.program.multipliers().for_each(|at| x[at] -= trial.iterate.state.x[at]);
        }
        Step { x, forces, pull, arrives, is_strained, damping, change }
    }

    /// By how much an equation is missed, and the gradient of that.
    fn equation(&self, state: &State, equation: &Equation) -> (f64, Slopes) {
        let (at, local) = (equation.at(), Local::new(self.program, state, equation.at().segment));
        match *equation {
            Equation::OnLine(_, normal) => {
                let (element, strain) = (local.element, local.strain);
                let gram = Gram::new(element.preimage.degree(), at.t);
                let weighted = product(&strain.change, &gram.times(&element.plus(2.0, strain)));
                let way = state.measures.shifts[at.segment] + weighted;
                (along(normal, way), local.moves(&gram).map(|moved| along(normal, moved)))
            }
            Equation::Tangent(_, tangent) => {
                let bend = local.bend(at.t);
                ((bend.w * bend.w / tangent).arg(), bend.modes.map(|[a, _]| 2.0 * a.im))
            }
            Equation::Curvature(_, curvature) => {
                let bend = local.bend(at.t);
                (bend.curvature() - curvature * self.unit, bend.gradient(1.0))
            }
        }
    }

    /// δw of a link from its original.
    fn drift(&self, state: &State, link: usize) -> Coefficients {
        let element = &self.program.elements[link];
        let original = self.originals[link].preimage.elevated(element.preimage.degree()).padded();
        let (w, root) = (element.plus(1.0, &state.measures.strains[link]), self.unit.sqrt());
        std::array::from_fn(|k| w[k] - original[k] / root)
    }

    /// 1 − ‖δw‖/Δ.
    pub(super) fn bound_left(&self, state: &State) -> Option<f64> {
        let (delta, elements) = (self.bound?, &self.program.elements);
        let square = |link: usize| {
            let drift = self.drift(state, link);
            overlap(&drift, &elements[link].gram.times(&drift))
        };
        Some(1.0 - ((0..elements.len()).map(square).sum::<f64>() * self.unit).sqrt() / delta)
    }

    fn bound_row(&self, state: &State, left: f64) -> LongRow {
        let square = self.bound.unwrap_or_default().powi(2) / self.unit;
        let weight = -0.5 / (square * (1.0 - left).max(1e-9));
        LongRow {
            value: left,
            gradient: self.slopes_of_squares(|i| (weight, self.drift(state, i))),
        }
    }

    /// The gradient of Σ weight·∫|v|² dt over the links, where each v changes as its w does.
    fn slopes_of_squares(&self, term: impl Fn(usize) -> (f64, Coefficients)) -> Vec<f64> {
        let mut gradient = vec![0.0; self.program.last + 1];
        for (link, element) in self.program.elements.iter().enumerate() {
            let (weight, v) = term(link);
            let weighted = element.gram.times(&v);
            for mode in &element.modes {
                gradient[mode.unknown] += 2.0 * weight * overlap(&mode.change, &weighted);
            }
        }
        gradient
    }
}

impl Equation {
    fn at(&self) -> crate::PathPoint {
        let (Self::OnLine(at, _) | Self::Tangent(at, _) | Self::Curvature(at, _)) = *self;
        at
    }
}

fn stiffness(slopes: &Slopes) -> f64 {
    STIFFNESS / dot(slopes, slopes).max(1e-3)
}

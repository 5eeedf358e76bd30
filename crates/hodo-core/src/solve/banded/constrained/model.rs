//! The quadratic model at one posture, and the step to its minimum.

use super::super::element::overlap;
use super::super::newton::{add, add_pair, gradients, hessian};
use super::super::skyline::Skyline;
use super::active_set::{ActiveSet, Failure, Row};
use super::contacts::{Contact, Spot};
use super::local::add_pairs;
use super::{Aim, Posture, Problem};
use crate::Complex;

/// The dampings to try grow by this factor, from the least.
const LEAST_DAMPING: f64 = 0.02;
const GROWTH: f64 = 3.0;
const MOST_STIFFENINGS: usize = 24;
/// Where the model has no minimum otherwise, a contact becomes a spring whose force would be spent
/// within this share of the length, or of the curvature.
const CONTACT_TRAVEL: f64 = 1e-3;
const BEND_TRAVEL: f64 = 0.1;
/// The spring that keeps a chain in place if no joint is held, for each unit of length.
const FLOAT: f64 = 1.0;
/// A load to one side, so that a chain on a saddle leaves it.
const IMPERFECTION: f64 = 1e-4;
/// The operations for each link in making and factoring a model.
const MODELLING: usize = 5000;
/// With less compliance than this, something cannot move.
const STUCK: f64 = 1e-10;

/// Further terms of the cost, and further equations.
pub(super) type Terms<'a> = &'a dyn Fn(&mut Skyline, &mut [f64]) -> Vec<Row>;

/// What a step is for.
#[derive(Clone, Copy)]
pub(super) struct Purpose<'a> {
    pub aim: &'a Aim,
    /// Without it, the step is the shortest one onto the conditions.
    pub minimises: bool,
    pub pulls: bool,
    /// The least [stiffening](Step::stiffening).
    pub least: usize,
    /// `None` leaves the fences out. These spots get rows besides the usual ones.
    pub faults: Option<&'a [Spot]>,
    pub terms: Option<Terms<'a>>,
}

pub(super) struct Step {
    pub x: Vec<f64>,
    pub force: Complex,
    pub tensions: Vec<f64>,
    /// The forces of the further equations.
    pub others: Vec<f64>,
    /// At each contact, the force before the step and after it.
    pub pressures: Vec<(Spot, [f64; 2])>,
    /// Whether it takes the grip to its goal.
    pub meets_goal: bool,
    /// 0 for Newton's own model, 1 for stiff contacts, and more for damping besides.
    pub stiffening: usize,
    /// Whether a stiff contact held the chain back.
    pub clings: bool,
}

/// The rows of the fences, each with the force that it is expected to carry.
struct Fenced {
    contacts: Vec<Contact>,
    rows: Vec<Row>,
    forces: Vec<f64>,
}

impl Problem<'_> {
    /// Whether some sum is as short as the held joints allow.
    pub fn is_taut(&self) -> bool {
        let (posture, aim) = (Posture::from(self.program.at_rest()), Aim::default());
        let purpose = Purpose {
            aim: &aim,
            minimises: false,
            pulls: false,
            least: 0,
            faults: None,
            terms: None,
        };
        let (mut band, load, rows) = self.assemble(&posture, purpose, 0.0);
        band.factor().is_some()
            && rows.chunks(1).any(|row| {
                ActiveSet::new((&band, 0), load.clone(), row, 1, &self.effort)
                    .compliances()
                    .any(|c| c < STUCK)
            })
    }

    pub(super) fn step(&self, posture: &Posture, purpose: Purpose) -> Option<Step> {
        (!self.effort.is_spent()).then_some(())?;
        let (contacts, rows) = purpose.faults.map_or_else(Default::default, |faults| {
            self.contacts(&posture.state, &posture.aim.offsets, purpose.aim, faults)
        });
        let fenced = Fenced { forces: carried(&posture.pressures, &contacts), contacts, rows };
        let first = if purpose.minimises { posture.stiffening } else { 0 };
        // Less is tried first, and Newton's own model whenever it has a chance.
        let tries = (first <= 3).then_some(0).into_iter().chain(first.max(3) - 2..MOST_STIFFENINGS);
        let tries = tries.filter(|level| *level >= purpose.least);
        let mut steps = tries.map(|level| self.step_with(posture, purpose, &fenced, level));
        steps.find(|step| !matches!(step, Err(Failure::Concave)))?.ok()
    }

    fn step_with(
        &self,
        posture: &Posture,
        purpose: Purpose,
        fenced: &Fenced,
        stiffening: usize,
    ) -> Result<Step, Failure> {
        self.effort.spend(MODELLING * self.program.elements.len());
        let (state, aim) = (&posture.state, purpose.aim);
        let damping =
            stiffening.checked_sub(2).map_or(0.0, |k| LEAST_DAMPING * GROWTH.powi(k as i32));
        let (mut band, mut load, mut rows) = self.assemble(posture, purpose, damping);
        let likely: Vec<_> = (0..fenced.rows.len()).filter(|&j| fenced.forces[j] > 0.0).collect();
        let leverage = |j: usize| self.leverage(fenced.contacts[j].spot.fence, aim);
        let stiffness = |j: usize| match self.fences[fenced.contacts[j].spot.fence].obstacle {
            _ if stiffening == 0 => 0.0,
            Some(_) => fenced.forces[j] / (CONTACT_TRAVEL * leverage(j).powi(2)),
            None => fenced.forces[j] / (BEND_TRAVEL * leverage(j)),
        };
        for &j in likely.iter().filter(|_| purpose.minimises) {
            self.add_contact(&mut band, state, &fenced.contacts[j], fenced.forces[j]);
            if stiffening > 0 {
                let (row, stiffness) = (&fenced.rows[j], stiffness(j));
                add_pairs(&mut band, &row.gradient, |u, v| stiffness * u * v);
                row.add_to(&mut load, -stiffness * row.value);
            }
        }
        if damping > 0.0 && purpose.minimises {
            add(&mut load, IMPERFECTION, &self.program.side_load());
        }
        let negatives = band.factor().ok_or(Failure::Concave)? as isize;
        let instabilities = negatives - 2 * self.program.elements.len() as isize;

        let equations = rows.len();
        if instabilities > equations as isize {
            return Err(Failure::Concave);
        }
        rows.extend_from_slice(&fenced.rows);
        let likely: Vec<_> = likely.into_iter().map(|j| equations + j).collect();
        let mut set = ActiveSet::new((&band, instabilities), load, &rows, equations, &self.effort);
        let pulls = purpose.pulls && self.program.grip.is_some();
        // A force far past the buckling load would need so much damping that nothing moved.
        let leash = self.leash.min(1.0 + 3.0 * state.force.norm());
        let (x, meets_goal) =
            if pulls { set.solve_leashed(&likely, leash)? } else { (set.solve(&likely)?, false) };

        let mut forces = vec![0.0; rows.len()];
        set.forces().for_each(|(row, force)| forces[row] = force);
        let (pull, sums) = (if pulls { 2 } else { 0 }, self.sums.len());
        let clings = |(j, row): (usize, &Row)| {
            stiffness(j) * (row.value + row.times(&x)) * leverage(j) > 1e-4
        };
        let pressure = |(j, contact): (usize, &Contact)| {
            (contact.spot, [fenced.forces[j], forces[equations + j] * leverage(j)])
        };
        let pressures = fenced.contacts.iter().enumerate().map(pressure);
        Ok(Step {
            force: if pulls { -Complex::new(forces[0], forces[1]) } else { Complex::ZERO },
            tensions: forces[pull..pull + sums].iter().map(|force| -force).collect(),
            others: forces[pull + sums..equations].to_vec(),
            pressures: pressures.filter(|(_, forces)| *forces != [0.0; 2]).collect(),
            clings: fenced.rows.iter().enumerate().any(clings),
            meets_goal,
            stiffening,
            x,
        })
    }

    /// The band, the load and the equations: those of the pull, the sums and the further terms.
    fn assemble(
        &self,
        posture: &Posture,
        purpose: Purpose,
        damping: f64,
    ) -> (Skyline, Vec<f64>, Vec<Row>) {
        let program = self.program;
        let unloaded = (!purpose.minimises).then(|| program.without_forces(&posture.state));
        let state = unloaded.as_ref().unwrap_or(&posture.state);
        let mut band = hessian(program, state, damping);
        let (mut gradient, _, grip) = gradients(program, state, &mut band);

        let (mut rows, miss) = (Vec::new(), state.pulled() - purpose.aim.goal);
        let parts = [(state.force.re, miss.re), (state.force.im, miss.im)];
        for (row, (force, value)) in grip.iter().flatten().zip(parts) {
            // The rows outside the band get their whole forces from the active set.
            add(&mut gradient, -force, row);
            rows.extend(purpose.pulls.then(|| sparse(row, value)));
        }
        for (k, (weights, added)) in self.sums.iter().zip(self.added(state)).enumerate() {
            let tension = posture.tensions.get(k).filter(|_| purpose.minimises).unwrap_or(&0.0);
            let mut row = vec![0.0; gradient.len()];
            for (i, weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
                let element = &program.elements[i];
                let w = element.gram.times(&element.plus(1.0, &state.measures.strains[i]));
                for mode in &element.modes {
                    row[mode.unknown] += 2.0 * weight * overlap(&mode.change, &w);
                }
                for pair in &element.pairs {
                    band.add(pair.unknowns[0], pair.unknowns[1], tension * weight * pair.length);
                }
            }
            rows.push(sparse(&row, added - purpose.aim.added.get(k).unwrap_or(&0.0)));
        }
        if program.shifts.iter().all(Option::is_some) {
            for (element, at) in program.elements.iter().zip(program.shifts.iter().flatten()) {
                for at in [*at, at + 1] {
                    band.add(at, at, FLOAT * element.length);
                    gradient[at] += FLOAT * element.length * state.x[at];
                }
            }
        }
        rows.extend(purpose.terms.into_iter().flat_map(|terms| terms(&mut band, &mut gradient)));

        let mut load = vec![0.0; gradient.len()];
        add(&mut load, -f64::from(purpose.minimises), &gradient);
        for &(i, gap) in &state.measures.gaps {
            add_pair(&mut load, program.forces[i], -gap);
        }
        (band, load, rows)
    }
}

pub(super) fn sparse(gradient: &[f64], value: f64) -> Row {
    let gradient = gradient.iter().copied().enumerate().filter(|(_, slope)| *slope != 0.0);
    Row { gradient: gradient.collect(), value, compliance: 0.0 }
}

/// Hands each force of the last step to the contact that is now nearest to its spot.
fn carried(pressures: &[(Spot, f64)], contacts: &[Contact]) -> Vec<f64> {
    let mut forces = vec![0.0; contacts.len()];
    for (spot, force) in pressures {
        let before = |link: usize| {
            contacts
                .partition_point(|own| (own.spot.fence, own.spot.at.segment) < (spot.fence, link))
        };
        let apart = |&j: &usize| {
            let Spot { at, normal, .. } = contacts[j].spot;
            let along = (at.segment as f64 + at.t) - (spot.at.segment as f64 + spot.at.t);
            along.abs() + (normal - spot.normal).norm_sqr()
        };
        let near = before(spot.at.segment.saturating_sub(1))..before(spot.at.segment + 2);
        near.min_by(|a, b| apart(a).total_cmp(&apart(b))).inspect(|&j| forces[j] += force);
    }
    forces
}

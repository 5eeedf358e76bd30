//! The least bending energy near an original curve, by a primal-dual barrier method.
//!
//! The displacement of each half of a link is a polynomial. A barrier keeps its Bézier points in a
//! disc, so every point of the curve stays there. The barrier is never taken away altogether:
//! it keeps the curve from leaning on single points, which the comb would show.

use super::super::element::{Coefficients, Gram, along, overlap, product};
use super::super::projection::LONGEST_STEP;
use super::super::skyline::Skyline;
use super::super::{Program, State};
use super::active_set::Row;
use super::local::{Local, Squares, add_pairs};
use super::model::{Purpose, sparse};
use super::steps::floors;
use super::{Posture, Problem};
use crate::curve::GAUSS;
use crate::{Complex, PathPoint, Segment};

/// The energy counts this many times as much as the usual cost, which then only breaks ties.
const WEIGHT: f64 = 1e3;
/// A step pays this share for a change of speed of what it pays for a change of direction.
const EVENNESS: f64 = 0.1;
/// The barrier ends at this share of the energy, or of its fall if that is less. That is about how
/// far the energy is from its least.
const LAST_BARRIER: f64 = 0.01;
/// An energy below this counts as none.
const STRAIGHT: f64 = 1e-3;
/// The last corrections may use this share of the square of each limit.
const RESERVE: f64 = 1e-3;
const MOST_STEPS: usize = 100;

/// How far a chain may be from its original.
pub(crate) struct Tube {
    /// The original of each link, in the drawing.
    pub originals: Vec<Segment>,
    pub max_move: Option<f64>,
    pub delta: Option<f64>,
    /// Points that keep a curvature.
    pub clamps: Vec<(PathPoint, f64)>,
}

/// A Bézier point of the displacement.
struct Control {
    link: usize,
    gram: Gram,
    at_rest: Complex,
    /// Its share of the barrier.
    weight: f64,
}

/// In the program's units.
struct Fairness<'a> {
    program: &'a Program,
    controls: Vec<Control>,
    radius: f64,
    /// Δ², and each link's δw at rest.
    bound: Option<(f64, Vec<Coefficients>)>,
    clamps: Vec<(PathPoint, f64)>,
}

impl Problem<'_> {
    /// `start` meets its aim. `None` unless it is inside the tube.
    pub fn fair(&self, start: &Posture, tube: &Tube) -> Option<Posture> {
        let (fairness, aim) = (Fairness::new(self, tube), &start.aim);
        let (floors, mut posture) = (floors(aim, aim), start.clone());
        let (mut rooms, mut energy) = (fairness.rooms(&start.state), fairness.energy(&start.state));
        rooms.iter().all(|room| *room > 0.0).then_some(())?;
        let first = energy;
        let mut barrier = WEIGHT * (energy + STRAIGHT) / 2.0;
        let mut duals: Vec<_> = rooms.iter().map(|room| barrier / room).collect();
        let mut moments = vec![0.0; tube.clamps.len()];
        for _ in 0..MOST_STEPS {
            let terms = |band: &mut Skyline, gradient: &mut [f64]| {
                fairness.add_energy(&posture.state, energy, band, gradient);
                let mut rows = fairness.clamps(&posture.state, &moments, band);
                rows.extend(fairness.add_barrier(
                    &posture.state,
                    barrier,
                    &rooms,
                    &duals,
                    band,
                    gradient,
                ));
                rows
            };
            let purpose = Purpose {
                aim,
                minimises: true,
                pulls: false,
                least: 0,
                faults: Some(&[]),
                terms: Some(&terms),
            };
            let Some(step) = self.step(&posture, purpose) else { break };
            let most = LONGEST_STEP / self.program.size(&posture.state.measures, &step.x);
            let is_inside = |next: &Posture| {
                fairness.rooms(&next.state).iter().zip(&rooms).all(|(new, old)| *new > 0.1 * old)
            };
            let Some((next, share)) = self.advance(&posture, &step, aim, &floors, most, is_inside)
            else {
                break;
            };
            let before = std::mem::replace(&mut rooms, fairness.rooms(&next.state));
            for ((dual, old), new) in duals.iter_mut().zip(before).zip(&rooms) {
                *dual += share * (barrier / old - *dual) - *dual * (new - old) / old;
                *dual = dual.clamp(barrier / new / 10.0, barrier / new * 100.0);
            }
            moments
                .iter_mut()
                .zip(&step.others)
                .for_each(|(old, new)| *old += share * (new - *old));
            posture = next;
            let fall = std::mem::replace(&mut energy, fairness.energy(&posture.state)) - energy;
            let least =
                LAST_BARRIER * WEIGHT * (energy.min((first - energy).abs()) + STRAIGHT) / 2.0;
            let is_level = fall.abs() < 1e-4 * (energy + STRAIGHT);
            // The last corrections know nothing of the barrier, so they have to be small.
            let is_closed = self.program.violation(&posture.state.measures)
                < 0.01 * RESERVE * fairness.radius.max(f64::from(tube.max_move.is_none()));
            if barrier < 1.1 * least && share == 1.0 && is_level && is_closed {
                break;
            }
            barrier = least.max(barrier * (1.0 - 0.7 * share * share));
        }
        // Each correction is made anew for the clamps, which the last steps have all but met.
        for _ in 0..3 * usize::from(!tube.clamps.is_empty()) {
            let terms =
                |band: &mut Skyline, _: &mut [f64]| fairness.clamps(&posture.state, &[], band);
            let purpose = Purpose {
                aim,
                minimises: false,
                pulls: false,
                least: 0,
                faults: None,
                terms: Some(&terms),
            };
            let step = self.step(&posture, purpose)?;
            posture = self.advance(&posture, &step, aim, &floors, 1.0, |_| true)?.0;
        }
        self.finish(posture, aim, &floors, Some(false))
            .filter(|posture| fairness.rooms(&posture.state).iter().all(|room| *room >= -RESERVE))
    }
}

impl<'a> Fairness<'a> {
    fn new(problem: &'a Problem, tube: &Tube) -> Self {
        let (program, unit) = (problem.program, problem.unit);
        let grams = [1, 2, 3].map(Gram::of_halves);
        let (mut controls, mut drifts) = (Vec::new(), Vec::new());
        for (link, element) in program.elements.iter().enumerate() {
            let (original, degree) = (&tube.originals[link], element.preimage.degree());
            let old =
                original.preimage.elevated(degree).scaled(unit.sqrt().recip().into()).padded();
            let new = element.preimage.padded();
            let [drift, sum]: [Coefficients; 2] =
                [-1.0, 1.0].map(|sign| std::array::from_fn(|k| new[k] + old[k] * sign));
            let (grams, start) =
                (&grams[degree - 1], (problem.rest[link].start - original.start) / unit);
            // The last point is the next link's first.
            let count = grams.len() - usize::from(link + 1 < program.elements.len());
            controls.extend(grams[..count].iter().filter(|_| tube.max_move.is_some()).map(
                |gram| {
                    let at_rest = start + product(&drift, &gram.times(&sum));
                    Control {
                        link,
                        gram: *gram,
                        at_rest,
                        weight: element.length.midpoint(1.0 / program.elements.len() as f64)
                            / count as f64,
                    }
                },
            ));
            drifts.push(drift);
        }
        Self {
            program,
            controls,
            radius: tube.max_move.unwrap_or_default() / unit,
            bound: tube.delta.map(|delta| (delta * delta / unit, drifts)),
            clamps: tube.clamps.iter().map(|&(at, curvature)| (at, curvature * unit)).collect(),
        }
    }

    /// As a share of the radius.
    fn displacement(&self, state: &State, control: &Control) -> Complex {
        let Local { element, strain, .. } = Local::new(self.program, state, control.link);
        let own = product(&strain.change, &control.gram.times(&element.plus(2.0, strain)));
        (control.at_rest + state.measures.shifts[control.link] + own) / self.radius
    }

    /// δw from the original, and its integrals with the basis, for each link.
    fn changes(&self, state: &State) -> impl Iterator<Item = [Coefficients; 2]> {
        let drifts = self.bound.iter().flat_map(|(_, drifts)| drifts).zip(&self.program.elements);
        drifts.zip(&state.measures.strains).map(|((drift, element), strain)| {
            let change = std::array::from_fn(|k| drift[k] + strain.change[k]);
            [change, element.gram.times(&change)]
        })
    }

    /// What is left of each limit's square, as a share of it. That of Δ comes last.
    fn rooms(&self, state: &State) -> Vec<f64> {
        let square = |[change, weighted]: [Coefficients; 2]| overlap(&change, &weighted);
        let norm = self
            .bound
            .as_ref()
            .map(|(most, _)| self.changes(state).map(square).sum::<f64>() / most);
        let moves =
            self.controls.iter().map(|control| self.displacement(state, control).norm_sqr());
        moves.chain(norm).map(|used| 1.0 - RESERVE - used).collect()
    }

    fn energy(&self, state: &State) -> f64 {
        let links = (0..self.program.elements.len()).map(|i| Local::new(self.program, state, i));
        let points =
            links.flat_map(|local| GAUSS.map(|(x, weight)| (local.bend((1.0 + x) / 2.0), weight)));
        points
            .map(|(bend, weight)| bend.curvature().powi(2) * bend.w.norm_sqr() * weight / 2.0)
            .sum()
    }

    /// The energy is a sum of squares, whose second derivatives are those of Gauss and Newton.
    fn add_energy(&self, state: &State, energy: f64, band: &mut Skyline, gradient: &mut [f64]) {
        // A loop would lose energy just by growing, so its length has the price that prevents that.
        let is_loop = self.program.shifts.len() == self.program.elements.len();
        let tension = f64::from(is_loop) * energy / (1.0 + state.measures.added_length);
        for link in 0..self.program.elements.len() {
            let local = Local::new(self.program, state, link);
            for (x, weight) in GAUSS {
                let mut bend = local.bend((1.0 + x) / 2.0);
                let (speed, rate) = (bend.w.norm_sqr(), bend.rate);
                let [stiffness, pull] =
                    [4.0 / speed, tension * speed].map(|x| x * WEIGHT * weight / 2.0);
                for (at, [a, p]) in &mut bend.modes {
                    p.im -= a.re * rate.im;
                    gradient[*at] += stiffness * rate.im * p.im + pull * a.re;
                }
                add_pairs(band, &bend.modes, |[a, p], [b, q]| {
                    stiffness * (p.im * q.im + EVENNESS * p.re * q.re) + pull * along(a, b)
                });
            }
        }
    }

    fn clamps(&self, state: &State, moments: &[f64], band: &mut Skyline) -> Vec<Row> {
        let row = |(k, &(at, curvature)): (usize, &(PathPoint, f64))| {
            let bend = Local::new(self.program, state, at.segment).bend(at.t);
            moments.get(k).inspect(|moment| bend.add_moment(band, -**moment));
            Row {
                gradient: bend.gradient(1.0),
                value: bend.curvature() - curvature,
                compliance: 0.0,
            }
        };
        self.clamps.iter().enumerate().map(row).collect()
    }

    /// That of Δ is not banded, so it is returned as a row.
    fn add_barrier(
        &self,
        state: &State,
        barrier: f64,
        rooms: &[f64],
        duals: &[f64],
        band: &mut Skyline,
        gradient: &mut [f64],
    ) -> Option<Row> {
        // The controls of a link share their unknowns, so their terms are summed before they go
        // into the band. Those of the forces are linear in the integrals.
        let (mut limits, mut sum) = (rooms.iter().zip(duals), Squares::default());
        for controls in self.controls.chunk_by(|a, b| a.link == b.link) {
            let local = Local::new(self.program, state, controls[0].link);
            let mut forces = [Gram::ZERO; 2];
            sum.begin(local.unknowns());
            for (control, (room, dual)) in controls.iter().zip(&mut limits) {
                let outward = 2.0 * self.displacement(state, control) / self.radius;
                let (moves, dual) = (local.moves(&control.gram), dual * control.weight);
                for &(at, moved) in &moves {
                    gradient[at] += barrier * control.weight / room * along(outward, moved);
                }
                // The stiffness is `round` in every direction, and `radial` more along `outward`.
                let (radial, round) = (dual / room, 2.0 * dual / self.radius.powi(2));
                let size = outward.norm_sqr().sqrt();
                let axis = if size > 0.0 { outward.conj() / size } else { Complex::ONE };
                sum.add(
                    [round + radial * size * size, round],
                    moves.iter().map(|(_, moved)| moved * axis),
                );
                forces[0].add(outward.re * dual, &control.gram);
                forces[1].add(outward.im * dual, &control.gram);
            }
            sum.add_to(band);
            local.add_force(band, &forces[0], Complex::ONE);
            local.add_force(band, &forces[1], Complex::I);
        }

        let ((most, _), room, dual) = (self.bound.as_ref()?, rooms.last()?, duals.last()?);
        let mut row = vec![0.0; gradient.len()];
        for (element, [_, weighted]) in self.program.elements.iter().zip(self.changes(state)) {
            for mode in &element.modes {
                row[mode.unknown] -= 2.0 * overlap(&mode.change, &weighted) / most;
            }
            for pair in &element.pairs {
                band.add(pair.unknowns[0], pair.unknowns[1], dual * pair.length / most);
            }
        }
        Some(Row { compliance: room / dual, ..sparse(&row, -barrier / dual) })
    }
}

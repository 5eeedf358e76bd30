//! The least of a quadratic model under linear inequalities, by Mehrotra's interior-point method.
//!
//! An inequality on one link only adds a stiffness to that link's part of the band. So an iteration
//! takes time linear in the links, however many inequalities act. The few rows that involve all the
//! links stay outside the band, in a small dense system.
//!
//! Each inequality is *elastic*: it gives way when its force reaches a largest one. A model whose
//! rows contradict each other therefore still has a step.

use super::super::newton::add;
use super::super::pull::Compliance;
use super::super::skyline::{Skyline, dot};
use super::Effort;
use super::local::{Block, Slopes, gather, scatter};
use crate::Complex;
use crate::solve::banded::pull::COMPLIANCE;

const MOST_ITERATIONS: usize = 50;
/// A step goes this share of the way to where a slack or a force would be zero.
const INTERIOR: f64 = 0.995;
/// It ends when the slacks times their forces are this share of the work that the forces do,
const ACCURACY: f64 = 1e-4;
/// and this share is left of what the first guess missed the rows by.
const RESIDUE: f64 = 1e-4;
/// A row is taken in from the start if its value is below this many times the expected change.
const NEAR: f64 = 2.0;
/// No row is stiffer than the reciprocal of this, for each unit of its gradient's square.
const LEAST_COMPLIANCE: f64 = 1e-10;

/// value + slopes·step ≥ 0, in the unknowns of one link. The value is a share of some limit.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub link: usize,
    pub value: f64,
    pub slopes: Slopes,
    pub largest_force: f64,
}

/// value + gradient·step, in all the unknowns.
#[derive(Clone)]
pub(super) struct LongRow {
    pub value: f64,
    pub gradient: Vec<f64>,
}

pub(super) struct Quadratic<'a> {
    pub band: Skyline,
    pub load: Vec<f64>,
    /// Those of each link.
    pub unknowns: &'a [Vec<usize>],
    /// By rising link.
    pub rows: Vec<Row>,
    /// Some inequalities, then the equations, and last the x and y of a pull if there is one.
    pub long_rows: Vec<LongRow>,
    pub long_inequalities: usize,
    /// The largest force of the pull.
    pub pull: Option<f64>,
    /// A change of the objective below this is of no interest.
    pub negligible: f64,
    pub effort: &'a Effort,
}

/// A step, with the force along the gradient of each row.
pub(super) struct Minimum {
    pub x: Vec<f64>,
    pub forces: Vec<f64>,
    pub long_forces: Vec<f64>,
    /// Whether the pull gets to its goal.
    pub arrives: bool,
}

/// What is known of the solution beforehand.
#[derive(Clone, Copy)]
pub(super) struct Guess {
    /// A typical force of the rows that act.
    pub force: f64,
    /// About how much the values of the rows will change.
    pub change: f64,
}

/// The unknowns of an inequality: value + slopes·step = slack − excess.
#[derive(Clone, Copy)]
struct Inequality {
    slack: f64,
    force: f64,
    excess: f64,
    /// The largest force less the force.
    reserve: f64,
}

/// The factored equations, in which each inequality is a spring.
struct System<'a> {
    model: &'a Quadratic<'a>,
    band: Skyline,
    /// How far each inequality gives under a unit force. It is infinite for one that is left out.
    compliances: Vec<f64>,
    /// The step that a unit force on each long row causes.
    responses: Vec<Vec<f64>>,
    /// How the long rows answer one another's forces, with all but the pull eliminated.
    answers: Vec<Vec<f64>>,
    instabilities: isize,
}

impl Quadratic<'_> {
    /// `None` if the model has no minimum, because it curves down.
    ///
    /// Most rows are far from acting. They are left out, unless the step then misses them.
    pub fn solve(&mut self, guess: Option<Guess>) -> Option<Minimum> {
        let (all, count) = (std::mem::take(&mut self.rows), self.long_inequalities);
        let after =
            |row: &Row, x: &[f64]| row.value + gather(x, &self.unknowns[row.link], &row.slopes);
        let mut is_in: Vec<_> = all
            .iter()
            .map(|row| guess.is_some_and(|guessed| row.value < NEAR * guessed.change))
            .collect();
        let mut guess = guess.filter(|_| count > 0 || is_in.contains(&true));
        for round in 0.. {
            self.rows =
                all.iter().zip(&is_in).filter(|(_, is_in)| **is_in).map(|(row, _)| *row).collect();
            let (mut minimum, system) = match guess {
                Some(guess) => (self.interior(guess)?, None),
                None => {
                    // Without inequalities there is no second round, so the band needs no copy.
                    let is_last = all.is_empty() && count == 0;
                    let band =
                        if is_last { std::mem::take(&mut self.band) } else { self.band.clone() };
                    let system = System::new(self, band, vec![f64::INFINITY; count])?;
                    (system.solve(&vec![0.0; count])?, Some(system))
                }
            };
            let left_out = all.iter().zip(&is_in).filter(|(_, is_in)| !**is_in).map(|(row, _)| row);
            let worst = left_out
                .map(|row| (row, after(row, &minimum.x)))
                .min_by(|a, b| a.1.total_cmp(&b.1));
            let worst = worst.filter(|(_, value)| *value < -1e-12);
            let is_free = system.is_some();
            guess = system
                .and_then(|system| system.guess(&minimum, worst))
                .or(guess.filter(|_| worst.is_some()));
            let Some(Guess { change, .. }) = guess else {
                let mut forces = minimum.forces.into_iter();
                let force =
                    |is_in: &bool| is_in.then(|| forces.next()).flatten().unwrap_or_default();
                (minimum.forces, self.rows) = (is_in.iter().map(force).collect(), all);
                return Some(minimum);
            };
            let near = NEAR
                * worst.map_or(0.0, |(_, value)| -value).max(change).min(0.3)
                * 2f64.powi(round);
            for (row, is_in) in all.iter().zip(&mut is_in) {
                let change = after(row, &minimum.x) - row.value;
                *is_in |= row.value < near + if is_free { change.abs() } else { -change.min(0.0) };
            }
        }
        None
    }

    /// The minimum under all of its rows.
    fn interior(&self, guess: Guess) -> Option<Minimum> {
        let count = self.rows.len() + self.long_inequalities;
        let first = |i| Inequality::new(self.value(i), self.largest_force(i), guess);
        let mut all: Vec<_> = (0..count).map(first).collect();
        let least: Vec<_> = (0..count).map(|i| LEAST_COMPLIANCE * self.square(i)).collect();
        let mut residue = 1.0;
        for iteration in 1.. {
            let compliances =
                all.iter().zip(&least).map(|(inequality, least)| inequality.compliance() + least);
            let system = System::new(self, self.band.clone(), compliances.collect())?;
            let gap: f64 = all.iter().map(Inequality::gap).sum();

            let (minimum, changes) = system.towards(&all, |_| [0.0; 2])?;
            let share = longest_share(&all, &changes);
            let work = |i| minimum.force(i) * self.slope(i, &minimum.x).abs();
            let tolerance = ACCURACY * (0..count).map(work).sum::<f64>() + self.negligible;
            let is_done = gap <= tolerance && residue * (1.0 - share) <= RESIDUE;
            if is_done || iteration == MOST_ITERATIONS || self.effort.is_spent() {
                return Some(minimum);
            }

            let predicted =
                all.iter().zip(&changes).map(|(inequality, by)| inequality.after(share, by).gap());
            let ratio = predicted.sum::<f64>() / gap;
            let centre = (ratio.powi(3) * gap).max(0.1 * tolerance) / (2 * count) as f64;
            // After a short predictor, its second-order terms would only mislead.
            let targets = |i: usize| changes[i].products().map(|product| centre - share * product);
            let (_, changes) = system.towards(&all, targets)?;
            let share = longest_share(&all, &changes);
            all.iter_mut()
                .zip(&changes)
                .for_each(|(inequality, by)| *inequality = inequality.after(share, by));
            residue *= 1.0 - share;
        }
        None
    }

    /// The inequalities are numbered through the rows and on through the long rows.
    fn long(&self, i: usize) -> &LongRow {
        &self.long_rows[i - self.rows.len()]
    }

    fn value(&self, i: usize) -> f64 {
        self.rows.get(i).map_or_else(|| self.long(i).value, |row| row.value)
    }

    fn largest_force(&self, i: usize) -> f64 {
        self.rows.get(i).map_or(1e12, |row| row.largest_force)
    }

    #[inline]
    fn slope(&self, i: usize, x: &[f64]) -> f64 {
        match self.rows.get(i) {
            Some(row) => gather(x, &self.unknowns[row.link], &row.slopes),
            None => dot(&self.long(i).gradient, x),
        }
    }

    fn square(&self, i: usize) -> f64 {
        self.rows.get(i).map_or(0.0, |row| dot(&row.slopes, &row.slopes))
    }

    fn add_force(&self, load: &mut [f64], i: usize, force: f64) {
        match self.rows.get(i) {
            Some(row) => scatter(load, &self.unknowns[row.link], force, &row.slopes),
            None => add(load, force, &self.long(i).gradient),
        }
    }
}

impl Minimum {
    fn force(&self, inequality: usize) -> f64 {
        let long = || self.long_forces[inequality - self.forces.len()];
        self.forces.get(inequality).copied().unwrap_or_else(long)
    }
}

impl<'a> System<'a> {
    /// `band` is the model's, to be factored.
    fn new(model: &'a Quadratic, mut band: Skyline, compliances: Vec<f64>) -> Option<Self> {
        let links = model.unknowns.len();
        model.effort.spend(links * (4 + model.long_rows.len()) / 4 + model.rows.len() / 6 + 5);
        let mut remaining = compliances.iter();
        let has_springs = compliances.first().is_some_and(|compliance| compliance.is_finite());
        for rows in model.rows.chunk_by(|a, b| a.link == b.link).filter(|_| has_springs) {
            Block::add_to(&mut band, &model.unknowns[rows[0].link], |block| {
                for (row, stiffness) in
                    rows.iter().zip(remaining.by_ref().map(|compliance| compliance.recip()))
                {
                    block.add(&row.slopes, |u, v| stiffness * u * v);
                }
            });
        }
        // The forces in the links account for two negative eigenvalues each.
        let mut instabilities = band.factor()? as isize - 2 * links as isize;
        (instabilities <= model.long_rows.len() as isize).then_some(())?;

        let mut responses: Vec<_> =
            model.long_rows.iter().map(|row| row.gradient.clone()).collect();
        band.solve_all(&mut responses);
        let answer =
            |row: &LongRow| responses.iter().map(|response| dot(&row.gradient, response)).collect();
        let mut answers: Vec<Vec<f64>> = model.long_rows.iter().map(answer).collect();
        for (k, answers) in answers.iter_mut().enumerate() {
            answers[k] += COMPLIANCE + compliances.get(model.rows.len() + k).unwrap_or(&0.0);
        }
        for k in 0..answers.len() - if model.pull.is_some() { 2 } else { 0 } {
            let (done, rest) = answers.split_at_mut(k + 1);
            instabilities -= isize::from(done[k][k] < -1e3 * COMPLIANCE);
            for row in rest {
                row[k] /= done[k][k];
                (k + 1..row.len()).for_each(|j| row[j] -= row[k] * done[k][j]);
            }
        }
        Some(Self { model, band, compliances, responses, answers, instabilities })
    }

    /// The step at which each inequality is a spring that has no force at the value `rests[i]`.
    fn solve(&self, rests: &[f64]) -> Option<Minimum> {
        let (model, short) = (self.model, self.model.rows.len());
        let spring = |i: usize, slope| (rests[i] - model.value(i) - slope) / self.compliances[i];
        let mut x = model.load.clone();
        (0..short).for_each(|i| model.add_force(&mut x, i, spring(i, 0.0)));
        self.band.solve(&mut x);

        let miss = |(k, row): (usize, &LongRow)| {
            rests.get(short + k).unwrap_or(&0.0) - row.value - dot(&row.gradient, &x)
        };
        let mut forces: Vec<_> = model.long_rows.iter().enumerate().map(miss).collect();
        let (answers, all) = (&self.answers, forces.len());
        let unpulled = all - if model.pull.is_some() { 2 } else { 0 };
        for k in 0..unpulled {
            (k + 1..all).for_each(|j| forces[j] -= answers[j][k] * forces[k]);
        }
        let mut arrives = false;
        if let Some(largest) = model.pull {
            let [xx, xy, yy] =
                [(0, 0), (0, 1), (1, 1)].map(|(j, k)| answers[unpulled + j][unpulled + k]);
            let miss = Complex::new(forces[unpulled], forces[unpulled + 1]);
            let (force, slack) =
                Compliance::new(xx, xy, yy).pull(miss, largest, self.instabilities)?;
            (forces[unpulled], forces[unpulled + 1], arrives) = (force.re, force.im, slack == 0.0);
        } else if self.instabilities != 0 {
            return None;
        }
        for k in (0..unpulled).rev() {
            forces[k] = (forces[k] - dot(&answers[k][k + 1..], &forces[k + 1..])) / answers[k][k];
        }
        forces
            .iter()
            .zip(&self.responses)
            .for_each(|(force, response)| add(&mut x, *force, response));
        x.iter().all(|x| x.is_finite()).then(|| Minimum {
            forces: (0..short).map(|i| spring(i, model.slope(i, &x))).collect(),
            long_forces: forces,
            arrives,
            x,
        })
    }

    /// The Newton step after which slack·force and excess·reserve of each inequality are at their
    /// targets, and the change of each inequality.
    fn towards(
        &self,
        all: &[Inequality],
        targets: impl Fn(usize) -> [f64; 2],
    ) -> Option<(Minimum, Vec<Inequality>)> {
        let rest = |(i, inequality): (usize, &Inequality)| {
            let [a, b] = targets(i);
            a / inequality.force - b / inequality.reserve + self.compliances[i] * inequality.force
        };
        let minimum = self.solve(&all.iter().enumerate().map(rest).collect::<Vec<_>>())?;
        let change = |(i, inequality): (usize, &Inequality)| {
            let ([a, b], force) = (targets(i), minimum.force(i) - inequality.force);
            Inequality {
                slack: (a - inequality.slack * force) / inequality.force - inequality.slack,
                force,
                excess: (b + inequality.excess * force) / inequality.reserve - inequality.excess,
                reserve: -force,
            }
        };
        let changes = all.iter().enumerate().map(change).collect();
        Some((minimum, changes))
    }

    /// From the step without any inequality, and the row that it misses most. `None` if it misses none.
    fn guess(&self, free: &Minimum, worst: Option<(&Row, f64)>) -> Option<Guess> {
        let model = self.model;
        let of_row = worst.map(|(row, value)| {
            let (mut response, unknowns) = (vec![0.0; free.x.len()], &model.unknowns[row.link]);
            scatter(&mut response, unknowns, 1.0, &row.slopes);
            self.band.solve(&mut response);
            let force = -value / (gather(&response, unknowns, &row.slopes).abs() + COMPLIANCE);
            (value, force.min(0.1 * row.largest_force))
        });
        let long = model.long_rows.iter().zip(&self.responses).take(model.long_inequalities);
        let long = long.map(|(row, response)| {
            let value = row.value + dot(&row.gradient, &free.x);
            (value, -value / (dot(&row.gradient, response).abs() + COMPLIANCE))
        });
        let (value, force) = long.chain(of_row).min_by(|a, b| a.0.total_cmp(&b.0))?;
        // One row alone may stop the step with little force, where many together have to take up all
        // the work that the load would do.
        let change = (-value).min(1.0);
        let work = dot(&model.load, &free.x).abs() * change
            / (model.unknowns.len() as f64 * change.max(0.1));
        (value < -1e-12).then_some(Guess { force: force.max(work), change })
    }
}

impl Inequality {
    fn new(value: f64, largest_force: f64, guess: Guess) -> Self {
        let slack = value.abs().max(guess.change);
        let force = (guess.force * guess.change / slack).min(largest_force / 2.0);
        let reserve = largest_force - force;
        Self { slack, force, excess: slack * force / reserve, reserve }
    }

    fn compliance(&self) -> f64 {
        self.slack / self.force + self.excess / self.reserve
    }

    /// Both are zero at the minimum.
    fn products(&self) -> [f64; 2] {
        [self.slack * self.force, self.excess * self.reserve]
    }

    fn gap(&self) -> f64 {
        self.products().iter().sum()
    }

    fn parts(&self) -> [f64; 4] {
        [self.slack, self.force, self.excess, self.reserve]
    }

    fn after(&self, share: f64, change: &Self) -> Self {
        let (values, change) = (self.parts(), change.parts());
        let [slack, force, excess, reserve] =
            std::array::from_fn(|k| values[k] + share * change[k]);
        Self { slack, force, excess, reserve }
    }
}

/// The share of the changes, up to all, that leaves every part above zero.
fn longest_share(all: &[Inequality], changes: &[Inequality]) -> f64 {
    let parts = all
        .iter()
        .zip(changes)
        .flat_map(|(inequality, by)| inequality.parts().into_iter().zip(by.parts()));
    INTERIOR
        / parts
            .fold(INTERIOR, |most, (value, by)| if -by > most * value { -by / value } else { most })
}

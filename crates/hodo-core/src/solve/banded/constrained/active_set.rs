//! The least of a quadratic model under a few dense rows, by a dual active-set method.
//!
//! The band is factored already. Each row that acts costs two of its solutions, and a small dense
//! matrix holds how the acting rows answer one another's forces.

use super::super::skyline::Skyline;
use super::Effort;
use crate::Complex;
use crate::poly::roots;

/// Every row gives by this much under a unit force, so that dependent ones have pivots.
const COMPLIANCE: f64 = 1e-13;
/// An inequality also gives by this share of what it would alone.
const SOFTNESS: f64 = 1e-10;
/// An inequality may be missed by this.
const SLIGHT: f64 = 1e-8;
/// One that has to give by this much contradicts the others.
const CONTRADICTION: f64 = 1e-4;

/// The operations for each unknown in a solution of the band.
const SOLVING: usize = 60;

/// value + gradient·step + compliance·force is zero, or for an inequality not below zero.
#[derive(Clone, Default)]
pub(super) struct Row {
    pub gradient: Vec<(usize, f64)>,
    pub value: f64,
    pub compliance: f64,
}

/// Why there is no step.
#[derive(PartialEq)]
pub(super) enum Failure {
    /// The model curves down in a direction that the equations leave free.
    Concave,
    Contradictory,
}

pub(super) struct ActiveSet<'a> {
    band: &'a Skyline,
    effort: &'a Effort,
    /// The equations come first.
    rows: &'a [Row],
    equations: usize,
    /// In how many directions the band curves down.
    instabilities: isize,
    /// The step without any force.
    free: Vec<f64>,
    members: Vec<Member>,
    /// What the first two rows give in addition.
    slack: f64,
}

struct Member {
    row: usize,
    force: f64,
    /// How far a unit force moves each member up to this one.
    answers: Vec<f64>,
    /// Its row of L, and then its entry of D.
    factors: Vec<f64>,
}

impl Row {
    pub fn times(&self, step: &[f64]) -> f64 {
        self.gradient.iter().map(|&(at, slope)| slope * step[at]).sum()
    }

    pub fn add_to(&self, load: &mut [f64], force: f64) {
        self.gradient.iter().for_each(|&(at, slope)| load[at] += slope * force);
    }
}

impl<'a> ActiveSet<'a> {
    pub fn new(
        (band, instabilities): (&'a Skyline, isize),
        mut load: Vec<f64>,
        rows: &'a [Row],
        equations: usize,
        effort: &'a Effort,
    ) -> Self {
        band.solve(&mut load);
        let members = Vec::new();
        let mut set =
            Self { band, effort, rows, equations, instabilities, free: load, members, slack: 0.0 };
        (0..equations).for_each(|row| set.admit(row));
        set.factor(0);
        set
    }

    /// How far a unit force moves each equation while those before it hold.
    pub fn compliances(&self) -> impl Iterator<Item = f64> {
        self.members[..self.equations].iter().map(|member| member.factors[member.factors.len() - 1])
    }

    /// Each row that acts, with its force.
    pub fn forces(&self) -> impl Iterator<Item = (usize, f64)> {
        self.members.iter().map(|member| (member.row, member.force))
    }

    /// The step. `likely` are inequalities to try first.
    pub fn solve(&mut self, likely: &[usize]) -> Result<Vec<f64>, Failure> {
        let concave = self.compliances().filter(|c| *c < -1e3 * COMPLIANCE).count();
        if concave as isize != self.instabilities {
            return Err(Failure::Concave);
        }
        let known = self.members.len();
        likely.iter().for_each(|&row| self.admit(row));
        self.factor(known);
        for _ in 0..20 + 3 * self.rows.len() {
            self.balance();
            self.effort.spend(SOLVING * self.free.len());
            if self.effort.is_spent() {
                break;
            }
            let mut step = vec![0.0; self.free.len()];
            self.forces().for_each(|(row, force)| self.rows[row].add_to(&mut step, force));
            self.band.solve(&mut step);
            step.iter_mut().zip(&self.free).for_each(|(step, free)| *step += free);

            let misses = self.rows.iter().enumerate().skip(self.equations);
            let misses = misses.map(|(j, row)| (j, row.value + row.times(&step)));
            let mut worst = (None, -SLIGHT);
            for (j, miss) in misses.filter(|(_, miss)| *miss < -SLIGHT) {
                match self.members.iter().any(|member| member.row == j) {
                    true if miss < -CONTRADICTION => return Err(Failure::Contradictory),
                    false if miss < worst.1 => worst = (Some(j), miss),
                    _ => {}
                }
            }
            let Some(row) = worst.0 else {
                let is_finite = step.iter().all(|x| x.is_finite());
                return if is_finite { Ok(step) } else { Err(Failure::Contradictory) };
            };
            self.admit(row);
            self.factor(self.members.len() - 1);
        }
        Err(Failure::Contradictory)
    }

    /// The same where the first two rows pull with a force of at most `leash`. Also whether they
    /// are met.
    pub fn solve_leashed(
        &mut self,
        mut likely: &[usize],
        leash: f64,
    ) -> Result<(Vec<f64>, bool), Failure> {
        let mut slack = self.rows[0].value.hypot(self.rows[1].value) / leash;
        for round in 0.. {
            self.slack = slack;
            self.factor(0);
            let step = self.solve(std::mem::take(&mut likely))?;
            slack = self.slack_for(leash).ok_or(Failure::Concave)?;
            if (slack - self.slack).abs() <= 1e-6 * slack || round == 6 {
                return Ok((step, self.slack == 0.0));
            }
        }
        Err(Failure::Contradictory)
    }

    /// The least slack that keeps the pull within the leash, if the same rows act.
    fn slack_for(&self, leash: f64) -> Option<f64> {
        let [first, second] =
            [0, 1].map(|k| self.inverse((0..self.members.len()).map(|j| f64::from(j == k))));
        let skew = Complex::new((first[0] - second[1]) / 2.0, first[1]);
        let (mean, axis) = (first[0].midpoint(second[1]), Complex::cis(skew.arg() / 2.0));
        let [a, b] = [mean + skew.norm(), mean - skew.norm()].map(f64::recip);
        let own = Complex::new(self.members[0].force, self.members[1].force) * axis.conj();
        let rigid = [a, b].map(|c| c - self.slack).map(|c| match c < -1e-9 - 1e-6 * self.slack {
            true => c,
            false => c.max(COMPLIANCE),
        });
        let force =
            |slack: f64| (own.re * a / (rigid[0] + slack)).hypot(own.im * b / (rigid[1] + slack));
        if force(0.0) <= leash {
            return Some(0.0);
        }
        let most = 2.0 * (own.re * a).hypot(own.im * b) / leash;
        (rigid[0] > 0.0 && rigid[1] > 0.0 && most.is_finite())
            .then(|| roots::crossing(0.0, most, |slack| 1.0 - leash / force(slack)))
    }

    fn admit(&mut self, row: usize) {
        self.effort.spend(SOLVING * self.free.len());
        let mut response = vec![0.0; self.free.len()];
        self.rows[row].add_to(&mut response, 1.0);
        self.band.solve(&mut response);
        let rows = self.members.iter().map(|member| member.row).chain([row]);
        let answers = rows.map(|j| self.rows[j].times(&response)).collect();
        self.members.push(Member { row, force: 0.0, answers, factors: Vec::new() });
    }

    /// Renews the factors from one member on.
    fn factor(&mut self, first: usize) {
        for i in first..self.members.len() {
            self.effort.spend(i * i / 2);
            let (done, rest) = self.members.split_at_mut(i);
            let Member { row, answers, factors, .. } = &mut rest[0];
            factors.clone_from(answers);
            let give = match *row {
                row if row >= self.equations => SOFTNESS * answers[i].abs(),
                0 | 1 => self.slack,
                _ => 0.0,
            };
            let mut pivot = answers[i] + COMPLIANCE + self.rows[*row].compliance + give;
            for (j, other) in done.iter().enumerate() {
                factors[j] -= (0..j).map(|k| factors[k] * other.factors[k]).sum::<f64>();
            }
            for (j, other) in done.iter().enumerate() {
                let multiplier = factors[j] / other.factors[j];
                pivot -= multiplier * std::mem::replace(&mut factors[j], multiplier);
            }
            factors[i] = if *row < self.equations { pivot } else { pivot.max(give + COMPLIANCE) };
        }
    }

    /// The forces that move the members by these amounts.
    fn inverse(&self, moves: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut x: Vec<_> = moves.collect();
        for (i, member) in self.members.iter().enumerate() {
            x[i] -= (0..i).map(|k| member.factors[k] * x[k]).sum::<f64>();
        }
        self.members.iter().enumerate().for_each(|(i, member)| x[i] /= member.factors[i]);
        for (i, member) in self.members.iter().enumerate().rev() {
            (0..i).for_each(|k| x[k] -= member.factors[k] * x[i]);
        }
        x
    }

    /// Finds the members' forces, and lets go of each inequality that would have to pull.
    fn balance(&mut self) {
        loop {
            let rows = self.members.iter().map(|member| &self.rows[member.row]);
            let wanted = self.inverse(rows.map(|row| -row.value - row.times(&self.free)));
            let pairs = self.members.iter().zip(&wanted).enumerate().skip(self.equations);
            let releases = pairs
                .filter(|(_, (_, wanted))| **wanted < 0.0)
                .map(|(i, (member, wanted))| (member.force / (member.force - wanted), *wanted, i));
            let first = releases.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
            for (member, wanted) in self.members.iter_mut().zip(wanted) {
                member.force = match first {
                    Some((share, ..)) => member.force + share * (wanted - member.force),
                    None => wanted,
                };
            }
            let Some((.., i)) = first.filter(|_| !self.effort.is_spent()) else { return };
            self.members.remove(i);
            self.members[i..].iter_mut().for_each(|member| _ = member.answers.remove(i));
            self.factor(i);
        }
    }
}

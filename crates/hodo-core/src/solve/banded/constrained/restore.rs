//! The last corrections, which take a minimum onto its conditions exactly.

use super::super::projection::{HELD, LONGEST_STEP};
use super::limits::ALLOWANCE;
use super::model::{Purpose, Trial};
use super::quadratic::Row;
use super::{Iterate, Problem};

const MOST_CORRECTIONS: usize = 20;

impl Problem<'_> {
    /// Makes the equations exact, and goes on until the exact tests of the limits agree.
    pub(super) fn restore(
        &self,
        mut trial: Trial,
        floors: &[f64],
        mut pulls: bool,
    ) -> Option<Iterate> {
        let mut faults = Vec::new();
        for round in 0..MOST_CORRECTIONS {
            let is_missed = |trial: &Trial| {
                trial
                    .survey
                    .rows
                    .iter()
                    .any(|(row, contact)| row.value < -self.allowance(contact.limit) / 2.0)
            };
            if !is_missed(&trial) && self.is_exact(&trial, pulls) {
                let found = self.faults(&trial.iterate.state);
                if found.is_empty() {
                    return Some(trial.iterate);
                }
                faults.extend(found);
                trial = self.trial(trial.iterate, Some(&faults));
            }
            // Between the rows a correction falls short, so every other one aims beyond the limit.
            let rows = with_margins(&trial, if round % 4 == 0 { 0.0 } else { 1.0 });
            let rows = if is_missed(&trial) { &rows[..] } else { &[] };
            let pull = self.pull.filter(|_| pulls).map(|pull| pull.largest_force);
            let step = self.step(&trial, Purpose::Restore { pull, rows }, 0.0)?;
            let size = self.program.size(&trial.iterate.state.measures, &step.x);
            (!step.is_strained || round < 3).then_some(())?;
            let (next, _) = self.advance(&trial.iterate, &step, floors, LONGEST_STEP / size)?;
            // The forces stay those of the minimum.
            let mut iterate = trial.iterate;
            let mut x = next.state.x;
            self.program.multipliers().for_each(|at| x[at] = iterate.state.x[at]);
            (iterate.state.x, iterate.state.measures) = (x, next.state.measures);
            let looks = !rows.is_empty() || size > 1e-6;
            (pulls, trial) = (step.arrives, self.trial(iterate, looks.then_some(&faults[..])));
        }
        None
    }

    fn is_exact(&self, trial: &Trial, pulls: bool) -> bool {
        let state = &trial.iterate.state;
        let grip = self.pull.filter(|_| pulls).map(|pull| (state.pulled() - pull.goal).l1_norm());
        let gaps = state.measures.gaps.iter().map(|(_, gap)| gap.l1_norm());
        let scale =
            |slopes: &[f64]| slopes.iter().fold(1.0, |most: f64, slope| most.max(slope.abs()));
        let equations = trial.equations.iter().map(|(value, slopes)| value.abs() / scale(slopes));
        // A long chain sums more rounding.
        let length: f64 = self.program.elements.iter().map(|element| element.length).sum();
        let sums = trial.sums.iter().map(|miss| miss.abs() / length.max(1.0));
        gaps.chain(grip)
            .chain(equations)
            .chain(sums)
            .all(|miss| miss <= HELD * state.measures.scale())
            && [trial.bound, trial.gain].into_iter().flatten().all(|left| left >= -ALLOWANCE)
    }
}

/// The rows of a trial. Those of a link aim beyond their limits by a share of its worst miss.
fn with_margins(trial: &Trial, share: f64) -> Vec<Row> {
    let mut rows = Vec::with_capacity(trial.survey.rows.len());
    for of_limit in
        trial.survey.rows.chunk_by(|a, b| (a.0.link, a.1.limit) == (b.0.link, b.1.limit))
    {
        let margin =
            share * of_limit.iter().fold(0.0, |most, (row, _)| (-row.value).max(most)).min(1e-3);
        rows.extend(of_limit.iter().map(|(row, _)| Row { value: row.value - margin, ..*row }));
    }
    rows
}

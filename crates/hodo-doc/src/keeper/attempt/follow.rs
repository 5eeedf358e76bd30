//! Sharing out what the equations lack.

use super::super::conflict::{Failure, Nearest};
use super::super::sums::{nearest, reduce};
use super::Attempt;
use crate::rule::EQUAL;

/// An atom that exceeds its chord by less than this share is a line.
const STRAIGHT: f64 = 1e-9;

impl Attempt<'_> {
    pub(super) fn follow(&mut self) -> Result<(), Failure> {
        let (lengths, mut sums) = (self.atoms.lengths(&self.draft), self.sums.clone());
        // Rounding moves nothing.
        for sum in sums.iter_mut().filter(|sum| sum.is_met(&lengths, 0.1 * EQUAL)) {
            sum.total = sum.at(&lengths);
        }
        let mut is_free: Vec<_> = (0..lengths.len()).map(|atom| self.is_free(atom)).collect();
        let conflict = |is_free: &[bool]| {
            let binding = reduce(&sums, |atom| is_free[atom]).binding;
            binding.into_iter().find(|sum| !sum.is_met(&lengths, EQUAL))
        };
        if let Some(sum) = conflict(&is_free) {
            return Err(Failure::of(sum.rules(), Nearest::Share(0.0)));
        }
        // A curve gives by as much as it exceeds its chord, so that all keep their character.
        let slacks = lengths
            .iter()
            .zip(self.atoms.chords(&self.draft))
            .map(|(length, chord)| length - chord);
        let slacks: Vec<_> = slacks.collect();
        let is_line = |atom: &usize| slacks[*atom] <= STRAIGHT * lengths[*atom];
        let would_bulge = |atom: &usize| is_line(atom) && self.slides(&[*atom]) == [None; 2];
        for atom in self.sparing_order().into_iter().chain((0..lengths.len()).filter(would_bulge)) {
            if std::mem::take(&mut is_free[atom]) {
                is_free[atom] = conflict(&is_free).is_some();
            }
        }
        let give =
            |k: usize| f64::from(is_free[k]) * if is_line(&k) { lengths[k] } else { slacks[k] };
        let gives: Vec<_> = (0..lengths.len()).map(give).collect();
        let planned =
            nearest(reduce(&sums, |atom| is_free[atom]).solvable, lengths.clone(), &gives);
        let differs =
            |atom: usize| (planned[atom] - lengths[atom]).abs() > 1e-3 * EQUAL * lengths[atom];
        let mut expected = planned.clone();
        for run in self.atoms.runs(differs) {
            self.meet(&run, &self.meeting(&run, &sums, &expected), false)?;
            let now = self.atoms.lengths(&self.draft);
            run.iter().for_each(|&atom| expected[atom] = now[atom]);
        }
        Ok(())
    }

    /// What the designer has changed, and then what is on the same side of an equation as that.
    fn sparing_order(&self) -> Vec<usize> {
        let mut order = self.spared.clone();
        order.extend((0..self.changed.len()).filter(|&atom| self.changed[atom]));
        for (atoms, others) in self.atoms.of_spans.iter().zip(&self.atoms.others) {
            let sides = [atoms.concat(), others.clone()].into_iter().filter(|_| !others.is_empty());
            order
                .extend(sides.filter(|side| side.iter().any(|&atom| self.changed[atom])).flatten());
        }
        order
    }
}

//! The rules that bear on one run of atoms, as conditions for the solver of spans.

use std::ops::Range;

use hodo_core::{Condition, Contact, NoSolution, Obstacle};

use super::atoms::Atoms;
use super::conflict::{Failure, Nearest};
use super::sums::{Sum, reduce};
use crate::rule::Demand;
use crate::{Document, Span};

#[derive(Default)]
pub(super) struct Conditions {
    pub all: Vec<Condition>,
    /// The rules that each comes from.
    owners: Vec<Vec<usize>>,
    /// What each sum is before the run changes.
    starts: Vec<f64>,
    /// The sums, with the weights of the run alone.
    sums: Vec<Sum>,
}

impl Conditions {
    /// `sums` have to be met while the other atoms have the lengths `planned`. `obstacle` prepares
    /// the second of two spans for the first to keep clear of, if it has to. It is told whether the
    /// first is the rule's own.
    pub fn new(
        document: &Document,
        atoms: &Atoms,
        run: &[usize],
        (sums, planned): (&[Sum], &[f64]),
        obstacle: impl Fn(Span, Span, bool) -> Option<Obstacle>,
    ) -> Self {
        let (mut made, lengths) = (Self::default(), atoms.lengths(document));
        let segments = |part: Range<usize>| {
            let before = |k: usize| if k == 0 { 0 } else { atoms.place(&run[..k]).count };
            before(part.start)..before(part.end)
        };
        for mut sum in reduce(sums, |atom| run.contains(&atom)).solvable {
            for (atom, weight) in sum.weights.iter_mut().enumerate() {
                if !run.contains(&atom) {
                    sum.total -= std::mem::take(weight) * planned[atom];
                }
            }
            let terms = (0..run.len()).map(|k| (segments(k..k + 1), sum.weights[run[k]]));
            let terms = terms.filter(|(_, weight)| *weight != 0.0).collect();
            made.all.push(Condition::Length { terms, total: sum.total });
            made.owners.push(sum.rules().collect());
            made.starts.push(sum.at(&lengths));
            made.sums.push(sum);
        }
        for (k, rule) in document.rules.iter().enumerate() {
            let Demand::Limit { conditions, .. } = rule.kind.description().demand else { continue };
            let holds_own = |atom: &usize| atoms.of_spans[k].iter().any(|span| span.contains(atom));
            let mut add = |holds: &dyn Fn(&usize) -> bool, others: &[Span], is_asked: bool| {
                let mut end = 0;
                for part in run.chunk_by(|a, b| holds(a) == holds(b)) {
                    end += part.len();
                    let Some(span) = document.span(atoms.place(part)).filter(|_| holds(&part[0]))
                    else {
                        continue;
                    };
                    // Where spans keep clear of each other, a pair counts once, and none is its own obstacle.
                    let counts = |other: &&Span| {
                        let is_mutual = || rule.others.contains(other) && holds_own(&part[0]);
                        !atoms.is_inside(part[0], **other, document) && (is_asked || !is_mutual())
                    };
                    let obstacles = others
                        .iter()
                        .filter(counts)
                        .filter_map(|&other| obstacle(span, other, is_asked));
                    made.all.extend(conditions(
                        segments(end - part.len()..end),
                        rule.value,
                        obstacles.collect(),
                    ));
                    made.owners.resize(made.all.len(), vec![k]);
                }
            };
            add(&holds_own, &rule.others, true);
            let is_obstacle = |atom: &usize| {
                rule.others.iter().any(|&other| atoms.is_inside(*atom, other, document))
            };
            add(&is_obstacle, &rule.spans, false);
        }
        made
    }

    /// The length that the sums give the whole run, with their rules, if they give it one.
    pub fn fixed_length(&self, run: &[usize]) -> Option<(f64, Vec<usize>)> {
        let mut whole = self.sums.first()?.clone();
        whole.weights.iter_mut().enumerate().for_each(|(k, w)| *w = f64::from(run.contains(&k)));
        whole.mix.fill(0.0);
        whole.total = 0.0;
        let rest = reduce(&[&self.sums[..], &[whole]].concat(), |_| true).binding.pop()?;
        Some((-rest.total, rest.rules().collect()))
    }

    pub fn rules(&self) -> Vec<usize> {
        self.owners.concat()
    }

    pub fn rules_of(&self, contact: &Contact) -> &[usize] {
        &self.owners[contact.condition]
    }

    /// Why the solver failed, in terms of rules.
    pub fn failure(&self, cause: NoSolution) -> Failure {
        let NoSolution::Unmet { condition, reached, against } = &cause else {
            return cause.into();
        };
        let named = condition.iter().chain(against).flat_map(|&k| &self.owners[k]);
        let mut rules: Vec<_> = named.copied().collect();
        if rules.is_empty() {
            rules = self.rules();
        }
        let nearest = match (condition.map(|k| (k, &self.all[k])), *reached) {
            (Some((k, Condition::Length { total, .. })), Some(reached)) => {
                Nearest::Share((reached - self.starts[k]) / (total - self.starts[k]))
            }
            (None, Some(length)) => Nearest::Length(length),
            _ => Nearest::Unknown,
        };
        Failure { rules, nearest, cause }
    }
}

//! The changes that set rules, and how rules follow paths that are split, joined or deleted.

use super::Draft;
use crate::change::{Refusal, guard};
use crate::model::succession::Succession;
use crate::{Edit, History, NamedPath, Rule, RuleId};

impl Draft<'_> {
    /// The history as it will be after the edits so far.
    fn trial(&self) -> History {
        let mut trial = self.history.fork();
        self.outcome.edits.iter().for_each(|edit| trial.edit(edit.clone()));
        trial
    }

    /// Reshapes the trial so that its rule with this index holds.
    fn meet(&mut self, trial: &mut History, index: usize) -> Result<(), Refusal> {
        let refusal =
            |conflict| Refusal::of(conflict, self.document, trial.document(), Some(index));
        let kept = self.keeper.meet(trial.document(), index).map_err(refusal)?;
        let edit = Edit::Update(kept.paths);
        guard::edit(trial.document(), &edit)?;
        self.outcome.detour = self.outcome.detour.or(kept.detour);
        self.outcome.edits.push(edit.clone());
        trial.edit(edit);
        Ok(())
    }

    /// The base of a live modification may not meet the rule, so that is applied.
    pub(super) fn set_rule(&mut self, mut rule: Rule) -> Result<(), Refusal> {
        rule.check(self.document)
            .map_err(|cause| hodo_core::NoSolution::BadParameter(cause.into()))?;
        rule.check_corners(self.document).map_err(|cause| Refusal::Invalid(cause.to_owned()))?;
        let (mut rules, for_marks) =
            (self.document.rules.clone(), self.document.rules_for_marks(&rule));
        let index = rules.iter().position(|old| rule.replaces(old)).unwrap_or(rules.len());
        rule.id = rules.get(index).map_or(rule.id, |old| old.id);
        let is_new = index == rules.len();
        rules.splice(index..rules.len().min(index + 1), [rule]);
        rules.extend(for_marks.into_iter().filter(|_| is_new));
        self.end_live();
        self.push(Edit::Rules(rules))?;
        self.meet(&mut self.trial(), index)
    }

    pub(super) fn remove_rule(&mut self, id: RuleId) -> Result<(), Refusal> {
        let mut rules = self.document.rules.clone();
        rules.remove(self.document.rule_index(id).ok_or_else(|| Refusal::missing("rule"))?);
        self.keeper.settle();
        self.push(Edit::Rules(rules))
    }

    pub(super) fn restore_rules(&mut self) -> Result<(), Refusal> {
        let mut trial = self.trial();
        for index in self.document.broken_rules() {
            let refusal = self.meet(&mut trial, index).err();
            self.outcome.unrestored.extend(refusal);
        }
        if !self.outcome.edits.is_empty() {
            self.end_live();
        }
        Ok(())
    }

    /// Gives rules, by their indices, new spans or none.
    pub(super) fn follow_rules(
        &mut self,
        followed: Vec<(usize, Option<Rule>)>,
    ) -> Result<(), Refusal> {
        if followed.is_empty() {
            return Ok(());
        }
        let mut rules: Vec<_> = self.document.rules.iter().cloned().map(Some).collect();
        for (k, rule) in followed {
            self.outcome.lost.extend(rule.is_none().then(|| self.document.rules[k].id()));
            rules[k] = rule;
        }
        self.push(Edit::Rules(rules.into_iter().flatten().collect()))
    }

    pub(super) fn exchange(
        &mut self,
        out: Vec<usize>,
        new: Vec<(usize, NamedPath)>,
    ) -> Result<(), Refusal> {
        let (document, indices) = (self.document, Vec::from_iter(new.iter().map(|(i, _)| *i)));
        if document.live_path().is_some_and(|path| out.contains(&path)) {
            self.end_live();
        }
        self.push(Edit::Exchange(out.clone(), new))?;
        if document.rules.is_empty() {
            return Ok(());
        }
        let mut trial = self.trial();
        let (old, after) = (out.iter().map(|&i| &document.paths[i]), trial.document());
        let succession = Succession::new(old, indices.iter().map(|&i| &after.paths[i]), true);
        let (mut followed, mut wanted) = (Vec::new(), Vec::new());
        for (k, rule) in document.rules.iter().enumerate() {
            if rule.paths().any(|id| succession.old(id).is_some()) {
                let new = rule.followed(&succession).filter(|new| new.check(after).is_ok());
                // Closing a gap between two paths changes their length a little.
                let is_missed = |new: &Rule| new.is_on && !new.holds(after) && rule.holds(document);
                wanted.extend(new.as_ref().is_some_and(is_missed).then_some(rule));
                followed.push((k, new));
            }
        }
        self.follow_rules(followed)?;
        if !wanted.is_empty() {
            self.end_live();
            trial = self.trial();
        }
        wanted.into_iter().try_for_each(|rule| {
            let index =
                trial.document().rule_index(rule.id()).ok_or_else(|| Refusal::missing("rule"))?;
            // The refusal is worded from the document as it stays, in which the rule has its old spans.
            self.meet(&mut trial, index).map_err(|mut refusal| {
                if let Refusal::Conflict { wanted: Some(wanted), .. } = &mut refusal {
                    **wanted = rule.clone();
                }
                refusal
            })
        })
    }
}

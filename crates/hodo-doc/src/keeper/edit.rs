//! Keeping the rules after paths have been edited by other means.

use std::collections::BTreeSet;

use hodo_core::Effort;

use super::attempt::{Attempt, Cause};
use super::conflict::Failure;
use super::part::Part;
use super::{Conflict, Keeper, Kept, kept};
use crate::model::succession::Succession;
use crate::{Document, NamedPath, NodeId, PathId, Rule};

/// How an edit came about, and so what the rules may do to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Manner {
    /// The rules may reshape the edited paths.
    Edit,
    /// The same, and what has moved passes through no obstacle on its way.
    Move,
    /// As a move, but the edited paths have to stay as they are given.
    Exact,
}

impl Keeper {
    /// Takes in edited paths, as for [`Edit::Update`](crate::Edit::Update). The nodes that are
    /// `held` stay where they were put, unless that is too near an obstacle.
    pub fn update(
        &mut self,
        document: &Document,
        paths: Vec<(usize, NamedPath)>,
        held: &[(PathId, NodeId)],
        manner: Manner,
    ) -> Result<Kept, Conflict> {
        let has_curve = |(i, new): &(usize, NamedPath)| {
            document.paths.get(*i).is_some_and(|old| old.path != new.path)
        };
        let (mut edits, mut others): (Vec<_>, Vec<_>) = paths.into_iter().partition(has_curve);
        edits.iter_mut().for_each(|(i, new)| new.take_id_of(&document.paths[*i]));
        let rules = followed(document, &edits);
        let mut cause = Cause {
            edited: edits.iter().map(|(_, new)| new.id()).collect(),
            held: held.to_vec(),
            is_motion: manner != Manner::Edit,
            is_exact: manner == Manner::Exact,
            ..Cause::default()
        };
        let ruled: BTreeSet<_> = document.rules.iter().flat_map(Rule::paths).collect();
        cause.edited.retain(|id| ruled.contains(id));
        let mut part = Part::new(document, cause.edited.iter().copied().collect(), None);
        for (k, rule) in rules.iter().rev() {
            match (part.rules.binary_search(k), rule) {
                (Ok(local), Some(rule)) => part.now.rules[local] = rule.clone(),
                (Ok(local), None) => drop((part.rules.remove(local), part.now.rules.remove(local))),
                _ => {}
            }
        }
        others.extend(edits.extract_if(.., |(i, _)| part.paths.binary_search(i).is_err()));

        let effort = if cause.is_motion { Effort::for_move } else { Effort::new };
        let effort = self.progress.stopping(effort(part.now.segment_count()));
        let (effort, edits) = (&effort, (&edits[..], manner));
        let mut result = self.repair(&part, &cause, effort, edits);
        let is_clearance = |&k: &usize| part.now.rules[k].kind.has_obstacles();
        if !held.is_empty() && result.as_ref().is_err_and(|why| why.rules.iter().any(is_clearance))
        {
            cause.held.clear();
            result = self.repair(&part, &cause, effort, edits);
        }
        // Only a length that could not be followed is worth a stiff attempt.
        if result
            .as_ref()
            .is_err_and(|why| why.rules.iter().any(|&k| part.now.rules[k].kind.is_link()))
        {
            cause.is_stiff = true;
            result = result.or_else(|why| self.repair(&part, &cause, effort, edits).or(Err(why)));
        }
        let mut kept = result.map_err(|failure| failure.conflict(&part.rules, None))?;
        others.retain(|(i, _)| kept.paths.binary_search_by_key(i, |(j, _)| *j).is_err());
        kept.paths.extend(others);
        kept.paths.sort_by_key(|(i, _)| *i);
        Ok(Kept { rules, ..kept })
    }

    fn repair(
        &mut self,
        part: &Part,
        cause: &Cause,
        effort: &Effort,
        (edits, manner): (&[(usize, NamedPath)], Manner),
    ) -> Result<Kept, Failure> {
        let mut draft = part.now.clone();
        for (i, new) in edits {
            draft.paths[part.paths.partition_point(|other| other < i)] = new.clone();
        }
        let [draft, before] = [draft, part.now.clone()].map(|state| self.unwound(state, cause));
        let mut attempt = Attempt::new(part, cause, effort, draft, &[])?;
        for (k, length) in attempt.atoms.lengths(&attempt.draft).into_iter().enumerate() {
            let span = attempt.atoms.spans[k];
            let is_edited = cause.edited.contains(&span.path);
            attempt.changed[k] = is_edited && before.length_of(&[span]) != Some(length);
            attempt.fixed[k] |= is_edited && manner == Manner::Exact;
        }
        attempt.finish()?;
        let (kept, moved) = kept(part, attempt);
        self.remember(moved, cause);
        Ok(kept)
    }
}

/// The rules that name other nodes after some edits, or that are lost.
fn followed(document: &Document, edits: &[(usize, NamedPath)]) -> Vec<(usize, Option<Rule>)> {
    let old = edits.iter().map(|(i, _)| &document.paths[*i]);
    let succession = Succession::new(old, edits.iter().map(|(_, new)| new), false);
    let follow = |(k, rule): (usize, &Rule)| {
        rule.paths().find_map(|id| succession.old(id))?;
        let new = rule.followed(&succession);
        (new.as_ref() != Some(rule)).then_some((k, new))
    };
    document.rules.iter().enumerate().filter_map(follow).collect()
}

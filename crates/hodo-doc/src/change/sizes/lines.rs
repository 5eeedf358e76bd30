//! Keeping the lines of one piece together: its cut line beside its sew line, and its fold line on its fold.

use std::collections::{BTreeMap, HashSet};

use hodo_core::Segment;

use super::carry::{self, Relation};
use super::{follower, rules};
use crate::change::Refusal;
use crate::model::succession::Succession;
use crate::{Document, Edit, History, PieceRole};

/// Where the step has reshaped one of them and left the other, the other follows.
pub(super) fn follow(history: &mut History, before: &Document) -> Result<(), Refusal> {
    let now = history.document();
    let earlier: BTreeMap<_, _> =
        before.paths.iter().enumerate().map(|(i, named)| (named.id(), i)).collect();
    let old = |i: usize| earlier.get(&now.paths[i].id()).copied();
    let is_changed =
        |i: usize| old(i).is_none_or(|old| before.paths[old].path != now.paths[i].path);
    let (mut updated, mut gone) = (BTreeMap::new(), Vec::new());
    let lost_folds: HashSet<_> = before
        .folds
        .iter()
        .filter(|fold| now.folds.len() < before.folds.len() && !now.folds.contains(fold))
        .map(|fold| fold.span.path)
        .collect();
    for (i, new) in now.paths.iter().enumerate() {
        let other_role = match new.role() {
            Some(PieceRole::Outline) => PieceRole::Sew,
            Some(PieceRole::Sew) => PieceRole::Outline,
            _ => continue,
        };
        let Some(k) = old(i).filter(|_| is_changed(i) || lost_folds.contains(&new.id())) else {
            continue;
        };
        let (was, others) = (
            &before.paths[k],
            Vec::from_iter(now.piece_of(i).into_iter().filter(|&j| !is_changed(j))),
        );
        let with_role =
            |role| others.iter().copied().filter(move |&j| now.paths[j].role() == Some(role));
        let is_reshaped = is_changed(i)
            && was.path.is_closed()
            && new.path.is_closed()
            && !Succession::new([was], [new], false).reverses(was);
        let mut shown = new;
        for j in
            with_role(other_role).filter(|&j| is_reshaped && now.paths[j].path.is_closed()).take(1)
        {
            let cause = || {
                Refusal::Invalid(
                    "the cut line and the sew line of the piece cannot stay parallel".to_owned(),
                )
            };
            updated.insert(
                j,
                carry::carried(&now.paths[j], [was, new], Relation::Parallel).ok_or_else(cause)?,
            );
        }
        let (mut outline, mut old_outline) = (i, k);
        if let Some((j, new)) =
            with_role(PieceRole::Outline).find_map(|j| Some((j, updated.get(&j)?)))
        {
            (outline, old_outline, shown) = (j, old(j).unwrap_or(k), new);
        }
        let old_line =
            before.fold_of(old_outline).and_then(|fold| fold.line(&before.paths[old_outline]).ok());
        let line = now.fold_of(outline).and_then(|fold| fold.line(shown).ok());
        for j in with_role(PieceRole::Fold).filter(|_| old_line.is_some() && old_line != line) {
            let Some([from, to]) = line else {
                gone.push(j);
                continue;
            };
            let line = Segment::line(from, to);
            let is_along =
                (line.tangent(0.0) / now.paths[j].path.segments()[0].tangent(0.0)).re > 0.0;
            updated.insert(
                j,
                now.paths[j].reshaped(if is_along { line } else { Segment::line(to, from) }.into()),
            );
        }
    }
    let ids = updated.values().map(|named| named.id()).collect();
    gone.sort_unstable();
    gone.dedup();
    let edits = [
        (!updated.is_empty()).then(|| Edit::Update(updated.into_iter().collect())),
        (!gone.is_empty()).then(|| Edit::Exchange(gone, Vec::new())),
    ];
    for edit in edits.into_iter().flatten() {
        follower::make(history, edit)?;
    }
    rules::restore(history, before, &ids, &[])
}

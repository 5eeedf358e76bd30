//! Holding edits against the locked layers, the pins, the folds and the limits.

use std::collections::HashMap;

use super::edit::rise_below;
use super::refusal::Refusal;
use crate::attached::Attached;
use crate::document::attached::{List, Listed, each_kind};
use crate::document::check::check_rules;
use crate::document::operations::check_operations;
use crate::limits::{check_counts, check_segment, check_segment_count};
use crate::model::style::check_style;
use crate::model::succession::Succession;
use crate::{Document, Edit, Fold, Mark, NamedPath, Underlay};

/// A pinned node has moved if it is this share of its path's length from where it was.
const MOVED: f64 = 1e-9;

/// Paths that take the place of those with their indices.
pub(super) fn update(document: &Document, paths: &[(usize, NamedPath)]) -> Result<(), Refusal> {
    let out: Vec<_> = paths.iter().map(|(i, _)| *i).collect();
    exchange(document, &out, paths)
}

fn exchange(document: &Document, out: &[usize], new: &[(usize, NamedPath)]) -> Result<(), Refusal> {
    let (paths, size) = (&document.paths, |named: &NamedPath| named.path.segments().len());
    if !rise_below(out.iter().copied(), paths.len())
        || !rise_below(new.iter().map(|(i, _)| *i), paths.len() + new.len() - out.len())
    {
        return Err(Refusal::missing("path"));
    }
    unlocked(document, out.iter().map(|&i| &paths[i].layer))?;
    let (lost, gained): (usize, usize) = (
        out.iter().map(|&i| size(&paths[i])).sum(),
        new.iter().map(|(_, named)| size(named)).sum(),
    );
    if gained > lost {
        check_segment_count(document.segment_count() + gained - lost)?;
    }
    for (i, named) in new {
        check_style(&named.style)?;
        named.motion.map_or(Ok(()), |limits| limits.check())?;
        let old = paths.get(*i).map_or(&[][..], |old| old.path.segments());
        let changed = named
            .path
            .segments()
            .iter()
            .enumerate()
            .filter(|&(j, segment)| old.get(j) != Some(segment));
        changed.into_iter().try_for_each(|(_, segment)| check_segment(segment))?;
    }
    Ok(())
}

pub(super) fn unlocked<'a>(
    document: &Document,
    layers: impl IntoIterator<Item = &'a Option<String>>,
) -> Result<(), Refusal> {
    let locked = document.layers_where(|layer| layer.locked);
    let name = layers
        .into_iter()
        .find(|layer| locked.contains(layer))
        .and_then(|layer| document.lock_on(layer));
    name.map_or(Ok(()), |name| Err(Refusal::Locked(name.to_owned())))
}

/// A node that stays pinned has to stay where it is.
pub(super) fn pins(
    document: &Document,
    &(path, ref new): &(usize, NamedPath),
) -> Result<(), Refusal> {
    let (old, near) = (&document.paths[path], std::cell::OnceCell::new());
    let has_moved = |&node: &usize| {
        let now = new.node_index(old.node_id(node)).filter(|&now| new.is_pinned(now));
        let points = old.path.node(node).zip(now.and_then(|now| new.path.node(now)));
        points.is_some_and(|(a, b)| {
            (a - b).norm() > *near.get_or_init(|| MOVED * old.path.arc_length())
        })
    };
    let moved = (0..old.path.node_count()).filter(|&node| old.is_pinned(node)).find(has_moved);
    moved.map_or(Ok(()), |node| Err(Refusal::Pinned { path, node }))
}

/// A path that has a fold has to keep its edge, and keep that straight.
pub(super) fn folds(document: &Document, paths: &[(usize, NamedPath)]) -> Result<(), Refusal> {
    for (i, new) in paths.iter().filter(|_| !document.folds.is_empty()) {
        let (old, mut new) = (&document.paths[*i], new.clone());
        let Some(fold) = document.fold_of(*i).filter(|fold| fold.line(old).is_ok()) else {
            continue;
        };
        new.take_id_of(old);
        let (fold, succession) =
            (std::slice::from_ref(fold), Succession::new([old], [&new], false));
        let followed = Fold::followed(fold, &[], &succession);
        if followed.as_deref().unwrap_or(fold).iter().any(|fold| fold.line(&new).is_err()) {
            return Err(Refusal::Invalid(
                "a fold has to stay a straight line; remove it first".to_owned(),
            ));
        }
    }
    Ok(())
}

/// For things that lie on no layer but their path's. Those on a locked path stay as they are.
fn on_locked_paths<T: Listed>(document: &Document, new: &[T]) -> Result<(), Refusal> {
    let locked = document.layers_where(|layer| layer.locked);
    let is_altered = |named: &&NamedPath| {
        let is_on = |thing: &&T| thing.paths() == [named.id()];
        locked.contains(&named.layer)
            && !T::of(document).iter().filter(is_on).eq(new.iter().filter(is_on))
    };
    unlocked(document, document.paths.iter().filter(is_altered).map(|named| &named.layer))
}

/// The marks and the folds that a list brings in have to be on paths that can have them.
pub(super) fn additions(document: &Document, list: &List) -> Result<(), Refusal> {
    let paths: HashMap<_, _> = document.paths.iter().map(|named| (named.id(), named)).collect();
    let lost = |noun: &str| Refusal::Invalid(format!("the {noun} is on no path of the drawing"));
    for mark in Mark::in_list(list).into_iter().flatten() {
        let named = paths.get(&mark.span.path).ok_or_else(|| lost("mark"))?;
        if named.place_of(mark.span, 0).is_none() && !document.marks.contains(mark) {
            return Err(lost("mark"));
        }
    }
    for fold in
        Fold::in_list(list).into_iter().flatten().filter(|fold| !document.folds.contains(fold))
    {
        let named = paths.get(&fold.span.path).ok_or_else(|| lost("fold"))?;
        fold.line(named).map_err(|cause| Refusal::Invalid(cause.to_owned()))?;
    }
    Ok(())
}

/// Any edit in its [general](Edit::general) form, except for its pins.
pub(super) fn edit(document: &Document, edit: &Edit) -> Result<(), Refusal> {
    fn attached<T: Listed>(document: &Document, list: &List) -> Result<(), Refusal> {
        let Some(new) = T::in_list(list) else { return Ok(()) };
        let (locked, mut rest) = (document.layers_where(|layer| layer.locked), new.iter());
        let is_altered =
            |old: &&T| locked.contains(old.layer()) && !rest.any(|thing| thing == *old);
        unlocked(document, T::of(document).iter().filter(is_altered).map(T::layer))?;
        Ok(T::check_all(new)?)
    }
    match edit {
        Edit::Update(paths) => update(document, paths).and_then(|()| folds(document, paths)),
        Edit::Exchange(out, new) => exchange(document, out, new),
        Edit::Attached(list) => {
            Mark::in_list(list).map_or(Ok(()), |new| on_locked_paths(document, new))?;
            Fold::in_list(list).map_or(Ok(()), |new| on_locked_paths(document, new))?;
            each_kind!(attached(document, list)).into_iter().collect()
        }
        Edit::Operations(operations) => Ok(check_operations(operations)?),
        Edit::Rules(rules) => Ok(check_rules(rules)?),
        Edit::Layers(layers) => Ok(check_counts(layers.len(), 0)?),
        Edit::Underlay(underlay) => Ok(underlay.iter().try_for_each(Underlay::check)?),
        Edit::Replace(other) => Ok(other.check()?),
        _ => Ok(()),
    }
}

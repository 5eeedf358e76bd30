//! What one step has done to the size that leads.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use crate::attached::Attached;
use crate::model::succession::Succession;
use crate::{Document, Fold, Label, Mark, NamedPath, PathId, PathOffset, Rule};

/// A thing before and after the step. One that only followed its path has not changed.
pub(super) struct Changed<T> {
    /// With its index before the step.
    pub old: Option<(usize, T)>,
    pub new: Option<T>,
}

pub(super) struct Step<'a> {
    pub before: &'a Document,
    pub after: &'a Document,
    /// The index of the size.
    pub leader: usize,
    pub paths: Vec<Changed<&'a NamedPath>>,
    /// The paths of any size that the step has changed itself.
    pub touched: HashSet<PathId>,
    pub rules: Vec<Changed<Rule>>,
    pub marks: Vec<Changed<Mark>>,
    pub labels: Vec<Changed<Label>>,
    pub folds: Vec<Changed<Fold>>,
    pub offsets: Vec<Changed<PathOffset>>,
}

impl<T> Changed<T> {
    pub fn latest(&self) -> Option<&T> {
        self.new.as_ref().or(self.old.as_ref().map(|(_, old)| old))
    }
}

/// The differences between two lists whose items have keys. The indices are those in `before`.
fn differences<T: Clone, K: Eq + Hash>(
    [before, expected, after]: [&[T]; 3],
    key: impl Fn(&T) -> K,
    is_same: impl Fn(&T, &T) -> bool,
) -> Vec<Changed<T>> {
    let indices: HashMap<_, _> =
        before.iter().enumerate().map(|(k, thing)| (key(thing), k)).collect();
    let mut old: HashMap<_, _> = expected.iter().map(|thing| (key(thing), thing)).collect();
    let indexed = |thing: &T| Some((*indices.get(&key(thing))?, thing.clone()));
    let mut changes = Vec::new();
    for new in after {
        match old.remove(&key(new)) {
            Some(old) if is_same(old, new) => {}
            old => changes.push(Changed { old: old.and_then(indexed), new: Some(new.clone()) }),
        }
    }
    let gone = expected.iter().filter(|thing| old.contains_key(&key(thing)));
    changes.extend(gone.map(|thing| Changed { old: indexed(thing), new: None }));
    changes
}

impl<'a> Step<'a> {
    /// `None` if no size has changed.
    pub fn new(before: &'a Document, after: &'a Document, with_things: bool) -> Option<Self> {
        before.is_graded().then_some(())?;
        let [old, new] = [before, after].map(|state| Vec::from_iter(&state.paths));
        let mut paths =
            differences([&old, &old, &new], |named| named.id(), |a, b| a.is_identical_to(b));
        let old_paths = paths.iter().filter_map(|change| Some(change.old?.1));
        let is_exchange = paths.iter().any(|change| change.old.is_none() || change.new.is_none());
        let succession =
            Succession::new(old_paths, paths.iter().filter_map(|change| change.new), is_exchange);
        fn attached<T: Attached, K: Eq + Hash>(
            lists: Option<[&Vec<T>; 2]>,
            (paths, succession): (&[NamedPath], &Succession),
            key: impl Fn(&T) -> K,
        ) -> Vec<Changed<T>> {
            let Some([old, new]) = lists else { return Vec::new() };
            let expected = T::followed(old, paths, succession);
            differences([old, expected.as_ref().unwrap_or(old), new], key, T::eq)
        }
        let (states, way) =
            (with_things.then_some([before, after]), (&after.paths[..], &succession));
        let marks =
            attached(states.map(|both| both.map(|state| &state.marks)), way, |mark| mark.id.0);
        let labels = attached(states.map(|both| both.map(|state| &state.labels)), way, Label::id);
        let folds =
            attached(states.map(|both| both.map(|state| &state.folds)), way, |fold| fold.span.path);
        let offsets =
            attached(states.map(|both| both.map(|state| &state.offsets)), way, |offset| {
                (offset.paths.clone(), offset.distance.to_bits())
            });
        let asks = |rule: &Rule| (rule.kind, rule.value, rule.is_on, rule.slides.len());
        let rules = differences([&before.rules, &before.rules, &after.rules], Rule::id, |a, b| {
            asks(a) == asks(b)
        });

        let touched: Vec<_> =
            paths.iter().filter_map(|change| Some(change.latest()?.id())).collect();
        fn ids<T: Attached>(changes: &[Changed<T>]) -> impl Iterator<Item = PathId> {
            changes.iter().flat_map(Changed::latest).flat_map(T::paths).copied()
        }
        let ruled = rules.iter().flat_map(Changed::latest).flat_map(Rule::paths);
        let mut all = touched
            .iter()
            .copied()
            .chain(ruled)
            .chain(ids(&marks))
            .chain(ids(&labels))
            .chain(ids(&folds))
            .chain(ids(&offsets));
        let size =
            |state: &Document, id| state.size_index(&state.paths[state.path_index(id)?].layer);
        let leader = all.find_map(|id| size(after, id).or_else(|| size(before, id)))?;
        drop(all);
        paths.retain(|change| {
            change
                .old
                .map(|(_, old)| old)
                .into_iter()
                .chain(change.new)
                .any(|named| after.size_index(&named.layer) == Some(leader))
        });
        Some(Self {
            before,
            after,
            leader,
            paths,
            touched: touched.into_iter().collect(),
            rules,
            marks,
            labels,
            folds,
            offsets,
        })
    }

    /// Whether a rule was set. The curves then changed only to meet it, as those of each size will.
    pub fn sets_rule(&self) -> bool {
        self.rules.iter().any(|change| change.new.is_some())
            && self.paths.iter().all(|change| change.old.is_some())
    }
}

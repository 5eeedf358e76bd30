//! The elementary edits, each of which gives its own reverse.

use std::mem::{discriminant, replace};

use hodo_core::Path;

use crate::document::attached::{List, Listed};
use crate::model::succession::Succession;
use crate::{
    Document, Fold, Label, Layer, Live, LiveSpan, Mark, NamedPath, Operation, PathOffset, Rule,
    Underlay, Units,
};

/// One elementary alteration of a document. Paths are counted from 0.
///
/// The live modification stays with its path as others come and go, and ends with it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "callers build `Insert` with a plain path")]
pub enum Edit {
    /// Gives a path new geometry. Its nodes keep their ids as in [`NamedPath::reshaped`].
    Reshape(usize, Path),
    /// Gives a path a new name.
    Rename(usize, Option<String>),
    /// Puts in a path, so that it has this index.
    Insert(usize, NamedPath),
    /// Takes out a path.
    Remove(usize),
    /// Sets or ends the live modification.
    Live(Option<Box<Live>>),
    /// Declares another unit. The numbers stay.
    Units(Units),
    /// Sets the list of layers, as to hide or lock one.
    Layers(Vec<Layer>),
    /// Puts another document in place of this one, as after scaling it.
    Replace(Box<Document>),
    /// Puts paths in place of those with these rising indices, whose ids they take.
    Update(Vec<(usize, NamedPath)>),
    /// Takes out the paths with the first rising indices. Then it puts in others, so that they have
    /// the second rising indices.
    Exchange(Vec<usize>, Vec<(usize, NamedPath)>),
    /// Sets the list of labels.
    Labels(Vec<Label>),
    /// Sets or removes the picture to trace.
    Underlay(Option<Underlay>),
    /// Sets or ends the live modification of a span.
    LiveSpan(Option<Box<LiveSpan>>),
    /// Sets the list of rules. No curve changes.
    Rules(Vec<Rule>),
    /// Sets the list of stored offsets.
    Offsets(Vec<PathOffset>),
    /// Sets the list of marks.
    Marks(Vec<Mark>),
    /// Sets the list of folds.
    Folds(Vec<Fold>),
    /// Sets the list of operations.
    Operations(Vec<Operation>),
    /// Sets the list of one kind of attached thing.
    #[doc(hidden)]
    Attached(List),
}

pub(super) fn rise_below(indices: impl Iterator<Item = usize> + Clone, end: usize) -> bool {
    indices.clone().is_sorted_by(|a, b| a < b) && indices.last().is_none_or(|last| last < end)
}

impl Edit {
    /// The same edit as an `Update`, an `Exchange` or an `Attached`, if it is a special case of one.
    /// `None` if there is no such path.
    pub(super) fn general(self, document: &Document) -> Option<Self> {
        let paths = &document.paths;
        Some(match self {
            Self::Reshape(i, path) => Self::Update(vec![(i, paths.get(i)?.reshaped(path))]),
            Self::Rename(i, name) => {
                Self::Update(vec![(i, NamedPath { name, ..paths.get(i)?.clone() })])
            }
            Self::Insert(i, named) => Self::Exchange(vec![], vec![(i, named)]),
            Self::Remove(i) => Self::Exchange(vec![i], vec![]),
            Self::Labels(labels) => Self::Attached(Label::list(labels)),
            Self::Offsets(offsets) => Self::Attached(PathOffset::list(offsets)),
            Self::Marks(marks) => Self::Attached(Mark::list(marks)),
            Self::Folds(folds) => Self::Attached(Fold::list(folds)),
            other => other,
        })
    }

    /// Makes the change and returns its reverse; `None` if there is no such path.
    ///
    /// The reverse of any change to paths is an `Update` or an `Exchange`.
    pub(super) fn apply(self, document: &mut Document) -> Option<Self> {
        let paths = &mut document.paths;
        Some(match self {
            Self::Update(mut new) => {
                rise_below(new.iter().map(|(i, _)| *i), paths.len()).then_some(())?;
                for (i, named) in &mut new {
                    named.take_id_of(&paths[*i]);
                    std::mem::swap(named, &mut paths[*i]);
                }
                Self::Update(new)
            }
            Self::Exchange(out, new) => {
                let count = (paths.len() + new.len()).checked_sub(out.len())?;
                let indices: Vec<_> = new.iter().map(|(i, _)| *i).collect();
                (rise_below(out.iter().copied(), paths.len())
                    && rise_below(indices.iter().copied(), count))
                .then_some(())?;
                Self::Exchange(indices, exchange(paths, &out, new))
            }
            Self::Live(live) => {
                Self::Live(replace(&mut document.live, live.map(|live| *live)).map(Box::new))
            }
            Self::LiveSpan(live) => Self::LiveSpan(
                replace(&mut document.live_span, live.map(|live| *live)).map(Box::new),
            ),
            Self::Units(units) => Self::Units(replace(&mut document.units, units)),
            Self::Layers(layers) => Self::Layers(replace(&mut document.layers, layers)),
            Self::Rules(rules) => Self::Rules(replace(&mut document.rules, rules)),
            Self::Operations(all) => Self::Operations(replace(&mut document.operations, all)),
            Self::Attached(mut list) => {
                list.swap_with(document);
                Self::Attached(list)
            }
            Self::Underlay(underlay) => Self::Underlay(replace(&mut document.underlay, underlay)),
            Self::Replace(other) => Self::Replace(Box::new(replace(document, *other))),
            special => special.general(document)?.apply(document)?,
        })
    }

    /// The attached things that differ once they have followed the change that this reverses.
    pub(super) fn attached_after(&self, document: &Document) -> Vec<List> {
        let (old, new): (_, Vec<_>) = match self {
            Self::Update(old) => (old, old.iter().map(|(i, _)| *i).collect()),
            Self::Exchange(new, old) => (old, new.clone()),
            _ => return Vec::new(),
        };
        let (old, new) =
            (old.iter().map(|(_, named)| named), new.iter().map(|&i| &document.paths[i]));
        document.attached_after(&Succession::new(old, new, self.renumbers_paths()))
    }

    pub(super) fn renumbers_paths(&self) -> bool {
        matches!(self, Self::Exchange(..) | Self::Replace(_))
    }

    /// What remains of this reversal when an `earlier` one takes back the same things.
    pub(super) fn less(self, earlier: &Self) -> Option<Self> {
        match (self, earlier) {
            (Self::Update(mut paths), Self::Update(others)) => {
                paths.retain(|(i, _)| others.binary_search_by_key(i, |(j, _)| *j).is_err());
                (!paths.is_empty()).then_some(Self::Update(paths))
            }
            (Self::Attached(list), Self::Attached(other)) => {
                (discriminant(&list) != discriminant(other)).then_some(Self::Attached(list))
            }
            (this, _) => (discriminant(&this) != discriminant(earlier)).then_some(this),
        }
    }

    /// Whether the document is already as this edit would make it. Paths are not compared.
    pub(super) fn is_void(&self, document: &Document) -> bool {
        match self {
            Self::Live(live) => document.live.as_ref() == live.as_deref(),
            Self::LiveSpan(live) => document.live_span.as_ref() == live.as_deref(),
            Self::Units(units) => document.units == *units,
            Self::Layers(layers) => document.layers == *layers,
            Self::Rules(rules) => document.rules == *rules,
            Self::Operations(operations) => document.operations == *operations,
            Self::Attached(list) => list.is_in(document),
            Self::Underlay(underlay) => document.underlay == *underlay,
            _ => false,
        }
    }
}

/// Returns the paths that were taken out. Those before the first change are not touched.
fn exchange(
    paths: &mut Vec<NamedPath>,
    out: &[usize],
    new: Vec<(usize, NamedPath)>,
) -> Vec<(usize, NamedPath)> {
    let first = out.first().copied().into_iter().chain(new.first().map(|(i, _)| *i)).min();
    let first = first.unwrap_or(paths.len());
    let rest = (first..).zip(paths.split_off(first));
    let (removed, kept): (Vec<_>, Vec<_>) = rest.partition(|(i, _)| out.binary_search(i).is_ok());
    let mut kept = kept.into_iter().map(|(_, named)| named);
    for (index, named) in new {
        paths.extend(kept.by_ref().take(index - paths.len()));
        paths.push(named);
    }
    paths.extend(kept);
    removed
}

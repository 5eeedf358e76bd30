//! The sizes of a graded pattern.
//!
//! Every size has paths, marks and rules of its own, on the layer of its name and the sublayers of that.
//! So to show a size is to hide the others, and only [`History`](crate::History) has to know that
//! they change together.

use std::collections::HashMap;

use crate::error::quoted;
use crate::{Document, FileError, Layer, PathId, Rule};

/// The twins in one size, by the ids of the paths of another.
pub(crate) type Twins = HashMap<PathId, PathId>;

impl Document {
    /// The names of the sizes of a garment, in the order of its file.
    pub fn sizes(&self) -> &[String] {
        &self.garment.sizes
    }

    /// The size that the pattern was drawn in.
    pub fn base_size(&self) -> Option<&str> {
        self.sizes().get(self.garment.base).map(String::as_str)
    }

    /// The size of the path with this index.
    pub fn size_of(&self, path: usize) -> Option<&str> {
        let named = self.paths.get(path)?;
        let only = (self.sizes().len() == 1 && named.member.is_some()).then_some(0);
        Some(&self.sizes()[only.or(self.size_index(&named.layer))?])
    }

    /// Whether it has several sizes.
    #[doc(hidden)]
    pub fn is_graded(&self) -> bool {
        self.sizes().len() > 1
    }

    /// In a graded pattern, the index of the size that a layer belongs to.
    #[doc(hidden)]
    pub fn size_index(&self, layer: &Option<String>) -> Option<usize> {
        let name = layer.as_deref().filter(|_| self.is_graded())?;
        let index = |name: &str| self.sizes().iter().position(|size| size == name);
        index(name).or_else(|| index(name.rsplit_once('/')?.0))
    }

    /// The index of the size on show. If several are, the base size comes first.
    #[doc(hidden)]
    pub fn shown_size(&self) -> Option<usize> {
        let is_shown = |&size: &usize| {
            self.layers.iter().any(|layer| !layer.hidden && layer.name == self.sizes()[size])
        };
        [self.garment.base]
            .into_iter()
            .chain(0..self.sizes().len())
            .filter(|_| self.is_graded())
            .find(is_shown)
    }

    /// The layers with only one size on show. Its sublayers are hidden and locked as those of the last one were.
    #[doc(hidden)]
    pub fn layers_showing(&self, size: usize) -> Vec<Layer> {
        let (last, mut layers) =
            (self.shown_size().map(|last| &self.sizes()[last]), self.layers.clone());
        for layer in &mut layers {
            let is_like = |old: &&Layer| {
                last.is_some() && old.parent.as_ref() == last && old.own_name() == layer.own_name()
            };
            if self.sizes().contains(&layer.name) {
                layer.hidden = layer.name != self.sizes()[size];
            } else if layer.parent.as_ref() == Some(&self.sizes()[size])
                && let Some(old) = self.layers.iter().find(is_like)
            {
                (layer.hidden, layer.locked) = (old.hidden, old.locked);
            }
        }
        layers
    }

    /// The layer of one size that stands for a layer of another.
    pub(crate) fn layer_in(&self, layer: &Option<String>, size: usize) -> Option<String> {
        match (self.size_index(layer), layer) {
            (Some(own), Some(name)) => {
                let twin = format!("{}{}", self.sizes()[size], &name[self.sizes()[own].len()..]);
                let exists = self.layers.iter().any(|layer| layer.name == twin);
                Some(if exists { twin } else { self.sizes()[size].clone() })
            }
            _ => layer.clone(),
        }
    }

    /// For each size, the twins of the paths of one.
    pub(crate) fn twins(&self, of: usize) -> Vec<Twins> {
        let all = || {
            self.paths.iter().filter_map(|named| {
                let member = named.member.as_ref()?;
                Some(((&member.piece, member.line), self.size_index(&named.layer)?, named.id()))
            })
        };
        let own: HashMap<_, _> =
            all().filter(|(_, size, _)| *size == of).map(|(key, _, id)| (key, id)).collect();
        let mut twins = vec![Twins::new(); self.sizes().len()];
        all().for_each(|(key, size, id)| twins[size].extend(own.get(&key).map(|&own| (own, id))));
        twins
    }

    /// The index of the rule that stands in another size for the one with this index.
    pub(crate) fn twin_rule(&self, index: usize, twins: &Twins) -> Option<usize> {
        let own = &self.rules[index];
        let paths: Vec<_> = own.paths().map(|id| twins.get(&id).copied()).collect::<Option<_>>()?;
        let is_alike = |rule: &Rule| rule.kind.description().flag == own.kind.description().flag;
        counterpart(
            &self.rules,
            index,
            |rule| is_alike(rule) && rule.paths().eq(own.paths()),
            |rule| is_alike(rule) && rule.paths().eq(paths.iter().copied()),
        )
    }

    /// A copy with only the sizes of these names, all shown.
    pub(crate) fn with_sizes(&self, names: &[String]) -> Result<Self, FileError> {
        let index = |name: &String| {
            let exact = self.sizes().iter().position(|size| size == name);
            exact
                .or(self.sizes().iter().position(|size| size.eq_ignore_ascii_case(name)))
                .ok_or_else(|| {
                    let has = if self.sizes().is_empty() {
                        "none".to_owned()
                    } else {
                        self.sizes().join(", ")
                    };
                    FileError::because(format!(
                        "there is no size {}; the drawing has {has}",
                        quoted(name)
                    ))
                })
        };
        let chosen =
            names.iter().map(index).collect::<Result<std::collections::BTreeSet<_>, _>>()?;
        let first = *chosen.first().ok_or_else(|| FileError::because("no size is chosen"))?;
        let mut part = self
            .retaining(|layer| self.size_index(layer).is_none_or(|size| chosen.contains(&size)));
        let ids: std::collections::HashSet<_> = part.paths.iter().map(|named| named.id()).collect();
        part.offsets = part
            .offsets
            .iter()
            .filter_map(|offset| offset.copied(|id| ids.get(&id).copied()))
            .collect();
        part.labels.retain(|label| label.follows.is_none_or(|anchor| ids.contains(&anchor.path)));
        part.layers
            .iter_mut()
            .for_each(|layer| layer.hidden &= !self.sizes().contains(&layer.name));
        let base = if chosen.contains(&self.garment.base) { self.garment.base } else { first };
        part.garment.base = chosen.range(..base).count();
        part.garment.sizes = chosen.iter().map(|&size| self.sizes()[size].clone()).collect();
        Ok(part)
    }

    /// Takes over the sizes of a drawing that is being joined to this one, once it has that one's layers.
    pub(super) fn adopt_sizes(&mut self, other: &Self) {
        if !self.is_graded() && other.sizes().len() > self.sizes().len() {
            self.garment.clone_from(&other.garment);
        } else if self.is_graded() && other.is_graded() {
            let shown = self.shown_size().unwrap_or(self.garment.base);
            let new: Vec<_> =
                other.sizes().iter().filter(|size| !self.sizes().contains(size)).cloned().collect();
            self.garment.sizes.extend(new);
            self.layers = self.layers_showing(shown);
        }
    }
}

/// Things of two sizes correspond by their order. This finds the one of the other size that has the
/// same rank as an item has among those of its own, provided that both sizes have as many.
pub(crate) fn counterpart<T>(
    all: &[T],
    index: usize,
    is_own: impl Fn(&T) -> bool,
    is_other: impl Fn(&T) -> bool,
) -> Option<usize> {
    let others: Vec<_> = (0..all.len()).filter(|&k| is_other(&all[k])).collect();
    let count = |items: &[T]| items.iter().filter(|item| is_own(item)).count();
    others.get(count(&all[..index])).copied().filter(|_| count(all) == others.len())
}

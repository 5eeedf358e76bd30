//! The layers of a document, and the parts of it that they hold.

use std::collections::HashSet;

use super::attached::{Listed, each_kind};
use crate::error::quoted;
use crate::{Document, FileError, Layer, LayerSet};

/// A message lists this many layers at most.
const MOST_LISTED: usize = 12;

impl Document {
    /// The layers that pass a test, and all that lie in them.
    ///
    /// ```
    /// # let document = hodo_doc::Document::default();
    /// let hidden = document.layers_where(|layer| layer.hidden);
    /// let shown = document.paths.iter().filter(|path| !hidden.contains(&path.layer));
    /// # assert_eq!(shown.count(), 0);
    /// ```
    pub fn layers_where(&self, test: impl Fn(&Layer) -> bool) -> LayerSet<'_> {
        let mut set = LayerSet(HashSet::new());
        for layer in &self.layers {
            if test(layer) || set.contains(&layer.parent) {
                set.0.insert(&layer.name);
            }
        }
        set
    }

    /// The layer of each path and of each attached thing that is on one.
    #[doc(hidden)]
    pub fn used_layers(&self) -> impl Iterator<Item = &String> {
        fn of<T: Listed>(document: &Document) -> Vec<&Option<String>> {
            T::of(document).iter().map(T::layer).collect()
        }
        self.paths.iter().map(|named| &named.layer).chain(each_kind!(of(self)).concat()).flatten()
    }

    /// Lists the layers that are used, and no layer twice.
    pub(crate) fn complete_layers(&mut self) {
        let mut known = HashSet::new();
        self.layers.retain(|layer| known.insert(layer.name.clone()));
        let new =
            self.used_layers().filter(|&name| !known.contains(name) && known.insert(name.clone()));
        let mut new: Vec<_> = new.cloned().map(Layer::new).collect();
        self.layers.append(&mut new);
    }

    /// The layer of this name, or the one that it lies in, if that is locked.
    pub(crate) fn lock_on(&self, name: &Option<String>) -> Option<&str> {
        let mut name = name.as_ref()?;
        for layer in self.layers.iter().rev() {
            if layer.name == *name && layer.locked {
                return Some(&layer.name);
            } else if layer.name == *name {
                name = layer.parent.as_ref()?;
            }
        }
        None
    }

    /// Fails, and lists the layers, unless one has this name or the name is empty.
    #[doc(hidden)]
    pub fn check_layer(&self, name: &str) -> Result<(), FileError> {
        if name.is_empty() || self.layers.iter().any(|layer| layer.name == name) {
            return Ok(());
        }
        let mut listed: Vec<_> =
            self.layers.iter().take(MOST_LISTED).map(|layer| quoted(&layer.name)).collect();
        listed.extend((self.layers.len() > MOST_LISTED).then(|| "and more".to_owned()));
        let has = if listed.is_empty() { "none".to_owned() } else { listed.join(", ") };
        Err(FileError::because(format!(
            "there is no layer {}; the drawing has {has}",
            quoted(name)
        )))
    }

    /// A copy with only the layers of these names, all shown. `""` names what is on no layer.
    pub(crate) fn with_only(&self, names: &[String]) -> Result<Self, FileError> {
        // In a graded pattern, the name of a sublayer stands for that of every size.
        let in_sizes = self.layers.iter().filter(|layer| self.size_index(&layer.parent).is_some());
        let in_sizes: Vec<_> =
            in_sizes.filter(|layer| names.iter().any(|name| name == layer.own_name())).collect();
        let plain =
            names.iter().filter(|name| in_sizes.iter().all(|layer| layer.own_name() != *name));
        let names = &Vec::from_iter(plain.chain(in_sizes.iter().map(|layer| &layer.name)).cloned());
        names.iter().try_for_each(|name| self.check_layer(name))?;
        let chosen = self.layers_where(|layer| names.contains(&layer.name));
        let takes_loose = names.iter().any(String::is_empty);
        let mut part = self.retaining(|on| chosen.contains(on) || (takes_loose && on.is_none()));
        for layer in &mut part.layers {
            layer.hidden &= !names.contains(&layer.name);
            layer.parent.take_if(|parent| !chosen.0.contains(parent.as_str()));
        }
        Ok(part)
    }

    /// A copy with only the layers that pass a test, and what is on them.
    pub(crate) fn retaining(&self, test: impl Fn(&Option<String>) -> bool) -> Self {
        fn retain<T: Listed>(part: &mut Document, test: &dyn Fn(&Option<String>) -> bool) {
            T::of_mut(part).retain(|thing| test(thing.layer()));
        }
        let mut part = self.clone();
        let index = |path: usize| {
            test(&self.paths.get(path)?.layer)
                .then(|| self.paths[..path].iter().filter(|named| test(&named.layer)).count())
        };
        part.live.take_if(|live| index(live.place.path).map(|i| live.place.path = i).is_none());
        part.live_span
            .take_if(|live| index(live.place.path).map(|i| live.place.path = i).is_none());
        part.paths.retain(|named| test(&named.layer));
        let ids: HashSet<_> = part.paths.iter().map(|named| named.id()).collect();
        part.rules.retain(|rule| rule.paths().all(|id| ids.contains(&id)));
        each_kind!(retain(&mut part, &test));
        part.marks = self.marks_where(|k| ids.contains(&self.marks[k].span.path));
        part.folds =
            self.folds.iter().filter(|fold| ids.contains(&fold.span.path)).cloned().collect();
        part.layers.retain(|layer| test(&Some(layer.name.clone())));
        part
    }
}

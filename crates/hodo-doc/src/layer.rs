use std::collections::HashSet;

use crate::document::Unknown;
use crate::error::quoted;
use crate::{Colour, Document, FileError};

/// A message lists this many layers at most.
const MOST_LISTED: usize = 12;

/// A named group of paths and labels, as in SVG and DXF.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    /// No other layer of the document has it. A sublayer's is `Parent/Child`.
    pub name: String,
    /// The earlier layer that this one is part of.
    pub parent: Option<String>,
    /// A hidden layer is neither shown nor cut.
    pub hidden: bool,
    /// The editor leaves the paths of a locked layer alone.
    pub locked: bool,
    /// The colour that a CAD program gives the layer. Paths have their own.
    pub colour: Option<Colour>,
    pub(crate) unknown: Unknown,
}

impl Layer {
    /// A layer that is shown and can be edited.
    pub fn new(name: String) -> Self {
        let unknown = Unknown::new();
        Self { name, parent: None, hidden: false, locked: false, colour: None, unknown }
    }

    /// Its name without its parent's.
    pub fn own_name(&self) -> &str {
        let inner = |parent: &String| self.name.strip_prefix(parent)?.strip_prefix('/');
        self.parent.as_ref().and_then(inner).unwrap_or(&self.name)
    }
}

/// Some of a document's layers, with their sublayers.
#[derive(Clone, Debug)]
pub struct LayerSet<'a>(HashSet<&'a str>);

impl LayerSet<'_> {
    /// Whether the layer of a path or a label is one of them.
    pub fn contains(&self, layer: &Option<String>) -> bool {
        layer.as_deref().is_some_and(|name| self.0.contains(name))
    }
}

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

    /// Lists the layers that paths, offsets and labels name, and no layer twice.
    pub(crate) fn complete_layers(&mut self) {
        let mut known = HashSet::new();
        self.layers.retain(|layer| known.insert(layer.name.clone()));
        let used = self.paths.iter().map(|named| &named.layer);
        let used = used.chain(self.offsets.iter().map(|offset| &offset.layer));
        for name in used.chain(self.labels.iter().map(|label| &label.layer)).flatten() {
            if !known.contains(name) {
                known.insert(name.clone());
                self.layers.push(Layer::new(name.clone()));
            }
        }
    }

    /// A copy with only the layers of these names, all shown. `""` names what is on no layer.
    pub(crate) fn with_only(&self, names: &[String]) -> Result<Self, FileError> {
        let exists = |name: &String| self.layers.iter().any(|layer| layer.name == *name);
        if let Some(missing) = names.iter().find(|name| !name.is_empty() && !exists(name)) {
            let mut listed: Vec<_> =
                self.layers.iter().take(MOST_LISTED).map(|layer| quoted(&layer.name)).collect();
            listed.extend((self.layers.len() > MOST_LISTED).then(|| "and more".to_owned()));
            let has = if listed.is_empty() { "none".to_owned() } else { listed.join(", ") };
            let cause = format!("there is no layer {}; the drawing has {has}", quoted(missing));
            return Err(FileError::because(cause));
        }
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
        part.offsets.retain(|offset| test(&offset.layer));
        part.labels.retain(|label| test(&label.layer));
        part.layers.retain(|layer| test(&Some(layer.name.clone())));
        part
    }
}

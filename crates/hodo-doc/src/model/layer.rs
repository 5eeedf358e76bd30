use std::collections::HashSet;

use crate::Colour;
use crate::model::Unknown;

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
    /// No change moves or removes what is on a locked layer.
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
pub struct LayerSet<'a>(pub(crate) HashSet<&'a str>);

impl LayerSet<'_> {
    /// Whether the layer of a path or a label is one of them.
    pub fn contains(&self, layer: &Option<String>) -> bool {
        layer.as_deref().is_some_and(|name| self.0.contains(name))
    }
}

use std::mem::replace;

use hodo_core::Path;

use crate::{Document, Layer, Live, NamedPath, Units};

/// One change to a document. Paths are counted from 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "callers build `Insert` with a plain path")]
pub enum Edit {
    /// Gives a path new geometry.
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
}

impl Edit {
    /// Makes the change and returns its reverse; `None` if there is no such path.
    pub(super) fn apply(self, document: &mut Document) -> Option<Self> {
        let paths = &mut document.paths;
        Some(match self {
            Self::Reshape(i, path) => Self::Reshape(i, replace(&mut paths.get_mut(i)?.path, path)),
            Self::Rename(i, name) => Self::Rename(i, replace(&mut paths.get_mut(i)?.name, name)),
            Self::Insert(i, named) if i <= paths.len() => {
                paths.insert(i, named);
                Self::Remove(i)
            }
            Self::Remove(i) if i < paths.len() => Self::Insert(i, paths.remove(i)),
            Self::Insert(..) | Self::Remove(_) => return None,
            Self::Live(live) => {
                Self::Live(replace(&mut document.live, live.map(|live| *live)).map(Box::new))
            }
            Self::Units(units) => Self::Units(replace(&mut document.units, units)),
            Self::Layers(layers) => Self::Layers(replace(&mut document.layers, layers)),
            Self::Replace(other) => Self::Replace(Box::new(replace(document, *other))),
        })
    }

    pub(super) fn renumbers_paths(&self) -> bool {
        matches!(self, Self::Insert(..) | Self::Remove(_) | Self::Replace(_))
    }

    /// Whether this edit leaves no trace of `other`.
    pub(super) fn overwrites(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Reshape(i, _), Self::Reshape(j, _))
            | (Self::Rename(i, _), Self::Rename(j, _)) => i == j,
            (Self::Layers(_), Self::Layers(_))
            | (Self::Live(_), Self::Live(_))
            | (Self::Units(_), Self::Units(_)) => true,
            _ => false,
        }
    }

    /// Whether the document is already as this edit would make it.
    pub(super) fn is_void(&self, document: &Document) -> bool {
        match self {
            Self::Reshape(i, path) => document.paths[*i].path == *path,
            Self::Rename(i, name) => document.paths[*i].name == *name,
            Self::Live(live) => document.live.as_ref() == live.as_deref(),
            Self::Units(units) => document.units == *units,
            Self::Layers(layers) => document.layers == *layers,
            Self::Insert(..) | Self::Remove(_) | Self::Replace(_) => false,
        }
    }
}

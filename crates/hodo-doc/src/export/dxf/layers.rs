use std::collections::HashMap;

use crate::{Colour, Document, OperationKind};

/// What a layer's name may not hold. `^` would start a control character.
const FORBIDDEN: [char; 15] =
    ['<', '>', '/', '\\', '"', ':', ';', '?', '*', '|', ',', '=', '`', '^', '\u{2028}'];
/// In bytes.
const LONGEST: usize = 255;

/// An entry of the table of layers.
pub(super) struct Entry {
    pub name: String,
    pub colour: Colour,
    pub hidden: bool,
    pub locked: bool,
    pub is_skipped: bool,
}

/// The drawing's layers. A path that is on none gets one of its name, or else layer 0.
pub(super) struct Layers<'a> {
    pub entries: Vec<Entry>,
    /// By the name of a layer of the drawing.
    by_name: HashMap<&'a str, usize>,
    /// By the name in the file, in lower case: layers do not tell the cases apart.
    written: HashMap<String, usize>,
}

impl<'a> Layers<'a> {
    pub fn new(document: &'a Document) -> Self {
        let mut layers =
            Self { entries: Vec::new(), by_name: HashMap::new(), written: HashMap::new() };
        layers.add("0");
        let (hidden, locked) =
            (document.layers_where(|l| l.hidden), document.layers_where(|l| l.locked));
        let (mut colours, assignment) = (HashMap::new(), document.assignment());
        for named in &document.paths {
            colours.entry(named.layer.as_deref()).or_insert(named.style.colour());
        }
        for layer in &document.layers {
            let mut name = legal(&layer.name);
            // Two layers stay two, even if their names come out the same.
            while layer.name != "0" && layers.written.contains_key(&name.to_lowercase()) {
                let number = layers.entries.len() + name.len();
                name = format!("{} ({number})", &name[..name.floor_char_boundary(LONGEST - 16)]);
            }
            let (index, key) = (layers.add(&name), Some(layer.name.clone()));
            let colour = layer
                .colour
                .or(colours.get(&key.as_deref()).copied().flatten())
                .unwrap_or_default();
            layers.entries[index] = Entry {
                name,
                colour,
                hidden: hidden.contains(&key),
                locked: locked.contains(&key),
                is_skipped: assignment.kind(assignment.of_layer(key.as_deref()))
                    == OperationKind::Skip,
            };
            layers.by_name.insert(&layer.name, index);
        }
        layers
    }

    fn add(&mut self, name: &str) -> usize {
        *self.written.entry(name.to_lowercase()).or_insert_with(|| {
            self.entries.push(Entry {
                name: name.to_owned(),
                colour: Colour::BLACK,
                hidden: false,
                locked: false,
                is_skipped: false,
            });
            self.entries.len() - 1
        })
    }

    /// The index of the entry for something on this layer and of this name.
    pub fn of(&mut self, layer: Option<&str>, name: Option<&str>) -> usize {
        let found = layer.and_then(|layer| self.by_name.get(layer).copied());
        found.unwrap_or_else(|| self.add(&legal(layer.or(name).unwrap_or_default())))
    }
}

fn legal(name: &str) -> String {
    let name = name.replace(|c: char| c.is_control() || FORBIDDEN.contains(&c), "_");
    let name = name[..name.floor_char_boundary(LONGEST)].trim();
    if name.is_empty() { "0" } else { name }.to_owned()
}

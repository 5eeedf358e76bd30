//! Which groups are layers.
//!
//! Inkscape marks its own. Other programs write a layer as an outermost group with a name.

use std::collections::HashSet;

use roxmltree::{Document, Node};

use super::producer::Producer;
use super::xml;
use crate::Layer;
use crate::format::svg::{INKSCAPE, PLAIN_GROUP, SODIPODI};
use crate::limits::LONGEST_NAME;

/// A file with more named groups than this names its objects, as a map does, and not its layers.
const MOST_NAMED_GROUPS: usize = 200;
/// With a number after them, these are ids that programs make up.
const MADE_UP: [&str; 7] = ["g", "group", "svg", "surface", "page", "xmlid", "path"];

pub(super) struct Layers {
    pub all: Vec<Layer>,
    names: HashSet<String>,
    takes_named_groups: bool,
}

impl Layers {
    pub fn new(tree: &Document, producer: Producer) -> Self {
        let is_inkscape = matches!(producer, Producer::Inkscape | Producer::OldInkscape);
        let takes_named_groups = !is_inkscape && !tree.descendants().any(is_marked);
        Self { all: Vec::new(), names: HashSet::new(), takes_named_groups }
    }

    /// Adds the group as a layer inside `parent`, if it is one, and returns its index.
    pub fn open(&mut self, group: Node, parent: Option<usize>, hidden: bool) -> Option<usize> {
        let own = if is_marked(group) {
            let label = group.attribute((INKSCAPE, "label")).or(group.attribute("id"));
            label.filter(|label| !label.is_empty()).unwrap_or("Layer").to_owned()
        } else {
            let may_be =
                self.takes_named_groups && parent.is_none() && self.all.len() < MOST_NAMED_GROUPS;
            given_name(group).filter(|_| may_be && xml::name(group) == "g")?
        };
        let parent = parent.map(|index| self.all[index].name.clone());
        let full = parent.as_ref().map_or(own.clone(), |parent| format!("{parent}/{own}"));
        let mut name: String = full.chars().take(LONGEST_NAME).collect();
        while !self.names.insert(name.clone()) {
            name = format!("{name} ({})", self.all.len() + 1);
        }
        let locked =
            group.attribute((SODIPODI, "insensitive")).is_some_and(|value| value != "false");
        self.all.push(Layer { parent, hidden, locked, ..Layer::new(name) });
        Some(self.all.len() - 1)
    }

    pub fn name(&self, index: Option<usize>) -> Option<String> {
        index.map(|index| self.all[index].name.clone())
    }
}

fn is_marked(node: Node) -> bool {
    xml::name(node) == "g" && node.attribute((INKSCAPE, "groupmode")) == Some("layer")
}

/// The name that a person gave a group.
fn given_name(group: Node) -> Option<String> {
    let stem = |id: &str| id.trim_end_matches(|c: char| !c.is_alphabetic()).to_lowercase();
    let is_given =
        |id: &&str| id.len() > 2 && !id.starts_with(PLAIN_GROUP) && !MADE_UP.contains(&&*stem(id));
    let name = group.attribute("data-name").map(str::to_owned);
    name.or_else(|| group.attribute("id").filter(is_given).map(unescaped))
        .filter(|name| !name.is_empty())
}

/// Illustrator and CorelDRAW write what an id cannot hold as `_x20_` or `_x0020_`.
fn unescaped(id: &str) -> String {
    let mut parts = id.split("_x");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |name, part| {
        let decoded = part.split_once('_').and_then(|(code, rest)| {
            Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, rest))
        });
        decoded.map_or_else(|| format!("{name}_x{part}"), |(c, rest)| format!("{name}{c}{rest}"))
    })
}

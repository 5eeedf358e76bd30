//! The XML tree, built only from text that cannot swell past the limits.

use std::collections::HashMap;

use roxmltree::{Document, Error, Node, ParsingOptions};

use crate::FileError;
use crate::error::quoted;
use crate::limits::{LARGEST_IMPORT, MEGABYTE};

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";

/// Elements, and the text and comments between them.
const MOST_NODES: u32 = 5_000_000;
/// The parser's time grows with the square of these two.
const MOST_ENTITIES: usize = 1000;
const MOST_ATTRIBUTES: usize = 1000;
/// The parser lets one reference to an entity bring in this many more.
const NESTED_REFERENCES: usize = 256;

pub(super) fn parse(text: &str) -> Result<Document<'_>, FileError> {
    // XML forbids space before the declaration, but templates often leave some.
    let text = if text.trim_start().starts_with("<?xml") { text.trim_start() } else { text };
    if text.split('<').filter(|tag| !tag.starts_with('/')).count() > MOST_NODES as usize {
        return Err(describe(&Error::NodesLimitReached));
    }
    check_entities(text)?;
    check_attributes(text)?;
    // Illustrator's files need a DTD. Without a resolver, it can name no other file.
    let options =
        ParsingOptions { allow_dtd: true, nodes_limit: MOST_NODES, entity_resolver: None };
    let tree = Document::parse_with_options(text, options).map_err(|error| describe(&error))?;
    let root = tree.root_element();
    if root.tag_name().name() != "svg" {
        let name = quoted(root.tag_name().name());
        return Err(FileError::because(format!("not an SVG drawing: it starts with {name}")));
    }
    Ok(tree)
}

fn describe(error: &Error) -> FileError {
    match error {
        Error::NodesLimitReached => {
            FileError::because(format!("too many XML nodes: the limit is {MOST_NODES}"))
        }
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream | Error::NoRootNode => {
            FileError::cut_off()
        }
        _ => {
            let at = error.pos();
            let cause = error.to_string().replace(&format!(" at {at}"), "");
            FileError::because(format!("not valid XML: {cause}"))
                .at(format!("line {}, column {}", at.row, at.col))
        }
    }
}

fn check_entities(text: &str) -> Result<(), FileError> {
    let (mut count, mut longest, mut nested) = (0, 0, false);
    for (start, _) in text.match_indices("<!ENTITY").take(MOST_ENTITIES + 1) {
        let Some(open) = text[start..].find(['"', '\'']).map(|i| start + i) else { break };
        let value = text[open + 1..].split(&text[open..=open]).next().unwrap_or_default();
        (count, longest) = (count + 1, longest.max(value.len()));
        nested |= references(value) > 0;
    }
    let each = longest.saturating_mul(if nested { NESTED_REFERENCES } else { 1 });
    if count > MOST_ENTITIES
        || (count > 0 && references(text).saturating_mul(each) > LARGEST_IMPORT)
    {
        return Err(FileError::because(format!(
            "its XML entities could expand too far: the limit is {MOST_ENTITIES} entities and {} MB",
            LARGEST_IMPORT / MEGABYTE
        )));
    }
    Ok(())
}

/// How often `text` refers to an entity that XML does not define itself.
fn references(text: &str) -> usize {
    let built_in = ["#", "amp;", "lt;", "gt;", "quot;", "apos;"];
    text.split('&')
        .skip(1)
        .filter(|rest| !built_in.iter().any(|name| rest.starts_with(name)))
        .count()
}

fn check_attributes(text: &str) -> Result<(), FileError> {
    let count = |tag: &str| {
        let (mut quote, mut count) = (None, 0);
        for byte in tag.bytes() {
            match (quote, byte) {
                (None, b'>') => break,
                (None, b'=') => count += 1,
                (None, b'"' | b'\'') => quote = Some(byte),
                (Some(open), _) if open == byte => quote = None,
                _ => {}
            }
        }
        count
    };
    let tags = text.split('<').filter(|tag| tag.len() > MOST_ATTRIBUTES && !tag.starts_with('!'));
    if tags.map(count).all(|count| count <= MOST_ATTRIBUTES) {
        return Ok(());
    }
    Err(FileError::because(format!(
        "too many attributes: the limit is {MOST_ATTRIBUTES} to an element"
    )))
}

/// The name of an SVG element; empty for any other node. Files typed by hand lack the namespace.
pub(super) fn name<'a>(node: Node<'a, '_>) -> &'a str {
    let tag = node.tag_name();
    if tag.namespace().is_none_or(|space| space == SVG) { tag.name() } else { "" }
}

/// Whether the element draws its children.
pub(super) fn is_container(node: Node) -> bool {
    matches!(name(node), "svg" | "g" | "a" | "switch" | "symbol")
}

/// Finding the line takes a pass over the text, so this is for messages only.
pub(super) fn place(node: Node) -> String {
    let line = node.document().text_pos_at(node.range().start).row;
    format!("line {line}, <{}>", node.tag_name().name())
}

/// The elements that have an `id`.
pub(super) struct Targets<'a>(HashMap<&'a str, Node<'a, 'a>>);

impl<'a> Targets<'a> {
    pub fn new(tree: &'a Document<'a>) -> Self {
        // Reversed, so that the first of two with the same id is the one that stays.
        Self(
            tree.descendants()
                .rev()
                .filter_map(|node| Some((node.attribute("id")?, node)))
                .collect(),
        )
    }

    /// What a `use` or a gradient refers to, if that is in this file.
    pub fn of(&self, node: Node) -> Option<Node<'a, 'a>> {
        let link = node.attribute("href").or(node.attribute((XLINK, "href")))?;
        self.named(link.trim().strip_prefix('#')?)
    }

    pub fn named(&self, id: &str) -> Option<Node<'a, 'a>> {
        self.0.get(id).copied()
    }
}

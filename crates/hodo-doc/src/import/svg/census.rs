//! Counts what the drawing comes to with every `use` expanded, without expanding any.

use std::collections::HashMap;

use roxmltree::{Node, NodeId};

use super::xml::{self, Targets};
use crate::FileError;
use crate::limits::{LARGEST_IMPORT, MEGABYTE};

const MOST_ELEMENTS: usize = 2_000_000;
const DEEPEST: usize = 256;

#[derive(Clone, Copy)]
struct Census {
    elements: usize,
    attribute_bytes: usize,
    depth: usize,
}

/// What each target of a `use` came to; `None` while it is being counted.
type Counted = HashMap<NodeId, Option<Census>>;

pub(super) fn check(root: Node, targets: &Targets) -> Result<(), FileError> {
    count(root, 1, targets, &mut Counted::new()).map(drop)
}

fn count(
    node: Node,
    level: usize,
    targets: &Targets,
    counted: &mut Counted,
) -> Result<Census, FileError> {
    let refuse = |cause: String| Err(FileError::because(cause).at(xml::place(node)));
    let too_deep = || refuse(format!("nested too deeply: the limit is {DEEPEST} levels"));
    if level > DEEPEST {
        return too_deep();
    }
    let attribute_bytes = node.attributes().map(|a| a.name().len() + a.value().len()).sum();
    let mut census = Census { elements: 1, attribute_bytes, depth: 1 };
    if matches!(xml::name(node), "text" | "flowRoot") {
        for inner in node.descendants().skip(1) {
            let values = inner.attributes().map(|attribute| attribute.value().len()).sum::<usize>();
            census.elements += 1;
            census.attribute_bytes +=
                values + inner.text().filter(|_| inner.is_text()).map_or(0, str::len);
        }
    }
    let mut add = |inner: Census| {
        census.elements = census.elements.saturating_add(inner.elements);
        census.attribute_bytes = census.attribute_bytes.saturating_add(inner.attribute_bytes);
        census.depth = census.depth.max(inner.depth + 1);
    };
    for child in node.children().filter(Node::is_element) {
        let is_drawn = xml::is_container(node) && xml::name(child) != "symbol";
        let passed_over = Census { elements: 1, attribute_bytes: 0, depth: 0 };
        add(if is_drawn { count(child, level + 1, targets, counted)? } else { passed_over });
    }
    if let Some(target) = (xml::name(node) == "use").then(|| targets.of(node)).flatten() {
        match counted.get(&target.id()) {
            Some(None) => return refuse("it refers to itself, so it would never end".to_owned()),
            Some(&Some(inner)) => add(inner),
            None => {
                counted.insert(target.id(), None);
                let inner = count(target, level + 1, targets, counted)?;
                counted.insert(target.id(), Some(inner));
                add(inner);
            }
        }
    }
    if level + census.depth - 1 > DEEPEST {
        return too_deep();
    }
    if census.elements > MOST_ELEMENTS || census.attribute_bytes > LARGEST_IMPORT {
        return refuse(format!(
            "too large with every <use> expanded: the limit is {MOST_ELEMENTS} elements and {} MB",
            LARGEST_IMPORT / MEGABYTE
        ));
    }
    Ok(census)
}

//! The few CSS properties that decide whether and where an element is drawn.

use std::cell::Cell;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, StyleSheet};

use super::xml;
use crate::FileError;

const PROPERTIES: [&str; 8] = [
    "display",
    "visibility",
    "font-size",
    "transform",
    "transform-origin",
    "transform-box",
    "clip-path",
    "mask",
];
/// Longer rules are embedded fonts or pictures.
const LONGEST_RULE: usize = 8000;
/// The most declarations in the rules that matter, counted once for each selector.
const MOST_DECLARATIONS: usize = 200_000;
/// The most elements that selectors look at. One selector can take exponential time.
const MOST_STEPS: usize = 100_000_000;

/// The values that an element itself is given.
#[derive(Default)]
pub(super) struct Style<'a>([Option<(&'a str, bool)>; PROPERTIES.len()]);

impl<'a> Style<'a> {
    pub fn get(&self, property: &str) -> Option<&'a str> {
        Some(self.0[index(property)?]?.0.trim()).filter(|value| *value != "inherit")
    }

    fn set(&mut self, Declaration { name, value, important }: Declaration<'a>) {
        if let Some(slot) = index(name).map(|i| &mut self.0[i])
            && (important || !matches!(slot, Some((_, true))))
        {
            *slot = Some((value, important));
        }
    }
}

fn index(property: &str) -> Option<usize> {
    PROPERTIES.iter().position(|known| *known == property)
}

/// The rules of a drawing's `style` elements.
pub(super) struct Sheet<'a> {
    rules: Vec<simplecss::Rule<'a>>,
    steps: Cell<usize>,
}

impl<'a> Sheet<'a> {
    pub fn new(tree: &'a Document<'a>) -> Result<Self, FileError> {
        let elements = tree.descendants().filter(|node| xml::name(*node) == "style");
        let texts = elements.flat_map(|node| node.children()).filter(Node::is_text);
        let (mut rules, mut declarations) = (Vec::new(), 0);
        for block in texts.filter_map(|node| node.text()).flat_map(blocks) {
            if block.len() <= LONGEST_RULE && PROPERTIES.iter().any(|name| block.contains(name)) {
                for rule in StyleSheet::parse(block).rules {
                    declarations += rule.declarations.len();
                    rules.push(rule);
                }
            }
            if declarations > MOST_DECLARATIONS {
                return Err(too_complex());
            }
        }
        rules.sort_by_cached_key(|rule| rule.selector.specificity());
        Ok(Self { rules, steps: Cell::new(0) })
    }

    /// Attributes, overridden by the rules, overridden by the `style` attribute.
    pub fn style(&self, node: Node<'a, 'a>) -> Result<Style<'a>, FileError> {
        let mut style = Style::default();
        for attribute in node.attributes().filter(|attribute| attribute.namespace().is_none()) {
            style.set(Declaration {
                name: attribute.name(),
                value: attribute.value(),
                important: false,
            });
        }
        let element = Element { node, steps: &self.steps };
        self.steps.set(self.steps.get() + self.rules.len());
        for rule in self.rules.iter().filter(|rule| rule.selector.matches(&element)) {
            rule.declarations.iter().for_each(|declaration| style.set(*declaration));
        }
        // One at a time, since the tokenizer stops at the first that it does not understand.
        let inline = node.attribute("style").unwrap_or_default().split(';');
        let wanted =
            |text: &&str| text.split(':').next().and_then(|name| index(name.trim())).is_some();
        inline.filter(wanted).flat_map(DeclarationTokenizer::from).for_each(|d| style.set(d));
        if self.steps.get() > MOST_STEPS { Err(too_complex()) } else { Ok(style) }
    }
}

fn too_complex() -> FileError {
    FileError::because("its style sheet is past the limit; save the drawing with inline styles")
}

/// The outermost `… { … }` of a style sheet.
fn blocks(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0usize;
    text.split_inclusive(move |c| {
        depth = if c == '{' { depth + 1 } else { depth.saturating_sub(usize::from(c == '}')) };
        c == '}' && depth == 0
    })
}

struct Element<'a, 'b> {
    node: Node<'a, 'a>,
    steps: &'b Cell<usize>,
}

impl<'a> Element<'a, '_> {
    fn step_to(&self, node: Option<Node<'a, 'a>>) -> Option<Self> {
        self.steps.set(self.steps.get() + 1);
        node.filter(|_| self.steps.get() <= MOST_STEPS).map(|node| Self { node, ..*self })
    }
}

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.step_to(self.node.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step_to(self.node.prev_sibling_element())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}

//! The cascade: what attributes, style sheets and ancestors say about an element.

use std::cell::Cell;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, PseudoClass, Selector};

use super::css::{self, Declaration};
use super::xml;
use crate::FileError;

/// The first [`INHERITED`] pass from an element to its children.
const PROPERTIES: [&str; 46] = [
    "visibility",
    "color",
    "fill",
    "fill-opacity",
    "fill-rule",
    "stroke",
    "stroke-opacity",
    "stroke-width",
    "stroke-dasharray",
    "stroke-dashoffset",
    "stroke-linecap",
    "stroke-linejoin",
    "stroke-miterlimit",
    "-inkscape-stroke",
    "paint-order",
    "marker",
    "marker-start",
    "marker-mid",
    "marker-end",
    "font-family",
    "font-weight",
    "font-style",
    "text-anchor",
    "letter-spacing",
    "writing-mode",
    "dominant-baseline",
    "display",
    "opacity",
    "font-size",
    "transform",
    "transform-origin",
    "transform-box",
    "clip-path",
    "mask",
    "filter",
    "mix-blend-mode",
    "overflow",
    "vector-effect",
    "stop-color",
    "width",
    "height",
    "cx",
    "cy",
    "r",
    "rx",
    "ry",
];
const INHERITED: usize = 26;
/// Longer rules are embedded fonts or pictures.
const LONGEST_RULE: usize = 8000;
/// The most declarations in the rules that matter, counted once for each selector.
const MOST_DECLARATIONS: usize = 200_000;
/// The most elements that selectors look at. One selector can take exponential time.
const MOST_STEPS: usize = 100_000_000;

/// The text of each property of an element, and whether it is important.
pub(super) struct Style<'a>(Box<[Option<(&'a str, bool)>; PROPERTIES.len()]>);

impl Default for Style<'_> {
    fn default() -> Self {
        Self(Box::new([None; PROPERTIES.len()]))
    }
}

impl<'a> Style<'a> {
    pub fn get(&self, property: &str) -> Option<&'a str> {
        Some(self.0[index(property)?]?.0)
    }

    /// Whether the property is one of these keywords, in either case.
    pub fn is(&self, property: &str, keywords: &[&str]) -> bool {
        self.get(property)
            .is_some_and(|value| keywords.iter().any(|k| k.eq_ignore_ascii_case(value)))
    }

    /// Whether the property is given, and is none of these keywords.
    pub fn is_other_than(&self, property: &str, keywords: &[&str]) -> bool {
        self.get(property).is_some() && !self.is(property, keywords)
    }

    fn set(&mut self, Declaration { name, value, important }: Declaration<'a>) {
        if name.eq_ignore_ascii_case("font")
            && let Ok(font) = svgtypes::FontShorthand::from_str(value)
        {
            for (name, value) in [
                ("font-style", font.font_style.unwrap_or("normal")),
                ("font-weight", font.font_weight.unwrap_or("normal")),
                ("font-size", font.font_size),
                ("font-family", font.font_family),
            ] {
                self.set(Declaration { name, value, important });
            }
        }
        if let Some(slot) = index(name).map(|i| &mut self.0[i])
            && (important || !matches!(slot, Some((_, true))))
        {
            *slot = Some((value.trim(), important));
        }
    }

    fn inherit(&mut self, parent: &Self) {
        for (i, slot) in self.0.iter_mut().enumerate() {
            slot.take_if(|(value, _)| value.is_empty() || value.eq_ignore_ascii_case("inherit"));
            if i < INHERITED {
                *slot = slot.or(parent.0[i]);
            }
        }
    }
}

fn index(property: &str) -> Option<usize> {
    PROPERTIES.iter().position(|known| known.eq_ignore_ascii_case(property))
}

/// The rules of a drawing's `style` elements.
pub(super) struct Sheet<'a> {
    rules: Vec<(Selector<'a>, Vec<Declaration<'a>>)>,
    steps: Cell<usize>,
    /// Whether a rule that matters has a condition or a selector that is not understood.
    pub is_partial: bool,
}

impl<'a> Sheet<'a> {
    pub fn new(tree: &'a Document<'a>) -> Result<Self, FileError> {
        let elements = tree.descendants().filter(|node| xml::name(*node) == "style");
        let texts = elements.flat_map(|node| node.children()).filter(Node::is_text);
        let (mut rules, mut count, mut is_partial) = (Vec::new(), 0, false);
        for (selectors, body) in texts.filter_map(|node| node.text()).flat_map(css::rules) {
            is_partial |= selectors.starts_with("@media");
            if selectors.starts_with('@') || selectors.len() + body.len() > LONGEST_RULE {
                continue;
            }
            let matters =
                |d: &Declaration| index(d.name).is_some() || d.name.eq_ignore_ascii_case("font");
            let declarations: Vec<_> = css::declarations(body).filter(matters).collect();
            for (selector, _) in css::parts(selectors, b",").filter(|_| !declarations.is_empty()) {
                let selector = Selector::parse(css::trimmed(selector));
                is_partial |= selector.is_none();
                rules.extend(selector.map(|selector| (selector, declarations.clone())));
                count += declarations.len();
                if count > MOST_DECLARATIONS {
                    return Err(too_complex());
                }
            }
        }
        rules.sort_by_cached_key(|(selector, _)| selector.specificity());
        Ok(Self { rules, steps: Cell::new(0), is_partial })
    }

    /// What is inherited, overridden by attributes, the rules and the `style` attribute in turn.
    pub fn style(&self, node: Node<'a, 'a>, parent: &Style<'a>) -> Result<Style<'a>, FileError> {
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
        for (_, declarations) in
            self.rules.iter().filter(|(selector, _)| selector.matches(&element))
        {
            declarations.iter().for_each(|declaration| style.set(*declaration));
        }
        css::declarations(node.attribute("style").unwrap_or_default()).for_each(|d| style.set(d));
        style.inherit(parent);
        if self.steps.get() > MOST_STEPS { Err(too_complex()) } else { Ok(style) }
    }
}

fn too_complex() -> FileError {
    FileError::because("its style sheet is past the limit; save the drawing with inline styles")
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

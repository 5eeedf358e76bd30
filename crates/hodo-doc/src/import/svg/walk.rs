//! Goes through the elements in drawing order and collects their outlines.

use kurbo::Affine;
use roxmltree::{Document, Node};

use super::attribute::{Attributes, Frame};
use super::pen::Pen;
use super::remarks::Remarks;
use super::shapes::SHAPES;
use super::style::Sheet;
use super::xml::{self, Targets};
use super::{census, viewport};
use crate::approximate::Outline;
use crate::export::INKSCAPE;
use crate::{FileError, Progress, Units};

/// A name is copied for each subpath, so it must be short.
const LONGEST_NAME: usize = 200;

pub(super) struct Drawing {
    pub units: Units,
    pub outlines: Vec<Outline>,
    /// One for each outline.
    pub names: Vec<Option<String>>,
    pub notes: Vec<String>,
}

pub(super) fn collect(tree: &Document, progress: &Progress) -> Result<Drawing, FileError> {
    let targets = Targets::new(tree);
    census::check(tree.root_element(), &targets)?;
    let mut walk = Walk {
        targets,
        sheet: Sheet::new(tree)?,
        progress,
        units: Units::Pixels,
        pen: Pen::default(),
        names: Vec::new(),
        remarks: Remarks::default(),
    };
    walk.visit(tree.root_element(), viewport::OUTERMOST, None)?;
    let Walk { units, pen, names, remarks, .. } = walk;
    Ok(Drawing { units, outlines: pen.outlines, names, notes: remarks.sentences() })
}

struct Walk<'a> {
    targets: Targets<'a>,
    sheet: Sheet<'a>,
    progress: &'a Progress,
    units: Units,
    pen: Pen,
    names: Vec<Option<String>>,
    remarks: Remarks,
}

/// The width and the height that a `use` gives its target.
type Imposed = [Option<f64>; 2];

impl<'a> Walk<'a> {
    fn visit(
        &mut self,
        node: Node<'a, 'a>,
        frame: Frame,
        used: Option<Imposed>,
    ) -> Result<(), FileError> {
        self.progress.check()?;
        match xml::name(node) {
            "text" | "flowRoot" => {
                self.remarks.add("Skipped text; convert it to paths to keep it", node)
            }
            "image" => self.remarks.add("Skipped an image", node),
            "foreignObject" => self.remarks.add("Skipped content that is not SVG", node),
            "symbol" if used.is_none() => {}
            name if name == "use" || SHAPES.contains(&name) || xml::is_container(node) => {
                self.element(node, frame, used)
                    .map_err(|error| error.at_lazily(|| xml::place(node)))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn element(
        &mut self,
        node: Node<'a, 'a>,
        frame: Frame,
        used: Option<Imposed>,
    ) -> Result<(), FileError> {
        let (name, style) = (xml::name(node), self.sheet.style(node)?);
        let mut attributes = Attributes { node, frame, remarks: &mut self.remarks };
        attributes.apply(&style)?;
        let is_shape = SHAPES.contains(&name);
        if (style.get("display") == Some("none") && name != "symbol")
            || (is_shape && !attributes.frame.visible)
            || attributes.frame.to_document.determinant() == 0.0
        {
            self.remarks.add("Skipped what is hidden", node);
            return Ok(());
        }
        match name {
            _ if is_shape => {
                attributes.draw(&mut self.pen)?;
                self.names.resize(self.pen.outlines.len(), label(node));
                return Ok(());
            }
            "use" => {
                let imposed = [attributes.length("width")?, attributes.length("height")?];
                let shift = Affine::translate(attributes.pair("x", "y")?);
                let frame =
                    Frame { to_document: attributes.frame.to_document * shift, ..attributes.frame };
                let Some(target) = self.targets.of(node) else {
                    self.remarks.add("Skipped a reference to something outside this file", node);
                    return Ok(());
                };
                return self.visit(target, frame, Some(imposed));
            }
            "svg" if node.parent_element().is_none() => self.units = attributes.enter_page()?,
            "svg" | "symbol" => attributes.enter_viewport(used.unwrap_or_default())?,
            _ => {}
        }
        let frame = attributes.frame;
        let mut children = node.children().filter(Node::is_element);
        if name == "switch" {
            return children.find(is_choice).map_or(Ok(()), |child| self.visit(child, frame, None));
        }
        children.try_for_each(|child| self.visit(child, frame, None))
    }
}

/// Whether a `switch` can choose this child.
fn is_choice(node: &Node) -> bool {
    !node.has_attribute("requiredExtensions")
        && !matches!(xml::name(*node), "" | "foreignObject" | "title" | "desc" | "metadata")
}

fn label(node: Node) -> Option<String> {
    let title = || node.children().find(|child| xml::name(*child) == "title")?.text();
    let label = node.attribute((INKSCAPE, "label")).or_else(title).or(node.attribute("id"))?;
    Some(label.chars().take(LONGEST_NAME).collect())
}

//! Goes through the elements in drawing order, and collects their outlines, labels and layers.

use kurbo::{Affine, Point, Rect};
use roxmltree::{Document, Node};

use super::attribute::Attributes;
use super::census;
use super::frame::Frame;
use super::layers::Layers;
use super::paint::Library;
use super::pen::Pen;
use super::producer::Producer;
use super::shapes::SHAPES;
use super::style::{Sheet, Style};
use super::text::Typesetter;
use super::xml::{self, Targets};
use crate::approximate::Piece;
use crate::format::svg::{INKSCAPE, PLAIN_GROUP, SODIPODI};
use crate::import::remarks::Remarks;
use crate::import::sketch::Sketch;
use crate::import::traits::Traits;
use crate::limits::{LONGEST_NAME, check_counts};
use crate::{FileError, Progress, Units};

/// What passes the edge of a viewport by less than this share of its size is inside it.
const AT_THE_EDGE: f64 = 1e-6;

pub(super) fn collect(tree: &Document, progress: &Progress) -> Result<Sketch, FileError> {
    let (root, targets, producer) = (tree.root_element(), Targets::new(tree), Producer::of(tree));
    census::check(root, &targets)?;
    let sheet = Sheet::new(tree)?;
    let mut walk = Walk {
        library: Library { targets: &targets, sheet: &sheet },
        progress,
        sketch: Sketch::default(),
        layers: Layers::new(tree, producer),
        remarks: Remarks::default(),
        pieces: 0,
        shapes: 0,
    };
    walk.visit(root, Frame::outermost(producer.pixels_per_inch()), &Style::default(), None)?;
    for guide in tree.descendants().filter(|node| node.has_tag_name((SODIPODI, "guide"))) {
        walk.remarks.add("Skipped guides", || xml::place(guide));
    }
    let Walk { mut sketch, layers, remarks, .. } = walk;
    (sketch.document.layers, sketch.notes) = (layers.all, remarks.sentences());
    if sheet.is_partial {
        sketch.notes.push("Ignored style rules with @media or an unusual selector.".to_owned());
    }
    drop_unpainted(&mut sketch);
    note_pixel(&mut sketch, producer, root.has_attribute("viewBox"));
    Ok(sketch)
}

/// What cannot be seen would still be cut. But a file without any paint is meant as it is.
fn drop_unpainted(Sketch { drawn, notes, .. }: &mut Sketch) {
    let count = drawn.iter().filter(|(_, traits)| traits.style.colour().is_none()).count();
    if count == drawn.len() && count > 0 {
        notes.push("Nothing in the file is painted, so every shape was taken.".to_owned());
    } else if count > 0 {
        drawn.retain(|(_, traits)| traits.style.colour().is_some());
        notes
            .push(format!("Skipped unpainted shapes, with no stroke or fill to be seen: {count}."));
    }
}

fn note_pixel(Sketch { document, notes, .. }: &mut Sketch, producer: Producer, has_view_box: bool) {
    let Some((who, size)) = producer.odd_pixel() else { return };
    if document.units == Units::Pixels {
        document.pixel_size = Some(size);
        notes.push(format!("{who} px to the inch, so a pixel is probably {size:.6} mm."));
    } else if producer == Producer::OldInkscape && !has_view_box {
        notes.push(format!("{who} px to the inch, and the drawing is sized by that."));
    }
}

struct Walk<'a, 'b> {
    library: Library<'a, 'b>,
    progress: &'b Progress,
    sketch: Sketch,
    layers: Layers,
    remarks: Remarks,
    /// How many have been drawn.
    pieces: usize,
    /// How many have had more than one outline.
    shapes: u32,
}

/// The width and the height that a `use` gives its target.
type Imposed = [Option<f64>; 2];

impl<'a> Walk<'a, '_> {
    fn visit(
        &mut self,
        node: Node<'a, 'a>,
        frame: Frame,
        parent: &Style<'a>,
        used: Option<Imposed>,
    ) -> Result<(), FileError> {
        self.progress.check()?;
        let mut skip = |what| self.remarks.add(what, || xml::place(node));
        match xml::name(node) {
            "image" => skip("Skipped an image"),
            "foreignObject" => skip("Skipped content that is not SVG"),
            "symbol" if used.is_none() => {}
            _ if !meets_conditions(node) => {
                skip("Skipped what is meant for another language or program")
            }
            name if ["use", "text", "flowRoot"].contains(&name)
                || SHAPES.contains(&name)
                || xml::is_container(node) =>
            {
                self.element(node, frame, parent, used)
                    .map_err(|error| error.at_lazily(|| xml::place(node)))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn element(
        &mut self,
        node: Node<'a, 'a>,
        mut frame: Frame,
        parent: &Style<'a>,
        used: Option<Imposed>,
    ) -> Result<(), FileError> {
        let (name, library) = (xml::name(node), self.library);
        let style = library.sheet.style(node, parent)?;
        let is_off = style.is("display", &["none"]) && name != "symbol";
        let layer = (!frame.is_copy).then(|| self.layers.open(node, frame.layer, is_off)).flatten();
        frame.layer = layer.or(frame.layer);
        let mut attributes = Attributes { node, style: &style, frame, remarks: &mut self.remarks };
        attributes.apply()?;
        let is_shape = SHAPES.contains(&name);
        if (is_off && layer.is_none())
            || (is_shape && !attributes.frame.visible)
            || attributes.frame.to_document.determinant() == 0.0
        {
            attributes.remark("Skipped what is hidden");
            return Ok(());
        }
        let mut clip = None;
        match name {
            _ if is_shape => {
                let mut pen = Pen::new(attributes.frame.to_document, self.pieces);
                attributes.draw(&mut pen)?;
                if pen.has_dot {
                    attributes.remark("Skipped a dot, which is a line of no length");
                }
                let style = attributes.paint(library)?;
                self.add(pen, Traits { name: name_of(node), style, ..Traits::default() }, frame);
                return Ok(());
            }
            "text" | "flowRoot" => {
                let (labels, layer) =
                    (&mut self.sketch.document.labels, self.layers.name(frame.layer));
                let new = Typesetter::labels(&mut attributes, library)?.into_iter();
                labels.extend(new.map(|label| crate::Label { layer: layer.clone(), ..label }));
                return check_counts(0, labels.len());
            }
            "use" => {
                let imposed = [attributes.length("width")?, attributes.length("height")?];
                let to_document =
                    attributes.frame.to_document * Affine::translate(attributes.pair("x", "y")?);
                let frame = Frame { to_document, is_copy: true, ..attributes.frame };
                let Some(target) = library.targets.of(node) else {
                    attributes.remark("Skipped a reference to something outside this file");
                    return Ok(());
                };
                attributes.remark("A clone became a copy of its own");
                return self.visit(target, frame, &style, Some(imposed));
            }
            "svg" if node.parent_element().is_none() => {
                attributes.enter_page(&mut self.sketch.document)?
            }
            "svg" | "symbol" => clip = attributes.enter_viewport(used.unwrap_or_default())?,
            "g" if layer.is_none() && !frame.is_copy && is_real_group(node) => {
                attributes.remark("A group was dissolved into its members");
            }
            _ => {}
        }
        check_counts(self.layers.all.len(), 0)?;
        let (frame, first) = (attributes.frame, self.sketch.drawn.len());
        let mut children = node.children().filter(Node::is_element);
        if name == "switch" {
            return children
                .find(is_choice)
                .map_or(Ok(()), |child| self.visit(child, frame, &style, None));
        }
        children.try_for_each(|child| self.visit(child, frame, &style, None))?;
        if clip.is_some_and(|clip| self.overflows(first, clip)) {
            self.remarks
                .add("Ignored the clip of an inner viewport, so its paths are whole", || {
                    xml::place(node)
                });
        }
        Ok(())
    }

    fn add(&mut self, pen: Pen, mut traits: Traits, frame: Frame) {
        traits.layer = self.layers.name(frame.layer);
        if pen.outlines.len() > 1 {
            traits.shape = Some(self.shapes);
            self.shapes += 1;
        }
        self.pieces += pen.outlines.iter().map(|outline| outline.pieces.len()).sum::<usize>();
        self.sketch.drawn.extend(pen.outlines.into_iter().map(|outline| (outline, traits.clone())));
    }

    /// Whether an outline from the `first` on leaves the image of the unit square under `clip`.
    fn overflows(&self, first: usize, clip: Affine) -> bool {
        let (back, inside) =
            (clip.inverse(), Rect::new(0.0, 0.0, 1.0, 1.0).inflate(AT_THE_EDGE, AT_THE_EDGE));
        let pieces = self.sketch.drawn[first..].iter().flat_map(|(outline, _)| &outline.pieces);
        pieces.flat_map(Piece::landmarks).any(|p| !inside.contains(back * Point::new(p.re, p.im)))
    }
}

/// Hodo's language is English.
fn meets_conditions(node: Node) -> bool {
    let is_english =
        |tag: &str| tag.trim().split('-').next().is_some_and(|t| t.eq_ignore_ascii_case("en"));
    !node.has_attribute("requiredExtensions")
        && node.attribute("systemLanguage").is_none_or(|tags| tags.split(',').any(is_english))
}

/// Whether a `switch` can choose this child.
fn is_choice(node: &Node) -> bool {
    meets_conditions(*node)
        && !matches!(xml::name(*node), "" | "foreignObject" | "title" | "desc" | "metadata")
}

/// Whether it holds several things together, and is not the wrapping of our own export.
fn is_real_group(group: Node) -> bool {
    group.children().filter(Node::is_element).nth(1).is_some()
        && !group.attribute("id").is_some_and(|id| id.starts_with(PLAIN_GROUP))
}

fn name_of(node: Node) -> Option<String> {
    let title = || node.children().find(|child| xml::name(*child) == "title")?.text();
    let name = node.attribute((INKSCAPE, "label")).or_else(title).or(node.attribute("id"))?;
    Some(name.chars().take(LONGEST_NAME).collect())
}

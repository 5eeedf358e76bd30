//! Text as labels. Each part that has a position of its own becomes one.

use hodo_core::Complex;
use kurbo::{Point, Vec2};
use roxmltree::Node;
use svgtypes::LengthListParser;

use super::attribute::Attributes;
use super::paint::{Library, UNEVEN};
use super::xml;
use crate::limits::{LONGEST_LABEL, LONGEST_NAME};
use crate::{FileError, Label, TextAnchor};

/// Spans nest no deeper than this in any real file.
const DEEPEST: usize = 16;
/// The distance between the lines of flowed text, in ems.
const LINE_PITCH: f64 = 1.25;

/// Goes through one `text` element.
#[derive(Default)]
pub(super) struct Typesetter {
    /// Where the present label starts, in user units.
    at: Point,
    /// Whether the next letters go on the end of the last label.
    continues: bool,
    labels: Vec<Label>,
}

impl Typesetter {
    pub fn labels<'a>(
        text: &mut Attributes<'a, '_>,
        library: Library<'a, '_>,
    ) -> Result<Vec<Label>, FileError> {
        let mut setter = Self::default();
        if xml::name(text.node) == "flowRoot" {
            text.remark("Flowed text is no longer wrapped to its frame");
            let region =
                text.node.first_element_child().and_then(|region| region.first_element_child());
            if let Some(node) = region {
                setter.at +=
                    Attributes { node, remarks: &mut *text.remarks, ..*text }.pair("x", "y")?;
            }
        }
        setter.span(text, library, 0)?;
        for label in &mut setter.labels {
            let words: Vec<_> = label.text.split_ascii_whitespace().collect();
            label.text = words.join(" ").chars().take(LONGEST_LABEL).collect();
        }
        Ok(setter.labels)
    }

    fn span<'a>(
        &mut self,
        span: &mut Attributes<'a, '_>,
        library: Library<'a, '_>,
        depth: usize,
    ) -> Result<(), FileError> {
        self.position(span);
        for child in span.node.children() {
            match xml::name(child) {
                _ if child.is_text() => {
                    self.letters(child.text().unwrap_or_default(), span, library)?
                }
                "textPath" => span.remarks.add("Skipped text on a path", || xml::place(child)),
                "tspan" | "a" | "flowPara" | "flowSpan" if depth < DEEPEST => {
                    let style = library.sheet.style(child, span.style)?;
                    let mut inner = Attributes {
                        node: child,
                        style: &style,
                        frame: span.frame,
                        remarks: &mut *span.remarks,
                    };
                    inner.apply()?;
                    if !style.is("display", &["none"]) {
                        self.span(&mut inner, library, depth + 1)?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn position(&mut self, span: &mut Attributes) {
        let (node, frame) = (span.node, span.frame);
        let size = frame.viewport;
        let [x, y, dx, dy] =
            [("x", size.width), ("y", size.height), ("dx", size.width), ("dy", size.height)].map(
                |(name, whole)| {
                    let mut list = list(node, name);
                    let first = list.next().map(|length| frame.resolve(length, whole));
                    if list.next().is_some() {
                        span.remark("Letters that were placed one by one are now evenly spaced");
                    }
                    first
                },
            );
        if xml::name(node) == "flowPara" {
            self.at.y += LINE_PITCH * frame.font_size;
            self.continues = false;
        }
        // Without the font's widths, only a given x says where a part begins.
        if x.is_some() || !self.continues || y.is_some_and(|y| y != self.at.y) {
            self.at = Point::new(x.unwrap_or(self.at.x), y.unwrap_or(self.at.y));
            self.at += Vec2::new(dx.unwrap_or(0.0), dy.unwrap_or(0.0));
            self.continues = false;
        }
    }

    fn letters<'a>(
        &mut self,
        text: &str,
        span: &mut Attributes<'a, '_>,
        library: Library<'a, '_>,
    ) -> Result<(), FileError> {
        let is_blank = text.trim().is_empty();
        let label = if is_blank { None } else { self.label(text, span, library)? };
        match (self.labels.last_mut().filter(|_| self.continues), label) {
            (Some(last), Some(label)) => {
                let look = |l: &Label| (l.size, l.colour, l.bold, l.italic);
                if look(last) != look(&label) {
                    span.remark("Text in mixed styles took the first of them");
                }
                last.text += text;
            }
            (Some(last), None) if is_blank => last.text.push(' '),
            (None, Some(label)) => {
                self.labels.push(label);
                self.continues = true;
            }
            _ => {}
        }
        Ok(())
    }

    /// `None` if it cannot be seen.
    fn label<'a>(
        &self,
        text: &str,
        span: &mut Attributes<'a, '_>,
        library: Library<'a, '_>,
    ) -> Result<Option<Label>, FileError> {
        let (style, frame) = (span.style, span.frame);
        let ink = match span.ink("fill", "black", library)? {
            None => span.ink("stroke", "none", library)?,
            fill => fill,
        };
        let [a, b, c, d, ..] = frame.to_document.as_coeffs();
        let (along, up) = (Complex::new(a, b), -Complex::new(c, d));
        let height = (up / along).im * along.norm();
        let size = frame.font_size * height.abs();
        let Some((colour, _)) = ink.filter(|_| frame.visible && size > 0.0) else {
            return Ok(None);
        };
        if (up / along - Complex::I).norm() > UNEVEN {
            span.remark("Text that was mirrored, slanted or stretched is now plain");
        }
        if style.is_other_than("letter-spacing", &["normal", "0", "0px"])
            || style.is_other_than("writing-mode", &["lr", "lr-tb", "horizontal-tb"])
        {
            span.remark("Text lost its letter spacing or its writing direction");
        }
        let drop = if style.is("dominant-baseline", &["middle", "central"]) {
            0.3
        } else if style.is("dominant-baseline", &["hanging", "text-before-edge"]) {
            0.8
        } else {
            0.0
        };
        let at = frame.to_document * (self.at + Vec2::new(0.0, drop * frame.font_size));
        let weight = style.get("font-weight").and_then(|weight| weight.parse::<f64>().ok());
        let anchors = [("middle", TextAnchor::Middle), ("end", TextAnchor::End)];
        let anchor = anchors.into_iter().find(|(name, _)| style.is("text-anchor", &[name]));
        Ok(Some(Label {
            anchor: anchor.map_or(TextAnchor::Start, |(_, anchor)| anchor),
            angle: along.arg() + 0.0,
            colour,
            font: style
                .get("font-family")
                .map(|family| family.chars().take(LONGEST_NAME).collect()),
            bold: style.is("font-weight", &["bold", "bolder"])
                || weight.is_some_and(|w| w >= 600.0),
            italic: style.is("font-style", &["italic", "oblique"]),
            ..Label::new(text.to_owned(), Complex::new(at.x, at.y), size)
        }))
    }
}

fn list<'a>(node: Node<'a, 'a>, name: &str) -> impl Iterator<Item = svgtypes::Length> + 'a {
    LengthListParser::from(node.attribute(name).unwrap_or_default()).map_while(Result::ok)
}

//! Lengths and transforms. As in a browser, a value that makes no sense counts as absent.

use std::str::FromStr;

use kurbo::{Affine, Size, Vec2};
use roxmltree::Node;
use svgtypes::{Transform, TransformOrigin};

use super::frame::Frame;
use super::style::Style;
use super::{transform, xml};
use crate::FileError;
use crate::error::quoted;
use crate::import::remarks::Remarks;

/// Reads the attributes of one element.
pub(super) struct Attributes<'a, 'b> {
    pub node: Node<'a, 'a>,
    pub style: &'b Style<'a>,
    pub frame: Frame,
    pub remarks: &'b mut Remarks,
}

impl Attributes<'_, '_> {
    /// CSS can give a size or a radius too.
    pub fn get<T: FromStr>(&mut self, name: &str) -> Result<Option<T>, FileError> {
        let text = self.style.get(name).or(self.node.attribute(name));
        text.map_or(Ok(None), |text| self.parse(name, text))
    }

    pub fn remark(&mut self, what: &str) {
        self.remarks.add(what, || xml::place(self.node));
    }

    pub fn parse<T: FromStr>(&mut self, name: &str, text: &str) -> Result<Option<T>, FileError> {
        let text = text.trim();
        let value = text.parse().or_else(|_| text.to_lowercase().parse()).ok();
        if value.is_none()
            && !["", "auto", "none"].iter().any(|word| word.eq_ignore_ascii_case(text))
        {
            self.unreadable(&format!("Ignored an unreadable \"{name}\""), text)?;
        }
        Ok(value)
    }

    /// Remarks on a fault in `text`, but fails if it has a number that cannot be computed with.
    pub fn unreadable(&mut self, remark: &str, text: &str) -> Result<(), FileError> {
        if let Some(number) = not_finite(text) {
            let cause = format!("the number {} is not finite or too large", quoted(number));
            return Err(FileError::because(cause));
        }
        self.remark(remark);
        Ok(())
    }

    /// In user units.
    pub fn length(&mut self, name: &str) -> Result<Option<f64>, FileError> {
        let Size { width, height } = self.frame.viewport;
        let whole = match name {
            "r" => self.frame.diagonal(),
            _ if name == "width" || name.contains('x') => width,
            _ => height,
        };
        Ok(self.get(name)?.map(|length| self.frame.resolve(length, whole)))
    }

    /// Zero where absent.
    pub fn pair(&mut self, x: &str, y: &str) -> Result<Vec2, FileError> {
        Ok(Vec2::new(self.length(x)?.unwrap_or(0.0), self.length(y)?.unwrap_or(0.0)))
    }

    /// Turns the inherited frame into the element's own.
    pub fn apply(&mut self) -> Result<(), FileError> {
        let style = self.style;
        self.frame.visible = !style.is("visibility", &["hidden", "collapse"]);
        self.frame.opacity *= opacity(style, "opacity");
        if let Some(size) = style.get("font-size").and_then(|text| text.parse().ok()) {
            self.frame.font_size = self.frame.resolve(size, self.frame.font_size);
        }
        if ["clip-path", "mask"].iter().any(|name| style.is_other_than(name, &["none"])) {
            self.remark("Ignored a clip or a mask, so its paths are whole");
        }
        if style.is_other_than("filter", &["none"])
            || style.is_other_than("mix-blend-mode", &["normal"])
        {
            self.remark("Ignored a filter or a blend mode");
        }
        let Some(text) = style.get("transform") else { return Ok(()) };
        let as_css = || transform::parse(text, &self.frame);
        let affine = |Transform { a, b, c, d, e, f }| Affine::new([a, b, c, d, e, f]);
        let Some(transform) = text.parse().ok().map(affine).or_else(as_css) else {
            return self.parse::<Transform>("transform", text).map(drop);
        };
        let origin = style.get("transform-origin").unwrap_or_default();
        let origin =
            self.parse("transform-origin", origin)?.map_or(Vec2::ZERO, |o: TransformOrigin| {
                let Size { width, height } = self.frame.viewport;
                Vec2::new(
                    self.frame.resolve(o.x_offset, width),
                    self.frame.resolve(o.y_offset, height),
                )
            });
        if style.is_other_than("transform-box", &["view-box"]) {
            self.remark("Ignored \"transform-box\", so a shape may be out of place");
        }
        self.frame.to_document *=
            Affine::translate(origin) * transform * Affine::translate(-origin);
        Ok(())
    }
}

/// The first NaN, infinity or overflowing number in `text`.
fn not_finite(text: &str) -> Option<&str> {
    let spelt = ["NaN", "nan", "Infinity", "inf"].into_iter().find(|word| text.contains(word));
    spelt.or_else(|| {
        // A sign starts a new number, unless it is that of an exponent.
        let mut previous = ' ';
        let mut numbers = text.split(move |c: char| {
            let in_exponent = c == '+' && matches!(previous, 'e' | 'E');
            previous = c;
            !(c.is_ascii_digit() || matches!(c, '.' | 'e' | 'E') || in_exponent)
        });
        numbers.find(|number| number.parse().is_ok_and(f64::is_infinite))
    })
}

/// From 0 to 1; 1 where it is not given.
pub(super) fn opacity(style: &Style, property: &str) -> f64 {
    style.get(property).and_then(transform::share).map_or(1.0, |opacity| opacity.clamp(0.0, 1.0))
}

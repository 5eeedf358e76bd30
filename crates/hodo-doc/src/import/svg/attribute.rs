//! Lengths and transforms. As in a browser, a value that makes no sense counts as absent.

use std::str::FromStr;

use kurbo::{Affine, Size, Vec2};
use roxmltree::Node;
use svgtypes::{Length, LengthUnit, Transform, TransformOrigin};

use super::style::Style;
use super::{paint, transform, xml};
use crate::FileError;
use crate::error::quoted;
use crate::import::remarks::Remarks;

/// What a browser gives a drawing that has no size.
pub(super) const UNSIZED: Size = Size::new(300.0, 150.0);

/// What an element inherits besides its style.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub to_document: Affine,
    /// What a percentage is a share of.
    pub viewport: Size,
    pub pixels_per_inch: f64,
    /// The size in the document of a pixel of the page.
    pub pixel: f64,
    pub font_size: f64,
    pub visible: bool,
    /// The product of its own and its ancestors'.
    pub opacity: f64,
    /// By its index.
    pub layer: Option<usize>,
    /// Whether a `use` led here.
    pub is_copy: bool,
}

impl Frame {
    /// The frame outside the root element.
    pub fn outermost(pixels_per_inch: f64) -> Self {
        Self {
            to_document: Affine::IDENTITY,
            viewport: UNSIZED,
            pixels_per_inch,
            pixel: 1.0,
            font_size: 16.0,
            visible: true,
            opacity: 1.0,
            layer: None,
            is_copy: false,
        }
    }

    /// What a percentage is a share of in a length without a direction.
    pub fn diagonal(&self) -> f64 {
        self.viewport.width.hypot(self.viewport.height) / std::f64::consts::SQRT_2
    }

    /// In user units. A percentage is a share of `whole`.
    pub fn resolve(&self, length: Length, whole: f64) -> f64 {
        length.number
            * match length.unit {
                LengthUnit::None | LengthUnit::Px => 1.0,
                LengthUnit::Em => self.font_size,
                LengthUnit::Ex => self.font_size / 2.0,
                LengthUnit::In => self.pixels_per_inch,
                LengthUnit::Cm => 10.0 * (self.pixels_per_inch / 25.4),
                LengthUnit::Mm => self.pixels_per_inch / 25.4,
                LengthUnit::Pt => self.pixels_per_inch / 72.0,
                LengthUnit::Pc => self.pixels_per_inch / 6.0,
                LengthUnit::Percent => whole / 100.0,
            }
    }
}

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
        self.frame.opacity *= paint::opacity(style, "opacity");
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

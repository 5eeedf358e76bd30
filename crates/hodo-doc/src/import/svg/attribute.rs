//! Lengths and transforms. As in a browser, a value that makes no sense counts as absent.

use std::str::FromStr;

use kurbo::{Affine, Size, Vec2};
use roxmltree::Node;
use svgtypes::{Length, LengthUnit, Transform, TransformOrigin};

use super::remarks::Remarks;
use super::style::Style;
use crate::FileError;
use crate::error::quoted;

pub(super) const PIXELS_PER_INCH: f64 = 96.0;
pub(super) const PIXELS_PER_MILLIMETRE: f64 = PIXELS_PER_INCH / 25.4;

/// What an element inherits.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub to_document: Affine,
    /// What a percentage is a share of.
    pub viewport: Size,
    pub font_size: f64,
    pub visible: bool,
}

impl Frame {
    /// In user units. A percentage is a share of `whole`.
    pub fn resolve(&self, length: Length, whole: f64) -> f64 {
        length.number
            * match length.unit {
                LengthUnit::None | LengthUnit::Px => 1.0,
                LengthUnit::Em => self.font_size,
                LengthUnit::Ex => self.font_size / 2.0,
                LengthUnit::In => PIXELS_PER_INCH,
                LengthUnit::Cm => 10.0 * PIXELS_PER_MILLIMETRE,
                LengthUnit::Mm => PIXELS_PER_MILLIMETRE,
                LengthUnit::Pt => PIXELS_PER_INCH / 72.0,
                LengthUnit::Pc => PIXELS_PER_INCH / 6.0,
                LengthUnit::Percent => whole / 100.0,
            }
    }
}

/// Reads the attributes of one element.
pub(super) struct Attributes<'a, 'b> {
    pub node: Node<'a, 'a>,
    pub frame: Frame,
    pub remarks: &'b mut Remarks,
}

impl Attributes<'_, '_> {
    pub fn get<T: FromStr>(&mut self, name: &str) -> Result<Option<T>, FileError> {
        self.node.attribute(name).map_or(Ok(None), |text| self.parse(name, text))
    }

    fn parse<T: FromStr>(&mut self, name: &str, text: &str) -> Result<Option<T>, FileError> {
        let text = text.trim();
        let value = text.parse().or_else(|_| text.to_lowercase().parse()).ok();
        if value.is_none() && !matches!(text, "" | "auto" | "none") {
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
        self.remarks.add(remark, self.node);
        Ok(())
    }

    /// In user units.
    pub fn length(&mut self, name: &str) -> Result<Option<f64>, FileError> {
        let Size { width, height } = self.frame.viewport;
        let whole = match name {
            "r" => width.hypot(height) / std::f64::consts::SQRT_2,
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
    pub fn apply(&mut self, style: &Style) -> Result<(), FileError> {
        if let Some(visibility) = style.get("visibility") {
            self.frame.visible = !matches!(visibility, "hidden" | "collapse");
        }
        if let Some(size) = style.get("font-size").and_then(|text| text.parse().ok()) {
            self.frame.font_size = self.frame.resolve(size, self.frame.font_size);
        }
        if ["clip-path", "mask"].iter().any(|name| style.get(name).is_some_and(|v| v != "none")) {
            self.remarks.add("Ignored a clip or a mask, so its paths are whole", self.node);
        }
        let Some(text) = style.get("transform") else { return Ok(()) };
        // CSS writes the units that the attribute implies.
        let text = text.replace("deg", "").replace("px", "");
        let Some(Transform { a, b, c, d, e, f }) = self.parse("transform", &text)? else {
            return Ok(());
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
        if style.get("transform-box").is_some_and(|value| value != "view-box") {
            self.remarks
                .add("Ignored \"transform-box\", so a shape may be out of place", self.node);
        }
        let transform = Affine::new([a, b, c, d, e, f]);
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

//! From user units to the page, and from the page to the document.

use kurbo::{Affine, Size, Vec2};
use svgtypes::{Align, AspectRatio, Length, LengthUnit, NumberListParser, ViewBox};

use super::attribute::{Attributes, Frame, PIXELS_PER_MILLIMETRE};
use crate::export::ORIGIN_ATTRIBUTE;
use crate::{FileError, Units};

/// What a browser gives a drawing that has no size.
const UNSIZED: Size = Size::new(300.0, 150.0);

/// The frame outside the root element.
pub(super) const OUTERMOST: Frame =
    Frame { to_document: Affine::IDENTITY, viewport: UNSIZED, font_size: 16.0, visible: true };

impl Attributes<'_, '_> {
    /// Enters the root element. The origin is the page's lower left corner, and y points up.
    pub fn enter_page(&mut self) -> Result<Units, FileError> {
        let view_box: Option<ViewBox> = self.get("viewBox")?;
        let given = [self.get::<Length>("width")?, self.get("height")?]
            .map(|side| side.filter(|side| side.unit != LengthUnit::Percent && side.number > 0.0));
        let is_physical = given.iter().flatten().any(|side| {
            !matches!(
                side.unit,
                LengthUnit::None | LengthUnit::Px | LengthUnit::Em | LengthUnit::Ex
            )
        });
        let (width, height) = match (given.map(|s| Some(self.frame.resolve(s?, 0.0))), view_box) {
            ([Some(width), None], Some(view)) => (Some(width), Some(width * view.h / view.w)),
            ([None, Some(height)], Some(view)) => (Some(height * view.w / view.h), Some(height)),
            ([None, None], Some(view)) => (Some(view.w), Some(view.h)),
            (sides, _) => sides.into(),
        };
        let (units, scale) = if is_physical {
            (Units::Millimetres, 1.0 / PIXELS_PER_MILLIMETRE)
        } else {
            (Units::Pixels, 1.0)
        };
        let origin =
            NumberListParser::from(self.node.attribute(ORIGIN_ATTRIBUTE).unwrap_or_default());
        let origin = match origin.take(2).map_while(Result::ok).collect::<Vec<_>>()[..] {
            [x, y] => Vec2::new(x, y),
            _ => Vec2::ZERO,
        };
        let flip = Affine::new([scale, 0.0, 0.0, -scale, 0.0, scale * height.unwrap_or(0.0)]);
        self.frame.to_document = Affine::translate(origin) * flip * self.frame.to_document;
        self.fit(
            view_box,
            Size::new(width.unwrap_or(UNSIZED.width), height.unwrap_or(UNSIZED.height)),
        )?;
        Ok(units)
    }

    /// Enters an inner `svg` or a `symbol`. A `use` may have `imposed` its width and height.
    pub fn enter_viewport(&mut self, imposed: [Option<f64>; 2]) -> Result<(), FileError> {
        let width = imposed[0].or(self.length("width")?).unwrap_or(self.frame.viewport.width);
        let height = imposed[1].or(self.length("height")?).unwrap_or(self.frame.viewport.height);
        let corner = self.pair("x", "y")?;
        self.frame.to_document *= Affine::translate(corner);
        let view_box = self.get("viewBox")?;
        self.fit(view_box, Size::new(width, height))
    }

    fn fit(&mut self, view_box: Option<ViewBox>, size: Size) -> Result<(), FileError> {
        let Some(view) = view_box else {
            self.frame.viewport = size;
            return Ok(());
        };
        let AspectRatio { align, slice, .. } = self.get("preserveAspectRatio")?.unwrap_or_default();
        let (x, y) = (size.width / view.w, size.height / view.h);
        let even = if slice { x.max(y) } else { x.min(y) };
        let (x, y) = if align == Align::None { (x, y) } else { (even, even) };
        let (before, above) = match align {
            Align::None | Align::XMinYMin => (0.0, 0.0),
            Align::XMidYMin => (0.5, 0.0),
            Align::XMaxYMin => (1.0, 0.0),
            Align::XMinYMid => (0.0, 0.5),
            Align::XMidYMid => (0.5, 0.5),
            Align::XMaxYMid => (1.0, 0.5),
            Align::XMinYMax => (0.0, 1.0),
            Align::XMidYMax => (0.5, 1.0),
            Align::XMaxYMax => (1.0, 1.0),
        };
        let left = before * (size.width - view.w * x) - view.x * x;
        let top = above * (size.height - view.h * y) - view.y * y;
        self.frame.to_document *= Affine::new([x, 0.0, 0.0, y, left, top]);
        self.frame.viewport = Size::new(view.w, view.h);
        Ok(())
    }
}

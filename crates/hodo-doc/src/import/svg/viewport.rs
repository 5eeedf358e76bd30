//! From user units to the page, and from the page to the document.

use hodo_core::Complex;
use kurbo::{Affine, Size, Vec2};
use svgtypes::{Align, AspectRatio, Length, LengthUnit, NumberListParser, ViewBox};

use super::attribute::Attributes;
use super::frame::UNSIZED;
use crate::format::svg::ORIGIN_ATTRIBUTE;
use crate::limits::check_page;
use crate::{Document, FileError, Units};

impl Attributes<'_, '_> {
    /// Enters the root element. The origin is the page's lower left corner, and y points up.
    pub fn enter_page(&mut self, document: &mut Document) -> Result<(), FileError> {
        let view_box: Option<ViewBox> = self.get("viewBox")?;
        let given = [self.side("width")?, self.side("height")?];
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
            (Units::Millimetres, 1.0 / (self.frame.pixels_per_inch / 25.4))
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
        self.frame.pixel = scale;
        let corner = Complex::new(origin.x, origin.y);
        let page = width.zip(height).map(|(w, h)| [corner, corner + Complex::new(w, h) * scale]);
        (document.units, document.page) = (units, page.filter(|page| check_page(*page).is_ok()));
        self.fit(
            view_box,
            Size::new(width.unwrap_or(UNSIZED.width), height.unwrap_or(UNSIZED.height)),
        )
    }

    /// A side of the page. CSS that only fits the drawing into a web page does not hide its size.
    fn side(&mut self, name: &str) -> Result<Option<Length>, FileError> {
        let is_size = |side: &Length| side.unit != LengthUnit::Percent && side.number > 0.0;
        let attribute = self.node.attribute(name).and_then(|text| text.trim().parse().ok());
        Ok(self.get(name)?.filter(is_size).or(attribute.filter(is_size)))
    }

    /// Enters an inner `svg` or a `symbol`. A `use` may have `imposed` its width and height.
    ///
    /// If it clips its content, this returns the map from the unit square to what it shows.
    pub fn enter_viewport(
        &mut self,
        imposed: [Option<f64>; 2],
    ) -> Result<Option<Affine>, FileError> {
        let width = imposed[0].or(self.length("width")?).unwrap_or(self.frame.viewport.width);
        let height = imposed[1].or(self.length("height")?).unwrap_or(self.frame.viewport.height);
        let corner = self.pair("x", "y")?;
        self.frame.to_document *= Affine::translate(corner);
        let view_box = self.get("viewBox")?;
        let clip = self.frame.to_document * Affine::scale_non_uniform(width, height);
        self.fit(view_box, Size::new(width, height))?;
        Ok((!self.style.is("overflow", &["visible", "auto"])).then_some(clip))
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

//! What an element inherits, and the lengths that depend on that.

use kurbo::{Affine, Size};
use svgtypes::{Length, LengthUnit};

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

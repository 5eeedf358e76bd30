//! The unit of a drawing.

/// The size of a pixel in millimetres at 96 to the inch, as in CSS.
pub(crate) const CSS_PIXEL: f64 = 25.4 / 96.0;

/// The unit of length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Units {
    /// Millimetres.
    #[default]
    Millimetres,
    /// Inches.
    Inches,
    /// Pixels, which have no physical size.
    Pixels,
}

impl Units {
    /// `mm`, `in` or `px`.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Millimetres => "mm",
            Self::Inches => "in",
            Self::Pixels => "px",
        }
    }

    /// The length of one unit in millimetres; `None` for pixels.
    pub fn millimetres(self) -> Option<f64> {
        match self {
            Self::Millimetres => Some(1.0),
            Self::Inches => Some(25.4),
            Self::Pixels => None,
        }
    }
}

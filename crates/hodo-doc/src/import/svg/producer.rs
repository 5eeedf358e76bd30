//! How large a pixel is, which depends on the program that wrote the file.

use roxmltree::Document;

use crate::format::svg::INKSCAPE;

/// CSS's.
pub(super) const USUAL_PIXELS_PER_INCH: f64 = 96.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Producer {
    /// Before 0.92. It took its pixel for the user unit, even beside a size in millimetres.
    OldInkscape,
    Inkscape,
    /// Its pixels are points.
    Illustrator,
    Other,
}

impl Producer {
    pub fn of(tree: &Document) -> Self {
        let root = tree.root_element();
        if let Some(version) = root.attribute((INKSCAPE, "version")) {
            let mut numbers = version.split(|c: char| !c.is_ascii_digit()).map(str::parse::<u32>);
            let is_old = matches!((numbers.next(), numbers.next()), (Some(Ok(0)), Some(Ok(..92))));
            return if is_old { Self::OldInkscape } else { Self::Inkscape };
        }
        // "Save As" signs its files, and "Export As" names the root after a layer.
        let comments =
            tree.root().children().chain(root.children()).filter(|node| node.is_comment());
        let is_signed = comments.filter_map(|node| node.text()).any(|t| t.contains("Illustrator"));
        if is_signed || root.has_attribute("data-name") { Self::Illustrator } else { Self::Other }
    }

    /// The pixels to an inch by which units are converted inside the file.
    pub fn pixels_per_inch(self) -> f64 {
        if self == Self::OldInkscape { 90.0 } else { USUAL_PIXELS_PER_INCH }
    }

    /// Its name and the size of its pixel in millimetres, if that is not the usual one.
    pub fn odd_pixel(self) -> Option<(&'static str, f64)> {
        match self {
            Self::OldInkscape => Some(("Inkscape before 0.92 used 90", 25.4 / 90.0)),
            Self::Illustrator => Some(("Illustrator uses 72", 25.4 / 72.0)),
            Self::Inkscape | Self::Other => None,
        }
    }
}

use hodo_core::Region;

use crate::FileError;
use crate::limits::{check_point, check_positive};

/// How to export. Each format ignores what does not concern it. Lengths are in document units.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// How far the cubics, arcs or fitted offset may lie from the true curve.
    ///
    /// `None` is a ten-thousandth of the drawing's size, but no more than 0.01 mm or px.
    pub tolerance: Option<f64>,
    /// Writes the offset at this distance in place of the curve; positive to the right of travel.
    pub offset: Option<f64>,
    /// CSV: the arc length between points. `None` gives each path 100 or more equal steps.
    pub step: Option<f64>,
    /// DXF: splines of their true degree, rational for an offset, in place of cubics.
    pub exact: bool,
    /// SVG and PNG: adds the layer "original", with the base curve of the live modification.
    pub original: bool,
    /// SVG and PNG: adds the layer "envelope", with this region.
    pub envelope: Option<Region>,
    /// G-code: the feed in mm/min, or in/min for a document in inches. `None` is 600 mm/min.
    pub feed: Option<f64>,
    /// G-code: the lines before each path. `None` is `M3`.
    pub tool_on: Option<String>,
    /// G-code: the lines after each path. `None` is `M5`.
    pub tool_off: Option<String>,
    /// The size of a px document. G-code needs it; SVG and DXF are then written in mm.
    pub millimetres_per_pixel: Option<f64>,
    /// Takes only the layers of these names and their sublayers, hidden or not. `""` names what
    /// is on no layer. With `None`, hidden layers are written as hidden or else left out.
    pub layers: Option<Vec<String>>,
}

impl ExportOptions {
    pub(super) fn check(&self) -> Result<(), FileError> {
        check_positive("tolerance", self.tolerance)?;
        check_positive("step", self.step)?;
        check_positive("feed", self.feed)?;
        check_positive("size of a pixel", self.millimetres_per_pixel)?;
        check_point(self.offset.unwrap_or(0.0).into()).map_err(|error| error.at("the offset"))
    }
}

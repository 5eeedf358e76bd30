use hodo_core::{Corners, Region};

use crate::limits::{check_point, check_positive};
use crate::{FileError, Format, Units};

/// How to export. Each format ignores what does not concern it. Lengths are in document units.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// How far the cubics, arcs or fitted offset may lie from the true curve.
    ///
    /// `None` is a ten-thousandth of the drawing's size, but no more than 0.01 mm or px.
    pub tolerance: Option<f64>,
    /// Writes the trimmed offset at this distance in place of the curve; positive to the right of travel.
    pub offset: Option<f64>,
    /// Leaves the loops in that offset, as [`Path::offset`](hodo_core::Path::offset) does.
    pub untrimmed: bool,
    /// Writes the closed paths as material that has grown by this much; negative shrinks it.
    pub outset: Option<f64>,
    /// The shape of the outer corners of a trimmed offset or an outset.
    pub corners: Corners,
    /// Writes folded paths [whole](crate::Document::unfolded), in place of the half with its sign.
    pub unfold: bool,
    /// Takes only the sizes of these names. With `None`, a `.hodo` file and a garment DXF have all
    /// of them, and any other file those that are shown.
    pub sizes: Option<Vec<String>>,
    /// DXF: a garment file by ASTM D6673, with a block for each piece in each size.
    pub astm: bool,
    /// CSV: the arc length between points. `None` gives each path 100 or more equal steps.
    pub step: Option<f64>,
    /// Airfoil: the number of points. `None` is 241.
    pub points: Option<usize>,
    /// DXF: splines of their true degree, rational for an offset, in place of cubics.
    pub exact: bool,
    /// DXF: lines, arcs, circles and polylines of them, in place of splines.
    pub arcs: bool,
    /// DXF: as `arcs`, but each line and arc on its own, for programs that miss a polyline's arcs.
    pub explode: bool,
    /// PDF: the sheets to print on.
    pub paper: Paper,
    /// SVG and PNG: adds the layer "original", with the base curve of the live modification.
    pub original: bool,
    /// SVG and PNG: adds the layer "envelope", with this region.
    pub envelope: Option<Region>,
    /// G-code: the feed in mm/min, or in/min for a document in inches. `None` is 600 mm/min.
    pub feed: Option<f64>,
    /// G-code: the laser's power or the spindle's speed, as the machine's `S` word takes it.
    pub power: Option<f64>,
    /// G-code: the lines before each path. `None` is `M3`.
    pub tool_on: Option<String>,
    /// G-code: the lines after each path. `None` is `M5`.
    pub tool_off: Option<String>,
    /// G-code: the controller that it is for. `None` writes what GRBL and LinuxCNC share.
    pub dialect: Option<Dialect>,
    /// G-code: the point of the drawing that becomes X0 Y0.
    pub origin: WorkOrigin,
    /// G-code: the height of a router's rapid moves above the stock. `None` is 5 mm.
    pub safe_height: Option<f64>,
    /// G-code: the machine's acceleration, in the feed's unit of length per s². It bears only on
    /// the running time. `None` is 200 mm/s².
    pub acceleration: Option<f64>,
    /// G-code: the speed of its rapid moves, in the unit of the feed. It bears only on the running
    /// time. `None` is 3,000 mm/min.
    pub rapid: Option<f64>,
    /// The size of a px document. G-code needs it; SVG, DXF and PDF are then in mm.
    pub millimetres_per_pixel: Option<f64>,
    /// Takes only the layers of these names and their sublayers, hidden or not. `""` names what
    /// is on no layer. With `None`, hidden layers are written as hidden or else left out.
    pub layers: Option<Vec<String>>,
    /// The number by which warnings and G-code comments call the first path.
    pub first_number: usize,
}

impl ExportOptions {
    /// In mm/s² and in mm/min.
    #[doc(hidden)]
    pub const USUAL_ACCELERATION: f64 = 200.0;
    #[doc(hidden)]
    pub const USUAL_RAPID: f64 = 3000.0;

    pub(crate) fn check(&self) -> Result<(), FileError> {
        check_positive("tolerance", self.tolerance)?;
        check_positive("step", self.step)?;
        check_positive("feed", self.feed)?;
        check_positive("size of a pixel", self.millimetres_per_pixel)?;
        check_positive("power", self.power)?;
        check_positive("acceleration", self.acceleration)?;
        check_positive("speed of rapid moves", self.rapid)?;
        check_positive("safe height", self.safe_height)?;
        crate::attached::offset::check_corners(self.corners)?;
        if self.offset.is_some() && self.outset.is_some() {
            return Err(FileError::because("an offset and an outset cannot be written at once"));
        }
        if self.astm && (self.moves_paths() || self.layers.is_some()) {
            return Err(FileError::because(
                "a garment DXF has whole pieces, so it takes no offset, outset or choice of layers",
            ));
        }
        if self.exact && (self.arcs || self.explode) {
            return Err(FileError::because("DXF is written as exact splines or as arcs, not both"));
        }
        let distance = self.offset.or(self.outset).unwrap_or(0.0);
        check_point(distance.into()).map_err(|error| error.at("the offset"))
    }

    /// The units in which a format has a document's lengths, and the size of its unit in them.
    #[doc(hidden)]
    pub fn written_units(&self, format: Format, units: Units) -> (Units, f64) {
        let size = match format {
            Format::Hodo | Format::Png | Format::Points | Format::Airfoil => None,
            _ if units == Units::Pixels => self.millimetres_per_pixel,
            Format::Gcode if self.dialect == Some(Dialect::Marlin) => units.millimetres(),
            _ => None,
        };
        size.map_or((units, 1.0), |size| (Units::Millimetres, size))
    }

    /// Whether other curves are written in place of the paths.
    pub(crate) fn moves_paths(&self) -> bool {
        self.outset.is_some() || self.offset.is_some_and(|distance| distance != 0.0)
    }
}

/// The controller that G-code is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// GRBL in laser mode. The power follows the speed, and nothing moves in Z.
    GrblLaser,
    /// GRBL on a router.
    Grbl,
    /// LinuxCNC, which is told to stay within the tolerance at corners.
    LinuxCnc,
    /// Marlin, always in millimetres.
    Marlin,
}

/// The point of a drawing that becomes X0 Y0 on the machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum WorkOrigin {
    /// The drawing's own origin.
    #[default]
    Keep,
    /// The lower left corner of the box round the toolpath.
    Corner,
    /// The centre of that box.
    Centre,
}

/// What a PDF is printed on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// One sheet with nothing added: the drawing's page if that holds it, or else its own size.
    #[default]
    Fit,
    /// As many sheets of 210 × 297 mm as it takes.
    A4,
    /// The same of 297 × 420 mm.
    A3,
    /// The same of 841 × 1189 mm.
    A0,
    /// The same of 8.5 × 11 inches.
    Letter,
}

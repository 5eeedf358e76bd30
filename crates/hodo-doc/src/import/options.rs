use super::FileUnit;
use crate::FileError;
use crate::limits::check_positive;

/// How to read a file. Each format ignores what does not concern it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ImportOptions {
    /// How far the curves may lie from those in an SVG or DXF file, in the new document's units.
    ///
    /// `None` is a ten-thousandth of the drawing's size, but no more than 0.01 mm or px.
    pub tolerance: Option<f64>,
    /// Magnifies the drawing about the origin. The other lengths here are those after it.
    pub scale: Option<f64>,
    /// DXF and points: the unit of the file's numbers, whatever the file says.
    pub unit: Option<FileUnit>,
    /// Joins open paths of one layer and style whose ends are at most this far apart.
    ///
    /// With `None`, only a DXF file's are joined, within the tolerance.
    pub join: Option<f64>,
    /// Points: closes each path, even if its last point is not its first.
    pub closed: bool,
    /// Points: puts a corner where the list turns by more than this many radians.
    pub corner_angle: Option<f64>,
    /// Points: keeps a long step beside short ones straight.
    pub straights: bool,
    /// Points: an empty row starts a new path.
    pub blocks: bool,
    /// Points: each row also has the widths of a track to the right and to the left. That gives its
    /// centre line, its right edge and its left edge, which are closed if they make a lap.
    pub edges: bool,
}

impl ImportOptions {
    pub(crate) fn check(&self) -> Result<(), FileError> {
        check_positive("tolerance", self.tolerance)?;
        check_positive("scale", self.scale)?;
        check_positive("gap to join", self.join)?;
        match self.corner_angle {
            Some(angle) if !(0.0..=std::f64::consts::PI).contains(&angle) => {
                Err(FileError::because(format!(
                    "the corner angle must be from 0° to 180°, not {}°",
                    angle.to_degrees().round()
                )))
            }
            _ => Ok(()),
        }
    }
}

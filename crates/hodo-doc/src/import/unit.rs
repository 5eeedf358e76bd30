use std::str::FromStr;

use crate::{FileError, Units};

pub(super) const NO_UNIT: &str =
    "The file names no unit, so its numbers are taken as mm (--unit sets another).";

/// Each unit with its names, the usual one first, and its length in millimetres.
const METRIC_AND_OTHER: [(&[&str], f64); 11] = [
    (&["mm", "millimetre", "millimetres", "millimeter", "millimeters"], 1.0),
    (&["cm", "centimetre", "centimetres", "centimeter", "centimeters"], 10.0),
    (&["dm"], 100.0),
    (&["m", "metre", "metres", "meter", "meters"], 1e3),
    (&["km", "kilometre", "kilometres", "kilometer", "kilometers"], 1e6),
    (&["µm", "μm", "um", "micron", "microns"], 1e-3),
    (&["ft", "foot", "feet", "′"], 304.8),
    (&["yd", "yard", "yards"], 914.4),
    (&["mi", "mile", "miles"], 1_609_344.0),
    (&["mil", "mils", "thou"], 0.0254),
    (&["pt"], 25.4 / 72.0),
];

/// The unit of the numbers in a file. It is parsed from a name such as `cm`, `ft` or `px`.
///
/// A drawing in inches or pixels stays in them. Any other becomes one in millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FileUnit {
    /// The unit of the document.
    pub(super) units: Units,
    /// The size of this unit in that one.
    pub(super) size: f64,
}

impl FileUnit {
    pub(super) const MILLIMETRE: Self = Self::of_millimetres(1.0);
    pub(super) const INCH: Self = Self { units: Units::Inches, size: 1.0 };

    pub(super) const fn of_millimetres(size: f64) -> Self {
        Self { units: Units::Millimetres, size }
    }

    /// In either case.
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        match name.as_str() {
            "in" | "inch" | "inches" | "\"" | "″" => Some(Self::INCH),
            "px" | "pixel" | "pixels" => Some(Self { units: Units::Pixels, size: 1.0 }),
            name => (METRIC_AND_OTHER.iter().find(|(names, _)| names.contains(&name)))
                .map(|(_, size)| Self::of_millimetres(*size)),
        }
    }

    /// Its size in a document of these units; `None` if only one of the two is in pixels.
    pub fn size_in(self, units: Units) -> Option<f64> {
        if self.units == units {
            return Some(self.size);
        }
        Some(self.size * self.units.millimetres()? / units.millimetres()?)
    }
}

impl FromStr for FileUnit {
    type Err = FileError;

    fn from_str(name: &str) -> Result<Self, FileError> {
        Self::named(name.trim()).ok_or_else(|| {
            let names = METRIC_AND_OTHER.map(|(names, _)| names[0]).join(", ");
            FileError::because(format!("the unit must be one of {names}, in or px"))
        })
    }
}

//! The region that a method's solutions cover while one parameter runs through its range.

mod links;
mod mesh;
mod outline;
mod sheet;
mod sweep;
#[cfg(test)]
mod tests;

use super::{Detail, Region};
use crate::{Complex, Modification, NoSolution, Parameter, Segment};
pub(super) use outline::rings;
use sheet::Sheet;
use sweep::Sweep;

/// The share of the length by which each of the three approximations may err: straight steps
/// along the curves, straight steps between them, and flat cells in place of twisted ones.
const TOLERANCE: f64 = 2.5e-4;

/// Where a modified curve is placed against its base.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Align {
    /// Where it is in the document, so that the start points coincide.
    #[default]
    Start,
    /// With the centroids of the control points together, as in the paper's figures.
    Centroid,
}

impl Align {
    /// The translation that places `modified` against `base`.
    pub fn shift(self, base: &Segment, modified: &Segment) -> Complex {
        match self {
            Self::Start => Complex::ZERO,
            Self::Centroid => {
                base.control_points().centroid() - modified.control_points().centroid()
            }
        }
    }
}

impl Modification {
    /// The region that the solutions cover while `parameter` runs through its range.
    ///
    /// A direction makes a full turn. Any other parameter runs through its
    /// [admissible](Self::admissible) range, widened to take in the curve that this modification
    /// gives. With S the length, the region holds every member to within 0.001·S and lies within
    /// 0.005·S of the members. Where a member is over twice as long as the base, half its length
    /// counts as S. A family without area, such as a single curve, becomes a thin band.
    pub fn envelope(
        &self,
        base: &Segment,
        parameter: Parameter,
        align: Align,
    ) -> Result<Region, NoSolution> {
        self.envelope_in(Detail::Fine, base, parameter, align)
    }

    /// The [envelope](Self::envelope) in some detail.
    pub fn envelope_in(
        &self,
        detail: Detail,
        base: &Segment,
        parameter: Parameter,
        align: Align,
    ) -> Result<Region, NoSolution> {
        let sweep = Sweep::new(self, base, parameter, align)?;
        let mut region = mesh::region(Sheet::new(&sweep, detail.slack())?);
        region.polygons.iter_mut().flatten().flatten().for_each(|point| *point += base.start);
        Ok(region)
    }

    /// The curves of that family at `count` even steps of `parameter`, aligned.
    pub fn members(
        &self,
        base: &Segment,
        parameter: Parameter,
        align: Align,
        count: usize,
    ) -> Vec<Segment> {
        let Ok(sweep) = Sweep::new(self, base, parameter, align) else { return Vec::new() };
        let curves = sweep.even_steps(count).filter_map(|value| sweep.curves(value).ok());
        curves.flatten().map(|curve| curve.translated(base.start)).collect()
    }
}

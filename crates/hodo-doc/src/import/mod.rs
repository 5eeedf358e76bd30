//! Reading what other programs write: SVG, DXF and lists of points.

pub(crate) mod dxf;
pub(crate) mod join;
mod options;
pub(crate) mod points;
mod remarks;
mod sketch;
pub(crate) mod svg;
pub(crate) mod text;
mod traits;
mod unit;

pub use self::options::ImportOptions;
pub use self::unit::FileUnit;

//! PH segments and paths: construction, measurement and offsets.

mod arc_length;
mod curvature;
mod error;
mod hermite;
mod nodes;
mod offset;
mod path;
mod path_offset;
mod preimage;
mod segment;
pub(crate) mod space;
mod spline;

pub use arc_length::ArcLength;
pub use error::CurveError;
pub use offset::RationalBezier;
pub use path::{Join, Path};
pub use path_offset::OffsetPiece;
pub use preimage::Preimage;
pub use segment::{ControlPoints, Segment};
pub use spline::Node;

//! PH segments and paths: construction, measurement and offsets.

mod arc;
mod arc_length;
mod crossing;
mod curvature;
mod error;
mod facets;
mod hermite;
pub(crate) mod line;
mod measure;
mod nodes;
mod obstacle;
mod offset;
mod path;
mod preimage;
pub(crate) mod segment;
mod similarity;
mod spline;
mod topology;
mod vector;

pub use arc_length::ArcLength;
pub(crate) use curvature::GAUSS;
pub use curvature::tightest_bend;
pub use error::CurveError;
pub(crate) use facets::facets;
pub use measure::PathPoint;
pub(crate) use measure::holding;
pub use obstacle::Obstacle;
pub(crate) use obstacle::{Foot, Passage};
pub use offset::RationalBezier;
pub use path::{Join, Path};
pub use preimage::Preimage;
pub use segment::{ControlPoints, Segment};
pub use similarity::Similarity;
pub use spline::Node;
pub(crate) use vector::{cross, dot, length};

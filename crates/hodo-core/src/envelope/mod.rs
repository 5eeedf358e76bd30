//! The regions that families of modified curves cover.

mod family;
mod reach;
mod region;
mod span;
mod span_reach;

pub use family::Align;
pub use reach::{point_reach, reach};
pub use region::Region;

//! The regions that families of modified curves cover.

mod detail;
mod family;
mod reach;
mod region;
mod span;
mod span_reach;

pub use detail::Detail;
pub use family::Align;
pub use reach::{point_reach, reach, reach_in};
pub use region::Region;

//! The shapes of outer corners.

/// The shape of an offset round the outside of a corner.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Corners {
    /// An arc about the corner.
    #[default]
    Round,
    /// Both sides go straight on until they meet.
    Mitre {
        /// The tip is cut off at this many times the distance from the corner; at least 1.
        limit: f64,
    },
    /// The chord of that arc, which is nearer to the corner than the distance.
    Bevel,
}

impl Corners {
    /// A mitre with the limit 4, which cuts off corners sharper than 29°.
    pub const MITRE: Self = Self::Mitre { limit: 4.0 };
}

/// Why a curve or a path cannot be built or edited as asked.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CurveError {
    /// A pre-image was given this many coefficients.
    #[error("a pre-image has 2, 3 or 4 coefficients (cubic, quintic or septic), not {0}")]
    CoefficientCount(usize),
    /// A coordinate or coefficient is infinite or not a number, or its square overflows.
    #[error("a number is not finite, or too large to compute with")]
    NotFinite,
    /// There are too few distinct nodes to make a path.
    #[error("an open path needs at least 2 different points, and a closed one 3")]
    TooFewNodes,
    /// A segment does not start where the one before it ends.
    #[error("there is a gap of {width} between the end of segment {after} and the next start")]
    Gap {
        /// The segment before the gap, from 0. The last one means that the path does not close.
        after: usize,
        /// The distance across the gap.
        width: f64,
    },
    /// The path has no segment or node with this index.
    #[error("the path has no segment or node {0}")]
    NoSuchIndex(usize),
    /// The edit would shrink a segment to a point.
    #[error("a segment would have no length")]
    ZeroLength,
    /// The edit would move an end of a segment in a closed path.
    #[error("this would move an end of the segment and tear the closed path open")]
    WouldOpen,
    /// The edit would put a corner in a smooth loop of one segment.
    #[error("this would put a corner in a smooth loop of one segment; insert a node first")]
    WouldKink,
    /// The spline equations have no solution near the polygon through the points.
    #[error("no smooth spline was found through these points; add a point or make a corner")]
    NoSpline,
    /// No small change of the segments beside a node gives them one curvature there.
    #[error("the curvature cannot be made continuous here; insert a node on each side first")]
    NoCurvatureJoin,
    /// No arc of the radius touches both sides of a corner.
    #[error("this radius does not fit the corner; try a smaller one")]
    NoRoom,
    /// A shape's cuts do not run through the segments of its base in order.
    #[error("this shape was not made from this span")]
    OtherSpan,
    /// The operation needs an open path.
    #[error("a closed path has no ends")]
    Closed,
    /// An end of a span would slide past the far end of the edge that it meets.
    #[error("the edge beside the span is too short for its end to slide that far")]
    EdgeTooShort,
}

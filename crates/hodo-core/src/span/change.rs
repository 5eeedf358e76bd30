use super::SpanShape;
use super::shape::norm;
use crate::curve::{Deviation, GAUSS};
use crate::{Complex, tightest_bend};

/// The measures of a modified span, and of how it differs from its base.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpanChange {
    /// ‖δw‖ over all the segments.
    pub norm: f64,
    /// The root mean square of how far the points move, along the base's length.
    pub distance: f64,
    /// How far the curve has moved: the furthest that a point of it, or of the earlier one, is
    /// from the other curve. A point that slides along the curve does not count.
    pub largest_move: f64,
    /// The point of the earlier curve and that of the new one which are that far apart.
    pub moved: [Complex; 2],
    /// The new length.
    pub length: f64,
    /// The new length less the old.
    pub added_length: f64,
    /// The smallest radius of curvature, and where it is. `None` if every segment is straight.
    pub tightest_bend: Option<(f64, Complex)>,
    /// ∫κ² ds. It is infinite if there is a cusp.
    pub bending_energy: f64,
}

impl SpanChange {
    /// Measures a shape against the one that it was made from, such as its base's.
    pub fn between(earlier: &SpanShape, shape: &SpanShape) -> Self {
        let (before, length) = (earlier.arc_length(), shape.arc_length());
        let pairs: Vec<_> = shape.pairs(earlier).collect();
        let deviation = Deviation::of(&pairs);
        let squares = pairs.iter().filter(|[old, new]| old != new).map(|[old, new]| {
            let [from, to] = [old, new].map(|segment| segment.control_points());
            let square = |t| (to.point(t) - from.point(t)).norm_sqr() * old.speed(t);
            GAUSS.iter().map(|(x, weight)| square((1.0 + x) / 2.0) * weight / 2.0).sum::<f64>()
        });
        Self {
            norm: norm(pairs.iter().copied()),
            distance: (squares.sum::<f64>() / before.max(f64::MIN_POSITIVE)).sqrt(),
            largest_move: deviation.distance,
            moved: deviation.points,
            length,
            added_length: length - before,
            tightest_bend: tightest_bend(shape.segments(), f64::INFINITY),
            bending_energy: shape.bending_energy(),
        }
    }
}

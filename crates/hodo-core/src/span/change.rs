use super::SpanShape;
use crate::curve::GAUSS;
use crate::{Complex, Preimage, Segment, tightest_bend};

/// The measures of a modified span, and of how it differs from its base.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpanChange {
    /// ‖δw‖ over all the segments.
    pub norm: f64,
    /// The root mean square of how far the points move, along the base's length.
    pub distance: f64,
    /// The furthest that any point moves.
    pub largest_move: f64,
    /// Where that point was, and where it is.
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
        let moved = furthest_move(earlier, shape);
        let squares = shape.pairs(earlier).map(|[old, new]| {
            let [from, to] = [old, new].map(|segment| segment.control_points());
            let square = |t| (to.point(t) - from.point(t)).norm_sqr() * old.speed(t);
            GAUSS.iter().map(|(x, weight)| square((1.0 + x) / 2.0) * weight / 2.0).sum::<f64>()
        });
        Self {
            norm: shape.norm_from(earlier),
            distance: (squares.sum::<f64>() / before.max(f64::MIN_POSITIVE)).sqrt(),
            largest_move: (moved[1] - moved[0]).norm(),
            moved,
            length,
            added_length: length - before,
            tightest_bend: tightest_bend(shape.segments(), f64::INFINITY),
            bending_energy: shape.segments().iter().map(Segment::bending_energy).sum(),
        }
    }
}

/// Where the point that moves furthest was and is. Roots are sought only where the control points
/// leave room for a longer move than the longest so far.
pub(super) fn furthest_move(earlier: &SpanShape, shape: &SpanShape) -> [Complex; 2] {
    let pairs: Vec<_> = shape.pairs(earlier).collect();
    let square = |[from, to]: &[Complex; 2]| (to - from).norm_sqr();
    let longer = |a, b| if square(&b) > square(&a) { b } else { a };
    let nodes = pairs.iter().map(|pair| pair.map(|segment| segment.start));
    let mut best = nodes.fold([shape.segments[0].start; 2], longer);
    for [old, new] in pairs.into_iter().filter(|[old, new]| old != new) {
        let degree = old.preimage.degree().max(new.preimage.degree());
        let local = |start, w: Preimage| Segment::new(start - old.start, w.elevated(degree));
        let [from, to] = [old, new].map(|segment| local(segment.start, segment.preimage));
        let (before, after) = (from.control_points(), to.control_points());
        if before.iter().zip(after.iter()).any(|(a, b)| square(&[*a, *b]) > square(&best)) {
            let extremes = (&to.polynomial() - &from.polynomial()).modulus_extremes();
            best = extremes.into_iter().map(|t| [old.point(t), new.point(t)]).fold(best, longer);
        }
    }
    best
}

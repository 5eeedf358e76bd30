//! Turning one end of a span about its point.

use super::{SpanBase, SpanShape};
use crate::{Complex, CurveError, Join, Path, Segment};

impl SpanBase {
    /// This span with the tangent at its start or at its end turned left by an angle.
    ///
    /// Both ends and the other tangent stay. The point at a length s from the turned end moves in
    /// proportion to s·(1 − s/L)³, which fades out with no jump in curvature. The lines of a
    /// polyline stay lines.
    #[doc(hidden)]
    pub fn turned(&self, at_start: bool, angle: f64) -> Result<SpanShape, CurveError> {
        let count = self.segments().len();
        let old = Path::new(self.segments().to_vec(), false)?;
        let old = if at_start { old } else { old.reversed() };
        let (total, first) = (old.arc_length(), old.segments()[0]);
        let fade = |s: f64| 1.0 - s / total;
        let is_polyline = self.has_corners();
        let strength = if is_polyline { fade(first.arc_length()).powi(-3) } else { 1.0 };
        let lean = (Complex::cis(angle) - 1.0) * first.tangent(0.0) * strength;

        let (mut segments, mut gone) = (Vec::with_capacity(count), 0.0);
        for segment in old.segments() {
            let lengths = [gone, gone + segment.arc_length()];
            gone = lengths[1];
            let [start, end] = [0, 1]
                .map(|k| segment.point(k as f64) + lean * lengths[k] * fade(lengths[k]).powi(3));
            let turn = |new: &Segment, k: usize| {
                let slope = lean * fade(lengths[k]).powi(2) * (4.0 * fade(lengths[k]) - 3.0);
                ((segment.tangent(k as f64) + slope) / new.tangent(k as f64)).arg()
            };
            let mut new = segment.stretched(start, end);
            if !is_polyline {
                new = new.with_start_turned(turn(&new, 0));
                new = new.with_end_turned(turn(&new, 1));
            }
            segments.push(new);
        }
        let new = Path::new(segments, false)?;
        let new = if at_start { new } else { new.reversed() };
        // Mending the curvature must not turn the ends again.
        let joins = |node: usize| {
            self.join(node).filter(|_| !node.is_multiple_of(count)).or(Some(Join::Corner))
        };
        let ends = |path: &Path| {
            [path.segments()[0].tangent(0.0), path.segments()[count - 1].tangent(1.0)]
        };
        let keeps_ends =
            |mended: &Path| (0..2).all(|k| (ends(mended)[k] - ends(&new)[k]).norm() < 1e-12);
        let mended = new.with_curvature_joins(&joins).ok().filter(keeps_ends).unwrap_or(new);
        SpanShape::new(self, mended.segments().to_vec(), self.shape().cuts().to_vec())
    }
}

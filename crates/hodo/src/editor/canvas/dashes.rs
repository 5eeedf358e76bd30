//! Dashes, at their exact lengths along the curve, so that they stay put as the view moves.

use hodo_core::{ArcLength, Segment};

use super::trace::Trace;

/// A pattern shorter than this many screen points is drawn as a solid line.
const SHORTEST_PATTERN: f32 = 4.0;
/// A segment with more patterns than this is halved, so that what is out of view costs nothing.
const MOST_PATTERNS: f64 = 32.0;
/// A dash of no length is a dot, of this many screen points.
const DOT: f32 = 1.0;

impl Trace {
    /// `dashes` are the lengths of a dash, a gap and so on. The segment starts `travelled` along them.
    pub fn dashed_segment(&mut self, segment: &Segment, dashes: &[f64], travelled: f64) {
        let (period, length) = (dashes.iter().sum::<f64>(), segment.arc_length());
        if period < self.camera().length(SHORTEST_PATTERN) {
            return self.segment(segment);
        }
        if !self.may_show(segment) {
            return;
        }
        if length > MOST_PATTERNS * period {
            let [first, second] = segment.split(0.5);
            self.dashed_segment(&first, dashes, travelled);
            return self.dashed_segment(&second, dashes, travelled + first.arc_length());
        }
        let (lengths, mut start) = (ArcLength::new(segment), -travelled.rem_euclid(period));
        for pair in dashes.chunks_exact(2).cycle() {
            let end = start + pair[0].max(self.camera().length(DOT));
            if start >= length {
                break;
            }
            if end > 0.0 {
                let [from, to] = [start.max(0.0), end.min(length)].map(|s| lengths.parameter(s));
                let head = segment.split(to)[0];
                self.segment(&head.split(if to > 0.0 { from / to } else { 0.0 })[1]);
            }
            start += pair[0] + pair[1];
        }
    }
}

#[cfg(test)]
mod tests {
    use hodo_core::Complex;

    use super::*;
    use crate::editor::canvas::Camera;

    #[test]
    fn dashes_lie_at_their_lengths_however_much_is_out_of_view() {
        let mut camera = Camera::default();
        camera.show([Complex::new(1e6, -10.0), Complex::new(1e6 + 20.0, 10.0)]);
        let mut trace = Trace::new(&camera);
        trace.dashed_segment(&Segment::line(Complex::ZERO, 3e6.into()), &[3.0, 2.0], -1.0);
        let along = |p| camera.point(p).re - 1e6;
        let dashes: Vec<_> =
            trace.lines.iter().map(|l| [along(l[0]), along(l[l.len() - 1])]).collect();
        let expected = [[1.0, 4.0], [6.0, 9.0], [11.0, 14.0], [16.0, 19.0]];
        assert_eq!(dashes.len(), expected.len(), "{dashes:?}");
        assert!(
            dashes
                .as_flattened()
                .iter()
                .zip(expected.as_flattened())
                .all(|(a, b)| (a - b).abs() < 1e-3)
        );
    }
}

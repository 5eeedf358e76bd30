//! Where two segments cross.
//!
//! The longer curve is halved until the boxes round the two parts miss each other or both parts are
//! short. Newton's method then finds the crossing on the whole curves.

use super::Segment;

/// A part is short once it covers this range of t.
const SHORT: f64 = 1.0 / 32.0;
/// Curves that meet at less than this many radians run together, and do not cross.
const SHALLOWEST: f64 = 1e-7;
/// Crossings that differ by less than this in both parameters are one.
const SAME: f64 = 1e-7;
const MOST_STEPS: usize = 16;

/// A part of a curve, and the middle and the width of its range of t.
type Part = (Segment, f64, f64);

impl Segment {
    /// The parameters on this curve and on `other` at which they cross, to rounding.
    ///
    /// Curves that only touch, or that run together, have none there.
    pub fn crossings(&self, other: &Self) -> Vec<[f64; 2]> {
        let mut found: Vec<[f64; 2]> = Vec::new();
        let mut pairs: Vec<[Part; 2]> = vec![[(*self, 0.5, 1.0), (*other, 0.5, 1.0)]];
        let slack = 1e-12 * (self.arc_length() + other.arc_length() + self.start.l1_norm());
        while let Some(pair) = pairs.pop() {
            let [[a, b], [c, d]] = pair.map(|(part, ..)| part.control_points().bounds());
            if [a - d, c - b].iter().any(|gap| gap.re.max(gap.im) > slack) {
                continue;
            }
            let long = (0..2).filter(|&k| pair[k].2 > SHORT);
            match long.max_by(|&j, &k| pair[j].0.arc_length().total_cmp(&pair[k].0.arc_length())) {
                Some(k) => {
                    let (part, middle, width) = pair[k];
                    for (half, side) in part.split(0.5).into_iter().zip([-0.25, 0.25]) {
                        pairs.push(std::array::from_fn(|j| {
                            if j == k {
                                (half, middle + side * width, width / 2.0)
                            } else {
                                pair[j]
                            }
                        }));
                    }
                }
                None => {
                    let is_new = |at: &[f64; 2]| {
                        found
                            .iter()
                            .all(|old| (old[0] - at[0]).abs().max((old[1] - at[1]).abs()) > SAME)
                    };
                    let at = self
                        .crossing_near(other, pair.map(|(_, middle, _)| middle), slack)
                        .filter(is_new);
                    found.extend(at);
                }
            }
        }
        found
    }

    fn crossing_near(
        &self,
        other: &Self,
        [mut s, mut t]: [f64; 2],
        accuracy: f64,
    ) -> Option<[f64; 2]> {
        for _ in 0..MOST_STEPS {
            let (gap, u, v) =
                (other.point(t) - self.point(s), self.derivative(s), other.derivative(t));
            let area = (u.conj() * v).im;
            if area.abs() <= SHALLOWEST * u.norm() * v.norm() {
                return None;
            }
            s = (s + (gap.conj() * v).im / area).clamp(0.0, 1.0);
            t = (t + (gap.conj() * u).im / area).clamp(0.0, 1.0);
            if gap.norm() <= accuracy {
                return Some([s, t]);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use crate::samples::{self, c};
    use crate::{Complex, Segment};

    #[test]
    fn a_line_crosses_a_curve_as_often_as_dense_samples_change_sides() {
        let mut rng = fastrand::Rng::with_seed(4);
        for curve in samples::assorted(6, 150) {
            let (size, direction) = (curve.arc_length(), Complex::cis(7.0 * rng.f64()));
            let through = curve.point(rng.f64()) + samples::point(&mut rng) * 0.02 * size;
            let line =
                Segment::line(through - direction * 2.0 * size, through + direction * 2.0 * size);
            let sides: Vec<_> = (0..=4000)
                .map(|i| ((curve.point(f64::from(i) / 4000.0) - through) / direction).im > 0.0)
                .collect();
            let found = curve.crossings(&line);
            assert_eq!(found.len(), sides.windows(2).filter(|pair| pair[0] != pair[1]).count());
            assert!(
                found.iter().all(|&[s, t]| (curve.point(s) - line.point(t)).norm() < 1e-12 * size)
            );
        }
        let line = Segment::line(c(0.0, 0.0), c(3.0, 1.0));
        assert!(line.crossings(&line).is_empty());
    }
}

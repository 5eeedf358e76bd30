//! The raw offset of a path: round joins outside its corners, trimmed ends inside them.

use crate::curve::cross;
use crate::{Complex, Path, PathPoint, Segment};

/// How many segments on each side of an inner corner are searched for the crossing.
const TRIM_REACH: usize = 8;
/// The chords for each segment in that search.
const TRIM_CHORDS: usize = 16;

/// One piece of a path's offset, for t in [0, 1].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OffsetPiece {
    /// The offset of a segment, or of the part of it that an inner corner leaves.
    Along {
        /// The curve that is offset.
        segment: Segment,
        /// Positive to the right of travel.
        distance: f64,
    },
    /// A circular arc round a corner.
    Round {
        /// The corner.
        centre: Complex,
        /// The vector from the corner to the start of the arc.
        from: Complex,
        /// The angle of the arc, positive anticlockwise.
        sweep: f64,
    },
}

impl OffsetPiece {
    /// The point at `t`.
    pub fn point(&self, t: f64) -> Complex {
        match *self {
            Self::Along { segment, distance } => segment.offset_point(distance, t),
            Self::Round { centre, from, sweep } => centre + from * Complex::cis(sweep * t),
        }
    }

    /// The same curve from its end to its start.
    pub(super) fn reversed(&self) -> Self {
        match *self {
            Self::Along { segment, distance } => {
                Self::Along { segment: segment.reversed(), distance: 0.0 - distance }
            }
            Self::Round { centre, from, sweep } => {
                Self::Round { centre, from: from * Complex::cis(sweep), sweep: -sweep }
            }
        }
    }

    /// The derivative at `t`. Between two cusps it points against the segment's.
    pub fn derivative(&self, t: f64) -> Complex {
        match *self {
            Self::Along { segment, distance } => {
                // The turning rate stays finite where w vanishes, but its formula does not.
                let at_rest = segment.speed(t) < 1e-14 * segment.arc_length();
                let near = if at_rest { t + 1e-5 * (0.5 - t).signum() } else { t };
                let w = segment.preimage.value(near);
                let turning = 2.0 * (segment.preimage.slope(near) / w).im;
                segment.tangent(t) * (w.norm_sqr() + distance * turning)
            }
            Self::Round { from, sweep, .. } => from * Complex::cis(sweep * t) * Complex::I * sweep,
        }
    }
}

impl Path {
    /// The exact offset at `distance`, positive to the right of travel.
    ///
    /// The outside of a corner gets a round join. On the inside both sides end where they
    /// cross; if they do not within eight segments, a round join connects them too. Other
    /// self-crossings stay, such as the loop between two [cusps](Segment::offset_cusps);
    /// [`trimmed_offset`](Self::trimmed_offset) has none.
    pub fn offset(&self, distance: f64) -> Vec<OffsetPiece> {
        let count = self.segments.len();
        let mut kept = vec![[0.0, 1.0]; count];
        let mut rounds = vec![None; count];
        for node in (0..count).filter(|&node| distance != 0.0 && !self.is_smooth(node)) {
            let Some(sweep) = self.corner_angle(node) else { continue };
            if sweep * distance < 0.0 && self.trim(node, distance, &mut kept) {
                continue;
            }
            let after = &self.segments[node];
            let from = -Complex::I * distance * after.tangent(0.0) * Complex::cis(-sweep);
            rounds[node] = Some(OffsetPiece::Round { centre: after.start, from, sweep });
        }
        let mut pieces = Vec::with_capacity(count);
        for (i, [from, to]) in kept.into_iter().enumerate() {
            let mut segment = self.segments[i];
            pieces.extend(rounds[i]);
            if to < 1.0 {
                segment = segment.split(to)[0];
            }
            if from < to {
                if from > 0.0 {
                    segment = segment.split(from / to)[1];
                }
                pieces.push(OffsetPiece::Along { segment, distance });
            }
        }
        pieces
    }

    /// Shortens the `kept` parameter ranges to the crossing nearest an inner corner, if any.
    fn trim(&self, node: usize, distance: f64, kept: &mut [[f64; 2]]) -> bool {
        let Some(([end, start], between)) = self.inner_crossing(node, distance) else {
            return false;
        };
        if end.t <= kept[end.segment][0] || start.t >= kept[start.segment][1] {
            return false;
        }
        between.into_iter().for_each(|i| kept[i] = [1.0, 0.0]);
        (kept[end.segment][1], kept[start.segment][0]) = (end.t, start.t);
        true
    }

    /// The points before and after a corner at which the offsets of its sides first cross, and the
    /// whole segments between those.
    pub(crate) fn inner_crossing(
        &self,
        node: usize,
        distance: f64,
    ) -> Option<([PathPoint; 2], Vec<usize>)> {
        // Each side runs on through smooth joins only, away from the corner.
        let side = |forward: bool| {
            let next = move |node: usize| self.sides(node)[usize::from(forward)];
            let onward = move |&i: &usize| {
                let far = if forward { self.end_node(i) } else { i };
                next(far).filter(|_| self.is_smooth(far))
            };
            let run = std::iter::successors(next(node), onward).take(TRIM_REACH);
            run.collect::<Vec<_>>()
        };
        let runs = [side(false), side(true)];
        // u counts segments from the corner.
        let place = |side: usize, u: f64| {
            let k = (u as usize).min(runs[side].len() - 1);
            PathPoint {
                segment: runs[side][k],
                t: if side == 1 { u - k as f64 } else { 1.0 - (u - k as f64) },
            }
        };
        let point = |side, u| {
            let PathPoint { segment, t } = place(side, u);
            self.segments[segment].offset_point(distance, t)
        };
        let [u, v] = first_crossing(point, runs.each_ref().map(Vec::len))?;
        let ends = [place(0, u), place(1, v)];
        let between = runs
            .iter()
            .zip(ends)
            .flat_map(|(run, end)| run.iter().copied().take_while(move |&i| i != end.segment));
        Some((ends, between.collect()))
    }
}

/// The crossing of two curves `point(side, u)`, u in [0, length], nearest to their starts.
fn first_crossing(point: impl Fn(usize, f64) -> Complex, lengths: [usize; 2]) -> Option<[f64; 2]> {
    let step = 1.0 / TRIM_CHORDS as f64;
    let [a, b] = [0, 1].map(|side| {
        let steps = 0..=lengths[side] * TRIM_CHORDS;
        steps.map(|i| point(side, i as f64 * step)).collect::<Vec<_>>()
    });
    // Where the lines p + s·dp and q + t·dq meet.
    let meet = |p: Complex, dp: Complex, q: Complex, dq: Complex| {
        [cross(q - p, dq), cross(q - p, dp)].map(|area| area / cross(dp, dq))
    };
    let size = (a[1] - a[0]).norm() + (b[1] - b[0]).norm();
    let polish = |mut at: [f64; 2]| {
        for _ in 0..20 {
            let [p, q] = [0, 1].map(|side| point(side, at[side]));
            if (p - q).norm() <= 1e-12 * size + 1e-15 * p.l1_norm() {
                let inside = |side: usize| (0.0..=lengths[side] as f64 + 1e-9).contains(&at[side]);
                return (inside(0) && inside(1)).then_some(at);
            }
            let slope = |side, from: Complex| (point(side, at[side] + 1e-6) - from) * 1e6;
            let [du, dv] = meet(p, slope(0, p), q, slope(1, q));
            at = [at[0] + du, at[1] + dv];
        }
        None
    };
    let pairs = (0..a.len() + b.len()).flat_map(|sum| (0..=sum).map(move |i| (i, sum - i)));
    pairs.filter(|&(i, j)| i + 1 < a.len() && j + 1 < b.len()).find_map(|(i, j)| {
        let [s, t] = meet(a[i], a[i + 1] - a[i], b[j], b[j + 1] - b[j]);
        // At a shallow corner the curves cross although their first chords miss each other.
        let near = |x: f64| (-1e-9..=1.0 + 1e-9).contains(&x);
        if i + j == 0 { polish([0.0; 2]).filter(|at| at[0] <= step && at[1] <= step) } else { None }
            .or_else(|| {
                (near(s) && near(t))
                    .then(|| polish([(i as f64 + s) * step, (j as f64 + t) * step]))?
            })
    })
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::Node;
    use crate::samples::{c, simpson};

    fn length(pieces: &[OffsetPiece]) -> f64 {
        for (piece, next) in pieces.iter().zip(pieces.iter().cycle().skip(1)) {
            assert!((piece.point(1.0) - next.point(0.0)).norm() < 1e-9);
        }
        pieces.iter().map(|p| simpson(1.0, |t| p.derivative(t).norm().into()).re).sum()
    }

    #[test]
    fn a_square_grows_by_a_circle_and_shrinks_to_a_square() {
        let corners = [c(0., 0.), c(10., 0.), c(10., 10.), c(0., 10.)];
        let square = Path::through(&corners.map(Node::Corner), true).unwrap();
        assert!((length(&square.offset(2.0)) - (40.0 + 2.0 * TAU)).abs() < 1e-9);
        assert!((length(&square.offset(-2.0)) - 24.0).abs() < 1e-9);
    }

    #[test]
    fn a_trimmed_offset_keeps_its_distance_from_the_whole_path() {
        let nodes = [
            Node::Corner(c(0.0, 0.0)),
            Node::Smooth(c(1.0, -0.5)),
            Node::Smooth(c(10.0, -3.0)),
            Node::Corner(c(20.0, 0.0)),
            Node::Smooth(c(10.0, 4.0)),
        ];
        let leaf = Path::through(&nodes, true).unwrap();
        let pieces = leaf.offset(-1.5);
        assert!(length(&pieces) < leaf.arc_length());
        for point in pieces.iter().flat_map(|p| [0.0, 0.3, 1.0].map(|t| p.point(t))) {
            let distances =
                leaf.segments().iter().map(|s| (s.point(s.nearest(point)) - point).norm());
            assert!((distances.fold(f64::MAX, f64::min) - 1.5).abs() < 1e-9);
        }
    }
}

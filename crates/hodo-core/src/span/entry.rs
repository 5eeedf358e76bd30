//! From which side an obstacle that touches a curve is slid in, so that it pushes the curve away.

use std::f64::consts::TAU;

use crate::curve::dot;
use crate::{Complex, Obstacle, Segment};

/// A curve that is nearer to an obstacle than this share of the clearance has no side.
const TOUCHING: f64 = 1e-3;
/// The obstacle starts this share of the clearance from the curve, or at least half of that.
const START: f64 = 0.4;
/// Starts are tried in this many directions, on rings that grow by this factor.
const DIRECTIONS: u32 = 16;
const GROWTH: f64 = 1.4;

/// Some of the curve that has to keep clear of an obstacle.
pub(super) struct Entry<'a> {
    pub obstacle: &'a Obstacle,
    pub clearance: f64,
    pub part: &'a [Segment],
    /// Which ends of the part stay, so that the obstacle must not pass over them.
    pub held: [bool; 2],
    /// All of the curve, which has to be on the side where it was earlier.
    pub whole: &'a [Segment],
    /// Whether it goes round the other side than the nearer one.
    pub is_flipped: bool,
}

impl Entry<'_> {
    /// Whether the obstacle needs no move.
    pub fn is_needless(&self) -> bool {
        self.serves(Complex::ZERO, TOUCHING)
    }

    /// A short move of the obstacle that takes it off the part, and to the right side.
    pub fn offset(&self) -> Option<Complex> {
        if self.is_needless() {
            return Some(Complex::ZERO);
        }
        let length: f64 = self.part.iter().map(Segment::arc_length).sum();
        let first = (0.5 * self.clearance).clamp(1e-3 * length, 0.1 * length);
        let radii = std::iter::successors(Some(first), |radius| Some(radius * GROWTH));
        let mut rings = radii.take_while(|radius| *radius < 3.0 * length).flat_map(|radius| {
            let angle = |k| TAU * f64::from(k) / f64::from(DIRECTIONS);
            (0..DIRECTIONS).map(move |k| Complex::from_polar(radius, angle(k)))
        });
        let mut offset = rings.clone().find(|offset| self.serves(*offset, START / 2.0))?;
        if self.is_flipped {
            let nearer = offset;
            offset =
                rings.find(|ring| dot(*ring, nearer) < 0.0 && self.serves(*ring, START / 2.0))?;
        }
        // The shortest move is along the common normal of the two nearest points.
        for _ in 0..6 {
            let Some((gap, [on_curve, other])) = self.gap(offset) else { break };
            let away = (other - on_curve) / gap;
            let shortest = away * (dot(offset, away) + START * self.scale() - gap);
            let tries = [shortest, (shortest + offset) / 2.0].into_iter();
            match { tries }.find(|shorter| {
                shorter.norm() < offset.norm()
                    && dot(*shorter, offset) > 0.0
                    && self.serves(*shorter, START / 2.0)
            }) {
                Some(shorter) => offset = shorter,
                None => break,
            }
        }
        Some(offset)
    }

    /// How far the part has to move to be clear, if the obstacle comes in from an offset.
    pub fn depth(&self, offset: Complex) -> f64 {
        offset.norm() + self.clearance - self.gap(offset).map_or(0.0, |(gap, _)| gap)
    }

    fn gap(&self, offset: Complex) -> Option<(f64, [Complex; 2])> {
        self.obstacle.gap(&self.seen_from(offset), offset.norm() + self.clearance)
    }

    /// The clearance, unless it is large beside the part.
    fn scale(&self) -> f64 {
        self.clearance.min(0.05 * self.part.iter().map(Segment::arc_length).sum::<f64>())
    }

    /// The part, as an obstacle with this offset sees it.
    fn seen_from(&self, offset: Complex) -> Vec<Segment> {
        self.part.iter().map(|segment| segment.translated(-offset)).collect()
    }

    fn serves(&self, offset: Complex, share: f64) -> bool {
        let (obstacle, scale) = (self.obstacle, self.scale());
        let ends = [self.part[0].start, self.part[self.part.len() - 1].end()];
        let is_passed = |(end, is_held): (Complex, bool)| {
            let way = [Segment::line(end - offset, end)];
            is_held
                && offset != Complex::ZERO
                && obstacle.point_within(&way, TOUCHING * scale).is_some()
        };
        !ends.into_iter().zip(self.held).any(is_passed)
            && obstacle.point_within(&self.seen_from(offset), share * scale).is_none()
            && obstacle.earlier().is_none_or(|earlier| {
                earlier.leads_to(self.whole, obstacle.ends().map(|end| end + offset))
            })
    }
}

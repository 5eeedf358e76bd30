//! The convex hull of the places that a family reaches at one value of t.

use super::Patch;
use crate::Complex;
use crate::curve::{cross, dot};
use crate::envelope::reach::convex::{hull, outwards, sides, thinned};
use crate::envelope::reach::tracer::Member;
use crate::solve::MovingPoint;

/// A search stops when it expects to gain less than this share of the accuracy.
const SLACK: f64 = 0.1;
/// Members further apart than this share of Δ may climb to different summits.
const FAR: f64 = 0.7;
/// Such a rival gets its own search if it is behind by less than this many times the accuracy.
const BEHIND: f64 = 12.0;
/// A side is slow if it moves less than this many times the accuracy in a step.
const SLOW: f64 = 2.0;
/// Enough to go from three corners to the finest hull, as each round doubles them.
const MOST_ROUNDS: usize = 12;

/// A point, and the index of the member that reaches it.
pub type Corner = (Complex, usize);

pub struct Slice {
    t: f64,
    place: MovingPoint,
    /// Every member in play here.
    entrants: Vec<Corner>,
    /// Unit directions that have been searched, each with how far the slice extends in it.
    supports: Vec<(Complex, f64)>,
}

/// A side of the hull that lies on the outline of the swept region, if nothing else covers it.
pub struct Exposed {
    pub ends: [Corner; 2],
    pub normal: Complex,
}

impl Slice {
    pub fn new(patch: &Patch, t: f64, members: impl Iterator<Item = usize>) -> Self {
        let entrants = members.map(|k| (patch.point(k, t), k)).collect();
        Self { t, place: patch.tracer.place(t), entrants, supports: Vec::new() }
    }

    /// The members on the hull.
    pub fn outermost(self, patch: &Patch) -> impl Iterator<Item = usize> + use<> {
        thinned(&hull(self.entrants), SLACK * patch.accuracy.support)
            .into_iter()
            .map(|corner| corner.1)
    }

    /// Finds the member that goes furthest in a `direction`, and returns by how much it leads.
    pub fn push(&mut self, patch: &mut Patch, direction: Complex) -> f64 {
        let height = |corner: &Corner| dot(corner.0, direction);
        let higher = |a: &&Corner, b: &&Corner| height(a).total_cmp(&height(b));
        let Some(&leader) = self.entrants.iter().max_by(higher) else { return 0.0 };
        let (accuracy, before) = (patch.accuracy.support, height(&leader));
        let (lead, far) = (patch.members[leader.1].x, (FAR * patch.radius).powi(2));
        let close =
            self.entrants.iter().filter(|corner| height(corner) > before - BEHIND * accuracy);
        let rivals = close.filter(|corner| (patch.members[corner.1].x - lead).norm_squared() > far);
        let starts = [leader].into_iter().chain(rivals.max_by(higher).copied());
        let best = starts.map(|(_, k)| self.climb(patch, k, direction)).fold(before, f64::max);
        self.supports.push((direction, best));
        best - before
    }

    /// Enters the summit in a `direction` above member `k`, and returns its height.
    pub fn climb(&mut self, patch: &mut Patch, k: usize, direction: Complex) -> f64 {
        let (start, slack) = (patch.members[k].x, SLACK * patch.accuracy.support);
        let x = patch.family.improve(&self.place.along(-direction), start, slack);
        if x == start {
            return dot(patch.point(k, self.t), direction);
        }
        patch.members.push(Member::new(&patch.family.frame, x));
        let k = patch.members.len() - 1;
        let found = patch.point(k, self.t);
        self.entrants.push((found, k));
        dot(found, direction)
    }

    /// The hull, and where it is exposed while t moves by `step` either way. A `search` makes it
    /// accurate there.
    pub fn refine(
        &mut self,
        patch: &mut Patch,
        step: f64,
        search: bool,
    ) -> (Vec<Corner>, Vec<Exposed>) {
        let accuracy = patch.accuracy.support;
        let mut corners = thinned(&hull(self.entrants.clone()), SLACK * accuracy);
        let (mut exposed, mut directions) = self.exposure(patch, &corners, step);
        for _ in 0..if search { MOST_ROUNDS } else { 0 } {
            let (known, mut gain) = (self.entrants.len(), 0.0);
            for &(direction, height) in &directions {
                if self.ceiling(direction) > height + accuracy {
                    gain = self.push(patch, direction).max(gain);
                }
            }
            if self.entrants.len() > known {
                corners.extend(&self.entrants[known..]);
                corners = hull(corners);
                (exposed, directions) = self.exposure(patch, &corners, step);
            }
            if gain <= accuracy {
                break;
            }
        }
        (corners, exposed)
    }

    /// The exposed sides, and the directions to search with the hull's extent in each.
    ///
    /// A side that only advances is covered by the next slice, and one that only retreats by the
    /// last. What is left is where the members run along the hull, and all of the last slice.
    fn exposure(
        &self,
        patch: &Patch,
        corners: &[Corner],
        step: f64,
    ) -> (Vec<Exposed>, Vec<(Complex, f64)>) {
        let t = self.t;
        let motion = |&(point, k): &Corner| {
            let ahead = if t < 1.0 { patch.point(k, t + step) - point } else { Complex::ZERO };
            [point - patch.point(k, t - step), ahead]
        };
        let motions: Vec<_> = corners.iter().map(motion).collect();
        let normals: Vec<_> = sides(corners).map(|(a, b)| outwards(b.0 - a.0)).collect();
        let (mut exposed, mut directions) = (Vec::new(), Vec::new());
        for (i, &corner) in corners.iter().enumerate() {
            let (next, previous) =
                ((i + 1) % corners.len(), (i + corners.len() - 1) % corners.len());
            let normal = normals[i];
            let rates = [motions[i], motions[next]].map(|motion| motion.map(|by| dot(by, normal)));
            let rates = rates.as_flattened();
            let passes = |by: f64| rates.iter().all(|&r| r > by) || rates.iter().all(|&r| r < -by);
            if next != i && !passes(0.0) {
                exposed.push(Exposed { ends: [corner, corners[next]], normal });
            }
            // The members that lie beyond a slow side may well move the other way.
            if next != i && !passes(SLOW * patch.accuracy.support) {
                directions.push((normal, dot(corner.0, normal)));
            }
            let beside = outwards(motions[i][0] + motions[i][1]);
            for side in [beside, -beside] {
                if cross(normals[previous], side) >= 0.0 && cross(side, normal) >= 0.0 {
                    directions.push((side, dot(corner.0, side)));
                }
            }
        }
        (exposed, directions)
    }

    /// The most that the slice can extend in a `direction`, given the searches on either side.
    fn ceiling(&self, direction: Complex) -> f64 {
        let nearest = |sign: f64| {
            let on_side = self.supports.iter().filter(|(n, _)| sign * cross(direction, *n) >= 0.0);
            on_side.max_by(|a, b| dot(a.0, direction).total_cmp(&dot(b.0, direction)))
        };
        match (nearest(-1.0), nearest(1.0)) {
            (Some(&(right, _)), Some(&(left, height)))
                if right == left && dot(left, direction) > 0.0 =>
            {
                height
            }
            (Some(&(right, a)), Some(&(left, b))) if cross(right, left) > 0.0 => {
                (a * cross(direction, left) + b * cross(right, direction)) / cross(right, left)
            }
            _ => f64::INFINITY,
        }
    }
}

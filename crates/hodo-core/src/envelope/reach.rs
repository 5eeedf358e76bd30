//! Everywhere that a curve can go within a bound.
//!
//! At each t, the places that r(t) can reach form a *slice*. Its extent in a direction is a small
//! optimisation, which gives its convex hull, and the hulls sweep a *tube*. Where a hull spans a
//! hollow that would show, the family is cut into *patches* whose slices are nearer to convex.

#[cfg(test)]
mod brute_force;
mod convex;
mod distance;
mod patch;
#[cfg(test)]
mod tests;
mod tracer;
mod tube;

use std::collections::VecDeque;

use distance::MemberSearch;
use patch::Patch;
use tracer::{Member, Tracer};

use super::{Detail, Region};
use crate::solve::{FeasibleSet, Frame, MovingPoint, Quadric, Vector};
use crate::{Complex, Grip, Locks, NoSolution, Segment};

/// Up to this Δ / ‖w‖ the accuracy is a share of the length. Beyond it, it grows with the region.
const MODERATE: f64 = 0.25;
/// The largest Δ / ‖w‖.
const WIDEST: f64 = 1e4;
/// The members keep the locks to this share of the length, which is far below the accuracy.
const TOLERANCE: f64 = 1e-7;
/// How many scattered members the searches start from.
const SEEDS: usize = 24;
/// The most times that a family is cut in two.
const MOST_CUTS: usize = 40;

/// The errors allowed in each stage, as shares of the length.
#[derive(Clone, Copy)]
struct Accuracy {
    /// By which a slice may fall short in a direction.
    support: f64,
    /// By which a member may leave the straight line between two slices.
    chord: f64,
    /// By which the slices are grown, to make up for those two.
    margin: f64,
    /// The depth of a hollow that a hull may span.
    hollow: f64,
    /// The factor on the steps in t, whose errors go with their square.
    stride: f64,
}

impl Accuracy {
    /// For a bound of this `radius`, as a share of ‖w‖.
    fn new(radius: f64, detail: Detail) -> Self {
        let displacement = |radius: f64| radius * (2.0 + radius);
        let size = displacement(radius) / displacement(MODERATE);
        // A narrow region gets a finer outline.
        let scale = size.max((2.0 * size).clamp(0.2, 1.0)) * detail.slack();
        Self {
            support: 0.001 * scale,
            chord: 0.0006 * scale,
            margin: 0.0013 * scale,
            hollow: 0.0015 * size.max(1.0).powi(2) * detail.slack(),
            stride: detail.slack().sqrt(),
        }
    }
}

/// The region covered by every curve with ‖δw‖ ≤ `delta` under `locks`, the start point fixed.
///
/// With S the length of `base`, no such curve leaves it by more than 0.001·S. For `delta` up to
/// 0.25·‖w‖, no part of it is further than 0.005·S from one. It errs outwards, so a curve that
/// cannot move gives a thin band.
pub fn reach(base: &Segment, delta: f64, locks: Locks) -> Result<Region, NoSolution> {
    reach_in(Detail::Fine, base, delta, locks)
}

/// The [`reach`] in some detail.
pub fn reach_in(
    detail: Detail,
    base: &Segment,
    delta: f64,
    locks: Locks,
) -> Result<Region, NoSolution> {
    let (frame, origin, radius) = setting(base, delta, locks)?;
    let mut family = FeasibleSet::locked(frame, &origin, Locks { tangents: false, ..locks });
    if locks.tangents {
        // Unlike in a drag, w at an end may pass through zero: −w has the same tangent.
        for (k, t) in [(0, 0.0), (frame.degree, 1.0)] {
            let across = base.heading_root(t) * Complex::cis(-frame.unit.arg()) * Complex::I;
            family.require(Quadric::linear(frame.coefficient_axis(k, across)));
        }
    }
    let region = cover(family, &Tracer::curve(&frame), origin, radius, locks.ends, detail);
    Ok(placed(region, base.start, frame.unit * frame.unit))
}

/// Where a drag can take `grip` with ‖δw‖ ≤ `delta` under `locks`, by the method of [`reach`].
///
/// For a [`Grip::Coefficient`], the region lies in the plane of the pre-image.
pub fn point_reach(
    base: &Segment,
    grip: Grip,
    delta: f64,
    locks: Locks,
) -> Result<Region, NoSolution> {
    let (frame, origin, radius) = setting(base, delta, locks)?;
    let handle = grip.handle(base, &frame, locks)?;
    // A grip that moves little is magnified, so that its small region has a fine outline too.
    let zoom = (handle.unit.norm() / handle.size.norm()).max(1.0);
    let place = MovingPoint([Complex::ONE, Complex::I].map(|axis| handle.moved.along(axis * zoom)));
    let family = FeasibleSet::locked(frame, &origin, locks);
    let region =
        cover(family, &Tracer::Grip(Box::new(place)), origin, radius, locks.ends, Detail::Fine);
    Ok(placed(region, handle.position, handle.unit / zoom))
}

/// The frame of `base`, and the centre and radius of the bound in it.
fn setting(base: &Segment, delta: f64, locks: Locks) -> Result<(Frame, Vector, f64), NoSolution> {
    if base.arc_length() < f64::MIN_POSITIVE {
        return Err(NoSolution::ZeroLength);
    }
    let radius = delta / base.preimage.norm();
    if !(0.0..=WIDEST).contains(&radius) {
        let cause = "the bound Δ must lie between 0 and 10⁴ times ‖w‖";
        return Err(NoSolution::BadParameter(cause.into()));
    }
    let frame = Frame::new(&base.preimage, base.arc_length());
    // Of w and −w with the same length, one is always within √2·‖w‖.
    let radius = if locks.length { radius.min(2.1) } else { radius };
    Ok((frame, frame.vector(&base.preimage), radius))
}

/// What `tracer` draws for the members of `locked` within `radius` of `origin`.
fn cover(
    mut locked: FeasibleSet,
    tracer: &Tracer,
    origin: Vector,
    radius: f64,
    has_sheets: bool,
    detail: Detail,
) -> Region {
    locked.tolerance = TOLERANCE;
    let (frame, mut whole) = (locked.frame, locked.clone());
    whole.confine(origin, radius);
    // Seeds from beyond the bound find the sheets of the family that only just enter it.
    let seeds = frame.directions().take(SEEDS).enumerate().filter_map(|(i, direction)| {
        let x = locked.project(origin + direction * radius * [1.5, 3.0][i % 2])?;
        locked.draw_in(x, origin, radius).ok()
    });
    let seeds: Vec<_> = seeds.chain([origin]).map(|x| Member::new(&frame, x)).collect();
    let (search, members) = (MemberSearch { whole: &whole, tracer, seeds: &seeds }, seeds.clone());
    let accuracy = Accuracy::new(radius, detail);

    let mut patches = VecDeque::from([Patch {
        family: whole.clone(),
        tracer,
        accuracy,
        radius,
        has_sheets,
        members,
    }]);
    let (mut region, mut cuts) = (Region::default(), 0);
    while let Some(mut patch) = patches.pop_front() {
        let tube = patch.sweep(&search, cuts < MOST_CUTS);
        match tube.hollow {
            Some(hollow) => {
                patches.extend(patch.halves(&hollow));
                cuts += 1;
            }
            // The tubes can nearly coincide. Given all at once, the clipper would take minutes over
            // the crossings of their outlines.
            None => {
                let covered = region.polygons.into_iter().flatten();
                region = Region::wound_by(covered.chain(tube::rings(&tube.slices)));
            }
        }
    }
    region.without_cracks(accuracy.chord)
}

fn placed(mut region: Region, origin: Complex, unit: Complex) -> Region {
    for point in region.polygons.iter_mut().flatten().flatten() {
        *point = origin + *point * unit;
    }
    region
}

//! The places at which a chain is near a fence, each as a row of the model.

use super::super::element::{Gram, along};
use super::super::program::State;
use super::super::skyline::Skyline;
use super::active_set::Row;
use super::local::{Local, add_pairs};
use super::{Aim, Fence, LONGEST_MOVE, Problem};
use crate::curve::{Foot, Passage};
use crate::{Complex, Obstacle, PathPoint, Segment};

/// A row aims this share beyond its limit, for what happens between the rows.
const MARGIN: f64 = 2e-4;
/// The exact test lets a limit be missed by this share.
pub(crate) const ALLOWANCE: f64 = 9e-7;
/// Each link is sampled at the ends of this many cells, and at the worst t inside each.
const CELLS: usize = 4;
/// A bend of this share of the largest curvature gets a row.
const NEAR_BEND: f64 = 0.5;
/// The least curvature against an obstacle that the model takes for a single point of contact.
const FLATTEST: f64 = 0.05;

/// A point of a link, and the fence that it is near.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub fence: usize,
    pub at: PathPoint,
    /// From the obstacle to the point, or else 1 for a bend to the left and −1 to the right.
    pub normal: Complex,
}

pub(super) struct Contact {
    pub spot: Spot,
    foot: Option<Foot>,
    /// Whether its t is the worst one round it, and so moves with the shape.
    is_peak: bool,
}

impl Problem<'_> {
    /// The rows of every fence in a state whose obstacles are at `offsets`. They rise by fence
    /// and link.
    pub(super) fn contacts(
        &self,
        state: &State,
        offsets: &[Complex],
        aim: &Aim,
        faults: &[Spot],
    ) -> (Vec<Contact>, Vec<Row>) {
        let segments = self.segments(state);
        let (mut contacts, mut rows) = (Vec::new(), Vec::new());
        for (fence, Fence { links, obstacle }) in self.fences.iter().enumerate() {
            let (limit, way) = (aim.limits[fence], aim.offsets[fence] - offsets[fence]);
            for link in links.clone() {
                let segment = segments[link].translated(-offsets[fence]);
                let extra = faults.iter().filter(|at| (at.fence, at.at.segment) == (fence, link));
                let extra = extra.map(|spot| spot.at.t);
                let range = limit + LONGEST_MOVE * self.unit;
                let found = match obstacle {
                    Some(obstacle) => feet(&segment, obstacle, range, extra),
                    None => bends(&segment, limit, extra),
                };
                let local = Local::new(self.program, state, link);
                let margin = if found.is_empty() { 0.0 } else { self.margin(fence, link, aim) };
                let size = |(t, foot, _): &Found| {
                    foot.map_or_else(
                        || -segment.curvature(*t).abs() * limit,
                        |foot| foot.distance / limit,
                    )
                };
                // Along a stretch of contact the peaks are slight, and would jump from step to step.
                let counts = |own: &&Found| {
                    let is_beside =
                        |other: &&Found| !other.2 && (other.0 - own.0).abs() * CELLS as f64 <= 1.0;
                    !own.2
                        || found
                            .iter()
                            .filter(is_beside)
                            .all(|other| size(other) > size(own) + margin / 2.0)
                };
                for &(t, foot, is_peak) in found.iter().filter(counts) {
                    let (normal, value, gradient) = match foot {
                        Some(Foot { distance, normal, .. }) => {
                            let gram = Gram::new(segment.preimage.degree(), t);
                            let slope =
                                |(at, moved)| (at, along(normal, moved) * self.unit / limit);
                            let value = (distance - along(normal, way)) / limit - 1.0;
                            (normal, value, local.moves(&gram).into_iter().map(slope).collect())
                        }
                        None => {
                            let bend = local.bend(t);
                            let radius = (limit / self.unit).copysign(bend.curvature());
                            let value = 1.0 - bend.curvature() * radius;
                            (radius.signum().into(), value, bend.gradient(-radius))
                        }
                    };
                    let spot = Spot { fence, at: PathPoint { segment: link, t }, normal };
                    contacts.push(Contact { spot, foot, is_peak });
                    rows.push(Row { gradient, value: value - margin, compliance: 0.0 });
                }
            }
        }
        (contacts, rows)
    }

    /// A held joint that is within the margin already may stay there, and its links with it.
    fn margin(&self, fence: usize, link: usize, aim: &Aim) -> f64 {
        let (limit, segment) = (aim.limits[fence], &self.rest[link]);
        let ends = [(link, 0.0), (self.program.end_of(link), 1.0)].into_iter();
        let held = ends.filter(|(joint, _)| self.program.shifts[*joint].is_none());
        let room = held.filter_map(|(_, t)| match &self.fences[fence].obstacle {
            Some(obstacle) => {
                let [foot, _] = obstacle.feet(segment.point(t) - aim.offsets[fence], 2.0 * limit);
                Some(foot?.distance / limit - 1.0)
            }
            None => Some(1.0 - segment.curvature(t).abs() * limit),
        });
        room.filter(|room| *room > -ALLOWANCE).fold(MARGIN, f64::min)
    }

    /// Adds the second derivatives of a contact that carries a force.
    pub(super) fn add_contact(
        &self,
        band: &mut Skyline,
        state: &State,
        contact: &Contact,
        force: f64,
    ) {
        let Spot { at: PathPoint { segment: link, t }, normal, .. } = contact.spot;
        let local = Local::new(self.program, state, link);
        let bend = local.bend(t);
        let Some(foot) = contact.foot else { return bend.add_moment(band, force * normal.re) };
        let gram = Gram::new(local.element.preimage.degree(), t);
        local.add_force(band, &gram, -force * normal);

        let (velocity, across, round) =
            (bend.w * bend.w, normal * Complex::I, foot.bend * self.unit);
        let speed = along(across, velocity);
        let rise = along(normal, 2.0 * velocity * bend.rate) + round * speed * speed;
        let rolling = f64::from(contact.is_peak) / rise.max(FLATTEST * velocity.norm_sqr());
        let turns = bend.modes.iter().map(|(_, [a, _])| along(normal, 2.0 * velocity * a));
        let parts = local.moves(&gram).into_iter().zip(turns.chain([0.0; 2]));
        let parts = parts.map(|((at, moved), turn)| {
            let slide = along(across, moved);
            (at, [slide, turn + round * speed * slide])
        });
        add_pairs(band, &parts.collect::<Vec<_>>(), |u, v| {
            force * (rolling * u[1] * v[1] - round * u[0] * v[0])
        });
    }

    /// The force or the moment of a row's unit multiplier.
    pub(super) fn leverage(&self, fence: usize, aim: &Aim) -> f64 {
        let limit = aim.limits[fence] / self.unit;
        if self.fences[fence].obstacle.is_some() { limit.recip() } else { limit }
    }

    /// The places at which the exact tests find a limit missed.
    pub(super) fn faults(&self, state: &State, aim: &Aim) -> Vec<Spot> {
        let (segments, mut faults) = (self.segments(state), Vec::new());
        for (fence, Fence { links, obstacle }) in self.fences.iter().enumerate() {
            let limit = aim.limits[fence] * (1.0 - ALLOWANCE);
            for link in links.clone() {
                let segment = segments[link].translated(-aim.offsets[fence]);
                let t = match obstacle {
                    Some(obstacle) => obstacle.point_within(&[segment], limit).map(|at| at.t),
                    None => segment.bend_below(limit).map(|(t, _)| t),
                };
                let spot =
                    |t| Spot { fence, at: PathPoint { segment: link, t }, normal: 1.0.into() };
                faults.extend(t.map(spot));
            }
        }
        faults
    }

    /// Whether a step leaves the chain on its side of every obstacle, and at least `floors` from it.
    pub(super) fn keeps_sides(&self, states: [(&State, &[Complex]); 2], floors: &[f64]) -> bool {
        if self.fences.iter().all(|fence| fence.obstacle.is_none()) {
            return true;
        }
        let segments = states.map(|(state, _)| self.segments(state));
        self.fences.iter().enumerate().all(|(fence, Fence { links, obstacle })| {
            let Some(obstacle) = obstacle.as_ref().filter(|_| !links.is_empty()) else {
                return true;
            };
            let [curve, next] = [0, 1].map(|k| {
                let moved = |segment: &Segment| segment.translated(-states[k].1[fence]);
                segments[k][links.clone()].iter().map(moved).collect::<Vec<_>>()
            });
            obstacle.point_within(&next, floors[fence]).is_none()
                && Passage { curve, ends: obstacle.ends() }.leads_to(&next, obstacle.ends())
        })
    }
}

/// A t, the foot there if the fence is an obstacle, and whether it is a peak.
type Found = (f64, Option<Foot>, bool);

fn samples() -> [f64; CELLS + 1] {
    std::array::from_fn(|k| k as f64 / CELLS as f64)
}

fn feet(
    segment: &Segment,
    obstacle: &Obstacle,
    range: f64,
    extra: impl Iterator<Item = f64>,
) -> Vec<Found> {
    let (points, wide) = (segment.control_points(), range + segment.arc_length() / CELLS as f64);
    let feet = |t| obstacle.feet(points.point(t), wide);
    let slope = |t, foot: Option<Foot>| Some(along(foot?.normal, segment.derivative(t)));
    let sampled = samples().map(|t| (t, feet(t)));
    let ends = sampled.map(|(t, [foot, _])| (t, slope(t, foot)));
    let peaks = peaks(ends, |t| slope(t, feet(t)[0])).map(|t| (t, feet(t)[0], true));
    let fixed = sampled.into_iter().chain(extra.map(|t| (t, feet(t))));
    let all = fixed.flat_map(|(t, feet)| feet.map(|foot| (t, foot, false))).chain(peaks);
    all.filter(|(_, foot, _)| foot.is_some_and(|foot| foot.distance < range)).collect()
}

fn bends(segment: &Segment, radius: f64, extra: impl Iterator<Item = f64>) -> Vec<Found> {
    let w = &segment.preimage;
    let size =
        |t| (2.0 * (w.value(t).conj() * w.slope(t)).im / w.value(t).norm_sqr().powi(2)).abs();
    if samples().into_iter().all(|t| size(t) * radius < NEAR_BEND / 2.0) {
        return extra.map(|t| (t, None, false)).collect();
    }
    let slope = |t: f64| Some(size(t - 1e-5) - size(t + 1e-5));
    let peaks = peaks(samples().map(|t| (t, slope(t))), slope).map(|t| (t, None, true));
    let all = samples().into_iter().chain(extra).map(|t| (t, None, false)).chain(peaks);
    all.filter(|(t, ..)| size(*t) * radius > NEAR_BEND).collect()
}

/// The t in each cell at which a slope turns from falling to rising.
fn peaks(
    ends: [(f64, Option<f64>); CELLS + 1],
    slope: impl Fn(f64) -> Option<f64>,
) -> impl Iterator<Item = f64> {
    (0..CELLS).filter_map(move |k| {
        let mut bracket = [(ends[k].0, ends[k].1?), (ends[k + 1].0, ends[k + 1].1?)];
        (bracket[0].1 < 0.0 && bracket[1].1 > 0.0).then_some(())?;
        let (mut t, mut last) = (f64::NAN, 2);
        // False position with the Illinois rule.
        for _ in 0..12 {
            let [(a, u), (b, v)] = bracket;
            if (std::mem::replace(&mut t, a + (b - a) * u / (u - v)) - t).abs() < 1e-5 {
                break;
            }
            let value = slope(t)?;
            let side = usize::from(value > 0.0);
            bracket[side] = (t, value);
            bracket[1 - side].1 /=
                if std::mem::replace(&mut last, side) == side { 2.0 } else { 1.0 };
        }
        Some(t)
    })
}

//! The places at which a chain is near a limit, each as a row of the model.
//!
//! A limit has to hold at every t. Each link gets rows at some even steps of t, and at each t
//! between them at which the limit is locally worst. The exact tests have the last word.

use super::super::State;
use super::super::element::{Gram, along};
use super::local::{Block, Local};
use super::quadratic::Row;
use super::{Iterate, LONGEST_MOVE, Limit, LimitKind, Problem};
use crate::curve::{Deviation, Foot, Passage};
use crate::poly::roots;
use crate::{Complex, Obstacle, PathPoint, Segment};

/// The exact tests let a limit be missed by this share.
pub(crate) const ALLOWANCE: f64 = 9e-7;
/// Each link is sampled at the ends of this many cells, or of every other one if there are `MANY`.
const CELLS: usize = 4;
const MANY: usize = 48;
/// The worst t in a cell is found to this.
const PEAK: f64 = 1e-4;
/// A bend gets a row if it has this share of the largest curvature.
const NEAR_BEND: f64 = 0.4;
/// The worst t of a move is sought where the samples have this share of the largest move.
const NEAR_MOVE: f64 = 0.6;
/// The least curvature against an obstacle that the model takes for a single point of contact.
const FLATTEST: f64 = 0.05;

/// A point of a link at which a limit may bear.
#[derive(Clone, Copy)]
pub(crate) struct Contact {
    pub limit: usize,
    pub at: PathPoint,
    /// The direction in which a distance pushes. For a radius, 1 in a bend to the left and else −1.
    normal: Complex,
    /// The curvature of the line of equal distance through the point.
    bend: f64,
    /// 1 if its t is the worst one round it, and so moves with the shape. −1 if its t is the foot
    /// of a point of the original, which moves too. Otherwise 0.
    rolling: f64,
}

/// A t of a link that needs a row besides the usual ones. For a largest move, `side` 0 says that
/// it is a t of the link's original.
#[derive(Clone, Copy)]
pub(super) struct Fault {
    limit: usize,
    side: usize,
    at: PathPoint,
}

/// The rows of every limit in one state.
#[derive(Default)]
pub(super) struct Survey {
    /// By rising link.
    pub rows: Vec<(Row, Contact)>,
    /// For each limit, the sum over the links of the worst share by which it is missed.
    pub misses: Vec<f64>,
}

/// What the rows of one limit are made from.
struct Surveyor<'a> {
    problem: &'a Problem<'a>,
    state: &'a State,
    index: usize,
    limit: &'a Limit,
    faults: &'a [Fault],
    /// For each degree, the integrals up to each sample.
    grams: &'a [[Gram; CELLS + 1]; 3],
    rows: &'a mut Vec<(Row, Contact)>,
}

impl Problem<'_> {
    /// The rows are those for a step in which each obstacle moves to its next offset.
    pub(super) fn survey(&self, iterate: &Iterate, faults: &[Fault]) -> Survey {
        let (mut survey, state) = (Survey::default(), &iterate.state);
        if self.limits.is_empty() {
            return survey;
        }
        let segments = self.segments(state);
        let grams = &[1, 2, 3].map(|degree| samples().map(|t| Gram::new(degree, t)));
        for (index, limit) in self.limits.iter().enumerate() {
            let (first, offset) = (survey.rows.len(), iterate.offsets[index]);
            let rows = &mut survey.rows;
            let mut surveyor = Surveyor { problem: self, state, index, limit, faults, grams, rows };
            let is_move = matches!(limit.kind, LimitKind::LargestMove(_));
            let (chain, mut miss) = (is_move.then(|| Obstacle::of_segments(segments.clone())), 0.0);
            for link in limit.links.clone() {
                let (before, segment) = (surveyor.rows.len(), &segments[link]);
                match (&limit.kind, &chain) {
                    (LimitKind::Clearance(obstacle), _) => surveyor.clearance(
                        link,
                        &segment.translated(-offset),
                        obstacle,
                        self.next_offset(limit, offset, 1.0) - offset,
                    ),
                    (LimitKind::LargestMove(original), Some(chain)) => {
                        surveyor.largest_move(link, &segments, [original, chain])
                    }
                    _ => surveyor.radius(link, segment),
                }
                miss += surveyor.rows[before..]
                    .iter()
                    .fold(0.0, |most, (row, _)| (-row.value).max(most));
            }
            self.effort.spend(limit.links.len() + survey.rows.len() - first);
            survey.misses.push(miss);
        }
        survey.rows.sort_by_key(|(row, _)| row.link);
        survey
    }

    /// Where an obstacle that slides in is after a share of a step.
    pub(super) fn next_offset(&self, limit: &Limit, offset: Complex, share: f64) -> Complex {
        let way = limit.offset - offset;
        match share * (LONGEST_MOVE * self.unit / way.norm()).min(1.0) {
            1.0 => limit.offset,
            share => offset + way * share,
        }
    }

    /// Adds the second derivatives of a row that carries a force.
    pub(super) fn add_contact(
        &self,
        block: &mut Block,
        state: &State,
        contact: &Contact,
        force: f64,
    ) {
        let (PathPoint { segment: link, t }, limit) = (contact.at, &self.limits[contact.limit]);
        let (local, size) = (Local::new(self.program, state, link), limit.size / self.unit);
        let (bend, normal) = (local.bend(t), contact.normal);
        if matches!(limit.kind, LimitKind::Radius) {
            return bend.add_moment(block, force * size * normal.re);
        }
        let (gram, force) = (Gram::new(local.element.preimage.degree(), t), force / size);
        local.add_force(block, &gram, -force * normal);

        let (velocity, across, round) =
            (bend.w * bend.w, normal * Complex::I, contact.bend * self.unit);
        let speed = along(across, velocity);
        // The second derivative of the distance by t.
        let rise = along(normal, 2.0 * velocity * bend.rate) + round * speed * speed;
        let rolling =
            contact.rolling / (contact.rolling * rise).max(FLATTEST * velocity.norm_sqr());
        let moves = local.moves(&gram);
        let parts = std::array::from_fn(|k| {
            let (slide, turn) = (along(across, moves[k]), 2.0 * velocity * bend.modes[k][0]);
            [slide, along(normal, turn) + round * speed * slide]
        });
        // A grip would slip off a round obstacle but for its pull, which is not in the band.
        let round = if self.pull.is_some() { round.min(0.0) } else { round };
        block.add(&parts, |u, v| force * (rolling * u[1] * v[1] - round * u[0] * v[0]));
    }

    /// The share by which the exact tests let a limit be missed.
    pub(super) fn allowance(&self, limit: usize) -> f64 {
        let is_move = matches!(self.limits[limit].kind, LimitKind::LargestMove(_));
        ALLOWANCE + if is_move { self.leeway } else { 0.0 }
    }

    /// The places at which the exact tests find a limit missed.
    pub(super) fn faults(&self, state: &State) -> Vec<Fault> {
        let (segments, mut faults) = (self.segments(state), Vec::new());
        for (index, limit) in self.limits.iter().enumerate() {
            self.effort.spend(limit.links.len());
            let least = limit.size * (1.0 - ALLOWANCE);
            let mut note = |side, at| faults.push(Fault { limit: index, side, at });
            if let LimitKind::LargestMove(_) = limit.kind {
                let pairs = self.originals.iter().zip(&segments).map(|(old, new)| [*old, *new]);
                let (pairs, most) =
                    (pairs.collect::<Vec<_>>(), limit.size * (1.0 + self.allowance(index)));
                let may_miss = pairs.iter().any(|pair| Deviation::upper_bound(pair) > most);
                let worst = may_miss.then(|| Deviation::of(&pairs));
                worst
                    .filter(|furthest| furthest.distance > most)
                    .inspect(|furthest| note(furthest.side, furthest.at));
                continue;
            }
            for link in limit.links.clone() {
                let t = match &limit.kind {
                    LimitKind::Clearance(obstacle) => {
                        obstacle.nearest_within(&segments[link..=link], least).map(|at| at.t)
                    }
                    _ => segments[link].bend_below(least).map(|(t, _)| t),
                };
                t.inspect(|&t| note(1, PathPoint { segment: link, t }));
            }
        }
        faults
    }

    /// Whether a step leaves the chain on its side of every obstacle, and at least `floors` from it.
    pub(super) fn keeps_sides(&self, iterates: [&Iterate; 2], floors: &[f64]) -> bool {
        let mut segments = None;
        self.limits.iter().enumerate().all(|(index, limit)| {
            let LimitKind::Clearance(obstacle) = &limit.kind else { return true };
            let both = segments
                .get_or_insert_with(|| iterates.map(|iterate| self.segments(&iterate.state)));
            let [curve, next] = [0, 1].map(|k| {
                let moved = |segment: &Segment| segment.translated(-iterates[k].offsets[index]);
                both[k][limit.links.clone()].iter().map(moved).collect::<Vec<_>>()
            });
            self.effort.spend(next.len());
            obstacle.point_within(&next, floors[index]).is_none()
                && Passage { curve, ends: obstacle.ends() }.leads_to(&next, obstacle.ends())
        })
    }
}

impl Surveyor<'_> {
    fn radius(&mut self, link: usize, segment: &Segment) {
        let (w, radius) = (&segment.preimage, self.limit.size);
        let share = |t| {
            let value = w.value(t);
            (2.0 * radius * (value.conj() * w.slope(t)).im / value.norm_sqr().powi(2)).abs()
        };
        if segment.curvature_bound() * radius < NEAR_BEND {
            return;
        }
        let slope = |t: f64| Some(share(t - 1e-5) - share(t + 1e-5));
        let peaks = peaks(samples().into_iter().map(|t| (t, slope(t))), slope);
        let local = Local::new(self.problem.program, self.state, link);
        for t in samples().into_iter().chain(peaks).chain(self.faults(link, 1)) {
            if share(t) > NEAR_BEND {
                let bend = local.bend(t);
                let radius = (radius / self.problem.unit).copysign(bend.curvature());
                let contact = self.contact(PathPoint { segment: link, t }, radius.signum().into());
                self.push(contact, 1.0 - bend.curvature() * radius, bend.gradient(-radius));
            }
        }
    }

    /// The obstacle moves by `way` during the step.
    fn clearance(&mut self, link: usize, segment: &Segment, obstacle: &Obstacle, way: Complex) {
        let range = self.limit.size + LONGEST_MOVE * self.problem.unit;
        let (points, length) = (segment.control_points(), segment.arc_length());
        if !obstacle.may_be_near(segment.start, range + length) {
            return;
        }
        // The last sample is the first of the next link.
        let (wide, is_last) = (range + length / 2.0, link + 1 == self.limit.links.end);
        let close = 3.0 * self.limit.size;
        let feet = |t| obstacle.feet(points.point(t), wide, close);
        let slope = |t, foot: Option<Foot>| Some(along(foot?.normal, segment.derivative(t)));
        let foot = |t| obstacle.foot(points.point(t), wide);
        let sample = |t| (t, if t < 1.0 || is_last { feet(t) } else { [foot(t), None] });
        let sampled: Vec<_> = self.samples().map(sample).collect();
        let peaks =
            peaks(sampled.iter().map(|&(t, [foot, _])| (t, slope(t, foot))), |t| slope(t, foot(t)));
        let fixed = sampled
            .iter()
            .copied()
            .filter(|(t, _)| *t < 1.0 || is_last)
            .chain(self.faults(link, 1).map(|t| (t, feet(t))));
        let fixed = fixed.flat_map(|(t, feet)| feet.map(|foot| (t, foot, 0.0)));
        for (t, foot, rolling) in fixed.chain(peaks.map(|t| (t, foot(t), 1.0))) {
            let Some(foot) = foot.filter(|foot| foot.distance < range) else { continue };
            let contact = self.contact(PathPoint { segment: link, t }, foot.normal);
            let room = foot.distance - along(foot.normal, way) - self.limit.size;
            self.push_distance(Contact { bend: foot.bend, rolling, ..contact }, room);
        }
    }

    /// Every point of the original stays near the chain, and every point of the chain near the
    /// original. The first nearly implies the second, which therefore gets few rows.
    fn largest_move(&mut self, link: usize, segments: &[Segment], curves: [&Obstacle; 2]) {
        let (pair, most) = ([self.problem.originals[link], segments[link]], self.limit.size);
        let bound = Deviation::upper_bound(&pair);
        for side in (0..2).filter(|&side| side == 0 || bound > most) {
            let points = pair[side].control_points();
            let foot = |t| curves[1 - side].foot(points.point(t), 1.01 * bound + most);
            let slope =
                |t, foot: Option<Foot>| Some(-along(foot?.normal, pair[side].derivative(t)));
            let sampled: Vec<_> = self.samples().map(|t| (t, foot(t))).collect();
            let is_near = |foot: &Foot| foot.distance > NEAR_MOVE * most;
            let may_peak = sampled.iter().any(|(_, foot)| foot.as_ref().is_some_and(is_near));
            let slopes = sampled.iter().map(|&(t, foot)| (t, slope(t, foot).filter(|_| may_peak)));
            let others = peaks(slopes, |t| slope(t, foot(t))).chain(self.faults(link, side));
            let count = sampled.len() - usize::from(link + 1 < segments.len());
            for (t, foot) in sampled.iter().copied().take(count).chain(others.map(|t| (t, foot(t))))
            {
                let Some(foot) = foot else { continue };
                if side == 0 {
                    self.keep_near(foot, &segments[foot.at.segment]);
                } else if is_near(&foot) {
                    let contact = self.contact(PathPoint { segment: link, t }, -foot.normal);
                    self.push_distance(
                        Contact { bend: -foot.bend, ..contact },
                        most - foot.distance,
                    );
                }
            }
        }
    }

    /// The rows that keep the chain near a point of the original, whose foot on it this is.
    /// Unless the foot is a corner or an end, there is one for each side.
    fn keep_near(&mut self, foot: Foot, segment: &Segment) {
        let (most, left) = (self.limit.size, segment.tangent(foot.at.t) * Complex::I);
        let is_across = foot.distance < 1e-3 * most || along(left, foot.normal).abs() > 0.999_999;
        let normals: &[_] = if is_across { &[left, -left] } else { &[foot.normal] };
        for &normal in normals {
            let (contact, rolling) = (self.contact(foot.at, normal), -f64::from(is_across));
            let room = most - foot.distance * along(normal, foot.normal);
            self.push_distance(Contact { bend: -most.recip(), rolling, ..contact }, room);
        }
    }

    /// Those of a distance, which cost more than those of a radius.
    fn samples(&self) -> impl Iterator<Item = f64> + use<> {
        samples().into_iter().step_by(if self.limit.links.len() > MANY { 2 } else { 1 })
    }

    fn faults(&self, link: usize, side: usize) -> impl Iterator<Item = f64> + use<> {
        let key = (self.index, side, link);
        let in_link =
            self.faults.iter().filter(|fault| (fault.limit, fault.side, fault.at.segment) == key);
        in_link.map(|fault| fault.at.t).collect::<Vec<_>>().into_iter()
    }

    fn contact(&self, at: PathPoint, normal: Complex) -> Contact {
        Contact { limit: self.index, at, normal, bend: 0.0, rolling: 0.0 }
    }

    /// A row for a point that may move against its normal by `room`.
    fn push_distance(&mut self, contact: Contact, room: f64) {
        let local = Local::new(self.problem.program, self.state, contact.at.segment);
        let (degree, t) = (local.element.preimage.degree(), contact.at.t);
        let moves = match samples().iter().position(|sample| *sample == t) {
            Some(k) => local.moves(&self.grams[degree - 1][k]),
            None => local.moves(&Gram::new(degree, t)),
        };
        let normal = contact.normal * (self.problem.unit / self.limit.size);
        self.push(contact, room / self.limit.size, moves.map(|moved| along(normal, moved)));
    }

    fn push(&mut self, contact: Contact, value: f64, slopes: super::local::Slopes) {
        let (problem, link) = (self.problem, contact.at.segment);
        let lever = match self.limit.kind {
            LimitKind::Radius => 1.0,
            _ => self.limit.size / problem.unit,
        };
        // Nothing can be done about a held joint, and its row would only mislead.
        let joint = [(0.0, link), (1.0, problem.program.end_of(link))];
        let is_held = |&(t, joint): &(f64, usize)| {
            contact.at.t == t && problem.program.shifts[joint].is_none()
        };
        let is_stuck = match self.limit.kind {
            LimitKind::Radius => slopes.iter().all(|slope| slope.abs() < 1e-9),
            _ => joint.iter().any(is_held),
        };
        if !is_stuck {
            let largest_force = problem.largest_force * lever;
            self.rows.push((Row { link, value, slopes, largest_force }, contact));
        }
    }
}

fn samples() -> [f64; CELLS + 1] {
    std::array::from_fn(|k| k as f64 / CELLS as f64)
}

/// The t in each cell at which a slope turns from falling to rising, given its samples.
fn peaks(
    sampled: impl Iterator<Item = (f64, Option<f64>)>,
    slope: impl Fn(f64) -> Option<f64>,
) -> impl Iterator<Item = f64> {
    let mut last = None;
    sampled.filter_map(move |(t, found)| {
        let sample = found.map(|measure| (t, measure));
        let ends = [std::mem::replace(&mut last, sample)?, sample?];
        (ends[0].1 < 0.0 && ends[1].1 > 0.0)
            .then(|| roots::crossing_within(ends, PEAK, |t| slope(t).unwrap_or_default()))
    })
}

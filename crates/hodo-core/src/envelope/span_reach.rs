//! Where a drag can take one point of a span.

use std::f64::consts::TAU;

use super::Region;
use super::region::encloses;
use crate::curve::{cross, dot};
use crate::{
    Complex, Condition, Effort, Obstacle, Path, PathPoint, SpanBase, SpanMethod, SpanModification,
    SpanSolver,
};

/// The directions in which a point is pulled to find how far it goes, without conditions and with.
const DIRECTIONS: [u32; 2] = [48, 12];
/// Under conditions, more directions are tried until there are this many,
const MOST_RAYS: usize = 96;
/// or they have taken this many operations of an [`Effort`].
const OPERATIONS: usize = 600_000;
/// As shares of the span's length: the stride of such a drag, and the furthest that it goes.
const STRIDE: f64 = 0.079;
const FURTHEST: f64 = 1.5;
/// A point that is less than this share of the length behind its target may still catch up.
const LAG: f64 = 0.005;
/// An obstacle's outline is flattened to this share of the span's length.
const FLATNESS: f64 = 1e-3;

impl SpanModification {
    /// Whether a limit, a kept length or a condition confines a point that is dragged.
    pub fn is_confined(&self) -> bool {
        self.has_limit() || self.locks.length || !self.conditions.is_empty()
    }

    /// Where a straight drag can take the point at a share of the length, in place of this method.
    /// `None` unless it [is confined](Self::is_confined).
    ///
    /// Under conditions, it ends in each direction where the point is first held back, or one and a
    /// half lengths away. So what lies behind an obstacle is left out.
    pub fn point_reach(&self, base: &SpanBase, at: f64) -> Option<Region> {
        self.is_confined().then_some(())?;
        let start = self.start(base);
        let (grip, from, length) = (start.at_share(at), start.point(at), start.arc_length());
        let obstacles = self.conditions.iter().filter_map(|condition| match condition {
            Condition::Clearance { segments, obstacle, least }
                if segments.contains(&start.cuts()[grip.segment].segment) =>
            {
                Some((obstacle, *least))
            }
            _ => None,
        });
        let (obstacles, effort) = (obstacles.collect(), Effort::of(usize::MAX));
        let drags = Drags { base, how: self, at, grip, from, length, obstacles, effort };
        let ring =
            if self.conditions.is_empty() { drags.furthest_points() } else { drags.first_stops() };
        Some(drags.obstacles.iter().fold(Region::wound_by([ring?]), |region, (obstacle, least)| {
            region.without(&forbidden(obstacle.path(), *least, from, FLATNESS * length))
        }))
    }
}

/// Straight drags of one point.
struct Drags<'a> {
    base: &'a SpanBase,
    how: &'a SpanModification,
    /// The point as a share of the length, on its segment, and in the plane.
    at: f64,
    grip: PathPoint,
    from: Complex,
    length: f64,
    /// What the point itself keeps clear of, and by how much.
    obstacles: Vec<(&'a Obstacle, f64)>,
    effort: Effort,
}

/// How far the point follows a drag in one direction.
#[derive(Clone, Copy)]
struct Ray {
    angle: f64,
    /// From where the point starts.
    end: Complex,
    /// The direction of the outline there.
    tangent: Complex,
}

impl Drags<'_> {
    /// Where the point gets to.
    fn drag(&self, solver: &mut SpanSolver, to: Complex) -> Option<Complex> {
        let how =
            SpanModification { method: SpanMethod::Drag { at: self.at, to }, ..self.how.clone() };
        let (start, solution) =
            (how.start(self.base), solver.solve_within(self.base, &how, &self.effort).ok()?);
        let at = solution.shape.counterpart(start, self.grip);
        self.effort.spend(8 * solution.shape.segments().len());
        Some(solution.shape.segments()[at.segment].point(at.t))
    }

    /// The outline of a convex reach, from pulls far beyond it.
    fn furthest_points(&self) -> Option<Vec<Complex>> {
        let far =
            4.0 * (self.length + self.how.bound.delta.powi(2)) + self.how.max_move.unwrap_or(0.0);
        let mut solver = SpanSolver::default();
        let pulled = |k| {
            self.drag(&mut solver, self.from);
            let way = Complex::from_polar(far, TAU * f64::from(k) / f64::from(DIRECTIONS[0]));
            self.drag(&mut solver, self.from + way)
        };
        (0..DIRECTIONS[0]).map(pulled).collect()
    }

    /// The outline of any reach. Each new ray goes between the two that leave most in doubt.
    fn first_stops(&self) -> Option<Vec<Complex>> {
        let first = (0..DIRECTIONS[1])
            .map(|k| self.ray(TAU * f64::from(k) / f64::from(DIRECTIONS[1]), f64::INFINITY));
        let mut rays = first.collect::<Option<Vec<_>>>()?;
        rays.push(Ray { angle: TAU, ..rays[0] });
        while rays.len() < MOST_RAYS && usize::MAX - self.effort.left() < OPERATIONS {
            let doubts =
                rays.windows(2).map(|pair| doubt([pair[0], pair[1]], self.length)).enumerate();
            let (k, _) = doubts.max_by(|a, b| a.1.total_cmp(&b.1))?;
            let (angle, guess) = (
                rays[k].angle.midpoint(rays[k + 1].angle),
                rays[k].end.norm().max(rays[k + 1].end.norm()),
            );
            rays.insert(k + 1, self.ray(angle, guess)?);
        }
        Some(rays[1..].iter().map(|ray| self.from + ray.end).collect())
    }

    /// One stride ends just past the distance that is expected, since a near miss tells most.
    fn ray(&self, angle: f64, expected: f64) -> Option<Ray> {
        let (mut solver, heading) = (SpanSolver::default(), Complex::cis(angle));
        let ((furthest, tangent), past) = (self.free_way(heading), expected + 0.01 * self.length);
        let (mut reached, mut stop) = (0.0, None);
        while reached < furthest {
            let next = (reached + STRIDE * self.length)
                .min(if reached < past { past } else { furthest })
                .min(furthest);
            let miss =
                self.from + heading * next - self.drag(&mut solver, self.from + heading * next)?;
            // The point is as near to its target as it can be, so the outline is square to the miss.
            let short = miss.norm_sqr() / dot(miss, heading).max(f64::MIN_POSITIVE);
            let ray = Ray {
                angle,
                end: heading * (next - short).max(reached),
                tangent: miss * Complex::I,
            };
            (reached, stop) =
                (next, stop.or(Some(ray)).filter(|_| miss.norm() > 1e-6 * self.length));
            if miss.norm() > LAG * self.length {
                return stop;
            }
        }
        stop.or(Some(Ray { angle, end: heading * furthest, tangent }))
    }

    /// How far the point can go before it is too near to an obstacle, which a stride might step
    /// over. Also gives the direction of the outline there.
    fn free_way(&self, heading: Complex) -> (f64, Complex) {
        let (furthest, step, mut way) = (FURTHEST * self.length, FLATNESS * self.length, 0.0);
        while way < furthest {
            let rooms = self.obstacles.iter().filter_map(|(obstacle, least)| {
                let foot = obstacle.foot(self.from + heading * way, furthest + least)?;
                Some((foot.distance - least, foot.normal))
            });
            match rooms.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((room, normal)) if room < -0.01 * step => {
                    return ((way + room).max(0.0), normal * Complex::I);
                }
                Some((room, _)) => way += room.max(step),
                None => break,
            }
        }
        (furthest, heading * Complex::I)
    }
}

/// About the area by which the outline between two rays may differ from a straight line. What is over half
/// a length away is seldom in view, and counts for less.
fn doubt(rays: [Ray; 2], length: f64) -> f64 {
    let [a, b] =
        rays.map(|ray| Ray { end: ray.end * (0.5 * length / ray.end.norm()).min(1.0), ..ray });
    let side = b.end - a.end;
    let lean =
        |ray: Ray| cross(side, ray.tangent).abs() / ray.tangent.norm().max(f64::MIN_POSITIVE);
    let sector = a.end.norm_sqr().max(b.end.norm_sqr()) * (b.angle - a.angle) - cross(a.end, b.end);
    (side.norm() * (lean(a) + lean(b)) / 4.0).min(sector)
}

/// All within a distance of a path, and all inside it if it is closed and `free` is outside.
fn forbidden(path: &Path, distance: f64, free: Complex, flatness: f64) -> Region {
    let mut line = vec![path.segments()[0].start];
    for points in path.segments().iter().map(|segment| segment.control_points()) {
        let steps = points.steps_within(flatness).clamp(1, 64);
        line.extend((1..=steps).map(|k| points.point(k as f64 / steps as f64)));
    }
    let capsule = |ends: &[Complex]| {
        let heading = (ends[1] - ends[0]).arg();
        let round = |end: usize| {
            let angle = move |k| heading + TAU * (0.25 + 0.5 * end as f64 + f64::from(k) / 16.0);
            let centre = ends[end];
            (0..=8).map(move |k| centre + Complex::from_polar(distance, angle(k)))
        };
        round(0).chain(round(1)).collect::<Vec<_>>()
    };
    let is_solid = path.is_closed() && !encloses(&line, free);
    let inside = Region::wound_by(is_solid.then(|| line.clone())).polygons.concat();
    Region::wound_by(line.windows(2).map(capsule).chain(inside))
}

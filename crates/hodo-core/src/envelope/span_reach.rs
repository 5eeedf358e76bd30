//! Where a drag can take one point of a span.

use std::f64::consts::TAU;

use super::Region;
use super::region::encloses;
use crate::{Complex, Condition, Path, SpanBase, SpanMethod, SpanModification, SpanSolver};

/// The directions in which a point is pulled to find how far it goes, without conditions and with.
const DIRECTIONS: [u32; 2] = [48, 20];
/// Under conditions, a side of the outline that is longer than this share of the span is pulled
/// outward at its middle, up to so many times over.
const LONGEST_SIDE: f64 = 0.04;
const DEEPEST: u32 = 3;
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
    /// It is the polygon of some drags' ends, without what is too near to an obstacle.
    pub fn point_reach(&self, base: &SpanBase, at: f64) -> Option<Region> {
        self.is_confined().then_some(())?;
        let (start, mut how, mut solver) = (self.start(base), self.clone(), SpanSolver::default());
        let (grip, from, length) = (start.at_share(at), start.point(at), start.arc_length());
        let far = 4.0 * (length + self.bound.delta.powi(2)) + self.max_move.unwrap_or(0.0);
        let has_conditions = !self.conditions.is_empty();
        let mut reached = |to: Complex| {
            // Each drag starts from rest, and a chain that is caught on an obstacle is slow to return.
            if has_conditions {
                solver = SpanSolver::default();
            }
            let [_, shape] = [from, to].map(|to| {
                how.method = SpanMethod::Drag { at, to };
                solver.solve(base, &how).ok()
            });
            let shape = shape?.shape;
            let at = shape.counterpart(start, grip);
            Some(shape.segments()[at.segment].point(at.t))
        };
        let count = DIRECTIONS[usize::from(has_conditions)];
        let targets = (0..count)
            .map(|k| from + Complex::from_polar(far, TAU * f64::from(k) / f64::from(count)));
        let mut ring = targets.map(&mut reached).collect::<Option<Vec<_>>>()?;
        for _ in 0..DEEPEST * u32::from(has_conditions) {
            let sides = ring.iter().zip(ring.iter().cycle().skip(1));
            let halves = sides.flat_map(|(&a, &b)| {
                let (middle, outward) = ((a + b) / 2.0, Complex::I * (a - b));
                let between =
                    ((b - a).norm() > LONGEST_SIDE * length).then(|| reached(middle + outward));
                // A drag that is caught early says nothing of the outline.
                [Some(a), between.flatten().filter(|point| ((point - middle) / outward).re > 0.0)]
            });
            ring = halves.flatten().collect();
        }

        let mut region = Region::wound_by([ring]);
        for condition in &self.conditions {
            if let Condition::Clearance { segments, obstacle, least } = condition
                && segments.contains(&start.cuts()[grip.segment].segment)
            {
                region =
                    region.without(&forbidden(obstacle.path(), *least, from, FLATNESS * length));
            }
        }
        Some(region)
    }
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

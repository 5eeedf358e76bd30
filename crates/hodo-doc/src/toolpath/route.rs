//! What the centre of the tool follows, seen from above.

use hodo_core::Complex;

use super::task::Job;
use crate::OperationKind;
use crate::approximate::{CircularArc, Extent};
use crate::model::boxes::Boxes;
use crate::model::nesting::{FLATNESS, Polygon};
use crate::output::arcs::Polyline;

/// A cut that is this share of a stretch from its end is made at the end.
const AT_THE_END: f64 = 1e-6;

/// What a curve of the output is for.
#[derive(Clone)]
pub(super) struct Purpose {
    /// The index of its task.
    pub task: usize,
    /// The rising indices, in the whole document, of the paths that it follows.
    pub paths: Vec<usize>,
    /// In a pocket, how many rings lie between it and the walls.
    pub ring: u32,
    /// Whether it is travelled backwards, so as to have the part to its left like the others.
    pub is_turned: bool,
    /// For the slit of a notch, the entry of the curve that it has to be cut before.
    pub slits: Option<usize>,
    /// `None` if there is no telling where the waste is.
    pub waste_is_right: Option<bool>,
}

impl Purpose {
    pub fn new(task: usize, paths: Vec<usize>) -> Self {
        Self { task, paths, ring: 0, is_turned: false, slits: None, waste_is_right: None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub arc: CircularArc,
    pub is_tab: bool,
}

pub(super) struct Route {
    /// The index of its entry in the output.
    pub entry: usize,
    pub purpose: Purpose,
    /// Never empty. Each starts where the one before it ends.
    pub stretches: Vec<Stretch>,
    pub closed: bool,
    /// The index of a route that has to come after it.
    pub before: Option<usize>,
}

impl Route {
    /// `None` for a curve without length.
    pub fn new((entry, (line, purpose)): (usize, (Polyline, Purpose))) -> Option<Self> {
        let stretches = line.parts.into_iter().map(|arc| Stretch { arc, is_tab: false }).collect();
        let mut route = Self { entry, purpose, stretches, closed: line.closed, before: None };
        if route.purpose.is_turned {
            route.reverse();
        }
        (!route.stretches.is_empty()).then_some(route)
    }

    pub fn is(&self, kind: OperationKind, job: &Job) -> bool {
        job.tasks[self.purpose.task].kind == kind
    }

    pub fn start(&self) -> Complex {
        self.stretches[0].arc.start
    }

    pub fn end(&self) -> Complex {
        self.stretches[self.stretches.len() - 1].arc.end
    }

    pub fn reverse(&mut self) {
        self.stretches.reverse();
        self.stretches.iter_mut().for_each(|stretch| stretch.arc = stretch.arc.reversed());
    }

    /// Makes a closed route start at a share of one of its stretches.
    pub fn start_at(&mut self, index: usize, share: f64) {
        let whole = self.stretches[index];
        if (AT_THE_END..1.0 - AT_THE_END).contains(&share) {
            let parts = [(0.0, share), (share, 1.0)].map(|(from, to)| whole.arc.part(from, to));
            self.stretches.splice(index..=index, parts.map(|arc| Stretch { arc, ..whole }));
        }
        self.stretches.rotate_left(index + usize::from(share >= AT_THE_END));
    }

    pub fn extent(&self) -> Extent {
        self.stretches.iter().flat_map(|stretch| stretch.arc.extremes()).collect()
    }

    pub fn polygon(&self) -> Polygon {
        let (flatness, mut points) = (FLATNESS * self.extent().size(), vec![self.start()]);
        for Stretch { arc, .. } in &self.stretches {
            let steps = (arc.length() * arc.sweep.abs() / (8.0 * flatness)).sqrt().ceil().max(2.0);
            points.extend((1..=steps as u32).map(|k| arc.point(f64::from(k) / steps)));
        }
        Polygon::new(points, self.closed)
    }
}

/// The stretches of many routes, to be found by their place.
pub(super) struct Lanes {
    /// Each with the index of its route, and its own index there.
    arcs: Vec<(usize, usize, CircularArc)>,
    boxes: Boxes,
}

/// The point of a stretch that is nearest to another point.
#[derive(Clone, Copy)]
pub(super) struct Foot {
    pub route: usize,
    pub stretch: usize,
    pub share: f64,
    pub point: Complex,
    pub away: f64,
}

impl Lanes {
    pub fn new(routes: &[Route]) -> Self {
        let mut arcs = Vec::new();
        for (i, route) in routes.iter().enumerate() {
            arcs.extend(route.stretches.iter().enumerate().map(|(k, stretch)| (i, k, stretch.arc)));
        }
        let extents = arcs.iter().map(|(.., arc)| Extent::from_iter(arc.extremes()));
        let boxes = Boxes::new(extents.map(|Extent { low, high }| [low, high]));
        Self { arcs, boxes }
    }

    fn foot(&self, k: usize, from: Complex) -> Foot {
        let (route, stretch, arc) = self.arcs[k];
        let share = arc.nearest(from);
        let point = arc.point(share);
        Foot { route, stretch, share, point, away: (point - from).norm() }
    }

    /// The nearest point of the routes that pass a test.
    pub fn nearest(&self, point: Complex, test: impl Fn(usize) -> bool) -> Option<Foot> {
        let measure = |k: usize| test(self.arcs[k].0).then(|| self.arcs[k].2.distance(point));
        self.boxes.nearest(point, measure).map(|(k, _)| self.foot(k, point))
    }

    /// The nearest point of each stretch that comes within reach.
    pub fn near(&self, point: Complex, reach: f64) -> impl Iterator<Item = Foot> {
        let feet = self.boxes.near(point, reach).into_iter().map(move |k| self.foot(k, point));
        feet.filter(move |foot| foot.away <= reach)
    }
}

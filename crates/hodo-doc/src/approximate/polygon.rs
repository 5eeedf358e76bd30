//! Points in order, with the corners and the straight steps of the path through them.

use std::f64::consts::FRAC_PI_4;

use hodo_core::{Complex, CurveError, Node, Path, Segment};

/// An end this near to the start, as a share of the polygon's length, closes the path.
const CLOSING: f64 = 1e-9;
/// A step is long if it is this many times as long as one beside it.
const LONG: f64 = 5.0;
/// A step beside a long one is long too if it has this share of its length.
const AS_LONG: f64 = 0.5;
/// Unless an angle is given, a curve that turns more than this from a straight makes a corner.
const SHARPEST_TANGENT: f64 = FRAC_PI_4;

#[derive(Clone, Copy)]
pub(crate) struct Vertex {
    pub at: Complex,
    pub line: usize,
    /// Whether an empty row comes before it.
    pub follows_gap: bool,
}

/// Step i leads from vertex i to the next.
pub(crate) struct Polygon {
    /// None is the same as the next.
    pub vertices: Vec<Vertex>,
    pub closed: bool,
    /// For each vertex.
    pub corners: Vec<bool>,
    /// For each step.
    pub straight: Vec<bool>,
}

impl Polygon {
    /// It is closed if asked, or if its last point is its first.
    pub fn new(mut vertices: Vec<Vertex>, closed: bool) -> Self {
        vertices.dedup_by_key(|vertex| vertex.at);
        let length: f64 = vertices.windows(2).map(|pair| (pair[1].at - pair[0].at).l1_norm()).sum();
        let returns = matches!(vertices[..], [first, _, _, .., last] if (last.at - first.at).norm() <= CLOSING * length);
        vertices.truncate(vertices.len() - usize::from(returns));
        let (count, closed) = (vertices.len(), closed || returns);
        Self {
            vertices,
            closed,
            corners: vec![false; count],
            straight: vec![false; count.saturating_sub(usize::from(!closed))],
        }
    }

    pub fn step(&self, i: usize) -> Complex {
        self.vertices[(i + 1) % self.vertices.len()].at - self.vertices[i].at
    }

    /// The steps that arrive at and leave a vertex; `None` at an open end.
    pub fn sides(&self, i: usize) -> Option<[usize; 2]> {
        let steps = self.straight.len();
        (self.closed || (1..steps).contains(&i)).then(|| [(i + steps - 1) % steps, i])
    }

    /// By how many radians it turns at a vertex, either way.
    pub fn turn(&self, i: usize) -> f64 {
        self.sides(i).map_or(0.0, |[before, after]| {
            (self.step(after) * self.step(before).conj()).arg().abs()
        })
    }

    /// For each step, whether it is much longer than those round a bend beside it.
    pub fn long_steps(&self) -> Vec<bool> {
        let mut long = vec![false; self.straight.len()];
        let pairs: Vec<_> = (0..self.vertices.len()).filter_map(|i| self.sides(i)).collect();
        let both_ways = pairs.iter().copied().chain(pairs.iter().rev().map(|&[a, b]| [b, a]));
        for [from, to] in both_ways.clone().chain(both_ways) {
            let share = self.step(to).norm() / self.step(from).norm();
            long[to] |= share >= LONG || (long[from] && share >= AS_LONG);
        }
        long
    }

    /// Adds the corners and the straights that are asked for.
    pub fn mark(&mut self, straights: bool, corner_angle: Option<f64>) {
        if straights {
            let long = self.long_steps();
            self.straight.iter_mut().zip(long).for_each(|(straight, long)| *straight |= long);
        }
        for i in 0..self.vertices.len() {
            let is_by_straight =
                self.sides(i).is_some_and(|sides| sides.iter().any(|&k| self.straight[k]));
            let most = corner_angle.or(is_by_straight.then_some(SHARPEST_TANGENT));
            self.corners[i] |= most.is_some_and(|most| self.turn(i) > most);
        }
    }

    /// A segment for each step. A curve leaves a straight along it, unless there is a corner.
    pub fn path(&self) -> Result<Path, CurveError> {
        let node = |(i, vertex): (usize, &Vertex)| match self.sides(i) {
            Some(_) if self.corners[i] => Node::Corner(vertex.at),
            Some([before, after]) => {
                let along = |straight: usize, curved: usize| {
                    let direction = self.step(straight) / self.step(straight).norm();
                    Node::Tangent(vertex.at, direction * self.step(curved).norm())
                };
                match (self.straight[before], self.straight[after]) {
                    (true, true) => Node::Corner(vertex.at),
                    (true, false) => along(before, after),
                    (false, true) => along(after, before),
                    (false, false) => Node::Smooth(vertex.at),
                }
            }
            None => Node::Smooth(vertex.at),
        };
        let nodes: Vec<_> = self.vertices.iter().enumerate().map(node).collect();
        if !self.straight.contains(&true) || (self.closed && nodes.len() < 3) {
            return Path::through(&nodes, self.closed);
        }
        // The curves are fitted one run at a time, from the first straight on if it is closed.
        let first = self.straight.iter().position(|&straight| straight && self.closed).unwrap_or(0);
        let steps: Vec<_> = (first..self.straight.len()).chain(0..first).collect();
        let mut segments = Vec::with_capacity(steps.len());
        for run in steps.chunk_by(|&a, &b| !self.straight[a] && !self.straight[b]) {
            let last = (run[run.len() - 1] + 1) % nodes.len();
            if self.straight[run[0]] {
                segments.push(Segment::line(nodes[run[0]].point(), nodes[last].point()));
            } else {
                let nodes: Vec<_> = run.iter().chain([&last]).map(|&i| nodes[i]).collect();
                segments.extend(Path::through(&nodes, false)?.segments());
            }
        }
        segments.rotate_right(first);
        Path::new(segments, self.closed)
    }
}

/// The smooth curve through the curve points of a garment's edge, with one segment for each step.
/// No point may be the same as the next. `millimetre` is the size of one in their unit.
///
/// A spline swings wide where a long step follows short ones. Such a step is made straight if it
/// would bow more than the chords of real curves do, and that allowance falls with the steps' ratio.
pub(crate) fn through_curve_points(
    points: &[Complex],
    closed: bool,
    millimetre: f64,
) -> Vec<Segment> {
    const WIDEST_BOW: f64 = 3.3;
    /// Points are in line if they are within this many millimetres of it, which is rounding.
    const IN_LINE: f64 = 0.005;
    let steps = points.len() - usize::from(!closed);
    let mut polygon = Polygon {
        vertices: points.iter().map(|&at| Vertex { at, line: 0, follows_gap: false }).collect(),
        closed,
        corners: vec![false; points.len()],
        straight: vec![false; steps],
    };
    let aside = |point: Complex, from: Complex, chord: Complex| {
        ((point - from) * chord.conj()).im.abs() / chord.norm()
    };
    let chord = points[points.len() - 1] - points[0];
    let is_line = !closed
        && points.iter().all(|&point| aside(point, points[0], chord) <= IN_LINE * millimetre);
    let lines = |polygon: &Polygon| {
        (0..steps).map(|i| Segment::line(points[i], points[i] + polygon.step(i))).collect()
    };
    if is_line {
        return lines(&polygon);
    }
    // Making one step straight can make another bow, but a few rounds settle that.
    for _ in 0..4 {
        let Ok(path) = polygon.path() else { return lines(&polygon) };
        let swings = |&i: &usize| {
            let (step, sides) =
                (polygon.step(i), [i, (i + 1) % points.len()].map(|vertex| polygon.sides(vertex)));
            let ratio = sides
                .into_iter()
                .flatten()
                .flatten()
                .map(|k| step.norm() / polygon.step(k).norm())
                .fold(0.0, f64::max);
            let bows = |t| {
                aside(path.segments()[i].point(t), points[i], step)
                    > WIDEST_BOW * millimetre * (2.0 / ratio).powi(3)
            };
            ratio >= 2.0 && !polygon.straight[i] && [0.25, 0.5, 0.75].into_iter().any(bows)
        };
        let wide: Vec<_> = (0..steps).filter(swings).collect();
        if wide.is_empty() {
            return path.segments().to_vec();
        }
        wide.into_iter().for_each(|i| polygon.straight[i] = true);
        polygon.mark(false, None);
    }
    polygon.path().map_or_else(|_| lines(&polygon), |path| path.segments().to_vec())
}

//! Spans against published values, an independent optimiser, and their invariants.

mod conditions;
mod dense;
mod drags;
mod fairing;
mod lengths;
mod limits;
mod local;
mod penalty;

use fastrand::Rng;

use super::*;
use crate::samples::{c, paths};
use crate::{Complex, Join, Locks, Node, Path, PathPoint, Segment};

const ENDS_AND_TANGENTS: Locks = Locks::new(true, true, false);
const EVERYTHING: Locks = Locks::new(true, true, true);

/// The sleeve cap of release 1's "Two seams".
fn cap() -> Path {
    let points = [(0, 0), (62, 36), (108, 106), (170, 132), (236, 100), (284, 32), (340, 0)];
    let nodes = points.map(|(x, y)| Node::Smooth(c(x.into(), y.into())));
    Path::through(&nodes, false).unwrap()
}

fn polygon(points: &[(f64, f64)], closed: bool) -> Path {
    let corners: Vec<_> = points.iter().map(|&(x, y)| Node::Corner(c(x, y))).collect();
    Path::through(&corners, closed).unwrap()
}

/// The same path with each segment in `parts`.
fn split(path: &Path, parts: u32) -> Path {
    let t = |k: u32| f64::from(k) / f64::from(parts);
    let pieces =
        path.segments().iter().flat_map(|s| (0..parts).map(move |k| s.part(t(k), t(k + 1))));
    Path::new(pieces.collect(), path.is_closed()).unwrap()
}

fn whole(path: &Path) -> SpanBase {
    SpanBase::new(path, 0, path.segments().len()).unwrap()
}

fn under(locks: Locks, method: SpanMethod) -> SpanModification {
    SpanModification { locks, ..SpanModification::new(method) }
}

/// A span of a seeded path, and where it lies in that.
struct Case {
    path: Path,
    first: usize,
    base: SpanBase,
    locks: Locks,
}

/// Whole paths and parts of them, some with a pin, under every choice of locks.
fn cases(seed: u64, count: usize) -> Vec<Case> {
    let mut rng = Rng::with_seed(seed);
    let case = |path: Path| {
        let all = path.segments().len();
        let count = if rng.bool() { all } else { rng.usize(1..all) };
        let first = rng.usize(..if path.is_closed() { all } else { all - count + 1 });
        let pin = (rng.u8(..4) == 0).then(|| rng.usize(..=count));
        let base = SpanBase::new(&path, first, count).unwrap().pinned(pin).unwrap();
        Case { path, first, base, locks: Locks::new(rng.bool(), rng.bool(), rng.bool()) }
    };
    paths(seed, count).into_iter().map(case).collect()
}

/// The point of a shape that was this one of its base.
fn image(base: &SpanBase, shape: &SpanShape, at: PathPoint) -> (Complex, Complex) {
    let at = shape.counterpart(base.shape(), at);
    (shape.segments()[at.segment].point(at.t), shape.segments()[at.segment].tangent(at.t))
}

fn inflections(segments: &[Segment]) -> usize {
    let signs = segments
        .iter()
        .flat_map(|s| (0..50).map(|k| s.curvature((f64::from(k) + 0.5) / 50.0) > 0.0));
    signs.collect::<Vec<_>>().windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// The furthest apart that two shapes of one base have any of its sampled points.
fn apart(base: &SpanBase, a: &SpanShape, b: &SpanShape) -> f64 {
    let points = (0..=100).map(|k| base.shape().at_share(f64::from(k) / 100.0));
    points.map(|at| (image(base, a, at).0 - image(base, b, at).0).norm()).fold(0.0, f64::max)
}

/// The Hausdorff distance of two curves, by samples of each that close in on the furthest.
fn deviation(a: &Path, b: &Path) -> f64 {
    let from = |a: &Path, b: &Path| {
        let away = |i: usize, t: f64| {
            let point = a.segments()[i].point(t.clamp(0.0, 1.0));
            (b.point(b.nearest(point)) - point).norm()
        };
        let steps = 4 + 200 / a.segments().len() as u32;
        let ts = |i| (0..=steps).map(move |k| (i, f64::from(k) / f64::from(steps)));
        let mut samples: Vec<_> =
            (0..a.segments().len()).flat_map(ts).map(|(i, t)| (away(i, t), i, t)).collect();
        samples.sort_by(|a, b| b.0.total_cmp(&a.0));
        let climbed = samples.into_iter().take(8).map(|(mut best, i, mut t)| {
            for step in (1..20).map(|k| 0.5f64.powi(k) / f64::from(steps)) {
                for next in [t - step, t + step] {
                    (best, t) = Some((away(i, next), next))
                        .filter(|tried| tried.0 > best)
                        .unwrap_or((best, t));
                }
            }
            best
        });
        climbed.fold(0.0, f64::max)
    };
    from(a, b).max(from(b, a))
}

/// The same for a shape and its base.
fn moved(base: &SpanBase, shape: &SpanShape) -> f64 {
    let [a, b] =
        [base.shape(), shape].map(|state| Path::new(state.segments().to_vec(), false).unwrap());
    deviation(&a, &b)
}

impl Case {
    /// Checks the locks, the pins, and every join in the span and at its ends.
    #[track_caller]
    fn check(&self, shape: &SpanShape, locks: Locks, name: &str) {
        self.check_with(shape, locks, false, name);
    }

    /// The same if the corners `are_hinges`, as they are where a node is dragged.
    #[track_caller]
    fn check_with(&self, shape: &SpanShape, locks: Locks, are_hinges: bool, name: &str) {
        let (base, all) = (&self.base, self.path.segments().len());
        let (count, size) = (base.segments().len(), base.shape().arc_length());
        let near = 1e-10 * size.max(shape.arc_length());
        for node in 0..=count {
            let at = PathPoint { segment: node.min(count - 1), t: f64::from(node == count) };
            let [old, new] = [base.shape(), shape].map(|shape| image(base, shape, at));
            let is_end = node == 0 || node == count;
            let is_attached = !base.is_loop() && base.join(node).is_some();
            if base.is_pinned(node) || is_end && (locks.ends || is_attached) {
                assert!((old.0 - new.0).norm() < near, "{name}: node {node} moved");
            }
            assert!(!is_end || !locks.tangents || (old.1 - new.1).norm() < 1e-10, "{name}: turned");
        }
        assert!(!locks.length || (shape.arc_length() - size).abs() < near, "{name}: length");

        let rest = |range: std::ops::Range<usize>| range.map(|i| self.path.segments()[i % all]);
        let before = if self.path.is_closed() { 0 } else { self.first };
        let segments = rest(0..before).chain(shape.segments().iter().copied());
        let segments = segments.chain(rest(self.first + count..self.first + all - before));
        let path = Path::new(segments.collect(), self.path.is_closed()).unwrap();
        let ends = [PathPoint { segment: count, t: 0.0 }];
        for (i, cut) in shape.cuts().iter().chain(&ends).enumerate() {
            let node = (before + i) % path.node_count();
            let [Some(a), Some(b)] = path.sides(node).map(|side| Some(path.segments()[side?]))
            else {
                continue;
            };
            assert!((a.end() - b.start).norm() < near, "{name}: a gap at {node}");
            let old = (self.first + cut.segment) % self.path.node_count();
            let angle = if cut.t == 0.0 { self.path.corner_angle(old).unwrap() } else { 0.0 };
            let is_inside = base.is_loop() || (1..shape.cuts().len()).contains(&i);
            if is_inside && !are_hinges || angle.abs() < 1e-5 {
                let turned = Complex::cis(path.corner_angle(node).unwrap() - angle).arg();
                assert!(turned.abs() < 1e-9, "{name}: the angle at {node} changed by {turned}");
            }
            let (u, v) = (a.curvature(1.0), b.curvature(0.0));
            if (cut.t > 0.0 || self.path.join(old) == Some(Join::Curvature)) && (u * v).is_finite()
            {
                assert!(
                    (u - v).abs() < 1e-7 * (u.abs() + 1.0 / size),
                    "{name}: curvature at {node}"
                );
            }
        }
    }
}

//! How near a curve comes to a path, and on which side it passes.
//!
//! A segment lies within its *bulge* of its chord, so two chords bound the distance of their
//! segments from below. Halving a segment quarters its bulge, until the bound decides.

use std::sync::Arc;

use super::line::{between, chord_passes, nearest_shares, share_at};
use super::measure::passes;
use super::{ControlPoints, Path, PathPoint, Segment, dot};
use crate::Complex;

/// A distance is found to this share of itself,
const ACCURACY: f64 = 1e-8;
/// or to this share of the coordinates, which is their rounding.
const ROUNDING: f64 = 1e-15;
/// The pieces of an obstacle bulge by at most this share of their length, unless they hold a cusp.
const FLAT: f64 = 0.04;
const DEEPEST: u32 = 7;

/// A path that curves keep clear of, prepared for many questions. A clone shares the work.
///
/// ```
/// use hodo_core::{Complex, Obstacle, Segment};
///
/// let wall = Obstacle::new(&Segment::line(Complex::ZERO, Complex::new(10.0, 0.0)).into());
/// let wire = [Segment::line(Complex::new(4.0, 3.0), Complex::new(9.0, 8.0))];
/// let (distance, _) = wall.gap(&wire, f64::INFINITY).unwrap();
/// assert!((distance - 3.0).abs() < 1e-7);
/// assert_eq!(wall.gap(&wire, 2.0), None);
/// ```
#[derive(Clone, Debug)]
pub struct Obstacle {
    tree: Arc<Tree>,
    earlier: Option<Arc<Passage>>,
}

#[derive(Debug)]
struct Tree {
    path: Path,
    pieces: Vec<Piece>,
    /// The box round all the pieces, then those of the first half, then those of the second.
    boxes: Vec<[Complex; 2]>,
}

/// A curve, and where the two ends of an obstacle were beside it.
#[derive(Debug, PartialEq)]
pub(crate) struct Passage {
    pub curve: Vec<Segment>,
    pub ends: [Complex; 2],
}

#[derive(Clone, Copy, Debug)]
struct Piece {
    segment: Segment,
    /// The index of the whole segment, and the range of its t that this piece covers.
    whole: (usize, [f64; 2]),
    points: ControlPoints,
    chord: [Complex; 2],
    bulge: f64,
    /// How far a point is, at most, from the point of the chord with the same t.
    stray: f64,
}

/// The point of an obstacle that is nearest to another, among those round it.
#[derive(Clone, Copy)]
pub(crate) struct Foot {
    pub at: PathPoint,
    pub distance: f64,
    /// The direction from the foot to the point.
    pub normal: Complex,
    /// The curvature of the line of equal distance through the point; positive round the obstacle.
    pub bend: f64,
}

/// The nearest two points so far.
struct Search {
    distance: f64,
    found: Option<(PathPoint, [Complex; 2])>,
    rounding: f64,
    /// Whether any pair that is near enough will do.
    takes_first: bool,
}

impl PartialEq for Obstacle {
    fn eq(&self, other: &Self) -> bool {
        (Arc::ptr_eq(&self.tree, &other.tree) || self.path() == other.path())
            && self.earlier == other.earlier
    }
}

impl Obstacle {
    /// It takes time linear in the path's segments.
    pub fn new(path: &Path) -> Self {
        Self::of(path.clone())
    }

    /// From segments that may not quite meet, as in the middle of a solver's work.
    pub(crate) fn of_segments(segments: Vec<Segment>) -> Self {
        Self::of(Path { segments, closed: false })
    }

    fn of(path: Path) -> Self {
        let mut pieces = Vec::with_capacity(path.segments.len());
        for (index, segment) in path.segments.iter().enumerate() {
            flatten(Piece::new(*segment, (index, [0.0, 1.0])), DEEPEST, &mut pieces);
        }
        let mut boxes = Vec::with_capacity(2 * pieces.len());
        enclose(&pieces, &mut boxes);
        Self { tree: Arc::new(Tree { path, pieces, boxes }), earlier: None }
    }

    /// The path that it was made from.
    pub fn path(&self) -> &Path {
        &self.tree.path
    }

    /// The same, for a curve that has to stay on the side on which `curve` passed `path` before
    /// either was moved.
    pub fn after(&self, curve: &[Segment], path: &Path) -> Self {
        let passage = Passage { curve: curve.to_vec(), ends: ends(path) };
        Self { tree: self.tree.clone(), earlier: (!curve.is_empty()).then(|| passage.into()) }
    }

    /// The least distance of a curve from it, with the point on each, if that is below a limit.
    ///
    /// It holds for every point of both, to a relative 10⁻⁸. A low limit saves time.
    pub fn gap(&self, curve: &[Segment], below: f64) -> Option<(f64, [Complex; 2])> {
        let search = self.search(curve, below, false);
        search.found.map(|(_, points)| (search.distance, points))
    }

    /// Whether a curve has gone through it since the state that was given to [`after`](Self::after).
    pub fn was_passed_by(&self, curve: &[Segment]) -> bool {
        self.earlier().is_some_and(|earlier| !earlier.leads_to(curve, self.ends()))
    }

    /// Some point of a curve that is nearer than this.
    pub(crate) fn point_within(&self, curve: &[Segment], distance: f64) -> Option<PathPoint> {
        self.search(curve, distance, true).found.map(|(at, _)| at)
    }

    /// The nearest point of a curve, if it is nearer than this.
    pub(crate) fn nearest_within(&self, curve: &[Segment], distance: f64) -> Option<PathPoint> {
        self.search(curve, distance, false).found.map(|(at, _)| at)
    }

    pub(crate) fn ends(&self) -> [Complex; 2] {
        ends(self.path())
    }

    pub(crate) fn earlier(&self) -> Option<&Passage> {
        self.earlier.as_deref()
    }

    fn search(&self, curve: &[Segment], distance: f64, takes_first: bool) -> Search {
        let mut search = Search { distance, found: None, rounding: 0.0, takes_first };
        if distance.is_infinite() {
            // Without a near pair to start from, every piece on the way would be refined.
            for (segment, curve) in curve.iter().enumerate() {
                if let Some(foot) = self.foot(curve.start, search.distance) {
                    let points = [curve.start, curve.start - foot.normal * foot.distance];
                    search.note(PathPoint { segment, t: 0.0 }, points);
                }
            }
        }
        for (segment, curve) in curve.iter().enumerate() {
            let whole = Piece::new(*curve, (segment, [0.0, 1.0]));
            self.tree.visit(
                whole.points.bounds(),
                &mut search.distance.clone(),
                &mut |piece, reach| {
                    // The far parts of a large obstacle must not blunt the test of its near ones.
                    let ends = whole.chord.iter().chain(&piece.chord).map(Complex::l1_norm);
                    search.rounding = 2.0 * ROUNDING * ends.fold(0.0, f64::max);
                    search.refine(&whole, piece);
                    search.rounding = 0.0;
                    *reach = search.reach();
                },
            );
        }
        search
    }

    /// Whether it may come within a distance of a point. This is quicker than a foot.
    pub(crate) fn may_be_near(&self, point: Complex, mut within: f64) -> bool {
        self.tree.visit([point; 2], &mut within, &mut |_, reach| *reach = 0.0);
        within == 0.0
    }

    /// The nearest foot of a point within a distance.
    pub(crate) fn foot(&self, point: Complex, mut within: f64) -> Option<Foot> {
        let mut nearest = None;
        self.tree.visit([point; 2], &mut within, &mut |piece, reach| {
            if let Some((foot, _)) = piece.foot(point, *reach) {
                (nearest, *reach) = (Some(foot), foot.distance);
            }
        });
        nearest
    }

    /// The nearest foot of a point within a distance, and the next on another part of the path.
    /// The second counts if it is `close`, or not much further than the first.
    pub(crate) fn feet(&self, point: Complex, within: f64, close: f64) -> [Option<Foot>; 2] {
        let mut feet = [None::<Foot>; 2];
        let mut reach = within;
        self.tree.visit([point; 2], &mut reach, &mut |piece, reach| {
            if feet[0].is_some_and(|best| piece.is_aside(point, best.distance)) {
                return;
            }
            let Some((foot, is_inner)) = piece.foot(point, *reach) else { return };
            let [near, far] = match feet[0] {
                Some(best) if best.distance <= foot.distance => {
                    [Some(best), is_inner.then_some(foot)]
                }
                best => [Some(foot), best],
            };
            let differs = |other: &Foot| {
                near.is_some_and(|near| (near.normal - other.normal).norm_sqr() > 0.1)
            };
            let others = [far, feet[1]].into_iter().flatten().filter(differs);
            feet = [near, others.min_by(|a, b| a.distance.total_cmp(&b.distance))];
            *reach = reach.min((1.5 * foot.distance).max(close));
        });
        feet
    }
}

impl Passage {
    /// Whether the curve can become another, and the ends go to others, without meeting.
    pub fn leads_to(&self, curve: &[Segment], ends: [Complex; 2]) -> bool {
        let tips = |curve: &[Segment]| [curve[0].start, curve[curve.len() - 1].end()];
        let (old, new) = (tips(&self.curve), tips(curve));
        self.ends.into_iter().zip(ends).all(|(from, to)| {
            let link = |k: usize| chord_passes(old[k] - from, new[k] - to, Complex::ZERO);
            passes(&self.curve, from) + link(1) == link(0) + passes(curve, to)
        })
    }
}

fn ends(path: &Path) -> [Complex; 2] {
    [0, path.segments.len()].map(|node| path.node(node % path.node_count()).unwrap_or_default())
}

fn flatten(piece: Piece, depth: u32, pieces: &mut Vec<Piece>) {
    match depth > 0 && piece.stray > FLAT * piece.segment.arc_length() {
        true => piece.halves().into_iter().for_each(|half| flatten(half, depth - 1, pieces)),
        false => pieces.push(piece),
    }
}

fn enclose(pieces: &[Piece], boxes: &mut Vec<[Complex; 2]>) -> [Complex; 2] {
    let index = boxes.len();
    boxes.push(pieces[0].points.bounds());
    if pieces.len() > 1 {
        let (first, second) = pieces.split_at(pieces.len() / 2);
        let ([a, b], [c, d]) = (enclose(first, boxes), enclose(second, boxes));
        boxes[index] = [
            Complex::new(a.re.min(c.re), a.im.min(c.im)),
            Complex::new(b.re.max(d.re), b.im.max(d.im)),
        ];
    }
    boxes[index]
}

impl Tree {
    /// Shows `each` the pieces within reach of a box, the nearer first. It may shorten the reach.
    fn visit(&self, to: [Complex; 2], reach: &mut f64, each: &mut impl FnMut(&Piece, &mut f64)) {
        let square = |node: usize| {
            let (below, above) = (self.boxes[node][0] - to[1], to[0] - self.boxes[node][1]);
            let gap = |a: f64, b: f64| if a > b { a } else { b };
            Complex::new(gap(gap(below.re, above.re), 0.0), gap(gap(below.im, above.im), 0.0))
                .norm_sqr()
        };
        // Each branch is the square of its distance, its box, its first piece and their number.
        let (mut waiting, mut depth) = ([(0.0, 0u32, 0u32, 0u32); 32], 1);
        waiting[0] = (square(0), 0, 0, self.pieces.len() as u32);
        while depth > 0 && *reach > 0.0 {
            depth -= 1;
            let (mut distance, mut node, mut first, mut count) = waiting[depth];
            while distance < *reach * *reach {
                if count == 1 {
                    each(&self.pieces[first as usize], reach);
                    break;
                }
                let half = count / 2;
                let [a, b] =
                    [(node + 1, first, half), (node + 2 * half, first + half, count - half)]
                        .map(|(node, first, count)| (square(node as usize), node, first, count));
                let (near, far) = if b.0 < a.0 { (b, a) } else { (a, b) };
                (distance, node, first, count) = near;
                waiting[depth] = far;
                depth += usize::from(far.0 < *reach * *reach);
            }
        }
    }
}

impl Piece {
    fn new(segment: Segment, whole: (usize, [f64; 2])) -> Self {
        let points = segment.control_points();
        let (last, mut bulge, mut stray) = (points.len() - 1, 0f64, 0f64);
        let chord = [points[0], points[last]];
        for (k, &point) in points.iter().enumerate().take(last).skip(1) {
            bulge = bulge.max((point - between(chord, share_at(chord, point))).norm_sqr());
            stray = stray.max((point - between(chord, k as f64 / last as f64)).norm_sqr());
        }
        Self { segment, whole, points, chord, bulge: bulge.sqrt(), stray: stray.sqrt() }
    }

    fn halves(&self) -> [Self; 2] {
        let ((index, [from, to]), [head, tail]) = (self.whole, self.segment.split(0.5));
        let middle = from.midpoint(to);
        [Self::new(head, (index, [from, middle])), Self::new(tail, (index, [middle, to]))]
    }

    /// The point of the whole path that is at a t of this piece.
    fn at(&self, t: f64) -> PathPoint {
        let (segment, [from, to]) = self.whole;
        PathPoint { segment, t: from + t * (to - from) }
    }

    /// Whether it is further from a point than a distance, and so far to one side that its nearest
    /// point is an end.
    fn is_aside(&self, point: Complex, distance: f64) -> bool {
        let ([start, end], way) = (self.chord, self.chord[1] - self.chord[0]);
        let (away, way) = match dot(point - start, way) < 0.0 {
            true => (point - start, -way),
            false => (point - end, way),
        };
        // A quintic's tangents lean from its chord by less than this many strays over its length.
        const LEAN: f64 = 12.0;
        let (beyond, square) = (dot(away, way), away.norm_sqr());
        beyond > 0.0
            && beyond * beyond > (LEAN * self.stray).powi(2) * square
            && square > (distance + self.bulge).powi(2)
    }

    /// The foot of a point that is within reach, and whether it lies between the ends.
    fn foot(&self, point: Complex, reach: f64) -> Option<(Foot, bool)> {
        let mut t = share_at(self.chord, point);
        if (point - between(self.chord, t)).norm_sqr() >= (reach + self.bulge).powi(2) {
            return None;
        }
        let preimage = &self.segment.preimage;
        for _ in 0..8 {
            let (away, w) = (point - self.points.point(t), preimage.value(t));
            let speed = w.norm_sqr().powi(2);
            let rise = (speed - dot(away, 2.0 * w * preimage.slope(t))).max(0.2 * speed);
            let next = (t + dot(away, w * w) / rise.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            if (std::mem::replace(&mut t, next) - next).abs() < 1e-4 {
                break;
            }
        }
        let away = point - self.points.point(t);
        let distance = away.norm_sqr().sqrt().max(f64::MIN_POSITIVE);
        let (normal, is_inner, w) = (away / distance, 0.0 < t && t < 1.0, preimage.value(t));
        let outward = -dot(normal, 2.0 * w * preimage.slope(t)) / w.norm_sqr().powi(2);
        let bend = match is_inner && outward.is_finite() {
            true => outward / (1.0 + outward * distance).max(0.2),
            false => distance.recip(),
        };
        (distance < reach).then_some((Foot { at: self.at(t), distance, normal, bend }, is_inner))
    }
}

impl Search {
    /// No pair at this distance or beyond matters.
    fn reach(&self) -> f64 {
        let is_done = self.takes_first && self.found.is_some();
        if is_done { 0.0 } else { self.distance * (1.0 - ACCURACY) - self.rounding }
    }

    fn note(&mut self, at: PathPoint, points: [Complex; 2]) {
        let distance = (points[0] - points[1]).norm_sqr().sqrt();
        if distance < self.distance {
            (self.distance, self.found) = (distance, Some((at, points)));
        }
    }

    /// `piece` is of the curve, and `other` of the obstacle.
    fn refine(&mut self, piece: &Piece, other: &Piece) {
        let [s, u] = nearest_shares(piece.chord, other.chord);
        let apart = (between(piece.chord, s) - between(other.chord, u)).norm_sqr().sqrt();
        let least = (apart - piece.bulge - other.bulge).max(0.0);
        if least >= self.reach() {
            return;
        }
        self.note(piece.at(s), [piece.points.point(s), other.points.point(u)]);
        if least >= self.reach() || piece.stray + other.stray <= 4.0 * self.rounding {
            return;
        }
        // The half that holds the nearest point so far comes first.
        let order = |share: f64| if share < 0.5 { [0, 1] } else { [1, 0] };
        if piece.stray > other.stray {
            let halves = piece.halves();
            order(s).into_iter().for_each(|k| self.refine(&halves[k], other));
        } else {
            let halves = other.halves();
            order(u).into_iter().for_each(|k| self.refine(piece, &halves[k]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{c, dense, paths};

    #[test]
    fn a_far_part_of_an_obstacle_hides_no_small_miss() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20 {
            let post = Path::arc(c(10.0, 0.0), Complex::I, 10.0, 6.0, 0.01).unwrap();
            let (tip, segment) = (post.segments[post.segments.len() - 1].end(), post.segments[1]);
            let tail = [Segment::line(tip, c(50.0, 0.0)), Segment::line(c(50.0, 0.0), c(1e9, 0.0))];
            let obstacle = Obstacle::of_segments([&post.segments[..], &tail].concat());
            // A line that runs along the post at a known distance.
            let (t, gap) = (rng.f64(), 1.6e-4);
            let (along, near) = (segment.tangent(t), segment.point(t));
            let line = Segment::line(near + along * c(-3.0, -gap), near + along * c(2.0, -gap));
            let (found, _) = obstacle.gap(&[line], 1.000_001 * gap).unwrap();
            assert!((found / gap - 1.0).abs() < 1e-7, "{found}");
        }
    }

    #[test]
    fn the_gap_is_that_of_dense_samples() {
        let all = paths(31, 60);
        for (k, pair) in all.chunks(2).enumerate() {
            let size = pair[1].arc_length();
            let by = crate::Similarity::scaling(size / pair[0].arc_length(), Complex::ZERO);
            let moved = pair[0].transformed(by);
            let shift = c(0.3, 0.1 * (k % 5) as f64) * size - moved.segments[0].start;
            let curve = moved.translated(pair[1].segments[0].start + shift);
            let (gap, [p, q]) =
                Obstacle::new(&pair[1]).gap(&curve.segments, f64::INFINITY).unwrap();

            let [ours, theirs] = [&curve, &pair[1]].map(|path| dense(path, 100));
            let squares = ours.iter().flat_map(|a| theirs.iter().map(move |b| (a - b).norm_sqr()));
            let sampled = squares.fold(f64::INFINITY, f64::min).sqrt();
            assert!(gap <= sampled + 1e-8 * size && gap > sampled - 0.02 * size, "case {k}");
            for (path, point) in [(&curve, p), (&pair[1], q)] {
                assert!((path.point(path.nearest(point)) - point).norm() < 1e-7 * size, "case {k}");
            }
            assert!(((p - q).norm() - gap).abs() < 1e-12 * size);
        }
    }

    #[test]
    fn a_curve_that_jumps_over_it_is_noticed() {
        let post = Path::from(Segment::line(c(5.0, 0.0), c(5.0, 0.1)));
        let wire = |y| [Segment::line(c(0.0, y), c(10.0, y))];
        let obstacle = Obstacle::new(&post).after(&wire(1.0), &post);
        assert!(!obstacle.was_passed_by(&wire(30.0)));
        assert!(obstacle.was_passed_by(&wire(-30.0)));
        let moved = Obstacle::new(&post.translated(c(0.0, 2.0))).after(&wire(1.0), &post);
        assert!(moved.was_passed_by(&wire(1.0)));
    }
}

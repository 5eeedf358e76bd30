//! How far a change to one segment moves its whole path.
//!
//! Where the segment turns at a smooth join, its neighbour turns too, and a long neighbour swings
//! much further than the segment does. All beyond the neighbours stays, or is carried along by an
//! end, and so moves no further than that end.

use std::f64::consts::PI;

use super::displacement::Displacement;
use crate::poly::roots::crossing;
use crate::{Bound, Change, Complex, Locks, Path, Segment};

/// A neighbour is tried at turns this many radians apart. Its swing is a smooth function of them.
const TURN_STEP: f64 = PI / 16.0;
/// The search for Δ ends when the limit is met to this share.
const ACCURACY: f64 = 1e-12;

/// One segment of a path with its neighbours, as they were before it was modified.
///
/// ```
/// use hodo_core::{Complex, Locks, Path, Segment, Vicinity};
///
/// let [a, b, c] = [0.0, 10.0, 210.0].map(Complex::from);
/// let path = Path::new(vec![Segment::line(a, b), Segment::line(b, c)], false)?;
/// let vicinity = Vicinity::new(&path, 0, &path.segments()[0])?;
///
/// // The same Δ allows far more once the long neighbour may turn.
/// let delta = vicinity.delta_for(2.0, Locks::new(true, true, false));
/// assert!(vicinity.limit(delta, Locks::new(true, false, false)) > 12.0);
/// # Ok::<(), hodo_core::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Vicinity {
    /// At most three segments.
    path: Path,
    index: usize,
}

impl Vicinity {
    /// Round segment `index` of a path as shown, which was `base` before it was modified.
    pub fn new(shown: &Path, index: usize, base: &Segment) -> Result<Self, crate::CurveError> {
        let all = shown.segments();
        all.get(index).ok_or(crate::CurveError::NoSuchIndex(index))?;
        let (path, index) = if all.len() <= 3 {
            (shown.clone(), index)
        } else {
            let (before, after) = (shown.sides(index)[0], shown.sides(shown.end_node(index))[1]);
            let near = [before, Some(index), after].into_iter().flatten().map(|i| all[i]);
            (Path::new(near.collect(), false)?, usize::from(before.is_some()))
        };
        let is_changed = path.segments()[index] != *base;
        Ok(Self { path: if is_changed { path.with_segment(index, *base)? } else { path }, index })
    }

    /// The segment and its neighbours before the modification.
    pub fn originals(&self) -> &[Segment] {
        self.path.segments()
    }

    /// Where the point of the path that moves furthest was, and where it is with this segment.
    pub fn largest_move(&self, modified: &Segment) -> [Complex; 2] {
        let moved = |(old, new): (&Segment, &Segment)| {
            let t = Change::between(old, new).displacement_at;
            [old.point(t), new.point(t)]
        };
        let of_segment = moved((self.base(), modified));
        // A segment that would tear its path can only be measured alone.
        let Ok(path) = self.path.with_segment(self.index, *modified) else { return of_segment };
        let pairs = self.originals().iter().zip(path.segments()).enumerate();
        let others =
            pairs.filter(|(i, (old, new))| *i != self.index && old.preimage != new.preimage);
        let size = |[from, to]: [Complex; 2]| (to - from).norm();
        others
            .map(|(_, pair)| moved(pair))
            .fold(of_segment, |a, b| if size(b) > size(a) { b } else { a })
    }

    /// No point of the path moves further than this, while ‖δw‖ ≤ `delta` and the locks hold.
    /// The start of the segment is taken to stay.
    pub fn limit(&self, delta: f64, locks: Locks) -> f64 {
        self.with_neighbours(Displacement::new(self.base(), locks).at(delta), delta, locks)
    }

    /// The limit for the path, given that for the segment itself.
    ///
    /// At an end, |δw| ≤ (m + 1)·‖δw‖ for degree m, and the tangent turns by twice the angle of w.
    fn with_neighbours(&self, of_segment: f64, delta: f64, locks: Locks) -> f64 {
        if locks.tangents {
            return of_segment;
        }
        let w = self.base().preimage;
        let turns = |node: usize, t: f64| {
            let sine = (w.degree().max(2) + 1) as f64 * delta / w.value(t).norm();
            let widest = if sine < 1.0 { 2.0 * sine.asin() } else { PI };
            let count = (widest / TURN_STEP).ceil() as u32
                * u32::from(self.path.is_smooth(node) && delta > 0.0);
            let angles = (1..=count).map(move |k| (f64::from(k) * TURN_STEP).min(widest));
            angles.flat_map(|angle| [angle, -angle])
        };
        let (start, end) = (self.index, self.path.end_node(self.index));
        let neighbours = [self.path.sides(start)[0], self.path.sides(end)[1]];
        let [before, after] =
            neighbours.map(|i| i.filter(|&i| i != self.index).map(|i| &self.originals()[i]));
        let swing = |old: &Segment, new: Segment| Change::between(old, &new).displacement;
        let swings = [
            before.map(|old| {
                turns(start, 0.0).map(|a| swing(old, old.with_end_turned(a))).fold(0.0, f64::max)
            }),
            after.map(|old| {
                turns(end, 1.0).map(|a| swing(old, old.with_start_turned(a))).fold(0.0, f64::max)
            }),
        ];
        // In a loop of two, one neighbour is turned at both its ends.
        let add = if neighbours[0] == neighbours[1] { |a, b| a + b } else { f64::max };
        let swing = swings.into_iter().flatten().fold(0.0, add);
        if locks.ends { of_segment.max(swing) } else { of_segment + swing }
    }

    /// The Δ whose [`limit`](Self::limit) is this distance.
    pub fn delta_for(&self, limit: f64, locks: Locks) -> f64 {
        let displacement = Displacement::new(self.base(), locks);
        let excess = |delta| {
            let excess = self.with_neighbours(displacement.at(delta), delta, locks) - limit;
            if excess.abs() <= ACCURACY * limit { 0.0 } else { excess }
        };
        let mut tries = (0..60).map(|k| Bound::delta_for(self.base(), limit) * 2f64.powi(k));
        let most = tries.find(|&delta| excess(delta) >= 0.0).unwrap_or(0.0);
        if excess(most) > 0.0 { crossing(0.0, most, excess) } else { most }
    }

    fn base(&self) -> &Segment {
        &self.originals()[self.index]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::c;
    use crate::{Grip, Method, Modification, Node};

    /// By sampling every segment of both paths at the same parameters.
    fn sampled_move(old: &Path, new: &Path) -> f64 {
        let moves = old.segments().iter().zip(new.segments()).flat_map(|(a, b)| {
            (0..=1000).map(|k| f64::from(k) / 1e3).map(|t| (a.point(t) - b.point(t)).norm())
        });
        moves.fold(0.0, f64::max)
    }

    fn dragged(base: &Segment, t: f64, to: Complex, locks: Locks, delta: f64) -> Option<Segment> {
        let method = Method::Drag { from: None, grip: Grip::Point(t), to, locks };
        Some(Modification::new(method, Bound::within(delta)).solve(base).ok()?[0].segment)
    }

    #[test]
    fn a_long_neighbour_counts_towards_the_largest_move() {
        let [a, b, d] = [0.0, 10.0, 210.0].map(Complex::from);
        let path = Path::new(vec![Segment::line(a, b), Segment::line(b, d)], false).unwrap();
        let (base, locks) = (path.segments()[0], Locks::new(true, false, false));
        let shown = dragged(&base, 0.6, c(6.0, 5.0), locks, 0.3018).unwrap();
        let vicinity = Vicinity::new(&path.with_segment(0, shown).unwrap(), 0, &base).unwrap();
        let [from, to] = vicinity.largest_move(&shown);
        assert!(((to - from).norm() - 12.1).abs() < 0.05 && from.re > 10.0);
        assert!(vicinity.limit(0.3018, locks) >= 12.1);
    }

    #[test]
    fn the_limit_of_a_lone_segment_is_true_and_close_to_what_drags_reach() {
        let (a, b) = (crate::samples::example_4(), crate::samples::example_5());
        let septic = Segment::new(a.start, a.preimage.elevated(3));
        for (base, case) in
            [a, b, septic].into_iter().flat_map(|base| (0..8).map(move |k| (base, k)))
        {
            let (locks, delta) =
                (Locks::new(case & 1 > 0, case & 2 > 0, case & 4 > 0), 0.09 * base.preimage.norm());
            let pulls =
                (1..=10).flat_map(|i| (0..12).map(move |k| (f64::from(i) / 10.0, f64::from(k))));
            let moves = pulls.filter_map(|(t, k)| {
                let to = base.point(t) + Complex::from_polar(base.arc_length(), k * PI / 6.0);
                Some((dragged(&base, t, to, locks, delta)?.point(t) - base.point(t)).norm())
            });
            let furthest = moves.fold(0.0, f64::max);
            let limit = Vicinity::new(&base.into(), 0, &base).unwrap().limit(delta, locks);
            assert!((1.0..1.2).contains(&(limit / furthest)), "{locks:?}: {furthest} and {limit}");
        }
    }

    #[test]
    fn no_drag_moves_any_point_of_a_path_past_the_limit() {
        let mut rng = fastrand::Rng::with_seed(10);
        let mut random = move || 2.0 * rng.f64() - 1.0;
        let mut tried = 0;
        for case in 0..150 {
            let (size, origin) = (10f64.powf(3.0 * random()), c(random(), random()) * 100.0);
            let (count, closed, mut angle) = (3 + case % 4, case % 3 == 0, 3.0 * random());
            let mut node = |i: usize| {
                angle += (1.1 + random()) * 3.0 / count as f64;
                let at = (origin + Complex::from_polar(1.0 + 0.3 * random(), angle)) * size;
                if (i + case).is_multiple_of(7) { Node::Corner(at) } else { Node::Smooth(at) }
            };
            let Ok(path) = Path::through(&(0..count).map(&mut node).collect::<Vec<_>>(), closed)
            else {
                continue;
            };
            let index = case % path.segments().len();
            let (base, locks) =
                (path.segments()[index], Locks::new(closed || case % 2 == 0, case % 5 == 0, false));
            let limit = 0.3 * size * random().abs();
            let delta = Vicinity::new(&path, index, &base).unwrap().delta_for(limit, locks);
            let to = base.point(0.5) + c(random(), random()) * size;
            let Some(shown) = dragged(&base, 0.5 + 0.45 * random(), to, locks, delta) else {
                continue;
            };

            let changed = path.with_segment(index, shown).unwrap();
            let (vicinity, moved) =
                (Vicinity::new(&changed, index, &base).unwrap(), sampled_move(&path, &changed));
            let [from, to] = vicinity.largest_move(&shown);
            assert!(moved <= limit, "case {case}: {moved} is past {limit}");
            assert!(
                ((to - from).norm() - moved).abs() <= 1e-4 * moved + 1e-9 * size,
                "case {case}"
            );
            assert!((vicinity.limit(delta, locks) / limit - 1.0).abs() < 1e-6, "case {case}");
            tried += 1;
        }
        assert!(tried > 120, "{tried}");
    }
}

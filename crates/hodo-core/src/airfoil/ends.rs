//! Finding the nose and the tail of a path.
//!
//! They are near the two points that lie furthest apart. The bulk of a section is in front, so the
//! tail is the one that is further from the centroid.

use super::NotAnAirfoil;
use crate::curve::{cross, dot};
use crate::poly::roots;
use crate::{Complex, Path, PathPoint, Segment};

/// As shares of the chord: how near to an end counts as at it, and how near to the middle the
/// centroid says nothing. The nose is then taken to be on the left.
const AT_THE_END: f64 = 0.03;
const BALANCED: f64 = 0.02;
/// A side ends at a corner of the tail that turns by more than this many radians, or that belongs
/// to a line with more than this slope to the chord.
const SHARP: f64 = 0.5;
const STEEP: f64 = 2.0;
/// A parameter this near to an end of its segment is at the node.
const AT_A_NODE: f64 = 1e-9;

pub(super) struct Outline {
    pub nose: Complex,
    pub tail: Complex,
    /// Each runs from the nose to the tail.
    pub sides: [Vec<Segment>; 2],
    pub nose_radius: f64,
    /// It is 0 if the tail has corners.
    pub tail_radius: f64,
}

pub(super) fn find(path: &Path) -> Result<Outline, NotAnAirfoil> {
    let [front, back] = axis(path)?;
    let is_at_tail = |node: &usize| {
        path.node(*node).is_some_and(|at| ((at - front) / (back - front)).re >= 1.0 - AT_THE_END)
    };
    let (count, mut tail_radius) = (path.segments().len(), 0.0);
    let mut round = path.segments().to_vec();
    if path.is_closed() {
        // From the front on, the first of these corners ends one side, and the last begins the other.
        let first = furthest(&round, back).segment;
        let is_across = |index: usize| {
            let way = round[index].tangent(0.5) * (back - front).conj();
            round[index].is_straight() && way.im.abs() > STEEP * way.re.abs()
        };
        let is_sharp = |node: &usize| {
            let is_blunt = path.sides(*node).into_iter().flatten().any(is_across);
            path.corner_angle(*node).is_some_and(|turn| is_blunt || turn.abs() > SHARP)
        };
        let nodes = (1..=count).map(|k| (first + k) % count);
        let corners = Vec::from_iter(nodes.filter(is_at_tail).filter(is_sharp));
        if let (Some(&end), Some(&start)) = (corners.first(), corners.last()) {
            round.rotate_left(start);
            round.truncate((end + count - start - 1) % count + 1);
        } else {
            let tip = furthest(&round, front);
            tail_radius = round[tip.segment].curvature(tip.t).abs().recip();
            let [before, after] = cut(&round, tip);
            round = [after, before].concat();
        }
    } else if ![0, count].iter().all(is_at_tail) {
        return Err(NotAnAirfoil("it is open, and its ends do not both lie at a tail"));
    }
    let tail = (round[0].start + round[round.len() - 1].end()) / 2.0;
    let [before, after] = cut(&round, furthest(&round, tail));
    let (Some(arriving), Some(leaving)) = (before.last(), after.first()) else {
        return Err(NotAnAirfoil("it has no two sides that meet in a nose"));
    };
    let curvature = arriving.curvature(1.0).midpoint(leaving.curvature(0.0)).abs();
    let is_smooth = cross(arriving.tangent(1.0), leaving.tangent(0.0)).abs() < 1e-5;
    let nose_radius = if is_smooth && curvature > 0.0 { curvature.recip() } else { 0.0 };
    let (nose, before) = (leaving.start, before.iter().rev().map(Segment::reversed).collect());
    Ok(Outline { nose, tail, sides: [before, after], nose_radius, tail_radius })
}

/// Points near the nose and near the tail.
fn axis(path: &Path) -> Result<[Complex; 2], NotAnAirfoil> {
    let along = |segment: &Segment| {
        let points = segment.control_points();
        [0.0, 0.25, 0.5, 0.75, 1.0].map(|t| points.point(t))
    };
    let points = Vec::from_iter(path.segments().iter().flat_map(along));
    let opposite = |from: Complex| {
        let distance = |point: &Complex| (point - from).norm_sqr();
        points.iter().copied().max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(from)
    };
    let one = opposite(opposite(points[0]));
    let other = opposite(one);
    let [left, right] = if one.re <= other.re { [one, other] } else { [other, one] };
    let local = |point: &Complex| (point - left) / (right - left);
    let sides = points.iter().map(local).zip(points.iter().cycle().skip(1).map(local));
    let (area, moment) = sides.fold((0.0, 0.0), |(area, moment), (a, b)| {
        (area + cross(a, b), moment + cross(a, b) * (a.re + b.re) / 3.0)
    });
    if area.is_nan() || area.abs() <= super::NOISE {
        return Err(NotAnAirfoil("it has no thickness"));
    }
    Ok(if moment / area > 0.5 + BALANCED { [right, left] } else { [left, right] })
}

/// The point of some segments that is furthest from `from`.
fn furthest(segments: &[Segment], from: Complex) -> PathPoint {
    let candidates = segments.iter().enumerate().flat_map(|(index, segment)| {
        let points = segment.control_points();
        let leaves = |t: f64| dot(points.point(t) - from, segment.derivative(t));
        let turns = [(0.0, 0.5), (0.5, 1.0)].map(|(a, b)| {
            if leaves(a) >= 0.0 && leaves(b) < 0.0 { roots::crossing(a, b, leaves) } else { a }
        });
        turns.map(|t| ((points.point(t) - from).norm_sqr(), PathPoint { segment: index, t }))
    });
    let best = candidates.max_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or(PathPoint { segment: 0, t: 0.0 }, |(_, at)| at)
}

/// The segments before and after a point.
fn cut(segments: &[Segment], PathPoint { segment, t }: PathPoint) -> [Vec<Segment>; 2] {
    if !(AT_A_NODE..=1.0 - AT_A_NODE).contains(&t) {
        let (before, after) = segments.split_at(segment + usize::from(t > 0.5));
        return [before.to_vec(), after.to_vec()];
    }
    let [head, rest] = segments[segment].split(t);
    [[&segments[..segment], &[head]].concat(), [&[rest], &segments[segment + 1..]].concat()]
}

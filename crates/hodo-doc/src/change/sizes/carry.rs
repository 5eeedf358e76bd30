//! Reshaping one path as another has been reshaped.
//!
//! A change multiplies the pre-image by 1 + f, and so the derivative by (1 + f)². That factor has no
//! unit. The chord of each short piece of a twin is multiplied by the factor of the leader's piece
//! that corresponds to it. The far end of an edge then misses its place a little. The least change
//! that closes the gap adds a multiple of one vector to the derivative, which here fades out at both
//! ends so that their tangents stay. A PH spline through the new points is the new edge.
//!
//! Corners move by the same vector in every size, which keeps the grade between them.

use hodo_core::{Complex, Join, Node, Path, Segment};

use super::follower::SAME_NODE;
use crate::model::pairing::Pairing;
use crate::model::ruler::Ruler;
use crate::{NamedPath, Place};

/// A difference below this share of a path's length is rounding.
const ROUNDING: f64 = 1e-11;
/// A curve that changes gets a node at least this often along its edge, and after turning this far.
const PER_EDGE: f64 = 12.0;
const TURN: f64 = 0.15;

/// What the path that follows is to the one that changed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    /// The same line in another size.
    Twin,
    /// It runs beside it, as a cut line does beside a sew line, and keeps its distance.
    Parallel,
}

/// What becomes of one segment.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Kept,
    Line,
    Curve,
}

/// A point of the leader, with the directions in which that arrives and leaves.
#[derive(Clone, Copy)]
struct Frame {
    at: Complex,
    tangents: [Complex; 2],
    node: Option<usize>,
}

/// A path before and after its change.
struct Leader<'a> {
    rulers: [Ruler<'a>; 2],
    pairing: Pairing,
    /// For each interval of the pairing, whether its shape is another.
    is_changed: Vec<bool>,
}

impl<'a> Leader<'a> {
    fn new(states: [&'a NamedPath; 2]) -> Option<Self> {
        let rulers = states.map(Ruler::new);
        let pairing = Pairing::of_states(rulers.each_ref())?;
        let near = ROUNDING * rulers[0].total() + 1e-14 * states[0].path.segments()[0].start.norm();
        let differs = |ends: &[[f64; 2]]| {
            let [old, new] = [0, 1].map(|side| {
                let (from, length) = (ends[0][side], ends[1][side] - ends[0][side]);
                let chord = |share: f64| {
                    rulers[side].point(from + share * length) - rulers[side].point(from)
                };
                [length.into(), chord(0.3), chord(1.0)]
            });
            old.iter().zip(new).any(|(old, new)| (old - new).norm() > near)
        };
        let is_changed = pairing.pairs.windows(2).map(differs).collect();
        Some(Self { rulers, pairing, is_changed })
    }

    /// Before and after the change, for a length along the old path.
    fn frames(&self, length: f64) -> [Frame; 2] {
        [(0, length), (1, self.pairing.across(0, length))].map(|(side, length)| {
            let (ruler, path) = (&self.rulers[side], &self.rulers[side].named.path);
            let (node, at) = (
                ruler.node_near(length, SAME_NODE * ruler.total()),
                ruler.locate(ruler.wrapped(length)),
            );
            let tangent = path.segments()[at.segment].tangent(at.t);
            let sides = node.map_or([None; 2], |node| path.sides(node));
            let tangents = [0, 1].map(|side| {
                sides[side].map_or(tangent, |i| path.segments()[i].tangent(1.0 - side as f64))
            });
            Frame {
                at: node.and_then(|node| path.node(node)).unwrap_or(path.point(at)),
                tangents,
                node,
            }
        })
    }

    /// For a segment of the follower whose middle stands for this length along the old path.
    fn fate(&self, length: f64, own: &Segment) -> Fate {
        let [was_line, is_line] =
            [(0, length), (1, self.pairing.across(0, length))].map(|(side, length)| {
                let ruler = &self.rulers[side];
                ruler.named.path.segments()[ruler.locate(ruler.wrapped(length)).segment]
                    .is_straight()
            });
        match self.is_changed[self.pairing.interval(0, length).0] {
            false => Fate::Kept,
            true if is_line && (own.is_straight() || !was_line) => Fate::Line,
            true => Fate::Curve,
        }
    }

    /// The lengths along the old path at which a follower needs a node, each with how far that may be.
    fn stations(&self) -> Vec<(f64, f64)> {
        let (ruler, mut stations) = (&self.rulers[1], Vec::new());
        let (named, exact) = (ruler.named, SAME_NODE * ruler.total());
        let kind = |i: usize| {
            let segment = &named.path.segments()[i];
            let (interval, _) =
                self.pairing.interval(1, ruler.at_node(i) + segment.arc_length() / 2.0);
            self.is_changed[interval].then(|| segment.is_straight())
        };
        let (mut edge, mut edge_end) = (0.0, 0);
        for (i, segment) in named.path.segments().iter().enumerate() {
            let (start, length) = (ruler.at_node(i), segment.arc_length());
            let last = named.path.sides(i)[0].map_or(kind(i), kind);
            if last != kind(i)
                || kind(i).is_some() && named.join(i) == Some(Join::Corner)
                || named.is_pinned(i)
            {
                stations.push((start, exact));
            }
            if kind(i) == Some(false) {
                if i >= edge_end {
                    let run = named.run(Place { path: 0, segment: i });
                    (edge, edge_end) =
                        (run.length(&named.path), run.ends(&named.path)[1].max(i + 1));
                }
                let turn =
                    [0.0, 1.0].map(|t| (segment.tangent(t) / segment.tangent(0.5)).arg().abs());
                let count =
                    (PER_EDGE * length / edge).max((turn[0] + turn[1]) / TURN).round().max(1.0);
                stations.extend(
                    (0..count as usize)
                        .map(|k| (start + length * k as f64 / count, 0.6 * length / count)),
                );
            }
        }
        // Those that must be exact come first, and so spare some of the others.
        stations.sort_by_key(|&(_, within)| within > exact);
        stations
            .into_iter()
            .map(|(length, within)| (self.pairing.across(1, length), within))
            .collect()
    }
}

/// A path after it has followed a change of another. `None` if the two do not correspond.
pub(super) fn carried(
    own: &NamedPath,
    states: [&NamedPath; 2],
    relation: Relation,
) -> Option<NamedPath> {
    let (leader, old, ruler) = (Leader::new(states)?, &states[0].path, Ruler::new(own));
    let pairing = match relation {
        Relation::Twin => Some(Pairing::of_twins([&ruler, &leader.rulers[0]])?),
        Relation::Parallel => None,
    };
    let to_leader = |length: f64| match &pairing {
        Some(pairing) => pairing.across(0, length),
        None => old.length_to(old.nearest(ruler.point(length))),
    };
    let mut named = own.clone();
    for (length, within) in leader.stations() {
        let [frame, _] = leader.frames(length);
        let is_corner = frame.node.is_some_and(|node| states[0].join(node) == Some(Join::Corner));
        let length = match &pairing {
            Some(pairing) => pairing.across(1, length),
            None if is_corner => continue,
            None => own.path.length_to(own.path.nearest(frame.at)),
        };
        let ruler = Ruler::new(&named);
        if ruler.node_near(length, within.max(SAME_NODE * ruler.total())).is_none() {
            let at = ruler.locate(ruler.wrapped(length));
            named = named.rebuilt(named.path.with_node_inserted(at.segment, at.t).ok()?);
        }
    }

    let ruler = Ruler::new(&named);
    let mut frames: Vec<_> = (0..named.path.node_count())
        .map(|node| leader.frames(to_leader(ruler.at_node(node))))
        .collect();
    let fate = |(i, segment): (usize, &Segment)| {
        leader.fate(to_leader(ruler.at_node(i) + segment.arc_length() / 2.0), segment)
    };
    let fates = named.path.segments().iter().enumerate().map(fate).collect();
    if relation == Relation::Parallel && own.orientation() != states[0].orientation() {
        frames.iter_mut().flatten().for_each(|frame| frame.tangents.reverse());
    }
    for (node, [was, is]) in frames.iter().enumerate().filter(|_| relation == Relation::Twin) {
        let marks = |named: &NamedPath, node: Option<usize>| {
            node.map_or((None, false), |node| (named.join(node), named.is_pinned(node)))
        };
        let ((old_join, was_pinned), (join, is_pinned)) =
            (marks(states[0], was.node), marks(states[1], is.node));
        if old_join != join && (old_join.is_some() || join == Some(Join::Corner)) {
            named.set_join(node, join.unwrap_or(Join::Curvature));
        }
        if was_pinned != is_pinned {
            named.set_pinned(node, is_pinned);
        }
    }
    Refit { named: &named, frames, fates, relation }.path().map(|path| named.reshaped(path))
}

/// A follower that has all the nodes that it needs.
struct Refit<'a> {
    named: &'a NamedPath,
    /// For each node.
    frames: Vec<[Frame; 2]>,
    /// For each segment.
    fates: Vec<Fate>,
    relation: Relation,
}

impl Refit<'_> {
    fn is_smooth(&self, node: usize) -> bool {
        self.named.join(node).is_some_and(|join| join != Join::Corner)
    }

    /// How far a node moves if it goes by itself.
    fn shift(&self, node: usize) -> Complex {
        let ([was, is], at) = (self.frames[node], self.named.path.node(node).unwrap_or_default());
        let (aside, [a, b]) = (at - was.at, is.tangents);
        let distances = was.tangents.map(|tangent| (aside * tangent.conj()).im);
        let new_aside = match (self.relation, (a.conj() * b).im) {
            (Relation::Twin, _) => aside,
            // Beside a corner, it keeps its distance from both sides.
            (_, sine)
                if sine.abs().min((was.tangents[0].conj() * was.tangents[1]).im.abs()) > 0.1 =>
            {
                (b * distances[0] - a * distances[1]) / sine
            }
            _ => aside * a / was.tangents[0],
        };
        let shift = is.at - was.at + new_aside - aside;
        if shift.norm() > ROUNDING * (at.norm() + self.named.path.segments()[0].arc_length()) {
            shift
        } else {
            Complex::ZERO
        }
    }

    /// The runs of segments between the nodes that go by themselves, each with its fate.
    fn runs(&self) -> Vec<(Vec<usize>, Fate)> {
        let (path, all) = (&self.named.path, self.fates.len());
        let goes_on = |node: usize| {
            self.is_smooth(node)
                && !self.named.is_pinned(node)
                && self.fates[(node + all - 1) % all] == self.fates[node]
        };
        let first = (0..all).find(|&node| !goes_on(node)).unwrap_or(0);
        let order: Vec<_> = (first..all).chain(0..first).collect();
        let run = |run: &[usize]| {
            let (start, end) = (self.shift(run[0]), self.shift(path.end_node(run[run.len() - 1])));
            let fate = match self.fates[run[0]] {
                Fate::Kept
                    if (start - end).norm() <= 1e-8 * path.segments()[run[0]].arc_length() =>
                {
                    Fate::Kept
                }
                Fate::Kept if run.iter().all(|&i| path.segments()[i].is_straight()) => Fate::Line,
                Fate::Kept => Fate::Curve,
                changed => changed,
            };
            (run.to_vec(), fate)
        };
        order.chunk_by(|_, &next| goes_on(next)).map(run).collect()
    }

    /// The new places of the nodes of a run.
    fn points(&self, run: &[usize], fate: Fate) -> Vec<Complex> {
        let path = &self.named.path;
        let nodes: Vec<_> =
            run.iter().copied().chain([path.end_node(run[run.len() - 1])]).collect();
        let mut points: Vec<_> = nodes
            .iter()
            .map(|&node| path.node(node).unwrap_or_default() + self.shift(node))
            .collect();
        let (start, end) = (points[0], points[run.len()]);
        let mut lengths = vec![0.0];
        for (k, &i) in run.iter().enumerate() {
            let ([from, to], segment) =
                ([k, k + 1].map(|k| self.frames[nodes[k]]), &path.segments()[i]);
            let factor = Some((to[1].at - from[1].at) / (to[0].at - from[0].at))
                .filter(|factor| factor.is_finite())
                .unwrap_or(Complex::ONE);
            if self.relation == Relation::Twin {
                points[k + 1] = points[k] + (segment.end() - segment.start) * factor;
            }
            lengths.push(lengths[k] + (points[k + 1] - points[k]).norm());
        }
        let miss = end - points[run.len()];
        for (point, length) in points.iter_mut().zip(&lengths) {
            let u = length / lengths[run.len()];
            *point = if fate == Fate::Line {
                start + (end - start) * u
            } else {
                *point + miss * u * u * (3.0 - 2.0 * u)
            };
        }
        points[run.len()] = end;
        points
    }

    fn path(&self) -> Option<Path> {
        let (path, runs) = (&self.named.path, self.runs());
        let (mut segments, mut is_settled) =
            (path.segments().to_vec(), vec![false; self.fates.len()]);
        for (run, fate) in runs.iter().filter(|(_, fate)| *fate != Fate::Curve) {
            let (shift, points) = (self.shift(run[0]), self.points(run, *fate));
            for (&i, ends) in run.iter().zip(points.windows(2)) {
                segments[i] = if *fate == Fate::Kept {
                    segments[i].translated(shift)
                } else {
                    Segment::line(ends[0], ends[1])
                };
                is_settled[i] = true;
            }
        }
        let mut curves = Vec::new();
        for (run, _) in runs.iter().filter(|(_, fate)| *fate == Fate::Curve) {
            // At a smooth join a curve takes the direction of a line, and two curves meet half way.
            let direction = |node: usize, side: usize| {
                let ([was, is], sides) = (self.frames[node], path.sides(node));
                let of = |side: usize| {
                    Some(
                        path.segments()[sides[side]?].tangent(1.0 - side as f64)
                            * is.tangents[side]
                            / was.tangents[side],
                    )
                };
                match sides[1 - side].filter(|_| self.is_smooth(node)) {
                    Some(other) if is_settled[other] => Some(segments[other].tangent(side as f64)),
                    Some(_) => Some(Complex::cis((of(0)? + of(1)?).arg())),
                    None => of(side),
                }
            };
            let (points, last) = (self.points(run, Fate::Curve), run.len());
            let mut nodes: Vec<_> = points.iter().copied().map(Node::Smooth).collect();
            nodes[0] =
                Node::Tangent(points[0], direction(run[0], 1)? * (points[1] - points[0]).norm());
            let leaving = direction(path.end_node(run[last - 1]), 0)?;
            nodes[last] =
                Node::Tangent(points[last], leaving * (points[last] - points[last - 1]).norm());
            let spline = Path::through(&nodes, false)
                .ok()
                .filter(|spline| spline.segments().len() == last)?;
            curves.extend(run.iter().copied().zip(spline.segments().iter().copied()));
        }
        curves.into_iter().for_each(|(i, segment)| segments[i] = segment);
        Path::new(segments, path.is_closed()).ok()
    }
}

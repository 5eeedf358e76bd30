//! A first draft for a bend that is far too tight: the arc that a designer would draw.
//!
//! The cost measures a change against the curve as it is, and so would keep the traces of a sharp
//! bend in the round one. Against the draft it has none to keep. The draft has the right directions
//! at its ends, but misses the next piece, and the optimiser closes that gap.

use super::course::Course;
use super::mesh::{self, Piece};
use super::need::{Need, turning};
use crate::solve::banded::Give;
use crate::{Complex, Join, Path, PathPoint, Preimage, Segment};

/// A bend gets a draft if it needs this many times its radius, or if it lies between two lines.
const TIGHT: f64 = 1.6;
/// A piece of a draft turns by at most this many radians, and one of an arc by a quarter turn.
const WIDEST_TURN: f64 = 0.45;
/// An arc's radius is this much above the least, for the ripple of a PH arc's curvature.
const RIPPLE: f64 = 1.002;

/// The part of a span that one draft replaces.
#[derive(Clone, Copy)]
pub(super) struct Fillet {
    pub ends: [PathPoint; 2],
    radius: f64,
}

/// The fillets between two places, in order. None passes a corner or a piece that `is_stiff`.
pub(super) fn fillets(
    course: &Course,
    needs: &[Need],
    [first, last]: [PathPoint; 2],
    is_stiff: impl Fn(usize) -> bool,
) -> Vec<Fillet> {
    let stops = |node: usize| {
        course.piece(node).join.is_none_or(|join| join == Join::Corner)
            || is_stiff(node)
            || is_stiff(node - 1)
    };
    let nodes = (first.segment + 1..last.segment + usize::from(last.t > 0.0)).filter(|&k| stops(k));
    let nodes = nodes.map(|segment| PathPoint { segment, t: 0.0 });
    let bounds: Vec<_> = [first].into_iter().chain(nodes).chain([last]).collect();
    let lengths: Vec<_> = bounds.iter().map(|&at| course.along(at)).collect();

    let mut all = Vec::<Fillet>::new();
    for (need, [tightest, radius]) in needs.iter().filter_map(|need| Some((need, need.radii?))) {
        let near = 1e-9 * course.length();
        let from = lengths.partition_point(|along| *along <= need.stretch[0] + near).max(1) - 1;
        for k in (from..bounds.len() - 1).take_while(|&k| lengths[k] < need.stretch[1] - near) {
            let (room, run) = ([lengths[k], lengths[k + 1]], [bounds[k], bounds[k + 1]]);
            let stretch = [need.stretch[0].max(room[0]), need.stretch[1].min(room[1])];
            let mut fillet = Fillet { ends: widened(course, stretch, (room, run), radius), radius };
            let is_between_lines = fillet.ends == run
                && run.iter().all(|at| at.t == 0.0 && at.segment > 0)
                && is_stiff(run[0].segment - 1)
                && is_stiff(run[1].segment);
            if radius < TIGHT * tightest && !is_between_lines || is_stiff(run[0].segment) {
                continue;
            }
            while let Some(earlier) =
                all.pop_if(|last| last.ends[1] >= fillet.ends[0] && last.ends[1] > run[0])
            {
                let [from, to] =
                    [0, 1].map(|k| [earlier, fillet].map(|rounded| course.along(rounded.ends[k])));
                let both = [from[0].min(from[1]), to[0].max(to[1])];
                fillet.radius = fillet.radius.max(earlier.radius);
                fillet.ends = widened(course, both, (room, run), fillet.radius);
            }
            all.push(fillet);
        }
    }
    // An end that the rest of the curve meets with too tight a curvature cannot be drafted.
    all.retain(|fillet| {
        let pieces = course.part(fillet.ends[0], fillet.ends[1]);
        let is_loose = |angle: &f64| angle.abs() * fillet.radius < 1.01;
        !pieces.is_empty() && fillet.curvatures(course, &pieces).iter().flatten().all(is_loose)
    });
    all
}

/// A stretch, widened within its run until an arc of the radius that turns as far is no longer.
fn widened(
    course: &Course,
    mut stretch: [f64; 2],
    (room, run): ([f64; 2], [PathPoint; 2]),
    radius: f64,
) -> [PathPoint; 2] {
    for _ in 0..6 {
        let lack = radius * turning(&course.between(stretch)).abs() - (stretch[1] - stretch[0]);
        let extra = lack.max(0.02 * radius) / 2.0;
        stretch = [(stretch[0] - extra).max(room[0]), (stretch[1] + extra).min(room[1])];
        if lack < 0.02 * radius {
            break;
        }
    }
    // A node that is a little further out saves a new one.
    let near = 0.1 * (stretch[1] - stretch[0]);
    [0, 1].map(|k| {
        let outer = stretch[k] + [-near, near][k];
        let is_bound = (outer - room[k]) * [-1.0, 1.0][k] > -near;
        if is_bound { run[k] } else { course.place(outer, near) }
    })
}

impl Fillet {
    /// The draft, with a piece for each piece of the span and more where it needs them.
    pub fn draft(&self, course: &Course) -> Vec<Piece> {
        let mut pieces = course.part(self.ends[0], self.ends[1]);
        let (old, turn) = (Course::new(pieces.clone(), false), turning(&pieces));
        let (first, last) = (pieces[0].segment, pieces[pieces.len() - 1].segment);
        let curvatures = self.curvatures(course, &pieces);
        let length = old.length().max(RIPPLE * self.radius * turn.abs());
        let is_arc = curvatures == [None; 2] && turn.abs() > 1e-3;
        let least = match is_arc {
            true => turn.abs() / 1.571,
            false => (turn.abs() / WIDEST_TURN).max(length / self.radius).max(3.0),
        };
        while (pieces.len() as f64) < least {
            let longest = (0..pieces.len())
                .max_by(|&a, &b| pieces[a].length().total_cmp(&pieces[b].length()));
            let longest = longest.unwrap_or_default();
            pieces.splice(longest..=longest, pieces[longest].split(0.5));
        }
        let (count, heading) = (pieces.len(), first.tangent(0.0).arg());
        let step = length / count as f64;
        let preimages = match is_arc {
            true => arc(heading, turn / count as f64, step, count),
            false => None,
        };
        let preimages = preimages.unwrap_or_else(|| spline(heading, turn, step, count, curvatures));

        let old_point = |k: usize| {
            let at = old.place(old.length() * k as f64 / count as f64, 0.0);
            old.pieces.get(at.segment).map_or(last.end(), |piece| piece.segment.point(at.t))
        };
        for (k, (piece, preimage)) in pieces.iter_mut().zip(preimages).enumerate() {
            let start = if piece.is_pinned || k == 0 { piece.segment.start } else { old_point(k) };
            piece.redraw(Segment::new(start, preimage));
            (piece.original, piece.give) =
                (Segment::line(old_point(k), old_point(k + 1)), Give::Bends);
            piece.join = if k == 0 { piece.join } else { Some(Join::Curvature) };
        }
        let starts: Vec<_> =
            mesh::segments(&pieces[1..]).iter().map(|segment| segment.start).collect();
        for (piece, next) in pieces.iter_mut().zip(starts.into_iter().chain([last.end()])) {
            piece.gap = piece.segment.end() - next;
        }
        pieces
    }

    /// The curvature at each end at which it is continuous.
    fn curvatures(&self, course: &Course, pieces: &[Piece]) -> [Option<f64>; 2] {
        let [first, last] = [pieces[0], pieces[pieces.len() - 1]].map(|piece| piece.segment);
        let is_continuous =
            self.ends.map(|at| at.t > 0.0 || course.join(at.segment) == Some(Join::Curvature));
        [
            is_continuous[0].then(|| first.curvature(0.0)),
            is_continuous[1].then(|| last.curvature(1.0)),
        ]
    }
}

/// Equal arcs, each of which turns by `turn` and is `step` long.
fn arc(heading: f64, turn: f64, step: f64, count: usize) -> Option<Vec<Preimage>> {
    let one = Path::arc(Complex::ZERO, Complex::ONE, step / turn.abs(), turn, step).ok()?;
    let [one] = one.segments() else { return None };
    let turned = |k| one.preimage.scaled(Complex::cis((heading + turn * k as f64) / 2.0));
    Some((0..count).map(turned).collect())
}

/// Equal pieces that turn evenly, but for their ends. Their w is a quadratic B-spline, so their
/// curvature is continuous.
fn spline(
    heading: f64,
    turn: f64,
    step: f64,
    count: usize,
    curvatures: [Option<f64>; 2],
) -> Vec<Preimage> {
    let ends = [heading, heading + turn].map(|angle| Complex::cis(angle / 2.0));
    // The curvature at an end is 4·Im(inner / end) / step.
    let leans =
        curvatures.map(|curvature| curvature.unwrap_or(turn / (step * count as f64)) * step / 4.0);
    let outer = [0, 1].map(|k| ends[k] * Complex::new(1.0, [leans[0], -leans[1]][k]));
    let (from, to) = (heading / 2.0 + leans[0].atan(), (heading + turn) / 2.0 - leans[1].atan());
    let half = (to - from) / (count - 1) as f64;
    let inner = |k: usize| match k {
        0 => outer[0],
        _ if k + 1 == count => outer[1],
        _ => Complex::cis(from + half * k as f64) / (half / 2.0).cos(),
    };
    let node = |k: usize| match k {
        0 => ends[0],
        _ if k == count => ends[1],
        _ => (inner(k - 1) + inner(k)) / 2.0,
    };
    let piece = |k| Preimage::from_fn(2, |j| [node(k), inner(k), node(k + 1)][j] * step.sqrt());
    (0..count).map(piece).collect()
}

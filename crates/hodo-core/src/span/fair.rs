//! Fairing: a draft with continuous curvature, and then the least bending energy near the base.

use super::mesh::{self, Piece, Straights};
use super::setup::Setup;
use super::task::Task;
use super::{SpanBase, SpanModification, SpanShape, SpanSolution};
use crate::curve::facets;
use crate::solve::banded::Tube;
use crate::{BoundRule, Join, NoSolution, Node, Path, PathPoint, Segment};

/// The draft uses at most this share of each limit.
const DRAFT: f64 = 0.6;
/// A draft's piece is halved this often at most.
const MOST_ROUNDS: usize = 12;
/// Without a largest move, this share of Δ·√S tells chords from corners.
const TYPICAL_MOVE: f64 = 0.1;

pub(super) fn fair(base: &SpanBase, how: &SpanModification) -> Result<SpanSolution, NoSolution> {
    let delta = (how.bound.rule != BoundRule::Off).then_some(how.bound.delta);
    let typical = delta.map(|delta| TYPICAL_MOVE * delta * base.shape().arc_length().sqrt());
    let tolerance = how.max_move.or(typical).unwrap_or_default();
    if tolerance <= 1e-10 * base.shape().arc_length() || delta == Some(0.0) {
        return Ok(SpanSolution::of(base.shape().clone()));
    }
    let mut drafts =
        (0..5).filter_map(|k| draft(base, tolerance, DRAFT * tolerance / 3f64.powi(k)));
    let is_near = |pieces: &Vec<Piece>| {
        delta.is_none_or(|delta| SpanShape::of(pieces).norm_from(base.shape()) < DRAFT * delta)
    };
    let pieces = drafts.find(is_near).ok_or(NoSolution::NoRealSolution(
        "no smooth curve was found this near; allow a larger distance or Δ",
    ))?;

    let (drafted, count) = (SpanShape::of(&pieces), base.segments().len());
    let last = if base.is_loop() { pieces[0].join } else { base.join(count) };
    let join = |node: usize| pieces.get(node).map_or(last, |piece| piece.join);
    let pins = (0..=pieces.len())
        .filter(|&k| pieces.get(k).map_or(base.is_pinned(count), |p| p.is_pinned));
    let smooth = SpanBase::of(drafted.segments.clone(), join, base.is_loop())
        .and_then(|smooth| smooth.pinned(pins))
        .map_err(|_| NoSolution::NoRealSolution("no smooth curve was found through the nodes"))?;
    let mut own = how.clone();
    let node = |old: usize| drafted.cuts.partition_point(|cut| cut.segment < old);
    own.conditions = how.conditions.iter().map(|condition| condition.renumbered(node)).collect();

    // The draft's curvature at a clamped end may be off, so that is met as an equation.
    let ends = [0, count].map(|node| !base.is_loop() && base.join(node) == Some(Join::Curvature));
    let setup = Setup::new(&smooth, &own, Straights::Grabbed);
    let rest = SpanShape::of(setup.pieces()).within(&drafted);
    let clamp = |side: usize| {
        let curvature = base.segments()[side * (count - 1)].curvature(side as f64);
        let at = PathPoint { segment: side * (rest.cuts.len() - 1), t: side as f64 };
        let bends = setup.pieces()[at.segment].give == crate::solve::banded::Give::Bends;
        (ends[side] && bends && curvature.is_finite()).then_some((at, curvature))
    };
    let tube = Tube {
        originals: rest.pairs(base.shape()).map(|[old, _]| old).collect(),
        max_move: how.max_move,
        delta,
        clamps: (0..2).filter_map(clamp).collect(),
    };
    let mut task = Task::new(&setup, smooth.shape(), &own);
    if let Some(added) = task.aim.added.last_mut().filter(|_| how.locks.length) {
        *added = (base.shape().arc_length() - drafted.arc_length()) / setup.unit;
    }
    // The energy is lowered while the sums are still off: noise takes up length, which a draft
    // could only get back by more noise.
    let mut start = task.rest()?;
    start.aim = task.aim.clone();
    let posture =
        task.problem.fair(&start, &tube).ok_or_else(|| match how.conditions.is_empty() {
            true => NoSolution::NoRealSolution("no smoother curve was found under these locks"),
            false => {
                NoSolution::Unmet { condition: None, reached: None, against: task.bearing(&start) }
            }
        })?;
    let shape = setup.shape(&posture.state).within(&drafted);
    Ok(SpanSolution { contacts: task.contacts(&posture), ..SpanSolution::of(shape) })
}

/// The base as splines between its true corners, within `near` of it at every t.
fn draft(base: &SpanBase, tolerance: f64, near: f64) -> Option<Vec<Piece>> {
    let (segments, is_loop) = (base.segments(), base.is_loop());
    let (facets, path) =
        (facets(segments, is_loop, tolerance), Path::new(segments.to_vec(), is_loop).ok()?);
    let mut pieces = mesh::pieces(base, base.shape(), None, Straights::All);
    for (node, piece) in pieces.iter_mut().enumerate() {
        piece.join = match (piece.join, path.join(node)) {
            (join, None) => join,
            _ if facets[node] => Some(Join::Tangent),
            (Some(Join::Corner), _) => Some(Join::Corner),
            (_, actual) => actual,
        };
    }
    let first =
        pieces.iter().position(|piece| piece.join == Some(Join::Corner)).filter(|_| is_loop);
    pieces.rotate_left(first.unwrap_or(0));
    let is_periodic = is_loop && first.is_none();
    let runs = pieces.chunk_by(|_, next| next.join != Some(Join::Corner));
    let mut all =
        runs.map(|run| smoothed(run, is_periodic, near)).collect::<Option<Vec<_>>>()?.concat();
    all.sort_by(|a, b| a.cut.partial_cmp(&b.cut).unwrap_or(std::cmp::Ordering::Equal));
    Some(all)
}

/// The spline through the nodes of a run, and through more of its points where that strays.
fn smoothed(run: &[Piece], is_periodic: bool, near: f64) -> Option<Vec<Piece>> {
    let inner = usize::from(!is_periodic);
    if run[inner..].iter().all(|piece| piece.join == Some(Join::Curvature)) {
        return Some(run.to_vec());
    }
    let mut pieces = run.to_vec();
    for _ in 0..MOST_ROUNDS {
        let mut nodes: Vec<_> =
            pieces.iter().map(|piece| Node::Smooth(piece.segment.start)).collect();
        if !is_periodic {
            let end =
                |s: &Segment, t: f64| Node::Tangent(s.point(t), s.tangent(t) * s.arc_length());
            nodes[0] = end(&pieces[0].segment, 0.0);
            nodes.push(end(&pieces[pieces.len() - 1].segment, 1.0));
        }
        let spline =
            Path::through(&nodes, is_periodic).ok().filter(|s| s.segments.len() == pieces.len());
        let spline: Vec<_> = match spline {
            Some(spline) => spline
                .segments
                .iter()
                .zip(&pieces)
                .map(|(new, old)| like(new, &old.segment))
                .collect(),
            None if pieces.len() < 16 * run.len() => Vec::new(),
            None => return None,
        };
        let strays = |i: usize| spline.get(i).is_none_or(|(_, apart)| *apart > near);
        if !(0..pieces.len()).any(strays) {
            pieces.iter_mut().zip(spline).for_each(|(piece, (segment, _))| piece.segment = segment);
            pieces[inner..].iter_mut().for_each(|piece| piece.join = Some(Join::Curvature));
            return Some(pieces);
        }
        let parts = |(i, piece): (usize, &Piece)| {
            if strays(i) { piece.split(0.5).to_vec() } else { vec![*piece] }
        };
        pieces = pieces.iter().enumerate().flat_map(parts).collect();
    }
    None
}

/// A segment with the sign and at least the degree of another's pre-image, and a bound on how far
/// apart the two are.
fn like(new: &Segment, old: &Segment) -> (Segment, f64) {
    let [w, v] = [(new, old), (old, new)].map(|(a, b)| a.preimage.elevated(b.preimage.degree()));
    let other = w.scaled((-1.0).into());
    let new = Segment::new(new.start, if w.distance(&v) <= other.distance(&v) { w } else { other });
    let halves = new.split(0.5).into_iter().zip(Segment::new(old.start, v).split(0.5));
    let apart = halves.map(|(a, b)| {
        let (a, b) = (a.control_points(), b.control_points());
        a.iter().zip(b.iter()).map(|(a, b)| (a - b).norm_sqr()).fold(0.0, f64::max)
    });
    (new, apart.fold(0.0, f64::max).sqrt())
}

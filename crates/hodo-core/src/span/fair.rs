//! Fairing: a draft with continuous curvature, and then the least bending energy near the base.

use super::mesh::{self, Piece, Straights};
use super::setup::{Settings, Setup};
use super::task::Task;
use super::window::{SMOOTHING, Window};
use super::{SpanBase, SpanModification, SpanShape, SpanSolution};
use crate::curve::{Deviation, facets};
use crate::solve::banded::{Effort, Equation, Give};
use crate::{BoundRule, Join, NoSolution, Node, Path, PathPoint, Segment};

/// The draft uses at most this share of each limit, and of each clearance.
const DRAFT: f64 = 0.6;
/// A draft's piece is halved this often at most.
const MOST_ROUNDS: usize = 12;
/// Without a largest move, this share of Δ·√S tells chords from corners. Without Δ either, this
/// share of the length does.
const TYPICAL_MOVE: [f64; 2] = [0.1, 0.002];
/// The usual cost and the displacement only break ties, with this weight beside the energy.
const TIE: f64 = 2e-4;
/// The program's unit is at most this many mean pieces, so that its numbers stay near 1.
const UNIT: f64 = 30.0;
/// A piece is at most this many times as long as its neighbours, unless it is short anyway.
const GRADING: f64 = 3.0;
/// With no limit, an open span that grows to this many times its length would never stop. It then
/// does not get longer at all.
const RUNAWAY: f64 = 2.0;
/// The result may stay this share short of the largest move. Touching it exactly in dozens of
/// places would take longer than all the rest.
const LEEWAY: f64 = 1e-3;

pub(super) fn fair(
    base: &SpanBase,
    how: &SpanModification,
    effort: &Effort,
) -> Result<SpanSolution, NoSolution> {
    let (length, delta) = (base.shape().arc_length(), delta(how));
    let typical =
        delta.map_or(TYPICAL_MOVE[1] * length, |delta| TYPICAL_MOVE[0] * delta * length.sqrt());
    let tolerance = how.max_move.unwrap_or(typical);
    if tolerance <= 1e-10 * length || delta == Some(0.0) {
        return Ok(SpanSolution::of(base.shape().clone()));
    }
    let count = how.conditions.len();
    let how = &how.with_length(base, how.locks.length.then_some(length));
    let clearances = how
        .conditions
        .iter()
        .filter_map(|condition| condition.limit().filter(|limit| limit.2.is_some()));
    let near = DRAFT * clearances.map(|limit| limit.1).fold(tolerance, f64::min);
    let drafts = (0..5).filter_map(|k| draft(base, how, tolerance, near / 3f64.powi(k)));
    let is_near = |pieces: &Vec<Piece>| {
        delta.is_none_or(|delta| SpanShape::of(pieces).norm_from(base.shape()) < DRAFT * delta)
    };
    // The base itself is the last resort. Its conditions hold, so it cannot be refused.
    let mut starts: Vec<_> = drafts.filter(is_near).take(2).collect();
    starts.dedup_by(|a, b| a.len() == b.len());
    starts.retain(|pieces| pieces.iter().any(|piece| piece.segment != piece.original));
    starts.push(mesh::pieces(base, base.shape()));
    starts.into_iter().find_map(|pieces| solve(base, how, pieces, effort)).ok_or(
        match effort.is_spent() {
            true => NoSolution::OutOfWork,
            false => {
                NoSolution::Unmet { condition: None, reached: None, against: (0..count).collect() }
            }
        },
    )
}

fn delta(how: &SpanModification) -> Option<f64> {
    (how.bound.rule != BoundRule::Off).then_some(how.bound.delta)
}

/// The least energy that a draft or the base leads down to.
fn solve(
    base: &SpanBase,
    how: &SpanModification,
    mut pieces: Vec<Piece>,
    effort: &Effort,
) -> Option<SpanSolution> {
    let (start, is_base) =
        (base.shape(), pieces.iter().all(|piece| piece.segment == piece.original));
    mesh::stiffen(&mut pieces, base.is_loop(), None, Straights::Grabbed);
    let pieces = graded(mesh::refined(&pieces, 1.0), base.is_loop());
    let length = mesh::length(&pieces);
    let unit = length.min(UNIT * length / pieces.len() as f64);
    // The tangent of a loop is kept by an equation, since a draft may have turned it.
    let locks = crate::Locks { tangents: how.locks.tangents && !base.is_loop(), ..how.locks };
    let is_sprung = base.is_loop() || how.max_move.is_some();
    let settings = Settings {
        scales: Some([SMOOTHING * unit, unit]),
        weights: [TIE; 2],
        is_sprung,
        ..Settings::new(locks).sprung()
    };
    let setup = Setup::new(Window::whole(base, how, pieces), settings);

    let mut task = Task::new(&setup, &how.conditions, effort).with_lengths();
    task.problem.leeway = LEEWAY;
    let task = task.within(delta(how), how.max_move);
    let mut task = if is_sprung { task.sprung(TIE * (unit / length).powi(4)) } else { task };
    let problem = &mut task.problem;
    (problem.objective.has_energy, problem.largest_force) = (true, 1e9);
    problem.equations = clamps(base, how, &setup.window.moving);
    // A loop would lose energy just by growing.
    let room = if base.is_loop() {
        (start.arc_length() - length).max(0.0)
    } else {
        (RUNAWAY - 1.0) * length
    };
    let is_held = super::Condition::whole_length(&how.conditions, base).is_some();
    problem.largest_gain = ((base.is_loop() || !how.has_limit()) && !is_held).then_some(room);

    let is_sound = is_base && how.conditions.iter().all(|condition| condition.holds(start));
    let descend = |task: &Task| match is_sound {
        true => Some(task.problem.improve(task.at_rest())),
        false => task.problem.minimise(task.entered(task.at_rest(), start, None)?),
    };
    let mut iterate = descend(&task)?;
    if !base.is_loop() && iterate.forces.gain > 0.0 {
        task.problem.largest_gain = Some(0.0);
        iterate = descend(&task)?;
    }
    let shape = if is_base && iterate.state.is_at_rest() {
        start.clone()
    } else {
        setup.shape(&iterate.state)
    };
    Some(SpanSolution { contacts: task.contacts(&iterate), ..SpanSolution::of(shape) })
}

/// What a draft may have changed at the ends: the curvature where the path goes on with it, and the
/// locked tangent of a loop.
fn clamps(base: &SpanBase, how: &SpanModification, pieces: &[Piece]) -> Vec<Equation> {
    let count = base.segments().len();
    let clamp = |side: usize| {
        let curvature = base.segments()[side * (count - 1)].curvature(side as f64);
        let at = PathPoint { segment: side * (pieces.len() - 1), t: side as f64 };
        let is_kept = !base.is_loop() && base.join(side * count) == Some(Join::Curvature);
        (is_kept && pieces[at.segment].give == Give::Bends && curvature.is_finite())
            .then_some(Equation::Curvature(at, curvature))
    };
    let seam = Equation::Tangent(PathPoint { segment: 0, t: 0.0 }, base.segments()[0].tangent(0.0));
    (0..2).filter_map(clamp).chain((base.is_loop() && how.locks.tangents).then_some(seam)).collect()
}

/// The same pieces, halved where a long one lies beside a short one. It could not take its share
/// of a bend otherwise.
fn graded(mut pieces: Vec<Piece>, is_loop: bool) -> Vec<Piece> {
    let short = mesh::length(&pieces) / pieces.len().max(40) as f64;
    loop {
        let count = pieces.len();
        let is_long = |k: usize| {
            let before = (k > 0 || is_loop) && pieces[k].join != Some(Join::Corner);
            let after =
                (k + 1 < count || is_loop) && pieces[(k + 1) % count].join != Some(Join::Corner);
            let beside =
                [(before, k + count - 1), (after, k + 1)].into_iter().filter(|side| side.0);
            let least =
                beside.map(|(_, j)| pieces[j % count].length()).fold(f64::INFINITY, f64::min);
            pieces[k].give == Give::Bends && pieces[k].length() > (GRADING * least).max(short)
        };
        let halves =
            |k: usize| if is_long(k) { pieces[k].split(0.5).to_vec() } else { vec![pieces[k]] };
        pieces = (0..count).flat_map(halves).collect();
        if pieces.len() == count {
            return pieces;
        }
    }
}

/// The base as splines between its true corners, within `near` of it at every t.
fn draft(base: &SpanBase, how: &SpanModification, tolerance: f64, near: f64) -> Option<Vec<Piece>> {
    let (segments, is_loop) = (base.segments(), base.is_loop());
    let (mut facets, path) =
        (facets(segments, is_loop, tolerance), Path::new(segments.to_vec(), is_loop).ok()?);
    // Both tangents at the first node of a loop are locked, so a corner there stays one.
    facets[0] &= !how.locks.tangents;
    let mut pieces = mesh::pieces(base, base.shape());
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
        let mut drawn = pieces.clone();
        match &spline {
            Some(spline) => {
                drawn.iter_mut().zip(&spline.segments).for_each(|(piece, new)| piece.redraw(*new))
            }
            None if pieces.len() < 16 * run.len() => {}
            None => return None,
        }
        let strays = |i: usize| {
            let pairs = drawn[i].split(0.5).map(|half| [half.original, half.segment]);
            spline.is_none() || pairs.iter().any(|pair| Deviation::upper_bound(pair) > near)
        };
        if !(0..pieces.len()).any(strays) {
            pieces = drawn;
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

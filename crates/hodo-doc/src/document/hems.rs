//! The outline of a piece with a hem that is turned back.
//!
//! A hem is folded up along its sew line. To lie flat, its two ends have to be the mirror images of
//! the sides above them. So the hem is taken as a part of the piece: the sides go on, mirrored, as
//! far as the hem is deep, and its lower edge has no allowance.

use hodo_core::{Complex, Path, PathPoint, Segment};

use crate::approximate::{self, Outline};
use crate::{NamedPath, SpanPlace, Units};

/// The lower edge follows the hem's exact offset within this share of its depth.
const ACCURACY: f64 = 1e-5;
/// A side that leaves the hem at a sine below this is no side, but more of the same edge.
const FLATTEST: f64 = 0.3;

/// A segment of a closed path, with its allowance and whether it is in a hem.
pub(super) type Edge = (Segment, f64, bool);

/// The same path with its hems turned back. One that has no sides or no depth is left as it is.
pub(super) fn turned_back(mut edges: Vec<Edge>) -> Option<(Path, Vec<f64>)> {
    let path = |edges: &[Edge]| Path::new(edges.iter().map(|edge| edge.0).collect(), true).ok();
    let inside = NamedPath::new(None, path(&edges)?).orientation();
    edges.iter().find(|edge| !edge.2)?;
    while let Some(first) =
        (0..edges.len()).find(|&i| edges[i].2 && !edges[(i + edges.len() - 1) % edges.len()].2)
    {
        edges.rotate_left(first);
        let count = edges.iter().take_while(|edge| edge.2).count();
        edges[..count].iter_mut().for_each(|edge| edge.2 = false);
        if let Some(new) = hem(&path(&edges)?, &edges, count, inside) {
            edges.splice(..count, new);
        }
    }
    Some((path(&edges)?, edges.iter().map(|edge| edge.1).collect()))
}

/// What takes the place of the first `count` segments.
fn hem(outline: &Path, edges: &[Edge], count: usize, inside: f64) -> Option<Vec<Edge>> {
    let depth = Some(edges[0].1).filter(|depth| *depth > 0.0)?;
    let sewn =
        Path::new(SpanPlace { path: 0, first: 0, count }.curves(outline).copied().collect(), false)
            .ok()?;
    let exact = [Outline::offset(&sewn, inside * depth).0];
    let chain = approximate::quintics(&exact, Some(ACCURACY * depth), Units::Pixels).ok()?.pop()?;
    let lower = approximate::path(chain, &exact[0]).ok()??;

    let allowances = [edges[edges.len() - 1].1, edges[count].1];
    let corners = [edges[0].0.start, edges[count].0.start];
    let tangents = [edges[0].0.tangent(0.0), edges[count - 1].0.tangent(1.0)];
    let above = [outline.arc_length() - depth, sewn.arc_length() + depth];
    let tips = [0, 1].map(|end| {
        // In this frame the hem runs along x, and the piece lies towards `inside` in y.
        let side = (outline.point(outline.at_length(above[end])) - corners[end]) / tangents[end];
        // A fold has no allowance, and goes straight on.
        let image = if allowances[end] == 0.0 { -side } else { side.conj() };
        (inside * side.im > FLATTEST * side.norm())
            .then(|| corners[end] + image * tangents[end] * (depth / side.im.abs()))
    });
    let tips = [tips[0]?, tips[1]?];
    let [from, to]: [PathPoint; 2] = tips.map(|tip| lower.nearest(tip));
    let lower = lower.part(from, to)?;
    let feet = [lower.node(0)?, lower.node(lower.node_count() - 1)?];

    // Where a tip lies beyond the end of the lower edge, a line leads to it.
    let is_beyond = |end: usize| {
        ((tips[end] - feet[end]) / tangents[end]).re.abs() > 100.0 * ACCURACY * depth
            && [from, to][end].t == end as f64
    };
    let [start, end] = [0, 1].map(|end| if is_beyond(end) { tips[end] } else { feet[end] });
    let line = |from: Complex, to: Complex, allowance| {
        (from != to).then(|| (Segment::line(from, to), allowance, false))
    };
    let before = [line(corners[0], start, allowances[0]), line(start, feet[0], 0.0)];
    let after = [line(feet[1], end, 0.0), line(end, corners[1], allowances[1])];
    let lower = lower.segments().iter().map(|&segment| (segment, 0.0, false));
    Some(before.into_iter().flatten().chain(lower).chain(after.into_iter().flatten()).collect())
}

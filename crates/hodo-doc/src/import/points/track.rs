//! A track: the points of a centre line, each with a width to the right and one to the left.

use std::collections::HashMap;

use hodo_core::{Complex, CurveError, Path};

use crate::approximate::polygon::{Polygon, Vertex};
use crate::import::remarks::Remarks;
use crate::{ImportOptions, NamedPath};

/// A point of an edge may be nearer to the centre line than its width by this share.
const SLACK: f64 = 1e-3;

/// The centre line, the right edge and the left edge. The widths are by the line of the file.
pub(super) fn paths(
    polygon: &Polygon,
    widths: &HashMap<usize, [f64; 2]>,
    (name, options): (Option<String>, &ImportOptions),
    remarks: &mut Remarks,
) -> Result<[NamedPath; 3], CurveError> {
    let centre = polygon.path()?;
    let [right, left] = [(0, -1.0), (1, 1.0)].map(|(side, sign)| {
        let width =
            |vertex: &Vertex| widths.get(&vertex.line).map_or(0.0, |both| sign * both[side]);
        let mut edge = Polygon::new(edge(polygon, &centre, width, remarks), polygon.closed);
        if edge.vertices.len() < 2 + usize::from(edge.closed) {
            return Err(CurveError::TooFewNodes);
        }
        edge.mark(options.straights, options.corner_angle);
        edge.path()
    });
    let named = |(part, path): (&str, Path)| {
        let name = name.as_ref().map_or(part.to_owned(), |name| format!("{name}: {part}"));
        NamedPath::new(Some(name), path)
    };
    Ok([("Centre line", centre), ("Right edge", right?), ("Left edge", left?)].map(named))
}

/// The points at a width to the left of each vertex. Inside a bend that is tighter than the width,
/// those that would lie on the track are left out.
fn edge(
    polygon: &Polygon,
    centre: &Path,
    width: impl Fn(&Vertex) -> f64,
    remarks: &mut Remarks,
) -> Vec<Vertex> {
    let segments = centre.segments();
    let beside = |(node, vertex): (usize, &Vertex)| {
        let [before, after] = centre.sides(node);
        let ends =
            [before.map(|i| segments[i].tangent(1.0)), after.map(|i| segments[i].tangent(0.0))];
        let sum: Complex = ends.into_iter().flatten().sum();
        // At a corner this is the mitre, which keeps both sides at their width.
        let reach = ends.iter().flatten().count() as f64 / sum.norm_sqr().max(0.25);
        Vertex { at: vertex.at + Complex::I * sum * reach * width(vertex), ..*vertex }
    };
    let (vertices, count) = (&polygon.vertices, polygon.vertices.len());
    // Only the neighbours count, since a track may cross itself on a bridge.
    let is_on_track = |node: usize, point: Complex| {
        let width = width(&vertices[node]).abs();
        [-1, 1].into_iter().any(|way: isize| {
            let steps = std::iter::successors(Some(1), |step| Some(step + 1 + step / 8));
            let nodes = steps.take_while(|&step| step <= count as isize / 2).map_while(|step| {
                let other = node as isize + way * step;
                let other = if polygon.closed { other.rem_euclid(count as isize) } else { other };
                Some(vertices.get(usize::try_from(other).ok()?)?.at)
            });
            let mut near = nodes.take_while(|at| (at - vertices[node].at).norm() <= 2.0 * width);
            near.any(|at| (at - point).norm() < (1.0 - SLACK) * width)
        })
    };
    let mut kept = Vec::new();
    for (node, vertex) in vertices.iter().enumerate().map(beside).enumerate() {
        if is_on_track(node, vertex.at) {
            let what = "A bend is tighter than the track is wide, so points of its inner edge were left out";
            remarks.add(what, || format!("line {}", vertex.line));
        } else {
            kept.push(vertex);
        }
    }
    kept
}

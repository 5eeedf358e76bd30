//! The vertices of each line. Twins get as many as each other, and at corresponding places.
//!
//! An edge whose own vertices would be read back as the curve that it is now has not been edited, and
//! keeps them. Any other has a vertex at each of its old ones and at each notch, and as many between
//! those as the tolerance needs in any size.

use std::collections::HashMap;

use hodo_core::{Complex, Join};

use crate::approximate::polygon::through_curve_points;
use crate::limits::MOST_OUTPUT;
use crate::model::ruler::Ruler;
use crate::{Document, FileError, MarkKind, NamedPath, NodeId, PlacedMark, Progress, SpanPlace};

/// In millimetres: two curves are the same within this, and a notch is at a vertex.
const SAME: f64 = 1e-6;
pub(super) const AT_VERTEX: f64 = 1e-3;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub at: Complex,
    pub node: Option<NodeId>,
    pub is_turn: bool,
}

pub(super) struct Line<'a> {
    pub index: usize,
    pub named: &'a NamedPath,
    /// A closed line does not end with its first.
    pub vertices: Vec<Vertex>,
    pub marks: Vec<PlacedMark>,
}

/// A place that has to be a vertex, and has a like one in the other sizes.
#[derive(Clone, Copy, PartialEq)]
enum Key {
    Shared(NodeId),
    Corner,
    Notch,
}

/// The part of one path from a turn point to the next.
struct Edge<'a> {
    ruler: &'a Ruler<'a>,
    place: SpanPlace,
    marks: &'a [PlacedMark],
}

/// One for each path.
pub(super) fn of<'a>(
    document: &'a Document,
    tolerance: f64,
    millimetre: f64,
    progress: &Progress,
) -> Result<Vec<Line<'a>>, FileError> {
    let line = |(index, named)| Line { index, named, vertices: Vec::new(), marks: Vec::new() };
    let mut lines: Vec<_> = document.paths.iter().enumerate().map(line).collect();
    document
        .placed_marks()
        .into_iter()
        .filter(|placed| !placed.is_broken)
        .for_each(|placed| lines[placed.path].marks.push(placed));
    let (mut groups, mut total) = (HashMap::<_, Vec<_>>::new(), 0);
    for (i, named) in document.paths.iter().enumerate() {
        let Some(member) = &named.member else { continue };
        let places = edges(named);
        groups.entry((&member.piece, member.line, places.len())).or_default().push((
            i,
            Ruler::new(named),
            places,
        ));
    }
    for ((.., count), twins) in groups {
        progress.check()?;
        let mut all = vec![Vec::new(); twins.len()];
        for k in 0..count {
            let edges: Vec<_> = twins
                .iter()
                .map(|(i, ruler, places)| Edge { ruler, place: places[k], marks: &lines[*i].marks })
                .collect();
            let own: Option<Vec<_>> =
                edges.iter().map(|edge| edge.own_vertices(millimetre)).collect();
            let own = own.filter(|own| own.iter().all(|vertices| vertices.len() == own[0].len()));
            for (vertices, more) in
                all.iter_mut().zip(own.map_or_else(|| sampled(&edges, tolerance, millimetre), Ok)?)
            {
                total += more.len();
                vertices.extend(more);
            }
            if total > MOST_OUTPUT {
                return Err(too_many());
            }
        }
        for ((i, ruler, _), mut vertices) in twins.iter().zip(all) {
            let named = ruler.named;
            let first = vertices.iter().position(|vertex| vertex.node == Some(named.node_id(0)));
            vertices.rotate_left(first.unwrap_or(0));
            vertices.extend(
                (!named.path.is_closed()).then(|| vertex(named, named.path.node_count() - 1)),
            );
            lines[*i].vertices = vertices;
        }
    }
    Ok(lines)
}

fn too_many() -> FileError {
    FileError::because(format!("the tolerance is too fine: the limit is {MOST_OUTPUT} points"))
}

fn is_corner(named: &NamedPath, node: usize) -> bool {
    named.join(node).is_none_or(|join| join == Join::Corner)
}

fn is_shared(named: &NamedPath, node: usize) -> bool {
    named
        .member
        .as_ref()
        .is_some_and(|member| member.entity.is_some() && named.node_id(node).0 < member.shared)
}

fn vertex(named: &NamedPath, node: usize) -> Vertex {
    Vertex {
        at: named.path.node(node).unwrap_or_default(),
        node: Some(named.node_id(node)),
        is_turn: is_corner(named, node),
    }
}

/// Whether an edge ends at a node: the file had a turn point there, or it is a corner that the file did not have.
fn is_turn(named: &NamedPath, node: usize) -> bool {
    match named
        .member
        .as_ref()
        .and_then(|member| member.entity.as_ref())
        .filter(|_| is_shared(named, node))
    {
        Some(entity) => entity.turns.contains(&named.node_id(node)) || named.join(node).is_none(),
        None => is_corner(named, node),
    }
}

fn edges(named: &NamedPath) -> Vec<SpanPlace> {
    let all = named.path.segments().len();
    let mut ends: Vec<_> =
        (0..named.path.node_count()).filter(|&node| is_turn(named, node)).collect();
    ends.resize(ends.len().max(1), 0);
    ends.extend(named.path.is_closed().then_some(ends[0] + all));
    ends.windows(2)
        .map(|ends| SpanPlace { path: 0, first: ends[0], count: ends[1] - ends[0] })
        .collect()
}

impl Edge<'_> {
    /// Those that it came with, without its last, if it has not been edited.
    fn own_vertices(&self, millimetre: f64) -> Option<Vec<Vertex>> {
        let (named, near) =
            (self.ruler.named, SAME * millimetre + 1e-12 * self.ruler.point(0.0).norm());
        let (entity, [first, last]) =
            (named.member.as_ref()?.entity.as_ref()?, self.place.ends(&named.path));
        let nodes: Vec<_> = self
            .place
            .segments(&named.path)
            .filter(|&node| node == first || is_shared(named, node))
            .collect();
        let is_loop = !is_turn(named, first);
        let points: Vec<_> = nodes
            .iter()
            .chain((!is_loop).then_some(&last))
            .filter_map(|&node| named.path.node(node))
            .collect();
        (points.len() >= 2 + usize::from(is_loop)
            && points.windows(2).all(|pair| pair[0] != pair[1]))
        .then_some(())?;
        let mut along = self.ruler.at_node(first);
        for segment in through_curve_points(&points, is_loop, millimetre) {
            let (length, third) =
                (segment.arc_length(), hodo_core::ArcLength::new(&segment).at(0.3));
            let misses = [
                self.ruler.point(along + third) - segment.point(0.3),
                self.ruler.point(along + length) - segment.end(),
            ];
            (misses.iter().all(|miss| miss.norm() <= near)).then(|| along += length)?;
        }
        let with_repeats = |node: usize| {
            let count = entity.repeats.iter().filter(|&&id| id == named.node_id(node)).count();
            std::iter::repeat_n(
                Vertex { is_turn: node == first && is_corner(named, node), ..vertex(named, node) },
                1 + count,
            )
        };
        Some(nodes.into_iter().flat_map(with_repeats).collect())
    }

    /// By rising length from the start of the path, which may go round: its keys that pass a test, and its ends.
    fn keys(&self, test: impl Fn(Key) -> bool, millimetre: f64) -> Vec<(Key, f64, Option<usize>)> {
        let (named, start) = (self.ruler.named, self.ruler.at_node(self.place.first));
        let (near, end) = (AT_VERTEX * millimetre, start + self.place.length(&named.path));
        let unwound = |length: f64| self.ruler.unwound(length, start);
        let key = |node: usize| match is_shared(named, node) {
            true => Some(Key::Shared(named.node_id(node))),
            false => is_corner(named, node).then_some(Key::Corner),
        };
        let inner = self.place.segments(&named.path).skip(1);
        let inner = inner.filter_map(|node| {
            Some((
                key(node).filter(|key| test(*key))?,
                unwound(self.ruler.at_node(node)),
                Some(node),
            ))
        });
        let mut keys: Vec<_> = [(Key::Corner, start, Some(self.place.first))]
            .into_iter()
            .chain(inner)
            .chain([(Key::Corner, end, None)])
            .collect();
        for along in self
            .marks
            .iter()
            .filter(|placed| placed.kind == MarkKind::Notch && test(Key::Notch))
            .map(|placed| unwound(placed.along))
        {
            let next = keys.partition_point(|(_, length, _)| *length < along - near);
            if keys.get(next).is_some_and(|(_, length, _)| *length > along + near) && next > 0 {
                keys.insert(next, (Key::Notch, along, None));
            }
        }
        keys
    }
}

/// New vertices for one edge in all its sizes, without the last.
fn sampled(edges: &[Edge], tolerance: f64, millimetre: f64) -> Result<Vec<Vec<Vertex>>, FileError> {
    let tests: [fn(Key) -> bool; 4] =
        [|_| true, |key| !matches!(key, Key::Shared(_)), |key| key == Key::Corner, |_| false];
    let agree = |keys: &Vec<Vec<(Key, f64, Option<usize>)>>| {
        keys.iter().all(|own| own.iter().map(|key| key.0).eq(keys[0].iter().map(|key| key.0)))
    };
    let keys = tests
        .into_iter()
        .map(|test| edges.iter().map(|edge| edge.keys(test, millimetre)).collect())
        .find(agree)
        .unwrap_or_default();
    let mut all = vec![Vec::new(); edges.len()];
    for k in 1..keys.first().map_or(0, Vec::len) {
        let point = |size: usize, share: f64| {
            edges[size]
                .ruler
                .point(keys[size][k - 1].1 + share * (keys[size][k].1 - keys[size][k - 1].1))
        };
        let miss = |size: usize, step: usize, count: usize| {
            let at = |part: f64| point(size, (step as f64 + part) / count as f64);
            let (from, chord) = (at(0.0), at(1.0) - at(0.0));
            let aside = |point: Complex| {
                (point - from - chord * ((point - from) / chord).re.clamp(0.0, 1.0)).norm()
            };
            let misses = (1..8).map(|eighth| at(f64::from(eighth) / 8.0));
            misses
                .map(
                    |point| {
                        if chord == Complex::ZERO { (point - from).norm() } else { aside(point) }
                    },
                )
                .fold(0.0, f64::max)
        };
        let mut count = 1;
        loop {
            let misses = (0..edges.len()).flat_map(|size| (0..count).map(move |step| (size, step)));
            // The peak may lie between two samples.
            let excess = 1.05
                * misses.map(|(size, step)| miss(size, step, count)).fold(0.0, f64::max)
                / tolerance;
            if excess <= 1.0 {
                break;
            }
            count = (count + 1).max((count as f64 * excess.sqrt().min(2.0)) as usize);
            if count * edges.len() > MOST_OUTPUT / 20 {
                return Err(too_many());
            }
        }
        for (size, vertices) in all.iter_mut().enumerate() {
            let between = |step: usize| Vertex {
                at: point(size, step as f64 / count as f64),
                node: None,
                is_turn: false,
            };
            vertices.push(
                keys[size][k - 1]
                    .2
                    .map_or_else(|| between(0), |node| vertex(edges[size].ruler.named, node)),
            );
            vertices.extend((1..count).map(between));
        }
    }
    Ok(all)
}

//! Making the paths, the marks, the folds and the layers of a pattern.

use std::collections::BTreeSet;
use std::sync::Arc;

use hodo_core::{Complex, Join, Path, PathPoint};

use super::Reading;
use super::block::{AT_VERTEX, Draft};
use super::chain::Line;
use crate::approximate::polygon::through_curve_points;
use crate::error::quoted;
use crate::limits::{check_point, check_segment_count};
use crate::model::piece::{Block, Entity, Form, Member, Notch};
use crate::{
    Colour, Document, FileError, Fold, Label, Layer, Mark, MarkKind, NamedPath, NodeId, PathAnchor,
    PathId, PieceRole, Place, Placement, Progress, SpanPlace, Stroke,
};

/// In millimetres: a notch may lie this far from its line, and an edge this far from a mirror line.
const NOTCH_REACH: f64 = 5.0;
const ON_FOLD: f64 = 0.1;
const INNER: Colour = Colour([0x4a, 0x78, 0xa8]);

/// Where a notch is in every size that corresponds: the number of its line, the vertex before it, and
/// its share of the way to the next.
type Seat = (u64, NodeId, f64, Notch);

pub(super) fn document(
    mut document: Document,
    drafts: Vec<Draft>,
    reading: &mut Reading,
    progress: &Progress,
) -> Result<Document, FileError> {
    check_segment_count(
        drafts.iter().flat_map(|draft| &draft.lines).map(|line| line.points.len()).sum(),
    )?;
    let (mut ranges, mut seats, mut layers) = (Vec::new(), Vec::new(), BTreeSet::new());
    let (sizes, is_graded) = (document.sizes().to_vec(), document.is_graded());
    for (k, draft) in drafts.iter().enumerate() {
        progress.reach(drafts.len() + k, 2 * drafts.len())?;
        let (size, first) = (draft.size.filter(|_| is_graded), document.paths.len());
        let mut layer = |number: u8| {
            layers.insert((size, number));
            Some(size.map_or(number.to_string(), |size| format!("{}/{number}", sizes[size])))
        };
        for (index, line) in draft.lines.iter().enumerate() {
            let place = || format!("block {}", quoted(&draft.block));
            line.points
                .iter()
                .try_for_each(|&point| check_point(point))
                .map_err(|error| error.at(place()))?;
            match path(line, draft.piece.as_deref(), index == 0, reading.millimetre) {
                Some(named) => document.paths.push(NamedPath { layer: layer(line.layer), ..named }),
                None => reading.notes.add("Skipped a line that has no length", place),
            }
        }
        let paths = &mut document.paths[first..];
        paths
            .iter_mut()
            .zip(first as u64 + 1..)
            .for_each(|(named, id)| named.identity.path = PathId(id));
        let outline = paths.first().filter(|named| named.role() == Some(PieceRole::Outline));
        let follows = outline.map(|outline| PathAnchor::along(outline, 0, 0.0));
        document.folds.extend(fold(paths, reading.millimetre));
        document.labels.extend(draft.labels.iter().map(|(number, label)| Label {
            layer: layer(*number),
            follows,
            ..label.clone()
        }));
        if follows.is_some() {
            let block = block(draft, paths, reading.millimetre);
            paths[0].member_mut().into_iter().for_each(|member| member.block = Some(block.clone()));
        }
        seats.push(self::seats(draft, paths, reading));
        ranges.push(first..document.paths.len());
    }
    for (k, draft) in drafts.iter().enumerate() {
        let paths = &document.paths[ranges[k].clone()];
        document
            .marks
            .extend(seats[draft.sample.unwrap_or(k)].iter().filter_map(|seat| mark(paths, seat)));
    }
    for (size, name) in sizes.iter().enumerate().filter(|_| is_graded) {
        document
            .layers
            .push(Layer { hidden: size != document.garment.base, ..Layer::new(name.clone()) });
        let own = layers.iter().filter(|(of, _)| *of == Some(size));
        document.layers.extend(own.map(|(_, number)| Layer {
            parent: Some(name.clone()),
            ..Layer::new(format!("{name}/{number}"))
        }));
    }
    document.complete_layers();
    Ok(document)
}

/// Each node's id is the index of its vertex.
fn path(line: &Line, piece: Option<&str>, is_first: bool, millimetre: f64) -> Option<NamedPath> {
    // For each node, the index of its vertex. A repeated vertex has the node of its first.
    let (mut ids, mut node_of) = (Vec::<usize>::new(), Vec::new());
    for (k, point) in line.points.iter().enumerate() {
        let is_at = |other: &usize| (line.points[*other] - point).norm() <= 1e-6 * millimetre;
        ids.extend((!ids.last().is_some_and(is_at)).then_some(k));
        node_of.push(ids.len() - 1);
    }
    if line.is_closed
        && (line.points[ids[ids.len() - 1]] - line.points[0]).norm() <= 1e-6 * millimetre
    {
        ids.pop();
        node_of.iter_mut().filter(|node| **node == ids.len()).for_each(|node| *node = 0);
    }
    let (count, points) = (ids.len(), Vec::from_iter(ids.iter().map(|&k| line.points[k])));
    (count >= 2 + usize::from(line.is_closed)).then_some(())?;
    let mut turns: BTreeSet<_> = line.turns.iter().map(|&k| node_of[k]).collect();
    turns.extend([0, count - 1].into_iter().filter(|_| !line.is_closed));
    let mut ends = Vec::from_iter(turns.iter().copied());
    ends.extend(turns.first().filter(|_| line.is_closed).map(|first| first + count));
    let edge = |ends: &[usize]| {
        through_curve_points(
            &Vec::from_iter((ends[0]..=ends[1]).map(|k| points[k % count])),
            false,
            millimetre,
        )
    };
    let mut segments = if turns.is_empty() {
        through_curve_points(&points, true, millimetre)
    } else {
        ends.windows(2).flat_map(edge).collect()
    };
    segments.rotate_right(turns.first().copied().unwrap_or(0));

    let mut named = NamedPath::new(None, Path::new(segments, line.is_closed).ok()?);
    turns.iter().for_each(|&node| named.set_join(node, Join::Corner));
    named.write_records();
    let id = |node: usize| NodeId(ids[node] as u64);
    named.identity.nodes.iter_mut().enumerate().for_each(|(node, record)| record.id = id(node));
    named.identity.next = line.points.len() as u64;
    let Some(piece) = piece else { return Some(named) };
    let role = match PieceRole::of_layer(line.layer) {
        _ if matches!(line.form, Form::Point | Form::Hole) => PieceRole::Other,
        PieceRole::Outline if !is_first => {
            if line.is_closed {
                PieceRole::Cutout
            } else {
                PieceRole::Other
            }
        }
        role => role,
    };
    let entity = Entity {
        layer: line.layer,
        form: line.form,
        turns: turns.into_iter().map(id).collect(),
        breaks: line.breaks.iter().filter_map(|&k| Some(id(*node_of.get(k)?))).collect(),
        repeats: (0..node_of.len())
            .filter(|&k| ids[node_of[k]] != k)
            .map(|k| id(node_of[k]))
            .collect(),
    };
    let member = Member {
        piece: String::new(),
        role,
        line: line.number,
        shared: named.identity.next,
        entity: Some(entity),
        block: None,
    };
    named.member = Some(Arc::new(member));
    named.set_piece(piece);
    named.style.stroke = match role {
        PieceRole::Outline | PieceRole::Cutout => None,
        PieceRole::Sew => Some(Stroke {
            dashes: vec![3.0 * millimetre, 2.0 * millimetre],
            ..Stroke::new(Colour::BLACK, 0.25 * millimetre)
        }),
        _ => Some(Stroke::new(INNER, 0.25 * millimetre)),
    };
    Some(named)
}

/// The number of a grade rule goes with the vertex that it is at.
fn block(draft: &Draft, paths: &[NamedPath], millimetre: f64) -> Block {
    let mut items = draft.items.clone();
    for item in
        items.iter_mut().filter(|item| item.text.as_ref().is_some_and(|text| text.starts_with('#')))
    {
        item.vertex = paths.iter().find_map(|named| {
            let is_there = |&node: &usize| {
                named
                    .path
                    .node(node)
                    .is_some_and(|at| (at - item.at).l1_norm() <= AT_VERTEX * millimetre)
            };
            Some((
                named.member.as_ref()?.line,
                named.node_id((0..named.path.node_count()).find(is_there)?),
            ))
        });
    }
    Block { name: draft.block.clone(), shift: Complex::ZERO, is_bare: draft.is_bare(), items }
}

/// The straight edge of the outline that lies on the mirror line, if there is one.
fn fold(paths: &[NamedPath], millimetre: f64) -> Option<Fold> {
    let mirror =
        paths.iter().find(|named| named.role() == Some(PieceRole::Fold))?.path.segments()[0];
    let (outline, all) = (&paths[0], paths[0].path.segments());
    let is_on = |i: usize| {
        let aside =
            |t| ((all[i % all.len()].point(t) - mirror.start) / mirror.tangent(0.0)).im.abs();
        aside(0.0).max(aside(1.0)) <= ON_FOLD * millimetre
    };
    let first = (0..all.len()).find(|&i| is_on(i) && !is_on(i + all.len() - 1))?;
    let fold = Fold::new(outline.span_at(SpanPlace {
        path: 0,
        first,
        count: (first..).take_while(|&i| is_on(i)).count(),
    }));
    fold.line(outline).is_ok().then_some(fold)
}

/// Finds the line of each notch. Of two that are as near, the earlier counts, and so the outline.
fn seats(draft: &Draft, paths: &[NamedPath], reading: &mut Reading) -> Vec<Seat> {
    let (near, mut seats) = (AT_VERTEX * reading.millimetre, Vec::new());
    for (places, style) in &draft.notches {
        let (mut best, mut reach) = (None, NOTCH_REACH * reading.millimetre);
        // A notch that is drawn as a line has an end on its seam. The bar of a T has none.
        let is_drawn = places.len() > 1;
        reach = if is_drawn { reach / 10.0 } else { reach };
        let seams = paths.iter().filter(|named| {
            !matches!(
                named.role(),
                None | Some(PieceRole::Grain | PieceRole::Fold | PieceRole::Other)
            )
        });
        for (named, (k, &at)) in
            seams.flat_map(|named| places.iter().enumerate().map(move |place| (named, place)))
        {
            if let Some((foot, distance)) =
                named.path.nearest_within(at, reach).filter(|_| reach > 0.0)
            {
                (best, reach) = (Some((named, foot, k)), distance - near);
            }
        }
        let Some((named, mut foot, k)) = best else {
            let remarks = if is_drawn { &mut reading.notes } else { &mut reading.warnings };
            remarks.add("Skipped a notch, or a stroke of one, that is on no line", || {
                format!("block {}", quoted(&draft.block))
            });
            continue;
        };
        let (at, segments) = (places[k], named.path.segments());
        let nodes = [foot.segment, named.path.end_node(foot.segment)];
        if let Some(&node) = nodes
            .iter()
            .find(|&&node| named.path.node(node).is_some_and(|vertex| (vertex - at).norm() <= near))
        {
            foot = PathPoint {
                segment: node.min(segments.len() - 1),
                t: f64::from(node == segments.len()),
            };
        }
        let inward = Complex::I * segments[foot.segment].tangent(foot.t) * named.orientation();
        let angle =
            if is_drawn { Some((places[usize::from(k == 0)] - at).arg()) } else { style.angle };
        let style = Notch {
            angle: angle.map(|angle| angle - inward.arg()),
            aside: (at - named.path.point(foot)) / inward,
            ..*style
        };
        let anchor = PathAnchor::at(named, foot);
        seats.extend(
            named.member.as_ref().map(|member| (member.line, anchor.from, anchor.along, style)),
        );
    }
    seats.sort_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(a.2.total_cmp(&b.2)));
    seats
}

fn mark(paths: &[NamedPath], &(line, vertex, share, style): &Seat) -> Option<Mark> {
    let named = paths
        .iter()
        .find(|named| named.member.as_ref().is_some_and(|member| member.line == line))?;
    // In a small size the vertex may have fallen on the one before it.
    let segment = (0..named.path.segments().len()).rfind(|&node| named.node_id(node) <= vertex)?;
    let anchor = match share {
        0.0 => PathAnchor::along(named, segment, 0.0),
        _ => PathAnchor { along: share, ..PathAnchor::at(named, PathPoint { segment, t: 0.0 }) },
    };
    let span = named.span_at(named.run(Place { path: 0, segment }));
    Some(Mark { notch: Some(style), ..Mark::new(MarkKind::Notch, span, Placement::Point(anchor)) })
}

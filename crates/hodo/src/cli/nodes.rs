//! A span as it is typed: `A:B` or `all`. An end is a node, or a mark such as `m0`.

use hodo_core::CurveError;
use hodo_doc::change::Change;
use hodo_doc::{Document, History, MarkId, NamedPath, PlacedMark, Span, SpanPlace};

use super::change;
use super::failure::Failure;

/// The first and the last end; `None` for all of the path.
#[derive(Clone, Copy)]
pub(super) struct Nodes(Option<[End; 2]>);

#[derive(Clone, Copy)]
enum End {
    Node(usize),
    Mark(usize),
}

pub(super) fn nodes(text: &str) -> Result<Nodes, &'static str> {
    let end = |text: &str| match text.strip_prefix('m') {
        Some(number) => number.parse().ok().map(End::Mark),
        None => text.parse().ok().map(End::Node),
    };
    let both = || text.split_once(':').and_then(|(a, b)| Some([end(a)?, end(b)?]));
    match text {
        "all" => Ok(Nodes(None)),
        _ => both()
            .map(|ends| Nodes(Some(ends)))
            .ok_or("expected two nodes such as 0:3, marks such as m0:m1, or all"),
    }
}

/// The place of a mark that `hodo info` lists with this number.
pub(super) fn mark(document: &Document, number: usize) -> Result<PlacedMark, Failure> {
    let placed = document.placed_marks();
    let missing =
        || Failure::Usage(format!("there is no mark {number}; the drawing has {}", placed.len()));
    placed.get(number).copied().ok_or_else(missing)
}

/// Where some spans are, each in a path that the document has. A path gets a node where a span
/// ends at a mark, so the numbers of its other nodes may change.
pub(super) fn places(
    history: &mut History,
    spans: &[(usize, Nodes)],
) -> Result<Vec<SpanPlace>, Failure> {
    let named = spans.iter().map(|&(path, nodes)| nodes.named(history.document(), path));
    let named: Vec<_> = named.collect::<Result<_, _>>()?;
    let marks: Vec<_> = named.iter().flat_map(|(_, ends)| *ends).flatten().collect();
    if !marks.is_empty() {
        change::make(history, Change::NodesAtMarks(marks))?;
    }
    let (document, placed) = (history.document(), history.document().placed_marks());
    let place = |(mut span, ends): (Span, [Option<MarkId>; 2])| {
        for (node, end) in span.nodes.iter_mut().flatten().zip(ends) {
            if let Some(mark) = placed.iter().find(|placed| Some(placed.id) == end) {
                *node = document.paths[mark.path].node_id(document.node_of_mark(mark)?);
            }
        }
        document.locate(span)
    };
    Ok(named.into_iter().map(place).collect::<Option<_>>().ok_or(CurveError::OtherSpan)?)
}

impl Nodes {
    /// The span in a path that the document has, and the marks that take the place of its nodes.
    pub(super) fn named(
        self,
        document: &Document,
        path: usize,
    ) -> Result<(Span, [Option<MarkId>; 2]), Failure> {
        let curve = &document.paths[path].path;
        let (all, is_closed) = (curve.segments().len(), curve.is_closed());
        let (mut nodes, mut marks, mut lengths) = ([0, all], [None; 2], [0.0; 2]);
        for (side, end) in self.0.unwrap_or(nodes.map(End::Node)).into_iter().enumerate() {
            match end {
                End::Node(node) => {
                    // In a closed path, the node after the last is the first again.
                    nodes[side] = if is_closed && side == 1 && node == all { 0 } else { node };
                    check(document, path, &[nodes[side]])?;
                    lengths[side] = SpanPlace { path, first: 0, count: nodes[side] }.length(curve);
                }
                End::Mark(number) => {
                    let placed = mark(document, number)?;
                    if placed.path != path {
                        return Err(Failure::Usage(format!(
                            "mark {number} is on path {}, not on path {path}",
                            placed.path
                        )));
                    } else if placed.is_broken {
                        return Err(Failure::Failed(format!(
                            "mark {number} is broken, so no span can end at it"
                        )));
                    }
                    (marks[side], lengths[side]) = (Some(placed.id), placed.along);
                }
            }
        }
        if !is_closed && lengths[0] >= lengths[1] {
            return Err(Failure::usage("in an open path, a span A:B needs A before B"));
        }
        let [from, to] = nodes;
        let count = if is_closed { (to + all - from - 1) % all + 1 } else { to - from };
        Ok((
            document.span(SpanPlace { path, first: from, count }).ok_or(CurveError::OtherSpan)?,
            marks,
        ))
    }
}

/// The index now of a node that was typed for an earlier state of its path.
pub(super) fn renumbered([old, new]: [&NamedPath; 2], node: usize) -> usize {
    let now = (node < old.path.node_count()).then(|| new.node_index(old.node_id(node))).flatten();
    now.unwrap_or(node.saturating_add(new.path.node_count() - old.path.node_count()))
}

/// Fails unless a path has these nodes.
pub(super) fn check(document: &Document, path: usize, nodes: &[usize]) -> Result<(), Failure> {
    let last = document.paths[path].path.node_count() - 1;
    nodes.iter().find(|&&node| node > last).map_or(Ok(()), |node| {
        Err(Failure::Usage(format!("there is no node {node} in path {path}; the last is {last}")))
    })
}

//! Inserting, deleting and changing nodes, and cutting paths at them.

use hodo_core::{CurveError, Join, Path, PathPoint};
use hodo_doc::{Edit, NamedPath};

use super::paths;
use crate::editor::session::{Selection, Session};

/// A path is copied for each node that changes. So many segments take about a second.
const MOST_COPIED: usize = 20_000_000;

/// Splits a segment exactly. Returns whether it could.
pub fn insert(session: &mut Session, index: usize, at: PathPoint) -> bool {
    let named = &session.document().paths[index];
    let split = named
        .path
        .with_node_inserted(at.segment, at.t)
        .map(|path| Edit::Update(vec![(index, named.rebuilt(path))]));
    split
        .inspect_err(|cause| session.warn(cause))
        .is_ok_and(|edit| session.change("Insert node", edit))
}

/// Changes each path that has selected nodes, given those.
fn change_each(
    session: &mut Session,
    step: &'static str,
    nodes: &[(usize, Vec<usize>)],
    change: impl Fn(&NamedPath, &[usize]) -> Result<NamedPath, CurveError>,
) {
    let paths = &session.document().paths;
    if nodes.iter().map(|(i, nodes)| nodes.len() * paths[*i].path.segments().len()).sum::<usize>()
        > MOST_COPIED
    {
        return session
            .warn("That is too many nodes for so long a path. Select fewer, or split the path");
    }
    let changed =
        nodes.iter().map(|(i, nodes)| change(&paths[*i], nodes).map(|named| (*i, named))).collect();
    paths::update(session, step, changed);
}

/// Puts a node in the middle of each segment between two selected ones.
pub fn insert_between(session: &mut Session) {
    let is_between = |named: &NamedPath, nodes: &[usize], i: usize| {
        i < named.path.segments().len() && nodes.binary_search(&named.path.end_node(i)).is_ok()
    };
    let (nodes, paths) = (session.selected().nodes.clone(), &session.document().paths);
    if !nodes.iter().any(|(k, nodes)| nodes.iter().any(|&i| is_between(&paths[*k], nodes, i))) {
        return session
            .inform("Select the two nodes of a segment first, or double-click the curve");
    }
    change_each(session, "Insert node", &nodes, |named, nodes| {
        let split = nodes
            .iter()
            .rev()
            .filter(|&&i| is_between(named, nodes, i))
            .try_fold(named.path.clone(), |path, &i| path.with_node_inserted(i, 0.5));
        split.map(|path| named.rebuilt(path))
    });
}

/// A path that would be left with fewer than two nodes goes altogether.
pub fn delete(session: &mut Session) {
    let paths = &session.document().paths;
    let gone = session
        .selected()
        .nodes
        .iter()
        .filter(|(i, nodes)| nodes.len() + 2 > paths[*i].path.node_count());
    let gone: Vec<_> = gone.map(|(i, _)| *i).collect();
    if !gone.is_empty() && !session.change("Delete node", Edit::Exchange(gone, Vec::new())) {
        return;
    }
    let others = session.selected().nodes.clone();
    if !others.is_empty() {
        change_each(session, "Delete node", &others, |named, nodes| {
            let left = nodes
                .iter()
                .rev()
                .try_fold(named.path.clone(), |path, &node| path.with_node_removed(node));
            left.map(|path| mended(named, path))
        });
    }
}

/// The path with another curve, and with the curvature continuous again where it was, if it can be.
fn mended(named: &NamedPath, path: Path) -> NamedPath {
    let new = named.rebuilt(path);
    let was_continuous = |node| {
        named
            .node_index(new.node_id(node))
            .is_some_and(|old| named.path.join(old) == Some(Join::Curvature))
    };
    let joins = |node| {
        new.join(node)
            .filter(|_| new.path.join(node) != Some(Join::Tangent) || was_continuous(node))
    };
    new.path.with_curvature_joins(&joins).map_or_else(|_| new.clone(), |path| new.reshaped(path))
}

pub fn set_join(session: &mut Session, join: Join) {
    let step = if join == Join::Corner { "Corner node" } else { "Smooth node" };
    change_each(session, step, &session.selected().nodes.clone(), |named, nodes| {
        let inner = || nodes.iter().copied().filter(|&node| named.join(node).is_some());
        // A node that becomes a corner keeps its shape until it is moved.
        let turned = inner()
            .filter(|_| join != Join::Corner)
            .try_fold(named.path.clone(), |path, node| path.with_smooth_node(node))?;
        let mut changed = named.reshaped(turned);
        inner().for_each(|node| changed.set_join(node, join));
        let joins = |node| {
            let is_kept = nodes.binary_search(&node).is_ok()
                || named.path.join(node) == Some(Join::Curvature);
            changed.join(node).filter(|_| is_kept)
        };
        match changed.path.with_curvature_joins(&joins) {
            Err(cause) if join == Join::Curvature => Err(cause),
            mended => Ok(mended.map_or_else(|_| changed.clone(), |path| changed.reshaped(path))),
        }
    });
}

/// The corners among the selected nodes, or else all those of the selected paths.
pub fn corners(session: &Session) -> impl Iterator<Item = (usize, Vec<usize>)> {
    let (selected, paths) = (session.selected(), &session.document().paths);
    let is_wanted =
        move |i: usize, node: usize| selected.nodes.is_empty() || selected.has_node(i, node);
    let corners = move |&i: &usize| {
        let is_corner =
            |&node: &usize| paths[i].join(node) == Some(Join::Corner) && is_wanted(i, node);
        Some((i, (0..paths[i].path.node_count()).filter(is_corner).collect::<Vec<_>>()))
            .filter(|(_, nodes)| !nodes.is_empty())
    };
    selected.paths.iter().filter_map(corners)
}

pub fn round(session: &mut Session, radius: f64) {
    let accuracy = paths::tolerance(session) / 10.0;
    change_each(session, "Round corner", &corners(session).collect::<Vec<_>>(), |named, nodes| {
        let round = |path: Path, &node: &usize| {
            let index = (0..path.node_count()).rfind(|&i| path.node(i) == named.path.node(node));
            path.with_corner_rounded(index.ok_or(CurveError::NoRoom)?, radius, accuracy)
        };
        nodes.iter().rev().try_fold(named.path.clone(), round).map(|path| named.rebuilt(path))
    });
}

/// Cuts the paths at the selected nodes.
pub fn split(session: &mut Session) {
    let paths = &session.document().paths;
    let parts = |(i, nodes): &(usize, Vec<usize>)| {
        (
            *i,
            paths[*i]
                .path
                .split_at(nodes)
                .into_iter()
                .map(|part| paths[*i].rebuilt(part))
                .collect(),
        )
    };
    let parts = session.selected().nodes.iter().map(parts).collect();
    paths::replace_each(session, "Split path", parts, |session, parts| {
        session.select(Selection::of_nodes(session.document(), &parts, []));
    });
}

/// The selected nodes, if they are two ends of open paths.
pub fn two_ends(session: &Session) -> Option<[(usize, usize); 2]> {
    let ends: [_; 2] =
        session.selected().each_node().take(3).collect::<Vec<_>>().try_into().ok()?;
    ends.iter()
        .all(|&(path, node)| session.document().paths[path].join(node).is_none())
        .then_some(ends)
}

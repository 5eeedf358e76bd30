//! Moving, turning, scaling and mirroring the selected paths or nodes.

use std::collections::HashSet;

use hodo_core::{Complex, Similarity};
use hodo_doc::Label;
use hodo_doc::change::{Change, Refusal, Transformed};

use super::{paths, select};
use crate::editor::session::Session;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Transform {
    Exact(Similarity),
    /// By one factor along x and another along y, about a point. Curves are fitted anew.
    Uneven([f64; 2], Complex),
}

impl Transform {
    /// Exact if the factors differ at most in sign.
    pub fn scaling([x, y]: [f64; 2], centre: Complex) -> Self {
        let scaling = Similarity::scaling(x, centre);
        match x.abs() == y.abs() {
            true if x == y => Self::Exact(scaling),
            true => Self::Exact(scaling.then(Similarity::reflection(centre, Complex::ONE))),
            false => Self::Uneven([x, y], centre),
        }
    }

    pub fn point(&self, point: Complex) -> Complex {
        match *self {
            Self::Exact(by) => by.point(point),
            Self::Uneven([x, y], centre) => {
                centre + Complex::new((point - centre).re * x, (point - centre).im * y)
            }
        }
    }

    fn is_move(&self) -> bool {
        *self == Self::Exact(Similarity::translation(self.point(Complex::ZERO)))
    }

    fn label(&self, label: &Label) -> Label {
        match *self {
            Self::Exact(by) => label.transformed(by),
            Self::Uneven(..) => {
                label.transformed(Similarity::translation(self.point(label.at) - label.at))
            }
        }
    }
}

/// The middle of the selection.
pub fn centre(session: &Session) -> Complex {
    session
        .selected()
        .bounds(session.document())
        .map_or(Complex::ZERO, |[low, high]| (low + high) / 2.0)
}

/// Transforms the selection as it is.
pub fn apply(session: &mut Session, step: &'static str, transform: Transform) {
    session.commit();
    match images(session, slid(session, transform).0) {
        Ok(images) => session.request(step, Change::Transform(images)),
        Err(cause) => session.warn(cause),
    }
}

/// Transforms the selection as it was before the open step, so that a drag gathers no error.
/// Returns false only if the rules refuse that.
pub fn redo(session: &mut Session, step: &'static str, transform: Transform) -> bool {
    let (transform, contacts) = slid(session, transform);
    // The history tells what paths were before the step, but not labels, nor the sides of offsets.
    let has_sides =
        !transform.is_move() && session.document().offsets.iter().any(|offset| !offset.is_outset);
    if has_sides || !moved_labels(session, transform).is_empty() {
        session.rewind();
    }
    let answer =
        images(session, transform).and_then(|images| session.work_out(Change::Transform(images)));
    let is_allowed = !matches!(answer, Err(Refusal::Conflict { .. }));
    session.conclude(step, answer);
    session.contacts.extend(contacts);
    is_allowed
}

/// A move of whole paths, as far as it gets along the obstacles that they keep clear of.
fn slid(session: &Session, wanted: Transform) -> (Transform, Vec<(usize, Option<Complex>)>) {
    let (selected, document) = (session.selected(), session.document());
    let first = selected.paths.first().filter(|_| wanted.is_move() && selected.nodes.is_empty());
    let Some(&first) = first.filter(|_| !document.rules.is_empty()) else {
        return (wanted, Vec::new());
    };
    let start = |path: &hodo_core::Path| path.segments()[0].start;
    let now = start(&document.paths[first].path);
    let done = now - session.history().path_before(first).map_or(now, start);
    let left = wanted.point(Complex::ZERO) - done;
    match document.slide(&selected.paths, left) {
        (way, contacts) if way == left => (wanted, contacts),
        (way, contacts) => (Transform::Exact(Similarity::translation(done + way)), contacts),
    }
}

/// The selected labels, and those that belong to paths which are turned or scaled whole. In a move
/// those follow by themselves.
fn moved_labels(session: &Session, transform: Transform) -> Vec<usize> {
    let (selected, document) = (session.selected(), session.document());
    if transform.is_move() || !selected.nodes.is_empty() {
        return selected.labels.clone();
    }
    let ids: HashSet<_> = selected.paths.iter().map(|&i| document.paths[i].id()).collect();
    let is_moved = |i: &usize| {
        selected.labels.binary_search(i).is_ok()
            || document.labels[*i].follows.is_some_and(|anchor| ids.contains(&anchor.path))
    };
    select::editable_labels(document).filter(is_moved).collect()
}

fn images(session: &Session, transform: Transform) -> Result<Transformed, Refusal> {
    let (selected, document) = (session.selected(), session.document());
    let is_mirrored = match transform {
        Transform::Exact(by) if !(1e-9..1e9).contains(&by.scale()) => {
            return Err(Refusal::Invalid("a scale must be between 1e-9 and 1e9".to_owned()));
        }
        Transform::Exact(by) => by.mirrors(),
        Transform::Uneven([x, y], _) => x * y < 0.0,
    };
    let tolerance = std::cell::LazyCell::new(|| paths::tolerance(session));
    let image = |i: usize, nodes: &[usize]| -> Result<_, Refusal> {
        let (now, named) =
            (&document.paths[i], session.history().before(i).unwrap_or(&document.paths[i]));
        // The rules may have added nodes since the step began.
        let moved: Vec<_> =
            nodes.iter().filter_map(|&node| named.node_index(now.node_id(node))).collect();
        let image = match transform {
            Transform::Exact(by) if nodes.is_empty() || moved.len() == named.path.node_count() => {
                named.transformed(by)
            }
            Transform::Exact(by) => {
                named.reshaped(named.path.with_nodes_moved(&moved, by, &|node| named.join(node))?)
            }
            Transform::Uneven([x, y], centre) => {
                named.stretched([x, y], centre, *tolerance * x.abs().max(y.abs()).min(1.0))?
            }
        };
        Ok((i, image))
    };
    let paths: Result<_, _> = match transform {
        Transform::Exact(_) if !selected.nodes.is_empty() => {
            selected.nodes.iter().map(|(i, nodes)| image(*i, nodes)).collect()
        }
        _ => selected.paths.iter().map(|&i| image(i, &[])).collect(),
    };
    let nodes = selected
        .each_node()
        .map(|(i, node)| (document.paths[i].id(), document.paths[i].node_id(node)));
    let labels = moved_labels(session, transform)
        .into_iter()
        .map(|i| (i, transform.label(&document.labels[i])));
    Ok(Transformed { paths: paths?, nodes: nodes.collect(), labels: labels.collect(), is_mirrored })
}

//! Moving, turning, scaling and mirroring the selected paths or nodes.

use hodo_core::{Complex, Similarity};
use hodo_doc::{Edit, FileError, LARGEST_COORDINATE, Label, Manner};

use super::{offsets, paths};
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
    redo(session, step, transform);
}

/// Transforms the selection as it was before the open step, so that a drag gathers no error.
/// Returns whether the rules allow that.
pub fn redo(session: &mut Session, step: &'static str, transform: Transform) -> bool {
    let (transform, contacts) = slid(session, transform);
    let is_allowed = put(session, step, transform);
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

/// Returns false only if the rules refuse it.
fn put(session: &mut Session, step: &'static str, transform: Transform) -> bool {
    if matches!(transform, Transform::Exact(by) if !(1e-9..1e9).contains(&by.scale())) {
        session.warn("A scale must be between 1e-9 and 1e9");
        return true;
    }
    let (selected, history) = (session.selected(), session.history());
    let before = |i: usize| history.before(i).unwrap_or(&history.document().paths[i]);
    let changed: Result<Vec<_>, String> = match transform {
        Transform::Exact(by) if !selected.nodes.is_empty() => {
            let moved = |(i, nodes): &(usize, Vec<usize>)| {
                let (named, all) = (before(*i), before(*i).path.node_count());
                // The rules may have added nodes since.
                let now = &history.document().paths[*i];
                let nodes = nodes.iter().filter_map(|&node| named.node_index(now.node_id(node)));
                let nodes = &nodes.collect::<Vec<_>>();
                let part = || {
                    named
                        .path
                        .with_nodes_moved(nodes, by, &|node| named.join(node))
                        .map_err(|error| error.to_string())
                        .and_then(|path| super::spans::keeping_pins(named, named.reshaped(path)))
                };
                Ok((
                    *i,
                    if nodes.len() == all {
                        named.transformed(by)
                    } else {
                        part().map_err(|cause| cause.to_string())?
                    },
                ))
            };
            selected.nodes.iter().map(moved).collect()
        }
        Transform::Exact(by) => {
            Ok(selected.paths.iter().map(|&i| (i, before(i).transformed(by))).collect())
        }
        Transform::Uneven(factors, centre) => {
            let tolerance = paths::tolerance(session)
                * factors.iter().fold(0.0, |most, x| x.abs().max(most)).min(1.0);
            let stretched = |&i: &usize| {
                before(i).stretched(factors, centre, tolerance).map(|named| (i, named))
            };
            selected
                .paths
                .iter()
                .map(stretched)
                .collect::<Result<_, FileError>>()
                .map_err(|cause| cause.to_string())
        }
    };
    let chosen = selected.labels.clone();
    // A mirror image is not reached by any motion.
    let mirrors = match transform {
        Transform::Exact(by) => by.mirrors(),
        Transform::Uneven([x, y], _) => x * y < 0.0,
    };
    let manner = if mirrors { Manner::Edit } else { Manner::Move };
    let turns_offsets = !transform.is_move() && offsets::is_one_sided(session);
    if chosen.is_empty() && !turns_offsets {
        return changed.is_err() | session.update_by(manner, step, changed);
    }
    session.rewind();
    let mut labels = session.document().labels.clone();
    chosen.iter().for_each(|&i| labels[i] = transform.label(&labels[i]));
    let fits = labels
        .iter()
        .all(|label| label.at.l1_norm().max(label.size) <= LARGEST_COORDINATE && label.size > 0.0);
    let changed = changed.and_then(|paths| {
        fits.then_some(paths).ok_or("this would put a label beyond the limit".to_owned())
    });
    if session.update_by(manner, step, changed) {
        session.edit(step, Edit::Labels(labels));
        if turns_offsets && mirrors {
            offsets::mirror(session, step);
        }
    }
    true
}

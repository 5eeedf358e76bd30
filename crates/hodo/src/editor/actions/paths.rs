//! Adding, removing, naming and connecting whole paths.

use hodo_core::{Complex, CurveError, Path};
use hodo_doc::{Document, Edit, Label, MOST_SEGMENTS, NamedPath};

use crate::editor::number::counted;
use crate::editor::session::{Selection, Session, check_fits, protected};

/// The name of a path in lists.
pub fn name(document: &Document, index: usize) -> String {
    let name = document.paths.get(index).and_then(|named| named.name.clone());
    name.unwrap_or_else(|| format!("Path {}", index + 1))
}

pub fn rename(session: &mut Session, index: usize, name: &str) {
    let name = Some(name.trim().to_owned()).filter(|name| !name.is_empty());
    session.edit("Rename", Edit::Rename(index, name));
}

/// How near a curve must come to what it stands for, in the selection.
pub fn tolerance(session: &Session) -> f64 {
    let (document, paths) = (session.document(), &session.selected().paths);
    let corners = paths.iter().flat_map(|&i| document.paths[i].path.bounds());
    document.usual_tolerance(crate::editor::session::bounds_of(corners).unwrap_or_default())
}

/// Takes out some paths and puts in others, as [`Edit::Exchange`] does. Returns whether it could.
pub fn exchange(
    session: &mut Session,
    step: &'static str,
    out: Vec<usize>,
    new: Vec<(usize, NamedPath)>,
) -> bool {
    let (paths, size) =
        (&session.document().paths, |named: &NamedPath| named.path.segments().len());
    let count: usize = paths.iter().chain(new.iter().map(|(_, named)| named)).map(size).sum();
    let fits = match count - out.iter().map(|&i| size(&paths[i])).sum::<usize>() > MOST_SEGMENTS {
        true => Err(format!("a document holds at most {MOST_SEGMENTS} segments")),
        false => new.iter().flat_map(|(_, named)| named.path.segments()).try_for_each(check_fits),
    };
    if let Err(cause) = fits {
        session.warn(cause);
        return false;
    }
    if session.document().live_path().is_some_and(|path| out.contains(&path)) {
        session.end_live(step);
    }
    let departure = super::rules::Departure::new(session, &out);
    let indices: Vec<_> = new.iter().map(|(i, _)| *i).collect();
    session.edit(step, Edit::Exchange(out, new));
    departure.follow(session, step, &indices)
}

/// Puts some paths, or none, in the place of each of these. Returns their indices.
pub fn replace_each(
    session: &mut Session,
    step: &'static str,
    parts: Vec<(usize, Vec<NamedPath>)>,
) -> Option<Vec<usize>> {
    let (mut out, mut new) = (Vec::new(), Vec::new());
    for (index, paths) in parts {
        let first = index - out.len() + new.len();
        new.extend((first..).zip(paths));
        out.push(index);
    }
    let indices = new.iter().map(|(i, _)| *i).collect();
    exchange(session, step, out, new).then_some(indices)
}

/// Adds paths and labels on top, as shapes of their own, and selects them.
pub fn add(
    session: &mut Session,
    step: &'static str,
    mut paths: Vec<NamedPath>,
    mut labels: Vec<Label>,
) -> bool {
    let document = session.document();
    let (first, first_label, protected) =
        (document.paths.len(), document.labels.len(), protected(document));
    let free = document.paths.last().and_then(|named| named.shape);
    let shift = u32::from(free.is_some() && free == paths.first().and_then(|named| named.shape));
    paths
        .iter_mut()
        .filter_map(|named| named.shape.as_mut())
        .for_each(|shape| *shape = shape.wrapping_add(shift));
    for layer in paths
        .iter_mut()
        .map(|named| &mut named.layer)
        .chain(labels.iter_mut().map(|label| &mut label.layer))
    {
        if protected.contains(layer)
            || !document.layers.iter().any(|known| Some(&known.name) == layer.as_ref())
        {
            *layer = None;
        }
    }
    if !exchange(session, step, Vec::new(), (first..).zip(paths).collect()) {
        return false;
    }
    if !labels.is_empty() {
        session.edit(step, Edit::Labels([&session.document().labels[..], &labels].concat()));
    }
    let document = session.document();
    session.select(Selection::of_paths(
        document,
        first..document.paths.len(),
        first_label..document.labels.len(),
    ));
    true
}

/// Adds a path that has just been drawn.
pub fn draw(session: &mut Session, step: &'static str, path: Path) -> bool {
    let mut named = NamedPath::new(None, path);
    named.layer = session.layer.clone();
    add(session, step, vec![named], Vec::new())
}

pub fn duplicate(session: &mut Session, shift: Complex) {
    let mut copy = super::clipboard::selected_part(session);
    copy.paths.iter_mut().filter_map(|named| named.name.as_mut()).for_each(|name| *name += " copy");
    super::clipboard::place(session, "Duplicate", copy, shift);
}

pub fn delete(session: &mut Session, step: &'static str) {
    let (paths, labels) = (session.selected().paths.clone(), &session.selected().labels);
    if !labels.is_empty() {
        let kept = session
            .document()
            .labels
            .iter()
            .enumerate()
            .filter(|(i, _)| labels.binary_search(i).is_err());
        session.edit(step, Edit::Labels(kept.map(|(_, label)| label.clone()).collect()));
    }
    if !paths.is_empty() {
        exchange(session, step, paths, Vec::new());
    }
}

/// Changes each selected path for which `change` gives something.
pub fn change_each<E: ToString>(
    session: &mut Session,
    step: &'static str,
    change: impl Fn(&NamedPath) -> Option<Result<NamedPath, E>>,
) -> bool {
    let changed = |&i: &usize| Some(change(&session.document().paths[i])?.map(|named| (i, named)));
    let paths = session.selected().paths.iter().filter_map(changed).collect();
    session.update(step, paths)
}

pub fn reverse(session: &mut Session) {
    // A span's first node would come last, and in a closed path it would be all the rest.
    let turned = session.selected().span.map(|span| {
        let count = session.document().paths[span.path].path.segments().len();
        hodo_doc::SpanPlace { first: (2 * count - span.first - span.count) % count, ..span }
    });
    if !change_each(session, "Reverse", |named| Some(Ok::<_, CurveError>(named.reversed()))) {
        return;
    }
    let kind = if session.selected().is_segment { Selection::Segment } else { Selection::Span };
    turned
        .and_then(|span| session.document().span(span))
        .inspect(|&span| session.select(kind(span)));
    session.inform("Reversed. The arrow shows the direction of travel");
}

pub fn close(session: &mut Session) {
    let gap = tolerance(session);
    change_each(session, "Close path", |named| {
        (!named.path.is_closed()).then(|| named.path.closed(gap).map(|path| named.rebuilt(path)))
    });
}

/// Cuts each closed path at its first node.
pub fn open(session: &mut Session) {
    change_each(session, "Open path", |named| {
        let path = named.path.split_at(&[0]).pop().filter(|_| named.path.is_closed())?;
        Some(Ok::<_, CurveError>(named.rebuilt(path)))
    });
}

/// Joins the selected paths whose ends meet. Two that do not are connected by a line.
pub fn join(session: &mut Session) {
    let open = open_ones(session);
    if join_ends(session, &open) {
        return;
    }
    let paths = &session.document().paths;
    let ends = |i: usize| [0, paths[i].path.node_count() - 1].map(|node| (i, node));
    let place = |(i, node): (usize, usize)| paths[i].path.node(node).unwrap_or_default();
    let [first, second] = open[..] else {
        return session.warn("No ends of the selected paths meet. Select two paths, or two ends, to connect them by a line");
    };
    let pairs = ends(first).into_iter().flat_map(|a| ends(second).map(|b| [a, b]));
    let gap = |[a, b]: &[(usize, usize); 2]| (place(*a) - place(*b)).norm();
    pairs
        .min_by(|a, b| gap(a).total_cmp(&gap(b)))
        .into_iter()
        .for_each(|ends| connect(session, ends));
}

/// The same without any new line.
pub fn join_meeting(session: &mut Session) {
    if !join_ends(session, &open_ones(session)) {
        session.warn("No ends of the open paths meet");
    }
}

fn open_ones(session: &Session) -> Vec<usize> {
    let is_open = |i: &usize| !session.document().paths[*i].path.is_closed();
    session.selected().paths.iter().copied().filter(is_open).collect()
}

/// Returns false if no ends of these paths meet.
fn join_ends(session: &mut Session, open: &[usize]) -> bool {
    let document = session.document();
    let paths: Vec<_> = open.iter().map(|&i| &document.paths[i]).collect();
    let joined = match NamedPath::join_all(&paths, tolerance(session)) {
        Ok(joined) => joined,
        Err(cause) => {
            session.warn(cause);
            return true;
        }
    };
    if joined.len() == open.len() && joined.iter().all(|named| !named.path.is_closed()) {
        return false;
    }
    let report = format!("{} became {}", counted(open.len(), "open path"), joined.len());
    let mut joined: std::collections::HashMap<_, _> =
        joined.into_iter().map(|named| (named.id(), named)).collect();
    let parts = open
        .iter()
        .map(|&i| (i, joined.remove(&document.paths[i].id()).into_iter().collect()))
        .collect();
    if replace_each(session, "Join", parts).is_some() && session.notice.is_none() {
        session.inform(report);
    }
    true
}

/// Connects two ends, each given by its path and its node, the lower first.
pub fn connect(session: &mut Session, [(first, from), (second, to)]: [(usize, usize); 2]) {
    if first == second {
        let named = &session.document().paths[first];
        let closed =
            named.path.closed(tolerance(session)).map(|path| vec![(first, named.rebuilt(path))]);
        session.update("Close path", closed);
        return;
    }
    let ([a, b], gap) = ([first, second].map(|i| &session.document().paths[i]), tolerance(session));
    // The first keeps its direction.
    let other = if (from == 0) == (to == 0) { b.path.reversed() } else { b.path.clone() };
    match if from == 0 { other.joined(&a.path, gap) } else { a.path.joined(&other, gap) } {
        Ok(path) => drop(replace_each(
            session,
            "Join",
            vec![(first, vec![a.rebuilt(path)]), (second, vec![])],
        )),
        Err(cause) => session.warn(cause),
    }
}

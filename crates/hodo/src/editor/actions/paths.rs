//! Adding, removing, naming and connecting whole paths.

use hodo_core::{CurveError, Path};
use hodo_doc::change::Change;
use hodo_doc::{Document, Edit, NamedPath};

use crate::editor::number::counted;
use crate::editor::session::{Selection, Session, protected};

pub fn rename(session: &mut Session, index: usize, name: &str) {
    if session.document().paths[index].role() == Some(hodo_doc::PieceRole::Outline) {
        return super::pieces::rename(session, index, name);
    }
    let name = Some(name.trim().to_owned()).filter(|name| !name.is_empty());
    session.change("Rename", Edit::Rename(index, name));
}

/// How near a curve must come to what it stands for, in the selection.
pub fn tolerance(session: &Session) -> f64 {
    let (document, paths) = (session.document(), &session.selected().paths);
    let corners = paths.iter().flat_map(|&i| document.paths[i].path.bounds());
    document.usual_tolerance(crate::editor::session::bounds_of(corners).unwrap_or_default())
}

/// Puts some paths, or none, in the place of each of these. `then` is given their indices.
pub fn replace_each(
    session: &mut Session,
    step: &'static str,
    parts: Vec<(usize, Vec<NamedPath>)>,
    then: impl FnOnce(&mut Session, Vec<usize>) + 'static,
) {
    let (mut out, mut new) = (Vec::new(), Vec::new());
    for (index, paths) in parts {
        let first = index - out.len() + new.len();
        new.extend((first..).zip(paths));
        out.push(index);
    }
    let indices = new.iter().map(|(i, _)| *i).collect();
    session.ask(Edit::Exchange(out, new).into(), move |session, answer| {
        if session.conclude(step, answer) {
            then(session, indices);
        }
    });
}

/// Adds a drawing on top and selects it. What would land on a hidden or locked layer goes on none.
pub fn add(session: &mut Session, step: &'static str, mut part: Document) -> bool {
    let (document, mut merged) = (session.document(), Document::default());
    part.layers.retain(|layer| document.layers.iter().all(|known| known.name != layer.name));
    merged.layers = [&document.layers[..], &part.layers].concat();
    let protected = protected(&merged);
    let layers = part.paths.iter_mut().map(|named| &mut named.layer);
    for layer in layers.chain(part.labels.iter_mut().map(|label| &mut label.layer)) {
        if protected.contains(layer)
            || !merged.layers.iter().any(|known| Some(&known.name) == layer.as_ref())
        {
            *layer = None;
        }
    }
    selecting_added(session, |session| session.change(step, Change::Add(part.into())))
}

/// Selects the paths and labels that `add` puts on top, if it returns that it could.
pub(super) fn selecting_added(
    session: &mut Session,
    add: impl FnOnce(&mut Session) -> bool,
) -> bool {
    let (paths, labels) = (session.document().paths.len(), session.document().labels.len());
    let is_added = add(session);
    let document = session.document();
    if is_added {
        session.select(Selection::of_paths(
            document,
            paths..document.paths.len(),
            labels..document.labels.len(),
        ));
    }
    is_added
}

/// Adds a path that has just been drawn.
pub fn draw(session: &mut Session, step: &'static str, path: Path) -> bool {
    let mut named = NamedPath::new(None, path);
    named.layer = session.layer.clone();
    add(session, step, Document::new(session.document().units, vec![named]))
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
        session.change(step, Edit::Labels(kept.map(|(_, label)| label.clone()).collect()));
    }
    if !paths.is_empty() {
        session.change(step, Edit::Exchange(paths, Vec::new()));
    }
}

/// Puts changed paths in place of those with these rising indices, or says why it cannot.
pub fn update(
    session: &mut Session,
    step: &'static str,
    paths: Result<Vec<(usize, NamedPath)>, CurveError>,
) {
    match paths {
        Ok(paths) => session.request(step, Change::Update(paths, hodo_doc::Manner::Edit)),
        Err(cause) => session.warn(cause),
    }
}

/// Changes each selected path for which `change` gives something.
fn change_each(
    session: &mut Session,
    step: &'static str,
    change: impl Fn(&NamedPath) -> Option<Result<NamedPath, CurveError>>,
) {
    let changed = |&i: &usize| Some(change(&session.document().paths[i])?.map(|named| (i, named)));
    let paths = session.selected().paths.iter().filter_map(changed).collect();
    update(session, step, paths);
}

pub fn reverse(session: &mut Session) {
    // A span's first node would come last, and in a closed path it would be all the rest.
    let turned = session.selected().span.map(|span| {
        let count = session.document().paths[span.path].path.segments().len();
        hodo_doc::SpanPlace { first: (2 * count - span.first - span.count) % count, ..span }
    });
    let reversed =
        session.selected().paths.iter().map(|&i| (i, session.document().paths[i].reversed()));
    if !session.change("Reverse", Edit::Update(reversed.collect())) {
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
    replace_each(session, "Join", parts, |session, _| {
        if session.notice.is_none() {
            session.inform(report);
        }
    });
    true
}

/// Connects two ends, each given by its path and its node, the lower first.
pub fn connect(session: &mut Session, [(first, from), (second, to)]: [(usize, usize); 2]) {
    if first == second {
        let named = &session.document().paths[first];
        let closed =
            named.path.closed(tolerance(session)).map(|path| vec![(first, named.rebuilt(path))]);
        return update(session, "Close path", closed);
    }
    let ([a, b], gap) = ([first, second].map(|i| &session.document().paths[i]), tolerance(session));
    // The first keeps its direction.
    let other = if (from == 0) == (to == 0) { b.path.reversed() } else { b.path.clone() };
    match if from == 0 { other.joined(&a.path, gap) } else { a.path.joined(&other, gap) } {
        Ok(path) => replace_each(
            session,
            "Join",
            vec![(first, vec![a.rebuilt(path)]), (second, vec![])],
            |_, _| {},
        ),
        Err(cause) => session.warn(cause),
    }
}

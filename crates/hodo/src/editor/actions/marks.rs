//! Adding, changing and removing marks.

use hodo_doc::{Edit, Mark, MarkKind};

use crate::editor::session::Session;

/// Returns whether the change was made.
pub fn add(session: &mut Session, mark: Mark) -> bool {
    session.change("Add mark", Edit::Marks([&session.document().marks[..], &[mark]].concat()))
}

/// Returns whether the change was made.
pub fn replace(session: &mut Session, step: &'static str, index: usize, mark: Mark) -> bool {
    let mut marks = session.document().marks.clone();
    marks[index] = mark;
    session.change(step, Edit::Marks(marks))
}

pub fn remove(session: &mut Session, index: usize) {
    let mut marks = session.document().marks.clone();
    marks.remove(index);
    session.change("Delete mark", Edit::Marks(marks));
}

/// Puts so many marks at equal steps on each of some paths, in place of those of their kind.
pub fn spread(session: &mut Session, paths: &[usize], kind: MarkKind, count: f64) {
    const MOST: f64 = 999.0;
    let document = session.document();
    let ids: std::collections::HashSet<_> = paths.iter().map(|&i| document.paths[i].id()).collect();
    let mut marks = document.marks.clone();
    marks.retain(|mark| mark.kind != kind || !ids.contains(&mark.anchor.path));
    let count = count.round().clamp(0.0, MOST) as usize;
    marks.extend(
        paths
            .iter()
            .flat_map(|&i| Mark::spread(kind, &document.paths[i], document.whole(i), count)),
    );
    session.change("Spread marks", Edit::Marks(marks));
}

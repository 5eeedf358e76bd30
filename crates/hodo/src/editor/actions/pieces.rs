//! Making, naming and selecting the pieces of a pattern, and showing one of its sizes.

use std::collections::BTreeSet;

use hodo_doc::{Document, Edit, PieceRole};

use crate::editor::session::{Selection, Session, protected};

/// Some paths, and the others that can be selected in the pieces whose outlines are among them.
pub fn with_pieces(document: &Document, paths: &[usize]) -> BTreeSet<usize> {
    let (protected, is_outline) =
        (protected(document), |&&i: &&usize| document.paths[i].role() == Some(PieceRole::Outline));
    let others = paths.iter().filter(is_outline).flat_map(|&i| document.piece_of(i));
    others
        .filter(|&i| !protected.contains(&document.paths[i].layer))
        .chain(paths.iter().copied())
        .collect()
}

/// The index of the outline, if all the selected paths are of its piece.
pub fn selected(session: &Session) -> Option<usize> {
    let (paths, selected) = (&session.document().paths, &session.selected().paths);
    let piece = paths[*selected.first()?].piece()?;
    selected.iter().all(|&i| paths[i].piece() == Some(piece)).then_some(())?;
    selected.iter().copied().find(|&i| paths[i].role() == Some(PieceRole::Outline))
}

/// Makes pieces of the selected paths. A closed one brings along what lies in it.
pub fn make(session: &mut Session) {
    let (document, selected) = (session.document(), &session.selected().paths);
    let is_inside = |&i: &usize| {
        let point = document.paths[i].path.segments()[0].point(0.5);
        selected.binary_search(&i).is_ok()
            || selected.iter().any(|&k| {
                document.paths[k].path.is_closed() && document.paths[k].path.winding(point) != 0
            })
    };
    let made = document.made_into_pieces(&Vec::from_iter(
        super::select::editable_paths(document).filter(is_inside),
    ));
    let indices: Vec<_> = made.iter().map(|(i, _)| *i).collect();
    if made.is_empty() {
        session.warn("A piece needs a closed outline, and other paths have to lie in one");
    } else if session.change("Make piece", Edit::Update(made)) {
        session.select(Selection::of_paths(
            session.document(),
            with_pieces(session.document(), &indices),
            [],
        ));
    }
}

pub fn rename(session: &mut Session, outline: usize, name: &str) {
    let (document, name) = (session.document(), name.trim());
    match document
        .renamed_piece(document.paths[outline].piece().unwrap_or_default(), name)
        .filter(|_| !name.is_empty())
    {
        Some(paths) => _ = session.change("Rename piece", Edit::Update(paths)),
        None => session.warn("A piece needs a name that no other has"),
    }
}

pub fn set_quantity(session: &mut Session, outline: usize, quantity: &str) {
    let document = session.document();
    let paths = document
        .piece_in_quantity(document.paths[outline].piece().unwrap_or_default(), quantity.trim());
    session.change("Set quantity", Edit::Update(paths));
}

pub fn show_size(session: &mut Session, size: usize) {
    if session.change("Show size", Edit::Layers(session.document().layers_showing(size))) {
        session.select(Selection::Nothing);
        session.layer = None;
    }
}

//! Folding paths, and keeping their sides square to the fold.

use hodo_doc::change::Change;
use hodo_doc::{Edit, Fold, Rule};

use crate::editor::session::Session;

/// The fold that the selection would make: its span in a closed path, and else all of its path.
pub fn drafted(session: &Session) -> Option<Fold> {
    let (document, selected) = (session.document(), session.selected());
    let &[path] = &selected.paths[..] else { return None };
    let edge = selected.span.filter(|_| document.paths[path].path.is_closed());
    document.lasting_span(edge.unwrap_or(document.whole(path))).map(Fold::new)
}

/// Makes that fold, or removes it if the path has it already.
pub fn toggle(session: &mut Session) -> Option<()> {
    let (fold, document) = (drafted(session)?, session.document());
    let old = document.fold_of(session.selected().paths[0]);
    let removes = old.is_some_and(|old| old.span == fold.span || fold.span.nodes.is_none());
    let mut folds = document.folds.clone();
    folds.retain(|other| other.span.path != fold.span.path);
    folds.extend((!removes).then_some(fold));
    if session.change(if removes { "Remove fold" } else { "Fold" }, Edit::Folds(folds)) {
        session.to_reveal = crate::editor::session::bounds_of(mirrored_corners(session.document()));
    }
    Some(())
}

/// The folded paths whose other halves are drawn. Pieces lie close together, so only a selected one has its.
pub fn mirrored(session: &Session) -> Vec<hodo_doc::Folded> {
    let (document, selected) = (session.document(), &session.selected().paths);
    let (hidden, first) = (
        document.layers_where(|layer| layer.hidden),
        selected.first().map(|&i| &document.paths[i]),
    );
    let is_shown = |named: &hodo_doc::NamedPath| {
        !hidden.contains(&named.layer)
            && named.piece().is_none_or(|_| first.is_some_and(|first| first.id() == named.id()))
    };
    document.folded_where(is_shown).collect()
}

/// Points whose box holds the folded paths with their other halves.
pub fn mirrored_corners(document: &hodo_doc::Document) -> Vec<hodo_core::Complex> {
    let hidden = document.layers_where(|layer| layer.hidden);
    let shown =
        document.folded_where(|named| !hidden.contains(&named.layer) && named.piece().is_none());
    let both = shown.flat_map(|folded| {
        let half = &document.paths[folded.path].path;
        [half.bounds(), half.transformed(folded.reflection).bounds()]
    });
    both.flatten().collect()
}

/// The rules that keep the two sides of the selected path square to its fold.
pub fn square_rules(session: &Session) -> Option<[Rule; 2]> {
    let (document, &path) = (session.document(), session.selected().paths.first()?);
    let (named, place) = (&document.paths[path], document.locate(document.fold_of(path)?.span)?);
    Some(place.ends(&named.path).map(|node| Rule::angle((named, node), 90f64.to_radians())))
}

/// Adds those rules, or removes them.
pub fn set_square(session: &mut Session, is_square: bool) {
    for rule in square_rules(session).into_iter().flatten() {
        let old = session.document().rules.iter().find(|old| rule.replaces(old)).map(Rule::id);
        match (is_square, old) {
            (true, _) => _ = session.change("Add rule", Change::SetRule(rule)),
            (false, Some(id)) => _ = session.change("Remove rule", Change::RemoveRule(id)),
            (false, None) => {}
        }
    }
}

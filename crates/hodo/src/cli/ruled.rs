//! What the commands that keep rules share.

use hodo_doc::{Conflict, Document, History, Kept, SpanPlace};

use super::failure::{Failure, tell};
use crate::wording::Wording;

/// Paths, nodes and rules count from 0, and numbers keep every digit so that they can be typed in.
pub(super) struct Words<'a>(pub &'a Document);

impl Wording for Words<'_> {
    fn document(&self) -> &Document {
        self.0
    }

    fn span(&self, place: SpanPlace, is_whole: bool) -> String {
        let [from, to] = place.ends(&self.0.paths[place.path].path);
        let nodes = if is_whole { String::new() } else { format!("@{from}:{to}") };
        format!("path {}{nodes}", place.path)
    }

    fn length(&self, value: f64) -> String {
        value.to_string()
    }

    fn exact_length(&self, value: f64) -> String {
        self.length(value)
    }

    fn mention(&self, index: usize) -> String {
        format!("rule {index} ({})", self.rule(&self.0.rules[index]))
    }
}

/// The document with an id for every path, which rules need.
pub(super) fn with_ids(document: Document) -> Document {
    History::new(document).document().clone()
}

pub(super) fn refusal(document: &Document, conflict: Conflict, wanted: Option<usize>) -> Failure {
    let text = Words(document).conflict(&conflict, wanted);
    match (conflict.rules.is_empty(), conflict.nearest) {
        (true, None) => conflict.cause.into(),
        (true, _) => Failure::Failed(format!("no solution: {text}")),
        (false, _) => Failure::Failed(text),
    }
}

/// Puts in the changed paths. A live modification of one is applied.
pub(super) fn take(document: &mut Document, kept: Kept) {
    kept.detour.inspect(|detour| tell("warning", Words(document).detour(detour)));
    for (index, named) in kept.paths {
        if document.live_path() == Some(index) {
            (document.live, document.live_span) = (None, None);
        }
        document.paths[index] = named;
    }
}

pub(super) fn broken(document: &Document) -> Vec<usize> {
    let is_broken = |&k: &usize| document.rules[k].is_on && !document.rules[k].holds(document);
    (0..document.rules.len()).filter(is_broken).collect()
}

/// Names the rules that were broken in the file, and so were left alone.
pub(super) fn warn_of_broken(document: &Document) {
    for rule in broken(document).into_iter().map(|k| Words(document).mention(k)) {
        tell("warning", format!("{rule} does not hold; `hodo rule --restore` restores it"));
    }
}

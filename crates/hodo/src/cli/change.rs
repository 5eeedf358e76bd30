//! Making a change, and saying what came of it.

use hodo_doc::change::{Change, Outcome, Refusal};
use hodo_doc::{Document, History, Rule, SpanPlace};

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

    fn corner(&self, path: usize, node: usize) -> String {
        format!("corner {node} of path {path}")
    }

    fn length(&self, value: f64) -> String {
        value.to_string()
    }

    fn exact_length(&self, value: f64) -> String {
        self.length(value)
    }

    fn mention(&self, rule: &Rule) -> String {
        let index = self.0.rule_index(rule.id()).unwrap_or(self.0.rules.len());
        format!("rule {index} ({})", self.rule(rule))
    }
}

pub(super) fn make(history: &mut History, change: Change) -> Result<Outcome, Failure> {
    let outcome =
        history.change("Command", change).map_err(|why| refused(history.document(), why))?;
    outcome.detour.inspect(|detour| tell("warning", Words(history.document()).detour(detour)));
    Ok(outcome)
}

pub(super) fn refused(document: &Document, refusal: Refusal) -> Failure {
    let text = Words(document).refusal(&refusal);
    match refusal {
        Refusal::Conflict { conflict, wanted: None, .. } if conflict.rules.is_empty() => {
            match conflict.nearest {
                None => conflict.cause.into(),
                Some(_) => Failure::Failed(format!("no solution: {text}")),
            }
        }
        _ => Failure::Failed(text),
    }
}

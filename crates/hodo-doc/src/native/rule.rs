//! Rules as they are stored.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::pair::{Pair, complex, pair};
use super::span::StoredSpan;
use super::style::unless;
use super::surplus;
use crate::error::quoted;
use crate::{Document, NodeId, PathId, Rule, RuleKind, Slide};

/// A condition on spans that every change keeps. The curves are in `paths`, so a reader may ignore it.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Rule"))]
#[serde(expecting = "a rule: an object with \"kind\", \"value\" and \"spans\"")]
pub(super) struct StoredRule {
    #[cfg_attr(test, schemars(extend("enum" = keywords())))]
    kind: String,
    /// The length, the ease, the radius, the distance, or the angle in radians.
    value: f64,
    /// One span, or the parts into which that has been split.
    spans: Vec<StoredSpan>,
    /// The spans whose length it takes, or that it keeps clear of.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    others: Vec<StoredSpan>,
    /// For `angle` and `flows`: the id of the corner on the path of each span, and then of each other.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    nodes: Vec<u64>,
    /// A rule that is off asks nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    off: Option<bool>,
    /// For a length or a link, the ends of its spans and of the others that may slide.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    slides: Vec<StoredSlide>,
}

/// A node that may move along a line, by the ids in `identity`.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Slide"))]
#[serde(expecting = "a slide: an object with \"path\" and \"node\"")]
struct StoredSlide {
    path: u64,
    node: u64,
    /// Without it, the line is the span if that is straight, and else the edge that it meets there.
    #[serde(skip_serializing_if = "Option::is_none")]
    direction: Option<Pair>,
}

#[cfg(test)]
fn keywords() -> Vec<&'static str> {
    RuleKind::ALL.iter().map(|kind| kind.description().keyword).collect()
}

pub(super) fn store(rule: &Rule) -> Value {
    let slide = |slide: &Slide| StoredSlide {
        path: slide.path.0,
        node: slide.node.0,
        direction: slide.direction.map(pair),
    };
    let stored = StoredRule {
        kind: rule.kind.description().keyword.to_owned(),
        value: rule.value,
        spans: rule.spans.iter().map(Into::into).collect(),
        others: rule.others.iter().map(Into::into).collect(),
        nodes: rule.nodes.iter().map(|node| node.0).collect(),
        off: unless(!rule.is_on, false),
        slides: rule.slides.iter().map(slide).collect(),
    };
    surplus::join(&stored, &rule.unknown)
}

pub(super) fn restore(raw: &Value) -> Result<Rule, String> {
    let (stored, unknown) = surplus::split::<StoredRule>(raw)?;
    let slide = |slide: &StoredSlide| Slide {
        path: PathId(slide.path),
        node: NodeId(slide.node),
        direction: slide.direction.map(complex),
    };
    let kind = RuleKind::ALL.iter().find(|kind| kind.description().keyword == stored.kind);
    let rule = Rule {
        checks: Default::default(),
        kind: *kind.ok_or_else(|| {
            format!("this version does not know the kind {}", quoted(&stored.kind))
        })?,
        value: stored.value,
        spans: stored.spans.iter().map(Into::into).collect(),
        others: stored.others.iter().map(Into::into).collect(),
        nodes: stored.nodes.into_iter().map(NodeId).collect(),
        is_on: !stored.off.unwrap_or(false),
        slides: stored.slides.iter().map(slide).collect(),
        id: Default::default(),
        unknown,
    };
    rule.check_form()?;
    Ok(rule)
}

/// Takes out the rules whose spans another program has removed, each with a note.
pub(super) fn remove_lost(document: &mut Document, notes: &mut Vec<String>) {
    for (k, rule) in std::mem::take(&mut document.rules).into_iter().enumerate() {
        // A path without an id is about to get one, which would take it from its rule.
        let has_ids = rule.paths().all(|id| id != PathId::default());
        match if has_ids { rule.check(document) } else { Err("its span is gone") } {
            Ok(()) => document.rules.push(rule),
            Err(cause) => notes.push(format!("The file's rules[{k}] was left out: {cause}.")),
        }
    }
    document.close_up_unread("rules", document.rules.len());
}

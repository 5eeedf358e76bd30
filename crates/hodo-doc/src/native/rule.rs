//! Rules as they are stored.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::span::StoredSpan;
use super::style::unless;
use super::surplus;
use crate::{Document, PathId, Rule, RuleKind};

/// A condition on spans that every change keeps. The curves are in `paths`, so a reader may ignore it.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Rule")]
#[serde(expecting = "a rule: an object with \"kind\", \"value\" and \"spans\"")]
pub(super) struct StoredRule {
    kind: StoredKind,
    /// The length, the ease, the radius or the distance.
    value: f64,
    /// One span, or the parts into which that has been split.
    spans: Vec<StoredSpan>,
    /// The spans whose length it takes, or that it keeps clear of.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    others: Vec<StoredSpan>,
    /// A rule that is off asks nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    off: Option<bool>,
}

#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(rename = "RuleKind")]
enum StoredKind {
    Length,
    Equal,
    EqualPercent,
    MinRadius,
    Clear,
}

pub(super) fn store(rule: &Rule) -> Value {
    let stored = StoredRule {
        kind: match rule.kind {
            RuleKind::Length => StoredKind::Length,
            RuleKind::Equal => StoredKind::Equal,
            RuleKind::EqualPercent => StoredKind::EqualPercent,
            RuleKind::Radius => StoredKind::MinRadius,
            RuleKind::Clearance => StoredKind::Clear,
        },
        value: rule.value,
        spans: rule.spans.iter().map(Into::into).collect(),
        others: rule.others.iter().map(Into::into).collect(),
        off: unless(!rule.is_on, false),
    };
    surplus::join(&stored, &rule.unknown)
}

pub(super) fn restore(raw: &Value) -> Result<Rule, String> {
    let (stored, unknown) = surplus::split::<StoredRule>(raw)?;
    let rule = Rule {
        kind: match stored.kind {
            StoredKind::Length => RuleKind::Length,
            StoredKind::Equal => RuleKind::Equal,
            StoredKind::EqualPercent => RuleKind::EqualPercent,
            StoredKind::MinRadius => RuleKind::Radius,
            StoredKind::Clear => RuleKind::Clearance,
        },
        value: stored.value,
        spans: stored.spans.iter().map(Into::into).collect(),
        others: stored.others.iter().map(Into::into).collect(),
        is_on: !stored.off.unwrap_or(false),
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
}

//! The rules of a size that follows, and making them hold exactly.

use std::collections::HashSet;

use hodo_core::{Method, SpanMethod};

use super::follower::{Follower, make, put, unlike};
use super::step::Changed;
use crate::change::Refusal;
use crate::model::pairing::Pairing;
use crate::model::ruler::Ruler;
use crate::{Document, Edit, History, Keeper, PathId, Rule, RuleId, RuleKind, Slide, Span};

/// Reshapes so that the rule with this index holds too. A refusal names the rules of `before`.
fn meet(history: &mut History, before: &Document, index: usize) -> Result<(), Refusal> {
    let document = history.document();
    let kept = Keeper::enforce(document, index)
        .map_err(|conflict| Refusal::of(conflict, before, document, Some(index)))?;
    make(history, Edit::Update(kept.paths))
}

/// Meets the rules on some paths that are `due` or that held before the step.
pub(super) fn restore(
    history: &mut History,
    before: &Document,
    paths: &HashSet<PathId>,
    due: &[RuleId],
) -> Result<(), Refusal> {
    let rules = &history.document().rules;
    let mut near: Vec<_> = (0..rules.len())
        .filter(|&k| rules[k].is_on && rules[k].paths().any(|id| paths.contains(&id)))
        .collect();
    // Turning a corner changes lengths, and meeting a length keeps the corners that hold.
    near.sort_by_key(|&k| (!rules[k].kind.is_angle(), rules[k].kind.is_link()));
    for k in near {
        let rule = &history.document().rules[k];
        let has_held = || {
            before
                .rule_index(rule.id())
                .is_some_and(|old| before.rules[old].is_on && before.rules[old].holds(before))
        };
        if !rule.holds(history.document()) && (due.contains(&rule.id()) || has_held()) {
            meet(history, before, k)?;
        }
    }
    Ok(())
}

impl Follower<'_> {
    pub fn follow_rules(&mut self) -> Result<(), Refusal> {
        let (step, mut due) = (self.step, Vec::new());
        for Changed { old, new } in &step.rules {
            let twin = old
                .as_ref()
                .and_then(|(k, _)| step.before.twin_rule(*k, &self.twins))
                .map(|k| &step.before.rules[k]);
            let own = new.as_ref().filter(|new| new.paths().all(|id| self.path(id).is_some()));
            let mut new = own.map(|own| self.twin_rule(own)).transpose()?;
            if let Some((rule, own)) = new.as_mut().zip(own) {
                if rule.kind == RuleKind::Length {
                    rule.value += match old.as_ref().zip(twin) {
                        Some(((_, old), twin)) => twin.value - old.value,
                        None => self.difference(&own.spans)?,
                    };
                }
                rule.id.0 = twin.map(Rule::id).unwrap_or_default();
            }
            let is_old = |old: &Rule| {
                Some(old.id()) == twin.map(Rule::id)
                    || new.as_ref().is_some_and(|new| new.replaces(old))
            };
            let mut rules = self.document().rules.clone();
            let index = put(&mut rules, is_old, new.clone());
            self.edit(Edit::Rules(rules))?;
            due.extend(new.map(|_| self.document().rules[index].id()));
        }
        // What was broken in every size and has been restored in the leader is restored here too.
        for (k, rule) in step.before.rules.iter().enumerate() {
            if rule.paths().any(|id| step.touched.contains(&id))
                && !rule.holds(step.before)
                && rule.holds(step.after)
            {
                due.extend(
                    step.before.twin_rule(k, &self.twins).map(|k| step.before.rules[k].id()),
                );
            }
        }
        let ruled = step.rules.iter().flat_map(Changed::latest).flat_map(Rule::paths);
        let paths = step
            .touched
            .iter()
            .copied()
            .chain(ruled)
            .filter_map(|id| self.twins.get(&id).copied())
            .collect();
        let typed = self.typed_length()?;
        let count = self.document().rules.len();
        if let Some(rule) = typed.clone() {
            self.edit(Edit::Rules([&self.document().rules[..], &[rule]].concat()))?;
            meet(self.history, step.before, count)?;
        }
        restore(self.history, step.before, &paths, &due)?;
        typed.map_or(Ok(()), |_| self.edit(Edit::Rules(self.document().rules[..count].to_vec())))
    }

    /// It has the leader's id and value.
    fn twin_rule(&mut self, own: &Rule) -> Result<Rule, Refusal> {
        let mut rule = own.clone();
        for (node, path) in rule.nodes.iter_mut().zip(own.paths()) {
            *node = self.node(path, *node)?;
        }
        for span in rule.spans.iter_mut().chain(&mut rule.others) {
            *span = self.span(*span)?;
        }
        for slide in &mut rule.slides {
            (slide.node, slide.path) =
                (self.node(slide.path, slide.node)?, self.twins[&slide.path]);
        }
        rule.check(self.document())
            .map(|()| rule)
            .map_err(|cause| Refusal::Invalid(cause.to_owned()))
    }

    /// How much longer some spans of the leader were in this size before the step.
    fn difference(&self, spans: &[Span]) -> Result<f64, Refusal> {
        let (before, after) = (self.step.before, self.step.after);
        let one = |span: &Span| {
            let place = after.locate(*span)?;
            let (Some(own), Some(twin)) =
                (before.path_index(span.path), before.path_index(self.twins[&span.path]))
            else {
                // It is a copy, which has both lengths already.
                let twin = Span { path: self.twins[&span.path], ..*span };
                return Some(self.document().length_of(&[twin])? - after.length_of(&[*span])?);
            };
            let [new, own, twin] =
                [&after.paths[place.path], &before.paths[own], &before.paths[twin]].map(Ruler::new);
            let (back, across) =
                (Pairing::of_states([&new, &own])?, Pairing::of_twins([&own, &twin])?);
            let marks = after.marks_on(|named| named.id() == span.path);
            let twin_marks = before.marks_on(|named| named.id() == twin.named.id());
            let ends = place.ends(&new.named.path).map(|node| {
                let length = own.wrapped(back.across(0, new.at_node(node)));
                let id = marks
                    .iter()
                    .find(|placed| after.node_of_mark(placed) == Some(node))
                    .and_then(|placed| self.mark(placed.id));
                let on_mark = twin_marks
                    .iter()
                    .find(|placed| Some(placed.id) == id)
                    .filter(|_| new.named.join(node) != Some(hodo_core::Join::Corner));
                [
                    length,
                    on_mark.map_or(twin.wrapped(across.across(0, length)), |placed| placed.along),
                ]
            });
            Some(twin.between(ends[0][1], ends[1][1]) - own.between(ends[0][0], ends[1][0]))
        };
        spans.iter().map(one).sum::<Option<f64>>().ok_or_else(unlike)
    }

    /// If the live modification sets or keeps a length: the rule that keeps this size's difference from it.
    fn typed_length(&mut self) -> Result<Option<Rule>, Refusal> {
        let after = self.step.after;
        let how = after.live_span.as_ref().map(|live| &live.modification);
        let is_typed =
            how.is_some_and(|how| {
                how.locks.length || matches!(how.method, SpanMethod::SetLength { .. })
            }) || after.live.as_ref().is_some_and(|live| match &live.modification.method {
                Method::Drag { locks, .. } => locks.length,
                method => matches!(method, Method::SetLength { .. }),
            });
        let Some((place, span)) = after
            .live_place()
            .filter(|_| is_typed)
            .and_then(|place| Some((place, after.span(place)?)))
        else {
            return Ok(None);
        };
        if !self.step.touched.contains(&span.path) || self.path(span.path).is_none() {
            return Ok(None);
        }
        let (named, length) =
            (&after.paths[place.path], place.length(&after.paths[place.path].path));
        let mut own =
            Rule::new(RuleKind::Length, length + self.difference(&[span])?, span, Vec::new());
        for (side, direction) in how.map_or([None; 2], |how| how.slides).into_iter().enumerate() {
            let Some(direction) = direction else { continue };
            let is_usual = named
                .slide_direction(place, side, None)
                .is_ok_and(|usual| (usual / direction).arg().sin().abs() < 1e-6);
            own.slides.push(Slide::new(
                named,
                place.ends(&named.path)[side],
                (!is_usual).then_some(direction),
            ));
        }
        let rule = self.twin_rule(&own)?;
        Ok(self
            .document()
            .rules
            .iter()
            .all(|old| !(old.is_on && rule.replaces(old)))
            .then_some(rule))
    }
}

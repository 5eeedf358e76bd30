//! The form for a new rule, and setting rules.

use hodo_core::{Segment, SpanMethod};
use hodo_doc::change::Change;
use hodo_doc::{Rule, RuleKind, Span};

use crate::editor::number::round_up;
use crate::editor::session::{NewRule, Proposal, Session, sentence};
use crate::editor::shaping::sliding::{self, Sliding};
use crate::editor::shaping::span::{self, held};
use crate::wording::Wording;

/// Opens the form for a rule on the selected span, with a value that changes little or nothing.
pub fn begin(session: &mut Session, kind: RuleKind) {
    let Some(held) = held(session) else { return };
    let length = held.shown.arc_length();
    let value = match (kind.is_length(), kind.has_others()) {
        (true, false) => length,
        (true, true) => 0.0,
        (false, true) => round_up(length / 100.0),
        (false, false) => {
            let trial =
                session.document().span(held.place).map(|span| Rule::new(kind, 1.0, span, vec![]));
            let now = trial
                .and_then(|rule| rule.present_value(session.document()))
                .map_or(length, |now| now.min(length));
            let step = round_up(now.max(1e-3 * length) / 20.0);
            step * (now / step).floor().max(1.0)
        }
    };
    (session.controls.span.is_matching, session.controls.span.matched) = (false, None);
    session.controls.new_rule = Some(NewRule {
        kind,
        value,
        is_typed: false,
        others: Vec::new(),
        is_mutual: true,
        refusal: None,
        wants_keys: true,
    });
}

/// Names another span in the form, or takes it out again. `None` if the form wants no others.
pub fn toggle_other(session: &mut Session, span: Span) -> Option<()> {
    let form = session.controls.new_rule.as_mut().filter(|form| form.kind.has_others())?;
    if form.others.extract_if(.., |other| *other == span).count() == 0 {
        form.others.push(span);
    }
    (form.refusal, form.wants_keys) = (None, true);
    offer_ease(session);
    Some(())
}

/// Gives the form of a link the ease that its spans have now, unless one has been typed.
pub fn offer_ease(session: &mut Session) -> Option<()> {
    let rule = drafted(session).filter(|rule| rule.kind.is_link())?;
    let now = rule.present_value(session.document()).filter(|_| !rule.others.is_empty());
    session.controls.new_rule.as_mut().filter(|form| !form.is_typed)?.value = now.unwrap_or(0.0);
    Some(())
}

/// The rule of the form, as far as it has been filled in.
pub fn drafted(session: &Session) -> Option<Rule> {
    session.controls.new_rule.as_ref()?;
    drafted_with(
        session,
        held(session).map(|held| span::sliding(session, &held)).unwrap_or_default(),
    )
}

/// The same if these ends of its span slide. A straight edge among the others stays straight.
pub fn drafted_with(session: &Session, ends: Sliding) -> Option<Rule> {
    let NewRule { kind, value, others, is_mutual, .. } = session.controls.new_rule.clone()?;
    let (document, place) = (session.document(), session.selected().span?);
    let mut rule = Rule::new(kind, value, document.lasting_span(place)?, others);
    if !kind.is_length() && !session.controls.also_ruled.is_empty() {
        rule.spans.extend(&session.controls.also_ruled);
        rule.others.retain(|other| !rule.spans.contains(other));
        rule.others.extend(rule.spans.iter().filter(|_| is_mutual && kind.has_obstacles()));
    }
    let others = rule.others.iter().filter_map(|&other| document.locate(other));
    let others = others.map(|place| (place, sliding::usual(&document.paths[place.path], place)));
    let spans = [(place, ends)].into_iter().chain(others).filter(|_| kind.is_length());
    rule.slides = spans
        .flat_map(|(place, ends)| sliding::stored(&document.paths[place.path], place, ends))
        .collect();
    Some(rule)
}

/// Before a length is given, a preview shows the span this many times as long.
const SAMPLE: f64 = 1.08;

/// The segments that would change if these ends slid: for the rule that is being filled in, for the
/// length that is live, or else for a sample length.
pub fn preview(session: &Session, ends: Sliding) -> Option<Vec<Segment>> {
    let (held, document) = (held(session)?, session.document());
    let is_live = held
        .live
        .is_some_and(|live| matches!(live.modification.method, SpanMethod::SetLength { .. }));
    let how = held.with_length(held.shown.arc_length() * if is_live { 1.0 } else { SAMPLE }, ends);
    let sample = Change::AdjustSpan(document.span(held.place)?, how.into(), None);
    sample.is_quick(document).then_some(())?;
    let is_wanted = |rule: &Rule| {
        rule.kind.is_length() && rule.check(document).is_ok() && !rule.holds(document)
    };
    let change = drafted_with(session, ends).filter(is_wanted).map_or(sample, Change::SetRule);
    Some(session.changed_segments(&session.history().preview(change).ok()?))
}

/// Adds the rule of the form.
pub fn add(session: &mut Session) {
    drafted(session).into_iter().for_each(|rule| set(session, "Add rule", rule));
}

/// Changes one rule, and reshapes the drawing to meet it.
pub fn change(
    session: &mut Session,
    step: &'static str,
    index: usize,
    change: impl FnOnce(&mut Rule),
) {
    let mut rule = session.document().rules[index].clone();
    change(&mut rule);
    set(session, step, rule);
}

/// A rule that would move a curve out of proportion is only shown. Asking for it again sets it.
pub fn set(session: &mut Session, step: &'static str, rule: Rule) {
    if let Some(shown) = session.proposal.take().filter(|shown| shown.rule == rule) {
        return apply(session, shown);
    }
    session.ask(Change::SetRule(rule.clone()), move |session, answer| {
        let is_new = session.document().rule_index(rule.id()).is_none();
        let refusal = answer.as_ref().err().map(|refusal| session.words().refusal(refusal));
        match session.controls.new_rule.as_mut().filter(|_| is_new) {
            Some(form) => form.refusal = refusal.map(sentence),
            None => session.conflict = refusal.map(sentence),
        }
        let Ok(outcome) = answer else { return };
        let warning = outcome.detour.map(|detour| sentence(session.words().detour(&detour)));
        let segments = session.changed_segments(&outcome);
        let proposal =
            Proposal { step, rule, outcome, warning: warning.unwrap_or_default(), segments };
        match proposal.warning.is_empty() {
            true => apply(session, proposal),
            false => session.proposal = Some(proposal),
        }
    });
}

/// Makes the change, and repeats its warning.
pub fn apply(session: &mut Session, Proposal { step, rule, outcome, warning, .. }: Proposal) {
    let is_new = session.document().rule_index(rule.id()).is_none();
    let has_corners = held(session).is_some_and(|held| held.base.has_corners());
    session.controls.new_rule.take_if(|_| is_new);
    session.accept(step, outcome);
    if !warning.is_empty() {
        session.inform(warning);
    } else if is_new && has_corners && rule.kind == RuleKind::Radius {
        session.inform("The corners of this span stay, and do not count as bends");
    }
}

/// Makes each broken rule hold again if it can, and says why one cannot.
pub fn restore(session: &mut Session) {
    session.ask(Change::RestoreRules, |session, answer| {
        let first = answer.as_ref().ok().and_then(|outcome| outcome.unrestored.first());
        let cause = first.map(|refusal| sentence(session.words().refusal(refusal)));
        session.conclude("Restore rules", answer);
        session.conflict = cause;
    });
}

//! Adding, changing and removing rules, and taking them along when paths come and go.

use hodo_doc::{Document, Edit, Keeper, NamedPath, Rule, RuleKind};

use crate::editor::canvas::round_up;
use crate::editor::session::{NewRule, Session, Words, sentence};
use crate::editor::shaping::span::held;
use crate::wording::Wording;

/// Opens the form for a rule on the selected span, with a value that changes little or nothing.
pub fn begin(session: &mut Session, kind: RuleKind) {
    let Some(held) = held(session) else { return };
    let length = held.shown.arc_length();
    let radius = held.change().tightest_bend.map_or(length, |(radius, _)| radius);
    let step = round_up(radius.clamp(1e-3 * length, length) / 20.0);
    let value = match kind {
        RuleKind::Length => length,
        RuleKind::Radius => step * (radius.min(length) / step).floor().max(1.0),
        RuleKind::Clearance => round_up(length / 100.0),
        _ => session.controls.span.ease,
    };
    session.controls.span.is_matching = false;
    session.controls.new_rule =
        Some(NewRule { kind, value, others: Vec::new(), refusal: None, wants_keys: true });
}

/// The rule of the form, as far as it has been filled in.
pub fn drafted(session: &Session) -> Option<Rule> {
    let NewRule { kind, value, others, .. } = session.controls.new_rule.clone()?;
    Some(Rule::new(kind, value, session.document().lasting_span(session.selected().span?)?, others))
}

/// Adds the rule of the form. It takes the place of one that differs only in its value.
pub fn add(session: &mut Session) {
    let Some(rule) = drafted(session) else { return };
    let has_corners = held(session).is_some_and(|held| held.base.has_corners());
    let (mut rules, kind) = (session.document().rules.clone(), rule.kind);
    let is_same =
        |old: &Rule| (old.kind, &old.spans, &old.others) == (kind, &rule.spans, &rule.others);
    let index = rules.iter().position(is_same).unwrap_or(rules.len());
    rules.splice(index..rules.len().min(index + 1), [rule]);
    match (set(session, "Add rule", rules, &[index]), &mut session.controls.new_rule) {
        (Err(cause), Some(form)) => form.refusal = Some(sentence(cause)),
        (_, form) => *form = None,
    }
    if kind == RuleKind::Radius && has_corners && session.controls.new_rule.is_none() {
        session.inform("The corners of this span stay, and do not count as bends");
    }
}

/// Changes one rule, and reshapes the drawing to meet it.
pub fn change(
    session: &mut Session,
    step: &'static str,
    index: usize,
    change: impl FnOnce(&mut Rule),
) {
    let mut rules = session.document().rules.clone();
    change(&mut rules[index]);
    set(session, step, rules, &[index]).unwrap_or_else(|cause| session.refuse(cause));
}

pub fn remove(session: &mut Session, index: usize) {
    let mut rules = session.document().rules.clone();
    rules.remove(index);
    set(session, "Remove rule", rules, &[]).unwrap_or_else(|cause| session.refuse(cause));
}

/// Makes each broken rule hold again if it can, and says why one cannot.
pub fn restore(session: &mut Session) {
    let mut refusal = None;
    for index in session.broken_rules() {
        let rules = session.document().rules.clone();
        refusal = refusal.or(set(session, "Restore rules", rules, &[index]).err());
    }
    refusal.into_iter().for_each(|cause| session.refuse(cause));
}

/// Sets the list of rules, of which those that are `wanted` are made to hold. Or nothing changes.
fn set(
    session: &mut Session,
    step: &'static str,
    rules: Vec<Rule>,
    wanted: &[usize],
) -> Result<(), String> {
    let mut draft = Document::new(session.document().units, session.document().paths.clone());
    (draft.rules, draft.layers) = (rules, session.document().layers.clone());
    let mut paths = std::collections::BTreeMap::new();
    for &index in wanted {
        let kept = Keeper::enforce(&draft, index)
            .map_err(|conflict| Words(session, &draft).conflict(&conflict, Some(index)))?;
        for (i, named) in kept.paths {
            draft.paths[i] = named.clone();
            paths.insert(i, named);
        }
    }
    let paths: Vec<_> = paths.into_iter().collect();
    session.check_fit(&paths)?;
    // Its base may not meet the new rules.
    session.end_live(step);
    session.solving = Default::default();
    session.edit(step, Edit::Update(paths));
    session.edit(step, Edit::Rules(draft.rules));
    Ok(())
}

/// What the rules need to know of paths that are about to be taken out.
pub struct Departure {
    paths: Vec<NamedPath>,
    /// Each rule that names one, with its words and whether it held.
    rules: Vec<(usize, String, bool)>,
}

impl Departure {
    pub fn new(session: &Session, out: &[usize]) -> Self {
        let document = session.document();
        let named: std::collections::HashSet<_> =
            document.rules.iter().flat_map(Rule::paths).collect();
        let paths =
            out.iter().map(|&i| &document.paths[i]).filter(|path| named.contains(&path.id()));
        let paths: Vec<_> = paths.cloned().collect();
        let leaves =
            |&k: &usize| document.rules[k].paths().any(|id| paths.iter().any(|p| p.id() == id));
        let rules = (0..document.rules.len()).filter(leaves);
        let rules =
            rules.map(|k| (k, session.words().mention(k), !session.verdict(k).is_broken)).collect();
        Self { paths, rules }
    }

    /// Moves the rules to the paths with these indices, which have come in. Returns whether it
    /// could; if not, the open step is taken back.
    pub fn follow(self, session: &mut Session, step: &'static str, new: &[usize]) -> bool {
        let document = session.document();
        let new: Vec<_> = new.iter().map(|&i| &document.paths[i]).collect();
        let (mut followed, mut lost, mut wanted) = (Vec::new(), Vec::new(), Vec::new());
        for (k, words, held) in self.rules {
            let rule = document.rules[k].exchanged(&self.paths, &new);
            let rule = rule.filter(|rule| rule.check(document).is_ok());
            match &rule {
                // Closing a gap changes a length a little.
                Some(rule) if held && rule.is_on && !rule.holds(document) => {
                    wanted.push(k - lost.len())
                }
                Some(_) => {}
                None => lost.push(words),
            }
            followed.push((k, rule));
        }
        let lost = match &lost[..] {
            [first, _, _, ..] => format!("{first} and {} more rules", lost.len() - 1),
            _ => lost.join(" and "),
        };
        session.follow_rules(step, followed, &lost);
        if wanted.is_empty() {
            return true;
        }
        let met = set(session, step, session.document().rules.clone(), &wanted);
        met.inspect_err(|cause| {
            session.abort();
            session.warn(cause);
        })
        .is_ok()
    }
}

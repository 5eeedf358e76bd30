//! Adding, changing and removing rules, and taking them along when paths come and go.

use hodo_doc::{Document, Edit, Keeper, Kept, NamedPath, Rule, RuleKind};

use crate::editor::canvas::round_up;
use crate::editor::session::{NewRule, Proposal, Session, Words, sentence};
use crate::editor::shaping::sliding::{self, Sliding};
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
    session.controls.new_rule.as_ref()?;
    drafted_with(
        session,
        held(session).map(|held| sliding::chosen(session, &held)).unwrap_or_default(),
    )
}

/// The same if these ends of its span slide. A straight edge among the others stays straight.
pub fn drafted_with(session: &Session, ends: Sliding) -> Option<Rule> {
    let NewRule { kind, value, others, .. } = session.controls.new_rule.clone()?;
    let (document, place) = (session.document(), session.selected().span?);
    let mut rule = Rule::new(kind, value, document.lasting_span(place)?, others);
    let others = rule.others.iter().filter_map(|&other| document.locate(other));
    let others = others.map(|place| (place, sliding::usual(&document.paths[place.path], place)));
    let spans = [(place, ends)].into_iter().chain(others).filter(|_| kind.is_length());
    rule.slides = spans
        .flat_map(|(place, ends)| sliding::stored(&document.paths[place.path], place, ends))
        .collect();
    Some(rule)
}

/// The rules with a new one, and its index. It takes the place of one that differs only in its value
/// or its slides.
fn with_rule(session: &Session, rule: Rule) -> (Vec<Rule>, usize) {
    let mut rules = session.document().rules.clone();
    let is_same =
        |old: &Rule| (old.kind, &old.spans, &old.others) == (rule.kind, &rule.spans, &rule.others);
    let index = rules.iter().position(is_same).unwrap_or(rules.len());
    rules.splice(index..rules.len().min(index + 1), [rule]);
    (rules, index)
}

/// The paths that a new rule would change.
pub fn outcome(session: &Session, rule: Rule) -> Option<Kept> {
    let (rules, index) = with_rule(session, rule);
    Some(Kept::of(propose(session, "Add rule", rules, &[index]).ok()?.paths))
}

/// Adds the rule of the form.
pub fn add(session: &mut Session) {
    let Some(rule) = drafted(session) else { return };
    let (has_corners, kind) =
        (held(session).is_some_and(|held| held.base.has_corners()), rule.kind);
    let (rules, index) = with_rule(session, rule);
    match (offer(session, "Add rule", rules, index), &mut session.controls.new_rule) {
        (Err(cause), Some(form)) => form.refusal = Some(sentence(cause)),
        (_, Some(form)) if session.proposal.is_some() => form.refusal = None,
        (_, form) => *form = None,
    }
    if kind == RuleKind::Radius
        && has_corners
        && session.controls.new_rule.is_none()
        && session.notice.is_none()
    {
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
    offer(session, step, rules, index).unwrap_or_else(|cause| session.refuse(cause));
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

/// As [`set`], but a change that moves a curve out of proportion is only shown. Asking for the same
/// again applies it.
fn offer(
    session: &mut Session,
    step: &'static str,
    rules: Vec<Rule>,
    wanted: usize,
) -> Result<(), String> {
    let shown = session.proposal.take().filter(|shown| shown.rules == rules);
    let is_confirmed = shown.is_some();
    let mut proposal = shown.map_or_else(|| propose(session, step, rules, &[wanted]), Ok)?;
    if is_confirmed || proposal.warning.is_none() {
        apply(session, proposal);
    } else {
        proposal.segments = session.changed_segments(&proposal.paths);
        (session.proposal, session.conflict) = (Some(proposal), None);
    }
    Ok(())
}

/// Sets the list of rules, of which those that are `wanted` are made to hold. Or nothing changes.
fn set(
    session: &mut Session,
    step: &'static str,
    rules: Vec<Rule>,
    wanted: &[usize],
) -> Result<(), String> {
    let proposal = propose(session, step, rules, wanted)?;
    apply(session, proposal);
    Ok(())
}

/// Makes the change, and repeats its warning.
pub fn apply(session: &mut Session, Proposal { step, rules, paths, warning, .. }: Proposal) {
    // Its base may not meet the new rules.
    session.end_live(step);
    session.solving = Default::default();
    session.edit(step, Edit::Update(paths));
    session.edit(step, Edit::Rules(rules));
    warning.into_iter().for_each(|text| session.inform(text));
}

fn propose(
    session: &Session,
    step: &'static str,
    rules: Vec<Rule>,
    wanted: &[usize],
) -> Result<Proposal, String> {
    let mut draft = Document::new(session.document().units, session.document().paths.clone());
    (draft.rules, draft.layers) = (rules, session.document().layers.clone());
    let (mut paths, mut warning) = (std::collections::BTreeMap::new(), None);
    for &index in wanted {
        let kept = Keeper::enforce(&draft, index)
            .map_err(|conflict| Words(session, &draft).conflict(&conflict, Some(index)))?;
        warning = warning.or(kept.detour.map(|detour| sentence(session.words().detour(&detour))));
        for (i, named) in kept.paths {
            draft.paths[i] = named.clone();
            paths.insert(i, named);
        }
    }
    let paths: Vec<_> = paths.into_iter().collect();
    session.check_fit(&paths)?;
    Ok(Proposal { step, rules: draft.rules, paths, warning, segments: Vec::new() })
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

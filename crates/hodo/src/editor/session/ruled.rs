//! What the session knows of its rules, and how an edit gets past them.

use std::cell::OnceCell;
use std::collections::HashSet;

use hodo_core::{Complex, Segment};
use hodo_doc::{Conflict, Document, Edit, Kept, Manner, NamedPath, Rule, RuleKind, SpanPlace};

use super::Session;
use crate::editor::actions::paths;
use crate::editor::widgets::plain;
use crate::wording::Wording;

/// What follows the name of a path when a span of it is meant.
pub const PART: &str = " (part)";

/// How a rule stands.
#[derive(Clone, Copy)]
pub struct Verdict {
    /// Whether it is on and does not hold.
    pub is_broken: bool,
    /// The point that its label belongs to, and the curve's left there.
    pub anchor: Option<[Complex; 2]>,
    /// The length of its spans.
    pub size: f64,
    /// The index of their first path.
    pub path: usize,
}

/// New rules, with the paths that meet them.
pub struct Proposal {
    pub step: &'static str,
    pub rules: Vec<Rule>,
    pub paths: Vec<(usize, NamedPath)>,
    /// Why it is shown before it is applied, if it is.
    pub warning: Option<String>,
    /// The segments that would change.
    pub segments: Vec<Segment>,
}

/// One for each rule. Each is worked out when it is first needed, and kept until its paths change.
#[derive(Default)]
pub(super) struct Verdicts(Vec<OnceCell<Verdict>>);

impl Verdicts {
    pub fn new(document: &Document) -> Self {
        Self(vec![OnceCell::new(); document.rules.len()])
    }

    pub fn outdate(&mut self, document: &Document, paths: &[(usize, NamedPath)]) {
        if self.0.is_empty() {
            return;
        }
        let ids: HashSet<_> = paths.iter().map(|(i, _)| document.paths[*i].id()).collect();
        for (rule, verdict) in document.rules.iter().zip(&mut self.0) {
            if rule.paths().any(|id| ids.contains(&id)) {
                verdict.take();
            }
        }
    }
}

impl Verdict {
    fn new(rule: &Rule, document: &Document) -> Self {
        let place = document.locate(rule.spans[0]);
        let size = document.length_of(&rule.spans).unwrap_or(1.0);
        // Apart from each other, and from the middle, where the handle of the sliders starts.
        let share = match rule.kind {
            RuleKind::Radius => 0.62,
            RuleKind::Clearance => 0.82,
            _ => 0.3,
        };
        let anchor = place.and_then(|place| {
            let curves = || place.curves(&document.paths[place.path].path);
            let mut left = share * curves().map(Segment::arc_length).sum::<f64>();
            let segment = curves().find(|segment| {
                left -= segment.arc_length();
                left <= 0.0
            })?;
            let t = hodo_core::ArcLength::new(segment).parameter(segment.arc_length() + left);
            Some([segment.point(t), segment.tangent(t) * Complex::I])
        });
        let is_broken = rule.is_on && !rule.holds(document);
        Self { is_broken, anchor, size, path: place.map_or(0, |place| place.path) }
    }
}

/// Names and lengths as the panels write them, for the session's document or one that it may become.
pub struct Words<'a>(pub &'a Session, pub &'a Document);

impl Wording for Words<'_> {
    fn document(&self) -> &Document {
        self.1
    }

    fn span(&self, place: SpanPlace, is_whole: bool) -> String {
        let name = plain(&paths::name(self.1, place.path));
        if is_whole { name } else { name + PART }
    }

    fn length(&self, value: f64) -> String {
        self.0.length(value).brief(value)
    }

    /// In the drawing's own unit, which every field takes, since another would round it.
    fn exact_length(&self, value: f64) -> String {
        format!("{value} {}", self.1.units.symbol()).trim_end().replace('-', "−")
    }
}

impl Session {
    pub fn words(&self) -> Words<'_> {
        Words(self, self.document())
    }

    pub fn verdict(&self, rule: usize) -> Verdict {
        let document = self.document();
        *self.verdicts.0[rule].get_or_init(|| Verdict::new(&document.rules[rule], document))
    }

    pub fn broken_rules(&self) -> Vec<usize> {
        (0..self.document().rules.len()).filter(|&rule| self.verdict(rule).is_broken).collect()
    }

    /// These paths and whatever has to follow them, or why they cannot be.
    pub fn keep(&mut self, paths: Vec<(usize, NamedPath)>, manner: Manner) -> Result<Kept, String> {
        let document = self.history.document();
        if document.rules.is_empty() {
            return Ok(Kept::of(paths));
        }
        let held = self.selected.each_node().filter(|_| manner == Manner::Move);
        let held = held.map(|(i, node)| (document.paths[i].id(), document.paths[i].node_id(node)));
        let kept = self.solving.keeper.update(document, paths, &held.collect::<Vec<_>>(), manner);
        let kept = kept.map_err(|conflict| self.refusal(&conflict))?;
        self.check_fit(&kept.paths).map(|()| kept)
    }

    /// The segments of some changed paths that the document does not have yet.
    pub fn changed_segments(&self, paths: &[(usize, NamedPath)]) -> Vec<Segment> {
        let key = |own: &Segment| {
            [own.start, own.end()].map(|point| [point.re, point.im].map(f64::to_bits))
        };
        let each = paths.iter().flat_map(|(i, new)| {
            let old: HashSet<_> =
                self.document().paths[*i].path.segments().iter().map(key).collect();
            new.path.segments().iter().filter(move |own| !old.contains(&key(own))).copied()
        });
        each.collect()
    }

    /// Says why a change was not made, and lights up the rules that were in its way.
    pub fn refusal(&mut self, conflict: &Conflict) -> String {
        self.contacts.retain(|(rule, point)| point.is_some() && conflict.rules.contains(rule));
        self.contacts.extend(conflict.rules.iter().map(|&rule| (rule, None)));
        self.words().conflict(conflict, None)
    }

    /// Says why a rule cannot be as asked. That takes more room than the status bar has.
    pub fn refuse(&mut self, cause: String) {
        self.conflict = Some(super::sentence(cause));
    }

    /// Makes a change that keeps the rules.
    pub fn take(&mut self, step: &'static str, kept: Kept) {
        let lost: Vec<_> =
            kept.rules.iter().filter(|(_, new)| new.is_none()).map(|(k, _)| *k).collect();
        let names = self.words().list(&lost);
        self.edit(step, Edit::Update(kept.paths));
        self.contacts = kept.contacts;
        self.follow_rules(step, kept.rules, &names);
    }

    /// Gives rules, by their rising indices, new spans or none. `lost` names those that get none.
    pub fn follow_rules(
        &mut self,
        step: &'static str,
        new: Vec<(usize, Option<Rule>)>,
        lost: &str,
    ) {
        if new.is_empty() {
            return;
        }
        let mut rules: Vec<_> = self.document().rules.iter().cloned().map(Some).collect();
        new.into_iter().for_each(|(k, rule)| rules[k] = rule);
        self.edit(step, Edit::Rules(rules.into_iter().flatten().collect()));
        if !lost.is_empty() {
            self.warn(format!("Removed with its span: {lost}"));
        }
    }
}

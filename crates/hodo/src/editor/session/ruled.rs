//! What the session knows of its rules, and how it words them.

use std::cell::OnceCell;
use std::collections::HashSet;

use hodo_core::{Complex, Path, Segment};
use hodo_doc::change::{Outcome, Refusal};
use hodo_doc::{Document, NamedPath, Rule, SpanPlace};

use super::Session;
use crate::editor::widgets::plain;
use crate::wording::{Wording, path_name};

/// What follows the name of a path when a span of it is meant.
pub const PART: &str = " (part)";

/// How a rule stands.
#[derive(Clone, Copy)]
pub struct Verdict {
    /// Whether it is on and does not hold.
    pub is_broken: bool,
    /// The point that its label belongs to, and the curve's left there or the inside of the corner.
    pub label_at: Option<[Complex; 2]>,
    /// The length of its spans.
    pub size: f64,
    /// The index of their first path.
    pub path: usize,
}

/// A rule that would move a curve out of proportion, and so is shown before it is set.
pub struct Proposal {
    pub step: &'static str,
    pub rule: Rule,
    pub outcome: Outcome,
    pub warning: String,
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
        let label_at = place.and_then(|place| {
            let curves =
                Path::new(place.curves(&document.paths[place.path].path).copied().collect(), false)
                    .ok()?;
            let at = curves.at_length(rule.kind.description().label_at * curves.arc_length());
            let segment = &curves.segments()[at.segment];
            Some([segment.point(at.t), segment.tangent(at.t) * Complex::I])
        });
        let corner = rule.corners(&document.paths).and_then(|corners| {
            let &(path, node) = corners.first()?;
            Some([document.paths[path].path.node(node)?, document.paths[path].bisector(node)])
        });
        let label_at = corner.or(label_at);
        let is_broken = rule.is_on && !rule.holds(document);
        Self { is_broken, label_at, size, path: place.map_or(0, |place| place.path) }
    }
}

/// Names and lengths as the panels write them.
pub struct Words<'a>(&'a Session);

impl Wording for Words<'_> {
    fn document(&self) -> &Document {
        self.0.document()
    }

    fn span(&self, place: SpanPlace, is_whole: bool) -> String {
        let name = plain(&path_name(self.document(), place.path));
        if is_whole { name } else { name + PART }
    }

    /// The window shows no numbers of nodes, so a corner is named by where it lies on its path.
    fn corner(&self, path: usize, node: usize) -> String {
        let curve = &self.document().paths[path].path;
        let nodes = (0..curve.node_count()).filter_map(|node| curve.node(node));
        let centre = nodes.sum::<hodo_core::Complex>() / curve.node_count() as f64;
        let way = curve.node(node).unwrap_or(centre) - centre;
        let height = if way.im > 0.0 { "upper" } else { "lower" };
        let side = if way.re > 0.0 { "right" } else { "left" };
        format!("the {height} {side} corner of {}", plain(&path_name(self.document(), path)))
    }

    fn length(&self, value: f64) -> String {
        self.0.length(value).brief(value)
    }

    /// In the drawing's own unit, which every field takes, since another would round it.
    fn exact_length(&self, value: f64) -> String {
        format!("{value} {}", self.document().units.symbol()).trim_end().replace('-', "−")
    }
}

impl Session {
    pub fn words(&self) -> Words<'_> {
        Words(self)
    }

    pub fn verdict(&self, rule: usize) -> Verdict {
        let document = self.document();
        *self.verdicts.0[rule].get_or_init(|| Verdict::new(&document.rules[rule], document))
    }

    pub fn broken_rules(&self) -> Vec<usize> {
        (0..self.document().rules.len()).filter(|&rule| self.verdict(rule).is_broken).collect()
    }

    /// The segments that an outcome would change.
    pub fn changed_segments(&self, outcome: &Outcome) -> Vec<Segment> {
        let key = |segment: &Segment| {
            [segment.start, segment.end()].map(|point| [point.re, point.im].map(f64::to_bits))
        };
        let each = outcome.paths().flat_map(|(i, new)| {
            let old: HashSet<_> =
                self.document().paths[*i].path.segments().iter().map(key).collect();
            new.path.segments().iter().filter(move |segment| !old.contains(&key(segment))).copied()
        });
        each.collect()
    }

    /// Says why a change was not made, and lights up the rules that were in its way.
    pub fn explain(&mut self, refusal: &Refusal) -> String {
        match refusal {
            Refusal::Pinned { .. } => {
                return "this would move a pinned node; Shift+P lets it go".to_owned();
            }
            Refusal::Conflict { conflict, wanted: None, .. } => {
                self.contacts
                    .retain(|(rule, point)| point.is_some() && conflict.rules.contains(rule));
                self.contacts.extend(conflict.rules.iter().map(|&rule| (rule, None)));
            }
            _ => {}
        }
        self.words().refusal(refusal)
    }
}

//! Spans and rules that end at marks.
//!
//! A span runs between nodes, so the path gets a node at the mark, which does not change the curve.
//! A mark that goes with a point of the curve then stays on that node by itself. One that keeps a
//! length would leave it when the curve is stretched, so a rule gives that stretch the same length.

use std::collections::{BTreeMap, BTreeSet};

use hodo_core::{ArcLength, CurveError};

use crate::{
    Document, Mark, MarkId, NamedPath, PathAnchor, PlacedMark, Placement, Rule, RuleKind, Span,
};

/// A mark is on a node if it is within this share of a segment's length of it. A segment cannot be
/// split much nearer to its end.
const ON_NODE: f64 = 2e-6;

/// The node at a length from the start of a path, if there is one.
fn node_at(named: &NamedPath, along: f64) -> Option<usize> {
    let at = named.path.at_length(along);
    let segment = &named.path.segments()[at.segment];
    match ArcLength::new(segment).at(at.t) / segment.arc_length() {
        ..ON_NODE => Some(at.segment),
        share => (share > 1.0 - ON_NODE).then(|| named.path.end_node(at.segment)),
    }
}

impl Document {
    /// The node that a mark is on, if it is on one.
    pub fn node_of_mark(&self, placed: &PlacedMark) -> Option<usize> {
        node_at(&self.paths[placed.path], placed.along).filter(|_| !placed.is_broken)
    }

    /// Some places of marks, and those that they are matched to.
    fn with_sources(&self, all: &[PlacedMark], ids: &[MarkId]) -> Vec<PlacedMark> {
        let (mut found, mut seen) = (Vec::new(), BTreeSet::new());
        for mut next in ids.iter().copied().map(Some) {
            while let Some(placed) = next
                .filter(|id| seen.insert(*id))
                .and_then(|id| all.iter().find(|placed| placed.id == id))
            {
                found.push(*placed);
                next = self.marks[placed.mark].source();
            }
        }
        found
    }

    /// The paths that need a node at one of these marks or at those that they are matched to, each
    /// with its index; and all the marks after that.
    #[expect(clippy::type_complexity, reason = "they are the contents of two edits")]
    pub(crate) fn with_nodes_at(
        &self,
        ids: &[MarkId],
    ) -> Result<(Vec<(usize, NamedPath)>, Vec<Mark>), CurveError> {
        let (mut paths, mut marks) = (BTreeMap::new(), self.marks.clone());
        for placed in
            self.with_sources(&self.placed_marks(), ids).iter().filter(|placed| !placed.is_broken)
        {
            let named = paths.get(&placed.path).unwrap_or(&self.paths[placed.path]);
            if node_at(named, placed.along).is_none() {
                let at = named.path.at_length(placed.along);
                paths.insert(
                    placed.path,
                    named.rebuilt(named.path.with_node_inserted(at.segment, at.t)?),
                );
            }
            let named = paths.get(&placed.path).unwrap_or(&self.paths[placed.path]);
            if let Placement::Point(anchor) = &mut marks[placed.mark].placement
                && let (0, Some(node)) = (placed.id.number, node_at(named, placed.along))
            {
                *anchor = PathAnchor::along(named, node, 0.0);
            }
        }
        Ok((paths.into_iter().collect(), marks))
    }

    /// The rules that keep marks on the nodes at which the spans of a rule of length end, as far as
    /// the document lacks them.
    pub(crate) fn rules_for_marks(&self, rule: &Rule) -> Vec<Rule> {
        let all = if rule.kind.is_length() { self.placed_marks() } else { Vec::new() };
        let is_an_end = |placed: &&PlacedMark| {
            let named = &self.paths[placed.path];
            let spans =
                rule.spans.iter().chain(&rule.others).filter(|span| span.path == named.id());
            let mut ends = spans.flat_map(|span| span.nodes).flatten().peekable();
            ends.peek().is_some()
                && self
                    .node_of_mark(placed)
                    .is_some_and(|node| ends.any(|end| end == named.node_id(node)))
        };
        let ids: Vec<_> = all.iter().filter(is_an_end).map(|placed| placed.id).collect();
        let mut rules = Vec::new();
        for new in
            self.with_sources(&all, &ids).iter().filter_map(|placed| self.rule_for(placed, &all))
        {
            let is_new =
                !self.rules.iter().chain(&rules).chain([rule]).any(|old| new.replaces(old));
            rules.extend((is_new && new.check(self).is_ok() && new.holds(self)).then_some(new));
        }
        rules
    }

    /// The rule that asks of a mark's node what the mark keeps.
    fn rule_for(&self, placed: &PlacedMark, all: &[PlacedMark]) -> Option<Rule> {
        let placement = self.marks[placed.mark].placement;
        let side = usize::from(placement.is_from_end());
        let (own, distance) = (self.stretch(placed, side)?, placed.distances[side]);
        Some(match placement {
            Placement::Point(_) => return None,
            Placement::Along(_) => Rule::new(RuleKind::Length, distance, own, Vec::new()),
            Placement::Share(_) => {
                let percent = 100.0 * (distance / placed.distances[1] - 1.0);
                Rule::new(RuleKind::EqualPercent, percent, own, vec![self.stretch(placed, 1)?])
            }
            Placement::Matched { source, ease, from_end: [_, from_end] } => {
                let (source, side) =
                    (all.iter().find(|other| other.id == source)?, usize::from(from_end));
                let ease =
                    ease + placed.id.number as f64 * self.marks[placed.mark].step.unwrap_or(0.0);
                Rule::new(RuleKind::Equal, ease, own, vec![self.stretch(source, side)?])
            }
        })
    }

    /// The span between the node of a mark and the start of the mark's span, or with a `side` of 1
    /// its end. `None` if there is no such span of nodes.
    fn stretch(&self, placed: &PlacedMark, side: usize) -> Option<Span> {
        let (mark, named) = (&self.marks[placed.mark], &self.paths[placed.path]);
        let (mut nodes, side) =
            (self.span(self.locate(mark.span)?)?.nodes?, side ^ usize::from(mark.is_turned));
        nodes[1 - side] = named.node_id(self.node_of_mark(placed)?);
        (mark.ends[side].is_none() && nodes[0] != nodes[1])
            .then_some(Span { nodes: Some(nodes), ..mark.span })
    }
}

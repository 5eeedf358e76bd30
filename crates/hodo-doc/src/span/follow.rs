//! Where spans are after their paths have been edited.
//!
//! While a path keeps its form, the ids of its nodes tell. Where paths are split, joined, opened,
//! closed or reversed, the segments stay where they were, and each is looked for by its middle.

use std::collections::HashMap;

use hodo_core::{Complex, Segment};

use crate::identity::sorting_key;
use crate::{NamedPath, PathId, Span, SpanPlace};

/// A segment is found again if its middle has moved by less than this share of its length.
const NEAR: f64 = 0.25;

/// What is left of some spans after the paths `old` have been split, joined or deleted, and `new`
/// have come in their place; and whether none is lost.
pub(crate) fn exchanged(
    spans: &[Span],
    old: &[&NamedPath],
    new: &[&NamedPath],
) -> (Vec<Span>, bool) {
    let (mut search, mut kept) = (Search::new(new), Vec::new());
    let (old, mut is_whole): (HashMap<_, _>, _) =
        (old.iter().map(|named| (named.id(), *named)).collect(), true);
    for &span in spans {
        match old.get(&span.path) {
            Some(named) => is_whole &= search.take(span, named),
            None => kept.push(span),
        }
    }
    ([search.runs(), kept].concat(), is_whole)
}

/// Those of the paths `new` that have segments of `old`, each with whether it travels most of them
/// the other way.
pub(crate) fn successors(old: &[&NamedPath], new: &[&NamedPath]) -> Vec<(PathId, bool)> {
    let (mut search, mut headway) = (Search::new(new), vec![None; new.len()]);
    for named in old {
        for segment in named.path.segments() {
            if let Some((k, i)) = search.take_one(segment, named) {
                let turn = new[k].path.segments()[i].tangent(0.5) * segment.tangent(0.5).conj();
                *headway[k].get_or_insert(0.0) += turn.re * segment.arc_length();
            }
        }
    }
    new.iter().zip(headway).filter_map(|(named, sum)| Some((named.id(), sum? < 0.0))).collect()
}

pub(crate) fn is_reversal(old: &NamedPath, new: &NamedPath) -> bool {
    old.path.node_count() == new.path.node_count() && new.path == old.path.reversed()
}

/// As [`exchanged`], after one path has been edited.
pub(crate) fn updated(spans: &[Span], old: &NamedPath, new: &NamedPath) -> (Vec<Span>, bool) {
    if old.path.is_closed() != new.path.is_closed() || is_reversal(old, new) {
        return exchanged(spans, &[old], &[new]);
    }
    let image = |&span: &Span| match span.path == old.id() {
        true => between_survivors(span, old, new),
        false => Some(span),
    };
    let left: Vec<_> = spans.iter().filter_map(image).collect();
    let is_whole = left.len() == spans.len();
    (left, is_whole)
}

/// An end that is gone gives way to the nearest node that is new, or that was inside the span.
fn between_survivors(span: Span, old: &NamedPath, new: &NamedPath) -> Option<Span> {
    let Some(ends) = span.nodes.filter(|ends| ends.iter().any(|&id| new.node_index(id).is_none()))
    else {
        return Some(span);
    };
    let (place, count) = (old.place_of(span, 0)?, old.path.node_count());
    let was_inside = |node: &usize| {
        old.node_index(new.node_id(*node))
            .is_none_or(|own| (own + count - place.first) % count <= place.count)
    };
    let nearest = |id| {
        let at = old.path.node(old.node_index(id)?)?;
        let away = |&node: &usize| new.path.node(node).map_or(f64::INFINITY, |p| (p - at).norm());
        let nodes = (0..new.path.node_count()).filter(was_inside);
        Some(new.node_id(nodes.min_by(|a, b| away(a).total_cmp(&away(b)))?))
    };
    let [from, to] = ends.map(|id| new.node_index(id).map(|_| id).or_else(|| nearest(id)));
    (from != to || ends[0] == ends[1]).then_some(Span { nodes: Some([from?, to?]), ..span })
}

/// Finds old segments among those of the new paths.
struct Search<'a> {
    new: &'a [&'a NamedPath],
    /// The middle of each segment, with its path and its index, in the order of their keys.
    middles: Vec<(Complex, usize, usize)>,
    taken: Vec<Vec<bool>>,
}

impl<'a> Search<'a> {
    fn new(new: &'a [&'a NamedPath]) -> Self {
        let mut middles = Vec::new();
        for (k, named) in new.iter().enumerate() {
            let segments = named.path.segments().iter().enumerate();
            middles.extend(segments.map(|(i, segment)| (segment.point(0.5), k, i)));
        }
        middles.sort_by(|a, b| sorting_key(a.0).total_cmp(&sorting_key(b.0)));
        let taken = new.iter().map(|named| vec![false; named.path.segments().len()]).collect();
        Self { new, middles, taken }
    }

    /// Marks the segments of a span. Returns whether any was found.
    fn take(&mut self, span: Span, old: &NamedPath) -> bool {
        let segments = old.place_of(span, 0).into_iter().flat_map(|place| place.curves(&old.path));
        segments.filter(|segment| self.take_one(segment, old).is_some()).count() > 0
    }

    /// Gives the number of the new path, and the index in it.
    fn take_one(&mut self, segment: &Segment, old: &NamedPath) -> Option<(usize, usize)> {
        let (at, reach) = (segment.point(0.5), NEAR * segment.arc_length());
        let first =
            self.middles.partition_point(|other| sorting_key(other.0) < sorting_key(at) - reach);
        let near = self.middles[first..]
            .iter()
            .take_while(|other| sorting_key(other.0) <= sorting_key(at) + reach);
        let near =
            near.map(|&(other, k, i)| ((other - at).norm(), self.new[k].id() != old.id(), k, i));
        let free = near.filter(|&(away, _, k, i)| away <= reach && !self.taken[k][i]);
        let (.., k, i) = free.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))?;
        self.taken[k][i] = true;
        Some((k, i))
    }

    fn runs(&self) -> Vec<Span> {
        self.new.iter().zip(&self.taken).flat_map(|(named, taken)| runs(named, taken)).collect()
    }
}

fn runs(named: &NamedPath, taken: &[bool]) -> Vec<Span> {
    let (path, all) = (named.id(), taken.len());
    if !taken.contains(&false) {
        return vec![Span { path, nodes: None }];
    }
    let goes_on = |i: usize| (i < all || named.path.is_closed()) && taken[i % all];
    let starts =
        (0..all).filter(|&i| taken[i] && !goes_on(if i > 0 { i - 1 } else { 2 * all - 1 }));
    let span = |first: usize| {
        let count = (first..).take_while(|&i| goes_on(i)).count();
        let ends = SpanPlace { path: 0, first, count }.ends(&named.path);
        Span { path, nodes: Some(ends.map(|node| named.node_id(node))) }
    };
    starts.map(span).collect()
}

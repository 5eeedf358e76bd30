//! What has become of paths, and of spans on them, in one change. Rules, anchors and attached
//! things all follow their paths through this.
//!
//! While a path keeps its form, the ids of its nodes tell. Where paths are split, joined, opened,
//! closed or reversed, the segments stay where they were, and each is looked for by its middle.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use hodo_core::{Complex, Segment};

use super::path::sorting_key;
use crate::{NamedPath, PathId, Span, SpanPlace};

/// A segment is found again if its middle has moved by less than this share of its length.
const NEAR: f64 = 0.25;

/// Paths as they were, and those that have taken their place.
pub(crate) struct Succession<'a> {
    old: HashMap<PathId, &'a NamedPath>,
    new: Vec<&'a NamedPath>,
    new_by_id: HashMap<PathId, &'a NamedPath>,
    /// Whether paths were split, joined or deleted. If not, each old one is the new one with its id.
    pub is_exchange: bool,
}

impl<'a> Succession<'a> {
    pub fn new(
        old: impl IntoIterator<Item = &'a NamedPath>,
        new: impl IntoIterator<Item = &'a NamedPath>,
        is_exchange: bool,
    ) -> Self {
        let (by_id, new) = (|named: &'a NamedPath| (named.id(), named), Vec::from_iter(new));
        let new_by_id = new.iter().copied().map(by_id).collect();
        Self { old: old.into_iter().map(by_id).collect(), new, new_by_id, is_exchange }
    }

    /// A path as it was, if the change touches it.
    pub fn old(&self, id: PathId) -> Option<&'a NamedPath> {
        self.old.get(&id).copied()
    }

    /// Every path as it was, given every path as it is.
    pub fn all_before(&self, now: &'a [NamedPath]) -> impl Iterator<Item = &'a NamedPath> {
        let untouched = now.iter().filter(|named| self.new_path(named.id()).is_none());
        untouched.chain(self.old.values().copied())
    }

    pub fn new_path(&self, id: PathId) -> Option<&'a NamedPath> {
        self.new_by_id.get(&id).copied()
    }

    /// The new paths in which the segments of an old one may be.
    pub fn candidates(&self, id: PathId) -> Vec<&'a NamedPath> {
        if self.is_exchange { self.new.clone() } else { Vec::from_iter(self.new_path(id)) }
    }

    /// An old path as it is now, if it has kept its form so that the ids of its nodes tell.
    pub fn in_same_form(&self, old: &NamedPath) -> Option<&'a NamedPath> {
        let new = self.new_path(old.id()).filter(|_| !self.is_exchange)?;
        (old.path.is_closed() == new.path.is_closed() && !is_reversal(old, new)).then_some(new)
    }

    /// Whether an old path is now the same curve, travelled the other way.
    pub fn reverses(&self, old: &NamedPath) -> bool {
        !self.is_exchange && self.new_path(old.id()).is_some_and(|new| is_reversal(old, new))
    }

    /// What is left of some spans, and whether none is lost.
    pub fn spans(&self, spans: &[Span]) -> (Vec<Span>, bool) {
        let (mut left, mut is_whole) = (Vec::new(), true);
        // One search serves all the paths of an exchange, so that spans which are joined become one.
        let mut searches = BTreeMap::new();
        for &span in spans {
            let Some(old) = self.old(span.path) else {
                left.push(span);
                continue;
            };
            is_whole &= match self.in_same_form(old) {
                Some(new) => {
                    between_survivors(span, old, new).map(|span| left.push(span)).is_some()
                }
                None => searches
                    .entry((!self.is_exchange).then_some(span.path))
                    .or_insert_with(|| Search::new(self.candidates(span.path)))
                    .take(span, old),
            };
        }
        (searches.values().flat_map(Search::runs).chain(left).collect(), is_whole)
    }

    /// The paths that have the segments of these now, each with whether it travels most of them the
    /// other way.
    pub fn paths(&self, ids: &[PathId]) -> BTreeMap<PathId, bool> {
        let (mut found, mut search) = (BTreeMap::new(), None);
        let mut headway = BTreeMap::<_, f64>::new();
        for id in BTreeSet::from_iter(ids.iter().copied()) {
            match (self.old(id), self.new_path(id)) {
                (Some(old), _) if self.is_exchange => {
                    let search = search.get_or_insert_with(|| Search::new(self.new.clone()));
                    for segment in old.path.segments() {
                        let Some((k, i)) = search.take_one(segment, old) else { continue };
                        let turn = self.new[k].path.segments()[i].tangent(0.5)
                            * segment.tangent(0.5).conj();
                        *headway.entry(self.new[k].id()).or_default() +=
                            turn.re * segment.arc_length();
                    }
                }
                (old, new) => {
                    _ = found.insert(id, old.zip(new).is_some_and(|(a, b)| is_reversal(a, b)))
                }
            }
        }
        found.extend(headway.into_iter().map(|(id, sum)| (id, sum < 0.0)));
        found
    }
}

fn is_reversal(old: &NamedPath, new: &NamedPath) -> bool {
    // This is asked for each attached thing in each frame, so the cheap tests come first.
    let (first, last) = (new.path.segments().first(), old.path.segments().last());
    old.path.node_count() == new.path.node_count()
        && first.map(|first| first.preimage) == last.map(|last| last.reversed().preimage)
        && new.path == old.path.reversed()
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
            .is_none_or(|index| (index + count - place.first) % count <= place.count)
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
    new: Vec<&'a NamedPath>,
    /// The middle of each segment, with its path and its index, in the order of their keys.
    middles: Vec<(Complex, usize, usize)>,
    taken: Vec<Vec<bool>>,
}

impl<'a> Search<'a> {
    fn new(new: Vec<&'a NamedPath>) -> Self {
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

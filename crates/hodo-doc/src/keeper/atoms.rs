//! Paths cut at every node where a rule's span ends. Each piece, an *atom*, lies wholly inside or
//! outside each span, so the lengths of atoms are all that the equations need.

use std::collections::{BTreeMap, BTreeSet};

use super::sums::Sum;
use crate::{Document, Span, SpanPlace};

pub(super) struct Atoms {
    /// Those of one path follow each other, in its order.
    pub spans: Vec<Span>,
    places: Vec<SpanPlace>,
    /// The atom that goes on from each, if one span of a rule holds both.
    next: Vec<Option<usize>>,
    /// For each rule, the atoms of each of its spans.
    pub of_spans: Vec<Vec<Vec<usize>>>,
    /// For each rule, those of the others whose length it takes.
    pub others: Vec<Vec<usize>>,
    /// Those of the spans that were set apart.
    pub apart: Vec<Vec<usize>>,
}

impl Atoms {
    /// No [run](Self::runs) passes an end of a span that is `apart`. `None` if a span is gone.
    pub fn new(document: &Document, apart: &[Span]) -> Option<Self> {
        let locate = |spans: &[Span]| -> Option<Vec<_>> {
            spans.iter().map(|&span| document.locate(span)).collect()
        };
        let (apart, mut ruled) = (locate(apart)?, Vec::new());
        for rule in &document.rules {
            let others = if rule.kind.is_length() { &rule.others[..] } else { &[] };
            let spans = if rule.kind.is_angle() { &[] } else { &rule.spans[..] };
            ruled.push([locate(spans)?, locate(others)?]);
        }
        let mut cuts = BTreeMap::<_, BTreeSet<_>>::new();
        for place in ruled.iter().flatten().flatten().chain(&apart) {
            cuts.entry(place.path)
                .or_default()
                .extend(place.ends(&document.paths[place.path].path));
        }
        let size = |path: usize| document.paths[path].path.segments().len();
        let mut places = Vec::new();
        for (path, cuts) in cuts {
            let round = cuts.first().filter(|_| document.paths[path].path.is_closed());
            let ends = cuts.iter().copied().skip(1).chain(round.map(|first| first + size(path)));
            let place = |(&first, end)| SpanPlace { path, first, count: end - first };
            places.extend(cuts.iter().zip(ends).map(place));
        }

        let inside = |span: &SpanPlace| {
            let past =
                |&k: &usize| (places[k].first + size(span.path) - span.first) % size(span.path);
            let on_path = (0..places.len()).filter(|&k| places[k].path == span.path);
            let mut atoms: Vec<_> = on_path.filter(|k| past(k) < span.count).collect();
            atoms.sort_by_key(past);
            atoms
        };
        let is_loop = |span: &SpanPlace| {
            span.count == size(span.path) && document.paths[span.path].path.is_closed()
        };
        let mut next = vec![None; places.len()];
        for (span, atoms) in ruled.iter().flatten().flatten().map(|span| (span, inside(span))) {
            let after = atoms.iter().skip(1).chain(atoms.first().filter(|_| is_loop(span)));
            atoms.iter().zip(after).for_each(|(&atom, &after)| next[atom] = Some(after));
        }
        for atoms in apart.iter().filter(|span| !is_loop(span)).map(inside) {
            next[atoms[atoms.len() - 1]] = None;
            next.iter_mut().for_each(|next| *next = next.filter(|&after| after != atoms[0]));
        }
        Some(Self {
            spans: places.iter().map(|&place| document.span(place)).collect::<Option<_>>()?,
            next,
            of_spans: ruled.iter().map(|[places, _]| places.iter().map(inside).collect()).collect(),
            others: ruled
                .iter()
                .map(|[_, others]| others.iter().flat_map(inside).collect())
                .collect(),
            apart: apart.iter().map(inside).collect(),
            places,
        })
    }

    /// Finds the atoms again after their paths have gained nodes.
    pub fn relocate(&mut self, document: &Document) {
        for (place, &span) in self.places.iter_mut().zip(&self.spans) {
            *place = document.locate(span).unwrap_or(*place);
        }
    }

    pub fn place(&self, run: &[usize]) -> SpanPlace {
        let count = run.iter().map(|&atom| self.places[atom].count).sum();
        SpanPlace { count, ..self.places[run[0]] }
    }

    /// Whether an atom lies wholly inside a span.
    pub fn is_inside(&self, atom: usize, span: Span, document: &Document) -> bool {
        let piece = self.places[atom];
        let holds = |place: SpanPlace| place.holds(piece, &document.paths[piece.path].path);
        span.path == self.spans[atom].path && document.locate(span).is_some_and(holds)
    }

    pub fn lengths(&self, document: &Document) -> Vec<f64> {
        self.places.iter().map(|place| place.length(&document.paths[place.path].path)).collect()
    }

    pub fn chords(&self, document: &Document) -> Vec<f64> {
        let chord = |place: &SpanPlace| {
            let path = &document.paths[place.path].path;
            let [from, to] = place.ends(path).map(|node| path.node(node).unwrap_or_default());
            (to - from).norm()
        };
        self.places.iter().map(chord).collect()
    }

    /// The equation of each rule that is one.
    pub fn sums(&self, document: &Document) -> Vec<Sum> {
        let rules = document.rules.iter().enumerate().filter(|(_, rule)| rule.kind.is_length());
        let sum = |(k, rule): (usize, &crate::Rule)| {
            let (factor, total) = rule.equation();
            let mut weights = vec![0.0; self.places.len()];
            self.of_spans[k].iter().flatten().for_each(|&atom| weights[atom] += 1.0);
            self.others[k].iter().for_each(|&atom| weights[atom] -= factor);
            let size = document.length_of(&rule.spans).unwrap_or_default();
            Sum {
                weights,
                total,
                size,
                mix: (0..self.of_spans.len()).map(|j| f64::from(j == k)).collect(),
            }
        };
        rules.map(sum).collect()
    }

    /// The chosen atoms, in runs that are each reshaped as one curve.
    pub fn runs(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let mut left: BTreeSet<_> = (0..self.places.len()).filter(|&k| is_chosen(k)).collect();
        let mut runs = Vec::new();
        // Only in a loop does every atom follow another.
        let is_first =
            |left: &BTreeSet<usize>, atom| left.iter().all(|&k| self.next[k] != Some(atom));
        while let Some(&first) = left.iter().find(|&&atom| is_first(&left, atom)).or(left.first()) {
            let onward = std::iter::successors(Some(first), |&atom| self.next[atom]);
            runs.push(onward.take_while(|atom| left.remove(atom)).collect());
        }
        runs
    }
}

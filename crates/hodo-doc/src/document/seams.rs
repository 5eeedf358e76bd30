//! The lengths of seams in every size.

use crate::model::pairing::Pairing;
use crate::model::ruler::Ruler;
use crate::{Document, Span};

/// One seam of a graded pattern.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Seam {
    /// The index of its rule in the size on show, if it has one.
    pub rule: Option<usize>,
    /// For each size that has it, its length.
    pub lengths: Vec<Option<f64>>,
    /// The same for what it is linked to. It is empty unless the rule is a link.
    pub others: Vec<Option<f64>>,
}

impl Document {
    /// A chosen span, and then each seam of the size on show whose length has a rule.
    #[doc(hidden)]
    pub fn seams(&self, chosen: Option<Span>) -> Vec<Seam> {
        let Some(shown) = self.shown_size() else { return Vec::new() };
        let twins = self.twins(shown);
        let of_span = |span: Span| {
            let lengths = twins.iter().map(|twins| {
                let place = self.locate(span)?;
                let [own, twin] = [place.path, self.path_index(*twins.get(&span.path)?)?]
                    .map(|i| Ruler::new(&self.paths[i]));
                let pairing = Pairing::of_twins([&own, &twin])?;
                let [from, to] = place
                    .ends(&own.named.path)
                    .map(|node| twin.wrapped(pairing.across(0, own.at_node(node))));
                Some(twin.between(from, to))
            });
            Seam { rule: None, lengths: lengths.collect(), others: Vec::new() }
        };
        let of_rule = |k: usize| {
            let rules = || twins.iter().map(|twins| Some(&self.rules[self.twin_rule(k, twins)?]));
            let lengths = rules().map(|rule| self.length_of(&rule?.spans)).collect();
            let others = rules()
                .filter(|_| self.rules[k].kind.is_link())
                .map(|rule| self.length_of(&rule?.others));
            Seam { rule: Some(k), lengths, others: others.collect() }
        };
        let ruled = (0..self.rules.len()).filter(|&k| {
            self.rules[k].kind.is_length()
                && twins[shown].contains_key(&self.rules[k].spans[0].path)
        });
        chosen.map(of_span).into_iter().chain(ruled.map(of_rule)).collect()
    }
}

//! Holding rules against a document.

use crate::rule::angle::SAME_ANGLE;
use crate::rule::{Demand, ENOUGH, EQUAL};
use crate::{Document, Reading, Rule, RuleId, SpanPlace};

impl Document {
    /// Whether a rule that is on names a path.
    pub fn is_ruled(&self, path: usize) -> bool {
        let names = |id| self.rules.iter().any(|rule| rule.is_on && rule.paths().any(|p| p == id));
        self.paths.get(path).is_some_and(|named| names(named.id()))
    }

    /// The index of a rule, if the document still has it.
    pub fn rule_index(&self, id: RuleId) -> Option<usize> {
        self.rules.iter().position(|rule| rule.id() == id)
    }

    /// The indices of the rules that are on and do not hold.
    pub fn broken_rules(&self) -> Vec<usize> {
        (0..self.rules.len())
            .filter(|&k| self.rules[k].is_on && !self.rules[k].holds(self))
            .collect()
    }
}

impl Rule {
    /// Why it makes no sense in a document, if it makes none.
    pub fn check(&self, document: &Document) -> Result<(), &'static str> {
        self.check_form()?;
        if self.kind.is_angle() {
            return match self.corners(&document.paths).ok_or("its corner is gone")?[..] {
                [own, other] if own == other => Err("it names one corner twice"),
                _ => Ok(()),
            };
        }
        // Several spans may keep clear of each other.
        let is_mutual = self.kind.has_obstacles() && self.spans.len() > 1;
        let others = self.others.iter().filter(|other| !(is_mutual && self.spans.contains(other)));
        let places = self.spans.iter().chain(others).map(|&span| document.locate(span));
        let places = places.collect::<Option<Vec<_>>>().ok_or("its span is gone")?;
        let overlaps = |(k, a): (usize, &SpanPlace)| {
            places[..k]
                .iter()
                .any(|&b| b.path == a.path && a.overlaps(b, &document.paths[a.path].path))
        };
        if places.iter().enumerate().any(overlaps) {
            Err("two of its spans overlap")
        } else {
            Ok(())
        }
    }

    /// Why a rule of angles cannot be set on its nodes, if it cannot.
    pub(crate) fn check_corners(&self, document: &Document) -> Result<(), &'static str> {
        for (path, node) in self.corners(&document.paths).unwrap_or_default() {
            match document.paths[path].join(node) {
                None if document.fold_of(path).is_none() => {
                    return Err("an end of an open path has an angle only if the path has a fold");
                }
                None | Some(hodo_core::Join::Corner) => {}
                Some(_) => {
                    return Err("the path is smooth at that node, and only a corner has an angle");
                }
            }
        }
        Ok(())
    }

    /// Measures it exactly; `None` if a span is gone.
    pub fn reading(&self, document: &Document) -> Option<Reading> {
        self.measure(document, f64::INFINITY)
    }

    /// Whether it holds, be it on or off. This is quicker than a [`reading`](Self::reading).
    pub fn holds(&self, document: &Document) -> bool {
        self.measure(document, (1.0 - ENOUGH) * self.value).is_some_and(|reading| reading.holds)
    }

    /// The value at which it would only just hold as the document is. A straight span's radius is infinite.
    pub fn present_value(&self, document: &Document) -> Option<f64> {
        let (value, others) = (self.reading(document)?.value, document.length_of(&self.others)?);
        Some(match self.kind.description() {
            kind if kind.is_percent => 100.0 * (value / others - 1.0),
            _ if self.kind.is_link() => value - others,
            _ => value,
        })
    }

    /// A radius or a distance that is not `below` a limit is given as infinite.
    fn measure(&self, document: &Document, below: f64) -> Option<Reading> {
        Some(match self.kind.description().demand {
            Demand::Equation => {
                let (value, (factor, added)) = (document.length_of(&self.spans)?, self.equation());
                let target = factor * document.length_of(&self.others)? + added;
                Reading { value, target, holds: (value - target).abs() <= EQUAL * target }
            }
            Demand::Angle => {
                let (value, target) = (self.angle_sum(&document.paths)?, self.value);
                Reading { value, target, holds: (value - target).abs() <= SAME_ANGLE }
            }
            Demand::Limit { measure, .. } => {
                let (value, target) = (measure(self, &document.paths, below)?, self.value);
                Reading { value, target, holds: value >= (1.0 - ENOUGH) * target }
            }
        })
    }
}

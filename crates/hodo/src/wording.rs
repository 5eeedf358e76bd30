//! Rules and their conflicts in words, for the editor and the command line alike.

use hodo_core::NoSolution;
use hodo_doc::{Conflict, Detour, Document, Rule, RuleKind, Span, SpanPlace};

/// A message names this many rules at most.
const MOST_NAMED: usize = 4;

/// "A", "A and B", "A, B and C".
pub fn listed(items: &[String]) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}

/// How one front end writes the parts of a sentence.
pub trait Wording {
    fn document(&self) -> &Document;

    /// `is_whole` says whether it is all of its path.
    fn span(&self, place: SpanPlace, is_whole: bool) -> String;

    fn length(&self, value: f64) -> String;

    /// A length with all its digits, as it has to be typed.
    fn exact_length(&self, value: f64) -> String;

    /// The rule with this index, inside a sentence.
    fn mention(&self, index: usize) -> String {
        format!("“{}”", self.rule(&self.document().rules[index]))
    }

    fn spans(&self, spans: &[Span]) -> Vec<String> {
        let document = self.document();
        let places = spans.iter().filter_map(|&span| document.locate(span));
        let is_whole =
            |place: SpanPlace| place.count == document.paths[place.path].path.segments().len();
        places.map(|place| self.span(place, is_whole(place))).collect()
    }

    fn value(&self, kind: RuleKind, value: f64) -> String {
        match kind {
            RuleKind::EqualPercent => format!("{} %", (value * 1e4).round() / 1e4),
            _ => self.length(value),
        }
    }

    /// The right side of an equation, such as "Front + Back + 10 mm".
    fn sum(&self, rule: &Rule) -> String {
        let (others, ease) =
            (self.spans(&rule.others).join(" + "), self.value(rule.kind, rule.value.abs()));
        match rule.value {
            0.0 => others,
            ..0.0 => format!("{others} − {ease}"),
            _ => format!("{others} + {ease}"),
        }
    }

    fn rule(&self, rule: &Rule) -> String {
        let (own, value) = (self.spans(&rule.spans).join(" + "), self.value(rule.kind, rule.value));
        match rule.kind {
            RuleKind::Length => format!("{own} is {value} long"),
            RuleKind::Radius => format!("{own} bends no tighter than {value}"),
            RuleKind::Clearance => {
                format!("{own} stays {value} from {}", listed(&self.spans(&rule.others)))
            }
            _ => format!("{own} = {}", self.sum(rule)),
        }
    }

    fn list(&self, rules: &[usize]) -> String {
        let mut named: Vec<_> = rules.iter().take(MOST_NAMED).map(|&k| self.mention(k)).collect();
        named.extend(
            (rules.len() > MOST_NAMED).then(|| format!("{} more", rules.len() - MOST_NAMED)),
        );
        listed(&named)
    }

    fn detour(&self, detour: &Detour) -> String {
        let count = self.document().paths[detour.path].path.segments().len();
        let path = self.span(SpanPlace { path: detour.path, first: 0, count }, true);
        // Three digits tell the size.
        let [moved, need] = [detour.moved, detour.need]
            .map(|own| self.length(format!("{own:.2e}").parse().unwrap_or(own)));
        format!("this moves {path} by {moved}, for a change of only {need}")
    }

    /// Why a change cannot be made, or the rule with the index `wanted` cannot be met.
    fn conflict(&self, conflict: &Conflict, wanted: Option<usize>) -> String {
        let others: Vec<_> =
            conflict.rules.iter().copied().filter(|&k| Some(k) != wanted).collect();
        let cause = match (wanted.map(|k| self.mention(k)), &others[..]) {
            (_, [])
                if matches!(conflict.cause, NoSolution::TooShort { .. }) && wanted.is_none() =>
            {
                return conflict.cause.to_string();
            }
            _ if conflict.rules.is_empty() || conflict.cause == NoSolution::OutOfWork => {
                conflict.cause.to_string()
            }
            (Some(own), []) if matches!(conflict.cause, NoSolution::NoRealSolution(_)) => {
                format!("{own} cannot be met: {}", conflict.cause)
            }
            (Some(own), []) => {
                format!("{own} cannot be met with the ends, their tangents and the pins kept")
            }
            (Some(own), _) => format!("{own} conflicts with {}", self.list(&others)),
            (None, _) => format!("this would break {}", self.list(&others)),
        };
        let kind = wanted.map_or(RuleKind::Length, |k| self.document().rules[k].kind);
        let exact = |value| match kind {
            RuleKind::EqualPercent => format!("{value}%"),
            _ => self.exact_length(value),
        };
        match conflict.nearest.map(exact) {
            Some(value) => format!("{cause}. The nearest value that works is {value}"),
            None => cause,
        }
    }
}

//! Rules and refusals in words, for the editor and the command line alike.

use hodo_core::NoSolution;
use hodo_doc::change::Refusal;
use hodo_doc::{Detour, Document, PieceRole, Rule, RuleKind, Span, SpanPlace};

/// A message names this many rules at most.
const MOST_NAMED: usize = 4;

/// "A", "A and B", "A, B and C".
pub fn listed(items: &[String]) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}

/// The name of a path in lists.
pub fn path_name(document: &Document, index: usize) -> String {
    let name = document.paths.get(index).and_then(|named| named.given_name());
    let in_piece = || {
        let named = document.paths.get(index)?;
        Some(format!("{} of {}", role_name(named.role()?), named.piece()?))
    };
    name.map(str::to_owned).or_else(in_piece).unwrap_or_else(|| format!("Path {}", index + 1))
}

pub fn role_name(role: PieceRole) -> &'static str {
    match role {
        PieceRole::Outline => "Outline",
        PieceRole::Sew => "Sew line",
        PieceRole::Internal => "Inner line",
        PieceRole::Cutout => "Cut-out",
        PieceRole::Grain => "Grain line",
        PieceRole::Fold => "Fold line",
        _ => "Marking",
    }
}

/// The flags that choose a span on the command line. A name is used if it is the only one of its kind.
pub fn flags_for(document: &Document, place: SpanPlace) -> String {
    let (name, path) = (path_name(document, place.path), &document.paths[place.path].path);
    let is_plain =
        name.parse::<usize>().is_err() && !name.contains('\'') && !name.contains(char::is_control);
    let is_only =
        (0..document.paths.len()).filter(|&i| path_name(document, i) == name).count() == 1;
    let word = if is_plain && is_only { format!("'{name}'") } else { place.path.to_string() };
    let [from, to] = place.ends(path);
    match place.count == path.segments().len() {
        true => format!("--path {word}"),
        false => format!("--path {word} --span {from}:{to}"),
    }
}

/// How one front end writes the parts of a sentence.
pub trait Wording {
    fn document(&self) -> &Document;

    /// `is_whole` says whether it is all of its path.
    fn span(&self, place: SpanPlace, is_whole: bool) -> String;

    fn corner(&self, path: usize, node: usize) -> String;

    fn length(&self, value: f64) -> String;

    /// A length with all its digits, as it has to be typed.
    fn exact_length(&self, value: f64) -> String;

    /// A rule inside a sentence.
    fn mention(&self, rule: &Rule) -> String {
        format!("“{}”", self.rule(rule))
    }

    fn spans(&self, spans: &[Span]) -> Vec<String> {
        let document = self.document();
        let places = spans.iter().filter_map(|&span| document.locate(span));
        let is_whole =
            |place: SpanPlace| place.count == document.paths[place.path].path.segments().len();
        places.map(|place| self.span(place, is_whole(place))).collect()
    }

    /// The others of a rule, among which its own spans are "the others".
    fn others(&self, rule: &Rule) -> Vec<String> {
        let (own, foreign): (Vec<Span>, Vec<Span>) =
            rule.others.iter().partition(|other| rule.spans.contains(other));
        match own.len() == rule.spans.len() {
            true => [self.spans(&foreign), vec!["the others".to_owned()]].concat(),
            false => self.spans(&rule.others),
        }
    }

    fn value(&self, kind: RuleKind, value: f64) -> String {
        match kind.description().is_percent {
            true => format!("{} %", (value * 1e4).round() / 1e4),
            false if kind.is_angle() => format!("{}°", (value.to_degrees() * 1e4).round() / 1e4),
            false => self.length(value),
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
        self.filled(rule.kind.description().sentence, rule)
    }

    /// One of the texts of a rule's kind, with its blanks filled in.
    fn filled(&self, text: &str, rule: &Rule) -> String {
        let is_shared =
            !rule.kind.is_length() && rule.spans.iter().any(|span| span.path != rule.spans[0].path);
        let part = |part: &str| match part {
            "spans" if is_shared => format!("each of {}", listed(&self.spans(&rule.spans))),
            "spans" => self.spans(&rule.spans).join(" + "),
            "corners" => {
                let corners = rule.corners(&self.document().paths).unwrap_or_default().into_iter();
                listed(&Vec::from_iter(corners.map(|(path, node)| self.corner(path, node))))
            }
            "value" => self.value(rule.kind, rule.value),
            "others" => listed(&self.others(rule)),
            "sum" => self.sum(rule),
            plain => plain.to_owned(),
        };
        text.split(['{', '}']).map(part).collect()
    }

    fn list(&self, rules: &[usize]) -> String {
        let mut named: Vec<_> = rules
            .iter()
            .take(MOST_NAMED)
            .map(|&k| self.mention(&self.document().rules[k]))
            .collect();
        named.extend(
            (rules.len() > MOST_NAMED).then(|| format!("{} more", rules.len() - MOST_NAMED)),
        );
        listed(&named)
    }

    fn detour(&self, detour: &Detour) -> String {
        let path = self.span(self.document().whole(detour.path), true);
        // Three digits tell the size.
        let [moved, need] = [detour.moved, detour.need]
            .map(|figure| self.length(format!("{figure:.2e}").parse().unwrap_or(figure)));
        format!("this moves {path} by {moved}, for a change of only {need}")
    }

    /// Why a change was not made.
    fn refusal(&self, refusal: &Refusal) -> String {
        if let Refusal::Size { size, cause, .. } = refusal {
            return format!(
                "size {size} cannot follow, so nothing was changed: {}",
                self.refusal(cause)
            );
        }
        let Refusal::Conflict { conflict, wanted, locked, .. } = refusal else {
            return refusal.to_string();
        };
        let (why, others) = (&conflict.cause, &conflict.rules[..]);
        let lock = locked.as_ref().map(|layer| format!(" while the layer “{layer}” is locked"));
        let cause = match (wanted.as_ref().map(|rule| self.mention(rule)), others) {
            (None, []) if matches!(why, NoSolution::TooShort { .. }) => return why.to_string(),
            (None, []) => why.to_string(),
            _ if *why == NoSolution::OutOfWork => why.to_string(),
            (Some(asked), []) => format!(
                "{asked} cannot be met{}",
                lock.unwrap_or_else(|| match why {
                    NoSolution::NoRealSolution(_) => format!(": {why}"),
                    _ if wanted.as_ref().is_some_and(|rule| rule.kind.is_angle()) => {
                        ": no side of the corner can turn that far".to_owned()
                    }
                    _ => " with the ends, their tangents and the pins kept".to_owned(),
                })
            ),
            (Some(asked), _) => {
                format!("{asked} conflicts with {}{}", self.list(others), lock.unwrap_or_default())
            }
            (None, _) => {
                format!("this would break {}{}", self.list(others), lock.unwrap_or_default())
            }
        };
        let exact = |value: f64| match wanted.as_ref().map(|rule| rule.kind) {
            Some(kind) if kind.description().is_percent => format!("{value}%"),
            Some(kind) if kind.is_angle() => self.value(kind, value),
            _ => self.exact_length(value),
        };
        match conflict.nearest.map(exact) {
            Some(value) => format!("{cause}. The nearest value that works is {value}"),
            None => cause,
        }
    }
}

/// A running time in seconds, as nearly as it is worth knowing: "40 s", "3 min 5 s" or "2 h 10 min".
pub fn duration(seconds: f64) -> String {
    match seconds.round().max(1.0) as u64 {
        whole @ ..60 => format!("{whole} s"),
        whole @ ..3570 => format!("{} min {} s", whole / 60, whole % 60),
        whole => {
            let minutes = whole.saturating_add(30) / 60;
            format!("{} h {} min", minutes / 60, minutes % 60)
        }
    }
}

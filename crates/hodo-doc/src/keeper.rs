//! Making changes under the rules.
//!
//! 1. `part` finds the paths and rules that a change can reach. The others cost nothing.
//! 2. `atoms` cuts those paths where rules end, and `sums` has the equations in their lengths.
//! 3. `attempt` chooses what gives way, and solves each such run under its `conditions`.
//! 4. If what has to follow cannot, a second attempt leaves every other length as it is.

mod atoms;
mod attempt;
mod conditions;
mod conflict;
mod edit;
mod part;
mod reshape;
mod slide;
mod sums;

use hodo_core::{Complex, NoSolution};

use self::attempt::{Attempt, Cause, Moved, Solvers};
pub use self::conflict::Conflict;
use self::conflict::{Failure, Nearest};
pub use self::edit::Manner;
use self::part::Part;
pub use self::reshape::Reshaped;
use crate::{Document, NamedPath, Rule, RuleKind};

/// A clearance is at least this share of the coordinates.
const FINEST: f64 = 1e-9;

/// Turns a change into one that keeps a document's [rules](Rule), or says which stand in its way.
/// A rule that is off, or that was broken already, is left alone.
///
/// It remembers what the spans that it has moved were, and moves them from there again. So in a
/// drag they gather no error, and spring back.
///
/// ```
/// use hodo_core::{Complex, Segment};
/// use hodo_doc::{Document, History, Keeper, NamedPath, Rule, RuleKind, Span, Units};
///
/// let line = NamedPath::new(None, Segment::line(Complex::ZERO, Complex::from(100.0)).into());
/// let mut document = History::new(Document::new(Units::Millimetres, vec![line])).document().clone();
/// let span = Span::of_path(document.paths[0].id());
/// document.rules.push(Rule::new(RuleKind::Length, 110.0, span, vec![]));
///
/// for (index, path) in Keeper::enforce(&document, 0)?.paths {
///     document.paths[index] = path;
/// }
/// assert!(document.rules[0].holds(&document));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct Keeper {
    moved: Vec<Moved>,
    solvers: Solvers,
    /// A length of the dragged span that could not be followed, with the reason.
    refused: Option<(f64, Failure)>,
}

/// A change that keeps the rules.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Kept {
    /// For [`Edit::Update`](crate::Edit::Update).
    pub paths: Vec<(usize, NamedPath)>,
    /// By rising index, each rule whose spans have other ends now; `None` for one that has lost a span.
    pub rules: Vec<(usize, Option<Rule>)>,
    /// The rules that bear on a curve, each with the place unless it is a length.
    pub contacts: Vec<(usize, Option<Complex>)>,
}

impl Kept {
    /// A change to paths that no rule names.
    pub fn of(paths: Vec<(usize, NamedPath)>) -> Self {
        Self { paths, ..Self::default() }
    }
}

impl Keeper {
    /// Leaves what it has moved as it is, to be the start of the next change.
    pub fn settle(&mut self) {
        *self = Self::default();
    }

    /// Reshapes as little as it can, so that the rule with this index holds too.
    pub fn enforce(document: &Document, index: usize) -> Result<Kept, Conflict> {
        let bad = |cause: &str| NoSolution::BadParameter(cause.to_owned());
        let rule = document.rules.get(index).ok_or_else(|| bad("there is no such rule"))?;
        rule.check(document).map_err(bad)?;
        let sizes = rule.spans.iter().filter_map(|&span| document.segments_of(span)).flatten();
        let size =
            sizes.map(|segment| segment.start.l1_norm() + segment.arc_length()).fold(0.0, f64::max);
        if rule.is_on && rule.kind == RuleKind::Clearance && rule.value < FINEST * size {
            return Err(bad("so small a clearance would be lost in rounding").into());
        }
        let part =
            Part::new(document, rule.spans.iter().map(|span| span.path).collect(), Some(index));
        let Ok(own) = part.rules.binary_search(&index) else { return Ok(Kept::default()) };
        let attempt = |is_stiff| {
            let (cause, mut solvers) = (Cause { is_stiff, ..Cause::default() }, Solvers::default());
            let mut attempt =
                Attempt::new(&part, &cause, &mut solvers, part.now.clone(), &rule.spans)?;
            attempt.spared = attempt.atoms.others[own].clone();
            attempt.finish().map(|()| kept(&part, attempt).0)
        };
        let stiffly = |failure| if rule.kind.is_length() { Err(failure) } else { attempt(true) };
        attempt(false).or_else(stiffly).map_err(|mut failure: Failure| {
            let nearest = match failure.nearest {
                Nearest::Share(share) if rule.kind.is_length() => {
                    rule.present_value(document).map(|now| now + share * (rule.value - now))
                }
                Nearest::Limit(k, value) if k == own => Some(value),
                _ => None,
            };
            failure.rules.push(own);
            failure.conflict(&part.rules, nearest)
        })
    }

    /// A draft with the spans that were moved put back. A stiff attempt leaves them.
    fn unwound(&self, mut draft: Document, cause: &Cause) -> Document {
        for Moved { span, base, shape } in self.moved.iter().rev().filter(|_| !cause.is_stiff) {
            let Some(place) = draft.locate(*span) else { continue };
            let named = &mut draft.paths[place.path];
            if place.curves(&named.path).eq(shape.segments())
                && let Ok((earlier, _)) = named.with_span(place, shape, base.shape())
            {
                *named = earlier;
            }
        }
        draft
    }

    fn remember(&mut self, moved: Vec<Moved>, cause: &Cause) {
        self.moved.retain(|own| cause.is_stiff && !cause.edited.contains(&own.span.path));
        self.moved.extend(moved);
    }
}

fn kept(part: &Part, attempt: Attempt) -> (Kept, Vec<Moved>) {
    let contacts = attempt.contacts.iter().map(|&(k, point)| (part.rules[k], point)).collect();
    (Kept { paths: part.changes(attempt.draft), rules: Vec::new(), contacts }, attempt.moved)
}

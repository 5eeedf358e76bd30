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
mod part;
mod slide;
mod sums;

use hodo_core::{
    Complex, Condition, CurveError, NoSolution, SpanBase, SpanMethod, SpanModification, SpanShape,
    SpanSolution,
};

use self::attempt::{Attempt, Cause, Moved, Solvers};
pub use self::conflict::Conflict;
use self::conflict::{Failure, Nearest};
use self::part::Part;
use crate::{Document, NamedPath, NodeId, PathId, Rule, RuleKind, SpanPlace};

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

/// What [`Keeper::reshape`] gives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reshaped {
    /// The paths, that of the span among them if it has changed.
    pub kept: Kept,
    /// The shape of the span.
    pub solution: SpanSolution,
    /// Where that is.
    pub place: SpanPlace,
}

/// How an edit came about, and so what the rules may do to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Manner {
    /// The rules may reshape the edited paths.
    Edit,
    /// The same, and what has moved passes through no obstacle on its way.
    Move,
    /// As a move, but the edited paths have to stay as they are given.
    Exact,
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

    /// Takes in edited paths, as for [`Edit::Update`](crate::Edit::Update). The nodes that are
    /// `held` stay where they were put, unless that is too near an obstacle.
    pub fn update(
        &mut self,
        document: &Document,
        paths: Vec<(usize, NamedPath)>,
        held: &[(PathId, NodeId)],
        manner: Manner,
    ) -> Result<Kept, Conflict> {
        let has_curve = |(i, new): &(usize, NamedPath)| {
            document.paths.get(*i).is_some_and(|old| old.path != new.path)
        };
        let (mut edits, mut others): (Vec<_>, Vec<_>) = paths.into_iter().partition(has_curve);
        edits.iter_mut().for_each(|(i, new)| new.take_id_of(&document.paths[*i]));
        let rules = followed(document, &edits);
        let mut cause = Cause {
            edited: edits.iter().map(|(_, new)| new.id()).collect(),
            held: held.to_vec(),
            is_motion: manner != Manner::Edit,
            ..Cause::default()
        };
        let ruled: std::collections::BTreeSet<_> =
            document.rules.iter().flat_map(Rule::paths).collect();
        cause.edited.retain(|id| ruled.contains(id));
        let mut part = Part::new(document, cause.edited.iter().copied().collect(), None);
        for (k, rule) in rules.iter().rev() {
            match (part.rules.binary_search(k), rule) {
                (Ok(own), Some(rule)) => part.now.rules[own] = rule.clone(),
                (Ok(own), None) => drop((part.rules.remove(own), part.now.rules.remove(own))),
                _ => {}
            }
        }
        others.extend(edits.extract_if(.., |(i, _)| part.paths.binary_search(i).is_err()));

        self.solvers.next_frame();
        let mut result = self.repair(&part, &cause, &edits, manner);
        let is_clearance = |&k: &usize| part.now.rules[k].kind == RuleKind::Clearance;
        if !held.is_empty() && result.as_ref().is_err_and(|why| why.rules.iter().any(is_clearance))
        {
            cause.held.clear();
            result = self.repair(&part, &cause, &edits, manner);
        }
        if !part.now.rules.iter().all(|rule| rule.others.is_empty() || !rule.kind.is_length()) {
            cause.is_stiff = true;
            result = result.or_else(|why| self.repair(&part, &cause, &edits, manner).or(Err(why)));
        }
        let mut kept = result.map_err(|failure| failure.conflict(&part.rules, None))?;
        others.retain(|(i, _)| kept.paths.binary_search_by_key(i, |(j, _)| *j).is_err());
        kept.paths.extend(others);
        kept.paths.sort_by_key(|(i, _)| *i);
        Ok(Kept { rules, ..kept })
    }

    fn repair(
        &mut self,
        part: &Part,
        cause: &Cause,
        edits: &[(usize, NamedPath)],
        manner: Manner,
    ) -> Result<Kept, Failure> {
        let mut draft = part.now.clone();
        for (i, new) in edits {
            draft.paths[part.paths.partition_point(|other| other < i)] = new.clone();
        }
        let [draft, before] = [draft, part.now.clone()].map(|own| self.unwound(own, cause));
        let mut attempt = Attempt::new(part, cause, &mut self.solvers, draft, &[])?;
        for (k, length) in attempt.atoms.lengths(&attempt.draft).into_iter().enumerate() {
            let span = attempt.atoms.spans[k];
            let is_edited = cause.edited.contains(&span.path);
            attempt.changed[k] = is_edited && before.length_of(&[span]) != Some(length);
            attempt.fixed[k] |= is_edited && manner == Manner::Exact;
        }
        attempt.finish()?;
        let (kept, moved) = kept(part, attempt);
        self.remember(moved, cause);
        Ok(kept)
    }

    /// Modifies the span at `place`, where the document shows the shape `shown` of `base`.
    ///
    /// If a span that is linked to it cannot follow a drag or a push, it keeps the length that it has.
    pub fn reshape(
        &mut self,
        document: &Document,
        (place, base, shown): (SpanPlace, &SpanBase, &SpanShape),
        how: &SpanModification,
    ) -> Result<Reshaped, Conflict> {
        let part = part_of(document, place)?;
        let mut cause =
            Cause { is_motion: true, is_drag: how.method.grip().is_some(), ..Cause::default() };
        self.solvers.next_frame();
        let own = (place, base, shown);
        let mut failure = match self.lead(&part, &cause, own, how) {
            Ok(reshaped) => return Ok(reshaped),
            Err(failure) => failure,
        };
        let SpanMethod::SetLength { to } = how.method else {
            cause.is_stiff = true;
            let is_linked = |&k: &usize| {
                part.now.rules[k].kind.is_length() && part.now.rules[k].kind.has_others()
            };
            let stiff =
                failure.rules.iter().any(is_linked).then(|| self.lead(&part, &cause, own, how));
            let Some(Ok(mut reshaped)) = stiff else {
                return Err(failure.conflict(&part.rules, None));
            };
            failure.rules.retain(is_linked);
            reshaped.kept.contacts.extend(failure.rules.iter().map(|&k| (part.rules[k], None)));
            return Ok(reshaped);
        };
        let from = base.shape().arc_length();
        let nearest = match failure.nearest {
            Nearest::Share(share) => Some(from + share * (to - from)),
            Nearest::Length(length) => Some(length),
            _ => None,
        };
        Err(failure.conflict(&part.rules, nearest))
    }

    fn lead(
        &mut self,
        part: &Part,
        cause: &Cause,
        (place, base, shown): (SpanPlace, &SpanBase, &SpanShape),
        how: &SpanModification,
    ) -> Result<Reshaped, Failure> {
        let (draft, span) = at_base(part, (place, base, shown))?;
        let draft = self.unwound(draft, cause);
        let mut attempt = Attempt::new(part, cause, &mut self.solvers, draft, &[span])?;
        let solution = attempt.reshape(base, how)?;
        let (length, now) = (solution.shape.arc_length(), shown.arc_length());
        if cause.is_drag && !cause.is_stiff {
            // A failure is slow, so it is not repeated for a length that is further off still.
            let is_beyond = |(refused, _): &&(f64, _)| (length - refused) * (refused - now) >= 0.0;
            if let Some((_, failure)) = self.refused.as_ref().filter(is_beyond) {
                return Err(failure.clone());
            }
            attempt.finish().inspect_err(|failure| {
                let is_length = matches!(failure.nearest, Nearest::Share(_)) && length != now;
                self.refused = is_length.then(|| (length, failure.clone()));
            })?;
        } else {
            attempt.finish()?;
        }
        let place = SpanPlace { path: place.path, ..attempt.atoms.place(&attempt.atoms.apart[0]) };
        let (kept, moved) = kept(part, attempt);
        self.remember(moved, cause);
        Ok(Reshaped { kept, solution, place })
    }

    /// What the rules ask of a drag or a push of a span, for the regions that it can reach.
    pub fn conditions(
        document: &Document,
        (place, base, shown): (SpanPlace, &SpanBase, &SpanShape),
    ) -> Vec<Condition> {
        let conditions = |part: Part| {
            let (cause, mut solvers) = (Cause::default(), Solvers::default());
            let (draft, span) = at_base(&part, (place, base, shown)).ok()?;
            let attempt = Attempt::new(&part, &cause, &mut solvers, draft, &[span]).ok()?;
            Some(attempt.own_conditions(SpanMethod::Meet).all)
        };
        part_of(document, place).ok().and_then(conditions).unwrap_or_default()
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

fn part_of(document: &Document, place: SpanPlace) -> Result<Part, NoSolution> {
    let lost = || NoSolution::BadParameter(CurveError::OtherSpan.to_string());
    Ok(Part::new(document, [document.span(place).ok_or_else(lost)?.path].into(), None))
}

/// A draft in which a span is its base again, and that span.
fn at_base(
    part: &Part,
    (place, base, shown): (SpanPlace, &SpanBase, &SpanShape),
) -> Result<(Document, crate::Span), Failure> {
    let (mut draft, path) = (part.now.clone(), part.paths.partition_point(|&i| i < place.path));
    let place = SpanPlace { path, ..place };
    let (named, place) =
        draft.paths[path].with_result(place, base, [shown, base.shape()], false)?;
    draft.paths[path] = named;
    let span = draft.span(place).ok_or(CurveError::OtherSpan)?;
    Ok((draft, span))
}

fn kept(part: &Part, attempt: Attempt) -> (Kept, Vec<Moved>) {
    let contacts = attempt.contacts.iter().map(|&(k, point)| (part.rules[k], point)).collect();
    (Kept { paths: part.changes(attempt.draft), rules: Vec::new(), contacts }, attempt.moved)
}

/// The rules that name other nodes after some edits, or that are lost.
fn followed(document: &Document, edits: &[(usize, NamedPath)]) -> Vec<(usize, Option<Rule>)> {
    let by_id: std::collections::HashMap<_, _> =
        edits.iter().map(|edit| (edit.1.id(), edit)).collect();
    let follow = |(k, rule): (usize, &Rule)| {
        let own: std::collections::BTreeMap<_, _> =
            rule.paths().filter_map(|id| Some((id, *by_id.get(&id)?))).collect();
        own.first_key_value()?;
        let new = own
            .values()
            .try_fold(rule.clone(), |rule, (i, new)| rule.updated(&document.paths[*i], new));
        (new.as_ref() != Some(rule)).then_some((k, new))
    };
    document.rules.iter().enumerate().filter_map(follow).collect()
}

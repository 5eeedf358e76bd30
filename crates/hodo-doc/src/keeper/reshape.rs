//! Modifying a span under its rules.

use hodo_core::{
    Condition, CurveError, NoSolution, SpanBase, SpanMethod, SpanModification, SpanShape,
    SpanSolution,
};

use super::attempt::{Attempt, Cause, Solvers};
use super::conflict::{Failure, Nearest};
use super::part::Part;
use super::{Conflict, Keeper, Kept, kept};
use crate::{Document, Span, SpanPlace};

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

impl Keeper {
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
            let is_linked = |&k: &usize| part.now.rules[k].kind.is_link();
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
}

fn part_of(document: &Document, place: SpanPlace) -> Result<Part, NoSolution> {
    let lost = || NoSolution::BadParameter(CurveError::OtherSpan.to_string());
    Ok(Part::new(document, [document.span(place).ok_or_else(lost)?.path].into(), None))
}

/// A draft in which a span is its base again, and that span.
fn at_base(
    part: &Part,
    (place, base, shown): (SpanPlace, &SpanBase, &SpanShape),
) -> Result<(Document, Span), Failure> {
    let (mut draft, path) = (part.now.clone(), part.paths.partition_point(|&i| i < place.path));
    let place = SpanPlace { path, ..place };
    let (named, place) =
        draft.paths[path].with_result(place, base, [shown, base.shape()], false)?;
    draft.paths[path] = named;
    let span = draft.span(place).ok_or(CurveError::OtherSpan)?;
    Ok((draft, span))
}

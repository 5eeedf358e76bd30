//! Modifying a span under its rules.

use std::borrow::Cow;
use std::collections::BTreeMap;

use hodo_core::{
    Complex, Condition, CurveError, Effort, NoSolution, SpanBase, SpanMethod, SpanModification,
    SpanShape, SpanSolution, nearest_that_works,
};

use super::attempt::{Attempt, Cause};
use super::conflict::Failure;
use super::part::Part;
use super::{Conflict, Jam, Keeper, Kept, kept};
use crate::{Document, Span, SpanPlace};

/// A drag is followed to within this share of its span's length of where its followers stop.
const ACCURACY: f64 = 5e-4;

/// What is remembered of a drag from frame to frame.
pub(super) struct Drag {
    /// Where its grip was at the start, which tells it from the next drag.
    start: Complex,
    jam: Jam,
    /// Why it last did not get all the way.
    conflict: Option<Conflict>,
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

impl Keeper {
    /// Modifies the span at `place`, where the document shows the shape `shown` of `base`.
    ///
    /// If a span that is linked to it, or a cable that it pushes, cannot follow a drag all the way,
    /// that goes as far as it can. The drag then goes on against it, at the length that it has.
    pub fn reshape(
        &mut self,
        document: &Document,
        subject: (SpanPlace, &SpanBase, &SpanShape),
        how: &SpanModification,
    ) -> Result<Reshaped, Conflict> {
        let to = match how.method {
            SpanMethod::SetLength { to } => to,
            _ if document.is_ruled(subject.0.path) => return self.pull(document, subject, how),
            _ => return self.without_rules(document, subject, how),
        };
        let part = part_of(document, subject.0)?;
        let (effort, cause) =
            (part.effort(&self.progress), Cause { is_motion: true, ..Cause::default() });
        let failure = match self.lead(&part, (&cause, &effort), subject, how) {
            Ok(reshaped) => return Ok(reshaped),
            Err(failure) => failure,
        };
        let (present, mut how) = (how.start(subject.1).arc_length(), how.clone());
        let guess = match failure.cause {
            NoSolution::BadParameter(_) | NoSolution::OutOfWork => {
                return Err(failure.conflict(&part.rules, None));
            }
            NoSolution::TooShort { shortest } => Some(shortest),
            _ => failure.nearest.guess(present, to),
        };
        let nearest = nearest_that_works(present, to, guess, |to| {
            how.method = SpanMethod::SetLength { to };
            let mut trial = Self { moved: self.moved.clone(), ..Self::default() };
            trial.lead(&part, (&cause, &effort), subject, &how).is_ok()
        });
        let mut conflict = failure.conflict(&part.rules, nearest);
        if let Some((NoSolution::TooShort { shortest }, nearest)) =
            Some(&mut conflict.cause).zip(nearest)
        {
            *shortest = nearest;
        }
        Err(conflict)
    }

    /// Spares each frame of a drag the copies that an attempt makes of its path.
    fn without_rules(
        &mut self,
        document: &Document,
        (place, base, shown): (SpanPlace, &SpanBase, &SpanShape),
        how: &SpanModification,
    ) -> Result<Reshaped, Conflict> {
        let failed = |cause| Failure::from(cause).conflict(&[], None);
        let named = document.paths.get(place.path).ok_or_else(|| failed(CurveError::OtherSpan))?;
        let effort = self.progress.stopping(Effort::new(base.segments().len()));
        let solution = self.solvers[0].solve_within(base, how, &effort)?;
        let is_faired = how.method == SpanMethod::Fair;
        let (named, place) =
            named.with_result(place, base, [shown, &solution.shape], is_faired).map_err(failed)?;
        Ok(Reshaped { kept: Kept::of(vec![(place.path, named)]), solution, place })
    }

    /// Any method but a length. If others cannot follow, it is tried again with those left as they are.
    fn pull(
        &mut self,
        document: &Document,
        (place, base, shown): (SpanPlace, &SpanBase, &SpanShape),
        how: &SpanModification,
    ) -> Result<Reshaped, Conflict> {
        let (mut now, mut last, mut effort) = (Cow::Borrowed(document), None::<Reshaped>, None);
        let (drag, wanted, progress) = (self.drag.take(), how.method, self.progress.clone());
        // Each step that works is the start of the next.
        let mut step = |method: SpanMethod, is_stiff| -> Result<(), Conflict> {
            let cause = Cause {
                is_motion: true,
                is_drag: method.grip().is_some(),
                is_stiff,
                ..Cause::default()
            };
            let subject = last
                .as_ref()
                .map_or((place, base, shown), |last| (last.place, base, &last.solution.shape));
            let (part, mut how) = (part_of(&now, subject.0)?, how.clone());
            how.method = method;
            let next = self.lead(
                &part,
                (&cause, effort.get_or_insert_with(|| part.effort(&progress))),
                subject,
                &how,
            );
            let mut next = next.map_err(|failure| failure.conflict(&part.rules, None))?;
            let earlier = last.take().into_iter().flat_map(|reshaped| reshaped.kept.paths);
            let paths: BTreeMap<_, _> = earlier.chain(next.kept.paths).collect();
            next.kept.paths = paths.into_iter().collect();
            if method != wanted {
                next.kept
                    .paths
                    .iter()
                    .for_each(|(i, named)| now.to_mut().paths[*i] = named.clone());
            }
            last = Some(next);
            Ok(())
        };
        let mut drag = match how.method {
            SpanMethod::Drag { at, .. } => {
                let start = how.start(base).point(at);
                drag.filter(|last| last.start == start).or(Some(Drag {
                    start,
                    jam: Jam::new(start),
                    conflict: None,
                }))
            }
            _ => None,
        };
        let conflict = match (how.method, &mut drag) {
            (SpanMethod::Drag { at, to }, Some(Drag { jam, conflict, .. })) => {
                let go = |to| {
                    step(SpanMethod::Drag { at, to }, false)
                        .map_err(|why| *conflict = Some(why))
                        .is_ok()
                };
                let arrives = jam.follow(to, ACCURACY * base.shape().arc_length(), go);
                conflict.clone().filter(|_| !arrives)
            }
            (method, _) => step(method, false).err(),
        };
        match &conflict {
            Some(refused) if refused.rules.is_empty() => drag = None,
            Some(_) => drop(step(how.method, true)),
            None => {}
        }
        self.drag = drag;
        let Some(mut reshaped) = last else {
            return Err(conflict.unwrap_or_else(|| NoSolution::Cancelled.into()));
        };
        let links = conflict.into_iter().flat_map(|refused| refused.rules);
        let links =
            links.filter(|&k| document.rules.get(k).is_some_and(|rule| rule.kind.is_link()));
        reshaped.kept.contacts.extend(links.map(|k| (k, None)));
        Ok(reshaped)
    }

    fn lead(
        &mut self,
        part: &Part,
        (cause, effort): (&Cause, &Effort),
        (place, base, shown): (SpanPlace, &SpanBase, &SpanShape),
        how: &SpanModification,
    ) -> Result<Reshaped, Failure> {
        let (draft, span) = at_base(part, (place, base, shown))?;
        let draft = self.unwound(draft, cause);
        let mut attempt = Attempt::new(part, cause, effort, draft, &[span])?;
        let solution =
            attempt.reshape(&mut self.solvers[usize::from(cause.is_stiff)], base, how)?;
        attempt.finish()?;
        let place = SpanPlace { path: place.path, ..attempt.atoms.place(&attempt.atoms.apart[0]) };
        let (mut kept, moved) = kept(part, attempt);
        if solution.need > 0.0 && !cause.is_drag {
            let change = hodo_core::SpanChange::between(how.start(base), &solution.shape);
            kept.detour = super::Detour::of(place.path, &change, solution.need);
        }
        self.remember(moved, cause);
        Ok(Reshaped { kept, solution, place })
    }

    /// What the rules ask of a drag or a push of a span, for the regions that it can reach.
    pub fn conditions(
        document: &Document,
        subject: (SpanPlace, &SpanBase, &SpanShape),
    ) -> Vec<Condition> {
        Self::demands(document, subject).map(|(conditions, _)| conditions).unwrap_or_default()
    }

    /// The same, with whether they fix the length of the span. `None` if no rule is on its path.
    #[doc(hidden)]
    pub fn demands(
        document: &Document,
        subject: (SpanPlace, &SpanBase, &SpanShape),
    ) -> Option<(Vec<Condition>, bool)> {
        let part =
            document.is_ruled(subject.0.path).then(|| part_of(document, subject.0).ok())??;
        let (cause, effort) = (Cause { is_motion: true, ..Cause::default() }, Effort::of(0));
        let (draft, span) = at_base(&part, subject).ok()?;
        let attempt = Attempt::new(&part, &cause, &effort, draft, &[span]).ok()?;
        let conditions = attempt.conditions_of_subject(SpanMethod::Meet);
        let fixes_length = conditions.fixed_length(&attempt.atoms.apart[0]).is_some();
        Some((conditions.all, fixes_length))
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

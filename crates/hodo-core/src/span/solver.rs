use super::fair::fair;
use super::grip::SpanGrip;
use super::limits::within_limits;
use super::meet::meet;
use super::nearest::with_nearest;
use super::{SpanBase, SpanMethod, SpanModification, SpanSolution};
use crate::NoSolution;
use crate::solve::banded::Effort;

/// Solves one [`SpanModification`] after another, as a drag or a slider makes them.
///
/// It keeps what it has prepared for as long as only the target, the amount, the direction or the
/// limits change. A drag goes on from the last shape, so that the curve never changes branch.
#[derive(Default)]
pub struct SpanSolver {
    /// With the modification that it was last asked for.
    grip: Option<(SpanModification, Box<SpanGrip>)>,
}

impl SpanModification {
    /// The new shape. A length that the locks do not allow is an error; any other method that
    /// cannot go all the way goes as far as it can.
    pub fn solve(&self, base: &SpanBase) -> Result<SpanSolution, NoSolution> {
        SpanSolver::default().solve(base, self)
    }
}

impl SpanSolver {
    /// As [`SpanModification::solve`].
    pub fn solve(
        &mut self,
        base: &SpanBase,
        how: &SpanModification,
    ) -> Result<SpanSolution, NoSolution> {
        let effort = Effort::new(base.segments().len());
        self.solve_within(base, how, &effort).map_err(|refusal| {
            with_nearest(refusal, base, how, |how| Self::default().solve_within(base, how, &effort))
        })
    }

    /// The same within an effort that several solutions share. A refusal may lack its nearest value.
    #[doc(hidden)]
    pub fn solve_within(
        &mut self,
        base: &SpanBase,
        how: &SpanModification,
        effort: &Effort,
    ) -> Result<SpanSolution, NoSolution> {
        how.check(base)?;
        how.from.as_ref().map_or(Ok(()), |from| within_limits(base, how, from))?;
        let count = how.conditions.len();
        let mut solution = match how.method {
            SpanMethod::Fair => fair(base, how, effort),
            SpanMethod::Meet | SpanMethod::SetLength { .. } => meet(base, how, effort),
            SpanMethod::Drag { .. } | SpanMethod::Push { .. } => self.pull(base, how, effort),
        }?;
        // A kept length has a condition that the caller knows nothing of.
        solution.contacts.retain(|contact| contact.condition < count);
        if solution.contacts.is_empty() && solution.stop == Some(super::Stop::Conditions) {
            solution.stop = Some(super::Stop::Locks);
        }
        Ok(solution)
    }

    /// A span that misses its conditions meets them before its grip is moved.
    fn pull(
        &mut self,
        base: &SpanBase,
        how: &SpanModification,
        effort: &Effort,
    ) -> Result<SpanSolution, NoSolution> {
        let (start, at) = (how.start(base), how.method.grip().unwrap_or_default());
        let mut complete = how.with_length(base, how.locks.length.then(|| start.arc_length()));
        let kept =
            self.grip.take().filter(|(asked, grip)| asked.is_like(how) && grip.base() == base);
        let met = match kept.as_ref().filter(|(asked, _)| asked.conditions == how.conditions) {
            Some((_, grip)) => grip.start().filter(|shape| *shape != start).cloned(),
            None if complete.conditions.iter().all(|condition| condition.holds(start)) => None,
            None => Some(
                meet(base, &SpanModification { method: SpanMethod::Meet, ..how.clone() }, effort)?
                    .shape,
            ),
        };
        if let Some(shape) = met {
            if let SpanMethod::Drag { at: share, .. } | SpanMethod::Push { at: share, .. } =
                &mut complete.method
            {
                *share = shape.share_of(shape.counterpart(start, start.at_share(at)));
            }
            complete.from = Some(shape);
        }
        let kept = kept.map(|(_, grip)| grip).filter(|grip| grip.serves(&complete));
        let grip = kept.unwrap_or_else(|| SpanGrip::new(base, &complete).into());
        self.grip.insert((how.clone(), grip)).1.solve(&complete, effort)
    }
}

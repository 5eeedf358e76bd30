//! Handing a modification to the solver of its method.

use std::ops::RangeInclusive;

use super::{
    Followed, Method, Modification, Parameter, Solution, branch, drag, set_length, slider,
};
use crate::{NoSolution, Segment};

impl Modification {
    /// Every real solution for `base`, smallest ‖δw‖ first, or the reason why there is none.
    ///
    /// Among solutions of equal ‖δw‖, the curve nearest to the base comes first. Within a bound,
    /// the amount stops where the smallest solution reaches Δ, and any that exceed Δ are left out.
    pub fn solve(&self, base: &Segment) -> Result<Vec<Solution>, NoSolution> {
        self.bound.validate()?;
        match &self.method {
            Method::Drag { .. } => drag::solve(base, self),
            Method::SetLength { .. } => set_length::solve(base, self),
            _ => slider::solve(&self.prepare(base)?, self),
        }
    }

    /// Solves, and finds the solution on the same branch as `shown`, a solution of `previous`.
    ///
    /// Fails with [`NoSolution::BranchEnds`] if that branch does not reach these parameters. If no
    /// slider leads here from `previous`, such as from another method or rule, the solution
    /// nearest to `shown` is chosen.
    pub fn follow(
        &self,
        base: &Segment,
        previous: &Self,
        shown: &Segment,
    ) -> Result<Followed, NoSolution> {
        self.bound.validate()?;
        match &self.method {
            Method::Drag { .. } => drag::follow(base, self, previous, shown),
            Method::SetLength { .. } => set_length::follow(base, self, previous, shown),
            _ => branch::follow(&self.prepare(base)?, self, previous, shown),
        }
    }

    /// The values of `parameter` around zero for which the smallest solution has ‖δw‖ ≤ Δ, the
    /// other parameters staying as they are. For a fixed γ of `Length`, they are the values that
    /// δS has room for. A method may still have no real solution at some of them.
    ///
    /// `None` for a direction, for a parameter that the method lacks, and if no value will do.
    pub fn admissible(&self, base: &Segment, parameter: Parameter) -> Option<RangeInclusive<f64>> {
        self.range(&self.prepare(base).ok()?, parameter)
    }
}

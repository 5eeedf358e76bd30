/// Why a modification gives no curve. The text is written for the designer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NoSolution {
    /// The solution being followed stops existing before these parameters.
    #[error("this solution ends here; go back, or choose another solution")]
    BranchEnds,
    /// The base curve is a single point.
    #[error("the segment has no length, so there is nothing to reshape")]
    ZeroLength,
    /// A parameter is not finite, is out of range, or has the wrong number of entries.
    #[error("{0}")]
    BadParameter(String),
    /// A curve of this degree lacks the freedom for it.
    #[error("{0}")]
    Degree(&'static str),
    /// The curve is a special case, such as a straight line, in which the method has no solution.
    #[error("{0}")]
    Degenerate(&'static str),
    /// The equations have no real solution at these parameters.
    #[error("{0}")]
    NoRealSolution(&'static str),
    /// The length asked for cannot be reached under the locks.
    #[error("too short: the shortest possible length is {shortest}")]
    TooShort {
        /// The limit that the locks set.
        shortest: f64,
    },
    /// Even the smallest solution exceeds the bound.
    #[error("this needs a bound Δ of at least {:.4}; raise Δ or turn the bound off", rounded_up(*needed))]
    OverBound {
        /// Its ‖δw‖.
        needed: f64,
    },
    /// The curve would move further than the limit.
    #[error("this moves the curve by {:.4}; raise the limit on the largest move", rounded_up(*needed))]
    TooFar {
        /// How far.
        needed: f64,
    },
    /// No shape of a span was found that meets its conditions.
    #[error("no shape was found that meets every condition")]
    Unmet {
        /// The index of the condition that is missed; `None` if it is the method that fails.
        condition: Option<usize>,
        /// The nearest value of its sum, radius or distance that was reached, if there is one.
        reached: Option<f64>,
        /// The conditions that bear on the shape there.
        against: Vec<usize>,
    },
    /// The solver has used up the work that one change may take. A solution may exist all the same.
    #[error(
        "the solver ran out of work before it found a shape; try a shorter span or a smaller change"
    )]
    OutOfWork,
    /// The caller asked for the work to stop.
    #[error("cancelled")]
    Cancelled,
}

/// A least value is printed to four decimals, and has to work as printed.
fn rounded_up(value: f64) -> f64 {
    (value * 1e4).ceil() / 1e4
}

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
    #[error("this needs a bound Δ of at least {needed:.4}; raise Δ or turn the bound off")]
    OverBound {
        /// Its ‖δw‖.
        needed: f64,
    },
    /// Some point would move further than the limit.
    #[error("this moves a point by {needed:.4}; raise the limit on how far a point moves")]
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
    /// The caller asked for the work to stop.
    #[error("cancelled")]
    Cancelled,
}

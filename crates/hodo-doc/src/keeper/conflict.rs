//! Why a change cannot be made under the rules.

use hodo_core::{CurveError, NoSolution};

/// Why a [`Keeper`](crate::Keeper) made no change.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conflict {
    /// The rising indices of the rules that stand in the way. There are none if the change
    /// fails by itself.
    pub rules: Vec<usize>,
    /// The nearest value that works, for a rule that was to be met or a length that was to be set.
    /// It has been tried, and is a short decimal unless no other value would do.
    pub nearest: Option<f64>,
    /// What the solver said.
    pub cause: NoSolution,
}

impl std::fmt::Display for Conflict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.rules[..] {
            _ if self.cause == NoSolution::OutOfWork => self.cause.fmt(f),
            [] => self.cause.fmt(f),
            rules => write!(f, "this conflicts with the rules {rules:?}"),
        }
    }
}

impl std::error::Error for Conflict {}

impl From<NoSolution> for Conflict {
    fn from(cause: NoSolution) -> Self {
        Self { rules: Vec::new(), nearest: None, cause }
    }
}

/// The same within one attempt, whose rules have numbers of their own.
#[derive(Clone, Debug)]
pub(super) struct Failure {
    pub rules: Vec<usize>,
    pub nearest: Nearest,
    pub cause: NoSolution,
}

/// How far an attempt got.
#[derive(Clone, Copy, Debug)]
pub(super) enum Nearest {
    Unknown,
    /// The lengths could make this share of their change. They are linear in what was asked.
    Share(f64),
    /// The length that was to be set.
    Length(f64),
}

impl Nearest {
    /// A guess at the nearest value, for one that was to go from `present` to `wanted`.
    pub fn guess(self, present: f64, wanted: f64) -> Option<f64> {
        match self {
            Self::Unknown => None,
            Self::Share(share) => Some(present + share * (wanted - present)),
            Self::Length(length) => Some(length),
        }
    }
}

impl Failure {
    pub fn of(rules: impl IntoIterator<Item = usize>, nearest: Nearest) -> Self {
        let cause = NoSolution::Unmet { condition: None, reached: None, against: Vec::new() };
        Self { rules: rules.into_iter().collect(), nearest, cause }
    }

    /// `indices` are those of the attempt's rules in the document.
    pub fn conflict(self, indices: &[usize], nearest: Option<f64>) -> Conflict {
        let mut rules: Vec<_> = self.rules.iter().map(|&k| indices[k]).collect();
        rules.sort_unstable();
        rules.dedup();
        Conflict { rules, nearest: nearest.filter(|value| value.is_finite()), cause: self.cause }
    }
}

impl From<NoSolution> for Failure {
    fn from(cause: NoSolution) -> Self {
        Self { rules: Vec::new(), nearest: Nearest::Unknown, cause }
    }
}

impl From<CurveError> for Failure {
    fn from(cause: CurveError) -> Self {
        match cause {
            CurveError::EdgeTooShort => NoSolution::NoRealSolution(
                "the edge beside the span is too short for its end to slide that far",
            ),
            _ => NoSolution::BadParameter(cause.to_string()),
        }
        .into()
    }
}

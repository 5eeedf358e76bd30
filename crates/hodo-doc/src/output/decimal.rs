use std::fmt::{self, Display};

/// Numbers rounded to a fixed count of decimals.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    /// Steps in one unit: a power of ten.
    steps: f64,
}

impl Grid {
    /// The coarsest whose step is at most `step`.
    pub fn finer_than(step: f64) -> Self {
        Self { steps: 10f64.powi((-step.log10() - 1e-9).ceil().clamp(0.0, 300.0) as i32) }
    }

    pub fn step(self) -> f64 {
        1.0 / self.steps
    }

    /// The nearest number on the grid. It prints without an exponent, noise or a negative zero.
    pub fn round(self, value: f64) -> f64 {
        (value * self.steps).round() / self.steps + 0.0
    }
}

/// Prints a number with a decimal point even if it is whole.
///
/// Without one, some machine controllers count in thousandths.
pub(crate) struct Pointed(pub f64);

impl Display for Pointed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.fract() == 0.0 { write!(f, "{}.0", self.0) } else { write!(f, "{}", self.0) }
    }
}

/// The number to so many digits, which drops the noise that scaling leaves.
pub(crate) fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0
}

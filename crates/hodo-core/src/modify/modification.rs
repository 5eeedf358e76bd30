use super::{Bound, Method};
use crate::Segment;

/// A method with its parameters and a bound: everything that turns a base curve into a new one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Modification {
    /// The method and its parameters.
    pub method: Method,
    /// The bound on ‖δw‖.
    pub bound: Bound,
}

/// One curve that a [`Modification`] gives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The modified curve.
    pub segment: Segment,
    /// ‖δw‖ against the base.
    pub norm: f64,
    /// The method as it acted: its amount is the one that the bound left or solved for.
    pub method: Method,
}

/// Every solution after a change of parameters, and the one that continues the curve on show.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Followed {
    /// Smallest ‖δw‖ first; never empty.
    pub solutions: Vec<Solution>,
    /// An index into `solutions`.
    pub chosen: usize,
}

impl Modification {
    /// The method under the bound.
    pub fn new(method: Method, bound: Bound) -> Self {
        Self { method, bound }
    }
}

//! The live modification of a segment.

use hodo_core::{Method, Modification, Parameter, Segment};

use super::Unknown;
use crate::Place;

/// A modification that can still be adjusted, because its base curve is kept.
///
/// The document holds the result at `place`, so a reader needs no solver to show it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Live {
    /// The segment that it reshapes.
    pub place: Place,
    /// That segment before the modification.
    pub base: Segment,
    /// The method, its parameters and the bound.
    pub modification: Modification,
    /// Which solution is shown, counted from 0 in order of ‖δw‖.
    pub solution: usize,
    /// The parameter whose envelope is shown, if one was chosen.
    pub swept: Option<Parameter>,
    /// If the curve has been dragged, the method whose sliders go on acting beneath the drag.
    #[doc(hidden)]
    pub sliders: Option<Method>,
    pub(crate) unknown: Unknown,
}

impl Live {
    /// A modification of `base` that shows its smallest solution.
    pub fn new(place: Place, base: Segment, modification: Modification) -> Self {
        Self {
            place,
            base,
            modification,
            solution: 0,
            swept: None,
            sliders: None,
            unknown: Unknown::new(),
        }
    }
}

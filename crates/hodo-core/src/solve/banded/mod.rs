//! The optimiser for many segments at once. Each of its steps takes time linear in their number.
//!
//! The new pre-image is w·(1 + f). On a chain of length 1 it minimises the *cost*
//! ½∫|f|² + ℓ²|fₛ|² ds, while something is *pulled* to a goal: one point, or the length.
//!
//! 1. `unknowns` writes each δw in shared unknowns, so that the joins hold by construction.
//! 2. `element` integrates each segment's share of the cost, the chord and the length.
//! 3. `program` adds the nodes' displacements as unknowns. A pin then costs nothing extra, and
//!    only the length and the pull lie outside the band that `skyline` factors.
//! 4. `newton` finds a step, and `descent` takes as much of it as lowers the cost. After each,
//!    `projection` brings the constraints back.
//!
//! The pull has a largest force, its *leash*. A goal that needs less is met exactly. Any other
//! leaves the chain taut but smooth, as a wire would be.

mod constrained;
mod descent;
mod element;
mod newton;
mod program;
mod projection;
mod skyline;
mod unknowns;

use crate::{PathPoint, Preimage};

pub(crate) use constrained::{ALLOWANCE, Aim, Effort, Fence, Posture, Problem, Tube};
pub(crate) use program::{Program, State};

/// The share of the length over which a change of curvature fades in from a clamped end.
pub(crate) const BLEND: f64 = 0.1;

/// The problem. The lengths of its links sum to 1.
pub(crate) struct Chain {
    pub links: Vec<Link>,
    /// One before each link, and one more at the end unless the chain is a loop.
    /// At least one is held, unless it is constrained.
    pub joints: Vec<Joint>,
    pub keeps_length: bool,
    /// Whether it is for the `constrained` optimiser, whose forces act between the joints too.
    pub is_constrained: bool,
    /// The point that is pulled. Without one, the length is.
    pub grip: Option<PathPoint>,
}

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub preimage: Preimage,
    pub give: Give,
}

/// How a link may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Give {
    /// In any way. Its pre-image must stay well clear of zero.
    Bends,
    /// f is constant, so it only turns and scales. That is defined at a cusp too.
    Turns,
    /// f is constant and real, and need not agree with its neighbours'.
    Stretches,
}

#[derive(Clone, Copy)]
pub(crate) struct Joint {
    /// Whether it stays where it is.
    pub is_held: bool,
    pub value: Value,
    pub slope: Slope,
}

/// What f may be at a joint.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Value {
    Zero,
    /// The direction stays.
    Real,
    Any,
}

/// What fₛ may be at a joint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slope {
    Zero,
    Continuous,
    Any,
}

impl Chain {
    fn is_loop(&self) -> bool {
        self.joints.len() == self.links.len()
    }

    /// The joints at the start and the end of a link.
    fn ends(&self, link: usize) -> [usize; 2] {
        [link, (link + 1) % self.joints.len()]
    }
}

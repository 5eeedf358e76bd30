//! The optimiser for many segments at once. Each of its steps takes time linear in their number.
//!
//! The new pre-image is w·(1 + f). It minimises the *cost* ½∫|f|² + ℓ²|fₛ|² ds of a chain,
//! while something is *pulled* to a goal: one point, or the length.
//!
//! 1. `unknowns` writes each δw in shared unknowns, so that the joins hold by construction.
//! 2. `element` integrates each segment's share of the cost, the chord and the length.
//! 3. `program` adds the nodes' displacements as unknowns. A pin then costs nothing extra, and
//!    only the length and the pull lie outside the band that `skyline` factors.
//! 4. `newton` finds a step, and `descent` takes as much of it as lowers the cost. After each,
//!    `projection` brings the constraints back.
//!
//! The `pull` has a largest force. A goal that needs less is met exactly. Any other leaves the
//! chain taut but smooth, as a wire would be.
//!
//! `constrained` adds inequalities, further equations and other objectives.

mod constrained;
mod descent;
mod element;
mod newton;
mod program;
mod projection;
mod pull;
mod skyline;
mod unknowns;

use crate::{Complex, PathPoint, Preimage};

pub use constrained::Effort;
pub(crate) use constrained::{
    ALLOWANCE, Equation, Iterate, Limit, LimitKind, Objective, Problem, Pull, Sum,
};
pub(crate) use program::{Program, State};

/// The share of ℓ over which a change of curvature fades in from a clamped end.
pub(crate) const BLEND: f64 = 0.4;

/// The problem, in a unit of length that is a few times ℓ.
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
    /// ℓ, the length over which a change is smoothed.
    pub smoothing: f64,
    /// What its cost is multiplied by. That is small where the cost only breaks ties.
    pub weight: f64,
    /// How far its end misses the next link at rest. Only the `constrained` optimiser closes that.
    pub gap: Complex,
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
    /// Whether f may jump there, so that the angle of a corner changes.
    pub is_hinge: bool,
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

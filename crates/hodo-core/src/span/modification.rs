use super::{Condition, Contact, SpanBase, SpanShape, SpanSolver};
use crate::modify::validation::{check, finite, not_negative};
use crate::{Bound, BoundRule, Complex, Locks, NoSolution};

/// What is done to a span. `at` names a point by the share of the length that lies before it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SpanMethod {
    /// A point goes straight towards a target, until it is there or something stops it.
    Drag {
        /// The point, from 0 to 1.
        at: f64,
        /// The target.
        to: Complex,
    },
    /// A point goes in a direction until ‖δw‖ = r.
    Push {
        /// The point, from 0 to 1.
        at: f64,
        /// The amount. A negative one goes the other way.
        r: f64,
        /// The direction.
        phi: f64,
    },
    /// The span gets a length. A lock on the length does not apply.
    SetLength {
        /// The length.
        to: f64,
    },
    /// The span changes as little as its conditions allow.
    Meet,
    /// The span gets the least bending energy within the bound and the largest move, of which it
    /// needs one. Tangent joins become curvature joins, and so do corners that look like those
    /// between the chords of a curve. It acts on the base itself.
    Fair,
}

/// Everything that turns a [`SpanBase`] into a new shape.
///
/// Among the shapes that do as the method says, it takes the one that is least in
/// ∫|f|² + ℓ²·|df/ds|² ds, where δw = f·w and ℓ is a quarter of the length. Every join keeps its
/// kind and every corner inside the span its angle. Pins stay, and so do the ends at which the path
/// goes on. If nothing else holds an open span its start does, or its end when the start is moved.
///
/// ```
/// use hodo_core::{Complex, Locks, Path, Segment, SpanBase, SpanMethod, SpanModification};
///
/// let line = Path::from(Segment::line(Complex::ZERO, Complex::new(100.0, 0.0)));
/// let mut longer = SpanModification::new(SpanMethod::SetLength { to: 110.0 });
/// longer.locks = Locks::new(true, true, false);
///
/// let bow = longer.solve(&SpanBase::new(&line, 0, 1)?)?.shape;
/// assert!((bow.arc_length() - 110.0).abs() < 1e-10);
/// assert!((bow.point(0.5) - Complex::new(50.0, 20.6)).norm() < 0.1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpanModification {
    /// The method and its parameters.
    pub method: SpanMethod,
    /// What stays. In a loop, the ends and their tangents are those at its first node.
    pub locks: Locks,
    /// The bound on ‖δw‖ against the base. Only a push is solved for to lie on it.
    pub bound: Bound,
    /// No point moves further than this from where it is in the base.
    pub max_move: Option<f64>,
    /// The share of the length, on each side of a dragged or pushed point, that moves with it;
    /// in a loop, on both sides together. With 1 all of it does.
    pub extent: f64,
    /// The result of earlier modifications of the same base, if the method acts on that.
    pub from: Option<SpanShape>,
    /// What has to hold afterwards. A dragged point slides along these.
    pub conditions: Vec<Condition>,
}

/// What a [`SpanModification`] gives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpanSolution {
    /// The modified span.
    pub shape: SpanShape,
    /// What kept the method from going all the way.
    pub stop: Option<Stop>,
    /// Where the conditions bear on the shape.
    pub contacts: Vec<Contact>,
}

impl SpanSolution {
    pub(super) fn of(shape: SpanShape) -> Self {
        Self { shape, stop: None, contacts: Vec::new() }
    }
}

/// What ends a modification early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// ‖δw‖ has reached Δ.
    Bound,
    /// A point has moved as far as it may.
    LargestMove,
    /// The locks, the pins and the rest of the path allow no more.
    Locks,
    /// The conditions allow no more.
    Conditions,
}

impl SpanMethod {
    /// The point that it moves.
    pub fn grip(&self) -> Option<f64> {
        match *self {
            Self::Drag { at, .. } | Self::Push { at, .. } => Some(at),
            Self::SetLength { .. } | Self::Meet | Self::Fair => None,
        }
    }
}

impl SpanModification {
    /// The least [`extent`](Self::extent).
    pub const LEAST_EXTENT: f64 = 0.001;

    /// The method on the whole span, with no lock and no limit.
    pub fn new(method: SpanMethod) -> Self {
        let (locks, bound) = (Locks::NONE, Bound::OFF);
        Self {
            method,
            locks,
            bound,
            max_move: None,
            extent: 1.0,
            from: None,
            conditions: Vec::new(),
        }
    }

    /// The new shape. A length that the locks do not allow is an error; any other method that
    /// cannot go all the way goes as far as it can.
    pub fn solve(&self, base: &SpanBase) -> Result<SpanSolution, NoSolution> {
        SpanSolver::default().solve(base, self)
    }

    /// Whether the parameters make sense for this base.
    pub fn check(&self, base: &SpanBase) -> Result<(), NoSolution> {
        self.bound.validate()?;
        not_negative("the largest move", self.max_move.unwrap_or(0.0))?;
        check((Self::LEAST_EXTENT..=1.0).contains(&self.extent), || {
            format!("the extent must be from {} to 1", Self::LEAST_EXTENT)
        })?;
        check(self.method.grip().is_none_or(|at| (0.0..=1.0).contains(&at)), || {
            "the point must be at a share of the length from 0 to 1".into()
        })?;
        check(self.from.as_ref().is_none_or(|from| from.is_made_from(base)), || {
            "the shape to start from was made from another span".into()
        })?;
        match self.method {
            SpanMethod::Drag { to, .. } => finite("the target", to.l1_norm()),
            SpanMethod::Push { r, phi, .. } => finite("r", r).and(finite("φ", phi)),
            SpanMethod::SetLength { to } => finite("the length", to),
            SpanMethod::Meet => Ok(()),
            SpanMethod::Fair => {
                check(self.from.is_none(), || "fairing acts on the base itself".into())?;
                check(self.max_move.is_some() || self.bound.rule != BoundRule::Off, || {
                    "fairing needs a largest move or a bound".into()
                })
            }
        }?;
        self.conditions.iter().try_for_each(|condition| condition.check(base.segments().len()))?;
        let has_length = self.start(base).arc_length().is_normal();
        if has_length { Ok(()) } else { Err(NoSolution::ZeroLength) }
    }

    /// Whether it is for the constrained optimiser.
    pub(super) fn is_constrained(&self) -> bool {
        !self.conditions.is_empty() || matches!(self.method, SpanMethod::Meet | SpanMethod::Fair)
    }

    /// The shape that the method acts on.
    pub fn start<'a>(&'a self, base: &'a SpanBase) -> &'a SpanShape {
        self.from.as_ref().unwrap_or(base.shape())
    }
}

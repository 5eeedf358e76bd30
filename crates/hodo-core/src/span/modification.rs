use super::{Condition, Contact, SpanBase, SpanShape};
use crate::modify::validation::{check, finite, not_negative};
use crate::{Bound, BoundRule, Complex, Locks, NoSolution};

/// The share of a loop that moves with a point.
const LOOP_EXTENT: f64 = 0.36;

/// What is done to a span. `at` names a point by the share of the length that lies before it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SpanMethod {
    /// A point goes to a target, or as near as it gets. It slides along whatever stops it.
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
    /// The span gets the least bending energy within the bound and the largest move, if it has
    /// any. A loop does not get longer. Tangent joins become curvature joins, and so do corners that look like those
    /// between the chords of a curve. It acts on the base itself.
    Fair,
}

/// Everything that turns a [`SpanBase`] into a new shape.
///
/// Among the shapes that do as the method says, it takes the one that is least in
/// ∫|f|² + ℓ²·|df/ds|² ds, where δw = f·w and ℓ is a quarter of the length. A radius or a clearance
/// that is missed is met by a change round that place alone.
///
/// Every join keeps its kind. Every corner inside the span keeps its angle, unless it or the next
/// corner is the point that is moved. Pins stay, and so do the ends at which the path goes on. If
/// nothing else holds an open span its start does, or its end when the start is moved.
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
    /// The curve moves no further than this from the base. A point may slide along it further.
    pub max_move: Option<f64>,
    /// The share of the length, on each side of a dragged or pushed point, that moves with it;
    /// in a loop, on both sides together. It counts up to the [largest](Self::largest_extent).
    pub extent: f64,
    /// The result of earlier modifications of the same base, if the method acts on that.
    pub from: Option<SpanShape>,
    /// What has to hold afterwards. A dragged point slides along these.
    pub conditions: Vec<Condition>,
    /// For the start and the end of an open span, a direction along which it may slide to give the
    /// span its lengths. An end without one then stays. A straight span stays straight.
    pub slides: [Option<Complex>; 2],
    /// Whether it is one frame of a motion. The first shape that is found is then taken, since a
    /// choice between several would make the curve jump.
    #[doc(hidden)]
    pub is_frame: bool,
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
    /// The size of what was missed before the change: a length, the depth of a dent, or how far a
    /// drawn fillet would move a bend. It is zero for a drag, a push and fairing.
    pub need: f64,
}

impl SpanSolution {
    pub(super) fn of(shape: SpanShape) -> Self {
        Self { shape, stop: None, contacts: Vec::new(), need: 0.0 }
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
            slides: [None; 2],
            is_frame: false,
        }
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
                check(self.from.is_none(), || "fairing acts on the base itself".into())
            }
        }?;
        for (slide, node) in self.slides.iter().zip([0, base.segments().len()]) {
            let Some(direction) = slide else { continue };
            check(direction.norm().is_normal(), || {
                "the direction of a slide must be finite and not zero".into()
            })?;
            check(!base.is_loop(), || "a closed span has no end that could slide".into())?;
            check(!base.is_pinned(node), || "a pinned end cannot slide".into())?;
        }
        self.conditions.iter().try_for_each(|condition| condition.check(base.segments().len()))?;
        let has_length = self.start(base).arc_length().is_normal();
        if has_length { Ok(()) } else { Err(NoSolution::ZeroLength) }
    }

    /// The most of a span that moves with a point between its corners. That is all of an open span,
    /// and of a loop whose length is held. The far side of any other loop stays.
    pub fn largest_extent(&self, base: &SpanBase) -> f64 {
        let is_wire = self.locks.length
            || self.conditions.iter().any(|condition| condition.limit().is_none());
        if base.is_loop() && !is_wire { LOOP_EXTENT } else { 1.0 }
    }

    #[doc(hidden)]
    pub fn has_limit(&self) -> bool {
        self.bound.rule != BoundRule::Off || self.max_move.is_some()
    }

    /// Whether only the target, the amount, the direction, the sizes of the limits or the obstacles
    /// differ.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let key = |how: &Self| (how.method.grip(), how.locks, how.extent, how.has_limit());
        key(self) == key(other)
            && self.conditions.len() == other.conditions.len()
            && self.conditions.iter().zip(&other.conditions).all(|(a, b)| a.is_like(b))
            && self.from == other.from
    }

    pub(super) fn has_slides(&self) -> bool {
        self.slides.iter().any(Option::is_some)
    }

    /// The same, with a length of the whole span as its last condition.
    pub(super) fn with_length(&self, base: &SpanBase, length: Option<f64>) -> Self {
        let (mut longer, all) = (self.clone(), 0..base.segments().len());
        longer
            .conditions
            .extend(length.map(|total| Condition::Length { terms: vec![(all, 1.0)], total }));
        longer
    }

    /// The shape that the method acts on.
    pub fn start<'a>(&'a self, base: &'a SpanBase) -> &'a SpanShape {
        self.from.as_ref().unwrap_or(base.shape())
    }
}

use crate::modify::grip::{Grip, GripFunction};
use crate::solve::{FeasibleSet, Frame, Vector};
use crate::{BoundRule, Complex, Locks, Method, Modification, NoSolution, Segment, Solution};

/// A target further away than this many lengths leaves too few digits for the curve.
const FURTHEST: f64 = 1e9;
/// A grip this near to its target is on it.
pub(super) const ON_TARGET: f64 = 1e-12;

/// One drag, in the frame of the curve that was taken hold of.
pub(super) struct Drag<'a> {
    base: &'a Segment,
    modification: &'a Modification,
    /// The curve that was taken hold of.
    pub from: Segment,
    pub grip: Grip,
    pub locks: Locks,
    pub handle: GripFunction,
    /// The move that the grip should make.
    pub target: Complex,
    /// The coordinates of `from`.
    pub origin: Vector,
    /// The curves that the locks allow.
    pub locked: FeasibleSet,
    /// The centre of the bound.
    centre: Vector,
    /// Its radius, which is infinite if it is off.
    pub radius: f64,
}

/// Δ, or infinity if the bound is off.
pub(in crate::modify) fn limit(modification: &Modification) -> Result<f64, NoSolution> {
    match modification.bound {
        bound if bound.rule == BoundRule::Off => Ok(f64::INFINITY),
        bound if bound.delta >= 0.0 && bound.delta.is_finite() => Ok(bound.delta),
        _ => Err(NoSolution::BadParameter("the bound Δ must be finite, and 0 or more".into())),
    }
}

impl<'a> Drag<'a> {
    pub fn new(base: &'a Segment, modification: &'a Modification) -> Result<Self, NoSolution> {
        let Method::Drag { from, grip, to, locks } = modification.method else {
            return Err(NoSolution::BadParameter("the method is not a drag".into()));
        };
        let from = from.unwrap_or(*base);
        let frame = Frame::new(&from.preimage, from.arc_length());
        let handle = grip.handle(&from, &frame, locks)?;
        let target = (to - handle.position).fdiv(handle.unit);
        if !(target.is_finite() && (to - handle.position).norm() <= FURTHEST * handle.size.norm()) {
            let cause = "the target must be finite, and within 10⁹ lengths of the curve";
            return Err(NoSolution::BadParameter(cause.into()));
        }
        let origin = frame.vector(&from.preimage);

        // What the base has of higher degree than `from` uses up a part of Δ for good.
        let whole = frame.vector(&base.preimage);
        let centre = whole.component_mul(&frame.mask());
        let (delta, spent) = (limit(modification)? / frame.unit.norm(), (whole - centre).norm());
        if spent > delta + ON_TARGET {
            return Err(NoSolution::OverBound { needed: spent * frame.unit.norm() });
        }
        let radius = (delta * delta - spent * spent).max(0.0).sqrt();
        let locked = FeasibleSet::locked(frame, &origin, locks);
        Ok(Self {
            base,
            modification,
            from,
            grip,
            locks,
            handle,
            target,
            origin,
            locked,
            centre,
            radius,
        })
    }

    /// The curves that the locks and the bound allow.
    pub fn allowed(&self) -> FeasibleSet {
        let mut set = self.locked.clone();
        set.confine(self.centre, self.radius);
        set
    }

    /// An allowed curve near `x`, which keeps the locks but may be from before Δ was lowered.
    pub fn within_bound(&self, x: Vector) -> Result<Vector, NoSolution> {
        self.locked.draw_in(x, self.centre, self.radius).map_err(|nearest| {
            let needed = self.base.preimage.distance(&self.locked.frame.preimage(&nearest));
            NoSolution::OverBound { needed }
        })
    }

    /// From the member `x`, brings the grip as near to `target` as `set` lets it come, and
    /// then changes the curve as little as that place allows.
    pub fn settle(&self, set: &FeasibleSet, x: Vector, target: Complex) -> Vector {
        let holding = |place: Complex| {
            let mut held = set.clone();
            for (part, level) in self.handle.moved.0.iter().zip([place.re, place.im]) {
                held.require(part.clone().less(level));
            }
            held
        };
        let on_target = holding(target);
        if let Some(x) = on_target.project_nearby(x) {
            return on_target.nearest(self.origin, x);
        }
        let x = set.minimise(&self.handle.moved.miss(target), x);
        match on_target.project_nearby(x) {
            Some(x) => on_target.nearest(self.origin, x),
            None => holding(self.handle.moved.at(&x)).nearest(self.origin, x),
        }
    }

    pub fn solution(&self, x: &Vector) -> Solution {
        let mut segment = self.from;
        if (x - self.origin).norm() > ON_TARGET {
            segment.preimage = self.locked.frame.preimage(x);
            if self.grip.moves_start() && !self.locks.ends {
                segment.start += self.from.preimage.chord() - segment.preimage.chord();
            }
        }
        let norm = self.base.preimage.distance(&segment.preimage);
        Solution { segment, norm, method: self.modification.method.clone() }
    }
}

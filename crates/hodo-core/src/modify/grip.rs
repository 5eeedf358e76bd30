use nalgebra::Matrix4;

use crate::solve::{FeasibleSet, Frame, MovingPoint, Quadric, Vector};
use crate::{Complex, Locks, NoSolution, Preimage, Segment};

/// How far, as a share of ‖w‖, the curve is pushed to see whether a grip comes along.
const PROBE: f64 = 0.01;
/// A grip that the probe moves by less than this has stayed.
const STILL: f64 = 1e-10;

/// The part of a segment that a drag holds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Grip {
    /// The point r(t). The start stays, except at t = 0, where the start moves and the end stays.
    Point(f64),
    /// The Bézier point with this index. The first and last are the end points, and their
    /// neighbours are the tangent handles.
    Control(usize),
    /// The Bernstein coefficient of w with this index, in the plane of the pre-image.
    Coefficient(usize),
}

impl Grip {
    /// Where this grip is on `segment`; `None` if the segment has no such part.
    pub fn position(&self, segment: &Segment) -> Option<Complex> {
        match *self {
            Self::Point(t) => (0.0..=1.0).contains(&t).then(|| segment.point(t)),
            Self::Control(k) => segment.control_points().get(k).copied(),
            Self::Coefficient(k) => segment.preimage.coefficients().get(k).copied(),
        }
    }

    /// Whether the locks leave this grip no way to move.
    pub fn is_pinned(&self, segment: &Segment, locks: Locks) -> bool {
        let frame = Frame::new(&segment.preimage, segment.arc_length());
        let Ok(handle) = self.handle(segment, &frame, locks) else { return true };
        let x = frame.vector(&segment.preimage);
        let set = FeasibleSet::locked(frame, &x, locks);
        let freedom = set.freedom(&x);
        // Derivatives would miss a grip that moves only in second order, as at a cusp.
        let pushes = frame.directions().take(4).map(|direction| freedom * direction * PROBE);
        let mut pushed = pushes.flat_map(|push| [x + push, x - push]);
        !pushed.any(|y| set.project(y).is_some_and(|y| handle.moved.at(&y).norm() > STILL))
    }

    pub(super) fn moves_start(&self) -> bool {
        matches!(self, Self::Point(0.0) | Self::Control(0))
    }

    /// This grip's position as a function of the coordinates in `frame`.
    pub(crate) fn handle(
        &self,
        segment: &Segment,
        frame: &Frame,
        locks: Locks,
    ) -> Result<GripFunction, NoSolution> {
        if segment.arc_length() < f64::MIN_POSITIVE {
            return Err(NoSolution::ZeroLength);
        }
        let position = self.position(segment).ok_or_else(|| self.missing())?;
        let (place, size, share) = if let Self::Coefficient(k) = *self {
            let axis = |direction| Quadric::linear(frame.coefficient_axis(k, direction));
            (MovingPoint([Complex::ONE, Complex::I].map(axis)), frame.unit, 1.0)
        } else {
            let mut form = self.form(frame.degree);
            // Near a fixed end, what counts is the short piece from the grip to that end.
            let from_end = form - Self::Point(1.0).form(frame.degree);
            if locks.ends && from_end.norm() < form.norm() {
                form = from_end;
            }
            let share = form.norm().max(f64::EPSILON.sqrt());
            (MovingPoint::form(&(form / share)), frame.unit * frame.unit, share)
        };
        let x = frame.vector(&segment.preimage);
        let moved = MovingPoint(place.0.map(|part| part.through(&x)));
        Ok(GripFunction { moved, unit: size * share, position, size })
    }

    /// The A for which a point is cᵀAc from the end that stays, for the Legendre coefficients c.
    pub(crate) fn form(&self, degree: usize) -> Matrix4<f64> {
        let frame = Frame { unit: Complex::ONE, degree };
        let place = |w: Preimage| {
            let start = if self.moves_start() { -w.chord() } else { Complex::ZERO };
            self.position(&Segment::new(start, w)).unwrap_or_default()
        };
        // For w = Lⱼ + iLₖ, the imaginary part is 2Aⱼₖ.
        let entry = |j, k| frame.preimage(&(Vector::ith(j, 1.0) + Vector::ith(4 + k, 1.0)));
        Matrix4::from_fn(|j, k| place(entry(j.min(k), j.max(k))).im / 2.0)
    }

    fn missing(&self) -> NoSolution {
        NoSolution::BadParameter(match self {
            Self::Point(t) => format!("t must lie between 0 and 1, not {t}"),
            Self::Control(k) => format!("the segment has no control point {k}"),
            Self::Coefficient(k) => format!("the pre-image has no coefficient {k}"),
        })
    }
}

/// A grip as the solvers see it.
pub(crate) struct GripFunction {
    /// How far it has moved, in a unit that makes this about as large as ‖δw‖ / ‖w‖.
    pub moved: MovingPoint,
    /// That unit, in the document.
    pub unit: Complex,
    /// Where it was, in the document.
    pub position: Complex,
    /// The size and direction of the curve, or of its pre-image for a coefficient.
    pub size: Complex,
}

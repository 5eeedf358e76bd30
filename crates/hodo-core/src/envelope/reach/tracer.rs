use nalgebra::Matrix4;

use crate::curve::{cross, dot};
use crate::poly::bernstein;
use crate::solve::{Frame, MovingPoint, Vector};
use crate::{Complex, ControlPoints, Grip, Preimage, Segment};

/// One curve of a family, in the family's frame.
#[derive(Clone, Copy)]
pub struct Member {
    pub x: Vector,
    preimage: Preimage,
    points: ControlPoints,
}

impl Member {
    pub fn new(frame: &Frame, x: Vector) -> Self {
        let preimage = Frame { unit: Complex::ONE, ..*frame }.preimage(&x);
        Self { x, preimage, points: Segment::new(Complex::ZERO, preimage).control_points() }
    }

    /// r′(t).
    pub fn velocity(&self, t: f64) -> Complex {
        let w = self.preimage.value(t);
        w * w
    }

    /// The size of the part of r″(t) across the curve.
    pub fn swerve(&self, t: f64) -> f64 {
        2.0 * cross(self.preimage.value(t), self.preimage.slope(t)).abs()
    }
}

/// What draws the region: the whole curve as t runs from 0 to 1, or one grip, as if at t = 1.
pub enum Tracer {
    /// The form of each control point.
    Curve(Vec<Matrix4<f64>>),
    Grip(Box<MovingPoint>),
}

impl Tracer {
    pub fn curve(frame: &Frame) -> Self {
        Self::Curve(
            (0..2 * frame.degree + 2)
                .map(
                    |k| {
                        if k == 0 { Matrix4::zeros() } else { Grip::Control(k).form(frame.degree) }
                    },
                )
                .collect(),
        )
    }

    pub fn start(&self) -> f64 {
        if let Self::Curve(_) = self { 0.0 } else { 1.0 }
    }

    pub fn place(&self, t: f64) -> MovingPoint {
        match self {
            Self::Curve(forms) => MovingPoint::form(&bernstein::value(forms, t)),
            Self::Grip(place) => (**place).clone(),
        }
    }

    #[inline]
    pub fn point(&self, member: &Member, t: f64) -> Complex {
        match self {
            Self::Curve(_) => member.points.point(t),
            Self::Grip(place) => place.at(&member.x),
        }
    }

    /// The parameter around `t` at which `member` passes `target`, and its distance there.
    pub fn approach(&self, member: &Member, mut t: f64, target: Complex) -> (f64, f64) {
        let distance = |t| (self.point(member, t) - target).norm_sqr().sqrt();
        let mut best = (t, distance(t));
        for _ in 0..3 {
            let velocity = member.velocity(t);
            let step = dot(target - self.point(member, t), velocity)
                / (velocity.norm_sqr() + f64::EPSILON);
            t = (t + step).clamp(self.start(), 1.0);
            if distance(t) < best.1 {
                best = (t, distance(t));
            }
        }
        best
    }
}

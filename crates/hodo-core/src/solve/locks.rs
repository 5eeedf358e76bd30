//! The locks, as conditions on a set.

use nalgebra::Matrix4;

use super::{FeasibleSet, Frame, Matrix, MovingPoint, Quadric, Vector};
use crate::curve::segment::VANISHING;
use crate::{Complex, Locks};

impl FeasibleSet {
    /// A curve whose imaginary parts are smaller than this is straight.
    pub const TAUT: f64 = 1e-11;
    /// The tangent lock lets w at an end shrink to this share of ‖w‖, and no further.
    pub const TANGENT_FLOOR: f64 = 0.01;

    /// The curves that share what `locks` name with `x`, the curve that set the frame.
    pub fn locked(frame: Frame, x: &Vector, locks: Locks) -> Self {
        let mut set = Self::new(frame);
        match (locks.ends, locks.length) {
            (true, true) => set.keep_ends_with_slack(x, Self::slack(x)),
            (true, false) => set.keep_ends(x),
            (false, true) => set.require(Quadric::sphere(Vector::zeros(), x.norm())),
            (false, false) => {}
        }
        set.keep_tangents(x, [locks.tangents; 2], Self::TANGENT_FLOOR);
        set
    }

    /// Keeps the chord of `x`.
    pub fn keep_ends(&mut self, x: &Vector) {
        for part in MovingPoint::form(&Matrix4::identity()).0 {
            self.require(part.through(x));
        }
    }

    /// Keeps the chord of `x`, the curve that set the frame, with `slack` more length than chord.
    ///
    /// For w = a + ib that is 2‖b‖² = slack. Unlike the difference between the length and the
    /// chord, this keeps its digits as the curve straightens.
    pub fn keep_ends_with_slack(&mut self, x: &Vector, slack: f64) {
        self.keep_ends(x);
        let radius = (slack / 2.0).sqrt();
        if radius < Self::TAUT {
            let taut = Self::slack(x).sqrt() < 2.0 * Self::TAUT;
            for k in 4..=4 + self.frame.degree {
                let level = if taut { x[k] } else { 0.0 };
                self.require(Quadric::linear(Vector::ith(k, 1.0)).less(level));
            }
        } else {
            let imaginary = Vector::from_fn(|i, _| if i < 4 { 0.0 } else { 0.5 / radius });
            self.require(Quadric::form(Matrix::from_diagonal(&imaginary)).less(0.5 * radius));
        }
    }

    /// How much longer than its chord `x` is, if the chord lies along the frame.
    pub fn slack(x: &Vector) -> f64 {
        2.0 * x.fixed_rows::<4>(4).norm_squared()
    }

    /// Keeps the direction in which `x` starts, ends or both.
    ///
    /// The coefficient that gives the direction stays on its ray and no shorter than `floor`, as a
    /// pass through zero would curl the end into a loop. An end with no speed gains none.
    pub fn keep_tangents(&mut self, x: &Vector, ends: [bool; 2], floor: f64) {
        let frame = self.frame;
        for end in (0..2).filter(|&end| ends[end]) {
            let axis = |k, direction| Quadric::linear(frame.coefficient_axis(k, direction));
            let k = Self::steering(&frame, x, end);
            for still in if end == 0 { 0..k } else { k + 1..frame.degree + 1 } {
                self.require(axis(still, Complex::ONE).through(x));
                self.require(axis(still, Complex::I).through(x));
            }
            let w = frame.coefficient(x, k);
            let heading = w.unscale(w.norm());
            self.require(axis(k, heading * Complex::I));
            self.limit(axis(k, -heading).less(-floor.min(w.norm())));
        }
    }

    /// The Bernstein coefficient that gives `x` its direction at an end, 0 or 1.
    pub fn steering(frame: &Frame, x: &Vector, end: usize) -> usize {
        let mut inwards = (0..=frame.degree).map(|k| if end == 0 { k } else { frame.degree - k });
        inwards.find(|&k| frame.coefficient(x, k).norm() > VANISHING * x.norm()).unwrap_or(0)
    }
}

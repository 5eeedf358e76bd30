//! Planar Pythagorean-hodograph (PH) curves, and ways to reshape them that keep them PH.
//!
//! A PH curve is the integral of the square of a complex polynomial: r′(t) = w(t)². Its length
//! and its offsets are exact. Moving one of its Bézier points destroys that, so this crate
//! changes the [`Preimage`] w instead, by no more than a [`Bound`] Δ.
//!
//! ```
//! use hodo_core::{Bound, Change, Complex, Method, Modification, Preimage, Segment};
//!
//! let w = [Complex::new(5.0, 2.0), Complex::new(-3.0, -4.0), Complex::new(5.0, 1.0)];
//! let curve = Segment::new(Complex::ZERO, Preimage::new(&w)?);
//!
//! // Reshape it by exactly Δ = 0.25 and keep the directions of both end tangents.
//! let method = Method::Tangents { r: 1.0, phi: vec![0.0] };
//! let solutions = Modification::new(method, Bound::on(0.25)).solve(&curve)?;
//!
//! let change = Change::between(&curve, &solutions[0].segment);
//! assert!((change.norm - 0.25).abs() < 1e-12);
//! assert!((change.distance - 0.66255).abs() < 1e-5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Points and vectors are [`Complex`] numbers, y points up, and angles are in radians.
//!
//! The method is that of Farouki, Knez, Vitrih and Žagar, *Application of a metric for complex
//! polynomials to bounded modification of planar Pythagorean-hodograph curves*.

mod airfoil;
mod cancel;
mod curve;
mod envelope;
mod locks;
mod modify;
mod motion;
mod no_solution;
mod offset;
mod poly;
#[cfg(test)]
mod samples;
mod solve;
mod span;

/// A complex number; also the point or vector (re, im).
pub type Complex = num_complex::Complex64;

pub use airfoil::{Airfoil, AirfoilMeasures, NotAnAirfoil};
#[doc(hidden)]
pub use cancel::Cancel;
pub use curve::{
    ArcLength, Comparison, ControlPoints, CurveError, Join, Node, Obstacle, Path, PathPoint,
    Preimage, RationalBezier, Segment, Similarity, tightest_bend,
};
pub use envelope::{Align, Detail, Region, point_reach, reach, reach_in};
pub use locks::Locks;
pub use modify::{
    Bound, BoundRule, Change, Control, Followed, Grip, Method, MethodKind, Modification, Parameter,
    Role, Solution, Vicinity,
};
#[doc(hidden)]
pub use motion::Course;
pub use motion::{Motion, MotionLimits, SetPoint};
pub use no_solution::NoSolution;
pub use offset::{Contour, Corners, Inside, Material, Offset, OffsetPiece, Trimmed};
pub use poly::Polynomial;
#[doc(hidden)]
pub use solve::banded::Effort;
#[doc(hidden)]
pub use span::nearest_that_works;
pub use span::{
    Condition, Contact, SpanBase, SpanChange, SpanMethod, SpanModification, SpanShape,
    SpanSolution, SpanSolver, Stop,
};

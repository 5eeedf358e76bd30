//! The stand-in that cutters follow: two arcs of circles with a common tangent.

use std::f64::consts::PI;

use hodo_core::Complex;

use super::circular_arc::CircularArc;
use super::shape::{Ends, Shape};

/// Arcs whose angles differ by less than this many radians lie on one circle.
const SAME_CIRCLE: f64 = 1e-9;
/// No arc turns further, since a nearly full circle is ill defined by its rounded ends.
const WIDEST: f64 = PI + SAME_CIRCLE;

/// One arc, or two whose chords are equally long.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Biarc(CircularArc, Option<CircularArc>);

impl Biarc {
    pub fn arcs(&self) -> impl Iterator<Item = CircularArc> {
        std::iter::once(self.0).chain(self.1)
    }
}

impl Shape for Biarc {
    const ORDER: f64 = 3.0;
    const HAS_SPEEDS: bool = false;
    // Many short moves make a machine stutter.
    const MERGES: bool = true;

    fn line(start: Complex, end: Complex) -> Self {
        Self(CircularArc::line(start, end), None)
    }

    fn joining(ends: &Ends, _: [f64; 2]) -> Option<Self> {
        let ([start, end], chord) = (ends.points, ends.chord());
        let [first, last] = ends.directions.map(|direction| (direction * chord.conj()).arg());
        let biarc = if (first + last).abs() < SAME_CIRCLE && (last - first).abs() <= WIDEST {
            Self(CircularArc { start, end, sweep: last - first }, None)
        } else {
            let rise = (first - last) / 4.0;
            let joint = start + chord / 2.0 * Complex::new(1.0, rise.tan());
            Self(
                CircularArc { start, end: joint, sweep: 2.0 * (rise - first) },
                Some(CircularArc { start: joint, end, sweep: 2.0 * (rise + last) }),
            )
        };
        biarc.arcs().all(|arc| arc.sweep.abs() <= WIDEST).then_some(biarc)
    }

    fn evaluator(&self) -> impl Fn(f64) -> [Complex; 2] {
        let (first, second) = (self.0.evaluator(), self.1.map(CircularArc::evaluator));
        move |t| {
            let Some(second) = &second else { return first(t) };
            let [point, derivative] = if t < 0.5 { first(2.0 * t) } else { second(2.0 * t - 1.0) };
            [point, derivative * 2.0]
        }
    }
}

//! The range of a swept parameter, and the curves at each of its values.

use std::f64::consts::{PI, TAU};

use super::Align;
use crate::modify::{Base, no_sliders};
use crate::{BoundRule, Complex, Modification, NoSolution, Parameter, Segment};

/// A modification with one parameter set free. Its curves are placed as if the base started at
/// the origin, so that a far origin costs no digits.
pub(super) struct Sweep {
    pub base: Base,
    modification: Modification,
    parameter: Parameter,
    align: Align,
    /// The value that the parameter was given.
    given: f64,
    /// Its first and last value.
    pub range: [f64; 2],
}

impl Sweep {
    pub(super) fn new(
        modification: &Modification,
        base: &Segment,
        parameter: Parameter,
        align: Align,
    ) -> Result<Self, NoSolution> {
        let base = modification.prepare(&Segment::new(Complex::ZERO, base.preimage))?;
        modification.method.get(Parameter::Amount).ok_or_else(no_sliders)?;
        let given = modification.method.get(parameter).ok_or_else(|| {
            NoSolution::BadParameter("the method has no such parameter on this curve".into())
        })?;
        let admissible = modification.range(&base, parameter).map(|range| range.into_inner());
        let (low, high) = admissible.unwrap_or((given, given));
        let mut modification = modification.clone();
        let range = match (parameter, modification.bound.rule) {
            (Parameter::Phase(_), _) => [-PI, PI],
            (Parameter::Amount, BoundRule::Within | BoundRule::On) => {
                // An amount that is solved for would stay still.
                modification.bound.rule = BoundRule::Within;
                [low, high]
            }
            (_, BoundRule::Within) => [low.min(given), high.max(given)],
            _ => [low.min(given).min(0.0), high.max(given).max(0.0)],
        };
        Ok(Self { base, modification, parameter, align, given, range })
    }

    /// Whether the last value gives the same curves as the first.
    pub(super) fn is_periodic(&self) -> bool {
        matches!(self.parameter, Parameter::Phase(_))
    }

    /// `count` values, of which a full turn leaves out the last. A range of one value has one.
    pub(super) fn even_steps(&self, count: usize) -> impl Iterator<Item = f64> + use<> {
        let [low, high] = self.range;
        let steps = if self.is_periodic() { count } else { count.saturating_sub(1) }.max(1);
        let count = if low == high { count.min(1) } else { count };
        (0..count).map(move |i| (low + (high - low) * (i as f64 / steps as f64)).min(high))
    }

    /// The given value, then others that even steps should not miss.
    pub(super) fn landmarks(&self) -> Vec<f64> {
        let [low, high] = self.range;
        let into_range = |x| if self.is_periodic() { wrapped(x) } else { f64::clamp(x, low, high) };
        let landmarks = self.modification.landmarks(&self.base, self.parameter);
        [self.given, 0.0].into_iter().chain(landmarks).map(into_range).collect()
    }

    /// Every solution at one value, aligned.
    pub(super) fn curves(&self, value: f64) -> Result<Vec<Segment>, NoSolution> {
        let method = self.modification.method.with(self.parameter, value);
        let roots = Modification::new(method, self.modification.bound).roots(&self.base)?;
        let curves = roots.iter().map(|root| self.base.changed(&root.change));
        Ok(curves.map(|c| c.translated(self.align.shift(&self.base.segment, &c))).collect())
    }
}

/// The same direction between −π and π.
fn wrapped(angle: f64) -> f64 {
    if angle.abs() <= PI { angle } else { (angle + PI).rem_euclid(TAU) - PI }
}

use crate::Segment;

/// A norm within this share above Δ is on the bound.
pub(super) const SLACK: f64 = 1e-12;

/// The bound Δ on ‖δw‖, and how it is enforced. Δ has the unit √length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound {
    /// Δ.
    pub delta: f64,
    /// What it does to the amount of a modification.
    pub rule: BoundRule,
}

/// How a [`Bound`] is enforced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundRule {
    /// The amount stops where ‖δw‖ reaches Δ.
    Within,
    /// The amount is solved for, so that ‖δw‖ = Δ.
    On,
    /// The amount is taken as given.
    Off,
}

impl Bound {
    /// No bound.
    pub const OFF: Self = Self { delta: 0.0, rule: BoundRule::Off };

    /// ‖δw‖ ≤ `delta`.
    pub fn within(delta: f64) -> Self {
        Self { delta, rule: BoundRule::Within }
    }

    /// ‖δw‖ = `delta`.
    pub fn on(delta: f64) -> Self {
        Self { delta, rule: BoundRule::On }
    }

    /// The furthest that any point of `base` can move within Δ: 2√S·Δ + Δ², by Cauchy–Schwarz.
    pub fn displacement(&self, base: &Segment) -> f64 {
        self.delta * (2.0 * base.preimage.norm() + self.delta)
    }

    /// The Δ under which no point of `base` moves further than `displacement`: √(S + ε) − √S.
    pub fn delta_for(base: &Segment, displacement: f64) -> f64 {
        displacement / ((base.arc_length() + displacement).sqrt() + base.preimage.norm())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples;

    #[test]
    fn stretching_a_line_by_delta_moves_its_end_by_the_whole_displacement() {
        // w = 10 becomes 10.5, so the end goes from 100 to 110.25.
        assert_eq!(Bound::within(0.5).displacement(&samples::straight()), 10.25);
        assert!((Bound::delta_for(&samples::straight(), 10.25) - 0.5).abs() < 1e-15);
    }
}

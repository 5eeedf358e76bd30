//! What the bound Δ allows of each slider.

use std::ops::RangeInclusive;

use super::base::Base;
use super::bound::SLACK;
use super::ends_tangents::{EndsTangents, pair};
use super::{BoundRule, Method, Modification, NoSolution, Parameter, length};

impl Method {
    /// The positive amount at which ‖δw‖ = Δ. `EndsTangents` has no such closed form.
    fn amount_for(&self, base: &Base, delta: f64) -> Result<f64, NoSolution> {
        Ok(match self {
            Self::TangentsLegendre { .. } => delta / ((base.degree + 1) as f64).sqrt(),
            Self::Ends { .. } => delta,
            Self::Length { .. } | Self::LengthFreeEnds { .. } => delta * delta,
            _ => delta / base.norm_of(&self.with(Parameter::Amount, 1.0).changes(base)?[0]),
        })
    }
}

impl Modification {
    /// The amount that the bound leaves or solves for. It keeps the sign that it was given.
    pub(super) fn bounded_amount(&self, base: &Base) -> Result<f64, NoSolution> {
        let (amount, delta) = (self.method.get(Parameter::Amount).unwrap_or(0.0), self.bound.delta);
        if self.bound.rule == BoundRule::Off {
            return Ok(amount);
        }
        if let Method::EndsTangents { r } = self.method.with(Parameter::Amount, 1.0) {
            let stop =
                EndsTangents::new(base)?.stop(pair(&r), Parameter::Amount, [0.0, amount], delta);
            return Ok(stop.unwrap_or(0.0));
        }
        if let Method::Length { fixed, .. } = &self.method {
            let needed = length::fixed_share(fixed).sqrt();
            if needed > delta * (1.0 + SLACK) {
                return Err(NoSolution::OverBound { needed });
            }
        }
        let limit = self.method.amount_for(base, delta)?;
        Ok(match self.bound.rule {
            BoundRule::On if amount < 0.0 => -limit,
            BoundRule::On => limit,
            _ => amount.clamp(-limit, limit),
        })
    }

    /// See [`Modification::admissible`].
    pub(crate) fn range(&self, base: &Base, parameter: Parameter) -> Option<RangeInclusive<f64>> {
        let (method, delta) = (&self.method, self.bound.delta);
        let value = method.get(parameter)?;
        let around = |centre: f64, squared: f64| {
            (squared >= 0.0).then(|| centre - squared.sqrt()..=centre + squared.sqrt())
        };
        match (method, parameter) {
            (_, Parameter::Phase(_)) => None,
            (Method::EndsTangents { .. }, _) => {
                let Method::EndsTangents { r } = method.with(parameter, 1.0) else { return None };
                let solver = EndsTangents::new(base).ok()?;
                let stop = |start, goal| solver.stop(pair(&r), parameter, [start, goal], delta);
                let from = |start| Some(stop(start, f64::MIN)?..=stop(start, f64::MAX)?);
                from(0.0).or_else(|| from(value))
            }
            (Method::Length { fixed, .. }, Parameter::Amount) => {
                Some(length::fixed_share(fixed)..=delta * delta).filter(|range| !range.is_empty())
            }
            (Method::Ends { .. } | Method::LengthFreeEnds { .. }, Parameter::Amount) => {
                Some(0.0..=method.amount_for(base, delta).ok()?)
            }
            (_, Parameter::Amount) => method.amount_for(base, delta).ok().map(|top| -top..=top),
            (Method::Length { add, fixed }, _) => {
                let add = match self.bound.rule {
                    BoundRule::Within => add.min(delta * delta),
                    BoundRule::On => delta * delta,
                    BoundRule::Off => *add,
                };
                around(0.0, add - (length::fixed_share(fixed) - value * value))
            }
            _ => {
                // δw = rest + x·along, so ‖δw‖² is a quadratic in x.
                let at =
                    |x| Some(base.to_legendre(&method.with(parameter, x).changes(base).ok()?[0]));
                let rest = at(0.0)?;
                let along = (at(base.norm)? - rest).unscale(base.norm);
                let centre = -along.dotc(&rest).re / along.norm_squared();
                let least = (rest + along.scale(centre)).norm_squared();
                around(centre, (delta * delta - least) / along.norm_squared())
            }
        }
    }
}

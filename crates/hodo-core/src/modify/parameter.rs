use super::Method;

/// One number among a [`Method`]'s parameters: what a slider moves and an envelope sweeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parameter {
    /// The size of the whole change: r, or δS in `Length` and `LengthFreeEnds`. Separate
    /// magnitudes scale together, and the one furthest from zero is the amount.
    Amount,
    /// Entry k of `r`, where each coefficient or end has its own.
    Magnitude(usize),
    /// Entry k of `phi`. In `Ends`, 0 is φ and 1 is the twist.
    Phase(usize),
    /// The γ with this index from 0.
    Gamma(usize),
}

impl Method {
    /// The value of a parameter, if this method has it. `Drag` and `SetLength` have none.
    pub fn get(&self, parameter: Parameter) -> Option<f64> {
        match (self, parameter) {
            (
                Self::Bernstein { r, .. } | Self::Legendre { r, .. } | Self::EndsTangents { r },
                Parameter::Amount,
            ) => r.iter().copied().reduce(|a, b| if b.abs() > a.abs() { b } else { a }),
            (Self::LengthFreeEnds { gamma }, Parameter::Amount) => {
                Some(gamma.iter().map(|g| g * g).sum())
            }
            _ => self.clone().field(parameter).copied(),
        }
    }

    /// Sets a parameter. One that this method lacks is ignored.
    ///
    /// Magnitudes or γ that are all zero have no proportions to keep, so an amount makes them equal.
    pub fn set(&mut self, parameter: Parameter, value: f64) {
        let Some(old) = self.get(parameter).filter(|old| *old != value) else { return };
        let scale = |values: &mut [f64], old: f64, new: f64, equal: f64| {
            values.iter_mut().for_each(|x| *x = if old == 0.0 { equal } else { *x / old * new });
        };
        match (&mut *self, parameter) {
            (
                Self::Bernstein { r, .. } | Self::Legendre { r, .. } | Self::EndsTangents { r },
                Parameter::Amount,
            ) if r.len() > 1 => scale(r, old, value, value),
            (Self::LengthFreeEnds { gamma }, Parameter::Amount) => {
                let norm = value.max(0.0).sqrt();
                let equal = norm / (gamma.len() as f64).sqrt();
                scale(gamma, old.sqrt(), norm, equal);
            }
            _ => self.field(parameter).into_iter().for_each(|field| *field = value),
        }
    }

    /// This method with one parameter set.
    pub(crate) fn with(&self, parameter: Parameter, value: f64) -> Self {
        let mut method = self.clone();
        method.set(parameter, value);
        method
    }

    /// Where a parameter is stored, if it is a single number.
    fn field(&mut self, parameter: Parameter) -> Option<&mut f64> {
        use Parameter::{Amount, Gamma, Magnitude, Phase};
        match (self, parameter) {
            (
                Self::Bernstein { r, .. } | Self::Legendre { r, .. } | Self::EndsTangents { r },
                Amount | Magnitude(_),
            ) => match (r.as_mut_slice(), parameter) {
                ([only], Amount) => Some(only),
                (each @ [_, _, ..], Magnitude(k)) => each.get_mut(k),
                _ => None,
            },
            (
                Self::Tangents { r, .. }
                | Self::TangentsLegendre { r, .. }
                | Self::Ends { r, .. }
                | Self::Length { add: r, .. },
                Amount,
            ) => Some(r),
            (
                Self::Bernstein { phi, .. }
                | Self::Legendre { phi, .. }
                | Self::Tangents { phi, .. }
                | Self::TangentsLegendre { phi, .. },
                Phase(k),
            ) => phi.get_mut(k),
            (Self::Ends { phi, twist, .. }, Phase(k)) => [phi, twist].into_iter().nth(k),
            (Self::Length { fixed, .. }, Gamma(k)) => {
                fixed.iter_mut().find(|(index, _)| *index == k).map(|(_, value)| value)
            }
            (Self::LengthFreeEnds { gamma }, Gamma(k)) => gamma.get_mut(k),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Parameter::{Amount, Gamma, Magnitude, Phase};
    use super::*;

    #[test]
    fn separate_magnitudes_scale_together() {
        let ends = |r: &[f64]| Method::EndsTangents { r: r.to_vec() };
        assert_eq!(ends(&[1.0, -4.0]).get(Amount), Some(-4.0));
        assert_eq!(ends(&[1.0, -4.0]).with(Amount, 2.0), ends(&[-0.5, 2.0]));
        assert_eq!(ends(&[0.0, 0.0]).with(Amount, 2.0), ends(&[2.0, 2.0]));
        assert_eq!(ends(&[1.0, -4.0]).with(Magnitude(0), 3.0), ends(&[3.0, -4.0]));
        assert_eq!(ends(&[1.0]).get(Magnitude(0)), None);
        let free = |gamma: [f64; 3]| Method::LengthFreeEnds { gamma: gamma.to_vec() };
        assert_eq!(free([3.0, 0.0, -4.0]).with(Amount, 100.0), free([6.0, 0.0, -8.0]));
    }

    #[test]
    fn a_parameter_that_the_method_lacks_is_ignored() {
        let length = Method::Length { add: 1.0, fixed: vec![(3, 0.1), (4, 0.2)] };
        assert_eq!(length.with(Gamma(4), 0.5).get(Gamma(4)), Some(0.5));
        for lacking in [Gamma(0), Phase(0), Magnitude(0)] {
            assert_eq!((length.get(lacking), length.with(lacking, 9.0)), (None, length.clone()));
        }
        assert_eq!(Method::Ends { r: 1.0, phi: 2.0, twist: 3.0 }.get(Phase(1)), Some(3.0));
    }
}

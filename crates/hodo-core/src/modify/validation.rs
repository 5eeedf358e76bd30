//! The checks on parameters that the solvers rely on.

use super::{Bound, Method, NoSolution};

/// Beyond this, the powers of a parameter that the solvers form could overflow.
const LARGEST: f64 = 1e30;

impl Bound {
    pub(crate) fn validate(&self) -> Result<(), NoSolution> {
        not_negative("the bound Δ", self.delta)
    }
}

impl Method {
    /// Checks the parameters for a pre-image of degree `m`.
    pub(super) fn validate(&self, m: usize) -> Result<(), NoSolution> {
        let list = |name: &str, values: &[f64], counts: &[usize]| {
            count(m, name, values.len(), counts)?;
            values.iter().try_for_each(|&value| finite(name, value))
        };
        match self {
            Self::Bernstein { r, phi } | Self::Legendre { r, phi } => {
                list("r", r, &[1, m + 1]).and(list("φ", phi, &[m + 1]))
            }
            Self::Tangents { r, phi } | Self::TangentsLegendre { r, phi } => {
                finite("r", *r).and(list("φ", phi, &[m - 1]))
            }
            Self::Ends { r, phi, twist } => not_negative("the amount", *r)
                .and(finite("φ", *phi))
                .and(finite("the twist", *twist)),
            Self::EndsTangents { r } => list("r", r, &[1, 2]),
            Self::Length { add, fixed } => {
                not_negative("the added length δS", *add)?;
                count(m, "fixed γ", fixed.len(), &[2 * m - 2])?;
                fixed.iter().enumerate().try_for_each(|(i, &(k, gamma))| {
                    let (name, last) = (k.saturating_add(1), 2 * m + 1);
                    check(k < last, || format!("a {} has γ1 to γ{last}, not γ{name}", curve(m)))?;
                    let is_new = fixed[..i].iter().all(|(earlier, _)| *earlier != k);
                    check(is_new, || format!("γ{name} is fixed twice")).and(finite("γ", gamma))
                })
            }
            Self::LengthFreeEnds { gamma } => list("γ", gamma, &[2 * m + 1]),
            // Their solvers check them, as they also serve whole paths and handles.
            Self::Drag { .. } | Self::SetLength { .. } => Ok(()),
        }
    }
}

pub(crate) fn check(holds: bool, why: impl FnOnce() -> String) -> Result<(), NoSolution> {
    if holds { Ok(()) } else { Err(NoSolution::BadParameter(why())) }
}

pub(crate) fn finite(name: &str, value: f64) -> Result<(), NoSolution> {
    check(value.abs() <= LARGEST, || format!("{name} must be a finite number within ±{LARGEST:e}"))
}

pub(crate) fn not_negative(name: &str, value: f64) -> Result<(), NoSolution> {
    finite(name, value).and(check(value >= 0.0, || format!("{name} must not be negative")))
}

fn count(m: usize, name: &str, found: usize, allowed: &[usize]) -> Result<(), NoSolution> {
    check(allowed.contains(&found), || {
        let counts: Vec<_> = allowed.iter().map(usize::to_string).collect();
        let values = if allowed == [1] { "value" } else { "values" };
        format!("a {} takes {} {values} of {name} here, not {found}", curve(m), counts.join(" or "))
    })
}

fn curve(m: usize) -> &'static str {
    ["cubic", "quintic", "septic"][m - 1]
}

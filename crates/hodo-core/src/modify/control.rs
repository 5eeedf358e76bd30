//! The sliders of each method: their symbols, meanings and ranges.

use std::ops::RangeInclusive;

use super::{Method, Parameter};
use crate::Segment;

/// One parameter of a method, as a slider would offer it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Control {
    /// What it moves.
    pub parameter: Parameter,
    /// The paper's symbol, such as φ₁.
    pub symbol: String,
    /// What that is, in a word or two.
    pub title: &'static str,
    /// What it does, in a sentence for the designer.
    pub summary: &'static str,
    /// What it measures.
    pub role: Role,
    /// The values that are usually wanted. Others are allowed.
    pub range: RangeInclusive<f64>,
}

/// What a [`Control`] measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A change of w, in the square root of the unit of length.
    Magnitude,
    /// A length.
    Length,
    /// An angle, in radians.
    Angle,
}

impl Control {
    /// The range of a magnitude ends at this share of ‖w‖.
    pub const USUAL_SHARE: f64 = 0.3;
}

impl Method {
    /// Its sliders for this curve, in the order in which to show them.
    pub fn controls(&self, base: &Segment) -> Vec<Control> {
        use std::f64::consts::PI;
        let far = Control::USUAL_SHARE * base.preimage.norm();
        let control = |parameter, symbol: &str, title, summary, role, range| Control {
            parameter,
            symbol: symbol.to_owned(),
            title,
            summary,
            role,
            range,
        };
        let amount = |range| {
            control(
                Parameter::Amount,
                "r",
                "Amount",
                "How strongly the curve changes.",
                Role::Magnitude,
                range,
            )
        };
        let amounts = |r: &[f64], far: f64, symbol: fn(usize) -> String| {
            let summary = "How strongly this part of the curve changes, counted from its start.";
            let part = |k| {
                control(
                    Parameter::Magnitude(k),
                    &symbol(k),
                    "Amount",
                    summary,
                    Role::Magnitude,
                    -far..=far,
                )
            };
            if r.len() == 1 { vec![amount(-far..=far)] } else { (0..r.len()).map(part).collect() }
        };
        let direction = |k, symbol: &str| {
            control(
                Parameter::Phase(k),
                symbol,
                "Direction",
                "Which way the change goes.",
                Role::Angle,
                -PI..=PI,
            )
        };
        let directions = |phi: &[f64], first: usize| {
            (0..phi.len()).map(|k| direction(k, &indexed('φ', first + k))).collect()
        };
        let added = || {
            vec![control(
                Parameter::Amount,
                "δS",
                "Added length",
                "The exact length that is added.",
                Role::Length,
                0.0..=far * far,
            )]
        };
        let weight = |k, far: f64| {
            let summary =
                "The share of one basic change that adds length. The squares of all γ sum to δS.";
            control(
                Parameter::Gamma(k),
                &indexed('γ', k + 1),
                "Weight",
                summary,
                Role::Magnitude,
                -far..=far,
            )
        };
        match self {
            Self::Bernstein { r, phi } | Self::Legendre { r, phi } => {
                [amounts(r, far, |k| indexed('r', k)), directions(phi, 0)]
            }
            Self::Tangents { phi, .. } => [vec![amount(-far..=far)], directions(phi, 1)],
            Self::TangentsLegendre { phi, .. } => [vec![amount(0.0..=far)], directions(phi, 0)],
            Self::Ends { .. } => {
                let summary = "Moves the change along the curve. Only a septic has this freedom.";
                let twist = (base.preimage.degree() == 3).then(|| Control {
                    title: "Twist",
                    summary,
                    ..direction(1, "ψ")
                });
                [vec![amount(0.0..=far), direction(0, "φ")], twist.into_iter().collect()]
            }
            Self::EndsTangents { r } => {
                [amounts(r, 2.0 * far, |k| ["r₀", "rₘ"][k.min(1)].to_owned()), vec![]]
            }
            Self::Length { add, fixed } => {
                [added(), fixed.iter().map(|(k, _)| weight(*k, add.sqrt())).collect()]
            }
            Self::LengthFreeEnds { gamma } => {
                [added(), (0..gamma.len()).map(|k| weight(k, far)).collect()]
            }
            Self::Drag { .. } | Self::SetLength { .. } => Default::default(),
        }
        .concat()
    }
}

/// A letter with a subscript.
fn indexed(letter: char, index: usize) -> String {
    let lower = |digit: char| char::from_u32(u32::from(digit) - u32::from('0') + u32::from('₀'));
    [letter].into_iter().chain(index.to_string().chars().filter_map(lower)).collect()
}

//! The sliders of each method: their names, meanings and ranges.

use std::ops::RangeInclusive;

use hodo_core::{Method, Parameter, Segment};

use crate::editor::number::indexed;

/// Sliders for magnitudes end at this share of ‖w‖. Larger values can be typed.
pub const SLIDER_SHARE: f64 = 0.3;

pub struct Control {
    pub parameter: Parameter,
    pub label: String,
    pub tip: &'static str,
    /// `None` for an angle.
    pub range: Option<RangeInclusive<f64>>,
}

/// The paper's symbol for a parameter.
pub fn symbol(method: &Method, parameter: Parameter) -> String {
    match (method, parameter) {
        (Method::Length { .. } | Method::LengthFreeEnds { .. }, Parameter::Amount) => "δS".into(),
        (Method::EndsTangents { .. }, Parameter::Magnitude(k)) => ["r₀", "rₘ"][k.min(1)].into(),
        (_, Parameter::Magnitude(k)) => indexed("r", k),
        (Method::Ends { .. }, Parameter::Phase(k)) => ["φ", "ψ"][k.min(1)].into(),
        (Method::Tangents { .. }, Parameter::Phase(k)) => indexed("φ", k + 1),
        (_, Parameter::Phase(k)) => indexed("φ", k),
        (_, Parameter::Gamma(k)) => indexed("γ", k + 1),
        _ => "r".into(),
    }
}

pub fn controls(method: &Method, base: &Segment) -> Vec<Control> {
    let far = SLIDER_SHARE * base.preimage.norm();
    let control = |parameter, word: &str, tip, range| Control {
        parameter,
        label: format!("{word} {}", symbol(method, parameter)),
        tip,
        range,
    };
    let amount = |range| {
        let tip = "How strongly the curve changes. The blue part of the track stays within Δ.";
        control(Parameter::Amount, "Amount", tip, Some(range))
    };
    let amounts = |r: &[f64], far: f64| match r.len() {
        1 => vec![amount(-far..=far)],
        count => {
            let tip = "How strongly this part of the curve changes, counted from its start.";
            let one = |k| control(Parameter::Magnitude(k), "Amount", tip, Some(-far..=far));
            (0..count).map(one).collect()
        }
    };
    let directions = |count: usize| {
        let tip = "Which way the change goes. Shift snaps to 15°.";
        (0..count).map(move |k| control(Parameter::Phase(k), "Direction", tip, None))
    };
    let added = || {
        let tip = "The exact length that is added. The blue part of the track stays within Δ.";
        control(Parameter::Amount, "Added length", tip, Some(0.0..=far * far))
    };
    let weight = |k, far: f64| {
        let tip = "The share of one basic change that adds length. The squares of all γ sum to δS.";
        control(Parameter::Gamma(k), "Weight", tip, Some(-far..=far))
    };
    let mut all;
    match method {
        Method::Bernstein { r, phi } | Method::Legendre { r, phi } => {
            all = amounts(r, far);
            all.extend(directions(phi.len()));
        }
        Method::Tangents { phi, .. } => {
            all = vec![amount(-far..=far)];
            all.extend(directions(phi.len()));
        }
        Method::TangentsLegendre { phi, .. } => {
            all = vec![amount(0.0..=far)];
            all.extend(directions(phi.len()));
        }
        Method::Ends { .. } => {
            all = vec![amount(0.0..=far)];
            all.extend(directions(1));
            if base.preimage.degree() == 3 {
                let tip = "Moves the change along the curve. Only a septic has this freedom.";
                all.push(control(Parameter::Phase(1), "Twist", tip, None));
            }
        }
        Method::EndsTangents { r } => all = amounts(r, 2.0 * far),
        Method::Length { add, fixed } => {
            all = vec![added()];
            all.extend(fixed.iter().map(|(k, _)| weight(*k, add.sqrt())));
        }
        Method::LengthFreeEnds { gamma } => {
            all = vec![added()];
            all.extend((0..gamma.len()).map(|k| weight(k, far)));
        }
        _ => all = Vec::new(),
    }
    all.retain(|control| method.get(control.parameter).is_some());
    all
}

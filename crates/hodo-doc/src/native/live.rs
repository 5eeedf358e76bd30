//! The live modification as it is stored.

use hodo_core::{Bound, BoundRule, Modification, NoSolution, Parameter};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::method::StoredMethod;
use super::segment::StoredSegment;
use super::style::stored_enum;
use super::surplus;
use crate::model::Unknown;
use crate::{Document, FileError, Live, Place};

/// A modification with its base curve. The result is in `paths`, so a reader may ignore this.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Live"))]
#[serde(expecting = "an object")]
pub(super) struct StoredLive {
    /// The index of the path, from 0.
    path: usize,
    /// The index of the segment in it, from 0.
    segment: usize,
    /// That segment before the modification.
    base: StoredSegment,
    /// A copy of that segment as saved. If `paths` no longer agrees, the modification is dropped.
    #[serde(skip_serializing_if = "Option::is_none")]
    result: Option<StoredSegment>,
    method: StoredMethod,
    bound: StoredBound,
    /// Which solution is shown, from 0 in order of ‖δw‖.
    #[serde(default)]
    solution: usize,
    /// The parameter whose envelope is shown.
    #[serde(skip_serializing_if = "Option::is_none")]
    swept: Option<StoredParameter>,
    /// If `method` is a drag, the method whose sliders go on acting beneath it.
    #[serde(skip_serializing_if = "Option::is_none")]
    sliders: Option<StoredMethod>,
}

/// The bound Δ on ‖δw‖: the amount stops `within` it, is solved to be `on` it, or it is `off`.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Bound"))]
#[serde(expecting = "an object")]
pub(super) struct StoredBound {
    #[cfg_attr(test, schemars(range(min = 0)))]
    delta: f64,
    rule: StoredBoundRule,
}

stored_enum!(StoredBoundRule, "BoundRule", BoundRule: Within, On, Off);

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Parameter"))]
#[serde(rename_all = "lowercase")]
pub(super) enum StoredParameter {
    /// The size of the whole change.
    Amount,
    /// The entry of `r` with this index from 0.
    Magnitude(usize),
    /// The entry of `phi` with this index from 0. In `ends`, 1 is the twist.
    Phase(usize),
    /// The γ with this index from 0.
    Gamma(usize),
}

impl From<Bound> for StoredBound {
    fn from(Bound { delta, rule }: Bound) -> Self {
        Self { delta, rule: rule.into() }
    }
}

impl From<StoredBound> for Bound {
    fn from(StoredBound { delta, rule }: StoredBound) -> Self {
        Self { delta, rule: rule.into() }
    }
}

impl StoredParameter {
    pub fn new(parameter: Parameter) -> Option<Self> {
        match parameter {
            Parameter::Amount => Some(Self::Amount),
            Parameter::Magnitude(k) => Some(Self::Magnitude(k)),
            Parameter::Phase(k) => Some(Self::Phase(k)),
            Parameter::Gamma(k) => Some(Self::Gamma(k)),
            _ => None,
        }
    }
}

impl From<StoredParameter> for Parameter {
    fn from(parameter: StoredParameter) -> Self {
        match parameter {
            StoredParameter::Amount => Self::Amount,
            StoredParameter::Magnitude(k) => Self::Magnitude(k),
            StoredParameter::Phase(k) => Self::Phase(k),
            StoredParameter::Gamma(k) => Self::Gamma(k),
        }
    }
}

/// `None` if it refers to no segment, or its method has no stored form.
pub(super) fn store(live: &Live, document: &Document) -> Option<Value> {
    let stored = StoredLive {
        path: live.place.path,
        segment: live.place.segment,
        base: (&live.base).into(),
        result: Some(document.segment(live.place)?.into()),
        method: StoredMethod::new(&live.modification.method)?,
        bound: live.modification.bound.into(),
        solution: live.solution,
        swept: live.swept.and_then(StoredParameter::new),
        sliders: live.sliders.as_ref().and_then(StoredMethod::new),
    };
    Some(surplus::join(&stored, &live.unknown))
}

impl StoredLive {
    /// Fails if the modification does not belong to the drawing, or not to its own base.
    pub fn restore(self, unknown: Unknown, document: &Document) -> Result<Live, FileError> {
        let place = Place { path: self.path, segment: self.segment };
        let shown = document.segment(place).ok_or_else(|| {
            FileError::because(format!("there is no path {}, segment {}", self.path, self.segment))
        })?;
        if let Some(result) = self.result
            && result.restore(shown.start)? != *shown
        {
            return Err(FileError::because("its segment was edited after it was saved"));
        }
        if self.bound.delta < 0.0 {
            return Err(FileError::because("its bound is negative"));
        }
        let base = self.base.restore(shown.start)?;
        let modification = Modification::new(self.method.restore(base.start)?, self.bound.into());
        // Having no solution is a state that the editor shows and saves; bad parameters are not.
        let sliders = self.sliders.map(|method| method.restore(base.start)).transpose()?;
        let beneath = sliders.clone().map(|method| Modification::new(method, modification.bound));
        for how in beneath.iter().chain([&modification]) {
            if let Err(NoSolution::BadParameter(cause)) = how.solve(&base) {
                return Err(FileError::because(cause));
            }
        }
        let mut live = Live::new(place, base, modification);
        (live.solution, live.sliders) = (self.solution, sliders);
        live.swept = self.swept.map(Parameter::from);
        live.unknown = unknown;
        Ok(live)
    }
}

//! The live modification as it is stored.

use hodo_core::{Bound, BoundRule, Modification, NoSolution, Parameter};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::method::StoredMethod;
use super::segment::StoredSegment;
use super::surplus;
use crate::document::Unknown;
use crate::{Document, FileError, Live, Place};

/// A modification with its base curve. The result is in `paths`, so a reader may ignore this.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Live")]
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
}

/// The bound Δ on ‖δw‖: the amount stops `within` it, is solved to be `on` it, or it is `off`.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Bound")]
#[serde(expecting = "an object")]
struct StoredBound {
    #[schemars(range(min = 0))]
    delta: f64,
    rule: Rule,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Rule {
    Within,
    On,
    Off,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "Parameter")]
enum StoredParameter {
    /// The size of the whole change.
    Amount,
    /// The entry of `r` with this index from 0.
    Magnitude(usize),
    /// The entry of `phi` with this index from 0. In `ends`, 1 is the twist.
    Phase(usize),
    /// The γ with this index from 0.
    Gamma(usize),
}

/// `None` if it refers to no segment, or its method has no stored form.
pub(super) fn store(live: &Live, document: &Document) -> Option<Value> {
    let Bound { delta, rule } = live.modification.bound;
    let rule = match rule {
        BoundRule::Within => Rule::Within,
        BoundRule::On => Rule::On,
        BoundRule::Off => Rule::Off,
    };
    let stored = StoredLive {
        path: live.place.path,
        segment: live.place.segment,
        base: (&live.base).into(),
        result: Some(document.segment(live.place)?.into()),
        method: StoredMethod::new(&live.modification.method)?,
        bound: StoredBound { delta, rule },
        solution: live.solution,
        swept: live.swept.and_then(|parameter| match parameter {
            Parameter::Amount => Some(StoredParameter::Amount),
            Parameter::Magnitude(k) => Some(StoredParameter::Magnitude(k)),
            Parameter::Phase(k) => Some(StoredParameter::Phase(k)),
            Parameter::Gamma(k) => Some(StoredParameter::Gamma(k)),
            _ => None,
        }),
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
        let rule = match self.bound.rule {
            Rule::Within => BoundRule::Within,
            Rule::On => BoundRule::On,
            Rule::Off => BoundRule::Off,
        };
        let base = self.base.restore(shown.start)?;
        let bound = Bound { delta: self.bound.delta, rule };
        let modification = Modification::new(self.method.restore(base.start)?, bound);
        // Having no solution is a state that the editor shows and saves; bad parameters are not.
        if let Err(NoSolution::BadParameter(cause)) = modification.solve(&base) {
            return Err(FileError::because(cause));
        }
        let mut live = Live::new(place, base, modification);
        live.solution = self.solution;
        live.swept = self.swept.map(|parameter| match parameter {
            StoredParameter::Amount => Parameter::Amount,
            StoredParameter::Magnitude(k) => Parameter::Magnitude(k),
            StoredParameter::Phase(k) => Parameter::Phase(k),
            StoredParameter::Gamma(k) => Parameter::Gamma(k),
        });
        live.unknown = unknown;
        Ok(live)
    }
}

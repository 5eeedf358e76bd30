//! The limits of a motion as they are stored.

use hodo_core::MotionLimits;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::surplus;
use crate::NamedPath;
use crate::model::Unknown;

/// The limits of a motion along the path, in the document's unit and in seconds.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Motion"))]
#[serde(expecting = "a motion: an object with \"speed\" and \"acceleration\"")]
pub(super) struct StoredMotion {
    /// The top speed.
    speed: f64,
    /// The most by which the speed rises in a second.
    acceleration: f64,
    /// The most by which it falls. Without it, that is the acceleration.
    #[serde(skip_serializing_if = "Option::is_none")]
    braking: Option<f64>,
    /// The largest acceleration across the path. Without it, bends cost nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    grip: Option<f64>,
}

pub(super) fn store(named: &NamedPath) -> Option<Value> {
    let MotionLimits { speed, acceleration, braking, grip, .. } = named.motion?;
    Some(surplus::join(
        &StoredMotion { speed, acceleration, braking, grip },
        &named.unknown_in_motion,
    ))
}

pub(super) fn restore(raw: &Value) -> Result<(MotionLimits, Unknown), String> {
    let (stored, unknown) = surplus::split::<StoredMotion>(raw)?;
    let mut limits = MotionLimits::new(stored.speed, stored.acceleration);
    (limits.braking, limits.grip) = (stored.braking, stored.grip);
    limits.check().map(|()| (limits, unknown)).map_err(|cause| cause.to_string())
}

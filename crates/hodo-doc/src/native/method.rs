//! Each method and its parameters as they are stored.

use hodo_core::{Complex, Grip, Locks, Method};
use serde::{Deserialize, Serialize};

use super::pair::{Pair, complex, pair};
use super::segment::StoredSegment;
use crate::FileError;

/// A way to change the pre-image, whose degree is m. Angles are in radians.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Method"))]
#[serde(tag = "name", rename_all = "kebab-case", expecting = "an object with \"name\"")]
pub(super) enum StoredMethod {
    /// Adds r·exp(iφ) to each Bernstein coefficient: 1 or m + 1 magnitudes, m + 1 directions.
    Bernstein { r: Vec<f64>, phi: Vec<f64> },
    /// Adds r·exp(iφ) to each Legendre coefficient: 1 or m + 1 magnitudes, m + 1 directions.
    Legendre { r: Vec<f64>, phi: Vec<f64> },
    /// Keeps the end tangents, in Bernstein form: the m − 1 inner directions are given.
    Tangents { r: f64, phi: Vec<f64> },
    /// Keeps the end tangents, in Legendre form: the first m − 1 directions are given.
    TangentsLegendre { r: f64, phi: Vec<f64> },
    /// Keeps the end points, with one direction for all. Only a septic uses the twist.
    Ends {
        r: f64,
        phi: f64,
        #[serde(default)]
        twist: f64,
    },
    /// Keeps end points and tangents: one amount, or one for each end.
    EndsTangents { r: Vec<f64> },
    /// Adds length and keeps the end points. Each fixed γ is [index from 0, value].
    Length { add: f64, fixed: Vec<(usize, f64)> },
    /// Adds length with all 2m + 1 values of γ given, so that the end moves.
    LengthFreeEnds { gamma: Vec<f64> },
    /// The smallest change to the base, or to the curve `from`, that takes a grip to a point.
    Drag {
        #[serde(skip_serializing_if = "Option::is_none")]
        from: Option<StoredSegment>,
        grip: StoredGrip,
        to: Pair,
        #[serde(default)]
        locks: Vec<Lock>,
    },
    /// The smallest change that gives a length.
    SetLength {
        to: f64,
        #[serde(default)]
        locks: Vec<Lock>,
    },
}

/// What a drag holds.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Grip"))]
#[serde(rename_all = "lowercase")]
pub(super) enum StoredGrip {
    /// The point of the curve at this t.
    Point(f64),
    /// The Bézier point with this index from 0.
    Control(usize),
    /// The Bernstein coefficient of w with this index from 0.
    Coefficient(usize),
}

/// What a modification leaves as it is.
#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(super) enum Lock {
    Ends,
    Tangents,
    Length,
}

pub(super) fn store_locks(locks: Locks) -> Vec<Lock> {
    let all =
        [(Lock::Ends, locks.ends), (Lock::Tangents, locks.tangents), (Lock::Length, locks.length)];
    all.into_iter().filter_map(|(lock, on)| on.then_some(lock)).collect()
}

pub(super) fn restore_locks(locks: &[Lock]) -> Locks {
    let on = |lock| locks.contains(&lock);
    Locks::new(on(Lock::Ends), on(Lock::Tangents), on(Lock::Length))
}

impl StoredMethod {
    /// `None` for a method that has no stored form.
    pub fn new(method: &Method) -> Option<Self> {
        Some(match method.clone() {
            Method::Bernstein { r, phi } => Self::Bernstein { r, phi },
            Method::Legendre { r, phi } => Self::Legendre { r, phi },
            Method::Tangents { r, phi } => Self::Tangents { r, phi },
            Method::TangentsLegendre { r, phi } => Self::TangentsLegendre { r, phi },
            Method::Ends { r, phi, twist } => Self::Ends { r, phi, twist },
            Method::EndsTangents { r } => Self::EndsTangents { r },
            Method::Length { add, fixed } => Self::Length { add, fixed },
            Method::LengthFreeEnds { gamma } => Self::LengthFreeEnds { gamma },
            Method::Drag { from, grip, to, locks } => Self::Drag {
                from: from.as_ref().map(StoredSegment::from),
                grip: match grip {
                    Grip::Point(t) => StoredGrip::Point(t),
                    Grip::Control(k) => StoredGrip::Control(k),
                    Grip::Coefficient(k) => StoredGrip::Coefficient(k),
                    _ => return None,
                },
                to: pair(to),
                locks: store_locks(locks),
            },
            Method::SetLength { to, locks } => Self::SetLength { to, locks: store_locks(locks) },
            _ => return None,
        })
    }

    /// `start` is for a curve that leaves its own out.
    pub fn restore(self, start: Complex) -> Result<Method, FileError> {
        Ok(match self {
            Self::Bernstein { r, phi } => Method::Bernstein { r, phi },
            Self::Legendre { r, phi } => Method::Legendre { r, phi },
            Self::Tangents { r, phi } => Method::Tangents { r, phi },
            Self::TangentsLegendre { r, phi } => Method::TangentsLegendre { r, phi },
            Self::Ends { r, phi, twist } => Method::Ends { r, phi, twist },
            Self::EndsTangents { r } => Method::EndsTangents { r },
            Self::Length { add, fixed } => Method::Length { add, fixed },
            Self::LengthFreeEnds { gamma } => Method::LengthFreeEnds { gamma },
            Self::Drag { from, grip, to, locks } => Method::Drag {
                from: from.map(|from| from.restore(start)).transpose()?,
                grip: match grip {
                    StoredGrip::Point(t) => Grip::Point(t),
                    StoredGrip::Control(k) => Grip::Control(k),
                    StoredGrip::Coefficient(k) => Grip::Coefficient(k),
                },
                to: complex(to),
                locks: restore_locks(&locks),
            },
            Self::SetLength { to, locks } => Method::SetLength { to, locks: restore_locks(&locks) },
        })
    }
}

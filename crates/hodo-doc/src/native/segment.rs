//! A segment as it is stored.

use hodo_core::{Complex, Preimage, Segment};
use serde::{Deserialize, Serialize};

use super::pair::{Pair, complex, pair};
use crate::FileError;
use crate::limits::check_segment;
use crate::model::Unknown;

/// The curve r(t) = start + ∫ w(t)² dt, for t from 0 to 1.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Segment"))]
#[serde(expecting = "a segment: an object with \"preimage\"")]
pub(super) struct StoredSegment {
    /// [x, y]. If left out, the end of the segment before it, or the origin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<Pair>,
    /// The Bernstein coefficients of w as [re, im]: 2 for a cubic, 3 a quintic, 4 a septic.
    #[cfg_attr(test, schemars(length(min = 2, max = 4)))]
    pub preimage: Vec<Pair>,
    #[serde(flatten)]
    pub unknown: Unknown,
}

impl From<&Segment> for StoredSegment {
    fn from(segment: &Segment) -> Self {
        let preimage = segment.preimage.coefficients().iter().copied().map(pair).collect();
        Self { start: Some(pair(segment.start)), preimage, unknown: Unknown::new() }
    }
}

impl StoredSegment {
    pub fn restore(&self, default_start: Complex) -> Result<Segment, FileError> {
        let coefficients: Vec<_> = self.preimage.iter().copied().map(complex).collect();
        let preimage = Preimage::new(&coefficients).map_err(FileError::because)?;
        let segment = Segment::new(self.start.map_or(default_start, complex), preimage);
        check_segment(&segment)?;
        Ok(segment)
    }
}

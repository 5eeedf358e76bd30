use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use hodo_core::{Cancel, Effort};

use crate::FileError;

/// How far a read, an export or a change has come, and a way to stop it. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    fraction_bits: Arc<AtomicU32>,
    cancelled: Arc<AtomicBool>,
}

impl Progress {
    /// The share of the work that is done, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        f32::from_bits(self.fraction_bits.load(Relaxed))
    }

    /// Makes the work end soon with an error that [is cancelled](FileError::is_cancelled).
    /// No file is changed.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether the work should stop.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// Records that `done` of `total` steps are done, and fails if the work should stop.
    pub(crate) fn reach(&self, done: usize, total: usize) -> Result<(), FileError> {
        self.check()?;
        let fraction = (done as f32 / total.max(1) as f32).min(1.0);
        self.fraction_bits.store(fraction.to_bits(), Relaxed);
        Ok(())
    }

    /// An effort that is spent as soon as this is cancelled.
    pub(crate) fn stopping(&self, effort: Effort) -> Effort {
        effort.until(self.cancelled.clone())
    }

    /// The flag that ends an offset when this is cancelled.
    #[doc(hidden)]
    pub fn flag(&self) -> Cancel {
        Cancel(Some(self.cancelled.clone()))
    }

    pub(crate) fn finish(&self) {
        self.fraction_bits.store(1f32.to_bits(), Relaxed);
    }

    /// Fails if the work should stop.
    pub(crate) fn check(&self) -> Result<(), FileError> {
        if self.is_cancelled() { Err(FileError::cancelled()) } else { Ok(()) }
    }
}

//! A limit on the work for one change, so that a hopeless one ends soon.
//!
//! It counts operations and not time, so a result does not depend on the machine. One operation is
//! about the factoring of one link, and takes about a microsecond.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::Cancel;

/// The operations that a change may take, and the more that each segment allows.
const USUAL: usize = 2_000_000;
const FOR_A_SEGMENT: usize = 4_000;

/// The operations that are left, and a flag by which another thread can end the work.
#[derive(Debug)]
pub struct Effort(Cell<usize>, Cancel);

impl Effort {
    /// What a change to this many segments may take.
    pub fn new(segments: usize) -> Self {
        Self::of(USUAL.saturating_add(FOR_A_SEGMENT.saturating_mul(segments)))
    }

    /// The same for one step of a move. A drag that is stopped tries many of those in one frame.
    pub fn for_move(segments: usize) -> Self {
        Self::of(Self::new(segments).0.get() / 8)
    }

    /// Exactly this many operations.
    pub fn of(operations: usize) -> Self {
        Self(Cell::new(operations), Cancel::default())
    }

    /// The same, but spent as soon as a flag is set.
    pub fn until(self, is_cancelled: Arc<AtomicBool>) -> Self {
        Self(self.0, Cancel(Some(is_cancelled)))
    }

    pub(crate) fn spend(&self, operations: usize) {
        self.0.set(self.0.get().saturating_sub(operations));
    }

    pub(crate) fn left(&self) -> usize {
        self.0.get()
    }

    /// Whether none is left.
    pub fn is_spent(&self) -> bool {
        self.0.get() == 0 || self.1.is_set()
    }
}

//! A limit on the work for one problem, so that a hopeless one ends soon.
//!
//! It counts operations and not time, so a result does not depend on the machine.

use std::cell::Cell;

/// The operations that a problem may take, and the more that each link allows.
const USUAL: usize = 400_000_000;
const FOR_A_LINK: usize = 1_000_000;

/// The operations that are left.
pub(crate) struct Effort(Cell<usize>);

impl Effort {
    pub fn new(links: usize) -> Self {
        Self(Cell::new(USUAL.saturating_add(FOR_A_LINK.saturating_mul(links))))
    }

    pub(super) fn spend(&self, operations: usize) {
        self.0.set(self.0.get().saturating_sub(operations));
    }

    pub(super) fn is_spent(&self) -> bool {
        self.0.get() == 0
    }
}

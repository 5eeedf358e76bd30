//! How far a drag gets whose followers cannot go all the way.

use hodo_core::Complex;

/// The way is halved at most this often.
const MOST_HALVINGS: usize = 12;
/// A target within this many radians of one that was refused is not tried.
const SAME_DIRECTION: f64 = 0.15;

/// Follows the targets of one drag, so that a flick ends where a slow drag does.
#[derive(Clone, Copy)]
pub struct Jam {
    /// The last target that worked.
    reached: Complex,
    /// The way on from there that was refused. A refusal is slow, so it is not asked for again.
    blocked: Option<Complex>,
}

impl Jam {
    /// For a drag that starts at this target.
    pub fn new(start: Complex) -> Self {
        Self { reached: start, blocked: None }
    }

    /// Goes straight towards a target, to within `accuracy` of where that stops working. `go` tries
    /// a point and says whether it worked. Returns whether the target itself has.
    pub fn follow(
        &mut self,
        target: Complex,
        accuracy: f64,
        mut go: impl FnMut(Complex) -> bool,
    ) -> bool {
        if self
            .blocked
            .is_some_and(|way| ((target - self.reached) / way).arg().abs() < SAME_DIRECTION)
        {
            return false;
        }
        if go(target) {
            *self = Self::new(target);
            return true;
        }
        // A drag that only turns against its stop needs one short try.
        let (mut bad, way) = (target, target - self.reached);
        let mut point = self.reached
            + way * if self.blocked.is_some() { (accuracy / way.norm()).min(0.5) } else { 0.5 };
        for _ in 0..MOST_HALVINGS {
            if (bad - self.reached).norm() <= 1.001 * accuracy {
                break;
            }
            if go(point) {
                self.reached = point
            } else {
                bad = point
            }
            point = (self.reached + bad) / 2.0;
        }
        self.blocked = Some(way);
        false
    }
}

//! Taking hold of a curve: the smallest change that brings a grip to a target.
//!
//! The *grip* is what is held, and its *miss* is its distance from the target. Among the curves
//! that the locks and the bound allow:
//!
//! 1. Minimise the miss.
//! 2. Among the curves with the grip there, minimise ‖δw‖.
//!
//! `solve` does that from many scattered curves and keeps the best. `follow` does it from the curve
//! on show, and limits how far the curve may move for each step of the pointer.

mod problem;
#[cfg(test)]
mod tests;

pub(super) use problem::limit;
use problem::{Drag, ON_TARGET};

use super::{Followed, Modification, NoSolution, Solution};
use crate::solve::Vector;
use crate::{Bound, Locks, MethodKind, Segment};

/// How many scattered curves the search starts from, besides the one taken hold of.
const STARTS: usize = 48;
/// Misses and changes closer than this share are equal, so that the first start wins.
const TIE: f64 = 1e-9;
/// The curve moves at most this many times as fast as the pointer, in the units of a handle.
const GAIN: f64 = 8.0;
/// A longer move of the pointer is followed in stages.
const STAGE: f64 = 0.15;
const MOST_STAGES: f64 = 6.0;

pub(super) fn solve(
    base: &Segment,
    modification: &Modification,
) -> Result<Vec<Solution>, NoSolution> {
    let drag = Drag::new(base, modification)?;
    let start = drag.within_bound(drag.origin)?;
    if drag.grip.is_pinned(&drag.from, drag.locks) {
        return Ok(vec![drag.solution(&start)]);
    }
    let family = drag.allowed();
    let miss = |x: &Vector| (drag.handle.moved.at(x) - drag.target).norm();
    let change = |x: &Vector| (x - drag.origin).norm();
    let mut best = drag.settle(&family, start, drag.target);
    for (i, direction) in family.frame.directions().take(STARTS).enumerate() {
        // Once the target is met, only a smaller change can be better.
        let room = if miss(&best) < TIE { change(&best) } else { drag.radius.min(2.0) };
        let spread = [1.0, 1.0, 2.0][i % 3];
        let seed = drag.locked.project(start + direction * room * spread);
        let Some(seed) = seed.and_then(|seed| drag.within_bound(seed).ok()) else { continue };
        let x = drag.settle(&family, seed, drag.target);
        let (nearer, tie) = (miss(&best) - miss(&x), TIE + ON_TARGET * drag.target.norm());
        if nearer > tie || (nearer > -tie && change(&x) < change(&best) * (1.0 - TIE.sqrt())) {
            best = x;
        }
    }
    Ok(vec![drag.solution(&best)])
}

impl Segment {
    /// This curve with the change from `old` to `new` added to its pre-image, and then brought to the
    /// nearest that shares what the locks name with `base` and lies within the bound of it.
    #[doc(hidden)]
    pub fn carried(
        &self,
        [old, new]: [&Self; 2],
        base: &Self,
        locks: Locks,
        bound: Bound,
    ) -> Result<Self, NoSolution> {
        let how = Modification::new(MethodKind::Drag.at_rest(base, locks), bound);
        let drag = Drag::new(base, &how)?;
        let [present, old, new] =
            [self, old, new].map(|curve| drag.locked.frame.vector(&curve.preimage));
        // Newton's method may miss the locked curves from afar, so it then starts nearer to the base.
        let start = |k| drag.origin + (present + new - old - drag.origin) * 0.7f64.powi(k);
        let x = (0..20).find_map(|k| drag.locked.project(start(k))).unwrap_or(drag.origin);
        let preimage = drag.solution(&drag.within_bound(x)?).segment.preimage;
        Ok(Self::new(if locks.ends { base.start } else { self.start }, preimage))
    }
}

/// Goes on from the curve shown, inside two balls that keep the drag tame.
///
/// The best curve can jump as the pointer moves, so a *trust region* round the last curve spreads
/// the jump over some travel of the pointer. A round trip of the pointer can leave a loop behind, so
/// a *funnel* around the first curve closes as the pointer comes home.
pub(super) fn follow(
    base: &Segment,
    modification: &Modification,
    previous: &Modification,
    shown: &Segment,
) -> Result<Followed, NoSolution> {
    let drag = Drag::new(base, modification)?;
    let resumed = Drag::new(base, previous).ok().and_then(|last| {
        let same = (last.from, last.grip, last.locks) == (drag.from, drag.grip, drag.locks);
        let on_show = drag.locked.frame.vector(&shown.preimage);
        let fits = same && shown.preimage.degree() == drag.from.preimage.degree();
        let x = drag.within_bound(drag.locked.project(on_show).filter(|_| fits)?).ok()?;
        let widened =
            if last.radius == drag.radius { 0.0 } else { (drag.radius - last.radius).abs() };
        Some((x, last.target, widened))
    });
    let home = drag.within_bound(drag.origin)?;
    let (mut x, pointer, widened) = resumed.unwrap_or((home, 0.0.into(), 0.0));

    let (allowed, travel) = (drag.allowed(), drag.target - pointer);
    let stages = (travel.norm() / STAGE).ceil().clamp(1.0, MOST_STAGES);
    let trust_radius = GAIN * (travel.norm() + widened) / stages;
    for stages_left in (0..stages as u32).rev() {
        let target = drag.target - travel * (f64::from(stages_left) / stages);
        let funnel = GAIN * target.norm();
        x = if funnel < ON_TARGET {
            home
        } else {
            allowed.draw_in(x, home, funnel).unwrap_or(home)
        };
        if trust_radius.min(funnel) > ON_TARGET {
            let mut family = allowed.clone();
            family.confine(x, trust_radius);
            family.confine(home, funnel);
            x = drag.settle(&family, x, target);
        }
    }
    Ok(Followed { solutions: vec![drag.solution(&x)], chosen: 0 })
}

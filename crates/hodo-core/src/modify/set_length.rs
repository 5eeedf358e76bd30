//! Typing a length: the smallest change that gives it.
//!
//! With free ends, the nearest curve of a given length is w scaled. With the ends kept, the curves
//! of that length are a feasible set, and `elastic` finds its members nearest to w. `path` shares a
//! length among the segments of a path.

mod elastic;
mod path;
#[cfg(test)]
mod tests;

use elastic::{Elastic, SAME};

use super::drag::limit;
use super::{Followed, Locks, Method, Modification, NoSolution, Solution};
use crate::{Preimage, Segment};

/// Lengths that differ by less than this share are equal.
const EQUAL: f64 = 1e-13;
/// A length changes by at most this factor, either way.
const WIDEST_RATIO: f64 = 1e9;
/// Other local minima are offered if they change the curve at most this many times as much.
const RIVAL: f64 = 1.25;
/// A curve becomes a septic if that divides the change by this. A flat quintic can only loop.
const WORTH_ELEVATING: f64 = 2.0;

const NOT_FOUND: NoSolution =
    NoSolution::NoRealSolution("no curve of this length keeps these tangents; unlock the tangents");

pub(super) fn solve(
    base: &Segment,
    modification: &Modification,
) -> Result<Vec<Solution>, NoSolution> {
    let (length, locks) = parameters(modification)?;
    within_bound(base, modification, preimages(base, length, locks)?)
}

pub(super) fn follow(
    base: &Segment,
    modification: &Modification,
    previous: &Modification,
    shown: &Segment,
) -> Result<Followed, NoSolution> {
    let (length, locks) = parameters(modification)?;
    let mut found = preimages(base, length, locks)?;
    let continues = parameters(previous).is_ok_and(|(_, before)| before == locks)
        && locks.ends
        && found[0] != base.preimage
        && shown.preimage.degree() >= found[0].degree();
    let elastic = Elastic::new(base, [locks.tangents; 2]).elevated(shown.preimage.degree());
    let resumed = continues.then(|| elastic.resumed(length, &shown.preimage)).flatten();
    let is_resumed = |w: &Preimage| resumed.is_some_and(|v| v.distance(w) <= SAME * w.norm());
    if let Some(w) = resumed.filter(|_| !found.iter().any(is_resumed)) {
        let change = |w: &Preimage| base.preimage.distance(w);
        found.insert(found.partition_point(|other| change(other) <= change(&w)), w);
    }
    let solutions = within_bound(base, modification, found)?;
    match solutions.iter().position(|solution| is_resumed(&solution.segment.preimage)) {
        None if resumed.is_some() => Err(NoSolution::BranchEnds),
        chosen => Ok(Followed { solutions, chosen: chosen.unwrap_or(0) }),
    }
}

fn parameters(modification: &Modification) -> Result<(f64, Locks), NoSolution> {
    match modification.method {
        Method::SetLength { to, .. } => Ok((to, modification.method.keeps())),
        _ => Err(NoSolution::BadParameter("the method does not set a length".into())),
    }
}

/// Refuses a `length` that a curve of the `current` one cannot be given.
fn check(length: f64, current: f64, shortest: f64) -> Result<(), NoSolution> {
    let shortest = shortest.max(current / WIDEST_RATIO);
    if current < f64::MIN_POSITIVE {
        Err(NoSolution::ZeroLength)
    } else if !(length.is_finite() && length <= WIDEST_RATIO * current) {
        let cause = "the length must be finite, and at most 10⁹ times the present one";
        Err(NoSolution::BadParameter(cause.into()))
    } else if length < shortest * (1.0 - EQUAL) {
        Err(NoSolution::TooShort { shortest })
    } else {
        Ok(())
    }
}

/// The pre-images worth offering, smallest change first; never none.
fn preimages(base: &Segment, length: f64, locks: Locks) -> Result<Vec<Preimage>, NoSolution> {
    let (elastic, current) = (Elastic::new(base, [locks.tangents; 2]), base.arc_length());
    check(length, current, if locks.ends { elastic.shortest() } else { 0.0 })?;
    if (length - current).abs() <= EQUAL * length {
        return Ok(vec![base.preimage]);
    }
    if !locks.ends {
        // The nearest point of a sphere is on its radius, and scaling keeps the tangents too.
        return Ok(vec![base.preimage.scaled((length / current).sqrt().into())]);
    }
    let change = |w: &Preimage| base.preimage.distance(w);
    let least = |found: &[Preimage]| found.first().map_or(f64::INFINITY, change);
    let mut found = elastic.to(length);
    if locks.tangents && elastic.preimage.degree() < 3 {
        let septics = elastic.elevated(3).to(length);
        if least(&found) > WORTH_ELEVATING * least(&septics) {
            found = septics;
        }
    }
    let rival = RIVAL * least(&found);
    found.retain(|w| change(w) <= rival);
    if found.is_empty() { Err(NOT_FOUND) } else { Ok(found) }
}

fn within_bound(
    base: &Segment,
    modification: &Modification,
    preimages: Vec<Preimage>,
) -> Result<Vec<Solution>, NoSolution> {
    let delta = limit(modification)? + EQUAL * base.preimage.norm();
    let solution = |w: &Preimage| Solution {
        segment: Segment::new(base.start, *w),
        norm: base.preimage.distance(w),
        method: modification.method.clone(),
    };
    let solutions: Vec<_> = preimages.iter().map(solution).filter(|s| s.norm <= delta).collect();
    match preimages.first() {
        Some(w) if solutions.is_empty() => Err(NoSolution::OverBound { needed: solution(w).norm }),
        _ => Ok(solutions),
    }
}

//! The bound Δ as a distance on the drawing, which has to hold for every segment that moves.

use hodo_core::{Bound, BoundRule, Locks, Segment, Vicinity};

use crate::editor::session::Session;

/// A limit may be passed by this share, which is rounding.
const ROUNDING: f64 = 1e-9;

/// The selected segment with its neighbours, as they are when it is `base`.
pub fn vicinity(session: &Session, base: &Segment) -> Option<Vicinity> {
    let around = Vicinity::new(session.selected_path()?, session.selected().place()?.segment, base);
    around.or_else(|_| Vicinity::new(&(*base).into(), 0, base)).ok()
}

/// No point of the path moves further than this under a bound of `delta`.
pub fn limit(session: &Session, base: &Segment, delta: f64, locks: Locks) -> f64 {
    drift(session, base)
        + vicinity(session, base).map_or(0.0, |vicinity| vicinity.limit(delta, locks))
}

/// How far a drag of its start has taken the whole segment, which Δ does not measure.
fn drift(session: &Session, base: &Segment) -> f64 {
    session.selected_segment().map_or(0.0, |shown| (shown.start - base.start).norm())
}

/// The Δ that has this [limit](limit).
pub(super) fn delta_for(session: &Session, base: &Segment, limit: f64, locks: Locks) -> f64 {
    let left = (limit - drift(session, base)).max(0.0);
    vicinity(session, base).map_or(0.0, |vicinity| vicinity.delta_for(left, locks))
}

/// The bound that a segment starts with, for a method that keeps these.
pub(super) fn usual_bound(session: &Session, base: &Segment, locks: Locks) -> Bound {
    match session.controls.tolerance {
        Some((rule, limit)) => Bound {
            delta: delta_for(session, base, limit, locks),
            // "On Δ" would change a curve that has only been selected.
            rule: if rule == BoundRule::Off { rule } else { BoundRule::Within },
        },
        None => Bound::within(0.1 * base.preimage.norm()),
    }
}

/// The bound, made smaller if under these locks the curve could pass the distance that the designer
/// typed. A Δ that was set as such yields only to neighbours that may now turn.
pub(super) fn honouring_limit(
    session: &Session,
    bound: Bound,
    base: &Segment,
    locks: Locks,
) -> Bound {
    let is_passed = |most: &f64| {
        let unlocked = if session.controls.tolerance_is_typed {
            0.0
        } else {
            bound.displacement(base) + drift(session, base)
        };
        limit(session, base, bound.delta, locks) > most.max(unlocked) * (1.0 + ROUNDING)
    };
    let passed = session.controls.tolerance.map(|(_, limit)| limit).filter(is_passed);
    passed.map_or(bound, |limit| Bound { delta: delta_for(session, base, limit, locks), ..bound })
}

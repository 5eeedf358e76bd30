//! The bound Δ as a distance on the drawing, which has to hold for every segment that moves.

use hodo_core::{Bound, BoundRule, Complex, Locks, Modification, Segment, Vicinity};

use super::{Branch, Kind, Session, Subject};

/// A limit may be passed by this share, which is rounding.
const ROUNDING: f64 = 1e-9;

impl Session {
    /// The selected segment with its neighbours, as they are when it is `base`.
    pub fn vicinity(&self, base: &Segment) -> Option<Vicinity> {
        let around = Vicinity::new(self.selected_path()?, self.selection?.segment, base);
        around.or_else(|_| Vicinity::new(&(*base).into(), 0, base)).ok()
    }

    /// Where the point of the path that has moved furthest was, and where it is.
    pub fn largest_move(&self, base: &Segment, shown: &Segment) -> [Complex; 2] {
        self.vicinity(base).map_or([base.start; 2], |vicinity| vicinity.largest_move(shown))
    }

    /// No point of the path moves further than this under a bound of `delta`.
    pub fn limit(&self, base: &Segment, delta: f64, locks: Locks) -> f64 {
        self.vicinity(base).map_or(0.0, |vicinity| vicinity.limit(delta, locks))
    }

    /// The Δ that has this [limit](Self::limit).
    pub fn delta_for(&self, base: &Segment, limit: f64, locks: Locks) -> f64 {
        self.vicinity(base).map_or(0.0, |vicinity| vicinity.delta_for(limit, locks))
    }

    pub fn set_bound(&mut self, bound: Bound, branch: Branch) {
        let Some(subject) = self.subject() else { return };
        let limit = self.limit(&subject.base, bound.delta, subject.modification.method.keeps());
        self.tolerance = Some((bound.rule, limit));
        let method = if bound.rule == subject.modification.bound.rule {
            subject.modification.method
        } else {
            // The curve should stay as it is when the bound lets go of it.
            self.acting_method(&subject)
        };
        self.reshape(Modification::new(method, bound), branch, None);
    }

    /// The bound that a segment starts with, for a method that keeps these.
    pub(super) fn usual_bound(&self, base: &Segment, locks: Locks) -> Bound {
        match self.tolerance {
            Some((rule, limit)) => Bound {
                delta: self.delta_for(base, limit, locks),
                // "On Δ" would change a curve that has only been selected.
                rule: if rule == BoundRule::Off { rule } else { BoundRule::Within },
            },
            None => Bound::within(0.1 * base.preimage.norm()),
        }
    }

    /// The bound, made smaller if neighbours that may now turn would pass the designer's limit.
    pub(super) fn honouring_limit(&self, bound: Bound, base: &Segment, locks: Locks) -> Bound {
        let is_passed = |limit: &f64| {
            self.limit(base, bound.delta, locks)
                > limit.max(bound.displacement(base)) * (1.0 + ROUNDING)
        };
        let passed = self.tolerance.map(|(_, limit)| limit).filter(is_passed);
        passed.map_or(bound, |limit| Bound { delta: self.delta_for(base, limit, locks), ..bound })
    }

    /// The bound under which a drag would run.
    pub fn drag_bound(&self, subject: &Subject) -> Bound {
        let bound = match subject.modification.bound {
            _ if subject.kind() == Kind::SetLength && self.tolerance.is_none() => {
                self.usual_bound(&subject.shown, self.locks())
            }
            Bound { delta, rule: BoundRule::On } => Bound::within(delta),
            bound => bound,
        };
        let base = if self.drag_continues(subject) { &subject.base } else { &subject.shown };
        self.honouring_limit(bound, base, self.locks())
    }
}

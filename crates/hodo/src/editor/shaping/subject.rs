//! The selected segment, as its controls show it.
//!
//! A drag does not replace the method that the sliders belong to. The live modification is then the
//! drag, and it keeps that method beside it, so that a slider can go on from the dragged curve.

use hodo_core::{
    Align, Bound, BoundRule, Complex, Locks, Method, MethodKind, Modification, Parameter, Segment,
    Solution,
};
use hodo_doc::{Keeper, Live, Place};

use super::bound::{usual_bound, vicinity};
use crate::editor::session::Session;

#[derive(Clone, Debug)]
pub struct Subject {
    pub place: Place,
    pub base: Segment,
    pub shown: Segment,
    /// The method of the sliders, and the bound.
    pub modification: Modification,
    /// What both the sliders and a drag keep.
    pub locks: Locks,
    /// The parameter whose envelope is shown.
    pub swept: Parameter,
    pub is_live: bool,
    /// Whether the curve is more than the sliders alone give.
    pub is_dragged: bool,
    /// Whether it is a whole open path.
    pub is_lone: bool,
    pub is_in_closed_path: bool,
    pub has_ruled_length: bool,
}

impl Subject {
    pub fn kind(&self) -> MethodKind {
        self.modification.method.kind()
    }

    /// Whether the curve is a member of the family that a slider sweeps.
    pub fn has_envelope(&self) -> bool {
        self.kind().has_sliders() && !self.is_dragged && !self.locks.length
    }

    pub fn changes_length(&self) -> bool {
        changes_length(self.kind())
    }

    /// What would be kept with this method. `keeps_length` is the designer's wish.
    pub(super) fn locks_with(&self, method: &Method, keeps_length: bool) -> Locks {
        let kept = method.keeps();
        Locks::new(
            kept.ends || self.is_in_closed_path,
            kept.tangents,
            !changes_length(method.kind()) && (keeps_length || self.has_ruled_length),
        )
    }

    /// Where the point of the path that has moved furthest was, and where it is.
    pub fn largest_move(&self, session: &Session) -> [Complex; 2] {
        vicinity(session, &self.base)
            .map_or([self.base.start; 2], |around| around.largest_move(&self.shown))
    }

    /// Centroids are aligned only where that shows no gap and moves nothing from under the pointer.
    pub fn alignment(&self, session: &Session) -> Align {
        let is_handled = self.is_dragged || self.kind() == MethodKind::Drag;
        if self.is_lone && !is_handled { session.view.align } else { Align::Start }
    }

    /// The same method and directions for another base, with no amount.
    pub(super) fn at_rest(&self, base: &Segment) -> Modification {
        let mut method = self.kind().at_rest(base, self.locks);
        for phase in (0..=base.preimage.degree()).map(Parameter::Phase) {
            method.set(phase, self.modification.method.get(phase).unwrap_or(0.0));
        }
        Modification::new(method, self.drag_bound())
    }

    /// A drag stops at Δ, but is not drawn out to it.
    pub fn drag_bound(&self) -> Bound {
        let bound = self.modification.bound;
        if bound.rule == BoundRule::On { Bound::within(bound.delta) } else { bound }
    }
}

/// Whether a method is there to change the length.
fn changes_length(kind: MethodKind) -> bool {
    matches!(kind, MethodKind::SetLength | MethodKind::Length)
}

/// The live modification, if it belongs to the selected segment.
pub fn live(session: &Session) -> Option<&Live> {
    session.document().live.as_ref().filter(|live| Some(live.place) == session.selected().place())
}

/// The modification that the sliders have made.
pub(super) fn of_sliders(live: &Live) -> Modification {
    let method = live.sliders.as_ref().unwrap_or(&live.modification.method);
    Modification::new(method.clone(), live.modification.bound)
}

pub fn subject(session: &Session) -> Option<Subject> {
    let (place, path, live) =
        (session.selected().place()?, session.selected_path()?, live(session));
    let shown = path.segments()[place.segment];
    let base = live.map_or(shown, |live| live.base);
    let is_lone = path.segments().len() == 1 && !path.is_closed();
    let is_dragged = live.is_some_and(|live| live.modification.method.kind() == MethodKind::Drag);
    let untouched = || {
        let kind = if is_lone { MethodKind::Tangents } else { MethodKind::EndsTangents };
        let method = kind.at_rest(&base, Locks::NONE);
        let bound = usual_bound(session, &base, method.keeps());
        Modification::new(method, bound)
    };
    let draft = session.controls.draft.clone();
    let mut modification = draft.or_else(|| live.map(of_sliders)).unwrap_or_else(untouched);
    if let Method::SetLength { to, .. } = &mut modification.method
        && is_dragged
        && session.controls.draft.is_none()
    {
        *to = shown.arc_length();
    }
    let usual = live.map(|_| Parameter::Phase(0));
    let swept = [
        session.controls.pointed,
        live.and_then(|live| live.swept),
        usual,
        Some(Parameter::Amount),
    ]
    .into_iter()
    .flatten()
    .find(|&parameter| modification.method.get(parameter).is_some())
    .unwrap_or(Parameter::Gamma(0));
    let (selected, document) = (session.selected(), session.document());
    let (_, has_ruled_length) = *selected.demands.get_or_init(|| {
        let subject = selected.span_base(document).map(|base| (place.into(), base, base.shape()));
        subject.and_then(|span| Keeper::demands(document, span)).unwrap_or_default()
    });
    let (is_live, is_in_closed_path, locks) = (live.is_some(), path.is_closed(), Locks::NONE);
    let subject = Subject {
        place,
        base,
        shown,
        modification,
        locks,
        swept,
        is_live,
        is_dragged,
        is_lone,
        is_in_closed_path,
        has_ruled_length,
    };
    Some(Subject {
        locks: subject.locks_with(&subject.modification.method, session.controls.locks.length),
        ..subject
    })
}

/// Every solution of the sliders of the live modification.
pub fn solutions(session: &Session) -> Vec<Solution> {
    let key = live(session).map(|live| (live.base, of_sliders(live)));
    let Some(key) = key.filter(|(_, how)| how.method.kind() != MethodKind::Drag) else {
        return Vec::new();
    };
    session
        .controls
        .solutions
        .borrow_mut()
        .get(key, |(base, how)| how.solve(base).unwrap_or_default())
        .clone()
}

/// The one of those that is chosen.
pub(super) fn solution(session: &Session) -> Option<Solution> {
    solutions(session).into_iter().nth(live(session)?.solution)
}

/// The method as the controls show it: with the amount that the bound left or solved for.
pub fn acting_method(session: &Session, subject: &Subject) -> Method {
    let is_solved = session.controls.draft.is_none() && subject.kind().has_sliders();
    let acted = is_solved.then(|| solution(session)).flatten();
    acted.map_or_else(|| subject.modification.method.clone(), |solution| solution.method)
}

/// How far from its place in the document the selected segment is drawn.
pub fn display_shift(session: &Session) -> Complex {
    let shift = |held: Subject| held.alignment(session).shift(&held.base, &held.shown);
    subject(session).map_or(Complex::ZERO, shift)
}

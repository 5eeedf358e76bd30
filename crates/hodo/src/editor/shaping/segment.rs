//! The live modification of the selected segment.

use hodo_core::{
    Bound, BoundRule, Complex, Followed, Grip, Locks, Method, MethodKind, Modification, NoSolution,
    Parameter, Segment, Solution,
};
use hodo_doc::{Edit, Live, Place};

use super::bound::{honouring_limit, limit, usual_bound};
use super::explain;
use crate::editor::actions::spans::keeping_pins;
use crate::editor::session::{Session, Trouble, check_fits, sentence};

/// The selected segment with everything that its controls show.
#[derive(Clone, Debug)]
pub struct Subject {
    pub place: Place,
    pub base: Segment,
    pub shown: Segment,
    pub modification: Modification,
    /// The parameter whose envelope is shown.
    pub swept: Parameter,
    pub is_live: bool,
    /// Whether it is a whole open path.
    pub is_lone: bool,
    pub is_in_closed_path: bool,
}

impl Subject {
    pub fn kind(&self) -> MethodKind {
        self.modification.method.kind()
    }
}

/// Which solution is shown after a change of parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    /// The one that continues the curve on show, or none.
    Same,
    /// That one if it gets there, or else the most similar.
    Nearest,
    /// The one with this index, in order of ‖δw‖.
    Numbered(usize),
}

/// The live modification, if it belongs to the selected segment.
pub fn live(session: &Session) -> Option<&Live> {
    session.document().live.as_ref().filter(|live| Some(live.place) == session.selected().place())
}

pub fn subject(session: &Session) -> Option<Subject> {
    let (place, path, live) =
        (session.selected().place()?, session.selected_path()?, live(session));
    let shown = path.segments()[place.segment];
    let base = live.map_or(shown, |live| live.base);
    let is_lone = path.segments().len() == 1 && !path.is_closed();
    let untouched = || {
        let kind = if is_lone { MethodKind::Tangents } else { MethodKind::EndsTangents };
        let method = kind.at_rest(&base, locks(session));
        let bound = usual_bound(session, &base, method.keeps());
        Modification::new(method, bound)
    };
    let set = session.controls.draft.as_ref().or(live.map(|live| &live.modification));
    let modification = set.cloned().unwrap_or_else(untouched);
    let usual = live.map(|_| Parameter::Phase(0));
    let swept = [live.and_then(|live| live.swept), usual, Some(Parameter::Amount)]
        .into_iter()
        .flatten()
        .find(|&parameter| modification.method.get(parameter).is_some())
        .unwrap_or(Parameter::Gamma(0));
    let (is_live, is_in_closed_path) = (live.is_some(), path.is_closed());
    Some(Subject { place, base, shown, modification, swept, is_live, is_lone, is_in_closed_path })
}

/// Every solution of the live modification. A drag has only the curve on show.
pub fn solutions(session: &mut Session) -> &[Solution] {
    match live(session).filter(|live| live.modification.method.kind() != MethodKind::Drag) {
        Some(live) => {
            let key = (live.base, live.modification.clone());
            session.controls.solutions.get(key, |(base, how)| how.solve(base).unwrap_or_default())
        }
        None => &[],
    }
}

/// The method as the controls show it: with the amount that the bound left or solved for.
pub fn acting_method(session: &mut Session, subject: &Subject) -> Method {
    let index =
        live(session).filter(|_| session.controls.draft.is_none()).map(|live| live.solution);
    let acted = index.and_then(|index| solutions(session).get(index));
    acted.map_or(&subject.modification.method, |solution| &solution.method).clone()
}

/// What a drag of the selected segment keeps.
pub fn locks(session: &Session) -> Locks {
    let mut locks = session.controls.locks;
    locks.ends |= session.selected_path().is_some_and(|path| path.is_closed());
    locks
}

/// Shows the result of `modification`, or keeps the last good curve and notes the trouble.
pub fn reshape(
    session: &mut Session,
    modification: Modification,
    branch: Branch,
    by: Option<Parameter>,
) {
    let Some(subject) = subject(session) else { return };
    if !subject.is_live && leaves_alone(&modification, &subject.base) {
        (session.controls.draft, session.controls.trouble) = (Some(modification), None);
        return;
    }
    let shown = match solve(session, &subject, &modification, branch) {
        Ok((solutions, chosen)) => (show(session, &subject, &modification, solutions, chosen, by))
            .map_err(|text| (text, None)),
        Err(cause) => Err((explain(&cause, session.length(1.0)), Some(cause))),
    };
    session.controls.trouble =
        shown.err().map(|(text, cause)| Trouble { parameter: by, text: sentence(text), cause });
    session.controls.draft = session.controls.trouble.is_some().then_some(modification);
}

fn solve(
    session: &Session,
    subject: &Subject,
    modification: &Modification,
    branch: Branch,
) -> Result<(Vec<Solution>, usize), NoSolution> {
    let previous = live(session).map(|live| &live.modification).filter(|previous| {
        std::mem::discriminant(&previous.method) == std::mem::discriminant(&modification.method)
    });
    if let (Some(previous), Branch::Same | Branch::Nearest) = (previous, branch) {
        match modification.follow(&subject.base, previous, &subject.shown) {
            Ok(Followed { solutions, chosen, .. }) => return Ok((solutions, chosen)),
            Err(cause) if branch == Branch::Same => return Err(cause),
            Err(_) => {}
        }
    }
    let solutions = modification.solve(&subject.base)?;
    let shown = subject.shown.preimage.polynomial();
    let away = |i: &usize| solutions[*i].segment.preimage.polynomial().distance(&shown);
    let chosen = match branch {
        Branch::Numbered(index) if index < solutions.len() => index,
        _ if previous.is_none() => 0,
        _ => (0..solutions.len()).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0),
    };
    Ok((solutions, chosen))
}

fn show(
    session: &mut Session,
    subject: &Subject,
    modification: &Modification,
    solutions: Vec<Solution>,
    chosen: usize,
    by: Option<Parameter>,
) -> Result<(), String> {
    let solution = &solutions[chosen];
    put(session, subject.place, solution.segment, "Reshape")?;
    let fresh = || Live::new(subject.place, subject.base, modification.clone());
    let mut live = self::live(session).cloned().unwrap_or_else(fresh);
    (live.modification, live.solution) = (modification.clone(), chosen);
    live.swept = by.or(live.swept);
    session.controls.solutions.set((subject.base, modification.clone()), solutions);
    session.edit("Reshape", Edit::Live(Some(Box::new(live))));
    Ok(())
}

/// Puts a segment in its path.
fn put(
    session: &mut Session,
    place: Place,
    segment: Segment,
    step: &'static str,
) -> Result<(), String> {
    check_fits(&segment)?;
    let before = session.history().before(place.path).ok_or("the path is gone")?;
    let path = before.path.with_segment(place.segment, segment).map_err(|e| e.to_string())?;
    let named = keeping_pins(before, before.reshaped(path))?;
    if session.document().live.as_ref().is_none_or(|live| live.place != place) {
        session.solving.keeper.settle();
    }
    let advice = |cause| format!("{cause}. Choose Smooth run to reshape the curve under its rules");
    let kept = session.keep(vec![(place.path, named)], hodo_doc::Manner::Exact).map_err(advice)?;
    if session.document().live_span.is_some() {
        session.edit(step, Edit::LiveSpan(None));
    }
    session.take(step, kept);
    Ok(())
}

/// Moves one slider. `branch` tells a drag from a typed value.
pub fn set_parameter(session: &mut Session, parameter: Parameter, mut value: f64, branch: Branch) {
    let Some(subject) = subject(session) else { return };
    let (base, mut modification) = (subject.base, subject.modification.clone());
    // A direction keeps the amount that was asked for, which comes back where Δ allows it.
    if !matches!(parameter, Parameter::Phase(_)) {
        modification.method = acting_method(session, &subject);
    }
    if modification.bound.rule == BoundRule::Within
        && let Some(range) = modification.admissible(&base, parameter)
    {
        value = value.min(*range.end()).max(*range.start());
    }
    modification.method.set(parameter, value);
    reshape(session, modification, branch, Some(parameter));
}

/// Changes the method. Between the paper's methods the base stays, so they can be compared.
pub fn choose(session: &mut Session, kind: MethodKind) {
    if subject(session).is_some_and(|old| !(old.kind().has_sliders() && kind.has_sliders())) {
        apply(session);
    }
    let Some(Subject { base, modification: old, .. }) = subject(session) else { return };
    let mut new = Modification::new(kind.at_rest(&base, locks(session)), old.bound);
    new.bound = honouring_limit(session, new.bound, &base, new.method.keeps());
    if new.bound.rule == BoundRule::Off && session.controls.tolerance.is_none() {
        new.bound = usual_bound(session, &base, new.method.keeps());
    }
    if kind == MethodKind::SetLength && session.controls.tolerance.is_none() {
        new.bound.rule = BoundRule::Off;
    }
    if kind.has_sliders() {
        // Halfway to the bound, so that there is something to see.
        let most = new.admissible(&base, Parameter::Amount).map(|range| *range.end());
        new.method.set(Parameter::Amount, 0.5 * most.unwrap_or(new.bound.delta));
    }
    reshape(session, new, Branch::Numbered(0), None);
}

pub fn set_bound(session: &mut Session, bound: Bound, branch: Branch) {
    let Some(subject) = subject(session) else { return };
    let limit = limit(session, &subject.base, bound.delta, subject.modification.method.keeps());
    session.controls.tolerance = Some((bound.rule, limit));
    let method = if bound.rule == subject.modification.bound.rule {
        subject.modification.method
    } else {
        // The curve should stay as it is when the bound lets go of it.
        acting_method(session, &subject)
    };
    reshape(session, Modification::new(method, bound), branch, None);
}

/// The bound under which a drag would run.
pub fn drag_bound(session: &Session, subject: &Subject) -> Bound {
    let bound = match subject.modification.bound {
        _ if subject.kind() == MethodKind::SetLength && session.controls.tolerance.is_none() => {
            usual_bound(session, &subject.shown, locks(session))
        }
        Bound { delta, rule: BoundRule::On } => Bound::within(delta),
        bound => bound,
    };
    let base = if drag_continues(session, subject) { &subject.base } else { &subject.shown };
    honouring_limit(session, bound, base, locks(session))
}

/// Starts a drag. Successive drags under the same locks share one base, and so one bound.
pub fn grab(session: &mut Session, grip: Grip) {
    let Some(subject) = subject(session) else { return };
    let Some(to) = grip.position(&subject.shown) else { return };
    let locks = locks(session);
    let continues = drag_continues(session, &subject);
    let base = if continues { subject.base } else { subject.shown };
    let from = (base != subject.shown).then_some(subject.shown);
    let method = Method::Drag { from, grip, to, locks };
    let live =
        Live::new(subject.place, base, Modification::new(method, drag_bound(session, &subject)));
    (session.controls.draft, session.controls.trouble) = (None, None);
    session.end_live("Reshape");
    session.edit("Reshape", Edit::Live(Some(Box::new(live))));
}

/// Whether a drag would add to the live modification, and not start from its result.
pub fn drag_continues(session: &Session, subject: &Subject) -> bool {
    let same_locks = |live: &Live| match live.modification.method {
        Method::Drag { locks: kept, .. } => kept == locks(session),
        _ => false,
    };
    live(session).is_some_and(same_locks) && subject.base.start == subject.shown.start
}

/// Takes what was [grabbed](grab) towards a point.
pub fn pull(session: &mut Session, target: Complex) {
    let Some(mut modification) = live(session).map(|live| live.modification.clone()) else {
        return;
    };
    if let Method::Drag { to, .. } = &mut modification.method
        && *to != target
    {
        *to = target;
        reshape(session, modification, Branch::Same, None);
    }
}

/// Makes the curve on show the new base.
pub(super) fn apply(session: &mut Session) {
    let before = subject(session);
    if session.document().live.is_some() {
        session.edit("Apply", Edit::Live(None));
    }
    rest(session, before);
}

/// Goes back to the base of the live modification.
pub(super) fn reset(session: &mut Session) {
    let before = subject(session);
    if let Some(Live { place, base, .. }) = session.document().live {
        match put(session, place, base, "Reset") {
            Ok(()) => session.edit("Reset", Edit::Live(None)),
            Err(cause) => return session.warn(cause),
        }
    }
    rest(session, before);
}

/// Leaves the controls on the same method, with no amount.
fn rest(session: &mut Session, before: Option<Subject>) {
    session.controls.trouble = None;
    session.controls.draft = before.zip(subject(session)).map(|(before, now)| {
        let mut method = before.kind().at_rest(&now.base, locks(session));
        for phase in (0..=now.base.preimage.degree()).map(Parameter::Phase) {
            method.set(phase, before.modification.method.get(phase).unwrap_or(0.0));
        }
        let Bound { delta, rule } = before.modification.bound;
        let rule = if rule == BoundRule::On { BoundRule::Within } else { rule };
        Modification::new(method, Bound { delta, rule })
    });
}

/// Writes the selected segment with one more coefficient. Its shape stays.
pub fn raise_degree(session: &mut Session) {
    apply(session);
    let Some(Subject { place, shown, modification, .. }) = subject(session) else { return };
    let raised = Segment::new(shown.start, shown.preimage.elevated(shown.preimage.degree() + 1));
    if let Err(cause) = put(session, place, raised, "Raise degree") {
        return session.warn(cause);
    }
    let method = modification.method.kind().at_rest(&raised, locks(session));
    session.controls.draft = Some(Modification::new(method, modification.bound));
}

/// Whether there is nothing to keep live yet.
fn leaves_alone(modification: &Modification, base: &Segment) -> bool {
    match &modification.method {
        Method::Drag { grip, to, .. } => grip.position(base) == Some(*to),
        Method::SetLength { to, .. } => *to == base.arc_length(),
        method => {
            modification.bound.rule != BoundRule::On && method.get(Parameter::Amount) == Some(0.0)
        }
    }
}

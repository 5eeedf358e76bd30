//! Reshaping the selected segment, by its sliders and by hand. Its base stays until it is applied.

use hodo_core::{
    Bound, BoundRule, Complex, Followed, Grip, Locks, Method, MethodKind, Modification, NoSolution,
    Parameter, Segment, Solution,
};
use hodo_doc::change::{Change, Refusal};
use hodo_doc::{Live, Manner};

use super::bound::{delta_for, honouring_limit, limit, usual_bound};
use super::subject::{Subject, acting_method, live, of_sliders, solution, subject};
use crate::editor::session::Session;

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

/// Shows the result of the sliders' `modification`, or keeps the last good curve and notes the trouble.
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
    let shown = solve(session, &subject, &modification, branch).map_err(Refusal::from);
    let shown = shown.and_then(|(mut live, segment)| {
        live.swept = by.or(live.swept);
        show(session, live, segment)
    });
    session.controls.trouble = shown.err().map(|refusal| super::trouble(session, &refusal, by));
    session.controls.draft = session.controls.trouble.is_some().then_some(modification);
}

/// Shows just what a modification gives, whatever was dragged or kept before.
pub fn replace(session: &mut Session, modification: Modification) {
    session.controls.carried = session.selected_segment().map(|&shown| [shown; 3]);
    session.controls.locks.length = false;
    reshape(session, modification, Branch::Numbered(0), None);
}

fn show(session: &mut Session, live: Live, segment: Segment) -> Result<(), Refusal> {
    let outcome = session.work_out(Change::ModifySegment(live.into(), segment))?;
    session.accept("Reshape", outcome);
    Ok(())
}

fn live_or_new(session: &Session, subject: &Subject) -> Live {
    let new = || Live::new(subject.place, subject.base, subject.modification.clone());
    live(session).cloned().unwrap_or_else(new)
}

/// After a drag, or with the length kept, the sliders add their change to the curve as it was
/// dragged. The sum is then brought back to the locks and the bound.
fn solve(
    session: &mut Session,
    subject: &Subject,
    how: &Modification,
    branch: Branch,
) -> Result<(Live, Segment), NoSolution> {
    let (base, mut live) = (&subject.base, live_or_new(session, subject));
    let (locks, kind) =
        (subject.locks_with(&how.method, session.controls.locks.length), how.method.kind());
    let beneath = match subject.is_dragged {
        true => solution(session)
            .filter(|chosen| chosen.method.kind().has_sliders())
            .map_or(*base, |chosen| chosen.segment),
        false => subject.shown,
    };
    let last = session
        .controls
        .carried
        .filter(|[result, ..]| subject.is_dragged && *result == subject.shown);
    let [_, dragged, old] = match kind.has_sliders() {
        true => last.unwrap_or([subject.shown, subject.shown, beneath]),
        false => [subject.shown, subject.shown, *base],
    };
    let is_plain =
        !locks.length && kind != MethodKind::Drag && (!subject.is_dragged || dragged == old);
    let new = match kind.has_sliders() || is_plain {
        true => {
            let (solutions, chosen) = choose_solution(session, base, &beneath, how, branch)?;
            let new = solutions[chosen].segment;
            session.controls.solutions.get_mut().set((*base, how.clone()), solutions);
            live.solution = chosen;
            new
        }
        false => *base,
    };
    if is_plain {
        (live.modification, live.sliders) = (how.clone(), None);
        return Ok((live, new));
    }
    let mut result = dragged.carried([&old, &new], base, locks, how.bound)?;
    if kind == MethodKind::SetLength {
        result = Modification::new(how.method.clone(), Bound::OFF).solve(&result)?[0].segment;
        let needed = base.preimage.polynomial().distance(&result.preimage.polynomial());
        if how.bound.rule != BoundRule::Off && needed > how.bound.delta {
            return Err(NoSolution::OverBound { needed });
        }
    }
    session.controls.carried = Some([result, dragged, old]).filter(|_| kind.has_sliders());
    let drag =
        Method::Drag { from: Some(result), grip: Grip::Point(0.5), to: result.point(0.5), locks };
    live.modification = Modification::new(drag, how.bound);
    live.sliders = (kind != MethodKind::Drag).then(|| how.method.clone());
    Ok((live, result))
}

/// Every solution, and the index of the one that goes on from `shown`.
fn choose_solution(
    session: &Session,
    base: &Segment,
    shown: &Segment,
    modification: &Modification,
    branch: Branch,
) -> Result<(Vec<Solution>, usize), NoSolution> {
    let previous = live(session).map(of_sliders).filter(|previous| {
        std::mem::discriminant(&previous.method) == std::mem::discriminant(&modification.method)
    });
    if let (Some(previous), Branch::Same | Branch::Nearest) = (&previous, branch) {
        match modification.follow(base, previous, shown) {
            Ok(Followed { solutions, chosen, .. }) => return Ok((solutions, chosen)),
            Err(cause) if branch == Branch::Same => return Err(cause),
            Err(_) => {}
        }
    }
    let (solutions, shown) = (modification.solve(base)?, shown.preimage.polynomial());
    let away = |i: &usize| solutions[*i].segment.preimage.polynomial().distance(&shown);
    let chosen = match branch {
        Branch::Numbered(index) if index < solutions.len() => index,
        _ if previous.is_none() => 0,
        _ => (0..solutions.len()).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0),
    };
    Ok((solutions, chosen))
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

/// Changes the method. The base stays, so that methods can be compared.
pub fn choose(session: &mut Session, kind: MethodKind) {
    let Some(subject) = subject(session) else { return };
    // Halfway to the bound there is something to see, unless a drag has used that up.
    switch(session, &subject, kind.at_rest(&subject.base, subject.locks), !subject.is_dragged);
}

/// Ticks the boxes of what is kept, by going over to the method that keeps just that.
pub fn keep(session: &mut Session, locks: Locks) {
    let Some(subject) = subject(session) else { return };
    let (base, acting) = (&subject.base, acting_method(session, &subject));
    if locks.length != subject.locks.length {
        session.controls.locks.length = locks.length;
    }
    let (has_amount, kept) =
        (acting.get(Parameter::Amount).is_some_and(|r| r != 0.0), acting.keeps());
    let method = match (acting, locks.ends, locks.tangents) {
        (Method::Drag { .. }, ..) => MethodKind::Drag.at_rest(base, locks),
        (Method::SetLength { to, .. }, ..) => Method::SetLength { to, locks },
        (same, ends, tangents) if (ends, tangents) == (kept.ends, kept.tangents) => same,
        (Method::Length { add, .. }, false, false) => {
            let gamma = (0..=2 * base.preimage.degree()).map(|k| f64::from(k == 1) * add.sqrt());
            Method::LengthFreeEnds { gamma: gamma.collect() }
        }
        (Method::LengthFreeEnds { gamma }, true, false) => {
            let mut method = MethodKind::Length.at_rest(base, locks);
            method.set(Parameter::Amount, gamma.iter().map(|gamma| gamma * gamma).sum());
            method
        }
        (_, ends, tangents) => {
            use MethodKind::{Bernstein, Ends, EndsTangents, Tangents};
            let kind = [[Bernstein, Tangents], [Ends, EndsTangents]][usize::from(ends)]
                [usize::from(tangents)];
            return switch(session, &subject, kind.at_rest(base, locks), has_amount);
        }
    };
    let bound = honouring_limit(session, subject.modification.bound, base, locks);
    reshape(session, Modification::new(method, bound), Branch::Nearest, None);
}

fn switch(session: &mut Session, subject: &Subject, mut method: Method, goes_halfway: bool) {
    let (base, kind) = (&subject.base, method.kind());
    let locks = subject.locks_with(&method, session.controls.locks.length);
    let mut bound = honouring_limit(session, subject.modification.bound, base, locks);
    if bound.rule == BoundRule::Off
        && session.controls.tolerance.is_none()
        && kind.has_sliders()
        && !subject.is_dragged
    {
        bound = usual_bound(session, base, locks);
    }
    if let Method::SetLength { to, .. } = &mut method {
        *to = subject.shown.arc_length();
        bound.rule = session.controls.tolerance.map_or(BoundRule::Off, |_| bound.rule);
    }
    if !kind.has_sliders() && bound.rule == BoundRule::On {
        bound.rule = BoundRule::Within;
    }
    let mut new = Modification::new(method, bound);
    if kind.has_sliders() && goes_halfway {
        let most = new.admissible(base, Parameter::Amount).map(|range| *range.end());
        new.method.set(Parameter::Amount, 0.5 * most.unwrap_or(bound.delta));
    }
    reshape(session, new, Branch::Numbered(0), None);
}

pub fn set_bound(session: &mut Session, bound: Bound, branch: Branch) {
    let Some(subject) = subject(session) else { return };
    session.controls.tolerance =
        Some((bound.rule, limit(session, &subject.base, bound.delta, subject.locks)));
    session.controls.tolerance_is_typed = false;
    if subject.is_dragged && bound.rule != BoundRule::On && session.controls.draft.is_none() {
        return drag(session, |how| how.bound = bound);
    }
    let method = if bound.rule == subject.modification.bound.rule {
        subject.modification.method
    } else {
        // The curve should stay as it is when the bound lets go of it.
        acting_method(session, &subject)
    };
    reshape(session, Modification::new(method, bound), branch, None);
}

/// Sets Δ by the furthest that the curve may move.
pub fn set_limit(session: &mut Session, limit: f64) {
    let Some(Subject { base, locks, modification, .. }) = subject(session) else { return };
    let delta = delta_for(session, &base, limit, locks);
    set_bound(session, Bound { delta, ..modification.bound }, Branch::Nearest);
    session.controls.tolerance_is_typed = true;
}

/// Starts a drag. It shares its base, and so its bound, with all that was done before it.
pub fn grab(session: &mut Session, grip: Grip) {
    // Parameters that gave no curve are forgotten.
    let had_trouble = session.controls.trouble.take().is_some();
    session.controls.draft.take_if(|_| had_trouble);
    let Some(subject) = subject(session) else { return };
    let Some(to) = grip.position(&subject.shown) else { return };
    let (from, locks) = ((subject.base != subject.shown).then_some(subject.shown), subject.locks);
    let mut live = live_or_new(session, &subject);
    live.sliders = (subject.kind() != MethodKind::Drag).then(|| acting_method(session, &subject));
    live.modification =
        Modification::new(Method::Drag { from, grip, to, locks }, subject.drag_bound());
    session.change("Reshape", Change::ModifySegment(live.into(), subject.shown));
    session.controls.draft = None;
}

/// Takes what was [grabbed](grab) towards a point.
pub fn pull(session: &mut Session, target: Complex) {
    drag(session, |how| {
        if let Method::Drag { to, .. } = &mut how.method {
            *to = target;
        }
    });
}

/// Goes on with the live drag after its target or its bound has changed.
fn drag(session: &mut Session, change: impl FnOnce(&mut Modification)) {
    let (Some(mut live), Some(&shown)) = (live(session).cloned(), session.selected_segment())
    else {
        return;
    };
    let previous = live.modification.clone();
    change(&mut live.modification);
    if live.modification != previous {
        let followed =
            live.modification.follow(&live.base, &previous, &shown).map_err(Refusal::from);
        let shown = followed.and_then(|step| show(session, live, step.solutions[0].segment));
        session.controls.trouble =
            shown.err().map(|refusal| super::trouble(session, &refusal, None));
    }
}

/// Writes the selected segment with one more coefficient. Its shape stays.
pub fn raise_degree(session: &mut Session) {
    let Some(subject @ Subject { place, shown, .. }) = subject(session) else { return };
    let raised = Segment::new(shown.start, shown.preimage.elevated(shown.preimage.degree() + 1));
    let named = &session.document().paths[place.path];
    let path = named.path.with_segment(place.segment, raised).map(|path| named.reshaped(path));
    let answer = path.map_err(Refusal::from).and_then(|named| {
        session.work_out(Change::Update(vec![(place.path, named)], Manner::Exact))
    });
    if session.conclude("Raise degree", answer) {
        session.controls.draft = Some(subject.at_rest(&raised));
    }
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

//! Solving a span and showing the result. A long one is solved on another thread.

use std::time::Duration;

use eframe::egui::Context;
use hodo_core::{NoSolution, Parameter, SpanBase, SpanModification, SpanSolution, SpanSolver};
use hodo_doc::{Edit, LiveSpan, Span, SpanPlace};

use super::explain;
use crate::editor::job::{Job, Poll};
use crate::editor::session::{Session, Trouble, check_fits, sentence};

/// Up to this many segments, even a hard case takes no longer than a frame or two.
const QUICK: usize = 150;

pub(super) struct Request {
    pub base: SpanBase,
    pub how: SpanModification,
    /// The slider that asks.
    pub swept: Option<Parameter>,
}

type Answer = Result<SpanSolution, NoSolution>;
/// The thread gives back what it was given.
type Outcome = (SpanSolver, Request, Answer);

#[derive(Default)]
pub struct Solving {
    solver: SpanSolver,
    /// The newest request that has not been started. It replaces any before it.
    waiting: Option<(Span, Request)>,
    running: Option<(Span, Job<Outcome>)>,
}

impl Solving {
    pub fn is_busy(&self) -> bool {
        self.waiting.is_some() || self.running.is_some()
    }
}

pub(super) fn request(session: &mut Session, place: SpanPlace, request: Request) {
    let Some(span) = session.document().span(place) else { return };
    let solving = &mut session.solving;
    if request.base.segments().len() > QUICK || solving.is_busy() {
        solving.waiting = Some((span, request));
    } else {
        let answer = solving.solver.solve(&request.base, &request.how);
        receive(session, span, request, answer);
    }
}

/// Starts on the request that waits, and shows an answer that comes within `patience`.
pub fn tend(ctx: &Context, session: &mut Session, patience: Duration) {
    collect(session, Duration::ZERO);
    let solving = &mut session.solving;
    if let Some((span, request)) = solving.waiting.take_if(|_| solving.running.is_none()) {
        let mut solver = std::mem::take(&mut solving.solver);
        let work = move |_: &_| {
            let answer = solver.solve(&request.base, &request.how);
            (solver, request, answer)
        };
        solving.running = Some((span, Job::start(ctx, work)));
        collect(session, patience);
    }
}

fn collect(session: &mut Session, patience: Duration) {
    let Some((span, job)) = session.solving.running.take() else { return };
    match job.poll(patience) {
        Poll::Running => session.solving.running = Some((span, job)),
        Poll::Done((solver, request, answer)) => {
            session.solving.solver = solver;
            receive(session, span, request, answer);
        }
        Poll::Lost => session.warn("An internal error stopped the work"),
    }
}

fn receive(session: &mut Session, span: Span, request: Request, answer: Answer) {
    let (parameter, length) = (request.swept, session.length(request.base.shape().arc_length()));
    let earlier = "Apply or Reset them, or allow more";
    let shown = answer.map_err(|cause| match cause {
        NoSolution::OverBound { .. } => format!("the earlier changes exceed this Δ. {earlier}"),
        NoSolution::TooFar { needed } => {
            format!("the earlier changes move a point by {}. {earlier}", length.text(needed))
        }
        _ => explain(&cause, length),
    });
    let failure = shown.and_then(|solution| show(session, span, request, solution)).err();
    match failure {
        Some(text) if session.selected().span.is_none() => session.warn(text),
        _ => {
            let trouble = |text| Trouble { parameter, text: sentence(text), cause: None };
            session.controls.trouble = failure.map(trouble);
        }
    }
}

fn show(
    session: &mut Session,
    span: Span,
    request: Request,
    solution: SpanSolution,
) -> Result<(), String> {
    let (Request { base, how, swept }, SpanSolution { shape, stop, .. }) = (request, solution);
    let (document, changed) = (session.document(), "the drawing changed while this was worked out");
    let place = document.locate(span).ok_or(changed)?;
    let named = &document.paths[place.path];
    let last = document.live_span.as_ref().filter(|live| live.place == place && live.base == base);
    let old = last.map_or(base.shape(), |live| &live.shape);
    if !place.curves(&named.path).eq(old.segments()) {
        return Err(changed.to_owned());
    }
    if last.is_none() && shape == *old {
        session.controls.span.stop = stop;
        return Ok(());
    }
    shape.segments().iter().try_for_each(check_fits)?;
    let (named, place) = named.with_span(place, old, &shape).map_err(|error| error.to_string())?;
    let step = if how.method.grip().is_some() { "Reshape" } else { "Set length" };
    let mut live =
        last.cloned().unwrap_or_else(|| LiveSpan::new(place, base, shape.clone(), how.clone()));
    (live.place, live.shape, live.swept) = (place, shape, swept);
    let controls = &mut session.controls.span;
    (controls.stop, controls.at) = (stop, controls.at.filter(|_| how.method.grip().is_none()));
    live.modification = how;
    if session.document().live.is_some() {
        session.edit(step, Edit::Live(None));
    }
    session.edit(step, Edit::Update(vec![(place.path, named)]));
    session.edit(step, Edit::LiveSpan(Some(Box::new(live))));
    Ok(())
}

//! Solving a span and showing the result. A long one is solved on another thread.

use std::time::Duration;

use eframe::egui::Context;
use hodo_core::{
    NoSolution, Parameter, SpanBase, SpanChange, SpanMethod, SpanModification, SpanSolution,
    SpanSolver,
};
use hodo_doc::{Conflict, Detour, Document, Edit, Keeper, Kept, LiveSpan, Span, SpanPlace};

use super::explain;
use crate::editor::job::{Job, Poll};
use crate::editor::session::{Session, Trouble, sentence};

/// Up to this many segments, even a hard case takes no longer than a frame or two.
pub(super) const QUICK: usize = 150;

const CHANGED: &str = "the drawing changed while this was worked out";

pub(super) struct Request {
    pub base: SpanBase,
    pub how: SpanModification,
    /// The slider that asks.
    pub swept: Option<Parameter>,
}

/// Under rules, it comes with the paths that they have worked out, and the span's place in those.
type Answer = Result<(SpanSolution, Option<(Kept, SpanPlace)>), Conflict>;
/// The thread gives back what it was given.
type Outcome = (SpanSolver, Keeper, Request, Answer);

#[derive(Default)]
pub struct Solving {
    solver: SpanSolver,
    pub keeper: Keeper,
    /// The newest request that has not been started. It replaces any before it.
    waiting: Option<(Span, Request)>,
    /// With the revision of the document that it started from.
    running: Option<(Span, u64, Job<Outcome>)>,
}

impl Request {
    /// The live modification that it goes on with.
    fn last<'a>(&self, document: &'a Document, place: SpanPlace) -> Option<&'a LiveSpan> {
        document.live_span.as_ref().filter(|live| live.place == place && live.base == self.base)
    }

    /// `ruled` is the document with the span's place, if it has rules on that path.
    fn solve(
        &self,
        solver: &mut SpanSolver,
        keeper: &mut Keeper,
        ruled: Option<(&Document, SpanPlace)>,
    ) -> Answer {
        let Some((document, place)) = ruled else {
            return Ok((solver.solve(&self.base, &self.how)?, None));
        };
        let last = self.last(document, place);
        if last.is_none() {
            keeper.settle();
        }
        let shown = last.map_or(self.base.shape(), |live| &live.shape);
        let reshaped = keeper.reshape(document, (place, &self.base, shown), &self.how)?;
        Ok((reshaped.solution, Some((reshaped.kept, reshaped.place))))
    }
}

impl Solving {
    pub fn is_busy(&self) -> bool {
        self.waiting.is_some() || self.running.is_some()
    }
}

pub(super) fn request(session: &mut Session, place: SpanPlace, request: Request) {
    let Some(span) = session.document().span(place) else { return };
    if request.base.segments().len() > QUICK || session.solving.is_busy() {
        session.solving.waiting = Some((span, request));
    } else {
        let mut solving = std::mem::take(&mut session.solving);
        let ruled = ruled(session.document(), span);
        let answer = request.solve(&mut solving.solver, &mut solving.keeper, ruled);
        session.solving = solving;
        receive(session, span, request, answer);
    }
}

fn ruled(document: &Document, span: Span) -> Option<(&Document, SpanPlace)> {
    document
        .locate(span)
        .filter(|place| document.is_ruled(place.path))
        .map(|place| (document, place))
}

/// Starts on the request that waits, and shows an answer that comes within `patience`.
pub fn tend(ctx: &Context, session: &mut Session, patience: Duration) {
    collect(session, Duration::ZERO);
    let solving = &mut session.solving;
    if let Some((span, request)) = solving.waiting.take_if(|_| solving.running.is_none()) {
        let (mut solver, mut keeper) =
            (std::mem::take(&mut solving.solver), std::mem::take(&mut solving.keeper));
        let copy =
            ruled(session.document(), span).map(|(document, place)| (document.clone(), place));
        let work = move |_: &_| {
            let ruled = copy.as_ref().map(|(document, place)| (document, *place));
            let answer = request.solve(&mut solver, &mut keeper, ruled);
            (solver, keeper, request, answer)
        };
        session.solving.running = Some((span, session.revision().document, Job::start(ctx, work)));
        collect(session, patience);
    }
}

fn collect(session: &mut Session, patience: Duration) {
    let Some((span, revision, job)) = session.solving.running.take() else { return };
    match job.poll(patience) {
        Poll::Running => session.solving.running = Some((span, revision, job)),
        Poll::Done((.., Ok((_, Some(_))) | Err(_))) if revision != session.revision().document => {
            session.warn(CHANGED);
        }
        Poll::Done((solver, keeper, request, answer)) => {
            (session.solving.solver, session.solving.keeper) = (solver, keeper);
            receive(session, span, request, answer);
        }
        Poll::Lost => session.warn("An internal error stopped the work"),
    }
}

fn receive(session: &mut Session, span: Span, request: Request, answer: Answer) {
    let (parameter, length) = (request.swept, session.length(request.base.shape().arc_length()));
    let earlier = "Apply or Reset them, or allow more";
    let shown = answer.map_err(|conflict| match conflict.cause {
        NoSolution::TooShort { .. } if conflict.rules.is_empty() => {
            explain(&conflict.cause, length)
        }
        _ if !conflict.rules.is_empty() || conflict.nearest.is_some() => session.refusal(&conflict),
        NoSolution::OverBound { .. } => format!("the earlier changes exceed this Δ. {earlier}"),
        NoSolution::TooFar { needed } => {
            format!("the earlier changes move the curve by {}. {earlier}", length.text(needed))
        }
        _ => explain(&conflict.cause, length),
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
    (solution, kept): (SpanSolution, Option<(Kept, SpanPlace)>),
) -> Result<(), String> {
    let (document, SpanSolution { shape, stop, need, .. }) = (session.document(), solution);
    let place = document.locate(span).ok_or(CHANGED)?;
    let (named, last) = (&document.paths[place.path], request.last(document, place));
    let Request { base, how, swept } = request;
    let old = last.map_or(base.shape(), |live| &live.shape);
    if !place.curves(&named.path).eq(old.segments()) {
        return Err(CHANGED.to_owned());
    }
    if last.is_none() && shape == *old {
        session.controls.span.stop = stop;
        session.contacts = kept.map(|(kept, _)| kept.contacts).unwrap_or_default();
        return Ok(());
    }
    let is_faired = how.method == SpanMethod::Fair;
    let alone = || {
        let changed = named.with_result(place, &base, [old, &shape], is_faired);
        changed.map(|(named, place)| (Kept::of(vec![(place.path, named)]), place))
    };
    let (kept, place) = kept.map_or_else(alone, Ok).map_err(|error| error.to_string())?;
    session.check_fit(&kept.paths)?;
    let step = match how.method {
        SpanMethod::SetLength { .. } => "Set length",
        SpanMethod::Fair => "Fair",
        _ => "Reshape",
    };
    let mut live =
        last.cloned().unwrap_or_else(|| LiveSpan::new(place, base, shape.clone(), how.clone()));
    (live.place, live.shape, live.swept) = (place, shape, swept);
    let controls = &mut session.controls.span;
    (controls.stop, controls.at) = (stop, controls.at.filter(|_| how.method.grip().is_none()));
    let change = |shape| SpanChange::between(how.start(&live.base), shape);
    controls.detour = (need > 0.0 && place.count <= QUICK)
        .then(|| Detour::of(place.path, &change(&live.shape), need))
        .flatten();
    live.modification = how;
    if session.document().live.is_some() {
        session.edit(step, Edit::Live(None));
    }
    session.take(step, kept);
    session.edit(step, Edit::LiveSpan(Some(Box::new(live))));
    Ok(())
}

//! The live modification of the selected span.

use hodo_core::{
    Bound, BoundRule, Complex, Condition, Join, Locks, Parameter, PathPoint, Segment, SpanBase,
    SpanChange, SpanMethod, SpanModification, SpanShape,
};
use hodo_doc::change::Change;
use hodo_doc::{Keeper, LiveSpan, NamedPath, SpanPlace};

use super::sliding::{self, Sliding};
use crate::editor::session::Session;

/// Until the designer sets Δ, it is this share of ‖w‖.
pub const USUAL_DELTA: f64 = 0.1;

/// A point of a lap takes with it what is driven in so many seconds at the top speed.
const LAP_EXTENT: f64 = 4.0;

/// The selected span, unless it is held as one segment.
#[derive(Clone, Copy)]
pub struct Held<'a> {
    pub place: SpanPlace,
    pub base: &'a SpanBase,
    pub shown: &'a SpanShape,
    pub live: Option<&'a LiveSpan>,
    session: &'a Session,
}

pub fn held(session: &Session) -> Option<Held<'_>> {
    let (selected, document) = (session.selected(), session.document());
    let place = selected.as_one_curve()?;
    let live = document.live_span.as_ref().filter(|live| live.place == place);
    let base = live.map(|live| &live.base).or_else(|| selected.span_base(document))?;
    Some(Held { place, base, shown: live.map_or(base.shape(), |live| &live.shape), live, session })
}

impl<'a> Held<'a> {
    pub fn change(&self) -> &'a SpanChange {
        let measure = || SpanChange::between(self.base.shape(), self.shown);
        self.session.selected().span_change.get_or_init(measure)
    }

    /// What the rules ask of a drag or a push. They are no part of a live modification.
    pub fn conditions(&self) -> Vec<Condition> {
        self.demands().0.clone()
    }

    pub fn has_ruled_length(&self) -> bool {
        self.demands().1
    }

    fn demands(&self) -> &'a (Vec<Condition>, bool) {
        let ask = || Keeper::demands(self.session.document(), (self.place, self.base, self.shown));
        self.session.selected().demands.get_or_init(|| ask().unwrap_or_default())
    }

    /// The live modification, if it is a fairing.
    pub fn fairing(&self) -> Option<&'a SpanModification> {
        self.live.map(|live| &live.modification).filter(|how| how.method == SpanMethod::Fair)
    }

    pub fn named(&self) -> &'a NamedPath {
        &self.session.document().paths[self.place.path]
    }

    /// What a change keeps. A loop has no ends, and a line has to turn to follow a corner.
    pub fn locks(&self) -> Locks {
        let locks = self.session.controls.locks;
        match self.base.is_loop() {
            true => Locks::new(false, false, locks.length),
            false => Locks::new(locks.ends, locks.tangents && !self.turns_a_line(), locks.length),
        }
    }

    /// Whether the grip is a corner inside the span with a line on one side.
    pub fn turns_a_line(&self) -> bool {
        let is_corner = |at: &PathPoint| {
            at.t == 0.0
                && at.segment > 0
                && self.node(*at).and_then(|node| self.named().join(node)) == Some(Join::Corner)
        };
        let grip = self.base.has_corners().then(|| self.grip()).filter(is_corner);
        grip.is_some_and(|at| {
            self.shown.segments()[at.segment - 1..=at.segment].iter().any(Segment::is_straight)
        })
    }

    /// The share of the span that moves with a point.
    pub fn extent(&self) -> f64 {
        self.wanted_extent().min(self.largest_extent())
    }

    /// Until the designer sets one, a point of a lap takes about a bend with it, and any other
    /// point all that it can.
    pub fn wanted_extent(&self) -> f64 {
        let bend = self.named().motion.filter(|_| self.base.is_loop()).map(|limits| {
            let share = LAP_EXTENT * limits.speed / self.size();
            (100.0 * share).round().clamp(2.0, 25.0) / 100.0
        });
        let live = self.live.map(|live| live.modification.extent).filter(|&extent| extent < 1.0);
        self.session.controls.span.extent.or(live).or(bend).unwrap_or(1.0)
    }

    pub fn largest_extent(&self) -> f64 {
        let mut how = SpanModification::new(SpanMethod::Meet);
        if self.base.is_loop() {
            (how.locks, how.conditions) = (self.locks(), self.conditions());
        }
        how.largest_extent(self.base)
    }

    /// What gives it a length. One length after another starts from the same shape.
    pub fn with_length(&self, to: f64, sliding: Sliding) -> SpanModification {
        let mut how = self.next(SpanMethod::SetLength { to });
        if let Some(last) =
            self.live.map(|live| &live.modification).filter(|last| last.method.grip().is_none())
        {
            how.from = last.from.clone();
        }
        how.slides = sliding::directions(self.named(), self.place, sliding);
        how
    }

    pub fn bound(&self) -> Bound {
        let delta = USUAL_DELTA * self.size().sqrt();
        self.session.controls.span.bound.unwrap_or(Bound { delta, rule: BoundRule::Off })
    }

    /// The live modification, if it moves the point that the sliders move.
    fn of_grip(&self) -> Option<(&'a SpanModification, f64)> {
        let how = &self.live.filter(|_| self.session.controls.span.at.is_none())?.modification;
        Some((how, how.method.grip()?))
    }

    /// The point that was grabbed last, on the shape that is shown.
    pub fn grip(&self) -> PathPoint {
        let (known, at) = (&self.session.selected().span_grip, self.session.controls.span.at);
        let grip = known
            .get()
            .filter(|(old, _)| *old == at)
            .map_or_else(|| self.find_grip(), |(_, grip)| grip);
        known.set(Some((at, grip)));
        grip
    }

    /// The length of the base.
    pub fn size(&self) -> f64 {
        *self.session.selected().span_size.get_or_init(|| self.base.shape().arc_length())
    }

    fn find_grip(&self) -> PathPoint {
        match self.of_grip() {
            Some((how, at)) => {
                let start = how.start(self.base);
                self.shown.counterpart(start, start.at_share(at))
            }
            None => self.shown.at_share(self.session.controls.span.at.unwrap_or(0.5)),
        }
    }

    pub fn point(&self, at: PathPoint) -> Complex {
        self.shown.segments()[at.segment].point(at.t)
    }

    /// The node of the path that a point is on, if it is on one.
    pub fn node(&self, at: PathPoint) -> Option<usize> {
        let count = self.session.document().paths[self.place.path].path.node_count();
        let past = (at.t == 0.0 || at.t == 1.0).then_some(at.segment + at.t as usize)?;
        Some((self.place.first + past) % count)
    }

    /// Why a point cannot be moved, if it cannot.
    pub fn obstacle(&self, at: PathPoint) -> Option<&'static str> {
        let (named, node) = (&self.session.document().paths[self.place.path], self.node(at)?);
        let is_end = !self.base.is_loop() && self.place.ends(&named.path).contains(&node);
        match named.join(node) {
            _ if named.is_pinned(node) => Some("This node is pinned. Shift+P lets it go."),
            Some(_) if is_end => {
                Some("The rest of the path holds this end. Shift-click to take more.")
            }
            None if self.locks().ends => Some("The ends are kept. Release Ends above the canvas."),
            _ => None,
        }
    }

    /// A method under the present locks and limits, acting on the shape that is shown.
    pub fn next(&self, method: SpanMethod) -> SpanModification {
        let mut how = self.with_limits(SpanModification::new(method));
        how.locks = self.locks();
        how.from = (self.shown != self.base.shape()).then(|| self.shown.clone());
        how
    }

    fn with_limits(&self, mut how: SpanModification) -> SpanModification {
        let controls = &self.session.controls.span;
        (how.bound, how.max_move, how.extent) =
            (self.bound(), controls.max_move, self.wanted_extent());
        how
    }

    /// The live drag or push that the sliders go on from, unless they start anew.
    fn continued(&self) -> Option<(&'a SpanModification, f64)> {
        self.of_grip().filter(|(last, _)| last.locks == self.locks())
    }

    /// The normal at a point: out of a closed path, and to the left of an open one.
    fn outwards(&self, at: PathPoint) -> Complex {
        let left = self.shown.segments()[at.segment].tangent(at.t) * Complex::I;
        let path = &self.session.document().paths[self.place.path].path;
        let origin = path.segments()[0].start;
        let twice_area = |segment: &Segment| {
            let [a, b, c] = [0.0, 0.5, 1.0].map(|t| segment.point(t) - origin);
            (a.conj() * b + b.conj() * c).im
        };
        let is_inside =
            path.is_closed() && path.segments().iter().map(twice_area).sum::<f64>() > 0.0;
        if is_inside { -left } else { left }
    }

    /// r and φ as the sliders show them. After a drag, they are those that give the same curve.
    pub fn sliders(&self) -> [f64; 2] {
        let grip = self.grip();
        let idle = || self.session.controls.span.phi.unwrap_or_else(|| self.outwards(grip).arg());
        let Some((last, at)) = self.continued() else { return [0.0, idle()] };
        let start = last.start(self.base);
        let norm = self.shown.norm_from(start);
        match last.method {
            SpanMethod::Push { r, phi, .. } if (norm - r).abs() <= 1e-9 * r.abs() => [r, phi],
            SpanMethod::Push { phi, .. } => [norm, phi],
            _ if norm > 0.0 => [norm, (self.point(grip) - start.point(at)).arg()],
            _ => [norm, idle()],
        }
    }

    /// The push whose envelope is shown, and the parameter that is swept. That is the one whose
    /// slider the pointer is on, or else the one that was moved last.
    pub fn swept(&self) -> Option<(SpanModification, Parameter)> {
        let can_push = self.fairing().is_none() && self.obstacle(self.grip()).is_none();
        match self.session.controls.pointed.filter(|_| can_push) {
            Some(parameter) => Some((self.with_limits(self.push()), parameter)),
            None => self
                .live
                .map(|live| (live.modification.clone(), live.swept.unwrap_or(Parameter::Phase(0)))),
        }
    }

    /// The push that the sliders change. It keeps an amount that a limit has cut short.
    fn push(&self) -> SpanModification {
        let [r, phi] = self.sliders();
        let Some((last, at)) = self.continued() else {
            return self.next(SpanMethod::Push { at: self.shown.share_of(self.grip()), r, phi });
        };
        let mut how = last.clone();
        if !matches!(how.method, SpanMethod::Push { .. }) {
            how.method = SpanMethod::Push { at, r, phi };
        }
        how
    }
}

fn reshape(session: &mut Session, how: SpanModification, swept: Option<Parameter>) {
    let Some(held) = held(session) else { return };
    adjust(session, held.with_limits(how), swept);
}

/// Makes this the modification of the selected span, or notes why that gives no curve.
pub(super) fn adjust(session: &mut Session, how: SpanModification, swept: Option<Parameter>) {
    let Some(span) = session.selected().span.and_then(|place| session.document().span(place))
    else {
        return;
    };
    let method = how.method;
    let step = match method {
        SpanMethod::SetLength { .. } => "Set length",
        SpanMethod::Fair => "Fair",
        _ => "Reshape",
    };
    session.ask(Change::AdjustSpan(span, how.into(), swept), move |session, answer| match answer {
        Ok(outcome) => {
            let controls = &mut session.controls.span;
            (controls.stop, controls.detour) = (outcome.stop, outcome.detour);
            controls.at.take_if(|_| method.grip().is_some() && !outcome.edits.is_empty());
            session.controls.trouble = None;
            session.accept(step, outcome);
        }
        Err(refusal) => session.controls.trouble = Some(super::trouble(session, &refusal, swept)),
    });
}

/// Fairing changes the joins, so any other method needs its result as a base.
fn apply_fairing(session: &mut Session) {
    if held(session).is_some_and(|held| held.fairing().is_some()) {
        super::end(session, "Reshape", Change::Apply);
    }
}

/// Makes a point of the shown shape the one that the sliders and the keys move.
pub fn choose(session: &mut Session, at: PathPoint) {
    let Some(held) = held(session).filter(|held| held.grip() != at) else { return };
    (session.controls.span.at, session.controls.span.phi) = (Some(held.shown.share_of(at)), None);
}

/// The drag of the chosen point that [`pull`] goes on with, and where that point is.
pub fn grab(session: &mut Session) -> Option<(SpanModification, Complex)> {
    apply_fairing(session);
    let held = held(session)?;
    let (grip, to) = (held.grip(), held.point(held.grip()));
    if let Some(cause) = held.obstacle(grip) {
        session.warn(cause);
        return None;
    }
    Some((held.next(SpanMethod::Drag { at: held.shown.share_of(grip), to }), to))
}

pub fn pull(session: &mut Session, grabbed: &SpanModification, to: Complex) {
    let mut how = grabbed.clone();
    how.method = SpanMethod::Drag { at: how.method.grip().unwrap_or(0.5), to };
    session.controls.span.matched = None;
    reshape(session, how, None);
}

/// Moves the slider of r, which is the amount, or of φ.
pub fn push(session: &mut Session, parameter: Parameter, value: f64) {
    apply_fairing(session);
    let Some(held) = held(session) else { return };
    if let Some(cause) = held.obstacle(held.grip()) {
        return session.warn(cause);
    }
    let mut how = held.push();
    let SpanMethod::Push { r, phi, .. } = &mut how.method else { return };
    *(if parameter == Parameter::Amount { &mut *r } else { &mut *phi }) = value;
    let is_idle = *r == 0.0 && held.of_grip().is_none() && held.bound().rule != BoundRule::On;
    (session.controls.span.phi, session.controls.span.matched) = (Some(*phi), None);
    if !is_idle {
        reshape(session, how, Some(parameter));
    }
}

pub fn set_length(session: &mut Session, to: f64) {
    apply_fairing(session);
    let Some(held) = held(session) else { return };
    let how = held.with_length(to, sliding(session, &held));
    session.controls.span.at = Some(held.shown.share_of(held.grip()));
    session.controls.span.matched = None;
    reshape(session, how, None);
}

/// Makes the span as long as something else, plus the ease.
pub fn match_length(session: &mut Session, other: f64) {
    set_length(session, other + session.controls.span.ease);
    (session.controls.span.matched, session.controls.span.is_matching) = (Some(other), false);
}

/// Solves the live modification again, after its limits or its extent have changed.
pub fn renew(session: &mut Session) {
    let Some(held) = held(session).filter(|held| held.fairing().is_none()) else { return };
    let how = match held.live {
        _ if held.bound().rule == BoundRule::On && held.obstacle(held.grip()).is_none() => {
            held.push()
        }
        Some(live) => live.modification.clone(),
        None => return,
    };
    let swept = held.live.and_then(|live| live.swept);
    reshape(session, how, swept);
}

pub fn set_bound(session: &mut Session, bound: Bound) {
    // The curve should stay as it is when the bound lets go of it.
    let was_on = held(session).filter(|held| held.bound().rule == BoundRule::On);
    let amount = was_on.filter(|_| bound.rule != BoundRule::On).map(|held| held.sliders()[0]);
    session.controls.span.bound = Some(bound);
    match amount {
        Some(amount) => push(session, Parameter::Amount, amount),
        None => renew(session),
    }
}

/// Gives a whole path a length, with no limit. Its ends are kept, unless it is a line.
pub fn set_path_length(session: &mut Session, index: usize, to: f64) {
    let place = session.document().whole(index);
    let mut how = SpanModification::new(SpanMethod::SetLength { to });
    let named = &session.document().paths[index];
    if !named.path.is_closed() {
        how.slides = sliding::directions(named, place, sliding::usual(named, place));
        how.locks = Locks::new(true, session.controls.locks.tangents, false);
    }
    let Some(span) = session.document().span(place) else { return };
    session.request("Set length", Change::ModifySpan(span, how.into()));
}

/// The ends of the selected span that slide: those that the designer has chosen, or else
/// those that did or usually do.
pub fn sliding(session: &Session, held: &Held) -> Sliding {
    let live = held.live.map(|live| &live.modification);
    let live = live.filter(|how| matches!(how.method, SpanMethod::SetLength { .. }));
    let sliding = session
        .controls
        .span
        .sliding
        .or(live.map(|how| how.slides.map(|direction| direction.is_some())));
    sliding.unwrap_or_else(|| sliding::usual(held.named(), held.place))
}

/// A length that is live is set again.
pub fn set_sliding(session: &mut Session, sliding: Sliding) {
    session.controls.span.sliding = Some(sliding);
    if let Some(SpanMethod::SetLength { to }) =
        held(session).and_then(|held| held.live).map(|live| live.modification.method)
    {
        let matched = session.controls.span.matched;
        set_length(session, to);
        session.controls.span.matched = matched;
    }
}

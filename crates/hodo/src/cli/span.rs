//! `--span`: reshaping a run of segments as one curve.

use hodo_core::{
    Bound, Complex, MethodKind, NoSolution, SpanBase, SpanChange, SpanMethod, SpanModification,
    SpanShape, Stop, nearest_that_works,
};
use hodo_doc::change::Change;
use hodo_doc::{Edit, History, Span, SpanPlace};
use serde_json::{Value, json};

use super::change;
use super::failure::{Failure, tell};
use super::method::{Flags, Name};
use super::nodes::{Nodes, nodes, places, renumbered};
use super::number::{finite, not_negative};
use super::slide::{SlidingEnd, slides, sliding_end};
use super::table::{number, pair, row, table};

#[derive(clap::Args)]
#[command(next_help_heading = "Spans")]
pub(super) struct SpanFlags {
    /// Reshape from A to B as one curve, or all of the path. An end is a node, or a mark such as m0. A closed path may wrap
    #[arg(long, value_name = "A:B|all", value_parser = nodes, conflicts_with = "segment")]
    span: Option<Nodes>,
    /// drag and push: the point to move, as a share of the span's length [default for push: 0.5]
    #[arg(long, value_name = "F", value_parser = finite, allow_hyphen_values = true, requires = "span")]
    at: Option<f64>,
    /// Nodes of the path that stay, besides those that the file pins
    #[arg(long, value_name = "I,…", value_delimiter = ',', requires = "span")]
    pin: Vec<usize>,
    /// set-length: this end of the span may move along a line. Give it once for each end
    #[arg(long, value_name = "N[@DX,DY]", value_parser = sliding_end, requires = "span")]
    slide: Vec<SlidingEnd>,
    /// The curve moves no further than D
    #[arg(long, value_name = "D", value_parser = not_negative, allow_hyphen_values = true, requires = "span")]
    max_move: Option<f64>,
    /// drag and push: the share of the length, on each side of the point, that moves [default: 1]
    #[arg(long, value_name = "F", value_parser = finite, allow_hyphen_values = true, requires = "span")]
    extent: Option<f64>,
}

/// A span of a document, with its pins.
pub(super) struct SpanTask {
    pub place: SpanPlace,
    pub base: SpanBase,
    /// The nodes of the path that `--pin` names.
    pins: Vec<usize>,
    slides: [Option<Complex>; 2],
}

/// What is printed of the result.
pub(super) struct Report {
    change: SpanChange,
    shape: SpanShape,
    stop: Option<Stop>,
}

impl SpanFlags {
    /// The span that is asked for in a path that the document has.
    pub(super) fn task(
        &self,
        history: &mut History,
        path: usize,
    ) -> Result<Option<SpanTask>, Failure> {
        let Some(span) = self.span else { return Ok(None) };
        super::nodes::check(history.document(), path, &self.pin)?;
        let typed_for = history.document().paths[path].clone();
        let place = places(history, &[(path, span)])?[0];
        let mut named = history.document().paths[path].clone();
        let pins: Vec<_> =
            self.pin.iter().map(|&node| renumbered([&typed_for, &named], node)).collect();
        pins.iter().for_each(|&node| named.set_pinned(node, true));
        let slides = slides(&self.slide, [&typed_for, &named], place)?
            .map(|slide| slide.map(|(_, along)| along));
        Ok(Some(SpanTask { place, base: named.span_base(place)?, pins, slides }))
    }

    pub(super) fn modification(
        &self,
        name: Name,
        flags: &Flags,
    ) -> Result<SpanModification, Failure> {
        let (keyword, taken): (_, &[_]) = match name {
            Name::Push => ("push", &["r", "phi"]),
            Name::Fair => ("fair", &[]),
            Name::Of(kind @ (MethodKind::Drag | MethodKind::SetLength)) => {
                (kind.keyword(), &["to"])
            }
            Name::Of(_) => {
                return Err(Failure::usage("--span takes --method drag, push, set-length or fair"));
            }
        };
        let user = format!("with --span, --method {keyword}");
        flags.only(&user, &[taken, &["lock", "delta", "within"]].concat())?;
        if !self.slide.is_empty() && keyword != MethodKind::SetLength.keyword() {
            return Err(Failure::Usage(format!("--method {keyword} does not take --slide")));
        }
        let needs = |what: &str| Failure::Usage(format!("{user} needs {what}"));
        let mut bound = flags.delta.or(flags.within).map_or(Bound::OFF, Bound::within);
        let method = match (name, &flags.to[..]) {
            (Name::Push, _) => {
                let [phi] = flags.phi[..] else { return Err(needs("one angle after --phi")) };
                let r = match (&flags.r[..], flags.delta) {
                    (&[r], _) => r,
                    ([], Some(delta)) => {
                        bound = Bound::on(delta);
                        delta
                    }
                    _ => return Err(needs("one number after --r, or --delta")),
                };
                SpanMethod::Push { at: self.at.unwrap_or(0.5), r, phi }
            }
            (Name::Of(MethodKind::Drag), &[x, y]) => SpanMethod::Drag {
                at: self.at.ok_or_else(|| needs("--at with a number from 0 to 1"))?,
                to: Complex::new(x, y),
            },
            (Name::Of(MethodKind::Drag), _) => return Err(needs("--to X,Y")),
            _ if self.at.or(self.extent).is_some() => {
                return Err(Failure::Usage(format!(
                    "--method {keyword} takes neither --at nor --extent"
                )));
            }
            (Name::Fair, _) => SpanMethod::Fair,
            _ if flags.locks().length => {
                return Err(Failure::usage("--method set-length cannot lock the length"));
            }
            (_, &[to]) => SpanMethod::SetLength { to },
            _ => return Err(needs("a single number after --to")),
        };
        let mut how = SpanModification::new(method);
        (how.locks, how.bound) = (flags.locks(), bound);
        (how.max_move, how.extent) = (self.max_move, self.extent.unwrap_or(1.0));
        Ok(how)
    }
}

impl SpanTask {
    /// Solves, and leaves the result live in the document.
    pub(super) fn modify(
        self,
        history: &mut History,
        mut how: SpanModification,
    ) -> Result<Report, Failure> {
        how.slides = self.slides;
        let (mut named, start) =
            (history.document().paths[self.place.path].clone(), self.base.shape());
        self.pins.iter().for_each(|&node| named.set_pinned(node, true));
        change::make(history, Edit::Update(vec![(self.place.path, named)]).into())?;
        let span = history.document().span(self.place).ok_or(hodo_core::CurveError::OtherSpan)?;
        let stop = change::make(history, Change::ModifySpan(span, how.clone().into()))?.stop;
        let shape = history.document().live_span.as_ref().map_or(start, |live| &live.shape).clone();
        match (how.method, stop) {
            (SpanMethod::SetLength { .. }, Some(stop)) => {
                history.undo();
                return Err(self.refusal(history, span, how, stop, &shape));
            }
            (SpanMethod::Drag { at, to }, Some(stop)) => {
                let at = shape.counterpart(start, start.at_share(at));
                let miss = number((shape.segments()[at.segment].point(at.t) - to).norm());
                tell(
                    "note",
                    format!(
                        "the target is out of reach; the point stops {miss} short, at {}",
                        cause(stop)
                    ),
                );
            }
            (_, Some(stop)) => tell("note", format!("the push stops early, at {}", cause(stop))),
            _ => {}
        }
        Ok(Report { change: SpanChange::between(start, &shape), shape, stop })
    }

    /// Why a length was not reached: what it would need, and what the limit allows.
    fn refusal(
        &self,
        history: &History,
        span: Span,
        how: SpanModification,
        stop: Stop,
        reached: &SpanShape,
    ) -> Failure {
        let (start, mut free) = (self.base.shape(), how.clone());
        let solve =
            |how: &SpanModification| history.preview(Change::ModifySpan(span, how.clone().into()));
        (free.bound, free.max_move) = (Bound::OFF, None);
        let needed = match solve(&free) {
            Ok(free) => {
                SpanChange::between(start, free.live_span().map_or(start, |live| &live.shape))
            }
            Err(why) => return change::refused(history.document(), why),
        };
        let why = match stop {
            Stop::Bound => NoSolution::OverBound { needed: needed.norm },
            _ => NoSolution::TooFar { needed: needed.largest_move },
        };
        let works = |to| {
            free.clone_from(&how);
            free.method = SpanMethod::SetLength { to };
            solve(&free).is_ok_and(|outcome| outcome.stop.is_none())
        };
        let nearest = nearest_that_works(
            start.arc_length(),
            needed.length,
            Some(reached.arc_length()),
            works,
        );
        let offer =
            nearest.map_or(String::new(), |length| format!(". The length gets as far as {length}"));
        Failure::Failed(format!("no solution: {why}{offer}"))
    }
}

fn cause(stop: Stop) -> &'static str {
    match stop {
        Stop::Bound => "the bound",
        Stop::LargestMove => "the largest move",
        Stop::Conditions => "what the rules allow",
        _ => "what the locks and pins allow",
    }
}

pub(super) fn json(Report { change, shape, stop }: &Report) -> Value {
    let stop = stop.map(|stop| match stop {
        Stop::Bound => "bound",
        Stop::LargestMove => "max-move",
        Stop::Conditions => "rules",
        _ => "locks",
    });
    json!({ "solutions": [{
        "norm": change.norm,
        "distance": change.distance,
        "length": change.length,
        "start": pair(shape.point(0.0)),
        "end": pair(shape.point(1.0)),
        "largest_move": change.largest_move,
        "smallest_radius": change.tightest_bend.map(|(radius, _)| radius),
        "bending_energy": change.bending_energy,
        "segments": shape.segments().len(),
        "stopped_by": stop,
    }] })
}

pub(super) fn text(Report { change, shape, .. }: &Report) -> String {
    let header = row([
        "‖δw‖",
        "distance",
        "length",
        "largest move",
        "smallest radius",
        "bending energy",
        "segments",
    ]);
    let radius = change.tightest_bend.map_or(f64::INFINITY, |(radius, _)| radius);
    let numbers = [
        change.norm,
        change.distance,
        change.length,
        change.largest_move,
        radius,
        change.bending_energy,
    ];
    let cells = numbers.map(number).into_iter().chain([shape.segments().len().to_string()]);
    table([header, cells.collect()])
}

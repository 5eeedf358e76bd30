//! Conditions on spans that every later change keeps. Each kind has a file here, and a row in `kind`.

pub(crate) mod angle;
mod clearance;
mod kind;
mod length;
mod link;
mod radius;

use std::f64::consts::PI;
use std::ops::Range;

use hodo_core::{Condition, Obstacle};

pub use self::kind::RuleKind;
use crate::model::Unknown;
use crate::model::identity::{Ignored, Registry};
use crate::model::succession::Succession;
use crate::{LARGEST_COORDINATE, NamedPath, NodeId, PathId, RuleId, Slide, Span, SpanPlace};

/// The relative miss within which a length holds.
pub(crate) const EQUAL: f64 = 1e-10;
/// The same for a radius or a clearance.
pub(crate) const ENOUGH: f64 = 1e-6;

/// All that the keeper, the files, the editor and the command line know of one kind of rule.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Description {
    /// Its name in a file.
    pub keyword: &'static str,
    /// The flag of `hodo rule` that adds it, which is also its name in `hodo check`.
    pub flag: &'static str,
    /// Its button, and the tip of that.
    pub title: [&'static str; 2],
    /// What a form calls its value.
    pub value_name: &'static str,
    /// If it names other spans: how a form introduces them, and how it asks for them.
    pub others: Option<[&'static str; 2]>,
    /// The rule in words. `{spans}`, `{corners}`, `{value}` and `{others}` are filled in, and `{sum}` is the
    /// others with the value added.
    pub sentence: &'static str,
    /// The same for its label on the canvas.
    pub label: &'static str,
    /// The share of its span's length at which that label is. The middle is for a handle.
    pub label_at: f64,
    /// Whether its value is in per cent, and not a length.
    pub is_percent: bool,
    /// Its value is above this, or else the text says what is wrong.
    pub(crate) least: (f64, &'static str),
    pub(crate) demand: Demand,
}

/// What a kind of rule asks of the curves.
#[derive(Clone, Copy)]
pub(crate) enum Demand {
    /// The spans are as long as the others together, with the value added.
    Equation,
    /// The angles of the corners add up to the value.
    Angle,
    /// A measure of the spans is at least the value.
    Limit {
        /// It may give infinity for a measure that is not below the last argument.
        measure: fn(&Rule, &[NamedPath], f64) -> Option<f64>,
        /// What the solver is told of some segments, given the value and the others as obstacles.
        conditions: fn(Range<usize>, f64, Vec<Obstacle>) -> Vec<Condition>,
    },
}

/// A stored condition on spans. Every [`Change`](crate::change::Change) keeps it.
///
/// ```
/// use hodo_core::{Complex, Segment};
/// use hodo_doc::{Document, NamedPath, Rule, RuleKind, Span, Units};
///
/// let line = |y| NamedPath::new(None, Segment::line(Complex::new(0.0, y), Complex::new(9.0, y)).into());
/// let document = Document::new(Units::Millimetres, vec![line(0.0), line(4.0)]);
/// let [cable, wall] = [0, 1].map(|i| Span::of_path(document.paths[i].id()));
/// assert!(Rule::new(RuleKind::Clearance, 3.0, cable, vec![wall]).holds(&document));
/// assert!(!Rule::new(RuleKind::Clearance, 5.0, cable, vec![wall]).holds(&document));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rule {
    /// What it asks.
    pub kind: RuleKind,
    /// The length, the ease, the radius, the distance or the angle.
    pub value: f64,
    /// One span, or the parts into which that has been split. A radius or a clearance may cover any.
    pub spans: Vec<Span>,
    /// The spans whose length it takes, or that it keeps clear of.
    pub others: Vec<Span>,
    /// A rule that is off is stored, and asks nothing.
    pub is_on: bool,
    /// For a length or a link, the ends of its spans and of the others that may slide.
    pub slides: Vec<Slide>,
    /// For an angle, the corner on the path of each of its spans and then of the others.
    pub(crate) nodes: Vec<NodeId>,
    pub(crate) id: Ignored<RuleId>,
    pub(crate) unknown: Unknown,
    pub(crate) checks: Ignored<clearance::Checks>,
}

/// A [`Rule`] held against a document.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The length of its spans, their smallest radius, their distance from the others, or its angle.
    pub value: f64,
    /// What that should be, or be at least.
    pub target: f64,
    /// Whether it is, to a relative 10⁻¹⁰ for a length and 10⁻⁶ for a limit, and to 2·10⁻¹⁰ radians.
    pub holds: bool,
}

impl Rule {
    /// A rule that is on.
    pub fn new(kind: RuleKind, value: f64, span: Span, others: Vec<Span>) -> Self {
        Self {
            kind,
            value,
            spans: vec![span],
            others,
            is_on: true,
            slides: Vec::new(),
            nodes: Vec::new(),
            id: Ignored::default(),
            unknown: Unknown::new(),
            checks: Ignored::default(),
        }
    }

    /// The rule that the sides of a node meet at this [angle](NamedPath::inner_angle), in radians.
    pub fn angle((named, node): (&NamedPath, usize), angle: f64) -> Self {
        let rule = Self::new(RuleKind::Angle, angle, Span::of_path(named.id()), Vec::new());
        Self { nodes: vec![named.node_id(node)], ..rule }
    }

    /// The rule that two corners add up to 180°, so that the edge runs on smoothly when they are sewn.
    pub fn flows(corners: [(&NamedPath, usize); 2]) -> Self {
        let [own, other] = corners.map(|(named, _)| Span::of_path(named.id()));
        let nodes = corners.map(|(named, node)| named.node_id(node)).into();
        Self { nodes, ..Self::new(RuleKind::Flows, PI, own, vec![other]) }
    }

    /// Its id, which it gets when a change adds it or a [`History`](crate::History) takes it in.
    pub fn id(&self) -> RuleId {
        self.id.0
    }

    pub(crate) fn enrol(rules: &mut [Self], registry: &mut Registry) {
        registry.enrol(rules.iter_mut().map(|rule| &mut rule.id.0.0), Default::default());
    }

    /// Whether it is another state of an older rule, or asks the same thing of the same spans.
    #[doc(hidden)]
    pub fn replaces(&self, old: &Self) -> bool {
        let asks = |rule: &Self| rule.kind.description().flag;
        match self.id() == RuleId::default() {
            true => {
                (asks(self), &self.spans, &self.others, &self.nodes)
                    == (asks(old), &old.spans, &old.others, &old.nodes)
            }
            false => self.id() == old.id(),
        }
    }

    /// The path of each of its spans, and then of each of the others.
    pub fn paths(&self) -> impl Iterator<Item = PathId> + Clone {
        self.spans.iter().chain(&self.others).map(|span| span.path)
    }

    /// The same rule on copies of its paths; `None` if one has no copy.
    pub fn copied(&self, copy: impl Fn(PathId) -> Option<PathId>) -> Option<Self> {
        let mut rule = self.clone();
        for span in rule.spans.iter_mut().chain(&mut rule.others) {
            span.path = copy(span.path)?;
        }
        for slide in &mut rule.slides {
            slide.path = copy(slide.path)?;
        }
        Some(rule)
    }

    /// This rule after the paths `old` have been split, joined or deleted, and `new` have come in
    /// their place. `None` if it has lost a span.
    pub fn exchanged(&self, old: &[NamedPath], new: &[&NamedPath]) -> Option<Self> {
        self.followed(&Succession::new(old, new.iter().copied(), true))
    }

    /// The same after any change of paths. An equation needs all of its spans, but a limit holds
    /// for whatever is left of them.
    pub(crate) fn followed(&self, succession: &Succession) -> Option<Self> {
        if self.kind.is_angle() {
            return self.with_corners_followed(succession);
        }
        let [(spans, has_own), (others, has_others)] =
            [&self.spans, &self.others].map(|spans| succession.spans(spans));
        let mut rule = Self { spans, others, ..self.clone() };
        rule.slides =
            self.slides.iter().filter_map(|&slide| rule.moved_slide(slide, succession)).collect();
        (rule.check_form().is_ok() && (has_own && has_others || !self.kind.is_length()))
            .then_some(rule)
    }

    /// A slide goes to the end of a span that has its node's id, or else is nearest to where it was.
    fn moved_slide(&self, slide: Slide, succession: &Succession) -> Option<Slide> {
        let Some(old) = succession.old(slide.path) else { return Some(slide) };
        let (at, mut ends) = (old.path.node(old.node_index(slide.node)?)?, Vec::new());
        for named in succession.candidates(slide.path) {
            for node in self.places_on(named).flat_map(|place| place.ends(&named.path)) {
                let candidate = Slide::new(named, node, slide.direction);
                let is_same = candidate == slide && !succession.is_exchange;
                ends.push((
                    candidate,
                    if is_same { -1.0 } else { (named.path.node(node)? - at).norm() },
                ));
            }
        }
        ends.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(slide, _)| slide)
    }

    /// Those of its spans and of the others that are on one path.
    fn places_on(&self, named: &NamedPath) -> impl Iterator<Item = SpanPlace> {
        let spans = self.spans.iter().chain(&self.others).filter(|span| span.path == named.id());
        spans.filter_map(|span| named.place_of(*span, 0))
    }

    /// The directions in which it lets the start and the end of a span slide.
    pub(crate) fn slides_of(
        &self,
        named: &NamedPath,
        place: SpanPlace,
    ) -> [Option<hodo_core::Complex>; 2] {
        let ends = place.ends(&named.path);
        [0, 1].map(|side| {
            self.places_on(named).find(|span| span.ends(&named.path)[side] == ends[side])?;
            let is_here =
                |stored: &&Slide| **stored == Slide::new(named, ends[side], stored.direction);
            named.slide_direction(place, side, self.slides.iter().find(is_here)?.direction).ok()
        })
    }

    pub(crate) fn check_form(&self) -> Result<(), &'static str> {
        let (least, cause) = self.kind.description().least;
        let is_sound =
            |slide: &Slide| slide.direction.is_none_or(|direction| direction.norm().is_normal());
        match (self.others.is_empty(), self.kind.has_others()) {
            _ if !(self.value > least && self.value <= LARGEST_COORDINATE) => Err(cause),
            _ if self.kind.is_angle() && self.value >= std::f64::consts::TAU => Err(cause),
            _ if self.nodes.len()
                != if self.kind.is_angle() { self.paths().count() } else { 0 } =>
            {
                Err(
                    "a rule of angles needs a node on each of its paths, and no other rule takes one",
                )
            }
            _ if !self.slides.iter().all(is_sound) => {
                Err("the direction of a slide must be finite and not zero")
            }
            _ if self.spans.is_empty() => Err("it has no span"),
            (true, true) => Err("it needs another span"),
            (false, false) => Err("it takes no other span"),
            _ => Ok(()),
        }
    }

    /// For an equation: the factor on the others' length, and what is added to that.
    pub(crate) fn equation(&self) -> (f64, f64) {
        match self.kind.description().is_percent {
            true => (1.0 + self.value / 100.0, 0.0),
            false => (1.0, self.value),
        }
    }
}

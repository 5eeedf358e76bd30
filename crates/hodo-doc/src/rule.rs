//! Conditions on spans that every later change keeps.

use hodo_core::{Obstacle, Path, Segment, tightest_bend};

use crate::document::Unknown;
use crate::span::follow;
use crate::{Document, LARGEST_COORDINATE, NamedPath, PathId, Slide, Span, SpanPlace};

/// The relative miss within which a length holds.
pub(crate) const EQUAL: f64 = 1e-10;
/// The same for a radius or a clearance.
pub(crate) const ENOUGH: f64 = 1e-6;

/// What a [`Rule`] asks of its spans, and so what its value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RuleKind {
    /// Together they have this length.
    Length,
    /// Together they are as long as the others, plus this ease.
    Equal,
    /// The same, with the ease in per cent of the others' length.
    EqualPercent,
    /// They bend no tighter than this radius. Corners do not count.
    Radius,
    /// They stay this far from the others.
    Clearance,
}

/// A stored condition on spans. A [`Keeper`](crate::Keeper) makes changes that keep it.
///
/// It names spans by their ids, so its document has to have been in a [`History`](crate::History).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rule {
    /// What it asks.
    pub kind: RuleKind,
    /// The length, the ease, the radius or the distance.
    pub value: f64,
    /// One span, or the parts into which that has been split.
    pub spans: Vec<Span>,
    /// The spans whose length it takes, or that it keeps clear of.
    pub others: Vec<Span>,
    /// A rule that is off is stored, and asks nothing.
    pub is_on: bool,
    /// For a length or a link, the ends of its spans and of the others that may slide.
    pub slides: Vec<Slide>,
    pub(crate) unknown: Unknown,
}

/// A [`Rule`] held against a document.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The length of its spans, their smallest radius, or their distance from the others.
    pub value: f64,
    /// What that should be, or be at least.
    pub target: f64,
    /// Whether it is, to a relative 10⁻¹⁰ for a length and 10⁻⁶ otherwise.
    pub holds: bool,
}

impl RuleKind {
    /// Whether it is an equation of lengths, and not a lower limit.
    pub fn is_length(self) -> bool {
        !matches!(self, Self::Radius | Self::Clearance)
    }

    /// Whether it ties a length to those of other spans.
    pub fn is_link(self) -> bool {
        self.is_length() && self.has_others()
    }

    /// Whether it names other spans.
    pub fn has_others(self) -> bool {
        !matches!(self, Self::Length | Self::Radius)
    }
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
            unknown: Unknown::new(),
        }
    }

    /// The path of each of its spans, and then of each of the others.
    pub fn paths(&self) -> impl Iterator<Item = PathId> + Clone {
        self.spans.iter().chain(&self.others).map(|span| span.path)
    }

    /// The same rule on copies of its paths; `None` if one has no copy.
    pub fn copied(&self, copy: impl Fn(PathId) -> Option<PathId>) -> Option<Self> {
        let mut own = self.clone();
        for span in own.spans.iter_mut().chain(&mut own.others) {
            span.path = copy(span.path)?;
        }
        for slide in &mut own.slides {
            slide.path = copy(slide.path)?;
        }
        Some(own)
    }

    /// This rule after the paths `old` have been split, joined or deleted, and `new` have come in
    /// their place. `None` if it has lost a span.
    pub fn exchanged(&self, old: &[NamedPath], new: &[&NamedPath]) -> Option<Self> {
        let old: Vec<_> = old.iter().collect();
        let rule = self.with_spans(|spans| follow::exchanged(spans, &old, new))?;
        Some(rule.with_slides_moved(self, &old, new))
    }

    /// The same after one path has been edited.
    pub(crate) fn updated(&self, old: &NamedPath, new: &NamedPath) -> Option<Self> {
        let rule = self.with_spans(|spans| follow::updated(spans, old, new))?;
        Some(rule.with_slides_moved(self, &[old], &[new]))
    }

    /// Gives each slide of an earlier rule on the old paths to the end of this one's spans that has
    /// its id, or else is nearest to where it was.
    fn with_slides_moved(mut self, earlier: &Self, old: &[&NamedPath], new: &[&NamedPath]) -> Self {
        let spans = || self.spans.iter().chain(&self.others);
        let ends = new.iter().flat_map(|&named| {
            let places = spans()
                .filter(|span| span.path == named.id())
                .filter_map(|span| named.place_of(*span, 0));
            places.flat_map(|place| place.ends(&named.path)).map(move |node| (named, node))
        });
        let ends: Vec<_> = ends.take_while(|_| !earlier.slides.is_empty()).collect();
        let moved = |slide: &Slide| {
            let Some(named) = old.iter().find(|named| named.id() == slide.path) else {
                return Some(*slide);
            };
            let at = named.path.node(named.node_index(slide.node)?)?;
            let away = |&&(named, node): &&(&NamedPath, usize)| {
                let is_same =
                    old.len() == new.len() && Slide::new(named, node, slide.direction) == *slide;
                if is_same {
                    -1.0
                } else {
                    named.path.node(node).map_or(f64::INFINITY, |own| (own - at).norm())
                }
            };
            let (named, node) = ends.iter().min_by(|a, b| away(a).total_cmp(&away(b)))?;
            Some(Slide::new(named, *node, slide.direction))
        };
        self.slides = earlier.slides.iter().filter_map(moved).collect();
        self
    }

    /// The directions in which it lets the start and the end of a span slide.
    pub(crate) fn slides_of(
        &self,
        named: &NamedPath,
        place: SpanPlace,
    ) -> [Option<hodo_core::Complex>; 2] {
        let (ends, own) = (place.ends(&named.path), self.spans.iter().chain(&self.others));
        let places = own
            .filter(|span| span.path == named.id())
            .filter_map(|span| named.place_of(*span, place.path));
        [0, 1].map(|side| {
            places.clone().find(|own| own.ends(&named.path)[side] == ends[side])?;
            let slide = self
                .slides
                .iter()
                .find(|own| **own == Slide::new(named, ends[side], own.direction))?;
            named.slide_direction(place, side, slide.direction).ok()
        })
    }

    /// `image` gives what is left of some spans, and whether none is lost. A sum needs all of its
    /// terms, but a limit holds for whatever is left.
    fn with_spans(&self, image: impl Fn(&[Span]) -> (Vec<Span>, bool)) -> Option<Self> {
        let ((spans, has_own), (others, has_others)) = (image(&self.spans), image(&self.others));
        let rule = Self { spans, others, ..self.clone() };
        (rule.check_form().is_ok() && (has_own && has_others || !self.kind.is_length()))
            .then_some(rule)
    }

    /// Why it makes no sense in a document, if it makes none.
    pub fn check(&self, document: &Document) -> Result<(), &'static str> {
        self.check_form()?;
        let places = |spans: &[Span]| -> Result<Vec<_>, _> {
            spans.iter().map(|&span| document.locate(span).ok_or("its span is gone")).collect()
        };
        let (own, others) = (places(&self.spans)?, places(&self.others)?);
        for (k, a) in own.iter().chain(&others).enumerate() {
            let all = document.paths[a.path].path.segments().len();
            let overlaps = |b: &&crate::SpanPlace| {
                b.path == a.path
                    && ((b.first + all - a.first) % all < a.count
                        || (a.first + all - b.first) % all < b.count)
            };
            if own.iter().chain(&others).take(k).any(|b| overlaps(&b)) {
                return Err("two of its spans overlap");
            }
        }
        Ok(())
    }

    pub(crate) fn check_form(&self) -> Result<(), &'static str> {
        let (least, cause) = match self.kind {
            RuleKind::Equal => (-LARGEST_COORDINATE, "an ease must be within ±1e12"),
            RuleKind::EqualPercent => (-100.0, "an ease must be above −100 % and at most 1e12"),
            _ => (0.0, "a length, a radius or a clearance must be above 0 and at most 1e12"),
        };
        (self.value > least && self.value <= LARGEST_COORDINATE).then_some(()).ok_or(cause)?;
        let is_sound = |slide: &Slide| slide.direction.is_none_or(|own| own.norm().is_normal());
        self.slides
            .iter()
            .all(is_sound)
            .then_some(())
            .ok_or("the direction of a slide must be finite and not zero")?;
        match (self.spans.is_empty(), self.others.is_empty(), self.kind.has_others()) {
            (true, ..) => Err("it has no span"),
            (_, true, true) => Err("it needs another span"),
            (_, false, false) => Err("it takes no other span"),
            _ => Ok(()),
        }
    }

    /// Measures it exactly; `None` if a span is gone.
    pub fn reading(&self, document: &Document) -> Option<Reading> {
        self.measure(document, f64::INFINITY)
    }

    /// Whether it holds, be it on or off. This is quicker than a [`reading`](Self::reading).
    pub fn holds(&self, document: &Document) -> bool {
        self.measure(document, self.value).is_some_and(|reading| reading.holds)
    }

    /// The value at which it would only just hold as the document is. A straight span's radius is infinite.
    pub fn present_value(&self, document: &Document) -> Option<f64> {
        let value = self.reading(document)?.value;
        Some(match self.kind {
            RuleKind::Equal => value - document.length_of(&self.others)?,
            RuleKind::EqualPercent => 100.0 * (value / document.length_of(&self.others)? - 1.0),
            _ => value,
        })
    }

    /// For an equation: the factor on the others' length, and what is added to that.
    pub(crate) fn equation(&self) -> (f64, f64) {
        match self.kind {
            RuleKind::EqualPercent => (1.0 + self.value / 100.0, 0.0),
            _ => (1.0, self.value),
        }
    }

    /// A radius or a distance that is not `below` a limit is given as infinite.
    fn measure(&self, document: &Document, below: f64) -> Option<Reading> {
        if self.kind.is_length() {
            let (value, (factor, added)) = (document.length_of(&self.spans)?, self.equation());
            let target = factor * document.length_of(&self.others)? + added;
            return Some(Reading {
                value,
                target,
                holds: (value - target).abs() <= EQUAL * target,
            });
        }
        let curves = self.spans.iter().map(|&span| document.segments_of(span));
        let curve = curves.collect::<Option<Vec<_>>>()?.concat();
        let mut value = f64::INFINITY;
        if self.kind == RuleKind::Radius {
            value = tightest_bend(&curve, below).map_or(value, |(radius, _)| radius);
        }
        for &other in &self.others {
            let gap = Obstacle::new(&document.path_of(other)?).gap(&curve, below.min(value));
            value = gap.map_or(value, |(gap, _)| gap);
        }
        Some(Reading { value, target: self.value, holds: value >= (1.0 - ENOUGH) * self.value })
    }
}

impl Document {
    /// Whether a rule that is on names a path.
    pub fn is_ruled(&self, path: usize) -> bool {
        let names = |id| self.rules.iter().any(|rule| rule.is_on && rule.paths().any(|p| p == id));
        self.paths.get(path).is_some_and(|named| names(named.id()))
    }

    /// The exact length of some spans together; `None` if one is gone.
    pub fn length_of(&self, spans: &[Span]) -> Option<f64> {
        let length = |&span: &Span| {
            let place = self.locate(span)?;
            Some(place.curves(&self.paths[place.path].path).map(Segment::arc_length).sum::<f64>())
        };
        spans.iter().map(length).sum()
    }

    pub(crate) fn segments_of(&self, span: Span) -> Option<Vec<Segment>> {
        let place = self.locate(span)?;
        Some(place.curves(&self.paths[place.path].path).copied().collect())
    }

    /// A span as a path of its own.
    pub(crate) fn path_of(&self, span: Span) -> Option<Path> {
        match span.nodes {
            None => Some(self.paths[self.path_index(span.path)?].path.clone()),
            Some([from, to]) => Path::new(self.segments_of(span)?, from == to).ok(),
        }
    }
}

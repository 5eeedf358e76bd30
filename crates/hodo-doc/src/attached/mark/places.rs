//! Working out where marks are.

use std::cell::OnceCell;
use std::collections::HashMap;

use hodo_core::Complex;

use super::{MOST_REPEATS, Mark, MarkKind, Placement};
use crate::model::ruler::Ruler;
use crate::{MarkId, NamedPath, PathAnchor, PathId};

/// A mark may pass the end of its span by this share of the path's length, which is rounding.
const ROUNDING: f64 = 1e-12;

/// One place of a mark, as it is at present.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlacedMark {
    /// What another mark calls it.
    pub id: MarkId,
    /// The index of the mark. The places of a series share it.
    pub mark: usize,
    /// What it stands for.
    pub kind: MarkKind,
    /// The index of its path.
    pub path: usize,
    /// The point.
    pub at: Complex,
    /// The direction of travel there.
    pub tangent: Complex,
    /// The length from the start of the path.
    pub along: f64,
    /// The lengths to the start and to the end of its span.
    pub distances: [f64; 2],
    /// Whether its span has no room for it, or a mark that it depends on is broken. It then has no
    /// place, and the figures here are those of an end of the span, where it can be shown.
    pub is_broken: bool,
}

/// Where a mark's span lies on its path, and where on that the mark is.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// The length from the start of the path to the start of the span.
    origin: f64,
    /// −1 if the span runs against the path, and otherwise 1.
    way: f64,
    pub length: f64,
    /// The length from the start of the span to the first place, if that is known.
    pub first: Option<f64>,
    step: f64,
    /// The number of places. A broken mark has none.
    pub count: usize,
}

impl Layout {
    /// The length from the start of the span to one of the places.
    pub fn distance(self, number: usize) -> f64 {
        (self.first.unwrap_or(0.0) + number as f64 * self.step).clamp(0.0, self.length)
    }

    /// The length from the start of the path, for one from the start of the span.
    pub fn along(self, ruler: &Ruler, distance: f64) -> f64 {
        ruler.wrapped(self.origin + self.way * distance)
    }

    /// The reverse of that. It is negative before the span, and more than its length after it.
    pub fn distance_of(self, ruler: &Ruler, along: f64) -> f64 {
        let distance = self.way * (along - self.origin);
        if !ruler.named.path.is_closed() {
            return distance;
        }
        let half_rest = (ruler.total() - self.length) / 2.0;
        ruler.wrapped(distance + half_rest) - half_rest
    }
}

/// Some paths, and the marks that have been laid out on them so far.
pub(crate) struct Places<'a> {
    /// With their indices, in the order of their ids.
    paths: Vec<(usize, &'a NamedPath, OnceCell<Box<Ruler<'a>>>)>,
    done: HashMap<u64, (PathId, Layout)>,
}

impl<'a> Places<'a> {
    pub fn new(paths: impl IntoIterator<Item = &'a NamedPath>) -> Self {
        let paths = paths.into_iter().enumerate().map(|(i, named)| (i, named, OnceCell::new()));
        let mut paths = Vec::from_iter(paths);
        paths.sort_by_key(|(_, named, _)| named.id());
        Self { paths, done: HashMap::new() }
    }

    /// Lays out all of these marks. A mark whose path is missing has no layout.
    pub fn add_all(&mut self, marks: &[Mark]) -> Vec<Option<Layout>> {
        self.add_some(marks, |_| true)
    }

    /// The same for those that pass a test, and for those that they depend on.
    pub fn add_some(
        &mut self,
        marks: &[Mark],
        test: impl Fn(&Mark) -> bool,
    ) -> Vec<Option<Layout>> {
        let mut layouts = vec![None; marks.len()];
        self.done.reserve(marks.len());
        ordered(marks, test).0.into_iter().for_each(|k| layouts[k] = self.add(&marks[k]));
        layouts
    }

    /// Lays out one mark, after those that it depends on.
    pub fn add(&mut self, mark: &Mark) -> Option<Layout> {
        let layout = self.layout(mark)?;
        self.done.extend((mark.id.0 != 0).then_some((mark.id.0, (mark.span.path, layout))));
        Some(layout)
    }

    /// The index of a path, and its ruler.
    pub fn ruler(&self, id: PathId) -> Option<(usize, &Ruler<'a>)> {
        let found = self.paths.binary_search_by_key(&id, |(_, named, _)| named.id()).ok()?;
        let (index, named, ruler) = &self.paths[found];
        Some((*index, ruler.get_or_init(|| Ruler::new(named).into())))
    }

    /// Whether a mark has been laid out, be it broken or not.
    pub fn has(&self, id: MarkId) -> bool {
        self.done.contains_key(&id.mark)
    }

    /// The path and the layout of a mark that has this place.
    fn of(&self, id: MarkId) -> Option<(PathId, Layout)> {
        self.done.get(&id.mark).copied().filter(|(_, layout)| id.number < layout.count)
    }

    pub fn layout(&self, mark: &Mark) -> Option<Layout> {
        let (_, ruler) = self.ruler(mark.span.path)?;
        let end = |side: usize| match (mark.ends[side], mark.span.nodes) {
            (Some(id), _) => {
                let (_, other) = self.of(id).filter(|(path, _)| *path == mark.span.path)?;
                Some(other.along(ruler, other.distance(id.number)))
            }
            (None, Some(nodes)) => ruler.length_to(nodes[side]),
            (None, None) => Some(side as f64 * ruler.total()),
        };
        let ends = end(0).zip(end(1)).filter(|&(from, to)| ruler.between(from, to) > 0.0);
        let (from, to) = ends.unwrap_or((0.0, ruler.total()));
        let (origin, way) = if mark.is_turned { (to, -1.0) } else { (from, 1.0) };
        let step = mark.step.unwrap_or(0.0) * if mark.placement.is_from_end() { -1.0 } else { 1.0 };
        let length = ruler.between(from, to);
        let mut layout = Layout { origin, way, length, first: None, step, count: 0 };
        layout.first = ends.and_then(|_| self.first(mark.placement, layout, ruler));

        let slack = ROUNDING * ruler.total();
        if let Some(first) = layout.first.filter(|first| (-slack..=length + slack).contains(first))
        {
            let room = if step < 0.0 { first } else { length - first };
            // Round a loop, a series stops short of where it began.
            let room = (room + slack).min(
                if from == to || length >= ruler.total() && ruler.named.path.is_closed() {
                    length - slack
                } else {
                    f64::INFINITY
                },
            );
            let steps = if step == 0.0 { 0 } else { (room / step.abs()) as usize };
            layout.count = steps.min(MOST_REPEATS - 1) + 1;
        }
        Some(layout)
    }

    /// How far from the start of its span a mark asks to be.
    fn first(&self, placement: Placement, span: Layout, ruler: &Ruler) -> Option<f64> {
        Some(match placement {
            Placement::Point(PathAnchor { from, to, along, .. }) => {
                let start = ruler.length_to(from)?;
                let unit =
                    to.map_or(Some(1.0), |to| Some(ruler.between(start, ruler.length_to(to)?)))?;
                span.distance_of(ruler, start + along * unit)
            }
            Placement::Share(share) => share * span.length,
            Placement::Along(length) if placement.is_from_end() => span.length + length,
            Placement::Along(length) => length,
            Placement::Matched { source, ease, from_end: [own, theirs] } => {
                let (_, other) = self.of(source)?;
                let distance = other.distance(source.number);
                let distance = ease + if theirs { other.length - distance } else { distance };
                if own { span.length - distance } else { distance }
            }
        })
    }

    /// One place of the mark that has this index and this layout.
    pub fn placed(
        &self,
        (index, mark): (usize, &Mark),
        layout: Layout,
        number: usize,
    ) -> Option<PlacedMark> {
        let ((path, ruler), distance) = (self.ruler(mark.span.path)?, layout.distance(number));
        let along = layout.along(ruler, distance);
        let at = ruler.locate(along);
        let segment = &ruler.named.path.segments()[at.segment];
        Some(PlacedMark {
            id: MarkId { mark: mark.id.0, number },
            mark: index,
            kind: mark.kind,
            path,
            at: segment.point(at.t),
            tangent: segment.tangent(at.t),
            along,
            distances: [distance, layout.length - distance],
            is_broken: layout.count == 0,
        })
    }

    /// A mark with the same kind of placement, whose first place is this far along its span.
    pub fn moved(&self, mark: &Mark, distance: f64) -> Option<Mark> {
        let (layout, (_, ruler)) = (self.layout(mark)?, self.ruler(mark.span.path)?);
        let distance = distance.clamp(0.0, layout.length);
        let placement = match (mark.placement, layout.first) {
            (Placement::Point(_), _) => Placement::Point(PathAnchor::at(
                ruler.named,
                ruler.locate(layout.along(ruler, distance)),
            )),
            (Placement::Share(_), _) => Placement::Share(distance / layout.length),
            (Placement::Matched { source, ease, from_end }, Some(first)) => {
                let ease = ease + if from_end[0] { first - distance } else { distance - first };
                Placement::Matched { source, ease, from_end }
            }
            _ if mark.placement.is_from_end() => Placement::Along(-(layout.length - distance)),
            _ => Placement::Along(distance),
        };
        Some(Mark { placement, ..mark.clone() })
    }
}

/// The indices of some marks, each after those that it depends on. Also gives one that depends on
/// itself, if there is such a circle.
pub(super) fn in_order(marks: &[Mark]) -> (Vec<usize>, Option<usize>) {
    ordered(marks, |_| true)
}

/// The same, from those that pass a test.
fn ordered(marks: &[Mark], test: impl Fn(&Mark) -> bool) -> (Vec<usize>, Option<usize>) {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        Waiting,
        Done,
    }
    let index = OnceCell::<HashMap<u64, usize>>::new();
    let index_of = |id: MarkId| {
        let all = || marks.iter().enumerate().map(|(k, mark)| (mark.id.0, k)).collect();
        index.get_or_init(all).get(&id.mark).copied().filter(|_| id.mark != 0)
    };
    let (mut order, mut circle) = (Vec::with_capacity(marks.len()), None);
    let (mut states, mut stack) = (
        vec![State::New; marks.len()],
        Vec::from_iter((0..marks.len()).rev().filter(|&k| test(&marks[k]))),
    );
    while let Some(k) = stack.pop() {
        match states[k] {
            State::New => {
                states[k] = State::Waiting;
                stack.push(k);
                for needed in marks[k].needs().filter_map(index_of) {
                    match states[needed] {
                        State::New => stack.push(needed),
                        State::Waiting => circle = circle.or(Some(needed)),
                        State::Done => {}
                    }
                }
            }
            State::Waiting => {
                states[k] = State::Done;
                order.push(k);
            }
            State::Done => {}
        }
    }
    (order, circle)
}

//! The curves of offsets.

use std::collections::{BTreeMap, BTreeSet};

use hodo_core::{Complex, Contour, Inside, Material, Offset, Path, Trimmed};

use super::hems;
use crate::approximate::{self, Outline};
use crate::model::nesting::{Polygon, holders, is_hole};
use crate::{Document, FileError, Fill, FillRule, NamedPath, PathOffset, Span, SpanPlace, Style};

impl PathOffset {
    /// What its curves depend on in a document at present. Hidden paths and the background of the
    /// page have no offset.
    pub fn task(&self, document: &Document) -> OffsetTask {
        let (hidden, background) = (document.layers_where(|l| l.hidden), document.background());
        self.task_without(document, |i| {
            hidden.contains(&document.paths[i].layer) || Some(i) == background
        })
    }

    /// The same, where a test on their indices says which paths have no offset.
    pub(crate) fn task_without(
        &self,
        document: &Document,
        is_absent: impl Fn(usize) -> bool,
    ) -> OffsetTask {
        let mut ids = self.paths.clone();
        ids.sort_unstable();
        let indices = (0..document.paths.len())
            .filter(|&i| ids.binary_search(&document.paths[i].id()).is_ok() && !is_absent(i));
        let mut task = OffsetTask::new(
            document,
            indices,
            Offset::new(self.distance, self.corners),
            self.is_outset,
        );
        task.keeps_pieces_apart = true;
        for &(span, distance) in &self.exceptions {
            document.locate(span).inspect(|&place| task.except(place, distance));
        }
        for place in self.hems.iter().filter_map(|&span| document.locate(span)) {
            let segments = task.segments_of(place);
            task.hems
                .extend(segments.into_iter().filter(|_| self.is_outset && self.distance > 0.0));
        }
        task.sparing_folds(document)
    }

    /// The distance along the first segment of a span, without its sign. Along a fold it is 0.
    pub fn distance_at(&self, document: &Document, place: SpanPlace) -> f64 {
        let Some(named) = document.paths.get(place.path) else { return self.distance.abs() };
        let holds = |(span, _): &(Span, f64)| {
            let here =
                (span.path == named.id()).then(|| named.place_of(*span, place.path)).flatten();
            here.is_some_and(|here| here.holds(place.start().into(), &named.path))
        };
        let fold = document.fold_of(place.path).filter(|_| named.path.is_closed());
        let mut all = self.exceptions.iter().copied().chain(fold.map(|fold| (fold.span, 0.0)));
        all.rfind(holds).map_or(self.distance.abs(), |(_, distance)| distance)
    }

    /// Ordinary paths on its layer, within the usual tolerance of it.
    pub fn to_paths(&self, document: &Document) -> Result<Vec<NamedPath>, FileError> {
        let paths = self.paths_along(document, &self.task(document).run().contours)?;
        Ok(paths.into_iter().map(|(_, named)| named).collect())
    }

    /// The same for its contours, each with the index of the path that it follows.
    pub(crate) fn paths_along(
        &self,
        document: &Document,
        contours: &[Contour],
    ) -> Result<Vec<(usize, NamedPath)>, FileError> {
        let outlines: Vec<_> = contours.iter().map(Outline::of_contour).collect();
        let chains = approximate::quintics(&outlines, None, document.units)?;
        let mut paths = Vec::new();
        for ((chain, outline), contour) in chains.into_iter().zip(&outlines).zip(contours) {
            let (layer, style) = (self.layer.clone(), Self::style(&document.paths[contour.path]));
            let named =
                |path| (contour.path, NamedPath { layer, style, ..NamedPath::new(None, path) });
            paths.extend(approximate::path(chain, outline)?.map(named));
        }
        Ok(paths)
    }

    /// The line of its source, by whose colour a laser chooses its work, but solid and not filled.
    pub(crate) fn style(source: &NamedPath) -> Style {
        Style::new(
            source
                .style
                .stroke
                .clone()
                .map(|stroke| crate::Stroke { dashes: Vec::new(), ..stroke }),
            None,
        )
    }
}

/// All that some trimmed offsets depend on, as a value that can be compared or sent to a thread.
#[derive(Clone, Debug, PartialEq)]
pub struct OffsetTask {
    offset: Offset,
    is_outset: bool,
    /// Whether pieces whose outsets run into each other get one each, as seam allowances must.
    keeps_pieces_apart: bool,
    /// The segments of the hems that are turned back, each after the number of its path.
    hems: BTreeSet<(usize, usize)>,
    /// In the order of the document.
    sources: Vec<Original>,
}

#[derive(Clone, Debug, PartialEq)]
struct Original {
    index: usize,
    path: Path,
    fill: Option<Fill>,
    is_stroked: bool,
    /// Whether it is filled together with the one before.
    goes_on: bool,
}

impl OffsetTask {
    /// Of the paths with these rising indices.
    pub(crate) fn new(
        document: &Document,
        indices: impl Iterator<Item = usize>,
        offset: Offset,
        is_outset: bool,
    ) -> Self {
        let mut before = None;
        let source = |index: usize| {
            let named = &document.paths[index];
            let is_kin =
                before.replace(named).is_some_and(|before| named.is_one_shape_with(before));
            Original {
                index,
                path: named.path.clone(),
                fill: named.style.fill,
                is_stroked: named.style.stroke.is_some(),
                goes_on: is_kin && named.style.fill.is_some(),
            }
        };
        Self {
            offset,
            is_outset,
            keeps_pieces_apart: false,
            hems: BTreeSet::new(),
            sources: indices.map(source).collect(),
        }
    }

    /// The segments of a span, each after the number of its path; none if that is not in the task.
    fn segments_of(&self, place: SpanPlace) -> Vec<(usize, usize)> {
        let Ok(number) = self.sources.binary_search_by_key(&place.path, |source| source.index)
        else {
            return Vec::new();
        };
        place.segments(&self.sources[number].path).map(|segment| (number, segment)).collect()
    }

    fn except(&mut self, place: SpanPlace, distance: f64) {
        let segments = self.segments_of(place);
        self.offset.exceptions.extend(segments.into_iter().map(|segment| (segment, distance)));
    }

    /// The same task with no offset along a fold. For an outset, its fold closes an open path.
    pub(crate) fn sparing_folds(mut self, document: &Document) -> Self {
        for folded in document.folded() {
            let Ok(number) = self.sources.binary_search_by_key(&folded.path, |source| source.index)
            else {
                continue;
            };
            let (path, half) = (&mut self.sources[number].path, folded.half);
            if let Some(closed) = self.is_outset.then(|| path.closed(0.0).ok()).flatten() {
                *path = closed;
            }
            let (first, all) = (half.first + half.count, path.segments().len());
            self.except(SpanPlace { first: first % all, count: all - half.count, ..half }, 0.0);
        }
        self
    }

    /// The indices of its paths in the document.
    pub fn paths(&self) -> impl Iterator<Item = usize> {
        self.sources.iter().map(|source| source.index)
    }

    /// The same for those that an outset passes over, since they are open.
    pub fn left_out(&self) -> impl Iterator<Item = usize> {
        self.sources
            .iter()
            .filter(|source| self.is_outset && !source.path.is_closed())
            .map(|source| source.index)
    }

    /// The number of its paths' segments, by which its time grows.
    pub fn size(&self) -> usize {
        self.sources.iter().map(|source| source.path.segments().len()).sum()
    }

    /// The curves. Paths are numbered as in the document.
    pub fn run(&self) -> Trimmed {
        self.run_with_overlaps().0
    }

    /// The same task, which ends early and with gaps if this is cancelled.
    pub fn until(&self, progress: &crate::Progress) -> Self {
        let mut task = self.clone();
        task.offset.cancel = progress.flag();
        task
    }

    fn without_exceptions(&self) -> Offset {
        let mut offset = Offset::new(self.offset.distance, self.offset.corners);
        offset.cancel = self.offset.cancel.clone();
        offset
    }

    /// Also gives each point at which the outsets of two pieces cross, with their paths.
    pub(crate) fn run_with_overlaps(&self) -> (Trimmed, Vec<(Complex, [usize; 2])>) {
        if !self.hems.is_empty() {
            return self.clone().with_hems_turned().run_with_overlaps();
        }
        let all: Vec<_> = (0..self.sources.len()).collect();
        let mut trimmed = if self.is_outset { self.outset(&all) } else { self.each_path() };
        let mut overlaps: Vec<_> =
            trimmed.contours.iter().flat_map(|contour| contour.meetings.clone()).collect();
        overlaps.retain(|_| self.keeps_pieces_apart);
        if !overlaps.is_empty() {
            let piece_of = self.pieces();
            overlaps.retain(|(_, [a, b])| piece_of[*a] != piece_of[*b]);
            let mut pieces = BTreeMap::<_, Vec<_>>::new();
            all.iter().for_each(|&number| pieces.entry(piece_of[number]).or_default().push(number));
            if !overlaps.is_empty() {
                trimmed = Trimmed::default();
                pieces.values().for_each(|piece| append(&mut trimmed, self.outset(piece)));
            }
        }
        let index = |number: usize| self.sources[number].index;
        renumber(&mut trimmed, index);
        (trimmed, overlaps.into_iter().map(|(at, paths)| (at, paths.map(index))).collect())
    }

    fn with_hems_turned(mut self) -> Self {
        let (hems, offset) = (std::mem::take(&mut self.hems), &mut self.offset);
        for number in BTreeSet::from_iter(hems.iter().map(|(number, _)| *number)) {
            let edge = |(i, segment): (usize, &hodo_core::Segment)| {
                let own = offset.exceptions.get(&(number, i)).copied();
                (*segment, own.unwrap_or(offset.distance), hems.contains(&(number, i)))
            };
            let path = &mut self.sources[number].path;
            let edges = path.segments().iter().enumerate().map(edge).collect();
            if let Some((turned, distances)) = hems::turned_back(edges) {
                *path = turned;
                offset.exceptions.retain(|(other, _), _| *other != number);
                offset.exceptions.extend((0..).map(|i| (number, i)).zip(distances));
            }
        }
        self
    }

    /// For each path, the number of the outline of its piece: its own, unless it is a hole.
    fn pieces(&self) -> Vec<usize> {
        let polygons: Vec<_> = self.sources.iter().map(|s| Polygon::of_path(&s.path)).collect();
        let holders = holders(&polygons);
        (0..holders.len())
            .map(|i| holders[i].filter(|_| is_hole(&holders, i)).unwrap_or(i))
            .collect()
    }

    /// That of the paths with these rising numbers.
    fn outset(&self, numbers: &[usize]) -> Trimmed {
        let (mut material, mut offset) = (Material::default(), self.without_exceptions());
        for (k, &number) in numbers.iter().enumerate() {
            let own = self.offset.exceptions.range((number, 0)..(number + 1, 0));
            offset
                .exceptions
                .extend(own.map(|(&(_, segment), &distance)| ((k, segment), distance)));
        }
        let sources: Vec<_> = numbers.iter().map(|&number| &self.sources[number]).collect();
        for shape in sources.chunk_by(|_, next| next.goes_on) {
            let fill = shape[0].fill;
            let is_even_odd = fill.is_some_and(|fill| fill.rule == FillRule::EvenOdd);
            let paint = fill.map(|Fill { colour: crate::Colour([r, g, b]), .. }| {
                u32::from_be_bytes([0, r, g, b])
            });
            material.add(
                shape.iter().map(|source| &source.path),
                if is_even_odd { Inside::EvenOdd } else { Inside::NonZero },
                paint,
            );
            if shape[0].is_stroked {
                material.stroke_last();
            }
        }
        let mut trimmed = offset.of_material(&material);
        renumber(&mut trimmed, |k| numbers[k]);
        trimmed
    }

    fn each_path(&self) -> Trimmed {
        let (mut all, mut offset) = (Trimmed::default(), self.without_exceptions());
        for (number, source) in self.sources.iter().enumerate() {
            let exceptions = self.offset.exceptions.range((number, 0)..(number + 1, 0));
            offset.exceptions =
                exceptions.map(|(&(_, segment), &distance)| ((0, segment), distance)).collect();
            let mut one = offset.of_path(&source.path);
            renumber(&mut one, |_| number);
            append(&mut all, one);
        }
        all
    }
}

fn renumber(trimmed: &mut Trimmed, new: impl Fn(usize) -> usize) {
    for Contour { path, meetings, .. } in &mut trimmed.contours {
        let numbers = meetings.iter_mut().flat_map(|(_, paths)| paths).chain([path]);
        numbers.for_each(|number| *number = new(*number));
    }
    trimmed.vanished.iter_mut().for_each(|number| *number = new(*number));
}

fn append(all: &mut Trimmed, mut more: Trimmed) {
    all.contours.append(&mut more.contours);
    all.vanished.append(&mut more.vanished);
    all.has_gaps |= more.has_gaps;
}

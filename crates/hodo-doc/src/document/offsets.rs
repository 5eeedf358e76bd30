//! The curves of offsets.

use hodo_core::{Inside, Material, Offset, Path, Trimmed};

use crate::approximate::{self, Outline};
use crate::{Document, FileError, Fill, FillRule, NamedPath, PathOffset, Span, SpanPlace, Style};

impl PathOffset {
    /// What its curves depend on in a document at present.
    pub fn task(&self, document: &Document) -> OffsetTask {
        let mut ids = self.paths.clone();
        ids.sort_unstable();
        let indices = (0..document.paths.len())
            .filter(|&i| ids.binary_search(&document.paths[i].id()).is_ok());
        let mut task = OffsetTask::new(
            document,
            indices,
            Offset::new(self.distance, self.corners),
            self.is_outset,
        );
        for &(span, distance) in &self.exceptions {
            document.locate(span).inspect(|&place| task.except(place, distance));
        }
        task
    }

    /// The distance along the first segment of a span, without its sign.
    pub fn distance_at(&self, document: &Document, place: SpanPlace) -> f64 {
        let holds = |(span, _): &&(Span, f64)| {
            let here = document.locate(*span).filter(|exception| exception.path == place.path);
            here.is_some_and(|exception| {
                exception.segments(&document.paths[exception.path].path).any(|i| i == place.first)
            })
        };
        self.exceptions.iter().rfind(holds).map_or(self.distance.abs(), |(_, distance)| *distance)
    }

    /// Ordinary paths on its layer, within the usual tolerance of it.
    pub fn to_paths(&self, document: &Document) -> Result<Vec<NamedPath>, FileError> {
        let contours = self.task(document).run().contours;
        let outlines: Vec<_> = contours.iter().map(Outline::of_contour).collect();
        let chains = approximate::quintics(&outlines, None, document.units)?;
        let mut paths = Vec::new();
        for ((chain, outline), contour) in chains.into_iter().zip(&outlines).zip(&contours) {
            let (layer, style) = (self.layer.clone(), Self::style(&document.paths[contour.path]));
            paths.extend(approximate::path(chain, outline)?.map(|path| NamedPath {
                layer,
                style,
                ..NamedPath::new(None, path)
            }));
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
    /// In the order of the document.
    sources: Vec<Original>,
}

#[derive(Clone, Debug, PartialEq)]
struct Original {
    index: usize,
    path: Path,
    fill: Option<Fill>,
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
                goes_on: is_kin && named.style.fill.is_some(),
            }
        };
        Self { offset, is_outset, sources: indices.map(source).collect() }
    }

    fn except(&mut self, place: SpanPlace, distance: f64) {
        if let Ok(number) = self.sources.binary_search_by_key(&place.path, |source| source.index) {
            let segments = place.segments(&self.sources[number].path);
            self.offset.exceptions.extend(segments.map(|segment| ((number, segment), distance)));
        }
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
        let mut all = if self.is_outset { self.outset() } else { self.each_path() };
        let numbers =
            all.contours.iter_mut().map(|contour| &mut contour.path).chain(&mut all.vanished);
        numbers.for_each(|number| *number = self.sources[*number].index);
        all
    }

    fn outset(&self) -> Trimmed {
        let mut material = Material::default();
        for shape in self.sources.chunk_by(|_, next| next.goes_on) {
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
        }
        self.offset.of_material(&material)
    }

    fn each_path(&self) -> Trimmed {
        let (mut all, mut offset) =
            (Trimmed::default(), Offset::new(self.offset.distance, self.offset.corners));
        for (number, source) in self.sources.iter().enumerate() {
            let exceptions = self.offset.exceptions.range((number, 0)..(number + 1, 0));
            offset.exceptions =
                exceptions.map(|(&(_, segment), &distance)| ((0, segment), distance)).collect();
            let mut one = offset.of_path(&source.path);
            one.contours.iter_mut().for_each(|contour| contour.path = number);
            all.vanished.extend(one.contours.is_empty().then_some(number));
            all.contours.append(&mut one.contours);
            all.has_gaps |= one.has_gaps;
        }
        all
    }
}

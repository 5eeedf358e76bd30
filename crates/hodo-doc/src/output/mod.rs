//! The exact curves that an export or a toolpath is made of.

pub(crate) mod arcs;
pub(crate) mod chosen;
pub(crate) mod decimal;
mod doubts;
pub(crate) mod flatten;
pub(crate) mod options;
mod signs;
pub(crate) mod sizes;

use std::borrow::Cow;
use std::collections::HashSet;

use hodo_core::{Complex, Contour, Offset};

use self::chosen::{Chosen, Remarks};
use self::options::ExportOptions;
use crate::approximate::{self, Outline, Shape};
use crate::{Document, FileError, NamedPath, OffsetTask, PathOffset, Progress, Style, Units};

/// One export: the exact curves to write, and what there is to say about them.
pub(crate) struct Output<'a> {
    pub part: &'a Chosen<'a>,
    /// That of the part.
    pub document: &'a Document,
    pub options: &'a ExportOptions,
    pub progress: &'a Progress,
    pub outlines: Vec<Outline>,
    /// One for each outline.
    pub entries: Vec<Entry<'a>>,
    pub remarks: Remarks,
    /// What each sheet shows, once a tiled PDF is written.
    pub sheets: Vec<[Complex; 2]>,
    /// The points of a table, once it is written.
    pub points: Vec<Complex>,
    /// For each path of the document, the first of its shape.
    shapes: Vec<usize>,
}

/// What an outline stands for.
#[derive(Clone)]
pub(crate) struct Entry<'a> {
    /// The path that it is, or that it follows, and that path's index. A sign has none of the
    /// document's indices.
    pub source: &'a NamedPath,
    pub index: usize,
    pub is_offset: bool,
    pub name: Option<&'a str>,
    pub layer: &'a Option<String>,
    pub style: Cow<'a, Style>,
    /// Consecutive outlines with one number are painted together.
    pub shape: usize,
}

impl<'a> Output<'a> {
    /// Without curves so far.
    pub fn new(part: &'a Chosen, options: &'a ExportOptions) -> Self {
        let (document, remarks) = (&*part.document, part.remarks.clone());
        let shapes = document
            .shapes()
            .flat_map(|shape| std::iter::repeat_n(shape.start, shape.len()))
            .collect();
        let (outlines, entries, sheets, points) = Default::default();
        Self {
            part,
            document,
            options,
            progress: part.progress,
            outlines,
            entries,
            remarks,
            sheets,
            points,
            shapes,
        }
    }

    /// Adds all of the part, as a drawing shows it.
    pub fn add_drawing(&mut self) -> Result<(), FileError> {
        self.add_curves()?;
        let first = self.shapes.len() + self.document.offsets.len();
        for (shape, source) in (first..).zip(&self.part.signs) {
            self.outlines.push(Outline::offset(&source.path, 0.0).0);
            let (layer, style) = (&source.layer, Cow::Borrowed(&source.style));
            self.entries.push(Entry {
                source,
                index: shape,
                is_offset: false,
                name: None,
                layer,
                style,
                shape,
            });
        }
        Ok(())
    }

    fn add_curves(&mut self) -> Result<(), FileError> {
        let (part, all) = (self.part, 0..self.document.paths.len());
        let Some(distance) = self.options.outset else {
            self.add_beside(&Vec::from_iter(all))?;
            return self.add_stored_offsets();
        };
        let background = part.whole.background();
        let (material, mut others): (Vec<_>, Vec<_>) =
            all.partition(|&i| part.roles[i].is_material());
        others.retain(|&i| Some(part.index(i)) != background);
        part.note_background(&mut self.remarks);
        part.note_guesses(&mut self.remarks, true);
        let task = self.task(&material, distance, true);
        self.add_raw(task.left_out(), 0.0)?;
        let mut contours = self.run(&task, |_| true)?;
        contours.sort_by_key(|contour| contour.path);
        self.add_contours(&contours);
        self.add_raw(others, 0.0)
    }

    /// Adds some paths, or the offsets to one side of them that the options ask for.
    pub fn add_beside(&mut self, paths: &[usize]) -> Result<(), FileError> {
        let distance = self.options.offset.unwrap_or(0.0);
        if distance == 0.0 || self.options.untrimmed {
            return self.add_raw(paths.iter().copied(), distance);
        }
        let contours = self.run(&self.task(paths, distance, false), |_| true)?;
        self.add_contours(&contours);
        Ok(())
    }

    pub fn add_stored_offsets(&mut self) -> Result<(), FileError> {
        for (k, offset) in self.document.offsets.iter().enumerate() {
            for contour in self.part.stored_contours(offset, &mut self.remarks)? {
                let source = &self.part.whole.paths[contour.path];
                self.outlines.push(Outline::of_contour(&contour));
                self.entries.push(Entry {
                    source,
                    index: contour.path,
                    is_offset: true,
                    name: None,
                    layer: &offset.layer,
                    style: Cow::Owned(PathOffset::style(source)),
                    shape: self.shapes.len() + k,
                });
            }
        }
        Ok(())
    }

    /// Adds the untrimmed offsets of some paths, which at a distance of 0 are the paths.
    pub fn add_raw(
        &mut self,
        paths: impl IntoIterator<Item = usize>,
        distance: f64,
    ) -> Result<(), FileError> {
        let mut crossing = Vec::new();
        for index in paths {
            self.progress.check()?;
            let (outline, turns_back) = Outline::offset(&self.document.paths[index].path, distance);
            crossing.extend(turns_back.then(|| self.part.index(index)));
            self.outlines.push(outline);
            self.entries.push(self.entry(index, distance != 0.0));
        }
        let after = " has cusps and may cross itself: the distance exceeds a radius of curvature, or the room inside a corner.";
        self.part.warn(&mut self.remarks, "The offset of ", crossing, after);
        Ok(())
    }

    pub fn add_contours(&mut self, contours: &[Contour]) {
        for contour in contours {
            self.outlines.push(Outline::of_contour(contour));
            self.entries.push(self.entry(contour.path, true));
        }
    }

    fn entry(&self, index: usize, is_offset: bool) -> Entry<'a> {
        let (source, shape) = (&self.document.paths[index], self.shapes[index]);
        let (name, style) = (source.name.as_deref(), Cow::Borrowed(&source.style));
        Entry { source, index, is_offset, name, layer: &source.layer, style, shape }
    }

    /// An offset of the paths with these rising indices, with the corners that the options ask for.
    pub fn task(&self, paths: &[usize], distance: f64, is_outset: bool) -> OffsetTask {
        let offset = Offset::new(distance, self.options.corners);
        OffsetTask::new(self.document, paths.iter().copied(), offset, is_outset)
            .sparing_folds(self.document)
    }

    /// The contours of a task that follow a wanted path. It says what is wrong with them.
    pub fn run(
        &mut self,
        task: &OffsetTask,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Result<Vec<Contour>, FileError> {
        let (mut trimmed, part) = (task.until(self.progress).run(), self.part);
        self.progress.check()?;
        trimmed.contours.retain(|contour| contour.paths().any(&is_wanted));
        let met: HashSet<_> = trimmed.contours.iter().flat_map(Contour::paths).collect();
        let index = |i| (is_wanted(i) || met.contains(&i)).then(|| part.index(i));
        part.review(&mut self.remarks, task, &trimmed, self.document, index);
        Ok(trimmed.contours)
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.remarks.warnings.push(warning.into());
    }

    /// The imported curves that can go out again in place of an outline's segments.
    pub fn sources(
        &self,
        entry: &Entry<'a>,
    ) -> Vec<(std::ops::Range<usize>, &'a crate::model::source::Source)> {
        let imported = if entry.is_offset { &[] } else { &entry.source.sources[..] };
        let mut sources = crate::model::source::intact(imported, entry.source.path.segments());
        sources.retain(|(_, source)| {
            self.options.tolerance.is_none_or(|asked| source.deviation <= asked)
        });
        sources
    }

    pub fn tolerance(&self) -> Result<f64, FileError> {
        let extent = Outline::extent(&self.outlines);
        approximate::tolerance(self.options.tolerance, extent, self.document.units)
    }

    /// The units of the output, and the size of the document's unit in them.
    pub fn output_units(&self) -> (Units, f64) {
        match (self.document.units, self.options.millimetres_per_pixel) {
            (Units::Pixels, Some(scale)) => (Units::Millimetres, scale),
            (units, _) => (units, 1.0),
        }
    }

    /// A chain of shapes for each outline. That of one without length is empty.
    pub fn approximate<S: Shape>(
        &mut self,
        tolerance: f64,
        most: usize,
    ) -> Result<Vec<Vec<S>>, FileError> {
        let outlines = std::mem::take(&mut self.outlines);
        let chains = self.follow::<S>(&outlines, tolerance, most)?;
        self.outlines = outlines;
        self.note_empty(chains.iter().filter(|chain| chain.is_empty()).count());
        Ok(chains)
    }

    pub fn note_empty(&mut self, count: usize) {
        self.remarks
            .warnings
            .extend((count > 0).then(|| format!("Left out paths without length: {count}.")));
    }

    /// A chain of shapes for each of these outlines.
    pub fn follow<S: Shape>(
        &mut self,
        outlines: &[Outline],
        tolerance: f64,
        most: usize,
    ) -> Result<Vec<Vec<S>>, FileError> {
        let fitted = approximate::approximate(outlines, tolerance, most, self.progress)?;
        if fitted.deviation > tolerance {
            self.warn(format!(
                "Where the curve all but stops, the tolerance was missed: the deviation is {:.2e} {}.",
                fitted.deviation,
                self.document.units.symbol()
            ));
        }
        Ok(fitted.chains)
    }
}

//! The exact curves that an export writes.

use std::borrow::Cow;

use hodo_core::{Complex, Offset, Trimmed};

use super::ExportOptions;
use super::part::Chosen;
use crate::approximate::{self, Outline, Shape};
use crate::{
    Document, FileError, Format, NamedPath, OffsetTask, PathOffset, Progress, Style, Units,
};

/// One export: the exact curves to write, and what there is to say about them.
pub(super) struct Output<'a> {
    pub document: &'a Document,
    pub options: &'a ExportOptions,
    pub progress: &'a Progress,
    pub outlines: Vec<Outline>,
    /// One for each outline.
    pub entries: Vec<Entry<'a>>,
    pub warnings: Vec<String>,
    /// What each sheet shows, once a tiled PDF is written.
    pub sheets: Vec<[Complex; 2]>,
    /// The points of a table, once it is written.
    pub points: Vec<Complex>,
}

/// What an outline stands for.
#[derive(Clone)]
pub(super) struct Entry<'a> {
    /// The path that it is, or that it follows, and that path's index.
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
    pub fn new(
        part: &'a Chosen,
        format: Format,
        options: &'a ExportOptions,
        progress: &'a Progress,
    ) -> Result<Self, FileError> {
        let (document, (outlines, entries, sheets)) = (&*part.document, Default::default());
        let mut output = Self {
            document,
            options,
            progress,
            outlines,
            entries,
            warnings: part.warnings.clone(),
            sheets,
            points: Vec::new(),
        };
        let shapes =
            document.shapes().flat_map(|shape| std::iter::repeat_n(shape.start, shape.len()));
        let entry = |((index, source), shape): ((usize, &'a NamedPath), usize)| Entry {
            source,
            index,
            is_offset: false,
            name: source.name.as_deref(),
            layer: &source.layer,
            style: Cow::Borrowed(&source.style),
            shape,
        };
        let all: Vec<_> = document.paths.iter().enumerate().zip(shapes).map(entry).collect();
        let written = (0..all.len()).filter(|&i| !part.replaced.contains(&document.paths[i].id()));
        match options.offset.or(options.outset).filter(|_| options.moves_paths()) {
            Some(distance) if options.outset.is_some() || !options.untrimmed => {
                let offset = Offset::new(distance, options.corners);
                let task = OffsetTask::new(document, written, offset, options.outset.is_some());
                let open: Vec<_> = task.left_out().collect();
                output.add_raw(part, open.iter().map(|&i| all[i].clone()), 0.0)?;
                let mut trimmed = output.run(part, &task, document, |i| part.index(i))?;
                if format != Format::Gcode {
                    trimmed.contours.sort_by_key(|contour| contour.path);
                }
                output.add_trimmed(&trimmed, |path| all[path].clone());
            }
            distance => {
                output.add_raw(part, written.map(|i| all[i].clone()), distance.unwrap_or(0.0))?
            }
        }
        for (k, offset) in document.offsets.iter().enumerate() {
            let trimmed = output.run(part, &offset.task(part.whole), part.whole, |i| i)?;
            output.add_trimmed(&trimmed, |index| {
                let (source, shape) = (&part.whole.paths[index], all.len() + k);
                let style = Cow::Owned(PathOffset::style(source));
                Entry {
                    source,
                    index,
                    is_offset: true,
                    name: None,
                    layer: &offset.layer,
                    style,
                    shape,
                }
            });
        }
        Ok(output)
    }

    fn add_raw(
        &mut self,
        part: &Chosen,
        entries: impl Iterator<Item = Entry<'a>>,
        distance: f64,
    ) -> Result<(), FileError> {
        let mut crossing = Vec::new();
        for entry in entries {
            self.progress.check()?;
            let (outline, turns_back) = Outline::offset(&entry.source.path, distance);
            crossing.extend(turns_back.then(|| part.index(entry.index)));
            self.outlines.push(outline);
            self.entries.push(Entry { is_offset: distance != 0.0, ..entry });
        }
        self.warnings.extend(part.naming(crossing).map(|paths| {
            format!(
                "The offset of {paths} has cusps and may cross itself: the distance exceeds a \
                 radius of curvature, or the room inside a corner."
            )
        }));
        Ok(())
    }

    fn add_trimmed(&mut self, trimmed: &Trimmed, entry: impl Fn(usize) -> Entry<'a>) {
        for contour in &trimmed.contours {
            self.outlines.push(Outline::of_contour(contour));
            self.entries.push(Entry { is_offset: true, ..entry(contour.path) });
        }
    }

    /// Runs a task on the paths of a document, and says what is wrong. `index` leads to the whole.
    fn run(
        &mut self,
        part: &Chosen,
        task: &OffsetTask,
        document: &Document,
        index: impl Fn(usize) -> usize,
    ) -> Result<Trimmed, FileError> {
        self.progress.check()?;
        let trimmed = task.run();
        let is_torn = |contour: &&hodo_core::Contour| {
            !contour.closed && document.paths[contour.path].path.is_closed()
        };
        let torn = trimmed.contours.iter().filter(is_torn).filter(|_| !trimmed.has_gaps);
        let mut warn = |paths: Vec<usize>, before: &str, after: &str| {
            let named = part.naming(paths.into_iter().map(&index));
            self.warnings.extend(named.map(|paths| format!("{before}{paths}{after}")));
        };
        warn(
            task.left_out().collect(),
            "An outset needs closed paths, so it passed over ",
            ". Close them, or join those whose ends meet (--join).",
        );
        warn(
            trimmed.vanished.clone(),
            "Nothing is left of ",
            ": there is no room for this distance.",
        );
        warn(
            torn.map(|contour| contour.path).collect(),
            "The offset of ",
            " is in open pieces, since the path crosses itself. An outset goes all round it.",
        );
        if trimmed.has_gaps {
            self.warnings.push("An offset could not be closed, and a part of it may be missing. Try a slightly different distance.".to_owned());
        }
        Ok(trimmed)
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
        self.warnings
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
            self.warnings.push(format!(
                "Where the curve all but stops, the tolerance was missed: the deviation is {:.2e} {}.",
                fitted.deviation,
                self.document.units.symbol()
            ));
        }
        Ok(fitted.chains)
    }
}
